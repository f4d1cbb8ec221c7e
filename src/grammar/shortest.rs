//! The shortest string of terminals that each nonterminal derives.
//!
//! This is Knuth's generalisation of Dijkstra's algorithm: a rule's cost is known once all its
//! nonterminals are settled, and the cheapest known rule settles its left side. That is right
//! because a rule costs no less than any of its parts, so no rule that becomes known later is cheaper.
//!
//! Some tokens and rules may be given a *surcharge*, and then count as so many tokens more. `unusual` says which.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::computed::{Cheapest, Cost};
use super::{Grammar, Item, Nonterminal, RuleId, Shortest, Symbol, Terminal};
use crate::base::{Index, IndexVec, Jagged};

/// One node of a tree. A tree is the list of its nodes in the order in which an LR parser makes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Move {
    Shift(Terminal),
    Reduce(RuleId),
}

impl Move {
    pub(crate) fn terminal(self) -> Option<Terminal> {
        if let Self::Shift(terminal) = self { Some(terminal) } else { None }
    }
}

impl Cost {
    fn plus(self, other: Self) -> Self {
        Self {
            length: (self.length + other.length).min(Shortest::LONGEST),
            unfavoured: self.unfavoured.saturating_add(other.unfavoured),
            declaration_offsets: self.declaration_offsets.saturating_add(other.declaration_offsets),
            nodes: self.nodes.saturating_add(other.nodes),
        }
    }
}

/// What examples should rather have, and rather not.
#[derive(Default)]
pub(crate) struct Preferences {
    /// Of two trees of one length, that with more of these tokens is taken.
    pub(crate) favoured: Vec<Terminal>,
    pub(super) unusual_tokens: Vec<Terminal>,
    pub(super) unusual_rules: Vec<RuleId>,
}

/// A rule whose cost is being added up.
struct PartialCost {
    /// How many of the symbols on its right side are nonterminals that are not settled.
    unsettled: usize,
    /// The cost of its own node and of the other symbols.
    cost: Cost,
}

impl Grammar {
    pub(crate) fn shortest(&self) -> &Arc<Shortest> {
        self.shortest.get_or_init(|| Arc::new(Shortest::new(self, &Preferences::default())))
    }
}

impl Shortest {
    /// Lengths stop growing here, so that sums of a few cannot overflow.
    pub(crate) const LONGEST: u32 = 1 << 24;
    /// `error` and the end marker cannot be typed. They count as so long that any sentence of a readable
    /// length without them is shorter.
    const ERROR_LENGTH: u32 = 1000;
    /// An example may be up to so many tokens longer to do without one unusual token or rule. That is enough for the
    /// frame of a whole program around it.
    pub(crate) const SURCHARGE: u32 = 12;
    /// A grammar can double its shortest sentence with each rule. Larger trees are never built.
    pub(crate) const MOST_NODES: usize = 200_000;

    pub(crate) fn new(grammar: &Grammar, preferences: &Preferences) -> Self {
        let count = grammar.nonterminals.len();
        let mut shortest = Self {
            cheapest: IndexVec::filled(None, count),
            first: IndexVec::filled(None, count),
            rest: IndexVec::filled(0, grammar.items.count()),
            is_unusual_token: IndexVec::filled(false, grammar.terminals.len()),
            is_unusual_rule: IndexVec::filled(false, grammar.rules.len()),
        };
        for &token in &preferences.unusual_tokens {
            shortest.is_unusual_token[token] = true;
        }
        for &rule in &preferences.unusual_rules {
            shortest.is_unusual_rule[rule] = true;
        }
        shortest.settle_nonterminals(grammar, &preferences.favoured);
        shortest.measure_rests(grammar);
        shortest
    }

    fn settle_nonterminals(&mut self, grammar: &Grammar, favoured: &[Terminal]) {
        let mut uses = Vec::new();
        let mut partial_costs: IndexVec<RuleId, PartialCost> = IndexVec::default();
        // The rules whose whole cost is known, cheapest first.
        let mut queue = BinaryHeap::new();
        for (id, rule) in grammar.rules.enumerated() {
            let own = Cost { length: self.surcharge(Move::Reduce(id)), nodes: 1, ..Cost::default() };
            let mut partial = PartialCost { unsettled: 0, cost: own };
            for &symbol in &rule.rhs {
                match symbol {
                    Symbol::Terminal(terminal) => {
                        partial.cost = partial.cost.plus(Cost {
                            length: self.length(symbol),
                            unfavoured: u32::from(!favoured.contains(&terminal)),
                            declaration_offsets: grammar.terminals[terminal].span.start() as u32,
                            nodes: 1,
                        });
                    }
                    Symbol::Nonterminal(nonterminal) => {
                        uses.push((nonterminal, id));
                        partial.unsettled += 1;
                    }
                }
            }
            if partial.unsettled == 0 {
                queue.push(Reverse((partial.cost, id)));
            }
            partial_costs.push(partial);
        }

        // A rule is listed once for each time that it uses the nonterminal.
        let users = Jagged::grouped(grammar.nonterminals.len(), uses.iter().copied());
        while let Some(Reverse((cost, id))) = queue.pop() {
            let rule = &grammar.rules[id];
            if self.cheapest[rule.lhs].is_some() {
                continue;
            }
            self.cheapest[rule.lhs] = Some(Cheapest { cost, rule: id });
            self.first[rule.lhs] = rule.rhs.iter().find_map(|&symbol| self.first(symbol));
            for &user in &users[rule.lhs] {
                let partial = &mut partial_costs[user];
                partial.unsettled -= 1;
                partial.cost = partial.cost.plus(cost);
                if partial.unsettled == 0 {
                    queue.push(Reverse((partial.cost, user)));
                }
            }
        }
    }

    /// Goes backwards, so that each item finds the length of the next one ready.
    fn measure_rests(&mut self, grammar: &Grammar) {
        for item in self.rest.indices().rev() {
            if let Some(next) = grammar.items.next(item) {
                self.rest[item] = (self.length(next) + self.rest[item.advanced()]).min(Self::LONGEST);
            } else {
                self.rest[item] = self.surcharge(Move::Reduce(grammar.items.rule(item)));
            }
        }
    }

    #[inline]
    pub(crate) fn surcharge(&self, made: Move) -> u32 {
        let is_unusual = match made {
            Move::Shift(terminal) => self.is_unusual_token[terminal],
            Move::Reduce(rule) => self.is_unusual_rule[rule],
        };
        if is_unusual { Self::SURCHARGE } else { 0 }
    }

    /// The length of a tree, with its surcharges.
    pub(crate) fn length_of_tree(&self, moves: &[Move]) -> u64 {
        let length =
            |made: Move| made.terminal().map_or(self.surcharge(made), |token| self.length(token.into()));
        moves.iter().map(|&made| u64::from(length(made))).sum()
    }

    pub(crate) fn length(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Terminal(terminal) if terminal.index() <= Terminal::ERROR.index() => Self::ERROR_LENGTH,
            Symbol::Terminal(terminal) => 1 + self.surcharge(Move::Shift(terminal)),
            Symbol::Nonterminal(nonterminal) => {
                self.cheapest[nonterminal].map_or(Self::LONGEST, |cheapest| cheapest.cost.length)
            }
        }
    }

    /// The shortest length of what stands after an item's dot, with the surcharge of its rule.
    #[inline]
    pub(crate) fn rest(&self, item: Item) -> u32 {
        self.rest[item]
    }

    /// The first token of the symbol's shortest string, unless that is empty.
    pub(crate) fn first(&self, symbol: Symbol) -> Option<Terminal> {
        match symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(nonterminal) => self.first[nonterminal],
        }
    }

    pub(super) fn rule(&self, nonterminal: Nonterminal) -> Option<RuleId> {
        self.cheapest[nonterminal].map(|cheapest| cheapest.rule)
    }

    fn tree_size(&self, symbol: Symbol) -> usize {
        let Symbol::Nonterminal(nonterminal) = symbol else { return 1 };
        self.cheapest[nonterminal].map_or(u32::MAX, |cheapest| cheapest.cost.nodes) as usize
    }

    /// The nodes of the symbols' shortest trees. `None` if they are too many to build.
    pub(crate) fn size_of_trees(&self, symbols: &[Symbol]) -> Option<usize> {
        let nodes = symbols.iter().map(|&symbol| self.tree_size(symbol)).sum();
        (nodes <= Self::MOST_NODES).then_some(nodes)
    }

    /// A short string that a nonterminal derives, of at most `most` tokens. An empty one shows nothing, so it is
    /// taken only if no rule's shortest string is longer.
    pub(crate) fn example(
        &self,
        grammar: &Grammar,
        nonterminal: Nonterminal,
        most: usize,
    ) -> Option<Vec<Terminal>> {
        let is_empty =
            |rule: RuleId| grammar.rules[rule].rhs.iter().all(|&symbol| self.first(symbol).is_none());
        let rules = grammar.rules_of(nonterminal).iter().copied();
        let best = rules.min_by_key(|&rule| (is_empty(rule), self.rest(grammar.items.first(rule))))?;
        let mut moves = Vec::new();
        self.expand(grammar, &grammar.rules[best].rhs, &mut moves)?;
        let tokens = Vec::from_iter(moves.into_iter().filter_map(Move::terminal));
        (tokens.len() <= most).then_some(tokens)
    }

    /// Appends the shortest tree of each symbol, unless `moves` would grow too large.
    pub(crate) fn expand(&self, grammar: &Grammar, symbols: &[Symbol], moves: &mut Vec<Move>) -> Option<()> {
        self.size_of_trees(symbols)?;
        // A parent before its children from right to left is the wanted order, backwards.
        let start = moves.len();
        let mut pending = symbols.to_vec();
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
