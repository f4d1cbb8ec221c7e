//! An LR table on the screen. Its rows are states.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::cursor::Cursor;
use super::shown::{DottedItem, DottedItems, Position, ShownTable};
use crate::base::{Index, IndexVec, words};
use crate::document::{Breakpoint, Trace};
use crate::grammar::{RuleId, Symbol, Terminal};
use crate::parse::{Entry, Event, Parser, Recovery};
use crate::report::text::recoveries::{self, Summary};
use crate::report::text::size::Size;
use crate::report::text::{cell, phrases, states, table};
use crate::report::{Page, Row, Tone};
use crate::table::{Action, Approach, Cell, StateId, Table};
use crate::tui::widgets::frame;

impl ShownTable for Parser {
    fn approach(&self) -> Approach {
        Approach::BottomUp(self.table.method)
    }

    fn name(&self) -> &'static str {
        "ACTION / GOTO"
    }

    fn size(&self) -> Size {
        Size::of(&self.table)
    }

    fn conflict_count(&self) -> usize {
        self.table.conflicts.len()
    }

    fn conflicts_in_words(&self) -> String {
        phrases::conflicts_of(&self.table)
    }

    fn conflict(&self, number: usize, cursor: Cursor) -> Option<Cursor> {
        Some(cursor.on_cell(self.table.conflicts.get(number)?.cell))
    }

    fn rules_in_conflict(&self) -> IndexVec<RuleId, bool> {
        self.table.rules_in_conflict()
    }

    fn row_count(&self) -> usize {
        self.table.state_count()
    }

    fn row_of(&self, cursor: Cursor) -> usize {
        cursor.state.index()
    }

    fn moved_to_row(&self, cursor: Cursor, row: usize) -> Cursor {
        Cursor { state: StateId::new(row), ..cursor }
    }

    fn row_name(&self, Cursor { state, .. }: Cursor, breakpoints: &[Breakpoint]) -> Row {
        let dot = Row::of(Tone::Bad, if breakpoints.contains(&Breakpoint::State(state)) { "●" } else { "" });
        if self.table.is_reachable(state) {
            dot.strong(state.to_string())
        } else {
            dot.dim(format!("({state})"))
        }
    }

    fn columns(&self) -> Vec<Symbol> {
        table::columns(self.grammar())
    }

    fn has_entry(&self, cursor: Cursor) -> bool {
        match cursor.cell() {
            Some(cell) => !self.table.automaton.candidates(cell).is_empty(),
            None => self.table.automaton.transition(cursor.state, cursor.symbol).is_some(),
        }
    }

    fn entry(&self, cursor: Cursor) -> Row {
        table::cell(self, cursor.state, cursor.symbol)
    }

    fn entry_count(&self, Cursor { state, .. }: Cursor) -> usize {
        let is_filled =
            |&&terminal: &&Terminal| !matches!(self.entry(Cell { state, terminal }), Entry::Blank);
        let actions = self.terminals_with_entries(state).iter().filter(is_filled).count();
        actions + self.table.automaton.gotos(state).len()
    }

    fn summary(&self, cursor: Cursor) -> Row {
        cell::summary(self, cursor.state, cursor.symbol)
    }

    fn write_cell(&self, page: &mut Page, cursor: Cursor) {
        page.wrap(self.summary(cursor), 2);
        page.gap();
        cell::write_reasons(page, self, cursor.state, cursor.symbol);
    }

    fn write_conflicts_pane(&self, page: &mut Page, Cursor { state, symbol, .. }: Cursor) {
        page.heading(format!("The table's entry for state {state} on {}", self.grammar().label(symbol)));
        cell::write_reasons(page, self, state, symbol);
        let settled = self.table.contested_cells().count();
        if settled > 0 {
            page.gap();
            page.note(format!(
                "Precedence settles {}. Press c for an example.",
                words::count(settled, "cell")
            ));
        }
    }

    /// It ends in the way into the state: the parser's if that is there, and otherwise a shortest one.
    fn items_title(&self, position: Position, width: usize) -> Row {
        let state = position.cursor.state;
        let way_in = match position.trace {
            Trace::BottomUp(run) if run.cell(run.steps[position.step]).state == state => {
                let stack = run.stack(run.steps[position.step].top);
                states::way_in(&self.table, stack.map(|node| run.state(node)))
            }
            _ => states::way_in(&self.table, self.table.way_back(state)),
        };
        let title = frame::title("Items", [Row::of(Tone::Plain, format!("state {state}"))]).dim(" · ");
        let room = width.saturating_sub(title.width()).max(1);
        title.then(way_in.clipped_in_front(room))
    }

    fn most_items(&self) -> usize {
        /// The title of the closure, and the states that lead here.
        const OTHER_LINES: usize = 3;
        self.table.automaton.states().map(|state| self.table.items(state).len()).max().unwrap_or(0)
            + OTHER_LINES
    }

    /// The items behind the cursor's cell are marked.
    fn write_items(&self, page: &mut Page, cursor: Cursor) {
        let table = &*self.table;
        let candidates = cursor.cell().map(|cell| table.automaton.candidates(cell)).unwrap_or_default();
        let reductions = candidates.into_iter().filter(|action| !matches!(action, Action::Shift(_)));
        let finished: FxHashSet<_> = reductions.flat_map(|action| table.items_behind(action)).collect();
        let is_marked =
            |item| table.grammar.items.next(item) == Some(cursor.symbol) || finished.contains(&item);
        states::write(page, table, cursor.state, true, is_marked);
        states::write_predecessors(page, table, cursor.state);
    }

    /// The rule that the cell reduces by, or else one that reads its symbol, or else one that its state is
    /// in the middle of.
    fn rule_at(&self, cursor: Cursor) -> RuleId {
        if let Some(reduced) = cursor.cell().and_then(|cell| reducible_rule(&self.table, cell)) {
            return reduced;
        }
        let items = &self.grammar().items;
        let kernel = self.table.automaton.kernel(cursor.state);
        let likeliest = self.table.items(cursor.state).into_iter().min_by_key(|&item| {
            let reads_symbol = items.next(item) == Some(cursor.symbol);
            (!reads_symbol, !kernel.contains(&item), item)
        });
        likeliest.map(|item| items.rule(item)).unwrap_or_default()
    }

    fn rules_in_row(&self, cursor: Cursor) -> Vec<RuleId> {
        self.table
            .automaton
            .kernel(cursor.state)
            .iter()
            .map(|&item| self.grammar().items.rule(item))
            .collect()
    }

    fn dotted_items(&self, Position { cursor, trace, step: index }: Position) -> DottedItems {
        let table = &*self.table;
        let finished = |rule| table.grammar.items.last(rule);
        let kernel_size = table.automaton.kernel(cursor.state).len();
        let mut items = Vec::new();
        for (position, item) in table.items(cursor.state).into_iter().enumerate() {
            items.push(DottedItem { item, is_kernel: position < kernel_size });
        }
        let mut used = cursor.cell().and_then(|cell| table.action(cell)?.rule());
        // The step may go against the cell: by a default reduction, or by the user's choice.
        if let Trace::BottomUp(run) = trace
            && let Some(&step) = run.steps.get(index)
            && cursor.cell() == Some(run.cell(step))
        {
            used = if let Event::Split(rule) = step.event { Some(rule) } else { step.event.rule() };
            // A GLR parser chooses among readings long after their reductions, in a state that has nothing
            // to do with them. So their rules are shown in place of its items.
            if let Some(decision) = run.decision_at(index) {
                let rules = run.rules_of(decision);
                used = Some(rules[0]);
                let distinct = BTreeSet::from_iter(rules.iter().copied());
                items = distinct
                    .into_iter()
                    .map(|rule| DottedItem { item: finished(rule), is_kernel: true })
                    .collect();
            }
        }
        let reducible = cursor.cell().and_then(|cell| reducible_rule(table, cell));
        DottedItems { items, used: used.map(finished), reducible: reducible.map(finished) }
    }

    fn cursor_of_step(&self, Position { cursor, trace, step }: Position) -> Cursor {
        let Trace::BottomUp(run) = trace else { return cursor };
        cursor.on_cell(run.cell(run.steps[step]))
    }

    fn recoveries(&self) -> Vec<Recovery> {
        Recovery::ALL.to_vec()
    }

    fn write_recoveries(&self, page: &mut Page, summaries: &[Summary], current: Recovery) {
        recoveries::write(page, summaries, current);
        if self.grammar().annotations.routines.is_empty() {
            page.note(":draft puts the drafted routines into the file, where they can be edited.");
        }
    }
}

/// The first rule that could be reduced in a cell, whether or not it wins there.
pub(in crate::tui) fn reducible_rule(table: &Table, cell: Cell) -> Option<RuleId> {
    table.automaton.candidates(cell).iter().find_map(|action| action.rule())
}
