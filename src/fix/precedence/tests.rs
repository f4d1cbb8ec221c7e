use proptest::prelude::*;

use super::{Decision, Fix, Reading, force, propose};
use crate::base::{Limits, Progress};
use crate::compare::Sides;
use crate::report::machine::patch;
use crate::table::Action;
use crate::testing::*;

fn fix_all(text: &str, reading: Reading) -> Option<Fix> {
    let table = table(text);
    let conflicts: Vec<_> = table.conflicts.indices().collect();
    propose(&table, &conflicts, reading, &Limits::DEFAULT, &Progress::default())
}

/// The lines that the conventional fix writes. It must leave no conflict.
fn new_lines(text: &str) -> Vec<String> {
    let Sides { old, new } = fix_all(text, Reading::Conventional).unwrap().effect.tables;
    assert_eq!(new.counts().total(), 0);
    patch::new_lines(&old.grammar.source, &new.grammar.source).into_iter().map(|(_, line)| line).collect()
}

#[test]
fn the_conventional_fix_is_what_a_textbook_would_write() {
    let arithmetic = "%%\nE : E '*' E | E '+' E | E '^' E | E '-' E | E '/' E\n| '-' E\n| 'x' ;";
    assert_eq!(
        new_lines(arithmetic),
        ["%left '+' '-'", "%left '*' '/'", "%precedence PREFIX_E", "%right '^'", "| '-' E %prec PREFIX_E"]
    );
    assert_eq!(
        new_lines("%expect 1\n%%\nS : 'i' S 'e' S | 'i' S | 'a' ;"),
        ["%expect 0", "%precedence 'i'", "%precedence 'e'"]
    );
    assert_eq!(new_lines(&TINY_C.replace("%left '+' '-'\n", "")), ["%left '+' '-'"]);
}

#[test]
fn a_conflict_that_its_rule_expects_is_left_alone() {
    assert!(fix_all("%%\nS : 'i' S 'e' S | 'i' S %expect 1 | 'a' ;", Reading::Conventional).is_none());
}

#[test]
fn precedence_is_not_offered_between_two_reductions() {
    assert!(fix_all("S -> A | B\nA -> x\nB -> x", Reading::Conventional).is_none());
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_forced_cell_comes_out_as_asked(text in grammar_text(false), choice in 0..3usize) {
        let old = table(&text);
        let Some(conflict) = old.conflicts.iter().find(|conflict| conflict.actions[0].is_shift()) else {
            return Ok(());
        };
        let decision = [Decision::Shift, Decision::Reduce, Decision::Error][choice];
        let action = match decision {
            Decision::Shift => conflict.actions[0],
            Decision::Reduce => conflict.actions[1],
            Decision::Error => Action::Error,
        };
        let precedences = force(&old, conflict.cell, decision).unwrap();
        let new = table(&precedences.text(&old.grammar));
        prop_assert_eq!(new.action(conflict.cell), Some(action));
    }

    #[test]
    fn every_shift_can_be_declared_without_changing_the_parser(text in grammar_text(false)) {
        if table(&text).counts().shift_reduce > 0 {
            let after = fix_all(&text, Reading::Unchanged).unwrap().effect.counts().new;
            prop_assert_eq!(after.shift_reduce, 0);
        }
    }
}
