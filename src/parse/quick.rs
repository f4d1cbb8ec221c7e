//! The LR driver with nothing to step through, for inputs of which only the verdict and the moves are wanted.
//!
//! It keeps a plain stack of states, and so needs memory only for the depth of the input. Its table is one array, with a
//! row for each state that it has met and a column for each symbol. A cell is filled when it is first looked at, so a
//! large table costs no more than the part of it that the inputs use.
//!
//! It only ever says "accepted". At an error, at a conflict of a GLR parser, at an action that steers the parse, and
//! after too many moves, it gives up. The stepping machine then has the last word, so the two cannot disagree.

use crate::base::{Index, IndexVec, Limits};
use crate::grammar::{Move, RuleId, Terminal};
use crate::input::Input;
use crate::table::{Action, Cell, StateId, Table};

/// Real grammars take a few moves for each token, and a few dozen where precedence is written as a chain of rules. More
/// than this may be a loop, which the stepping machine knows how to find.
const MOVES_PER_TOKEN: usize = 64;
const SPARE_MOVES: usize = 1000;
/// This bounds the table at 80 MB. PostgreSQL's whole table has fewer cells.
const MOST_CELLS: usize = 10_000_000;

/// Is told what a parse does.
pub(crate) trait Observer {
    /// A parse begins, so what an earlier attempt at the input did no longer counts.
    fn begin(&mut self);

    fn note_move(&mut self, made: Move);

    /// The parser looks at a cell that several actions want.
    fn note_contested(&mut self, cell: Cell);
}

/// Where a state's row starts among the cells.
type RowStart = u32;

#[derive(Clone, Copy)]
enum Entry {
    Unfilled,
    /// A shift, or in the column of a nonterminal, its goto.
    Push(RowStart),
    Reduce(RuleId),
    Accept,
    GiveUp,
    /// A position in the list of contested cells.
    Contested(u32),
}

#[derive(Clone, Copy)]
struct Reduction {
    length: u32,
    /// Of the rule's left side.
    column: u32,
}

pub(crate) struct QuickParser<'a> {
    table: &'a Table,
    limits: Limits,
    /// The terminals come first in a row, and then the nonterminals.
    row_length: usize,
    cells: Vec<Entry>,
    rows: IndexVec<StateId, Option<RowStart>>,
    /// In the order of their rows.
    states: Vec<StateId>,
    contested: Vec<(Cell, Entry)>,
    reductions: IndexVec<RuleId, Reduction>,
}

impl<'a> QuickParser<'a> {
    pub(crate) fn new(table: &'a Table, limits: &Limits) -> Self {
        let grammar = &*table.grammar;
        let reductions = grammar.rules.iter().map(|rule| Reduction {
            length: rule.rhs.len() as u32,
            column: (grammar.terminals.len() + rule.lhs.index()) as u32,
        });
        Self {
            table,
            limits: *limits,
            row_length: grammar.terminals.len() + grammar.nonterminals.len(),
            cells: Vec::new(),
            rows: IndexVec::filled(None, table.state_count()),
            states: Vec::new(),
            contested: Vec::new(),
            reductions: reductions.collect(),
        }
    }

    /// Whether the parser surely accepts the input. If not, `observer` has seen only a part of the parse.
    pub(crate) fn accepts(&mut self, input: &Input, observer: &mut impl Observer) -> bool {
        observer.begin();
        let Entry::Push(mut top) = self.push_of(StateId::START) else { return false };
        let mut stack = vec![top];
        let mut at = 0;
        let mut lookahead = input.terminal(at);
        let most_steps = self.limits.most_steps(input.tokens.len(), self.table.grammar.items.count());
        for _ in 0..most_steps.min(SPARE_MOVES + MOVES_PER_TOKEN * input.tokens.len()) {
            let mut entry = self.entry(top, lookahead.index());
            if let Entry::Contested(position) = entry {
                let (cell, chosen) = self.contested[position as usize];
                observer.note_contested(cell);
                entry = chosen;
            }
            match entry {
                Entry::Push(target) => {
                    observer.note_move(Move::Shift(lookahead));
                    top = target;
                    at += 1;
                    lookahead = input.terminal(at);
                }
                Entry::Reduce(rule) => {
                    observer.note_move(Move::Reduce(rule));
                    let Reduction { length, column } = self.reductions[rule];
                    stack.truncate(stack.len() - length as usize);
                    let Entry::Push(target) = self.entry(stack[stack.len() - 1], column as usize) else {
                        return false;
                    };
                    top = target;
                }
                Entry::Accept => return true,
                Entry::GiveUp | Entry::Unfilled | Entry::Contested(_) => return false,
            }
            stack.push(top);
        }
        false
    }

    #[inline]
    fn entry(&mut self, row: RowStart, column: usize) -> Entry {
        match self.cells[row as usize + column] {
            Entry::Unfilled => self.fill(row, column),
            entry => entry,
        }
    }

    #[cold]
    fn fill(&mut self, row: RowStart, column: usize) -> Entry {
        let state = self.states[row as usize / self.row_length];
        let entry = match column.checked_sub(self.table.grammar.terminals.len()) {
            Some(nonterminal) => match self.table.automaton.goto(state, Index::new(nonterminal)) {
                Some(target) => self.push_of(target),
                None => Entry::GiveUp,
            },
            None => self.action_entry(Cell { state, terminal: Terminal::new(column) }),
        };
        self.cells[row as usize + column] = entry;
        entry
    }

    fn action_entry(&mut self, cell: Cell) -> Entry {
        let grammar = &*self.table.grammar;
        let steers = |rule: RuleId| {
            grammar.rules[rule].jumps().usual.is_some() || grammar.rules[rule].macros().clear_input
        };
        let entry = match self.table.action(cell) {
            _ if grammar.settings.is_glr && self.table.conflict_actions(cell).is_some() => Entry::GiveUp,
            Some(Action::Shift(target)) => self.push_of(target),
            Some(Action::Reduce(rule)) if !steers(rule) => Entry::Reduce(rule),
            Some(Action::Accept) => Entry::Accept,
            _ => Entry::GiveUp,
        };
        if self.table.resolution(cell).is_none() {
            return entry;
        }
        self.contested.push((cell, entry));
        Entry::Contested(self.contested.len() as u32 - 1)
    }

    /// Gives the state a row if it has none yet.
    fn push_of(&mut self, state: StateId) -> Entry {
        if let Some(row) = self.rows[state] {
            return Entry::Push(row);
        }
        let start = self.cells.len();
        if start + self.row_length > MOST_CELLS {
            return Entry::GiveUp;
        }
        self.cells.resize(start + self.row_length, Entry::Unfilled);
        self.rows[state] = Some(start as RowStart);
        self.states.push(state);
        Entry::Push(start as RowStart)
    }
}
