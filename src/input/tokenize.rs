//! Chooses the scanner that cuts an input, and lets the table settle what that leaves open.

use std::sync::Arc;

use super::leftover::Leftover;
use super::lexer_file::LexerFile;
use super::raw::{Form, RawInput};
use super::token_list::{TokenList, is_past_limit};
use super::tokenized::Input;
use super::{listed, scanner, source_text, trace};
use crate::base::{Diagnostic, Limits, Rejection, unseen};
use crate::grammar::{Grammar, Terminal};
use crate::table::Table;

impl RawInput {
    /// Cuts the input into tokens. An end marker among them ends it. Where a token is not certain, `table`
    /// chooses, and without one its spelling does.
    pub(crate) fn tokenize(
        &self,
        grammar: &Grammar,
        table: Option<&Table>,
        lexer: Option<&Arc<LexerFile>>,
        limits: &Limits,
    ) -> Result<Input, Rejection> {
        self.tokenize_after(&Leftover::default(), grammar, table, lexer, limits)
    }

    /// The same, with what cutting the last input for this grammar and this lexer has left.
    pub(super) fn tokenize_after(
        &self,
        leftover: &Leftover,
        grammar: &Grammar,
        table: Option<&Table>,
        lexer: Option<&Arc<LexerFile>>,
        limits: &Limits,
    ) -> Result<Input, Rejection> {
        let text = self.source.text.as_str();
        let cut_by = |add: &dyn Fn(&mut TokenList) -> Result<(), Diagnostic>| {
            self.cut_by(leftover, grammar, limits, add)
        };
        let input = match (self.form, lexer) {
            (Form::Text, Some(lexer)) => self.cut_by_lexer(lexer, leftover, grammar, table, limits),
            (Form::Text, None) => match leftover.lexer_within(grammar) {
                Some(own) => self.cut_by_lexer(own, leftover, grammar, table, limits),
                None => self.cut_by_names(leftover, grammar, table, limits),
            },
            (Form::Names, _) => cut_by(&|tokens| listed::read_names(grammar, text, tokens)),
            (Form::Trace, _) => cut_by(&|tokens| trace::read(grammar, self, tokens)),
        };
        let mut input = input.map_err(|error| Rejection::new(&self.source, [self.naming_unseen(error)]))?;
        input.warnings = input.warnings.into_iter().map(|warning| self.naming_unseen(warning)).collect();
        if let Some(table) = table
            && input.has_choice()
        {
            input.choose_by_parser(table);
            input.warn_of_overruled_keywords(grammar);
        }
        if let Some(table) = table
            && let Some(warning) = input.unfinished.take()
            && input.choose_by_parser(table) == Some(input.tokens.len())
        {
            input.warnings.push(warning);
        }
        if let Some(table) = table {
            if self.is_plain_text() && input.lexer.is_none() {
                input.add_end_of_file(table);
            }
            if grammar.has_fallbacks() {
                input.follow_fallbacks(table);
            }
        }
        Ok(input)
    }

    /// By the lexer if that can be followed, and else by the names of its tokens.
    fn cut_by_lexer(
        &self,
        lexer: &LexerFile,
        leftover: &Leftover,
        grammar: &Grammar,
        table: Option<&Table>,
        limits: &Limits,
    ) -> Result<Input, Diagnostic> {
        let text = self.source.text.as_str();
        match self.cut_by(leftover, grammar, limits, &|tokens| lexer.tokenize(grammar, table, text, tokens)) {
            Ok(mut input) => {
                input.lexer = Some(lexer.lexer().clone());
                if let Some(table) = table {
                    input.warn_of_tokens_left_to_program(
                        leftover.tokens_left_to_program(lexer, grammar),
                        table,
                    );
                }
                Ok(input)
            }
            Err(error) if error.is_error() => Err(error),
            Err(warning) => match self.cut_by_names(leftover, grammar, table, limits) {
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

    /// A message about a text that has a character which cannot be seen says what that is.
    fn naming_unseen(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let text = self.source.text.get(diagnostic.span.range()).filter(|_| self.form == Form::Text);
        if let Some(character) = text.and_then(|text| text.chars().find(|&own| unseen::is_unexpected(own)))
            && text.is_some_and(|text| !text.contains("\r\n"))
        {
            diagnostic.message += &format!("; the text has {}", unseen::name(character));
        }
        diagnostic
    }

    fn cut_by_names(
        &self,
        leftover: &Leftover,
        grammar: &Grammar,
        table: Option<&Table>,
        limits: &Limits,
    ) -> Result<Input, Diagnostic> {
        let text = self.source.text.as_str();
        let as_source =
            || self.cut_by(leftover, grammar, limits, &|tokens| source_text::tokenize(grammar, text, tokens));
        let with_classes =
            || self.cut_by(leftover, grammar, limits, &|tokens| scanner::tokenize(grammar, text, tokens));
        let without_classes = || {
            self.cut_by(leftover, grammar, limits, &|tokens| {
                scanner::tokenize_without_classes(grammar, text, tokens)
            })
        };
        let plain = if grammar.is_unspaced() {
            without_classes().or_else(|_| with_classes())
        } else if grammar.conventions().symbols.follows_textbook {
            further(with_classes(), without_classes, table)
        } else {
            with_classes()
        };
        // The same tokens would pass the limit again.
        let has_cut_all = plain.as_ref().err().is_none_or(is_past_limit);
        if has_cut_all && !leftover.may_differ_as_source(grammar, text) {
            return plain;
        }
        further(plain, as_source, table)
    }

    fn cut_by(
        &self,
        leftover: &Leftover,
        grammar: &Grammar,
        limits: &Limits,
        add: &dyn Fn(&mut TokenList) -> Result<(), Diagnostic>,
    ) -> Result<Input, Diagnostic> {
        let mut tokens = TokenList { limit: limits.tokens, ..TokenList::default() };
        leftover.lend(&mut tokens, add)?;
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
        let TokenList { list, origins, guesses, warnings, unfinished, trace, .. } = tokens;
        Ok(Input {
            raw: self.clone(),
            tokens: list,
            lexer: None,
            origins,
            guesses,
            warnings,
            unfinished,
            trace,
        })
    }
}

/// The plain scanner's tokens, unless those of another take the parser further.
fn further(
    mut plain: Result<Input, Diagnostic>,
    cut_otherwise: impl FnOnce() -> Result<Input, Diagnostic>,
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
    let mut other = cut_otherwise();
    if reach(&mut other) > plain_reach { other } else { plain }
}
