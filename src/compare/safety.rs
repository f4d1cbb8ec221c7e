//! Whether a change keeps a grammar's sentences.
//!
//! Those are the inputs that the table accepts when each unsettled conflict is tried both ways. So an edit that
//! makes a default choice official loses what the other choice accepted, although the parser stays the same.
//!
//! There are two ways to a proof. If the rules still derive the same, it is enough that precedence costs
//! neither table a sentence of its rules, which `audit` may show. Otherwise the two tables are run side by side.
//! Both ways also search for a sentence that tells the tables apart, and each that is reported has been run
//! through both.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::audit::{self, Audit, Choice};
use super::lockstep::Effort;
use super::{Answer, Change, Effect, Side, Sides};
use crate::base::Budget;
use crate::grammar::{RuleId, Terminal};
use crate::input::Input;
use crate::parse::{GeneralParse, Outcome};
use crate::table::{Cell, Scope, Table};

/// What is proved of an edit beforehand, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Premise {
    Nothing,
    /// The rules derive the same sentences.
    SameLanguage,
    /// It only takes harmless actions out of conflicts. So a sentence can be lost only where the file's other
    /// precedence forbids its new tree, and a brief search for that will do.
    OnlyHarmless,
    /// The same, and that other precedence is harmless too.
    AllHarmless,
}

impl Premise {
    pub(crate) fn same_language_if(is_so: bool) -> Self {
        if is_so { Self::SameLanguage } else { Self::Nothing }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Safety {
    /// In the terminals of the old grammar, the shortest first.
    pub(crate) lost: Vec<Vec<Terminal>>,
    /// Every tree of each of those breaks a `%nonassoc`.
    pub(crate) is_loss_intended: bool,
    /// The old parser rejects each of those too, by its default choice in a conflict.
    pub(crate) was_loss_by_default: bool,
    /// In the terminals of the new grammar.
    pub(crate) gained: Vec<Vec<Terminal>>,
    /// No sentence is lost or gained.
    pub(crate) is_proved: bool,
    /// A sentence that had one tree only is now grouped otherwise.
    pub(crate) regroups: bool,
}

impl Safety {
    /// `effect` compares the two parsers.
    pub(crate) fn of(effect: &Effect, premise: Premise, budget: &Budget) -> Self {
        let tables = effect.tables.map(|table| table);
        let mut safety = Self::searched(effect, premise, budget);
        if !safety.lost.is_empty() {
            let was_rejected = |tokens: &Vec<Terminal>| {
                outcome(tables.old, tables.old.own_scope(), tokens) != Outcome::Accepted
            };
            safety.was_loss_by_default = safety.lost.iter().all(was_rejected);
            safety.is_loss_intended = safety.lost.iter().all(|tokens| is_forbidden(tables, tokens));
        }
        safety
    }

    /// The cheaper searches come first.
    fn searched(effect: &Effect, premise: Premise, budget: &Budget) -> Self {
        let tables = effect.tables.map(|table| table);
        let mut safety = Self { lost: sentences(effect, Change::Lost), ..Self::default() };
        if safety.lost.is_empty() && premise < Premise::OnlyHarmless {
            safety.lost = lost_to_new_precedence(tables, budget);
        }
        if !safety.lost.is_empty() {
            return safety;
        }
        let is_narrowing = effect.beyond_tables.is_none() && only_narrows(tables.map(|&table| &**table));
        let mut loses_none = match premise {
            Premise::SameLanguage => effect.accepts_all_of_its_rules(Side::New, Scope::Competing, budget),
            Premise::AllHarmless => effect.beyond_tables.is_none(),
            Premise::Nothing | Premise::OnlyHarmless => false,
        };
        let mut gains_none =
            is_narrowing || effect.accepts_all_of_its_rules(Side::Old, Scope::Competing, budget);
        // Without precedence in the old table, a sentence with one tree has one by the rules, and keeps it.
        let may_regroup = !is_narrowing && !tables.old.settled_pairs().is_empty();
        if !(loses_none && gains_none) || may_regroup {
            let effort = if premise >= Premise::OnlyHarmless { Effort::Brief } else { Effort::Full };
            let both_ways = Effect::within(
                tables,
                Sides::both(Scope::Competing),
                effect.differences.clone(),
                None,
                effort,
                budget,
            );
            safety.lost = sentences(&both_ways, Change::Lost);
            safety.gained = sentences(&both_ways, Change::Gained);
            safety.regroups = both_ways.has(Change::Regrouped) == Answer::Yes;
            loses_none |= both_ways.has(Change::Lost) == Answer::No;
            gains_none |= both_ways.has(Change::Gained) == Answer::No;
        }
        safety.is_proved = loses_none && gains_none && !safety.has_counterexample();
        safety
    }

    pub(crate) fn has_counterexample(&self) -> bool {
        !(self.lost.is_empty() && self.gained.is_empty())
    }
}

fn sentences(effect: &Effect, change: Change) -> Vec<Vec<Terminal>> {
    let side = if change == Change::Gained { Side::New } else { Side::Old };
    let trees = effect.with(change).filter_map(|sentence| sentence.trees[side].as_ref());
    trees.map(|tree| tree.tokens().into_iter().filter(|&token| token != Terminal::END).collect()).collect()
}

/// Looks for sentences in just those cells that precedence did not settle before.
fn lost_to_new_precedence(tables: Sides<&Arc<Table>>, budget: &Budget) -> Vec<Vec<Terminal>> {
    let Sides { old, new } = tables;
    let in_words = |table: &Table, (rule, token): (RuleId, Terminal)| {
        (table.grammar.rule_text(rule), table.grammar.name(token).to_owned())
    };
    let known: FxHashSet<_> = old.settled_pairs().into_iter().map(|pair| in_words(old, pair)).collect();
    let mut new_pairs = new.settled_pairs();
    new_pairs.retain(|&pair| !known.contains(&in_words(new, pair)));
    if new_pairs.is_empty() || budget.is_cancelled() {
        return Vec::new();
    }
    let is_new = |choice: Choice| {
        let rulings = new.rulings_against(choice.cell, choice.dropped);
        new.is_removed_by_precedence(choice.cell, choice.dropped)
            && rulings.iter().any(|&(rule, _)| new_pairs.contains(&(rule, choice.cell.terminal)))
    };
    let in_old = |tokens: &[Terminal]| -> Vec<Terminal> {
        let twin =
            |&token: &Terminal| old.grammar.twin_of(&new.grammar, token).unwrap_or(old.grammar.undefined);
        tokens.iter().filter(|&&token| token != Terminal::END).map(twin).collect()
    };
    let is_lost = |tokens: &[Terminal]| {
        outcome(old, Scope::Competing, &in_old(tokens)) == Outcome::Accepted
            && matches!(outcome(new, Scope::Competing, tokens), Outcome::Dead { .. })
    };
    let losses = Audit::brief(new, &is_new, &is_lost, budget).losses;
    losses.iter().map(|loss| in_old(&loss.tree.tokens())).collect()
}

/// Whether a `%nonassoc` of the new grammar forbids a sentence of the old.
fn is_forbidden(tables: Sides<&Arc<Table>>, tokens: &[Terminal]) -> bool {
    let Sides { old, new } = tables;
    let twin = |&token: &Terminal| new.grammar.twin_of(&old.grammar, token).unwrap_or(new.grammar.undefined);
    let input = Input::of(tokens.iter().map(twin));
    audit::is_forbidden(new, &input, &Budget::unlimited()) == Answer::Yes
}

fn outcome(table: &Arc<Table>, scope: Scope, tokens: &[Terminal]) -> Outcome {
    let input = Input::of(tokens.iter().copied());
    GeneralParse::of_sentence(table, &input, scope, &Budget::unlimited()).outcome()
}

/// Whether both have the same rules, and the new table has no action that the old one lacks.
fn only_narrows(tables: Sides<&Table>) -> bool {
    let Sides { old, new } = tables;
    if old.grammar.directives.is_some() {
        let moves = |table: &Table, cell| {
            Vec::from_iter(table.actions_within(Scope::Competing, cell).iter().map(|own| own.rule()))
        };
        let narrows =
            |&(cell, twin): &(Cell, Cell)| moves(new, twin).iter().all(|own| moves(old, cell).contains(own));
        return old.changed_cells(new).is_some_and(|changed| changed.iter().all(narrows));
    }
    if old.method != new.method || !old.has_automaton_for(&new.grammar) {
        return false;
    }
    // The new table itself may number its states otherwise.
    let new = old.settled_by(&new.grammar);
    old.contested_cells().all(|(cell, _)| {
        let before = old.actions_within(Scope::Competing, cell);
        new.actions_within(Scope::Competing, cell).iter().all(|action| before.contains(action))
    })
}
