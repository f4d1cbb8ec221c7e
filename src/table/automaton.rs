//! States, their transitions and their reductions, in flat arrays, before any conflict is settled.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Action, Cell, StateId};
use crate::base::{Index, IndexVec, Jagged, RowSizes, index_type};
use crate::grammar::terminal_set::{SetId, SetPool, TerminalSet, Terminals};
use crate::grammar::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminal};

index_type!(
    /// A transition on a nonterminal, numbered across all states.
    pub(super) GotoId
);

index_type!(
    /// The targets of a state's shifts. In a large grammar most states share theirs with others.
    pub(super) ShiftRowId
);

/// The parts of a state that have a fixed size.
#[derive(Clone, Copy, Debug)]
pub(super) struct StateInfo {
    /// The state of the LR(0) automaton that has the same items.
    pub(super) core: StateId,
    pub(super) accessing_symbol: Option<Symbol>,
    /// The terminals that it shifts.
    pub(super) shifted: SetId,
    pub(super) shift_row: ShiftRowId,
    pub(super) accepts: bool,
    /// For a state that IELR split off, which split made it, counted from 1. It is 0 for any other.
    pub(super) split_number: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub(super) infos: IndexVec<StateId, StateInfo>,
    pub(super) kernels: Jagged<StateId, Item>,
    /// By core. Only for a generator that tells states by the order in which their items were found.
    pub(super) kernels_as_found: Option<Arc<Jagged<StateId, Item>>>,
    /// One for each item in `kernels`, in the same order. LR(0) and SLR items have no lookaheads of their own.
    pub(super) lookaheads: Vec<SetId>,
    /// A target for each member of a state's `shifted`, in the same order.
    pub(super) shift_rows: Jagged<ShiftRowId, StateId>,
    /// Sorted by nonterminal.
    pub(super) gotos: Jagged<StateId, (Nonterminal, StateId)>,
    /// Sorted by rule. Rule 0 is never among them.
    pub(super) reductions: Jagged<StateId, (RuleId, SetId)>,
    pub(super) sets: SetPool,
    /// By core and rule. Only a generator that goes by the order of items needs it; see `item_order`.
    pub(super) positions_of_reductions: OnceLock<FxHashMap<(StateId, RuleId), usize>>,
    /// Only a finished table asks for these. They are large, and tables that differ only in precedence share them.
    pub(super) known_predecessors: OnceLock<Jagged<StateId, StateId>>,
}

impl Automaton {
    /// Guesses for the first allocations, which only save growing them.
    const STORED_SHIFTS_PER_STATE: usize = 8;
    const GOTOS_PER_STATE: usize = 4;

    /// An automaton with no states yet. The count only sizes the first allocations.
    pub(super) fn new(sets: SetPool, states: usize) -> Self {
        Self {
            infos: IndexVec::with_capacity(states),
            kernels: Jagged::default(),
            kernels_as_found: None,
            lookaheads: Vec::new(),
            shift_rows: Jagged::with_capacity(states, Self::STORED_SHIFTS_PER_STATE * states),
            gotos: Jagged::with_capacity(states, Self::GOTOS_PER_STATE * states),
            reductions: Jagged::with_capacity(states, states),
            sets,
            positions_of_reductions: OnceLock::new(),
            known_predecessors: OnceLock::new(),
        }
    }

    pub(super) fn state_count(&self) -> usize {
        self.infos.len()
    }

    pub(crate) fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        self.infos.indices()
    }

    /// Empty only for the state that Bison's numbering adds after the end marker.
    pub(crate) fn kernel(&self, state: StateId) -> &[Item] {
        &self.kernels[state]
    }

    pub(super) fn kernel_as_found(&self, state: StateId) -> &[Item] {
        self.kernels_as_found.as_ref().map_or(self.kernel(state), |kernels| &kernels[self.core(state)])
    }

    /// The kernel items that can go on with the cell's terminal.
    pub(super) fn shifting_items(&self, grammar: &Grammar, cell: Cell) -> impl Iterator<Item = Item> {
        let goes_on = move |item: &Item| grammar.can_start(grammar.rest(*item), cell.terminal);
        self.kernel(cell.state).iter().copied().filter(goes_on)
    }

    /// Where one of a state's kernel items stands among them.
    #[inline]
    pub(crate) fn kernel_position(&self, grammar: &Grammar, state: StateId, item: Item) -> usize {
        let order = |&item: &Item| grammar.items.kernel_order(item);
        self.kernel(state).partition_point(|other| order(other) < order(&item))
    }

    /// The same for states with the same items, whatever the method and the numbering.
    pub(crate) fn core(&self, state: StateId) -> StateId {
        self.infos[state].core
    }

    pub(crate) fn core_cell(&self, cell: Cell) -> Cell {
        Cell { state: self.core(cell.state), ..cell }
    }

    /// The symbol on every transition into `state`.
    #[inline]
    pub(crate) fn accessing_symbol(&self, state: StateId) -> Option<Symbol> {
        self.infos[state].accessing_symbol
    }

    pub(crate) fn accepts(&self, state: StateId) -> bool {
        self.infos[state].accepts
    }

    pub(crate) fn shifted(&self, state: StateId) -> Terminals<'_> {
        self.sets.get(self.infos[state].shifted)
    }

    pub(crate) fn shift(&self, cell: Cell) -> Option<StateId> {
        let position = self.shifted(cell.state).rank(cell.terminal)?;
        Some(self.shift_targets(cell.state)[position])
    }

    pub(crate) fn shifts(&self, state: StateId) -> impl Iterator<Item = (Terminal, StateId)> {
        self.shifted(state).iter().zip(self.shift_targets(state).iter().copied())
    }

    pub(super) fn shift_targets(&self, state: StateId) -> &[StateId] {
        &self.shift_rows[self.infos[state].shift_row]
    }

    pub(crate) fn gotos(&self, state: StateId) -> &[(Nonterminal, StateId)] {
        &self.gotos[state]
    }

    #[inline]
    pub(super) fn goto_id(&self, state: StateId, nonterminal: Nonterminal) -> Option<GotoId> {
        let position = self.gotos[state].binary_search_by_key(&nonterminal, |&(symbol, _)| symbol).ok()?;
        Some(GotoId::new(self.gotos.range(state).start + position))
    }

    #[inline]
    pub(crate) fn goto(&self, state: StateId, nonterminal: Nonterminal) -> Option<StateId> {
        let (_, target) = self.gotos.values()[self.goto_id(state, nonterminal)?.index()];
        Some(target)
    }

    pub(crate) fn transition(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => self.shift(Cell { state, terminal }),
            Symbol::Nonterminal(nonterminal) => self.goto(state, nonterminal),
        }
    }

    pub(crate) fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> {
        self.successors(state).filter_map(|target| Some((self.accessing_symbol(target)?, target)))
    }

    /// The targets of the shifts, and then of the gotos.
    #[inline]
    pub(crate) fn successors(&self, state: StateId) -> impl Iterator<Item = StateId> + Clone {
        let goto_targets = self.gotos[state].iter().map(|&(_, target)| target);
        self.shift_targets(state).iter().copied().chain(goto_targets)
    }

    pub(crate) fn reductions(&self, state: StateId) -> impl Iterator<Item = (RuleId, Terminals<'_>)> {
        self.reductions[state].iter().map(|&(rule, lookaheads)| (rule, self.sets.get(lookaheads)))
    }

    pub(crate) fn reduces_on(&self, state: StateId, rule: RuleId) -> Option<Terminals<'_>> {
        let row = &self.reductions[state];
        let position = row.binary_search_by_key(&rule, |&(rule, _)| rule).ok()?;
        let (_, lookaheads) = row[position];
        Some(self.sets.get(lookaheads))
    }

    /// Every action that wants the cell: the shift first, then the reductions by rule.
    pub(crate) fn candidates(&self, cell: Cell) -> SmallVec<[Action; 2]> {
        let mut candidates = SmallVec::new();
        if cell.terminal == Terminal::END && self.accepts(cell.state) {
            candidates.push(Action::Accept);
        } else if let Some(target) = self.shift(cell) {
            candidates.push(Action::Shift(target));
        }
        for (rule, lookaheads) in self.reductions(cell.state) {
            if lookaheads.contains(cell.terminal) {
                candidates.push(Action::Reduce(rule));
            }
        }
        candidates
    }

    /// The terminals that `state` can go on with before it reduces anything.
    pub(crate) fn directly_read(&self, state: StateId) -> TerminalSet {
        let mut read = self.shifted(state).to_set();
        if self.accepts(state) {
            read.insert(Terminal::END);
        }
        read
    }

    /// The terminals that some action of `state` wants.
    pub(crate) fn wanted(&self, state: StateId) -> TerminalSet {
        let mut wanted = self.directly_read(state);
        for (_, lookaheads) in self.reductions(state) {
            wanted.add(lookaheads);
        }
        wanted
    }

    /// The terminals on which a state has more than one thing to do. `None` if a quick test shows that
    /// there are none, as it does for most states.
    pub(super) fn contested(&self, state: StateId, terminals: usize) -> Option<TerminalSet> {
        let is_uncontested = match self.reductions[state] {
            [] => true,
            [(_, only)] => !self.sets.get(only).intersects(self.shifted(state)),
            _ => false,
        };
        if is_uncontested && !self.accepts(state) {
            return None;
        }
        let mut taken = self.directly_read(state);
        let mut contested = TerminalSet::new(terminals);
        // A rule can name the end marker, and so shift it where the parser would accept.
        if self.accepts(state) && self.shifted(state).contains(Terminal::END) {
            contested.insert(Terminal::END);
        }
        for (_, lookaheads) in self.reductions(state) {
            let mut both = lookaheads.to_set();
            both.keep(taken.view());
            contested.add(both.view());
            taken.add(lookaheads);
        }
        Some(contested)
    }

    pub(super) fn predecessors(&self) -> Jagged<StateId, StateId> {
        let mut sizes = RowSizes::new(self.state_count());
        for state in self.states() {
            for &target in self.shift_targets(state) {
                sizes.count(target);
            }
            for &(_, target) in self.gotos(state) {
                sizes.count(target);
            }
        }
        let mut predecessors = sizes.allocate();
        for state in self.states() {
            for &target in self.shift_targets(state) {
                predecessors.add(target, state);
            }
            for &(_, target) in self.gotos(state) {
                predecessors.add(target, state);
            }
        }
        predecessors.finish()
    }

    /// Adds a state with the items and reductions of `state` in `original`, but with other targets.
    pub(super) fn push_copy(
        &mut self,
        original: &Self,
        state: StateId,
        shift_row: ShiftRowId,
        goto_targets: impl Iterator<Item = StateId>,
    ) {
        self.infos.push(StateInfo { shift_row, ..original.infos[state] });
        self.kernels.push(original.kernels[state].iter().copied());
        self.reductions.push(original.reductions[state].iter().copied());
        let nonterminals = original.gotos[state].iter().map(|&(nonterminal, _)| nonterminal);
        self.gotos.push(nonterminals.zip(goto_targets));
    }

    /// Adds the state that Bison has after the end marker. It has nothing in it, and no way in.
    fn push_state_after_end(&mut self, core: StateId) {
        self.infos.push(StateInfo {
            core,
            accessing_symbol: Some(Terminal::END.into()),
            shifted: SetId::EMPTY,
            shift_row: self.shift_rows.push([]),
            accepts: false,
            split_number: 0,
        });
        self.kernels.push([]);
        self.reductions.push([]);
        self.gotos.push([]);
    }

    /// The same automaton with its states in another order. `None` makes the state after the end marker.
    /// A state may be left out if none of those in `order` leads to it.
    pub(super) fn reordered(&self, order: &[Option<StateId>]) -> Self {
        let mut new_numbers = IndexVec::filled(StateId::START, self.state_count());
        for (number, &entry) in order.iter().enumerate() {
            if let Some(state) = entry {
                new_numbers[state] = StateId::new(number);
            }
        }
        let mut result = Self::new(self.sets.clone(), order.len());
        result.kernels_as_found = self.kernels_as_found.clone();
        result.shift_rows = self.shift_rows.clone();
        for target in result.shift_rows.values_mut() {
            *target = new_numbers[*target];
        }
        for &entry in order {
            let Some(state) = entry else {
                let unused_core = StateId::new(self.state_count());
                result.push_state_after_end(unused_core);
                continue;
            };
            let goto_targets = self.gotos[state].iter().map(|&(_, target)| new_numbers[target]);
            result.push_copy(self, state, self.infos[state].shift_row, goto_targets);
            if let Some(lookaheads) = self.lookaheads.get(self.kernels.range(state)) {
                result.lookaheads.extend(lookaheads);
            }
        }
        result
    }
}
