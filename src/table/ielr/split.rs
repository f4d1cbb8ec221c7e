//! Builds the states again, keeping apart those whose annotations have different winners.

use std::collections::VecDeque;

use super::annotate::Annotations;
use crate::base::IndexVec;
use crate::grammar::terminal_set::{SetId, SetPool, SetRows};
use crate::grammar::{Grammar, Terminal};
use crate::table::flow::{Flow, Supply};
use crate::table::lr0::{BuildError, Meter};
use crate::table::{Automaton, StateId, numbering};

struct State {
    core: StateId,
    /// Only the lookaheads that annotations ask about.
    lookaheads: Vec<SetId>,
    /// The transitions, by their place among the successors, that no longer lead to the core's own state.
    moved: Vec<(usize, StateId)>,
    is_queued: bool,
}

struct Splitter<'a> {
    annotations: &'a Annotations<'a>,
    sets: SetPool,
    /// The first of them have the numbers of their cores.
    states: IndexVec<StateId, State>,
    /// The states with each core that some transition has reached.
    isocores: IndexVec<StateId, Vec<StateId>>,
    queue: VecDeque<StateId>,
}

/// The split automaton, perhaps with states that nothing reaches; or `None` if LALR's needs no change.
pub fn split(
    grammar: &Grammar,
    lalr: &Automaton,
    flow: &Flow,
    annotations: &Annotations,
    meter: &mut Meter,
) -> Result<Option<Automaton>, BuildError> {
    let mut filters = SetRows::new(lalr.kernels.values().len(), grammar.used_terminals);
    for (state, list) in annotations.of_state.enumerated() {
        for annotation in list {
            let rows = annotation.positions().map(|position| lalr.kernels.range(state).start + position);
            rows.for_each(|row| filters.insert(row, annotations.terminal(annotation)));
        }
    }
    let unsplit = |core| State {
        core,
        lookaheads: vec![SetId::EMPTY; lalr.kernel(core).len()],
        moved: Vec::new(),
        is_queued: true,
    };
    let mut splitter = Splitter {
        annotations,
        sets: lalr.sets.clone(),
        states: lalr.states().map(unsplit).collect(),
        isocores: IndexVec::filled(Vec::new(), lalr.state_count()),
        // Which states merge depends on who comes first, so come in Bison's order.
        queue: numbering::bison_core_order(grammar, lalr).into_iter().flatten().collect(),
    };
    splitter.states[StateId::START].lookaheads[0] = lalr.lookaheads[0];

    while let Some(state) = splitter.queue.pop_front() {
        splitter.states[state].is_queued = false;
        let (core, own) = (splitter.states[state].core, splitter.states[state].lookaheads.clone());
        let mut moved = Vec::new();
        let successors = lalr.successors(core).enumerate();
        for (place, target) in successors.filter(|&(_, target)| !annotations.of_state[target].is_empty()) {
            let lookaheads = lalr.kernel(target).iter().zip(lalr.kernels.range(target)).map(|(item, row)| {
                if filters.get(row).is_empty() {
                    return SetId::EMPTY;
                }
                let all = flow.lookaheads(
                    Supply::of(grammar, lalr, core, item.retreated()),
                    &own,
                    &mut splitter.sets,
                );
                splitter.sets.intersection(all, filters.get(row))
            });
            let lookaheads = lookaheads.collect();
            let successor = splitter.place(target, lookaheads);
            moved.extend((successor != target).then_some((place, successor)));
        }
        meter.charge(splitter.states.len(), 4 * (own.len() + lalr.shifts[core].len()))?;
        splitter.states[state].moved = moved;
    }

    Ok((splitter.states.len() > lalr.state_count()).then(|| {
        let mut automaton = Automaton::new(lalr.sets.clone());
        for state in splitter.states.iter() {
            let mut targets: Vec<_> = lalr.successors(state.core).collect();
            state.moved.iter().for_each(|&(place, target)| targets[place] = target);
            automaton.push_like(lalr, state.core, targets.into_iter());
        }
        automaton
    }))
}

impl Splitter<'_> {
    /// The state with `core` that takes in these lookaheads.
    fn place(&mut self, core: StateId, lookaheads: Vec<SetId>) -> StateId {
        let fitting =
            self.isocores[core].iter().copied().find(|&state| self.is_compatible(state, &lookaheads));
        let state = fitting.unwrap_or_else(|| {
            let fresh = State {
                core,
                lookaheads: vec![SetId::EMPTY; lookaheads.len()],
                moved: Vec::new(),
                is_queued: true,
            };
            let state = if self.isocores[core].is_empty() { core } else { self.states.push(fresh) };
            self.queue.extend((state != core).then_some(state));
            self.isocores[core].push(state);
            state
        });
        let State { lookaheads: own, is_queued, .. } = &mut self.states[state];
        for (own, new) in own.iter_mut().zip(lookaheads) {
            let united = self.sets.union(*own, new);
            if std::mem::replace(own, united) != united && !std::mem::replace(is_queued, true) {
                self.queue.push_back(state);
            }
        }
        state
    }

    /// A state that brings no action into play gets on with any other.
    fn is_compatible(&self, state: StateId, lookaheads: &[SetId]) -> bool {
        let State { core, lookaheads: own, .. } = &self.states[state];
        let has = |sets: &[SetId], position: usize, terminal: Terminal| {
            self.sets.get(sets[position]).contains(terminal)
        };
        own == lookaheads
            || self.annotations.of_state[*core].iter().all(|annotation| {
                let terminal = self.annotations.terminal(annotation);
                let dominant =
                    |sets| self.annotations.dominant(annotation, |position| has(sets, position, terminal));
                annotation
                    .positions()
                    .all(|position| has(own, position, terminal) == has(lookaheads, position, terminal))
                    || dominant(own).zip(dominant(lookaheads)).is_none_or(|(a, b)| a == b)
            })
    }
}
