//! Works out which row of a student's table is which state, though some of its cells are wrong.
//!
//! If a row is a state, then where the row goes on a symbol is likely to be where the state goes. So pairs suggest
//! further pairs, beginning with the start state. One wrong shift must not make all the rows behind it wrong, so the
//! suggestions are not taken in the order of a walk. Each is scored by how much the two differ over the next few moves,
//! and the best is taken first. A wrong shift then suggests a poor pair, and by its turn both halves are taken.
//! A state that no suggestion gives a row gets the most similar one that is left.
//!
//! That can still go astray near a mistake. So it is done from each of the likeliest rows for the start, two states then
//! swap their rows as long as that leaves fewer differences, and the pairing with the fewest is kept.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::base::Budget;
use crate::grammar::{RuleId, Symbol};

/// The pairs that are compared for one score. Two states of one shape mostly differ within two moves.
const PAIRS_COMPARED: usize = 12;
/// In a grammar of expressions, the states after an operator or a bracket look like the start.
const STARTS_TRIED: usize = 4;
/// The entries that the swaps for one start may compare. That is many rounds for a table that a student fills in.
const SWAP_BUDGET: usize = 3_000_000;

/// An entry without the number of a state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Enter,
    Reduce(RuleId),
    Accept,
}

/// A row or a state. It leads to others of its own side, by their positions.
#[derive(Default)]
pub(super) struct Shape {
    /// Sorted.
    pub(super) entries: Vec<(Symbol, Kind)>,
    pub(super) moves: BTreeMap<Symbol, usize>,
}

impl Shape {
    fn difference(&self, other: &Self) -> usize {
        let shared = self.entries.iter().filter(|entry| other.entries.binary_search(entry).is_ok()).count();
        self.entries.len() + other.entries.len() - 2 * shared
    }
}

#[derive(Clone)]
struct Pairing<'a> {
    rows: &'a [Shape],
    states: &'a [Shape],
    row_of_state: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

/// For each state, its row. The first state is the start.
pub(super) fn pair(rows: &[Shape], states: &[Shape]) -> Vec<Option<usize>> {
    let unpaired =
        Pairing { rows, states, row_of_state: vec![None; states.len()], is_taken: vec![false; rows.len()] };
    let mut starts = Vec::from_iter(0..rows.len());
    starts.sort_by_cached_key(|&row| unpaired.score(row, 0));
    let pairings = starts.into_iter().take(STARTS_TRIED).map(|start| {
        let mut pairing = unpaired.clone();
        pairing.spread_from(start, 0);
        pairing.pair_the_rest();
        pairing.swap_while_better();
        pairing
    });
    pairings.min_by_key(Pairing::differences).unwrap_or(unpaired).row_of_state
}

impl Pairing<'_> {
    fn pair_the_rest(&mut self) {
        let mut left = Vec::new();
        for state in (0..self.states.len()).filter(|&state| self.row_of_state[state].is_none()) {
            let free_rows = (0..self.rows.len()).filter(|&row| !self.is_taken[row]);
            left.extend(free_rows.map(|row| (self.rows[row].difference(&self.states[state]), row, state)));
        }
        left.sort_unstable();
        for (_, row, state) in left {
            self.spread_from(row, state);
        }
    }

    /// The entries in which paired rows and states differ, with the moves that lead to the wrong row.
    fn differences(&self) -> usize {
        let mut count = 0;
        for (state, &row) in self.row_of_state.iter().enumerate() {
            let Some(row) = row else { continue };
            count += self.rows[row].difference(&self.states[state]);
            count += self
                .suggestions(row, state)
                .filter(|&(next, real)| self.row_of_state[real] != Some(next))
                .count();
        }
        count
    }

    fn swap_while_better(&mut self) {
        let budget = Budget::new(SWAP_BUDGET);
        let work = self.states.iter().chain(self.rows).map(|shape| shape.entries.len() + 1).sum();
        let mut fewest = self.differences();
        let mut before_round = usize::MAX;
        while (1..before_round).contains(&fewest) {
            before_round = fewest;
            for (one, other) in (0..self.states.len()).flat_map(|one| (0..one).map(move |other| (one, other)))
            {
                if budget.is_spent() {
                    return;
                }
                budget.spend(work);
                self.row_of_state.swap(one, other);
                match self.differences() {
                    fewer if fewer < fewest => fewest = fewer,
                    _ => self.row_of_state.swap(one, other),
                }
            }
        }
    }

    fn suggestions(&self, row: usize, state: usize) -> impl Iterator<Item = (usize, usize)> {
        let real = &self.states[state].moves;
        self.rows[row].moves.iter().filter_map(move |(symbol, &next)| Some((next, *real.get(symbol)?)))
    }

    fn is_free(&self, row: usize, state: usize) -> bool {
        !self.is_taken[row] && self.row_of_state[state].is_none()
    }

    /// The entries in which the two and those after them differ, and the moves that contradict a pair.
    fn score(&self, row: usize, state: usize) -> usize {
        let mut pairs = vec![(row, state)];
        let mut score = 0;
        for position in 0..PAIRS_COMPARED {
            let Some(&(row, state)) = pairs.get(position) else { break };
            score += self.rows[row].difference(&self.states[state]);
            for (row, state) in self.suggestions(row, state) {
                let overlap = pairs.iter().find(|&&(other_row, other)| other_row == row || other == state);
                if overlap.is_none() && self.is_free(row, state) {
                    if pairs.len() < PAIRS_COMPARED {
                        pairs.push((row, state));
                    }
                } else if overlap != Some(&(row, state)) && self.row_of_state[state] != Some(row) {
                    score += 1;
                }
            }
        }
        score
    }

    fn spread_from(&mut self, row: usize, state: usize) {
        let mut queue = BinaryHeap::from([Reverse((0, row, state))]);
        while let Some(Reverse((_, row, state))) = queue.pop() {
            if !self.is_free(row, state) {
                continue;
            }
            self.is_taken[row] = true;
            self.row_of_state[state] = Some(row);
            for (row, state) in self.suggestions(row, state).filter(|&(row, state)| self.is_free(row, state))
            {
                queue.push(Reverse((self.score(row, state), row, state)));
            }
        }
    }
}
