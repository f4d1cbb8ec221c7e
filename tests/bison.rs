//! Holds lrdbg against Bison. These need `bison` and `cc`: `cargo test --test bison -- --ignored`.

#[path = "../src/testing/random.rs"]
mod random;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use proptest::prelude::*;
use serde_json::Value;

fn run(folder: &Path, program: &str, arguments: &str) -> Output {
    Command::new(program).args(arguments.split(' ')).env("LC_ALL", "C").current_dir(folder).output().unwrap()
}

fn ask(folder: &Path, arguments: &str) -> Value {
    serde_json::from_slice(
        &run(folder, env!("CARGO_BIN_EXE_lrdbg"), &format!("{arguments} --format json")).stdout,
    )
    .unwrap()
}

/// The actions and gotos of one state in Bison's report. Losers stand in brackets, and are left out.
fn reported_row(state: &str) -> BTreeMap<String, String> {
    let entries = state.lines().filter_map(|line| {
        let entry = match line.split_whitespace().collect::<Vec<_>>()[..] {
            [symbol, "shift,", .., target] => (symbol, format!("s{target}")),
            [symbol, "go", "to", "state", target] => (symbol, target.into()),
            [symbol, "reduce", "using", "rule", rule, _] => (symbol, format!("r{rule}")),
            [symbol, "error", "(nonassociative)"] => (symbol, "err".into()),
            _ => return None,
        };
        Some((
            entry.0.to_owned(),
            if entry.0 == "$end" && entry.1.starts_with('s') { "acc".into() } else { entry.1 },
        ))
    });
    entries.rev().collect()
}

fn own_row(state: &Value) -> BTreeMap<String, String> {
    let actions = state["actions"]
        .as_object()
        .unwrap()
        .iter()
        .map(|(token, action)| (token.clone(), action.as_str().unwrap().into()));
    let gotos = state["transitions"]
        .as_object()
        .unwrap()
        .iter()
        .filter(|(symbol, _)| symbol.starts_with(char::is_uppercase));
    actions.chain(gotos.map(|(symbol, target)| (symbol.clone(), target.to_string()))).collect()
}

proptest! {
    #![proptest_config(random::seeded(200))]

    #[test]
    #[ignore = "needs Bison"]
    fn tables_and_their_numbers_are_bisons(text in random::grammar_text(true), canonical: bool) {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        // Bison 3.8.2's canonical table can lose lookaheads when the grammar has useless rules.
        fs::write(folder.join("g.y"), &text).unwrap();
        let canonical = canonical && ask(folder, "table g.y")["rules"].as_array().unwrap().iter().all(|rule| rule["useless"] == false);
        fs::write(folder.join("g.y"), format!("%define lr.type {}\n{text}", if canonical { "canonical-lr" } else { "lalr" })).unwrap();
        run(folder, "bison", "-Wnone -Dlr.default-reduction=accepting -v g.y");
        let report = fs::read_to_string(folder.join("g.output")).unwrap();
        let table = ask(folder, "table g.y --numbering bison");
        let states = report.split("\n\nState ").filter(|part| part.lines().next().is_some_and(|first| first.parse::<usize>().is_ok()));
        for (number, state) in states.enumerate() {
            prop_assert_eq!(own_row(&table["states"][number]), reported_row(state), "state {}", number);
        }
        let count = |kind: &str| report.split(kind).filter_map(|before| before.strip_suffix(' ')?.rsplit(' ').next()?.parse::<u64>().ok()).sum::<u64>();
        let check = ask(folder, "check g.y");
        prop_assert_eq!((check["shift_reduce"].as_u64(), check["reduce_reduce"].as_u64()), (Some(count("shift/reduce")), Some(count("reduce/reduce"))));
    }
}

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
        assert!(
            run(folder, "bison", "--debug g.y").status.success()
                && run(folder, "cc", "-o parser g.tab.c").status.success()
        );
        proptest!(random::seeded(150), |(text in "(x;|x\\+x;|[x+<;(){}!?]){1,12}")| {
            let real = run(folder, folder.join("parser").to_str().unwrap(), &text);
            fs::write(folder.join("trace"), &real.stderr).unwrap();
            let own = ask(folder, "parse g.y --yydebug trace");
            let errors: String = own["errors"].as_array().unwrap().iter().map(|error| format!("{} ", error["at"])).collect();
            prop_assert_eq!((own["accepted"].as_bool(), errors.as_bytes()), (Some(real.status.success()), &real.stdout[..]));
        });
    }
}
