//! From text to tokens.
//!
//! Start with a [`RawInput`], which is what the user gave. Its `tokenize` cuts it into an [`Input`] for one grammar,
//! and can do so again when the grammar changes. What does the cutting depends on the [`Form`] and on the lexer:
//!
//! | given | cut by |
//! |---|---|
//! | text and a [`LexerFile`] | `flex`, which has the C in its actions followed by `evaluator`; `ocamllex`; or `jison` |
//! | text, for a grammar with a `%lex` block | `jison` |
//! | text, for a Lark grammar | `lark`, which has the parser run alongside |
//! | text alone | the names of the tokens: `scanner`, or `source_text` if that takes the parser further |
//! | a list of names | `listed` |
//! | a real parser's trace | [`trace`] |
//!
//! A token that is not certain has a [`Guess`], and the table chooses among its candidates. A [`TextWriter`] goes the
//! other way, from tokens to text.

mod accesses;
mod agreement;
mod byte_set;
mod digest;
mod doubt;
mod evaluator;
mod fallbacks;
mod flex;
mod guesses;
mod jison;
mod lalrpop;
mod lark;
mod leftover;
mod lexer;
mod lexer_file;
mod lexer_format;
mod listed;
mod matcher;
mod ocamllex;
mod ply;
mod product;
mod raw;
mod recut;
mod scanner;
mod shadowing;
mod source_text;
pub(crate) mod spelling;
mod stacks;
mod summary;
#[cfg(test)]
mod tests;
mod token;
mod token_list;
mod tokenize;
mod tokenized;
mod tokenizer;
pub(crate) mod trace;
mod tree_sitter;
mod trie;
mod vocabulary;
mod writing;

// An input before it is cut, and after.
pub(crate) use raw::{Form, RawInput};
pub(crate) use token::Token;
pub(crate) use tokenized::Input;
pub(crate) use tokenizer::Tokenizer;

// The tokens that are not certain, and why.
pub(crate) use doubt::{Doubt, Guess};

// A lexer that has been read.
pub(crate) use lexer_file::LexerFile;

// Whether a lexer gives the grammar's tokens, and whether it is to blame for a syntax error.
pub(crate) use agreement::TokenSupply;
pub(crate) use recut::{Reason, Recut};

// What it takes to compare two lexers.
pub(crate) use digest::{Digest, Digests, PlainAction, TokenNames};
pub(crate) use lexer::{ConditionId, Lexer, LexerRuleId, Preference};
pub(crate) use product::{Bytes, walk_product};
pub(crate) use writing::{Ending, Fragment, Reading, quoted_words};

// What a lexer shares with the parser's actions.
pub(crate) use summary::{DelayEffect, LexerSummary};

// From tokens back to text.
pub(crate) use writing::TextWriter;
