//! The text of a grammar file as a tree that keeps every byte.
//!
//! Reading has two stages, both written with nom. A lexer cuts the text into tokens, and sets white
//! space and comments aside as *trivia*. A parser then matches the tokens, and `combinators` records
//! each match as a node, with the trivia put back between the tokens. Each notation has one lexer
//! and one parser, `detect` chooses among them, and all build the same kinds of node:
//!
//! ```text
//! sum : sum '+' NUM { $$ = $1 + $3; } ;
//!
//! Rule
//!   Head         Identifier
//!   Alternative  Colon  Symbol  Symbol  Symbol  Action
//!                                                 Code  CodeText  Reference  CodeText  Reference …
//!   Semicolon
//! ```
//!
//! Three things hold for any text at all:
//!
//! - The leaves, in order, are the text.
//! - Parsing never fails. What fits nowhere goes into an `Error` node, and the rules around it stay whole.
//! - The tree is shallow. Braces in code are counted, and the brackets in a rule nest at most [`MOST_NESTED`] deep.
//!
//! The tree says nothing about what a name means. `grammar::lower` works that out.

pub mod annotation;
mod arrow;
pub mod code;
mod combinators;
mod detect;
mod ebnf;
mod edit;
mod errors;
mod happy;
pub mod jison;
mod keyword;
mod kind;
mod lemon;
pub mod literal;
mod menhir;
mod sugar;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;
mod yacc;

use std::sync::Arc;

use crate::base::Source;
pub use arrow::ARROWS;
pub use combinators::MOST_NESTED;
pub use edit::TreeEdit;
pub use keyword::{Associativity, Keyword};
pub use kind::Kind;
pub use tree::{Node, NodeId, Notation, SyntaxTree};

/// The tree of a file in whichever notation it uses.
pub fn parse(source: Arc<Source>) -> SyntaxTree {
    detect::parse(&source)
}
