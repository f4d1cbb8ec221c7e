//! Finds changes to a grammar that end its conflicts and keep its sentences.
//!
//! The conflicts are taken one cause at a time, and each cause goes through these steps:
//!
//! 1. `proposals` names what might help: a transformation of the rules, levels that `precedence` works out,
//!    or IELR.
//! 2. `candidate` makes such an alteration on the model and builds its table. `search` tries the proposals,
//!    and goes on from those that come nearest, until some candidate has none of the conflicts left.
//! 3. `writing` makes the same alterations in the text, with the actions, and reads that text again.
//! 4. `sentences` compares the table of that text with the old one. The result is a [`Cure`].
//!
//! `mending` does that for a whole grammar, and `lexer` has advice for the conflicts that no cure ends.
//! `offers` lists the transformations of one rule, whether or not it has a conflict.

mod candidate;
mod cure;
mod goal;
mod lexer;
mod mending;
mod offers;
mod precedence;
mod proposals;
mod search;
mod sentences;
#[cfg(test)]
mod tests;
mod writing;

pub use candidate::{Alteration, Applied};
pub use cure::{Cure, Hindrance};
pub use lexer::OwnToken;
pub use mending::{Mending, Policy, Remainder, alternatives, mend};
pub use offers::offers;
pub use precedence::{Decision, Grouping, Standing, force};
pub use sentences::Verdict;

use crate::base::{Budget, Progress};

/// For one `fix`, or one list on the screen. `progress` counts the percentage that is spent.
fn budget(progress: &Progress) -> Budget<'_> {
    /// A unit is a state or an item of a table that is built. This allows about three hundred tables of
    /// PostgreSQL's grammar.
    const MOST_WORK: usize = 6_000_000;
    Budget::new(MOST_WORK).shown_by(progress)
}
