//! Rules with `x?`, `x*`, `x+`, `( … )`, `[ … ]` for an optional part and `{ … }` for a repeated one.
//!
//! ```text
//! sum ::= term ( '+' term )*            sum = term, { "+", term } ;
//! ```
//!
//! A rule opens with a name and `::=`, `->`, `=` or `:`, and may end in `;` or a full stop. As in arrow notation,
//! a name with no rule is a token. A sign without quotes is refused, since the many kinds of EBNF use such signs
//! for exceptions, ranges and classes of characters, which would be misread as tokens.

use std::sync::Arc;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::character::complete::{char, digit1, satisfy};
use nom::combinator::{fail, not, opt, recognize, value};
use nom::multi::many0;
use nom::{IResult, Parser};

use super::code::{self, Language};
use super::combinators::{
    self, NO_MATCH, Parsed, Tokens, any_token, node, run, same_line, token, token_if, unexpected, word,
};
use super::kind::Expected;
use super::tokens::{self, punctuation, rest_of_line};
use super::{ARROWS, Keyword, Kind, Node, SyntaxTree, arrow, errors, literal, sugar};
use crate::base::unseen::is_alphanumeric_or_accent;
use crate::base::{Diagnostic, Dialect, Source};

pub(super) fn parse(source: &Arc<Source>) -> SyntaxTree {
    let lexed = tokens::cut(&source.text, comment_length, next_token);
    let language = Language::default();
    let mut tree =
        SyntaxTree::new(source, Dialect::Ebnf, language, combinators::build(&lexed, language, file));
    tree.flaw = misread_sign(&tree);
    tree
}

/// What the parser takes, and is more likely meant otherwise. A comma joins two symbols only in ISO's notation,
/// whose rules open with `=`. And `[a-z]` is no optional part.
fn misread_sign(tree: &SyntaxTree) -> Option<Diagnostic> {
    let is_iso = tree.all(Kind::Arrow).all(|arrow| arrow.text() == "=");
    if !is_iso && let Some(comma) = tree.all(Kind::Comma).next() {
        return Some(errors::stray(comma.text(), comma.span()));
    }
    let is_range =
        |group: &Node| matches!(group.text().as_bytes(), [b'[', _, b'-', _, b']' | b'A'..=b'Z', ..]);
    let class = tree.all(Kind::Group).find(is_range)?;
    let error = Diagnostic::error(class.span(), "lrdbg does not read classes of characters");
    Some(error.help("leave this rule out; a name that has no rule is a token"))
}

// The lexer

fn comment_length(input: &str) -> Option<usize> {
    match input.as_bytes() {
        [b'(', b'*', ..] => code::nested_comment_length(input, "(*", "*)"),
        [b'#', b' ' | b'#' | b'\n' | b'\r', ..] => Some(tokens::line_length(input)),
        _ => tokens::c_comment_length(input),
    }
}

fn next_token(input: &str) -> IResult<&str, Kind> {
    if let Some(rest) = ARROWS.iter().chain(&[":=", "=", ":"]).find_map(|arrow| input.strip_prefix(arrow)) {
        return Ok((rest, Kind::Arrow));
    }
    let directive = recognize((char('%'), identifier));
    alt((
        value(Kind::Unclosed, (alt((tag("(*"), tag("/*"))), rest_of_line)),
        value(Kind::Character, literal::quoted),
        value(Kind::Identifier, identifier),
        value(Kind::BracketedName, arrow::bracketed_name),
        directive.map(|spelling| Kind::Directive(arrow::keyword(spelling))),
        value(Kind::Integer, digit1),
        value(Kind::Semicolon, (char('.'), not(char('.')))),
        punctuation,
    ))
    .parse(input)
}

/// A dash belongs to the name only between two of its letters.
fn identifier(input: &str) -> IResult<&str, &str> {
    let is_in_name = |c: char| is_alphanumeric_or_accent(c) || c == '_';
    let part = (char('-'), satisfy(is_in_name), take_while(is_in_name));
    let first = satisfy(|c| c.is_alphabetic() || c == '_');
    recognize((first, take_while(is_in_name), nom::multi::many0_count(part))).parse(input)
}

// The parser

fn file(input: Tokens) -> Parsed {
    run(many0(alt((rule, declaration, unexpected(Expected::Element, rule_start)))), input)
}

fn declaration(input: Tokens) -> Parsed {
    let symbol = |input| node(Kind::DeclaredSymbol, name, input);
    let directive = token_if(|kind| matches!(kind, Kind::Directive(_)));
    node(Kind::Declaration, (directive, many0((same_line, alt((symbol, token(Kind::Integer)))))), input)
}

/// Takes nothing, and matches where a rule starts.
fn rule_start(input: Tokens) -> Parsed {
    match input.rest() {
        [first, second, ..] if first.kind.is_name() && second.kind == Kind::Arrow => Ok((input, ())),
        _ => NO_MATCH,
    }
}

fn rule(input: Tokens) -> Parsed {
    rule_start(input)?;
    let head = |input| node(Kind::Head, any_token, input);
    let first = |input| node(Kind::Alternative, (any_token, elements), input);
    let other = |input| node(Kind::Alternative, (token(Kind::Bar), elements), input);
    node(Kind::Rule, (head, first, many0(other), opt(token(Kind::Semicolon))), input)
}

fn elements(input: Tokens) -> Parsed {
    let directive = token(Kind::Directive(Keyword::Precedence));
    let precedence = |input| node(Kind::RuleDirective, (directive, name), input);
    let empty = word(Kind::Directive(Keyword::Empty), |text| {
        arrow::EMPTY.contains(&text) || matches!(text, "''" | "\"\"")
    });
    let empty = |input| node(Kind::RuleDirective, empty, input);
    let symbol = sugar::repeated(name, group, |input| fail().parse(input));
    run(many0(alt((precedence, empty, symbol, token(Kind::Comma)))), input)
}

fn group(input: Tokens) -> Parsed {
    let between = |brackets| sugar::group(brackets, elements);
    run(alt((between(["(", ")"]), between(["[", "]"]), between(["{", "}"]))), input)
}

fn name(input: Tokens) -> Parsed {
    run((not(rule_start), token_if(Kind::is_name)), input)
}
