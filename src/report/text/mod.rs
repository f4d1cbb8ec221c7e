//! Pages of text for people, a file a subject. `phrases` has the pieces that they all share.
//!
//! A function called `write…` adds rows to a page, and the others return a row or a string to build on.
//! Any list can be as long as the grammar or the input, so each has a limit, a constant called `MOST_…`.
//! Where no other reason is given for one, it is about as much as a person cares to read at that place.

pub mod audit;
pub mod causes;
pub mod cell;
pub mod check;
pub mod conflict;
pub mod decisions;
pub mod derivation;
pub mod diagnostics;
pub mod effect;
pub mod find;
pub mod fix;
pub mod methods;
pub mod numbers;
pub mod phrases;
pub mod predictive;
pub mod recoveries;
pub mod sets;
pub mod size;
pub mod source;
pub mod states;
pub mod steps;
mod stretch;
pub mod table;
pub mod tokens;
pub mod why;
