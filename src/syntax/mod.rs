//! The text of a grammar file.

pub mod code;
pub mod literal;
