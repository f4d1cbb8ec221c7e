//! States, their transitions and their reductions, in flat arrays, before any conflict is settled.

use smallvec::SmallVec;

use super::{Action, Cell, StateId};
use crate::base::{Index, IndexVec, Jagged, index_type};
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

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// The number of that item set in the LR(0) automaton.
    pub core: StateId,
    pub accessing_symbol: Option<Symbol>,
    pub shifted: SetId,
    pub shifts: ShiftRowId,
    pub accepts: bool,
    /// 0, unless IELR split it off; then which split that was.
    pub split_number: u32,
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub(super) shapes: IndexVec<StateId, Shape>,
    pub(super) kernels: Jagged<StateId, Item>,
    /// Runs beside `kernels`. LR(0) and SLR items have no lookaheads of their own.
    pub(super) lookaheads: Vec<SetId>,
    /// A target for each member of a shape's `shifted`, in the same order.
    pub(super) shift_rows: Jagged<ShiftRowId, StateId>,
    /// Sorted by nonterminal.
    pub(super) gotos: Jagged<StateId, (Nonterminal, StateId)>,
    /// Sorted by rule. Rule 0 is never among them.
    pub(super) reductions: Jagged<StateId, (RuleId, SetId)>,
    pub(super) sets: SetPool,
}

impl Automaton {
    /// An automaton with no states yet, and room for about so many.
    pub(super) fn new(sets: SetPool, states: usize) -> Self {
        Self {
            shapes: IndexVec::with_capacity(states),
            kernels: Jagged::default(),
            lookaheads: Vec::new(),
            shift_rows: Jagged::with_capacity(states, 8 * states),
            gotos: Jagged::with_capacity(states, 4 * states),
            reductions: Jagged::with_capacity(states, states),
            sets,
        }
    }

    pub fn state_count(&self) -> usize {
        self.shapes.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        self.shapes.indices()
    }

    /// Empty only for the state that Bison's numbering adds after the end marker.
    pub fn kernel(&self, state: StateId) -> &[Item] {
        &self.kernels[state]
    }

    /// Where one of a state's kernel items stands among them.
    #[inline]
    pub fn kernel_position(&self, grammar: &Grammar, state: StateId, item: Item) -> usize {
        let order = |&item: &Item| grammar.items.kernel_order(item);
        self.kernel(state).partition_point(|other| order(other) < order(&item))
    }

    /// The same for states with the same items, whatever the method and the numbering.
    pub fn core(&self, state: StateId) -> StateId {
        self.shapes[state].core
    }

    pub fn core_cell(&self, cell: Cell) -> Cell {
        Cell { state: self.core(cell.state), ..cell }
    }

    /// The symbol on every transition into `state`.
    #[inline]
    pub fn accessing_symbol(&self, state: StateId) -> Option<Symbol> {
        self.shapes[state].accessing_symbol
    }

    pub fn accepts(&self, state: StateId) -> bool {
        self.shapes[state].accepts
    }

    pub fn shifted(&self, state: StateId) -> Terminals<'_> {
        self.sets.get(self.shapes[state].shifted)
    }

    pub fn shift(&self, cell: Cell) -> Option<StateId> {
        self.shifted(cell.state).rank(cell.terminal).map(|position| self.shift_targets(cell.state)[position])
    }

    pub fn shifts(&self, state: StateId) -> impl Iterator<Item = (Terminal, StateId)> {
        self.shifted(state).iter().zip(self.shift_targets(state).iter().copied())
    }

    pub(super) fn shift_targets(&self, state: StateId) -> &[StateId] {
        &self.shift_rows[self.shapes[state].shifts]
    }

    pub fn gotos(&self, state: StateId) -> &[(Nonterminal, StateId)] {
        &self.gotos[state]
    }

    #[inline]
    pub(super) fn goto_id(&self, state: StateId, nonterminal: Nonterminal) -> Option<GotoId> {
        let position = self.gotos[state].binary_search_by_key(&nonterminal, |goto| goto.0).ok()?;
        Some(GotoId::new(self.gotos.range(state).start + position))
    }

    #[inline]
    pub fn goto(&self, state: StateId, nonterminal: Nonterminal) -> Option<StateId> {
        Some(self.gotos.values()[self.goto_id(state, nonterminal)?.index()].1)
    }

    pub fn transition(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => self.shift(Cell { state, terminal }),
            Symbol::Nonterminal(nonterminal) => self.goto(state, nonterminal),
        }
    }

    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> {
        self.successors(state).filter_map(|target| Some((self.accessing_symbol(target)?, target)))
    }

    /// The targets of the shifts, and then of the gotos.
    #[inline]
    pub fn successors(&self, state: StateId) -> impl Iterator<Item = StateId> + Clone {
        self.shift_targets(state).iter().copied().chain(self.gotos[state].iter().map(|goto| goto.1))
    }

    pub fn reductions(&self, state: StateId) -> impl Iterator<Item = (RuleId, Terminals<'_>)> {
        self.reductions[state].iter().map(|&(rule, lookaheads)| (rule, self.sets.get(lookaheads)))
    }

    pub fn reduces_on(&self, state: StateId, rule: RuleId) -> Option<Terminals<'_>> {
        let row = &self.reductions[state];
        Some(self.sets.get(row[row.binary_search_by_key(&rule, |reduction| reduction.0).ok()?].1))
    }

    /// Every action that wants the cell: the shift first, then the reductions by rule.
    pub fn candidates(&self, cell: Cell) -> SmallVec<[Action; 2]> {
        let accepts = cell.terminal == Terminal::END && self.accepts(cell.state);
        let shift = if accepts { Some(Action::Accept) } else { self.shift(cell).map(Action::Shift) };
        let mut candidates = SmallVec::new();
        shift.into_iter().for_each(|shift| candidates.push(shift));
        for (rule, _) in self.reductions(cell.state).filter(|(_, on)| on.contains(cell.terminal)) {
            candidates.push(Action::Reduce(rule));
        }
        candidates
    }

    /// The terminals that `state` can go on with before it reduces anything.
    pub fn directly_read(&self, state: StateId) -> TerminalSet {
        let mut read = self.shifted(state).to_set();
        if self.accepts(state) {
            read.insert(Terminal::END);
        }
        read
    }

    /// The terminals that some action of `state` wants.
    pub fn wanted(&self, state: StateId) -> TerminalSet {
        let mut wanted = self.directly_read(state);
        self.reductions(state).for_each(|(_, lookaheads)| wanted.add(lookaheads));
        wanted
    }

    /// The terminals on which a state has more than one thing to do, unless it plainly has none.
    pub(super) fn contested(&self, state: StateId, terminals: usize) -> Option<TerminalSet> {
        let is_plain = match self.reductions[state] {
            [] => true,
            [(_, only)] => !self.sets.get(only).intersects(self.shifted(state)),
            _ => false,
        };
        if is_plain && !self.accepts(state) {
            return None;
        }
        let (mut taken, mut contested) = (self.directly_read(state), TerminalSet::new(terminals));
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
        let edges = self.states().flat_map(|state| self.successors(state).map(move |target| (target, state)));
        Jagged::grouped(self.state_count(), edges)
    }

    /// Adds a state with the items of `model`'s `state`, these shifts, and these targets for its gotos.
    pub(super) fn push_like(
        &mut self,
        model: &Self,
        state: StateId,
        shifts: ShiftRowId,
        gotos: impl Iterator<Item = StateId>,
    ) {
        self.shapes.push(Shape { shifts, ..model.shapes[state] });
        self.kernels.push(model.kernels[state].iter().copied());
        self.reductions.push(model.reductions[state].iter().copied());
        self.gotos.push(model.gotos[state].iter().zip(gotos).map(|(goto, target)| (goto.0, target)));
    }

    /// The same automaton with its states in another order. `None` makes a state with nothing in it.
    pub(super) fn reordered(&self, order: &[Option<StateId>]) -> Self {
        let mut numbers = IndexVec::filled(StateId::START, self.state_count());
        for (number, state) in order.iter().enumerate() {
            state.iter().for_each(|&state| numbers[state] = StateId::new(number));
        }
        let mut result = Self::new(self.sets.clone(), order.len());
        result.shift_rows = self.shift_rows.clone();
        result.shift_rows.values_mut().iter_mut().for_each(|target| *target = numbers[*target]);
        for &state in order {
            let Some(state) = state else {
                let (core, accessing_symbol) = (StateId::new(self.state_count()), Some(Terminal::END.into()));
                result.shapes.push(Shape {
                    core,
                    accessing_symbol,
                    shifted: SetId::EMPTY,
                    shifts: result.shift_rows.push([]),
                    accepts: false,
                    split_number: 0,
                });
                result.kernels.push([]);
                result.reductions.push([]);
                result.gotos.push([]);
                continue;
            };
            result.push_like(
                self,
                state,
                self.shapes[state].shifts,
                self.gotos[state].iter().map(|goto| numbers[goto.1]),
            );
            result.lookaheads.extend(self.lookaheads.get(self.kernels.range(state)).unwrap_or_default());
        }
        result
    }
}
