//! Follows a GLR parser while its stack is split.
//!
//! The moves of the several stacks are not kept, since lrdbg's own stacks make them again. What is kept is the
//! tokens, each `%?{ }` that ends a stack, and an action that was put off and is then not completed.

use super::{BisonParse, Phase, is_recovery};
use crate::input::trace::draft::Lookahead;
use crate::input::trace::lines::Line;
use crate::input::trace::{ActionEnd, Failure, MoveKind, TracedReduction};

impl BisonParse<'_> {
    pub(super) fn take_while_split(&mut self, line: Line) -> bool {
        match line {
            Line::SplitEnter | Line::Read => {}
            Line::Token(_) | Line::EndOfInput => {
                self.note_lookahead(line);
            }
            Line::SplitShift => {
                self.has_shifted_end |= self.draft.lookahead == Lookahead::End;
                self.draft.lookahead = Lookahead::Unread;
            }
            Line::SplitState(state) if !self.has_shifted_end => {
                self.draft.note_shifted(self.draft.at().saturating_sub(1), state);
            }
            Line::Reduce { number, .. } => {
                let reduction = TracedReduction { number, length: 0, lhs: None, end: ActionEnd::Unseen };
                self.phase = Phase::InSplitAction(reduction);
            }
            Line::Reunion => self.phase = Phase::InState { has_looked: self.draft.held().is_some() },
            Line::Ambiguity => return self.fail(Failure::Ambiguity),
            Line::CleanUpLookahead | Line::CleanUpSymbol => return self.fail(Failure::Exhaustion),
            _ => return false,
        }
        true
    }

    pub(super) fn take_in_split_action(&mut self, line: Line, reduction: TracedReduction) -> bool {
        let jump = |end| MoveKind::DeferredJump(TracedReduction { end, ..reduction });
        match line {
            Line::Argument => self
                .go_to(Phase::InSplitAction(TracedReduction { length: reduction.length + 1, ..reduction })),
            Line::Result(_) => self.go_to(Phase::Split),
            Line::Refusal(number) => {
                let at = self.draft.at();
                self.draft.parse.refusals.push((at, number));
                self.go_to(Phase::Split)
            }
            Line::Caught => self.make(jump(ActionEnd::Thrown), Phase::Recovering),
            Line::CleanUpLookahead | Line::CleanUpSymbol => self.make(jump(ActionEnd::Exit), Phase::Ended),
            _ if is_recovery(line) => {
                self.make(jump(ActionEnd::Error), Phase::Recovering) && self.take_in_recovery(line)
            }
            _ => false,
        }
    }
}
