//! The automaton, the ways to give it lookaheads, and the ACTION and GOTO table on top of it.
//!
//! The table stores only its contested cells. Any other cell is read off the automaton, so settling
//! a grammar's precedence is a cheap pass, and an edit to it need not rebuild anything.

mod automaton;
mod canonical;
mod cell;
mod closure;
mod flow;
mod ielr;
mod lalr;
mod lint;
mod lr0;
mod meter;
mod method;
mod numbering;
mod origin;
mod paths;
mod precedence;
pub mod predictive;
mod slr;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use crate::base::{Index, IndexVec, Jagged, Limits, Progress, index_type};
use crate::grammar::terminal_set::TerminalSet;
use crate::grammar::{Grammar, Numbering, RuleId, Symbol, Terminal};
pub use automaton::Automaton;
pub use cell::{Action, Cell, Conflict, Counts, Resolution};
pub use meter::BuildError;
pub use method::{Approach, Method};
pub use precedence::{Contest, Ruling};

index_type!(pub StateId);
index_type!(pub ConflictId);

impl StateId {
    pub const START: Self = Self(0);
}

#[derive(Debug)]
pub struct Table {
    pub grammar: Arc<Grammar>,
    pub method: Method,
    pub automaton: Arc<Automaton>,
    /// In the states that can be reached, by state and terminal.
    pub conflicts: IndexVec<ConflictId, Conflict>,
    cut_off_conflicts: Vec<Conflict>,
    outcomes: Jagged<StateId, Resolution>,
    /// The state before each on a shortest way in that precedence leaves open.
    parents: IndexVec<StateId, Option<StateId>>,
    parents_ignoring_precedence: OnceLock<IndexVec<StateId, Option<StateId>>>,
    /// The automaton in the textbook's numbering, which edits start from.
    original: Arc<Automaton>,
    predecessors: OnceLock<Jagged<StateId, StateId>>,
}

impl Table {
    pub fn build(
        grammar: Arc<Grammar>,
        method: Method,
        limits: &Limits,
        progress: &Progress,
    ) -> Result<Self, BuildError> {
        let mut meter = meter::Meter::new(&grammar, method, limits, progress);
        let mut automaton = lr0::build(&grammar, &mut meter)?;
        match method {
            Method::Lr0 => slr::reduce_on_everything(&grammar, &mut automaton),
            Method::Slr => slr::reduce_on_follow(&grammar, &mut automaton),
            Method::Lalr => lalr::add_lookaheads(&grammar, &mut automaton),
            Method::Ielr => automaton = ielr::build(&grammar, automaton, &mut meter)?,
            Method::Lr1 => automaton = canonical::build(&grammar, &automaton, &mut meter)?,
        }
        Ok(Self::numbered(grammar, method, Arc::new(automaton)))
    }

    /// The table for an edited grammar, if this one's automaton serves it too.
    pub fn with_precedence_of(&self, grammar: &Arc<Grammar>) -> Option<Self> {
        let serves = self.method != Method::Ielr && grammar.has_rules_of(&self.grammar);
        serves.then(|| Self::numbered(grammar.clone(), self.method, self.original.clone()))
    }

    /// The table by the same method for another version of the grammar.
    pub fn rebuilt(
        &self,
        grammar: Arc<Grammar>,
        limits: &Limits,
        progress: &Progress,
    ) -> Result<Self, BuildError> {
        self.with_precedence_of(&grammar)
            .map_or_else(|| Self::build(grammar, self.method, limits, progress), Ok)
    }

    fn numbered(grammar: Arc<Grammar>, method: Method, automaton: Arc<Automaton>) -> Self {
        let table = Self::settled(grammar, method, automaton);
        match table.grammar.numbering {
            Numbering::Textbook => table,
            Numbering::Bison => {
                let renumbered = Arc::new(table.automaton.reordered(&numbering::bison_order(&table)));
                Self { original: table.original, ..Self::settled(table.grammar, method, renumbered) }
            }
        }
    }

    fn settled(grammar: Arc<Grammar>, method: Method, automaton: Arc<Automaton>) -> Self {
        let (mut outcomes, mut conflicts) = (Jagged::with_capacity(automaton.state_count(), 0), Vec::new());
        for state in automaton.states() {
            let Some(contested) = automaton.contested(state, grammar.used_terminals) else {
                outcomes.push([]);
                continue;
            };
            outcomes.push(contested.view().iter().map(|terminal| {
                let cell = Cell { state, terminal };
                let Contest { survivors, chosen, .. } =
                    Contest::new(&grammar, terminal, &automaton.candidates(cell));
                let outcome = Resolution { terminal, chosen, is_conflict: survivors.len() > 1 };
                conflicts.extend(outcome.is_conflict.then_some(Conflict {
                    cell,
                    actions: survivors,
                    chosen,
                }));
                outcome
            }));
        }
        let mut table = Self {
            grammar,
            method,
            original: automaton.clone(),
            automaton,
            conflicts: IndexVec::default(),
            cut_off_conflicts: Vec::new(),
            parents_ignoring_precedence: OnceLock::new(),
            outcomes,
            parents: IndexVec::default(),
            predecessors: OnceLock::new(),
        };
        table.parents = table.breadth_first(|from, to| table.is_open(from, to));
        let (live, cut_off): (Vec<_>, _) =
            conflicts.into_iter().partition(|conflict| table.is_reachable(conflict.cell.state));
        (table.conflicts, table.cut_off_conflicts) = (live.into(), cut_off);
        table
    }

    /// Whether precedence left the automaton's transition in the table.
    pub fn is_open(&self, from: StateId, to: StateId) -> bool {
        match self.automaton.accessing_symbol(to) {
            Some(Symbol::Terminal(terminal)) => self
                .resolution(Cell { state: from, terminal })
                .is_none_or(|outcome| outcome.chosen == Action::Shift(to)),
            _ => true,
        }
    }

    pub fn state_count(&self) -> usize {
        self.automaton.state_count()
    }

    /// The terminals without precedence that take part in shift/reduce conflicts.
    pub fn unranked_terminals(&self) -> Vec<Terminal> {
        let grammar = &*self.grammar;
        let conflicts = self.conflicts.iter().filter(|conflict| conflict.actions[0].is_shift());
        let tokens = conflicts.flat_map(|conflict| {
            conflict
                .actions
                .iter()
                .filter_map(|action| grammar.precedence_token(action.rule()?))
                .chain([conflict.cell.terminal])
        });
        let unranked = tokens.filter(|&terminal| grammar.terminals[terminal].level.is_none());
        TerminalSet::of(grammar.terminals.len(), unranked).view().iter().collect()
    }

    pub fn resolutions(&self, state: StateId) -> &[Resolution] {
        &self.outcomes[state]
    }

    pub fn resolution(&self, cell: Cell) -> Option<Resolution> {
        let row = &self.outcomes[cell.state];
        row.binary_search_by_key(&cell.terminal, |outcome| outcome.terminal)
            .ok()
            .map(|position| row[position])
    }

    /// The cells that several actions want, in the states that can be reached.
    pub fn contested_cells(&self) -> impl Iterator<Item = (Cell, Resolution)> {
        self.automaton.states().filter(|&state| self.is_reachable(state)).flat_map(|state| {
            self.outcomes[state]
                .iter()
                .map(move |&outcome| (Cell { state, terminal: outcome.terminal }, outcome))
        })
    }

    pub fn action(&self, cell: Cell) -> Option<Action> {
        self.resolution(cell)
            .map(|outcome| outcome.chosen)
            .or_else(|| self.automaton.candidates(cell).first().copied())
    }

    /// What competed for a cell that is not blank, and why the winner won.
    pub fn contest(&self, cell: Cell) -> Option<Contest> {
        let candidates = self.automaton.candidates(cell);
        (!candidates.is_empty()).then(|| Contest::new(&self.grammar, cell.terminal, &candidates))
    }

    /// The actions of a cell in conflict, even in a state that cannot be reached.
    pub fn rivals(&self, cell: Cell) -> Option<&[Action]> {
        self.resolution(cell).filter(|outcome| outcome.is_conflict)?;
        let list: &[Conflict] =
            if self.is_reachable(cell.state) { &self.conflicts } else { &self.cut_off_conflicts };
        Some(&list[list.binary_search_by_key(&cell, |conflict| conflict.cell).ok()?].actions)
    }

    /// The actions of a conflict, or else all that wanted the cell before precedence settled it.
    pub fn contenders(&self, cell: Cell) -> SmallVec<[Action; 2]> {
        self.rivals(cell).map_or_else(|| self.automaton.candidates(cell), SmallVec::from_slice)
    }

    pub fn conflict_at(&self, cell: Cell) -> Option<ConflictId> {
        self.conflicts.binary_search_by_key(&cell, |conflict| conflict.cell).ok().map(ConflictId::new)
    }

    pub fn counts(&self) -> Counts {
        Counts::of(self.conflicts.iter())
    }

    /// What `%expect` and `%expect-rr` allow.
    pub fn expected_counts(&self) -> Counts {
        let settings = &self.grammar.settings;
        Counts {
            shift_reduce: settings.expect.map_or(settings.expected_by_rules.0, |(count, _)| count),
            reduce_reduce: settings.expect_rr.map_or(settings.expected_by_rules.1, |(count, _)| count),
        }
    }

    /// The terminals on which `state` takes each of its reductions.
    pub fn reductions(&self, state: StateId) -> impl Iterator<Item = (RuleId, TerminalSet)> {
        self.automaton.reductions(state).map(move |(rule, lookaheads)| {
            let mut kept = lookaheads.to_set();
            let lost = self.outcomes[state].iter().filter(|outcome| outcome.chosen != Action::Reduce(rule));
            lost.for_each(|outcome| kept.remove(outcome.terminal));
            (rule, kept)
        })
    }

    /// Those of `among` on which `state` has a blank or `err`.
    pub fn error_cells(&self, state: StateId, among: &TerminalSet) -> TerminalSet {
        let mut errors = among.clone();
        errors.subtract(self.automaton.directly_read(state).view());
        self.automaton.reductions(state).for_each(|(_, lookaheads)| errors.subtract(lookaheads));
        let emptied = self.outcomes[state].iter().filter(|outcome| outcome.chosen == Action::Error);
        emptied.for_each(|outcome| errors.insert(outcome.terminal));
        errors
    }

    /// The reduction that `state` has most often, and the earlier rule on a tie.
    pub fn commonest_reduction(&self, state: StateId) -> Option<RuleId> {
        let counted = self.reductions(state).map(|(rule, kept)| (kept.view().len(), std::cmp::Reverse(rule)));
        counted.filter(|&(count, _)| count > 0).max().map(|(_, rule)| rule.0)
    }

    /// The state that `cell` shifts to, if that is what it does.
    pub fn shift(&self, cell: Cell) -> Option<StateId> {
        self.automaton.shift(cell).filter(|&target| self.is_open(cell.state, target))
    }
}
