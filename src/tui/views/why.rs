//! Why the cursor's cell holds what it does, and for an error cell, an input that gets there.

use std::sync::Arc;

use super::paged::{PageView, Paged};
use crate::base::Index;
use crate::document::queries::ErrorCells;
use crate::parse::Entry;
use crate::report::text::error_states;
use crate::report::{Link, Page};
use crate::table::{Action, Cell};
use crate::tui::actions::{diagnosis, navigation};
use crate::tui::component::{Context, Placement};
use crate::tui::model::{Model, PaneId};
use crate::tui::widgets::PageWindow;

/// A cell that several actions want is explained by the Conflicts pane, and any other by this view.
pub(in crate::tui) fn explain_cursor(context: &mut Context) {
    let model = &mut *context.model;
    if let Some(cell) = model.cursor().cell()
        && model.tables.has_states()
        && model.table().resolution(cell).is_some()
    {
        model.selection.choose_conflict(cell);
        model.focus.move_to(PaneId::Conflicts);
    } else {
        context.toggle(Paged::new(Why));
    }
}

/// Goes where the cursor's cell leads, if it is a goto or a shift that is in no conflict. Otherwise explains it.
pub(in crate::tui) fn follow_or_explain_cursor(context: &mut Context) {
    let table = context.model.table();
    let cursor = context.model.cursor();
    let is_transition = cursor.cell().is_none_or(|cell| {
        table.conflict_actions(cell).is_none() && matches!(table.action(cell), Some(Action::Shift(_)))
    });
    match table.automaton.transition(cursor.state, cursor.symbol) {
        Some(target) if is_transition && context.model.tables.has_states() => {
            navigation::visit_state(context.model, target)
        }
        _ => explain_cursor(context),
    }
}

struct Why;

impl PageView for Why {
    fn title(&self, _model: &Model) -> String {
        "Why this cell".into()
    }

    fn placement(&self) -> Placement {
        Placement::BesideParseIfWide
    }

    fn write(&self, page: &mut Page, model: &Model) {
        if let Some(cell) = error_cell(model) {
            write_input(page, model, cell);
            page.gap();
        }
        model.tables.shown().write_cell(page, model.cursor());
    }

    fn update(&mut self, model: &mut Model) {
        if error_cell(model).is_some() {
            model.request_for_frame::<ErrorCells>(());
        }
    }

    fn follow(&mut self, link: Link, _window: &mut PageWindow, context: &mut Context) {
        let Link::Sentence(_) = link else { return context.follow(link) };
        let model = &mut *context.model;
        let Some(Ok(search)) = model.document.result::<ErrorCells>() else { return };
        if let Some(input) = error_cell(model).and_then(|cell| search.input_for(cell)) {
            diagnosis::load_error(model, &input);
        }
    }
}

/// The cursor's cell, if the parser takes it for a syntax error.
fn error_cell(model: &Model) -> Option<Cell> {
    if !model.tables.has_states() {
        return None;
    }
    let cell = model.cursor().cell()?;
    let parser = model
        .document
        .tables()
        .bottom_up
        .as_ref()
        .filter(|parser| Arc::ptr_eq(&parser.table, model.table()))?;
    let is_error = matches!(parser.entry(cell), Entry::Blank | Entry::Routine(_) | Entry::Act(Action::Error));
    let is_in_rules = cell.terminal.index() < parser.grammar().used_terminals;
    (is_error && is_in_rules && parser.grammar().can_be_in_input(cell.terminal)).then_some(cell)
}

fn write_input(page: &mut Page, model: &Model, cell: Cell) {
    match model.document.result::<ErrorCells>() {
        Some(Ok(search)) => {
            let input = search.input_for(cell);
            error_states::write_input_of_cell(
                page,
                &search.parser,
                input.as_ref(),
                search.finds_error_in(cell),
            );
        }
        Some(Err(error)) => page.note(format!("No input for this cell is known, because {error}.")),
        None => page.note("Looking for an input that gets to this cell…"),
    }
}
