//! A nonterminal's rules as a syntax diagram, in which each way from left to right is one of its strings of symbols.
//!
//! ```text
//! list : item | list ',' item ;        ├──┬─[ item ]─┬──┤
//!                                         ╰──( , )───╯
//! ```
//!
//! `expression` turns the rules into a regular expression over symbols, `tracks` lays that out, and `diagrams` does both
//! for the nonterminals of one grammar.

mod diagrams;
mod expression;
mod tracks;

pub(in crate::report) use diagrams::{Diagram, SyntaxDiagrams};
