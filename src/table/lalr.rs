//! LALR(1) lookaheads, after DeRemer and Pennello (1982), without ever making an LR(1) state.
//!
//! There is one set for each goto, holding what may follow its nonterminal there, and one for each
//! kernel item. A goto's set starts as what the next state reads. Then:
//!
//! ```text
//! goto (p, B)            contains the set of each item  A → α • B β  of p with β nullable
//! item A → α X • β in q  contains the set of  A → α • X β  in each state p before q
//! ```
//!
//! where a closure item's set is that of the goto on its left side. A path from goto to goto through
//! the items is the paper's *includes*, and one that ends in a finished item is its *lookback*. Going
//! through the items saves walking each rule, and gives every item its lookaheads for the screen.
//!
//! Hundreds of states can have one closure, and so lead to the same hundreds of successors. Such a
//! *family* gets one more set for each goto, which unites those of its members and stands in for them.

use rustc_hash::FxHashMap;

use super::flow::{self, Supply};
use super::{Automaton, StateId};
use crate::base::{Index, IndexVec, Jagged};
use crate::grammar::digraph::{self, Node};
use crate::grammar::terminal_set::{SetId, TerminalSet};
use crate::grammar::{Grammar, Item, Nonterminal, Terminal};

/// Nodes are numbered gotos first, then kernel items, then the families' own.
struct Graph<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    heirs: Jagged<Nonterminal, Nonterminal>,
    edges: Vec<(Node, Node)>,
    node_count: usize,
    /// The nodes of the state or the family in hand.
    of_goto: IndexVec<Nonterminal, Node>,
    of_kernel_item: IndexVec<Item, Node>,
    /// How many members of the family in hand lead to each state.
    arrivals: IndexVec<StateId, u32>,
}

fn kernel_nodes(automaton: &Automaton, state: StateId) -> impl Iterator<Item = (Item, Node)> {
    let first = automaton.gotos.values().len() + automaton.kernels.range(state).start;
    automaton.kernel(state).iter().zip(first..).map(|(&item, node)| (item, Node::new(node)))
}

impl Graph<'_> {
    fn add_family(&mut self, members: &[StateId]) {
        let (grammar, automaton, hub) = (self.grammar, self.automaton, self.node_count);
        for &member in members {
            automaton.successors(member).for_each(|target| self.arrivals[target] += 1);
        }
        // A successor is shared if all lead to it, and by closure items alone.
        let mut shared: Vec<_> = automaton.successors(members[0]).collect();
        shared.retain(|&target| {
            self.arrivals[target] as usize == members.len()
                && grammar.items.dot(automaton.kernel(target)[0]) == 1
        });
        shared.iter().for_each(|&target| self.arrivals[target] = u32::MAX);
        for &member in members {
            self.add_state(member);
            self.edges.extend(
                (hub..)
                    .zip(automaton.gotos.range(member))
                    .map(|(own, goto)| (Node::new(own), Node::new(goto))),
            );
        }
        for &(nonterminal, _) in automaton.gotos(members[0]) {
            self.of_goto[nonterminal] = Node::new(self.node_count);
            self.node_count += 1;
        }
        shared.into_iter().for_each(|target| self.add_transition(target));
    }

    /// Adds the edges within a state, and those to the successors that it does not share.
    fn add_state(&mut self, state: StateId) {
        let (grammar, automaton) = (self.grammar, self.automaton);
        for (goto, node) in automaton.gotos(state).iter().zip(automaton.gotos.range(state)) {
            self.of_goto[goto.0] = Node::new(node);
        }
        for (item, node) in kernel_nodes(automaton, state) {
            self.of_kernel_item[item] = node;
            self.edges.extend(flow::heir(grammar, item).map(|heir| (self.of_goto[heir], node)));
        }
        for &(nonterminal, _) in automaton.gotos(state) {
            for &heir in &self.heirs[nonterminal] {
                self.edges.push((self.of_goto[heir], self.of_goto[nonterminal]));
            }
        }
        for target in automaton.successors(state) {
            if self.arrivals[target] != u32::MAX {
                self.add_transition(target);
            }
        }
    }

    fn add_transition(&mut self, target: StateId) {
        self.arrivals[target] = 0;
        for (item, node) in kernel_nodes(self.automaton, target) {
            let is_from_closure = self.grammar.items.dot(item) == 1;
            let before = if is_from_closure {
                self.of_goto[self.grammar.lhs(item)]
            } else {
                self.of_kernel_item[item.retreated()]
            };
            self.edges.push((node, before));
        }
    }
}

pub(super) fn add_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let (gotos, kernel_items) = (automaton.gotos.values().len(), automaton.kernels.values().len());
    let mut graph = Graph {
        grammar,
        automaton,
        heirs: flow::heirs(grammar),
        edges: Vec::new(),
        node_count: gotos + kernel_items,
        // `$accept` has no goto. Its item in state 0 stands in for it.
        of_goto: IndexVec::filled(Node::new(gotos), grammar.nonterminals.len()),
        of_kernel_item: IndexVec::filled(Node::default(), grammar.items.count()),
        arrivals: IndexVec::filled(0, automaton.state_count()),
    };
    let mut families: FxHashMap<Vec<Nonterminal>, Vec<StateId>> = FxHashMap::default();
    for state in automaton.states() {
        match automaton.gotos(state) {
            [] | [_] => graph.add_state(state),
            gotos => families.entry(gotos.iter().map(|goto| goto.0).collect()).or_default().push(state),
        }
    }
    for members in families.values() {
        if let [only] = members[..] { graph.add_state(only) } else { graph.add_family(members) }
    }
    let edges = Jagged::grouped(graph.node_count, graph.edges.iter().copied());
    drop(graph);

    let mut pool = automaton.sets.clone();
    let mut sets = flow::read_sets(grammar, automaton, &mut pool);
    sets.push(pool.intern(TerminalSet::of(grammar.used_terminals, [Terminal::END]).view()));
    sets.resize(edges.rows(), SetId::EMPTY);
    let mut sets = IndexVec::from(sets);
    digraph::solve(&edges, &mut sets, &mut pool);

    (automaton.lookaheads, automaton.sets) =
        (sets.iter().skip(gotos).take(kernel_items).copied().collect(), pool);
    for state in automaton.states() {
        for position in 0..automaton.reductions[state].len() {
            let rule = automaton.reductions[state][position].0;
            automaton.reductions[state][position].1 =
                match Supply::of_reduction(grammar, automaton, state, rule) {
                    Supply::Kernel(position) => {
                        automaton.lookaheads[automaton.kernels.range(state).start + position]
                    }
                    Supply::Goto(goto) => sets[Node::new(goto.index())],
                };
        }
    }
}
