//! A named text, and places in it.

use std::ops::Range;
use std::sync::OnceLock;

use super::Encoding;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// Where `part`, which was cut from `whole`, stands in it.
    pub fn within(whole: &str, part: &str) -> Self {
        let start = part.as_ptr() as usize - whole.as_ptr() as usize;
        Self::new(start, start + part.len())
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// Decoded text with its line ends as they were, so that saving it loses nothing.
#[derive(Debug, Default)]
pub struct Source {
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
    line_starts: OnceLock<Vec<u32>>,
    /// The characters before each block, so that a column on a very long line is quick to find.
    block_characters: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), ..Self::default() }
    }

    pub fn decode(name: &str, bytes: Vec<u8>) -> anyhow::Result<Self> {
        let (text, encoding) = Encoding::decode(bytes).map_err(|cause| anyhow::anyhow!("{name}: {cause}"))?;
        Ok(Self { encoding, ..Self::new(name, text) })
    }

    /// The same file with other contents.
    pub fn with_text(&self, text: String) -> Self {
        Self { encoding: self.encoding, ..Self::new(&self.name, text) }
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends =
                memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
            std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect()
        })
    }

    pub fn line_count(&self) -> usize {
        self.line_starts().len()
    }

    /// The line on which `span` starts, counted from 1.
    pub fn line(&self, span: Span) -> usize {
        self.line_starts().partition_point(|&start| start <= span.start)
    }

    /// The column at which `span` starts, in characters, counted from 1.
    pub fn column(&self, span: Span) -> usize {
        self.characters_before(span.start()) - self.characters_before(self.line_span(self.line(span)).start())
            + 1
    }

    fn characters_before(&self, offset: usize) -> usize {
        const BLOCK: usize = 1024;
        let count = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        let totals = self.block_characters.get_or_init(|| {
            let mut totals = vec![0];
            self.text
                .as_bytes()
                .chunks(BLOCK)
                .for_each(|block| totals.push(totals[totals.len() - 1] + count(block)));
            totals
        });
        totals[offset / BLOCK] + count(&self.text.as_bytes()[offset - offset % BLOCK..offset])
    }

    /// A line with its line end.
    pub fn line_span(&self, line: usize) -> Span {
        let starts = self.line_starts();
        Span { start: starts[line - 1], end: starts.get(line).copied().unwrap_or(self.text.len() as u32) }
    }

    /// A line without its line end.
    pub fn line_text(&self, line: usize) -> &str {
        self.slice(self.line_span(line)).trim_end_matches(['\r', '\n'])
    }

    /// The line end that new lines should have.
    pub fn newline(&self) -> &str {
        let first = self.slice(self.line_span(1));
        Some(&first[self.line_text(1).len()..]).filter(|end| !end.is_empty()).unwrap_or("\n")
    }
}
