//! Compares lrdbg's tokens with those of the scanner that flex builds, on random lexers.

use std::fs;
use std::path::Path;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{random, run};

const TOKENS: [&str; 4] = ["A", "B", "C", "D"];
const GRAMMAR: &str = "%token A B C D\n%%\nall : %empty | all one ;\none : A | B | C | D | 'a' | 'b' | 'c' | 'X' | ' ' | '\\n' ;\n";

const HEAD: &str = r#"%option stack noyywrap
%{
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#define GIVE(token) do { given++; return token; } while (0)
#define PASTE(a, b) a ## b
#if defined(GIVE) && !defined(ABSENT)
#define LIMIT 2
#else
#define LIMIT 0
#endif
static int given, depth, ended, saved;
static struct { int count; char last[8]; } state;
static char word[64];
typedef struct { const char *text; int token; } Entry;
static const Entry entries[] = { { "ab", B }, { "c", C }, { .token = A, .text = "a" }, { 0, 0 } };
static int look_up(const char *text);
static int count_letters(char *text) { int i = 0; again: if (text[i] == 'a') { i++; goto again; } return i; }
%}
%s IN
%x OUT
AB [ab]
START ^a
END b$
%%
"#;

const TAIL: &str = r#"<<EOF>> { if (!ended++ && given % 2) return D; yyterminate(); }
%%
static int look_up(const char *text) {
  for (const Entry *entry = entries; entry->text; entry++)
    if (strcasecmp(entry->text, text) == 0) return entry->token;
  return D;
}
int main(void) { for (int token; (token = yylex()) > 0;) fprintf(stderr, "%d\n", token); return 0; }
"#;

const ELEMENTS: [&str; 16] = [
    "a",
    "b",
    "c",
    "\\n",
    "\" \"",
    ".",
    "[^a]",
    "[a-c]{-}[b]",
    "{AB}",
    "\"ab\"",
    "(a|bc)",
    "\\x61",
    "(?i:x)",
    "(?s:.)",
    "(?x: a b )",
    "[[:upper:]]",
];
const REPETITIONS: [&str; 8] = ["", "", "", "", "+", "{1,2}", "{2}", "+{1,2}"];
const FORMS: [&str; 9] = ["@", "@", "@", "@c?", "^@", "@$", "@/b", "{START}@", "@{END}"];
const CONDITIONS: [&str; 7] = ["", "", "", "<IN>", "<OUT>", "<*>", "<INITIAL,OUT>"];
const ACTIONS: [&str; 22] = [
    ";",
    "return A;",
    "GIVE(B);",
    "return yytext[0];",
    "return look_up(yytext);",
    "{ BEGIN(IN); return C; }",
    "BEGIN OUT;",
    "{ saved = YY_START; BEGIN(PASTE(INI, TIAL)); }",
    "{ BEGIN(saved); GIVE(yyleng > LIMIT ? A : B); }",
    "{ depth++; yy_push_state(OUT); }",
    "{ if (depth) { depth--; yy_pop_state(); } else return D; }",
    "{ if (yyleng > 1) yyless(1); return B; }",
    "yymore();",
    "{ int c; while ((c = input()) > 0 && c != 'c'); return C; }",
    "{ if (state.count++ < 3) unput('X'); return A; }",
    "{ switch (yytext[yyleng - 1]) { case 'a': return A; case 'b': given++; case 'c': break; default: return D; } }",
    "return count_letters(yytext) % 2 ? A : C;",
    "{ if (!strncmp(word, yytext, 2)) return B; strncpy(word, yytext, 10); }",
    "{ char *p = strchr(yytext, 'b'); return p ? A + (p - yytext) % 3 : isupper(*yytext) ? 'X' : D; }",
    "{ unsigned n = 0; do n += 3; while (n < yyleng); return n >> 2 & 1 ? B : C; }",
    "{ if (given++ & 1) REJECT; return C; }",
    "{ if (given > 3) yyterminate(); }",
];

fn rule() -> impl Strategy<Value = String> {
    let elements = vec((select(&ELEMENTS[..]), select(&REPETITIONS[..])), 1..3);
    (select(&CONDITIONS[..]), select(&FORMS[..]), elements, select(&ACTIONS[..])).prop_map(
        |(conditions, form, elements, action)| {
            let pattern: String = elements.into_iter().flat_map(<[_; 2]>::from).collect();
            format!("{conditions}{} {action}\n", form.replace('@', &pattern))
        },
    )
}

fn real_tokens(folder: &Path) -> Vec<String> {
    let name = |number: usize| match number {
        10 => "'\\n'".to_owned(),
        ..256 => format!("'{}'", char::from(number as u8)),
        _ => TOKENS[number - 258].to_owned(),
    };
    let printed = String::from_utf8(run(folder, "sh", "scan.sh").stderr).unwrap();
    printed.lines().map(|line| name(line.parse().unwrap())).collect()
}

#[test]
#[ignore = "needs flex and cc"]
fn tokens_are_those_of_the_scanner_that_flex_builds() {
    proptest!(random::seeded(40), |(rules in vec(rule(), 2..8), inputs in vec("[aaabbcX \n]{0,24}", 12))| {
        let mut rules = rules.concat();
        // What `yymore` keeps after `input`, `unput` or `REJECT` is an accident of flex's buffer.
        if ["input()", "unput", "REJECT"].iter().any(|call| rules.contains(call)) {
            rules = rules.replace("yymore();", ";");
        }
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        let lexer = format!("{HEAD}{rules}{TAIL}");
        let header = format!("enum {{ {} = 258, {} }};\n", TOKENS[0], TOKENS[1..].join(", "));
        for (name, text) in [("g.y", GRAMMAR), ("l.l", &lexer), ("tokens.h", &header), ("scan.sh", "./scanner <input")] {
            fs::write(folder.join(name), text).unwrap();
        }
        prop_assert!(run(folder, "flex", "-w -o l.c l.l").status.success());
        prop_assert!(run(folder, "cc", "-w -include tokens.h -o scanner l.c").status.success());
        for input in inputs {
            fs::write(folder.join("input"), &input).unwrap();
            let output = run(folder, env!("CARGO_BIN_EXE_lrdbg"), "parse g.y --lexer l.l -f input --format json");
            let found: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
            let errors = String::from_utf8_lossy(&output.stderr);
            prop_assert_eq!(&found["tokens"], &serde_json::json!(real_tokens(folder)), "{:?}\n{}{}", input, rules, errors);
            prop_assert!(found["guesses"].is_null());
        }
    });
}
