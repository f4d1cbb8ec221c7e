//! The shortest way to finish a sentence from a stack.
//!
//! Each kernel item of the top state is a way out: supply the rest of its rule, reduce, and land lower
//! down. Dijkstra's algorithm finds the cheapest run of such hops that ends in rule 0. It follows the
//! automaton, not the table, so a way always exists, however conflicts were settled.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::grammar::{Item, Move, RuleId, Shortest};
use crate::table::{StateId, Table};

/// A state, and how many of the stack's own states are under it.
type Landing = (usize, StateId);

/// The moves up to the point where the parser can accept, unless they are too many to list.
pub fn completion(table: &Table, stack: &[StateId]) -> Option<Vec<Move>> {
    let (grammar, automaton) = (&*table.grammar, &*table.automaton);
    let start: Landing = (stack.len() - 1, *stack.last()?);
    let mut came_from: FxHashMap<Landing, Option<(Landing, Item)>> = FxHashMap::default();
    // `None` is the goal.
    let mut queue = BinaryHeap::from([Reverse((0u64, Some(start), None))]);
    let last_hop = loop {
        let Reverse((cost, landing, hop)) = queue.pop()?;
        let Some(landing @ (height, state)) = landing else { break hop };
        if came_from.contains_key(&landing) {
            continue;
        }
        came_from.insert(landing, hop);
        for &item in automaton.kernel(state) {
            let under = height - grammar.items.dot(item);
            let next = automaton.goto(stack[under], grammar.lhs(item)).map(|target| (under + 1, target));
            queue.push(Reverse((
                cost + u64::from(grammar.shortest().rest(item)),
                next,
                Some((landing, item)),
            )));
        }
    };
    let hops: Vec<_> = std::iter::successors(last_hop, |(landing, _)| came_from[landing]).collect();
    let mut moves = Vec::new();
    for &(_, item) in hops.iter().rev() {
        grammar.shortest().expand(grammar, grammar.rest(item), &mut moves)?;
        moves.extend(Some(grammar.items.rule(item)).filter(|&rule| rule != RuleId::ACCEPT).map(Move::Reduce));
        if moves.len() > Shortest::MOST_NODES + 50 * stack.len() {
            return None;
        }
    }
    Some(moves)
}
