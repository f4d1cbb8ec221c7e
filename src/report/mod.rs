//! Says what the other layers found: as text for people, as JSON and as DOT.
//!
//! Text is built as a [`Page`] of toned rows, which the command line prints and the screen draws, so
//! each thing is worded once.

pub mod ascii;
mod brackets;
pub mod canopy;
pub mod causes;
pub mod cell;
pub mod check;
pub mod conflict;
pub mod derivation;
pub mod diagnostics;
pub mod dot;
pub mod effect;
pub mod find;
pub mod json;
pub mod methods;
pub mod outline;
mod page;
pub mod patch;
pub mod phrases;
pub mod predictive;
pub mod recoveries;
mod row;
pub mod sets;
pub mod states;
pub mod steps;
pub mod table;
mod tone;

pub use page::Page;
pub use row::{Link, Row};
pub use tone::Tone;
