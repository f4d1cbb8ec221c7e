//! The notation of CUP.
//!
//! ```text
//! terminal PLUS;  terminal Integer NUMBER;
//! non terminal Integer sum;
//! precedence left PLUS;
//! sum ::= sum:a PLUS sum:b {: RESULT = a + b; :} %prec PLUS | NUMBER ;
//! ```
//!
//! Its directives are words, and one of two words is one token here. Every name is declared, perhaps after a Java
//! type. Code ends at the first `:}`, even inside a string, and two blocks side by side are one action.

use std::sync::Arc;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_until, take_while};
use nom::character::complete::{anychar, multispace1, one_of, satisfy};
use nom::combinator::{fail, not, opt, peek, recognize, value};
use nom::multi::{count, many0, many1, many1_count};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::code::Language;
use super::combinators::{
    self, NO_MATCH, Parsed, Tokens, absent, any_token, missing, next_is, node, run, token, token_if,
    unexpected, word,
};
use super::kind::Expected;
use super::tokens::{self, punctuation, rest_of_line};
use super::{Associativity, Keyword, Kind, SyntaxTree};
use crate::base::unseen::is_alphanumeric_or_accent;
use crate::base::{Dialect, Source};

/// In tokens. The bound keeps a file with no `;` from being scanned again and again.
const LONGEST_TYPE: usize = 200;

pub(super) fn parse(source: &Arc<Source>) -> SyntaxTree {
    let lexed = tokens::cut(&source.text, tokens::c_comment_length, next_token);
    let entries = combinators::build(&lexed, Language::WithRawStrings, file);
    SyntaxTree::new(source, Dialect::Cup, Language::WithRawStrings, entries)
}

// The lexer

fn next_token(input: &str) -> IResult<&str, Kind> {
    let mut unclosed = value(Kind::Unclosed, rest_of_line);
    match input.as_bytes() {
        [b'/', b'*', ..] => unclosed.parse(input),
        [b'{', b':', ..] => {
            alt((value(Kind::Code, (tag("{:"), take_until(":}"), tag(":}"))), unclosed)).parse(input)
        }
        _ => alt((
            directive,
            value(Kind::Identifier, identifier),
            value(Kind::Arrow, tag("::=")),
            value(Kind::Directive(Keyword::Precedence), tag("%prec")),
            preceded(peek(one_of("?;,*.|[]:<>")), punctuation),
            // CUP warns of any other character, and goes on without it.
            value(Kind::Skipped, anychar),
        ))
        .parse(input),
    }
}

fn identifier(input: &str) -> IResult<&str, &str> {
    let is_sign = |c| c == '_' || c == '$';
    let rest = take_while(move |c: char| is_alphanumeric_or_accent(c) || is_sign(c));
    recognize((satisfy(move |c| c.is_alphabetic() || is_sign(c)), rest)).parse(input)
}

fn directive(input: &str) -> IResult<&str, Kind> {
    let (rest, first) = identifier(input)?;
    let second = || preceded(many1_count(alt((multispace1, tokens::comment))), identifier).parse(rest);
    let (rest, keyword) = match first {
        "terminal" => (rest, Keyword::Token),
        "nonterminal" => (rest, Keyword::Nonterminal),
        "non" | "precedence" | "start" => match (first, second()?) {
            ("non", (rest, "terminal")) => (rest, Keyword::Nonterminal),
            ("precedence", (rest, "left")) => (rest, Keyword::Level(Associativity::Left)),
            ("precedence", (rest, "right")) => (rest, Keyword::Level(Associativity::Right)),
            ("precedence", (rest, "nonassoc")) => (rest, Keyword::Level(Associativity::Nonassoc)),
            ("start", (rest, "with")) => (rest, Keyword::Start),
            _ => return fail().parse(input),
        },
        _ => return fail().parse(input),
    };
    Ok((rest, Kind::Directive(keyword)))
}

// The parser

fn file(input: Tokens) -> Parsed {
    run(many0(alt((rule, declaration, java_part, unexpected(Expected::Rule, rule_start)))), input)
}

/// `import java.util.*;` or `parser code {: … :}`
fn java_part(input: Tokens) -> Parsed {
    let opener = |words: &'static [&str]| {
        word(Kind::Directive(Keyword::CodeOption), move |text| words.contains(&text))
    };
    let piece = |input| run((not(rule_start), next_is(is_in_type), word(Kind::CodeText, |_| true)), input);
    let named = |input| run((opener(&["package", "import", "class"]), many1(piece), semicolon), input);
    let second_word = word(Kind::Directive(Keyword::CodeOption), |text| matches!(text, "code" | "with"));
    let code = |input| {
        let first_word = opener(&["action", "parser", "init", "scan"]);
        run((first_word, second_word, token(Kind::Code), opt(token(Kind::Semicolon))), input)
    };
    node(Kind::Declaration, alt((named, code)), input)
}

/// Of the directives, only `terminal` and `nonterminal` are one word, as a part of a package's name must be.
fn is_in_type(kind: Kind) -> bool {
    use Kind::{CloseBracket, Comma, Directive, Identifier, Stray};
    matches!(
        kind,
        Identifier | Stray | Comma | CloseBracket | Directive(Keyword::Token | Keyword::Nonterminal)
    )
}

fn declaration(input: Tokens) -> Parsed {
    let declared = |input| node(Kind::DeclaredSymbol, name, input);
    let symbol = move |input| run(alt((declared, missing(Expected::Name, rule_start))), input);
    let list = move |input| run((symbol, many0((token(Kind::Comma), symbol)), semicolon), input);
    match input.next().kind {
        Kind::Directive(Keyword::Token | Keyword::Nonterminal) => {
            node(Kind::Declaration, (any_token, java_type, list), input)
        }
        Kind::Directive(Keyword::Level(_)) => node(Kind::Declaration, (any_token, list), input),
        Kind::Directive(Keyword::Start) => node(Kind::Declaration, (any_token, symbol, semicolon), input),
        _ => NO_MATCH,
    }
}

/// Takes what stands before the first name of a list, which may be nothing. A type ends where a word follows another,
/// or follows a `>` or a `]`, outside all angle brackets.
fn java_type(input: Tokens) -> Parsed {
    let mut depth = 0;
    for (position, pair) in input.rest().windows(2).enumerate().take(LONGEST_TYPE) {
        let text = input.text_of(pair[0]);
        depth += i32::from(text == "<") - i32::from(text == ">");
        if !is_in_type(pair[0].kind) || (depth == 0 && text == ",") {
            break;
        }
        if depth == 0 && text != "." && pair[1].kind == Kind::Identifier {
            return run(count(word(Kind::CodeText, |_| true), position + 1), input);
        }
    }
    Ok((input, ()))
}

/// Takes nothing, and matches where a rule starts.
fn rule_start(input: Tokens) -> Parsed {
    match input.rest() {
        [first, second, ..] if (first.kind, second.kind) == (Kind::Identifier, Kind::Arrow) => {
            Ok((input, ()))
        }
        _ => NO_MATCH,
    }
}

fn rule(input: Tokens) -> Parsed {
    rule_start(input)?;
    let head = |input| node(Kind::Head, any_token, input);
    node(Kind::Rule, (head, alternative(Kind::Arrow), many0(alternative(Kind::Bar)), semicolon), input)
}

fn alternative(opener: Kind) -> impl Fn(Tokens) -> Parsed {
    move |input| {
        let symbol = |input| node(Kind::Symbol, (name, opt(label)), input);
        let action = |input| node(Kind::Action, many1(token(Kind::Code)), input);
        let is_out_of_place = |kind| !matches!(kind, Kind::Bar | Kind::Semicolon);
        let slip = |input| {
            node(Kind::Error(Expected::Element), many1((not(rule_start), token_if(is_out_of_place))), input)
        };
        node(Kind::Alternative, (token(opener), many0(alt((symbol, action, precedence, slip)))), input)
    }
}

fn precedence(input: Tokens) -> Parsed {
    let named = alt((name, absent(Expected::PrecedenceToken)));
    node(Kind::RuleDirective, (token(Kind::Directive(Keyword::Precedence)), named), input)
}

/// `:left`
fn label(input: Tokens) -> Parsed {
    node(Kind::Label, (token(Kind::Colon), word(Kind::Pattern, |text| identifier(text).is_ok())), input)
}

fn name(input: Tokens) -> Parsed {
    run((not(rule_start), token(Kind::Identifier)), input)
}

fn semicolon(input: Tokens) -> Parsed {
    run(alt((token(Kind::Semicolon), absent(Expected::Semicolon))), input)
}
