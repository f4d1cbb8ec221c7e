//! Tries the three kinds of fix on the table, and holds each to the sentences.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::ranks;
use super::wanted::{self, Winners};
use crate::base::Budget;
use crate::compare::{Answer, Behaviour, Effect, Premise, Safety};
use crate::fix::candidate::Candidate;
use crate::fix::outcome::Fix;
use crate::fix::policy::Policy;
use crate::fix::precedence::{Basis, Decision, Grouping};
use crate::fix::subject::Subject;
use crate::grammar::edit::CallEdit;
use crate::grammar::{Nonterminal, Rank};
use crate::table::{Cell, ConflictId, ConflictSet, Scope, Table};
use crate::trial::Edit;

/// Trying one fix may take this part of what is left, so that many causes each get their turn.
const SHARE_DIVISOR: usize = 8;

/// Each is made on the table of the one before.
pub(in crate::fix) fn fixes(
    first: &Arc<Table>,
    subject: &Subject,
    policy: Policy,
    budget: &Budget,
) -> Vec<Fix> {
    let (mut fixes, mut given_up) = (Vec::<Fix>::new(), BTreeSet::new());
    while policy != Policy::KeepParser && !budget.is_spent() {
        let table = fixes.last().map_or(first, Fix::table);
        let Some(fix) = Search::new(table, subject, policy, budget).next_fix(&mut given_up) else { break };
        fixes.push(fix);
    }
    let table = fixes.last().map_or(first, Fix::table).clone();
    let sets = table
        .undeclared_sets()
        .filter(|set| policy == Policy::KeepParser || !wanted::has_operators(&table, set));
    if !budget.is_cancelled() {
        fixes.extend(declaring(&Candidate::unchanged(&table, subject), Vec::from_iter(sets)));
    }
    fixes
}

/// For the sets that have some of these conflicts, and for the user to choose from.
pub(in crate::fix) fn alternatives(
    subject: &Subject,
    conflicts: &[ConflictId],
    budget: &Budget,
    receiver: &mut dyn FnMut(Fix),
) {
    let table = subject.table;
    let has_one = |set: &&ConflictSet| conflicts.iter().any(|id| set.conflicts.binary_search(id).is_ok());
    let sets = Vec::from_iter(table.undeclared_sets().filter(has_one));
    if sets.is_empty() {
        return;
    }
    let search = Search::new(table, subject, Policy::AllowLoss, budget);
    let by_precedence =
        search.by_precedence(&sets).or_else(|| search.by_precedence(&search.sets_of_operators()));
    let inlined =
        sets.iter().flat_map(|set| search.inlinable(set)).filter_map(|rule| search.by_inlining(rule, &sets));
    let (good, poor): (Vec<_>, Vec<_>) = by_precedence.into_iter().chain(inlined).partition(is_good);
    for fix in good.into_iter().chain(declaring(&search.root, sets.clone())).chain(poor) {
        receiver(fix);
    }
}

/// An entry of `conflicts` keeps everything, so `inline` is better only with a proof.
fn is_good(fix: &Fix) -> bool {
    fix.is_safe() && (fix.safety.is_proved || fix.basis().is_some())
}

/// The names outlast an edit, and the numbers do not.
fn names(table: &Table, set: &ConflictSet) -> Vec<String> {
    set.rules.iter().map(|&rule| table.grammar.name(rule).to_owned()).collect()
}

struct Search<'a> {
    root: Candidate,
    policy: Policy,
    winners: Winners,
    budget: &'a Budget<'a>,
}

impl<'a> Search<'a> {
    fn new(table: &Arc<Table>, subject: &Subject, policy: Policy, budget: &'a Budget) -> Self {
        let winners = wanted::winners(table, policy, &budget.part(budget.left() / SHARE_DIVISOR));
        Self { root: Candidate::unchanged(table, subject), policy, winners, budget }
    }

    /// Those between operators whose order is known.
    fn sets_of_operators(&self) -> Vec<&ConflictSet> {
        let table = self.root.table();
        let is_known = |&id: &ConflictId| {
            self.winners.get(&table.conflicts[id].cell).is_some_and(|own| own.reason.is_about_operators())
        };
        table.undeclared_sets().filter(|set| set.conflicts.iter().all(is_known)).collect()
    }

    fn next_fix(&self, given_up: &mut BTreeSet<Vec<String>>) -> Option<Fix> {
        let (table, of_operators) = (self.root.table(), self.sets_of_operators());
        let is_allowed =
            |fix: &Fix| is_good(fix) || (fix.basis().is_some() && fix.is_allowed_by(self.policy));
        // The numbers of several operators depend on each other, so all are tried together first.
        if of_operators.len() > 1
            && given_up.is_empty()
            && let Some(fix) = self.by_precedence(&of_operators).filter(is_allowed)
        {
            return Some(fix);
        }
        for set in table.undeclared_sets() {
            if self.budget.is_spent() || !given_up.insert(names(table, set)) {
                continue;
            }
            let inlined = self.inlinable(set).filter_map(|rule| self.by_inlining(rule, &[set]));
            if let Some(fix) = self.by_precedence(&[set]).into_iter().chain(inlined).find(is_allowed) {
                return Some(fix);
            }
        }
        None
    }

    /// `None` unless it ends these sets, and makes no other.
    fn tried(&self, edit: CallEdit, sets: &[&ConflictSet]) -> Option<Candidate> {
        let (draft, assessment) = self.root.edited(&[Edit::Calls(edit)], &[], self.budget)?;
        let candidate = self.root.followed_by(draft, assessment, self.budget)?;
        let (old, new) = (self.root.table(), candidate.table());
        let may_stay = old.undeclared_sets().filter(|set| !sets.iter().any(|ended| ended.rules == set.rules));
        let may_stay = BTreeSet::from_iter(may_stay.map(|set| names(old, set)));
        let has_no_other = new.undeclared_sets().all(|set| may_stay.contains(&names(new, set)));
        has_no_other.then_some(candidate)
    }

    fn by_precedence(&self, sets: &[&ConflictSet]) -> Option<Fix> {
        let old = self.root.table();
        let cells =
            Vec::from_iter(sets.iter().flat_map(|set| &set.conflicts).map(|&id| old.conflicts[id].cell));
        let calls = ranks::calls_for(old, &cells, &self.winners).filter(|calls| !calls.is_empty())?;
        let mut candidate = self.tried(CallEdit::Precedence(calls), sets)?;
        let (new, mut basis, mut shown) =
            (candidate.table(), Basis { is_harmless: true, ..Basis::default() }, BTreeSet::new());
        // A new number has a say in every cell of its rule. It may change only those in which the winner is known.
        for (cell, twin) in old.changed_cells(new)? {
            let winner = self.winners.get(&cell)?;
            let taken =
                Vec::from_iter(new.actions_within(Scope::Competing, twin).iter().map(|action| action.rule()));
            if taken != [winner.action.rule()] {
                return None;
            }
            basis.reasons.insert(winner.reason);
            basis.is_harmless &= winner.is_harmless;
            if let Some(operator) = winner.operator {
                basis.add_guesses(&old.grammar, [operator, cell.terminal]);
            }
            if let Some(grouping) = grouping(old, cell, winner.action.is_shift())
                && shown.insert(places(new, twin, &grouping))
            {
                basis.kept_groupings.push(grouping);
            }
        }
        let premise = if basis.is_harmless { Premise::OnlyHarmless } else { Premise::SameLanguage };
        candidate.assessment.basis = Some(basis);
        let budget = self.budget.part(self.budget.left() / SHARE_DIVISOR);
        let effect = Effect::between(old, candidate.table(), &budget);
        let safety = Safety::of(&effect, premise, &budget);
        Some(fix_of(&candidate, effect, safety, Answer::No))
    }

    /// The hidden rules that a set's conflicts would reduce by.
    fn inlinable(&self, set: &ConflictSet) -> impl Iterator<Item = Nonterminal> {
        let (table, grammar) = (self.root.table(), &*self.root.table().grammar);
        let reduced = set.conflicts.iter().flat_map(|&id| table.conflicts[id].reduced_rules());
        BTreeSet::from_iter(reduced.map(|rule| grammar.rules[rule].lhs)).into_iter().filter(|&rule| {
            grammar
                .directives
                .as_ref()
                .is_some_and(|own| own.is_hidden[rule] && !own.is_listed[rule] && !own.is_list(rule))
        })
    }

    fn by_inlining(&self, rule: Nonterminal, sets: &[&ConflictSet]) -> Option<Fix> {
        let candidate = self.tried(CallEdit::Inline(rule), sets)?;
        let budget = self.budget.part(self.budget.left() / SHARE_DIVISOR);
        let effect = Effect::between(self.root.table(), candidate.table(), &budget);
        let safety = Safety::of(&effect, Premise::SameLanguage, &budget);
        let changes = Answer::of(safety.regroups, !safety.is_proved);
        Some(fix_of(&candidate, effect, safety, changes))
    }
}

fn grouping(table: &Table, cell: Cell, shifts: bool) -> Option<Grouping> {
    let [shift, reduction] = table.competing_actions(cell)[..] else { return None };
    let rule =
        reduction.rule().filter(|&rule| shift.is_shift() && table.grammar.rules[rule].rhs.len() > 1)?;
    Grouping::of(table, cell, rule, if shifts { Decision::Shift } else { Decision::Reduce })
}

/// The precedences of the two sides. One grouping for each pair of them shows all.
fn places(table: &Table, cell: Cell, grouping: &Grouping) -> Vec<Option<Rank>> {
    let grammar = &*table.grammar;
    let items = table.shifting_items(cell).into_iter().take(1).chain([grammar.items.last(grouping.rule)]);
    items.map(|item| grammar.position(item).map(|position| position.rank.clone())).collect()
}

/// The table stays as it is, so there is nothing to search for, and no budget is needed.
fn declaring(root: &Candidate, sets: Vec<&ConflictSet>) -> Option<Fix> {
    if sets.is_empty() {
        return None;
    }
    let (edit, budget) =
        (CallEdit::Declare(sets.iter().map(|set| set.rules.clone()).collect()), Budget::unlimited());
    let (draft, assessment) = root.edited(&[Edit::Calls(edit)], &[], &budget)?;
    let candidate = root.followed_by(draft, assessment, &budget)?;
    let effect = Effect::between(root.table(), candidate.table(), &budget);
    Some(fix_of(&candidate, effect, Safety { is_proved: true, ..Safety::default() }, Answer::No))
}

/// `changes` says whether a sentence that meets none of the ended conflicts gets another tree.
fn fix_of(candidate: &Candidate, effect: Effect, safety: Safety, changes: Answer) -> Fix {
    let applied = candidate.trial.draft.applied.clone();
    Fix {
        lines: Fix::lines_of(&applied),
        lines_source: effect.tables.old.grammar.source.clone(),
        applied,
        assessment: candidate.assessment.clone(),
        effect,
        safety,
        behaviour: Behaviour { has_actions: false, changes, example: None },
        notes: Vec::new(),
        no_patch: None,
        regroupings: Vec::new(),
        model: candidate.table().grammar.clone(),
    }
}
