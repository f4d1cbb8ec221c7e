//! Drawings made of characters: the [`automaton`], and three ways to draw a tree.
//!
//! | module | shows | for |
//! |---|---|---|
//! | [`outline`] | every node, a line each | output that can be as long as it likes |
//! | [`partial_tree`] | the top of the tree, as much as fits | a pane of fixed size |
//! | [`brackets`] | some chosen nodes, under their tokens | telling two trees of one sentence apart |
//!
//! [`svg`] and [`syntax_diagram`] draw with real lines, for a file or a page.

pub(crate) mod automaton;
pub(super) mod brackets;
pub(crate) mod named_nodes;
pub(crate) mod outline;
pub(crate) mod partial_tree;
pub(super) mod svg;
pub(super) mod syntax_diagram;
