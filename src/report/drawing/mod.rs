//! Three ways to draw a tree with characters.

pub mod brackets;
pub mod outline;
pub mod partial_tree;
