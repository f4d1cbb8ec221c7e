//! The LR(0) automaton, which every method starts from.
//!
//! A state is known by its kernel. Take its closure, sort the items by the symbol after the dot, and
//! move the dot over it: each heap is the kernel of a successor.
//!
//! ```text
//! E → ( • E )           on E    E → ( E • ),  E → E • + E
//! E → • E + E     ==>   on (    E → ( • E )
//! E → • ( E )           on id   E → id •
//! E → • id
//! ```
//!
//! Successors are numbered in the order in which their symbols first appear, as in the Dragon book.
//!
//! In a large grammar hundreds of states have the same closure, with every keyword in it. Such a state
//! copies the transitions of the last one like it, and works out only those that either kernel touches.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::StateId;
use super::automaton::{Automaton, Shape, ShiftRowId};
use super::closure::{Closer, Slot};
use super::meter::{BuildError, Meter};
use crate::base::{Index, IndexVec, Jagged};
use crate::grammar::terminal_set::{SetId, SetPool, TerminalSet};
use crate::grammar::{Grammar, Item, Nonterminal, RuleId, Symbol};

/// Order is ignored, as a kernel and a row of shifts each have only one. That makes it a quick sum.
fn hash_of(entries: &[impl Index]) -> u64 {
    let mixed = entries
        .iter()
        .map(|entry| (entry.index() as u32).wrapping_mul(0x9e37_79b9))
        .map(|bits| bits ^ bits >> 15);
    FxBuildHasher.hash_one(mixed.fold(0, u32::wrapping_add))
}

/// Numbers each distinct kernel.
struct Kernels {
    kernels: Jagged<StateId, Item>,
    /// Most kernels have one item, and need no hashing. State 0 is no successor, so it means "none".
    by_only_item: IndexVec<Item, StateId>,
    others: HashTable<StateId>,
}

impl Kernels {
    #[inline]
    fn number(&mut self, grammar: &Grammar, kernel: &mut [Item]) -> StateId {
        if let [only] = *kernel {
            if self.by_only_item[only] == StateId::START {
                self.by_only_item[only] = self.kernels.push([only]);
            }
            return self.by_only_item[only];
        }
        self.number_of_several(grammar, kernel)
    }

    #[inline(never)]
    fn number_of_several(&mut self, grammar: &Grammar, kernel: &mut [Item]) -> StateId {
        kernel.sort_unstable_by_key(|&item| grammar.items.kernel_order(item));
        let hash = hash_of(kernel);
        self.others.find(hash, |&state| self.kernels[state] == *kernel).copied().unwrap_or_else(|| {
            let state = self.kernels.push(kernel.iter().copied());
            self.others.insert_unique(hash, state, |&state| hash_of(&self.kernels[state]));
            state
        })
    }
}

/// A state's transitions and reductions while they are worked out.
struct Draft {
    shifted: TerminalSet,
    /// In the order of `shifted`.
    shifts: Vec<StateId>,
    gotos: Vec<(Nonterminal, StateId)>,
    reductions: Vec<RuleId>,
}

impl Draft {
    /// Adds, changes or removes one transition.
    fn set(&mut self, symbol: Symbol, target: Option<StateId>) {
        match symbol {
            Symbol::Terminal(terminal) => {
                let had = usize::from(self.shifted.view().contains(terminal));
                self.shifted.insert(terminal);
                let position = self.shifted.view().rank(terminal).unwrap_or(0);
                self.shifts.splice(position..position + had, target);
                if target.is_none() {
                    self.shifted.remove(terminal);
                }
            }
            // States with the same closure have gotos on the same nonterminals.
            Symbol::Nonterminal(nonterminal) => {
                let position = self.gotos.partition_point(|goto| goto.0 < nonterminal);
                match target {
                    Some(target) => self.gotos[position].1 = target,
                    None => _ = self.gotos.remove(position),
                }
            }
        }
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    known: Kernels,
    automaton: Automaton,
    closer: Closer<'a>,
    /// The rules that start with each symbol.
    starting: Jagged<Slot, RuleId>,
    heaps: IndexVec<Slot, Vec<Item>>,
    /// Those with something on their heaps, in the order in which they got it.
    symbols: Vec<Symbol>,
    targets: IndexVec<Slot, StateId>,
    draft: Draft,
    /// Each distinct row of shifts, with the terminals that it shifts.
    rows: HashTable<(ShiftRowId, SetId)>,
}

pub(super) fn build(grammar: &Grammar, meter: &mut Meter) -> Result<Automaton, BuildError> {
    /// Copying pays only for a large closure under a small kernel.
    const FEW_ITEMS: usize = 8;
    const MANY_TRANSITIONS: usize = 24;
    let mut builder = Builder::new(grammar);
    let mut models: FxHashMap<Vec<Nonterminal>, StateId> = FxHashMap::default();
    let (mut kernel, mut seeds) = (Vec::new(), Vec::new());
    while builder.automaton.state_count() < builder.known.kernels.rows() {
        let state = StateId::new(builder.automaton.state_count());
        builder.known.kernels[state].clone_into(&mut kernel);
        seeds.clear();
        if kernel.len() <= FEW_ITEMS {
            seeds.extend(kernel.iter().filter_map(|&item| grammar.items.next(item)?.nonterminal()));
            seeds.sort_unstable();
            seeds.dedup();
        }
        let model = if seeds.is_empty() { None } else { models.get(&seeds) };
        let items =
            model.and_then(|&model| builder.copy(model, &kernel)).unwrap_or_else(|| builder.close(&kernel));
        let (shifts, gotos) = (builder.draft.shifts.len(), builder.draft.gotos.len());
        if shifts + gotos >= MANY_TRANSITIONS && !seeds.is_empty() {
            models.insert(seeds.clone(), state);
        }
        // Lookaheads will need some edges for each kernel item and each goto, and perhaps a set or two.
        meter.charge(
            builder.known.kernels.rows(),
            8 * (items + shifts) + 40 * (kernel.len() + gotos) + 2 * meter.set_bytes,
        )?;
        builder.add(state, &kernel);
    }
    Ok(Automaton { kernels: builder.known.kernels, ..builder.automaton })
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let slots = Slot::count(grammar);
        let by_only_item = IndexVec::filled(StateId::START, grammar.items.count());
        // Most states have a kernel of one item, and most items are such a kernel.
        let states = grammar.items.count();
        let mut known = Kernels {
            kernels: Jagged::with_capacity(states, 3 * states),
            by_only_item,
            others: HashTable::new(),
        };
        known.kernels.push([grammar.items.first(RuleId::ACCEPT)]);
        let starts: Vec<_> = grammar
            .useful_rules()
            .filter_map(|(id, rule)| Some((Slot::of(grammar, *rule.rhs.first()?), id)))
            .collect();
        let (shifts, gotos, reductions) = Default::default();
        Self {
            grammar,
            known,
            automaton: Automaton::new(SetPool::new(grammar.used_terminals), states),
            closer: Closer::new(grammar),
            rows: HashTable::with_capacity(states / 4),
            starting: Jagged::grouped(slots, starts.iter().copied()),
            heaps: IndexVec::filled(Vec::new(), slots),
            symbols: Vec::new(),
            targets: IndexVec::filled(StateId::START, slots),
            draft: Draft { shifted: TerminalSet::new(grammar.used_terminals), shifts, gotos, reductions },
        }
    }

    /// Drafts a state from its closure. Returns the number of items looked at.
    fn close(&mut self, kernel: &[Item]) -> usize {
        let (grammar, draft) = (self.grammar, &mut self.draft);
        let (closure, symbols) = (self.closer.close(kernel), &mut self.symbols);
        for &item in closure {
            let Some(symbol) = grammar.items.next(item) else {
                draft.reductions.push(grammar.items.rule(item));
                continue;
            };
            let heap = &mut self.heaps[Slot::of(grammar, symbol)];
            if heap.is_empty() {
                symbols.push(symbol);
            }
            heap.push(item.advanced());
        }
        for symbol in symbols.drain(..) {
            let slot = Slot::of(grammar, symbol);
            self.targets[slot] = self.known.number(grammar, &mut self.heaps[slot]);
            self.heaps[slot].clear();
            match symbol {
                Symbol::Terminal(terminal) => draft.shifted.insert(terminal),
                Symbol::Nonterminal(nonterminal) => draft.gotos.push((nonterminal, self.targets[slot])),
            }
        }
        draft.gotos.sort_unstable();
        draft
            .shifted
            .view()
            .iter()
            .for_each(|terminal| draft.shifts.push(self.targets[Slot::of(grammar, terminal.into())]));
        closure.len()
    }

    /// Drafts a state from a `model` with the same closure items, unless that could misnumber a new state.
    fn copy(&mut self, model: StateId, kernel: &[Item]) -> Option<usize> {
        let (grammar, automaton) = (self.grammar, &self.automaton);
        let next = |item: &Item| grammar.items.next(*item);
        let mut symbols = SmallVec::<[Symbol; 16]>::new();
        let mut add_symbols = |kernel: &[Item]| {
            for symbol in kernel.iter().filter_map(next) {
                if !symbols.contains(&symbol) {
                    symbols.push(symbol);
                }
            }
            symbols.len()
        };
        let own = add_symbols(kernel);
        add_symbols(&self.known.kernels[model]);
        let others = &symbols[own..];
        if others.iter().filter(|&&symbol| !self.starting[Slot::of(grammar, symbol)].is_empty()).count() > 1 {
            return None;
        }
        self.draft.shifted.add(automaton.shifted(model));
        self.draft.shifts.extend(automaton.shift_targets(model));
        self.draft.gotos.extend(automaton.gotos(model));
        let empty_rules = automaton
            .reductions(model)
            .map(|(rule, _)| rule)
            .filter(|&rule| grammar.rules[rule].rhs.is_empty());
        let finished = kernel.iter().filter(|&&item| grammar.items.next(item).is_none());
        self.draft.reductions.extend(empty_rules.chain(finished.map(|&item| grammar.items.rule(item))));
        let mut items = 0;
        for symbol in symbols {
            let slot = Slot::of(grammar, symbol);
            let (rules, heap) = (&self.starting[slot], &mut self.heaps[slot]);
            let in_closure =
                rules.iter().filter(|&&rule| automaton.goto(model, grammar.rules[rule].lhs).is_some());
            let in_kernel = kernel.iter().filter(|item| next(item) == Some(symbol));
            in_kernel.for_each(|item| heap.push(item.advanced()));
            in_closure.for_each(|&rule| heap.push(grammar.items.first(rule).advanced()));
            self.draft.set(symbol, (!heap.is_empty()).then(|| self.known.number(grammar, heap)));
            heap.clear();
            items += rules.len();
        }
        Some(items)
    }

    /// Moves the draft into the automaton.
    fn add(&mut self, state: StateId, kernel: &[Item]) {
        let (automaton, draft) = (&mut self.automaton, &mut self.draft);
        draft.reductions.sort_unstable();
        let accepts = draft.reductions.first() == Some(&RuleId::ACCEPT);
        automaton
            .reductions
            .push(draft.reductions[accepts.into()..].iter().map(|&rule| (rule, SetId::EMPTY)));
        draft.reductions.clear();
        automaton.gotos.push(draft.gotos.iter().copied());
        draft.gotos.clear();
        let rows = &mut automaton.shift_rows;
        let hash = hash_of(&draft.shifts);
        let known = self.rows.find(hash, |&(row, _)| rows[row] == *draft.shifts).copied();
        let (shifts, shifted) = known.unwrap_or_else(|| {
            let new = (rows.push(draft.shifts.iter().copied()), automaton.sets.intern(draft.shifted.view()));
            *self.rows.insert_unique(hash, new, |&(row, _)| hash_of(&rows[row])).get()
        });
        draft.shifts.clear();
        let accessing_symbol =
            (state != StateId::START).then(|| self.grammar.items.next(kernel[0].retreated())).flatten();
        automaton.shapes.push(Shape {
            core: state,
            accessing_symbol,
            shifted,
            shifts,
            accepts,
            split_number: 0,
        });
        draft.shifted.clear();
    }
}
