//! Pages of text for people, a file a subject. `phrases` has the pieces that they all share.
//!
//! A function called `write…` adds rows to a page, and the others return a row or a string to build on.
//! Any list can be as long as the grammar or the input, so each has a limit, a constant called `MOST_…`.
//! Where no other reason is given for one, it is about as much as a person cares to read at that place.

pub(crate) mod audit;
pub(crate) mod causes;
pub(crate) mod cell;
pub(crate) mod check;
pub(crate) mod conflict;
mod dead_rule;
mod decisions;
pub(crate) mod derivation;
pub(crate) mod diagnostics;
pub(crate) mod effect;
pub(crate) mod error_states;
pub(crate) mod find;
pub(crate) mod fix;
pub(crate) mod generated;
mod generator;
pub(crate) mod hover;
pub(crate) mod methods;
pub(crate) mod notation;
pub(crate) mod numbers;
pub(crate) mod phrases;
pub(crate) mod positions;
pub(crate) mod practice;
pub(crate) mod predictive;
pub(crate) mod recoveries;
pub(crate) mod rename;
pub(crate) mod sets;
pub(crate) mod size;
pub(crate) mod source;
pub(crate) mod states;
pub(crate) mod steps;
mod stretch;
pub(crate) mod suite;
pub(crate) mod table;
pub(crate) mod tokens;
pub(crate) mod why;
pub(crate) mod written;
