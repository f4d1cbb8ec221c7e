//! Which column each state of a small automaton stands in, in what order, and which transitions are arrows.
//!
//! A state's layer is its distance from the start, so a transition leads at most one layer on. Each state
//! takes the middle one of its sources in the layer before as its parent, and a layer is in the order of
//! the parents, so the arrows from parents never cross. Among the children of one parent, those that have
//! other sources move towards them. Every other transition to the next layer is an arrow too if it crosses
//! none. So no two arrows cross, and all else is left to stubs.

use super::figure::Transition;
use crate::base::IndexVec;
use crate::table::{StateId, Table};

/// A drawing of more is many screens large, and the view around one state serves better.
const MOST_STATES: usize = 64;
/// Each arrow into a box takes a row of it, so more would swell a box of one item.
const MOST_ARROWS_IN: usize = 3;

/// An arrow between two neighbouring columns, by the positions of its ends in them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    pub(super) source: usize,
    pub(super) target: usize,
}

impl Link {
    fn crosses(self, other: Self) -> bool {
        (self.source < other.source && self.target > other.target)
            || (self.source > other.source && self.target < other.target)
    }
}

pub(super) struct Layer {
    pub(super) states: Vec<StateId>,
    /// From the layer before, from the top down.
    pub(super) links: Vec<Link>,
}

pub(crate) struct Layers {
    pub(super) layers: Vec<Layer>,
    arrows: Vec<Transition>,
}

impl Layers {
    /// `None` if the automaton is too large to draw whole.
    pub(crate) fn new(table: &Table) -> Option<Self> {
        (table.state_count() <= MOST_STATES)
            .then(|| Self::of(table, &Vec::from_iter(table.automaton.states())))
    }

    /// Of some states, in ascending order. Any transition to another is a stub.
    pub(super) fn of(table: &Table, chosen: &[StateId]) -> Self {
        let mut layers: Vec<Layer> = Vec::new();
        let mut arrows = Vec::new();
        for states in by_distance(table, chosen) {
            let before = layers.last().map_or(&[][..], |layer| &layer.states);
            let layer = ordered(table, before, states);
            for link in &layer.links {
                arrows.push(Transition { from: before[link.source], to: layer.states[link.target] });
            }
            layers.push(layer);
        }
        Self { layers, arrows }
    }

    /// The targets of a state's stubs.
    pub(super) fn stubs(&self, table: &Table, from: StateId) -> Vec<StateId> {
        let is_stub = |&to: &StateId| !self.arrows.contains(&Transition { from, to });
        let mut targets: Vec<_> = table.automaton.successors(from).filter(is_stub).collect();
        targets.sort_unstable();
        targets
    }

    /// The targets of a state's transitions, in the order in which they are drawn.
    pub(crate) fn ways_out(&self, table: &Table, from: StateId) -> Vec<StateId> {
        let arrows = self.arrows.iter().filter(|arrow| arrow.from == from);
        arrows.map(|arrow| arrow.to).chain(self.stubs(table, from)).collect()
    }
}

/// From the start, or from the chosen states whose way in comes from one that is not chosen.
fn by_distance(table: &Table, chosen: &[StateId]) -> Vec<Vec<StateId>> {
    let automaton = &*table.automaton;
    let is_first = |&state: &StateId| {
        state == chosen[0] || table.way_back(state).nth(1).is_some_and(|before| !chosen.contains(&before))
    };
    let mut layer = Vec::from_iter(chosen.iter().copied().filter(is_first));
    let mut is_placed = IndexVec::filled(true, table.state_count());
    for &state in chosen {
        is_placed[state] = layer.contains(&state);
    }
    let mut layers = Vec::new();
    while !layer.is_empty() {
        let mut next = Vec::new();
        for target in layer.iter().flat_map(|&state| automaton.successors(state)) {
            if !is_placed[target] {
                is_placed[target] = true;
                next.push(target);
            }
        }
        layers.push(std::mem::replace(&mut layer, next));
    }
    // Nothing leads to Bison's state after the end marker.
    if let Some(last) = layers.last_mut() {
        last.extend(automaton.states().filter(|&state| !is_placed[state]));
    }
    layers
}

/// A state, and the positions of its sources in the layer before.
struct Child {
    state: StateId,
    sources: Vec<usize>,
}

impl Child {
    fn parent(&self) -> Option<usize> {
        self.sources.get(self.sources.len().saturating_sub(1) / 2).copied()
    }

    /// How far below the parent its sources are, in all.
    fn pull(&self) -> isize {
        let parent = self.parent().unwrap_or(0) as isize;
        self.sources.iter().map(|&source| source as isize - parent).sum()
    }
}

fn ordered(table: &Table, before: &[StateId], states: Vec<StateId>) -> Layer {
    let mut children = Vec::new();
    for state in states {
        let is_source = |&position: &usize| table.predecessors(state).contains(&before[position]);
        children.push(Child { state, sources: (0..before.len()).filter(is_source).collect() });
    }
    children.sort_by_key(|child| (child.parent().unwrap_or(usize::MAX), child.pull(), child.state));

    let mut links = Vec::new();
    for (target, child) in children.iter().enumerate() {
        if let Some(source) = child.parent() {
            links.push(Link { source, target });
        }
    }
    for (target, child) in children.iter().enumerate() {
        let mut arrows_in = 1;
        for &source in &child.sources {
            let link = Link { source, target };
            if arrows_in < MOST_ARROWS_IN && links.iter().all(|&other| other != link && !link.crosses(other))
            {
                links.push(link);
                arrows_in += 1;
            }
        }
    }
    links.sort_unstable();
    Layer { states: children.iter().map(|child| child.state).collect(), links }
}
