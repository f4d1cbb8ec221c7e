//! Says what the other layers found: as text for people, as drawings, and in formats for programs.
//!
//! Text is built as a [`Page`] of toned rows, which the command line prints and the screen draws, so
//! each thing is worded once.

pub mod drawing;
pub mod layout;
pub mod machine;
pub mod text;

pub use layout::{Link, Page, Row, Tone};
