//! From text to tokens: by the grammar's own names, by a flex file or a Jison lexer, or from a list or a trace.

mod evaluator;
mod fallbacks;
mod flex;
mod guesses;
mod jison;
mod listed;
mod matcher;
mod raw;
mod scanner;
mod source_text;
pub mod spelling;
#[cfg(test)]
mod tests;
pub mod trace;
mod trie;
mod vocabulary;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::base::{Diagnostic, Source, Span, words};
use crate::grammar::{Grammar, Terminal};
pub use flex::{FlexLexer, TokenOrigin};
pub use guesses::{Doubt, Guess};
use raw::Continuation;
pub use raw::{Form, RawInput};

/// What a token's [`TokenOrigin`] refers to.
pub trait Lexer: std::fmt::Debug + Send + Sync {
    fn source(&self) -> &Source;
    fn pattern_span(&self, rule: flex::LexerRuleId) -> Span;
    fn condition_name(&self, condition: evaluator::ConditionId) -> &str;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub terminal: Terminal,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Input {
    pub raw: RawInput,
    /// Without the end marker.
    pub tokens: Vec<Token>,
    /// The one that cut it.
    pub lexer: Option<Arc<dyn Lexer>>,
    /// For each token that the lexer made.
    pub origins: Vec<TokenOrigin>,
    /// In the order of their tokens.
    pub guesses: Vec<Guess>,
    /// About text that the lexer passes over.
    pub warnings: Vec<Diagnostic>,
    /// About a token that was begun when the text ended. It becomes a warning only if the parser fails, since a
    /// last line of comment often ends so.
    unfinished: Option<Diagnostic>,
    /// What a real parser did with them, if they are from its trace.
    pub trace: Option<Arc<trace::TracedParse>>,
}

impl Input {
    /// An input that has no text, for trying a sentence.
    pub fn of(terminals: impl IntoIterator<Item = Terminal>) -> Self {
        let real = terminals.into_iter().take_while(|&terminal| terminal != Terminal::END);
        let tokens = real.map(|terminal| Token { terminal, span: Span::default() }).collect();
        Self { raw: RawInput::new(Arc::default(), Form::Names), tokens, ..Self::default() }
    }

    #[inline]
    pub fn terminal(&self, at: usize) -> Terminal {
        self.tokens.get(at).map_or(Terminal::END, |token| token.terminal)
    }

    /// The end marker stands just after the last token.
    pub fn span(&self, at: usize) -> Span {
        match self.tokens.get(at) {
            Some(token) => token.span,
            None => span_after(&self.tokens),
        }
    }

    /// The text that a token was made from, if it was made from text.
    pub fn text(&self, at: usize) -> Option<&str> {
        if !self.is_in_text(at) {
            return None;
        }
        self.tokens.get(at).map(|token| self.raw.source.slice(token.span))
    }

    /// The index of the token at a line and a column of the text, or else of the next one.
    pub fn token_at_place(&self, line: usize, column: usize) -> usize {
        let source = &self.raw.source;
        let place = |offset: usize| (source.line(Span::at(offset)), source.column(Span::at(offset)));
        self.tokens.partition_point(|token| place(token.span.end()) <= (line, column))
    }

    /// Whether a token, or the end marker, has a place in a text.
    pub fn is_in_text(&self, at: usize) -> bool {
        let is_own = self.raw.continuation.as_ref().is_none_or(|continuation| at < continuation.kept);
        self.raw.form == Form::Text && is_own && !self.tokens.is_empty()
    }
}

/// The empty span just after the last token.
fn span_after(tokens: &[Token]) -> Span {
    Span::at(tokens.last().map_or(0, |last| last.span.end()))
}

/// The tokens cut so far.
#[derive(Default)]
struct TokenList {
    list: Vec<Token>,
    limit: usize,
    origins: Vec<TokenOrigin>,
    guesses: Vec<Guess>,
    /// Many guesses have the same candidates, and share them.
    candidate_lists: FxHashSet<Arc<[Terminal]>>,
    warnings: Vec<Diagnostic>,
    unfinished: Option<Diagnostic>,
    trace: Option<Arc<trace::TracedParse>>,
}

impl TokenList {
    /// Marks the token that is pushed next.
    fn guess_next(&mut self, candidates: &[Terminal], doubt: Doubt) {
        let shared = self.candidate_lists.get(candidates).cloned().unwrap_or_else(|| candidates.into());
        self.candidate_lists.insert(shared.clone());
        self.guesses.push(Guess { at: self.list.len(), doubt, candidates: shared });
    }

    /// Makes a token what the user says that it is.
    fn settle(&mut self, grammar: &Grammar, at: usize, name: &str) -> Result<(), Diagnostic> {
        let Some(token) = self.list.get_mut(at) else {
            let message = format!(
                "there is no token {}: the input has {}",
                at + 1,
                words::count(self.list.len(), "token")
            );
            return Err(Diagnostic::error(span_after(&self.list), message));
        };
        let cut_as = token.terminal;
        token.terminal =
            grammar.terminal_called(name).ok_or_else(|| unknown_token(grammar, name, token.span))?;
        match self.guesses.binary_search_by_key(&at, |guess| guess.at) {
            Ok(position) => self.guesses[position].doubt = Doubt::Settled,
            Err(position) => self
                .guesses
                .insert(position, Guess { at, doubt: Doubt::Settled, candidates: [cut_as].into() }),
        }
        Ok(())
    }

    fn truncate(&mut self, count: usize) {
        self.list.truncate(count);
        self.origins.truncate(count);
        self.guesses.retain(|guess| guess.at < count);
    }

    #[inline]
    fn push(&mut self, terminal: Terminal, span: Span) -> Result<(), Diagnostic> {
        if self.list.len() == self.limit {
            let message = format!("the input passes the limit of {}", words::count(self.limit, "token"));
            return Err(Diagnostic::error(span, message).help("--max-tokens raises it"));
        }
        self.list.push(Token { terminal, span });
        Ok(())
    }
}

/// The error for a piece of input that is no terminal.
fn unknown_token(grammar: &Grammar, piece: &str, span: Span) -> Diagnostic {
    let terminals = grammar
        .columns()
        .iter()
        .filter(|&&terminal| terminal != Terminal::END && grammar.can_be_in_input(terminal));
    let labels: Vec<_> = terminals.map(|&terminal| grammar.label(terminal)).collect();
    // A single character is one edit away from every other, so none of them is a useful suggestion.
    let similar =
        if piece.chars().count() > 1 { words::nearest(piece, labels.iter().copied()) } else { Vec::new() };
    let help = if similar.is_empty() {
        format!("the grammar's tokens are {}", words::list(labels, "and", 12))
    } else {
        let quoted = similar.iter().map(|name| format!("`{name}`"));
        format!("did you mean {}?", words::list(quoted, "or", 3))
    };
    Diagnostic::error(span, format!("`{}` is no token of this grammar", words::excerpt(piece, 40))).help(help)
}
