//! Runs a table on an input: step by step, with error recovery, as GLR, or against a real parser's trace.
//!
//! Start with [`Parser`], which is a table with a strategy of recovery. Its `parse`, `run_by_table` and
//! `run_as_built` (in `start`) turn an input into a [`Run`]. A run keeps every step, so going backwards is a look-up.
//! Nothing in it is ever overwritten: a push makes a new node that points to the one below, and a pop only moves the
//! top. The same nodes are the parse trees.
//!
//! A parse is built up in this order, and each part uses only those before it:
//!
//! | part | holds |
//! |---|---|
//! | `events`, `tree`, `parser`, `run` | What a step is, what a cell does, and the record of a parse |
//! | `machine` | A parse under way, with the operations on its stack and its input |
//! | `recovery` | A file for each strategy |
//! | `driver` | The loop of an LR parser |
//! | `glr`, `jumps`, `replay` | Split stacks, the jumps of actions, and the comparison with a trace |
//!
//! Two searches serve several of them: `completion` finds the shortest way to finish a sentence, and `edit_search`
//! the fewest edits that get a parser on. [`GeneralParse`], [`QuickParser`] and [`predictive`] are parsers of their own,
//! and [`practice`] has a student make the steps.

mod completion;
mod departure;
mod driver;
mod edit_search;
mod events;
mod expected;
mod general;
pub(crate) mod glr;
mod jumps;
mod machine;
mod nearest;
mod parser;
pub(crate) mod practice;
pub(crate) mod predictive;
mod quick;
mod recovery;
pub(crate) mod replay;
mod routine_lint;
mod run;
mod sample;
mod start;
#[cfg(test)]
mod tests;
mod tree;

// A parser, and what it can be told to do at a step in place of its own action.
pub(crate) use machine::{Choice, Choices};
pub(crate) use parser::{Entry, Parser, Recovery, default_reduction};

// The record of a parse: its steps, its errors and their repairs, and how it ended.
pub(crate) use crate::table::NodeId;
pub(crate) use events::{Edit, Ending, Event, HiddenError, Step, SyntaxError};
pub(crate) use run::{Cause, Goto, Intervention, Run};

// A parser that keeps no record, for many inputs or long ones.
pub(crate) use quick::{Observer, QuickParser};

// Trees, and the steps at which one needs another action than the table's.
pub(crate) use departure::{Departure, choices_for, departures};
pub(crate) use tree::{Forest, Label, Tree, Visit};

// Every tree that the rules give an input, or where they end.
pub(crate) use general::{Breadth, GeneralParse, MOST_TREES, Outcome, Prefix};

// Sentences: the shortest end for a stack, the nearest to a rejected input, and a short one to step through.
pub(crate) use completion::{completion, completion_by};
pub(crate) use edit_search::Change;
pub(crate) use nearest::{NearSentence, NearToken, TokenEdit};
pub(crate) use sample::sample;
