//! A trial stack on top of a run's real one, for asking "what if this token came next?"

use smallvec::SmallVec;

use super::loops::LoopGuard;
use super::{Entry, NodeId, Run};
use crate::grammar::{RuleId, Terminal};
use crate::table::{Action, Cell, StateId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Probe {
    base: NodeId,
    above: SmallVec<[StateId; 6]>,
}

impl Probe {
    pub fn new(base: NodeId) -> Self {
        Self { base, above: SmallVec::new() }
    }

    #[inline]
    pub fn state(&self, run: &Run) -> StateId {
        self.above.last().copied().unwrap_or_else(|| run.state(self.base))
    }

    pub fn push(&mut self, state: StateId) {
        self.above.push(state);
    }

    /// Returns the state that the reduction uncovered.
    #[inline]
    pub fn reduce(&mut self, run: &Run, rule: RuleId) -> Option<StateId> {
        let rule = &run.grammar().rules[rule];
        (self.above.len()..rule.rhs.len()).for_each(|_| self.base = run.nodes[self.base].below);
        self.above.truncate(self.above.len().saturating_sub(rule.rhs.len()));
        let uncovered = self.state(run);
        self.push(run.parser.table.automaton.goto(uncovered, rule.lhs)?);
        Some(uncovered)
    }

    /// Whether the table goes on to shift `terminal`, or to accept if it is the end marker. `work`
    /// counts the moves.
    pub fn feed(&mut self, run: &Run, terminal: Terminal, work: &mut usize) -> bool {
        let mut guard = LoopGuard::NEW;
        loop {
            *work += 1;
            let state = self.state(run);
            let below = match run.parser.entry(Cell { state, terminal }) {
                Entry::Act(Action::Accept) => return true,
                Entry::Act(Action::Shift(target)) => {
                    self.push(target);
                    if terminal != Terminal::END {
                        return true;
                    }
                    Some(state)
                }
                Entry::Act(Action::Reduce(rule)) => self.reduce(run, rule),
                _ => None,
            };
            if below.is_none_or(|below| {
                guard.closes_loop(below, self.state(run), run.depth(self.base) + self.above.len())
            }) {
                return false;
            }
        }
    }
}
