//! The automaton, the ways to give it lookaheads, and the ACTION and GOTO table on top of it.
//!
//! The table stores only its contested cells. Any other cell is read off the automaton, so settling
//! a grammar's precedence is a cheap pass, and an edit to it need not rebuild anything.
//!
//! Start at [`Table::build`]. [`Table::action`] says what the parser does in a [`Cell`], [`Table::contest`] says why,
//! and [`Table::conflicts`] lists the cells that precedence left open.

// The automaton and the table.
mod action_table;
mod as_listed;
mod automaton;
mod by_position;
mod cell;
mod method;
mod nonassoc;
mod precedence;
mod reduction_order;

// Building them: a file or a folder for each method, and what those share.
mod budget;
mod build;
mod canonical;
mod closure;
mod ielr;
mod item_order;
mod lalr;
mod lr0;
mod numbering;
mod pager;
mod propagation;
mod slr;

// Questions about a finished table. Most add methods to `Table`.
mod conflict_sets;
mod dialect_lint;
mod edited;
mod end_of_stream;
mod expectations;
mod lint;
mod list_users;
mod occurrences;
#[cfg(test)]
mod order_tests;
mod origin;
mod paths;
mod position_lint;
mod scope;
#[cfg(test)]
mod tests;
mod trial_stack;

// The LL(1) table, which has no automaton.
pub(crate) mod predictive;

// A table, the methods that build one, and why a build can fail.
pub(crate) use action_table::Table;
pub(crate) use budget::BuildError;
pub(crate) use method::{Approach, Method};

// The states and their items, before any conflict is settled.
pub(crate) use automaton::Automaton;
pub(crate) use cell::StateId;
pub(crate) use occurrences::Occurrence;

// Cells, and how those that several actions want are settled.
pub(crate) use cell::ConflictSet;
pub(crate) use cell::{Action, Cell, Conflict, ConflictId, Counts, Resolution};
pub(crate) use precedence::{Contest, PositionRuling, Ruling};

// Which of a cell's actions a search may take.
pub(crate) use scope::Scope;

// Trying a token on a parser's stack without changing that stack.
pub(crate) use trial_stack::{Bottom, LinkedStacks, LoopDetector, NodeId, StackNode, TrialStack};
