//! Fixes a whole grammar, one cause after another, and lists the fixes of one cause for the user to choose from.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::asked::{self, Example, ExampleError, Question, Request, TriedExample};
use super::calls;
use super::candidate::Candidate;
use super::causes::{Cause, Survey};
use super::goal::{excess_among, is_excess, is_expected_by_rule};
use super::harmless::HarmlessChoices;
use super::outcome::Fix;
use super::policy::Policy;
use super::precedence::Aim;
use super::proposals::with_precedence;
use super::remainder::{Remainder, expecting};
use super::search::{Search, Task};
use super::subject::Subject;
use crate::base::{Budget, LineMap, Progress};
use crate::explain::{Evidence, Explainer, Group};
use crate::table::{ConflictId, Table};
use crate::trial::Expectation;

/// The search for one cause may build tables with this share of what is left. The rest is for trying the
/// sentences, and for the other causes.
const SHARE_DIVISOR: usize = 2;
/// So many good fixes are listed for one cause.
const MOST_ALTERNATIVES: usize = 3;

pub(crate) struct Patch {
    pub(crate) policy: Policy,
    /// Before it.
    pub(crate) first: Arc<Table>,
    /// Each is made on the table of the one before. Their lines are those of the first text.
    pub(crate) fixes: Vec<Fix>,
    /// After them all.
    pub(crate) table: Arc<Table>,
    /// The conflicts of that table, unless the file expects them.
    pub(crate) remainders: Vec<Remainder>,
    /// The budget ended before each cause had been looked at.
    pub(crate) ran_out: bool,
    /// Those of the file, and then the new ones.
    pub(crate) examples: Vec<TriedExample>,
    /// For an example that is not met, the fix that the policy does not allow.
    pub(crate) withheld: Option<Fix>,
    pub(crate) questions: Vec<Question>,
}

/// How far a patch goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Examples,
    /// The examples, and then the conflicts that are left.
    AllConflicts,
}

impl Patch {
    fn empty(first: &Arc<Table>, policy: Policy) -> Self {
        Self {
            policy,
            first: first.clone(),
            fixes: Vec::new(),
            table: first.clone(),
            remainders: Vec::new(),
            ran_out: false,
            examples: Vec::new(),
            withheld: None,
            questions: Vec::new(),
        }
    }

    pub(crate) fn meets_examples(&self) -> bool {
        self.examples.iter().all(|tried| tried.is_met)
    }

    /// From the lines of the text so far to those of the first.
    fn lines(&self) -> LineMap {
        LineMap::new(&self.first.grammar.source.text, &self.table.grammar.source.text)
    }

    fn add(&mut self, mut fix: Fix) {
        fix.relocate(&self.first.grammar.source);
        self.table = fix.table().clone();
        self.fixes.push(fix);
    }
}

/// The patch for the subject's table. It meets the examples of the file and the `requests` where it can.
pub(crate) fn patch_by_examples(
    subject: &Subject,
    requests: &[Request],
    policy: Policy,
    extent: Extent,
    progress: &Progress,
) -> Result<Patch, ExampleError> {
    let budget = super::work::budget(progress);
    let examples = asked::read_examples(subject, requests)?;
    let answers = asked::answer(subject, &examples, policy, &budget)?;
    let mut patch = Patch::empty(subject.table, policy);
    for fix in answers.fixes {
        patch.add(fix);
    }
    patch.withheld = answers.withheld;
    if let Some(fix) = &mut patch.withheld {
        fix.relocate(&subject.table.grammar.source);
    }
    let (met, unmet): (Vec<_>, Vec<_>) =
        examples.iter().cloned().partition(|example| example.is_met_by(&patch.table));
    patch.ran_out = !unmet.is_empty() && budget.is_spent();
    // To go on would declare the very choice that an example asks to change.
    if extent == Extent::AllConflicts && (unmet.is_empty() || policy == Policy::KeepParser) {
        patch = with_conflicts_fixed(patch, &met, subject, &budget);
        let can_be_asked = policy != Policy::KeepParser && subject.table.grammar.directives.is_none();
        if can_be_asked && !subject.table.meets_expectations() && !budget.is_cancelled() {
            patch.questions = asked::open_questions(subject, &examples, &patch.table);
        }
    }
    if let Some(table) = asked::recorded(subject, &examples, &patch.table) {
        patch.table = table;
    }
    patch.examples =
        examples.into_iter().map(|example| asked::tried(subject, example, &patch.table)).collect();
    Ok(patch)
}

#[cfg(test)]
pub(crate) fn patch_for(
    first: &Arc<Table>,
    policy: Policy,
    limits: &crate::base::Limits,
    progress: &Progress,
) -> Patch {
    let subject = Subject { limits, ..Subject::of(first) };
    with_conflicts_fixed(Patch::empty(first, policy), &[], &subject, &super::work::budget(progress))
}

/// No fix is taken that undoes one of `examples`.
fn with_conflicts_fixed(patch: Patch, examples: &[Example], subject: &Subject, budget: &Budget) -> Patch {
    if patch.table.conflicts.is_empty() {
        return patch;
    }
    if patch.table.grammar.directives.is_some() {
        return with_calls(patch, subject, budget);
    }
    let (first, policy) = (&patch.table.clone(), patch.policy);
    let mut patcher = Patcher {
        examples,
        policy,
        subject,
        survey: Survey::of(first, budget),
        patch,
        failures: Vec::new(),
        given_up: FxHashMap::default(),
        budget,
    };
    if policy == Policy::KeepParser {
        let conflicts =
            Vec::from_iter(first.conflicts.indices().filter(|&id| !is_expected_by_rule(first, id)));
        if let Some(fix) = keeping_parser(&patcher.root(), &conflicts, &patcher.survey.harmless, budget) {
            patcher.take(fix);
        }
    } else {
        while let Some(fix) = patcher.next_fix() {
            patcher.take(fix);
            // The conflicts that `%expect` allowed all along are meant to stay.
            if patcher.patch.table.meets_expectations() && !first.meets_expectations() {
                return patcher.patch;
            }
        }
    }
    patcher.finish()
}

/// For a tree-sitter grammar.
fn with_calls(mut patch: Patch, subject: &Subject, budget: &Budget) -> Patch {
    for fix in calls::fixes(&patch.table.clone(), subject, patch.policy, budget) {
        patch.add(fix);
    }
    let (root, lines) = (Candidate::unchanged(&patch.table, subject), Arc::new(patch.lines()));
    let explainer = Explainer::new(patch.table.clone(), subject.limits);
    for set in root.table().undeclared_sets() {
        let group = Group { set: Some(set.clone()), ..Group::sampled(&explainer, &set.conflicts, None) };
        patch.remainders.push(Remainder::new(
            &root,
            group,
            &HarmlessChoices::default(),
            lines.clone(),
            budget,
        ));
    }
    patch
}

struct Patcher<'a> {
    examples: &'a [Example],
    policy: Policy,
    subject: &'a Subject<'a>,
    survey: Survey,
    patch: Patch,
    failures: Vec<Failure>,
    /// For each conflict whose cause has no fix, its place in `failures`. A fix may renumber everything, so the
    /// conflicts are known by their words.
    given_up: FxHashMap<String, usize>,
    budget: &'a Budget<'a>,
}

/// A search that found no fix which the policy allows.
struct Failure {
    withheld: Option<Fix>,
    ran_out: bool,
}

impl Patcher<'_> {
    fn root(&self) -> Candidate {
        Candidate::unchanged(&self.patch.table, self.subject)
    }

    fn take(&mut self, fix: Fix) {
        self.patch.add(fix);
        if !self.survey.holds_for(&self.patch.table) {
            self.survey = Survey::of(&self.patch.table, self.budget);
        }
    }

    fn next_fix(&mut self) -> Option<Fix> {
        let (root, budget) = (self.root(), self.budget);
        let table = root.table();
        let mut has_tried_excess = false;
        for mut cause in self.survey.causes(table) {
            // The causes that may be the new one come first, and the file expects the others.
            let may_be_new = is_excess(table, &cause.conflicts);
            if has_tried_excess && !may_be_new {
                return None;
            }
            has_tried_excess |= may_be_new;
            cause.conflicts.retain(|&id| !self.given_up.contains_key(&in_words(table, id)));
            if cause.conflicts.is_empty() {
                continue;
            }
            if budget.left() == 0 {
                self.patch.ran_out = true;
                return None;
            }
            let mut fixes = Vec::new();
            let task = task(&root, &cause, &self.survey.harmless, Some(self.policy), budget);
            let is_complete = Search::run(task, budget, &mut |fix| fixes.push(fix));
            fixes.retain(|fix| self.examples.iter().all(|example| example.is_met_by(fix.table())));
            if let Some(position) = fixes.iter().position(|fix| fix.is_allowed_by(self.policy)) {
                return Some(fixes.swap_remove(position));
            }
            let mut withheld = fixes.into_iter().next();
            if let Some(fix) = &mut withheld {
                fix.relocate(&self.patch.first.grammar.source);
            }
            self.given_up
                .extend(cause.conflicts.iter().map(|&id| (in_words(table, id), self.failures.len())));
            self.failures.push(Failure { withheld, ran_out: !is_complete });
        }
        None
    }

    /// Says what is left, and expects it where all of it may stay.
    fn finish(mut self) -> Patch {
        let (root, lines) = (self.root(), Arc::new(self.patch.lines()));
        let table = root.table();
        if table.conflicts.is_empty() || self.budget.is_cancelled() {
            return self.patch;
        }
        for group in self.survey.unexpected_groups(table, self.subject.limits) {
            let searches = group.conflicts.iter().filter_map(|&id| self.given_up.get(&in_words(table, id)));
            let searches = BTreeSet::from_iter(searches.copied());
            self.patch.remainders.push(Remainder {
                withheld: searches.iter().find_map(|&search| self.failures[search].withheld.take()),
                ran_out: searches.iter().any(|&search| self.failures[search].ran_out),
                ..Remainder::new(&root, group, &self.survey.harmless, lines.clone(), self.budget)
            });
        }
        let staying = self.patch.remainders.iter().filter(|remainder| remainder.may_stay());
        let may_all_stay =
            staying.map(|remainder| remainder.group.conflicts.len()).sum::<usize>() == table.conflicts.len();
        if may_all_stay
            && self.policy != Policy::KeepParser
            && !table.meets_expectations()
            && table.counts().reduce_reduce == 0
            && let Some(fix) = expecting(&root, Expectation::File, self.budget)
        {
            self.take(fix);
            self.patch.remainders.clear();
        }
        self.patch
    }
}

fn task<'a>(
    root: &'a Candidate,
    cause: &'a Cause,
    harmless: &'a HarmlessChoices,
    policy: Option<Policy>,
    budget: &Budget,
) -> Task<'a> {
    Task {
        root,
        conflicts: &cause.conflicts,
        evidence: cause.evidence.as_ref(),
        harmless,
        policy,
        wanted: if policy.is_some() { 1 } else { MOST_ALTERNATIVES },
        reserve: budget.left() - budget.left() / SHARE_DIVISOR,
    }
}

/// Gives `receiver` each fix for these conflicts as it is found. Returns what else there is to say, unless one
/// of them keeps the sentences and the behaviour.
pub(crate) fn alternatives(
    subject: &Subject,
    conflicts: &[ConflictId],
    evidence: Option<&Evidence>,
    progress: &Progress,
    receiver: &mut dyn FnMut(Fix),
) -> Option<Remainder> {
    let budget = super::work::budget(progress);
    let Subject { table, limits, .. } = *subject;
    if table.grammar.directives.is_some() {
        calls::alternatives(subject, conflicts, &budget, receiver);
        return None;
    }
    let conflicts = excess_among(table, conflicts).unwrap_or_else(|| conflicts.to_vec());
    let cause = Cause { conflicts, evidence: evidence.cloned() };
    let (root, harmless) = (Candidate::unchanged(table, subject), HarmlessChoices::of(table, &budget));
    let mut texts = Vec::new();
    let mut has_safe_fix = false;
    let is_complete = Search::run(task(&root, &cause, &harmless, None, &budget), &budget, &mut |fix| {
        has_safe_fix |= fix.is_safe();
        texts.push(fix.table().grammar.source.clone());
        receiver(fix);
    });
    if let Some(fix) = keeping_parser(&root, &cause.conflicts, &harmless, &budget)
        && !texts.iter().any(|source| source.text == fix.table().grammar.source.text)
    {
        receiver(fix);
    }
    if has_safe_fix {
        return None;
    }
    let text = &table.grammar.source.text;
    let (explainer, lines) = (Explainer::new(table.clone(), limits), Arc::new(LineMap::new(text, text)));
    let group = Group::sampled(&explainer, &cause.conflicts, cause.evidence.as_ref());
    let remainder =
        Remainder { ran_out: !is_complete, ..Remainder::new(&root, group, &harmless, lines, &budget) };
    if let Some(fix) = remainder.expectation(&root, &budget) {
        receiver(fix);
    }
    Some(remainder)
}

fn keeping_parser(
    root: &Candidate,
    conflicts: &[ConflictId],
    harmless: &HarmlessChoices,
    budget: &Budget,
) -> Option<Fix> {
    let table = root.table();
    let (draft, assessment) = with_precedence(root, conflicts, Aim::Unchanged, harmless, budget)?;
    let candidate = root.followed_by(draft, assessment, budget)?;
    if candidate.table().counts().total() >= table.counts().total() {
        return None;
    }
    Fix::of(table, &candidate, budget).filter(|fix| fix.effect.is_alike())
}

fn in_words(table: &Table, id: ConflictId) -> String {
    let (grammar, conflict) = (&*table.grammar, &table.conflicts[id]);
    let mut words = grammar.name(conflict.cell.terminal).to_owned();
    for rule in conflict.reduced_rules() {
        words += &grammar.rule_text(rule);
    }
    words
}
