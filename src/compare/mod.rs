//! What a parser loses against its rules, and what one parser does that another does not.
//!
//! `audit` answers the first. For the second, `correspondence` pairs the symbols and rules of two grammars,
//! and `differences` their cells. `lockstep` proves what has not changed and gives leads to what has, of which
//! `sentences` makes examples. `effect` puts that together.

pub mod audit;
mod correspondence;
mod differences;
mod effect;
mod lockstep;
mod matching;
mod methods;
mod recovery;
mod sentences;
mod sides;
#[cfg(test)]
mod tests;
mod trees;

pub use correspondence::Correspondence;
pub use differences::Differences;
pub use effect::{Change, Effect, Sentence};
pub use methods::{MethodSummary, compare_methods};
pub use recovery::{Handling, RecoveryChange};
pub use sides::{Side, Sides};

/// The answer to a question that cannot always be decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// A sentence shows it.
    Yes,
    /// It is proved.
    No,
    Unknown,
}

impl Answer {
    fn of(has_sentence: bool, is_open: bool) -> Self {
        if has_sentence {
            Self::Yes
        } else if is_open {
            Self::Unknown
        } else {
            Self::No
        }
    }
}
