//! Why a table has its conflicts, and in `diagnosis`, why it rejects or groups one input as it does.
//!
//! A conflict is explained in two passes. The first is quick, and gives it an example for each action
//! and a cause. The second looks for a proof, within a budget that counts work rather than time, so
//! the result is the same on every run and with any number of threads.

mod batch;
mod cause;
mod diagnosis;
mod experiment;
mod explainer;
mod group;
mod merge;
mod shape;
mod shares;
mod stronger;
#[cfg(test)]
mod tests;

pub use cause::Cause;
pub use diagnosis::{Contrast, DecidedCell, Diagnosis, Effort, Finding, Reading};
pub use experiment::{Edit, Evidence, Harm, Suspects, experiment};
pub use explainer::Explainer;
pub use group::{Ambiguity, Group, groups};
pub use merge::Merge;
pub use shape::GrammarShape;

use crate::grammar::RuleId;
use crate::search::{Example, Obstacle, Stretch};
use crate::table::{Action, Cell, Method};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The first two examples are one sentence.
    Ambiguous,
    /// The weakest method that does not have the conflict.
    Method(Method),
    /// So many tokens after the lookahead always decide.
    Lookahead(usize),
    /// No sentence has two trees that part here, but no number of tokens is known always to decide.
    Unambiguous,
    Undecided,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ambiguous => "ambiguous",
            Self::Method(_) => "method",
            Self::Lookahead(_) => "lookahead",
            Self::Unambiguous | Self::Undecided => "undecided",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Explanation {
    pub cell: Cell,
    pub actions: Vec<Action>,
    /// `None` until the second pass.
    pub verdict: Option<Verdict>,
    /// Whether it is proved that no sentence has two trees that part here, of those that precedence allows.
    pub is_unambiguous: bool,
    /// The budget for all the conflicts ended before this one had all its searches.
    pub is_cut_short: bool,
    pub examples: Vec<Example>,
    /// What the first two examples have in common, if they are lined up to show what decides.
    pub stretch: Option<Stretch>,
    /// What keeps the parser from building the example of the action that it chooses here.
    pub obstacle: Option<Obstacle>,
    /// The cause as this conflict alone shows it.
    pub cause: Cause,
    /// The rules that let a keyword here be a name, any of which other conflicts may show to be the cause.
    name_rules: Vec<RuleId>,
}
