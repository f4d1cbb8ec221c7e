//! The ways into a state.

use std::sync::Arc;

use super::{StateId, Table};
use crate::base::IndexVec;
use crate::grammar::Symbol;

impl Table {
    /// Each state's parent in a search from the start. The start is its own.
    pub(super) fn breadth_first(
        &self,
        is_open: impl Fn(StateId, StateId) -> bool,
    ) -> IndexVec<StateId, Option<StateId>> {
        let mut parents = IndexVec::filled(None, self.state_count());
        parents[StateId::START] = Some(StateId::START);
        let (mut queue, mut done) = (vec![StateId::START], 0);
        let automaton = &*self.automaton;
        // The rows of shifts whose targets have all been reached.
        let mut is_spent = IndexVec::filled(false, automaton.shift_rows.rows());
        while let Some(&state) = queue.get(done) {
            done += 1;
            let row = automaton.shapes[state].shifts;
            let was_spent = std::mem::replace(&mut is_spent[row], true);
            let shifts = if was_spent { &[] } else { &automaton.shift_rows[row] };
            for target in shifts.iter().copied().chain(automaton.gotos(state).iter().map(|goto| goto.1)) {
                if parents[target].is_some() {
                    continue;
                }
                if is_open(state, target) {
                    parents[target] = Some(state);
                    queue.push(target);
                } else {
                    is_spent[row] = false;
                }
            }
        }
        parents
    }

    pub fn is_reachable(&self, state: StateId) -> bool {
        self.parents[state].is_some()
    }

    /// The states on a shortest way into `state`, from there back to the start.
    pub fn way_back(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let parents = match self.is_reachable(state) {
            true => &self.parents,
            false => self.parents_ignoring_precedence.get_or_init(|| self.breadth_first(|_, _| true)),
        };
        std::iter::successors(Some(state), |&state| parents[state].filter(|_| state != StateId::START))
    }

    /// The same way from the start on.
    pub fn way_in(&self, state: StateId) -> Vec<StateId> {
        let mut way: Vec<_> = self.way_back(state).collect();
        way.reverse();
        way
    }

    /// The state of another table that the same symbols lead to, or the nearest on the way there.
    pub fn counterpart(&self, state: StateId, other: &Self) -> StateId {
        if Arc::ptr_eq(&self.automaton, &other.automaton) {
            return state;
        }
        let mut symbols = self.symbols_of(&self.way_in(state)).into_iter();
        let next = |&state: &StateId| {
            other.automaton.transition(state, other.grammar.find(self.grammar.name(symbols.next()?))?)
        };
        std::iter::successors(Some(StateId::START), next).last().unwrap_or_default()
    }

    /// The symbols that are on the stack when `states` are.
    pub fn symbols_of(&self, states: &[StateId]) -> Vec<Symbol> {
        states.iter().filter_map(|&state| self.automaton.accessing_symbol(state)).collect()
    }

    /// The states with a transition to `state`, whatever precedence says.
    pub fn predecessors(&self, state: StateId) -> &[StateId] {
        &self.predecessors.get_or_init(|| self.automaton.predecessors())[state]
    }
}
