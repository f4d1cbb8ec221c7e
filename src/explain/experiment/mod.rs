//! Finds the causes of conflicts by experiment: the guilty rule is the one whose change ends them.
//!
//! 1. `suspects` names the edits that might end a conflict, from its items and its lookahead's origin.
//! 2. `trial` makes each edit on the model, builds the table, and sees which conflicts are gone. An edit
//!    that adds a conflict, or cuts off other rules, explains nothing.
//! 3. `cover` shares out the conflicts among few edits, and of two that do the same takes the milder.
//!
//! With `L → ε | x | L x`, removing any one rule ends the conflict. Without the first or the last the
//! language shrinks, and the other two cover `L → x`. So that is the rule to blame.
//!
//! Each edit is tried on the grammar as it is, so what it shows holds whatever is done about the others.

mod cover;
mod edit;
mod suspects;
#[cfg(test)]
mod tests;
mod trial;

use rustc_hash::FxHashSet;

use super::GrammarShape;
use crate::base::{Budget, IndexVec};
use crate::table::{ConflictId, Table};
pub use cover::Evidence;
pub use edit::{Edit, Harm};
pub use suspects::Suspects;
use trial::{Laboratory, Trial};

/// The edits of one round. The guilty one is nearly always among the first few.
const TRIALS_PER_ROUND: usize = 16;
/// So many rounds look for one edit that ends all conflicts. Later ones go to those that no edit has ended.
const ROUNDS_FOR_ALL: usize = 2;
/// For checking which suspects other rules cover. Real grammars take a small part of it.
const WORK_FOR_SUSPECTS: usize = 1_000_000;
/// An action that has to move further than this is as well put at the end of its rule.
const LONGEST_DELAY: usize = 6;

/// No conflict is in two pieces of evidence, and some may be in none. The result is the same on every run,
/// unless the work is cancelled.
pub fn experiment(table: &Table, budget: &Budget) -> Vec<Evidence> {
    if table.conflicts.is_empty() {
        return Vec::new();
    }
    let shape = GrammarShape::new(&table.grammar);
    let mut experiment = Experiment {
        laboratory: Laboratory::new(table, budget),
        tried: FxHashSet::default(),
        trials: Vec::new(),
    };
    for (edit, harm) in suspects::precedence_edits(table, &shape) {
        experiment.attempt(edit, harm);
    }
    let mut suspects = Suspects::new(table);
    let mut open: Vec<_> = table.conflicts.indices().collect();
    let mut rounds = 0;
    let for_suspects = budget.part(WORK_FOR_SUSPECTS);
    while !open.is_empty() && experiment.laboratory.has_budget() && !for_suspects.is_spent() {
        let edits = suspects.likeliest(&open, &experiment.tried, TRIALS_PER_ROUND, &for_suspects);
        if edits.is_empty() {
            break;
        }
        for (edit, harm) in edits {
            experiment.attempt(edit, harm);
        }
        rounds += 1;
        if rounds >= ROUNDS_FOR_ALL || experiment.trials.iter().any(|trial| trial.left == 0) {
            open = never_ended(table, &experiment.trials);
        }
    }
    let mut all = cover::cover(table, &experiment.trials);
    for evidence in &mut all {
        experiment.prefer_delay(evidence);
    }
    all
}

struct Experiment<'a> {
    laboratory: Laboratory<'a>,
    tried: FxHashSet<Edit>,
    /// Those that ended some conflict.
    trials: Vec<Trial>,
}

impl Experiment<'_> {
    fn attempt(&mut self, edit: Edit, harm: Harm) {
        if self.tried.insert(edit.clone()) {
            self.trials.extend(self.laboratory.run(edit, harm));
        }
    }

    /// Nobody wants to lose an action, so this looks for the nearest place where it does no harm.
    fn prefer_delay(&mut self, evidence: &mut Evidence) {
        let Edit::RemoveActions(actions) = &evidence.edit else { return };
        for distance in 1..=LONGEST_DELAY {
            let edit = Edit::DelayActions(actions.clone(), distance);
            if let Some(trial) = self.laboratory.run(edit, evidence.harm)
                && evidence.conflicts.iter().all(|id| trial.ended.binary_search(id).is_ok())
            {
                evidence.edit = trial.edit;
                evidence.left = trial.left;
                return;
            }
        }
    }
}

fn never_ended(table: &Table, trials: &[Trial]) -> Vec<ConflictId> {
    let mut is_ended = IndexVec::filled(false, table.conflicts.len());
    for &id in trials.iter().flat_map(|trial| &trial.ended) {
        is_ended[id] = true;
    }
    table.conflicts.indices().filter(|&id| !is_ended[id]).collect()
}
