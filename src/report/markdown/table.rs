//! A grid as a table, under its legend.

use super::markup;
use crate::report::Row;
use crate::report::figures::grid::{Alignment, Grid};

pub(in crate::report) fn table(grid: &Grid) -> String {
    let mut text = String::new();
    for row in &grid.legend {
        text += &format!("- {}\n", markup::inline(row, usize::MAX));
    }
    if !text.is_empty() {
        text.push('\n');
    }
    text += &line(&grid.titles());
    for column in &grid.columns {
        text += match column.alignment {
            Alignment::Left | Alignment::Wrapped => "|:--",
            Alignment::Centre => "|:-:",
            Alignment::Right => "|--:",
        };
    }
    text += "|\n";
    text.extend(grid.rows.iter().map(|row| line(row)));
    text
}

/// A bar ends a cell even inside code.
fn line(cells: &[Row]) -> String {
    let cells =
        cells.iter().map(|cell| format!("| {} ", markup::inline(cell, usize::MAX).replace('|', "\\|")));
    String::from_iter(cells) + "|\n"
}
