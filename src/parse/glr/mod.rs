//! Parses as the parser does that Bison builds for `%glr-parser`.
//!
//! It is the ordinary machine until it meets a conflict that precedence has left. There the stack *splits*
//! into one for each action, and all of them go on side by side, a token at a time. A stack *dies* at an
//! error cell. It *joins* another when it reduces to a node that the other has already, which then has two
//! *readings*. Once a single stack is left, `%dprec` and `%merge` resolve its readings, and the ordinary
//! machine takes over again. Here is `x` under `S : A | B %dprec 2 ; A : 'x' ; B : 'x'`:
//!
//! ```text
//! #1  [0] x[4]   split          the cell has two reductions
//! #2  [0] x[4]   reduce B → x
//! #2  [0] B[3]   reduce S → B
//! #1  [0] x[4]   reduce A → x
//! #1  [0] A[2]   reduce S → A
//! #1  [0] S[1]   join #2        S has two readings
//!     [0] S[1]   resolve S      ambiguous, since only one of the two rules has a %dprec
//! ```
//!
//! The nodes of a run are never changed and point to the one below, so a stack is just its top node, and
//! a split copies nothing.
//!
//! - `rounds` moves the stacks, and `readings` keeps what they have in common.
//! - `resolve` chooses among readings, and `weights` weighs them for tree-sitter.
//! - `abandon` asks the general parser where this way of parsing does not come to an end.
//! - `steps` reads the stacks and the decisions of a step back from a run.

mod abandon;
mod readings;
mod resolve;
mod rounds;
mod steps;
#[cfg(test)]
mod tests;
mod weights;

use super::Entry;
pub(crate) use super::events::StackNumber;
pub(crate) use super::machine::Stacks;
pub(crate) use super::machine::budgets::BISON_STACK_ITEMS;
use super::machine::{Machine, StepResult};
pub(crate) use super::run::glr::{AbandonReason, Abandonment, Decision, GlrRecord, Settlement, Stack};
use crate::base::Progress;
pub(super) use rounds::SplitEnd;

impl Machine<'_> {
    pub(super) fn step_as_glr(&mut self, progress: &Progress) -> StepResult {
        if !self.must_split() {
            return self.step();
        }
        let split_end = self.follow_stacks(progress);
        self.go_on_after(split_end, progress)
    }

    #[inline]
    pub(super) fn must_split(&self) -> bool {
        // A repair was tried on one stack, and is carried out on one.
        self.run.glr.is_some()
            && self.pending_edits.is_empty()
            && !self.parser.competing_reductions(self.cell()).is_empty()
    }

    pub(super) fn go_on_after(&mut self, split_end: SplitEnd, progress: &Progress) -> StepResult {
        match split_end {
            SplitEnd::OthersAreGone => Ok(()),
            SplitEnd::Accepts => self.accept(),
            SplitEnd::AllDied if self.false_predicates.is_empty() => self.step(),
            // The last stack may have died by a false predicate, in a cell that holds no error.
            SplitEnd::AllDied => self.perform(Entry::Blank),
            SplitEnd::Abandoned(reason) => abandon::abandon(self, reason, progress),
            SplitEnd::LacksLookahead => Err(Self::out_of_tokens()),
        }
    }
}
