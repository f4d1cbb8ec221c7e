//! Builds the states again, keeping apart those whose annotations have different winners.
//!
//! Each transition is pointed at the first state with its core that can take in its lookaheads, or at a
//! new one. A state that gains lookaheads passes them on at once. Which states merge depends on who
//! comes first, so the transitions are taken in Bison's order, and the result is Bison's automaton.

use super::annotate::Annotations;
use crate::base::{Index, IndexVec};
use crate::grammar::terminal_set::{SetId, SetPool, SetRows};
use crate::grammar::{Grammar, Terminal};
use crate::table::flow::{Flow, Supply};
use crate::table::meter::{BuildError, Meter};
use crate::table::numbering::{self, SymbolOrder};
use crate::table::{Automaton, StateId};

struct State {
    core: StateId,
    /// Only the lookaheads that annotations ask about.
    lookaheads: Vec<SetId>,
    /// Where the core's `annotated` transitions now lead.
    targets: Vec<StateId>,
}

/// A transition of the main pass: the turn of its state, and the place of its symbol.
type Turn = (usize, SymbolOrder);

struct Splitter<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    flow: &'a Flow,
    annotations: &'a Annotations<'a>,
    /// For each kernel item, the terminals that some annotation asks about.
    filters: SetRows,
    sets: SetPool,
    /// The first of them have the numbers of their cores.
    states: IndexVec<StateId, State>,
    /// The states with each core that some transition has reached.
    isocores: IndexVec<StateId, Vec<StateId>>,
    /// Each core's successors that have annotations. No other is ever split.
    annotated: IndexVec<StateId, Vec<StateId>>,
    /// When the main pass first comes to each core.
    arrivals: IndexVec<StateId, Option<Turn>>,
}

/// The split automaton, perhaps with states that nothing reaches; or `None` if LALR's needs no change.
pub fn split(
    grammar: &Grammar,
    lalr: &Automaton,
    flow: &Flow,
    annotations: &Annotations,
    meter: &mut Meter,
) -> Result<Option<Automaton>, BuildError> {
    let order: Vec<_> = numbering::bison_core_order(grammar, lalr).into_iter().flatten().collect();
    let mut splitter = Splitter::new(grammar, lalr, flow, annotations, &order);
    let mut turn = 0;
    while turn < splitter.states.len() {
        let state = order.get(turn).copied().unwrap_or(StateId::new(turn));
        for transition in 0..splitter.states[state].targets.len() {
            let now = (
                turn,
                numbering::symbol_order(
                    grammar,
                    lalr,
                    splitter.annotated[splitter.states[state].core][transition],
                ),
            );
            let mut pending = vec![(state, transition)];
            while let Some((state, transition)) = pending.pop() {
                if let Some(grown) = splitter.point(state, transition) {
                    pending.extend(
                        (0..splitter.passable(grown, now)).rev().map(|transition| (grown, transition)),
                    );
                }
                meter.charge(splitter.states.len(), 16)?;
            }
        }
        turn += 1;
    }
    Ok((splitter.states.len() > lalr.state_count()).then(|| splitter.automaton()))
}

impl<'a> Splitter<'a> {
    fn new(
        grammar: &'a Grammar,
        lalr: &'a Automaton,
        flow: &'a Flow,
        annotations: &'a Annotations,
        order: &[StateId],
    ) -> Self {
        let mut filters = SetRows::new(lalr.kernels.values().len(), grammar.used_terminals);
        for (state, list) in annotations.of_state.enumerated() {
            for annotation in list {
                let rows = annotation.positions().map(|position| lalr.kernels.range(state).start + position);
                rows.for_each(|row| filters.insert(row, annotations.terminal(annotation)));
            }
        }
        let mut arrivals = IndexVec::filled(None, lalr.state_count());
        let mut annotated = IndexVec::filled(Vec::new(), lalr.state_count());
        for (turn, &core) in order.iter().enumerate() {
            lalr.successors(core).for_each(|target| {
                arrivals[target]
                    .get_or_insert_with(|| (turn, numbering::symbol_order(grammar, lalr, target)));
                annotated[core].extend((!annotations.of_state[target].is_empty()).then_some(target));
            });
            annotated[core].sort_by_key(|&target| numbering::symbol_order(grammar, lalr, target));
        }
        let unsplit = |core| State {
            core,
            lookaheads: vec![SetId::EMPTY; lalr.kernel(core).len()],
            targets: annotated[core].clone(),
        };
        let mut states: IndexVec<StateId, _> = lalr.states().map(unsplit).collect();
        states[StateId::START].lookaheads[0] = lalr.lookaheads[0];
        let isocores = IndexVec::filled(Vec::new(), lalr.state_count());
        Self {
            grammar,
            lalr,
            flow,
            annotations,
            filters,
            sets: lalr.sets.clone(),
            states,
            isocores,
            annotated,
            arrivals,
        }
    }

    /// How many of a state's transitions come before the first whose target the main pass has yet to reach.
    fn passable(&self, state: StateId, now: Turn) -> usize {
        let core = self.states[state].core;
        let unreached = self
            .lalr
            .successors(core)
            .filter_map(|target| self.arrivals[target].filter(|&arrival| arrival > now));
        let limit = unreached.map(|(_, symbol)| symbol).min();
        self.annotated[core].partition_point(|&target| {
            limit.is_none_or(|limit| numbering::symbol_order(self.grammar, self.lalr, target) < limit)
        })
    }

    /// Points one transition at the right state. Returns that state if it was in use and has gained lookaheads.
    fn point(&mut self, state: StateId, transition: usize) -> Option<StateId> {
        let (grammar, lalr, from) = (self.grammar, self.lalr, &self.states[state]);
        let (present, core) = (from.targets[transition], self.annotated[from.core][transition]);
        let lookaheads = lalr.kernel(core).iter().zip(lalr.kernels.range(core)).map(|(item, row)| {
            if self.filters.get(row).is_empty() {
                return SetId::EMPTY;
            }
            let all = self.flow.lookaheads(
                Supply::of(grammar, lalr, from.core, item.retreated()),
                &from.lookaheads,
                &mut self.sets,
            );
            self.sets.intersection(all, self.filters.get(row))
        });
        let lookaheads: Vec<_> = lookaheads.collect();
        let Some(start) = self.isocores[core].iter().position(|&other| other == present) else {
            self.isocores[core].push(core);
            self.states[core].lookaheads = lookaheads;
            return None;
        };
        // The states of one core form a ring, which is tried from the present target on.
        let (before, after) = self.isocores[core].split_at(start);
        let Some(&target) = after.iter().chain(before).find(|&&other| self.is_compatible(other, &lookaheads))
        else {
            let fresh =
                self.states.push(State { core, lookaheads, targets: self.states[present].targets.clone() });
            self.isocores[core].insert(start, fresh);
            self.states[state].targets[transition] = fresh;
            return None;
        };
        self.states[state].targets[transition] = target;
        let mut has_grown = false;
        for (own, new) in self.states[target].lookaheads.iter_mut().zip(lookaheads) {
            let united = self.sets.union(*own, new);
            has_grown |= std::mem::replace(own, united) != united;
        }
        has_grown.then_some(target)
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

    fn automaton(&self) -> Automaton {
        let mut automaton = Automaton::new(self.lalr.sets.clone(), self.states.len());
        automaton.shift_rows = self.lalr.shift_rows.clone();
        let mut instead: IndexVec<StateId, StateId> = self.lalr.states().collect();
        for (id, state) in self.states.enumerated() {
            self.annotated[state.core]
                .iter()
                .zip(&state.targets)
                .for_each(|(&core, &target)| instead[core] = target);
            let (core, row) = (state.core, self.lalr.shapes[state.core].shifts);
            let shifts = self.lalr.shift_targets(core).iter().map(|&target| instead[target]);
            let is_split = self.annotated[core] != state.targets
                && !shifts.clone().eq(self.lalr.shift_rows[row].iter().copied());
            let row = if is_split { automaton.shift_rows.push(shifts) } else { row };
            automaton.push_like(
                self.lalr,
                core,
                row,
                self.lalr.gotos(core).iter().map(|goto| instead[goto.1]),
            );
            automaton.shapes[id].split_number =
                (id.index() + 1).saturating_sub(self.lalr.state_count()) as u32;
        }
        automaton
    }
}
