//! Which rules tree-sitter names for a `repeat` that is in a conflict.
//!
//! It builds the canonical LR(1) states breadth first, and keeps the path on which it first came to each. For a list in
//! a conflict it goes back along that path to the last state that waits for the list, and names the rules that wait
//! there. With
//!
//! ```text
//! block → { item+ }        tuple → ( item+ )        section → # { item+ }
//! ```
//!
//! the state after `{ x` has the same lookaheads in `block` and in `section`. So it is one state, and only `block`, whose
//! path is shorter, is named. After `( x` the lookaheads differ, so `tuple` needs an entry of its own.
//!
//! To build all those states takes tree-sitter most of its time. This search goes in the same order, but keeps only the
//! lookaheads that can reach the kernel of a state with such a conflict. Two paths then end in the same node for such a
//! state just when they end in the same canonical state, so the first path to each is the one that tree-sitter has.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::propagation::{GotoFollows, LookaheadSource};
use super::{Automaton, ConflictId, StateId, Table};
use crate::base::{Budget, Index, IndexVec, index_type};
use crate::grammar::terminal_set::{SetId, SetPool};
use crate::grammar::{Directives, Grammar, Nonterminal};

/// Each takes about 100 bytes. tree-sitter itself would need many gigabytes for so many states.
const MOST_NODES: usize = 3_000_000;

index_type!(NodeId);

type Lookaheads = SmallVec<[SetId; 6]>;

/// The canonical states with one core that agree on the lookaheads that count.
struct Node {
    state: StateId,
    /// For each kernel item. Those that do not count are empty.
    lookaheads: Lookaheads,
    /// The one that it was first reached from. The start has itself.
    parent: NodeId,
}

/// Each of the conflicts, with the users in the place of its lists, once for each way in which that comes out.
pub(super) fn with_users(
    table: &Table,
    directives: &Directives,
    conflicts: &[(ConflictId, Vec<Nonterminal>)],
) -> Vec<(ConflictId, Vec<Nonterminal>)> {
    if conflicts.is_empty() {
        return Vec::new();
    }
    let (grammar, automaton) = (&*table.grammar, &*table.automaton);
    let mut by_state: FxHashMap<StateId, Vec<_>> = FxHashMap::default();
    for (id, rules) in conflicts {
        by_state.entry(table.conflicts[*id].cell.state).or_default().push((*id, rules));
    }
    let mut sets = automaton.sets.clone();
    let follows = GotoFollows::new(grammar, automaton, &mut sets);
    let counts = items_that_count(table, &follows, by_state.keys().copied());
    let nodes = search(grammar, automaton, &follows, &counts, &mut sets);

    let mut found = FxHashSet::default();
    for (node_id, node) in nodes.enumerated() {
        for &(id, rules) in by_state.get(&node.state).into_iter().flatten() {
            // The table's state may have been merged from several, of which only some have the conflict.
            let conflict = &table.conflicts[id];
            let is_here = conflict.reduced_rules().all(|rule| {
                let source = LookaheadSource::of_reduction(grammar, automaton, node.state, rule);
                let lookaheads = follows.lookaheads(source, &node.lookaheads, &mut sets);
                sets.get(lookaheads).contains(conflict.cell.terminal)
            });
            if is_here {
                found.insert((id, named_at(table, directives, path_back(&nodes, node_id), rules)));
            }
        }
    }
    // A weaker method has conflicts that no canonical state has. Those go by the table's own shortest path.
    let placed = FxHashSet::from_iter(found.iter().map(|&(id, _)| id));
    for (id, rules) in conflicts.iter().filter(|(id, _)| !placed.contains(id)) {
        let path = Vec::from_iter(table.way_back(table.conflicts[*id].cell.state));
        found.insert((*id, named_at(table, directives, path.into_iter(), rules)));
    }
    found.into_iter().collect()
}

/// For each kernel item of the automaton, whether its lookaheads can reach the kernel of one of `goals`.
fn items_that_count(table: &Table, follows: &GotoFollows, goals: impl Iterator<Item = StateId>) -> Vec<bool> {
    let (grammar, automaton) = (&*table.grammar, &*table.automaton);
    let mut counts = vec![false; automaton.kernels.values().len()];
    let mut pending = Vec::new();
    let mut add = |state: StateId, position: usize, pending: &mut Vec<_>| {
        if !std::mem::replace(&mut counts[automaton.kernels.range(state).start + position], true) {
            pending.push((state, position));
        }
    };
    for state in goals {
        for position in 0..automaton.kernel(state).len() {
            add(state, position, &mut pending);
        }
    }
    let mut is_goto_done = IndexVec::filled(false, automaton.gotos.values().len());
    while let Some((state, position)) = pending.pop() {
        for &before in table.predecessors(state) {
            match LookaheadSource::of(
                grammar,
                automaton,
                before,
                automaton.kernel(state)[position].retreated(),
            ) {
                LookaheadSource::Kernel(position) => add(before, position, &mut pending),
                LookaheadSource::Goto(goto) if !std::mem::replace(&mut is_goto_done[goto], true) => {
                    for &position in &follows.kernel_items[goto] {
                        add(before, position as usize, &mut pending);
                    }
                }
                LookaheadSource::Goto(_) => {}
            }
        }
    }
    counts
}

/// The nodes in the order in which they are found. A state's successors come by their symbols, the terminals first.
fn search(
    grammar: &Grammar,
    automaton: &Automaton,
    follows: &GotoFollows,
    counts: &[bool],
    sets: &mut SetPool,
) -> IndexVec<NodeId, Node> {
    let counts_in = |state: StateId| &counts[automaton.kernels.range(state)];
    let has_any: IndexVec<StateId, bool> =
        automaton.states().map(|state| counts_in(state).contains(&true)).collect();
    let mut is_reached = IndexVec::filled(false, automaton.state_count());
    let mut known = FxHashMap::default();
    let end = sets.intern(grammar.sets().follow(Nonterminal::ACCEPT));
    let mut nodes = IndexVec::default();
    nodes.push(Node {
        state: StateId::START,
        lookaheads: SmallVec::from_elem(end, 1),
        parent: NodeId::new(0),
    });
    let (budget, mut next) = (Budget::new(MOST_NODES), 0);
    while next < nodes.len() && !budget.is_spent() {
        let parent = NodeId::new(next);
        next += 1;
        let (state, own) = (nodes[parent].state, nodes[parent].lookaheads.clone());
        for target in automaton.successors(state) {
            if std::mem::replace(&mut is_reached[target], true) && !has_any[target] {
                continue;
            }
            let mut lookaheads = Lookaheads::new();
            for (item, &counts) in automaton.kernel(target).iter().zip(counts_in(target)) {
                let source = || LookaheadSource::of(grammar, automaton, state, item.retreated());
                lookaheads.push(if counts { follows.lookaheads(source(), &own, sets) } else { SetId::EMPTY });
            }
            if let Entry::Vacant(entry) = known.entry((target, lookaheads)) {
                budget.spend(1 + entry.key().1.len() / own.inline_size());
                nodes.push(Node { state: target, lookaheads: entry.key().1.clone(), parent });
                entry.insert(());
            }
        }
    }
    nodes
}

fn path_back(nodes: &IndexVec<NodeId, Node>, last: NodeId) -> impl Iterator<Item = StateId> + Clone {
    let before = |&node: &NodeId| (node.index() > 0).then(|| nodes[node].parent);
    std::iter::successors(Some(last), before).map(|node| nodes[node].state)
}

/// `rules`, with each list replaced by the rules that wait for it in the first state of `path` that has any item which does.
fn named_at(
    table: &Table,
    directives: &Directives,
    path: impl Iterator<Item = StateId> + Clone,
    rules: &[Nonterminal],
) -> Vec<Nonterminal> {
    let mut named = Vec::new();
    for &rule in rules {
        if !directives.is_list(rule) {
            named.push(rule);
        } else if let Some(after) = path.clone().find_map(|state| table.automaton.goto(state, rule)) {
            let users = table.automaton.kernel(after).iter().map(|&item| table.grammar.lhs(item));
            named.extend(users.filter(|&user| !directives.is_list(user)));
        }
    }
    named.sort_unstable();
    named.dedup();
    named
}
