//! Steps over code in C, C++, Java, D, Go, Rust, OCaml, Haskell or JavaScript without understanding it.
//!
//! Only braces and `$` references matter, and the strings and comments that may hide them. `pieces` cuts
//! code into words, literals and marks, and the rest is counting. `effects` goes a little further, and
//! finds what an action does to the parser.

mod effects;
mod other_languages;
mod pieces;
mod preprocessor;
mod statements;
#[cfg(test)]
mod tests;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{char, digit1, none_of, satisfy};
use nom::combinator::{opt, recognize};
use nom::multi::many_m_n;
use nom::{IResult, Parser};

use crate::base::Span;
pub use effects::{ActionReader, Certainty, Effects, Jump, Jumps};
pub(super) use other_languages::{haskell_comment_length, nested_comment_length, ocaml_comment_length};
pub use pieces::pieces;
use pieces::{is_digraph, is_unclosed_string};
pub use preprocessor::definitions;
pub use statements::unconditional_statements;

/// Whose strings and comments the code has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    /// Just what Bison knows. A file that Bison builds means this, whatever language it is in.
    #[default]
    C,
    /// Also the raw strings of C++ and Go, and Java's text blocks.
    WithRawStrings,
    Rust,
    D,
    Ocaml,
    Haskell,
    JavaScript,
}

impl Language {
    /// Those that a yacc file may be in.
    pub const ALL: [Self; 4] = [Self::C, Self::WithRawStrings, Self::Rust, Self::D];

    /// Whether a backslash joins two lines, and `<%` and `%>` are braces.
    fn is_like_c(self) -> bool {
        matches!(self, Self::C | Self::WithRawStrings)
    }
}

/// The length of the block that opens `input` with `{` or `[`, if it is closed.
pub fn block_length(input: &str, language: Language) -> Option<usize> {
    let (open, close) = if input.starts_with('[') { ("[", "]") } else { ("{", "}") };
    let mut depth = 0isize;
    for piece in pieces(input, language) {
        if piece == open || (open == "{" && is_digraph(piece, '<', '%')) {
            depth += 1;
        } else if open == "{" && is_digraph(piece, '%', '>') {
            // As in Bison, this counts as a brace, but only a real one ends the block.
            depth -= 1;
        } else if piece == close || (piece == "%}" && close == "}") {
            depth -= 1;
            if depth <= 0 {
                return Some(Span::within(input, piece).end());
            }
        } else if language == Language::C && is_unclosed_string(piece) {
            return None;
        }
    }
    None
}

/// The length of the `%{ … %}` that opens `input`, if it is closed.
pub fn prologue_length(input: &str, language: Language) -> Option<usize> {
    let last = pieces(&input[2..], language).find(|&piece| piece == "%}")?;
    Some(Span::within(input, last).end())
}

/// The `$` and `@` references in code, outside its strings and comments.
pub(super) fn references(code: &str, language: Language) -> Vec<&str> {
    let mut found = Vec::new();
    let Some(last_sign) = memchr::memrchr2(b'$', b'@', code.as_bytes()) else { return found };
    let mut end_of_last = 0;
    for piece in pieces(code, language) {
        let start = Span::within(code, piece).start();
        if start > last_sign {
            break;
        }
        if matches!(piece, "$" | "@")
            && start >= end_of_last
            && let Ok((_, reference)) = reference(&code[start..])
        {
            end_of_last = start + reference.len();
            found.push(reference);
        }
    }
    found
}

/// A name with a dot or a dash needs brackets, so in `$left.text` the reference is `$left`.
fn reference(input: &str) -> IResult<&str, &str> {
    /// The bound keeps a line full of `$<` from being scanned again and again.
    const LONGEST_TYPE: usize = 200;
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let type_part = alt((tag("->"), recognize(none_of(">\n\r"))));
    let type_tag = (char('<'), many_m_n(1, LONGEST_TYPE, type_part.map(|_| ())), take_while1(|c| c == '>'));
    let target = alt((
        tag("$"),
        recognize((opt(char('-')), digit1)),
        recognize((satisfy(|c| c.is_ascii_alphabetic() || c == '_'), take_while(is_in_name))),
        recognize((char('['), take_while1(|c| is_in_name(c) || c == '.' || c == '-'), char(']'))),
    ));
    recognize((alt((recognize((char('$'), opt(type_tag))), tag("@"))), target)).parse(input)
}

/// The number in a reference such as `$3`, `$<tag>3` or `@3`, unless it is negative.
pub fn position_of(reference: &str) -> Option<usize> {
    let (_, target) = reference.rsplit_once(['$', '@', '>'])?;
    target.parse().ok()
}

/// Whether a block has more in it than braces, semicolons and comments.
pub fn has_statement(block: &str, language: Language) -> bool {
    pieces(block, language).any(|piece| !matches!(piece, "{" | "}" | ";"))
}
