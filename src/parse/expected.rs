//! The tokens that could stand in place of a lookahead.
//!
//! Each token is tried on the stack as it was before the reductions that the lookahead led to. A GLR parser can go on
//! with a token if any of its stacks shifts it, by any way through the conflicts.
//!
//! A trial is one chain of reductions, which is usually no longer than the stack is deep. Empty rules and cycles can
//! make it endless, so each token has a `Budget` of its own.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::completion::completion;
use super::events::SyntaxError;
use super::run::Run;
use crate::base::Budget;
use crate::grammar::{Move, Terminal};
use crate::table::{Action, Cell, NodeId, StateId, TrialStack};

/// Up to this many expected tokens are taken in at a glance, and stay in the table's order.
const FEW_EXPECTED: usize = 10;
/// Finding the likeliest token reads the whole stack. Stopping at this depth keeps many errors on a deep
/// stack from taking quadratic time.
const DEPTH_LIMIT_FOR_LIKELIEST: usize = 1000;
/// Under GLR, the budget for one token in stacks, as hidden left recursion makes endlessly many. The search goes
/// breadth first, so it has by then tried far more reductions than a token usually needs.
const STACKS_PER_TOKEN: usize = 20_000;

impl Run {
    /// For a step that was kept, in the table's order.
    pub(crate) fn expected_in_step(&self, step: usize) -> Vec<Terminal> {
        self.expected(step, self.steps[self.first_step_with_lookahead(step)].top)
    }

    /// If they are many, the one that starts the shortest way to finish comes first, as the likeliest.
    pub(crate) fn expected_at(&self, error: &SyntaxError) -> Vec<Terminal> {
        let top = error.top_before_reductions;
        let mut expected = self.expected(error.step, top);
        if expected.len() > FEW_EXPECTED && self.depth(top) < DEPTH_LIMIT_FOR_LIKELIEST {
            let moves =
                completion(&self.parser.table, &self.states(top), &Budget::unlimited()).unwrap_or_default();
            let likeliest = moves.into_iter().find_map(Move::terminal).unwrap_or(Terminal::END);
            expected.sort_by_key(|&terminal| terminal != likeliest);
        }
        expected
    }

    /// `top` is the stack when the step's lookahead came up. It is ignored if there were several.
    fn expected(&self, step: usize, top: NodeId) -> Vec<Terminal> {
        let mut expected = self.grammar().columns().to_vec();
        expected.retain(|&terminal| self.grammar().can_be_in_input(terminal));
        let Some(glr) = &self.glr else {
            // The parser itself would be stopped after so many steps.
            let budget = || Budget::new(self.parser.most_steps(&self.input));
            expected.retain(|&terminal| TrialStack::new(top).try_token(self, terminal, &budget()));
            return expected;
        };
        if let Some(abandonment) = &glr.abandonment
            && abandonment.step == step
            && abandonment.tree_count == Some(0)
        {
            return abandonment.expected.clone();
        }
        let tops = match glr.round_of(step) {
            None => vec![top],
            Some(round) => match round.top_before_reductions {
                Some(top) => vec![top],
                None => round.stacks.iter().map(|stack| stack.top).collect(),
            },
        };
        expected.retain(|&terminal| self.some_stack_takes(&tops, terminal));
        expected
    }

    fn some_stack_takes(&self, tops: &[NodeId], terminal: Terminal) -> bool {
        let mut pending: VecDeque<_> = tops.iter().map(|&top| TrialStack::new(top)).collect();
        let mut seen = FxHashSet::default();
        // A right-recursive list needs a reduction for each entry on the stack.
        let budget =
            Budget::new(STACKS_PER_TOKEN + tops.iter().map(|&top| self.depth(top)).max().unwrap_or(0));
        while let Some(stack) = pending.pop_front()
            && !budget.is_spent()
        {
            let cell = Cell { state: stack.state(self), terminal };
            let competing = self.parser.competing_reductions(cell).into_iter().map(Action::Reduce);
            for action in self.parser.table.action(cell).into_iter().chain(competing) {
                let mut next = stack.clone();
                match action {
                    Action::Accept => return true,
                    // A rule may shift the end marker, which then is still the lookahead.
                    Action::Shift(target) if terminal == Terminal::END => next.push(target),
                    Action::Shift(_) => return true,
                    Action::Reduce(rule) if next.reduce(self, rule).is_some() => {}
                    Action::Reduce(_) | Action::Error => continue,
                }
                if seen.insert(next.clone()) {
                    budget.spend(1);
                    budget.keep(next.above.len() * size_of::<StateId>());
                    pending.push_back(next);
                }
            }
        }
        false
    }
}
