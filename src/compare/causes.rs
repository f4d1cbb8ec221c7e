//! Gives each changed sentence one cause, so that a report can show every cause before it repeats any.
//!
//! A sentence alone only has *suspects*. Say that `Exp` is split into `Query` and `Expr`, and `a + label x` is lost.
//! Is that because the rule for `+` has changed, or because the rule for `label` no longer fits an operand? The other
//! sentences tell: if `a * label x` and `a - label x` are lost too, the rule for `label` explains them all. So the
//! suspect that most sentences share is taken for their cause, and so on with the sentences that are left.

use super::sides::{Side, Sides};
use crate::grammar::RuleId;

/// A line that may be to blame. Of two that explain as much, the lesser is the likelier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cause {
    pub(crate) kind: CauseKind,
    pub(crate) side: Side,
    pub(crate) line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum CauseKind {
    /// The other grammar lacks it.
    OwnRule(RuleId),
    /// Both grammars have the rule, with another `%prec` or `prec`.
    Override(RuleId),
    /// A level of precedence that settles a cell. `is_own` if the other file has no such line.
    Level { is_own: bool },
    /// It competes in a cell that no declaration settles.
    CompetingRule(RuleId),
    /// Both grammars have the rule, and only one lets it stand at this place of the sentence.
    Placement(RuleId),
    /// The line is one of the lexer's file.
    Lexer,
}

impl CauseKind {
    /// Whether the edit has touched the line itself.
    pub(super) fn is_edited(self) -> bool {
        matches!(self, Self::OwnRule(_) | Self::Override(_) | Self::Level { is_own: true })
    }

    pub(super) fn is_placement(self) -> bool {
        matches!(self, Self::Placement(_))
    }
}

/// The lines of each grammar that have changed, or that decide a cell, in order.
pub(super) fn lines(suspects: &[Cause]) -> Sides<Vec<usize>> {
    Sides::from_fn(|side| {
        let own = suspects.iter().filter(|suspect| suspect.side == side && !suspect.kind.is_placement());
        let mut lines: Vec<_> = own.map(|suspect| suspect.line).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    })
}
