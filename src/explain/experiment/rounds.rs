//! Tries the suspected edits, a few in each round, until every conflict has one that ends it.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::precedence::precedence_edits;
use super::{EditKind, Evidence, Suspects, cover, keywords};
use crate::base::{Budget, IndexVec, Limits};
use crate::explain::GrammarShape;
use crate::grammar::transform::Step;
use crate::grammar::{RuleId, Terminal};
use crate::table::{ConflictId, Table};
use crate::trial::{Edit, OldConflicts, Trial};

/// The work of all trials, in states, items and conflicts. It allows about fifty for PostgreSQL's grammar.
const WORK_FOR_TRIALS: usize = 1_000_000;
/// However small the grammar, there are no more trials than this.
const MOST_TRIALS: usize = 200;
/// The edits of one round. The guilty one is nearly always among the first few.
const TRIALS_PER_ROUND: usize = 16;
/// So many rounds look for one edit that ends all conflicts. Later ones go to those that no edit has ended.
const ROUNDS_FOR_ALL: usize = 2;
/// For checking which suspects other rules cover. Real grammars take a small part of it.
const WORK_FOR_SUSPECTS: usize = 1_000_000;
/// A rule may take along a rule that only names it, or a part of its own. If more goes, conflicts end
/// only because the part of the grammar that had them is gone.
const MOST_RULES_CUT_OFF: usize = 2;
/// An action that has to move past more symbols than this is as well put at the end of its rule.
pub(crate) const LONGEST_DELAY: usize = 6;

/// No conflict is in two pieces of evidence, and some may be in none. The result is the same on every run,
/// unless the work is cancelled.
pub(crate) fn experiment(table: &Arc<Table>, budget: &Budget) -> Vec<Evidence> {
    // Where conflicts are declared by their rules, those are the causes, and the edits that are tried here do not exist.
    if table.conflicts.is_empty() || table.grammar.directives.is_some() {
        return Vec::new();
    }
    let trials = EditTrials::new(table, budget);
    let mut found = Vec::new();
    let shape = GrammarShape::new(&table.grammar);
    for (edits, kind) in precedence_edits(table, &shape) {
        found.extend(trials.run(edits, kind));
    }
    let mut suspects = Suspects::new(table);
    let mut tried = FxHashSet::default();
    let mut open: Vec<_> = table.conflicts.indices().collect();
    let mut rounds = 0;
    let for_suspects = budget.part(WORK_FOR_SUSPECTS);
    while !open.is_empty() && trials.has_budget() && !for_suspects.is_spent() {
        let likeliest = suspects.likeliest(&open, &tried, TRIALS_PER_ROUND, &for_suspects);
        if likeliest.is_empty() {
            break;
        }
        for (steps, kind) in likeliest {
            found.extend(trials.run(Edit::rewrites(steps.clone()), kind));
            tried.insert(steps);
        }
        rounds += 1;
        if rounds >= ROUNDS_FOR_ALL || found.iter().any(|evidence| evidence.left == 0) {
            open = never_ended(table, &found);
        }
    }
    // An edit that ends every conflict and loses no sentence is a better cause than any keywords could be.
    if !found.iter().any(|evidence| evidence.left == 0 && !evidence.kind.may_lose_sentences()) {
        for rules in keywords::keyword_sets(table, &shape) {
            found.extend(trials.remove_keywords(&rules));
        }
    }
    let mut all = cover::cover(table, &shape, &found);
    for evidence in &mut all {
        trials.prefer_delay(evidence);
    }
    all
}

fn never_ended(table: &Table, found: &[Evidence]) -> Vec<ConflictId> {
    let mut is_ended = IndexVec::filled(false, table.conflicts.len());
    for &id in found.iter().flat_map(|evidence| &evidence.conflicts) {
        is_ended[id] = true;
    }
    table.conflicts.indices().filter(|&id| !is_ended[id]).collect()
}

/// Each is made on the grammar as it is.
struct EditTrials<'a> {
    unchanged: Trial,
    old_conflicts: OldConflicts,
    settled_pairs: BTreeSet<(RuleId, Terminal)>,
    work_of_building: usize,
    budget: Budget<'a>,
}

impl<'a> EditTrials<'a> {
    fn new(table: &Arc<Table>, whole: &'a Budget) -> Self {
        let unchanged = Trial::unchanged(table, &Limits::DEFAULT);
        let work_of_building = table.work_of_building(table.method);
        Self {
            old_conflicts: OldConflicts::of(&unchanged),
            settled_pairs: unchanged.settled_pairs(),
            unchanged,
            work_of_building,
            budget: whole.part(WORK_FOR_TRIALS.min(MOST_TRIALS * work_of_building)),
        }
    }

    fn has_budget(&self) -> bool {
        self.budget.left() >= self.work_of_building
    }

    /// `None` unless the edits can be made, end some conflict and add none.
    fn run(&self, edits: Vec<Edit>, kind: EditKind) -> Option<Evidence> {
        if !self.has_budget() {
            return None;
        }
        let draft = self.unchanged.draft.edited(&edits, &[], &self.budget)?;
        let is_removal = matches!(kind, EditKind::RemovesCovered | EditKind::RemovesRule);
        let rules_cut_off =
            if is_removal { draft.grammar.rules.len() - draft.grammar.useful_rules().count() } else { 0 };
        if rules_cut_off > MOST_RULES_CUT_OFF && kind != EditKind::RemovesCovered {
            return None;
        }
        let trial = self.unchanged.followed_by(draft, &self.budget)?;
        let conflicts = self.old_conflicts.ended_in(&trial)?;
        let has_fewer = trial.table.conflicts.len() + conflicts.len() <= self.unchanged.table.conflicts.len();
        if conflicts.is_empty() || !has_fewer {
            return None;
        }
        // A rewritten rule may come by a precedence that silences the conflict, and loses sentences.
        if matches!(kind, EditKind::Rearranges | EditKind::Expands) && self.silences(&trial, &conflicts) {
            return None;
        }
        let left = trial.table.counts().total();
        Some(Evidence { edits, kind, conflicts, left, rules_cut_off, other_removals: Vec::new() })
    }

    /// The evidence names only the keywords whose conflicts end. It is `None` unless those are several.
    fn remove_keywords(&self, rules: &[RuleId]) -> Option<Evidence> {
        // The last goes first, since a removal changes the numbers of the rules after it.
        let remove = |rules: &[RuleId]| {
            self.run(
                Edit::rewrites(rules.iter().rev().map(|&rule| Step::Remove(rule))),
                EditKind::RemovesRule,
            )
        };
        let evidence = remove(rules)?;
        let guilty = keywords::involved(&self.unchanged.table, rules, &evidence.conflicts);
        if guilty.len() == rules.len() {
            Some(evidence)
        } else if guilty.len() > 1 {
            remove(&guilty)
        } else {
            None
        }
    }

    /// Whether precedence has something new to decide on the token of a conflict that has ended.
    fn silences(&self, trial: &Trial, ended: &[ConflictId]) -> bool {
        let conflicts = &self.unchanged.table.conflicts;
        let tokens = FxHashSet::from_iter(ended.iter().map(|&id| conflicts[id].cell.terminal));
        trial.settled_pairs().difference(&self.settled_pairs).any(|(_, token)| tokens.contains(token))
    }

    /// Nobody wants to lose a mid-rule action, so this looks for the nearest place where it makes no conflict.
    fn prefer_delay(&self, evidence: &mut Evidence) {
        let grammar = &*self.unchanged.table.grammar;
        let actions = evidence.actions(grammar);
        if actions.is_empty() {
            return;
        }
        for distance in 1..=LONGEST_DELAY {
            let steps = actions.iter().map(|&action| Step::MoveAction(grammar.rules[action].lhs, distance));
            if let Some(delayed) = self.run(Edit::rewrites(steps), evidence.kind)
                && delayed.ends_all_of(&evidence.conflicts)
            {
                evidence.edits = delayed.edits;
                evidence.left = delayed.left;
                return;
            }
        }
    }
}
