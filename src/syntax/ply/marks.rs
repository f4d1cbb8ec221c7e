//! The tokens of a grammar that are scattered over a program, and the tree that they make.

use std::sync::Arc;

use nom::branch::alt;
use nom::combinator::opt;
use nom::multi::many0;

use crate::base::{Diagnostic, Dialect, Source, Span, WarningKind};
use crate::syntax::code::Language;
use crate::syntax::combinators::{self, NO_MATCH, Parsed, Tokens, any_token, node, run, token, token_if};
use crate::syntax::python::{Program, StatementId};
use crate::syntax::tokens::Lexed;
use crate::syntax::{Keyword, Kind, SyntaxTree, annotation};

pub(super) const OPEN_REPORT: &str = "lrdbg never runs the program; build the parser with `debug=True`, and open the parser.out that PLY writes";

pub(super) struct Marks<'a> {
    text: &'a str,
    tokens: Vec<(Span, Kind)>,
    pub(super) cautions: Vec<Diagnostic>,
}

impl<'a> Marks<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, tokens: Vec::new(), cautions: Vec::new() }
    }

    /// `word` is a part of the text.
    pub(super) fn add(&mut self, kind: Kind, word: &str) {
        self.add_at(kind, Span::within(self.text, word));
    }

    pub(super) fn add_at(&mut self, kind: Kind, span: Span) {
        self.tokens.push((span, kind));
    }

    /// A declaration of one name. Its directive has no text.
    pub(super) fn declare(&mut self, keyword: Keyword, kind: Kind, word: &str) {
        self.add(Kind::Directive(keyword), &word[..0]);
        self.add(kind, word);
    }

    /// An empty `%%`, before which an edit can add declarations.
    pub(super) fn add_separator(&mut self, program: &Program, first_function: StatementId) {
        self.add(Kind::Separator, &program.words(first_function)[0][..0]);
    }

    pub(super) fn warn(&mut self, word: &str, message: impl Into<String>, help: &str) {
        let span = Span::within(self.text, word);
        self.cautions.push(Diagnostic::warning(WarningKind::NotFollowed, span, message).help(help));
    }

    pub(super) fn into_tree(
        mut self,
        source: &Arc<Source>,
        comments: &[&str],
        flaw: Option<Diagnostic>,
    ) -> SyntaxTree {
        // Only the `lrdbg:` comments stand out from the program around them.
        let mut last_end = None;
        for comment in comments {
            let span = Span::within(self.text, comment);
            let goes_on = last_end.is_some_and(|end| self.text[end..span.start()].trim().is_empty());
            last_end = (goes_on || annotation::opens_annotations(comment)).then_some(span.end());
            if last_end.is_some() {
                self.add_at(Kind::Comment, span);
            }
        }
        self.tokens.sort_by_key(|&(span, _)| span);
        let mut lexed = Lexed::new(self.text);
        let mut done = 0;
        for &(span, kind) in &self.tokens {
            // The same literal may be reached twice, as through two lists of tokens.
            if span.start() < done {
                continue;
            }
            lexed.add_program(span.start() - done);
            if kind == Kind::Comment {
                lexed.add_comment(&self.text[span.range()]);
            } else {
                lexed.add_token(kind, span.range().len());
            }
            done = self.text.len() - lexed.rest().len();
        }
        lexed.add_program(self.text.len() - done);
        let entries = combinators::build(&lexed.finish(), Language::Python, file);
        let mut tree = SyntaxTree::new(source, Dialect::Ply, Language::Python, entries);
        (tree.flaw, tree.cautions) = (flaw, self.cautions);
        tree
    }
}

/// Only what is well formed has been marked, so nothing can be missing.
fn file(input: Tokens) -> Parsed {
    run(many0(alt((rule, declaration, any_token))), input)
}

fn declaration(input: Tokens) -> Parsed {
    let symbol = |input| node(Kind::DeclaredSymbol, token_if(Kind::is_name), input);
    match input.next().kind {
        Kind::Directive(Keyword::Level(_)) => {
            let members = many0(alt((symbol, token(Kind::Comma))));
            let ending = (token(Kind::CloseParenthesis), opt(token(Kind::Semicolon)));
            node(Kind::Declaration, (any_token, members, ending), input)
        }
        Kind::Directive(_) => node(Kind::Declaration, (any_token, symbol), input),
        _ => NO_MATCH,
    }
}

fn is_at_head(input: Tokens) -> bool {
    input.next().kind.is_name() && matches!(input.rest()[1].kind, Kind::Colon | Kind::Arrow)
}

fn rule(input: Tokens) -> Parsed {
    if !is_at_head(input) {
        return NO_MATCH;
    }
    node(Kind::Rule, (|input| node(Kind::Head, any_token, input), many0(alternative)), input)
}

fn alternative(input: Tokens) -> Parsed {
    let opener = token_if(|kind| matches!(kind, Kind::Colon | Kind::Arrow | Kind::Bar));
    let directive = token(Kind::Directive(Keyword::Precedence));
    let precedence = |input| node(Kind::RuleDirective, (directive, any_token), input);
    node(Kind::Alternative, (opener, many0(symbol), opt(precedence)), input)
}

fn symbol(input: Tokens) -> Parsed {
    if is_at_head(input) { NO_MATCH } else { node(Kind::Symbol, token_if(Kind::is_name), input) }
}
