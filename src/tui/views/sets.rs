//! Nullable, FIRST and FOLLOW: of all nonterminals, and of one with the reasons for a member.

use super::paged::{PageView, Paged};
use crate::grammar::{Member, Nonterminal};
use crate::report::text::sets;
use crate::report::{Link, Page};
use crate::tui::component::{Context, View};
use crate::tui::model::Model;
use crate::tui::widgets::PageWindow;

pub(in crate::tui) fn view() -> impl View {
    Paged::new(AllSets)
}

pub(in crate::tui) fn members_view(nonterminal: Nonterminal) -> impl View {
    Paged::new(Members { nonterminal, explained: None })
}

pub(in crate::tui) struct AllSets;

impl PageView for AllSets {
    fn title(&self, _model: &Model) -> String {
        "Nullable, FIRST and FOLLOW".into()
    }

    fn write(&self, page: &mut Page, model: &Model) {
        page.rows = sets::pages(model.grammar(), page.width, true).flat_map(|part| part.rows).collect();
    }
}

struct Members {
    nonterminal: Nonterminal,
    explained: Option<Member>,
}

impl PageView for Members {
    fn title(&self, model: &Model) -> String {
        format!("The sets of {}; choose a member to see why", model.grammar().name(self.nonterminal))
    }

    fn outlasts_table(&self) -> bool {
        false
    }

    fn write(&self, page: &mut Page, model: &Model) {
        sets::write_members(page, model.grammar(), self.nonterminal, self.explained);
    }

    fn follow(&mut self, link: Link, _window: &mut PageWindow, context: &mut Context) {
        match link {
            Link::Member(member) if self.explained == Some(member) => self.explained = None,
            Link::Member(member) => self.explained = Some(member),
            _ => context.follow(link),
        }
    }
}
