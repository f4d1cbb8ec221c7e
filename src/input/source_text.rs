//! Cuts the text of a real source file with no lexer. It knows what most languages have: comments, numbers such as
//! `.5` or `10UL`, strings over several lines, and names such as `$x`.
//!
//! Any of these may mean something else to a grammar, so this is only tried where the plain scanner's tokens are no
//! sentence. Where a piece may be several tokens, it is a guess.

use smallvec::{SmallVec, smallvec};

use super::doubt::Doubt;
use super::scanner::{self, Scanner};
use super::spelling::{self, Class};
use super::token_list::TokenList;
use super::vocabulary::Vocabulary;
use crate::base::unseen::is_alphanumeric_or_accent;
use crate::base::{Diagnostic, Span};
use crate::grammar::{Grammar, Terminal};

/// How each kind of comment opens and closes.
const COMMENTS: [(&str, &str); 5] = [("/*", "*/"), ("(*", "*)"), ("//", "\n"), ("--", "\n"), ("#", "\n")];
/// The characters that may stand before a name as part of it, each with the customary names of such tokens.
const SIGILS: [(char, &[&str]); 3] = [
    ('$', &["VARIABLE", "VAR", "BINDING", "PARAM", "PARAMETER"]),
    ('@', &["ANNOTATION", "ATTRIBUTE", "DIRECTIVE", "FORMAT", "VARIABLE"]),
    ('.', &["FIELD", "MEMBER", "PROPERTY"]),
];
/// What the names end in of the three tokens of a string that may have other things inside it.
const STRING_PARTS: [&[&str]; 3] =
    [&["START", "BEGIN", "BEG", "OPEN"], &["TEXT", "CONTENT", "PART", "FRAGMENT"], &["END", "CLOSE"]];

type Candidates = SmallVec<[Terminal; 4]>;

/// Whether a text has something that may open a string, a comment, a fraction or a name with a sigil.
pub(super) fn has_marks(text: &str) -> bool {
    let bytes = text.as_bytes();
    memchr::memchr3(b'"', b'\'', b'.', bytes).is_some()
        || memchr::memchr2(b'$', b'@', bytes).is_some()
        || COMMENTS.iter().any(|(opener, _)| memchr::memmem::find(bytes, opener.as_bytes()).is_some())
}

/// Whether this scanner knows a token for names or numbers that the plain one does not.
pub(super) fn has_other_class(grammar: &Grammar) -> bool {
    let plain_names: Vec<_> = grammar
        .real_terminals()
        .map(|terminal| (terminal, spelling::plain_name(grammar, terminal)))
        .collect();
    Class::ALL.into_iter().any(|class| {
        class
            .compound_terminal(&plain_names)
            .is_some_and(|own| Some(own) != class.terminal(grammar, &plain_names))
    })
}

pub(super) fn tokenize(grammar: &Grammar, text: &str, tokens: &mut TokenList) -> Result<(), Diagnostic> {
    let mut plain = Scanner::for_next_text(grammar, tokens)?;
    let known = tokens.take_prepared().unwrap_or_else(|| Box::new(KnownTokens::new(grammar)));
    let comments = known.comments.clone();
    let result = SourceScanner { grammar, text, plain: &mut plain, known: &known, comments }.cut(tokens);
    tokens.prepared.push(plain);
    tokens.prepared.push(known);
    result
}

/// What the grammar's tokens say about its texts.
struct KnownTokens {
    vocabulary: Vocabulary,
    comments: Vec<(&'static str, &'static str)>,
    /// In the order of [`SIGILS`].
    with_sigil: [Option<Terminal>; SIGILS.len()],
    string_parts: Option<[Terminal; 3]>,
}

struct SourceScanner<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    plain: &'a mut Scanner,
    known: &'a KnownTokens,
    /// Those that may still be closed in the rest of the text.
    comments: Vec<(&'static str, &'static str)>,
}

impl KnownTokens {
    fn new(grammar: &Grammar) -> Self {
        let vocabulary = Vocabulary::new(grammar);
        let called = |fits: &dyn Fn(&str) -> bool| {
            grammar.real_terminals().find(|&terminal| fits(&spelling::plain_name(grammar, terminal)))
        };
        let with_sigil =
            SIGILS.map(|(_, names)| names.iter().find_map(|&wanted| called(&|name| name == wanted)));
        let part = |endings: &[&str]| {
            called(&|name| name.contains("STR") && endings.iter().any(|ending| name.ends_with(ending)))
        };
        let string_parts = match (
            STRING_PARTS.map(part),
            grammar.find_terminal("'\"'"),
            vocabulary.members(Class::DoubleQuoted),
        ) {
            (_, Some(quote), &[content, ..]) => Some([quote, content, quote]),
            ([Some(start), Some(content), Some(end)], ..) => Some([start, content, end]),
            _ => None,
        };
        // What is a token opens no comment. With `%skip`, the grammar says itself what its comments are.
        let is_free = |(opener, _): &(&str, &str)| {
            grammar.annotations.skips.is_empty() && vocabulary.spelled_as(opener.as_bytes()).is_empty()
        };
        let comments = COMMENTS.into_iter().filter(is_free).collect();
        Self { vocabulary, comments, with_sigil, string_parts }
    }
}

impl SourceScanner<'_> {
    fn cut(&mut self, tokens: &mut TokenList) -> Result<(), Diagnostic> {
        let mut at = 0;
        while at < self.text.len() {
            if let Some(end) = self.comment_end(at) {
                at = end;
            } else if let Some(end) = self.add_string_in_parts(at, tokens)? {
                at = end;
            } else {
                let (candidates, end) = self.next_piece(at)?;
                if candidates.len() > 1 {
                    tokens.guess_next(&candidates, Doubt::Spelling);
                }
                if let Some(&first) = candidates.first() {
                    tokens.push(first, Span::new(at, end))?;
                }
                at = end;
            }
        }
        Ok(())
    }

    fn comment_end(&mut self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        let position = self.comments.iter().position(|(opener, _)| rest.starts_with(opener))?;
        let (opener, closer) = self.comments[position];
        let inside = &rest[opener.len()..];
        // `count(*)` and `a--b` are no comments.
        if matches!(opener, "(*" | "--")
            && !inside.starts_with(|next: char| next.is_whitespace() || next == '-')
        {
            return None;
        }
        match inside.find(closer) {
            Some(length) if closer == "\n" => Some(at + opener.len() + length),
            Some(length) => Some(at + opener.len() + length + closer.len()),
            None if closer == "\n" => Some(self.text.len()),
            None => {
                // Nothing further on is closed either.
                self.comments.remove(position);
                None
            }
        }
    }

    fn add_string_in_parts(&self, at: usize, tokens: &mut TokenList) -> Result<Option<usize>, Diagnostic> {
        let (Some([start, content, finish]), Some(b'"')) =
            (self.known.string_parts, self.text.as_bytes().get(at))
        else {
            return Ok(None);
        };
        let Some(end) = string_length(&self.text[at..]).map(|length| at + length) else { return Ok(None) };
        tokens.push(start, Span::new(at, at + 1))?;
        if end > at + 2 {
            tokens.push(content, Span::new(at + 1, end - 1))?;
        }
        tokens.push(finish, Span::new(end - 1, end))?;
        Ok(Some(end))
    }

    /// The tokens that it may be, or none for white space, and where it ends.
    fn next_piece(&mut self, at: usize) -> Result<(Candidates, usize), Diagnostic> {
        let plain = self.plain.next_piece(self.grammar, self.text, at);
        let plain_end = plain.as_ref().map_or(at, |&(_, end)| end);
        let (own, length) = self.literal_or_name(&self.text[at..]);
        if at + length >= plain_end && !own.is_empty() {
            return Ok((own, at + length));
        }
        let (Some(first), end) = plain? else { return Ok((Candidates::new(), plain_end)) };
        let piece = &self.text.as_bytes()[at..end];
        let mut candidates: Candidates = smallvec![first];
        candidates
            .extend(self.known.vocabulary.spelled_as(piece).into_iter().filter(|&other| other != first));
        if self.known.vocabulary.members(Class::Name).first() == Some(&first) {
            candidates.rotate_left(1);
        }
        // A word such as `plus` or `error` may only look like the name of a token.
        let is_only_name = spelling::operators(&spelling::plain_name(self.grammar, first)).next().is_some()
            || !self.grammar.is_used(first);
        if is_only_name || self.known.vocabulary.spelled_as(piece).is_empty() {
            let is_word = piece.first().is_some_and(u8::is_ascii_alphabetic);
            candidates.extend(
                self.known
                    .vocabulary
                    .members(Class::Name)
                    .first()
                    .copied()
                    .filter(|&name| is_word && name != first),
            );
        }
        Ok((candidates, end))
    }

    /// A string, a number or a name with a sigil, if one opens `rest`.
    fn literal_or_name(&self, rest: &str) -> (Candidates, usize) {
        let of_class = |length: usize| {
            Candidates::from_iter(
                self.known.vocabulary.classes_of(&rest.as_bytes()[..length]).first().copied(),
            )
        };
        let name = self.known.vocabulary.members(Class::Name).first().copied();
        match rest.as_bytes() {
            [quote @ (b'"' | b'\''), ..] => {
                let Some(length) = string_length(rest) else { return Default::default() };
                // In SQL, double quotes make a name.
                let mut candidates = of_class(length);
                if *quote == b'"'
                    && candidates.as_slice() == self.known.vocabulary.members(Class::SingleQuoted)
                {
                    candidates.extend(name);
                }
                (candidates, length)
            }
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                (of_class(number_length(rest)), number_length(rest))
            }
            // Where a dot is no token, it joins the parts of a name.
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] if self.known.vocabulary.spelled_as(b".").is_empty() => {
                let length = rest
                    .find(|next: char| !(is_alphanumeric_or_accent(next) || "_.".contains(next)))
                    .unwrap_or(rest.len());
                if rest[..length].contains('.') {
                    (Candidates::from_iter(name), length)
                } else {
                    Default::default()
                }
            }
            [first, b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                let Some(position) = SIGILS.iter().position(|&(sigil, _)| sigil == char::from(*first)) else {
                    return Default::default();
                };
                let is_token = !self.known.vocabulary.spelled_as(&[*first]).is_empty();
                let token =
                    self.known.with_sigil[position].or(if is_token || *first == b'.' { None } else { name });
                (Candidates::from_iter(token), 1 + scanner::word_length(&rest[1..]))
            }
            _ => Default::default(),
        }
    }
}

/// It may run over several lines. A backslash takes the next character, and a doubled quote is one.
fn string_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            byte if byte == bytes[0] && bytes.get(at + 1) == Some(&byte) && byte == b'\'' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// With its letters, as in `0x1F`, `1e-3` and `10UL`. Two dots are a range, and no part of it.
fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let (mut at, mut has_point) = (0, false);
    while let Some(&byte) = bytes.get(at) {
        let next = bytes.get(at + 1).copied().unwrap_or(b' ');
        let is_point =
            byte == b'.' && !has_point && next != b'.' && !(next.is_ascii_alphabetic() && next != b'e');
        let is_sign = matches!(byte, b'+' | b'-')
            && matches!(bytes[at - 1], b'e' | b'E')
            && next.is_ascii_digit()
            && !text.starts_with("0x");
        if !(byte.is_ascii_alphanumeric() || byte == b'_' || is_point || is_sign) {
            break;
        }
        has_point |= is_point;
        at += 1;
    }
    at
}
