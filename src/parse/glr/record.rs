//! What a run keeps of a GLR parse, beside its steps.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use smallvec::SmallVec;

use super::Abandonment;
use crate::base::{Index, IndexVec, index_type};
use crate::grammar::{RuleId, Terminal};
use crate::parse::run::Content;
use crate::parse::{Event, Forest, Label, NodeId, Run};

index_type!(
    /// The stack that first splits is number 1, and each new one takes the next number until one is left.
    pub StackNumber
);
index_type!(pub DecisionId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stack {
    pub number: StackNumber,
    pub top: NodeId,
}

/// What one step did to one stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct StackMove {
    pub number: StackNumber,
    /// `None` if the stack died or joined another.
    pub new_top: Option<NodeId>,
}

/// All that the stacks do with one lookahead.
#[derive(Debug, Default)]
pub(super) struct Round {
    /// If all the stacks die, these reach through the step that meets the error.
    pub steps: Range<usize>,
    /// The stacks before the first of the steps.
    pub stacks: SmallVec<[Stack; 2]>,
    /// In the round of the first split, the one stack as it was when the lookahead came up.
    pub top_at_arrival: Option<NodeId>,
    /// For each step, as long as there are stacks.
    pub moves: Vec<StackMove>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Settlement {
    /// One reading has the highest `%dprec`.
    Preferred,
    /// The readings with the highest `%dprec`, or with none, have the same `%merge`.
    Merged,
    /// Bison's parser fails with "syntax is ambiguous".
    Ambiguous,
}

/// What became of a nonterminal that had several readings of the same tokens.
#[derive(Debug)]
pub struct Decision {
    pub settlement: Settlement,
    pub step: usize,
    /// The root of each reading that is left. The parse goes on with the first. In an ambiguity, the first
    /// two are those that Bison's parser cannot choose between.
    pub trees: SmallVec<[NodeId; 2]>,
    /// The rules of the readings that lost by their `%dprec`.
    pub losers: SmallVec<[RuleId; 2]>,
}

#[derive(Debug, Default)]
pub struct GlrRecord {
    /// In the order in which they are made. Those inside the readings of an ambiguity are left out.
    pub decisions: IndexVec<DecisionId, Decision>,
    pub split_count: usize,
    /// The most stacks that took one token.
    pub most_stacks: usize,
    /// The first position in the input at which the stacks need more room than Bison's parser has by default.
    pub overflow: Option<usize>,
    pub abandonment: Option<Abandonment>,
    /// The rules with a `%?{ }` that were reduced as if it held.
    pub predicates: BTreeSet<RuleId>,
    /// In order. A run that keeps no steps has only the rounds that end in an error.
    pub(super) rounds: Vec<Round>,
}

impl GlrRecord {
    pub fn decisions_by(&self, settlement: Settlement) -> impl Iterator<Item = &Decision> + Clone {
        self.decisions.iter().filter(move |decision| decision.settlement == settlement)
    }

    /// Whether something other than a syntax error is in the way of Bison's parser.
    pub fn has_fault(&self) -> bool {
        self.first_fault().is_some()
    }

    /// The step of the first ambiguity, or else that at which the stacks were given up.
    pub fn first_fault(&self) -> Option<usize> {
        let ambiguity = self.decisions_by(Settlement::Ambiguous).next();
        ambiguity
            .map(|decision| decision.step)
            .or(self.abandonment.as_ref().map(|abandonment| abandonment.step))
    }

    /// The first step of the round that a step is in, if the stack is split there.
    pub(in crate::parse) fn start_of_round(&self, step: usize) -> Option<usize> {
        Some(self.round_of(step)?.steps.start)
    }

    pub(super) fn round_of(&self, step: usize) -> Option<&Round> {
        let round = self.rounds.get(self.rounds.partition_point(|round| round.steps.end <= step))?;
        round.steps.contains(&step).then_some(round)
    }
}

impl Run {
    /// The stack that a step moves, unless there is only one.
    pub fn stack_number(&self, step: usize) -> Option<StackNumber> {
        let round = self.glr.as_ref()?.round_of(step)?;
        Some(round.moves.get(step - round.steps.start)?.number)
    }

    /// The stacks that a step does not move, by number.
    pub fn other_stacks(&self, step: usize) -> Vec<Stack> {
        let Some(round) = self.glr.as_ref().and_then(|glr| glr.round_of(step)) else { return Vec::new() };
        let Some(moving) = self.stack_number(step) else { return Vec::new() };
        let mut tops: BTreeMap<_, _> = round.stacks.iter().map(|stack| (stack.number, stack.top)).collect();
        for earlier in &round.moves[..step - round.steps.start] {
            match earlier.new_top {
                Some(top) => tops.insert(earlier.number, top),
                None => tops.remove(&earlier.number),
            };
        }
        tops.remove(&moving);
        tops.into_iter().map(|(number, top)| Stack { number, top }).collect()
    }

    pub fn decision_at(&self, step: usize) -> Option<&Decision> {
        let Event::Resolve(decision) = self.steps.get(step)?.event else { return None };
        Some(&self.glr.as_ref()?.decisions[decision])
    }

    /// The trees that a step is about: the readings that it resolves, or else the last `most` on its stack.
    pub fn roots_of_step(&self, step: usize, most: usize) -> Vec<usize> {
        match self.decision_at(step) {
            Some(decision) => decision.trees.iter().take(most).map(|tree| tree.index()).collect(),
            None => self.roots_near_top(self.steps[step].top, most),
        }
    }

    /// The rule of each reading that a decision has left.
    pub fn rules_of(&self, decision: &Decision) -> Vec<RuleId> {
        let rule_of = |tree: &NodeId| match self.label(tree.index()) {
            Label::Rule(rule) => Some(rule),
            _ => None,
        };
        decision.trees.iter().filter_map(rule_of).collect()
    }

    /// The positions in the input that a decision is about.
    pub fn tokens_of(&self, decision: &Decision) -> Range<usize> {
        let tree = decision.trees[0];
        let start = self.position_after(self.nodes[tree].below);
        // Recovery can swap tokens.
        start..self.position_after(tree).max(start)
    }

    /// The position after the last of the input's tokens in the stack at `top`.
    fn position_after(&self, top: NodeId) -> usize {
        let mut node = top;
        while node != NodeId::BOTTOM {
            node = match self.nodes[node].content {
                Content::Token(place) => match self.token(place) {
                    Label::Token(terminal, Some(at)) if terminal != Terminal::END => return at + 1,
                    _ => self.nodes[node].below,
                },
                // An empty rule's `last_child` is the node below it.
                Content::Rule { last_child, .. } => last_child,
                Content::Assumed(_) => self.nodes[node].below,
            };
        }
        0
    }

    pub(in crate::parse) fn note_predicates(&mut self) {
        let rules = &self.parser.grammar().rules;
        let Some(glr) = &mut self.glr else { return };
        let is_shown_by_trace = self.replay.as_ref().is_some_and(|replay| replay.parting.is_none());
        if is_shown_by_trace || !rules.iter().any(|rule| rule.glr.is_predicate) {
            return;
        }
        for node in self.nodes.iter() {
            if let Content::Rule { rule, .. } = node.content
                && rules[rule].glr.is_predicate
            {
                glr.predicates.insert(rule);
            }
        }
    }
}
