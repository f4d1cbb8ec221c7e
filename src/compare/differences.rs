//! Where two tables act differently.
//!
//! Walk both automata from their start states over the symbols of the same name, and compare the rows
//! of each pair of states that is met. If no cell differs, the two parsers make the same moves on every
//! input that either accepts: they start in a pair, and each move that they agree on leads to another.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::Correspondence;
use super::sides::{Side, Sides};
use crate::base::{Index, IndexVec, index_type};
use crate::grammar::Terminal;
use crate::table::{Action, Cell, ConflictId, StateId, Table};

/// A change of rules can pair each state with many, so the list of differences is cut off here.
const MOST_KEPT: usize = 200_000;

index_type!(pub(super) PairId);

/// Two states that the same symbols lead to.
#[derive(Clone, Copy, Debug)]
struct StatePair {
    states: Sides<StateId>,
    /// The pair that it was first reached from.
    parent: Option<PairId>,
}

/// A terminal in both tables. One that only one grammar has is `None` in the other.
type Column = Sides<Option<Terminal>>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Difference {
    pub pair: PairId,
    pub terminals: Column,
    /// `None` for an error of any kind.
    pub actions: Sides<Option<Action>>,
}

#[derive(Debug, Default)]
pub struct Differences {
    pairs: IndexVec<PairId, StatePair>,
    pub(super) list: Vec<Difference>,
    pub(super) correspondence: Correspondence,
    /// The new table's cells that act differently, or whose conflict has come or gone.
    pub changed: FxHashSet<Cell>,
    /// Conflicts of the old table that the new one lacks.
    pub settled: Vec<ConflictId>,
    /// Conflicts of the new table that the old one lacks.
    pub added: Vec<ConflictId>,
}

impl Differences {
    pub fn new(old: &Table, new: &Table) -> Self {
        let correspondence = Correspondence::new(&old.grammar, &new.grammar);
        let tables = Sides { old, new };
        let comparison = Comparison {
            tables,
            found: Self { correspondence, ..Self::default() },
            seen: FxHashSet::default(),
            is_in_both: tables.map(|table| IndexVec::filled(false, table.conflicts.len())),
        };
        comparison.run()
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub(super) fn state(&self, pair: PairId, side: Side) -> StateId {
        self.pairs[pair].states[side]
    }

    /// The stack of one table's states on the way to a pair.
    pub(super) fn path(&self, pair: PairId, side: Side) -> Vec<StateId> {
        let way_back = std::iter::successors(Some(pair), |&pair| self.pairs[pair].parent);
        let mut path: Vec<_> = way_back.map(|pair| self.state(pair, side)).collect();
        path.reverse();
        path
    }
}

struct Comparison<'a> {
    tables: Sides<&'a Table>,
    found: Differences,
    seen: FxHashSet<Sides<StateId>>,
    /// For each conflict, whether the other table has one in a cell that is paired with it.
    is_in_both: Sides<IndexVec<ConflictId, bool>>,
}

impl Comparison<'_> {
    fn run(mut self) -> Differences {
        let has_same_rules = self.tables.old.grammar.has_rules_of(&self.tables.new.grammar);
        let all_columns = self.all_columns();
        self.add_pair(Sides { old: StateId::START, new: StateId::START }, None);
        // The list of pairs is also the queue of a breadth-first walk, so each pair's path is a shortest one.
        let mut done = 0;
        while done < self.found.pairs.len() {
            let pair = PairId::new(done);
            if has_same_rules {
                // With the same rules, any other difference is only in how soon an error is noticed.
                for terminal in self.contested_terminals(pair) {
                    self.compare_cells(pair, Sides { old: Some(terminal), new: Some(terminal) });
                }
            } else {
                for &column in &all_columns {
                    self.compare_cells(pair, column);
                }
            }
            self.add_successors(pair);
            done += 1;
        }
        self.found.settled = self.conflicts_only_in(Side::Old);
        self.found.added = self.conflicts_only_in(Side::New);
        self.found
    }

    fn all_columns(&self) -> Vec<Column> {
        let Sides { old, new } = self.tables.map(|table| &*table.grammar);
        let mut columns = Vec::new();
        for terminal in old.terminals.indices() {
            columns.push(Sides { old: Some(terminal), new: self.found.correspondence.terminal(terminal) });
        }
        for terminal in new.terminals.indices() {
            if old.twin_of(new, terminal).is_none() {
                columns.push(Sides { old: None, new: Some(terminal) });
            }
        }
        columns
    }

    /// Those that several actions want in either state. The grammars must number their terminals alike.
    fn contested_terminals(&self, pair: PairId) -> BTreeSet<Terminal> {
        let old = self.tables.old.resolutions(self.found.state(pair, Side::Old));
        let new = self.tables.new.resolutions(self.found.state(pair, Side::New));
        old.iter().chain(new).map(|resolution| resolution.terminal).collect()
    }

    fn compare_cells(&mut self, pair: PairId, terminals: Column) {
        let tables = self.tables;
        let states = self.found.pairs[pair].states;
        let cells = Sides::from_fn(|side| Some(Cell { state: states[side], terminal: terminals[side]? }));
        let conflicts = Sides::from_fn(|side| tables[side].conflict_at(cells[side]?));
        let actions = Sides::from_fn(|side| {
            tables[side].action(cells[side]?).filter(|&action| action != Action::Error)
        });

        if let Sides { old: Some(old), new: Some(new) } = conflicts {
            self.is_in_both.old[old] = true;
            self.is_in_both.new[new] = true;
        }
        if self.found.list.len() >= MOST_KEPT {
            return;
        }
        let acts_differently = !self.are_alike(actions);
        if acts_differently {
            self.found.list.push(Difference { pair, terminals, actions });
        }
        if let Some(cell) = cells.new
            && (acts_differently || conflicts.old.is_some() != conflicts.new.is_some())
        {
            self.found.changed.insert(cell);
        }
    }

    fn are_alike(&self, actions: Sides<Option<Action>>) -> bool {
        match (actions.old, actions.new) {
            // Their targets are compared as a pair of their own.
            (Some(Action::Shift(_)), Some(Action::Shift(_))) => true,
            (Some(Action::Reduce(old)), Some(Action::Reduce(new))) => {
                self.found.correspondence.rule(old) == Some(new)
            }
            (old, new) => old == new,
        }
    }

    /// Follows the transitions that both parsers can make.
    fn add_successors(&mut self, pair: PairId) {
        let Sides { old, new } = self.tables;
        let states = self.found.pairs[pair].states;
        for (old_symbol, old_target) in old.automaton.transitions(states.old) {
            if old.keeps_transition(states.old, old_target)
                && let Some(new_symbol) = self.found.correspondence.symbol(old_symbol)
                && let Some(new_target) = new.automaton.transition(states.new, new_symbol)
                && new.keeps_transition(states.new, new_target)
            {
                self.add_pair(Sides { old: old_target, new: new_target }, Some(pair));
            }
        }
    }

    fn add_pair(&mut self, states: Sides<StateId>, parent: Option<PairId>) {
        if self.seen.insert(states) {
            self.found.pairs.push(StatePair { states, parent });
        }
    }

    fn conflicts_only_in(&self, side: Side) -> Vec<ConflictId> {
        let is_in_both = &self.is_in_both[side];
        // The walk never comes to a state that precedence cut off, so it knows nothing of a conflict there.
        let table = self.tables[side];
        let is_walked = |id: ConflictId| table.is_reachable(table.conflicts[id].cell.state);
        is_in_both.indices().filter(|&id| !is_in_both[id] && is_walked(id)).collect()
    }
}
