//! The edits that might end a conflict.
//!
//! A conflict needs the rules that it reduces by, the rules that bring its token after those, and the rules
//! that shift the token. Each is a suspect. One slip takes part in all the conflicts that it causes, so a
//! sample of the conflicts votes, and the edits with most votes are tried first.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Edit, Harm};
use crate::base::Budget;
use crate::explain::cause::reduced_rules;
use crate::explain::{Cause, GrammarShape};
use crate::grammar::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminal};
use crate::table::{Action, Conflict, ConflictId, Table};

/// The conflicts that vote in one round.
const SAMPLE_SIZE: usize = 12;
/// The reductions of a cell, and the items of a state, that are followed.
const MOST_REDUCTIONS: usize = 4;
const MOST_ITEMS: usize = 12;
/// The rules that are looked at below one item. An expression of SQL has a thousand below it.
const MOST_RULES_BELOW: usize = 3000;
/// So many nonterminals, each of which ends the next, are inlined together.
const LONGEST_INLINED_CHAIN: usize = 3;
/// For each edit that a round takes, so many are checked for a covered rule, which is far cheaper than a trial.
const CHECKED_PER_TRIAL: usize = 6;

/// The votes that a conflict gives an edit.
mod votes {
    /// It changes a rule that is reduced, an empty rule, or one that makes a name of the token.
    pub const LIKELY: usize = 4;
    /// It changes a rule that holds the token or waits for the reduction.
    pub const NEAR: usize = 2;
    pub const FAR: usize = 1;
}

type Ballot = BTreeMap<Edit, usize>;

pub struct Suspects<'a> {
    table: &'a Table,
    ballots: FxHashMap<ConflictId, Ballot>,
    is_covered: FxHashMap<RuleId, bool>,
}

impl<'a> Suspects<'a> {
    pub fn new(table: &'a Table) -> Self {
        Self { table, ballots: FxHashMap::default(), is_covered: FxHashMap::default() }
    }

    /// All the edits that some of the conflicts vote for, the likeliest first.
    pub fn ranked(&mut self, open: &[ConflictId]) -> Vec<Edit> {
        let table = self.table;
        let mut totals = Ballot::new();
        for &id in open.iter().step_by(open.len().div_ceil(SAMPLE_SIZE).max(1)) {
            let ballot = self.ballots.entry(id).or_insert_with(|| Voter::ballot(table, &table.conflicts[id]));
            for (edit, votes) in ballot {
                *totals.entry(edit.clone()).or_default() += *votes;
            }
        }
        let mut ranked = Vec::from_iter(totals);
        ranked.sort_by_key(|&(_, votes)| Reverse(votes));
        ranked.into_iter().map(|(edit, _)| edit).collect()
    }

    /// At most `count` edits that are not among `tried`.
    pub(super) fn likeliest(
        &mut self,
        open: &[ConflictId],
        tried: &FxHashSet<Edit>,
        count: usize,
        budget: &Budget,
    ) -> Vec<(Edit, Harm)> {
        let untried = self.ranked(open).into_iter().filter(|edit| !tried.contains(edit));
        let mut edits = Vec::new();
        for edit in untried.take(CHECKED_PER_TRIAL * count) {
            let harm = self.harm(&edit, budget);
            edits.push((edit, harm));
        }
        // A covered rule makes the grammar ambiguous, so it is guilty of something.
        edits.sort_by_key(|&(_, harm)| harm != Harm::RemovesCovered);
        edits.truncate(count);
        edits
    }

    fn harm(&mut self, edit: &Edit, budget: &Budget) -> Harm {
        match *edit {
            Edit::Remove(rule) => {
                let grammar = &self.table.grammar;
                let is_covered =
                    *self.is_covered.entry(rule).or_insert_with(|| grammar.is_covered(rule, budget));
                if is_covered { Harm::RemovesCovered } else { Harm::RemovesRule }
            }
            Edit::Inline(_) | Edit::InlineAt(..) => Harm::Expands,
            _ => Harm::Rearranges,
        }
    }
}

/// Gathers the suspects of one conflict.
struct Voter<'a> {
    table: &'a Table,
    grammar: &'a Grammar,
    conflict: &'a Conflict,
    ballot: Ballot,
}

impl<'a> Voter<'a> {
    fn ballot(table: &'a Table, conflict: &'a Conflict) -> Ballot {
        let grammar = &*table.grammar;
        let mut voter = Self { table, grammar, conflict, ballot: Ballot::new() };
        let mut reduced = reduced_rules(&conflict.actions);
        reduced.truncate(MOST_REDUCTIONS);
        for &rule in &reduced {
            voter.suspect_reduction(rule);
        }
        // Where two rules are reduced too early, changing one only makes a shift of it.
        let (actions, others): (Vec<_>, Vec<_>) = reduced.iter().partition(|&&rule| voter.is_action(rule));
        if !actions.is_empty() {
            voter.vote(Edit::RemoveActions(actions), votes::LIKELY);
        }
        if others.len() > 1 {
            let left_sides = BTreeSet::from_iter(others.iter().map(|&rule| grammar.rules[rule].lhs));
            voter.vote(Edit::Inline(Vec::from_iter(left_sides)), votes::NEAR);
        }
        if conflict.actions[0].is_shift() {
            for item in table.shifting_items(conflict.cell).into_iter().take(MOST_ITEMS) {
                voter.suspect_item(item);
            }
        }
        for &item in table.automaton.kernel(conflict.cell.state).iter().take(MOST_ITEMS) {
            let rule = grammar.items.rule(item);
            voter.suspect_rule(rule, votes::FAR);
            voter.suspect_empty_rules(&grammar.rules[rule].rhs[..grammar.items.dot(item)], votes::NEAR);
        }
        voter.ballot
    }

    fn vote(&mut self, edit: Edit, votes: usize) {
        let given = self.ballot.entry(edit).or_default();
        *given = votes.max(*given);
    }

    fn is_action(&self, rule: RuleId) -> bool {
        self.grammar.nonterminals[self.grammar.rules[rule].lhs].is_mid_rule
    }

    fn suspect_rule(&mut self, id: RuleId, votes: usize) {
        if id == RuleId::ACCEPT || self.is_action(id) {
            return;
        }
        self.vote(Edit::Remove(id), votes);
        let rule = &self.grammar.rules[id];
        if self.grammar.rules_of(rule.lhs).len() == 2 && rule.rhs.contains(&rule.lhs.into()) {
            self.vote(Edit::TurnList(rule.lhs), 2 * votes);
        }
    }

    fn suspect_reduction(&mut self, rule: RuleId) {
        let grammar = self.grammar;
        let origin = self.table.lookahead_origin(self.conflict.cell, rule);
        for &(_, item) in &origin {
            self.suspect_item(item);
        }
        if self.is_action(rule) {
            return;
        }
        self.suspect_rule(rule, votes::LIKELY);
        let mut chain = vec![grammar.rules[rule].lhs];
        self.vote(Edit::Inline(chain.clone()), votes::LIKELY);
        // The items before the last are at their end, so the reduction would only move up to them.
        for &(_, item) in origin.iter().take(origin.len().min(LONGEST_INLINED_CHAIN).saturating_sub(1)) {
            chain.push(grammar.lhs(item));
            self.vote(Edit::Inline(chain.clone()), votes::NEAR);
        }
        if let Some(&(_, user)) = origin.first() {
            self.vote(Edit::InlineAt(grammar.items.rule(user), grammar.items.dot(user) - 1), votes::NEAR);
        }
    }

    /// The item's rule, and the rules below it by which the token comes next.
    fn suspect_item(&mut self, item: Item) {
        let grammar = self.grammar;
        let terminal = self.conflict.cell.terminal;
        self.suspect_rule(grammar.items.rule(item), votes::NEAR);
        let mut pending = VecDeque::from([grammar.rest(item)]);
        let mut seen = FxHashSet::default();
        let mut looked_at = 0;
        while let Some(symbols) = pending.pop_front()
            && looked_at < MOST_RULES_BELOW
        {
            let corners = grammar.left_corners(symbols);
            self.suspect_empty_rules(corners, votes::LIKELY);
            for inner in corners.iter().filter_map(|symbol| symbol.nonterminal()) {
                if !grammar.sets().first(inner).contains(terminal) || !seen.insert(inner) {
                    continue;
                }
                for &rule in grammar.rules_of(inner) {
                    looked_at += 1;
                    let rhs = &grammar.rules[rule].rhs[..];
                    if grammar.can_start(rhs, terminal) {
                        self.suspect_rule(rule, votes_for_start(rhs, terminal));
                        pending.push_back(rhs);
                    }
                }
            }
        }
    }

    /// The empty rules that let some of `symbols` be empty.
    fn suspect_empty_rules(&mut self, symbols: &[Symbol], votes: usize) {
        let grammar = self.grammar;
        let nullable = symbols.iter().filter(|&&symbol| grammar.is_nullable(symbol));
        let mut pending: Vec<_> = nullable.filter_map(|symbol| symbol.nonterminal()).collect();
        let mut seen = FxHashSet::default();
        while let Some(inner) = pending.pop()
            && seen.len() < MOST_ITEMS
        {
            if !seen.insert(inner) {
                continue;
            }
            for &rule in grammar.rules_of(inner) {
                if grammar.rules[rule].rhs.is_empty() {
                    self.suspect_rule(rule, votes);
                } else if grammar.items.rest_is_nullable(grammar.items.first(rule)) {
                    pending.extend(grammar.rules[rule].nonterminals());
                }
            }
        }
    }
}

fn votes_for_start(rhs: &[Symbol], terminal: Terminal) -> usize {
    if rhs == [terminal.into()] {
        votes::LIKELY
    } else if rhs[0] == terminal.into() {
        votes::NEAR
    } else {
        votes::FAR
    }
}

/// What some conflicts lack for precedence to settle them.
#[derive(Default)]
struct Unranked {
    tokens: BTreeSet<Terminal>,
    rules: BTreeSet<RuleId>,
}

impl Unranked {
    fn add(&mut self, grammar: &Grammar, rule: RuleId, lookahead: Terminal) {
        self.tokens.extend(grammar.tokens_without_precedence([rule], [lookahead]));
        if grammar.precedence_token(rule).is_none() {
            self.rules.insert(rule);
        }
    }

    fn edit(&self) -> Edit {
        Edit::Rank {
            tokens: self.tokens.iter().copied().collect(),
            rules: self.rules.iter().copied().collect(),
        }
    }
}

/// The edits that let precedence settle conflicts, where there is a sign that it is meant to: one for the
/// operators on each operand, one for each dangling part, and one for all where it is half declared.
pub fn precedence_edits(table: &Table, shape: &GrammarShape) -> Vec<(Edit, Harm)> {
    let grammar = &*table.grammar;
    // By the operand, or by the token that dangles.
    let mut usual: BTreeMap<Symbol, Unranked> = BTreeMap::new();
    let mut half_declared = Unranked::default();
    let mut half_declared_harm = Harm::AddsOtherPrecedence;
    for conflict in table.conflicts.iter() {
        let [Action::Shift(_), Action::Reduce(rule)] = conflict.actions[..] else { continue };
        let lookahead = conflict.cell.terminal;
        let subject: Option<Symbol> =
            match Cause::recognise(table, shape, conflict.cell, &conflict.actions, &[]) {
                Cause::Operators(operand) => Some(operand.into()),
                Cause::Dangling(token) => Some(token.into()),
                _ => None,
            };
        if let Some(subject) = subject {
            usual.entry(subject).or_default().add(grammar, rule, lookahead);
        }
        let has_override = grammar.rules[rule].precedence_override.is_some();
        let has_a_level = grammar.rule_level(rule).is_some() || grammar.terminals[lookahead].level.is_some();
        if has_override || (has_a_level && grammar.precedence_token(rule).is_some()) {
            half_declared.add(grammar, rule, lookahead);
        }
        if has_override {
            half_declared_harm = Harm::AddsUsualPrecedence;
        }
    }
    let mut edits = Vec::new();
    for unranked in usual.values() {
        let classes = operator_classes(grammar, &unranked.rules);
        if !classes.is_empty() {
            edits.push((Edit::Inline(classes), Harm::ExposesOperators));
        }
        edits.push((unranked.edit(), Harm::AddsUsualPrecedence));
        // A line that is lost may have served operators and other rules alike.
        if !unranked.tokens.is_disjoint(&half_declared.tokens) {
            half_declared.tokens.extend(&unranked.tokens);
        }
    }
    if !half_declared.tokens.is_empty() {
        edits.push((half_declared.edit(), half_declared_harm));
    }
    edits
}

/// The nonterminals in `rules` that stand for one token, such as `op → + | -`.
fn operator_classes(grammar: &Grammar, rules: &BTreeSet<RuleId>) -> Vec<Nonterminal> {
    let is_one_token = |&rule: &RuleId| matches!(grammar.rules[rule].rhs[..], [Symbol::Terminal(_)]);
    let inner: BTreeSet<_> = rules.iter().flat_map(|&rule| grammar.rules[rule].nonterminals()).collect();
    inner.into_iter().filter(|&class| grammar.rules_of(class).iter().all(is_one_token)).collect()
}
