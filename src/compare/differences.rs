//! Where two tables act differently.
//!
//! Walk both automata from their start states over the symbols of the same name, and compare the rows
//! of each pair of states that is met. If no cell differs, the two parsers make the same moves on every
//! input that either accepts.

use rustc_hash::FxHashSet;

use super::Correspondence;
use crate::base::IndexVec;
use crate::grammar::Terminal;
use crate::table::{Action, Cell, ConflictId, StateId, Table};

/// Arrays of two hold the old table's and then the new one's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Difference {
    pub pair: usize,
    /// A terminal that only one grammar has is `None` in the other.
    pub terminals: [Option<Terminal>; 2],
    pub actions: [Option<Action>; 2],
}

#[derive(Debug, Default)]
pub struct Differences {
    /// Each pair of states, with the pair that it was first reached from.
    pub(super) pairs: Vec<([StateId; 2], usize)>,
    pub(super) list: Vec<Difference>,
    pub(super) names: Correspondence,
    /// The new table's cells that act differently, or whose conflict has come or gone.
    pub changed: FxHashSet<Cell>,
    /// Conflicts of the old table that the new one lacks, and the other way round.
    pub settled: Vec<ConflictId>,
    pub added: Vec<ConflictId>,
}

impl Differences {
    /// Rule changes can pair each state with many.
    const MOST_KEPT: usize = 200_000;

    pub fn new(old: &Table, new: &Table) -> Self {
        let names = Correspondence::new(&old.grammar, &new.grammar);
        let has_same_rules = old.grammar.has_rules_of(&new.grammar);
        let in_old = |terminal: Terminal| old.grammar.twin_of(&new.grammar, terminal);
        let mut all_terminals: Vec<_> = old
            .grammar
            .terminals
            .indices()
            .map(|terminal| [Some(terminal), names.terminal(terminal)])
            .collect();
        all_terminals.extend(
            new.grammar
                .terminals
                .indices()
                .filter(|&terminal| in_old(terminal).is_none())
                .map(|terminal| [None, Some(terminal)]),
        );

        let mut all = Self { pairs: vec![([StateId::START; 2], 0)], names, ..Self::default() };
        let mut seen = FxHashSet::default();
        let mut is_kept = [old, new].map(|table| IndexVec::filled(false, table.conflicts.len()));
        let mut done = 0;
        while let Some(&(states, _)) = all.pairs.get(done) {
            // With the same rules, any other difference is only in how soon an error is noticed.
            let contested = old
                .resolutions(states[0])
                .iter()
                .chain(new.resolutions(states[1]))
                .map(|outcome| outcome.terminal);
            let contested: std::collections::BTreeSet<_> = contested.collect();
            let contested: Vec<_> = contested.into_iter().map(|terminal| [Some(terminal); 2]).collect();
            for &terminals in if has_same_rules { &contested } else { &all_terminals } {
                let cells = [0, 1].map(|side| Some(Cell { state: states[side], terminal: terminals[side]? }));
                let actions = [(old, cells[0]), (new, cells[1])]
                    .map(|(table, cell)| table.action(cell?).filter(|&action| action != Action::Error));
                let conflicts =
                    [(old, cells[0]), (new, cells[1])].map(|(table, cell)| table.conflict_at(cell?));
                if let [Some(before), Some(after)] = conflicts {
                    (is_kept[0][before], is_kept[1][after]) = (true, true);
                }
                let is_alike = all.are_alike(actions);
                if all.list.len() < Self::MOST_KEPT {
                    all.list.extend((!is_alike).then_some(Difference { pair: done, terminals, actions }));
                    all.changed.extend(
                        cells[1].filter(|_| !is_alike || conflicts[0].is_some() != conflicts[1].is_some()),
                    );
                }
            }
            for (symbol, target) in
                old.automaton.transitions(states[0]).filter(|&(_, target)| old.is_open(states[0], target))
            {
                let other =
                    all.names.symbol(symbol).and_then(|symbol| new.automaton.transition(states[1], symbol));
                if let Some(other) =
                    other.filter(|&other| new.is_open(states[1], other) && seen.insert([target, other]))
                {
                    all.pairs.push(([target, other], done));
                }
            }
            done += 1;
        }
        [all.settled, all.added] =
            is_kept.map(|is_kept| is_kept.indices().filter(|&id| !is_kept[id]).collect());
        all
    }

    fn are_alike(&self, actions: [Option<Action>; 2]) -> bool {
        match actions {
            [Some(Action::Shift(_)), Some(Action::Shift(_))] => true,
            [Some(Action::Reduce(before)), after] => {
                self.names.rule(before).is_some_and(|rule| after == Some(Action::Reduce(rule)))
            }
            [before, after] => before == after,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// The stack of one table's states on the way to a pair.
    pub(super) fn path(&self, pair: usize, side: usize) -> Vec<StateId> {
        let back = std::iter::successors(Some(pair), |&pair| (pair > 0).then(|| self.pairs[pair].1));
        let mut path: Vec<_> = back.map(|pair| self.pairs[pair].0[side]).collect();
        path.reverse();
        path
    }
}
