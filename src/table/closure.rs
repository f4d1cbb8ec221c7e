//! The closure of a kernel: if the dot stands before a nonterminal, add that nonterminal's rules with
//! the dot at the front, and go on with those.

use rustc_hash::FxHashMap;

use super::{StateId, Table};
use crate::base::{Index, IndexVec, index_type};
use crate::grammar::digraph::{Digraph, Node};
use crate::grammar::terminal_set::{SetPool, SetRows, TerminalSet};
use crate::grammar::{Grammar, Item, Nonterminal, Symbol};

index_type!(
    /// Terminals and nonterminals in one range, for sorting items by the symbol after the dot.
    pub(super) Slot
);

impl Slot {
    pub fn count(grammar: &Grammar) -> usize {
        grammar.used_terminals + grammar.nonterminals.len()
    }

    #[inline]
    pub fn of(grammar: &Grammar, symbol: Symbol) -> Self {
        Self::new(match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => grammar.used_terminals + nonterminal.index(),
        })
    }
}

/// Takes closures one after another without allocating.
pub(super) struct Closer<'a> {
    grammar: &'a Grammar,
    items: Vec<Item>,
    /// The last round in which each nonterminal's rules were added.
    added: IndexVec<Nonterminal, u32>,
    round: u32,
}

impl<'a> Closer<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, items: Vec::new(), added: IndexVec::filled(0, grammar.nonterminals.len()), round: 0 }
    }

    /// The kernel, and then the other items in the order in which the textbook finds them.
    pub fn close(&mut self, kernel: &[Item]) -> &[Item] {
        self.round += 1;
        self.items.clear();
        self.items.extend(kernel);
        let mut done = 0;
        while let Some(&item) = self.items.get(done) {
            done += 1;
            if let Some(Symbol::Nonterminal(next)) = self.grammar.items.next(item)
                && std::mem::replace(&mut self.added[next], self.round) != self.round
            {
                self.items
                    .extend(self.grammar.rules_of(next).iter().map(|&rule| self.grammar.items.first(rule)));
            }
        }
        &self.items
    }
}

impl Table {
    /// All the items of a state, kernel first.
    pub fn items(&self, state: StateId) -> Vec<Item> {
        Closer::new(&self.grammar).close(self.automaton.kernel(state)).to_vec()
    }

    /// The lookaheads of each of [`Self::items`], under the methods whose items have them.
    pub fn item_lookaheads(&self, state: StateId, items: &[Item]) -> Option<Vec<TerminalSet>> {
        let (grammar, automaton) = (&*self.grammar, &*self.automaton);
        let kernel =
            automaton.lookaheads.get(automaton.kernels.range(state)).filter(|kernel| !kernel.is_empty())?;
        // A row for each kernel item, then one for all the items of each nonterminal.
        let rows: FxHashMap<Nonterminal, usize> =
            automaton.gotos(state).iter().map(|goto| goto.0).zip(kernel.len()..).collect();
        let row_of = |position: usize| {
            if position < kernel.len() { position } else { rows[&grammar.lhs(items[position])] }
        };
        let mut sets = SetRows::new(kernel.len() + rows.len(), grammar.used_terminals);
        kernel.iter().enumerate().for_each(|(row, &set)| sets.add(row, automaton.sets.get(set)));
        let mut graph = Digraph::new(sets.rows());
        for (position, &item) in items.iter().enumerate() {
            if let Some(Symbol::Nonterminal(next)) = grammar.items.next(item) {
                sets.add(rows[&next], grammar.first_of(grammar.rest(item.advanced())).view());
                if grammar.items.rest_is_nullable(item.advanced()) {
                    graph.add_edge(Node::new(rows[&next]), Node::new(row_of(position)));
                }
            }
        }
        let mut pool = SetPool::new(grammar.used_terminals);
        let sets = graph.solve_rows(&sets, &mut pool);
        Some((0..items.len()).map(|position| pool.get(sets[Node::new(row_of(position))]).to_set()).collect())
    }
}
