//! The recovery strategies side by side on the input.

use super::paged::{PageView, Paged, Preselection};
use crate::document::Trace;
use crate::document::queries::Recoveries;
use crate::parse::Recovery;
use crate::report::text::recoveries;
use crate::report::{Link, Page};
use crate::tui::component::{Context, Placement};
use crate::tui::keys::Direction;
use crate::tui::model::{Model, SAME_FRAME};

/// Changes to the next strategy, and shows them all.
pub fn next_recovery(context: &mut Context) {
    let model = &mut *context.model;
    let mut usable = Recovery::ALL.to_vec();
    if model.is_top_down() {
        usable.retain(|recovery| recovery.suits_top_down());
    }
    // The setting is ahead of the parser while that is being made.
    let wanted = model.document.settings().recovery.filter(|wanted| usable.contains(wanted));
    let current = wanted.unwrap_or(model.parser().recovery);
    let position = usable.iter().position(|&recovery| recovery == current).unwrap_or(0);
    model.set_recovery(usable[Direction::Forward.around(position, usable.len())]);
    if model.is_top_down() {
        model.say("LL(1) has two strategies: none, and panic mode on FOLLOW sets.");
    } else {
        context.show(Paged::new(RecoveryList));
    }
}

struct RecoveryList;

impl PageView for RecoveryList {
    fn title(&self, _model: &Model) -> String {
        "Error recovery on this input".into()
    }

    fn placement(&self) -> Placement {
        Placement::Upper
    }

    fn hints(&self) -> &'static [&'static str] {
        &["r", "←", "↑", "Enter", "Esc"]
    }

    fn update(&mut self, model: &mut Model) {
        if let Trace::BottomUp(run) = model.stepper.trace() {
            // The key that opens this has waited for a parser and a parse already.
            model.request_for_frame::<Recoveries>(run.input.clone(), SAME_FRAME / 2);
        }
    }

    fn write(&self, page: &mut Page, model: &Model) {
        recoveries::write(page, model.list::<Recoveries, _>(), model.parser().recovery);
        if model.grammar().annotations.routines.is_empty() {
            page.note(":draft puts the drafted routines into the file, where they can be edited.");
        }
    }

    fn preselection(&self, model: &Model) -> Preselection {
        Preselection::Always(Link::Recovery(model.parser().recovery))
    }
}
