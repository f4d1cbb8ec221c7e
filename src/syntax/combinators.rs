//! nom parsers over tokens that build the tree as they match.
//!
//! The parsers return nothing. [`token`] adds a leaf and [`node`] wraps what its parser adds, both in
//! one array that all of them share. nom backtracks by going on from an earlier copy of its input, and
//! tells nobody. So each [`Tokens`] remembers how long the array was when it was made, and cuts the array
//! back to that length before it adds anything. What a failed attempt left behind is then gone.

use std::cell::{Cell, RefCell};
use std::iter::{Copied, Enumerate};
use std::slice;

use nom::branch::alt;
use nom::combinator::not;
use nom::multi::many0;
use nom::{IResult, Needed, Parser};

use super::code::{self, Language};
use super::kind::Expected;
use super::tokens::{Lexed, Token};
use super::tree::{Entry, MOST_NESTED};
use super::{Kind, NodeId, annotation};
use crate::base::{Index, Span};

pub(super) type Parsed<'a> = IResult<Tokens<'a>, (), ()>;

/// A parser's "not here", after which nom tries the next alternative.
pub(super) const NO_MATCH: Parsed<'static> = Err(nom::Err::Error(()));

/// Runs a parser that takes every token, and gives the entries of its tree.
pub(super) fn build(lexed: &Lexed, language: Language, file: fn(Tokens) -> Parsed) -> Vec<Entry> {
    // Each token and each piece of trivia is a leaf, and there is about one inner node for each token.
    let mut entries = Vec::with_capacity(2 * lexed.tokens.len() + lexed.trivia.len());
    entries.push(Entry { kind: Kind::File, start: 0, after: NodeId::new(1) });
    let builder = Builder { lexed, language, entries: RefCell::new(entries), depth: Cell::new(0) };
    let start = Tokens { builder: &builder, rest: &lexed.tokens, entry_count: 1, trivia_count: 0 };
    let mut end = file(start).map_or(start, |(end, ())| end);
    // The parsers leave nothing over. If one ever did, the bytes would still belong in the tree.
    while end.next().kind != Kind::End {
        end = end.with_token(Kind::Stray);
    }
    let count = end.extended(|_| ()).entry_count as usize;

    let mut entries = builder.entries.into_inner();
    entries.truncate(count);
    entries[0].after = NodeId::new(count);
    entries.push(Entry { kind: Kind::End, start: lexed.text.len() as u32, after: NodeId::new(count) });
    entries
}

struct Builder<'a> {
    lexed: &'a Lexed<'a>,
    language: Language,
    entries: RefCell<Vec<Entry>>,
    /// The brackets that are open.
    depth: Cell<usize>,
}

impl Builder<'_> {
    /// Adds a token or a piece of trivia, and the parts that it is made of.
    #[inline(always)]
    fn add(&self, entries: &mut Vec<Entry>, kind: Kind, span: Span) {
        add_leaf(entries, kind, span.start());
        if matches!(kind, Kind::Code | Kind::TrialCode | Kind::AnnotationComment) {
            self.add_parts(entries, kind, span);
        }
    }

    #[inline(never)]
    fn add_parts(&self, entries: &mut Vec<Entry>, kind: Kind, span: Span) {
        let text = &self.lexed.text[span.range()];
        let (parts, part_kind, filling) = if kind == Kind::AnnotationComment {
            (annotation::lines(text), Kind::Annotation, Kind::CommentText)
        } else {
            (code::references(text, self.language), Kind::Reference, Kind::CodeText)
        };
        let whole = entries.len() - 1;
        let mut position = span.start();
        for part in parts {
            let part = Span::within(self.lexed.text, part);
            if position < part.start() {
                add_leaf(entries, filling, position);
            }
            add_leaf(entries, part_kind, part.start());
            position = part.end();
        }
        if position < span.end() {
            add_leaf(entries, filling, position);
        }
        entries[whole].after = NodeId::new(entries.len());
    }
}

#[inline]
fn add_leaf(entries: &mut Vec<Entry>, kind: Kind, start: usize) {
    entries.push(Entry { kind, start: start as u32, after: NodeId::new(entries.len() + 1) });
}

/// The input of the parsers: the tokens that are left, and how much of the tree goes with the others.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    builder: &'a Builder<'a>,
    /// Its last token is `End`, which no parser takes.
    rest: &'a [Token],
    entry_count: u32,
    /// The pieces of trivia that are in the tree.
    trivia_count: u32,
}

impl<'a> Tokens<'a> {
    #[inline]
    pub(super) fn next(self) -> Token {
        self.rest[0]
    }

    /// The tokens that are left, for looking ahead.
    #[inline]
    pub(super) fn rest(self) -> &'a [Token] {
        self.rest
    }

    pub(super) fn text_of(self, token: Token) -> &'a str {
        &self.builder.lexed.text[token.span.range()]
    }

    /// The text up to the next token.
    pub(super) fn text_before(self) -> &'a str {
        &self.builder.lexed.text[..self.next().span.start()]
    }

    /// Adds the trivia before the next token to the tree, and then what `add` does.
    #[inline(always)]
    fn extended(mut self, add: impl FnOnce(&mut Vec<Entry>)) -> Self {
        let mut entries = self.builder.entries.borrow_mut();
        entries.truncate(self.entry_count as usize);
        let end = self.next().span.start();
        while let Some(trivia) = self.builder.lexed.trivia.get(self.trivia_count as usize)
            && trivia.span.start() < end
        {
            self.builder.add(&mut entries, trivia.kind, trivia.span);
            self.trivia_count += 1;
        }
        add(&mut entries);
        self.entry_count = entries.len() as u32;
        self
    }

    /// Puts the next token into the tree, as a node of this kind.
    #[inline(always)]
    fn with_token(self, kind: Kind) -> Self {
        let extended = self.extended(|entries| self.builder.add(entries, kind, self.next().span));
        Self { rest: &self.rest[1..], ..extended }
    }
}

/// Takes a token of one kind.
#[inline]
pub(super) fn token(kind: Kind) -> impl Fn(Tokens) -> Parsed + Copy {
    token_if(move |found| found == kind)
}

/// Takes a token whose kind passes a test.
#[inline]
pub(super) fn token_if(test: impl Fn(Kind) -> bool + Copy) -> impl Fn(Tokens) -> Parsed + Copy {
    move |input| {
        let kind = input.next().kind;
        if kind != Kind::End && test(kind) { Ok((input.with_token(kind), ())) } else { NO_MATCH }
    }
}

#[inline]
pub(super) fn any_token(input: Tokens) -> Parsed {
    token_if(|_| true)(input)
}

/// Takes a token whose text passes a test, and gives it the kind that it has in this place.
pub(super) fn word(kind: Kind, test: impl Fn(&str) -> bool + Copy) -> impl Fn(Tokens) -> Parsed + Copy {
    move |input| {
        let next = input.next();
        if next.kind != Kind::End && test(input.text_of(next)) {
            Ok((input.with_token(kind), ()))
        } else {
            NO_MATCH
        }
    }
}

/// Takes nothing, and matches if the next token's kind passes a test.
#[inline]
pub(super) fn next_is(test: impl Fn(Kind) -> bool + Copy) -> impl Fn(Tokens) -> Parsed + Copy {
    move |input| if test(input.next().kind) { Ok((input, ())) } else { NO_MATCH }
}

/// Takes nothing, and matches if the next token is not the first on its line.
pub(super) fn same_line(input: Tokens) -> Parsed {
    if input.next().starts_line { NO_MATCH } else { Ok((input, ())) }
}

/// Takes nothing, and always matches.
fn nothing(input: Tokens) -> Parsed {
    Ok((input, ()))
}

/// Drops the values that nom's combinators make. The result of a parser is in the tree.
#[inline]
pub(super) fn run<'a>(mut parser: impl Parser<Tokens<'a>, Error = ()>, input: Tokens<'a>) -> Parsed<'a> {
    let (rest, _) = parser.parse(input)?;
    Ok((rest, ()))
}

/// Makes a node of all that `parser` takes. The trivia before it stays outside, so a node starts with
/// a token.
#[inline]
pub(super) fn node<'a>(
    kind: Kind,
    parser: impl Parser<Tokens<'a>, Error = ()>,
    input: Tokens<'a>,
) -> Parsed<'a> {
    let inside = input.extended(|entries| add_leaf(entries, kind, input.next().span.start()));
    let position = inside.entry_count as usize - 1;
    let (rest, ()) = run(parser, inside)?;
    input.builder.entries.borrow_mut()[position].after = NodeId::new(rest.entry_count as usize);
    Ok((rest, ()))
}

/// Like [`node`], for a node that may hold others of its kind.
pub(super) fn nested<'a>(
    kind: Kind,
    parser: impl Parser<Tokens<'a>, Error = ()>,
    input: Tokens<'a>,
) -> Parsed<'a> {
    nested_within(MOST_NESTED, kind, parser, input)
}

pub(super) fn nested_within<'a>(
    most_nested: usize,
    kind: Kind,
    parser: impl Parser<Tokens<'a>, Error = ()>,
    input: Tokens<'a>,
) -> Parsed<'a> {
    let depth = &input.builder.depth;
    if depth.get() == most_nested {
        return node(Kind::Error(Expected::LessNesting), many0(any_token), input);
    }
    depth.set(depth.get() + 1);
    let parsed = node(kind, parser, input);
    depth.set(depth.get() - 1);
    parsed
}

/// Takes a token and the rest of its line into an error node, so that one slip makes one message. It never takes
/// a `%%`, or what `rule_start` matches, so those survive.
pub(super) fn unexpected(expected: Expected, rule_start: fn(Tokens) -> Parsed) -> impl Fn(Tokens) -> Parsed {
    move |input| {
        let skipped = |input| run((not(rule_start), token_if(|kind| kind != Kind::Separator)), input);
        let rest_of_line = many0((same_line, skipped));
        node(Kind::Error(expected), (skipped, rest_of_line), input)
    }
}

/// Like [`unexpected`], but it matches anywhere, and leaves the next line alone.
pub(super) fn missing(expected: Expected, rule_start: fn(Tokens) -> Parsed) -> impl Fn(Tokens) -> Parsed {
    move |input| {
        let on_this_line = |input| run((same_line, unexpected(expected, rule_start)), input);
        run(alt((on_this_line, absent(expected))), input)
    }
}

/// Makes an error node that takes nothing.
pub(super) fn absent(expected: Expected) -> impl Fn(Tokens) -> Parsed {
    move |input| node(Kind::Error(expected), nothing, input)
}

/// `many0` and `many1` ask for this, to see that each round takes something.
impl<'a> nom::Input for Tokens<'a> {
    type Item = Token;
    type Iter = Copied<slice::Iter<'a, Token>>;
    type IterIndices = Enumerate<Self::Iter>;

    #[inline]
    fn input_len(&self) -> usize {
        self.rest.len()
    }

    fn take(&self, count: usize) -> Self {
        Self { rest: &self.rest[..count], ..*self }
    }

    fn take_from(&self, count: usize) -> Self {
        Self { rest: &self.rest[count..], ..*self }
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), self.take(count))
    }

    fn position<P: Fn(Token) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.rest.iter().copied()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.rest.len() { Ok(count) } else { Err(Needed::new(count - self.rest.len())) }
    }
}
