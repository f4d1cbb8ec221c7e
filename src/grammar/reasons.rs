//! The chain of rules behind a member of FIRST or FOLLOW.
//!
//! A fact holds either because a rule has the token in the right place, or because a rule hands it on from
//! another fact. A breadth-first search from the fact to one of the first kind gives a shortest chain.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Grammar, Item, Nonterminal, RuleId, Terminal};
use crate::base::Jagged;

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

/// A place that gives a fact, and the fact that it needs in turn.
type Support = (Item, Option<Member>);

impl Grammar {
    /// A shortest chain of rules that makes `member` true, starting with `member` itself.
    pub fn reasons(&self, member: Member) -> Vec<Reason> {
        let mut search = Search::new(self);
        let mut needed_by: FxHashMap<Member, Reason> = FxHashMap::default();
        let mut queue = VecDeque::from([member]);
        while let Some(fact) = queue.pop_front() {
            let supports = match fact {
                Member::Nullable(nonterminal) => return self.nullable_reasons(nonterminal),
                Member::First(nonterminal, terminal) => search.first(nonterminal, terminal),
                Member::Follow(nonterminal, terminal) => search.follow(nonterminal, terminal),
            };
            for (item, premise) in supports {
                let reason = Reason { member: fact, item };
                let Some(premise) = premise else {
                    let back = |reason: &Reason| needed_by.get(&reason.member).copied();
                    let mut chain: Vec<_> = std::iter::successors(Some(reason), back).collect();
                    chain.reverse();
                    return chain;
                };
                if premise != member && !needed_by.contains_key(&premise) {
                    needed_by.insert(premise, reason);
                    queue.push_back(premise);
                }
            }
        }
        Vec::new()
    }

    fn nullable_reasons(&self, nonterminal: Nonterminal) -> Vec<Reason> {
        let (mut chain, mut pending) = (Vec::new(), vec![nonterminal]);
        let mut seen = FxHashSet::default();
        while let Some(next) = pending.pop() {
            if let Some(rule) = self.shortest().rule(next).filter(|_| seen.insert(next)) {
                chain.push(Reason { member: Member::Nullable(next), item: self.items.first(rule) });
                pending.extend(self.rules[rule].rhs.iter().rev().filter_map(|symbol| symbol.nonterminal()));
            }
        }
        chain
    }
}

struct Search<'a> {
    grammar: &'a Grammar,
    /// Unreachable rules count for FIRST, so these are more than the useful ones.
    rules: Jagged<Nonterminal, RuleId>,
    /// For each nonterminal, the items with the dot before it. Only FOLLOW needs them.
    uses: Option<Jagged<Nonterminal, Item>>,
    /// The items from which the rest of a rule has been read. Once is enough, however much of it is nullable.
    seen: FxHashSet<Item>,
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let productive = grammar.rules.indices().filter(|&rule| grammar.is_productive(rule));
        let rules: Vec<_> = productive.map(|rule| (grammar.rules[rule].lhs, rule)).collect();
        let rules = Jagged::grouped(grammar.nonterminals.len(), rules.iter().copied());
        Self { grammar, rules, uses: None, seen: FxHashSet::default() }
    }

    fn first(&self, nonterminal: Nonterminal, terminal: Terminal) -> Vec<Support> {
        let grammar = self.grammar;
        let corners =
            self.rules[nonterminal].iter().flat_map(|&rule| corners(grammar, grammar.items.first(rule)));
        corners.filter_map(|item| beginning(grammar, item, terminal)).collect()
    }

    fn follow(&mut self, nonterminal: Nonterminal, terminal: Terminal) -> Vec<Support> {
        let (grammar, mut supports) = (self.grammar, Vec::new());
        for &item in &self.uses.get_or_insert_with(|| uses(grammar))[nonterminal] {
            let unseen = corners(grammar, item.advanced()).take_while(|&later| self.seen.insert(later));
            let beginnings = unseen.filter_map(|later| beginning(grammar, later, terminal));
            supports.extend(beginnings.map(|(_, premise)| (item, premise)));
            if grammar.items.rule(item) == RuleId::ACCEPT && terminal == Terminal::END {
                supports.push((item, None));
            } else if grammar.items.rest_is_nullable(item.advanced()) {
                supports.push((item, Some(Member::Follow(grammar.lhs(item), terminal))));
            }
        }
        supports
    }
}

/// `item`, and those that it becomes by passing nullable symbols.
fn corners(grammar: &Grammar, item: Item) -> impl Iterator<Item = Item> {
    std::iter::successors(Some(item), |&item| {
        grammar.is_nullable(grammar.items.next(item)?).then(|| item.advanced())
    })
}

/// How the symbol after the dot starts with `terminal`, if it can.
fn beginning(grammar: &Grammar, item: Item, terminal: Terminal) -> Option<Support> {
    let symbol = grammar.items.next(item)?;
    let premise = symbol.nonterminal().map(|inner| Member::First(inner, terminal));
    grammar.can_start(&[symbol], terminal).then_some((item, premise))
}

fn uses(grammar: &Grammar) -> Jagged<Nonterminal, Item> {
    let mut uses = Vec::new();
    for (id, rule) in grammar.useful_rules() {
        let items = std::iter::successors(Some(grammar.items.first(id)), |item| Some(item.advanced()));
        uses.extend(
            rule.rhs.iter().zip(items).filter_map(|(symbol, item)| Some((symbol.nonterminal()?, item))),
        );
    }
    Jagged::grouped(grammar.nonterminals.len(), uses.iter().copied())
}
