//! The rules that account for most of the states.

use super::paged::{PageView, Paged};
use crate::report::Page;
use crate::report::text::size;
use crate::tui::component::View;
use crate::tui::model::Model;

pub(in crate::tui) fn view() -> impl View {
    Paged::new(RuleSizes)
}

struct RuleSizes;

impl PageView for RuleSizes {
    fn title(&self, _model: &Model) -> String {
        "States by rule".into()
    }

    fn write(&self, page: &mut Page, model: &Model) {
        if model.tables.has_states() {
            size::write_states_by_rule(page, model.table());
        } else {
            page.paragraph("This is about the states of an LR table, and LL(1) has none.");
        }
    }
}
