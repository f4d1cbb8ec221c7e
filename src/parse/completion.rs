//! The shortest way to finish a sentence from a stack.
//!
//! Each kernel item of the top state is a way out: supply the rest of its rule, and reduce. That leaves
//! some of the original stack with one new state on top, so such stacks are few. Dijkstra's algorithm finds
//! the cheapest path through them that ends in rule 0. With `S : '(' S ')' | 'x'`, after `(`:
//!
//! ```text
//! states   item finished    tokens supplied
//! 0 2      S → ( • S )      x )
//! 0 1      $accept → S •
//! ```
//!
//! It follows the automaton, not the table, so a way always exists, however conflicts were settled.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::grammar::{Item, Move, RuleId, Shortest};
use crate::table::{StateId, Table};

/// A deep stack has many rules to finish, so the limit on the moves grows by this much with each state.
const MOVES_PER_STATE: usize = 50;

/// The lowest `height` states of the original stack, with `state` on top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Stack {
    height: usize,
    state: StateId,
}

/// Finishing a kernel item of a stack's top state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    from: Stack,
    item: Item,
}

/// Ordered by cost first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    cost: u64,
    /// `None` once rule 0 is finished, since nothing has a goto on its left side.
    end: Option<Stack>,
    last_edge: Option<Edge>,
}

/// The moves up to the point where the parser can accept, unless they are too many to list.
pub fn completion(table: &Table, stack: &[StateId]) -> Option<Vec<Move>> {
    let grammar = &*table.grammar;
    let mut moves = Vec::new();
    for item in items_to_finish(table, stack)? {
        grammar.shortest().expand(grammar, grammar.rest(item), &mut moves)?;
        let rule = grammar.items.rule(item);
        if rule != RuleId::ACCEPT {
            moves.push(Move::Reduce(rule));
        }
        if moves.len() > Shortest::MOST_NODES + MOVES_PER_STATE * stack.len() {
            return None;
        }
    }
    Some(moves)
}

/// The items along the cheapest path, from the innermost to that of rule 0.
fn items_to_finish(table: &Table, states: &[StateId]) -> Option<Vec<Item>> {
    let grammar = &*table.grammar;
    let (&top, below) = states.split_last()?;
    let start = Stack { height: below.len(), state: top };
    let mut best_edge_into: FxHashMap<Stack, Option<Edge>> = FxHashMap::default();
    let mut queue = BinaryHeap::from([Reverse(Path { cost: 0, end: Some(start), last_edge: None })]);
    let final_edge = loop {
        let Reverse(path) = queue.pop()?;
        let Some(stack) = path.end else { break path.last_edge };
        if best_edge_into.contains_key(&stack) {
            continue;
        }
        best_edge_into.insert(stack, path.last_edge);
        for &item in table.automaton.kernel(stack.state) {
            // The reduction pops what is before the dot, and so uncovers a state of the original stack.
            let uncovered = stack.height - grammar.items.dot(item);
            let target = table.automaton.goto(states[uncovered], grammar.lhs(item));
            queue.push(Reverse(Path {
                cost: path.cost + u64::from(grammar.shortest().rest(item)),
                end: target.map(|state| Stack { height: uncovered + 1, state }),
                last_edge: Some(Edge { from: stack, item }),
            }));
        }
    };
    let edges_backwards = std::iter::successors(final_edge, |edge| best_edge_into[&edge.from]);
    let mut items: Vec<_> = edges_backwards.map(|edge| edge.item).collect();
    items.reverse();
    Some(items)
}
