//! Keeps the table in step with the document and the settings, and the user's place in it.

use std::sync::Arc;

use super::workers::MOMENT;
use crate::base::words;
use crate::grammar::{Symbol, Terminal};
use crate::input::RawInput;
use crate::parse::{self, Parser, Recovery};
use crate::table::predictive::PredictiveTable;
use crate::table::{Approach, Cell, Method, Table};
use crate::tui::jobs::{News, Task};
use crate::tui::state::{App, Breakpoint, Cursor, Findings, Landing, OverlayKind, Pane};

impl App {
    pub fn wanted_approach(&self) -> Approach {
        self.settings.approach.unwrap_or(Approach::BottomUp(Method::declared(&self.document.current)))
    }

    /// Builds the table that the document and the settings ask for. The old one stays up meanwhile.
    pub(super) fn rebuild(&mut self) {
        let (grammar, old, limits, approach) = (
            self.document.current.clone(),
            self.table().clone(),
            self.settings.limits,
            self.wanted_approach(),
        );
        let method =
            if let Approach::BottomUp(method) = approach { method } else { old.method.min(Method::Lalr) };
        let recovery = self.settings.recovery.unwrap_or(Recovery::declared(&grammar));
        let recovery = if approach == Approach::TopDown && !recovery.suits_top_down() {
            Recovery::None
        } else {
            recovery
        };
        self.jobs.start(Task::Build, move |progress, send| {
            let table = match () {
                _ if method != old.method => {
                    Table::build(grammar.clone(), method, &limits, progress).map(Arc::new)
                }
                _ if !Arc::ptr_eq(&grammar, &old.grammar) => {
                    old.rebuilt(grammar.clone(), &limits, progress).map(Arc::new)
                }
                _ => Ok(old),
            };
            let top_down =
                (approach == Approach::TopDown).then(|| PredictiveTable::new(grammar, &limits).map(Arc::new));
            let parser = table.map(|table| Arc::new(Parser::new(table, recovery, &limits)));
            send(News::Built(parser.and_then(|parser| Ok((parser, top_down.transpose()?)))));
        });
        self.await_task(Task::Build, MOMENT);
    }

    /// Goes back to the method on the screen, which may still need the document's newest version.
    pub(super) fn abandon_build(&mut self, why: &str) {
        self.complain(format!("{}. The last table stays.", words::capitalized(why)));
        if self.wanted_approach() != self.approach() {
            self.settings.approach = Some(self.approach());
            self.rebuild();
        }
    }

    /// Finds the cursor, the way back and the breakpoints in another table. Returns the subject's cell there.
    fn carry_places_over(&mut self, new: &Table, is_top_down: bool) -> Option<Cell> {
        let old = self.table().clone();
        let state = |state| old.counterpart(state, new);
        let symbol = |symbol: Symbol| new.grammar.find(old.grammar.name(symbol));
        let cursor = |cursor: Cursor| Cursor {
            state: state(cursor.state),
            nonterminal: symbol(cursor.nonterminal.into())
                .and_then(Symbol::nonterminal)
                .unwrap_or(new.grammar.start()),
            symbol: symbol(cursor.symbol)
                .filter(|symbol| !is_top_down || symbol.terminal().is_some())
                .unwrap_or(Terminal::END.into()),
        };
        self.history = self.history.iter().rev().take(50).rev().copied().map(cursor).collect();
        self.cursor = cursor(self.cursor);
        let breakpoint = |breakpoint: &Breakpoint| match *breakpoint {
            Breakpoint::State(own) => Some(Breakpoint::State(state(own))),
            Breakpoint::Token(own) => symbol(own.into())?.terminal().map(Breakpoint::Token),
            Breakpoint::Rule(own) => new
                .grammar
                .rules
                .indices()
                .find(|&rule| new.grammar.rule_text(rule) == old.grammar.rule_text(own))
                .map(Breakpoint::Rule),
        };
        self.stepper.breakpoints = self.stepper.breakpoints.iter().filter_map(breakpoint).collect();
        self.subject.and_then(|cell| {
            Some(Cell { state: state(cell.state), terminal: symbol(cell.terminal.into())?.terminal()? })
        })
    }

    /// Puts a new table on the screen, keeping the user's place in it.
    pub(super) fn adopt(&mut self, parser: Arc<Parser>, top_down: Option<Arc<PredictiveTable>>) {
        let (old, new) = (self.table().clone(), parser.table.clone());
        let subject = self.carry_places_over(&new, top_down.is_some());
        let changes_kind = self.top_down.is_some() != top_down.is_some();
        if !Arc::ptr_eq(&old, &new) || changes_kind {
            self.subject = subject.filter(|&cell| new.conflict_at(cell).is_some());
            self.view.is_subject_chosen &= self.subject.is_some();
            self.view.overlays.retain(|overlay| {
                !matches!(overlay.kind, OverlayKind::Members(..) | OverlayKind::Fixes | OverlayKind::Causes)
            });
            self.findings = Findings::default();
            self.jobs.tasks().into_iter().for_each(|task| _ = self.jobs.cancel(task));
            (self.stepper.choices, self.stepper.tracks) = Default::default();
        }
        if self.stepper.is_stand_in && !new.grammar.has_rules_of(&old.grammar) {
            self.stepper.input = RawInput::default();
        }
        if top_down.is_some() {
            self.view.shows_levels = false;
            self.view.focus = if matches!(self.view.focus, Pane::Levels | Pane::Effect) {
                Pane::Parse
            } else {
                self.view.focus
            };
        }
        self.stepper.landing = match self.stepper.trace.step_count() {
            0 => self.stepper.landing,
            _ if changes_kind => Landing::Step(0),
            count if self.stepper.step + 1 == count => Landing::Stay(usize::MAX),
            _ => Landing::Stay(self.stepper.step),
        };
        (self.parser, self.top_down) = (parser, top_down);
        if self.view.focus == Pane::Conflicts
            && self.view.prefers_effect
            && !self.has_conflicts()
            && self.top_down.is_none()
        {
            self.view.set_focus(Pane::Effect);
        }
        self.study();
        if let Some(number) = self.wanted_state.take() {
            self.stepper.landing = Landing::Stay(0);
            self.go_to_state_number(number);
        }
    }

    /// Parses with the table now, and leaves the rest for when it has been drawn.
    pub(super) fn study(&mut self) {
        if self.stepper.is_stand_in && self.stepper.input.source.text.is_empty() {
            self.stepper.input = RawInput::sentence(self.grammar(), &parse::sample(self.table()));
        }
        self.reparse(self.stepper.landing);
        self.subject = self.subject.or(self
            .table()
            .conflicts
            .first()
            .map(|conflict| conflict.cell)
            .filter(|_| self.top_down.is_none()));
        self.findings.are_due = true;
        self.view.overlay().into_iter().for_each(|kind| self.prepare(kind));
    }
}
