//! The alterations that might end some conflicts, the likeliest first.
//!
//! A conflict is a reduction that comes before the parser knows enough. So most proposals put off a
//! reduction: they write out the rule that is reduced, or the rules that end in it, or they move the action
//! that forces it. `explain` has ranked such edits already, and the other transformations are added here for
//! the same nonterminals.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::candidate::{Candidate, Draft};
use super::precedence::{self, Reading};
use crate::base::Budget;
use crate::explain::{Edit, Suspects};
use crate::grammar::transform::Step;
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol};
use crate::table::{ConflictId, Method};

/// The conflicts whose reductions are looked at, and the reductions of each.
const SAMPLE_SIZE: usize = 6;
const MOST_REDUCTIONS: usize = 4;
/// Of the rules that a reduction ends, so many are followed outwards.
const MOST_ENCLOSING_RULES: usize = 3;
/// Of the rules that `explain` suspects, so many are checked for being covered by others.
const MOST_CHECKED_REMOVALS: usize = 48;
/// An action that has to move further than this is as well put at the end of its rule.
const LONGEST_DELAY: usize = 6;
/// A class of operators may be made of other classes, to this depth.
const DEEPEST_CLASS: usize = 3;
/// Writing out the classes of one rule takes a step for each, in each of its copies.
const MOST_EXPOSING_STEPS: usize = 64;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Proposal {
    /// Where there are several, they name only nonterminals, which keep their numbers from one to the next.
    Steps(Vec<Step>),
    /// Writes out the classes of operators in all that is made of these rules of the first grammar.
    ExposeOperators(Vec<RuleId>),
    Precedence,
    Ielr,
}

impl Proposal {
    /// `ranked` is what [`Candidate::ranked_rules`] gives.
    pub fn draft(
        &self,
        parent: &Candidate,
        open: &[ConflictId],
        ranked: &[RuleId],
        budget: &Budget,
    ) -> Option<Draft> {
        match self {
            Self::Steps(steps) => {
                let mut draft = parent.draft.rewritten(steps.first()?.clone(), ranked, budget)?;
                for step in &steps[1..] {
                    if budget.is_spent() {
                        return None;
                    }
                    draft = draft.rewritten(step.clone(), ranked, budget)?;
                }
                Some(draft)
            }
            Self::ExposeOperators(sources) => with_operators_exposed(&parent.draft, sources, budget),
            Self::Precedence => {
                let (precedences, standing) =
                    precedence::settle(&parent.table, open, Reading::Conventional, budget)?;
                Some(parent.draft.with_precedences(precedences, standing))
            }
            Self::Ielr => Some(parent.draft.with_ielr()),
        }
    }
}

pub fn proposals(candidate: &Candidate, open: &[ConflictId], budget: &Budget) -> Vec<Proposal> {
    let table = &*candidate.table;
    let grammar = &*table.grammar;
    let reduced_in = |id: ConflictId| table.conflicts[id].actions.iter().filter_map(|action| action.rule());
    let reduced: BTreeSet<RuleId> = open.iter().flat_map(|&id| reduced_in(id)).collect();
    let mut list = List::default();

    let mut hiding: Vec<_> =
        reduced.iter().copied().filter(|&rule| class_in(grammar, rule).is_some()).collect();
    if hiding.is_empty() && candidate.draft.may_get_precedence {
        list.add(Proposal::Precedence);
    } else if !hiding.is_empty() {
        // A `%prec` would give all the operators of a class one level, and 1 + 2 * 3 would be 9.
        hiding = hiding.into_iter().map(|rule| candidate.draft.sources[rule]).collect();
        list.add(Proposal::ExposeOperators(hiding));
    }
    let left_sides = reduced.iter().map(|&rule| grammar.rules[rule].lhs);
    list.add_for_actions(grammar, &Vec::from_iter(left_sides.filter(|&lhs| grammar.is_action(lhs.into()))));

    let mut checked_removals = 0;
    for edit in Suspects::new(table).ranked(open) {
        match edit {
            Edit::Remove(rule) => {
                checked_removals += 1;
                if checked_removals <= MOST_CHECKED_REMOVALS && grammar.is_covered(rule, budget) {
                    list.add_step(Step::Remove(rule));
                }
            }
            Edit::RemoveActions(_) => {}
            _ => list.add(Proposal::Steps(edit.steps(grammar))),
        }
    }
    if candidate.draft.applied.is_empty()
        && table.method == Method::Lalr
        && table.grammar.dialect().is_like_yacc()
    {
        list.add(Proposal::Ielr);
    }
    for &id in open.iter().step_by(open.len().div_ceil(SAMPLE_SIZE).max(1)) {
        for rule in reduced_in(id).take(MOST_REDUCTIONS) {
            let origin = table.lookahead_origin(table.conflicts[id].cell, rule);
            list.add_for_reduction(grammar, rule);
            for &(_, item) in origin.iter().take(MOST_ENCLOSING_RULES) {
                list.add_for_list(grammar.lhs(item));
            }
        }
    }
    list.proposals
}

#[derive(Default)]
struct List {
    proposals: Vec<Proposal>,
    seen: FxHashSet<Proposal>,
}

impl List {
    fn add(&mut self, proposal: Proposal) {
        if self.seen.insert(proposal.clone()) {
            self.proposals.push(proposal);
        }
    }

    fn add_step(&mut self, step: Step) {
        self.add(Proposal::Steps(vec![step]));
    }

    /// They are changed together, since moving one of two only makes a shift of it.
    fn add_for_actions(&mut self, grammar: &Grammar, actions: &[Nonterminal]) {
        if actions.is_empty() {
            return;
        }
        self.add_step(Step::ShareActions(actions.to_vec()));
        self.add(Proposal::Steps(actions.iter().map(|&action| Step::Inline(action)).collect()));
        for distance in 1..=LONGEST_DELAY {
            let step_for = |&action: &Nonterminal| {
                let moved = Step::MoveAction(action, distance);
                if moved.plan(grammar).is_ok() { moved } else { Step::Inline(action) }
            };
            self.add(Proposal::Steps(actions.iter().map(step_for).collect()));
        }
    }

    fn add_for_reduction(&mut self, grammar: &Grammar, rule: RuleId) {
        let lhs = grammar.rules[rule].lhs;
        if grammar.nonterminals[lhs].is_made {
            self.add_step(Step::Inline(lhs));
        }
        if !grammar.is_action(lhs.into()) {
            self.add_step(Step::InlineRule(rule));
            self.add_for_list(lhs);
            self.add_step(Step::Factor(rule));
        }
    }

    fn add_for_list(&mut self, list: Nonterminal) {
        for step in [Step::TurnList(list), Step::JoinLists(list), Step::Absorb(list)] {
            self.add_step(step);
        }
    }
}

/// In a rule such as `E → E op E`, which has no token to take a level from, the position of `op`.
fn class_in(grammar: &Grammar, rule: RuleId) -> Option<usize> {
    let rhs = &grammar.rules[rule].rhs;
    let (&operand, before) = rhs.split_last()?;
    if grammar.precedence_token(rule).is_some() || stands_for_tokens(grammar, operand, DEEPEST_CLASS) {
        return None;
    }
    before.iter().rposition(|&symbol| stands_for_tokens(grammar, symbol, DEEPEST_CLASS))
}

/// Whether each of its rules, and theirs down to `depth`, is a string of tokens that is not empty.
fn stands_for_tokens(grammar: &Grammar, symbol: Symbol, depth: usize) -> bool {
    let Symbol::Nonterminal(class) = symbol else { return true };
    let is_of_tokens = |&rule: &RuleId| match grammar.rules[rule].rhs[..] {
        [] => false,
        [inner] => stands_for_tokens(grammar, inner, depth - 1),
        ref symbols => symbols.iter().all(|symbol| symbol.terminal().is_some()),
    };
    depth > 0 && grammar.rules_of(class).iter().all(is_of_tokens)
}

fn with_operators_exposed(start: &Draft, sources: &[RuleId], budget: &Budget) -> Option<Draft> {
    let mut draft = start.clone();
    for _ in 0..MOST_EXPOSING_STEPS {
        let grammar = &*draft.grammar;
        let is_copy = |&(rule, _): &(RuleId, _)| sources.contains(&draft.sources[rule]);
        let hidden = grammar
            .useful_rules()
            .filter(is_copy)
            .find_map(|(rule, _)| Some((rule, class_in(grammar, rule)?)));
        let Some((rule, position)) = hidden else {
            // However many rules it takes, this is what the declared levels were meant for.
            return Some(Draft {
                cost: start.cost + 1,
                may_get_precedence: start.may_get_precedence,
                ..draft
            });
        };
        draft = draft.rewritten(Step::InlineAt(rule, position), &[], budget)?;
    }
    None
}
