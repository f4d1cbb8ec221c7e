//! Cuts C into its tokens, line by line, as the preprocessor wants them.

use compact_str::CompactString;

use crate::base::Span;
use crate::syntax::code::{self, Language};
use crate::syntax::literal;

/// Each is a shorter one, or a single character, with one more character.
const LONG_MARKS: [&str; 25] = [
    "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=", "/=", "%=", "&=",
    "|=", "^=", "<<=", ">>=", "::", "##", "..", "...",
];

#[derive(Clone, Debug, Default)]
pub struct Token {
    pub text: CompactString,
    /// White space or a comment stands before it.
    pub is_spaced: bool,
    /// It named a macro while that macro was being expanded, and so never will be.
    pub is_final: bool,
}

impl Token {
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), is_spaced: true, is_final: false }
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_word(&self) -> bool {
        is_word(&self.text)
    }

    fn goes_on_with(&self, piece: &str) -> bool {
        if self.text.starts_with(|first: char| first.is_ascii_digit()) {
            return piece == "." || piece.starts_with(|first: char| first.is_ascii_alphanumeric());
        }
        LONG_MARKS.iter().any(|mark| mark.strip_prefix(self.text.as_str()) == Some(piece))
    }
}

pub fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
}

/// A line that ends in a backslash goes on in the next.
pub fn lines(code: &str) -> Vec<Vec<Token>> {
    let joined = code.replace("\\\r\n", "").replace("\\\n", "");
    let mut lines: Vec<Vec<Token>> = vec![Vec::new()];
    let mut end = 0;
    for piece in code::pieces(&joined, Language::C) {
        let span = Span::within(&joined, piece);
        let gap = &joined[end..span.start()];
        end = span.end();
        if gap.contains(['\n', '\r']) {
            lines.push(Vec::new());
        }
        let line = lines.last_mut().expect("there is a line from the start");
        match line.last_mut() {
            Some(last) if gap.is_empty() && last.goes_on_with(piece) => last.text.push_str(piece),
            _ => line.push(Token { is_spaced: !gap.is_empty(), ..Token::new(piece) }),
        }
    }
    lines
}

/// The value of an integer constant or of a character in quotes.
pub fn integer(text: &str) -> Option<i64> {
    if text.starts_with('\'') {
        let [byte] = bytes(text)[..] else { return None };
        return Some(i64::from(byte as i8));
    }
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']).to_ascii_lowercase();
    let (digits, radix) = match digits.as_bytes() {
        [b'0', b'x', ..] => (&digits[2..], 16),
        [b'0', b'b', ..] => (&digits[2..], 2),
        [b'0', ..] => (&digits[..], 8),
        _ => (&digits[..], 10),
    };
    i64::from_str_radix(digits, radix).ok()
}

/// What stands between a literal's quotes. An escape such as `\xe9` is that one byte.
pub fn bytes(quoted: &str) -> Vec<u8> {
    let mut rest = quoted.get(1..quoted.len().saturating_sub(1)).unwrap_or_default();
    let mut bytes = Vec::new();
    while let Ok((after, character)) = literal::character(rest) {
        match u8::try_from(character) {
            Ok(byte) if rest.starts_with('\\') => bytes.push(byte),
            _ => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
        rest = after;
    }
    bytes
}
