//! Knuth's canonical LR(1) automaton.
//!
//! Each of its states is an LR(0) state, its *core*, with a lookahead set for each kernel item. So no
//! closure is taken here: for each core a plan says once where every successor's items get their
//! lookaheads. Sets are interned, and a state is a short row of numbers to look up.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::flow::{Flow, Supply};
use super::meter::{BuildError, Meter};
use super::numbering::TextbookSorter;
use super::{Automaton, StateId};
use crate::base::{Index, IndexVec, Jagged};
use crate::grammar::terminal_set::{SetId, TerminalSet};
use crate::grammar::{Grammar, Terminal};

/// A core's transitions in the textbook's order.
struct Plan {
    /// Each one's place among the core's successors, and the core that it leads to.
    transitions: Vec<(usize, StateId)>,
    /// For each kernel item of each of those in turn, a position in the list of the core's kernel
    /// items followed by its gotos.
    supplies: Vec<u32>,
}

#[derive(Default)]
struct States {
    cores: IndexVec<StateId, StateId>,
    lookaheads: Jagged<StateId, SetId>,
    known: HashTable<StateId>,
}

impl States {
    fn number(&mut self, core: StateId, lookaheads: &[SetId]) -> StateId {
        let hash = FxBuildHasher.hash_one((core, lookaheads));
        let found = self
            .known
            .find(hash, |&state| self.cores[state] == core && self.lookaheads[state] == *lookaheads);
        found.copied().unwrap_or_else(|| {
            self.lookaheads.push(lookaheads.iter().copied());
            let state = self.cores.push(core);
            self.known.insert_unique(hash, state, |&state| {
                FxBuildHasher.hash_one((self.cores[state], &self.lookaheads[state]))
            });
            state
        })
    }
}

pub(super) fn build(grammar: &Grammar, lr0: &Automaton, meter: &mut Meter) -> Result<Automaton, BuildError> {
    let mut automaton = Automaton::new(lr0.sets.clone(), lr0.state_count());
    let flow = Flow::new(grammar, lr0, &mut automaton.sets);
    let mut sorter = TextbookSorter::new(grammar, lr0);
    let plans: IndexVec<StateId, Plan> =
        lr0.states().map(|core| plan(grammar, lr0, core, &mut sorter)).collect();
    let mut states = States::default();
    let end = automaton.sets.intern(TerminalSet::of(grammar.used_terminals, [Terminal::END]).view());
    states.number(StateId::START, &[end]);

    let (mut available, mut kernel, mut targets) = (Vec::new(), Vec::new(), Vec::new());
    while automaton.state_count() < states.cores.len() {
        let state = StateId::new(automaton.state_count());
        let (core, pool_bytes) = (states.cores[state], automaton.sets.bytes());
        available.clear();
        available.extend(&states.lookaheads[state]);
        for goto in lr0.gotos.range(core).map(Index::new) {
            available.push(flow.lookaheads(
                Supply::Goto(goto),
                &states.lookaheads[state],
                &mut automaton.sets,
            ));
        }
        let plan = &plans[core];
        let mut supplies = plan.supplies.iter().map(|&position| available[position as usize]);
        targets.resize(plan.transitions.len(), StateId::START);
        for &(place, target) in &plan.transitions {
            kernel.clear();
            kernel.extend(supplies.by_ref().take(lr0.kernel(target).len()));
            targets[place] = states.number(target, &kernel);
        }
        let (shifts, gotos) = targets.split_at(lr0.shift_targets(core).len());
        let shifts = automaton.shift_rows.push(shifts.iter().copied());
        automaton.push_like(lr0, core, shifts, gotos.iter().copied());
        for (rule, lookaheads) in &mut automaton.reductions[state] {
            *lookaheads = available[position(lr0, core, Supply::of_reduction(grammar, lr0, core, *rule))];
        }
        meter.charge(
            states.cores.len(),
            4 * targets.len() + 12 * available.len() + automaton.sets.bytes() - pool_bytes,
        )?;
    }
    automaton.lookaheads = states.lookaheads.values().to_vec();
    Ok(automaton)
}

fn position(lr0: &Automaton, core: StateId, supply: Supply) -> usize {
    match supply {
        Supply::Kernel(position) => position,
        Supply::Goto(goto) => lr0.kernel(core).len() + goto.index() - lr0.gotos.range(core).start,
    }
}

fn plan(grammar: &Grammar, lr0: &Automaton, core: StateId, sorter: &mut TextbookSorter) -> Plan {
    let transitions = sorter.successors(core, |_| true);
    let items = transitions.iter().flat_map(|&(_, target)| lr0.kernel(target));
    let supplies = items
        .map(|item| position(lr0, core, Supply::of(grammar, lr0, core, item.retreated())) as u32)
        .collect();
    Plan { transitions, supplies }
}
