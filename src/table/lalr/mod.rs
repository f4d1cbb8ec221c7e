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
//! Four things keep the graph small:
//!
//! - Kernel items with the same left side and the dot equally far in began in the same states, so they
//!   have the same set. Such a *group*, as all the `E → E • op E` of a state are, is one node.
//! - Hundreds of states can share one row of hundreds of shifts. The row gets a node for each of its few
//!   sources, which unites theirs and stands in for them.
//! - Those of them that also have one closure are a *family*. Where the sets of their gotos would only be
//!   united in the end, the members share one node; see `family`.
//! - Most shifts lead to a *dead end*, a state that only reduces. No set depends on those of a dead end,
//!   so they stay out of the graph and are filled last.

mod family;
mod graph;
mod groups;

use super::Automaton;
use crate::grammar::Grammar;

pub(super) fn add_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let mut pool = automaton.sets.clone();
    let graph::Solution { sets, kernel_nodes, reduction_nodes } = graph::solve(grammar, automaton, &mut pool);
    automaton.sets = pool;
    automaton.lookaheads = kernel_nodes.into_iter().map(|node| sets[node]).collect();
    for (reduction, node) in automaton.reductions.values_mut().iter_mut().zip(reduction_nodes) {
        reduction.1 = sets[node];
    }
}
