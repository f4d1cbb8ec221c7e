//! The recovery strategies side by side on the input. The one on show is on trial until it is chosen.

use super::paged::{PageView, Paged, Preselection};
use crate::document::Trace;
use crate::document::queries::Recoveries;
use crate::parse::Recovery;
use crate::report::text::recoveries;
use crate::report::{Link, Page, Row, Tone};
use crate::tui::component::{Context, Placement};
use crate::tui::keys::Direction;
use crate::tui::model::Model;
use crate::tui::widgets::PageWindow;

/// Tries the next strategy, and shows them all.
pub fn next_recovery(context: &mut Context) {
    let model = &mut *context.model;
    let mut usable = Recovery::ALL.to_vec();
    if model.is_top_down() {
        usable.retain(|recovery| recovery.suits_top_down());
    }
    let position = usable.iter().position(|&recovery| recovery == model.wanted_recovery()).unwrap_or(0);
    model.try_recovery(usable[Direction::Forward.around(position, usable.len())]);
    context.show(Paged::new(RecoveryList { can_step: false }));
}

struct RecoveryList {
    can_step: bool,
}

impl PageView for RecoveryList {
    fn title(&self, _model: &Model) -> String {
        "Error recovery on this input".into()
    }

    fn placement(&self) -> Placement {
        Placement::Upper
    }

    fn hints(&self) -> &'static [&'static str] {
        if self.can_step { &["r", "Enter", "Esc", "←", "↑"] } else { &["r", "Enter", "Esc", "↑"] }
    }

    fn update(&mut self, model: &mut Model) {
        self.can_step = model.stepper.trace().step_count() > 1;
        if let Trace::BottomUp(run) = model.stepper.trace() {
            model.request_for_frame::<Recoveries>((run.input.clone(), model.stepper.stacks()));
        }
    }

    fn write(&self, page: &mut Page, model: &Model) {
        page.note("Enter keeps the marked strategy, and Esc puts back the one that you had.");
        if model.is_top_down() {
            return write_top_down(page, model.parser().recovery);
        }
        recoveries::write(page, model.list::<Recoveries, _>(), model.parser().recovery);
        if model.grammar().annotations.routines.is_empty() {
            page.note(":draft puts the drafted routines into the file, where they can be edited.");
        }
    }

    fn follow(&mut self, link: Link, _window: &mut PageWindow, context: &mut Context) {
        if let Link::Recovery(recovery) = link {
            context.model.set_recovery(recovery);
            context.close_view();
        }
    }

    fn hide(&mut self, model: &mut Model) {
        model.put_recovery_back();
    }

    fn preselection(&self, model: &Model) -> Preselection {
        Preselection::Always(Link::Recovery(model.parser().recovery))
    }
}

fn write_top_down(page: &mut Page, current: Recovery) {
    let strategies = [
        (Recovery::None, "stops at the first error."),
        (Recovery::Panic, "skips tokens, or gives up the symbol on top once the next token can follow it."),
    ];
    let mut rows = Vec::new();
    for (recovery, description) in strategies {
        let name = Row::of(Tone::Strong, recovery.name()).dim_if(recovery == current, " (now)");
        rows.push(vec![name.link(Link::Recovery(recovery)), Row::of(Tone::Plain, description)]);
    }
    page.columns(rows);
    page.gap();
    page.note("The other strategies need an LR table.");
}
