//! The leftmost and the rightmost derivation of the input.

use super::paged::{PageView, Paged};
use crate::base::Index;
use crate::document::Trace;
use crate::parse::{Ending, predictive};
use crate::report::Page;
use crate::report::text::{derivation, steps};
use crate::tui::component::View;
use crate::tui::model::Model;

pub fn view() -> impl View {
    Paged::new(Derivations)
}

struct Derivations;

impl PageView for Derivations {
    fn title(&self, _model: &Model) -> String {
        "Derivations".into()
    }

    fn hints(&self) -> &'static [&'static str] {
        &["↑", "PgUp", "Esc"]
    }

    fn write(&self, page: &mut Page, model: &Model) {
        match model.stepper.trace() {
            Trace::BottomUp(run) if run.root().is_some() => {
                if let Some(departures) = steps::departures(run) {
                    page.wrap(departures, 0);
                    page.gap();
                }
                derivation::write(page, run.grammar(), &**run, run.top.index(), run.greatest_depth());
            }
            Trace::TopDown(run) if run.ending == Ending::Accepted => {
                let tree = run.tree_before(usize::MAX);
                derivation::write(
                    page,
                    &run.table.grammar,
                    &tree,
                    predictive::Run::ROOT,
                    run.greatest_depth(),
                );
            }
            _ => page.paragraph("Only an input that is accepted as a whole sentence has a derivation."),
        }
    }
}
