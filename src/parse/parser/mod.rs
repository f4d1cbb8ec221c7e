//! A table together with what its blank cells do.
//!
//! A cell has the table's action if there is one. A blank takes the state's default reduction, or else the
//! first routine that matches it. A cell that `%nonassoc` emptied can take a routine, but never the default
//! reduction, which would undo the `%nonassoc`.

mod defaults;
mod draft;
mod strategy;
mod sync;

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use crate::base::{Index, IndexVec, Limits};
use crate::grammar::terminal_set::{TerminalSet, Terminals};
use crate::grammar::{Grammar, Nonterminal, Routine, RoutineId, RuleId, Terminal};
use crate::input::Input;
use crate::table::{Action, Cell, StateId, Table};
pub(crate) use defaults::default_reduction;
pub(super) use defaults::sole_reduction;
pub(super) use draft::possible_lookaheads;
pub(crate) use strategy::Recovery;

/// What the parser finds in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Blank,
    Act(Action),
    /// A blank that the state's default reduction fills.
    Default(RuleId),
    Routine(RoutineId),
}

/// What is worked out about a state when it is first needed.
#[derive(Debug)]
struct Row {
    default_reduction: Option<RuleId>,
    /// The routines whose `expecting` fits the state.
    routines: Vec<RoutineId>,
    /// One for each terminal, unless the table is too large to keep in full.
    entries: Vec<Entry>,
    /// Every cell does the same, so yacc does not read a token here.
    ignores_lookahead: bool,
}

#[derive(Debug)]
pub(crate) struct Parser {
    pub(crate) table: Arc<Table>,
    pub(crate) recovery: Recovery,
    pub(super) limits: Limits,
    /// Empty unless the strategy is `routines`.
    pub(crate) routines: IndexVec<RoutineId, Routine>,
    /// Where panic mode resumes. Empty under the other strategies.
    pub(crate) sync: Vec<Nonterminal>,
    /// The `on` of each routine that has one.
    routine_lookaheads: IndexVec<RoutineId, Option<TerminalSet>>,
    rows: IndexVec<StateId, OnceLock<Box<Row>>>,
}

impl Parser {
    /// Rows are kept in full only up to this size of table, which bounds their memory. In a larger table an
    /// entry is worked out at each look-up.
    const MOST_CELLS_KEPT: usize = 20_000_000;

    pub(crate) fn new(table: Arc<Table>, recovery: Recovery, limits: &Limits) -> Self {
        let grammar = &*table.grammar;
        let routines = match recovery {
            Recovery::Routines if grammar.annotations.routines.is_empty() => draft::draft_routines(&table),
            Recovery::Routines => grammar.annotations.routines.clone(),
            _ => IndexVec::default(),
        };
        let sync = match recovery {
            Recovery::Panic => sync::sync_nonterminals(grammar),
            _ => Vec::new(),
        };
        Self {
            recovery,
            limits: *limits,
            sync,
            routine_lookaheads: routines.iter().map(|routine| lookahead_set(grammar, routine)).collect(),
            routines,
            rows: table.automaton.states().map(|_| OnceLock::new()).collect(),
            table,
        }
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.table.grammar
    }

    /// A parse of this input is stopped after so many steps.
    pub(crate) fn most_steps(&self, input: &Input) -> usize {
        self.limits.most_steps(input.tokens.len(), self.grammar().items.count())
    }

    pub(crate) fn has_drafted_routines(&self) -> bool {
        self.recovery == Recovery::Routines && self.grammar().annotations.routines.is_empty()
    }

    /// The lines of an `lrdbg:` comment that give these routines.
    pub(crate) fn routine_declarations(&self) -> Vec<String> {
        let grammar = self.grammar();
        let keeps_blanks =
            self.has_drafted_routines() || (grammar.annotations.keep_blanks && !self.routines.is_empty());
        let mut lines = Vec::new();
        if keeps_blanks {
            lines.push("%keep-blanks".to_owned());
        }
        lines.extend(self.routines.iter().map(|routine| routine.declaration(grammar)));
        lines
    }

    #[inline]
    pub(crate) fn entry(&self, cell: Cell) -> Entry {
        let row = self.row(cell.state);
        match row.entries.get(cell.terminal.index()) {
            Some(&entry) => entry,
            None => self.compute_entry(row, cell),
        }
    }

    /// The reductions for which a GLR stack splits off in a cell. The stack itself takes the cell's own action.
    #[inline]
    pub(super) fn competing_reductions(&self, cell: Cell) -> SmallVec<[RuleId; 2]> {
        let Some(actions) = self.table.conflict_actions(cell) else { return SmallVec::new() };
        let own = self.table.action(cell);
        // Bison stores a cell that `%nonassoc` emptied, and so its competing reductions, only to override a default.
        if own == Some(Action::Error) && default_reduction(&self.table, cell.state).is_none() {
            return SmallVec::new();
        }
        actions.iter().filter(|&&action| Some(action) != own).filter_map(|action| action.rule()).collect()
    }

    /// The terminals on which a state may have an entry.
    pub(crate) fn terminals_with_entries(&self, state: StateId) -> Vec<Terminal> {
        let row = self.row(state);
        if row.default_reduction.is_some() || !row.routines.is_empty() {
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

    /// The reduction that fills the blanks of a state.
    pub(crate) fn default_reduction(&self, state: StateId) -> Option<RuleId> {
        match self.recovery {
            Recovery::Routines if !self.has_drafted_routines() && !self.grammar().annotations.keep_blanks => {
                self.table.commonest_reduction(state)
            }
            Recovery::Yacc => default_reduction(&self.table, state),
            _ => None,
        }
    }

    /// The routines that have no `expecting`, or expect a terminal that the state shifts.
    fn fitting_routines(&self, state: StateId) -> Vec<RoutineId> {
        let is_shifted = |&terminal: &Terminal| self.table.shift(Cell { state, terminal }).is_some();
        let mut fitting = Vec::new();
        for (id, routine) in self.routines.enumerated() {
            if routine.expecting.is_empty() || routine.expecting.iter().any(is_shifted) {
                fitting.push(id);
            }
        }
        fitting
    }

    /// Tells `assign` which of a state's error cells `among` some terminals each routine fills, and returns
    /// those left blank. This is [`Self::entry`] for a whole row at once.
    pub(super) fn assign_error_cells(
        &self,
        state: StateId,
        among: &TerminalSet,
        mut assign: impl FnMut(RoutineId, Terminals),
    ) -> TerminalSet {
        let mut unassigned = self.table.error_cells(state, among);
        // An error cell that the automaton has an action for is one that `%nonassoc` emptied.
        let with_action = self.table.automaton.wanted(state);
        if self.default_reduction(state).is_some() {
            unassigned.keep(with_action.view());
        }
        for routine in self.fitting_routines(state) {
            let mut filled = unassigned.clone();
            if let Some(on) = &self.routine_lookaheads[routine] {
                filled.keep(on.view());
            }
            assign(routine, filled.view());
            unassigned.subtract(filled.view());
        }
        unassigned.subtract(with_action.view());
        unassigned
    }

    #[cold]
    fn new_row(&self, state: StateId) -> Box<Row> {
        let default_reduction = self.default_reduction(state);
        let mut row = Row {
            default_reduction,
            routines: self.fitting_routines(state),
            entries: Vec::new(),
            ignores_lookahead: default_reduction
                .is_some_and(|rule| defaults::only_reduces_by(&self.table, state, rule)),
        };
        let terminals = &self.grammar().terminals;
        if self.table.state_count() * terminals.len() <= Self::MOST_CELLS_KEPT {
            let cells = terminals.indices().map(|terminal| Cell { state, terminal });
            row.entries = cells.map(|cell| self.compute_entry(&row, cell)).collect();
        }
        Box::new(row)
    }

    fn compute_entry(&self, row: &Row, cell: Cell) -> Entry {
        let routine = || self.first_routine_on(row, cell.terminal).map(Entry::Routine);
        match (self.table.action(cell), row.default_reduction) {
            (Some(Action::Error), _) => routine().unwrap_or(Entry::Act(Action::Error)),
            (Some(action), _) => Entry::Act(action),
            (None, Some(rule)) => Entry::Default(rule),
            (None, None) => routine().unwrap_or(Entry::Blank),
        }
    }

    fn first_routine_on(&self, row: &Row, terminal: Terminal) -> Option<RoutineId> {
        row.routines.iter().copied().find(|&routine| match &self.routine_lookaheads[routine] {
            Some(on) => on.view().contains(terminal),
            None => true,
        })
    }

    /// The cell as a table prints it, with only the chosen action of a conflict.
    pub(crate) fn entry_name(&self, entry: Entry) -> Option<String> {
        match entry {
            Entry::Blank => None,
            Entry::Act(action) => Some(action.to_string()),
            Entry::Default(rule) => Some(Action::Reduce(rule).to_string()),
            Entry::Routine(routine) => Some(self.routines[routine].name.clone()),
        }
    }
}

/// The routine's `on`, or `None` if it takes any lookahead.
fn lookahead_set(grammar: &Grammar, routine: &Routine) -> Option<TerminalSet> {
    if routine.on.is_empty() {
        return None;
    }
    Some(TerminalSet::of(grammar.terminals.len(), routine.on.iter().copied()))
}
