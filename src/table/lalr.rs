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
//! Kernel items with the same left side and the dot equally far in began in the same states, so they
//! have the same set. Such a *group*, as all the `E → E • op E` of a state are, is one node.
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

/// Where a group's lookaheads come from, in each state before its own.
#[derive(Clone, Copy)]
enum Parent {
    Closure(Nonterminal),
    Kernel(Item),
}

/// Nodes are numbered gotos first, then groups, then the families' own.
struct Graph<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    heirs: Jagged<Nonterminal, Nonterminal>,
    groups: Jagged<StateId, Parent>,
    /// Runs beside the automaton's kernels.
    kernel_nodes: Vec<Node>,
    edges: Vec<(Node, Node)>,
    node_count: usize,
    /// The nodes of the state or the family in hand.
    of_goto: IndexVec<Nonterminal, Node>,
    of_kernel_item: IndexVec<Item, Node>,
    /// How many members of the family in hand lead to each state.
    arrivals: IndexVec<StateId, u32>,
}

impl<'a> Graph<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let gotos = automaton.gotos.values().len();
        let mut groups = Jagged::with_capacity(automaton.state_count(), automaton.kernels.values().len());
        let (mut kernel_nodes, mut node_count) =
            (Vec::with_capacity(automaton.kernels.values().len()), gotos);
        let key = |item: Item| (grammar.items.dot(item), grammar.lhs(item));
        for state in automaton.states() {
            groups.push(automaton.kernel(state).chunk_by(|&a, &b| key(a) == key(b)).map(|group| {
                kernel_nodes.extend(std::iter::repeat_n(Node::new(node_count), group.len()));
                node_count += 1;
                match key(group[0]) {
                    (0 | 1, lhs) => Parent::Closure(lhs),
                    _ => Parent::Kernel(group[0].retreated()),
                }
            }));
        }
        Self {
            grammar,
            automaton,
            heirs: flow::heirs(grammar),
            groups,
            kernel_nodes,
            edges: Vec::with_capacity(8 * node_count),
            node_count,
            // `$accept` has no goto. Its item in state 0 stands in for it.
            of_goto: IndexVec::filled(Node::new(gotos), grammar.nonterminals.len()),
            of_kernel_item: IndexVec::filled(Node::default(), grammar.items.count()),
            arrivals: IndexVec::filled(0, automaton.state_count()),
        }
    }

    fn add_family(&mut self, members: &[StateId]) {
        let (automaton, hub) = (self.automaton, self.node_count);
        for &member in members {
            automaton.successors(member).for_each(|target| self.arrivals[target] += 1);
        }
        // A successor is shared if all lead to it, and by closure items alone.
        let mut shared: Vec<_> = automaton.successors(members[0]).collect();
        shared.retain(|&target| {
            self.arrivals[target] as usize == members.len()
                && matches!(self.groups[target][0], Parent::Closure(_))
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
        for (&item, &node) in
            automaton.kernel(state).iter().zip(&self.kernel_nodes[automaton.kernels.range(state)])
        {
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

    #[inline]
    fn add_transition(&mut self, target: StateId) {
        self.arrivals[target] = 0;
        let gotos = self.automaton.gotos.values().len();
        for group in self.groups.range(target) {
            let parent = match self.groups.values()[group] {
                Parent::Closure(lhs) => self.of_goto[lhs],
                Parent::Kernel(item) => self.of_kernel_item[item],
            };
            self.edges.push((Node::new(gotos + group), parent));
        }
    }
}

/// The edges, and the node of each kernel item.
fn graph(grammar: &Grammar, automaton: &Automaton) -> (Jagged<Node, Node>, Vec<Node>) {
    let mut graph = Graph::new(grammar, automaton);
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
    (Jagged::grouped(graph.node_count, graph.edges.iter().copied()), graph.kernel_nodes)
}

pub(super) fn add_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let (edges, kernel_nodes) = graph(grammar, automaton);
    let mut pool = automaton.sets.clone();
    let mut sets = flow::read_sets(grammar, automaton, &mut pool);
    sets.push(pool.intern(TerminalSet::of(grammar.used_terminals, [Terminal::END]).view()));
    sets.resize(edges.rows(), SetId::EMPTY);
    let mut sets = IndexVec::from(sets);
    digraph::solve(&edges, &mut sets, &mut pool);

    (automaton.lookaheads, automaton.sets) =
        (kernel_nodes.into_iter().map(|node| sets[node]).collect(), pool);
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
