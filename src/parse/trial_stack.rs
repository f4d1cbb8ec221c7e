//! A trial stack on top of a run's real one, for asking "what if this token came next?"
//!
//! It shares the part of the real stack that it has not popped, so making one costs nothing, however deep
//! the real stack is. It builds no tree and changes nothing in the run.

use smallvec::SmallVec;

use super::loops::LoopDetector;
use super::{Entry, NodeId, Run};
use crate::base::Budget;
use crate::grammar::{RuleId, Terminal};
use crate::table::{Action, Cell, StateId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct TrialStack {
    /// The top of what is left of the real stack.
    base: NodeId,
    above: SmallVec<[StateId; 6]>,
}

impl TrialStack {
    pub fn new(base: NodeId) -> Self {
        Self { base, above: SmallVec::new() }
    }

    #[inline]
    pub fn state(&self, run: &Run) -> StateId {
        self.above.last().copied().unwrap_or_else(|| run.state(self.base))
    }

    pub fn pushed_count(&self) -> usize {
        self.above.len()
    }

    pub fn depth(&self, run: &Run) -> usize {
        run.depth(self.base) + self.above.len()
    }

    pub fn push(&mut self, state: StateId) {
        self.above.push(state);
    }

    /// Returns the state that the reduction uncovered.
    #[inline]
    pub fn reduce(&mut self, run: &Run, rule: RuleId) -> Option<StateId> {
        let rule = &run.grammar().rules[rule];
        let popped_above = rule.rhs.len().min(self.above.len());
        self.above.truncate(self.above.len() - popped_above);
        for _ in popped_above..rule.rhs.len() {
            self.base = run.nodes[self.base].below;
        }
        let uncovered = self.state(run);
        self.push(run.parser.table.automaton.goto(uncovered, rule.lhs)?);
        Some(uncovered)
    }

    /// Follows the table until it shifts `terminal`, or accepts if that is the end marker, and says whether
    /// it got there. After a failure the stack is of no more use. The moves are charged to `budget`.
    ///
    /// Default reductions and routines count as failures, since they fill cells that are errors.
    pub fn try_token(&mut self, run: &Run, terminal: Terminal, budget: &Budget) -> bool {
        let mut loop_detector = LoopDetector::NEW;
        loop {
            budget.spend(1);
            let state = self.state(run);
            let below = match run.parser.entry(Cell { state, terminal }) {
                Entry::Act(Action::Accept) => return true,
                Entry::Act(Action::Shift(target)) => {
                    self.push(target);
                    // A rule may shift the end marker, which then is still the lookahead.
                    if terminal != Terminal::END {
                        return true;
                    }
                    state
                }
                Entry::Act(Action::Reduce(rule)) => {
                    let Some(uncovered) = self.reduce(run, rule) else { return false };
                    uncovered
                }
                _ => return false,
            };
            if loop_detector.closes_loop(below, self.state(run), self.depth(run)) {
                return false;
            }
        }
    }
}
