//! What the rules say of the beginning of a sentence: what is open in it, and what can come next.
//!
//! Each kernel item of a top state is a way on: supply the rest of its rule, pop what is before its dot,
//! and take the goto. Dijkstra's algorithm finds the way through all the stacks that supplies the fewest
//! tokens. The items on it that still need a token are the open constructs. After `f ( a +`:
//!
//! ```text
//! item                 began at
//! E → E + • E          a
//! E → id ( E • )       f
//! ```
//!
//! A token can come next if it can start the rest of an item that is reached without supplying anything.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::stacks::{Graph, VertexId};
use crate::grammar::terminal_set::TerminalSet;
use crate::grammar::{Item, Terminal};
use crate::table::{StateId, Table};

/// Enough for a stack a million symbols deep, in about 300 MB.
const MOST_QUEUED: usize = 4_000_000;

/// A rule that has been begun and needs more tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OpenConstruct {
    /// The dot is after the constructs that are open inside it.
    pub item: Item,
    /// The index of its first token.
    pub start: usize,
}

#[derive(Clone, Debug)]
pub struct Prefix {
    /// What can come next by the rules, in the table's order.
    pub expected: Vec<Terminal>,
    /// From the innermost outwards, in the reading that needs the fewest tokens more.
    pub open: Vec<OpenConstruct>,
    /// The states of that reading, from the bottom up.
    pub stack: Vec<StateId>,
}

/// What is after the dot of `item` has been supplied or popped, and `vertex` is uncovered.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    vertex: VertexId,
    item: Item,
}

/// How a place was reached.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    from: Option<Place>,
    /// The item whose rest was supplied on this step, if the step was not a plain pop.
    supplied: Option<Item>,
}

struct Search<'a> {
    table: &'a Table,
    queue: BinaryHeap<Reverse<(u64, Place, Way)>>,
    queued: usize,
    expected: TerminalSet,
}

pub(super) fn examine(table: &Table, graph: &Graph) -> Option<Prefix> {
    let grammar = &*table.grammar;
    let expected = TerminalSet::new(grammar.used_terminals);
    let mut search = Search { table, queue: BinaryHeap::new(), queued: 0, expected };
    for &vertex in &graph.entered {
        for &item in table.automaton.kernel(graph.vertices[vertex].state) {
            search.supply(0, item, Place { vertex, item }, None);
        }
    }
    let mut ways: FxHashMap<Place, Way> = FxHashMap::default();
    let mut finished = None;
    while let Some(Reverse((cost, place, way))) = search.queue.pop() {
        // Places that cost nothing still add to what is expected.
        if finished.is_some() && cost > 0 {
            break;
        }
        if search.queued > MOST_QUEUED {
            return None;
        }
        if ways.contains_key(&place) {
            continue;
        }
        ways.insert(place, way);
        let Place { vertex, item } = place;
        if grammar.items.dot(item) > 0 {
            for below in graph.below(vertex) {
                let next = Place { vertex: below, item: item.retreated() };
                search.push(cost, next, Way { from: Some(place), supplied: None });
            }
        } else if let Some(target) = table.automaton.goto(graph.vertices[vertex].state, grammar.lhs(item)) {
            // The goto is popped again at once, so it needs no vertex.
            for &outer in table.automaton.kernel(target) {
                search.supply(cost, outer, Place { vertex, item: outer.retreated() }, Some(place));
            }
        } else {
            // Only rule 0 has no goto.
            finished = Some(place);
            if cost == 0 {
                search.expected.insert(Terminal::END);
            }
        }
    }
    search.expected.remove(Terminal::ERROR);
    let expected = grammar.in_column_order(search.expected.view()).collect();
    Some(read_way(table, graph, &ways, finished?, expected))
}

impl Search<'_> {
    fn supply(&mut self, cost: u64, item: Item, next: Place, from: Option<Place>) {
        let grammar = &*self.table.grammar;
        if cost == 0 {
            self.expected.add(grammar.first_of(grammar.rest(item)).view());
        }
        self.push(cost + u64::from(grammar.shortest().rest(item)), next, Way { from, supplied: Some(item) });
    }

    fn push(&mut self, cost: u64, place: Place, way: Way) {
        self.queue.push(Reverse((cost, place, way)));
        self.queued += 1;
    }
}

/// Goes back from the end of the search, which is up the stack.
fn read_way(
    table: &Table,
    graph: &Graph,
    ways: &FxHashMap<Place, Way>,
    finished: Place,
    expected: Vec<Terminal>,
) -> Prefix {
    let items = &table.grammar.items;
    let mut prefix = Prefix { expected, open: Vec::new(), stack: vec![StateId::START] };
    let mut start = 0;
    for place in std::iter::successors(Some(finished), |place| ways[place].from) {
        if items.dot(place.item) == 0 {
            start = graph.vertices[place.vertex].position as usize;
        }
        match ways[&place] {
            Way { supplied: Some(item), .. } if !items.rest_is_nullable(item) => {
                prefix.open.push(OpenConstruct { item, start });
            }
            Way { supplied: None, from: Some(above) } => {
                prefix.stack.push(graph.vertices[above.vertex].state)
            }
            _ => {}
        }
    }
    prefix.open.reverse();
    prefix
}
