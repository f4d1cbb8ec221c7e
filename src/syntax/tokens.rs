//! What a lexer makes, and the white space and comments that all notations share.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until};
use nom::combinator::recognize;
use nom::{IResult, Parser};

use super::{Kind, annotation};
use crate::base::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    /// Whether only trivia stands before it on its line.
    pub starts_line: bool,
    pub span: Span,
}

/// A text in pieces. A lexer adds them in order, and each takes up where the last one ended.
pub struct Lexed<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
    pub trivia: Vec<Token>,
    position: usize,
    is_at_line_start: bool,
    /// The last `//` comment, if it is an `lrdbg:` one that the next line may go on with.
    open_annotation: Option<Span>,
}

impl<'a> Lexed<'a> {
    /// A file without actions has a token for about every eight bytes.
    const BYTES_PER_TOKEN: usize = 8;
    /// A larger file may be nearly all code, so no more room than this is taken in advance.
    const MOST_RESERVED: usize = 500_000;

    pub fn new(text: &'a str) -> Self {
        let room = (text.len() / Self::BYTES_PER_TOKEN).min(Self::MOST_RESERVED);
        Self {
            text,
            tokens: Vec::with_capacity(room),
            trivia: Vec::with_capacity(room),
            position: 0,
            is_at_line_start: true,
            open_annotation: None,
        }
    }

    /// The text that is still to be cut.
    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub fn is_at_line_start(&self) -> bool {
        self.is_at_line_start
    }

    #[inline]
    fn take(&mut self, kind: Kind, length: usize) -> Token {
        let span = Span::new(self.position, self.position + length);
        self.position += length;
        Token { kind, starts_line: self.is_at_line_start, span }
    }

    #[inline]
    pub fn add_token(&mut self, kind: Kind, length: usize) {
        let token = self.take(kind, length);
        self.tokens.push(token);
        self.is_at_line_start = false;
    }

    /// Takes the white space that comes next, if there is any.
    #[inline]
    pub fn add_whitespace(&mut self) {
        let rest = self.rest();
        // Nearly always one space or one line end comes next, and no character needs decoding.
        let length = match rest.as_bytes() {
            [b'!'..=b'~', ..] => 0,
            [b' ' | b'\n', b'!'..=b'~', ..] => 1,
            _ => rest.len() - rest.trim_ascii_start().trim_start_matches(is_blank).len(),
        };
        if length > 0 {
            self.is_at_line_start |=
                rest.as_bytes()[..length].iter().any(|&byte| byte == b'\n' || byte == b'\r');
            let token = self.take(Kind::Whitespace, length);
            self.trivia.push(token);
        }
    }

    pub fn add_comment(&mut self, comment: &str) {
        let is_line_comment = !comment.starts_with("/*");
        let is_on_next_line = |last: Span| {
            let gap = self.text[last.end()..self.position].trim_matches([' ', '\t']);
            matches!(gap, "\n" | "\r\n" | "\r")
        };
        let goes_on = is_line_comment && self.open_annotation.is_some_and(is_on_next_line);
        let is_annotation = goes_on || annotation::opens_annotations(comment);
        let token =
            self.take(if is_annotation { Kind::AnnotationComment } else { Kind::Comment }, comment.len());
        self.open_annotation = (is_annotation && is_line_comment).then_some(token.span);
        self.trivia.push(token);
    }

    /// Adds the `End` token, so that a parser always has a next token to look at.
    pub fn finish(mut self) -> Self {
        self.is_at_line_start = true;
        self.add_token(Kind::End, 0);
        self
    }
}

/// White space, with the invisible characters that editors and web pages leave behind.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

pub fn rest_of_line(input: &str) -> IResult<&str, &str> {
    take_till(|c| c == '\n' || c == '\r').parse(input)
}

/// A comment outside code. A preprocessor's `#line` counts as one.
pub fn comment(input: &str) -> IResult<&str, &str> {
    let block = (tag("/*"), take_until("*/"), tag("*/"));
    let line = (alt((tag("//"), tag("#line "))), rest_of_line);
    alt((recognize(block), recognize(line))).parse(input)
}
