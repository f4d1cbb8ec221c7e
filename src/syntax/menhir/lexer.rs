//! Cuts a Menhir file into tokens. An attribute such as `[@name nil]` means nothing to the table, and is set
//! aside as a comment is.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::character::complete::{char, satisfy};
use nom::combinator::{recognize, value};
use nom::{IResult, Parser};

use crate::base::unseen::is_alphanumeric_or_accent;
use crate::syntax::code::{self, Language};
use crate::syntax::tokens::{self, Lexed, measured, punctuation, rest_of_line};
use crate::syntax::{Keyword, Kind, literal};

/// A type is short. The bound keeps a file full of `<` from being scanned again and again.
const LONGEST_TYPE: usize = 2000;

pub(super) fn lex(text: &str) -> Lexed<'_> {
    tokens::cut(text, comment_length, token)
}

fn comment_length(input: &str) -> Option<usize> {
    match input.as_bytes() {
        [b'(', b'*', ..] => code::ocaml_comment_length(input),
        [b'[', b'@', ..] => code::block_length(input, Language::Ocaml),
        [b'%', b'[', b'@', ..] => Some(1 + code::block_length(&input[1..], Language::Ocaml)?),
        [b'#', b' ', b'0'..=b'9', ..] => Some(tokens::line_length(input)),
        _ => tokens::c_comment_length(input),
    }
}

fn token(input: &str) -> IResult<&str, Kind> {
    let mut unclosed = value(Kind::Unclosed, rest_of_line);
    let block = |input| code::block_length(input, Language::Ocaml);
    let prologue = |input| code::prologue_length(input, Language::Ocaml);
    match input.as_bytes() {
        [b'{', ..] => alt((measured(Kind::Code, block), unclosed)).parse(input),
        [b'%', b'{', ..] => alt((measured(Kind::Prologue, prologue), unclosed)).parse(input),
        [b'(' | b'/', b'*', ..] | [b'[', b'@', ..] | [b'%', b'[', b'@', ..] => unclosed.parse(input),
        _ => alt((
            identifier.map(|name| if name == "let" { Kind::Let } else { Kind::Identifier }),
            value(Kind::Separator, tag("%%")),
            recognize((char('%'), identifier)).map(|spelling| Kind::Directive(keyword(spelling))),
            value(Kind::Arrow, alt((tag(":="), tag("==")))),
            value(Kind::String, literal::quoted),
            measured(Kind::Tag, type_length),
            punctuation,
        ))
        .parse(input),
    }
}

fn identifier(input: &str) -> IResult<&str, &str> {
    let first = satisfy(|c| c.is_alphabetic() || c == '_');
    recognize((first, take_while(|c: char| is_alphanumeric_or_accent(c) || c == '_'))).parse(input)
}

fn keyword(spelling: &str) -> Keyword {
    match spelling {
        "%token" | "%type" | "%start" | "%left" | "%right" | "%nonassoc" | "%prec" | "%inline" => {
            Keyword::of(spelling)
        }
        "%public" | "%parameter" | "%on_error_reduce" | "%attribute" => Keyword::CodeOption,
        _ => Keyword::Unknown,
    }
}

/// A type ends at the first `>` that is not part of `->` or `[>`.
fn type_length(input: &str) -> Option<usize> {
    let bytes = input.strip_prefix('<').map(|_| input.as_bytes())?;
    let is_end = |&at: &usize| bytes[at] == b'>' && !matches!(bytes[at - 1], b'-' | b'[');
    (1..bytes.len().min(LONGEST_TYPE)).find(is_end).map(|at| at + 1)
}
