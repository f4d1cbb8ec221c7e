//! The calls of `prec` and the entries of `conflicts` that do nothing, and the rules that most states are in.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::{PositionRuling, Ruling, Table};
use crate::base::{Diagnostic, IndexVec, WarningKind};
use crate::grammar::{DeclaredConflict, Directives, Nonterminal, Rank};
use crate::syntax::{Kind, Node, NodeId};

impl Table {
    pub(super) fn warnings_of_idle_marks(&self) -> Vec<Diagnostic> {
        let Some(directives) = &self.grammar.directives else { return Vec::new() };
        let function = |call: NodeId| self.grammar.syntax.node(call).child(Kind::Pattern);
        let idle = |function: Node, help: &str| {
            let message = format!("this `{}` settles no conflict", function.text());
            Diagnostic::warning(WarningKind::UnusedPrecedence, function.span(), message).help(help)
        };
        let mut warnings = Vec::new();
        let weighed = self.calls_that_are_weighed();
        for call in directives.precedence_calls.iter().filter(|call| !weighed.contains(call)) {
            let help = "no other action ever competes at a place that has its precedence from it";
            warnings.extend(function(*call).map(|function| idle(function, help)));
        }
        if self.conflicts.is_empty() {
            let help =
                "it chooses between the trees of a conflict that `conflicts` declares, and there is none";
            warnings.extend(
                directives.dynamic_calls.iter().filter_map(|&call| Some(idle(function(call)?, help))),
            );
        }
        for (position, entry) in directives.conflicts.iter().enumerate() {
            if let Some(help) = self.why_idle(directives, position, entry) {
                let message = "this entry of `conflicts` does nothing";
                warnings
                    .push(Diagnostic::warning(WarningKind::UnusedConflict, entry.span, message).help(help));
            }
        }
        warnings
    }

    /// Those that give their precedence to an item in some contested cell, whatever comes of it.
    fn calls_that_are_weighed(&self) -> FxHashSet<NodeId> {
        let grammar = &*self.grammar;
        let (mut ranks, mut associativities) = (FxHashSet::default(), FxHashSet::default());
        for (cell, _) in self.contested_cells() {
            let candidates = self.automaton.candidates(cell);
            let ends = candidates.iter().filter_map(|action| Some(grammar.items.last(action.rule()?)));
            // A list's own reduction wins there before any precedence is looked at.
            if candidates.len() == 2
                && ends.clone().all(|end| grammar.is_repeat(grammar.lhs(end)))
                && self.contest(cell).is_some_and(|contest| {
                    matches!(contest.rulings[..], [(_, Ruling::ByPosition(PositionRuling::WithinList))])
                })
            {
                continue;
            }
            if candidates[0].is_shift() {
                ranks.extend(self.automaton.shifting_items(grammar, cell));
                associativities.extend(ends.clone());
            }
            ranks.extend(ends);
        }
        let mut calls = FxHashSet::default();
        for position in ranks.into_iter().filter_map(|item| grammar.position(item)) {
            // A precedence of 0 is as none, unless it hides that of a call further out.
            if position.rank != Rank::Number(0) || position.outer_rank_call.0.is_some() {
                calls.extend(position.rank_call.0);
            }
        }
        calls.extend(
            associativities.into_iter().filter_map(|item| grammar.position(item)?.associativity_call.0),
        );
        calls
    }

    fn why_idle(&self, directives: &Directives, position: usize, entry: &DeclaredConflict) -> Option<String> {
        if let Some(name) = &entry.stray_name {
            Some(format!("`{name}` is a token or is in `inline`, so no conflict has that name"))
        } else if directives.conflicts[..position].iter().any(|earlier| earlier.matches(&entry.rules)) {
            Some("an earlier entry has the same rules".into())
        } else if !self.conflict_sets().iter().any(|set| entry.matches(&set.rules)) {
            Some("no conflict is between just these rules".into())
        } else {
            None
        }
    }

    /// For each rule of the file, the states that have one of its items in their kernel, with the most first. Those of a
    /// `repeat` count for the rule that has it.
    pub(crate) fn states_by_rule(&self) -> Vec<(Nonterminal, usize)> {
        let grammar = &*self.grammar;
        let mut counts = IndexVec::filled(0, grammar.nonterminals.len());
        let mut last_states = IndexVec::filled(None, grammar.nonterminals.len());
        for state in self.automaton.states() {
            for &item in self.automaton.kernel(state) {
                let rule =
                    grammar.directives.as_ref().map_or(grammar.lhs(item), |own| own.owner(grammar.lhs(item)));
                counts[rule] += usize::from(last_states[rule].replace(state) != Some(state));
            }
        }
        let mut rules = Vec::from_iter(grammar.own_nonterminals().map(|rule| (rule, counts[rule])));
        rules.retain(|&(rule, count)| count > 0 && !grammar.name(rule).starts_with('$'));
        rules.sort_by_key(|&(_, count)| Reverse(count));
        rules
    }
}
