//! Cuts a yacc file into tokens, up to its second `%%`.
//!
//! A stray character is a token like any other. It becomes an error only if the reader meets it where
//! it matters, so a directive that lrdbg skips may have anything after it.

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_till, take_until};
use nom::character::complete::{anychar, char, digit1, hex_digit1, multispace0, one_of, satisfy};
use nom::combinator::{recognize, value};
use nom::{IResult, Parser};

use super::code::{self, Language};
use super::literal::quoted_length;
use crate::base::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier,
    Character,
    String,
    Integer,
    Directive,
    Separator,
    /// `<type>`
    Tag,
    /// `{ … }`
    Action,
    /// `%{ … %}`
    Prologue,
    /// `[name]`
    Reference,
    /// btyacc's `[ … ]`
    TrialAction,
    /// grmtools' `-> Type`
    ReturnType,
    Mark(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub struct Lexed {
    /// The last one is [`Kind::End`].
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    /// Something that is never closed ends the reading.
    pub unclosed: Option<Diagnostic>,
}

pub fn lex(text: &str, language: Language) -> Lexed {
    let mut lexed = Lexed {
        tokens: Vec::with_capacity(text.len().min(1 << 22) / 8),
        comments: Vec::new(),
        unclosed: None,
    };
    let (mut rest, mut separators) = (text, 0);
    loop {
        rest = rest.trim_ascii_start().trim_start_matches(is_blank);
        if let Ok((after, comment)) = comment(rest) {
            lexed.comments.push(Span::within(text, comment));
            rest = after;
            continue;
        }
        let start = text.len() - rest.len();
        let (kind, length) = match token(rest, language) {
            Ok(Some(token)) => token,
            Ok(None) => break,
            Err((what, opener)) => {
                let error = Diagnostic::error(
                    Span::new(start, start + opener),
                    format!("this {what} is never closed"),
                );
                lexed.unclosed = Some(error.help("it opens here, and the file ends inside it"));
                break;
            }
        };
        separators += usize::from(kind == Kind::Separator);
        if separators == 2 {
            break;
        }
        lexed.tokens.push(Token { kind, span: Span::new(start, start + length) });
        rest = &rest[length..];
    }
    lexed.tokens.push(Token { kind: Kind::End, span: Span::at(text.len() - rest.len()) });
    lexed
}

/// White space, with the invisible characters that editors and web pages leave behind.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

#[inline]
pub fn comment(input: &str) -> IResult<&str, &str> {
    if !input.starts_with(['/', '#']) {
        return nom::combinator::fail().parse(input);
    }
    let block = recognize((tag("/*"), take_until("*/"), tag("*/")));
    let line = recognize((alt((tag("//"), tag("#line "))), take_till(|c| c == '\n' || c == '\r')));
    alt((block, line)).parse(input)
}

fn identifier(input: &str) -> IResult<&str, &str> {
    satisfy(|c| c.is_alphabetic() || matches!(c, '_' | '.' | '$')).parse(input)?;
    let (name, rest) = input.split_at(identifier_length(input));
    Ok((rest, name))
}

fn identifier_length(input: &str) -> usize {
    // Nearly every name is ASCII, and bytes are quicker to go through than characters.
    const IN_NAME: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-' | b'$');
            byte += 1;
        }
        table
    };
    let rest = &input[input.bytes().take_while(|&byte| IN_NAME[usize::from(byte)]).count()..];
    let rest = rest
        .trim_start_matches(|c: char| if c.is_ascii() { IN_NAME[c as usize] } else { c.is_alphanumeric() });
    let name = &input[..input.len() - rest.len()];
    // In `Rule-> Type` the dash belongs to the arrow.
    name.len() - usize::from(rest.starts_with('>') && name.ends_with('-'))
}

/// The oldest yacc files have `\` for `%`.
fn simple_token(input: &str) -> IResult<&str, Kind> {
    alt((
        value(Kind::Identifier, identifier),
        value(Kind::Separator, alt((tag("%%"), tag(r"\\")))),
        value(Kind::Directive, (one_of(r"%\"), alt((identifier, recognize(one_of("<>=02?")))))),
        value(Kind::Integer, alt((recognize((tag_no_case("0x"), hex_digit1)), digit1))),
        value(Kind::Reference, (char('['), multispace0, identifier, multispace0, char(']'))),
        anychar.map(Kind::Mark),
    ))
    .parse(input)
}

/// The next token's kind and length, or what is not closed and the length of its opener.
fn token(input: &str, language: Language) -> Result<Option<(Kind, usize)>, (&'static str, usize)> {
    let simple = || simple_token(input).ok().map(|(rest, kind)| (kind, input.len() - rest.len()));
    let or_simple = |kind, length: Option<usize>| length.map(|length| (kind, length)).or_else(simple);
    Ok(match input.as_bytes() {
        [mark @ (b':' | b'|' | b';'), ..] => Some((Kind::Mark(char::from(*mark)), 1)),
        [b'a'..=b'z' | b'A'..=b'Z', ..] => Some((Kind::Identifier, identifier_length(input))),
        [b'/', b'*', ..] => return Err(("comment", 2)),
        [b'%', b'{', ..] => {
            Some((Kind::Prologue, code::prologue_length(input, language).ok_or(("`%{` block", 2))?))
        }
        [b'{', ..] => Some((Kind::Action, code::block_length(input, language).ok_or(("action", 1))?)),
        [b'\'', b'\'', b'\'', ..] => Some((Kind::Character, 3)),
        [b'\'', ..] => or_simple(Kind::Character, quoted_length(input)),
        [b'"', ..] => or_simple(Kind::String, quoted_length(input)),
        [b'<', ..] => or_simple(Kind::Tag, tag_length(input)),
        [b'-', b'>', ..] => or_simple(Kind::ReturnType, return_type_length(input)),
        [b'[', ..] if simple().is_some_and(|(kind, _)| kind != Kind::Reference) => {
            Some((Kind::TrialAction, code::block_length(input, language).ok_or(("`[`", 1))?))
        }
        _ => simple(),
    })
}

/// A type is short. The bound keeps a file full of `<` from being scanned again and again.
const LONGEST_TYPE: usize = 1000;

fn tag_length(input: &str) -> Option<usize> {
    let (bytes, mut depth) = (input.as_bytes(), 0);
    let end = (0..bytes.len().min(LONGEST_TYPE)).find(|&at| {
        depth += i32::from(bytes[at] == b'<') - i32::from(bytes[at] == b'>' && bytes[at - 1] != b'-');
        depth == 0
    });
    end.map(|at| at + 1)
}

/// The type runs up to the first colon that is not half of `::`.
fn return_type_length(input: &str) -> Option<usize> {
    let bytes = input.as_bytes();
    (2..bytes.len().min(LONGEST_TYPE))
        .find(|&at| bytes[at] == b':' && bytes[at - 1] != b':' && bytes.get(at + 1) != Some(&b':'))
}

/// The error for a character that has no place where it stands.
pub fn stray(c: char, span: Span) -> Diagnostic {
    match c {
        '‘' | '’' | '“' | '”' | '„' | '‚' => {
            let straight = if matches!(c, '‘' | '’' | '‚') { '\'' } else { '"' };
            Diagnostic::error(span, format!("{c} is a curly quote")).help(format!(
                "slides and word processors put these in; type the straight quote {straight} instead"
            ))
        }
        '\'' | '"' => Diagnostic::error(span, "this quote is not closed on its line"),
        '}' => Diagnostic::error(span, "this `}` closes nothing"),
        _ if c.is_ascii_punctuation() => Diagnostic::error(span, format!("unexpected `{c}`")).help(format!(
            "a character that stands for itself needs quotes: {}",
            super::literal::name_for(&c.to_string())
        )),
        _ => Diagnostic::error(span, format!("unexpected character `{}`", c.escape_debug())),
    }
}
