//! The orders in which the textbook and Bison number states. Both go breadth first.
//!
//! The textbook takes a state's successors as their symbols appear in its items. Bison takes them by
//! symbol number, has one more state after the end marker, puts split states after all the LR(0) ones,
//! and drops the states that precedence cut off. lrdbg keeps those, at the end.

use rustc_hash::FxHashMap;

use super::closure::{Closer, Slot};
use super::{Automaton, Cell, Method, StateId, Table};
use crate::base::{Index, IndexVec};
use crate::grammar::{Grammar, Symbol, Terminal};

/// Puts the successors of one state after another in the textbook's order.
pub(super) struct TextbookSorter<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    closer: Closer<'a>,
    /// The successors that are still to be met, each with its place, by symbol.
    waiting: IndexVec<Slot, Option<(usize, StateId)>>,
}

impl<'a> TextbookSorter<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let waiting = IndexVec::filled(None, Slot::count(grammar));
        Self { grammar, automaton, closer: Closer::new(grammar), waiting }
    }

    /// The wanted successors, each with its place in [`Automaton::successors`].
    pub fn successors(
        &mut self,
        state: StateId,
        is_wanted: impl Fn(StateId) -> bool,
    ) -> Vec<(usize, StateId)> {
        let (grammar, automaton) = (self.grammar, self.automaton);
        let mut wanted: Vec<_> =
            automaton.successors(state).enumerate().filter(|&(_, target)| is_wanted(target)).collect();
        if wanted.len() > 1 {
            for (place, target) in wanted.drain(..) {
                if let Some(symbol) = automaton.accessing_symbol(target) {
                    self.waiting[Slot::of(grammar, symbol)] = Some((place, target));
                }
            }
            for &item in self.closer.close(automaton.kernel(state)) {
                wanted.extend(
                    grammar.items.next(item).and_then(|next| self.waiting[Slot::of(grammar, next)].take()),
                );
            }
        }
        wanted
    }
}

/// The states that the start reaches.
pub(super) fn textbook_order(grammar: &Grammar, automaton: &Automaton) -> Vec<Option<StateId>> {
    let (mut order, mut done) = (vec![Some(StateId::START)], 0);
    let mut seen = IndexVec::filled(false, automaton.state_count());
    let mut sorter = TextbookSorter::new(grammar, automaton);
    while let Some(&Some(state)) = order.get(done) {
        done += 1;
        for (_, target) in sorter.successors(state, |target| !seen[target]) {
            seen[target] = true;
            order.push(Some(target));
        }
    }
    order
}

/// Bison numbers terminals before nonterminals, and each kind by where it is declared.
pub(super) type SymbolOrder = (u8, usize);

/// Where the symbol that leads to `state` stands among Bison's.
pub(super) fn symbol_order(grammar: &Grammar, automaton: &Automaton, state: StateId) -> SymbolOrder {
    match automaton.accessing_symbol(state) {
        Some(Symbol::Terminal(terminal)) if terminal <= Terminal::ERROR => (0, terminal.index()),
        Some(Symbol::Terminal(terminal)) => (1, grammar.terminals[terminal].span.start()),
        Some(Symbol::Nonterminal(nonterminal)) => (2, grammar.nonterminals[nonterminal].span.start()),
        None => (0, 0),
    }
}

/// One state for each core, in Bison's order. `None` is its state after the end marker.
pub(super) fn bison_core_order(grammar: &Grammar, automaton: &Automaton) -> Vec<Option<StateId>> {
    let (mut order, mut done) = (vec![Some(StateId::START)], 0);
    let mut seen = IndexVec::filled(false, automaton.state_count());
    while let Some(&state) = order.get(done) {
        done += 1;
        let Some(state) = state else { continue };
        if automaton.accepts(state) && automaton.shift(Cell { state, terminal: Terminal::END }).is_none() {
            order.push(None);
        }
        let is_new = |&target: &StateId| !std::mem::replace(&mut seen[automaton.core(target)], true);
        let mut new: Vec<_> = automaton.successors(state).filter(is_new).collect();
        new.sort_by_key(|&state| symbol_order(grammar, automaton, state));
        order.extend(new.into_iter().map(Some));
    }
    order
}

pub(super) fn bison_order(table: &Table) -> Vec<Option<StateId>> {
    let (grammar, automaton) = (&*table.grammar, &*table.automaton);
    let mut order = bison_core_order(grammar, automaton);
    let mut placed = IndexVec::filled(false, automaton.state_count());
    order.iter().flatten().for_each(|&state| placed[state] = true);
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        done += 1;
        let successors = state.into_iter().flat_map(|state| automaton.successors(state));
        let mut new: Vec<_> =
            successors.filter(|&target| !std::mem::replace(&mut placed[target], true)).collect();
        new.sort_by_key(|&state| symbol_order(grammar, automaton, state));
        order.extend(new.into_iter().map(Some));
    }
    if table.method == Method::Ielr {
        let cores: FxHashMap<_, _> = order
            .iter()
            .enumerate()
            .rev()
            .map(|(position, state)| (state.map(|state| automaton.core(state)), position))
            .collect();
        order.sort_by_key(|state| {
            (
                state.map_or(0, |state| automaton.shapes[state].split_number),
                cores[&state.map(|state| automaton.core(state))],
            )
        });
    }
    if !matches!(grammar.settings.define("lr.keep-unreachable-state"), Some("" | "true")) {
        order.sort_by_key(|state| state.is_some_and(|state| !table.is_reachable(state)));
    }
    order
}
