//! Keeps the table on the screen in step with the document, and the user's place in it.

use std::sync::Arc;

use super::navigation;
use super::opening::open_on_problem;
use crate::base::words;
use crate::document::queries::{Build, BuildTarget};
use crate::document::{self, PlaceMap, Trace};
use crate::grammar::Numbering;
use crate::table::Approach;
use crate::tui::model::{Model, Opening, PaneId, Stepper};

/// Builds the tables that the document asks for. The old ones stay up meanwhile.
pub(in crate::tui) fn rebuild(model: &mut Model) {
    model.tables.awaits_build = true;
    model.document.request::<Build>(BuildTarget::Wanted);
    // A typed character must show at once, and its table may follow.
    if !model.focus.is_editing() {
        model.document.wait::<Build>(model.frames.time_left());
    }
    receive_tables(model);
}

/// Builds the tables for a new version of the text, unless that is broken.
pub(in crate::tui) fn follow_text(model: &mut Model) {
    if model.document.text_error().is_some() {
        return;
    }
    if !model.has_grammar() {
        model.stepper = Stepper::new(model.document.grammar(), model.first_input.clone());
        open_on_problem(model, Opening::OnProvisionalTable);
    }
    rebuild(model);
}

pub(in crate::tui) fn set_approach(model: &mut Model, approach: Approach) {
    model.document.set_approach(approach);
    rebuild(model);
}

/// Returns whether a table was being built.
pub(in crate::tui) fn cancel_build(model: &mut Model) -> bool {
    if !model.tables.awaits_build {
        return false;
    }
    model.document.cancel::<Build>();
    keep_last_tables(model, "cancelled");
    true
}

pub(in crate::tui) fn change_numbering(model: &mut Model) {
    let numbering = model.document.grammar().numbering.other();
    model.document.set_numbering(numbering);
    model.status.say(match numbering {
        Numbering::Bison => "States now have Bison's numbers, as in y.output and in yydebug traces.",
        Numbering::Textbook => "States now have the textbook's numbers.",
    });
    rebuild(model);
}

pub(super) fn receive_tables(model: &mut Model) {
    if !model.tables.awaits_build {
        return;
    }
    match model.document.result::<Build>().cloned() {
        Some(Ok(built)) => show_tables(model, built),
        Some(Err(error)) => keep_last_tables(model, &error.to_string()),
        None => {}
    }
}

/// Goes back to the method on the screen, which may still need the document's newest version.
fn keep_last_tables(model: &mut Model, why: &str) {
    model.tables.awaits_build = false;
    model.status.complain(format!("{}. The last table stays.", words::capitalized(why)));
    if model.document.approach() != model.tables.shown().approach() {
        set_approach(model, model.tables.shown().approach());
    } else if matches!(model.stepper.trace(), Trace::Pending) {
        // A change of recovery gave up the parse for tables that will not come.
        model.stepper.request_trace(&mut model.document);
        model.wait_for_trace();
    }
}

fn show_tables(model: &mut Model, built: document::Tables) {
    let (old, had_states, was_on_step) =
        (model.table().clone(), model.tables.has_states(), model.is_cursor_on_step());
    model.tables.awaits_build = false;
    let is_new_table = model.tables.replace(built);
    let changes_kind = had_states != model.tables.has_states();

    let new = model.table().clone();
    let places = PlaceMap::new(&old, &new);
    if Arc::ptr_eq(&old.grammar.source, &new.grammar.source) {
        model.stepper.forget_edit();
    } else {
        model.stepper.note_edit(model.focus.is_editing());
    }
    model.stepper.carry_over(&old, &new, &places, changes_kind);
    model.selection.carry_cursors_over(&places, &model.tables);
    if is_new_table {
        model.selection.carry_conflict_over(&places, &new);
    }
    // The other kind of table has no place that answers to the cursor's.
    model.selection.awaits_step = changes_kind || was_on_step;
    refocus(model);
    show_first_conflict(model);
    if model.selection.opening.take() == Some(Opening::OnProvisionalTable) {
        open_on_problem(model, Opening::OnWantedTable);
    }

    model.stepper.request_trace(&mut model.document);
    if let Some(number) = model.first_state.take() {
        navigation::visit_state_number(model, number);
        model.selection.opening = None;
        model.selection.awaits_step = false;
    }
    model.wait_for_trace();
    model.frames.invalidate_pages();
}

/// Takes the focus off a pane that the new table has no use for.
fn refocus(model: &mut Model) {
    let pane = model.focus.pane();
    if !model.tables.has_states() {
        model.focus.shows_precedence = false;
        if matches!(pane, PaneId::Precedence | PaneId::Effect) {
            model.focus.replace_pane(PaneId::Parse);
        }
    } else if pane == PaneId::Conflicts && model.focus.prefers_effect && !model.tables.has_conflicts() {
        model.focus.replace_pane(PaneId::Effect);
    }
}

pub(super) fn show_first_conflict(model: &mut Model) {
    if model.selection.conflict().is_none()
        && model.tables.has_states()
        && let Some(first) = model.table().first_conflict()
    {
        model.selection.suggest_conflict(first.cell);
    }
}
