//! Cuts a yacc file into tokens.
//!
//! A stray character is a token like any other. It becomes an error only if the parser meets it where
//! it matters, so a directive that lrdbg skips may have anything after it.

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while1};
use nom::character::complete::{char, digit1, hex_digit1, one_of, satisfy};
use nom::combinator::{peek, recognize, value};
use nom::multi::many0_count;
use nom::{IResult, Parser};

use crate::base::unseen::is_alphanumeric_or_accent;
use crate::syntax::code::{self, Language};
use crate::syntax::literal::is_blank;
use crate::syntax::tokens::{self, Lexed, comment, measured, punctuation, rest_of_line};
use crate::syntax::{Keyword, Kind, literal};

/// A type is short. The bound keeps a file full of `<` from being scanned again and again.
const LONGEST_TYPE: usize = 1000;

pub(super) fn lex(text: &str, language: Language) -> Lexed<'_> {
    tokens::cut(text, tokens::c_comment_length, |input| token(input, language))
}

/// The first bytes choose among the parsers, since trying each in turn would be most of the work.
#[inline]
fn token(input: &str, language: Language) -> IResult<&str, Kind> {
    let unclosed = value(Kind::Unclosed, rest_of_line);
    let block = |input| code::block_length(input, language);
    match input.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z', ..] => Ok((&input[identifier_length(input)..], Kind::Identifier)),
        [b':', ..] => Ok((&input[1..], Kind::Colon)),
        [b'|', ..] => Ok((&input[1..], Kind::Bar)),
        [b';', ..] => Ok((&input[1..], Kind::Semicolon)),
        [b'{', ..] => alt((measured(Kind::Code, block), unclosed)).parse(input),
        [b'%', b'{', ..] => {
            alt((measured(Kind::Prologue, |input| code::prologue_length(input, language)), unclosed))
                .parse(input)
        }
        [b'/', b'*', ..] => value(Kind::Unclosed, rest_of_line).parse(input),
        [b'[', ..] => alt((label_opener, measured(Kind::TrialCode, block), unclosed)).parse(input),
        [b'\'', ..] => {
            alt((value(Kind::Character, alt((tag("'''"), literal::quoted))), open_quote)).parse(input)
        }
        [b'"', ..] => alt((value(Kind::String, literal::quoted), open_quote)).parse(input),
        [b'<', ..] => alt((measured(Kind::Tag, tag_length), punctuation)).parse(input),
        [b'-', b'>', ..] => alt((measured(Kind::ReturnType, return_type_length), punctuation)).parse(input),
        _ => alt((value(Kind::Identifier, identifier), separator, directive, integer, punctuation))
            .parse(input),
    }
}

/// The oldest yacc files have `\` for `%`.
fn separator(input: &str) -> IResult<&str, Kind> {
    value(Kind::Separator, alt((tag("%%"), tag(r"\\")))).parse(input)
}

fn directive(input: &str) -> IResult<&str, Kind> {
    let spelling = recognize((one_of(r"%\"), alt((identifier, recognize(one_of("<>=02?"))))));
    spelling.map(|spelling| Kind::Directive(Keyword::of(spelling))).parse(input)
}

fn integer(input: &str) -> IResult<&str, Kind> {
    value(Kind::Integer, alt((recognize((tag_no_case("0x"), hex_digit1)), digit1))).parse(input)
}

/// The `[` of `[name]`. Any other `[` opens btyacc's code.
fn label_opener(input: &str) -> IResult<&str, Kind> {
    let trivia = || many0_count(alt((take_while1(is_blank), comment)));
    value(Kind::OpenBracket, (char('['), peek((trivia(), identifier, trivia(), char(']'))))).parse(input)
}

/// A quote that is not closed takes its line with it, so that no line is searched for a partner twice.
fn open_quote(input: &str) -> IResult<&str, Kind> {
    value(Kind::Stray, rest_of_line).parse(input)
}

fn identifier(input: &str) -> IResult<&str, &str> {
    satisfy(|c| c.is_alphabetic() || matches!(c, '_' | '.' | '$')).parse(input)?;
    let (name, rest) = input.split_at(identifier_length(input));
    Ok((rest, name))
}

const IS_IN_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-' | b'$');
        byte += 1;
    }
    table
};

#[inline]
fn identifier_length(input: &str) -> usize {
    // Nearly every name is ASCII, and bytes are quicker to go through than characters.
    let bytes = input.as_bytes();
    let mut length = bytes.iter().take_while(|&&byte| IS_IN_NAME[usize::from(byte)]).count();
    if bytes.get(length).is_some_and(|byte| !byte.is_ascii()) {
        let is_in_name =
            |c: char| if c.is_ascii() { IS_IN_NAME[c as usize] } else { is_alphanumeric_or_accent(c) };
        length = input.len() - input[length..].trim_start_matches(is_in_name).len();
    }
    // In `Rule-> Type` the dash belongs to the arrow.
    if bytes[length - 1..].starts_with(b"->") { length - 1 } else { length }
}

/// Angle brackets nest, as in `<std::map<int, int>>`, and `->` closes none.
fn tag_length(input: &str) -> Option<usize> {
    let bytes = input.as_bytes();
    let mut depth = 1;
    for at in 1..bytes.len().min(LONGEST_TYPE) {
        if bytes[at] == b'<' {
            depth += 1;
        } else if bytes[at] == b'>' && bytes[at - 1] != b'-' {
            depth -= 1;
            if depth == 0 {
                return Some(at + 1);
            }
        }
    }
    None
}

/// The type runs up to the first colon that is not half of `::`. What has a bar, or a `;` that ends a line, is no type
/// but a rule with an arrow.
fn return_type_length(input: &str) -> Option<usize> {
    let bytes = input.as_bytes();
    let is_lone_colon =
        |&at: &usize| bytes[at] == b':' && bytes[at - 1] != b':' && bytes.get(at + 1) != Some(&b':');
    let length = (2..bytes.len().min(LONGEST_TYPE)).find(is_lone_colon)?;
    let is_of_rule = |line: &str| line.contains('|') || line.trim_end().ends_with(';');
    (!input[..length].lines().any(is_of_rule)).then_some(length)
}
