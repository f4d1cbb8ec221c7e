//! The cell in which the parser does not do what a tree needs.

use serde::Serialize;

use super::lazy::fields;
use crate::base::Index;
use crate::parse::Departure;
use crate::table::Table;

/// `step` counts from 1, as the rows of a trace do.
pub(super) fn departure<'a>(table: &'a Table, departure: &Departure) -> impl Serialize + use<'a> {
    fields!(
        state: departure.cell.state.index(),
        token: table.grammar.name(departure.cell.terminal),
        at: departure.at,
        step: departure.step + 1,
        took: departure.took.to_string(),
        needed: departure.needed.to_string(),
        lines: table.grammar.source.file_lines(&departure.lines(table)),
    )
}
