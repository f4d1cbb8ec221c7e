//! From text to tokens: by the grammar's own names, by a flex file or a Jison lexer, or from a list or a trace.

mod evaluator;
mod fallbacks;
mod flex;
mod guesses;
mod jison;
mod listed;
mod matcher;
mod scanner;
mod source_text;
pub mod spelling;
#[cfg(test)]
mod tests;
pub mod trace;
mod trie;
mod vocabulary;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::base::{Diagnostic, Limits, Rejection, Source, Span, words};
use crate::grammar::{Grammar, Terminal};
use crate::table::Table;
pub use flex::{FlexLexer, TokenOrigin};
pub use guesses::{Doubt, Guess};
use jison::JisonLexer;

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    #[default]
    Text,
    /// One terminal a line.
    Names,
    /// What a parser that Bison or Berkeley yacc built prints when `yydebug` is set.
    Trace,
}

/// An input before it is cut into tokens, which can be cut again when the grammar changes.
#[derive(Clone, Debug, Default)]
pub struct RawInput {
    pub source: Arc<Source>,
    pub form: Form,
    continuation: Option<Continuation>,
    /// The names of the tokens that the user has chosen, by their indices.
    chosen: BTreeMap<usize, String>,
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
            && self.chosen == other.chosen
            && (Arc::ptr_eq(&self.source, &other.source) || self.source.text == other.source.text)
    }
}

impl RawInput {
    pub fn new(source: Arc<Source>, form: Form) -> Self {
        Self { source, form, continuation: None, chosen: BTreeMap::new() }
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

    /// The same input, in which the token with this index is the one of this name, whatever its text.
    pub fn with_token(&self, at: usize, name: &str) -> Self {
        let mut changed = self.clone();
        changed.chosen.insert(at, name.to_owned());
        changed
    }

    /// Cuts the input into tokens. An end marker among them ends it. Where a token is not certain, `table`
    /// chooses, and without one its spelling does.
    pub fn tokenize(
        &self,
        grammar: &Grammar,
        table: Option<&Table>,
        lexer: Option<&Arc<FlexLexer>>,
        limits: &Limits,
    ) -> Result<Input, Rejection> {
        let text = self.source.text.as_str();
        let cut_by =
            |add: &dyn Fn(&mut TokenList) -> Result<(), Diagnostic>| self.cut_by(grammar, limits, add);
        let input = match (self.form, lexer) {
            (Form::Text, Some(lexer)) => cut_by(&|tokens| lexer.tokenize(grammar, text, tokens))
                .map(|input| Input { lexer: Some(lexer.clone()), ..input }),
            (Form::Text, None) => self.cut_without_flex(grammar, table, limits),
            (Form::Names, _) => cut_by(&|tokens| listed::read_names(grammar, text, tokens)),
            (Form::Trace, _) => cut_by(&|tokens| trace::read(grammar, self, tokens)),
        };
        let mut input = input.map_err(|error| Rejection::new(&self.source, [error]))?;
        if let Some(table) = table
            && input.has_choice()
        {
            input.choose_by_parser(table);
            input.warn_of_overruled_keywords(grammar);
        }
        if let Some(table) = table
            && !grammar.dialect().is_like_yacc()
        {
            if self.is_plain_text() && input.lexer.is_none() {
                input.add_end_of_file(table);
            }
            if fallbacks::has_any(grammar) {
                input.follow_fallbacks(table);
            }
        }
        Ok(input)
    }

    /// By the grammar's own `%lex` block if that can be followed, and else by the names of its tokens.
    fn cut_without_flex(
        &self,
        grammar: &Grammar,
        table: Option<&Table>,
        limits: &Limits,
    ) -> Result<Input, Diagnostic> {
        let text = self.source.text.as_str();
        let Some(lexer) = JisonLexer::of(grammar) else { return self.cut_by_names(grammar, table, limits) };
        match self.cut_by(grammar, limits, &|tokens| lexer.tokenize(grammar, text, tokens)) {
            Ok(input) => Ok(Input { lexer: Some(Arc::new(lexer)), ..input }),
            Err(error) if error.is_error() => Err(error),
            Err(warning) => match self.cut_by_names(grammar, table, limits) {
                Ok(input) => Ok(Input { warnings: vec![warning], ..input }),
                Err(error) => {
                    let help = format!(
                        "by the names of the tokens it is no better: {}; give them with --tokens",
                        error.message
                    );
                    Err(Diagnostic::error(warning.span, warning.message).help(help))
                }
            },
        }
    }

    fn cut_by_names(
        &self,
        grammar: &Grammar,
        table: Option<&Table>,
        limits: &Limits,
    ) -> Result<Input, Diagnostic> {
        let text = self.source.text.as_str();
        let as_source =
            || self.cut_by(grammar, limits, &|tokens| source_text::tokenize(grammar, text, tokens));
        match self.cut_by(grammar, limits, &|tokens| scanner::tokenize(grammar, text, tokens)) {
            Ok(plain) if !source_text::may_differ(grammar, text) => Ok(plain),
            plain => further(plain, as_source, table),
        }
    }

    fn cut_by(
        &self,
        grammar: &Grammar,
        limits: &Limits,
        add: &dyn Fn(&mut TokenList) -> Result<(), Diagnostic>,
    ) -> Result<Input, Diagnostic> {
        let mut tokens = TokenList { limit: limits.tokens, ..TokenList::default() };
        add(&mut tokens)?;
        for (&at, name) in &self.chosen {
            tokens.settle(grammar, at, name)?;
        }
        if let Some(continuation) = &self.continuation {
            tokens.truncate(continuation.kept);
            listed::apply_continuation(grammar, continuation, &mut tokens)?;
        }
        if let Some(end) = tokens.list.iter().position(|token| token.terminal == Terminal::END) {
            tokens.truncate(end);
        }
        let TokenList { list, origins, guesses, warnings, trace, .. } = tokens;
        Ok(Input { raw: self.clone(), tokens: list, lexer: None, origins, guesses, warnings, trace })
    }
}

/// The plain scanner's tokens, unless those of a source file take the parser further.
fn further(
    mut plain: Result<Input, Diagnostic>,
    as_source: impl FnOnce() -> Result<Input, Diagnostic>,
    table: Option<&Table>,
) -> Result<Input, Diagnostic> {
    // Whether it has tokens, and the offset in the text at which it fails.
    let reach = |cut: &mut Result<Input, Diagnostic>| match cut {
        Ok(input) => (
            true,
            table
                .and_then(|table| input.choose_by_parser(table))
                .map_or(usize::MAX, |at| input.span(at).start()),
        ),
        Err(error) => (false, error.span.start()),
    };
    let plain_reach = reach(&mut plain);
    if plain_reach == (true, usize::MAX) {
        return plain;
    }
    let mut other = as_source();
    if reach(&mut other) > plain_reach { other } else { plain }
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
    /// What a real parser did with them, if they are from its trace.
    pub trace: Option<Arc<trace::TracedParse>>,
}

impl Input {
    /// An input that has no text, for trying a sentence.
    pub fn of(terminals: impl IntoIterator<Item = Terminal>) -> Self {
        let real = terminals.into_iter().take_while(|&terminal| terminal != Terminal::END);
        let tokens = real.map(|terminal| Token { terminal, span: Span::default() }).collect();
        Self { raw: RawInput { form: Form::Names, ..RawInput::default() }, tokens, ..Self::default() }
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
