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

use std::fmt;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::automaton::{Automaton, Shape};
use super::closure::Closer;
use super::{Method, StateId};
use crate::base::{Index, IndexVec, Jagged, Limits, Progress, words};
use crate::grammar::terminal_set::{SetId, SetPool, TerminalSet};
use crate::grammar::{Grammar, Item, RuleId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildError {
    TooManyStates(Method, usize),
    /// The states are fewer than the limit, but take more room than it allows for.
    TooLarge(Method, usize),
    Cancelled,
}

impl fmt::Display for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (method, problem) = match *self {
            Self::TooManyStates(method, limit) => {
                (method, format!("passes the limit of {}", words::count(limit, "state")))
            }
            Self::TooLarge(method, limit) => (
                method,
                format!("needs more memory than the limit of {} allows for", words::count(limit, "state")),
            ),
            Self::Cancelled => return formatter.write_str("cancelled"),
        };
        write!(formatter, "the {} automaton {problem}; --max-states raises it", method.title())
    }
}

impl std::error::Error for BuildError {}

/// Keeps a construction within the limits, and reports how far it is.
pub(super) struct Meter<'a> {
    method: Method,
    most_states: usize,
    bytes: usize,
    pub set_bytes: usize,
    progress: &'a Progress,
}

impl<'a> Meter<'a> {
    const BYTES_PER_STATE: usize = 2000;

    pub fn new(grammar: &Grammar, method: Method, limits: &Limits, progress: &'a Progress) -> Self {
        Self {
            method,
            most_states: limits.states,
            bytes: 0,
            set_bytes: grammar.used_terminals.div_ceil(64) * 8,
            progress,
        }
    }

    /// Notes that there are now so many `states`, and `bytes` more in use.
    pub fn charge(&mut self, states: usize, bytes: usize) -> Result<(), BuildError> {
        self.bytes += bytes;
        self.progress.set(states);
        if states > self.most_states {
            Err(BuildError::TooManyStates(self.method, self.most_states))
        } else if self.bytes / Self::BYTES_PER_STATE > self.most_states.max(Limits::DEFAULT.states) {
            Err(BuildError::TooLarge(self.method, self.most_states))
        } else if self.progress.is_cancelled() {
            Err(BuildError::Cancelled)
        } else {
            Ok(())
        }
    }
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
        kernel.sort_unstable_by_key(|&item| grammar.items.kernel_order(item));
        let hash = FxBuildHasher.hash_one(&*kernel);
        self.others.find(hash, |&state| self.kernels[state] == *kernel).copied().unwrap_or_else(|| {
            let state = self.kernels.push(kernel.iter().copied());
            self.others.insert_unique(hash, state, |&state| FxBuildHasher.hash_one(&self.kernels[state]));
            state
        })
    }
}

pub(super) fn build(grammar: &Grammar, meter: &mut Meter) -> Result<Automaton, BuildError> {
    let items = &grammar.items;
    let slot = |symbol: Symbol| match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => grammar.used_terminals + nonterminal.index(),
    };
    let mut automaton = Automaton::new(SetPool::new(grammar.used_terminals));
    let by_only_item = IndexVec::filled(StateId::START, items.count());
    let mut known = Kernels { kernels: Jagged::default(), by_only_item, others: HashTable::new() };
    known.kernels.push([items.first(RuleId::ACCEPT)]);

    let mut closer = Closer::new(grammar);
    let mut heaps = vec![Vec::new(); grammar.used_terminals + grammar.nonterminals.len()];
    let mut shift_targets = vec![StateId::START; grammar.used_terminals];
    let mut shifted = TerminalSet::new(grammar.used_terminals);
    let (mut symbols, mut gotos, mut reductions) = (Vec::new(), Vec::new(), Vec::new());
    while automaton.state_count() < known.kernels.rows() {
        let state = StateId::new(automaton.state_count());
        let (first, kernel_size) = (known.kernels[state][0], known.kernels[state].len());
        let closure = closer.close(&known.kernels[state]);
        let mut accepts = false;
        for &item in closure {
            match items.next(item) {
                Some(symbol) => {
                    let heap = &mut heaps[slot(symbol)];
                    if heap.is_empty() {
                        symbols.push(symbol);
                    }
                    heap.push(item.advanced());
                }
                None if items.rule(item) == RuleId::ACCEPT => accepts = true,
                None => reductions.push((items.rule(item), SetId::EMPTY)),
            }
        }
        for symbol in symbols.drain(..) {
            let heap = &mut heaps[slot(symbol)];
            let target = known.number(grammar, heap);
            heap.clear();
            match symbol {
                Symbol::Terminal(terminal) => {
                    shifted.insert(terminal);
                    shift_targets[terminal.index()] = target;
                }
                Symbol::Nonterminal(nonterminal) => gotos.push((nonterminal, target)),
            }
        }
        // Lookaheads will need a set and some edges for each kernel item and each goto.
        meter.charge(
            known.kernels.rows(),
            8 * closure.len() + (kernel_size + gotos.len() + 2) * (40 + meter.set_bytes),
        )?;
        gotos.sort_unstable();
        reductions.sort_unstable();
        automaton.gotos.push(gotos.drain(..));
        automaton.reductions.push(reductions.drain(..));
        automaton.shifts.push(shifted.view().iter().map(|terminal| shift_targets[terminal.index()]));
        let accessing_symbol = (state != StateId::START).then(|| items.next(first.retreated())).flatten();
        automaton.shapes.push(Shape {
            core: state,
            accessing_symbol,
            shifted: automaton.sets.intern(shifted.view()),
            accepts,
        });
        shifted.clear();
    }
    automaton.kernels = known.kernels;
    Ok(automaton)
}
