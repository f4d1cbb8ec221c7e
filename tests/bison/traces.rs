//! Builds real parsers, runs them on random inputs, and holds `parse` to how they end. These need `bison`,
//! `byacc`, `cc` and `c++`.

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use serde_json::Value;

use super::{lrdbg_json, random, run};

/// The parser takes its input as an argument, and prints an `E` for each error that it reports. In the input,
/// `#` is the lexer's error, `.` ends a nested parse, and `h` is a character above 127.
const PROLOGUE: &str = r#"%{
#include <stdio.h>
static const char *text;
static unsigned seed;
static int coin(void) { seed = seed * 1103515245 + 12345; return seed >> 16 & 1; }
static int next_token(void);
#define yylex(...) next_token()
static void yyerror(const char *message) { putchar('E'); }
#define FAIL(why) do { yyerror(why); YYERROR; } while (0)
%}
"#;
const EPILOGUE: &str = r#"%%
static int next_token(void) {
  int next = *text ? *text++ : 0;
  seed += next;
  return next == '#' ? LEXER_ERROR : next == '.' ? 0 : next == 'h' ? 0351 : next == 's' ? SAME : next == 'k' ? KEYWORD : next;
}
int main(int count, char **arguments) { text = arguments[1]; return PARSE(); }
"#;

/// What the text of the grammar says for certain.
const PLAIN_RULES: &str = r#"
%nonassoc '<'
%left '+'
%%
lines : | lines line ;
line  : sum ';' | '{' lines '}' | SAME 'x' | KEYWORD ';'
      | 'q' { YYABORT; }
      | 'a' maybe { YYACCEPT; }
      | 'e' { YYERROR; } ';'
      | 'f' sum { FAIL("no"); }
      | 'n' ';' {
#if 0
          YYABORT;
#endif
        } ;
maybe : | '+' ;
sum   : sum '+' sum | sum '<' sum | 'x' | '\351' | '(' sum ')' ;
"#;
const ERROR_RULES: &str = r#"
line  : '{' error '}' | '!' error { yyclearin; } | '(' error ')' ';'
      | error ';' {
#ifdef VERBOSE
          puts("recovered");
#endif
          yyerrok;
        } ;
"#;
/// What only a trace shows.
const CONDITIONAL_RULES: &str = r#"
line  : 'Q' maybe { if (coin()) { yyerror("no"); YYABORT; } }
      | 'A' { if (coin()) YYACCEPT; } ';'
      | 'E' sum ';' { if (coin()) YYERROR; }
      | 'C' maybe { if (coin()) yyclearin; } ;
"#;
/// `y y` splits the stack until the token after the last `y`.
const GLR_RULES: &str = r#"
line  : left rest ';' | right rest '+' | left rest '?' | right rest '?' | left rest 'P' %?{ coin() } | right rest 'P' 'x' ;
left  : 'y' | 'Y' { if (coin()) YYERROR; } | 'Z' { YYABORT; } ;
right : 'y' | 'Y' | 'Z' ;
rest  : | rest 'y' ;
"#;

const TOKENS: &str = "%token SAME KEYWORD\n";
/// The alias of one token is the name of another, and the printer writes lines and bytes of every kind.
const AWKWARD_TOKENS: &str = r#"
%define parse.error detailed
%token SAME KEYWORD "SAME"
%printer { fputs("\377 (\nStarting parse\nNext token is token 'x' ( \r\n", yyo); } 'x' sum;
"#;
const IN_C: &str = "%code { #define PARSE() (yydebug = 1, yyparse())\n#define LEXER_ERROR YYerror\n }\n";
const IN_BYACC: &str = "%{\n#define PARSE() (yydebug = 1, yyparse())\n#define LEXER_ERROR '#'\n%}\n";
const IN_CPP: &str = r#"
%skeleton "lalr1.cc"
%code {
  void yy::parser::error(const std::string &message) { putchar('E'); }
  static int PARSE() { yy::parser parser; parser.set_debug_level(1); return parser.parse(); }
  #define LEXER_ERROR (coin() ? yy::parser::token::YYerror : throw yy::parser::syntax_error("no"))
  #define SAME yy::parser::token::SAME
  #define KEYWORD yy::parser::token::KEYWORD
}
"#;

const PLAIN_INPUT: &str = r"(x;|x\+h;|sx|k;|n;|\{x;\}|fx|[x+<;(){}!?sk]|[x+<;(){}!?qae]){0,12}";
const INPUT: &str = r"(x;|x\+h;|sx|k;|Ex;|A;|fx|[x+<;(){}!?#sk]|[x+;{}QAECqae]){0,12}";
const GLR_INPUT: &str = r"(x;|y;|yy\+|yyPx?|Yy[;+]|Zy[;+]|Ex;|A;|fx|[x+<;(){}!?#sky]|[x+;{}QAECqae]){0,10}";

const BISON: &str = "bison --debug -Wnone -o g.c g.y";
const CC: &str = "cc -w -o parser g.c";

struct Built(tempfile::TempDir);

/// Whether a parse succeeded, and how many errors it reported.
type Outcome = (bool, usize);

impl Built {
    fn new(parts: &[&str], commands: [&str; 2]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("g.y"), [PROLOGUE, &parts.concat(), EPILOGUE].concat()).unwrap();
        for command in commands {
            let (program, arguments) = command.split_once(' ').unwrap();
            let output = run(folder.path(), program, arguments);
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        }
        Self(folder)
    }

    fn folder(&self) -> &Path {
        self.0.path()
    }

    /// Leaves the trace in the folder.
    fn run(&self, text: &str) -> Outcome {
        let real = run(self.folder(), self.folder().join("parser").to_str().unwrap(), text);
        fs::write(self.folder().join("trace"), &real.stderr).unwrap();
        (real.status.success(), real.stdout.len())
    }

    fn replay(&self) -> Value {
        lrdbg_json(self.folder(), "parse g.y --yydebug trace")
    }

    fn check_traces(&self, inputs: &str) {
        proptest!(random::seeded(150), |(text in inputs)| {
            let real = self.run(&text);
            let own = self.replay();
            prop_assert_eq!(&own["yydebug"]["parting"], &Value::Null);
            prop_assert_eq!(&own["yydebug"]["same_numbers"], true);
            prop_assert_eq!(outcome(&own), real, "{}", own);
        });
    }
}

fn outcome(own: &Value) -> Outcome {
    (own["accepted"] == true, own["errors"].as_array().unwrap().len())
}

#[test]
#[ignore = "needs Bison"]
fn a_c_parsers_trace_ends_as_the_parser_did() {
    Built::new(&[IN_C, TOKENS, PLAIN_RULES, CONDITIONAL_RULES], [BISON, CC]).check_traces(INPUT);
    let parts = [IN_C, AWKWARD_TOKENS, PLAIN_RULES, ERROR_RULES, CONDITIONAL_RULES];
    Built::new(&parts, [BISON, CC]).check_traces(INPUT);
    // The grammar does not say that the parser finds its errors sooner.
    Built::new(&parts, ["bison --debug -Wnone -Dparse.lac=full -o g.c g.y", CC]).check_traces(INPUT);
}

#[test]
#[ignore = "needs Bison"]
fn a_cpp_parsers_trace_ends_as_the_parser_did() {
    let throwing = "line : 'T' { if (coin()) throw syntax_error(\"no\"); } ;\n";
    let parts = [IN_CPP, TOKENS, PLAIN_RULES, ERROR_RULES, CONDITIONAL_RULES, throwing];
    Built::new(&parts, [BISON, "c++ -w -o parser g.c"]).check_traces(&INPUT.replace('Q', "QTT"));
}

#[test]
#[ignore = "needs Bison"]
fn a_glr_parsers_trace_ends_as_the_parser_did() {
    for error_rules in ["", ERROR_RULES] {
        let parts = ["%glr-parser\n", IN_C, TOKENS, PLAIN_RULES, error_rules, CONDITIONAL_RULES, GLR_RULES];
        Built::new(&parts, [BISON, CC]).check_traces(GLR_INPUT);
    }
}

#[test]
#[ignore = "needs Berkeley yacc"]
fn a_byacc_parsers_trace_ends_as_the_parser_did() {
    for error_rules in ["", ERROR_RULES] {
        let parts = [IN_BYACC, TOKENS, PLAIN_RULES, error_rules, CONDITIONAL_RULES];
        Built::new(&parts, ["byacc -t -o g.c g.y", CC]).check_traces(INPUT);
    }
}

#[test]
#[ignore = "needs Bison and Berkeley yacc"]
fn the_tokens_of_a_nested_parse_are_not_its_callers() {
    let including = "line : 'i' ';' { if (yyparse()) YYABORT; } ;\n";
    for (declarations, generator) in [(IN_C, BISON), (IN_BYACC, "byacc -t -o g.c g.y")] {
        let built =
            Built::new(&["%pure-parser\n", declarations, TOKENS, PLAIN_RULES, including], [generator, CC]);
        built.check_traces(r"(x;|\{i;(x;|i;x;\.){0,2}(x|q|a|\+)?\.x;\}){1,3}");
    }
}

#[test]
#[ignore = "needs Bison"]
fn the_jumps_of_actions_are_followed_without_a_trace() {
    for error_rules in ["", ERROR_RULES] {
        let built = Built::new(&[IN_C, TOKENS, PLAIN_RULES, error_rules], [BISON, CC]);
        proptest!(random::seeded(200), |(text in PLAIN_INPUT)| {
            let name = |character| match character {
                's' => "SAME\n".to_owned(),
                'k' => "KEYWORD\n".to_owned(),
                'h' => "'é'\n".to_owned(),
                '?' | '!' if error_rules.is_empty() || character == '?' => "$undefined\n".to_owned(),
                _ => format!("'{character}'\n"),
            };
            fs::write(built.folder().join("tokens"), text.chars().map(name).collect::<String>()).unwrap();
            let own = lrdbg_json(built.folder(), "parse g.y --tokens tokens");
            prop_assert_eq!(outcome(&own), built.run(&text), "{}", own);
        });
    }
}

#[test]
#[ignore = "needs Bison"]
fn an_older_grammars_trace_parts_where_the_edit_matters() {
    let built = Built::new(&[IN_C, TOKENS, PLAIN_RULES], [BISON, CC]);
    let path = built.folder().join("g.y");
    let newer = fs::read_to_string(&path)
        .unwrap()
        .replace("%left '+'", "%right '+'")
        .replace("line  :", "line : 'z' |");
    fs::write(path, newer).unwrap();
    proptest!(random::seeded(50), |(text in r"(x(\+x){0,2};){1,3}")| {
        built.run(&text);
        let own = built.replay();
        prop_assert_eq!(&own["yydebug"]["same_numbers"], false);
        let first_grouping = text.find("x+x+").map(|start| start as u64 + 3);
        prop_assert_eq!(own["yydebug"]["parting"]["at"].as_u64(), first_grouping);
    });
}
