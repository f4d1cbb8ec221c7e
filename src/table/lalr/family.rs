//! Which gotos the states of a family must each have a node of their own for.
//!
//! After `E +` and after `E *` the closure is the same, and so is the state after `id`. That state gets
//! the lookaheads of both, so what follows `id`'s nonterminal need never be told apart for the two. A
//! goto's set must stay *private* only if it flows to a place that the members do not share: a successor
//! that differs among them, a reduction by an empty rule, or another private set.

use super::groups::Groups;
use crate::base::{IndexVec, Jagged};
use crate::grammar::{Grammar, Nonterminal};
use crate::table::{Automaton, StateId};

/// Privacy spreads a step or more with each pass. After so many, it is cheaper to share nothing.
const MOST_PASSES: usize = 8;

pub struct Sharing<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub groups: &'a Groups,
    pub heirs: &'a Jagged<Nonterminal, Nonterminal>,
    /// For the family in hand.
    pub is_private: IndexVec<Nonterminal, bool>,
}

impl Sharing<'_> {
    /// Takes a family in hand. Returns the positions of the gotos whose edges differ among its members.
    pub fn work_out(&mut self, members: &[StateId]) -> Vec<usize> {
        let Self { grammar, automaton, groups, heirs, ref mut is_private } = *self;
        let gotos = automaton.gotos(members[0]);
        let sources = |target| groups.of(target).map(|(_, source)| source.nonterminal(grammar));
        gotos.iter().for_each(|goto| is_private[goto.0] = false);
        for &member in members {
            for (&(nonterminal, target), model) in automaton.gotos(member).iter().zip(gotos) {
                if target != model.1 || (member == members[0] && sources(target).any(|lhs| lhs.is_none())) {
                    is_private[nonterminal] = true;
                    sources(target).chain(sources(model.1)).flatten().for_each(|lhs| is_private[lhs] = true);
                }
            }
        }
        let reduced = automaton.reductions(members[0]).map(|(rule, _)| &grammar.rules[rule]);
        reduced.filter(|rule| rule.rhs.is_empty()).for_each(|rule| is_private[rule.lhs] = true);
        for pass in 0.. {
            let mut has_spread = false;
            for &(nonterminal, _) in gotos.iter().rev() {
                if !is_private[nonterminal]
                    && (pass == MOST_PASSES || heirs[nonterminal].iter().any(|&heir| is_private[heir]))
                {
                    (is_private[nonterminal], has_spread) = (true, true);
                }
            }
            if !has_spread {
                break;
            }
        }
        let differs = |&position: &usize| {
            let (nonterminal, target) = gotos[position];
            is_private[nonterminal] || sources(target).flatten().any(|lhs| is_private[lhs])
        };
        (0..gotos.len()).filter(differs).collect()
    }
}
