//! The ACTION and GOTO table: an automaton, and what precedence makes of its contested cells.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::{
    Action, Automaton, Cell, Conflict, ConflictId, ConflictSet, Contest, Counts, Method, Resolution, StateId,
};
use crate::base::{Index, IndexVec, Jagged};
use crate::grammar::terminal_set::TerminalSet;
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};

/// It stores only the contested cells, and reads every other cell off the automaton.
#[derive(Debug)]
pub(crate) struct Table {
    pub(crate) grammar: Arc<Grammar>,
    pub(crate) method: Method,
    pub(crate) automaton: Arc<Automaton>,
    /// The conflicts that the generator counts, by state and terminal: see [`Self::counts_conflicts_of`].
    pub(crate) conflicts: IndexVec<ConflictId, Conflict>,
    /// The conflicts in states that precedence cut off and the generator drops, in the same order.
    pub(super) cut_off_conflicts: Vec<Conflict>,
    /// Each state's contested cells, by terminal.
    pub(super) resolutions: Jagged<StateId, Resolution>,
    /// For each state, the one before it on a shortest path from the start that precedence leaves open.
    pub(super) parents: IndexVec<StateId, Option<StateId>>,
    pub(super) parents_ignoring_precedence: OnceLock<IndexVec<StateId, Option<StateId>>>,
    /// The automaton in the textbook's numbering, which edits start from.
    pub(super) textbook_automaton: Arc<Automaton>,
    /// The textbook's states in Bison's order.
    pub(super) bison_order: OnceLock<Vec<Option<StateId>>>,
    pub(super) conflict_sets: OnceLock<Vec<ConflictSet>>,
}

impl Table {
    /// Bison drops the states that precedence cuts off before it counts, unless the file says to keep them.
    pub(crate) fn counts_conflicts_of(&self, state: StateId) -> bool {
        self.is_reachable(state) || self.grammar.settings.keeps_unreachable_states()
    }

    /// Whether precedence left the automaton's transition in the table.
    pub(crate) fn keeps_transition(&self, from: StateId, to: StateId) -> bool {
        let Some(Symbol::Terminal(terminal)) = self.automaton.accessing_symbol(to) else {
            return true;
        };
        let resolution = self.resolution(Cell { state: from, terminal });
        resolution.is_none_or(|resolution| resolution.chosen == Action::Shift(to))
    }

    pub(crate) fn state_count(&self) -> usize {
        self.automaton.state_count()
    }

    /// The terminals without precedence that take part in shift/reduce conflicts.
    pub(crate) fn tokens_without_precedence(&self) -> Vec<Terminal> {
        let rules = self.shift_reduce_conflicts().flat_map(Conflict::reduced_rules);
        let lookaheads = self.shift_reduce_conflicts().map(|conflict| conflict.cell.terminal);
        self.grammar.tokens_without_precedence(rules, lookaheads).into_iter().collect()
    }

    pub(super) fn shift_reduce_conflicts(&self) -> impl Iterator<Item = &Conflict> {
        self.conflicts.iter().filter(|conflict| conflict.has_shift())
    }

    pub(crate) fn resolutions(&self, state: StateId) -> &[Resolution] {
        &self.resolutions[state]
    }

    pub(crate) fn resolution(&self, cell: Cell) -> Option<Resolution> {
        let row = &self.resolutions[cell.state];
        let position = row.binary_search_by_key(&cell.terminal, |resolution| resolution.terminal).ok()?;
        Some(row[position])
    }

    /// The cells that several actions want, in the states whose conflicts count.
    pub(crate) fn contested_cells(&self) -> impl Iterator<Item = (Cell, Resolution)> {
        self.automaton.states().filter(|&state| self.counts_conflicts_of(state)).flat_map(|state| {
            self.resolutions[state]
                .iter()
                .map(move |&resolution| (Cell { state, terminal: resolution.terminal }, resolution))
        })
    }

    pub(crate) fn action(&self, cell: Cell) -> Option<Action> {
        match self.resolution(cell) {
            Some(resolution) => Some(resolution.chosen),
            None => self.automaton.candidates(cell).first().copied(),
        }
    }

    /// What competed for a cell that is not blank, and why the winner won.
    pub(crate) fn contest(&self, cell: Cell) -> Option<Contest> {
        let candidates = self.automaton.candidates(cell);
        if candidates.is_empty() {
            return None;
        }
        let mut contest = Contest::new(&self.grammar, &self.automaton, cell, &candidates);
        // Whether the parser passes over `%nonassoc` depends on the whole state, which was looked at when it was settled.
        if contest.chosen == Action::Error
            && let Some(Action::Reduce(rule)) = self.action(cell)
        {
            contest.give_to(rule);
        }
        Some(contest)
    }

    /// The actions of a cell in conflict, even in a state that cannot be reached.
    pub(crate) fn conflict_actions(&self, cell: Cell) -> Option<&[Action]> {
        if !self.resolution(cell)?.is_conflict {
            return None;
        }
        let conflicts: &[Conflict] =
            if self.counts_conflicts_of(cell.state) { &self.conflicts } else { &self.cut_off_conflicts };
        let position = conflicts.binary_search_by_key(&cell, |conflict| conflict.cell).ok()?;
        Some(&conflicts[position].actions)
    }

    /// The actions of a conflict, or else all that wanted the cell before precedence settled it.
    pub(crate) fn competing_actions(&self, cell: Cell) -> SmallVec<[Action; 2]> {
        match self.conflict_actions(cell) {
            Some(actions) => SmallVec::from_slice(actions),
            None => self.automaton.candidates(cell),
        }
    }

    pub(crate) fn conflict_at(&self, cell: Cell) -> Option<ConflictId> {
        self.conflicts.binary_search_by_key(&cell, |conflict| conflict.cell).ok().map(ConflictId::new)
    }

    /// Whether both have the same rules and the same conflicts, and expect the same of them.
    pub(crate) fn has_conflicts_of(&self, other: &Self) -> bool {
        let mut pairs = self.conflicts.iter().zip(other.conflicts.iter());
        self.conflicts.len() == other.conflicts.len()
            && self.grammar.has_rules_of(&other.grammar)
            && pairs.all(|(own, twin)| own.cell == twin.cell && own.actions == twin.actions)
            && (self.expected_counts(), self.meets_expectations())
                == (other.expected_counts(), other.meets_expectations())
    }

    pub(crate) fn counts(&self) -> Counts {
        Counts::of(self.conflicts.iter())
    }

    /// The terminals on which `state` takes each of its reductions.
    pub(crate) fn reductions(&self, state: StateId) -> impl Iterator<Item = (RuleId, TerminalSet)> {
        self.automaton.reductions(state).map(move |(rule, lookaheads)| {
            let mut kept = lookaheads.to_set();
            for resolution in &self.resolutions[state] {
                if resolution.chosen != Action::Reduce(rule) {
                    kept.remove(resolution.terminal);
                }
            }
            (rule, kept)
        })
    }

    /// The lookaheads on which the automaton would reduce by `rule` in `state`, and precedence does not let it.
    pub(crate) fn lookaheads_lost_to_precedence(&self, state: StateId, rule: RuleId) -> TerminalSet {
        let mut lost = TerminalSet::new(self.grammar.used_terminals);
        let Some(lookaheads) = self.automaton.reduces_on(state, rule) else { return lost };
        let reduction = Action::Reduce(rule);
        for &Resolution { terminal, chosen, .. } in &self.resolutions[state] {
            let is_in_conflict = self
                .conflict_actions(Cell { state, terminal })
                .is_some_and(|actions| actions.contains(&reduction));
            if lookaheads.contains(terminal) && chosen != reduction && !is_in_conflict {
                lost.insert(terminal);
            }
        }
        lost
    }

    /// Those of `among` on which `state` has a blank or `err`.
    pub(crate) fn error_cells(&self, state: StateId, among: &TerminalSet) -> TerminalSet {
        let mut errors = among.clone();
        errors.subtract(self.automaton.directly_read(state).view());
        for (_, lookaheads) in self.automaton.reductions(state) {
            errors.subtract(lookaheads);
        }
        for resolution in &self.resolutions[state] {
            if resolution.chosen == Action::Error {
                errors.insert(resolution.terminal);
            }
        }
        errors
    }

    /// The reduction that `state` has most often, and the earlier rule on a tie.
    pub(crate) fn commonest_reduction(&self, state: StateId) -> Option<RuleId> {
        let mut commonest = None;
        let mut most_cells = 0;
        for (rule, kept) in self.reductions(state) {
            let cells = kept.view().len();
            if cells > most_cells {
                commonest = Some(rule);
                most_cells = cells;
            }
        }
        commonest
    }

    /// The state that `cell` shifts to, if that is what it does.
    pub(crate) fn shift(&self, cell: Cell) -> Option<StateId> {
        self.automaton.shift(cell).filter(|&target| self.keeps_transition(cell.state, target))
    }
}
