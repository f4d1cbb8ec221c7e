//! Rows and columns in no particular format.

use crate::grammar::Symbol;
use crate::report::layout::COLUMN_GAP;
use crate::report::{Page, Row, Tone};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::report) enum Alignment {
    Left,
    Centre,
    Right,
    /// To the left, and on as many lines as it takes.
    Wrapped,
}

pub(in crate::report) struct Column {
    pub(in crate::report) title: Row,
    /// The title over it and its neighbours, such as `ACTION`. It may be empty.
    pub(in crate::report) group: &'static str,
    pub(in crate::report) alignment: Alignment,
    pub(in crate::report) symbol: Option<Symbol>,
    /// Of its widest cell. A column that was emptied keeps it, as room for the answers.
    pub(in crate::report) width: usize,
}

impl Column {
    pub(in crate::report) fn new(title: &str, alignment: Alignment) -> Self {
        Self { title: Row::of(Tone::Plain, title), group: "", alignment, symbol: None, width: title.len() }
    }
}

/// The first cell of a row is its title.
pub(in crate::report) struct Grid {
    pub(in crate::report) columns: Vec<Column>,
    pub(in crate::report) rows: Vec<Vec<Row>>,
    /// The rules and the routines that the cells name.
    pub(in crate::report) legend: Vec<Row>,
    pub(in crate::report) is_blank: bool,
}

impl Grid {
    /// `None` as soon as the rows would take more than `room` characters.
    pub(super) fn within(
        mut room: usize,
        mut columns: Vec<Column>,
        all_rows: impl Iterator<Item = Vec<Row>>,
    ) -> Option<Self> {
        let mut rows = Vec::new();
        for row in all_rows {
            for (cell, column) in row.iter().zip(&mut columns) {
                room = room.checked_sub(cell.width() + COLUMN_GAP)?;
                column.width = column.width.max(cell.width());
            }
            rows.push(row);
        }
        Some(Self { columns, rows, legend: Vec::new(), is_blank: false })
    }

    /// Empties all but the titles, and the first `given` cells after the first title.
    pub(super) fn make_blank(&mut self, given: usize) {
        self.is_blank = true;
        for cell in self.rows.iter_mut().flat_map(|row| &mut row[1..]).skip(given) {
            *cell = Row::new();
        }
        // A table's columns all get one width, or a wide one would give its conflict away.
        let mut of_symbols = Vec::from_iter(self.columns.iter_mut().filter(|column| column.symbol.is_some()));
        let widest = of_symbols.iter().map(|column| column.width).max().unwrap_or(0);
        for column in &mut of_symbols {
            column.width = widest;
        }
    }

    pub(in crate::report) fn titles(&self) -> Vec<Row> {
        self.columns.iter().map(|column| column.title.clone()).collect()
    }

    /// As plain text, with a line to write on in each cell of an exercise.
    pub(super) fn page(&self) -> Page {
        let mut lines = vec![self.titles()];
        for row in &self.rows {
            let mut cells = row.clone();
            for (cell, column) in cells.iter_mut().zip(&self.columns) {
                if self.is_blank && cell.is_empty() {
                    *cell = Row::of(Tone::Dim, "_".repeat(column.width));
                }
            }
            lines.push(cells);
        }
        let mut page = Page::new(usize::MAX);
        page.rows.clone_from(&self.legend);
        page.gap();
        page.columns(lines);
        page
    }
}
