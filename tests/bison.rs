//! Holds lrdbg against Bison and the other generators, which `.ci/run` installs:
//! `cargo test --test bison -- --ignored`.

#[path = "bison/actions.rs"]
mod actions;
#[path = "bison/cup.rs"]
mod cup;
#[path = "bison/flex.rs"]
mod flex;
#[path = "bison/generators.rs"]
mod generators;
#[path = "bison/glr.rs"]
mod glr;
#[path = "bison/jison.rs"]
mod jison;
#[path = "bison/lalrpop.rs"]
mod lalrpop;
#[path = "bison/lark.rs"]
mod lark;
#[path = "bison/menhir.rs"]
mod menhir;
#[path = "bison/messages.rs"]
mod messages;
#[path = "bison/nonassoc.rs"]
mod nonassoc;
#[path = "bison/ply.rs"]
mod ply;
#[path = "../src/testing/random.rs"]
mod random;
#[path = "bison/traces.rs"]
mod traces;
#[path = "bison/tree_sitter.rs"]
mod tree_sitter;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use proptest::prelude::*;
use serde_json::Value;

fn run(folder: &Path, program: &str, arguments: &str) -> Output {
    Command::new(program).args(arguments.split(' ')).env("LC_ALL", "C").current_dir(folder).output().unwrap()
}

fn lrdbg_json(folder: &Path, arguments: &str) -> Value {
    let output = run(folder, env!("CARGO_BIN_EXE_lrdbg"), &format!("{arguments} --format json"));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The action or goto of each symbol in one state, written as in lrdbg's JSON.
type Row = BTreeMap<String, String>;

/// The parts of Bison's report that describe a state, in order.
fn reported_states(report: &str) -> Vec<&str> {
    // The list of conflicts at the top has lines that start with "State" too, but more than a number follows.
    let is_state = |part: &&str| part.lines().next().is_some_and(|first| first.parse::<usize>().is_ok());
    report.split("\n\nState ").filter(is_state).collect()
}

/// One state of Bison's report. Losers stand in brackets, and are left out.
fn reported_row(state: &str) -> Row {
    let mut row = Row::new();
    for line in state.lines() {
        let words: Vec<_> = line.split_whitespace().collect();
        let (symbol, entry) = match words[..] {
            ["$end", "shift,", .., _] => ("$end", "acc".to_owned()),
            [symbol, "shift,", .., target] => (symbol, format!("s{target}")),
            [symbol, "go", "to", "state", target] => (symbol, target.to_owned()),
            [symbol, "reduce", "using", "rule", rule, _] => (symbol, format!("r{rule}")),
            [symbol, "error", "(nonassociative)"] => (symbol, "err".to_owned()),
            _ => continue,
        };
        // If a symbol has several lines, the first one holds.
        row.entry(symbol.to_owned()).or_insert(entry);
    }
    row
}

/// The sum of the numbers that stand before `kind`, as in "State 4 conflicts: 2 shift/reduce".
fn reported_conflicts(report: &str, kind: &str) -> u64 {
    let mut total = 0;
    for (position, _) in report.match_indices(&format!(" {kind}")) {
        let word_before = report[..position].rsplit(' ').next().unwrap();
        if let Ok(count) = word_before.parse::<u64>() {
            total += count;
        }
    }
    total
}

fn own_row(state: &Value) -> Row {
    let mut row = Row::new();
    for (token, action) in state["actions"].as_object().unwrap() {
        row.insert(token.clone(), action.as_str().unwrap().to_owned());
    }
    for (symbol, target) in state["transitions"].as_object().unwrap() {
        let is_nonterminal = symbol.starts_with(char::is_uppercase);
        if is_nonterminal {
            row.insert(symbol.clone(), target.to_string());
        }
    }
    row
}

fn all_rules_are_useful(folder: &Path, text: &str) -> bool {
    fs::write(folder.join("g.y"), text).unwrap();
    let table = lrdbg_json(folder, "table g.y");
    table["rules"].as_array().unwrap().iter().all(|rule| rule["useless"] == false)
}

proptest! {
    #![proptest_config(random::seeded(200))]

    #[test]
    #[ignore = "needs Bison"]
    fn tables_and_their_numbers_are_bisons(text in random::grammar_text(true), canonical: bool) {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        // Bison 3.8.2's canonical table can lose lookaheads when the grammar has useless rules.
        let method = if canonical && all_rules_are_useful(folder, &text) { "canonical-lr" } else { "lalr" };
        fs::write(folder.join("g.y"), format!("%define lr.type {method}\n{text}")).unwrap();
        run(folder, "bison", "-Wnone -Dlr.default-reduction=accepting -v g.y");
        let report = fs::read_to_string(folder.join("g.output")).unwrap();

        let table = lrdbg_json(folder, "table g.y --numbering bison");
        for (number, state) in reported_states(&report).into_iter().enumerate() {
            prop_assert_eq!(own_row(&table["states"][number]), reported_row(state), "state {}", number);
        }
        let check = lrdbg_json(folder, "check g.y");
        prop_assert_eq!(check["shift_reduce"].as_u64(), Some(reported_conflicts(&report, "shift/reduce")));
        prop_assert_eq!(check["reduce_reduce"].as_u64(), Some(reported_conflicts(&report, "reduce/reduce")));
    }
}

/// A parser that takes its input as an argument, and prints the position of each error that it reports.
const PARSER: &str = r#"
%code { #include <stdio.h>
  static char *text; static int at = -1;
  static int yylex(void) { return text[++at]; }
  static void yyerror(const char *message) { printf("%d ", at); } }
%nonassoc '<'
%left '+'
%%
lines : %empty | lines line ;
line  : sum ';' | '{' lines '}' | error ';' { yyerrok; } | '{' error '}' | '!' error { yyclearin; } ;
sum   : sum '+' sum | sum '<' sum | 'x' | '(' sum ')' | '(' error ')' ;
%%
int main(int count, char **arguments) { text = arguments[1]; yydebug = 1; return yyparse(); }
"#;

#[test]
#[ignore = "needs Bison"]
fn a_real_parsers_trace_is_replayed_with_the_same_errors() {
    for options in ["", "%define parse.error detailed\n%define parse.lac full"] {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        fs::write(folder.join("g.y"), format!("{options}{PARSER}")).unwrap();
        assert!(run(folder, "bison", "--debug g.y").status.success());
        assert!(run(folder, "cc", "-o parser g.tab.c").status.success());
        proptest!(random::seeded(150), |(text in "(x;|x\\+x;|[x+<;(){}!?]){1,12}")| {
            let real = run(folder, folder.join("parser").to_str().unwrap(), &text);
            fs::write(folder.join("trace"), &real.stderr).unwrap();
            let own = lrdbg_json(folder, "parse g.y --yydebug trace");
            let errors = own["errors"].as_array().unwrap();
            let positions: String = errors.iter().map(|error| format!("{} ", error["at"])).collect();
            prop_assert_eq!(own["accepted"].as_bool(), Some(real.status.success()));
            prop_assert_eq!(positions.as_bytes(), &real.stdout[..]);
        });
    }
}
