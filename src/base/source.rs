//! A named text, and places in it.

use std::ops::Range;
use std::sync::OnceLock;

use super::{Encoding, ReadingOptions};

/// Finding a column counts through two blocks at most, and the totals take under 1% of the text's size.
const BLOCK_BYTES: usize = 1024;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub(crate) fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// Where `part`, which was cut from `whole`, stands in it.
    pub(crate) fn within(whole: &str, part: &str) -> Self {
        let start = part.as_ptr() as usize - whole.as_ptr() as usize;
        Self::new(start, start + part.len())
    }

    pub(crate) fn start(self) -> usize {
        self.start as usize
    }

    pub(crate) fn end(self) -> usize {
        self.end as usize
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// The files that lrdbg has written a text from.
#[derive(Clone, Debug)]
pub(crate) struct Originals {
    /// The first is the one that the user edits, and the text has its name. The last is the one that was read.
    pub(crate) names: Vec<String>,
    /// The first has changed since the last was made from it.
    pub(crate) is_stale: bool,
}

/// Decoded text with its line ends as they were, so that saving it loses nothing.
#[derive(Debug, Default)]
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) encoding: Encoding,
    /// How to read it, if it is a grammar. Any other text has the defaults.
    pub(crate) options: ReadingOptions,
    /// `None` for the text of a file as it is.
    pub(crate) originals: Option<Originals>,
    line_starts: OnceLock<Vec<u32>>,
    /// The characters before each block, so that a column on a very long line is quick to find.
    block_characters: OnceLock<Vec<usize>>,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), ..Self::default() }
    }

    pub(crate) fn decode(name: &str, bytes: Vec<u8>) -> anyhow::Result<Self> {
        let (text, encoding) = Encoding::decode(bytes).map_err(|cause| anyhow::anyhow!("{name}: {cause}"))?;
        Ok(Self { encoding, ..Self::new(name, text) })
    }

    /// The same file with other contents.
    pub(crate) fn with_text(&self, text: String) -> Self {
        let (options, originals) = (self.options.clone(), self.originals.clone());
        Self { encoding: self.encoding, options, originals, ..Self::new(&self.name, text) }
    }

    pub(crate) fn with_options(self, options: ReadingOptions) -> Self {
        Self { options, ..self }
    }

    /// For a text that is never saved, and whose reader knows only line feeds. A file whose lines all end in a carriage
    /// return gets those instead, which moves no byte. In any other file, a carriage return may be meant as one.
    pub(crate) fn with_line_feeds(self) -> Self {
        if self.text.contains('\n') { self } else { self.with_text(self.text.replace('\r', "\n")) }
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let mut starts = vec![0];
            for position in memchr::memchr2_iter(b'\n', b'\r', bytes) {
                // `\r\n` is one line end, and is counted at its `\n`.
                if !bytes[position..].starts_with(b"\r\n") {
                    starts.push(position as u32 + 1);
                }
            }
            starts
        })
    }

    pub(crate) fn line_count(&self) -> usize {
        self.line_starts().len()
    }

    /// The line on which `span` starts, counted from 1.
    pub(crate) fn line(&self, span: Span) -> usize {
        self.line_starts().partition_point(|&start| start <= span.start)
    }

    /// The column at which `span` starts, in characters, counted from 1.
    pub(crate) fn column(&self, span: Span) -> usize {
        let line_start = self.line_span(self.line(span)).start();
        self.characters_before(span.start()) - self.characters_before(line_start) + 1
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK_BYTES;
        self.block_characters()[block] + count_characters(&self.text.as_bytes()[block * BLOCK_BYTES..offset])
    }

    fn block_characters(&self) -> &[usize] {
        self.block_characters.get_or_init(|| {
            let mut totals = vec![0];
            let mut total = 0;
            for block in self.text.as_bytes().chunks(BLOCK_BYTES) {
                total += count_characters(block);
                totals.push(total);
            }
            totals
        })
    }

    /// A line with its line end.
    pub(crate) fn line_span(&self, line: usize) -> Span {
        let starts = self.line_starts();
        Span { start: starts[line - 1], end: starts.get(line).copied().unwrap_or(self.text.len() as u32) }
    }

    /// A line without its line end.
    pub(crate) fn line_text(&self, line: usize) -> &str {
        self.slice(self.line_span(line)).trim_end_matches(['\r', '\n'])
    }

    /// The line end that new lines should have.
    pub(crate) fn newline(&self) -> &str {
        let first_line = self.slice(self.line_span(1));
        let line_end = &first_line[self.line_text(1).len()..];
        if line_end.is_empty() { "\n" } else { line_end }
    }
}

/// The characters that start in a piece of UTF-8, which may be cut anywhere.
fn count_characters(bytes: &[u8]) -> usize {
    if bytes.is_ascii() {
        return bytes.len();
    }
    let is_continuation = |byte: u8| byte & 0b1100_0000 == 0b1000_0000;
    bytes.iter().filter(|&&byte| !is_continuation(byte)).count()
}

/// Two versions of a file are mostly equal, and blocks of this size are compared faster than bytes are.
const COMPARED_AT_ONCE: usize = 256;

/// The bytes that two texts share at their start. That may end inside a character.
pub(crate) fn common_prefix_length(one: &str, other: &str) -> usize {
    let (one, other) = (one.as_bytes(), other.as_bytes());
    let blocks = one.chunks_exact(COMPARED_AT_ONCE).zip(other.chunks_exact(COMPARED_AT_ONCE));
    let whole = COMPARED_AT_ONCE * blocks.take_while(|(a, b)| a == b).count();
    whole + one[whole..].iter().zip(&other[whole..]).take_while(|(a, b)| a == b).count()
}

/// Likewise at their end.
pub(crate) fn common_suffix_length(one: &str, other: &str) -> usize {
    let (one, other) = (one.as_bytes(), other.as_bytes());
    let blocks = one.rchunks_exact(COMPARED_AT_ONCE).zip(other.rchunks_exact(COMPARED_AT_ONCE));
    let whole = COMPARED_AT_ONCE * blocks.take_while(|(a, b)| a == b).count();
    let rest = one.iter().rev().zip(other.iter().rev()).skip(whole);
    whole + rest.take_while(|(a, b)| a == b).count()
}
