//! What was found in a table of either kind, and its page.

use super::sheet::Sheet;
use crate::base::words;
use crate::grammar::{Grammar, Symbol};
use crate::report::{Page, Row, Tone};

/// Who has more mistakes should mend these first.
const MOST_SHOWN: usize = 100;
const MOST_NAMED: usize = 12;
pub(super) const LONGEST_QUOTE: usize = 60;

pub(super) struct WrongCell {
    /// `State 7 on +`
    pub(super) place: String,
    pub(super) given: String,
    pub(super) expected: String,
    pub(super) reasons: Vec<Row>,
}

#[derive(Default)]
pub(crate) struct Marking {
    /// What is no mistake, but bears on the others.
    pub(super) notes: Vec<String>,
    /// Whole sentences about the rows and columns that are missing, or are too many.
    pub(super) faults: Vec<Row>,
    pub(super) wrong_cells: Vec<WrongCell>,
    pub(super) cell_count: usize,
}

impl Marking {
    /// With what there is to say of the sheet's columns.
    pub(super) fn new(sheet: &Sheet, grammar: &Grammar, symbols: &[Symbol]) -> Self {
        let mut marking = Self::default();
        if !sheet.other_columns.is_empty() {
            let titles =
                sheet.other_columns.iter().map(|title| format!("`{}`", words::excerpt(title, LONGEST_QUOTE)));
            let titles = words::list(titles, "or", MOST_NAMED);
            marking
                .notes
                .push(format!("The real table has no column {titles}, so what stands there is not checked."));
        }
        let missing = Vec::from_iter(symbols.iter().filter(|symbol| !sheet.symbols.contains(symbol)));
        if !missing.is_empty() {
            let names =
                words::list(missing.into_iter().map(|&symbol| grammar.label(symbol)), "or", MOST_NAMED);
            marking
                .notes
                .push(format!("Your table has no column for {names}, so those cells count as empty."));
        }
        marking
    }

    pub(crate) fn mistake_count(&self) -> usize {
        self.faults.len() + self.wrong_cells.len()
    }

    pub(crate) fn write(&self, page: &mut Page) {
        for note in &self.notes {
            page.note(note);
        }
        for fault in self.faults.iter().take(MOST_SHOWN) {
            page.gap();
            page.wrap(fault.clone(), 2);
        }
        for WrongCell { place, given, expected, reasons } in self.wrong_cells.iter().take(MOST_SHOWN) {
            let mut row = Row::of(Tone::Strong, place);
            row = if given.is_empty() {
                row.plain(" is empty")
            } else {
                row.plain(" has ").with(Tone::Bad, words::excerpt(given, LONGEST_QUOTE))
            };
            row = if expected.is_empty() {
                row.plain(", and should be empty.")
            } else {
                row.plain(", and should have ").with(Tone::Good, expected).plain(".")
            };
            page.gap();
            page.wrap(row, 2);
            page.indented(2, |page| {
                for reason in reasons {
                    page.wrap(reason.clone(), 2);
                }
            });
        }
        page.gap();
        page.wrap(self.verdict(), 0);
    }

    fn verdict(&self) -> Row {
        let (wrong, cells) = (self.wrong_cells.len(), words::count(self.cell_count, "cell"));
        if self.mistake_count() == 0 {
            return Row::of(Tone::Good, format!("The table is right, in all its {cells}."));
        }
        let verb = |count: usize| if count == 1 { "is" } else { "are" };
        let mut text = format!("{} of {cells} {} wrong", words::number(wrong), verb(wrong));
        if let count @ 1.. = self.faults.len() {
            text += &format!(", and {} {} missing or extra", words::count(count, "row"), verb(count));
        }
        let is_cut = wrong.max(self.faults.len()) > MOST_SHOWN;
        Row::of(Tone::Bad, text + ".").dim_if(is_cut, format!(" These are the first {MOST_SHOWN}."))
    }
}
