//! Cuts a LALRPOP file into tokens. What a sign means depends on where it stands, so the lexer counts the braces.

use super::attributes;
use crate::base::Span;
use crate::base::unseen::is_alphanumeric_or_accent;
use crate::syntax::code::{self, Language, pieces};
use crate::syntax::tokens::{self, Lexed};
use crate::syntax::{Keyword, Kind, literal};

/// `<mut name:` and `<(first, second):` are short.
const LONGEST_LABEL: usize = 200;

#[derive(Default)]
struct Place {
    braces: usize,
    /// There `=>` has a token's name after it, and no code.
    is_in_match: bool,
    is_in_extern: bool,
}

pub(super) fn lex(text: &str) -> Lexed<'_> {
    let mut lexed = Lexed::new(text);
    let mut place = Place::default();
    loop {
        lexed.add_whitespace();
        let rest = lexed.rest();
        if rest.is_empty() {
            return lexed.finish();
        }
        let before = &text[..text.len() - rest.len()];
        let follows_name = lexed
            .tokens
            .last()
            .is_some_and(|last| last.kind == Kind::Identifier && last.span.end() == before.len());
        match next_token(rest, follows_name, &mut place).unwrap_or((Kind::Unclosed, rest.len())) {
            (Kind::Comment, length) => lexed.add_comment(&rest[..length]),
            (Kind::Program, length) => lexed.add_program(length),
            (kind, length) => lexed.add_token(kind, length),
        }
    }
}

/// `None` for something that is never closed.
fn next_token(input: &str, follows_name: bool, place: &mut Place) -> Option<(Kind, usize)> {
    let is_in_name = |c: char| is_alphanumeric_or_accent(c) || c == '_';
    Some(match input.as_bytes() {
        [b'/', b'/', ..] => (Kind::Comment, tokens::line_length(input)),
        [b'/', b'*', ..] => (Kind::Comment, code::nested_comment_length(input, "/*", "*/")?),
        [b'#', b'!', b'[', ..] => (Kind::Program, 2 + code::block_length(&input[2..], Language::Rust)?),
        [b'#', b'[', ..] => {
            let length = 1 + code::block_length(&input[1..], Language::Rust)?;
            let is_inline = attributes::words(&input[..length]) == ["inline"];
            (if is_inline { Kind::Directive(Keyword::Inline) } else { Kind::Tag }, length)
        }
        [b'"', ..] => (Kind::String, literal::quoted_length(input)?),
        [b'r', b'"' | b'#', ..] if input[1..].trim_start_matches('#').starts_with('"') => {
            let hashes = &input[1..input.find('"')?];
            let start = hashes.len() + 2;
            (Kind::String, start + input[start..].find(&format!("\"{hashes}"))? + 1 + hashes.len())
        }
        [b'`', ..] => (Kind::BracketedName, input[1..].find('`')? + 2),
        [b'=', b'>', ..] if place.is_in_match => (Kind::Arrow, 2),
        [b'=', b'>', ..] => (Kind::Code, code_length(input, 2, &[",", ";"], false)),
        [b'=' | b'!', b'=', ..] | [b'~' | b'!', b'~', ..] | [b'@', b'L' | b'R', ..] => (Kind::Pattern, 2),
        [b'=', ..] => (Kind::Equals, 1),
        [b':', ..] if place.braces == 0 => (Kind::ReturnType, code_length(input, 1, &["=", ";"], true)),
        [b'<', ..] if follows_name => (Kind::OpenBracket, 1),
        [b'<', ..] => {
            let near = &input[1..input.floor_char_boundary(LONGEST_LABEL)];
            let after =
                near.trim_start_matches(|c: char| is_in_name(c) || c.is_whitespace() || "(),".contains(c));
            (Kind::Label, if after.starts_with(':') { near.len() - after.len() + 2 } else { 1 })
        }
        [b'>', ..] => (Kind::CloseBracket, 1),
        [b'{', ..] => {
            place.braces += 1;
            (Kind::OpenBracket, 1)
        }
        [b'}', ..] => {
            place.braces = place.braces.saturating_sub(1);
            if place.braces == 0 {
                *place = Place::default();
            }
            (Kind::CloseBracket, 1)
        }
        [b'!', ..] => (Kind::Operator, 1),
        _ if input.starts_with(is_in_name) => {
            word(input, input.find(|c| !is_in_name(c)).unwrap_or(input.len()), place)
        }
        _ => tokens::punctuation(input).ok().map(|(rest, kind)| (kind, input.len() - rest.len()))?,
    })
}

fn word(input: &str, length: usize, place: &mut Place) -> (Kind, usize) {
    let statement = || {
        let end = code_length(input, length, &[";"], false);
        let blanks = input[end..].len() - input[end..].trim_start().len();
        (Kind::Program, if input[end + blanks..].starts_with(';') { end + blanks + 1 } else { end })
    };
    match &input[..length] {
        "use" | "grammar" if place.braces == 0 => statement(),
        "type" if place.is_in_extern => statement(),
        "enum" if place.is_in_extern => {
            (Kind::Directive(Keyword::Token), code_length(input, length, &["{", ";"], true))
        }
        "extern" if place.braces == 0 => {
            place.is_in_extern = true;
            (Kind::Directive(Keyword::CodeOption), length)
        }
        "match" | "else" if place.braces == 0 => {
            place.is_in_match = true;
            (Kind::Directive(Keyword::Token), length)
        }
        "pub" if input[length..].trim_start().starts_with('(') => {
            (Kind::Directive(Keyword::Start), input.find(')').map_or(input.len(), |at| at + 1))
        }
        "pub" => (Kind::Directive(Keyword::Start), length),
        "if" => (Kind::Directive(Keyword::Predicate), length),
        "_" => (Kind::Pattern, length),
        _ => (Kind::Identifier, length),
    }
}

/// Rust from `start` on, up to the last piece before one of `ends` that is in no bracket, or before a closing
/// bracket that it has not opened.
fn code_length(input: &str, start: usize, ends: &[&str], is_type: bool) -> usize {
    let (mut depth, mut length) = (0, start);
    for piece in pieces(&input[start..], Language::Rust) {
        let is_angle = is_type && !input[..length].ends_with('-');
        match piece {
            _ if depth == 0 && ends.contains(&piece) => break,
            "(" | "[" | "{" => depth += 1,
            "<" if is_angle => depth += 1,
            ")" | "]" | "}" | "%}" if depth == 0 => break,
            ")" | "]" | "}" | "%}" => depth -= 1,
            ">" if is_angle && depth > 0 => depth -= 1,
            _ => {}
        }
        length = Span::within(input, piece).end();
    }
    length
}

/// What stands in `r"…"` or `r#"…"#`.
pub(crate) fn regular_expression(written: &str) -> Option<&str> {
    written.strip_prefix('r')?.trim_matches('#').strip_prefix('"')?.strip_suffix('"')
}
