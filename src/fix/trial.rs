//! Tries declarations on the model, and writes those that are to be offered.

use std::sync::Arc;

use crate::base::{Limits, Progress};
use crate::grammar::edit::{Edit, Precedences};
use crate::grammar::read;
use crate::table::{Counts, Table};

/// The table that the grammar would have with `precedences`. No text is written or read for it.
pub fn table_with(
    table: &Table,
    precedences: &Precedences,
    limits: &Limits,
    progress: &Progress,
) -> Option<Table> {
    table.rebuilt(Arc::new(precedences.applied_to(&table.grammar)), limits, progress).ok()
}

/// Writes `precedences` into the file's text, and gives the table of that text. `left` are the conflicts
/// that their trial left.
pub fn written(
    table: &Table,
    precedences: &Precedences,
    left: Counts,
    limits: &Limits,
    progress: &Progress,
) -> Option<Arc<Table>> {
    let mut edit = Edit::new(&table.grammar);
    edit.set_precedences(precedences);
    // Bison refuses a file that expects more conflicts than it has.
    let settings = &table.grammar.settings;
    let before = table.counts();
    if settings.expect.is_some_and(|(expected, _)| left.shift_reduce < expected.min(before.shift_reduce)) {
        edit.declare(&format!("%expect {}", left.shift_reduce));
    }
    if settings.expect_rr.is_some_and(|(expected, _)| left.reduce_reduce < expected.min(before.reduce_reduce))
    {
        edit.declare(&format!("%expect-rr {}", left.reduce_reduce));
    }
    let source = Arc::new(table.grammar.source.with_text(edit.finish()));
    let grammar = read::read(source, table.grammar.numbering).ok()?;
    table.rebuilt(Arc::new(grammar), limits, progress).ok().map(Arc::new)
}
