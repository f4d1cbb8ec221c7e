//! The pairs of states, and the part of the graph in which both parsers act alike.
//!
//! Most of two versions of a grammar is the same, and there the graph is just the LR automaton twice over.
//! A *plain* edge is a block of one symbol that both have. Such edges are added for each shift that both
//! make and for each goto on a shared nonterminal, without waiting for a reduction to make it. A reduction
//! that both make, and that pops only plain edges, therefore leads to an edge that is there already, and
//! is not followed. So the work beyond one walk of the automaton goes with the size of the change.

use std::collections::BTreeSet;

use super::graph::Lockstep;
use super::nodes::{ConfigurationId, Edge, Pair, PairId};
use super::rows::{ActionKind, RowPart};
use super::tuning::{EDGE_GROWTH_DIVISOR, LEAST_EDGES_ADDED, PLAIN_EDGES_PER_UNIT, WORK_PER_PAIR};
use crate::base::IndexVec;
use crate::compare::Correspondence;
use crate::compare::sides::Sides;
use crate::grammar::terminal_set::SetId;
use crate::grammar::{Nonterminal, RuleId, Symbol, Terminal};
use crate::table::{StateId, Table};

/// A nonterminal that has lost some rules and gained others may end before quite different tokens in the two
/// parsers, as a list does that was turned round. Assuming its goto would invent differences, so it is not
/// shared, and its reductions are followed one by one.
pub(super) fn shared_nonterminals(
    tables: Sides<&Table>,
    correspondence: &Correspondence,
    unshared: &BTreeSet<Nonterminal>,
) -> IndexVec<Nonterminal, Option<Nonterminal>> {
    let Sides { old, new } = tables.map(|table| &*table.grammar);
    let mut shared = IndexVec::default();
    for nonterminal in old.nonterminals.indices() {
        let rules = old.rules_of(nonterminal);
        let kept = rules.iter().filter(|&&rule| correspondence.rule(rule).is_some()).count();
        let counterpart =
            if unshared.contains(&nonterminal) { None } else { correspondence.nonterminal(nonterminal) };
        shared.push(counterpart.filter(|&other| kept == rules.len() || kept == new.rules_of(other).len()));
    }
    shared
}

impl Lockstep<'_> {
    pub(super) fn start(&mut self) {
        let start = self.pair_with(Sides { old: StateId::START, new: StateId::START });
        self.pairs[start].distance = 0;
        self.add_lookaheads(start, self.rows.all);
    }

    fn pair_with(&mut self, states: Sides<StateId>) -> PairId {
        *self.pair_ids.entry(states).or_insert_with(|| {
            self.budget.spend(WORK_PER_PAIR);
            self.pairs.push(Pair {
                states,
                lookaheads: SetId::EMPTY,
                alike_on: SetId::EMPTY,
                plain_depth: u32::MAX,
                plain_edges: Vec::new(),
                other_edges: Vec::new(),
                popping: Vec::new(),
                way_in: None,
                distance: u64::MAX,
            })
        })
    }

    fn add_lookaheads(&mut self, pair: PairId, lookaheads: SetId) {
        let new = self.rows.extend(&mut self.pairs[pair].lookaheads, lookaheads);
        if new != SetId::EMPTY {
            self.pairs_to_visit.push_back((pair, new));
        }
    }

    pub(super) fn visit_pair(&mut self, pair: PairId, new_lookaheads: SetId) {
        let states = self.pairs[pair].states;
        let was_alike_on = self.pairs[pair].alike_on;
        for &RowPart { actions, lookaheads } in
            self.rows.parts(states.map(|&state| Some(state)), &self.budget).iter()
        {
            let lookaheads = self.rows.intersection(lookaheads, new_lookaheads);
            if lookaheads == SetId::EMPTY {
                continue;
            }
            let shared_rule = self.shared_rule(actions);
            if actions == Sides::both(ActionKind::Shift) {
                self.add_shifts(pair, lookaheads);
            } else if shared_rule.is_none_or(|rule| self.pops_other_edge(pair, rule)) {
                self.start_configuration(pair, lookaheads);
            }
            if actions == Sides::both(ActionKind::Shift) || shared_rule.is_some() {
                self.rows.extend(&mut self.pairs[pair].alike_on, lookaheads);
            }
        }
        for &(nonterminal, _) in self.tables.old.automaton.gotos(states.old) {
            if !self.can_start_alike(nonterminal, was_alike_on)
                && let Some(targets) = self.plain_goto(pair, nonterminal)
            {
                self.add_plain_edge(pair, nonterminal.into(), targets, self.rows.all);
            }
        }
    }

    /// The old rule, if both reduce by the same rule of a shared nonterminal.
    fn shared_rule(&self, actions: Sides<ActionKind>) -> Option<RuleId> {
        let (old, new) = (actions.old.rule()?, actions.new.rule()?);
        self.shared[self.tables.old.grammar.rules[old].lhs]?;
        let has_same_output = self.outputs.as_ref().is_none_or(|outputs| outputs.are_equal(old, new));
        if self.correspondence.rule(old) == Some(new) && has_same_output { Some(old) } else { None }
    }

    fn pops_other_edge(&self, pair: PairId, rule: RuleId) -> bool {
        self.tables.old.grammar.rules[rule].rhs.len() > self.pairs[pair].plain_depth as usize
    }

    /// A nonterminal that both read alike begins with a move that both make.
    fn can_start_alike(&self, nonterminal: Nonterminal, alike_on: SetId) -> bool {
        let grammar = &*self.tables.old.grammar;
        alike_on != SetId::EMPTY
            && (grammar.is_nullable(nonterminal.into())
                || grammar.sets().first(nonterminal).intersects(self.rows.sets.get(alike_on)))
    }

    /// The upper end of the plain edge that a pair has on an old nonterminal, if it has one.
    pub(super) fn plain_goto(&self, pair: PairId, nonterminal: Nonterminal) -> Option<Sides<StateId>> {
        let Pair { states, alike_on, .. } = self.pairs[pair];
        if !self.can_start_alike(nonterminal, alike_on) {
            return None;
        }
        let old = self.tables.old.automaton.goto(states.old, nonterminal)?;
        let new = self.tables.new.automaton.goto(states.new, self.shared[nonterminal]?)?;
        Some(Sides { old, new })
    }

    fn add_shifts(&mut self, pair: PairId, lookaheads: SetId) {
        let terminals = self.rows.sets.get(lookaheads).to_set();
        self.budget.spend(terminals.view().len() / PLAIN_EDGES_PER_UNIT);
        for terminal in terminals.view().iter() {
            let Some(targets) = self.rows.after_shift(self.pairs[pair].states, terminal) else { continue };
            // The end marker is still the lookahead after a rule has shifted it.
            let next = if terminal == Terminal::END { self.rows.only(terminal) } else { self.rows.all };
            self.add_plain_edge(pair, terminal.into(), targets, next);
        }
    }

    fn add_plain_edge(&mut self, below: PairId, symbol: Symbol, states: Sides<StateId>, lookaheads: SetId) {
        let pair = self.pair_with(states);
        let edges = &mut self.pairs[pair].plain_edges;
        if edges.len() == edges.capacity() {
            // These are most of the graph, and lists that double would leave a third of their room empty.
            edges.reserve_exact(LEAST_EDGES_ADDED.max(edges.len() / EDGE_GROWTH_DIVISOR));
        }
        edges.push(below);
        let length = self.tables.old.grammar.ordinary().length(symbol);
        self.add_edge(pair, Edge::Plain { below }, self.pairs[below].distance + u64::from(length));
        if self.pairs[pair].lookaheads != lookaheads {
            self.add_lookaheads(pair, lookaheads);
        }
        self.lower_plain_depth(pair, self.pairs[below].plain_depth.saturating_add(1));
    }

    /// Both shift `lookaheads` from a configuration that has `states` on top.
    pub(super) fn add_other_edge(&mut self, id: ConfigurationId, states: Sides<StateId>, lookaheads: SetId) {
        let pair = self.pair_with(states);
        if self.configurations[id].shifts_on == SetId::EMPTY {
            self.pairs[pair].other_edges.push(id);
            let distance = self.pairs[self.configurations[id].base].distance + self.least_length(id);
            self.add_edge(pair, Edge::Other(id), distance);
            self.lower_plain_depth(pair, 0);
        }
        self.rows.extend(&mut self.configurations[id].shifts_on, lookaheads);
        self.add_lookaheads(pair, lookaheads);
    }

    fn add_edge(&mut self, pair: PairId, edge: Edge, distance: u64) {
        if distance < self.pairs[pair].distance {
            self.pairs[pair].distance = distance;
            self.pairs[pair].way_in = Some(edge);
        }
        for index in 0..self.pairs[pair].popping.len() {
            let (configuration, lookaheads) = self.pairs[pair].popping[index];
            self.join(edge, configuration, lookaheads);
        }
    }

    /// Follows the reductions, here and further up, that can now pop an edge that is not plain.
    fn lower_plain_depth(&mut self, pair: PairId, depth: u32) {
        if depth == u32::MAX {
            return;
        }
        let old = self.tables.old;
        let mut pending = vec![(pair, depth)];
        while let Some((pair, depth)) = pending.pop() {
            let Pair { states, alike_on, plain_depth, .. } = self.pairs[pair];
            // No rule that is under way here reaches further down than the dot of the first kernel item.
            let longest =
                old.automaton.kernel(states.old).first().map_or(0, |&item| old.grammar.items.dot(item));
            if depth >= plain_depth || depth as usize >= longest {
                continue;
            }
            self.pairs[pair].plain_depth = depth;
            for &RowPart { actions, lookaheads } in
                self.rows.parts(states.map(|&state| Some(state)), &self.budget).iter()
            {
                if self.shared_rule(actions).is_some_and(|rule| self.pops_other_edge(pair, rule)) {
                    let lookaheads = self.rows.intersection(lookaheads, alike_on);
                    self.start_configuration(pair, lookaheads);
                }
            }
            for &item in old.automaton.kernel(states.old) {
                let above = match old.grammar.items.next(item) {
                    Some(Symbol::Nonterminal(nonterminal)) => self.plain_goto(pair, nonterminal),
                    Some(Symbol::Terminal(terminal)) if self.rows.sets.get(alike_on).contains(terminal) => {
                        self.rows.after_shift(states, terminal)
                    }
                    _ => None,
                };
                if let Some(&above) = above.and_then(|states| self.pair_ids.get(&states)) {
                    pending.push((above, depth + 1));
                }
            }
        }
    }
}
