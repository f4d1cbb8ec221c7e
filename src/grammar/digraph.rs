//! Equations of the form "set x contains set y", solved in one pass.
//!
//! FIRST, FOLLOW and LALR lookaheads are all of this form. Draw an edge from x to y for each such
//! equation. The nodes on a cycle end up with one set, so find the strongly connected components
//! (Tarjan), which come out with the ones that others depend on first, and unite along each edge
//! once. This is DeRemer and Pennello's *digraph*, without recursion.

use super::terminal_set::{SetId, SetPool, SetRows};
use crate::base::{Index, IndexVec, index_type};

index_type!(
    /// A node of a graph whose nodes are of several kinds.
    pub Node
);
index_type!(EdgeId);

/// Edges may be added in any order. Those of one node form a linked list, so they need no sorting.
pub struct Digraph<I> {
    newest: IndexVec<I, EdgeId>,
    /// Where each leads, and the one before it from the same node. The first is a stand-in for "none".
    edges: IndexVec<EdgeId, (I, EdgeId)>,
}

impl<I: Index> Digraph<I> {
    const NONE: EdgeId = EdgeId(0);

    /// A graph with no nodes yet, and room for about so many.
    pub fn with_capacity(nodes: usize) -> Self {
        let mut edges = IndexVec::with_capacity(2 * nodes + 1);
        edges.push((I::new(0), Self::NONE));
        Self { newest: IndexVec::with_capacity(nodes), edges }
    }

    pub fn new(nodes: usize) -> Self {
        Self { newest: IndexVec::filled(Self::NONE, nodes), ..Self::with_capacity(0) }
    }

    pub fn add_node(&mut self) -> I {
        self.newest.push(Self::NONE)
    }

    #[inline]
    pub fn add_edge(&mut self, from: I, to: I) {
        let newest = &mut self.newest[from];
        *newest = self.edges.push((to, *newest));
    }

    /// Takes a step along a list of edges.
    #[inline]
    fn follow(&self, edge: &mut EdgeId) -> Option<I> {
        (*edge != Self::NONE).then(|| {
            let target;
            (target, *edge) = self.edges[*edge];
            target
        })
    }

    fn targets(&self, node: I) -> impl Iterator<Item = I> {
        let mut edge = self.newest[node];
        std::iter::from_fn(move || self.follow(&mut edge))
    }

    /// Calls `visit` on each strongly connected component that has an edge in it or out of it, after all
    /// those that it has edges to.
    fn components(&self, mut visit: impl FnMut(&[I])) {
        const UNSEEN: u32 = 0;
        const FINISHED: u32 = u32::MAX;
        // The lowest height on `open` that each node is known to reach.
        let mut lowest: IndexVec<I, u32> =
            self.newest.iter().map(|&edge| if edge == Self::NONE { FINISHED } else { UNSEEN }).collect();
        let mut open: Vec<I> = Vec::new();
        // The calls that wait: each one's node, its height on `open`, and the edges that it has left.
        let mut calls = Vec::new();
        let enter = |node: I, open: &mut Vec<I>, lowest: &mut IndexVec<I, u32>| {
            open.push(node);
            lowest[node] = open.len() as u32;
            (node, open.len() as u32, self.newest[node])
        };
        for root in self.newest.indices() {
            if lowest[root] != UNSEEN {
                continue;
            }
            let (mut node, mut height, mut left) = enter(root, &mut open, &mut lowest);
            let mut low = height;
            loop {
                if let Some(next) = self.follow(&mut left) {
                    if lowest[next] == UNSEEN {
                        lowest[node] = low;
                        calls.push((node, height, left));
                        (node, height, left) = enter(next, &mut open, &mut lowest);
                        low = height;
                    } else {
                        low = low.min(lowest[next]);
                    }
                    continue;
                }
                lowest[node] = low;
                if low == height {
                    visit(&open[height as usize - 1..]);
                    while let Some(member) = open.pop() {
                        lowest[member] = FINISHED;
                        if open.len() < height as usize {
                            break;
                        }
                    }
                }
                let Some(caller) = calls.pop() else { break };
                (node, height, left) = caller;
                low = low.min(lowest[node]);
            }
        }
    }

    /// For each node on a cycle, a number that it shares with just those that are on a cycle with it.
    pub fn cycles(&self) -> IndexVec<I, Option<usize>> {
        let (mut numbers, mut count) = (IndexVec::filled(None, self.newest.len()), 0);
        self.components(|members| {
            if members.len() > 1 || self.targets(members[0]).any(|to| to.index() == members[0].index()) {
                members.iter().for_each(|&member| numbers[member] = Some(count));
                count += 1;
            }
        });
        numbers
    }

    /// Grows each set until it contains all the sets that it has edges to.
    ///
    /// Few of the sets are distinct. Most nodes just take over another's number, and no bit is touched.
    pub fn solve(&self, sets: &mut IndexVec<I, SetId>, pool: &mut SetPool) {
        let mut others = Vec::new();
        self.components(|members| {
            let mut united = SetId::EMPTY;
            let mut meet = |set: SetId| match () {
                _ if set == united || set == SetId::EMPTY => {}
                _ if united == SetId::EMPTY => united = set,
                _ if others.last() == Some(&set) => {}
                _ => others.push(set),
            };
            for &member in members {
                meet(sets[member]);
                self.targets(member).for_each(|node| meet(sets[node]));
            }
            united = match others[..] {
                [] => united,
                [other] => pool.union(united, other),
                _ => pool.union_of(united, &others),
            };
            others.clear();
            members.iter().for_each(|&member| sets[member] = united);
        });
    }

    /// Solves equations that start from whole rows of bits.
    pub fn solve_rows(&self, rows: &SetRows, pool: &mut SetPool) -> IndexVec<I, SetId> {
        let mut sets = (0..rows.rows()).map(|row| pool.intern(rows.get(row))).collect();
        self.solve(&mut sets, pool);
        sets
    }
}
