//! A line of toned text that knows no terminal. Everything put into a row is escaped.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::Tone;
use crate::base::words;
use crate::grammar::{Member, Nonterminal, RuleId, Symbol, Terminal};
use crate::parse::Recovery;
use crate::table::{Approach, Cell, StateId};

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

    /// Starts with `…` if it had to be cut, which is between words where that costs little.
    pub fn clipped_in_front(self, width: usize) -> Self {
        let own = self.width();
        if own <= width {
            return self;
        }
        let from = own + 1 - width;
        let near = self.columns(from, own.min(from + width / 3)).text();
        let stub = near.split_once(' ').map_or(0, |(stub, _)| stub.width());
        Self::of(Tone::Dim, "…").then(self.columns(from + stub, own))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clipping_counts_columns() {
        assert_eq!(Row::of(Tone::Plain, "日本語です").clipped(6).text(), "日本…");
        assert_eq!(Row::of(Tone::Plain, "abcdef").clipped_in_front(4).text(), "…def");
        assert_eq!(
            Row::of(Tone::Plain, "ALTER EVENT TRIGGER").clipped_in_front(17).text(),
            "… EVENT TRIGGER"
        );
    }
}
