//! Finds changes to a grammar that end its conflicts, and keep its sentences and what the program does.
//!
//! The conflicts are taken one cause at a time, and each cause goes through these steps:
//!
//! 1. `proposals` names what might help: a transformation of the rules, levels that `precedence` works out,
//!    or IELR.
//! 2. `search` makes a trial of each, and goes on from those that come nearest, until some `candidate` has none of
//!    the conflicts left.
//! 3. `writing` makes the same edits in the text, with the actions, and reads that text again.
//! 4. [`crate::compare::Safety`] and [`crate::compare::Behaviour`] compare the table of that text with the old one.
//!    The result is a [`Fix`].
//!
//! Before all that, `asked` makes the changes that the user has asked for by example. A tree-sitter grammar has other
//! remedies than all these, which are in `calls`.

mod asked;
#[cfg(test)]
mod behaviour_tests;
mod calls;
mod candidate;
mod causes;
mod delays;
mod goal;
mod harmless;
mod lexer;
mod offers;
mod outcome;
mod patch;
mod policy;
mod precedence;
mod proposals;
mod remainder;
mod search;
mod subject;
#[cfg(test)]
mod tests;
mod top_down;
mod work;
mod writing;

// The fixes for a whole grammar or for one cause, and the transformations of one rule.
pub(crate) use offers::offers;
#[cfg(test)]
pub(crate) use patch::patch_for;
pub(crate) use patch::{Extent, Patch, alternatives, patch_by_examples};
pub(crate) use policy::Policy;
pub(crate) use subject::Subject;
// The rewrites for an LL(1) table.
pub(crate) use top_down::{TopDownFix, top_down_fixes};
// The user's examples, and the questions whose answers are such examples.
pub(crate) use asked::{BadExample, Example, ExampleError, Question, Request, TriedExample, question_near};
// What is known of one fix.
pub(crate) use outcome::Fix;
pub(crate) use precedence::{Basis, Grouping, Reason};
pub(crate) use writing::NoPatch;
// Advice for the conflicts that no fix ends.
pub(crate) use lexer::OwnToken;
pub(crate) use remainder::{Remainder, Today};
// The declarations that make one cell come out a given way.
pub(crate) use precedence::{Decision, force};
