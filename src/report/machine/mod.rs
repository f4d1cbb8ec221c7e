//! Formats that other programs read.

pub mod dot;
pub mod json;
pub mod patch;
