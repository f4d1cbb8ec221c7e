//! The LL(1) table. With A to expand, it predicts `A → α` on each terminal in FIRST(α), and if α can
//! be empty, on each in FOLLOW(A) too.

use std::sync::Arc;

use super::{Approach, BuildError};
use crate::base::{IndexVec, Jagged, Limits};
use crate::grammar::{Grammar, Nonterminal, RuleId, Terminal};

#[derive(Debug)]
pub struct PredictiveTable {
    pub grammar: Arc<Grammar>,
    /// Sorted by terminal, then by rule.
    rows: Jagged<Nonterminal, (Terminal, RuleId)>,
    pub conflicts: Vec<(Nonterminal, Terminal)>,
    left_recursions: Vec<Vec<RuleId>>,
    /// The left recursion that each rule takes part in.
    recursion_of: IndexVec<RuleId, Option<usize>>,
}

/// Why a cell has several rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Clash<'a> {
    /// These rules lead from the nonterminal back to itself before any token is read.
    LeftRecursion(&'a [RuleId]),
    /// The two rules start with the same symbols, so many of them.
    CommonPrefix(RuleId, RuleId, usize),
    /// The two rules can start with the terminal, through different symbols.
    FirstSets(RuleId, RuleId),
    /// This rule can be empty and the terminal may follow, while another also takes it.
    FirstAgainstFollow(RuleId),
}

impl PredictiveTable {
    /// A state of an LR table takes as much room as so many predictions.
    const PREDICTIONS_PER_STATE: usize = 100;

    pub fn new(grammar: Arc<Grammar>, limits: &Limits) -> Result<Self, BuildError> {
        let predicted_on = |rule: RuleId| {
            let mut on = grammar.first_of(&grammar.rules[rule].rhs);
            if grammar.items.rest_is_nullable(grammar.items.first(rule)) {
                on.add(grammar.sets().follow(grammar.rules[rule].lhs));
            }
            on
        };
        let size: usize = grammar.useful_rules().map(|(rule, _)| predicted_on(rule).view().len()).sum();
        if size / Self::PREDICTIONS_PER_STATE > limits.states.max(Limits::DEFAULT.states) {
            return Err(BuildError::TooLarge(Approach::TopDown, limits.states));
        }
        let (mut rows, mut conflicts) = (Jagged::with_capacity(grammar.nonterminals.len(), size), Vec::new());
        for (nonterminal, info) in grammar.nonterminals.enumerated() {
            let mut row = Vec::new();
            for &rule in &info.rules {
                row.extend(predicted_on(rule).view().iter().map(|terminal| (terminal, rule)));
            }
            row.sort_unstable();
            conflicts.extend(
                row.chunk_by(|a, b| a.0 == b.0)
                    .filter(|cell| cell.len() > 1)
                    .map(|cell| (nonterminal, cell[0].0)),
            );
            rows.push(row);
        }
        let left_recursions = grammar.left_recursions();
        let mut recursion_of = IndexVec::filled(None, grammar.rules.len());
        for (number, rules) in left_recursions.iter().enumerate() {
            rules.iter().for_each(|&rule| recursion_of[rule] = Some(number));
        }
        Ok(Self { grammar, rows, conflicts, left_recursions, recursion_of })
    }

    pub fn rules(&self, nonterminal: Nonterminal, terminal: Terminal) -> impl Iterator<Item = RuleId> {
        let row = &self.rows[nonterminal];
        let cell = row[row.partition_point(|entry| entry.0 < terminal)..].iter();
        cell.take_while(move |entry| entry.0 == terminal).map(|entry| entry.1)
    }

    /// The rule that the parser takes: the earliest that can start with the terminal, else the earliest.
    pub fn prediction(&self, nonterminal: Nonterminal, terminal: Terminal) -> Option<RuleId> {
        let mut rules = self.rules(nonterminal, terminal).peekable();
        let first = rules.next()?;
        let is_sure = rules.peek().is_none() || self.starts_with(first, terminal);
        Some(rules.find(|&rule| !is_sure && self.starts_with(rule, terminal)).unwrap_or(first))
    }

    /// The terminals for which the nonterminal has a rule.
    pub fn terminals(&self, nonterminal: Nonterminal) -> impl Iterator<Item = Terminal> {
        self.rows[nonterminal].chunk_by(|a, b| a.0 == b.0).map(|cell| cell[0].0)
    }

    /// Whether `rule` is predicted because it can start with `terminal`, rather than through FOLLOW.
    pub fn starts_with(&self, rule: RuleId, terminal: Terminal) -> bool {
        self.grammar.can_start(&self.grammar.rules[rule].rhs, terminal)
    }

    pub fn clash(&self, nonterminal: Nonterminal, terminal: Terminal) -> Option<Clash<'_>> {
        let rules: Vec<_> = self.rules(nonterminal, terminal).collect();
        let [first, second, ..] = rules[..] else { return None };
        if let Some(number) = rules.iter().find_map(|&rule| self.recursion_of[rule]) {
            return Some(Clash::LeftRecursion(&self.left_recursions[number]));
        }
        let mut sorted = rules.clone();
        sorted.sort_by_key(|&rule| &self.grammar.rules[rule].rhs);
        let prefix = sorted.windows(2).find_map(|pair| {
            let (a, b) = (&self.grammar.rules[pair[0]].rhs, &self.grammar.rules[pair[1]].rhs);
            let length = a.iter().zip(b).take_while(|(a, b)| a == b).count();
            (length > 0).then(|| Clash::CommonPrefix(pair[0].min(pair[1]), pair[0].max(pair[1]), length))
        });
        let empty = || {
            rules
                .iter()
                .find(|&&rule| !self.starts_with(rule, terminal))
                .map(|&rule| Clash::FirstAgainstFollow(rule))
        };
        Some(prefix.or_else(empty).unwrap_or(Clash::FirstSets(first, second)))
    }
}
