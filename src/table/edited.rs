//! What it costs to build the table of a grammar with one edit, for the searches that try many, and which
//! cells the edit changes.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Cell, Method, Scope, StateId, Table};
use crate::base::Limits;

/// The fixed work of making a model and setting up its table, however small they are.
const WORK_PER_TABLE: usize = 300;
/// IELR builds the LALR table and then splits it, which takes about five times as long. Pager's method is
/// charged the same.
const IELR_FACTOR: usize = 5;
/// An edited grammar may have twice the states and this many more. Nobody would want an edit that needs more.
const SPARE_STATES: usize = 1000;
/// Most states share their shifts with others, so a transition costs only this fraction of a unit of work.
const TRANSITIONS_PER_UNIT: usize = 64;

impl Table {
    /// What a search is charged for building a table of about this size by `method`. A unit of work is a state, an
    /// item or an action in conflict.
    pub(crate) fn work_of_building(&self, method: Method) -> usize {
        let factor = if matches!(method, Method::Ielr | Method::Pager) { IELR_FACTOR } else { 1 };
        let automaton = &*self.automaton;
        let transitions: usize = automaton
            .states()
            .map(|state| automaton.shifted(state).len() + automaton.gotos(state).len())
            .sum();
        let size = (self.state_count() + self.grammar.items.count()).max(transitions / TRANSITIONS_PER_UNIT);
        WORK_PER_TABLE + factor * size + self.conflicts.len() + self.counts().total()
    }

    /// The cells in which a GLR parser does something else than by `other`, each with its twin there. It is `None` if the
    /// rules differ. IELR may have split other states in each, so the two automata are walked side by side.
    pub(crate) fn changed_cells(&self, other: &Self) -> Option<Vec<(Cell, Cell)>> {
        if !self.grammar.has_rules_of(&other.grammar) {
            return None;
        }
        let moves = |table: &Self, cell| {
            Vec::from_iter(table.actions_within(Scope::Competing, cell).iter().map(|own| own.rule()))
        };
        let (mut pairs, mut seen, mut changed) =
            (vec![(StateId::START, StateId::START)], FxHashSet::default(), Vec::new());
        while let Some((state, twin)) = pairs.pop() {
            let contested = self.resolutions(state).iter().chain(other.resolutions(twin));
            for terminal in BTreeSet::from_iter(contested.map(|resolution| resolution.terminal)) {
                let cells = (Cell { state, terminal }, Cell { state: twin, terminal });
                let (own, others) = (moves(self, cells.0), moves(other, cells.1));
                // An action where the other has none comes only from merging, and leads to the same error.
                if own != others && !own.is_empty() && !others.is_empty() {
                    changed.push(cells);
                }
            }
            pairs.extend(
                self.automaton
                    .successors(state)
                    .zip(other.automaton.successors(twin))
                    .filter(|&pair| seen.insert(pair)),
            );
        }
        changed.sort_unstable();
        Some(changed)
    }

    /// The limits for building the table of an edited grammar, which stop an edit that makes far more states.
    pub(crate) fn limits_for_edit(&self, limits: &Limits) -> Limits {
        Limits { states: limits.states.min(2 * self.state_count() + SPARE_STATES), ..*limits }
    }
}
