//! Moving the cursor, and what it stands on. To *visit* a place is to go there with a way back.

use crate::base::Index;
use crate::grammar::{Nonterminal, RuleId, Terminal};
use crate::report::text::numbers;
use crate::table::{Cell, StateId};
use crate::tui::model::{Model, PaneId};
use crate::tui::tables::reducible_rule;

/// Goes to the place before the last visit, or else to the cell of the present step.
pub(in crate::tui) fn go_back(model: &mut Model) {
    match model.selection.pop_history() {
        Some(cursor) => model.move_cursor(cursor),
        None => model.go_to_step(model.stepper.step()),
    }
}

pub(in crate::tui) fn visit_cell(model: &mut Model, cell: Cell) {
    model.visit(model.cursor().on_cell(cell));
}

/// Goes to the state's first conflict, or else to a cell that has something in it.
pub(in crate::tui) fn visit_state(model: &mut Model, state: StateId) {
    let table = model.table();
    let terminal = match table.resolutions(state).iter().find(|resolution| resolution.is_conflict) {
        Some(conflict) => conflict.terminal,
        None => {
            let present = model.cursor().symbol.terminal();
            let mut columns = present.into_iter().chain(table.grammar.columns().iter().copied());
            columns
                .find(|&terminal| table.action(Cell { state, terminal }).is_some())
                .unwrap_or(Terminal::END)
        }
    };
    visit_cell(model, Cell { state, terminal });
    model.focus.prefers_items |= model.focus.pane() != PaneId::Grammar;
}

pub(in crate::tui) fn visit_state_number(model: &mut Model, number: usize) {
    let count = model.table().state_count();
    if !model.tables.has_states() {
        model.status.say(format!("{} has no states.", model.tables.shown().approach().title()));
    } else if number < count {
        visit_state(model, StateId::new(number));
        let numbering = model.grammar().numbering;
        if model.table().number_in_other(numbering, number) != Some(number) {
            model
                .status
                .say(numbers::in_both(model.table(), numbering, number) + " # changes the numbering.");
        }
    } else {
        model.status.complain(format!("There is no state {number}; the last is {}.", count - 1));
    }
}

/// The cell that keys about one cell mean: that of the Conflicts pane if it has the focus, or if
/// nothing competes for the cursor's.
pub(in crate::tui) fn target_cell(model: &Model) -> Option<Cell> {
    let under_cursor = model.cursor().cell();
    let is_contested = under_cursor.is_some_and(|cell| model.table().resolution(cell).is_some());
    let pane = model.focus.pane();
    if pane == PaneId::Conflicts || (!is_contested && pane != PaneId::Table) {
        return model.selection.conflict().or(under_cursor);
    }
    under_cursor
}

/// The rule that `%prec` would go on.
pub(in crate::tui) fn target_rule(model: &Model) -> Option<RuleId> {
    reducible_rule(model.table(), target_cell(model)?)
}

/// The rule of the file that the cursor's cell, or the conflict in hand, has the most to do with.
pub(in crate::tui) fn present_rule(model: &Model) -> RuleId {
    let is_on_conflict = model.focus.pane() == PaneId::Conflicts && model.tables.has_states();
    let in_conflict = if is_on_conflict { target_rule(model) } else { None };
    let rule = in_conflict.unwrap_or_else(|| model.tables.shown().rule_at(model.cursor()));
    // The rule that augments the grammar stands for those of the start symbol.
    let grammar = model.grammar();
    if grammar.rules[rule].lhs != Nonterminal::ACCEPT {
        return rule;
    }
    let start = grammar.rules[rule].nonterminals().next();
    start.and_then(|start| grammar.rules_of(start).first().copied()).unwrap_or(rule)
}
