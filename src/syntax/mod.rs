//! The text of a grammar file as a tree that keeps every byte.
//!
//! Reading has two stages, both written with nom. A lexer cuts the text into tokens, and sets white
//! space and comments aside as *trivia*. A parser then matches the tokens, and `combinators` records
//! each match as a node, with the trivia put back between the tokens. Each reader is one lexer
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
//!
//! Start at [`parse`]. All that later code needs to know of the file's dialect is in
//! [`SyntaxTree::conventions`].

// The readers.
mod arrow;
mod cup;
mod detect;
mod ebnf;
mod happy;
pub(crate) mod jison;
pub(crate) mod lalrpop;
pub(crate) mod lark;
mod lemon;
mod menhir;
pub(crate) mod ply;
pub(crate) mod tree_sitter;
mod yacc;

// What the readers share.
mod combinators;
mod sugar;
mod tokens;

// The tree, and the facts of each dialect.
mod conventions;
mod edit;
mod errors;
mod guesses;

mod keyword;
mod kind;
#[cfg(test)]
mod tests;
mod tree;

// Functions that look inside one node: an `lrdbg:` directive, an action's code, a literal.
pub(crate) mod annotation;
pub(crate) mod code;
pub(crate) mod literal;
pub(crate) mod python;

// The regular expressions that a grammar for Python defines its tokens by.
mod python_pattern;
pub(crate) use python_pattern::{PythonPattern, Width};

// Reading a file.
pub(crate) use detect::parse;

// The tree, what its nodes are, and changes to it.
pub(crate) use arrow::{ARROWS, EMPTY, marked_name, plain_name, run_together};
pub(crate) use edit::TreeEdit;
pub(crate) use guesses::Spacing;
pub(crate) use keyword::{Associativity, Keyword};
pub(crate) use kind::Kind;
pub(crate) use tree::{MOST_NESTED, Node, NodeId, SyntaxTree};

// A dialect's row of facts, and the values that its columns take.
use conventions::Extensions;
pub(crate) use conventions::{
    Check, ConflictConventions, Conventions, Counting, ErrorRecovery, IelrSupport, LevelForm, Library,
    MadeRuleOrder, NamedReferences, Procedure, RuleForm, RulePrecedence, SecondLevel, Signs, SugarSupport,
    UndeclaredTokens, VoidNonassoc,
};
