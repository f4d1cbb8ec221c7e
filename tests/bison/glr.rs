//! Builds GLR parsers with Bison, and holds `lrdbg parse` to what they do.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::Value;

use super::{lrdbg_json, random, run};

/// So few that most grammars are ambiguous.
const SYMBOLS: [&str; 7] = ["'a'", "'a'", "'b'", "S", "A", "A", "B"];
const NONTERMINALS: [&str; 3] = ["S", "A", "B"];
const LEVELS: [&str; 6] = ["", "", "", "%left 'a'", "%right 'a' 'b'", "%nonassoc 'a'"];
const DYNAMIC_PRECEDENCES: [&str; 6] = ["", "%dprec 1", "%dprec 2", "%dprec 3", "%dprec 4", "%dprec 5"];
const MERGES: [&str; 4] = ["", "%merge <one>", "%merge <one>", "%merge <other>"];
const LONGEST_INPUT: usize = 4;
/// Each input takes a run of lrdbg, and those that are no sentences say least.
const MOST_REJECTED_INPUTS: usize = 3;

/// A value is its tree in lrdbg's JSON. A merge keeps its first argument, and puts a space after it.
const PROLOGUE: &str = r#"
%glr-parser
%union { char *text; }
%token <text> 'a' 'b'
%type <text> S A B
%code top {
  #define _GNU_SOURCE
  #include <stdio.h>
  #include <stdlib.h>
  #include <sys/time.h>
  #include <sys/wait.h>
  #include <unistd.h>
}
%code { static char *input, *tree;
  #define TEXT(...) ({ char *text; asprintf(&text, __VA_ARGS__); text; })
  static int yylex(void) { yylval.text = TEXT("\"'%c'\"", *input); return *input ? *input++ : 0; }
  static void yyerror(const char *message) { tree = TEXT("%s", message); }
  static char *one(YYSTYPE first, YYSTYPE second) { return TEXT("%s ", first.text); }
  static char *other(YYSTYPE first, YYSTYPE second) { return TEXT("%s ", first.text); } }
"#;

/// Prints a line for each argument. A cycle can make the parser crash or hang, so each has its own process.
const MAIN: &str = r#"
int main(int count, char **arguments) {
  for (int at = 1, status; at < count; at++) {
    if (fork() == 0) {
      setitimer(ITIMER_VIRTUAL, &(struct itimerval) { .it_value.tv_usec = 30000 }, 0);
      input = arguments[at] + 1;
      yyparse();
      dprintf(1, "%s\n", tree);
      _exit(0);
    }
    wait(&status);
    if (status != 0) dprintf(1, "crash\n");
  }
}
"#;

#[derive(Clone, Debug)]
struct Alternative {
    symbols: Vec<usize>,
    dynamic_precedence: usize,
    merge: usize,
}

/// How the rules of a grammar are marked. With marks at random, few ambiguities would be settled.
#[derive(Clone, Copy, Debug)]
enum Marks {
    AtRandom,
    AllRanked,
    AllMerged,
    AllRankedAndMerged,
}

fn grammar_text() -> impl Strategy<Value = String> {
    let length = prop_oneof![1 => Just(0), 6 => Just(1), 8 => Just(2), 2 => Just(3)];
    let symbols = length.prop_flat_map(|length| vec(0..SYMBOLS.len(), length));
    let alternative = (symbols, 0..DYNAMIC_PRECEDENCES.len(), 0..MERGES.len())
        .prop_map(|(symbols, dynamic_precedence, merge)| Alternative { symbols, dynamic_precedence, merge });
    let marks = prop::sample::select(
        &[Marks::AtRandom, Marks::AllRanked, Marks::AllMerged, Marks::AllRankedAndMerged][..],
    );
    (vec(vec(alternative, 2..5), NONTERMINALS.len()), 0..LEVELS.len(), marks).prop_map(
        |(rules, level, marks)| {
            // The second rule keeps all others useful. Bison writes broken C for a useless rule's `%merge`.
            let mut text =
                format!("{PROLOGUE}{}\n%%\nTop : S {{ tree = $1; }} | '!' A B {{ }} ;\n", LEVELS[level]);
            let mut number = 2;
            for (position, mut alternatives) in rules.into_iter().enumerate() {
                // So that each nonterminal has a sentence.
                alternatives[0].symbols = vec![position];
                for mut alternative in alternatives {
                    // A rule whose one symbol is a later nonterminal makes no cycle.
                    if let [only] = alternative.symbols[..]
                        && NONTERMINALS[..=position].contains(&SYMBOLS[only])
                    {
                        alternative.symbols.push(only);
                    }
                    number += 1;
                    text += &rule_text(NONTERMINALS[position], number, &alternative, marks);
                }
            }
            text + "%%" + MAIN
        },
    )
}

fn rule_text(lhs: &str, number: usize, alternative: &Alternative, marks: Marks) -> String {
    let &Alternative { ref symbols, dynamic_precedence, merge } = alternative;
    let (rank, merge) = match marks {
        Marks::AtRandom => (dynamic_precedence, merge),
        Marks::AllRanked => (dynamic_precedence.max(1), merge),
        Marks::AllMerged => (0, 1),
        Marks::AllRankedAndMerged => (dynamic_precedence % 2 + 1, 1),
    };
    let rhs: Vec<_> = symbols.iter().map(|&symbol| SYMBOLS[symbol]).collect();
    let slots = vec!["%s"; rhs.len()].join(",");
    let values: String = (1..=rhs.len()).map(|position| format!(", ${position}")).collect();
    let action = format!(r#"{{ $$ = TEXT("{{\"rule\":{number},\"children\":[{slots}]}}"{values}); }}"#);
    format!("{lhs} : {} {} {} {action} ;\n", rhs.join(" "), DYNAMIC_PRECEDENCES[rank], MERGES[merge])
}

fn inputs() -> Vec<String> {
    let mut inputs = vec![String::new()];
    let mut extended = 0;
    while inputs[extended].len() < LONGEST_INPUT {
        inputs.extend(["a", "b"].map(|token| inputs[extended].clone() + token));
        extended += 1;
    }
    inputs
}

/// `None` if Bison itself crashes, as 3.8 does on some cells that have `%nonassoc` and several reductions.
fn build_parser(folder: &Path, text: &str) -> Option<String> {
    fs::write(folder.join("g.y"), text).unwrap();
    for (program, arguments) in [("bison", "-Wnone --debug g.y"), ("cc", "-w -o parser g.tab.c")] {
        let output = run(folder, program, arguments);
        output.status.code()?;
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
    Some(folder.join("parser").to_str().unwrap().to_owned())
}

/// Checks lrdbg's result against the line that Bison's parser printed, and names the kind of case.
fn compare(own: &Value, real: &str) -> Result<&'static str, TestCaseError> {
    let glr = &own["glr"];
    let is_ambiguous = glr["ambiguity_count"] != 0;
    if glr["abandoned"]["cause"] == "cycle" {
        return Ok("cycle");
    }
    if glr["abandoned"]["cause"] == "loop" && !is_ambiguous {
        prop_assert!(matches!(real, "crash" | "memory exhausted"));
        return Ok("loop");
    }
    match real {
        "syntax is ambiguous" => {
            prop_assert!(is_ambiguous);
            Ok("ambiguous")
        }
        "syntax error" => {
            prop_assert!(own["accepted"] == false && !is_ambiguous);
            Ok("rejected")
        }
        "crash" | "memory exhausted" => {
            prop_assert!(
                !glr["overflow"].is_null() || !glr["abandoned"].is_null() || own["stopped"].is_string()
            );
            Ok("no end")
        }
        tree => {
            prop_assert!(!is_ambiguous && glr["abandoned"].is_null());
            prop_assert_eq!(&own["tree"]["children"][0], &serde_json::from_str::<Value>(tree).unwrap());
            prop_assert_eq!(glr["merge_count"] != 0, tree.contains(' '));
            let unmerged = if glr["preference_count"] == 0 { "one tree" } else { "preferred" };
            Ok(if tree.contains(' ') { "merged" } else { unmerged })
        }
    }
}

#[test]
#[ignore = "needs Bison"]
fn glr_comes_to_what_bisons_parser_does() {
    let inputs = inputs();
    let arguments: Vec<_> = inputs.iter().map(|input| format!(":{input}")).collect();
    let tally = RefCell::new(BTreeMap::<&str, usize>::new());
    proptest!(ProptestConfig { max_shrink_iters: 0, ..random::seeded(30) }, |(text in grammar_text())| {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        let Some(parser) = build_parser(folder, &text) else { return Err(TestCaseError::reject("Bison crashes")) };
        let printed = run(folder, &parser, &arguments.join(" ")).stdout;
        let printed = String::from_utf8(printed).unwrap();
        prop_assert_eq!(printed.lines().count(), inputs.len());
        let mut rejected_count = 0;
        for (input, real) in inputs.iter().zip(printed.lines()) {
            rejected_count += usize::from(real == "syntax error");
            if real == "syntax error" && rejected_count > MOST_REJECTED_INPUTS {
                continue;
            }
            fs::write(folder.join("input"), input).unwrap();
            // This strategy has Bison's default reductions, which decide which stack is the last to die.
            let own = lrdbg_json(folder, "parse g.y -f input --recovery yacc");
            let kind = compare(&own, real)
                .map_err(|fault| TestCaseError::fail(format!("{fault}\n`{input}`: {real}\n{own}\n{text}")))?;
            *tally.borrow_mut().entry(kind).or_default() += 1;
        }
    });
    let tally = tally.into_inner();
    println!("{tally:?}");
    for kind in ["one tree", "preferred", "merged", "ambiguous", "rejected"] {
        assert!(tally.contains_key(kind), "no case was {kind}");
    }
}

/// It takes its input as an argument, and prints the position of each error that it reports. `x x` splits the
/// stack until the token after the last `x`.
const RECOVERING: &str = r#"
%glr-parser
%code { #include <stdio.h>
  static char *text; static int at = -1;
  static int yylex(void) { return text[++at]; }
  static void yyerror(const char *message) { printf("%d ", at); } }
%%
lines : %empty | lines line ;
line  : left rest ';' | right rest '+' | left rest '?' { yyerrok; } | '{' lines '}'
      | error ';' { yyerrok; } | '{' error '}' | '!' error | left error '+' ;
left  : 'x' ;
right : 'x' ;
rest  : %empty | rest 'x' ;
%%
int main(int count, char **arguments) { text = arguments[1]; yydebug = 1; return yyparse(); }
"#;

#[test]
#[ignore = "needs Bison"]
fn a_glr_parsers_trace_is_replayed_with_the_same_errors() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let parser = build_parser(folder, RECOVERING).unwrap();
    proptest!(random::seeded(200), |(text in "(x;|xx\\+|xx|[x+;{}!?#]){1,12}")| {
        let real = run(folder, &parser, &text);
        fs::write(folder.join("trace"), &real.stderr).unwrap();
        let own = lrdbg_json(folder, "parse g.y --yydebug trace");
        let errors = own["errors"].as_array().unwrap();
        let mut positions: String = errors.iter().map(|error| format!("{} ", error["at"])).collect();
        let real_positions = String::from_utf8(real.stdout).unwrap();
        if own["glr"]["ambiguity_count"] == 0 {
            prop_assert_eq!(own["accepted"].as_bool(), Some(real.status.success()));
            prop_assert_eq!(positions, real_positions);
        } else {
            // Bison's parser reports the first ambiguity as its last error.
            prop_assert!(!real.status.success());
            positions.truncate(real_positions.trim_end().rfind(' ').map_or(0, |space| space + 1));
            prop_assert!(real_positions.starts_with(&positions));
        }
    });
}
