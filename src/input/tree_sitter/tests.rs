use std::sync::Arc;

use crate::base::{Index, Limits, Progress, Rejection};
use crate::input::{Input, RawInput};
use crate::parse::glr::{Settlement, Stacks};
use crate::parse::{Choices, Recovery, Run};
use crate::report::drawing::named_nodes;
use crate::table::{Method, Table};
use crate::testing::{self, script_with, table_by};

fn cut(parts: &str, rules: &str, text: &str) -> (Arc<Table>, Result<Input, Rejection>) {
    let table = table_by(&script_with(parts, rules), Method::Ielr);
    let input = RawInput::typed(text).tokenize(&table.grammar, Some(&table), None, &Limits::DEFAULT);
    (table, input)
}

fn tokens(parts: &str, rules: &str, text: &str) -> String {
    let (table, input) = cut(parts, rules, text);
    table.grammar.labels(input.unwrap().tokens.iter().map(|token| token.terminal))
}

fn run(parts: &str, rules: &str, text: &str) -> Run {
    let (table, input) = cut(parts, rules, text);
    let parser = testing::parser(&table, Recovery::None);
    parser.run_by_table(Arc::new(input.unwrap()), Some(&Choices::new()), Stacks::Split, &Progress::default())
}

fn tree(run: &Run) -> String {
    let grammar = run.grammar();
    named_nodes::expression(grammar, grammar.directives.as_ref().unwrap(), run, run.root().unwrap().index())
}

#[test]
fn only_the_tokens_that_can_come_next_are_looked_for() {
    let rules = "s: $ => seq('if', $.name), name: $ => /[a-z]+/";
    assert_eq!(tokens("", rules, "ifif"), "if name");
    assert_eq!(tokens("word: $ => $.name,", rules, "if if"), "if name");
    assert_eq!(tokens("word: $ => $.name,", rules, "ifif"), "name");
    assert_eq!(tokens("word: $ => $.name, reserved: { all: $ => ['if'] },", rules, "if if"), "if if");
}

#[test]
fn a_state_that_ielr_merged_looks_only_for_the_tokens_of_its_own_context() {
    let rules = "s: $ => choice(seq('(', $.n, '>', '>'), seq('[', $.n, '>>')), n: $ => seq('x')";
    assert_eq!(tokens("", rules, "(x>>"), "( x > >");
    assert_eq!(tokens("", rules, "[x>>"), "[ x >>");
}

#[test]
fn precedence_beats_length_and_an_immediate_token_follows_no_blank() {
    assert_eq!(
        tokens("", "s: $ => repeat(choice($.low, '=', '<=')), low: $ => token(prec(1, '<'))", "<="),
        "low ="
    );
    let rules = "s: $ => seq('f', choice('(', $.call)), call: $ => token.immediate('(')";
    assert_eq!([tokens("", rules, "f("), tokens("", rules, "f (")], ["f call", "f ("]);
}

#[test]
fn extras_are_passed_over_whether_they_are_tokens_or_rules() {
    let parts = r"extras: $ => [/\s/, $.line, $.note],";
    let rules = "s: $ => repeat('a'), line: $ => /#.*/, note: $ => seq('(', repeat(/[a-z]/), ')')";
    assert_eq!(tokens(parts, rules, "a (a b) a # a\n a ()"), "a a a");
}

#[test]
fn an_external_token_is_a_marked_guess_or_the_end_of_the_way() {
    let (parts, rules) = ("externals: $ => [$.end],", "s: $ => repeat(seq('a', $.end))");
    let input = cut(parts, rules, "a a").1.unwrap();
    assert_eq!(
        Vec::from_iter(input.guesses.iter().map(|guess| (guess.at, guess.is_open()))),
        [(1, true), (3, true)]
    );
    assert!(input.warnings[0].message.contains("external scanner"));
    assert!(cut(parts, rules, "a ?").1.unwrap_err().to_string().contains("cannot go on"));
}

#[test]
fn a_tree_has_the_named_nodes_under_their_aliases_and_fields() {
    let rules = "s: $ => seq(field('all', $._list), alias('!', $.mark), alias($.n, 'n')), \
                 _list: $ => seq($.n, ',', field('last', $.n)), n: $ => /\\d/";
    assert_eq!(tree(&run("", rules, "1, 2 ! 3")), "(s all: (n) last: (n) (mark))");
}

#[test]
fn the_tree_with_the_highest_sum_of_weights_wins() {
    let rules = |weight: i32| {
        format!(
            "s: $ => choice($.a, $.b), a: $ => prec.dynamic(2, seq('x', 'x')), b: $ => seq($.c, $.c), \
             c: $ => prec.dynamic({weight}, 'x')"
        )
    };
    let [light, tied, heavy] =
        [0, 1, 2].map(|weight| run("conflicts: $ => [[$.a, $.c]],", &rules(weight), "x x"));
    assert_eq!([tree(&light), tree(&heavy)], ["(s (a))", "(s (b (c) (c)))"]);
    let glr = tied.glr.as_ref().unwrap();
    assert!(glr.decisions_by(Settlement::Tied).count() == 1 && !glr.has_fault());
}

#[test]
fn the_inside_of_a_string_is_not_taken_for_the_token_at_an_error() {
    let rules =
        "s: $ => choice(seq('(', ')'), seq('`', $.inside, '`')), inside: $ => token(prec(1, /[^`]+/))";
    assert_eq!(tokens("", rules, "( ("), "( (");
}
