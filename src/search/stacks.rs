//! The known top parts of stacks, each kept once, with the fewest tokens that a sentence still needs.
//!
//! For each kernel item of its top state, a stack knows how many more tokens there must be outside that
//! item's rule. Those figures follow from the stack one shorter, and at the lowest known state from the
//! guide. They ignore lookaheads, so they never overestimate.

use rustc_hash::FxHashMap;

use super::Guide;
use crate::base::{IndexVec, Jagged, index_type};
use crate::grammar::{Nonterminal, Shortest, Symbol};
use crate::table::StateId;

index_type!(pub StackId);

#[derive(Clone, Copy, Debug)]
pub struct Stack {
    pub top: StateId,
    pub under: Option<StackId>,
    /// The states above the lowest one.
    pub height: u32,
    pub estimate: u32,
}

pub struct Stacks<'a> {
    guide: &'a Guide,
    stacks: IndexVec<StackId, Stack>,
    outside: Jagged<StackId, u32>,
    known: FxHashMap<(Option<StackId>, StateId), StackId>,
    scratch: Vec<u32>,
}

impl<'a> Stacks<'a> {
    pub fn new(guide: &'a Guide) -> Self {
        Self {
            guide,
            stacks: IndexVec::default(),
            outside: Jagged::default(),
            known: FxHashMap::default(),
            scratch: Vec::new(),
        }
    }

    pub fn forget_if_large(&mut self) {
        if self.stacks.len() > 100_000 {
            *self = Self::new(self.guide);
        }
    }

    pub fn len(&self) -> usize {
        self.stacks.len()
    }

    pub fn get(&self, id: StackId) -> Stack {
        self.stacks[id]
    }

    pub fn push(&mut self, under: Option<StackId>, top: StateId) -> StackId {
        if let Some(&id) = self.known.get(&(under, top)) {
            return id;
        }
        let (grammar, kernel) = (self.guide.grammar(), self.guide.table.automaton.kernel(top));
        let mut outside = std::mem::take(&mut self.scratch);
        match under {
            None => outside.extend(self.guide.surroundings(top)),
            Some(under) => {
                let mut last = None;
                outside.extend(kernel.iter().map(|&item| {
                    let lhs = grammar.lhs(item);
                    if grammar.items.dot(item) > 1 || lhs == Nonterminal::ACCEPT {
                        return self.outside[under]
                            [self.guide.position(self.stacks[under].top, item.retreated())];
                    }
                    last = last.filter(|&(known, _)| known == lhs);
                    last.get_or_insert_with(|| (lhs, self.outside_of(under, lhs))).1
                }));
            }
        }
        let estimate =
            kernel.iter().zip(&outside).map(|(&item, outside)| outside + grammar.shortest().rest(item)).min();
        let height = under.map_or(0, |under| self.stacks[under].height + 1);
        let id =
            self.stacks.push(Stack { top, under, height, estimate: estimate.unwrap_or(Shortest::ENDLESS) });
        self.outside.push(outside.drain(..));
        self.scratch = outside;
        self.known.insert((under, top), id);
        id
    }

    /// The fewest tokens outside a `nonterminal` that starts on top of `stack`.
    fn outside_of(&self, stack: StackId, nonterminal: Nonterminal) -> u32 {
        let grammar = self.guide.grammar();
        let items =
            self.guide.table.automaton.kernel(self.stacks[stack].top).iter().zip(&self.outside[stack]);
        let costs = items.filter_map(|(&item, outside)| {
            let corner =
                self.guide.corner(grammar.items.next(item).and_then(Symbol::nonterminal)?, nonterminal)?;
            Some(outside + grammar.shortest().rest(item.advanced()) + corner)
        });
        costs.fold(Shortest::ENDLESS, u32::min)
    }

    /// A tall stack counts as holding every state, which spares looking through it.
    pub fn holds(&self, stack: StackId, state: StateId) -> bool {
        self.stacks[stack].height > 16
            || std::iter::successors(Some(stack), |&id| self.stacks[id].under)
                .any(|id| self.stacks[id].top == state)
    }

    /// Takes off up to `count` states, but never the lowest. Returns how many it could not take.
    pub fn pop(&self, mut stack: StackId, mut count: usize) -> (StackId, usize) {
        while let Some(under) = self.stacks[stack].under.filter(|_| count > 0) {
            (stack, count) = (under, count - 1);
        }
        (stack, count)
    }

    /// The same stack with one more state known underneath.
    pub fn deepen(&mut self, stack: StackId, bottom: StateId) -> StackId {
        let ids = std::iter::successors(Some(stack), |&id| self.stacks[id].under);
        let states: smallvec::SmallVec<[StateId; 16]> = ids.map(|id| self.stacks[id].top).collect();
        let root = self.push(None, bottom);
        states.into_iter().rev().fold(root, |under, state| self.push(Some(under), state))
    }
}
