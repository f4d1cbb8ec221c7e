//! A text that lrdbg wrote from the user's files, and the way from its lines back to theirs.
//!
//! A comment such as `// grammar.js:42` at the end of a line says where that line comes from, and those after it up to
//! the next such comment. The comments are part of the text, so they stay right when it is edited.

use super::{Originals, Source, Span, words};

const OPENER: &str = "  // ";
/// More lines than this are counted and not named.
const MOST_LINES: usize = 4;

/// A place in one of the user's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FilePlace<'a> {
    pub(crate) file: &'a str,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

fn without_folders(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

impl Source {
    /// For a text that is written from this file.
    pub(crate) fn line_comment(&self, line: usize) -> String {
        format!("{OPENER}{}:{line}", words::escaped(without_folders(&self.name)))
    }

    /// Where the user finds `span`.
    pub(crate) fn file_place(&self, span: Span) -> FilePlace<'_> {
        let place = self.place_of_line(self.line(span));
        if self.originals.is_some() { place } else { FilePlace { column: self.column(span), ..place } }
    }

    /// The number by which the user knows a line.
    pub(crate) fn file_line(&self, line: usize) -> usize {
        self.place_of_line(line).line
    }

    pub(crate) fn file_lines(&self, lines: &[usize]) -> Vec<usize> {
        let mut shown = Vec::from_iter(lines.iter().map(|&line| self.file_line(line)));
        shown.dedup();
        shown
    }

    /// A line without the comment that says where it is from.
    pub(crate) fn bare_line<'a>(&self, text: &'a str) -> &'a str {
        match text.rsplit_once(OPENER) {
            Some((bare, _)) if self.originals.is_some() => bare,
            _ => text,
        }
    }

    pub(crate) fn place_of_line(&self, line: usize) -> FilePlace<'_> {
        let own = FilePlace { file: &self.name, line, column: 1 };
        let Some(Originals { names, .. }) = &self.originals else { return own };
        let commented = |line: usize| {
            let (file, line) = self.line_text(line).rsplit_once(OPENER)?.1.rsplit_once(':')?;
            let file = names.iter().find(|name| without_folders(name) == file)?;
            Some(FilePlace { file, line: line.parse().ok()?, column: 1 })
        };
        (1..=line.min(self.line_count())).rev().find_map(commented).unwrap_or(own)
    }

    /// `line 4`, `lines 4 and 5`, or `line 4 and grammar.json:812`
    pub(crate) fn line_words(&self, lines: &[usize]) -> String {
        let mut places = Vec::from_iter(lines.iter().map(|&line| self.place_of_line(line)));
        if self.originals.is_some() {
            places.sort_by_key(|place| (place.file != self.name, place.line));
            places.dedup();
        }
        let own_count = places.iter().filter(|place| place.file == self.name).count();
        let written = places.iter().map(|FilePlace { file, line, .. }| {
            if *file == self.name { line.to_string() } else { format!("{}:{line}", without_folders(file)) }
        });
        let list = words::list(written, "and", MOST_LINES);
        if own_count == 0 && !lines.is_empty() {
            list
        } else {
            format!("line{}\u{a0}{list}", words::plural(own_count))
        }
    }
}
