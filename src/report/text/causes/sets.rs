//! The words for a cause in a tree-sitter grammar, where it is a set of rules, and the remedies are its own.

use super::Description;
use super::facts::GroupFacts;
use crate::explain::{Ambiguity, Cause};
use crate::grammar::edit::conflict_entry;
use crate::report::text::positions;
use crate::table::ConflictSet;

impl GroupFacts<'_> {
    pub(super) fn of_set(&self, set: &ConflictSet) -> Description {
        let grammar = self.grammar;
        let kind = match (&self.group.cause, self.group.ambiguity) {
            _ if self.is_about_operators() => "operators with no order",
            (Cause::Dangling(_), _) => "an optional part that fits two places",
            (_, Ambiguity::Proved) => "an ambiguity",
            (_, Ambiguity::Excluded) => "too little lookahead",
            (_, Ambiguity::Unknown) => "a conflict",
        };
        let declared = if set.is_declared { ", which is declared" } else { "" };
        let mut rules = self.competing_rules();
        let first = &self.table.conflicts[self.group.conflicts[0]];
        rules.extend(self.table.conflicting_items(first).into_iter().map(|item| grammar.items.rule(item)));
        Description {
            title: format!("{kind} {}{declared}", positions::between(grammar, &set.rules)),
            rules,
            why: self.why_in_set(),
            experiment: None,
            advice: if set.is_declared { self.advice_if_declared() } else { self.advice_for(set) },
        }
    }

    /// The rule `L → L L` of a `repeat` only has the shape of an operator's.
    fn is_about_operators(&self) -> bool {
        matches!(self.group.cause, Cause::Operators(operand) if !self.grammar.is_repeat(operand))
    }

    fn why_in_set(&self) -> String {
        let first = &self.table.conflicts[self.group.conflicts[0]];
        let mut ended = first.reduced_rules().map(|rule| self.lhs(rule));
        let (one, lookahead) = (ended.next().unwrap_or_default(), &self.lookahead);
        let other = match ended.next() {
            Some(other) if other != one => format!("or whether `{other}` does"),
            Some(_) => "by one of its right sides or by another".into(),
            None => "or whether that token still belongs to what it has begun".into(),
        };
        let verdict = match self.group.ambiguity {
            Ambiguity::Proved => "Some texts fit both ways, and so have two trees.",
            Ambiguity::Excluded => "No text fits both ways, but only later tokens tell which is right.",
            Ambiguity::Unknown => "It is not known whether some text fits both ways.",
        };
        format!("Before {lookahead}, the parser cannot tell whether `{one}` ends there, {other}. {verdict}")
    }

    fn advice_for(&self, set: &ConflictSet) -> String {
        let declare = format!("add {} to `conflicts`", conflict_entry(self.grammar, &set.rules));
        let is_shift_reduce = self.conflicts().all(|conflict| conflict.has_shift());
        let ended = self.reduced.first().map_or("", |&rule| self.lhs(rule));
        match (&self.group.cause, self.group.ambiguity) {
            _ if self.is_about_operators() => {
                "give each operator a right side of its own, with `prec.left(N, …)` or \
                `prec.right(N, …)` around it. A higher N binds tighter."
                    .into()
            }
            (_, Ambiguity::Excluded) => format!(
                "{declare}, so that the parser tries both ways and drops the one that fails. A `prec` would end the \
                 conflict too, but the texts that need the other way would be rejected."
            ),
            (Cause::Dangling(_), _) => {
                format!("put `prec.right(…)` around `{ended}`, so that the part goes to the nearest place.")
            }
            _ if is_shift_reduce => format!(
                "if the longer reading is always meant, put `prec.right(…)` around `{ended}`; if the shorter, \
                 `prec.left(…)`. If both can be right, {declare}, and give the better one a `prec.dynamic(1, …)`."
            ),
            _ => format!(
                "if one reading is always meant, put `prec(1, …)` around its rule. If both can be right, {declare}, and \
                 give the better one a `prec.dynamic(1, …)`."
            ),
        }
    }

    fn advice_if_declared(&self) -> String {
        if self.group.ambiguity == Ambiguity::Excluded {
            return "nothing. The parser tries both ways, and drops the one that fails.".into();
        }
        "nothing need be done, since the parser tries both ways. Where both fit, it takes the tree with the higher sum of \
         `prec.dynamic`, and else either; `lrdbg parse` shows which for a text."
            .into()
    }
}
