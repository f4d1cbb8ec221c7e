//! The ways into a state.

use std::sync::Arc;

use super::{StateId, Table};
use crate::base::IndexVec;
use crate::grammar::{Move, Symbol};

impl Table {
    /// Makes a move on a stack of states, whatever the cell says. Returns the new top, if the automaton has that move.
    pub(crate) fn follow(&self, stack: &mut Vec<StateId>, made: Move) -> Option<StateId> {
        let symbol = match made {
            Move::Shift(terminal) => terminal.into(),
            Move::Reduce(id) => {
                let rule = &self.grammar.rules[id];
                stack.truncate(stack.len() - rule.rhs.len());
                rule.lhs.into()
            }
        };
        let target = self.automaton.transition(stack[stack.len() - 1], symbol)?;
        stack.push(target);
        Some(target)
    }

    /// Each state's parent in a breadth-first search over the open transitions. The start is its own.
    pub(super) fn find_parents(
        &self,
        is_open: impl Fn(StateId, StateId) -> bool,
    ) -> IndexVec<StateId, Option<StateId>> {
        let mut parents = IndexVec::filled(None, self.state_count());
        parents[StateId::START] = Some(StateId::START);
        let automaton = &*self.automaton;
        // Many states share a row of shifts. Once all its targets have been reached, they can skip it.
        let mut is_row_reached = IndexVec::filled(false, automaton.shift_rows.rows());
        let mut queue = vec![StateId::START];
        let mut unreached = Vec::new();
        let mut visited = 0;
        while let Some(&state) = queue.get(visited) {
            visited += 1;
            let row = automaton.infos[state].shift_row;
            let shift_targets = if is_row_reached[row] { &[] } else { &automaton.shift_rows[row] };
            is_row_reached[row] = true;
            unreached.extend(shift_targets.iter().filter(|&&target| parents[target].is_none()));
            let goto_targets = automaton.gotos(state).iter().map(|&(_, target)| target);
            unreached.extend(goto_targets.filter(|&target| parents[target].is_none()));
            for target in unreached.drain(..) {
                if is_open(state, target) {
                    parents[target] = Some(state);
                    queue.push(target);
                } else {
                    // The shift may be open in another state with this row.
                    is_row_reached[row] = false;
                }
            }
        }
        parents
    }

    pub(crate) fn is_reachable(&self, state: StateId) -> bool {
        self.parents[state].is_some()
    }

    /// The states on a shortest way into `state`, from there back to the start.
    pub(crate) fn way_back(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let parents = if self.is_reachable(state) {
            &self.parents
        } else {
            self.parents_ignoring_precedence.get_or_init(|| self.find_parents(|_, _| true))
        };
        std::iter::successors(
            Some(state),
            |&state| if state == StateId::START { None } else { parents[state] },
        )
    }

    /// The same way from the start on.
    pub(crate) fn way_in(&self, state: StateId) -> Vec<StateId> {
        let mut way: Vec<_> = self.way_back(state).collect();
        way.reverse();
        way
    }

    /// The state of another table that the same symbols lead to, or the nearest on the way there.
    pub(crate) fn counterpart(&self, state: StateId, other: &Self) -> StateId {
        if Arc::ptr_eq(&self.automaton, &other.automaton) {
            return state;
        }
        let mut reached = StateId::START;
        for symbol in self.symbols_of(&self.way_in(state)) {
            let Some(namesake) = other.grammar.find(self.grammar.name(symbol)) else { break };
            let Some(next) = other.automaton.transition(reached, namesake) else { break };
            reached = next;
        }
        reached
    }

    /// The symbols that are on the stack when `states` are.
    pub(crate) fn symbols_of(&self, states: &[StateId]) -> Vec<Symbol> {
        states.iter().filter_map(|&state| self.automaton.accessing_symbol(state)).collect()
    }

    /// The states with a transition to `state`, whatever precedence says.
    pub(crate) fn predecessors(&self, state: StateId) -> &[StateId] {
        &self.automaton.known_predecessors.get_or_init(|| self.automaton.predecessors())[state]
    }
}
