//! The part of JavaScript that says no more than a grammar.json does: names, literals, lists, and calls of
//! tree-sitter's own functions.
//!
//! ```text
//! inline: $ => [$._value],            Declaration
//!                                       Pattern  Symbol
//!                                                  Parameters
//!
//! call: $ => seq($.name, '('),        Rule
//!                                       Head  Alternative
//!                                               Symbol
//!                                                 Pattern  Parameters
//!                                                            Symbol  Symbol
//! ```
//!
//! A regular expression is a `String`. The first token that does not fit takes the rest of the file into an error node.

use std::sync::Arc;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::character::complete::{char, digit1, satisfy};
use nom::combinator::{opt, recognize, value};
use nom::multi::many0;
use nom::{IResult, Parser};

use crate::base::{Dialect, Source};
use crate::syntax::code::Language;
use crate::syntax::combinators::{
    self, NO_MATCH, Parsed, Tokens, any_token, nested_within, node, run, token, token_if, word,
};
use crate::syntax::kind::Expected;
use crate::syntax::tokens::{self, measured, punctuation};
use crate::syntax::{Kind, SyntaxTree, literal};

/// tree-sitter itself reads no JSON that is nested more deeply.
const MOST_NESTED_CALLS: usize = 128;

const FUNCTIONS: [&str; 15] = [
    "seq",
    "choice",
    "optional",
    "repeat",
    "repeat1",
    "blank",
    "prec",
    "prec.left",
    "prec.right",
    "prec.dynamic",
    "token",
    "token.immediate",
    "field",
    "alias",
    "reserved",
];

pub(in crate::syntax) fn parse(source: &Arc<Source>) -> SyntaxTree {
    let lexed = tokens::cut(&source.text, tokens::c_comment_length, next_token);
    let language = Language::default();
    SyntaxTree::new(source, Dialect::TreeSitter, language, combinators::build(&lexed, language, file))
}

/// Whether the text has the words with which a grammar.js starts its grammar.
pub(in crate::syntax) fn is_likely(has: impl Fn(&str) -> bool) -> bool {
    has("module.exports = grammar(") || has("export default grammar(")
}

// The lexer

pub(super) fn next_token(input: &str) -> IResult<&str, Kind> {
    alt((
        value(Kind::Identifier, dotted_name),
        value(Kind::Pattern, tag("$.")),
        value(Kind::String, literal::quoted),
        measured(Kind::String, regular_expression_length),
        value(Kind::Arrow, tag("=>")),
        value(Kind::Integer, (opt(char('-')), digit1)),
        value(Kind::OpenBracket, char('[')),
        punctuation,
    ))
    .parse(input)
}

fn dotted_name(input: &str) -> IResult<&str, &str> {
    let rest = take_while(|c: char| c.is_alphanumeric() || c == '_' || c == '.');
    recognize((satisfy(|c| c.is_alphabetic() || c == '_'), rest)).parse(input)
}

/// With its flags. A slash within brackets does not end it.
fn regular_expression_length(input: &str) -> Option<usize> {
    let bytes = input.strip_prefix('/')?.as_bytes();
    let (mut at, mut is_in_class) = (0, false);
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 1,
            b'[' => is_in_class = true,
            b']' => is_in_class = false,
            b'/' if !is_in_class => break,
            b'\n' | b'\r' => return None,
            _ => {}
        }
        at += 1;
    }
    Some(at + 2 + bytes[at + 1..].iter().take_while(|flag| flag.is_ascii_lowercase()).count())
}

// The parser

fn file(input: Tokens) -> Parsed {
    let modern = (sign("export"), sign("default")).map(|_| ());
    let older = (sign("module.exports"), sign("=")).map(|_| ());
    let opening = (alt((modern, older)), sign("grammar"), sign("("), sign("{"));
    let closing = (required("}"), required(")"), opt(sign(";")));
    let grammar = (opening, with_commas(part), closing).map(|_| ());
    let (rest, ()) = run(alt((grammar, misfit)), input)?;
    if rest.next().kind == Kind::End { Ok((rest, ())) } else { misfit(rest) }
}

fn sign(text: &'static str) -> impl Fn(Tokens) -> Parsed + Copy {
    word(Kind::Pattern, move |found| found == text)
}

fn required(text: &'static str) -> impl Fn(Tokens) -> Parsed + Copy {
    move |input| run(alt((sign(text), misfit)), input)
}

fn misfit(input: Tokens) -> Parsed {
    node(Kind::Error(Expected::Element), many0(any_token), input)
}

/// Any number of members. The last may have a comma too.
fn with_commas(member: fn(Tokens) -> Parsed) -> impl Fn(Tokens) -> Parsed + Copy {
    move |mut input| {
        while let Ok((after, ())) = member(input) {
            let Ok((after_comma, ())) = token(Kind::Comma)(after) else { return Ok((after, ())) };
            input = after_comma;
        }
        Ok((input, ()))
    }
}

fn part(input: Tokens) -> Parsed {
    let block = |name: &'static str, member: fn(Tokens) -> Parsed| {
        (sign(name), token(Kind::Colon), sign("{"), with_commas(member), required("}"))
    };
    let declaration = |input| node(Kind::Declaration, named_value, input);
    let sets_of_words = |input| node(Kind::Declaration, block("reserved", set_of_words), input);
    run(alt((block("rules", rule).map(|_| ()), sets_of_words, declaration)), input)
}

fn set_of_words(input: Tokens) -> Parsed {
    node(Kind::Label, named_value, input)
}

fn named_value(input: Tokens) -> Parsed {
    let name = word(Kind::Pattern, |text| dotted_name(text).is_ok());
    run((name, token(Kind::Colon), function_body), input)
}

fn rule(input: Tokens) -> Parsed {
    let head = |input| node(Kind::Head, alt((token(Kind::Identifier), token(Kind::String))), input);
    let side = |input| node(Kind::Alternative, (token(Kind::Colon), function_body), input);
    node(Kind::Rule, (head, side), input)
}

/// An expression, with the `$ =>` before it if it has one.
fn function_body(input: Tokens) -> Parsed {
    let parameter = word(Kind::Pattern, |text| text == "$" || text.starts_with('_'));
    let in_parentheses = (sign("("), opt(parameter), sign(")")).map(|_| ());
    let head = (alt((parameter, in_parentheses)), token(Kind::Arrow));
    run((opt(head), alt((expression, misfit))), input)
}

fn expression(input: Tokens) -> Parsed {
    let name = (sign("$."), token(Kind::Identifier)).map(|_| ());
    let odd_name =
        (sign("$"), sign("["), word(Kind::QuotedName, |text| text.starts_with(['\'', '"'])), sign("]"));
    let function = word(Kind::Pattern, |text| FUNCTIONS.contains(&text));
    let call = (function, members(["(", ")"])).map(|_| ());
    let plain = token_if(|kind| matches!(kind, Kind::String | Kind::Integer));
    node(Kind::Symbol, alt((name, plain, call, members(["[", "]"]), odd_name.map(|_| ()))), input)
}

fn members(brackets: [&'static str; 2]) -> impl Fn(Tokens) -> Parsed + Copy {
    move |input| {
        if input.text_of(input.next()) != brackets[0] {
            return NO_MATCH;
        }
        let inside = (sign(brackets[0]), with_commas(expression), required(brackets[1]));
        nested_within(MOST_NESTED_CALLS, Kind::Parameters, inside, input)
    }
}
