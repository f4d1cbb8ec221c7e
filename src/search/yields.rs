//! Real tokens for a symbol, such that the parser does make that symbol of them.
//!
//! The symbol's shortest tree nearly always does. Where precedence forbids it, before a given next
//! token, other rules are tried from right to left, since each part supplies the next token of the
//! part before it.

use rustc_hash::FxHashMap;

use super::Guide;
use crate::base::{IndexVec, index_type};
use crate::grammar::terminal_set::TerminalSet;
use crate::grammar::{Move, Nonterminal, RuleId, Shortest, Symbol, Terminal};
use crate::table::StateId;

index_type!(pub YieldId);

pub struct Yield {
    pub moves: Vec<Move>,
    pub first: Option<Terminal>,
    pub length: u32,
}

pub struct Yields<'a> {
    guide: &'a Guide,
    yields: IndexVec<YieldId, Yield>,
    shortest: FxHashMap<Symbol, Option<YieldId>>,
    followers: FxHashMap<(StateId, Symbol), Option<TerminalSet>>,
    others: FxHashMap<(StateId, Nonterminal, Terminal), Option<YieldId>>,
    /// The moves built or tried, which a search counts as work.
    pub effort: usize,
}

impl<'a> Yields<'a> {
    const DEEPEST: usize = 60;

    pub fn new(guide: &'a Guide) -> Self {
        let (yields, shortest, followers, others) = Default::default();
        Self { guide, yields, shortest, followers, others, effort: 0 }
    }

    pub fn get(&self, id: YieldId) -> &Yield {
        &self.yields[id]
    }

    pub fn shortest(&mut self, symbol: Symbol) -> Option<YieldId> {
        *self.shortest.entry(symbol).or_insert_with(|| {
            let (grammar, mut moves) = (self.guide.grammar(), Vec::new());
            let shortest = grammar.shortest();
            shortest.expand(grammar, &[symbol], &mut moves)?;
            Some(self.yields.push(Yield {
                moves,
                first: shortest.first(symbol),
                length: shortest.length(symbol),
            }))
        })
    }

    /// The tokens that may come next after the parser, in `state`, has read the symbol's shortest tree.
    pub fn followers(&mut self, state: StateId, symbol: Symbol) -> Option<&TerminalSet> {
        if !self.followers.contains_key(&(state, symbol)) {
            let followers = self.shortest(symbol).and_then(|id| {
                self.effort += self.yields[id].moves.len();
                self.replay(state, &self.yields[id].moves)
            });
            self.followers.insert((state, symbol), followers);
        }
        self.followers[&(state, symbol)].as_ref()
    }

    fn replay(&self, state: StateId, moves: &[Move]) -> Option<TerminalSet> {
        let (guide, grammar) = (self.guide, self.guide.grammar());
        let (mut stack, mut next) = (vec![state], None::<TerminalSet>);
        for &step in moves {
            let symbol = match step {
                Move::Shift(terminal) => {
                    next.take().is_none_or(|next| next.view().contains(terminal)).then_some(terminal)?.into()
                }
                Move::Reduce(rule) => {
                    let on = guide.reduces_on(*stack.last()?, rule);
                    next.get_or_insert_with(|| on.to_set()).keep(on);
                    stack.truncate(stack.len() - grammar.rules[rule].rhs.len());
                    grammar.rules[rule].lhs.into()
                }
            };
            stack.push(guide.transition(*stack.last()?, symbol)?);
        }
        Some(next.unwrap_or_else(|| guide.viable(stack[1]).to_set()))
    }

    /// A short tree of `symbol` that the parser builds from `state` when `next` comes after it.
    pub fn before(&mut self, state: StateId, symbol: Symbol, next: Terminal) -> Option<YieldId> {
        self.search(state, symbol, next, 0)
    }

    fn search(&mut self, state: StateId, symbol: Symbol, next: Terminal, depth: usize) -> Option<YieldId> {
        let Symbol::Nonterminal(nonterminal) = symbol else {
            return self.guide.transition(state, symbol).and_then(|_| self.shortest(symbol));
        };
        if self.followers(state, symbol).is_some_and(|followers| followers.view().contains(next)) {
            return self.shortest(symbol);
        }
        if let Some(&known) = self.others.get(&(state, nonterminal, next)) {
            return known;
        }
        self.shortest(symbol).filter(|_| depth < Self::DEEPEST)?;
        // Until it is known, a rule that needs it again fails.
        self.others.insert((state, nonterminal, next), None);
        let grammar = self.guide.grammar();
        let least = |rule: RuleId| grammar.shortest().rest(grammar.items.first(rule));
        let mut rules = grammar.rules_of(nonterminal).to_vec();
        rules.sort_by_key(|&rule| least(rule));
        let mut best: Option<Yield> = None;
        for rule in rules {
            if best.as_ref().is_some_and(|best| best.length <= least(rule)) {
                break;
            }
            best = best
                .into_iter()
                .chain(self.by_rule(state, rule, next, depth))
                .min_by_key(|found| found.length);
        }
        let id = best.map(|best| self.yields.push(best));
        self.others.insert((state, nonterminal, next), id);
        id
    }

    fn by_rule(&mut self, mut state: StateId, rule: RuleId, next: Terminal, depth: usize) -> Option<Yield> {
        let (guide, mut places) = (self.guide, Vec::new());
        self.effort += 1;
        for &symbol in &guide.grammar().rules[rule].rhs {
            places.push((state, symbol));
            state = guide.transition(state, symbol)?;
        }
        guide.reduces_on(state, rule).contains(next).then_some(())?;
        let (mut parts, mut first) = (Vec::new(), None);
        for (state, symbol) in places.into_iter().rev() {
            let part = self.search(state, symbol, first.unwrap_or(next), depth + 1)?;
            first = self.yields[part].first.or(first);
            parts.push(part);
        }
        let parts = parts.iter().rev().map(|&part| &self.yields[part]);
        (parts.clone().map(|part| part.moves.len()).sum::<usize>() <= Shortest::MOST_NODES).then(|| Yield {
            moves: parts.clone().flat_map(|part| &part.moves).copied().chain([Move::Reduce(rule)]).collect(),
            first,
            length: parts.map(|part| part.length).fold(0, u32::saturating_add).min(Shortest::ENDLESS),
        })
    }
}
