//! From text to tokens: by the grammar's own names, by a flex file, or from a list or a trace.

mod flex;
mod listed;
mod matcher;
mod scanner;
pub mod spelling;
#[cfg(test)]
mod tests;
mod trie;

use std::sync::Arc;

use crate::base::{Diagnostic, Limits, Rejection, Source, Span, words};
use crate::grammar::{Grammar, Terminal};
pub use flex::FlexLexer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub terminal: Terminal,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    #[default]
    Text,
    /// One terminal a line.
    Names,
    /// What a Bison parser prints when `yydebug` is set.
    Trace,
}

/// An input before it is cut into tokens, which can be cut again when the grammar changes.
#[derive(Clone, Debug, Default)]
pub struct RawInput {
    pub source: Arc<Source>,
    pub form: Form,
    continuation: Option<Continuation>,
}

/// Tokens that were chosen in place of the end of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Continuation {
    /// How many of the input's own tokens come first.
    kept: usize,
    names: Vec<String>,
}

impl PartialEq for RawInput {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form
            && self.continuation == other.continuation
            && (Arc::ptr_eq(&self.source, &other.source) || self.source.text == other.source.text)
    }
}

impl RawInput {
    pub fn new(source: Arc<Source>, form: Form) -> Self {
        Self { source, form, continuation: None }
    }

    pub fn typed(text: &str) -> Self {
        Self::new(Arc::new(Source::new("<input>", text)), Form::Text)
    }

    pub fn named(names: &[impl std::borrow::Borrow<str>]) -> Self {
        Self { form: Form::Names, ..Self::typed(&names.join("\n")) }
    }

    pub fn sentence(grammar: &Grammar, terminals: &[Terminal]) -> Self {
        let names: Vec<_> = terminals.iter().map(|&terminal| grammar.name(terminal)).collect();
        Self::named(&names)
    }

    /// The first `kept` tokens, with their texts, and then `terminals`.
    pub fn continued(&self, kept: usize, grammar: &Grammar, terminals: &[Terminal]) -> Self {
        let mut continuation = match &self.continuation {
            // Some of the tokens to keep were themselves chosen.
            Some(earlier) if earlier.kept < kept => earlier.clone(),
            _ => Continuation { kept, names: Vec::new() },
        };
        continuation.names.truncate(kept - continuation.kept);
        continuation.names.extend(terminals.iter().map(|&terminal| grammar.name(terminal).to_owned()));
        Self { continuation: Some(continuation), ..self.clone() }
    }

    pub fn is_plain_text(&self) -> bool {
        self.form == Form::Text && self.continuation.is_none()
    }

    /// Cuts the input into tokens. An end marker among them ends it.
    pub fn tokenize(
        &self,
        grammar: &Grammar,
        lexer: Option<&FlexLexer>,
        limits: &Limits,
    ) -> Result<Input, Rejection> {
        let mut tokens = TokenList { list: Vec::new(), limit: limits.tokens };
        self.add_tokens(grammar, lexer, &mut tokens)
            .map_err(|error| Rejection::new(&self.source, [error]))?;
        if let Some(end) = tokens.list.iter().position(|token| token.terminal == Terminal::END) {
            tokens.list.truncate(end);
        }
        Ok(Input { raw: self.clone(), tokens: tokens.list })
    }

    fn add_tokens(
        &self,
        grammar: &Grammar,
        lexer: Option<&FlexLexer>,
        tokens: &mut TokenList,
    ) -> Result<(), Diagnostic> {
        let text = self.source.text.as_str();
        match (self.form, lexer) {
            (Form::Text, Some(lexer)) => lexer.tokenize(grammar, text, tokens)?,
            (Form::Text, None) => scanner::tokenize(grammar, text, tokens)?,
            (Form::Names, _) => listed::read_names(grammar, text, tokens)?,
            (Form::Trace, _) => listed::read_trace(grammar, text, tokens)?,
        }
        if let Some(continuation) = &self.continuation {
            listed::apply_continuation(grammar, continuation, tokens)?;
        }
        Ok(())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Input {
    pub raw: RawInput,
    /// Without the end marker.
    pub tokens: Vec<Token>,
}

impl Input {
    /// An input that has no text, for trying a sentence.
    pub fn of(terminals: impl IntoIterator<Item = Terminal>) -> Self {
        let real = terminals.into_iter().take_while(|&terminal| terminal != Terminal::END);
        let tokens = real.map(|terminal| Token { terminal, span: Span::default() }).collect();
        Self { raw: RawInput { form: Form::Names, ..RawInput::default() }, tokens }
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
struct TokenList {
    list: Vec<Token>,
    limit: usize,
}

impl TokenList {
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
    let terminals = grammar.columns().iter().filter(|&&terminal| terminal > Terminal::ERROR);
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
