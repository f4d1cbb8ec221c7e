//! A trial of some edits, with what a maintainer would weigh them by.

use std::sync::Arc;

use super::precedence::Basis;
use super::subject::Subject;
use crate::base::Budget;
use crate::compare::Premise;
use crate::grammar::transform::Step;
use crate::grammar::{Grammar, RuleId};
use crate::input::LexerFile;
use crate::table::Table;
use crate::trial::{Draft, Edit, Trial};

/// Each rule that goes or comes counts 1.
mod cost {
    /// For each rule by which the grammar grows. A grammar that shrinks earns as much, which is what lets the
    /// undoing of a slip win.
    pub(super) const GROWTH: isize = 2;
    /// For each symbol that an action is moved past.
    pub(super) const DELAY: isize = 1;
    /// A mid-rule action that joins a later one. It is better moved, if a few symbols will do.
    pub(super) const JOINED_ACTION: isize = 8;
    /// It keeps the whole of a list on the stack.
    pub(super) const RIGHT_RECURSION: isize = 6;
    pub(super) const PRECEDENCE: isize = 3;
    /// It leaves the rules alone, so only the undoing of a slip comes before it.
    pub(super) const ONE_LINE: isize = 1;
}

#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) trial: Trial,
    pub(super) assessment: Assessment,
    pub(super) lexer: Option<Arc<LexerFile>>,
}

impl Candidate {
    /// `table` is the subject's, or what earlier fixes have made of it.
    pub(super) fn unchanged(table: &Arc<Table>, subject: &Subject) -> Self {
        let assessment = Assessment {
            cost: 0,
            keeps_language: true,
            drops_construct: false,
            may_get_precedence: true,
            harmless: None,
            basis: None,
            is_asked: false,
        };
        Self { trial: Trial::unchanged(table, subject.limits), assessment, lexer: subject.lexer.cloned() }
    }

    pub(super) fn table(&self) -> &Arc<Table> {
        &self.trial.table
    }

    /// The draft after some more edits, and its assessment. The rules in `kept_levels` keep their precedence.
    pub(super) fn edited(
        &self,
        edits: &[Edit],
        kept_levels: &[RuleId],
        budget: &Budget,
    ) -> Option<(Draft, Assessment)> {
        let mut draft = self.trial.draft.clone();
        let mut assessment = self.assessment.clone();
        for edit in edits {
            let next = draft.edited(std::slice::from_ref(edit), kept_levels, budget)?;
            assessment.add(edit, &draft, &next, budget);
            draft = next;
        }
        Some((draft, assessment))
    }

    /// `draft` was made from this candidate's.
    pub(super) fn followed_by(&self, draft: Draft, assessment: Assessment, budget: &Budget) -> Option<Self> {
        Some(Self { trial: self.trial.followed_by(draft, budget)?, assessment, lexer: self.lexer.clone() })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Assessment {
    pub(super) cost: isize,
    /// The rules are proved to derive the same sentences.
    pub(super) keeps_language: bool,
    /// It removes a construct whose sentences stay only because they can be read as another.
    pub(crate) drops_construct: bool,
    /// Its operators stand in the rules that the author wrote for them. After other rewrites, conventions would
    /// be read into rules that nobody meant so.
    pub(super) may_get_precedence: bool,
    /// What is proved, if its one edit only declares harmless choices.
    pub(super) harmless: Option<Premise>,
    /// What speaks for its declarations of precedence, if it has any. They are always its last edit.
    pub(super) basis: Option<Basis>,
    /// An example of the user's asks for it, so it may group sentences anew.
    pub(crate) is_asked: bool,
}

impl Assessment {
    pub(super) fn premise(&self) -> Premise {
        self.harmless.unwrap_or(Premise::same_language_if(self.keeps_language))
    }

    /// `edit` made `after` of `before`.
    fn add(&mut self, edit: &Edit, before: &Draft, after: &Draft, budget: &Budget) {
        let old = &*before.grammar;
        self.harmless = None;
        self.cost += match edit {
            Edit::Rewrite(step) => {
                let changed_rules = after.applied.last().map_or(0, |applied| applied.changed_rules);
                // No step is free, so that a shorter way to the same grammar wins.
                (changed_rules as isize + cost_of_step(step, old, &after.grammar)).max(1)
            }
            Edit::Precedence(_) => cost::PRECEDENCE,
            Edit::Priority(..) | Edit::Calls(_) | Edit::Method(_) | Edit::Expect(_) => cost::ONE_LINE,
        };
        if let Edit::Rewrite(Step::Remove(rule)) = *edit {
            let is_covered = old.is_covered(rule, budget);
            self.keeps_language &= is_covered;
            self.drops_construct |= is_covered && is_own_construct(before, rule);
        }
        // What `x?` stands for was written in the rule that it now goes into.
        self.may_get_precedence &=
            matches!(*edit, Edit::Rewrite(Step::Inline(inner)) if old.nonterminals[inner].is_made);
    }
}

fn cost_of_step(step: &Step, old: &Grammar, new: &Grammar) -> isize {
    let begins_with_itself =
        |&rule: &RuleId| old.rules[rule].rhs.first() == Some(&old.rules[rule].lhs.into());
    match *step {
        Step::MoveAction(_, distance) => cost::DELAY * distance as isize,
        Step::Inline(inner) if old.is_action(inner.into()) && old.has_code(inner) => cost::JOINED_ACTION,
        Step::TurnList(list) if old.rules_of(list).iter().any(begins_with_itself) => cost::RIGHT_RECURSION,
        // Such a rule is covered only where it is used. It has a meaning of its own, so a declaration comes first.
        Step::Remove(rule)
            if !old.derives_without(rule, old.rules[rule].lhs, &old.rules[rule].rhs)
                && !old.rules[rule].rhs.is_empty() =>
        {
            cost::PRECEDENCE
        }
        _ => cost::GROWTH * (new.useful_rules().count() as isize - old.useful_rules().count() as isize),
    }
}

/// With `a * b` both a product and a declaration, either rule covers the other, and yet neither can go. That
/// is not so for a rule that only passes one symbol on, that is written twice, or that only spells out what
/// its nonterminal derives anyway, unless inlining has brought it there.
fn is_own_construct(draft: &Draft, id: RuleId) -> bool {
    let (grammar, rule) = (&*draft.grammar, &draft.grammar.rules[id]);
    let first = draft.applied.first().map_or(grammar, |applied| &applied.before);
    let has_grown = rule.rhs.len() > first.rules[draft.sources[id]].rhs.len();
    rule.rhs.len() > 1
        && !grammar.useful_rules().any(|(other, twin)| other != id && twin.rhs == rule.rhs)
        && (has_grown || !grammar.derives_without(id, rule.lhs, &rule.rhs))
}
