//! Steps over code in C, C++, Java, D, Go or Rust without understanding it.
//!
//! Only braces matter, and the strings and comments that may hide them. Most forms cannot be mistaken
//! for anything in the other languages, so they are always recognised; [`Language`] settles the rest.

use super::literal::quoted_length;
use crate::grammar::RecoveryMacros;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Also C++, Java and Go.
    C,
    Rust,
    D,
}

/// The words, literals and marks in a piece of code, without its comments and white space.
pub fn pieces(code: &str, language: Language) -> impl Iterator<Item = &str> {
    let mut rest = code;
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_ascii_start();
            let Some(length) = comment_length(rest, language) else { break };
            rest = &rest[length..];
        }
        let piece;
        (piece, rest) = rest.split_at(piece_length(rest, language)?);
        Some(piece)
    })
}

/// The length of the block that opens `input` with `{` or `[`, if it is closed.
pub fn block_length(input: &str, language: Language) -> Option<usize> {
    let (open, close) = if input.starts_with('[') { ("[", "]") } else { ("{", "}") };
    let mut depth = 0usize;
    let last = pieces(input, language).find(|&piece| {
        depth += usize::from(piece == open || (piece == "<%" && open == "{"));
        depth -= usize::from(piece == close || (piece == "%>" && open == "{" && depth > 1));
        depth == 0
    })?;
    Some(crate::base::Span::within(input, last).end())
}

/// The length of the `%{ … %}` that opens `input`, if it is closed.
pub fn prologue_length(input: &str, language: Language) -> Option<usize> {
    let last = pieces(&input[2..], language).find(|&piece| piece == "%}")?;
    Some(crate::base::Span::within(input, last).end())
}

/// The length of the comment that opens `input`. One that is not closed runs to the end.
fn comment_length(input: &str, language: Language) -> Option<usize> {
    match input.as_bytes() {
        [b'/', b'/', ..] => {
            let mut ends = input.match_indices(['\n', '\r']).map(|(at, _)| at);
            let spliced =
                |at: usize| language == Language::C && input[..at].trim_end_matches('\r').ends_with('\\');
            Some(ends.find(|&at| !spliced(at)).unwrap_or(input.len()))
        }
        [b'/', b'*', ..] if language == Language::Rust => Some(nested_length(input, b"/*", b"*/")),
        [b'/', b'*', ..] => Some(through(input, 2, "*/")),
        [b'/', b'+', ..] if language == Language::D => Some(nested_length(input, b"/+", b"+/")),
        _ => None,
    }
}

fn nested_length(input: &str, open: &[u8], close: &[u8]) -> usize {
    let (bytes, mut at, mut depth) = (input.as_bytes(), open.len(), 1);
    while depth > 0 && at < bytes.len() {
        let step = i32::from(bytes[at..].starts_with(open)) - i32::from(bytes[at..].starts_with(close));
        depth += step;
        at += if step == 0 { 1 } else { open.len() };
    }
    at
}

/// The length of `input` through the first `closer` after `from`, or all of it.
fn through(input: &str, from: usize, closer: &str) -> usize {
    input[from..].find(closer).map_or(input.len(), |at| from + at + closer.len())
}

fn word_length(input: &str) -> usize {
    input.bytes().position(|byte| !byte.is_ascii_alphanumeric() && byte != b'_').unwrap_or(input.len())
}

fn piece_length(input: &str, language: Language) -> Option<usize> {
    Some(match input.as_bytes() {
        [] => return None,
        [b'"', b'"', b'"', b'\n' | b'\r' | b' ', ..] if input[3..].contains("\"\"\"") => {
            through(input, 3, "\"\"\"")
        }
        [b'"', ..] => string_length(input, language),
        [b'`', ..] => input[1..].find('`').map_or(1, |at| at + 2),
        [b'\'', ..] => character_length(input),
        [b'%', b'}', ..] => 2,
        [b'<', b'%', ..] | [b'%', b'>', ..] if language == Language::C => 2,
        [b'0'..=b'9', ..] => {
            // C++ writes 1'000'000.
            let mut length = word_length(input);
            while input[length..].starts_with('\'') && word_length(&input[length + 1..]) > 0 {
                length += 1 + word_length(&input[length + 1..]);
            }
            length
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let length = word_length(input);
            raw_string_length(input, length, language).unwrap_or(length)
        }
        _ => input.chars().next()?.len_utf8(),
    })
}

fn string_length(input: &str, language: Language) -> usize {
    if language == Language::C {
        return quoted_length(input).unwrap_or_else(|| input.find(['\n', '\r']).unwrap_or(input.len()));
    }
    let mut escaped = false;
    let end = input.bytes().skip(1).position(|byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    });
    end.map_or(input.len(), |at| at + 2)
}

/// A character literal, or just the quote of a lifetime such as `'a`.
fn character_length(input: &str) -> usize {
    let word = word_length(&input[1..]);
    if word > 0 && !input[1 + word..].starts_with('\'') {
        return 1;
    }
    quoted_length(&input[..input.floor_char_boundary(16)]).unwrap_or(1)
}

/// A raw string, if the word of length `prefix` opens one.
fn raw_string_length(input: &str, prefix: usize, language: Language) -> Option<usize> {
    let (word, rest) = input.split_at(prefix);
    match word {
        "R" | "LR" | "uR" | "UR" | "u8R" => {
            let delimiter = rest.strip_prefix('"')?;
            let delimiter = &delimiter[..delimiter.bytes().take(17).position(|byte| byte == b'(')?];
            Some(through(input, prefix + delimiter.len() + 2, &format!("){delimiter}\"")))
        }
        "r" | "br" | "cr" => {
            let hashes = &rest[..rest.len() - rest.trim_start_matches('#').len()];
            let opens = rest[hashes.len()..].starts_with('"');
            opens.then(|| through(input, prefix + hashes.len() + 1, &format!("\"{hashes}")))
        }
        "q" if language == Language::D => {
            let opener = rest.strip_prefix('"')?.chars().next()?;
            let closer = "([{<".find(opener).map_or(opener, |position| b")]}>"[position].into());
            let word = &rest[1..][..word_length(&rest[1..])];
            let closer = if word.is_empty() { format!("{closer}\"") } else { format!("{word}\"") };
            Some(through(input, prefix + 1 + opener.len_utf8(), &closer))
        }
        _ => None,
    }
}

/// The statements of an action that run whenever it does, as far as its shape shows, each as its
/// pieces. Those under `if`, a loop or `switch` are left out, and so is all that follows a jump.
pub fn unconditional_statements(code: &str, language: Language) -> Vec<Vec<&str>> {
    const GUARDS: [&str; 7] = ["if", "else", "while", "for", "switch", "do", "catch"];
    const JUMPS: [&str; 6] = ["return", "goto", "break", "YYERROR", "YYABORT", "YYACCEPT"];
    let (mut statements, mut statement) = (Vec::new(), Vec::new());
    let (mut guarded_depth, mut parentheses) = (0usize, 0usize);
    for piece in pieces(code, language) {
        let is_guarded = statement.first().is_some_and(|first| GUARDS.contains(first));
        match piece {
            _ if is_guarded && JUMPS.contains(&piece) => break,
            "(" => parentheses += 1,
            ")" => parentheses = parentheses.saturating_sub(1),
            "{" if is_guarded => guarded_depth += 1,
            "}" if guarded_depth > 0 => guarded_depth -= 1,
            _ => {}
        }
        if !matches!(piece, ";" | "{" | "}") || guarded_depth > 0 || parentheses > 0 {
            statement.push(piece);
            continue;
        }
        let jumps = statement.first().is_some_and(|first| JUMPS.contains(first));
        statements
            .extend(Some(std::mem::take(&mut statement)).filter(|done| !is_guarded && !done.is_empty()));
        if jumps {
            break;
        }
    }
    statements
}

pub fn recovery_macros(action: &str, language: Language) -> RecoveryMacros {
    if !action.contains("yyerrok") && !action.contains("yyclearin") {
        return RecoveryMacros::default();
    }
    let statements = unconditional_statements(action, language);
    let has = |name: &str| statements.iter().any(|statement| statement[0] == name);
    RecoveryMacros { error_ok: has("yyerrok"), clear_input: has("yyclearin") }
}
