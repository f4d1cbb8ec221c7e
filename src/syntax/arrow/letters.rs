//! The many ways to print one name: `E'`, `E′`, `E’`, `𝐸′` and `E^{\prime}` are all called `E'`.
//!
//! A *letter* here is a character of a name together with its subscript and its primes, such as `a` or `A_{1}'`.

use std::borrow::Cow;

use super::latex;
use crate::base::unseen::{is_accent, is_alphanumeric_or_accent};
use crate::syntax::Kind;

/// Each with the number of primes that it draws. Text from a PDF has a space before one, and U+F0A2 is the
/// prime in the font Symbol, which slides use.
const PRIMES: [(&str, usize); 18] = [
    ("'", 1),
    ("′", 1),
    (" ′", 1),
    ("’", 1),
    ("´", 1),
    ("`", 1),
    ("ʹ", 1),
    ("ʼ", 1),
    ("ˊ", 1),
    ("\u{f0a2}", 1),
    ("″", 2),
    ("”", 2),
    ("‴", 3),
    (r"^\prime", 1),
    (r"^{\prime}", 1),
    (r"^{\prime\prime}", 2),
    ("^{'}", 1),
    ("^{''}", 2),
];

/// Unicode has thirteen alphabets for mathematics, in as many fonts. Each runs from A to Z and from a to z.
const MATHEMATICAL_LETTERS: std::ops::Range<u32> = 0x1d400..0x1d6a4;
const ALPHABET: &[u8; 52] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

fn prime(input: &str) -> Option<(&'static str, usize)> {
    PRIMES.into_iter().find(|(spelling, _)| input.starts_with(spelling))
}

pub(super) fn is_in_name(c: char) -> bool {
    (is_alphanumeric_or_accent(c) || c == '_')
        && (c.is_ascii() || prime(c.encode_utf8(&mut [0; 4])).is_none())
}

/// The length of the `_1`, `_{12}` or `₁` that opens `input`.
fn subscript_length(input: &str) -> Option<usize> {
    let length = match input.strip_prefix('_') {
        Some(rest) if rest.starts_with('{') => {
            let group = &rest[..latex::group_length(rest, *b"{}")?];
            group[1..group.len() - 1].chars().all(is_in_name).then_some(1 + group.len())?
        }
        Some(rest) if rest.starts_with(|c: char| c.is_ascii_digit()) => {
            1 + rest.bytes().take_while(u8::is_ascii_digit).count()
        }
        _ => input.len() - input.trim_start_matches(|c| ('₀'..='ₜ').contains(&c)).len(),
    };
    (length > 0).then_some(length)
}

/// The length of the subscripts and the primes that open `input`, and whether there is a prime among them.
pub(super) fn marks_length(input: &str) -> (usize, bool) {
    let (mut length, mut has_prime) = (0, false);
    loop {
        if let Some((spelling, _)) = prime(&input[length..]) {
            length += spelling.len();
            has_prime = true;
        } else if let Some(subscript) = subscript_length(&input[length..]) {
            length += subscript;
        } else {
            return (length, has_prime);
        }
    }
}

/// The letters of the word that opens `input`. A prime ends a word, so `E'x` is two.
pub(super) fn letters(input: &str) -> impl Iterator<Item = &str> {
    let mut rest = input;
    std::iter::from_fn(move || {
        let first = rest.chars().next().filter(|&c| is_in_name(c))?;
        let after_accents = rest[first.len_utf8()..].trim_start_matches(is_accent);
        let (marks, has_prime) = marks_length(after_accents);
        let (letter, after) = rest.split_at(rest.len() - after_accents.len() + marks);
        rest = if has_prime { "" } else { after };
        Some(letter)
    })
}

pub(super) fn word_length(input: &str) -> usize {
    letters(input).map(str::len).sum()
}

/// The character on the keyboard that a typesetter's stands for.
fn plain_character(c: char) -> char {
    match c {
        '−' | '–' | '‐' | '‑' | '\u{f02d}' => '-',
        '∗' | '\u{f02a}' => '*',
        '∣' | '│' | '｜' | 'ǀ' | '\u{f07c}' | '\u{f0bd}' => '|',
        'ɛ' | 'ℇ' | '𝜀' | '𝜖' | '𝛆' | '𝜺' | '\u{f065}' => 'ε',
        '𝜆' | '\u{f06c}' => 'λ',
        'ℎ' => 'h',
        _ if MATHEMATICAL_LETTERS.contains(&(c as u32)) => {
            ALPHABET[(c as u32 - MATHEMATICAL_LETTERS.start) as usize % ALPHABET.len()].into()
        }
        _ => c,
    }
}

/// What a token draws, in plain characters and without its fonts.
pub(super) fn plain(written: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| byte.is_ascii() && !b"\\{`".contains(&byte);
    if written.len() == 1 || written.bytes().all(is_plain) {
        return written.into();
    }
    let mut text = String::new();
    let mut rest = written;
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if !text.is_empty()
            && let Some((spelling, count)) = prime(rest)
        {
            text += &"'".repeat(count);
            length = spelling.len();
        } else if let Some(skipped) = latex::font_opener_length(rest) {
            length = skipped;
        } else if c == '\\'
            && let Some(layout) = latex::layout_length(rest)
        {
            text.push(' ');
            length = layout;
        } else if let Some(name) = latex::command(rest) {
            text += &latex::sign(name).map_or(name.into(), String::from);
            length += name.len();
        } else if let Some(escaped) = rest.strip_prefix('\\').and_then(|after| after.chars().next()) {
            text.push(escaped);
            length += escaped.len_utf8();
        } else if !matches!(c, '{' | '}') {
            text.push(plain_character(c));
        }
        rest = &rest[length..];
    }
    text.trim().to_owned().into()
}

/// What stands between the brackets of `<opt sign>` or `⟨opt sign⟩`.
pub(super) fn inside_brackets(plain: &str) -> Option<&str> {
    let inside = plain.strip_prefix(['<', '⟨'])?.strip_suffix(['>', '⟩'])?.trim();
    let is_name =
        inside.starts_with(char::is_alphabetic) && inside.chars().all(|c| is_in_name(c) || "- '".contains(c));
    is_name.then_some(inside)
}

/// What the symbol that is written so is called. A sign is still without its quotes.
pub(crate) fn plain_name(written: &str) -> Cow<'_, str> {
    let text = plain(written);
    match inside_brackets(&text) {
        Some(inside) => inside.replace(' ', "_").into(),
        None => text,
    }
}

/// A name with primes or a subscript after it, which go inside its brackets if it has any.
pub(crate) fn marked_name(written: &str, mark: &str) -> String {
    let closer = [">", "⟩", r"\rangle"].into_iter().find(|closer| written.ends_with(closer)).unwrap_or("");
    let name = written[..written.len() - closer.len()].trim_end();
    format!("{name}{mark}{}", &written[name.len()..])
}

/// The kind of a word or a sign.
pub(super) fn kind_of(written: &str) -> Kind {
    if plain(written) != written || written.starts_with('⟨') && written.ends_with('⟩') {
        Kind::Typeset
    } else if written.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        Kind::Identifier
    } else {
        Kind::Operator
    }
}
