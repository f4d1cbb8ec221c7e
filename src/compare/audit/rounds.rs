//! Examines each choice of a table, and keeps the shortest lost sentence for each cause.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::choice::{Cause, Choice, Loss, choices};
use super::forbidden::strings_to_try;
use super::inclusion::InclusionProver;
use super::tuning::{
    BRIEF_BUDGET_PER_STATE, BUDGET, BUDGET_FOR_CONFLICTS, BUDGETS_PER_CHOICE, MOST_BRIEF_BUDGET,
    UNITS_PER_STATE_BUILT, WORK_PER_SENTENCE,
};
use super::ways::ShortestWays;
use crate::base::{Budget, Progress};
use crate::compare::Answer;
use crate::grammar::{Endlessness, Shortest, Terminal};
use crate::input::Input;
use crate::parse::{GeneralParse, Outcome};
use crate::search::SearchSpace;
use crate::table::{Cell, Scope, Table};

#[derive(Debug)]
pub(crate) struct Audit {
    pub(crate) table: Arc<Table>,
    /// The shortest found for each cause. The accidental ones come first, and then the short ones.
    pub(crate) losses: Vec<Loss>,
    pub(crate) choice_count: usize,
    /// The choices that are proved to lose nothing.
    pub(crate) harmless: Vec<Choice>,
    /// The choices that are neither proved harmless nor have the cause of a listed loss.
    pub(crate) open: Vec<Choice>,
    /// With this, only a choice of the shift can be proved harmless.
    pub(crate) endlessness: Option<Endlessness>,
}

impl Audit {
    /// `progress` counts the percentage of the budget that is spent. The lost sentences are short by the lengths of `ordinary`.
    pub(crate) fn new(table: &Arc<Table>, ordinary: &Arc<Shortest>, progress: &Progress) -> Self {
        Self::by_lengths(table, ordinary, &|_| true, &|_| true, &Budget::new(BUDGET).shown_by(progress))
    }

    /// Examines only the choices that are `of_interest`, and lists only the lost sentences that `count`.
    /// This is for a caller that compares the table with an earlier one, and takes a part of that caller's budget.
    pub(crate) fn brief(
        table: &Arc<Table>,
        of_interest: &dyn Fn(Choice) -> bool,
        counts: &dyn Fn(&[Terminal]) -> bool,
        budget: &Budget,
    ) -> Self {
        Self::of_choices(
            table,
            of_interest,
            counts,
            &budget.finer_part(brief_work(table), UNITS_PER_STATE_BUILT),
        )
    }

    /// Examines only the choices in conflicts. What it proves decides which of them a fix may declare, so it gets
    /// more of the caller's budget than a brief audit.
    pub(crate) fn of_conflicts(
        table: &Arc<Table>,
        is_wanted: &dyn Fn(Cell) -> bool,
        budget: &Budget,
    ) -> Self {
        let is_in_conflict = |choice: Choice| {
            is_wanted(choice.cell)
                && table.conflict_actions(choice.cell).is_some_and(|all| all.contains(&choice.dropped))
        };
        Self::of_choices(
            table,
            &is_in_conflict,
            &|_| true,
            &budget.finer_part(BUDGET_FOR_CONFLICTS, UNITS_PER_STATE_BUILT),
        )
    }

    /// Whether a brief audit proves each choice that is `of_interest` harmless. It ends at the first that is not.
    pub(crate) fn proves_harmless(
        table: &Arc<Table>,
        of_interest: &dyn Fn(Choice) -> bool,
        whole: &Budget,
    ) -> bool {
        let budget = whole.finer_part(brief_work(table), UNITS_PER_STATE_BUILT);
        // This is asked of each sentence that the parser rejects, and a spent budget ends the rounds.
        let ends_audit = |_: &[Terminal]| {
            budget.hold(usize::MAX);
            true
        };
        Self::of_choices(table, of_interest, &ends_audit, &budget).loses() == Answer::No
    }

    pub(super) fn of_choices(
        table: &Arc<Table>,
        of_interest: &dyn Fn(Choice) -> bool,
        counts: &dyn Fn(&[Terminal]) -> bool,
        budget: &Budget,
    ) -> Self {
        Self::by_lengths(table, table.grammar.ordinary(), of_interest, counts, budget)
    }

    fn by_lengths(
        table: &Arc<Table>,
        ordinary: &Arc<Shortest>,
        of_interest: &dyn Fn(Choice) -> bool,
        counts: &dyn Fn(&[Terminal]) -> bool,
        budget: &Budget,
    ) -> Self {
        let ways = ShortestWays::new(table, ordinary);
        let mut open = choices(table, &ways);
        open.retain(|&choice| of_interest(choice));
        let endlessness = if open.is_empty() { None } else { table.grammar.endlessness() };
        let mut audit = Self {
            table: table.clone(),
            losses: Vec::new(),
            choice_count: open.len(),
            harmless: Vec::new(),
            open,
            endlessness,
        };
        if !audit.open.is_empty() {
            let space = SearchSpace::by_lengths(table.clone(), table.own_scope(), ordinary.clone());
            audit.examine_open(
                InclusionProver::new(table, &ways, &space, endlessness, counts, budget),
                budget,
            );
        }
        audit
    }

    fn examine_open(&mut self, mut prover: InclusionProver, budget: &Budget) {
        let mut shortest: BTreeMap<Cause, Loss> = BTreeMap::new();
        let mut open: Vec<_> = self.open.iter().map(|&choice| (choice, choice.cause(&self.table))).collect();
        let mut harmless = Vec::new();
        for budget_per_choice in BUDGETS_PER_CHOICE {
            let mut still_open = Vec::new();
            for (choice, cause) in open {
                if !budget.is_spent() && !shortest.contains_key(&cause) {
                    let examination = prover.examine(choice, &cause, budget_per_choice);
                    for loss in examination.losses {
                        keep_if_shortest(&mut shortest, loss, prover.witnesses.shortest);
                    }
                    if examination.is_harmless {
                        harmless.push((choice, cause));
                        continue;
                    }
                }
                still_open.push((choice, cause));
            }
            still_open.retain(|(_, cause)| !shortest.contains_key(cause));
            open = still_open;
        }
        // A harmless choice keeps the stack viable by the rules, and those allow what `%nonassoc` forbids. So where
        // that loses sentences, a default choice may yet lead to it, while the dropped action would not.
        if shortest.keys().any(|cause| cause.is_intended) || open.iter().any(|(_, cause)| cause.is_intended) {
            let mut defaults: Vec<_> =
                harmless.extract_if(.., |(choice, _)| choice.is_by_default(&self.table)).collect();
            self.try_with_forbidden_operators(&defaults, &mut prover, &mut shortest, budget);
            defaults.retain(|(_, cause)| !shortest.contains_key(cause));
            open.extend(defaults);
        }
        self.harmless = harmless.into_iter().map(|(choice, _)| choice).collect();
        self.open = open.into_iter().map(|(choice, _)| choice).collect();
        self.losses = shortest.into_values().collect();
        self.losses.sort_by_key(|loss| (loss.cause.is_intended, loss.tree.tokens().len()));
    }

    /// Looks for sentences on which one of the `defaults` leads the parser into a cell that `%nonassoc` has emptied.
    fn try_with_forbidden_operators(
        &self,
        defaults: &[(Choice, Cause)],
        prover: &mut InclusionProver,
        shortest: &mut BTreeMap<Cause, Loss>,
        budget: &Budget,
    ) {
        let forbidden: Vec<_> = shortest.values().filter(|loss| loss.cause.is_intended).cloned().collect();
        let budget = budget.part(BUDGETS_PER_CHOICE[2]);
        for (choice, cause) in defaults {
            if budget.is_spent() || shortest.contains_key(cause) {
                continue;
            }
            for tokens in strings_to_try(&self.table, *choice, &forbidden, &budget) {
                if budget.is_spent() {
                    return;
                }
                budget.spend(WORK_PER_SENTENCE);
                // Only a tree that keeps to all the declarations shows that the default is to blame.
                let input = Input::of(tokens.iter().copied());
                let both_ways = GeneralParse::of_sentence(&self.table, &input, Scope::Competing, &budget);
                if both_ways.outcome() == Outcome::Accepted
                    && let Some(loss) = prover.witnesses.try_once(tokens)
                {
                    keep_if_shortest(shortest, loss, prover.witnesses.shortest);
                }
            }
        }
    }

    pub(crate) fn loses(&self) -> Answer {
        Answer::of(!self.losses.is_empty(), !self.open.is_empty() || self.has_end_of_stream_conflict())
    }

    /// The choices are those of the table. Menhir's parser makes one more in such a conflict, so nothing is proved.
    pub(crate) fn has_end_of_stream_conflict(&self) -> bool {
        !self.table.end_of_stream_conflicts().is_empty()
    }

    /// The same question, without what `%nonassoc` forbids. If all other choices are harmless, the stack
    /// stays viable until it meets a cell that `%nonassoc` emptied. And if none of them is a default, the parser has
    /// taken the only way that the declarations leave, so no tree of that sentence keeps to them.
    pub(crate) fn loses_by_accident(&self) -> Answer {
        let is_accidental = |choice: &Choice| !choice.is_by_nonassoc(&self.table);
        Answer::of(
            self.losses.iter().any(|loss| !loss.cause.is_intended),
            self.open.iter().any(is_accidental)
                || self.has_end_of_stream_conflict()
                || (self.endlessness.is_some() && self.harmless.len() < self.choice_count),
        )
    }
}

fn brief_work(table: &Table) -> usize {
    (BRIEF_BUDGET_PER_STATE * table.state_count()).min(MOST_BRIEF_BUDGET)
}

fn keep_if_shortest(shortest: &mut BTreeMap<Cause, Loss>, loss: Loss, lengths: &Shortest) {
    let length = |loss: &Loss| lengths.length_of_tree(loss.tree.moves());
    if shortest.get(&loss.cause).is_none_or(|known| length(&loss) < length(known)) {
        shortest.insert(loss.cause.clone(), loss);
    }
}
