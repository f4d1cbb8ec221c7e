use std::sync::Arc;

use proptest::prelude::*;

use crate::base::{Budget, Limits, Progress};
use crate::fix::{Patch, Policy, patch_for};
use crate::grammar::Terminal;
use crate::input::Input;
use crate::parse::{GeneralParse, Outcome};
use crate::table::{Method, Scope, Table};
use crate::testing::{self, calls, script_with, table_by};

fn patch(script: &str, policy: Policy) -> Patch {
    patch_for(&table_by(script, Method::Ielr), policy, &Limits::DEFAULT, &Progress::default())
}

fn mended(parts: &str, rules: &str) -> String {
    let patch = patch(&script_with(parts, rules), Policy::KeepBehaviour);
    assert!(patch.table.meets_expectations());
    patch.table.grammar.source.text.clone()
}

#[test]
fn operators_get_the_order_that_languages_agree_on() {
    let text = mended("", "e: $ => choice('x', seq($.e, '*', $.e), seq($.e, '+', $.e), seq('-', $.e))");
    let wanted = "prec.left(1, seq($.e, '*', $.e)), prec.left(seq($.e, '+', $.e)), prec(2, seq('-', $.e))";
    assert!(text.contains(wanted), "{text}");
}

#[test]
fn a_number_that_the_file_has_stays() {
    let text = mended("", "e: $ => choice('x', prec(7, seq($.e, '+', $.e)))");
    assert!(text.contains("prec.left(7, seq($.e, '+', $.e))"), "{text}");
}

#[test]
fn an_unknown_operator_is_left_to_the_user() {
    let script = script_with("", "e: $ => choice('x', seq($.e, '<~>', $.e))");
    let plain = patch(&script, Policy::KeepBehaviour);
    assert_eq!((plain.fixes.len(), plain.remainders.len()), (0, 1));
    assert!(patch(&script, Policy::AllowChange).table.grammar.source.text.contains("prec.left(seq("));
}

#[test]
fn a_hidden_rule_is_inlined_and_a_visible_one_is_declared() {
    let rules = "s: $ => choice(seq($._a, 'x', 'y'), seq('n', 'x', 'z')), _a: $ => choice('n', 'm')";
    assert!(mended("inline: $ => [],", rules).contains("inline: $ => [$._a],"));
    let declared = mended("conflicts: $ => [\n[$.s]\n],", &rules.replace("_a", "a"));
    assert!(declared.contains("[$.s],\n  [$.s, $.a],\n]"), "{declared}");
}

fn accepts(table: &Arc<Table>, tokens: impl Iterator<Item = Terminal>) -> bool {
    GeneralParse::of_sentence(table, &Input::of(tokens), Scope::Competing, &Budget::unlimited()).outcome()
        == Outcome::Accepted
}

proptest! {
    #![proptest_config(testing::seeded(25))]

    #[test]
    fn a_proved_fix_keeps_every_short_sentence(script in calls::script()) {
        for fix in patch(&script, Policy::AllowChange).fixes.iter().filter(|fix| fix.safety.is_proved) {
            let (old, new) = (&fix.effect.tables.old, &fix.effect.tables.new);
            let end = old.grammar.find_terminal("';'").unwrap();
            for mut tokens in testing::strings(&old.grammar, 5) {
                tokens.push(end);
                let twins = tokens.iter().map(|&token| new.grammar.twin_of(&old.grammar, token).unwrap());
                prop_assert_eq!(accepts(new, twins), accepts(old, tokens.iter().copied()), "{}{:?}", script, tokens);
            }
        }
    }
}

#[test]
fn a_repeat_is_no_operator() {
    let rules = "s: $ => choice('x', $.marked), marked: $ => seq(repeat1('@'), $.s)";
    assert!(mended("", rules).contains("[$.marked]"));
}
