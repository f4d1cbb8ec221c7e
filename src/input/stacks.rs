//! Runs the table on tokens, so that the parse can be taken up again at any earlier token.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::fallbacks;
use crate::base::{Budget, Index};
use crate::grammar::Terminal;
use crate::table::{Action, Cell, LinkedStacks, NodeId, Scope, StackNode, StateId, Table, TrialStack};

/// The budget for one token has so many moves for empty rules, beyond those that the depth of the stack calls for.
/// Empty rules that nest can take exponentially many moves without ever looping.
const SPARE_MOVES_PER_TOKEN: usize = 10_000;

/// Where every action of a conflict is taken, so many stacks are kept, and so many moves are made for one token.
const MOST_STACKS: usize = 64;
const MOST_MOVES_OF_ALL: usize = 4000;

/// Each node has a state and the node below it, so an earlier stack is still there to go back to.
pub(super) struct Stacks<'a> {
    table: &'a Table,
    has_fallbacks: bool,
    nodes: Vec<StackNode>,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(table: &'a Table) -> Self {
        Self { table, has_fallbacks: table.grammar.has_fallbacks(), nodes: vec![StackNode::BOTTOM] }
    }

    pub(super) fn state(&self, top: usize) -> StateId {
        self.nodes[top].state
    }

    /// The stack without its top.
    pub(super) fn below(&self, top: usize) -> usize {
        self.nodes[top].below.index()
    }

    /// Whether two stacks have the same states, so that the parser does the same after both.
    pub(super) fn are_alike(&self, mut one: usize, mut other: usize) -> bool {
        while one != other
            && self.state(one) == self.state(other)
            && self.nodes[one].depth == self.nodes[other].depth
        {
            (one, other) = (self.below(one), self.below(other));
        }
        one == other
    }

    /// The stack after the parser has taken a token, or accepted.
    pub(super) fn after(&mut self, top: usize, terminal: Terminal) -> Option<usize> {
        if self.has_fallbacks {
            self.run(top, terminal, fallbacks::action)
        } else {
            self.after_by_table(top, terminal)
        }
    }

    pub(super) fn accepts(&mut self, tokens: &[Terminal]) -> bool {
        tokens.iter().chain([&Terminal::END]).try_fold(0, |top, &token| self.after(top, token)).is_some()
    }

    pub(super) fn after_by_table(&mut self, top: usize, terminal: Terminal) -> Option<usize> {
        self.run(top, terminal, Table::action)
    }

    fn run(
        &mut self,
        top: usize,
        terminal: Terminal,
        action: impl Fn(&Table, Cell) -> Option<Action>,
    ) -> Option<usize> {
        // Short of a loop, each entry of the stack is reduced to each nonterminal at most once.
        let reductions = self.table.grammar.nonterminals.len().saturating_mul(self.nodes[top].depth as usize);
        let budget = Budget::new(reductions.saturating_add(SPARE_MOVES_PER_TOKEN));
        let mut trial = TrialStack::new(NodeId::new(top));
        if !trial.try_token_by(self, terminal, &budget, |cell| action(self.table, cell)) {
            return None;
        }
        Some(self.keep(trial))
    }

    /// Some of the stacks that a token leads to if every action within `scope` is taken. Few grammars have more.
    pub(super) fn after_each_action(
        &mut self,
        scope: Scope,
        tops: &[usize],
        terminal: Terminal,
    ) -> Vec<usize> {
        let mut pending = VecDeque::from_iter(tops.iter().map(|&top| TrialStack::new(NodeId::new(top))));
        let (mut seen, mut after) = (FxHashSet::default(), Vec::new());
        while let Some(trial) = pending.pop_front()
            && seen.len() < MOST_MOVES_OF_ALL
        {
            for action in self.table.actions_within(scope, Cell { state: trial.state(self), terminal }) {
                let mut next = trial.clone();
                if action.is_shift() {
                    if let Action::Shift(target) = action {
                        next.push(target);
                    }
                    let top = self.keep(next);
                    if after.len() < MOST_STACKS && !after.iter().any(|&other| self.are_alike(top, other)) {
                        after.push(top);
                    }
                } else if action.rule().is_some_and(|rule| next.reduce(self, rule).is_some())
                    && seen.insert(next.clone())
                {
                    pending.push_back(next);
                }
            }
        }
        after
    }

    fn keep(&mut self, trial: TrialStack) -> usize {
        let mut top = trial.base.index();
        for state in trial.above {
            self.nodes.push(StackNode { state, below: NodeId::new(top), depth: self.nodes[top].depth + 1 });
            top = self.nodes.len() - 1;
        }
        top
    }
}

impl LinkedStacks for Stacks<'_> {
    fn table(&self) -> &Table {
        self.table
    }

    fn node(&self, id: NodeId) -> StackNode {
        self.nodes[id.index()]
    }
}
