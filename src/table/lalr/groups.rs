//! Gathers each state's kernel items into groups, and notes where each gets its lookaheads.

use crate::base::{Index, IndexVec, Jagged, index_type};
use crate::grammar::digraph::Node;
use crate::grammar::{Grammar, Item, Nonterminal};
use crate::table::{Automaton, StateId};

index_type!(
    /// What hands lookaheads on to the next state: a nonterminal's closure items, or one kernel item.
    pub Source
);

impl Source {
    pub fn closure(nonterminal: Nonterminal) -> Self {
        Self::new(nonterminal.index())
    }

    pub fn kernel(grammar: &Grammar, item: Item) -> Self {
        Self::new(grammar.nonterminals.len() + item.index())
    }

    pub fn nonterminal(self, grammar: &Grammar) -> Option<Nonterminal> {
        (self.index() < grammar.nonterminals.len()).then(|| Nonterminal::new(self.index()))
    }

    pub fn table<T: Clone>(grammar: &Grammar, value: T) -> IndexVec<Self, T> {
        IndexVec::filled(value, grammar.nonterminals.len() + grammar.items.count())
    }
}

/// The groups are the first nodes of the graph, in order.
pub struct Groups {
    sources: Jagged<StateId, Source>,
    /// Runs beside the automaton's kernels.
    pub kernel_nodes: Vec<Node>,
}

impl Groups {
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let kernel_items = automaton.kernels.values().len();
        let (mut sources, mut kernel_nodes) = (Jagged::default(), Vec::with_capacity(kernel_items));
        let key = |item: Item| (grammar.items.dot(item), grammar.lhs(item));
        let mut nodes = (0..).map(Node::new);
        for state in automaton.states() {
            let groups = automaton.kernel(state).chunk_by(|&a, &b| key(a) == key(b));
            sources.push(groups.zip(&mut nodes).map(|(group, node)| {
                kernel_nodes.resize(kernel_nodes.len() + group.len(), node);
                match key(group[0]) {
                    (0 | 1, lhs) => Source::closure(lhs),
                    _ => Source::kernel(grammar, group[0].retreated()),
                }
            }));
        }
        Self { sources, kernel_nodes }
    }

    pub fn count(&self) -> usize {
        self.sources.values().len()
    }

    /// A state's groups, each with its source in every state before that one.
    #[inline]
    pub fn of(&self, state: StateId) -> impl Iterator<Item = (Node, Source)> {
        (self.sources.range(state).start..).map(Node::new).zip(self.sources[state].iter().copied())
    }
}
