//! Rows laid out to a width: paragraphs, indents and columns.

use unicode_width::UnicodeWidthChar;

use super::{Row, Tone};

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub rows: Vec<Row>,
    pub width: usize,
}

impl Page {
    pub fn new(width: usize) -> Self {
        Self { rows: Vec::new(), width }
    }

    pub fn written(width: usize, write: impl FnOnce(&mut Self)) -> Self {
        let mut page = Self::new(width);
        write(&mut page);
        page
    }

    /// Adds a row as it is, however wide.
    pub fn push(&mut self, row: Row) {
        self.rows.push(row);
    }

    /// Cuts the page to so many rows, ending in `mark` if there were more.
    pub fn keep(&mut self, count: usize, mark: Row) {
        let is_cut = self.rows.len() > count;
        self.rows.truncate(count);
        if let Some(last) = self.rows.pop_if(|_| is_cut) {
            self.push(last.trimmed().columns(0, self.width.saturating_sub(mark.width())).then(mark));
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
        let inner = Self::written(self.width.saturating_sub(indent), fill);
        self.rows.extend(inner.rows.into_iter().map(|row| row.clone().right_aligned(row.width() + indent)));
    }

    /// Adds two blocks, of which the second starts at `column`.
    pub fn side_by_side(&mut self, left: &[Row], column: usize, right: &[Row]) {
        let row = |rows: &[Row], line: usize| rows.get(line).cloned().unwrap_or_default();
        let lines = 0..left.len().max(right.len());
        self.rows.extend(lines.map(|line| row(left, line).padded(column).then(row(right, line))));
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
}
