//! The transformations that can be made at one rule, each tried as a fix is.

use super::candidate::Candidate;
use super::outcome::Fix;
use super::subject::Subject;
use crate::base::{Budget, Progress};
use crate::grammar::transform::Step;
use crate::grammar::{Grammar, RuleId};
use crate::trial::Edit;

/// Of the budget, twice as much is kept for trying the sentences as goes into ranking the steps.
const SENTENCE_WORK_PER_TABLE_WORK: usize = 2;

/// Gives each to `receiver` as it is ready, those that leave the fewest conflicts first. None has the text of an earlier one.
pub(crate) fn offers(subject: &Subject, rule: RuleId, progress: &Progress, receiver: &mut dyn FnMut(Fix)) {
    let budget = super::work::budget(progress);
    let table = subject.table;
    // A step would leave the precedences of a rule's places behind.
    if table.grammar.directives.is_some() {
        return;
    }
    let root = Candidate::unchanged(table, subject);
    let kept_levels = root.trial.rules_whose_level_counts();
    let candidate_for = |step: &Step| {
        let (draft, assessment) = root.edited(&[Edit::Rewrite(step.clone())], &kept_levels, &budget)?;
        root.followed_by(draft, assessment, &budget)
    };
    // The tables are built again below, since those of a large grammar are too large to keep.
    let mut steps = Vec::new();
    for step in steps_at(&table.grammar, rule, &budget) {
        if budget.left() > SENTENCE_WORK_PER_TABLE_WORK * budget.spent()
            && let Some(candidate) = candidate_for(&step)
        {
            steps.push((candidate.table().counts().total(), step));
        }
    }
    steps.sort_by_key(|&(conflicts, _)| conflicts);
    let mut sources = Vec::new();
    for (_, step) in steps {
        if budget.left() > 0
            && let Some(candidate) = candidate_for(&step)
            && let Some(fix) = Fix::of(table, &candidate, &budget)
        {
            let text = fix.table().grammar.source.text.clone();
            if fix.no_patch.is_some() || !sources.contains(&text) {
                sources.push(text);
                receiver(fix);
            }
        }
    }
}

fn steps_at(grammar: &Grammar, rule: RuleId, budget: &Budget) -> Vec<Step> {
    let lhs = grammar.rules[rule].lhs;
    if grammar.rules[rule].is_useless {
        return Vec::new();
    }
    let mut steps = Vec::new();
    if grammar.is_covered(rule, budget) {
        steps.push(Step::Remove(rule));
    }
    steps.extend([
        Step::RemoveLeftRecursion(lhs),
        Step::Factor(rule),
        Step::TurnList(lhs),
        Step::JoinLists(lhs),
        Step::MakeList(lhs),
        Step::FlattenList(lhs),
    ]);
    for (position, symbol) in grammar.rules[rule].rhs.iter().enumerate() {
        match symbol.nonterminal() {
            Some(action) if grammar.is_action(*symbol) => {
                steps.extend([Step::MoveAction(action, 1), Step::Inline(action)])
            }
            Some(inner) if inner != lhs => steps.push(Step::InlineAt(rule, position)),
            _ => {}
        }
    }
    steps.extend([Step::Inline(lhs), Step::InlineRule(rule), Step::Absorb(lhs)]);
    steps
}
