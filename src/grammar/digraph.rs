//! Equations of the form "set x contains set y", solved in one pass.
//!
//! FIRST, FOLLOW and LALR lookaheads are all of this form. Draw an edge from x to y for each such
//! equation. The nodes on a cycle end up with one set, so find the strongly connected components
//! (Tarjan), which come out with the ones that others depend on first, and unite along each edge
//! once. This is DeRemer and Pennello's *digraph*, without recursion.

use super::terminal_set::{SetId, SetPool, SetRows};
use crate::base::{Index, IndexVec, Jagged, index_type};

index_type!(
    /// A node of a graph whose nodes are of several kinds.
    pub Node
);

/// Calls `visit` on each strongly connected component, after all those that it has edges to.
pub fn components<I: Index>(edges: &Jagged<I, I>, mut visit: impl FnMut(&[I])) {
    const UNSEEN: u32 = 0;
    const FINISHED: u32 = u32::MAX;
    // The lowest height on `open` that each node is known to reach.
    let mut lowest = vec![UNSEEN; edges.rows()];
    let mut open: Vec<I> = Vec::new();
    // The calls that wait: each one's node, its height on `open`, and the edges that it has left.
    let mut calls = Vec::new();
    for root in (0..edges.rows()).map(I::new) {
        if lowest[root.index()] != UNSEEN {
            continue;
        }
        let enter = |node: I, open: &mut Vec<I>, lowest: &mut [u32]| {
            open.push(node);
            lowest[node.index()] = open.len() as u32;
            (node, open.len() as u32, edges[node].iter())
        };
        let (mut node, mut height, mut left) = enter(root, &mut open, &mut lowest);
        let mut low = height;
        loop {
            if let Some(&next) = left.next() {
                if lowest[next.index()] == UNSEEN {
                    lowest[node.index()] = low;
                    calls.push((node, height, left));
                    (node, height, left) = enter(next, &mut open, &mut lowest);
                    low = height;
                } else {
                    low = low.min(lowest[next.index()]);
                }
                continue;
            }
            lowest[node.index()] = low;
            if low == height {
                let members = &open[height as usize - 1..];
                visit(members);
                members.iter().for_each(|member| lowest[member.index()] = FINISHED);
                open.truncate(height as usize - 1);
            }
            let Some(caller) = calls.pop() else { break };
            (node, height, left) = caller;
            low = low.min(lowest[node.index()]);
        }
    }
}

/// The components that have a cycle in them.
pub fn cycles<I: Index + PartialEq>(edges: &Jagged<I, I>) -> Vec<Vec<I>> {
    let mut cycles = Vec::new();
    components(edges, |members| {
        if members.len() > 1 || edges[members[0]].contains(&members[0]) {
            cycles.push(members.to_vec());
        }
    });
    cycles
}

/// Grows each set until it contains all the sets that it has edges to.
///
/// Few of the sets are distinct. Most nodes just take over another's number, and no bit is touched.
pub fn solve<I: Index>(edges: &Jagged<I, I>, sets: &mut IndexVec<I, SetId>, pool: &mut SetPool) {
    let mut others = Vec::new();
    components(edges, |members| {
        let mut united = SetId::EMPTY;
        let mut meet = |set: SetId| match () {
            _ if set == united || set == SetId::EMPTY => {}
            _ if united == SetId::EMPTY => united = set,
            _ if others.last() == Some(&set) => {}
            _ => others.push(set),
        };
        for &member in members {
            meet(sets[member]);
            edges[member].iter().for_each(|&node| meet(sets[node]));
        }
        if !others.is_empty() {
            united = pool.union_of(united, &others);
            others.clear();
        }
        members.iter().for_each(|&member| sets[member] = united);
    });
}

/// Solves equations that start from whole rows of bits.
pub fn solve_rows<I: Index + Default>(
    edges: &[(I, I)],
    rows: &SetRows,
    pool: &mut SetPool,
) -> IndexVec<I, SetId> {
    let mut sets = (0..rows.rows()).map(|row| pool.intern(rows.get(row))).collect();
    solve(&Jagged::grouped(rows.rows(), edges.iter().copied()), &mut sets, pool);
    sets
}
