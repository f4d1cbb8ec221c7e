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
use crate::grammar::terminal_set::SetRows;
use crate::grammar::{Grammar, Item, Nonterminal, Terminal};

/// The nodes that hold the sets of one state's items. Gotos come first, then kernel items.
struct Nodes<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    of_goto: IndexVec<Nonterminal, Node>,
    of_kernel_item: IndexVec<Item, Node>,
}

impl Nodes<'_> {
    #[inline]
    fn kernel(&self, state: StateId) -> impl Iterator<Item = (Item, Node)> + '_ {
        let first = self.automaton.gotos.values().len() + self.automaton.kernels.range(state).start;
        self.automaton.kernel(state).iter().zip(first..).map(|(&item, node)| (item, Node::new(node)))
    }

    fn enter(&mut self, state: StateId) {
        let automaton = self.automaton;
        for (goto, node) in automaton.gotos(state).iter().zip(automaton.gotos.range(state)) {
            self.of_goto[goto.0] = Node::new(node);
        }
        for (&item, position) in automaton.kernel(state).iter().zip(automaton.kernels.range(state)) {
            self.of_kernel_item[item] = Node::new(automaton.gotos.values().len() + position);
        }
    }

    /// The node, in the state last entered, of the item that becomes `item` in a successor.
    #[inline]
    fn before(&self, item: Item) -> Node {
        match self.grammar.items.dot(item) {
            1 => self.of_goto[self.grammar.lhs(item)],
            _ => self.of_kernel_item[item.retreated()],
        }
    }
}

pub(super) fn add_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let gotos = automaton.gotos.values().len();
    let mut sets = SetRows::new(gotos + automaton.kernels.values().len(), grammar.used_terminals);
    flow::add_read_sets(grammar, automaton, &mut sets);
    sets.insert(gotos, Terminal::END);
    // `$accept` has no goto. Its one item, the first in any kernel, stands in for it.
    let of_goto = IndexVec::filled(Node::new(gotos), grammar.nonterminals.len());
    let mut nodes = Nodes {
        grammar,
        automaton,
        of_goto,
        of_kernel_item: IndexVec::filled(Node::new(0), grammar.items.count()),
    };

    // Nothing depends on a finished item, and most transitions lead to states that have no other.
    // Leaving those out keeps the graph small; a second pass fills them in.
    let is_finished = |item: Item| grammar.items.next(item).is_none();
    let goes_on: IndexVec<StateId, bool> = automaton
        .states()
        .map(|state| !automaton.kernel(state).iter().all(|&item| is_finished(item)))
        .collect();
    let (heirs, mut edges) = (flow::heirs(grammar), Vec::new());
    for state in automaton.states() {
        nodes.enter(state);
        for (item, node) in nodes.kernel(state) {
            edges.extend(flow::heir(grammar, item).map(|heir| (nodes.of_goto[heir], node)));
        }
        for &(nonterminal, _) in automaton.gotos(state) {
            edges.extend(
                heirs[nonterminal].iter().map(|&heir| (nodes.of_goto[heir], nodes.of_goto[nonterminal])),
            );
        }
        automaton.successors(state).filter(|&target| goes_on[target]).for_each(|target| {
            let unfinished = nodes.kernel(target).filter(|&(item, _)| !is_finished(item));
            edges.extend(unfinished.map(|(item, node)| (node, nodes.before(item))));
        });
    }
    digraph::solve(&Jagged::grouped(sets.rows(), edges.iter().copied()), &mut sets);
    for state in automaton.states() {
        nodes.enter(state);
        automaton.successors(state).for_each(|target| {
            for (item, node) in nodes.kernel(target).filter(|&(item, _)| is_finished(item)) {
                sets.add_row(node.index(), nodes.before(item).index());
            }
        });
    }

    automaton.lookaheads = (gotos..sets.rows()).map(|row| automaton.sets.intern(sets.get(row))).collect();
    for state in automaton.states() {
        for position in 0..automaton.reductions[state].len() {
            let rule = automaton.reductions[state][position].0;
            automaton.reductions[state][position].1 =
                match Supply::of_reduction(grammar, automaton, state, rule) {
                    Supply::Kernel(position) => {
                        automaton.lookaheads[automaton.kernels.range(state).start + position]
                    }
                    Supply::Goto(goto) => automaton.sets.intern(sets.get(goto.index())),
                };
        }
    }
}
