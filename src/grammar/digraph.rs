//! Equations of the form "set x contains set y", solved in one pass.
//!
//! FIRST, FOLLOW and LALR lookaheads are all of this form. Draw an edge from x to y for each such
//! equation. The nodes on a cycle end up with one set, so find the strongly connected components
//! (Tarjan), which come out with the ones that others depend on first, and unite along each edge
//! once. This is DeRemer and Pennello's *digraph*, without recursion.

use super::terminal_set::SetRows;
use crate::base::{Index, Jagged, index_type};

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
pub fn solve<I: Index>(edges: &Jagged<I, I>, sets: &mut SetRows) {
    let mut united = sets.empty_set();
    components(edges, |members| {
        if members.len() == 1 && edges[members[0]].is_empty() {
            return;
        }
        united.clear();
        for &member in members {
            united.add(sets.get(member.index()));
            edges[member].iter().for_each(|next| united.add(sets.get(next.index())));
        }
        members.iter().for_each(|member| sets.add(member.index(), united.view()));
    });
}
