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
    // A node, its height on `open`, and how many of its edges are done.
    let mut calls: Vec<(I, u32, usize)> = Vec::new();
    for root in 0..edges.rows() {
        let mut entering = (lowest[root] == UNSEEN).then(|| I::new(root));
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                lowest[node.index()] = open.len() as u32;
                calls.push((node, open.len() as u32, 0));
            }
            let Some((node, height, done)) = calls.last_mut() else { break };
            let mut low = lowest[node.index()];
            for &next in &edges[*node][*done..] {
                if lowest[next.index()] == UNSEEN {
                    entering = Some(next);
                    break;
                }
                (low, *done) = (low.min(lowest[next.index()]), *done + 1);
            }
            lowest[node.index()] = low;
            if entering.is_none() {
                if low == *height {
                    visit(&open[low as usize - 1..]);
                    open.drain(low as usize - 1..).for_each(|member| lowest[member.index()] = FINISHED);
                }
                calls.pop();
            }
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
    let mut distinct = Vec::new();
    // The last component in which each set was met.
    let (mut met, mut component) = (Vec::<u32>::new(), 0);
    components(edges, |members| {
        component += 1;
        met.resize(pool.len(), 0);
        met[SetId::EMPTY.index()] = component;
        distinct.clear();
        for &member in members {
            for &node in edges[member].iter().chain([&member]) {
                if std::mem::replace(&mut met[sets[node].index()], component) != component {
                    distinct.push(sets[node]);
                }
            }
        }
        let united = pool.union_of(&distinct);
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
