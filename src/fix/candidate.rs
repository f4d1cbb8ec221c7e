//! A grammar with some alterations made on its model, and its table. No text is written for it.

use std::sync::Arc;

use super::precedence::Standing;
use crate::base::{Budget, IndexVec, Limits, Progress};
use crate::grammar::edit::Precedences;
use crate::grammar::transform::{Step, Transformed};
use crate::grammar::{Grammar, RuleId};
use crate::table::{Method, Table};

/// Rewriting a model takes this part of the time that building its table does.
const ITEMS_PER_UNIT: usize = 16;

/// What a maintainer would weigh a patch by. Each rule that goes or comes counts 1.
mod cost {
    /// For each rule by which the grammar grows. A grammar that shrinks earns as much, which is what lets the
    /// undoing of a slip win.
    pub const GROWTH: isize = 2;
    /// For each symbol that an action is moved past.
    pub const DELAY: isize = 1;
    /// A mid-rule action that joins a later one. It is better moved, if a few symbols will do.
    pub const JOINED_ACTION: isize = 8;
    /// It keeps the whole of a list on the stack.
    pub const RIGHT_RECURSION: isize = 6;
    pub const PRECEDENCE: isize = 3;
    /// It leaves the rules alone, so only the undoing of a slip comes before it.
    pub const IELR: isize = 1;
}

#[derive(Clone, Debug)]
pub enum Alteration {
    Rewrite {
        step: Step,
        /// The rules whose level settles some cell. What is made of them gets a `%prec`, if need be, to keep it.
        ranked: Vec<RuleId>,
    },
    Precedence(Precedences, Standing),
    Ielr,
}

#[derive(Clone, Debug)]
pub struct Applied {
    pub alteration: Alteration,
    /// The model that it was made on, whose numbers it has.
    pub grammar: Arc<Grammar>,
    /// The line of the rule that it is about.
    pub line: Option<usize>,
    /// The rules are proved to derive the same sentences after it.
    pub keeps_language: bool,
    /// It removes a construct whose sentences stay only because they can be read as another.
    pub drops_reading: bool,
}

/// A candidate whose table is yet to be built.
#[derive(Clone)]
pub struct Draft {
    pub grammar: Arc<Grammar>,
    pub method: Method,
    /// For each rule, the rule of the first grammar that it was made from.
    pub sources: IndexVec<RuleId, RuleId>,
    pub applied: Vec<Applied>,
    pub cost: isize,
    /// Its operators stand in the rules that the author wrote for them. After other rewrites, conventions would
    /// be read into rules that nobody meant so.
    pub may_get_precedence: bool,
}

#[derive(Clone)]
pub struct Candidate {
    pub draft: Draft,
    pub table: Arc<Table>,
    /// The user's.
    pub limits: Limits,
}

impl Candidate {
    pub fn unchanged(table: &Arc<Table>, limits: &Limits) -> Self {
        let grammar = table.grammar.clone();
        let sources = grammar.rules.indices().collect();
        let draft = Draft {
            grammar,
            method: table.method,
            sources,
            applied: Vec::new(),
            cost: 0,
            may_get_precedence: true,
        };
        Self { draft, table: table.clone(), limits: *limits }
    }

    /// The rules of the first grammar whose level settles some cell of this table, in order.
    pub fn ranked_rules(&self) -> Vec<RuleId> {
        let mut rules = Vec::new();
        for (cell, _) in self.table.contested_cells() {
            let rulings = self.table.contest(cell).map(|contest| contest.rulings).unwrap_or_default();
            rules.extend(rulings.iter().map(|&(rule, _)| self.draft.sources[rule]));
        }
        rules.sort_unstable();
        rules.dedup();
        rules
    }

    /// `draft` was made from this one.
    pub fn successor(&self, draft: Draft, budget: &Budget) -> Option<Self> {
        budget.spend(self.table.work_of_building(draft.method));
        let (grammar, limits) = (draft.grammar.clone(), self.table.limits_for_edit(&self.limits));
        let table = if draft.method == self.table.method {
            self.table.rebuilt(grammar, &limits, &Progress::default())
        } else {
            Table::build(grammar, draft.method, &limits, &Progress::default())
        };
        Some(Self { draft, table: Arc::new(table.ok()?), limits: self.limits })
    }
}

impl Draft {
    /// `ranked_sources` is what [`Candidate::ranked_rules`] gives.
    pub fn rewritten(&self, step: Step, ranked_sources: &[RuleId], budget: &Budget) -> Option<Self> {
        let old = &*self.grammar;
        budget.spend(old.items.count() / ITEMS_PER_UNIT);
        let mut rewrite = step.plan(old).ok()?;
        let mut ranked: Vec<_> = rewrite.replaced.keys().copied().collect();
        ranked.retain(|&rule| ranked_sources.binary_search(&self.sources[rule]).is_ok());
        rewrite.keep_levels(old, &ranked);
        let Transformed { grammar, sources } = rewrite.apply(old).ok()?;

        let growth = grammar.useful_rules().count() as isize - old.useful_rules().count() as isize;
        let mut cost = (rewrite.replaced.len() + rewrite.new_rules().count()) as isize;
        cost += match step {
            Step::MoveAction(_, distance) => cost::DELAY * distance as isize,
            Step::Inline(inner) if old.is_action(inner.into()) && old.has_code(inner) => cost::JOINED_ACTION,
            Step::TurnList(list)
                if old
                    .rules_of(list)
                    .iter()
                    .any(|&rule| old.rules[rule].rhs.first() == Some(&list.into())) =>
            {
                cost::RIGHT_RECURSION
            }
            _ => cost::GROWTH * growth,
        };
        let line = Some(old.rule_line(step.subject(old)));
        let keeps_language = if let Step::Remove(rule) = step { old.is_covered(rule, budget) } else { true };
        let drops_reading =
            matches!(step, Step::Remove(rule) if keeps_language && self.is_own_construct(rule));
        let alteration = Alteration::Rewrite { step, ranked };
        let applied =
            Applied { alteration, grammar: self.grammar.clone(), line, keeps_language, drops_reading };
        let sources = sources.iter().map(|&source| self.sources[source]).collect();
        // No step is free, so that a shorter way to the same grammar wins.
        Some(Self { grammar: Arc::new(grammar), sources, ..self.extended(applied, cost.max(1)) })
    }

    /// With `a * b` both a product and a declaration, either rule covers the other, and yet neither can go. That
    /// is not so for a rule that only passes one symbol on, that is written twice, or that only spells out what
    /// its nonterminal derives anyway, unless inlining has brought it there.
    fn is_own_construct(&self, id: RuleId) -> bool {
        let (grammar, rule) = (&*self.grammar, &self.grammar.rules[id]);
        let first = self.applied.first().map_or(grammar, |applied| &applied.grammar);
        let has_grown = rule.rhs.len() > first.rules[self.sources[id]].rhs.len();
        rule.rhs.len() > 1
            && !grammar.useful_rules().any(|(other, twin)| other != id && twin.rhs == rule.rhs)
            && (has_grown || !grammar.derives_without(id, rule.lhs, &rule.rhs))
    }

    pub fn with_precedences(&self, precedences: Precedences, standing: Standing) -> Self {
        let grammar = Arc::new(precedences.applied_to(&self.grammar));
        let applied = self.declaration(Alteration::Precedence(precedences, standing));
        Self { grammar, ..self.extended(applied, cost::PRECEDENCE) }
    }

    pub fn with_ielr(&self) -> Self {
        Self { method: Method::Ielr, ..self.extended(self.declaration(Alteration::Ielr), cost::IELR) }
    }

    fn declaration(&self, alteration: Alteration) -> Applied {
        Applied {
            alteration,
            grammar: self.grammar.clone(),
            line: None,
            keeps_language: true,
            drops_reading: false,
        }
    }

    fn extended(&self, applied: Applied, cost: isize) -> Self {
        let mut extended = self.clone();
        // What `x?` stands for was written in the rule that it now goes into.
        extended.may_get_precedence &= matches!(applied.alteration,
            Alteration::Rewrite { step: Step::Inline(inner), .. } if applied.grammar.nonterminals[inner].is_made);
        extended.applied.push(applied);
        extended.cost += cost;
        extended
    }

    pub fn keeps_language(&self) -> bool {
        self.applied.iter().all(|applied| applied.keeps_language)
    }

    /// How its declarations of precedence stand, if it has any. They are always its last alteration.
    pub fn standing(&self) -> Option<&Standing> {
        match &self.applied.last()?.alteration {
            Alteration::Precedence(_, standing) => Some(standing),
            _ => None,
        }
    }

    /// Whether it is meant to put brackets where the old trees had none, as turning a list does.
    pub fn reshapes_trees(&self) -> bool {
        self.applied.iter().any(|applied| match &applied.alteration {
            Alteration::Rewrite { step, .. } => step.moves_brackets(),
            _ => false,
        })
    }
}
