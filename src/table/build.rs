//! Builds a table in three steps: the LR(0) automaton, its lookaheads by the chosen method, and the winner of each
//! contested cell. After an edit to precedence alone, only the last step is taken again.

use std::sync::{Arc, OnceLock};

use super::budget::BuildBudget;
use super::{
    Action, Automaton, BuildError, Cell, Conflict, Contest, Method, Resolution, StateId, Table, canonical,
    ielr, item_order, lalr, lr0, nonassoc, numbering, pager, slr,
};
use crate::base::{IndexVec, Jagged, Limits, Progress};
use crate::grammar::{Grammar, Numbering};

impl Table {
    pub(crate) fn build(
        grammar: Arc<Grammar>,
        method: Method,
        limits: &Limits,
        progress: &Progress,
    ) -> Result<Self, BuildError> {
        let mut budget = BuildBudget::new(&grammar, method, limits, progress);
        let mut automaton = lr0::build(&grammar, &mut budget)?;
        let kernels_as_found = automaton.kernels_as_found.clone();
        match method {
            Method::Lr0 => slr::reduce_on_everything(&grammar, &mut automaton),
            Method::Slr => slr::reduce_on_follow(&grammar, &mut automaton),
            Method::Lalr => lalr::add_lookaheads(&grammar, &mut automaton),
            Method::Pager => automaton = pager::build(&grammar, &automaton, &mut budget)?,
            Method::Ielr => automaton = ielr::build(&grammar, automaton, &mut budget)?,
            Method::Lr1 => automaton = canonical::build(&grammar, &automaton, &mut budget)?,
        }
        if method == Method::Lalr && grammar.settings.conventions.shares_lookaheads {
            item_order::share_lookaheads(&grammar, &mut automaton);
        }
        if method == Method::Lalr && grammar.settings.conventions.has_wider_lookaheads {
            lalr::add_lookaheads_of_all_items(&grammar, &mut automaton);
        }
        automaton.kernels_as_found = kernels_as_found;
        Ok(Self::numbered(grammar, method, Arc::new(automaton)))
    }

    /// The table for an edited grammar, if this one's automaton serves it too.
    pub(crate) fn with_precedence_of(&self, grammar: &Arc<Grammar>) -> Option<Self> {
        self.has_automaton_for(grammar)
            .then(|| Self::numbered(grammar.clone(), self.method, self.textbook_automaton.clone()))
    }

    /// Whether this table's method would give an edited grammar the same automaton.
    pub(crate) fn has_automaton_for(&self, grammar: &Grammar) -> bool {
        match self.method {
            // Which states it splits depends on precedence.
            Method::Ielr => false,
            Method::Pager => {
                grammar.has_rules_of(&self.grammar) && pager::has_same_order(grammar, &self.grammar)
            }
            _ => grammar.has_rules_of(&self.grammar),
        }
    }

    /// This table's own states, settled by the precedence of a grammar for which it [`Self::has_automaton_for`].
    pub(crate) fn settled_by(&self, grammar: &Arc<Grammar>) -> Self {
        Self::settled(grammar.clone(), self.method, self.automaton.clone(), &[])
    }

    /// The table by the same method for another version of the grammar.
    pub(crate) fn rebuilt(
        &self,
        grammar: Arc<Grammar>,
        limits: &Limits,
        progress: &Progress,
    ) -> Result<Self, BuildError> {
        match self.with_precedence_of(&grammar) {
            Some(table) => Ok(table),
            None => Self::build(grammar, self.method, limits, progress),
        }
    }

    /// The table in the numbering that the grammar asks for. Bison's numbers depend on which states
    /// precedence cuts off, so for those the cells are settled once before numbering and once after.
    fn numbered(grammar: Arc<Grammar>, method: Method, automaton: Arc<Automaton>) -> Self {
        let table = Self::settled(grammar, method, automaton, &[]);
        match table.grammar.numbering {
            Numbering::Textbook => table,
            Numbering::Bison => {
                let order = numbering::bison_order(&table);
                let renumbered = Arc::new(table.automaton.reordered(&order));
                Self {
                    textbook_automaton: table.textbook_automaton,
                    bison_order: order.into(),
                    ..Self::settled(table.grammar, method, renumbered, &[])
                }
            }
        }
    }

    /// This table, but with other actions in some cells that precedence has settled. They must be in order. No file
    /// need give such a table: it is for finding out whether those cells are all that an edit changes.
    pub(crate) fn with_actions(&self, forced: &[(Cell, Action)]) -> Self {
        Self::settled(self.grammar.clone(), self.method, self.automaton.clone(), forced)
    }

    /// The table with the automaton's own state numbers, which has the `forced` actions in their cells.
    fn settled(
        grammar: Arc<Grammar>,
        method: Method,
        automaton: Arc<Automaton>,
        forced: &[(Cell, Action)],
    ) -> Self {
        let (resolutions, conflicts) = settle_contested_cells(&grammar, &automaton, forced);
        let mut table = Self {
            grammar,
            method,
            textbook_automaton: automaton.clone(),
            automaton,
            conflicts: IndexVec::default(),
            cut_off_conflicts: Vec::new(),
            parents_ignoring_precedence: OnceLock::new(),
            resolutions,
            parents: IndexVec::default(),
            bison_order: OnceLock::new(),
            conflict_sets: OnceLock::new(),
        };
        table.parents = table.find_parents(|from, to| table.keeps_transition(from, to));
        let (counted, cut_off): (Vec<_>, _) =
            conflicts.into_iter().partition(|conflict| table.counts_conflicts_of(conflict.cell.state));
        table.conflicts = counted.into();
        table.cut_off_conflicts = cut_off;
        table
    }
}

/// What each contested cell comes to, and the conflicts among them. Both are by state and terminal.
fn settle_contested_cells(
    grammar: &Grammar,
    automaton: &Automaton,
    forced: &[(Cell, Action)],
) -> (Jagged<StateId, Resolution>, Vec<Conflict>) {
    let mut resolutions = Jagged::with_capacity(automaton.state_count(), 0);
    let mut conflicts = Vec::new();
    let counting = grammar.settings.conventions.counting;
    let mut contests = Vec::new();
    for state in automaton.states() {
        if let Some(contested) = automaton.contested(state, grammar.used_terminals) {
            for terminal in contested.view().iter() {
                let cell = Cell { state, terminal };
                let contest = match forced.binary_search_by_key(&cell, |&(own, _)| own) {
                    Ok(position) => Contest::won_by(forced[position].1),
                    Err(_) => Contest::new(grammar, automaton, cell, &automaton.candidates(cell)),
                };
                contests.push((terminal, contest));
            }
            nonassoc::pass_over(grammar, automaton, state, &mut contests);
        }
        for (terminal, contest) in contests.drain(..) {
            let was_emptied = contest.chosen == Action::Error || contest.passes_over_nonassoc();
            let Contest { survivors: actions, chosen, rulings } = contest;
            let is_conflict = actions.len() > 1;
            resolutions.push_value(Resolution { terminal, chosen, is_conflict });
            if is_conflict {
                let cell = Cell { state, terminal };
                let counted = Contest::as_listed(grammar, automaton, cell, &automaton.candidates(cell))
                    .map(|(_, counts)| counts);
                conflicts.push(Conflict {
                    cell,
                    actions,
                    chosen,
                    weighed: rulings.len(),
                    counting,
                    counted,
                    was_emptied,
                });
            }
        }
        resolutions.end_row();
    }
    (resolutions, conflicts)
}
