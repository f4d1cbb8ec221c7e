//! Finds a table in a CSV file, whatever separates its cells and whatever stands above it.
//!
//! Each separator is tried, and each of the first lines is taken for the header. The one that names the most symbols is it.

use anyhow::{Result, bail, ensure};
use csv::ReaderBuilder;
use rustc_hash::FxHashMap;

use crate::base::{Source, words};
use crate::grammar::{Grammar, Symbol};
use crate::report::machine::csv::cell;
use crate::report::text::phrases;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// A title, a name and a line with ACTION and GOTO may stand above the header, but not a whole other sheet.
const MOST_LINES_ABOVE: usize = 100;
/// Nobody fills in a larger table, and pairing takes time in the product of the rows and the states.
pub(super) const MOST_ROWS: usize = 1_000;

pub(super) struct SheetRow {
    pub(super) title: String,
    /// Those that are not empty.
    pub(super) cells: FxHashMap<Symbol, String>,
}

pub(super) struct Sheet {
    pub(super) symbols: Vec<Symbol>,
    /// The titles of the columns that are no symbol's.
    pub(super) other_columns: Vec<String>,
    pub(super) rows: Vec<SheetRow>,
}

/// Without the white space that an editor or a paste may have left, and with plain quotes.
fn tidied(text: &str) -> String {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    text.trim_matches(is_blank).replace(['‘', '’', '′'], "'")
}

fn lines(text: &str, separator: u8) -> impl Iterator<Item = Vec<String>> {
    let reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    // The text is UTF-8 and the lines may have any length, so none is an error.
    reader.into_records().flatten().map(|record| record.iter().map(tidied).collect())
}

/// The titles that a symbol's column or row may have. A spreadsheet may have taken the first apostrophe away.
pub(super) fn titles(grammar: &Grammar, symbols: &[Symbol]) -> FxHashMap<String, Symbol> {
    let ways: [fn(&Grammar, Symbol) -> String; 4] = [
        |grammar, symbol| cell(&phrases::symbol(grammar, symbol)),
        |grammar, symbol| grammar.label(symbol).into(),
        |grammar, symbol| grammar.name(symbol).into(),
        |grammar, symbol| cell(&phrases::symbol(grammar, symbol)).replacen('\'', "", 1),
    ];
    let mut titles = FxHashMap::default();
    for way in ways {
        for &symbol in symbols {
            titles.entry(tidied(&way(grammar, symbol))).or_insert(symbol);
        }
    }
    // A spreadsheet capitalises what is typed into it. That is forgiven where it leaves no doubt.
    let mut in_other_cases: FxHashMap<String, Option<Symbol>> = FxHashMap::default();
    for &symbol in symbols {
        let label = grammar.label(symbol);
        for title in [label.to_lowercase(), label.to_uppercase(), words::capitalized(&label.to_lowercase())] {
            let known = in_other_cases.entry(title).or_insert(Some(symbol));
            known.take_if(|other| *other != symbol);
        }
    }
    for (title, symbol) in in_other_cases {
        if let Some(symbol) = symbol {
            titles.entry(title).or_insert(symbol);
        }
    }
    titles.remove("");
    titles
}

impl Sheet {
    /// `corner` is the title over the rows' titles.
    pub(super) fn read(source: &Source, grammar: &Grammar, symbols: &[Symbol], corner: &str) -> Result<Self> {
        let titles = titles(grammar, symbols);
        let (mut most_named, mut best) = (0, None);
        for separator in SEPARATORS {
            for (number, line) in lines(&source.text, separator).take(MOST_LINES_ABOVE).enumerate() {
                let named = line.iter().filter(|&title| titles.contains_key(title)).count();
                if named > most_named && line.len() > 1 {
                    (most_named, best) = (named, Some((separator, number, line)));
                }
            }
        }
        let Some((separator, number, header)) = best else {
            bail!(
                "{} has no line that names the grammar's symbols; `lrdbg table --blank --format csv` prints a table to fill in",
                source.name
            );
        };
        let first_symbol = header.iter().position(|title| titles.contains_key(title)).unwrap_or(0);
        let title_column = header
            .iter()
            .position(|title| title.eq_ignore_ascii_case(corner))
            .unwrap_or(first_symbol.saturating_sub(1));

        let mut sheet = Self { symbols: Vec::new(), other_columns: Vec::new(), rows: Vec::new() };
        let mut columns = Vec::new();
        for (position, title) in header.iter().enumerate() {
            if position == title_column || title.is_empty() {
                continue;
            }
            let Some(&symbol) = titles.get(title) else {
                sheet.other_columns.push(title.clone());
                continue;
            };
            ensure!(!sheet.symbols.contains(&symbol), "{} has two columns for {title}", source.name);
            sheet.symbols.push(symbol);
            columns.push((position, symbol));
        }
        for line in lines(&source.text, separator).skip(number + 1) {
            let filled = |position: usize| line.get(position).filter(|text| !text.is_empty()).cloned();
            let cells = FxHashMap::from_iter(
                columns.iter().filter_map(|&(position, symbol)| Some((symbol, filled(position)?))),
            );
            if line != header && (filled(title_column).is_some() || !cells.is_empty()) {
                sheet.rows.push(SheetRow { title: filled(title_column).unwrap_or_default(), cells });
            }
            ensure!(
                sheet.rows.len() <= MOST_ROWS,
                "{} has more than {MOST_ROWS} rows, which is too many to check",
                source.name
            );
        }
        Ok(sheet)
    }
}
