//! Every command and every recovery ends, within a small cap on memory, whatever conflicts the grammar has.

use proptest::collection::vec;
use proptest::prelude::*;

use super::{Finished, Folder, random};

/// In kilobytes, for all of the address space. One arena keeps glibc from reserving some for each thread. The cap
/// on processor time is far more than any command takes, and only turns a hang into a failure.
const CAPS: &str = "ulimit -v 400000 2>/dev/null; ulimit -t 600; export MALLOC_ARENA_MAX=1;";
const BUDGETS: &str = "--proof-budget 20000 --repair-budget 20000";
const RECOVERIES: [&str; 5] = ["none", "routines", "panic", "yacc", "repair"];
const METHODS: [&str; 6] = ["lalr", "lr0", "slr", "ielr", "lr1", "ll1"];

fn capped(folder: &Folder, command: &str) -> Finished {
    folder.shell(&format!("{CAPS} lrdbg {command}; exit $?"))
}

fn commands(input: &str, method: &str) -> Vec<String> {
    let mut commands = Vec::new();
    for command in ["check", "states", "table", "sets", "explain --all", "explain --format json", "audit"] {
        commands.push(format!("{command} g.y --method {method}"));
    }
    for command in
        ["fix --allow-loss", "fix --keep-parser", "rewrite --left-recursion --left-factor", "diff old.y"]
    {
        commands.push(format!("{command} g.y"));
    }
    for recovery in RECOVERIES {
        commands.push(format!("parse g.y -i '{input}' --trace --recovery {recovery} --method {method}"));
    }
    commands.extend(["g.y", "glr.y"].map(|file| format!("parse {file} -i '{input}' --why")));
    commands
}

proptest! {
    #![proptest_config(random::seeded(12))]

    #[test]
    fn each_command_answers_or_refuses(
        old in random::grammar_text(false),
        text in random::grammar_text(true),
        tokens in vec("[abcd]", 0..12),
        method in prop_oneof![Just(METHODS[0]), prop::sample::select(&METHODS[..])],
    ) {
        let folder = Folder::new();
        folder.write("old.y", old);
        folder.write("g.y", format!("/* lrdbg: %sync S A */\n{text}A : error b ;\n"));
        folder.write("glr.y", format!("%glr-parser\n{text}"));
        for command in commands(&tokens.join(" "), method) {
            let Finished { code, err, .. } = capped(&folder, &format!("{command} {BUDGETS}"));
            prop_assert!(code < 2 || (code == 2 && err.contains("error")), "{command}: exit {code}\n{err}");
        }
    }
}

#[test]
fn a_repair_that_cannot_exist_runs_out_and_says_so() {
    let folder = Folder::new();
    folder.write("g.y", "%%\ns : '[' l ',' ']' ;\nl : 'a' | 'a' ',' l ;\n");
    let done = capped(&folder, "parse g.y -i '[ a , ]' --recovery repair");
    assert!(done.code == 1 && (done.out + &done.err).contains("ran out of budget"));
}

#[test]
fn text_stays_short_however_many_conflicts_there_are() {
    const CAUSES: usize = 100;
    let rules =
        (0..CAUSES).map(|n| format!("s : \"{n}\" a{n} 'x' 'y' | \"{n}\" 'x' 'x' 'z' ;\na{n} : 'x' ;\n"));
    let folder = Folder::new();
    folder.write("g.y", format!("%%\n{}", String::from_iter(rules)));
    for command in ["check", "explain", "explain --method ll1"] {
        let [short, long] =
            ["", "--all"].map(|flag| capped(&folder, &format!("{command} g.y {flag}")).out.lines().count());
        assert!(short < 400 && long > 4 * short, "{command}: {short} and {long} lines");
    }
}

/// Each rule doubles the tree of the one after it.
fn doubling(rule_count: usize, last: &str) -> String {
    let rules = (0..rule_count).map(|n| format!("n{n} : n{next} n{next} ;\n", next = n + 1));
    format!("%%\n{}n{rule_count} : {last} ;\n", String::from_iter(rules))
}

#[test]
fn a_parse_of_empty_rules_that_double_stops_at_a_limit() {
    let folder = Folder::new();
    folder.write("g.y", doubling(40, "%empty"));
    folder.write("empty", "");
    for command in ["parse g.y -f empty", "parse g.y -f empty --why", "parse g.y -f empty --method ll1"] {
        let done = capped(&folder, command);
        assert!(done.code == 1 && done.err.contains("passes the limit"), "{command}: {}", done.err);
    }
    assert_eq!(capped(&folder, "test g.y empty").code, 1);
}

#[test]
fn an_error_at_the_end_of_a_long_input_takes_no_second_record() {
    let folder = Folder::new();
    folder.write("g.y", "%%\ne : e '+' t | t ;\nt : f ;\nf : 'x' | '(' e ')' ;\n");
    folder.write("input", format!("({}x", "x+".repeat(800_000)));
    let done = capped(&folder, "parse g.y -f input --quiet");
    assert!(done.code == 1 && done.err.contains("it ends too early"), "{}", done.err);
}

#[test]
fn a_long_sum_is_known_to_have_many_trees() {
    let folder = Folder::new();
    folder.write("g.y", "%%\ne : e '+' e | 'x' ;\n");
    folder.write("input", "x+".repeat(1000) + "x");
    let done = capped(&folder, "parse g.y -f input --quiet --why");
    assert!(done.code == 0 && done.out.contains("1,000 or more trees"), "{}", done.err);
}

#[test]
fn a_grammar_past_a_limit_on_its_size_is_refused() {
    let folder = Folder::new();
    for (right_side, count, limit) in [
        ("|", 500_000, "500,000 rules"),
        ("{}", 500_001, "500,000 rules"),
        (" s", 2_000_001, "2,000,000 symbols"),
        ("|", 5_000_000, "4,000,000 names and signs"),
    ] {
        folder.write("g.y", format!("%%\ns:{};", right_side.repeat(count)));
        let done = capped(&folder, "check g.y");
        assert!(done.code == 2 && done.err.contains(limit), "{limit}: {}", done.err);
    }
}

#[test]
fn a_text_that_is_read_closely_has_a_lower_limit_on_its_size() {
    let folder = Folder::new();
    for (name, start, command) in [
        ("g.py", "def p_s(p):\n    's : a'\n", "check g.py"),
        ("g.txt", "S -> a\n", "check g.txt"),
        ("g.l", "%%\nx ;\n", "parse grammars/expr.y -i x --lexer g.l"),
    ] {
        folder.write(name, start.to_owned() + &" ".repeat(8_000_000));
        let done = capped(&folder, command);
        assert!(done.code == 2 && done.err.contains("limit of 8 MB"), "{name}: {}", done.err);
    }
}
