//! Proves that a few more tokens always settle a conflict.
//!
//! Follow every way the parser could go on after each action, token by token, taking every state that
//! could lie under the known part of the stack. That allows more than can really happen. So if no
//! string of k tokens keeps two actions alive even then, k tokens do decide.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::Guide;
use crate::grammar::terminal_set::TerminalSet;
use crate::grammar::{RuleId, Terminal};
use crate::table::{Action, Cell, StateId};

const MOST_TOKENS: usize = 6;

type Stack = SmallVec<[StateId; 6]>;
/// Stacks, each with the lookaheads on which the parser may come to have it.
type Stacks = FxHashMap<Stack, TerminalSet>;

/// The number of tokens after the lookahead that always decide, if it can be shown.
pub fn deciding_tokens(guide: &Guide, cell: Cell, actions: &[Action], budget: usize) -> Option<usize> {
    let mut prover = Prover { guide, budget, known: FxHashMap::default() };
    let only = TerminalSet::of(guide.grammar().used_terminals, [cell.terminal]);
    let mut alive = Vec::new();
    for action in actions {
        let start: Stack = smallvec![cell.state];
        alive.push(match action.rule() {
            Some(rule) => {
                let reduced = prover.reduce(&start, rule)?;
                prover.close(reduced.into_iter().map(|stack| (stack, only.clone())).collect())?
            }
            None => Stacks::from_iter([(start, only.clone())]),
        });
    }
    let mut most = 1;
    for (position, one) in alive.iter().enumerate() {
        for other in &alive[position + 1..] {
            most = most.max(prover.tokens_to_part(one, other, MOST_TOKENS + 1)? - 1);
        }
    }
    Some(most)
}

struct Prover<'a> {
    guide: &'a Guide,
    budget: usize,
    known: FxHashMap<[Vec<Stack>; 2], usize>,
}

impl Prover<'_> {
    fn spend(&mut self, work: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(work)?;
        Some(())
    }

    /// The most tokens, the lookahead included, that must be seen before one side is ruled out.
    fn tokens_to_part(&mut self, one: &Stacks, other: &Stacks, most: usize) -> Option<usize> {
        let mut shared = self.readable(one);
        shared.keep(self.readable(other).view());
        if shared.view().is_empty() {
            return Some(1);
        }
        if most == 1 || shared.view().contains(Terminal::END) {
            return None;
        }
        let mut needed = 1;
        for terminal in shared.view().iter() {
            self.spend((one.len() + other.len()) / 8)?;
            let shifted = [one, other].map(|stacks| self.shift(stacks, terminal));
            if shifted[0].iter().any(|stack| shifted[1].binary_search(stack).is_ok()) {
                return None;
            }
            if !self.known.contains_key(&shifted) {
                let open =
                    |stack: &Stack| (stack.clone(), self.guide.viable(stack[stack.len() - 1]).to_set());
                let [one, other] = shifted.each_ref().map(|stacks| stacks.iter().map(open).collect());
                let (one, other) = (self.close(one)?, self.close(other)?);
                let tokens = self.tokens_to_part(&one, &other, most - 1)?;
                self.known.insert(shifted.clone(), tokens);
            }
            needed = needed.max(1 + self.known[&shifted]);
        }
        Some(needed)
    }

    fn readable(&self, stacks: &Stacks) -> TerminalSet {
        let mut readable = TerminalSet::new(self.guide.grammar().used_terminals);
        for (stack, next) in stacks {
            let mut own = next.clone();
            own.keep(self.guide.shiftable(stack[stack.len() - 1]));
            readable.add(own.view());
        }
        readable
    }

    fn shift(&self, stacks: &Stacks, terminal: Terminal) -> Vec<Stack> {
        let able = stacks.iter().filter(|(_, next)| next.view().contains(terminal));
        let shifted = able.filter_map(|(stack, _)| {
            let target = self.guide.transition(stack[stack.len() - 1], terminal.into())?;
            Some(stack.iter().copied().chain([target]).collect())
        });
        let mut shifted: Vec<Stack> = shifted.collect();
        shifted.sort_unstable();
        shifted
    }

    /// Adds all that reductions lead to.
    fn close(&mut self, mut pending: Vec<(Stack, TerminalSet)>) -> Option<Stacks> {
        let (guide, mut stacks) = (self.guide, Stacks::default());
        while let Some((stack, mut next)) = pending.pop() {
            self.spend(1 + stack.len() / 8)?;
            let known = stacks
                .entry(stack.clone())
                .or_insert_with(|| TerminalSet::new(guide.grammar().used_terminals));
            next.subtract(known.view());
            known.add(next.view());
            for (rule, on) in
                guide.reductions(stack[stack.len() - 1]).filter(|(_, on)| on.intersects(next.view()))
            {
                let mut next = next.clone();
                next.keep(on);
                pending.extend(self.reduce(&stack, rule)?.into_iter().map(|stack| (stack, next.clone())));
            }
        }
        Some(stacks)
    }

    fn reduce(&mut self, stack: &Stack, rule: RuleId) -> Option<Vec<Stack>> {
        let (table, rule) = (&self.guide.table, &self.guide.grammar().rules[rule]);
        let goto = |under: &[StateId]| {
            Some(under.iter().copied().chain([table.automaton.goto(*under.last()?, rule.lhs)?]).collect())
        };
        if rule.rhs.len() < stack.len() {
            return Some(Vec::from_iter(goto(&stack[..stack.len() - rule.rhs.len()])));
        }
        let mut under = FxHashSet::from_iter([stack[0]]);
        for _ in stack.len()..=rule.rhs.len() {
            under = under.iter().flat_map(|&state| table.predecessors(state)).copied().collect();
            self.spend(under.len() / 4)?;
        }
        Some(under.into_iter().filter_map(|state| goto(&[state])).collect())
    }
}
