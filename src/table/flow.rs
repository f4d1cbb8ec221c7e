//! How lookaheads move through one state, which all three LR(1) methods need to know.
//!
//! The closure items of a nonterminal B share one lookahead set: the follow set of the state's goto on
//! B. An item `A → α • B β` gives it FIRST(β), and if β can be empty, its own lookaheads as well. So a
//! goto's follow set is a part that is *always* there, and the lookaheads of some kernel items.

use super::automaton::GotoId;
use super::{Automaton, StateId};
use crate::base::{IndexVec, Jagged};
use crate::grammar::digraph::Digraph;
use crate::grammar::terminal_set::{SetId, SetPool};
use crate::grammar::{Grammar, Item, Nonterminal, RuleId};

/// The nonterminal to which `item` hands its own lookaheads.
pub(super) fn heir(grammar: &Grammar, item: Item) -> Option<Nonterminal> {
    grammar.items.next(item)?.nonterminal().filter(|_| grammar.items.rest_is_nullable(item.advanced()))
}

/// For each nonterminal, the heirs of its closure items.
pub(super) fn heirs(grammar: &Grammar) -> Jagged<Nonterminal, Nonterminal> {
    let mut all = Jagged::default();
    for info in grammar.nonterminals.iter() {
        let mut row: Vec<_> =
            info.rules.iter().filter_map(|&rule| heir(grammar, grammar.items.first(rule))).collect();
        row.sort_unstable();
        row.dedup();
        all.push(row);
    }
    all
}

/// DeRemer and Pennello's *Read* for the gotos into each state: what that can shift, perhaps after
/// nonterminals that are empty.
pub(super) fn read_sets(
    grammar: &Grammar,
    automaton: &Automaton,
    pool: &mut SetPool,
) -> IndexVec<StateId, SetId> {
    let states = automaton.state_count();
    let (mut read, mut reads) = (IndexVec::with_capacity(states), Digraph::new(states));
    for (state, shape) in automaton.shapes.enumerated() {
        read.push(if shape.accepts {
            pool.intern(automaton.directly_read(state).view())
        } else {
            shape.shifted
        });
        for goto in automaton.gotos(state).iter().filter(|goto| grammar.is_nullable(goto.0.into())) {
            reads.add_edge(state, goto.1);
        }
    }
    reads.solve(&mut read, pool);
    read
}

/// Where in a state an item gets its lookaheads.
#[derive(Clone, Copy, Debug)]
pub(super) enum Supply {
    /// It is the kernel item at this position.
    Kernel(usize),
    /// It is a closure item of this goto's nonterminal.
    Goto(GotoId),
}

impl Supply {
    pub fn of(grammar: &Grammar, automaton: &Automaton, state: StateId, item: Item) -> Self {
        if grammar.items.dot(item) > 0 || grammar.items.rule(item) == RuleId::ACCEPT {
            Self::Kernel(automaton.kernel_position(grammar, state, item))
        } else {
            Self::Goto(
                automaton.goto_id(state, grammar.lhs(item)).expect("a closure item's left side has a goto"),
            )
        }
    }

    pub fn of_reduction(grammar: &Grammar, automaton: &Automaton, state: StateId, rule: RuleId) -> Self {
        Self::of(grammar, automaton, state, grammar.items.last(rule))
    }
}

pub(super) struct Flow {
    pub always: IndexVec<GotoId, SetId>,
    /// The positions of the kernel items whose lookaheads reach each goto.
    pub kernel_items: Jagged<GotoId, u32>,
}

impl Flow {
    /// `sets` must hold the automaton's own, under the same numbers.
    pub fn new(grammar: &Grammar, automaton: &Automaton, sets: &mut SetPool) -> Self {
        let (heirs, count) = (heirs(grammar), automaton.gotos.values().len());
        let (mut includes, mut reached) = (Digraph::new(count), Vec::new());
        let mut last_visitor = IndexVec::filled(None, count);
        for state in automaton.states() {
            let goto = |nonterminal| automaton.goto_id(state, nonterminal).expect("an heir has a goto");
            for &(nonterminal, _) in automaton.gotos(state) {
                heirs[nonterminal].iter().for_each(|&heir| includes.add_edge(goto(heir), goto(nonterminal)));
            }
            for (position, &item) in (0u32..).zip(automaton.kernel(state)) {
                let mut pending = Vec::from_iter(heir(grammar, item));
                while let Some(nonterminal) = pending.pop() {
                    if last_visitor[goto(nonterminal)].replace(position) != Some(position) {
                        reached.push((goto(nonterminal), position));
                        pending.extend(&heirs[nonterminal]);
                    }
                }
            }
        }
        let read = read_sets(grammar, automaton, sets);
        let mut always = automaton.gotos.values().iter().map(|goto| read[goto.1]).collect();
        includes.solve(&mut always, sets);
        Self { always, kernel_items: Jagged::grouped(count, reached.iter().copied()) }
    }

    /// The lookaheads from `supply`, in a state whose kernel has the lookaheads `kernel`.
    pub fn lookaheads(&self, supply: Supply, kernel: &[SetId], sets: &mut SetPool) -> SetId {
        match supply {
            Supply::Kernel(position) => kernel[position],
            Supply::Goto(goto) => self.kernel_items[goto]
                .iter()
                .fold(self.always[goto], |set, &position| sets.union(set, kernel[position as usize])),
        }
    }
}
