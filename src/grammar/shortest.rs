//! The shortest string of terminals that each nonterminal derives.
//!
//! This is Knuth's generalisation of Dijkstra's algorithm: a rule's cost is known once all its
//! nonterminals are settled, and the cheapest known rule settles its left side.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminal};
use crate::base::{Index, IndexVec, Jagged};

/// One node of a tree. A tree is the list of its nodes in the order in which an LR parser makes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    Shift(Terminal),
    Reduce(RuleId),
}

impl Move {
    pub fn terminal(self) -> Option<Terminal> {
        if let Self::Shift(terminal) = self { Some(terminal) } else { None }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    length: u32,
    /// Favours the tokens declared first. Those tend to be names and numbers, which read best.
    oddness: u32,
    nodes: u32,
}

impl Cost {
    fn plus(self, other: Self) -> Self {
        Self {
            length: (self.length + other.length).min(Shortest::ENDLESS),
            oddness: self.oddness.saturating_add(other.oddness),
            nodes: self.nodes.saturating_add(other.nodes),
        }
    }
}

#[derive(Debug)]
pub struct Shortest {
    best: IndexVec<Nonterminal, Option<(Cost, RuleId)>>,
    first: IndexVec<Nonterminal, Option<Terminal>>,
    rest: IndexVec<Item, u32>,
}

impl Shortest {
    /// Lengths stop growing here, so that sums of a few cannot overflow.
    pub const ENDLESS: u32 = 1 << 24;
    /// `error` is no real token, so any sentence without it counts as shorter.
    const ERROR_LENGTH: u32 = 1000;
    /// A grammar can double its shortest sentence with each rule. Larger trees are never built.
    pub const MOST_NODES: usize = 200_000;

    pub(super) fn new(grammar: &Grammar) -> Self {
        let count = grammar.nonterminals.len();
        let mut uses = Vec::new();
        let mut waiting: IndexVec<RuleId, (usize, Cost)> = IndexVec::default();
        let mut queue = BinaryHeap::new();
        for (id, rule) in grammar.rules.enumerated() {
            let (mut inner, mut cost) = (0, Cost { nodes: 1, ..Cost::default() });
            for &symbol in &rule.rhs {
                match symbol {
                    Symbol::Terminal(terminal) => {
                        let oddness = grammar.terminals[terminal].span.start() as u32;
                        cost = cost.plus(Cost { length: Self::terminal_length(terminal), oddness, nodes: 1 });
                    }
                    Symbol::Nonterminal(nonterminal) => {
                        uses.push((nonterminal, id));
                        inner += 1;
                    }
                }
            }
            waiting.push((inner, cost));
            queue.extend((inner == 0).then_some(Reverse((cost, id))));
        }
        let uses = Jagged::grouped(count, uses.iter().copied());
        let mut shortest = Self {
            best: IndexVec::filled(None, count),
            first: IndexVec::filled(None, count),
            rest: IndexVec::default(),
        };
        while let Some(Reverse((cost, id))) = queue.pop() {
            let rule = &grammar.rules[id];
            if shortest.best[rule.lhs].is_some() {
                continue;
            }
            shortest.best[rule.lhs] = Some((cost, id));
            shortest.first[rule.lhs] = rule.rhs.iter().find_map(|&symbol| shortest.first(symbol));
            for &user in &uses[rule.lhs] {
                waiting[user] = (waiting[user].0 - 1, waiting[user].1.plus(cost));
                queue.extend((waiting[user].0 == 0).then_some(Reverse((waiting[user].1, user))));
            }
        }
        shortest.rest = IndexVec::filled(0, grammar.items.count());
        for item in shortest.rest.indices().rev() {
            if let Some(next) = grammar.items.next(item) {
                shortest.rest[item] =
                    (shortest.length(next) + shortest.rest[item.advanced()]).min(Self::ENDLESS);
            }
        }
        shortest
    }

    fn terminal_length(terminal: Terminal) -> u32 {
        if terminal.index() <= Terminal::ERROR.index() { Self::ERROR_LENGTH } else { 1 }
    }

    pub fn length(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Terminal(terminal) => Self::terminal_length(terminal),
            Symbol::Nonterminal(nonterminal) => {
                self.best[nonterminal].map_or(Self::ENDLESS, |(cost, _)| cost.length)
            }
        }
    }

    /// The shortest length of what stands after an item's dot.
    #[inline]
    pub fn rest(&self, item: Item) -> u32 {
        self.rest[item]
    }

    /// The first token of the symbol's shortest string, unless that is empty.
    pub fn first(&self, symbol: Symbol) -> Option<Terminal> {
        match symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(nonterminal) => self.first[nonterminal],
        }
    }

    pub fn rule(&self, nonterminal: Nonterminal) -> Option<RuleId> {
        self.best[nonterminal].map(|(_, rule)| rule)
    }

    /// Appends the shortest tree of each symbol, unless `moves` would grow too large.
    pub fn expand(&self, grammar: &Grammar, symbols: &[Symbol], moves: &mut Vec<Move>) -> Option<()> {
        let size = |symbol: &Symbol| match symbol.nonterminal() {
            Some(nonterminal) => self.best[nonterminal].map_or(u32::MAX, |(cost, _)| cost.nodes) as usize,
            None => 1,
        };
        if symbols.iter().map(size).sum::<usize>() > Self::MOST_NODES {
            return None;
        }
        // A parent before its children from right to left is the wanted order, backwards.
        let (start, mut pending) = (moves.len(), symbols.to_vec());
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => moves.push(Move::Shift(terminal)),
                Symbol::Nonterminal(nonterminal) => {
                    let rule = self.rule(nonterminal)?;
                    moves.push(Move::Reduce(rule));
                    pending.extend(&grammar.rules[rule].rhs);
                }
            }
        }
        moves[start..].reverse();
        Some(())
    }
}
