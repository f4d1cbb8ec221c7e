//! FIRST and FOLLOW, and the chain of rules behind each member.
//!
//! For a rule `A → α B β`: if α can be empty, FIRST(A) contains FIRST(B). FOLLOW(B) contains
//! FIRST(β), and if β can be empty it contains FOLLOW(A) too.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::digraph::Digraph;
use super::terminal_set::{SetId, SetPool, SetRows, TerminalSet, Terminals};
use super::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminal};
use crate::base::{Index, IndexVec};

#[derive(Debug)]
pub struct Sets {
    first: IndexVec<Nonterminal, SetId>,
    follow: IndexVec<Nonterminal, SetId>,
    pool: SetPool,
}

/// A fact about a nonterminal's sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Member {
    Nullable(Nonterminal),
    First(Nonterminal, Terminal),
    Follow(Nonterminal, Terminal),
}

/// One link in a chain: a fact, and the place in a rule that gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason {
    pub member: Member,
    /// The dot stands before the symbol that matters.
    pub item: Item,
}

impl Sets {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let count = grammar.nonterminals.len();
        let (mut first, mut pool) =
            (SetRows::new(count, grammar.used_terminals), SetPool::new(grammar.used_terminals));
        let mut follow = first.clone();

        let mut graph = Digraph::new(count);
        for rule in grammar.rules.indices().filter(|&rule| grammar.is_productive(rule)) {
            let lhs = grammar.rules[rule].lhs;
            for &symbol in grammar.left_corners(&grammar.rules[rule].rhs) {
                match symbol {
                    Symbol::Terminal(terminal) => first.insert(lhs.index(), terminal),
                    Symbol::Nonterminal(corner) => graph.add_edge(lhs, corner),
                }
            }
        }
        let mut sets = Self { first: graph.solve_rows(&first, &mut pool), follow: IndexVec::default(), pool };

        let mut graph = Digraph::new(count);
        follow.insert(Nonterminal::ACCEPT.index(), Terminal::END);
        for (_, rule) in grammar.useful_rules() {
            let (mut after, mut at_end) = (TerminalSet::new(grammar.used_terminals), true);
            for &symbol in rule.rhs.iter().rev() {
                if let Symbol::Nonterminal(inner) = symbol {
                    follow.add(inner.index(), after.view());
                    if at_end {
                        graph.add_edge(inner, rule.lhs);
                    }
                }
                if !grammar.is_nullable(symbol) {
                    after.clear();
                    at_end = false;
                }
                sets.add_first(symbol, &mut after);
            }
        }
        sets.follow = graph.solve_rows(&follow, &mut sets.pool);
        sets
    }

    pub fn first(&self, nonterminal: Nonterminal) -> Terminals<'_> {
        self.pool.get(self.first[nonterminal])
    }

    pub fn follow(&self, nonterminal: Nonterminal) -> Terminals<'_> {
        self.pool.get(self.follow[nonterminal])
    }

    fn add_first(&self, symbol: Symbol, set: &mut TerminalSet) {
        match symbol {
            Symbol::Terminal(terminal) => set.insert(terminal),
            Symbol::Nonterminal(nonterminal) => set.add(self.first(nonterminal)),
        }
    }
}

impl Grammar {
    pub fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut set = TerminalSet::new(self.used_terminals);
        self.left_corners(symbols).iter().for_each(|&symbol| self.sets().add_first(symbol, &mut set));
        set
    }

    /// Whether `terminal` is in FIRST of `symbols`.
    pub fn can_start(&self, symbols: &[Symbol], terminal: Terminal) -> bool {
        let starts = |symbol: Symbol| match symbol {
            Symbol::Terminal(own) => own == terminal,
            Symbol::Nonterminal(inner) => self.sets().first(inner).contains(terminal),
        };
        symbols
            .iter()
            .find(|&&symbol| starts(symbol) || !self.is_nullable(symbol))
            .is_some_and(|&symbol| starts(symbol))
    }

    /// A shortest chain of rules that makes `member` true, starting with `member` itself.
    pub fn reasons(&self, member: Member) -> Vec<Reason> {
        let terminal = match member {
            Member::Nullable(nonterminal) => return self.nullable_reasons(nonterminal),
            Member::First(_, terminal) | Member::Follow(_, terminal) => terminal,
        };
        let mut supports = self.supports(terminal);
        let mut needed_by: FxHashMap<Member, Reason> = FxHashMap::default();
        let mut queue = VecDeque::from([member]);
        while let Some(fact) = queue.pop_front() {
            for (item, premise) in supports.remove(&fact).unwrap_or_default() {
                let reason = Reason { member: fact, item };
                let Some(premise) = premise else {
                    let back = |reason: &Reason| needed_by.get(&reason.member).copied();
                    let mut chain: Vec<_> = std::iter::successors(Some(reason), back).collect();
                    chain.reverse();
                    return chain;
                };
                if premise != member {
                    needed_by.entry(premise).or_insert(reason);
                    queue.push_back(premise);
                }
            }
        }
        Vec::new()
    }

    /// For each fact about `terminal`, the places that would give it, and the fact that each needs.
    fn supports(&self, terminal: Terminal) -> FxHashMap<Member, Vec<(Item, Option<Member>)>> {
        let mut supports: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let begins = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(other) => (other == terminal).then_some(None),
            Symbol::Nonterminal(inner) => {
                self.sets().first(inner).contains(terminal).then_some(Some(Member::First(inner, terminal)))
            }
        };
        for (id, rule) in self.rules.enumerated().filter(|&(id, _)| self.is_productive(id)) {
            let (mut item, corners) = (self.items.first(id), self.left_corners(&rule.rhs).len());
            for (position, symbol) in rule.rhs.iter().enumerate() {
                if let Some(premise) = begins(symbol).filter(|_| position < corners) {
                    supports.entry(Member::First(rule.lhs, terminal)).or_default().push((item, premise));
                }
                if let Some(inner) = symbol.nonterminal().filter(|_| !rule.is_useless) {
                    let ways = supports.entry(Member::Follow(inner, terminal)).or_default();
                    let after = self.left_corners(&rule.rhs[position + 1..]);
                    ways.extend(after.iter().filter_map(begins).map(|premise| (item, premise)));
                    if id == RuleId::ACCEPT && terminal == Terminal::END {
                        ways.push((item, None));
                    } else if self.items.rest_is_nullable(item.advanced()) {
                        ways.push((item, Some(Member::Follow(rule.lhs, terminal))));
                    }
                }
                item = item.advanced();
            }
        }
        supports
    }

    fn nullable_reasons(&self, nonterminal: Nonterminal) -> Vec<Reason> {
        let (mut chain, mut pending) = (Vec::new(), vec![nonterminal]);
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(next) = pending.pop() {
            if let Some(rule) = self.shortest().rule(next).filter(|_| seen.insert(next)) {
                chain.push(Reason { member: Member::Nullable(next), item: self.items.first(rule) });
                pending.extend(self.rules[rule].rhs.iter().rev().filter_map(|symbol| symbol.nonterminal()));
            }
        }
        chain
    }
}
