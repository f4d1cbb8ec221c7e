//! What a lexer makes, and the loop, the white space and the comments that the lexers share.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until};
use nom::character::complete::{anychar, char};
use nom::combinator::{fail, recognize, value};
use nom::{IResult, Parser};

use super::literal::is_blank;
use super::{Kind, annotation};
use crate::base::{Limits, Span};

/// To learn that something is never closed, a lexer reads to the end of the file. It then goes on from
/// the next line, so that the rules there are kept, but only this often, so that the time stays linear.
const MOST_UNCLOSED: usize = 4;

/// Cuts a whole text, given the length of a comment and the parser of a token. All that follows a second `%%` is
/// one token.
#[inline]
pub(super) fn cut<'a>(
    text: &'a str,
    comment_length: impl Fn(&'a str) -> Option<usize>,
    token: impl Fn(&'a str) -> IResult<&'a str, Kind>,
) -> Lexed<'a> {
    let mut lexed = Lexed::new(text);
    let mut separators = 0;
    let mut unclosed = 0;
    loop {
        lexed.add_whitespace();
        let rest = lexed.rest();
        if let Some(length) = comment_length(rest) {
            lexed.add_comment(&rest[..length]);
            continue;
        }
        let Ok((after, kind)) = token(rest) else { break };
        unclosed += usize::from(kind == Kind::Unclosed);
        let length = if unclosed == MOST_UNCLOSED { rest.len() } else { rest.len() - after.len() };
        if kind == Kind::Skipped {
            lexed.add_skipped(length, false);
            continue;
        }
        lexed.add_token(kind, length);
        separators += usize::from(kind == Kind::Separator);
        if separators == 2 && !lexed.rest().is_empty() {
            lexed.add_token(Kind::Epilogue, lexed.rest().len());
        }
    }
    lexed.finish()
}

/// The text with spaces in place of some parts, which are in order. Every other byte keeps its offset.
pub(super) fn blanked(text: &str, parts: &[Span]) -> String {
    let mut blanked = String::with_capacity(text.len());
    for part in parts {
        blanked.push_str(&text[blanked.len()..part.start()]);
        blanked.extend(std::iter::repeat_n(' ', part.range().len()));
    }
    blanked.push_str(&text[blanked.len()..]);
    blanked
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(super) kind: Kind,
    /// Whether only trivia stands before it on its line.
    pub(super) starts_line: bool,
    pub(super) span: Span,
}

/// A text in pieces. A lexer adds them in order, and each takes up where the last one ended.
pub(super) struct Lexed<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: Vec<Token>,
    pub(super) trivia: Vec<Token>,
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

    pub(super) fn new(text: &'a str) -> Self {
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
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub(super) fn is_at_line_start(&self) -> bool {
        self.is_at_line_start
    }

    #[inline]
    fn take(&mut self, kind: Kind, length: usize) -> Token {
        let span = Span::new(self.position, self.position + length);
        self.position += length;
        Token { kind, starts_line: self.is_at_line_start, span }
    }

    #[inline]
    pub(super) fn add_token(&mut self, kind: Kind, length: usize) {
        let token = self.take(kind, length);
        self.tokens.push(token);
        self.is_at_line_start = false;
        if self.tokens.len() > Limits::WORDS_OF_GRAMMAR && !self.rest().is_empty() {
            // With nothing left to cut, the loop of any lexer ends.
            let excess = self.take(Kind::Excess, self.rest().len());
            self.trivia.push(excess);
        }
    }

    /// `breaks_line` makes the next token the first of a line.
    pub(super) fn add_skipped(&mut self, length: usize, breaks_line: bool) {
        let skipped = self.take(Kind::Skipped, length);
        self.trivia.push(skipped);
        self.is_at_line_start |= breaks_line;
    }

    /// Takes a part of the program around the grammar. The blanks at its two ends are white space.
    pub(super) fn add_program(&mut self, length: usize) {
        let part = &self.rest()[..length];
        let (before, code) = (length - part.trim_start().len(), part.trim().len());
        for (kind, length) in
            [(Kind::Whitespace, before), (Kind::Program, code), (Kind::Whitespace, length - before - code)]
        {
            if length > 0 {
                let piece = self.take(kind, length);
                self.trivia.push(piece);
            }
        }
    }

    /// Makes trivia of the tokens that have since been given a kind of trivia, such as `Skipped`.
    pub(super) fn set_skipped_aside(&mut self) {
        for at in 1..self.tokens.len() {
            let before = self.tokens[at - 1];
            self.tokens[at].starts_line |= before.kind.is_trivia() && before.starts_line;
        }
        self.trivia.extend(self.tokens.extract_if(.., |token| token.kind.is_trivia()));
        self.trivia.sort_by_key(|piece| piece.span);
    }

    /// Puts its pieces in the place of each token that has any.
    pub(super) fn cut_tokens(&mut self, mut pieces: impl FnMut(&Token) -> Vec<(Kind, Span)>) {
        for token in std::mem::take(&mut self.tokens) {
            let pieces = pieces(&token);
            if pieces.is_empty() {
                self.tokens.push(token);
            }
            for (position, (kind, span)) in pieces.into_iter().enumerate() {
                self.tokens.push(Token { kind, span, starts_line: token.starts_line && position == 0 });
            }
        }
    }

    /// Takes the white space that comes next, if there is any.
    #[inline]
    pub(super) fn add_whitespace(&mut self) {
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

    pub(super) fn add_comment(&mut self, comment: &str) {
        let is_line_comment = annotation::is_line_comment(comment);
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

    /// For pieces that were cut from a [`blanked`] text: the same pieces of the original, in which each blanked
    /// line outside code is a comment. The `>` of a literate file stays white space.
    pub(super) fn with_blanked_parts_of(self, original: &str) -> Lexed<'_> {
        let mut trivia = Vec::with_capacity(self.trivia.len());
        for piece in self.trivia {
            let mut done = piece.span.start();
            if piece.kind == Kind::Whitespace && !original[piece.span.range()].trim_ascii().is_empty() {
                let lines = original[piece.span.range()].split(['\n', '\r']);
                for line in
                    lines.map(|line| line.trim_matches(is_blank)).filter(|&line| !matches!(line, "" | ">"))
                {
                    let span = Span::within(original, line);
                    if done < span.start() {
                        trivia.push(Token { span: Span::new(done, span.start()), ..piece });
                    }
                    trivia.push(Token { kind: Kind::Comment, span, ..piece });
                    done = span.end();
                }
            }
            if done < piece.span.end() {
                trivia.push(Token { span: Span::new(done, piece.span.end()), ..piece });
            }
        }
        let Self { tokens, position, is_at_line_start, open_annotation, .. } = self;
        Lexed { text: original, tokens, trivia, position, is_at_line_start, open_annotation }
    }

    /// Adds the `End` token, so that a parser always has a next token to look at.
    pub(super) fn finish(mut self) -> Self {
        self.is_at_line_start = true;
        self.add_token(Kind::End, 0);
        self
    }
}

pub(super) fn rest_of_line(input: &str) -> IResult<&str, &str> {
    take_till(|c| c == '\n' || c == '\r').parse(input)
}

/// A comment outside code. A preprocessor's `#line` counts as one.
pub(super) fn comment(input: &str) -> IResult<&str, &str> {
    let block = (tag("/*"), take_until("*/"), tag("*/"));
    let line = (alt((tag("//"), tag("#line "))), rest_of_line);
    alt((recognize(block), recognize(line))).parse(input)
}

#[inline]
pub(super) fn c_comment_length(input: &str) -> Option<usize> {
    if !input.starts_with(['/', '#']) {
        return None;
    }
    comment(input).ok().map(|(_, comment)| comment.len())
}

pub(super) fn line_length(input: &str) -> usize {
    input.find(['\n', '\r']).unwrap_or(input.len())
}

/// A parser for a token whose end is found by counting, which `length` does.
pub(super) fn measured<'a>(
    kind: Kind,
    length: impl Fn(&'a str) -> Option<usize>,
) -> impl Fn(&'a str) -> IResult<&'a str, Kind> {
    move |input| match length(input) {
        Some(length) => Ok((&input[length..], kind)),
        None => fail().parse(input),
    }
}

/// Takes any one character.
pub(super) fn punctuation(input: &str) -> IResult<&str, Kind> {
    alt((
        value(Kind::Colon, char(':')),
        value(Kind::Bar, char('|')),
        value(Kind::Semicolon, char(';')),
        value(Kind::Comma, char(',')),
        value(Kind::Equals, char('=')),
        value(Kind::OpenParenthesis, char('(')),
        value(Kind::CloseParenthesis, char(')')),
        value(Kind::CloseBracket, char(']')),
        value(Kind::Stray, anychar),
    ))
    .parse(input)
}
