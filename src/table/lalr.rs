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
//! Three things keep the graph small:
//!
//! - Kernel items with the same left side and the dot equally far in began in the same states, so they
//!   have the same set. Such a *group*, as all the `E → E • op E` of a state are, is one node.
//! - Hundreds of states can share one row of hundreds of shifts. The row gets a node for each of its few
//!   sources, which unites theirs and stands in for them.
//! - Most shifts lead to a *dead end*, a state that only reduces. No set depends on those of a dead end,
//!   so they stay out of the graph and are filled last.

use super::automaton::ShiftRowId;
use super::flow::{self, Supply};
use super::{Automaton, StateId};
use crate::base::{Index, IndexVec, Jagged, index_type};
use crate::grammar::digraph::{Digraph, Node};
use crate::grammar::terminal_set::{SetId, SetPool, TerminalSet};
use crate::grammar::{Grammar, Item, Nonterminal, Terminal};

index_type!(
    /// What hands lookaheads on to the next state: a nonterminal's closure items, or one kernel item.
    Source
);

impl Source {
    fn closure(nonterminal: Nonterminal) -> Self {
        Self::new(nonterminal.index())
    }

    fn kernel(grammar: &Grammar, item: Item) -> Self {
        Self::new(grammar.nonterminals.len() + item.index())
    }

    fn table<T: Clone>(grammar: &Grammar, value: T) -> IndexVec<Self, T> {
        IndexVec::filled(value, grammar.nonterminals.len() + grammar.items.count())
    }
}

/// Nodes are numbered gotos first, then groups, then the rows' own.
struct Graph<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    heirs: Jagged<Nonterminal, Nonterminal>,
    /// The source of each group, in every state before its own.
    groups: Jagged<StateId, Source>,
    /// Runs beside the automaton's kernels.
    kernel_nodes: Vec<Node>,
    is_dead_end: IndexVec<StateId, bool>,
    row_sources: Jagged<ShiftRowId, (Source, Node)>,
    edges: Digraph<Node>,
    /// The nodes of the state in hand.
    nodes: IndexVec<Source, Node>,
}

impl<'a> Graph<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let (gotos, kernel_items) = (automaton.gotos.values().len(), automaton.kernels.values().len());
        let mut groups = Jagged::with_capacity(automaton.state_count(), kernel_items);
        let (mut kernel_nodes, mut node_count) = (Vec::with_capacity(kernel_items), gotos);
        let key = |item: Item| (grammar.items.dot(item), grammar.lhs(item));
        for state in automaton.states() {
            groups.push(automaton.kernel(state).chunk_by(|&a, &b| key(a) == key(b)).map(|group| {
                kernel_nodes.extend(std::iter::repeat_n(Node::new(node_count), group.len()));
                node_count += 1;
                match key(group[0]) {
                    (0 | 1, lhs) => Source::closure(lhs),
                    _ => Source::kernel(grammar, group[0].retreated()),
                }
            }));
        }
        let mut graph = Self {
            grammar,
            automaton,
            heirs: flow::heirs(grammar),
            groups,
            kernel_nodes,
            is_dead_end: automaton
                .states()
                .map(|state| automaton.successors(state).next().is_none())
                .collect(),
            row_sources: Jagged::default(),
            edges: Digraph::new(node_count),
            // `$accept` has no goto. Its item in state 0 stands in for it.
            nodes: Source::table(grammar, Node::new(gotos)),
        };
        graph.add_rows();
        graph
    }

    fn group_node(&self, position: usize) -> Node {
        Node::new(self.automaton.gotos.values().len() + position)
    }

    fn add_rows(&mut self) {
        let automaton = self.automaton;
        let users = automaton.states().map(|state| (automaton.shapes[state].shifts, state));
        let users = Jagged::grouped(automaton.shift_rows.rows(), users);
        let (mut of_row, mut sources) = (Source::table(self.grammar, None), Vec::new());
        for row in (0..users.rows()).map(ShiftRowId::new) {
            // Renumbering may have dropped the states that had it.
            let targets = if users[row].is_empty() { &[] } else { &automaton.shift_rows[row] };
            // A row that one state has to itself can use that state's nodes.
            let is_shared = users[row].len() > 1;
            users[row].iter().filter(|_| !is_shared).for_each(|&only| self.add_state(only));
            for &target in targets {
                for position in self.groups.range(target) {
                    let source = self.groups.values()[position];
                    let node = *of_row[source].get_or_insert_with(|| {
                        let node = if is_shared { self.edges.add_node() } else { self.nodes[source] };
                        sources.push((source, node));
                        node
                    });
                    if !self.is_dead_end[target] {
                        self.edges.add_edge(self.group_node(position), node);
                    }
                }
            }
            for &user in users[row].iter().filter(|_| is_shared) {
                self.add_state(user);
                sources.iter().for_each(|&(source, node)| self.edges.add_edge(node, self.nodes[source]));
            }
            sources.iter().for_each(|&(source, _)| of_row[source] = None);
            self.row_sources.push(sources.drain(..));
        }
    }

    /// Takes a state in hand, and adds the edges within it and those along its gotos.
    fn add_state(&mut self, state: StateId) {
        let (grammar, automaton) = (self.grammar, self.automaton);
        for (goto, node) in automaton.gotos(state).iter().zip(automaton.gotos.range(state)) {
            self.nodes[Source::closure(goto.0)] = Node::new(node);
        }
        let kernel_nodes = &self.kernel_nodes[automaton.kernels.range(state)];
        for (&item, &node) in automaton.kernel(state).iter().zip(kernel_nodes) {
            self.nodes[Source::kernel(grammar, item)] = node;
            if let Some(heir) = flow::heir(grammar, item) {
                self.edges.add_edge(self.nodes[Source::closure(heir)], node);
            }
        }
        for (&(nonterminal, target), node) in automaton.gotos(state).iter().zip(automaton.gotos.range(state))
        {
            for &heir in &self.heirs[nonterminal] {
                self.edges.add_edge(self.nodes[Source::closure(heir)], Node::new(node));
            }
            for position in self.groups.range(target) {
                self.edges.add_edge(self.group_node(position), self.nodes[self.groups.values()[position]]);
            }
        }
    }

    fn solve(&self, pool: &mut SetPool) -> IndexVec<Node, SetId> {
        let mut sets = Vec::with_capacity(self.edges.node_count());
        sets.extend(flow::read_sets(self.grammar, self.automaton, pool));
        sets.push(pool.intern(TerminalSet::of(self.grammar.used_terminals, [Terminal::END]).view()));
        sets.resize(self.edges.node_count(), SetId::EMPTY);
        let mut sets = IndexVec::from(sets);
        self.edges.solve(&mut sets, pool);
        self.fill_dead_ends(&mut sets, pool);
        sets
    }

    fn fill_dead_ends(&self, sets: &mut IndexVec<Node, SetId>, pool: &mut SetPool) {
        let mut of_row = Source::table(self.grammar, SetId::EMPTY);
        for row in
            (0..self.row_sources.rows()).map(ShiftRowId::new).filter(|&row| !self.row_sources[row].is_empty())
        {
            self.row_sources[row].iter().for_each(|&(source, node)| of_row[source] = sets[node]);
            for &target in self.automaton.shift_rows[row].iter().filter(|&&target| self.is_dead_end[target]) {
                for position in self.groups.range(target) {
                    let own = &mut sets[self.group_node(position)];
                    *own = pool.union(*own, of_row[self.groups.values()[position]]);
                }
            }
        }
    }
}

pub(super) fn add_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let (graph, mut pool) = (Graph::new(grammar, automaton), automaton.sets.clone());
    let sets = graph.solve(&mut pool);
    automaton.lookaheads = graph.kernel_nodes.into_iter().map(|node| sets[node]).collect();
    automaton.sets = pool;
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
