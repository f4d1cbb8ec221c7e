//! A table together with what its blank cells do.

use std::sync::{Arc, OnceLock};

use super::recovery::{self, Recovery};
use crate::base::{Index, IndexVec, Limits};
use crate::grammar::terminal_set::{TerminalSet, Terminals};
use crate::grammar::{Grammar, Nonterminal, Routine, RoutineId, RuleId, Terminal};
use crate::table::{Action, Cell, StateId, Table};

/// What the parser finds in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Blank,
    Act(Action),
    /// A blank that the state's default reduction fills.
    Default(RuleId),
    Routine(RoutineId),
}

/// What is worked out about a state when it is first needed.
#[derive(Debug)]
struct Row {
    default: Option<RuleId>,
    /// The routines whose `expecting` fits the state.
    routines: Vec<RoutineId>,
    /// One for each terminal, unless the table is too large to keep in full.
    entries: Vec<Entry>,
    /// Every cell does the same, so yacc does not read a token here.
    ignores_lookahead: bool,
}

#[derive(Debug)]
pub struct Parser {
    pub table: Arc<Table>,
    pub recovery: Recovery,
    pub limits: Limits,
    /// Empty unless the strategy is `routines`.
    pub routines: IndexVec<RoutineId, Routine>,
    /// Where panic mode resumes. Empty under the other strategies.
    pub sync: Vec<Nonterminal>,
    /// The `on` of each routine that has one.
    routine_lookaheads: IndexVec<RoutineId, Option<TerminalSet>>,
    rows: IndexVec<StateId, OnceLock<Box<Row>>>,
}

impl Parser {
    const MOST_CELLS_KEPT: usize = 20_000_000;

    pub fn new(table: Arc<Table>, recovery: Recovery, limits: &Limits) -> Self {
        let grammar = &*table.grammar;
        let routines = match recovery {
            Recovery::Routines if grammar.annotations.routines.is_empty() => recovery::draft_routines(&table),
            Recovery::Routines => grammar.annotations.routines.clone(),
            _ => IndexVec::default(),
        };
        let lookaheads = |routine: &Routine| {
            (!routine.on.is_empty())
                .then(|| TerminalSet::of(grammar.terminals.len(), routine.on.iter().copied()))
        };
        Self {
            recovery,
            limits: *limits,
            sync: if recovery == Recovery::Panic { recovery::sync_nonterminals(grammar) } else { Vec::new() },
            routine_lookaheads: routines.iter().map(lookaheads).collect(),
            routines,
            rows: table.automaton.states().map(|_| OnceLock::new()).collect(),
            table,
        }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.table.grammar
    }

    pub fn has_drafted_routines(&self) -> bool {
        self.recovery == Recovery::Routines && self.grammar().annotations.routines.is_empty()
    }

    /// The lines of an `lrdbg:` comment that give these routines.
    pub fn routine_declarations(&self) -> Vec<String> {
        let grammar = self.grammar();
        let keeps_blanks =
            self.has_drafted_routines() || (grammar.annotations.keep_blanks && !self.routines.is_empty());
        let routines = self.routines.iter().map(|routine| routine.declaration(grammar));
        keeps_blanks.then(|| "%keep-blanks".into()).into_iter().chain(routines).collect()
    }

    #[inline]
    pub fn entry(&self, cell: Cell) -> Entry {
        let row = self.row(cell.state);
        row.entries.get(cell.terminal.index()).copied().unwrap_or_else(|| self.work_out(row, cell))
    }

    /// The terminals on which a state may have an entry.
    pub fn filled(&self, state: StateId) -> Vec<Terminal> {
        let row = self.row(state);
        if row.default.is_some() || !row.routines.is_empty() {
            return self.grammar().columns().to_vec();
        }
        self.table.automaton.wanted(state).view().iter().collect()
    }

    pub(super) fn ignores_lookahead(&self, state: StateId) -> bool {
        self.row(state).ignores_lookahead
    }

    #[inline]
    fn row(&self, state: StateId) -> &Row {
        self.rows[state].get_or_init(|| self.new_row(state))
    }

    fn default_reduction(&self, state: StateId) -> Option<RuleId> {
        match self.recovery {
            Recovery::Routines if !self.has_drafted_routines() && !self.grammar().annotations.keep_blanks => {
                self.table.commonest_reduction(state)
            }
            Recovery::Yacc => recovery::default_reduction(&self.table, state),
            _ => None,
        }
    }

    fn fitting_routines(&self, state: StateId) -> impl Iterator<Item = RoutineId> {
        let shifts = move |&terminal: &Terminal| self.table.shift(Cell { state, terminal }).is_some();
        let fitting = self
            .routines
            .enumerated()
            .filter(move |(_, routine)| routine.expecting.is_empty() || routine.expecting.iter().any(shifts));
        fitting.map(|(id, _)| id)
    }

    /// Shares out a state's cells `among` some terminals to its routines, and returns those left blank.
    pub(super) fn share_errors(
        &self,
        state: StateId,
        among: &TerminalSet,
        mut give: impl FnMut(RoutineId, Terminals),
    ) -> TerminalSet {
        let (mut open, wanted) = (self.table.error_cells(state, among), self.table.automaton.wanted(state));
        if self.default_reduction(state).is_some() {
            open.keep(wanted.view());
        }
        for routine in self.fitting_routines(state) {
            let mut taken = open.clone();
            self.routine_lookaheads[routine].iter().for_each(|on| taken.keep(on.view()));
            give(routine, taken.view());
            open.subtract(taken.view());
        }
        open.subtract(wanted.view());
        open
    }

    #[cold]
    fn new_row(&self, state: StateId) -> Box<Row> {
        let (table, terminals) = (&*self.table, &self.grammar().terminals);
        let default = self.default_reduction(state);
        let is_default = |action: Action| default.is_some() && action.rule() == default;
        let ignores_lookahead = default.is_some()
            && table
                .automaton
                .directly_read(state)
                .view()
                .iter()
                .all(|terminal| table.action(Cell { state, terminal }).is_some_and(is_default))
            && table.reductions(state).all(|(rule, kept)| Some(rule) == default || kept.view().is_empty());
        let routines = self.fitting_routines(state).collect();
        let mut row = Row { default, routines, entries: Vec::new(), ignores_lookahead };
        if table.state_count() * terminals.len() <= Self::MOST_CELLS_KEPT {
            row.entries =
                terminals.indices().map(|terminal| self.work_out(&row, Cell { state, terminal })).collect();
        }
        Box::new(row)
    }

    fn work_out(&self, row: &Row, cell: Cell) -> Entry {
        let is_on = |&&id: &&RoutineId| {
            self.routine_lookaheads[id].as_ref().is_none_or(|on| on.view().contains(cell.terminal))
        };
        let routine = || row.routines.iter().find(is_on).map(|&id| Entry::Routine(id));
        match self.table.action(cell) {
            Some(Action::Error) => routine().unwrap_or(Entry::Act(Action::Error)),
            Some(action) => Entry::Act(action),
            None => row.default.map(Entry::Default).or_else(routine).unwrap_or(Entry::Blank),
        }
    }

    /// The cell as a table prints it, with only the chosen action of a conflict.
    pub fn entry_name(&self, entry: Entry) -> Option<String> {
        match entry {
            Entry::Blank => None,
            Entry::Act(action) => Some(action.to_string()),
            Entry::Default(rule) => Some(Action::Reduce(rule).to_string()),
            Entry::Routine(routine) => Some(self.routines[routine].name.clone()),
        }
    }
}
