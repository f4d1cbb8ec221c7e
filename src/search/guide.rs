//! What every search on one table shares: the moves that are allowed, and the distances that steer it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::base::{IndexVec, Jagged};
use crate::grammar::terminal_set::{SetId, SetPool, Terminals};
use crate::grammar::{Grammar, Item, Nonterminal, RuleId, Shortest, Symbol, Terminal};
use crate::table::{Action, Cell, StateId, Table};

/// Which of the automaton's moves a search may make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SearchScope {
    /// Those that the parser makes.
    Chosen,
    /// Those, and the other actions of its conflicts.
    Rivals,
    /// Also those that precedence took out.
    Any,
}

pub struct Guide {
    pub table: Arc<Table>,
    pub(super) sets: SetPool,
    /// The terminals that each state may shift, with the end marker if it may accept.
    shiftable: IndexVec<StateId, SetId>,
    /// The terminals on which it may do anything.
    viable: IndexVec<StateId, SetId>,
    reductions: Jagged<StateId, (RuleId, SetId)>,
    /// For each kernel item, the fewest tokens of a sentence that lie before its dot or after its rule.
    surroundings: Jagged<StateId, u32>,
    corners: IndexVec<Nonterminal, OnceLock<FxHashMap<Nonterminal, u32>>>,
}

impl Guide {
    pub fn new(table: Arc<Table>, scope: SearchScope) -> Self {
        let (grammar, automaton) = (&*table.grammar, &*table.automaton);
        let mut guide = Self {
            table: table.clone(),
            sets: SetPool::new(grammar.used_terminals),
            shiftable: IndexVec::default(),
            viable: IndexVec::default(),
            reductions: Jagged::default(),
            surroundings: Jagged::default(),
            corners: grammar.nonterminals.iter().map(|_| OnceLock::new()).collect(),
        };
        for state in automaton.states() {
            let mut shiftable = automaton.directly_read(state);
            let mut reductions: Vec<_> =
                automaton.reductions(state).map(|(rule, on)| (rule, on.to_set())).collect();
            for outcome in table.resolutions(state).iter().filter(|_| scope != SearchScope::Any) {
                let cell = Cell { state, terminal: outcome.terminal };
                let rivals = table.rivals(cell).filter(|_| scope == SearchScope::Rivals);
                let kept = rivals.unwrap_or(std::slice::from_ref(&outcome.chosen));
                if !kept[0].is_shift() {
                    shiftable.remove(cell.terminal);
                }
                reductions
                    .iter_mut()
                    .filter(|(rule, _)| kept.binary_search(&Action::Reduce(*rule)).is_err())
                    .for_each(|(_, on)| on.remove(cell.terminal));
            }
            guide.shiftable.push(guide.sets.intern(shiftable.view()));
            reductions.iter().for_each(|(_, on)| shiftable.add(on.view()));
            guide.viable.push(guide.sets.intern(shiftable.view()));
            guide.reductions.push(reductions.iter().map(|(rule, on)| (*rule, guide.sets.intern(on.view()))));
            guide.surroundings.push(automaton.kernel(state).iter().map(|_| Shortest::ENDLESS));
        }
        guide.measure_surroundings();
        guide
    }

    pub fn grammar(&self) -> &Grammar {
        &self.table.grammar
    }

    pub fn shiftable(&self, state: StateId) -> Terminals<'_> {
        self.sets.get(self.shiftable[state])
    }

    pub fn viable(&self, state: StateId) -> Terminals<'_> {
        self.sets.get(self.viable[state])
    }

    pub fn reductions(&self, state: StateId) -> impl Iterator<Item = (RuleId, Terminals<'_>)> {
        self.reductions[state].iter().map(|&(rule, on)| (rule, self.sets.get(on)))
    }

    pub fn reduces_on(&self, state: StateId, rule: RuleId) -> Terminals<'_> {
        let row = &self.reductions[state];
        self.sets.get(
            row.binary_search_by_key(&rule, |reduction| reduction.0).map_or(SetId::EMPTY, |at| row[at].1),
        )
    }

    pub fn transition(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let is_open = |terminal| {
            self.shiftable(state).contains(terminal)
                && !(terminal == Terminal::END && self.table.automaton.accepts(state))
        };
        symbol.terminal().is_none_or(is_open).then(|| self.table.automaton.transition(state, symbol))?
    }

    pub(super) fn surroundings(&self, state: StateId) -> &[u32] {
        &self.surroundings[state]
    }

    pub(super) fn position(&self, state: StateId, item: Item) -> usize {
        self.table.automaton.kernel_position(self.grammar(), state, item)
    }

    /// Dijkstra's algorithm from the first item. Moving the dot costs the symbol that it passes, and
    /// stepping into a nonterminal's rules costs what the item still has after that nonterminal.
    fn measure_surroundings(&mut self) {
        let table = self.table.clone();
        let (grammar, shortest) = (&*table.grammar, table.grammar.shortest());
        let start = grammar.items.first(RuleId::ACCEPT);
        let mut entered = rustc_hash::FxHashSet::default();
        // With `true`, the item's next nonterminal is to be stepped into.
        let mut queue = BinaryHeap::from([Reverse((0, StateId::START, start, false))]);
        self.surroundings[StateId::START][0] = 0;
        while let Some(Reverse((cost, state, item, steps_in))) = queue.pop() {
            let inner = grammar.items.next(item).and_then(Symbol::nonterminal).filter(|_| steps_in);
            let rules = inner
                .filter(|&inner| entered.insert((state, inner)))
                .map_or(&[][..], |inner| grammar.rules_of(inner));
            let own =
                (!steps_in && cost == self.surroundings[state][self.position(state, item)]).then_some(item);
            for item in own.into_iter().chain(rules.iter().map(|&rule| grammar.items.first(rule))) {
                let Some(next) = grammar.items.next(item) else { continue };
                if next.nonterminal().is_some_and(|inner| !entered.contains(&(state, inner))) {
                    queue.push(Reverse((
                        (cost + shortest.rest(item.advanced())).min(Shortest::ENDLESS),
                        state,
                        item,
                        true,
                    )));
                }
                let Some(target) = self.transition(state, next) else { continue };
                let (position, cost) = (self.position(target, item.advanced()), cost + shortest.length(next));
                if cost < self.surroundings[target][position] {
                    self.surroundings[target][position] = cost;
                    queue.push(Reverse((cost, target, item.advanced(), false)));
                }
            }
        }
    }

    /// The fewest tokens that must come after `inner` for `outer` to start with it.
    pub(super) fn corner(&self, outer: Nonterminal, inner: Nonterminal) -> Option<u32> {
        if outer == inner {
            return Some(0);
        }
        let grammar = self.grammar();
        let corners = self.corners[outer].get_or_init(|| {
            let (mut costs, mut queue) = (FxHashMap::default(), BinaryHeap::from([Reverse((0, outer))]));
            while let Some(Reverse((cost, nonterminal))) = queue.pop() {
                if costs.contains_key(&nonterminal) {
                    continue;
                }
                costs.insert(nonterminal, cost);
                for item in grammar.rules_of(nonterminal).iter().map(|&rule| grammar.items.first(rule)) {
                    if let Some(Symbol::Nonterminal(first)) = grammar.items.next(item) {
                        queue.push(Reverse((
                            (cost + grammar.shortest().rest(item.advanced())).min(Shortest::ENDLESS),
                            first,
                        )));
                    }
                }
            }
            costs
        });
        corners.get(&inner).copied()
    }
}
