//! Finds sentences that take the parser through a given cell: one for an action, or one for two.
//!
//! The search starts *at the cell* and grows outwards. It knows only the top of the stack at first.
//! When a reduction needs more, it guesses the state underneath, which adds a symbol to the front of
//! the sentence. When the parser is about to shift, it guesses the next symbol.
//!
//! To prove an ambiguity, two parsers run side by side on the same guesses until their stacks agree;
//! one parser then finishes the sentence. Take `E → E + E | E * E | ( E ) | id`, where state 7 can
//! shift `*` or reduce by `E → E + E`:
//!
//! ```text
//!                        first parser (shifts)    second parser (reduces)   sentence
//! at the cell            7                        3 symbols to pop          •
//! guess 4 under 7        4 E 7                    2 symbols to pop          E •
//! guess 1 under 4        1 + 4 E 7                1 symbol to pop           + E •
//! guess 0 under 1        0 E 1 + 4 E 7            0 E 1                     E + E •
//! shift *, then E        0 E 1 + 4 E 7 * 5 E 8    0 E 1 * 5 E 8             E + E • * E
//! each reduces           0 E 1                    0 E 1                     the stacks agree
//! ```
//!
//! Each `E` of the sentence is filled with real tokens as it is guessed, so the result is `id + id * id`
//! with two trees. This is Isradisaikul and Myers' idea (2015), but on the table's own moves rather
//! than on items, so precedence is obeyed.
//!
//! - `space` has the moves that a search may make, and `distances` the lengths that steer it.
//! - `stacks` keeps the known parts of stacks, and `subtrees` finds the tokens for a guessed symbol.
//! - `astar` is the search itself.
//! - `construct` builds an example without searching, and `lookahead` proves that more tokens settle a cell.
//! - `unambiguity` proves that a cell is no ambiguity, and `stretch` finds examples that show what decides it.

mod astar;
pub mod construct;
mod distances;
mod example;
pub mod lookahead;
mod space;
mod stacks;
mod stretch;
mod subtrees;
#[cfg(test)]
pub mod tests;
mod unambiguity;

use crate::base::Budget;
use crate::grammar::terminal_set::SetPool;
use crate::grammar::{Shortest, Terminal};
use crate::table::{Action, Cell, StateId};
pub use example::{Example, Obstacle};
pub use space::SearchSpace;
use stacks::Stacks;
pub use stretch::Stretch;
use subtrees::Subtrees;
pub use unambiguity::{UnambiguityProver, Unproved};

/// A budget counts configurations. Stacks and the moves of subtrees count too, at these rates, since
/// one configuration can need any number of them.
const STACKS_PER_CONFIGURATION: usize = 2;
const MOVES_PER_CONFIGURATION: usize = 16;
/// It leaves most of a budget's memory to the search in hand.
const MOST_BYTES_KEPT: usize = Budget::USUAL_BYTES / 4;

/// Keeps what one search learns for the next. Searches for similar cells share one.
pub struct Searcher<'a> {
    space: &'a SearchSpace,
    sets: SetPool,
    stacks: Stacks<'a>,
    subtrees: Subtrees<'a>,
    configurations_made: usize,
}

impl<'a> Searcher<'a> {
    pub fn new(space: &'a SearchSpace) -> Self {
        Self {
            space,
            sets: space.sets.clone(),
            stacks: Stacks::new(space),
            subtrees: Subtrees::new(space),
            configurations_made: 0,
        }
    }

    /// One sentence, with an example for each of one or two `actions` at `cell`. With a `path`, the stack at
    /// the cell must end with that. `None` proves nothing: the budget may have run out.
    pub fn find(
        &mut self,
        cell: Cell,
        actions: &[Action],
        path: Option<&[StateId]>,
        budget: Budget,
    ) -> Option<Vec<Example>> {
        self.make_room();
        astar::Search::new(self, path, &[]).find(cell, actions, budget)
    }

    /// Likewise with the stack `path` at the cell, and with tokens from there on that start with `ahead`.
    pub fn find_going_on_with(
        &mut self,
        cell: Cell,
        actions: &[Action],
        path: &[StateId],
        ahead: &[Terminal],
        budget: Budget,
    ) -> Option<Vec<Example>> {
        self.make_room();
        astar::Search::new(self, Some(path), ahead).find(cell, actions, budget)
    }

    /// Short tokens that give the parser the stack `path` when `next` comes after them. Where precedence
    /// leaves a symbol no such tokens, its shortest ones stand in. `None` if even those are too many.
    pub fn tokens_into(&mut self, path: &[StateId], mut next: Terminal) -> Option<Vec<Terminal>> {
        self.make_room();
        let mut backwards = Vec::new();
        for pair in path.windows(2).rev() {
            let symbol = self.space.table.automaton.accessing_symbol(pair[1])?;
            let id =
                self.subtrees.before(pair[0], symbol, next).or_else(|| self.subtrees.shortest(symbol))?;
            let subtree = self.subtrees.get(id);
            backwards.extend(subtree.moves.iter().rev().filter_map(|step| step.terminal()));
            next = subtree.first.unwrap_or(next);
            if backwards.len() > Shortest::MOST_NODES {
                return None;
            }
        }
        backwards.reverse();
        Some(backwards)
    }

    /// The memory of what is kept from one search to the next.
    fn bytes(&self) -> usize {
        self.sets.bytes() + self.stacks.bytes() + self.subtrees.bytes()
    }

    /// Drops what earlier searches have learnt, if that would crowd the next one.
    fn make_room(&mut self) {
        self.stacks.forget_if_large();
        if self.bytes() - self.space.sets.bytes() > MOST_BYTES_KEPT {
            *self = Self::new(self.space);
        }
    }

    /// The figure whose growth a budget limits.
    fn work(&self) -> usize {
        self.configurations_made
            + self.stacks.len() / STACKS_PER_CONFIGURATION
            + self.subtrees.moves_tried() / MOVES_PER_CONFIGURATION
    }
}
