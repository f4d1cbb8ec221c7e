//! Finds sentences that take the parser through a given cell: one for an action, or one for two.
//!
//! The search starts *at the cell* and grows outwards. It knows only the top of the stack at first.
//! When a reduction needs more, it guesses the state underneath, which adds a symbol to the front of
//! the sentence. When the parser is ready to shift, it guesses the next symbol.
//!
//! ```text
//!                  left parser (shifts)      right parser (reduces)
//! at the cell      7                         7
//! reduce E + E     0 E 1 + 4 E 7             0 E 1                  sentence: E + E •
//! shift *, E       0 E 1 + 4 E 7 * 5 E 8     0 E 1 * 5 E 8                    E + E • * E
//! reduce           0 E 1                     0 E 1                  the stacks agree: ambiguous
//! ```
//!
//! To prove an ambiguity, two parsers run side by side on the same guesses until their stacks agree;
//! one parser then finishes the sentence. This is Isradisaikul and Myers' idea (2015), but on the
//! table's own moves rather than on items, so precedence is obeyed. The next token is not guessed until
//! it is shifted: each reduction only narrows the set that it may come from. The order is A*, by the
//! length of the whole sentence, with the estimates of `guide` and `stacks`.

pub mod construct;
mod example;
mod guide;
pub mod lookahead;
mod stacks;
mod walk;
mod yields;

use crate::grammar::terminal_set::SetPool;
use crate::table::{Action, Cell, StateId};
pub use example::Example;
pub use guide::{Guide, SearchScope};
use stacks::Stacks;
use yields::Yields;

/// Keeps what one search learns for the next. Searches for similar cells share one.
pub struct Searcher<'a> {
    guide: &'a Guide,
    sets: SetPool,
    stacks: Stacks<'a>,
    yields: Yields<'a>,
    /// The configurations made so far.
    pub work: usize,
}

impl<'a> Searcher<'a> {
    pub fn new(guide: &'a Guide) -> Self {
        Self {
            guide,
            sets: guide.sets.clone(),
            stacks: Stacks::new(guide),
            yields: Yields::new(guide),
            work: 0,
        }
    }

    /// One sentence, with an example for each of one or two `actions` at `cell`. With a `path`, the stack at
    /// the cell must be that.
    pub fn find(
        &mut self,
        cell: Cell,
        actions: &[Action],
        path: Option<&[StateId]>,
        budget: usize,
    ) -> Option<Vec<Example>> {
        self.stacks.forget_if_large();
        walk::Walk::new(self, path).find(cell, actions, budget)
    }
}
