//! From text to tokens: by the grammar's own names, by a flex file, or from a list or a trace.

mod flex;
mod listed;
mod matcher;
mod scanner;
pub mod spelling;
#[cfg(test)]
mod tests;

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
    ending: Option<Ending>,
}

/// Tokens that were chosen in place of the end of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Ending {
    /// How many of the input's own tokens come first.
    kept: usize,
    names: Vec<String>,
}

impl PartialEq for RawInput {
    fn eq(&self, other: &Self) -> bool {
        (self.form, &self.ending) == (other.form, &other.ending)
            && (Arc::ptr_eq(&self.source, &other.source) || self.source.text == other.source.text)
    }
}

impl RawInput {
    pub fn new(source: Arc<Source>, form: Form) -> Self {
        Self { source, form, ending: None }
    }

    pub fn typed(text: &str) -> Self {
        Self::new(Arc::new(Source::new("<input>", text)), Form::Text)
    }

    pub fn named(names: &[impl std::borrow::Borrow<str>]) -> Self {
        Self { form: Form::Names, ..Self::typed(&names.join("\n")) }
    }

    pub fn sentence(grammar: &Grammar, terminals: &[Terminal]) -> Self {
        Self::named(&Vec::from_iter(terminals.iter().map(|&terminal| grammar.name(terminal))))
    }

    /// The first `kept` tokens, with their texts, and then `terminals`.
    pub fn continued(&self, kept: usize, grammar: &Grammar, terminals: &[Terminal]) -> Self {
        let earlier = self.ending.clone().filter(|ending| ending.kept < kept);
        let mut ending = earlier.unwrap_or(Ending { kept, names: Vec::new() });
        ending.names.truncate(kept - ending.kept);
        ending.names.extend(terminals.iter().map(|&terminal| grammar.name(terminal).to_owned()));
        Self { ending: Some(ending), ..self.clone() }
    }

    pub fn is_plain_text(&self) -> bool {
        self.form == Form::Text && self.ending.is_none()
    }

    pub fn cut(
        &self,
        grammar: &Grammar,
        lexer: Option<&FlexLexer>,
        limits: &Limits,
    ) -> Result<Input, Rejection> {
        let (text, mut tokens) =
            (self.source.text.as_str(), Tokens { list: Vec::new(), most: limits.tokens });
        let outcome = match (self.form, lexer) {
            (Form::Text, Some(lexer)) => lexer.cut(grammar, text, &mut tokens),
            (Form::Text, None) => scanner::cut(grammar, text, &mut tokens),
            (Form::Names, _) => listed::names(grammar, text, &mut tokens),
            (Form::Trace, _) => listed::trace(grammar, text, &mut tokens),
        };
        let outcome = outcome.and_then(|()| {
            self.ending.as_ref().map_or(Ok(()), |ending| listed::ending(grammar, ending, &mut tokens))
        });
        outcome.map_err(|error| Rejection::new(&self.source, [error]))?;
        let end = tokens.list.iter().position(|token| token.terminal == Terminal::END);
        tokens.list.truncate(end.unwrap_or(usize::MAX));
        Ok(Input { raw: self.clone(), tokens: tokens.list })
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
        let end = || Span::at(self.tokens.last().map_or(0, |last| last.span.end()));
        self.tokens.get(at).map_or_else(end, |token| token.span)
    }

    /// The text that a token was made from, if it was made from text.
    pub fn text(&self, at: usize) -> Option<&str> {
        self.tokens.get(at).filter(|_| self.is_in_text(at)).map(|token| self.raw.source.slice(token.span))
    }

    /// Whether a token, or the end marker, has a place in a text.
    pub fn is_in_text(&self, at: usize) -> bool {
        let is_own = self.raw.ending.as_ref().is_none_or(|ending| at < ending.kept);
        self.raw.form == Form::Text && is_own && !self.tokens.is_empty()
    }
}

/// The tokens cut so far.
struct Tokens {
    list: Vec<Token>,
    most: usize,
}

impl Tokens {
    #[inline]
    fn push(&mut self, terminal: Terminal, span: Span) -> Result<(), Diagnostic> {
        if self.list.len() == self.most {
            let error = Diagnostic::error(
                span,
                format!("the input passes the limit of {}", words::count(self.most, "token")),
            );
            return Err(error.help("--max-tokens raises it"));
        }
        self.list.push(Token { terminal, span });
        Ok(())
    }
}

/// The error for a piece of input that is no terminal.
fn unknown_token(grammar: &Grammar, piece: &str, span: Span) -> Diagnostic {
    let labels = || {
        grammar
            .columns()
            .iter()
            .copied()
            .filter(|&terminal| terminal > Terminal::ERROR)
            .map(|terminal| grammar.label(terminal))
    };
    let near = words::nearest(piece, labels().filter(|_| piece.chars().count() > 1));
    let help = match near[..] {
        [] => format!("the grammar's tokens are {}", words::list(labels(), "and", 12)),
        _ => format!("did you mean {}?", words::list(near.iter().map(|name| format!("`{name}`")), "or", 3)),
    };
    Diagnostic::error(span, format!("`{}` is no token of this grammar", words::excerpt(piece, 40))).help(help)
}
