//! Finds the sentences that the rules derive and the parser rejects, or proves that there are none.
//!
//! Call a stack *viable* if the rules can accept the rest of the input from it. The parser starts with a
//! viable stack on every sentence, and can give that up only in a cell where it takes one action and drops
//! another. Such a cell and a dropped action make a [`Choice`]. It is *harmless* if, whatever the stack,
//! every input that the dropped action could go on with can be gone on with after the taken one too. If all
//! choices are harmless the stack stays viable, so the parser accepts, provided that it ends at all.
//!
//! - `inclusion` decides whether a choice is harmless. Where it is not, that gives a sentence to try.
//! - `case` is one step of that argument, over the sets of states in `state_sets`.
//! - `witness` makes a real sentence of a failed case, and runs it through both parsers.
//!
//! The question is undecidable in general, so some choices stay open.

mod case;
mod inclusion;
mod reach;
mod state_sets;
#[cfg(test)]
mod tests;
mod witness;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Answer;
use crate::base::{Budget, Progress};
use crate::grammar::{Endlessness, Terminal};
use crate::parse::{Departure, Tree};
use crate::search::SearchSpace;
use crate::table::{Action, Cell, Table};
use inclusion::Examiner;
use reach::Reach;

/// An action that wants a cell, and that the parser never takes there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub cell: Cell,
    pub dropped: Action,
}

/// What losses have in common when one edit would mend them all.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cause {
    /// `%nonassoc` emptied the cell.
    pub is_intended: bool,
    /// The declarations that settled the cell, or else the rules that compete in it.
    pub lines: Vec<usize>,
}

impl Choice {
    fn cause(self, table: &Table) -> Cause {
        let is_intended = table.action(self.cell) == Some(Action::Error);
        Cause { is_intended, lines: table.deciding_lines(self.cell, self.dropped) }
    }
}

/// A sentence that the parser was seen to reject.
#[derive(Clone, Debug)]
pub struct Loss {
    pub tree: Tree,
    pub departure: Departure,
    pub cause: Cause,
}

#[derive(Debug)]
pub struct Audit {
    pub table: Arc<Table>,
    /// The shortest found for each cause. The accidental ones come first, and then the short ones.
    pub losses: Vec<Loss>,
    pub choice_count: usize,
    pub harmless_count: usize,
    /// The choices that are neither proved harmless nor have the cause of a listed loss.
    pub open: Vec<Choice>,
    /// With this, no choice can be proved harmless.
    pub endlessness: Option<Endlessness>,
}

/// The work for a whole audit, in states and symbols looked at. It takes a second or two.
const BUDGET: usize = 150_000_000;
/// Every open choice gets the first of these, then the second, and so on while the budget lasts. Most are
/// settled by the first, so a few hard ones do not use up what the easy ones need.
const BUDGETS_PER_CHOICE: [usize; 3] = [20_000, 200_000, 2_000_000];
/// The work for a brief audit. It is about a tenth of a second for a large grammar.
const BRIEF_BUDGET_PER_STATE: usize = 20_000;
const MOST_BRIEF_BUDGET: usize = 20_000_000;
/// So much of an audit's work takes as long as a state of a table that is built, which is what its callers count.
const UNITS_PER_STATE_BUILT: usize = 50;

impl Audit {
    /// `progress` counts the percentage of the budget that is spent.
    pub fn new(table: &Arc<Table>, progress: &Progress) -> Self {
        Self::of_choices(table, &|_| true, &|_| true, &Budget::new(BUDGET).shown_by(progress))
    }

    /// Examines only the choices that are `of_interest`, and lists only the lost sentences that `count`.
    /// This is for a caller that compares the table with an earlier one, and takes a part of that caller's budget.
    pub fn brief(
        table: &Arc<Table>,
        of_interest: &dyn Fn(Choice) -> bool,
        counts: &dyn Fn(&[Terminal]) -> bool,
        budget: &Budget,
    ) -> Self {
        let most_work = (BRIEF_BUDGET_PER_STATE * table.state_count()).min(MOST_BRIEF_BUDGET);
        Self::of_choices(table, of_interest, counts, &budget.finer_part(most_work, UNITS_PER_STATE_BUILT))
    }

    fn of_choices(
        table: &Arc<Table>,
        of_interest: &dyn Fn(Choice) -> bool,
        counts: &dyn Fn(&[Terminal]) -> bool,
        budget: &Budget,
    ) -> Self {
        let reach = Reach::new(table);
        let mut open = choices(table, &reach);
        open.retain(|&choice| of_interest(choice));
        let endlessness = if open.is_empty() { None } else { table.grammar.endlessness() };
        let mut audit = Self {
            table: table.clone(),
            losses: Vec::new(),
            choice_count: open.len(),
            harmless_count: 0,
            open,
            endlessness,
        };
        if !audit.open.is_empty() {
            let space = SearchSpace::new(table.clone(), table.own_scope());
            audit.examine_open(Examiner::new(table, &reach, &space, endlessness, counts, budget), budget);
        }
        audit
    }

    fn examine_open(&mut self, mut examiner: Examiner, budget: &Budget) {
        let mut shortest: BTreeMap<Cause, Loss> = BTreeMap::new();
        let mut open: Vec<_> = self.open.iter().map(|&choice| (choice, choice.cause(&self.table))).collect();
        for budget_per_choice in BUDGETS_PER_CHOICE {
            let mut still_open = Vec::new();
            for (choice, cause) in open {
                if !budget.is_spent() && !shortest.contains_key(&cause) {
                    let finding = examiner.examine(choice, &cause, budget_per_choice);
                    for loss in finding.losses {
                        keep_if_shortest(&mut shortest, loss);
                    }
                    if finding.is_harmless {
                        self.harmless_count += 1;
                        continue;
                    }
                }
                still_open.push((choice, cause));
            }
            still_open.retain(|(_, cause)| !shortest.contains_key(cause));
            open = still_open;
        }
        self.open = open.into_iter().map(|(choice, _)| choice).collect();
        self.losses = shortest.into_values().collect();
        self.losses.sort_by_key(|loss| (loss.cause.is_intended, loss.tree.tokens().len()));
    }

    pub fn loses(&self) -> Answer {
        Answer::of(!self.losses.is_empty(), !self.open.is_empty())
    }

    /// The same question, without what `%nonassoc` forbids. If all other choices are harmless, the stack
    /// stays viable until it meets a cell that `%nonassoc` emptied.
    pub fn loses_by_accident(&self) -> Answer {
        let is_accidental = |choice: &Choice| self.table.action(choice.cell) != Some(Action::Error);
        Answer::of(
            self.losses.iter().any(|loss| !loss.cause.is_intended),
            self.open.iter().any(is_accidental) || self.endlessness.is_some(),
        )
    }
}

fn keep_if_shortest(shortest: &mut BTreeMap<Cause, Loss>, loss: Loss) {
    let length = loss.tree.tokens().len();
    if shortest.get(&loss.cause).is_none_or(|known| length < known.tree.tokens().len()) {
        shortest.insert(loss.cause.clone(), loss);
    }
}

/// Those that an input can meet, from the nearest to the start on, since they give the shortest sentences.
fn choices(table: &Table, reach: &Reach) -> Vec<Choice> {
    let mut choices = Vec::new();
    for (cell, _) in table.contested_cells() {
        if cell.terminal == Terminal::ERROR || !reach.is_reached(cell.state) {
            continue;
        }
        let taken = table.actions_within(table.own_scope(), cell);
        let mut wanted = table.automaton.candidates(cell);
        // Accepting hides a rule's shift of the end marker.
        if wanted[0] == Action::Accept {
            wanted.extend(table.automaton.shift(cell).map(Action::Shift));
        }
        for dropped in wanted {
            if !taken.contains(&dropped) {
                choices.push(Choice { cell, dropped });
            }
        }
    }
    choices.sort_by_key(|choice| reach.distance(choice.cell.state));
    choices
}
