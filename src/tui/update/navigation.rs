//! Moving the cursor, the focus and the selection.

use crate::base::Index;
use crate::grammar::{RuleId, Symbol, Terminal};
use crate::report::Link;
use crate::report::text::causes;
use crate::table::{Cell, StateId};
use crate::tui::commands::Direction;
use crate::tui::jobs::Task;
use crate::tui::state::{App, Cursor, OverlayKind, Pane};

impl App {
    /// The conflict pane comes along if the cell is a conflict.
    pub(super) fn move_cursor(&mut self, cursor: Cursor) {
        if cursor != self.cursor {
            self.view.items.rewind();
        }
        self.cursor = cursor;
        let conflict =
            cursor.cell().filter(|&cell| self.top_down.is_none() && self.table().conflict_at(cell).is_some());
        if let Some(cell) = conflict {
            self.set_subject(cell);
        } else if !self.has_conflicts() && self.subject != cursor.cell() {
            self.subject = None;
            self.view.conflicts.rewind();
        }
    }

    /// Like [`Self::move_cursor`], with a way back.
    pub(super) fn visit(&mut self, cursor: Cursor) {
        self.history.extend((cursor != self.cursor).then_some(self.cursor));
        self.view.overlays.clear();
        self.move_cursor(cursor);
    }

    pub(super) fn visit_cell(&mut self, cell: Cell) {
        self.visit(Cursor { state: cell.state, symbol: cell.terminal.into(), ..self.cursor });
    }

    /// Goes to the state's first conflict, or else to a cell that has something in it.
    pub(super) fn visit_state(&mut self, state: StateId) {
        let table = self.table();
        let conflict = table
            .resolutions(state)
            .iter()
            .find(|outcome| outcome.is_conflict)
            .map(|outcome| outcome.terminal);
        let mut columns =
            self.cursor.symbol.terminal().into_iter().chain(table.grammar.columns().iter().copied());
        let terminal =
            conflict.or_else(|| columns.find(|&terminal| table.action(Cell { state, terminal }).is_some()));
        self.visit_cell(Cell { state, terminal: terminal.unwrap_or(Terminal::END) });
    }

    pub(super) fn go_to_state_number(&mut self, number: usize) {
        match self.table().state_count() {
            _ if self.top_down.is_some() => self.say("LL(1) has no states."),
            count if number < count => self.visit_state(StateId::new(number)),
            count => self.complain(format!("There is no state {number}; the last is {}.", count - 1)),
        }
    }

    /// Goes to the next row in which the symbol has an entry.
    pub(super) fn visit_symbol(&mut self, symbol: Symbol) {
        if self.top_down.is_some() {
            let cursor = symbol.nonterminal().map_or(Cursor { symbol, ..self.cursor }, |nonterminal| {
                Cursor { nonterminal, ..self.cursor }
            });
            return self.visit(cursor);
        }
        let automaton = &self.table().automaton;
        let mut states = automaton.states().skip(self.cursor.state.index()).chain(automaton.states());
        match states.find(|&state| automaton.transition(state, symbol).is_some()) {
            Some(state) => self.visit(Cursor { state, symbol, ..self.cursor }),
            None => self.say(format!("No state has a transition on {}.", self.grammar().label(symbol))),
        }
    }

    pub(super) fn visit_rule(&mut self, rule: RuleId) {
        let (automaton, lhs) = (&self.table().automaton, self.grammar().rules[rule].lhs);
        let reduces =
            |state| Some(Cell { state, terminal: automaton.reduces_on(state, rule)?.iter().next()? });
        match automaton.states().find_map(reduces) {
            _ if self.top_down.is_some() => self.visit_symbol(lhs.into()),
            Some(cell) => self.visit_cell(cell),
            None => self.view.open(OverlayKind::Source(self.grammar().rule_line(rule))),
        }
    }

    pub(super) fn go_back(&mut self) {
        if !self.view.overlays.is_empty() {
            return self.close();
        }
        match self.history.pop() {
            Some(cursor) => self.move_cursor(cursor),
            None => self.go_to_step(self.stepper.step),
        }
    }

    pub(super) fn focus(&mut self, pane: Pane) {
        self.view.overlays.clear();
        self.view.set_focus(pane);
    }

    pub(super) fn change_pane(&mut self, direction: Direction) {
        let first = self.view.first_pane();
        let effect = self.has_effect().then_some(Pane::Effect);
        let panes: Vec<_> =
            [first, Pane::Table, Pane::Conflicts].into_iter().chain(effect).chain([Pane::Parse]).collect();
        let position = panes.iter().position(|&pane| pane == self.view.focus).unwrap_or(0);
        self.focus(panes[direction.around(position, panes.len())]);
    }

    pub(super) fn show(&mut self, kind: OverlayKind) {
        if self.view.overlay() != Some(kind) {
            self.view.overlays.clear();
            self.view.open(kind);
            self.prepare(kind);
        }
    }

    pub(super) fn toggle(&mut self, kind: OverlayKind) {
        if self.view.overlay() == Some(kind) { self.close() } else { self.show(kind) }
    }

    /// Closes the innermost thing that is open.
    pub(super) fn close(&mut self) {
        if self.view.overlays.pop().is_some() {
            return;
        }
        if self.jobs.cancel(Task::Build) {
            self.abandon_build("cancelled");
        } else if !std::mem::take(&mut self.view.is_zoomed) && self.view.shows_levels {
            self.toggle_levels();
        }
    }

    pub(super) fn move_vertically(&mut self, direction: Direction) {
        match (self.view.focus, self.view.active_scroll()) {
            (_, Some(scroll)) => scroll.advance(direction),
            (Pane::Levels, _) => self.select_level(direction),
            (Pane::Table, _) => self.move_rows(direction.sign()),
            _ => self.step_by(direction.sign()),
        }
    }

    pub(super) fn turn_page(&mut self, direction: Direction) {
        match (self.view.focus, self.view.active_scroll()) {
            (_, Some(scroll)) => scroll.scroll(direction.sign() * (scroll.height() as isize - 1).max(1)),
            (Pane::Table, _) => self.move_rows(direction.sign() * self.view.grid.area.height.max(1) as isize),
            _ => self.step_by(direction.sign() * (self.stepper.trace.step_count() as isize / 20).max(5)),
        }
    }

    pub(super) fn move_rows(&mut self, rows: isize) {
        self.move_cursor(self.cursor_at(self.cursor_row().saturating_add_signed(rows), self.cursor.symbol));
    }

    pub(super) fn move_horizontally(&mut self, direction: Direction) {
        match self.view.focus {
            _ if !self.view.overlays.is_empty() => {}
            Pane::Levels => self.select_token(direction),
            Pane::Table => {
                let columns = self.columns();
                let position = columns.iter().position(|&symbol| symbol == self.cursor.symbol).unwrap_or(0);
                let symbol = columns
                    .get(position.saturating_add_signed(direction.sign()))
                    .copied()
                    .unwrap_or(self.cursor.symbol);
                self.move_cursor(Cursor { symbol, ..self.cursor });
            }
            _ => self.step_by(direction.sign()),
        }
    }

    /// The source line that `v` and `e` go to.
    pub(super) fn line_in_hand(&mut self) -> usize {
        let link = self.view.active_scroll().and_then(|scroll| scroll.link());
        let (grammar, rows) = (self.grammar(), self.level_rows());
        let culprit = || {
            causes::account(self.table(), &self.findings.group_of(self.table(), self.subject?)?)
                .rules
                .first()
                .copied()
        };
        let level =
            || grammar.levels.get(self.level_cursor(&rows)?.0).map(|level| grammar.source.line(level.span));
        let line = match (link, self.view.overlay(), self.view.focus) {
            (Some(Link::Line(line)), ..) | (_, Some(OverlayKind::Source(line)), _) => Some(line),
            (Some(Link::Rule(rule)), ..) => Some(grammar.rule_line(rule)),
            (.., Pane::Conflicts) => culprit().map(|rule| grammar.rule_line(rule)),
            (.., Pane::Levels) => level(),
            _ => None,
        };
        line.unwrap_or_else(|| grammar.rule_line(self.rule_at_cursor()))
    }
}
