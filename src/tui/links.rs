//! What a link does wherever it stands.

use super::component::Context;
use super::model::{Cursor, PaneId};
use super::views;
use crate::report::Link;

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
        Link::Line(line) => model.focus.show_line(line),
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
