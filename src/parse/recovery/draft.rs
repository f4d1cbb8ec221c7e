//! Drafts error routines from the table, in a form that `%routine` lines can hold.
//!
//! Why they end. Before the end marker each routine uses up a token: `delete` and `complete` do so
//! themselves, and a `push` is drafted only where the table is then sure to shift the lookahead. At the
//! end marker `complete` finishes the sentence, and only two other kinds of `push` are drafted:
//!
//! - A *closer* ends a rule that has two symbols before it that cannot be empty. The reduction leaves
//!   fewer such symbols on the stack, and no reduction ever leaves more.
//! - An *operand* is pushed only in states that a terminal leads to, and leads to a state that can only
//!   reduce. From then on the parser stops only after gotos, so this happens at most once.

use std::collections::VecDeque;

use crate::base::{Index, IndexVec, Jagged};
use crate::grammar::digraph::Node;
use crate::grammar::terminal_set::{SetRows, TerminalSet};
use crate::grammar::{Grammar, Nonterminal, Operation, Routine, RoutineId, Symbol, Terminal};
use crate::table::{Cell, StateId, Table};

pub fn draft_routines(table: &Table) -> IndexVec<RoutineId, Routine> {
    let grammar = &*table.grammar;
    let mut routines = IndexVec::default();
    let mut add = |on, expecting, operation, message| {
        let name = format!("e{}", routines.len() + 1);
        routines.push(Routine { name, on, expecting, operations: vec![operation], message, span: None });
    };
    let mut drafter = Drafter::new(table);
    let closer = only_closing_bracket(grammar);
    for &terminal in grammar.columns() {
        let on = drafter.safe_lookaheads(terminal);
        if !on.is_empty() {
            add(on, vec![terminal], Operation::Push(terminal), format!("missing {}", grammar.name(terminal)));
        }
    }
    if let Some(closer) = closer {
        add(vec![closer], Vec::new(), Operation::Delete, format!("unexpected {}", grammar.name(closer)));
    }
    add(vec![Terminal::END], Vec::new(), Operation::Complete, "the input ends too early".into());
    add(Vec::new(), Vec::new(), Operation::Complete, "this does not fit here".into());
    routines
}

struct Drafter<'a> {
    table: &'a Table,
    /// Where each terminal is shifted, from and to.
    shifts: Jagged<Terminal, (StateId, StateId)>,
    /// For each state, the error cells that no routine has yet.
    unclaimed: IndexVec<StateId, TerminalSet>,
    /// For each state, the lookaheads that can lead to an error before they are shifted.
    doubtful: SetRows,
}

impl<'a> Drafter<'a> {
    fn new(table: &'a Table) -> Self {
        let (grammar, automaton) = (&*table.grammar, &*table.automaton);
        let all = TerminalSet::of(grammar.used_terminals, grammar.real_terminals().chain([Terminal::END]));
        let live = automaton.states().filter(|&state| table.is_reachable(state));
        let shifts: Vec<_> = live
            .flat_map(|state| {
                let open = automaton.shifts(state).filter(move |&(_, target)| table.is_open(state, target));
                open.map(move |(terminal, target)| (terminal, (state, target)))
            })
            .collect();
        let unclaimed: IndexVec<StateId, _> =
            automaton.states().map(|state| table.error_cells(state, &all)).collect();
        let doubtful = doubtful(table, &unclaimed);
        Self {
            table,
            shifts: Jagged::grouped(grammar.used_terminals, shifts.iter().copied()),
            unclaimed,
            doubtful,
        }
    }

    /// The lookaheads on which `push terminal` is safe in every state that it would fill, which it claims.
    fn safe_lookaheads(&mut self, terminal: Terminal) -> Vec<Terminal> {
        if terminal <= Terminal::ERROR {
            return Vec::new();
        }
        let empty = TerminalSet::new(self.table.grammar.used_terminals);
        let (mut wanted, mut unsafe_somewhere) = (empty.clone(), empty);
        let shifts = &self.shifts[terminal];
        for &(state, target) in shifts {
            let mut open = self.unclaimed[state].clone();
            wanted.add(open.view());
            open.keep(self.doubtful.get(target.index()));
            unsafe_somewhere.add(open.view());
        }
        let mut at_end =
            shifts.iter().filter(|(state, _)| self.unclaimed[*state].view().contains(Terminal::END));
        if at_end.all(|&(state, target)| self.is_closer(target) || self.is_operand(state, target)) {
            unsafe_somewhere.remove(Terminal::END);
        }
        wanted.subtract(unsafe_somewhere.view());
        shifts.iter().for_each(|&(state, _)| self.unclaimed[state].subtract(wanted.view()));
        self.table.grammar.in_column_order(wanted.view()).collect()
    }

    /// Whether the state can only reduce, and has so many symbols that cannot be empty in each rule.
    fn only_reduces(&self, state: StateId, solid: impl Fn(usize) -> bool) -> bool {
        let grammar = &*self.table.grammar;
        self.table.automaton.kernel(state).iter().all(|&item| {
            let rhs = &grammar.rules[grammar.items.rule(item)].rhs;
            grammar.items.next(item).is_none()
                && solid(rhs.iter().filter(|&&symbol| !grammar.is_nullable(symbol)).count())
        })
    }

    fn is_closer(&self, target: StateId) -> bool {
        self.only_reduces(target, |solid| solid >= 3)
    }

    fn is_operand(&self, state: StateId, target: StateId) -> bool {
        let follows_goto =
            matches!(self.table.automaton.accessing_symbol(state), Some(Symbol::Nonterminal(_)));
        !follows_goto && self.only_reduces(target, |solid| solid == 1)
    }
}

/// A lookahead is doubtful in a state if its cell is an error, or reduces to a nonterminal after which
/// it is doubtful in any state. Rows are the states, and then the nonterminals.
fn doubtful(table: &Table, errors: &IndexVec<StateId, TerminalSet>) -> SetRows {
    let (grammar, automaton) = (&*table.grammar, &*table.automaton);
    let row_of = |nonterminal: Nonterminal| table.state_count() + nonterminal.index();
    let mut doubtful = SetRows::new(table.state_count() + grammar.nonterminals.len(), grammar.used_terminals);
    let (mut edges, mut kept_sets) = (Vec::new(), Vec::new());
    for state in automaton.states().filter(|&state| table.is_reachable(state)) {
        doubtful.add(state.index(), errors[state].view());
        if table.shift(Cell { state, terminal: Terminal::END }).is_some() {
            doubtful.insert(state.index(), Terminal::END);
        }
        if let Some(Symbol::Nonterminal(nonterminal)) = automaton.accessing_symbol(state) {
            edges.push((Node::new(state.index()), (row_of(nonterminal), None)));
        }
        for (rule, kept) in table.reductions(state) {
            edges.push((Node::new(row_of(grammar.rules[rule].lhs)), (state.index(), Some(kept_sets.len()))));
            kept_sets.push(kept);
        }
    }
    // Each edge lets only some terminals through, so this is not a case for `digraph::solve`.
    let dependants = Jagged::grouped(doubtful.rows(), edges.iter().copied());
    let mut pending: VecDeque<usize> = (0..table.state_count()).collect();
    while let Some(row) = pending.pop_front() {
        for &(dependant, filter) in &dependants[Node::new(row)] {
            let mut passed = doubtful.get(row).to_set();
            filter.iter().for_each(|&filter| passed.keep(kept_sets[filter].view()));
            if !passed.view().is_subset(doubtful.get(dependant)) {
                doubtful.add(dependant, passed.view());
                pending.push_back(dependant);
            }
        }
    }
    doubtful
}

/// With one kind of bracket, a closing one that does not fit is best dropped, as the Dragon book does.
/// With several, it more likely means that another is missing.
fn only_closing_bracket(grammar: &Grammar) -> Option<Terminal> {
    let mut closers = grammar.useful_rules().filter_map(|(_, rule)| match rule.rhs[..] {
        [ref before @ .., Symbol::Nonterminal(_), Symbol::Terminal(last)]
            if before.iter().any(|symbol| symbol.terminal().is_some()) =>
        {
            Some(last)
        }
        _ => None,
    });
    let first = closers.next().filter(|&first| first > Terminal::ERROR)?;
    closers.all(|other| other == first).then_some(first)
}
