//! What the Conflicts pane shows.

use super::order::conflicts_in_order;
use crate::base::words;
use crate::report::text::{causes, cell, conflict, predictive};
use crate::report::{Link, Page, Row, Tone};
use crate::table::predictive::PredictiveTable;
use crate::table::{Approach, Cell};
use crate::tui::model::{Cursor, Model};
use crate::tui::widgets::frame;

pub fn title(model: &Model) -> Row {
    if model.selection.conflict().is_some_and(|cell| model.table().conflict_at(cell).is_none())
        && !model.is_top_down()
    {
        return frame::title("Settled by precedence", None);
    }
    frame::title("Conflicts", title_details(model).into_iter().map(|detail| Row::of(Tone::Plain, detail)))
}

fn title_details(model: &Model) -> Vec<String> {
    let table = model.table();
    let selected = model.selection.conflict();
    if !model.has_conflicts() && selected.is_none() {
        return vec!["none".into()];
    }
    if let Some(table) = model.top_down() {
        return vec![words::count(table.conflicts.len(), "cell")];
    }
    let Some(id) = selected.and_then(|cell| table.conflict_at(cell)) else { return Vec::new() };
    let position = conflicts_in_order(model).iter().position(|&other| other == id).unwrap_or(0);
    let mut details = vec![format!("{} of {}", position + 1, words::number(table.conflicts.len()))];
    let groups = model.document.groups();
    if groups.len() > 1
        && let Some(group) = groups.iter().position(|group| group.conflicts.contains(&id))
    {
        details.push(format!("cause {} of {}", group + 1, groups.len()));
    }
    details
}

pub fn write(page: &mut Page, model: &Model) {
    match (model.top_down(), model.selection.conflict()) {
        (Some(table), _) => write_top_down(page, table, model.cursor()),
        (None, Some(cell)) => write_conflict(page, model, cell),
        (None, None) => write_cursor_cell(page, model),
    }
}

/// The cursor's cell, unless only another is a conflict.
fn write_top_down(page: &mut Page, table: &PredictiveTable, cursor: Cursor) {
    let own = (cursor.nonterminal, cursor.lookahead());
    let (lhs, terminal) = match table.conflicts.first() {
        Some(&first) if !table.conflicts.contains(&own) => first,
        _ => own,
    };
    predictive::write_cell(page, table, lhs, terminal);
}

fn write_conflict(page: &mut Page, model: &Model, cell: Cell) {
    let table = model.table();
    if model.postpones_explanations() && model.document.explanation(cell).is_none() {
        page.wrap(conflict::place(&table.grammar, cell), 2);
        page.note("In a grammar this large, the search for examples waits until you leave the editor.");
        return conflict::write_competing_items(page, table, cell);
    }
    let description = model.document.group_of(cell).map(|group| causes::describe(table, &group));
    if let Some(description) = &description {
        page.wrap(description.headline(&table.grammar), 2);
    }
    conflict::write_verdict(page, table, cell, model.document.explanation(cell));
    if let Some(description) = description {
        page.gap();
        description.write(
            page,
            &table.grammar,
            model.advised_method().map(|method| Link::Method(Approach::BottomUp(method))),
        );
    }
    conflict::write_competing_items(page, table, cell);
}

fn write_cursor_cell(page: &mut Page, model: &Model) {
    let Cursor { state, symbol, .. } = model.cursor();
    page.heading(format!("The cell of {state} on {}", model.grammar().label(symbol)));
    cell::write_reasons(page, model.parser(), state, symbol);
    let settled = model.table().contested_cells().count();
    if settled > 0 {
        page.gap();
        page.note(format!("Precedence settles {}. Press c for an example.", words::count(settled, "cell")));
    }
}
