use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;

use crate::base::{Source, WarningKind};
use crate::grammar::{Numbering, read};
use crate::syntax::{Kind, tree_sitter};
use crate::table::{Method, Table};
use crate::testing::{self, calls, grammar, script_with, table_by, try_grammar};

fn rules(parts: &str, rules: &str) -> Vec<String> {
    testing::rules(&grammar(&script_with(parts, rules)))
}

fn sets(table: &Table) -> BTreeSet<String> {
    table.undeclared_sets().map(|set| table.grammar.labels(set.rules.iter().copied())).collect()
}

fn sets_of(parts: &str, rules: &str) -> Vec<String> {
    sets(&table_by(&script_with(parts, rules), Method::Ielr)).into_iter().collect()
}

#[test]
fn choices_lists_and_inline_rules_are_written_out() {
    let own = "s: $ => seq($._x, repeat($.n)), _x: $ => choice('a', seq('b', optional('c'))), n: $ => /\\d/";
    assert_eq!(
        rules("inline: $ => [$._x],", own),
        ["s → a n+", "s → b c n+", "s → b n+", "s → a", "s → b c", "s → b", "n+ → n+ n+", "n+ → n"]
    );
}

#[test]
fn a_rule_is_a_token_only_if_no_other_has_its_text() {
    assert_eq!(rules("", "s: $ => seq($.star, '+'), star: $ => '*'"), ["s → star +"]);
    assert_eq!(rules("", "s: $ => seq($.star, '*'), star: $ => '*'"), ["s → star *", "star → *"]);
}

#[test]
fn a_precedence_ends_before_the_last_place_of_its_call() {
    let with = |call: &str| sets_of("", &format!("s: $ => choice(seq($.a, 'y'), {call}), a: $ => seq('x')"));
    assert_eq!(with("seq(prec(1, 'x'), 'y')"), ["s a"]);
    assert!(with("prec(1, seq('x', 'y'))").is_empty());
}

#[test]
fn names_are_ordered_only_within_one_list() {
    let own = "e: $ => choice('x', prec.left('a', seq($.e, '+', $.e)), prec('b', seq('-', $.e)))";
    assert!(sets_of("precedences: $ => [['b', 'a']],", own).is_empty());
    assert_eq!(sets_of("precedences: $ => [['b', 'c'], ['c', 'a']],", own), ["e"]);
}

#[test]
fn a_list_is_named_by_the_first_rule_that_leads_to_each_state() {
    let list = "repeat1(choice('x', $.pair))";
    let own = format!(
        "s: $ => choice($.block, $.tuple, $.section), block: $ => seq('{{', {list}, '}}'), \
         tuple: $ => seq('(', {list}, ')'), section: $ => seq('#', '{{', {list}, '}}'), pair: $ => seq('x', 'x')"
    );
    assert_eq!(sets_of("", &own), ["block pair", "tuple pair"]);
}

#[test]
fn what_tree_sitter_refuses_is_an_error() {
    for (parts, rules, message) in [
        ("", "s: $ => seq('a', $.e), e: $ => repeat('b')", "`e` can be empty"),
        ("", "s: $ => $.valeu, value: $ => 'a'", "`valeu` has no rule"),
        ("", "_s: $ => 'a'", "is hidden"),
        ("", "s: $ => $.t, t: $ => choice('a', $.u), u: $ => prec(1, $.t)", "leads back to it"),
        ("", "s: $ => token(seq('a', $.s))", "cannot have the rule `s`"),
        ("", "s: $ => prec('x', 'a')", "is in no list"),
        ("", "s: $ => /a{2,1}/", "regular expression is wrong"),
        ("", "s: $ => commaSep('a')", "found `commaSep`"),
        ("", &format!("s: $ => seq({})", "optional('a'), ".repeat(40)), "pass the limit"),
        ("", &format!("s: $ => {}'a'{}", "seq(".repeat(500), ")".repeat(500)), "more than 128 deep"),
        ("precedences: $ => [['a', 'b'], ['b', 'a']],", "s: $ => 'a'", "an earlier one puts it below"),
        ("inline: $ => [$.t],", "s: $ => $.t, t: $ => seq('a', optional($.t))", "since it uses itself"),
    ] {
        let found = try_grammar(&script_with(parts, rules)).unwrap_err().to_string();
        assert!(found.contains(message), "{rules}: {found}");
    }
}

#[test]
fn idle_calls_and_entries_are_warned_of() {
    let own = "e: $ => choice(prec(3, 'x'), prec.left(seq($.e, '+', $.e)), prec.dynamic(1, $.t)), t: $ => seq('y', 'z')";
    let table = table_by(&script_with("conflicts: $ => [[$.e, $.t]],", own), Method::Ielr);
    let texts = Vec::from_iter(
        table.warnings().iter().map(|warning| table.grammar.source.slice(warning.span).to_owned()),
    );
    assert_eq!(texts, ["prec", "prec.dynamic", "[$.e, $.t]"]);
}

const JSON: &str = r#"{ "name": "g", "extras": [], "rules": {
  "s": { "type": "PREC_LEFT", "value": 0, "content": { "type": "CHOICE", "members": [
    { "type": "ALIAS", "named": false, "value": "it's", "content": { "type": "SYMBOL", "name": "a-b" } }, { "type": "BLANK" } ] } },
  "a-b": { "type": "PATTERN", "value": "[/\n]", "flags": "iu" } } }"#;

#[test]
fn json_is_written_out_with_the_lines_of_its_rules() {
    let script =
        Source::new("dir/grammar.js", "export default grammar({\n  rules: {\n\n    s: ($, old) => f($),\n");
    let source =
        Arc::new(tree_sitter::written_out(Source::new("dir/src/grammar.json", JSON), Some(&script)).unwrap());
    assert!(source.text.contains(r"s: $ => prec.left(optional(alias($['a-b'], 'it\'s'))),  // grammar.js:4"));
    assert!(source.text.contains(r"'a-b': $ => /[\/\n]/i,  // grammar.json:4"));
    let grammar = read::read(source.clone(), Numbering::Textbook).unwrap();
    let spans = [
        grammar.nonterminals[grammar.start()].span,
        grammar.terminals[grammar.find_terminal("a-b").unwrap()].span,
    ];
    assert_eq!(spans.map(|span| source.file_place(span).file), ["dir/grammar.js", "dir/src/grammar.json"]);
    assert_eq!(source.line_words(&spans.map(|span| source.line(span))), "line\u{a0}4 and grammar.json:4");
}

#[test]
fn json_that_is_no_grammar_gets_a_clear_error() {
    let deep =
        format!(r#"{{"name": "g", "rules": {{"s": {}"#, r#"{"type": "REPEAT", "content": "#.repeat(100_000));
    for (text, message) in [
        (r#"{"name": "lrdbg", "version": 1}"#, "no tree-sitter grammar: missing field `rules`"),
        ("[1, 2]", "no tree-sitter grammar"),
        (r#"{"name": "g", "rules": {}}"#, "it has no rules"),
        (r#"{"name": "g", "rules": {"s": {"type": "SEQ"}}}"#, "lacks its `members`"),
        (r#"{"name": "g", "rules": {"s": "#, "not valid JSON"),
        (&(deep + "null" + &"}".repeat(100_002)), "nested more deeply"),
    ] {
        let found = tree_sitter::written_out(Source::new("g.json", text), None).unwrap_err().to_string();
        assert!(found.contains(message), "{found}");
    }
}

proptest! {
    #![proptest_config(testing::seeded(150))]

    #[test]
    fn the_table_decides_as_the_canonical_one_does(script in calls::script()) {
        let [table, canonical] = [Method::Ielr, Method::Lr1].map(|method| table_by(&script, method));
        prop_assert_eq!(table.changed_cells(&canonical), Some(Vec::new()));
        prop_assert_eq!(sets(&table), sets(&canonical));
    }

    #[test]
    fn to_take_out_every_idle_call_changes_no_cell(script in calls::script()) {
        let table = table_by(&script, Method::Ielr);
        let mut edit = crate::syntax::TreeEdit::new(&table.grammar.syntax);
        for warning in table.warnings().iter().filter(|own| own.kind() == Some(WarningKind::UnusedPrecedence)) {
            let function = table.grammar.syntax.leaves_within(warning.span).next().unwrap();
            let call = function.opened_node().unwrap();
            let inner = call.child(Kind::Parameters).unwrap().children_of_kind(Kind::Symbol).last().unwrap();
            edit.replace_up_to(call, inner, "choice(");
        }
        // Without the calls, two lists or two right sides may have become one.
        let changed = table.changed_cells(&table_by(&edit.print(), Method::Ielr));
        prop_assert!(changed.is_none_or(|cells| cells.is_empty()), "{}", script);
    }
}
