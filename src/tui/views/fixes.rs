//! The fixes for one cause, each tried on the table.

use super::paged::{PageView, Paged};
use crate::document::Edit;
use crate::document::queries::{FixOptions, Fixes};
use crate::explain::{Cause, Group};
use crate::fix::Reading;
use crate::report::text::{causes, fix};
use crate::report::{Link, Page, Row, Tone};
use crate::table::{Approach, ConflictId};
use crate::tui::component::{Context, View};
use crate::tui::model::Model;
use crate::tui::widgets::PageWindow;

/// For the conflicts that share a cause with the one on show, or for all while the causes are not known.
pub fn view(model: &Model) -> impl View + use<> {
    let conflicts = match selected_group(model) {
        Some(group) if !model.document.groups().is_empty() => group.conflicts,
        _ => model.table().conflicts.indices().collect(),
    };
    Paged::new(FixList { conflicts })
}

fn selected_group(model: &Model) -> Option<Group> {
    model.document.group_of(model.selection.conflict()?)
}

struct FixList {
    conflicts: Vec<ConflictId>,
}

impl PageView for FixList {
    fn title(&self, _model: &Model) -> String {
        "Fixes, tried on the table".into()
    }

    fn outlasts_table(&self) -> bool {
        false
    }

    fn update(&mut self, model: &mut Model) {
        let readings = vec![Reading::Conventional, Reading::Unchanged];
        model.document.request::<Fixes>(FixOptions { conflicts: self.conflicts.clone(), readings });
    }

    fn write(&self, page: &mut Page, model: &Model) {
        let table = model.table();
        if let Some(method) = model.advised_method() {
            let row = Row::of(Tone::Good, format!("Use {}", method.title()))
                .plain(", which does not have this conflict. The rules can stay.");
            page.wrap(row.link(Link::Method(Approach::BottomUp(method))), 2);
            page.gap();
        }
        if let Some(group) = selected_group(model) {
            let description = causes::describe(table, &group);
            page.wrap(description.headline(&table.grammar).link(None), 2);
            if !matches!(group.cause, Cause::Operators(_) | Cause::Dangling(_) | Cause::HalfDeclared) {
                page.wrap(
                    Row::of(Tone::Warning, "Precedence would only hide this. Better: ")
                        .plain(description.advice),
                    0,
                );
            }
        }
        let fixes = model.list::<Fixes, _>();
        for (number, fix) in fixes.iter().enumerate() {
            page.gap();
            fix::write_fix(page, fix, Some(Link::Entry(number)));
        }
        page.gap();
        if self.conflicts.is_empty() {
            page.paragraph("There is no conflict to fix.");
        } else if model.document.is_running::<Fixes>() {
            page.note("Trying declarations on the table…");
        } else if fixes.is_empty() {
            page.paragraph(fix::why_no_fix(table, &self.conflicts));
        } else {
            page.note("Enter applies a fix. Nothing is written until :w.");
        }
    }

    fn follow(&mut self, link: Link, _window: &mut PageWindow, context: &mut Context) {
        if let Link::Method(_) = link {
            return context.model.take_advised_method();
        }
        let Link::Entry(number) = link else { return context.follow(link) };
        let model = &mut *context.model;
        if let Some(fix) = model.list::<Fixes, _>().get(number) {
            let draft = model.document.draft(Edit::Fix(fix));
            model.focus.leave_views();
            model.apply(draft);
        }
    }
}
