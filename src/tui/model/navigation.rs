//! Moving the cursor, and what it stands on. To *visit* a place is to go there with a way back.

use super::{Cursor, Model, PaneId};
use crate::base::Index;
use crate::grammar::{RuleId, Terminal};
use crate::report::text::numbers;
use crate::table::{Cell, StateId};

impl Model {
    pub fn cursor(&self) -> Cursor {
        self.selection.cursor()
    }

    /// The Conflicts pane comes along if the cell is a conflict.
    pub fn move_cursor(&mut self, cursor: Cursor) {
        self.selection.set_cursor(cursor);
        if let Some(cell) = cursor.cell()
            && !self.is_top_down()
            && self.table().conflict_at(cell).is_some()
        {
            self.selection.choose_conflict(cell);
        } else if !self.has_conflicts() && self.selection.conflict() != cursor.cell() {
            self.selection.clear_conflict();
        }
    }

    pub fn visit(&mut self, cursor: Cursor) {
        self.selection.begin_visit(cursor);
        if !self.focus.view_follows_cursor {
            self.focus.leave_views();
        }
        self.move_cursor(cursor);
    }

    /// Whether there was a visit to go back from.
    pub fn can_go_back(&self) -> bool {
        self.selection.has_history()
    }

    /// Goes to the place before the last visit, or else to the cell of the present step.
    pub fn go_back(&mut self) {
        match self.selection.pop_history() {
            Some(cursor) => self.move_cursor(cursor),
            None => self.go_to_step(self.stepper.step()),
        }
    }

    pub fn visit_cell(&mut self, cell: Cell) {
        self.visit(Cursor { state: cell.state, symbol: cell.terminal.into(), ..self.cursor() });
    }

    /// Goes to the state's first conflict, or else to a cell that has something in it.
    pub fn visit_state(&mut self, state: StateId) {
        let table = self.table();
        let terminal = match table.resolutions(state).iter().find(|resolution| resolution.is_conflict) {
            Some(conflict) => conflict.terminal,
            None => {
                let present = self.cursor().symbol.terminal();
                let mut columns = present.into_iter().chain(table.grammar.columns().iter().copied());
                columns
                    .find(|&terminal| table.action(Cell { state, terminal }).is_some())
                    .unwrap_or(Terminal::END)
            }
        };
        self.visit_cell(Cell { state, terminal });
        self.focus.prefers_items |= self.focus.pane() != PaneId::Grammar;
    }

    pub fn visit_state_number(&mut self, number: usize) {
        let count = self.table().state_count();
        if self.is_top_down() {
            self.say("LL(1) has no states.");
        } else if number < count {
            self.visit_state(StateId::new(number));
            let numbering = self.grammar().numbering;
            if self.table().number_in_other(numbering, number) != Some(number) {
                self.say(numbers::in_both(self.table(), numbering, number) + " # changes the numbering.");
            }
        } else {
            self.complain(format!("There is no state {number}; the last is {}.", count - 1));
        }
    }

    pub fn visit_state_of_other_numbering(&mut self, number: usize) {
        let other = self.grammar().numbering.other();
        let both = numbers::in_both(self.table(), other, number);
        match self.table().number_in_other(other, number) {
            Some(own) => {
                self.visit_state(StateId::new(own));
                self.say(both);
            }
            None => self.complain(both),
        }
    }

    /// The cell that keys about one cell mean: that of the Conflicts pane if it has the focus, or if
    /// nothing competes for the cursor's.
    pub fn target_cell(&self) -> Option<Cell> {
        let under_cursor = self.cursor().cell();
        let is_contested = under_cursor.is_some_and(|cell| self.table().resolution(cell).is_some());
        let pane = self.focus.pane();
        if pane == PaneId::Conflicts || (!is_contested && pane != PaneId::Table) {
            return self.selection.conflict().or(under_cursor);
        }
        under_cursor
    }

    /// The rule that `%prec` would go on.
    pub fn target_rule(&self) -> Option<RuleId> {
        self.rule_reduced_in(self.target_cell()?)
    }

    /// The rule that the cursor's cell reduces by, or else one that reads its symbol, or else one that its
    /// state is in the middle of.
    pub fn rule_at_cursor(&self) -> RuleId {
        let grammar = self.grammar();
        let cursor = self.cursor();
        if let Some(table) = self.top_down() {
            let predicted =
                cursor.symbol.terminal().and_then(|terminal| table.prediction(cursor.nonterminal, terminal));
            return predicted.or(grammar.rules_of(cursor.nonterminal).first().copied()).unwrap_or_default();
        }
        if let Some(reduced) = self.rule_reduced_at_cursor() {
            return reduced;
        }
        let kernel = self.table().automaton.kernel(cursor.state);
        let items = self.table().items(cursor.state).into_iter();
        let likeliest = items.min_by_key(|&item| {
            let reads_symbol = grammar.items.next(item) == Some(cursor.symbol);
            (!reads_symbol, !kernel.contains(&item), item)
        });
        likeliest.map(|item| grammar.items.rule(item)).unwrap_or_default()
    }

    /// The first rule that wants to reduce in the cursor's cell, whether or not it wins there.
    pub fn rule_reduced_at_cursor(&self) -> Option<RuleId> {
        self.rule_reduced_in(self.cursor().cell()?)
    }

    fn rule_reduced_in(&self, cell: Cell) -> Option<RuleId> {
        self.table().automaton.candidates(cell).iter().find_map(|action| action.rule())
    }
}
