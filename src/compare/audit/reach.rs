//! Where the parser can get to on a real input, and whether it always gets on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Endlessness;
use crate::base::IndexVec;
use crate::grammar::digraph::Digraph;
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::table::{StateId, Table};

/// The way into each state that takes the fewest tokens. No input has `error`, and the parser makes no shift
/// that precedence took out, so neither is on any way.
pub(super) struct Reach {
    ways: IndexVec<StateId, Option<Way>>,
}

#[derive(Clone, Copy)]
struct Way {
    tokens: u64,
    from: StateId,
}

impl Reach {
    /// Dijkstra's algorithm.
    pub fn new(table: &Table) -> Self {
        let shortest = table.grammar.shortest();
        let mut ways: IndexVec<StateId, Option<Way>> = IndexVec::filled(None, table.state_count());
        ways[StateId::START] = Some(Way { tokens: 0, from: StateId::START });
        let mut queue = BinaryHeap::from([Reverse((0, StateId::START))]);
        while let Some(Reverse((so_far, from))) = queue.pop() {
            if ways[from].is_some_and(|way| way.tokens < so_far) {
                continue;
            }
            for (symbol, target) in table.automaton.transitions(from) {
                let tokens = so_far + u64::from(shortest.length(symbol));
                if ways[target].is_none_or(|known| tokens < known.tokens)
                    && symbol != Terminal::ERROR.into()
                    && table.keeps_transition(from, target)
                {
                    ways[target] = Some(Way { tokens, from });
                    queue.push(Reverse((tokens, target)));
                }
            }
        }
        Self { ways }
    }

    pub fn is_reached(&self, state: StateId) -> bool {
        self.ways[state].is_some()
    }

    /// In tokens.
    pub fn distance(&self, state: StateId) -> u64 {
        self.ways[state].map_or(u64::from(u32::MAX), |way| way.tokens)
    }

    /// From the start state on.
    pub fn way_in(&self, mut state: StateId) -> Vec<StateId> {
        let mut way = vec![state];
        while state != StateId::START
            && let Some(Way { from, .. }) = self.ways[state]
        {
            way.push(from);
            state = from;
        }
        way.reverse();
        way
    }
}

/// A parser that goes on for ever without reading either comes back to the same stack, which takes a cycle,
/// or piles up empty symbols, which takes hidden left recursion.
pub(super) fn endlessness(grammar: &Grammar) -> Option<Endlessness> {
    let can_be_empty = nonterminals_that_read_nothing(grammar);
    let is_empty = |symbol: &Symbol| reads_nothing(*symbol, &can_be_empty);
    let mut starts_with = Digraph::new(grammar.nonterminals.len());
    let mut derives_alone = Digraph::new(grammar.nonterminals.len());
    let mut after_empty_symbols = Vec::new();
    for (_, rule) in grammar.useful_rules() {
        let last_that_reads = rule.rhs.iter().rposition(|symbol| !is_empty(symbol));
        for (position, symbol) in rule.rhs.iter().enumerate() {
            if let Symbol::Nonterminal(inner) = *symbol {
                starts_with.add_edge(rule.lhs, inner);
                if last_that_reads.is_none_or(|last| last == position) {
                    derives_alone.add_edge(rule.lhs, inner);
                }
                if position > 0 {
                    after_empty_symbols.push((rule.lhs, inner));
                }
            }
            if !is_empty(symbol) {
                break;
            }
        }
    }
    if derives_alone.cycles().iter().any(Option::is_some) {
        return Some(Endlessness::Cycle);
    }
    let cycle_of = starts_with.cycles();
    for (outer, inner) in after_empty_symbols {
        if cycle_of[outer].is_some() && cycle_of[outer] == cycle_of[inner] {
            return Some(Endlessness::HiddenLeftRecursion);
        }
    }
    None
}

fn reads_nothing(symbol: Symbol, nonterminals: &IndexVec<Nonterminal, bool>) -> bool {
    match symbol {
        Symbol::Terminal(terminal) => terminal == Terminal::END,
        Symbol::Nonterminal(nonterminal) => nonterminals[nonterminal],
    }
}

/// The nullable ones, and those that derive only end markers.
fn nonterminals_that_read_nothing(grammar: &Grammar) -> IndexVec<Nonterminal, bool> {
    let mut found: IndexVec<_, _> = grammar.nonterminals.iter().map(|info| info.is_nullable).collect();
    let mut has_grown = true;
    while has_grown {
        has_grown = false;
        for (_, rule) in grammar.useful_rules() {
            if !found[rule.lhs] && rule.rhs.iter().all(|&symbol| reads_nothing(symbol, &found)) {
                found[rule.lhs] = true;
                has_grown = true;
            }
        }
    }
    found
}
