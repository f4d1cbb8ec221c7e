//! What a link does wherever it stands.

use super::component::Context;
use super::model::{Cursor, PaneId};
use super::views;
use crate::grammar::RuleId;
use crate::report::Link;
use crate::table::Cell;

pub fn follow(context: &mut Context, link: Link) {
    let model = &mut *context.model;
    match link {
        Link::State(state) => model.visit_state(state),
        Link::Cell(cell) => {
            model.visit_cell(cell);
            if model.table().conflict_at(cell).is_some() {
                model.focus.move_to(PaneId::Conflicts);
            }
        }
        Link::Prediction(nonterminal, terminal) => {
            model.visit(Cursor { nonterminal, symbol: terminal.into(), ..model.cursor() });
        }
        Link::Symbol(symbol) => model.visit_symbol(symbol),
        Link::Rule(rule) => visit_rule(context, rule),
        Link::Line(line) => context.open_above(views::source::view(line)),
        Link::Nonterminal(nonterminal) => context.open_above(views::sets::members_view(nonterminal)),
        Link::Method(approach) => {
            model.focus.leave_views();
            model.set_approach(approach);
        }
        Link::Recovery(recovery) => {
            model.focus.leave_views();
            model.set_recovery(recovery);
        }
        // These have a meaning only in the pane or the view that wrote them, which follows them itself.
        Link::Example(_) | Link::Sentence(_) | Link::Entry(_) | Link::Token(_) | Link::Member(_) => {}
    }
}

/// Goes to the first cell that reduces by the rule. If there is none, it shows the rule's source.
fn visit_rule(context: &mut Context, rule: RuleId) {
    let model = &mut *context.model;
    if model.is_top_down() {
        return model.visit_symbol(model.grammar().rules[rule].lhs.into());
    }
    let automaton = &model.table().automaton;
    let reducing_cell =
        |state| Some(Cell { state, terminal: automaton.reduces_on(state, rule)?.iter().next()? });
    let line = model.grammar().rule_line(rule);
    match automaton.states().find_map(reducing_cell) {
        Some(cell) => model.visit_cell(cell),
        None => context.open_above(views::source::view(line)),
    }
}
