//! A grid for a spreadsheet, which must take each cell for text and none for a formula.

use ::csv::Writer;

use crate::report::figures::grid::Grid;
use crate::report::{Row, Tone, ascii};

/// A spreadsheet computes a cell that starts with one of these.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

pub(in crate::report) fn write(grid: &Grid) -> String {
    let mut writer = Writer::from_writer(Vec::new());
    for row in std::iter::once(&grid.titles()).chain(&grid.rows) {
        writer.write_record(row.iter().map(cell)).expect("the rows of a grid have one length");
    }
    let text = String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned();
    // Without a byte order mark, Excel reads a file in the system's own encoding.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

/// An apostrophe goes before what would start a formula, and a lone token is closed with another: `'+'`. Where the
/// custom is to separate with semicolons, a cell starts after each of those too.
pub(in crate::report) fn cell(row: &Row) -> String {
    let text = ascii::shown(&row.text(), false);
    let is_formula = |part: &str| part.trim_start_matches([' ', '"']).starts_with(FORMULA_STARTS);
    let guarded = |part: &str| if is_formula(part) { format!("'{part}") } else { part.to_owned() };
    let mut cell = Vec::from_iter(text.split(';').map(guarded)).join(";");
    if is_formula(&text) && matches!(row.pieces[..], [(Tone::Terminal, _)]) {
        cell.push('\'');
    }
    cell
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_starts_a_formula() {
        let token = |text| cell(&Row::of(Tone::Terminal, text));
        assert_eq!(["+", "=1+1", "a;@b", "a-b"].map(token), ["'+'", "'=1+1'", "a;'@b", "a-b"]);
        assert_eq!(cell(&Row::of(Tone::Terminal, "-").plain(" x")), "'- x");
    }
}
