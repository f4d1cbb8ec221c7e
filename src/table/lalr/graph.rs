//! Builds the graph of lookahead sets, a row of shifts at a time, and solves it.

use super::family::Sharing;
use super::groups::{Groups, Source};
use crate::base::{Index, IndexVec, Jagged};
use crate::grammar::digraph::{Digraph, Node};
use crate::grammar::terminal_set::{SetId, SetPool, TerminalSet};
use crate::grammar::{Grammar, Terminal};
use crate::table::automaton::ShiftRowId;
use crate::table::{Automaton, StateId, flow};

pub struct Solution {
    pub sets: IndexVec<Node, SetId>,
    /// These run beside the automaton's kernels and its reductions.
    pub kernel_nodes: Vec<Node>,
    pub reduction_nodes: Vec<Node>,
}

struct Graph<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    groups: &'a Groups,
    sharing: Sharing<'a>,
    read: IndexVec<StateId, SetId>,
    is_dead_end: IndexVec<StateId, bool>,
    edges: Digraph<Node>,
    sets: IndexVec<Node, SetId>,
    row_sources: Jagged<ShiftRowId, (Source, Node)>,
    reduction_nodes: Vec<Node>,
    /// The nodes of the state in hand, and of the row in hand.
    of_state: IndexVec<Source, Node>,
    of_row: IndexVec<Source, Option<Node>>,
}

pub fn solve(grammar: &Grammar, automaton: &Automaton, pool: &mut SetPool) -> Solution {
    let (groups, heirs) = (Groups::new(grammar, automaton), flow::heirs(grammar));
    let is_private = IndexVec::filled(false, grammar.nonterminals.len());
    let room = 3 * groups.count();
    let mut graph = Graph {
        grammar,
        automaton,
        groups: &groups,
        sharing: Sharing { grammar, automaton, groups: &groups, heirs: &heirs, is_private },
        read: flow::read_sets(grammar, automaton, pool),
        is_dead_end: automaton.states().map(|state| automaton.successors(state).next().is_none()).collect(),
        edges: Digraph::with_capacity(room),
        sets: IndexVec::with_capacity(room),
        row_sources: Jagged::default(),
        reduction_nodes: vec![Node::default(); automaton.reductions.values().len()],
        // `$accept` has no goto. Its item in state 0, which is node 0, stands in for it.
        of_state: Source::table(grammar, Node::default()),
        of_row: Source::table(grammar, None),
    };
    graph.add_node(pool.intern(TerminalSet::of(grammar.used_terminals, [Terminal::END]).view()));
    (1..groups.count()).for_each(|_| _ = graph.add_node(SetId::EMPTY));
    let users = automaton.states().map(|state| (automaton.shapes[state].shifts, state));
    let mut users = Jagged::grouped(automaton.shift_rows.rows(), users);
    (0..users.rows()).map(ShiftRowId::new).for_each(|row| graph.add_row(&mut users[row]));
    graph.edges.solve(&mut graph.sets, pool);
    graph.fill_dead_ends(pool);
    Solution { sets: graph.sets, reduction_nodes: graph.reduction_nodes, kernel_nodes: groups.kernel_nodes }
}

impl Graph<'_> {
    #[inline]
    fn add_node(&mut self, start: SetId) -> Node {
        self.sets.push(start);
        self.edges.add_node()
    }

    /// Adds the states that have one row of shifts. After IELR's renumbering there may be none.
    fn add_row(&mut self, users: &mut [StateId]) {
        let automaton = self.automaton;
        // A row that one state has to itself can use that state's nodes.
        let is_shared = users.len() > 1;
        if let [only] = *users {
            self.add_state(only, 0..automaton.gotos(only).len(), false);
        }
        let mut sources = Vec::new();
        for &target in users.first().map_or(&[][..], |&user| automaton.shift_targets(user)) {
            for (group, source) in self.groups.of(target) {
                let node = self.of_row[source].unwrap_or_else(|| {
                    let node = if is_shared { self.add_node(SetId::EMPTY) } else { self.of_state[source] };
                    self.of_row[source] = Some(node);
                    sources.push((source, node));
                    node
                });
                if !self.is_dead_end[target] {
                    self.edges.add_edge(group, node);
                }
            }
        }
        if is_shared {
            let closure = |&state: &StateId| automaton.gotos(state).iter().map(|goto| goto.0);
            users.sort_by(|a, b| closure(a).cmp(closure(b)));
            users
                .chunk_by(|a, b| closure(a).eq(closure(b)))
                .for_each(|members| self.add_family(members, &sources));
        }
        sources.iter().for_each(|&(source, _)| self.of_row[source] = None);
        self.row_sources.push(sources);
    }

    /// `sources` are those of the members' row, with the row's nodes.
    fn add_family(&mut self, members: &[StateId], sources: &[(Source, Node)]) {
        self.add_state(members[0], 0..self.automaton.gotos(members[0]).len(), false);
        sources.iter().for_each(|&(source, node)| self.edges.add_edge(node, self.of_state[source]));
        if members.len() == 1 {
            return;
        }
        let positions = self.sharing.work_out(members);
        let mut sources = sources.to_vec();
        sources.retain(|(source, _)| {
            source.nonterminal(self.grammar).is_none_or(|lhs| self.sharing.is_private[lhs])
        });
        for &member in &members[1..] {
            self.add_state(member, positions.iter().copied(), true);
            sources.iter().for_each(|&(source, node)| self.edges.add_edge(node, self.of_state[source]));
        }
    }

    /// Takes a state in hand, and adds the edges of its kernel and of the gotos at `positions`. If it
    /// `shares`, it keeps the last state's nodes for those that are not private.
    fn add_state(&mut self, state: StateId, positions: impl Iterator<Item = usize> + Clone, shares: bool) {
        let (grammar, automaton) = (self.grammar, self.automaton);
        let gotos = positions.map(|position| automaton.gotos(state)[position]);
        for (nonterminal, target) in gotos.clone() {
            if !shares || self.sharing.is_private[nonterminal] {
                self.of_state[Source::closure(nonterminal)] = self.add_node(self.read[target]);
            }
        }
        let kernel_nodes = &self.groups.kernel_nodes[automaton.kernels.range(state)];
        for (&item, &node) in automaton.kernel(state).iter().zip(kernel_nodes) {
            self.of_state[Source::kernel(grammar, item)] = node;
            if let Some(heir) = flow::heir(grammar, item) {
                self.edges.add_edge(self.of_state[Source::closure(heir)], node);
            }
        }
        for (nonterminal, target) in gotos {
            let node = self.of_state[Source::closure(nonterminal)];
            for &heir in &self.sharing.heirs[nonterminal] {
                self.edges.add_edge(self.of_state[Source::closure(heir)], node);
            }
            self.groups
                .of(target)
                .for_each(|(group, source)| self.edges.add_edge(group, self.of_state[source]));
        }
        for (&(rule, _), position) in
            automaton.reductions[state].iter().zip(automaton.reductions.range(state))
        {
            let item = grammar.items.last(rule);
            let is_empty = grammar.items.dot(item) == 0;
            self.reduction_nodes[position] = self.of_state
                [if is_empty { Source::closure(grammar.lhs(item)) } else { Source::kernel(grammar, item) }];
        }
    }

    fn fill_dead_ends(&mut self, pool: &mut SetPool) {
        let mut of_row = Source::table(self.grammar, SetId::EMPTY);
        for row in
            (0..self.row_sources.rows()).map(ShiftRowId::new).filter(|&row| !self.row_sources[row].is_empty())
        {
            self.row_sources[row].iter().for_each(|&(source, node)| of_row[source] = self.sets[node]);
            for &target in self.automaton.shift_rows[row].iter().filter(|&&target| self.is_dead_end[target]) {
                for (group, source) in self.groups.of(target) {
                    self.sets[group] = pool.union(self.sets[group], of_row[source]);
                }
            }
        }
    }
}
