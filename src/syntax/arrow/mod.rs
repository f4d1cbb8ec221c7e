//! The notation of books and course notes: `E → E + T | T`, typed or pasted from a PDF, a slide or LaTeX.
//!
//! A line with an arrow in second place opens a rule, and any other line continues the last one. Lines
//! such as `%left + -` may stand among them. Almost any word can be a terminal, so what a word is depends
//! on where it stands, and the tokens go through some passes before the parser sees them:
//!
//! 1. `lexer` cuts the text into words and signs, and sets LaTeX's layout aside.
//! 2. `columns` breaks a line that has several rules.
//! 3. `lines` finds the arrows, the bars, the empty right sides and the numbers of the rules.
//! 4. `hyphens` tells the name `open-stmt` from the three symbols `E-T`.
//! 5. `spacing` decides whether the file writes `iSeS` for four symbols, and then `words` cuts each word.
//!
//! The text is never changed. A symbol that is not in plain characters is a [`Kind::Typeset`], and
//! [`plain_name`] says what it is called.

mod arrows;
mod columns;
mod hyphens;
mod latex;
mod letters;
mod lexer;
mod lines;
mod parser;
mod spacing;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

use super::code::Language;
use super::guesses::Guesses;
use super::{Kind, SyntaxTree, combinators};
use crate::base::{Dialect, Source, file};
pub(crate) use arrows::ARROWS;
pub(super) use arrows::arrow_at;
pub(crate) use letters::{marked_name, plain_name};
pub(super) use lexer::bracketed_name;
pub(crate) use lines::EMPTY;
pub(super) use parser::keyword;
pub(crate) use spacing::run_together;

/// The tree, if the file has no `%%` and its first line that is no declaration opens a rule.
pub(super) fn parse(source: &Arc<Source>) -> Option<SyntaxTree> {
    let text = source.text.as_str();
    if text.split(['\n', '\r']).any(|line| line.trim_start().starts_with("%%")) {
        return None;
    }
    let mut lexed = lexer::lex(text);
    let mut guesses = Guesses::default();
    columns::break_lines(&mut lexed, &mut guesses);
    lines::mark(&mut lexed, &mut guesses);
    let first = lines::of(&lexed.tokens).find(|line| !lines::is_declaration(text, line))?;
    if !first.iter().any(|token| token.kind == Kind::Arrow) {
        return None;
    }
    let flaw = file::check_size_for_close_reading(source, "a grammar with arrows").err();
    if flaw.is_none() {
        hyphens::cut_at_minus_signs(&mut lexed, &mut guesses);
        spacing::cut_words(&mut lexed, &mut guesses);
    }
    guesses.doubts.sort_by_key(|doubt| doubt.span);

    let language = Language::default();
    let entries = combinators::build(&lexed.finish(), language, parser::file);
    let mut tree = SyntaxTree::new(source, Dialect::Arrow, language, entries);
    (tree.guesses, tree.flaw) = (guesses, flaw);
    Some(tree)
}
