//! Chooses among the readings on the one stack that is left, from the top of each tree down.
//!
//! A node's readings are weighed in their order, each against the best so far:
//!
//! | the two readings | come to |
//! |---|---|
//! | have one rule, and divide the tokens alike | one reading, whose children have the readings of both |
//! | both have a `%dprec`, and those differ | the one with the higher |
//! | have the same `%dprec` or none, and the same `%merge` | both, to be merged |
//! | are anything else | an ambiguity |
//!
//! Nothing under a reading that loses is looked at, so an ambiguity there does no harm. Bison's parser stops
//! at the first ambiguity. This one notes it, and goes on with the best reading so far.
//!
//! The chosen trees are made of new nodes, so the earlier steps still show what their stacks held.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::abandon::spend;
use super::readings::{End, ReadingId, Readings, Value};
use super::weights::Weights;
use crate::grammar::{GlrMarks, Nonterminal, RuleId};
use crate::parse::machine::Machine;
use crate::parse::machine::budgets::WORK_PER_READING;
use crate::parse::run::glr::{AbandonReason, Decision, Settlement};
use crate::parse::run::{Content, Node};
use crate::parse::{Event, NodeId, Recovery};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Comparison {
    BestWins,
    CandidateWins,
    Merge,
    Ambiguous,
}

fn compare(best: &GlrMarks, candidate: &GlrMarks) -> Comparison {
    match (best.dynamic_precedence, candidate.dynamic_precedence) {
        (Some(own), Some(other)) if own > other => Comparison::BestWins,
        (Some(own), Some(other)) if own < other => Comparison::CandidateWins,
        (own, other) if own == other && best.merger.is_some() && best.merger == candidate.merger => {
            Comparison::Merge
        }
        _ => Comparison::Ambiguous,
    }
}

/// What is to become of one node.
struct Plan {
    /// `None` if there is nothing to choose.
    settlement: Option<Settlement>,
    /// The readings whose children are resolved, the best first.
    kept: SmallVec<[ReadingId; 2]>,
    losers: SmallVec<[RuleId; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Surroundings {
    Settled,
    /// The node is under an ambiguity, and is resolved only so that its readings can be shown.
    Ambiguous,
}

enum Task {
    Enter(NodeId, Surroundings),
    Leave(NodeId, Surroundings, Plan),
}

struct Resolver<'m, 'a> {
    machine: &'m mut Machine<'a>,
    readings: &'m mut Readings,
    /// Several stacks can each have their own node for one nonterminal over the same tokens.
    decided: FxHashSet<(Nonterminal, End, End, Settlement)>,
    weights: Weights,
}

/// Replaces the machine's stack with one in which each node has a single reading.
pub(super) fn resolve_stack(machine: &mut Machine, readings: &mut Readings) -> Result<(), AbandonReason> {
    let mut open: Vec<_> =
        machine.run.stack(machine.top).take_while(|&node| !readings.is_from_before_split(node)).collect();
    let mut tasks: Vec<_> = open.iter().map(|&node| Task::Enter(node, Surroundings::Settled)).collect();
    let mut resolver =
        Resolver { machine, readings, decided: FxHashSet::default(), weights: Weights::default() };
    while let Some(task) = tasks.pop() {
        match task {
            Task::Enter(node, surroundings) => resolver.enter(node, surroundings, &mut tasks)?,
            Task::Leave(node, surroundings, plan) => resolver.leave(node, surroundings, plan),
        }
    }
    open.reverse();
    if let Some(top) = resolver.copy_resolved(&open) {
        resolver.machine.top = top;
    }
    Ok(())
}

impl Resolver<'_, '_> {
    fn enter(
        &mut self,
        node: NodeId,
        surroundings: Surroundings,
        tasks: &mut Vec<Task>,
    ) -> Result<(), AbandonReason> {
        let first = match self.readings.value(&self.machine.run, node) {
            Value::Open(first) => first,
            Value::Resolving => return Err(self.cycle_at(node)),
            Value::Resolved(_) => return Ok(()),
        };
        self.readings.set_value(node, Value::Resolving);
        let has_weights = self.machine.parser.grammar().directives.is_some();
        let plan = if has_weights { self.choose_heaviest(first)? } else { self.choose_readings(first)? };
        let is_ambiguous = plan.settlement == Some(Settlement::Ambiguous);
        let inside = if is_ambiguous { Surroundings::Ambiguous } else { surroundings };
        let (kept, is_tied) = (plan.kept.clone(), plan.settlement == Some(Settlement::Tied));
        tasks.push(Task::Leave(node, surroundings, plan));
        for &reading in kept.iter().rev() {
            let inside = if is_tied && reading != kept[0] { Surroundings::Ambiguous } else { inside };
            let children = self.readings.children(&self.machine.run, reading);
            tasks.extend(children.into_iter().rev().map(|child| Task::Enter(child, inside)));
        }
        Ok(())
    }

    fn cycle_at(&self, node: NodeId) -> AbandonReason {
        match self.machine.run.nodes[node].content {
            Content::Rule { rule, .. } => AbandonReason::Cycle(self.machine.parser.grammar().rules[rule].lhs),
            _ => AbandonReason::TooMuchWork,
        }
    }

    fn marks(&self, reading: ReadingId) -> &GlrMarks {
        &self.machine.parser.grammar().rules[self.readings.all[reading].rule].glr
    }

    fn choose_readings(&mut self, first: ReadingId) -> Result<Plan, AbandonReason> {
        let mut best = first;
        let mut is_merged = false;
        let mut previous = first;
        while let Some(candidate) = self.readings.all[previous].next {
            spend(self.machine, WORK_PER_READING)?;
            let run = &self.machine.run;
            if self.readings.division(run, best) == self.readings.division(run, candidate) {
                self.unite_children(best, candidate)?;
                self.readings.all[previous].next = self.readings.all[candidate].next;
                continue;
            }
            match compare(self.marks(best), self.marks(candidate)) {
                Comparison::BestWins => {}
                Comparison::CandidateWins => (best, is_merged) = (candidate, false),
                Comparison::Merge => is_merged = true,
                Comparison::Ambiguous => return Ok(self.plan_ambiguity(first, best, candidate)),
            }
            previous = candidate;
        }
        let top_rank = self.marks(best).dynamic_precedence;
        let has_top_rank = |&reading: &ReadingId| self.marks(reading).dynamic_precedence == top_rank;
        let kept = self.readings.list(best).filter(has_top_rank).collect();
        let losers = self.readings.list(first).filter(|reading| !has_top_rank(reading));
        let mut losers: SmallVec<_> = losers.map(|reading| self.readings.all[reading].rule).collect();
        losers.sort_unstable();
        losers.dedup();
        let preference = (!losers.is_empty()).then_some(Settlement::Preferred);
        Ok(Plan { settlement: if is_merged { Some(Settlement::Merged) } else { preference }, kept, losers })
    }

    /// Of equally heavy readings, tree-sitter takes one by how it stores them. Mostly that is the one with fewer children,
    /// or with the earlier symbols.
    fn choose_heaviest(&mut self, first: ReadingId) -> Result<Plan, AbandonReason> {
        let all = Vec::from_iter(self.readings.list(first));
        if let [only] = all[..] {
            return Ok(Plan {
                settlement: None,
                kept: SmallVec::from_elem(only, 1),
                losers: SmallVec::new(),
            });
        }
        spend(self.machine, WORK_PER_READING * all.len())?;
        let mut by_division = FxHashMap::default();
        for &reading in &all {
            let earlier =
                *by_division.entry(self.readings.division(&self.machine.run, reading)).or_insert(reading);
            self.unite_children(earlier, reading)?;
        }
        let (grammar, mut weighed) = (self.machine.parser.grammar(), Vec::new());
        for reading in self.distinct(&all) {
            let rule = self.readings.all[reading].rule;
            let (weight, rhs) =
                (self.weights.of(&self.machine.run, self.readings, reading), &grammar.rules[rule].rhs);
            weighed.push((Reverse(weight), rhs.len(), rhs, reading, rule));
        }
        weighed.sort_unstable();
        let (heaviest, lighter) = weighed.split_at(weighed.partition_point(|own| own.0 == weighed[0].0));
        let preference = (!lighter.is_empty()).then_some(Settlement::Preferred);
        Ok(Plan {
            settlement: if heaviest.len() > 1 { Some(Settlement::Tied) } else { preference },
            kept: heaviest.iter().map(|&(.., reading, _)| reading).collect(),
            losers: lighter.iter().map(|&(.., rule)| rule).collect(),
        })
    }

    fn plan_ambiguity(&self, first: ReadingId, best: ReadingId, candidate: ReadingId) -> Plan {
        let mut kept = SmallVec::from_buf([best, candidate]);
        for other in self.readings.list(first) {
            if compare(self.marks(best), self.marks(other)) != Comparison::BestWins {
                kept.push(other);
            }
        }
        Plan { settlement: Some(Settlement::Ambiguous), kept: self.distinct(&kept), losers: SmallVec::new() }
    }

    /// The first reading for each way to divide the tokens.
    fn distinct(&self, readings: &[ReadingId]) -> SmallVec<[ReadingId; 2]> {
        let mut seen = FxHashSet::default();
        let is_new = |reading: &ReadingId| seen.insert(self.readings.division(&self.machine.run, *reading));
        readings.iter().copied().filter(is_new).collect()
    }

    /// Gives the children of two readings that divide the tokens alike the readings of each other.
    fn unite_children(&mut self, best: ReadingId, equivalent: ReadingId) -> Result<(), AbandonReason> {
        let [own, others] =
            [best, equivalent].map(|reading| self.readings.children(&self.machine.run, reading));
        for (own, other) in own.into_iter().zip(others).rev() {
            if own == other {
                break;
            }
            let shared = match [own, other].map(|node| self.readings.value(&self.machine.run, node)) {
                [Value::Resolving, _] | [_, Value::Resolving] => return Err(self.cycle_at(own)),
                [Value::Resolved(content), _] | [_, Value::Resolved(content)] => Value::Resolved(content),
                [Value::Open(one), Value::Open(another)] => {
                    let united = self.readings.unite(one, another);
                    spend(self.machine, WORK_PER_READING * united.len())?;
                    Value::Open(united[0])
                }
            };
            for node in [own, other] {
                self.readings.set_value(node, shared);
                self.weights.forget(node);
            }
        }
        Ok(())
    }

    fn leave(&mut self, node: NodeId, surroundings: Surroundings, plan: Plan) {
        let grammar = self.machine.parser.grammar();
        let content = self.resolved_content(node, plan.kept[0]);
        self.readings.set_value(node, Value::Resolved(content));
        if surroundings == Surroundings::Ambiguous {
            return;
        }
        // A GLR parser runs a rule's action only here, so this is where its `yyerrok` and its jump take effect.
        let rule_of = |reading: ReadingId| &grammar.rules[self.readings.all[reading].rule];
        if self.machine.parser.recovery == Recovery::Yacc
            && plan.kept.iter().any(|&reading| rule_of(reading).macros().error_ok)
        {
            self.machine.yacc.note_error_ok();
        }
        if plan.settlement != Some(Settlement::Ambiguous) && self.machine.deferred_jump.is_none() {
            let mut rules = plan.kept.iter().map(|&reading| self.readings.all[reading].rule);
            self.machine.deferred_jump =
                rules.find_map(|rule| Some((rule, grammar.rules[rule].jumps().usual?)));
        }
        let Some(settlement) = plan.settlement else { return };
        let original = self.machine.run.nodes[node];
        let [start, end] = [original.below, node].map(|node| self.readings.end(node));
        // The same decision is recorded once. Two nodes that begin before the split have no known start, so they
        // may differ, and both are recorded.
        if !self.decided.insert((rule_of(plan.kept[0]).lhs, start, end, settlement)) && start.is_some() {
            return;
        }
        let mut trees = SmallVec::new();
        for reading in self.distinct(&plan.kept) {
            let content = self.resolved_content(node, reading);
            trees.push(self.machine.run.nodes.push(Node { content, ..original }));
        }
        let decision = Decision { settlement, step: self.machine.step_count, trees, losers: plan.losers };
        let decision = self.machine.glr_record().decisions.push(decision);
        self.machine.record(Event::Resolve(decision));
    }

    /// One of a node's readings, once its children are resolved.
    fn resolved_content(&mut self, node: NodeId, reading: ReadingId) -> Content {
        let children = self.readings.children(&self.machine.run, reading);
        let last_child = self.copy_resolved(&children).unwrap_or(self.machine.run.nodes[node].below);
        Content::Rule { rule: self.readings.all[reading].rule, last_child }
    }

    /// Copies some resolved nodes that lie on one another, each with its chosen content, and returns the top.
    fn copy_resolved(&mut self, nodes: &[NodeId]) -> Option<NodeId> {
        let run = &mut self.machine.run;
        let mut top = run.nodes[*nodes.first()?].below;
        for &node in nodes {
            if self.readings.is_from_before_split(node) {
                top = node;
            } else if let Value::Resolved(content) = self.readings.value(run, node) {
                top = run.nodes.push(Node { below: top, content, ..run.nodes[node] });
            }
        }
        Some(top)
    }
}
