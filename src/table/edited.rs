//! What it costs to build the table of a grammar with one edit, for the searches that try many.

use super::{Method, Table};
use crate::base::Limits;

/// Making a model and setting up its table, however small they are.
const WORK_PER_TABLE: usize = 300;
/// IELR builds the LALR table and then splits it, which takes about so many times as long.
const IELR_FACTOR: usize = 5;
/// An edit may double the states, and add so many. One that needs more is not what anyone would do.
const SPARE_STATES: usize = 1000;
/// A state's shifts are mostly shared with others, so it takes this many to make a unit.
const TRANSITIONS_PER_UNIT: usize = 64;

impl Table {
    /// For a table like this one by `method`. A unit is a state, an item or an action in conflict.
    pub fn work_of_building(&self, method: Method) -> usize {
        let factor = if method == Method::Ielr { IELR_FACTOR } else { 1 };
        let automaton = &*self.automaton;
        let transitions: usize = automaton
            .states()
            .map(|state| automaton.shifted(state).len() + automaton.gotos(state).len())
            .sum();
        let size = (self.state_count() + self.grammar.items.count()).max(transitions / TRANSITIONS_PER_UNIT);
        WORK_PER_TABLE + factor * size + self.conflicts.len() + self.counts().total()
    }

    pub fn limits_for_edit(&self, limits: &Limits) -> Limits {
        Limits { states: limits.states.min(2 * self.state_count() + SPARE_STATES), ..*limits }
    }
}
