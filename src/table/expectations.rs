//! Holds a table's conflicts to what the file expects.
//!
//! `%expect` among the declarations is about the whole table. Inside a rule it is about the conflicts in
//! which that rule could be reduced, counted as Bison counts them: one shift/reduce for each cell that it
//! shares with a shift, and one reduce/reduce for each other rule in each of its cells.

use rustc_hash::FxHashMap;

use super::{ConflictId, Counts, Table};
use crate::grammar::{RuleExpectation, RuleId};

impl Table {
    /// Whether the file as a whole, and each rule with an `%expect` of its own, has the conflicts that it says.
    pub(crate) fn meets_expectations(&self) -> bool {
        self.counts() == self.expected_counts() && self.unmet_rule_expectations().is_empty()
    }

    /// The totals that the file allows. Where it declares none, it allows just the conflicts that some
    /// rule's own `%expect` is about.
    pub(crate) fn expected_counts(&self) -> Counts {
        if let Some(is_declared) = self.declared_conflicts() {
            return Counts::of(
                self.conflicts.enumerated().filter(|&(id, _)| is_declared[id]).map(|(_, own)| own),
            );
        }
        let settings = &self.grammar.settings;
        let is_about_rule = |rule| settings.expectation_of(rule).is_some();
        // Once one total is declared, Bison takes the other to be 0. It ignores `%expect-rr` without GLR.
        let has_total = settings.expect.is_some() || (settings.expect_rr.is_some() && settings.is_glr);
        let mut expected = Counts::default();
        if !has_total {
            expected = Counts::of(
                self.conflicts.iter().filter(|conflict| conflict.reduced_rules().any(is_about_rule)),
            );
        }
        Counts {
            shift_reduce: settings.expect.map_or(expected.shift_reduce, |(count, _)| count),
            reduce_reduce: settings.expect_rr.map_or(expected.reduce_reduce, |(count, _)| count),
        }
    }

    /// Tells whether the file allows a conflict: a rule's own `%expect` has room for it, or else the totals have
    /// room for all of its kind.
    pub(crate) fn expectation_test(&self) -> impl Fn(ConflictId) -> bool {
        let (found, expected, by_rule) = (self.counts(), self.expected_counts(), self.counts_by_rule());
        let is_declared = self.declared_conflicts();
        move |id| {
            if let Some(is_declared) = &is_declared {
                return is_declared[id];
            }
            let conflict = &self.conflicts[id];
            let own = Counts::of([conflict]);
            let has_room = |found: Counts, expected: Counts| {
                (own.shift_reduce == 0 || found.shift_reduce <= expected.shift_reduce)
                    && (own.reduce_reduce == 0 || found.reduce_reduce <= expected.reduce_reduce)
            };
            let allows = |rule| {
                let expectation = self.grammar.settings.expectation_of(rule);
                expectation.is_some_and(|own| has_room(by_rule[&rule], Counts::expected_by(own)))
            };
            has_room(found, expected) || conflict.reduced_rules().any(allows)
        }
    }

    /// For each rule that is in a conflict, what its own `%expect` and `%expect-rr` would have to say.
    pub(crate) fn counts_by_rule(&self) -> FxHashMap<RuleId, Counts> {
        let mut found: FxHashMap<RuleId, Counts> = FxHashMap::default();
        for conflict in self.conflicts.iter() {
            let other_rules = conflict.reduced_rules().count().saturating_sub(1);
            for rule in conflict.reduced_rules() {
                let counts = found.entry(rule).or_default();
                counts.shift_reduce += usize::from(conflict.has_shift());
                counts.reduce_reduce += other_rules;
            }
        }
        found
    }

    /// Each rule's own expectation that is wrong, with the conflicts that the rule does have.
    pub(crate) fn unmet_rule_expectations(&self) -> Vec<(RuleExpectation, Counts)> {
        let grammar = &*self.grammar;
        if grammar.settings.rule_expectations.is_empty() {
            return Vec::new();
        }
        let found = self.counts_by_rule();
        let mut unmet = Vec::new();
        for &expectation in &grammar.settings.rule_expectations {
            let counts = found.get(&expectation.rule).copied().unwrap_or_default();
            if counts != Counts::expected_by(&expectation) && !grammar.rules[expectation.rule].is_useless {
                unmet.push((expectation, counts));
            }
        }
        unmet
    }
}

impl Counts {
    pub(crate) fn expected_by(expectation: &RuleExpectation) -> Self {
        Self { shift_reduce: expectation.shift_reduce, reduce_reduce: expectation.reduce_reduce }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::table;

    #[test]
    fn a_rule_is_held_to_its_own_expectation() {
        let cases = [
            ("%%\ne : e '+' e %expect 1 | 'x' ;", true),
            ("%%\ne : e '+' e | 'x' %expect 1 ;", false),
            ("%expect 1\n%%\ne : e '+' e %expect 2 | 'x' ;", false),
            ("%%\ne : e '+' e %expect 2 | e '*' e | 'x' ;", false),
            ("%expect 4\n%%\ne : e '+' e %expect 2 | e '*' e | 'x' ;", true),
            ("%glr-parser\n%%\ns : a | b ;\na : 'x' %expect-rr 1 ;\nb : 'x' %expect-rr 1 ;", true),
            ("%glr-parser\n%%\ns : a | b ;\na : 'x' %expect 0 ;\nb : 'x' %expect-rr 1 ;", false),
            ("%%\ns : 'a' %expect 1 { } 'b' | 'a' 'b' 'c' ;", true),
            ("%%\ns : 'a' { } 'b' %expect 1 | 'a' 'b' 'c' ;", false),
        ];
        for (text, is_met) in cases {
            assert_eq!(table(text).meets_expectations(), is_met, "{text}");
        }
    }

    #[test]
    fn conflicts_in_kept_states_count() {
        let rules = "%left 'a'\n%%\ns : r 'a' | 'a' e ; r : %empty %prec 'a' ; e : e '+' e | 'x' ;";
        let count = |definition: &str| table(&format!("%define {definition}\n{rules}")).counts().shift_reduce;
        for spelling in
            ["lr.keep-unreachable-state", "lr.keep-unreachable-states", "lr.keep_unreachable_states"]
        {
            assert_eq!(
                ["", "true", "\"true\"", "false"].map(|value| count(&format!("{spelling} {value}"))),
                [1, 1, 1, 0]
            );
        }
        assert_eq!(table(rules).counts().shift_reduce, 0);
    }
}
