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
