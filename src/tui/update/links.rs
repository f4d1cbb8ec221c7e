//! What Enter, or a second click, does with the thing that is selected.

use crate::base::words;
use crate::grammar::Terminal;
use crate::input::RawInput;
use crate::parse::{Choice, Choices};
use crate::report::Link;
use crate::table::Action;
use crate::tui::state::{App, Cursor, Landing, OverlayKind, Pane};

impl App {
    pub(super) fn follow_selection(&mut self) {
        if let Some(link) = self.view.active_scroll().and_then(|scroll| scroll.link()) {
            return self.follow(link);
        }
        let (table, Cursor { state, symbol, .. }) = (self.table(), self.cursor);
        let is_plain = self.cursor.cell().is_none_or(|cell| {
            table.rivals(cell).is_none() && matches!(table.action(cell), Some(Action::Shift(_)))
        });
        match (
            self.view.focus,
            table.automaton.transition(state, symbol).filter(|_| is_plain && self.top_down.is_none()),
        ) {
            _ if !self.view.overlays.is_empty() => {}
            (Pane::Conflicts, _) if self.top_down.is_none() => self.next_example(),
            (Pane::Effect, _) => self.follow(Link::Sentence(0)),
            (Pane::Levels, _) => {}
            (Pane::Parse, _) => self.ask_for_input(),
            (_, Some(target)) => self.visit_state(target),
            _ => self.why(),
        }
    }

    pub(super) fn follow(&mut self, link: Link) {
        match link {
            Link::State(state) => self.visit_state(state),
            Link::Cell(cell) => {
                self.visit_cell(cell);
                if self.table().conflict_at(cell).is_some() {
                    self.focus(Pane::Conflicts);
                }
            }
            Link::Prediction(nonterminal, terminal) => {
                self.visit(Cursor { nonterminal, symbol: terminal.into(), ..self.cursor })
            }
            Link::Symbol(symbol) => self.visit_symbol(symbol),
            Link::Rule(rule) => self.visit_rule(rule),
            Link::Line(line) => self.view.open(OverlayKind::Source(line)),
            Link::Example(number) => self.load_example(number),
            Link::Sentence(number) => self.load_sentence(number),
            Link::Entry(number) => self.choose_entry(number),
            Link::Method(approach) => {
                self.view.overlays.clear();
                self.settings.approach = Some(approach);
                self.rebuild();
            }
            Link::Recovery(recovery) => {
                self.view.overlays.clear();
                self.set_recovery(recovery);
            }
            Link::Token(terminal) => {
                self.view.active_scroll().into_iter().for_each(|scroll| scroll.rewind());
                self.continue_with(&Vec::from_iter((terminal != Terminal::END).then_some(terminal)), 1);
            }
            Link::Nonterminal(nonterminal) => self.view.open(OverlayKind::Members(nonterminal, None)),
            Link::Member(member) => {
                if let Some(OverlayKind::Members(_, open)) =
                    self.view.overlays.last_mut().map(|overlay| &mut overlay.kind)
                {
                    *open = Some(member).filter(|_| *open != Some(member));
                }
            }
        }
    }

    fn load_sentence(&mut self, number: usize) {
        let effect = match self.view.overlay() {
            Some(OverlayKind::Methods) => self.findings.methods.iter().find_map(|summary| summary.merging()),
            _ => self.findings.effect.as_ref(),
        };
        let Some(sentence) = effect.and_then(|effect| effect.sentences().nth(number)) else { return };
        let (input, shown) = (RawInput::named(&sentence.names), words::count(sentence.names.len(), "token"));
        self.view.overlays.clear();
        self.load(input, Choices::new(), Landing::Step(0));
        self.say(format!("Loaded the sentence, {shown}. The arrow keys step it, and End shows how it ends."));
    }

    fn choose_entry(&mut self, number: usize) {
        match self.view.overlay() {
            Some(OverlayKind::Fixes) => self.apply_fix(number),
            Some(OverlayKind::Repairs) => self.choose(Some(Choice::Repair(number))),
            Some(OverlayKind::Breakpoints) => self
                .breakpoint_list()
                .get(number)
                .into_iter()
                .for_each(|&breakpoint| self.toggle_breakpoint(breakpoint)),
            _ => {}
        }
    }
}
