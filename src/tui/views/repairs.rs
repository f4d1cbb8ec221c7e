//! The cheapest repairs of the error at this step, to choose one from.

use super::paged::{PageView, Paged};
use crate::document::Trace;
use crate::parse::Choice;
use crate::report::text::steps;
use crate::report::{Link, Page, Row, Tone};
use crate::tui::component::{Context, Placement, View};
use crate::tui::model::Model;
use crate::tui::widgets::PageWindow;

pub fn view() -> impl View {
    Paged::new(Repairs)
}

struct Repairs;

impl PageView for Repairs {
    fn title(&self, _model: &Model) -> String {
        "Equally cheap repairs".into()
    }

    fn placement(&self) -> Placement {
        Placement::BesideParse
    }

    fn write(&self, page: &mut Page, model: &Model) {
        let error = match model.stepper.trace() {
            Trace::BottomUp(run) => run.error_at(model.stepper.step()),
            _ => None,
        };
        let Some(error) = error.filter(|error| !error.repairs.is_empty()) else {
            return page.paragraph("There is nothing to repair at this step.");
        };
        for (number, edits) in error.repairs.iter().enumerate() {
            let mut row = Row::of(Tone::Plain, steps::repair_words(model.grammar(), edits));
            if number == error.chosen_repair {
                row.push(Tone::Good, "  (taken)");
            }
            page.wrap(row.link(Link::Entry(number)), 2);
        }
    }

    fn follow(&mut self, link: Link, _window: &mut PageWindow, context: &mut Context) {
        if let Link::Entry(number) = link {
            context.model.choose(Some(Choice::Repair(number)));
        }
    }
}
