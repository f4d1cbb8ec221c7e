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

use super::flow::{self, Supply};
use super::{Automaton, StateId};
use crate::base::{Index, IndexVec, Jagged};
use crate::grammar::digraph::{self, Node};
use crate::grammar::terminal_set::{SetId, SetRows};
use crate::grammar::{Grammar, Item, Nonterminal, Terminal};

/// The nodes that hold the sets of one state's items. Gotos are numbered first, then kernel items.
struct Nodes<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// For the state last entered. A goto's node stands under the first item of its nonterminal's first rule.
    of_item: IndexVec<Item, Node>,
    representatives: IndexVec<Nonterminal, Item>,
}

impl<'a> Nodes<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let first_rules =
            grammar.nonterminals.iter().map(|info| info.rules.first().copied().unwrap_or_default());
        let representatives = first_rules.map(|rule| grammar.items.first(rule)).collect();
        Self {
            grammar,
            automaton,
            of_item: IndexVec::filled(Node::default(), grammar.items.count()),
            representatives,
        }
    }

    fn kernel(&self, state: StateId) -> impl Iterator<Item = (Item, Node)> + use<'a> {
        let first = self.automaton.gotos.values().len() + self.automaton.kernels.range(state).start;
        self.automaton.kernel(state).iter().zip(first..).map(|(&item, node)| (item, Node::new(node)))
    }

    fn enter(&mut self, state: StateId) {
        for (goto, node) in self.automaton.gotos(state).iter().zip(self.automaton.gotos.range(state)) {
            self.of_item[self.representatives[goto.0]] = Node::new(node);
        }
        self.kernel(state).for_each(|(item, node)| self.of_item[item] = node);
    }

    fn of_goto(&self, nonterminal: Nonterminal) -> Node {
        self.of_item[self.representatives[nonterminal]]
    }

    /// For each state, its finished or its unfinished kernel items: their nodes, and what to look up in
    /// a state before it for the node that they inherit from.
    fn inheritances(&self, finished: bool) -> Jagged<StateId, (Node, Item)> {
        let (items, mut all) = (&self.grammar.items, Jagged::default());
        for state in self.automaton.states() {
            let wanted = self
                .kernel(state)
                .filter(|&(item, _)| items.next(item).is_none() == finished && items.dot(item) > 0);
            all.push(wanted.map(|(item, node)| {
                (
                    node,
                    if items.dot(item) == 1 {
                        self.representatives[self.grammar.lhs(item)]
                    } else {
                        item.retreated()
                    },
                )
            }));
        }
        all
    }
}

pub(super) fn add_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let gotos = automaton.gotos.values().len();
    let mut rows = SetRows::new(gotos + automaton.kernels.values().len(), grammar.used_terminals);
    flow::add_read_sets(grammar, automaton, &mut rows);
    rows.insert(gotos, Terminal::END);

    // Nothing depends on a finished item, and most transitions lead to states that have no other.
    // Leaving those out keeps the graph small.
    let mut nodes = Nodes::new(grammar, automaton);
    let (heirs, unfinished, mut edges) = (flow::heirs(grammar), nodes.inheritances(false), Vec::new());
    for state in automaton.states() {
        nodes.enter(state);
        for (item, node) in nodes.kernel(state) {
            edges.extend(flow::heir(grammar, item).map(|heir| (nodes.of_goto(heir), node)));
        }
        for &(nonterminal, _) in automaton.gotos(state) {
            edges.extend(
                heirs[nonterminal].iter().map(|&heir| (nodes.of_goto(heir), nodes.of_goto(nonterminal))),
            );
        }
        automaton.successors(state).for_each(|target| {
            unfinished[target].iter().for_each(|&(node, before)| edges.push((node, nodes.of_item[before])));
        });
    }
    digraph::solve(&Jagged::grouped(rows.rows(), edges.iter().copied()), &mut rows);

    // There are few distinct sets, so the many unions that are left are mostly look-ups.
    let mut pool = automaton.sets.clone();
    let mut sets: IndexVec<Node, SetId> = (0..rows.rows()).map(|row| pool.intern(rows.get(row))).collect();
    let finished = nodes.inheritances(true);
    for state in automaton.states() {
        nodes.enter(state);
        automaton.successors(state).for_each(|target| {
            finished[target]
                .iter()
                .for_each(|&(node, before)| sets[node] = pool.union(sets[node], sets[nodes.of_item[before]]));
        });
    }

    for state in automaton.states() {
        for position in 0..automaton.reductions[state].len() {
            let node = match Supply::of_reduction(
                grammar,
                automaton,
                state,
                automaton.reductions[state][position].0,
            ) {
                Supply::Kernel(position) => gotos + automaton.kernels.range(state).start + position,
                Supply::Goto(goto) => goto.index(),
            };
            automaton.reductions[state][position].1 = sets[Node::new(node)];
        }
    }
    (automaton.lookaheads, automaton.sets) = (sets.iter().skip(gotos).copied().collect(), pool);
}
