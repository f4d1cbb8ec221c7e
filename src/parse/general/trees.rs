//! Counts the trees of a forest, and takes them out one at a time.
//!
//! Each node has a *usual* alternative: the one whose tree follows the table for longest. Taking the usual
//! one everywhere gives tree 0. Any other tree is told by its *exceptions*: walk it from the root, number
//! the nodes that have a choice, and list those at which it takes another alternative. Adding one exception
//! after the last of a tree's own gives a new tree, and each tree is reached so in just one way. A
//! breadth-first search therefore numbers them all, the plainest first, even if a cycle makes them endless.

use super::forest::{Alternative, AlternativeId, Forest, ForestNode};
use crate::base::{Budget, IndexVec};
use crate::grammar::Move;

/// Counts stop here.
pub(crate) const MOST_TREES: usize = 1000;
/// In a cyclic forest the distances are improved in rounds. Two or three nearly always do, and stopping early
/// only leaves a tree that is not the nearest.
const MOST_ROUNDS: usize = 16;
/// Empty rules can share a node so often that a tree is exponentially larger than its forest. A walk may
/// make one move for each node, and so many more.
const SPARE_MOVES: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Exception {
    /// How many nodes with a choice the walk has met before this one.
    choice: usize,
    alternative: AlternativeId,
}

/// A tree, and the exceptions that could be added to it.
#[derive(Default)]
struct Walk {
    moves: Vec<Move>,
    further: Vec<Exception>,
}

pub(super) struct Trees {
    root: ForestNode,
    count: usize,
    /// Empty if no node has a choice.
    usual: IndexVec<ForestNode, AlternativeId>,
}

impl Trees {
    pub(super) fn new(forest: &Forest, root: ForestNode) -> Self {
        if forest.choice_count() == 0 {
            return Self { root, count: 1, usual: IndexVec::default() };
        }
        let order = Order::below(forest, root);
        // Every node has a finite tree, so a cycle can be gone round any number of times.
        let count = if order.is_cyclic { MOST_TREES } else { count_trees(forest, &order.parts_first, root) };
        Self { root, count, usual: nearest_alternatives(forest, &order) }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn moves(&self, forest: &Forest, number: usize) -> Option<Vec<Move>> {
        if number >= self.count {
            return None;
        }
        let mut numbered: Vec<Vec<Exception>> = vec![Vec::new()];
        let mut extended = 0;
        while numbered.len() <= number {
            let exceptions = numbered.get(extended)?.clone();
            for exception in self.walk(forest, &exceptions)?.further {
                numbered.push([exceptions.as_slice(), &[exception]].concat());
            }
            extended += 1;
        }
        Some(self.walk(forest, &numbered[number])?.moves)
    }

    fn usual(&self, forest: &Forest, node: ForestNode) -> AlternativeId {
        if self.usual.is_empty() { forest.first_alternative(node) } else { self.usual[node] }
    }

    fn walk(&self, forest: &Forest, mut exceptions: &[Exception]) -> Option<Walk> {
        let mut walk = Walk::default();
        let budget = Budget::new(forest.node_count() + SPARE_MOVES);
        let mut choice = 0;
        let mut pending = vec![self.root];
        while let Some(node) = pending.pop() {
            let mut taken = self.usual(forest, node);
            if forest.next_alternative(forest.first_alternative(node)).is_some() {
                if exceptions.is_empty() && walk.further.len() < MOST_TREES {
                    let others = forest.alternatives_of(node).filter(|&other| other != taken);
                    walk.further.extend(others.map(|alternative| Exception { choice, alternative }));
                } else if let [exception, later @ ..] = exceptions
                    && exception.choice == choice
                {
                    taken = exception.alternative;
                    exceptions = later;
                }
                choice += 1;
            }
            // A parent before its children from right to left is the parser's order, backwards.
            let alternative = &forest.alternatives[taken];
            if let Some(made) = alternative.finish.as_move() {
                walk.moves.push(made);
                budget.spend(1);
            }
            pending.extend(alternative.parts());
            if budget.is_spent() {
                return None;
            }
        }
        walk.moves.reverse();
        Some(walk)
    }
}

/// The nodes that the root uses.
struct Order {
    /// Each comes after its parts, except where it closes a cycle.
    parts_first: Vec<ForestNode>,
    is_cyclic: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unseen,
    OnPath,
    Done,
}

impl Order {
    /// A depth-first search. The path holds each node with the alternative that it has come to.
    fn below(forest: &Forest, root: ForestNode) -> Self {
        let mut order = Self { parts_first: Vec::new(), is_cyclic: false };
        let mut statuses = IndexVec::filled(Status::Unseen, forest.node_count());
        let mut path = vec![(root, forest.first_alternative(root))];
        statuses[root] = Status::OnPath;
        while let Some((node, alternative)) = path.pop() {
            let parts = || forest.alternatives[alternative].parts();
            order.is_cyclic |= parts().any(|part| statuses[part] == Status::OnPath);
            if let Some(part) = parts().find(|&part| statuses[part] == Status::Unseen) {
                statuses[part] = Status::OnPath;
                path.push((node, alternative));
                path.push((part, forest.first_alternative(part)));
            } else if let Some(next) = forest.next_alternative(alternative) {
                path.push((node, next));
            } else {
                statuses[node] = Status::Done;
                order.parts_first.push(node);
            }
        }
        order
    }
}

fn count_trees(forest: &Forest, parts_first: &[ForestNode], root: ForestNode) -> usize {
    let mut counts: IndexVec<ForestNode, u16> = IndexVec::filled(0, forest.node_count());
    for &node in parts_first {
        let mut count = 0;
        for alternative in forest.alternatives_of(node) {
            let of_parts = forest.alternatives[alternative].parts().map(|part| usize::from(counts[part]));
            count = MOST_TREES.min(count + of_parts.product::<usize>());
        }
        counts[node] = count as u16;
    }
    usize::from(counts[root])
}

/// How near a tree is to what the table does from the same state.
#[derive(Clone, Copy, Default)]
struct Distance {
    departures: u32,
    /// The moves before the first departure, or all of them if there is none.
    lead: u32,
}

impl Distance {
    fn of(alternative: &Alternative, of_parts: &IndexVec<ForestNode, Self>) -> Self {
        let mut distance = Self::default();
        for part in alternative.parts() {
            distance = distance.then(of_parts[part]);
        }
        let own_moves = u32::from(alternative.finish.as_move().is_some() && !alternative.departs);
        distance.then(Self { departures: u32::from(alternative.departs), lead: own_moves })
    }

    fn then(self, next: Self) -> Self {
        let lead = if self.departures == 0 { self.lead.saturating_add(next.lead) } else { self.lead };
        Self { departures: self.departures.saturating_add(next.departures), lead }
    }

    /// Two trees of one node start alike, so the one with the longer lead follows the table further. Going
    /// round a cycle could lengthen a lead for ever, so there only the departures count.
    fn is_nearer_than(self, other: Self, order: &Order) -> bool {
        if self.departures == 0 || other.departures == 0 || self.lead == other.lead || order.is_cyclic {
            self.departures < other.departures
        } else {
            self.lead > other.lead
        }
    }
}

/// For each node, the alternative whose tree is nearest to the table.
///
/// The first alternatives form no cycle. In a cyclic forest one is replaced only by one with strictly fewer
/// departures, and a tree has no fewer than its parts, so the chosen ones never form a cycle either.
fn nearest_alternatives(forest: &Forest, order: &Order) -> IndexVec<ForestNode, AlternativeId> {
    let mut chosen = IndexVec::with_capacity(forest.node_count());
    let mut distances = IndexVec::with_capacity(forest.node_count());
    for node in forest.nodes() {
        let first = forest.first_alternative(node);
        chosen.push(first);
        distances.push(Distance::of(&forest.alternatives[first], &distances));
    }
    for _ in 0..MOST_ROUNDS {
        let mut has_improved = false;
        for &node in &order.parts_first {
            for alternative in forest.alternatives_of(node) {
                let distance = Distance::of(&forest.alternatives[alternative], &distances);
                if distance.is_nearer_than(distances[node], order) {
                    distances[node] = distance;
                    chosen[node] = alternative;
                    has_improved = true;
                }
            }
        }
        if !has_improved || !order.is_cyclic {
            break;
        }
    }
    chosen
}
