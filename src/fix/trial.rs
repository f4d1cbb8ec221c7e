//! Builds the table that a grammar would have with other declarations.

use std::sync::Arc;

use crate::base::{Limits, Progress};
use crate::grammar::edit::{self, Precedences};
use crate::grammar::read;
use crate::table::Table;

/// The table with `precedences`, and with no more conflicts expected than are left. `None` if it cannot
/// be built.
pub fn table_with(
    table: &Table,
    precedences: &Precedences,
    limits: &Limits,
    progress: &Progress,
) -> Option<Arc<Table>> {
    let mut fixed = table_of_text(table, precedences.text(&table.grammar), limits, progress)?;
    for declaration in lowered_expectations(table, &fixed) {
        let text = edit::declare(&fixed.grammar, &declaration);
        fixed = table_of_text(&fixed, text, limits, progress)?;
    }
    Some(fixed)
}

/// Bison refuses a file that expects more conflicts than it has, so these declarations go with the fix.
fn lowered_expectations(old: &Table, fixed: &Table) -> Vec<String> {
    let settings = &old.grammar.settings;
    let before = old.counts();
    let after = fixed.counts();
    let mut declarations = Vec::new();
    if let Some((expected, _)) = settings.expect
        && after.shift_reduce < expected.min(before.shift_reduce)
    {
        declarations.push(format!("%expect {}", after.shift_reduce));
    }
    if let Some((expected, _)) = settings.expect_rr
        && after.reduce_reduce < expected.min(before.reduce_reduce)
    {
        declarations.push(format!("%expect-rr {}", after.reduce_reduce));
    }
    declarations
}

fn table_of_text(table: &Table, text: String, limits: &Limits, progress: &Progress) -> Option<Arc<Table>> {
    let source = Arc::new(table.grammar.source.with_text(text));
    let grammar = read::read(source, table.grammar.numbering).ok()?;
    table.rebuilt(Arc::new(grammar), limits, progress).ok().map(Arc::new)
}
