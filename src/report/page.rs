//! Toned text that knows no terminal. Everything put into a row is escaped.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::base::words;
use crate::grammar::{Member, Nonterminal, RuleId, Symbol, Terminal};
use crate::parse::Recovery;
use crate::table::{Approach, Cell, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Dim,
    Strong,
    Terminal,
    Nonterminal,
    Shift,
    Reduce,
    Good,
    Warning,
    Bad,
    /// The handle, the lookahead: the thing that the moment is about.
    Marked,
}

/// What choosing a row leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    State(StateId),
    Cell(Cell),
    /// A cell of the LL(1) table.
    Prediction(Nonterminal, Terminal),
    /// By position among those of the explanation, the effect or the list on show.
    Example(usize),
    Sentence(usize),
    Entry(usize),
    Rule(RuleId),
    Symbol(Symbol),
    /// A line of the grammar.
    Line(usize),
    Method(Approach),
    Recovery(Recovery),
    Token(Terminal),
    Member(Member),
    Nonterminal(Nonterminal),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    pub pieces: Vec<(Tone, String)>,
    pub link: Option<Link>,
}

impl Row {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn of(tone: Tone, text: impl AsRef<str>) -> Self {
        Self::new().with(tone, text)
    }

    pub fn push(&mut self, tone: Tone, text: impl AsRef<str>) {
        let text = words::escaped(text.as_ref());
        match self.pieces.last_mut() {
            Some((last, known)) if *last == tone => known.push_str(&text),
            _ => self.pieces.push((tone, text.into())),
        }
    }

    pub fn with(mut self, tone: Tone, text: impl AsRef<str>) -> Self {
        self.push(tone, text);
        self
    }

    pub fn plain(self, text: impl AsRef<str>) -> Self {
        self.with(Tone::Plain, text)
    }

    pub fn dim(self, text: impl AsRef<str>) -> Self {
        self.with(Tone::Dim, text)
    }

    pub fn strong(self, text: impl AsRef<str>) -> Self {
        self.with(Tone::Strong, text)
    }

    pub fn then(mut self, other: Self) -> Self {
        self.pieces.extend(other.pieces);
        self
    }

    pub fn link(self, link: impl Into<Option<Link>>) -> Self {
        Self { link: link.into(), ..self }
    }

    pub fn toned(mut self, tone: Tone) -> Self {
        self.pieces.iter_mut().for_each(|piece| piece.0 = tone);
        self
    }

    pub fn joined(rows: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        rows.into_iter().reduce(|all, next| all.plain(separator).then(next)).unwrap_or_default()
    }

    pub fn width(&self) -> usize {
        self.pieces.iter().map(|(_, text)| text.width()).sum()
    }

    pub fn text(&self) -> String {
        self.pieces.iter().map(|(_, text)| text.as_str()).collect()
    }

    pub fn is_marked(&self) -> bool {
        self.pieces.iter().any(|piece| piece.0 == Tone::Marked)
    }

    /// Without the spaces at its end.
    pub fn trimmed(mut self) -> Self {
        while let Some((tone, text)) = self.pieces.pop() {
            if !text.trim_end().is_empty() {
                self.pieces.push((tone, text.trim_end().into()));
                break;
            }
        }
        self
    }

    /// Adds spaces up to `width`.
    pub fn padded(self, width: usize) -> Self {
        let missing = width.saturating_sub(self.width());
        self.plain(" ".repeat(missing))
    }

    /// Adds spaces in front, up to `width`.
    pub fn right_aligned(self, width: usize) -> Self {
        let link = self.link;
        Self::new().padded(width.saturating_sub(self.width())).then(self).link(link)
    }

    /// The characters that stand wholly within the columns `from..to`.
    pub fn columns(&self, from: usize, to: usize) -> Self {
        let (mut part, mut column) = (Self::new().link(self.link), 0);
        for (tone, c) in self.pieces.iter().flat_map(|(tone, text)| text.chars().map(move |c| (*tone, c))) {
            let start = column;
            column += c.width().unwrap_or(0);
            if column > to {
                break;
            }
            if start >= from {
                part.push(tone, c.encode_utf8(&mut [0; 4]));
            }
        }
        part
    }

    /// Ends in `…` if it had to be cut.
    pub fn clipped(self, width: usize) -> Self {
        if self.width() <= width { self } else { self.columns(0, width.saturating_sub(1)).dim("…") }
    }

    /// Starts with `…` if it had to be cut.
    pub fn clipped_in_front(self, width: usize) -> Self {
        let own = self.width();
        if own <= width { self } else { Self::of(Tone::Dim, "…").then(self.columns(own + 1 - width, own)) }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub rows: Vec<Row>,
    pub width: usize,
}

impl Page {
    pub fn new(width: usize) -> Self {
        Self { rows: Vec::new(), width }
    }

    /// Adds a row as it is, however wide.
    pub fn push(&mut self, row: Row) {
        self.rows.push(row);
    }

    /// Cuts the page to so many rows, ending in `…` if there were more.
    pub fn keep(&mut self, count: usize) {
        let is_cut = self.rows.len() > count;
        self.rows.truncate(count);
        if let Some(last) = self.rows.pop_if(|_| is_cut) {
            self.push(last.trimmed().columns(0, self.width.saturating_sub(1)).dim("…"));
        }
    }

    /// One empty row between parts, and none at the top.
    pub fn gap(&mut self) {
        if self.rows.last().is_some_and(|row| row.width() > 0) {
            self.rows.push(Row::new());
        }
    }

    pub fn heading(&mut self, text: impl AsRef<str>) {
        self.gap();
        self.wrap(Row::of(Tone::Strong, text), 0);
    }

    pub fn paragraph(&mut self, text: impl AsRef<str>) {
        self.wrap(Row::of(Tone::Plain, text), 0);
    }

    pub fn note(&mut self, text: impl AsRef<str>) {
        self.wrap(Row::of(Tone::Dim, text), 0);
    }

    /// Adds a row, broken between words where it is too wide. The later lines are indented by `hang`.
    pub fn wrap(&mut self, row: Row, hang: usize) {
        if row.width() <= self.width {
            return self.push(row);
        }
        let (width, hang) = (self.width.max(4), hang.min(self.width / 2));
        let (mut line, mut used, mut word) = (Row::new().link(row.link), 0, Row::new());
        let characters = row.pieces.iter().flat_map(|(tone, text)| text.chars().map(move |c| (*tone, c)));
        for (tone, c) in characters.chain([(Tone::Plain, ' ')]) {
            if c != ' ' && word.width() + c.width().unwrap_or(0) <= width - hang {
                word.push(tone, c.encode_utf8(&mut [0; 4]));
                continue;
            }
            if word.width() > 0 && used + word.width() > width {
                self.push(std::mem::replace(&mut line, Row::new().padded(hang)).columns(0, width));
                used = hang;
            }
            used += word.width() + usize::from(c == ' ');
            line = line.then(std::mem::take(&mut word));
            (if c == ' ' { &mut line } else { &mut word }).push(tone, c.encode_utf8(&mut [0; 4]));
        }
        self.push(line.columns(0, width));
    }

    /// Adds what `fill` writes, moved to the right.
    pub fn indented(&mut self, indent: usize, fill: impl FnOnce(&mut Self)) {
        let mut inner = Self::new(self.width.saturating_sub(indent));
        fill(&mut inner);
        self.rows.extend(inner.rows.into_iter().map(|row| row.clone().right_aligned(row.width() + indent)));
    }

    /// Adds rows of cells in aligned columns. The last cell wraps, and a row's link is its first cell's.
    pub fn columns(&mut self, rows: Vec<Vec<Row>>) {
        let mut widths = Vec::new();
        for cells in &rows {
            widths.resize(widths.len().max(cells.len()), 0);
            cells
                .iter()
                .zip(&mut widths)
                .rev()
                .skip(1)
                .for_each(|(cell, width)| *width = cell.width().max(*width));
        }
        for cells in rows {
            let (count, mut line, mut start) =
                (cells.len(), Row::new().link(cells.first().and_then(|cell| cell.link)), 0);
            for (cell, width) in cells
                .into_iter()
                .zip(&widths)
                .enumerate()
                .map(|(index, (cell, width))| (cell, (index + 1 < count).then_some(width)))
            {
                line = line.padded(start).then(cell);
                start += width.map_or(0, |width| width + 2);
            }
            self.wrap(line, start);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_keeps_every_word_and_the_width() {
        let mut page = Page::new(12);
        page.wrap(Row::of(Tone::Dim, "one two ").strong("three").plain(", and averyveryverylongword"), 2);
        let lines: Vec<_> = page.rows.iter().map(|row| row.text().trim_end().to_owned()).collect();
        assert_eq!(lines, ["one two", "  three, and", "  averyveryv", "  erylongwor", "  d"]);
    }

    #[test]
    fn clipping_counts_columns() {
        assert_eq!(Row::of(Tone::Plain, "日本語です").clipped(6).text(), "日本…");
        assert_eq!(Row::of(Tone::Plain, "abcdef").clipped_in_front(4).text(), "…def");
    }
}
