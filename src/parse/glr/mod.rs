//! Parses as the parser does that Bison builds for `%glr-parser`.
//!
//! It is the ordinary machine until it meets a conflict that precedence has left. There the stack *splits*
//! into one for each action, and all of them go on side by side, a token at a time. A stack *dies* at an
//! error cell. It *joins* another when it reduces to a node that the other has already, which then has two
//! *readings*. Once a single stack is left, `%dprec` and `%merge` resolve its readings, and the ordinary
//! machine takes over again. Here is `x` under `S : A | B %dprec 2 ; A : 'x' ; B : 'x'`:
//!
//! ```text
//! #1  0 x 4   split          the cell has two reductions
//! #2  0 x 4   reduce B → x
//! #2  0 B 3   reduce S → B
//! #1  0 x 4   reduce A → x
//! #1  0 A 2   reduce S → A
//! #1  0 S 1   join #2        S has two readings
//!     0 S 1   resolve S      ambiguous, since only one of the two rules has a %dprec
//! ```
//!
//! The nodes of a [`Run`] are never changed and point to the one below, so a stack is just its top node, and
//! a split copies nothing.
//!
//! - `rounds` moves the stacks, and `readings` keeps what they have in common.
//! - `resolve` chooses among readings.
//! - `verdict` asks the general parser where this way of parsing does not come to an end.
//! - `record` is what a run keeps of all that, and `expected` says which tokens could come next.

mod expected;
mod readings;
mod record;
mod resolve;
mod rounds;
#[cfg(test)]
mod tests;
mod verdict;

use std::sync::Arc;

use smallvec::SmallVec;

use super::machine::{Machine, StepResult, Steps};
use super::{Choices, Entry, Parser, Run, recovery};
use crate::base::Progress;
use crate::grammar::RuleId;
use crate::input::Input;
use crate::table::{Action, Cell};
pub use record::{Decision, DecisionId, GlrRecord, Settlement, Stack, StackNumber};
pub use rounds::BISON_STACK_ITEMS;
pub(super) use rounds::Reunion;
pub(super) use rounds::budget_for;
pub use verdict::{Abandonment, Obstacle};

/// How a GLR grammar is parsed. Any other has one stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stacks {
    Split,
    /// Each conflict goes the way that it would without `%glr-parser`.
    One,
}

impl Parser {
    /// Parses as GLR and keeps every step. Of the choices, only those of repairs have a meaning.
    pub fn trace_as_glr(self: &Arc<Self>, input: Arc<Input>, choices: &Choices, progress: &Progress) -> Run {
        Machine::new(self, input, choices, Steps::Kept).run_as_glr(progress)
    }

    /// Parses as GLR for the tree, the errors and the decisions alone.
    pub fn parse_as_glr(self: &Arc<Self>, input: Arc<Input>, progress: &Progress) -> Run {
        Machine::new(self, input, &Choices::new(), Steps::OnlyCounted).run_as_glr(progress)
    }

    /// The reductions for which a stack splits off in a cell. The stack itself takes the cell's own action.
    #[inline]
    fn rival_reductions(&self, cell: Cell) -> SmallVec<[RuleId; 2]> {
        let Some(actions) = self.table.conflict_actions(cell) else { return SmallVec::new() };
        let own = self.table.action(cell);
        // Bison stores a cell that `%nonassoc` emptied, and so its rivals, only to override a default.
        if own == Some(Action::Error) && recovery::default_reduction(&self.table, cell.state).is_none() {
            return SmallVec::new();
        }
        actions.iter().filter(|&&action| Some(action) != own).filter_map(|action| action.rule()).collect()
    }
}

impl Machine<'_> {
    fn run_as_glr(mut self, progress: &Progress) -> Run {
        self.run.glr = Some(GlrRecord::default());
        let mut run = self.run_to_end(|machine| {
            if machine.must_split() {
                let reunion = machine.follow_stacks(progress);
                return machine.go_on_after(reunion, progress);
            }
            machine.step()
        });
        run.note_predicates();
        run
    }

    #[inline]
    pub(super) fn must_split(&self) -> bool {
        // A repair was tried on one stack, and is carried out on one.
        self.run.glr.is_some()
            && self.pending_edits.is_empty()
            && !self.parser.rival_reductions(self.cell()).is_empty()
    }

    pub(super) fn go_on_after(&mut self, reunion: Reunion, progress: &Progress) -> StepResult {
        match reunion {
            Reunion::OthersAreGone => Ok(()),
            Reunion::Accepts => self.accept(),
            Reunion::AllDied if self.refusals.is_empty() => self.step(),
            // It may have died by a predicate, in a cell that is no error.
            Reunion::AllDied => self.perform(Entry::Blank),
            Reunion::Obstructed(obstacle) => verdict::abandon(self, obstacle, progress),
            Reunion::LacksLookahead => Err(Self::out_of_tokens()),
        }
    }

    pub(super) fn glr_record(&mut self) -> &mut GlrRecord {
        self.run.glr.get_or_insert_default()
    }
}
