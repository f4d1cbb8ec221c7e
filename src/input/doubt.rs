//! The mark on a token that is not certain.

use std::sync::Arc;

use crate::grammar::Terminal;

#[derive(Clone, Debug)]
pub(crate) struct Guess {
    /// The index of the token.
    pub(crate) at: usize,
    pub(crate) doubt: Doubt,
    /// The likeliest by its spelling is first.
    pub(crate) candidates: Arc<[Terminal]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// What the lexer's action returns depends on code that is not in its file.
    Token,
    /// Likewise, but its other ways return tokens that no rule has, as when a check of the text fails.
    Check,
    /// Code that is not in the file decides how the scanner came to this text: its start condition, or a token
    /// before it.
    Text,
    /// The user's program makes tokens of the line ends and the indentation here, and Lark's `Indenter` stands in for it.
    Indentation,
    /// It is one of tree-sitter's external scanner, without which the text could not go on.
    External,
    /// There is no lexer, and several tokens may be spelled so.
    Spelling,
    /// The user has chosen the token.
    Settled,
    /// Lemon's `%fallback` or `%wildcard` has put it in the place of the token that was cut, which is the one candidate.
    Fallback,
    /// It is the `EOF` that the grammar's lexer would give at the end.
    EndOfFile,
}

impl Guess {
    /// Whether the token could as well be another.
    pub(crate) fn is_open(&self) -> bool {
        matches!(
            self.doubt,
            Doubt::Token
                | Doubt::Check
                | Doubt::Text
                | Doubt::Indentation
                | Doubt::External
                | Doubt::Spelling
        )
    }
}
