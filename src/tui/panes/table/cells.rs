//! The rows, columns and cells of either kind of table, wherever they are on the screen.

use ratatui::layout::Rect;

use crate::base::Index;
use crate::document::Breakpoint;
use crate::document::queries::Comparison;
use crate::grammar::Symbol;
use crate::report::text::{cell, phrases, predictive, table};
use crate::report::{Page, Row, Tone};
use crate::table::{Cell, StateId};
use crate::tui::model::{Cursor, Model};
use crate::tui::widgets::frame;

/// The names of the LL(1) table's rows are cut to this.
pub const WIDEST_ROW_NAME: usize = 16;
/// From this height the pane can spare a second line for the summary.
const TALL: u16 = 6;

pub fn title(model: &Model) -> Row {
    let name = if model.is_top_down() { "LL(1) table" } else { "ACTION / GOTO" };
    let comparison = model.document.result::<Comparison>();
    let has_changes = comparison.is_some_and(|compared| !compared.differences.changed.is_empty());
    frame::title(name, has_changes.then(|| Row::of(Tone::Warning, "* changed")))
}

/// It always has the same number of rows, so that the grid above it holds still.
pub fn summary(model: &Model, area: Rect) -> Vec<Row> {
    let cursor = model.cursor();
    let summary = match model.top_down() {
        Some(table) => predictive::summary(table, cursor.nonterminal, cursor.lookahead()),
        None => cell::summary(model.parser(), cursor.state, cursor.symbol),
    };
    let lines = if area.height < TALL { 1 } else { 2 };
    let mut page = Page::new(area.width.into());
    page.wrap(summary, 0);
    page.keep(lines, Row::of(Tone::Dim, "… ").strong("w").dim(" why"));
    page.rows.resize(lines, Row::new());
    page.rows
}

pub fn cursor_row(model: &Model) -> usize {
    let cursor = model.cursor();
    if model.is_top_down() { cursor.nonterminal.index().saturating_sub(1) } else { cursor.state.index() }
}

/// The cursor as it would be in another cell. A row past the end is the last.
pub fn cursor_at(model: &Model, row: usize, symbol: Symbol) -> Cursor {
    let row = row.min(model.row_count() - 1);
    if model.is_top_down() {
        Cursor { nonterminal: Index::new(row + 1), symbol, ..model.cursor() }
    } else {
        Cursor { state: StateId::new(row), symbol, ..model.cursor() }
    }
}

pub fn all_columns(model: &Model) -> Vec<Symbol> {
    let mut columns = table::columns(model.grammar());
    if model.is_top_down() {
        columns.retain(|symbol| symbol.terminal().is_some());
    }
    columns
}

/// Under LL(1) it looks at the cursor's row, whatever `state` is.
pub fn has_entry(model: &Model, state: StateId, symbol: Symbol) -> bool {
    let automaton = &model.table().automaton;
    match (symbol, model.top_down()) {
        (Symbol::Terminal(terminal), Some(table)) => {
            table.rules(model.cursor().nonterminal, terminal).next().is_some()
        }
        (Symbol::Terminal(terminal), None) => !automaton.candidates(Cell { state, terminal }).is_empty(),
        (Symbol::Nonterminal(nonterminal), _) => automaton.goto(state, nonterminal).is_some(),
    }
}

pub fn row_name(model: &Model, row: usize) -> Row {
    let Cursor { state, nonterminal, .. } = cursor_at(model, row, model.cursor().symbol);
    if model.is_top_down() {
        return phrases::symbol(model.grammar(), nonterminal).clipped(WIDEST_ROW_NAME);
    }
    let has_breakpoint = model.stepper.breakpoints().contains(&Breakpoint::State(state));
    let dot = Row::of(Tone::Bad, if has_breakpoint { "●" } else { "" });
    if model.table().is_reachable(state) {
        dot.strong(state.to_string())
    } else {
        dot.dim(format!("({state})"))
    }
}

pub fn entry(model: &Model, place: Cursor) -> Row {
    if let Some(table) = model.top_down() {
        return predictive::cell(table, place.nonterminal, place.lookahead());
    }
    let mut entry = table::cell(model.parser(), place.state, place.symbol);
    if has_changed(model, place) {
        entry.push(Tone::Warning, "*");
    }
    entry
}

/// Whether an edit changed the cell.
pub fn has_changed(model: &Model, place: Cursor) -> bool {
    let compared = model.document.result::<Comparison>();
    compared.zip(place.cell()).is_some_and(|(compared, cell)| compared.differences.changed.contains(&cell))
}
