//! Runs all the stacks at once, as Tomita's graph-structured stack.
//!
//! Stacks that have the same state on top after the same number of tokens go on alike, so they share that
//! vertex. Its edges lead to what is below it in each of them, and each edge is labelled with the forest
//! node of the symbol in between. The vertices made since the last shift are the current *level*.
//!
//! A reduction pops one symbol at a time. A *pop* is an item and a vertex: the symbols after the dot have
//! been popped, and that vertex is uncovered. It goes on along every edge of the vertex, with the dot one
//! place further left, and when the dot is at the front it makes an edge for the goto. Pops with the same
//! item and vertex are one, which bounds the work by the cube of the input.
//!
//! Empty rules make this harder, since a vertex of the current level can get a new edge after a pop has
//! passed it. With `S → A S b | x` and `A → ε`, the vertex after `A` even gets an edge to itself. So a pop
//! that uncovers a vertex of the current level stays with it, and follows each edge that comes later too.
//! Every pair of a pop and an edge is then followed exactly once. A level has only so many of either, so
//! cycles and hidden left recursion end like anything else, and no tree is missed or counted twice.

use super::forest::{Alternative, Finish, Forest, ForestNode, Optional};
use crate::base::{Budget, Index, IndexVec, Progress, index_type};
use crate::grammar::{Item, RuleId, Terminal};
use crate::input::Input;
use crate::parse::completion::{StackGraph, VertexId};
use crate::table::{Action, Cell, Scope, StateId, Table};

/// Passing over so many entries of a list counts as one unit of work.
const ENTRIES_PER_UNIT: usize = 8;
/// A unit of work makes at most one vertex, edge or node of the forest, and each is about so large.
const BYTES_PER_RECORD: usize = 16;

/// Under [`Breadth::FewChoices`], about 60 MB: enough for all the trees of a sum of 250 terms.
const MOST_CHOICES: usize = 3_000_000;
/// A long input may have a small ambiguity at every token.
const CHOICES_PER_TOKEN: usize = 10;
/// Under [`Breadth::SomeTrees`]. Two ways at every token already give exponentially many trees.
const MOST_EDGES_PER_VERTEX: usize = 8;

/// How much ambiguity a parse takes on. The forest of a very ambiguous input is cubic in its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breadth {
    /// As much as the budget allows.
    All,
    /// It runs out as soon as the forest is far larger than the input.
    FewChoices,
    /// Each vertex keeps only its first few edges. Every tree that is found is real, but others are missed, so the
    /// count is only a lower bound and a dead end proves nothing.
    SomeTrees,
}

index_type!(EdgeId);
index_type!(ArrivalId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Accepted,
    /// No stack can take the token with this index, which may be the end marker.
    Dead {
        at: usize,
    },
    /// The budget ended, or the work was cancelled. Some stack has taken all the tokens before this index.
    OutOfBudget {
        at: usize,
    },
}

pub(super) struct Vertex {
    state: StateId,
    /// How many tokens were shifted before it was made.
    pub(super) position: u32,
    newest_edge: Optional<EdgeId>,
    /// What has come down to it from the current level. It is reset when the level ends.
    newest_arrival: Optional<ArrivalId>,
}

#[derive(Clone, Copy)]
struct Edge {
    below: VertexId,
    symbol: ForestNode,
    older: Optional<EdgeId>,
}

#[derive(Default)]
pub(super) struct Graph {
    pub(super) vertices: IndexVec<VertexId, Vertex>,
    edges: IndexVec<EdgeId, Edge>,
    pub(super) forest: Forest,
    /// The vertices that the last token was shifted to, or the bottom if there was none.
    pub(super) entered: Vec<VertexId>,
    /// The start symbol over the whole input.
    pub(super) root: Option<ForestNode>,
}

impl StackGraph for Graph {
    fn state(&self, vertex: VertexId) -> StateId {
        self.vertices[vertex].state
    }

    /// Of the vertices at one token, the older has had fewer reductions. Preferring it shows the smallest of the
    /// constructs that may be open: in `1 + 2 *`, the product that began at `2`.
    fn rank(&self, vertex: VertexId) -> usize {
        vertex.index()
    }

    fn below(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        let newest = self.vertices[vertex].newest_edge.get();
        let edges = std::iter::successors(newest, |&edge| self.edges[edge].older.get());
        edges.map(|edge| self.edges[edge].below)
    }
}

/// A reduction that is under way.
#[derive(Clone, Copy)]
struct Pop {
    item: Item,
    /// What has been popped so far.
    rest: Option<ForestNode>,
    /// Set only while nothing has been popped, so that a reduction is counted once.
    departs: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Pop(Item),
    /// An edge from the vertex of the current level that has this state.
    Edge(StateId),
}

/// A forest node that starts at some vertex and ends at the current level.
struct Arrival {
    vertex: VertexId,
    purpose: Purpose,
    node: ForestNode,
    older: Optional<ArrivalId>,
}

enum Task {
    /// Look in the cell of a new vertex.
    Act(VertexId),
    Follow(Pop, EdgeId),
}

/// A shift of the lookahead, which waits until the level has no reduction left.
struct Shift {
    from: VertexId,
    target: StateId,
    departs: bool,
}

struct Builder<'a> {
    table: &'a Table,
    scope: Scope,
    breadth: Breadth,
    budget: Budget<'a>,
    graph: Graph,
    position: usize,
    lookahead: Terminal,
    /// The first vertex of the current level. All later ones are of it too.
    level_start: usize,
    /// The newest vertex with each state, which may be of an earlier level.
    newest_vertices: IndexVec<StateId, Option<VertexId>>,
    /// For each vertex of the current level, the pops that have uncovered it. Spare lists are kept empty.
    waiting_pops: Vec<Vec<Pop>>,
    arrivals: IndexVec<ArrivalId, Arrival>,
    tasks: Vec<Task>,
    shifts: Vec<Shift>,
    accepting: Option<VertexId>,
}

pub(super) fn parse(
    table: &Table,
    input: &Input,
    scope: Scope,
    breadth: Breadth,
    budget: Budget,
    progress: &Progress,
) -> (Graph, Outcome) {
    let mut builder = Builder {
        table,
        scope,
        breadth,
        budget,
        graph: Graph::default(),
        position: 0,
        lookahead: input.terminal(0),
        level_start: 0,
        newest_vertices: IndexVec::filled(None, table.state_count()),
        waiting_pops: Vec::new(),
        arrivals: IndexVec::default(),
        tasks: Vec::new(),
        shifts: Vec::new(),
        accepting: None,
    };
    let outcome = builder.run(input, progress);
    (builder.graph, outcome)
}

impl Builder<'_> {
    fn charge_record(&self) {
        self.budget.spend(1);
        self.budget.keep(BYTES_PER_RECORD);
    }

    fn run(&mut self, input: &Input, progress: &Progress) -> Outcome {
        let most_choices = match self.breadth {
            Breadth::All => usize::MAX,
            Breadth::FewChoices | Breadth::SomeTrees => MOST_CHOICES + CHOICES_PER_TOKEN * input.tokens.len(),
        };
        let bottom = self.vertex_with(StateId::START);
        self.graph.entered.push(bottom);
        loop {
            while let Some(task) = self.tasks.pop() {
                let is_too_broad = self.graph.forest.choice_count() > most_choices;
                if self.budget.is_spent() || is_too_broad || progress.is_cancelled() {
                    return Outcome::OutOfBudget { at: self.position };
                }
                match task {
                    Task::Act(vertex) => self.act(vertex),
                    Task::Follow(pop, edge) => self.follow(pop, edge),
                }
            }
            if let Some(vertex) = self.accepting {
                // Only the start state has a transition to the accepting one, so this is its only edge.
                let edge = self.graph.vertices[vertex].newest_edge.get();
                self.graph.root = edge.map(|edge| self.graph.edges[edge].symbol);
                return Outcome::Accepted;
            }
            if self.shifts.is_empty() {
                return Outcome::Dead { at: self.position };
            }
            self.start_next_level(input);
            progress.set(self.position);
        }
    }

    fn start_next_level(&mut self, input: &Input) {
        for arrival in self.arrivals.iter() {
            self.graph.vertices[arrival.vertex].newest_arrival = Optional::new(None);
        }
        self.arrivals.clear();
        let level_size = self.graph.vertices.len() - self.level_start;
        for pops in &mut self.waiting_pops[..level_size] {
            pops.clear();
        }
        self.level_start = self.graph.vertices.len();
        self.position += 1;
        while let Some(shift) = self.shifts.pop() {
            self.shift(shift);
        }
        self.graph.entered.clear();
        self.graph.entered.extend((self.level_start..self.graph.vertices.len()).map(VertexId::new));
        self.lookahead = input.terminal(self.position);
    }

    fn act(&mut self, vertex: VertexId) {
        let cell = Cell { state: self.graph.vertices[vertex].state, terminal: self.lookahead };
        let chosen = self.table.resolution(cell).map(|resolution| resolution.chosen);
        for action in self.table.actions_within(self.scope, cell) {
            let departs = chosen.is_some_and(|chosen| chosen != action);
            match action {
                // The end marker stays the lookahead when a rule shifts it, so the level goes on.
                Action::Shift(target) if self.lookahead == Terminal::END => {
                    self.shift(Shift { from: vertex, target, departs });
                }
                Action::Shift(target) => self.shifts.push(Shift { from: vertex, target, departs }),
                Action::Reduce(rule) => self.start_reduction(vertex, rule, departs),
                Action::Accept => self.accepting = Some(vertex),
                Action::Error => {}
            }
        }
    }

    fn shift(&mut self, Shift { from, target, departs }: Shift) {
        let token = Alternative::new(None, None, Finish::Shift(self.lookahead), departs);
        let symbol = self.graph.forest.add_node(token);
        self.charge_record();
        self.add_edge(target, from, symbol);
    }

    fn start_reduction(&mut self, vertex: VertexId, rule: RuleId, departs: bool) {
        let items = &self.table.grammar.items;
        let item = items.last(rule);
        if items.dot(item) == 0 {
            self.finish_reduction(vertex, rule, Alternative::new(None, None, Finish::Reduce(rule), departs));
        } else {
            self.uncover(vertex, Pop { item, rest: None, departs });
        }
    }

    /// Sends a new pop along the edges that a vertex has, and keeps it for those that may still come.
    fn uncover(&mut self, vertex: VertexId, pop: Pop) {
        if let Some(place_in_level) = vertex.index().checked_sub(self.level_start) {
            self.waiting_pops[place_in_level].push(pop);
        }
        let mut next = self.graph.vertices[vertex].newest_edge.get();
        while let Some(edge) = next {
            self.tasks.push(Task::Follow(pop, edge));
            self.charge_record();
            next = self.graph.edges[edge].older.get();
        }
    }

    fn follow(&mut self, pop: Pop, edge: EdgeId) {
        let Edge { below, symbol, .. } = self.graph.edges[edge];
        let items = &self.table.grammar.items;
        let item = pop.item.retreated();
        if items.dot(item) == 0 {
            let rule = items.rule(item);
            let whole = Alternative::new(Some(symbol), pop.rest, Finish::Reduce(rule), pop.departs);
            self.finish_reduction(below, rule, whole);
            return;
        }
        let popped = Alternative::new(Some(symbol), pop.rest, Finish::Nothing, pop.departs);
        if let Some(node) = self.arrive(below, Purpose::Pop(item), popped) {
            self.uncover(below, Pop { item, rest: Some(node), departs: false });
        }
    }

    fn finish_reduction(&mut self, uncovered: VertexId, rule: RuleId, alternative: Alternative) {
        let lhs = self.table.grammar.rules[rule].lhs;
        let Some(target) = self.table.automaton.goto(self.graph.vertices[uncovered].state, lhs) else {
            return;
        };
        if let Some(symbol) = self.arrive(uncovered, Purpose::Edge(target), alternative) {
            self.add_edge(target, uncovered, symbol);
        }
    }

    /// Returns a new forest node, unless the same has arrived before. Then it is only another way to derive
    /// that node, and what follows from the node has been seen to already.
    fn arrive(&mut self, vertex: VertexId, purpose: Purpose, alternative: Alternative) -> Option<ForestNode> {
        let newest = self.graph.vertices[vertex].newest_arrival;
        let mut next = newest.get();
        let mut passed = 0;
        while let Some(id) = next
            && self.arrivals[id].purpose != purpose
        {
            next = self.arrivals[id].older.get();
            passed += 1;
        }
        self.budget.spend(passed / ENTRIES_PER_UNIT);
        if let Some(same) = next {
            self.graph.forest.add_alternative(self.arrivals[same].node, alternative);
            return None;
        }
        let node = self.graph.forest.add_node(alternative);
        let arrival = self.arrivals.push(Arrival { vertex, purpose, node, older: newest });
        self.graph.vertices[vertex].newest_arrival = Optional::new(Some(arrival));
        self.charge_record();
        Some(node)
    }

    fn add_edge(&mut self, state: StateId, below: VertexId, symbol: ForestNode) {
        let vertex = self.vertex_with(state);
        if self.breadth == Breadth::SomeTrees && self.graph.below(vertex).count() == MOST_EDGES_PER_VERTEX {
            return;
        }
        let edge =
            self.graph.edges.push(Edge { below, symbol, older: self.graph.vertices[vertex].newest_edge });
        self.graph.vertices[vertex].newest_edge = Optional::new(Some(edge));
        for &pop in &self.waiting_pops[vertex.index() - self.level_start] {
            self.tasks.push(Task::Follow(pop, edge));
            self.charge_record();
        }
    }

    /// The vertex of the current level that has `state`, which is made if there is none.
    fn vertex_with(&mut self, state: StateId) -> VertexId {
        if let Some(vertex) = self.newest_vertices[state]
            && vertex.index() >= self.level_start
        {
            return vertex;
        }
        let vertex = self.graph.vertices.push(Vertex {
            state,
            position: self.position as u32,
            newest_edge: Optional::new(None),
            newest_arrival: Optional::new(None),
        });
        self.newest_vertices[state] = Some(vertex);
        if self.waiting_pops.len() <= vertex.index() - self.level_start {
            self.waiting_pops.push(Vec::new());
        }
        self.tasks.push(Task::Act(vertex));
        self.charge_record();
        vertex
    }
}
