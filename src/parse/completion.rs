//! The shortest way to finish a sentence, from one stack or from a graph of many.
//!
//! Each kernel item of the top state is a way out: supply the rest of its rule, and reduce. That leaves
//! some of the original stack with one new state on top, so such stacks are few. Dijkstra's algorithm finds
//! the path through them that ends in rule 0 and supplies the fewest tokens. With `S : '(' S ')' | 'x'`, after `(`:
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
use smallvec::{SmallVec, smallvec};

use crate::base::{Budget, Index, index_type};
use crate::grammar::{Item, Move, RuleId, Shortest};
use crate::table::{StateId, Table};

/// The unit is a pop along one edge, or an item tried. A single stack takes a few for each state. A graph can take as many as the
/// general parser took to make it, and this is what that may take.
const MOST_WORK: usize = 30_000_000;
/// A deep stack has many rules to finish, so the limit on the moves grows by this much with each state.
const MOVES_PER_STATE: usize = 50;

index_type!(pub(super) VertexId);

/// Stacks that share their entries: each path down to the start state is one of them.
pub(super) trait StackGraph {
    fn state(&self, vertex: VertexId) -> StateId;

    /// The vertices directly below one.
    fn below(&self, vertex: VertexId) -> impl Iterator<Item = VertexId>;

    /// Of equally short ways, that through the vertex with the lower rank is taken.
    fn rank(&self, vertex: VertexId) -> usize;
}

/// A single stack, from the bottom up.
impl StackGraph for [StateId] {
    fn state(&self, vertex: VertexId) -> StateId {
        self[vertex.index()]
    }

    fn below(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        vertex.index().checked_sub(1).map(VertexId::new).into_iter()
    }

    fn rank(&self, _: VertexId) -> usize {
        0
    }
}

/// What is left of the original stacks, with `state` on top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Stack {
    /// `None` under the start state.
    pub(super) below: Option<VertexId>,
    state: StateId,
}

/// Finishing a kernel item of a stack's top state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub(super) from: Stack,
    pub(super) item: Item,
}

/// Ordered by cost first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    cost: u64,
    /// That of the vertex which the last edge starts on.
    rank: usize,
    /// `None` once rule 0 is finished.
    end: Option<Stack>,
    last_edge: Option<Edge>,
}

pub(super) struct ShortestWay {
    /// From the innermost item to that of rule 0.
    pub(super) edges: Vec<Edge>,
    /// The states that can come to the top, on any way, before a token is supplied.
    pub(super) states_before_first_token: Vec<StateId>,
}

/// The moves up to the point where the parser can accept, unless they are too many to list.
/// It is a part of the work of `whole`, which is charged for it and can cancel it.
pub(crate) fn completion(table: &Table, stack: &[StateId], whole: &Budget) -> Option<Vec<Move>> {
    completion_by(table, table.grammar.shortest(), stack, whole)
}

/// The same by other lengths than the plain ones.
pub(crate) fn completion_by(
    table: &Table,
    shortest: &Shortest,
    stack: &[StateId],
    whole: &Budget,
) -> Option<Vec<Move>> {
    let grammar = &*table.grammar;
    let top = VertexId::new(stack.len().checked_sub(1)?);
    let edges = shortest_way(table, shortest, stack, &[top], whole)?.edges;
    // The size is known from the rules, so no time goes into listing moves that turn out to be too many.
    let mut move_count = edges.len();
    for edge in &edges {
        move_count += shortest.size_of_trees(grammar.rest(edge.item))?;
    }
    if move_count > Shortest::MOST_NODES + MOVES_PER_STATE * stack.len() {
        return None;
    }
    let mut moves = Vec::with_capacity(move_count);
    for Edge { item, .. } in edges {
        shortest.expand(grammar, grammar.rest(item), &mut moves)?;
        let rule = grammar.items.rule(item);
        if rule != RuleId::ACCEPT {
            moves.push(Move::Reduce(rule));
        }
    }
    Some(moves)
}

/// From any of the stacks that end in `tops`. `None` if it takes too much work or memory.
pub(super) fn shortest_way(
    table: &Table,
    shortest: &Shortest,
    graph: &(impl StackGraph + ?Sized),
    tops: &[VertexId],
    whole: &Budget,
) -> Option<ShortestWay> {
    let grammar = &*table.grammar;
    let budget = whole.part(MOST_WORK).with_bytes(Budget::BYTES_FOR_INPUT);
    let mut queue = BinaryHeap::new();
    for &top in tops {
        let state = graph.state(top);
        let nothing_below = (state == StateId::START).then_some(None);
        for below in graph.below(top).map(Some).chain(nothing_below) {
            queue.push(Reverse(Path {
                cost: 0,
                rank: 0,
                end: Some(Stack { below, state }),
                last_edge: None,
            }));
        }
    }
    let mut best_edge_into: FxHashMap<Stack, Option<Edge>> = FxHashMap::default();
    let mut states_before_first_token = Vec::new();
    let mut final_edge = None;
    while let Some(Reverse(path)) = queue.pop() {
        // Once the shortest way is known, only the paths that supply no token still have something to tell.
        if final_edge.is_some() && path.cost > 0 {
            break;
        }
        let Some(stack) = path.end else {
            final_edge = final_edge.or(path.last_edge);
            continue;
        };
        if best_edge_into.contains_key(&stack) {
            continue;
        }
        best_edge_into.insert(stack, path.last_edge);
        if path.cost == 0 {
            states_before_first_token.push(stack.state);
        }
        let rank = stack.below.map_or(0, |below| graph.rank(below));
        for &item in table.automaton.kernel(stack.state) {
            budget.spend(1);
            let cost = path.cost + u64::from(shortest.rest(item));
            let last_edge = Some(Edge { from: stack, item });
            if grammar.items.rule(item) == RuleId::ACCEPT {
                queue.push(Reverse(Path { cost, rank, end: None, last_edge }));
                continue;
            }
            // The reduction pops what is before the dot. The first of those is the stack's own top state.
            for uncovered in after_pops(graph, stack.below?, grammar.items.dot(item) - 1, &budget) {
                let state = table.automaton.goto(graph.state(uncovered), grammar.lhs(item))?;
                let end = Some(Stack { below: Some(uncovered), state });
                queue.push(Reverse(Path { cost, rank, end, last_edge }));
            }
        }
        budget.hold((queue.len() + best_edge_into.len()) * size_of::<Path>());
        if budget.is_spent() {
            return None;
        }
    }
    let mut edges: Vec<_> =
        std::iter::successors(Some(final_edge?), |edge| best_edge_into[&edge.from]).collect();
    edges.reverse();
    Some(ShortestWay { edges, states_before_first_token })
}

/// The vertices that are `count` edges below `top`.
fn after_pops(
    graph: &(impl StackGraph + ?Sized),
    top: VertexId,
    count: usize,
    budget: &Budget,
) -> SmallVec<[VertexId; 4]> {
    let mut vertices: SmallVec<[VertexId; 4]> = smallvec![top];
    for _ in 0..count {
        for vertex in std::mem::take(&mut vertices) {
            vertices.extend(graph.below(vertex));
        }
        budget.spend(vertices.len());
        vertices.sort_unstable();
        vertices.dedup();
    }
    vertices
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Progress;
    use crate::testing::table;

    #[test]
    fn a_larger_search_is_charged_for_a_completion_and_can_cancel_it() {
        let table = table("%%\ns : '(' s ')' | 'x' ;");
        let progress = Progress::default();
        let whole = Budget::unlimited().cancelled_by(&progress);
        let moves = completion(&table, &[StateId::START], &whole).unwrap();
        let tokens: Vec<_> = moves.into_iter().filter_map(Move::terminal).collect();
        assert_eq!(table.grammar.name(tokens[0]), "'x'");
        assert!(whole.spent() > 0);
        progress.cancel();
        assert!(completion(&table, &[StateId::START], &whole).is_none());
    }
}
