use std::sync::Arc;

use proptest::prelude::*;

use super::{FlexLexer, Form, RawInput};
use crate::base::{Limits, Rejection, Source};
use crate::testing::*;

fn read_lexer(text: &str) -> Result<FlexLexer, Rejection> {
    FlexLexer::read(Arc::new(Source::new("test.l", text)))
}

/// The labels of the tokens, or else the error.
fn cut_as(grammar_text: &str, lexer: Option<&str>, form: Form, text: &str) -> String {
    let grammar = grammar(grammar_text);
    let lexer = lexer.map(|lexer| read_lexer(lexer).unwrap());
    let raw = RawInput { form, ..RawInput::typed(text) };
    match raw.tokenize(&grammar, lexer.as_ref(), &Limits::DEFAULT) {
        Ok(input) => grammar.labels(input.tokens.iter().map(|token| token.terminal)),
        Err(rejection) => rejection.to_string(),
    }
}

fn cut(grammar: &str, text: &str) -> String {
    cut_as(grammar, None, Form::Text, text)
}

#[test]
fn names_and_literals_need_no_spaces() {
    assert_eq!(cut("S -> i S e S | i S | a", "iiaea"), "i i a e a");
    assert_eq!(cut(EXPR, "id+id*(x)"), "id + id * ( id )");
}

#[test]
fn keywords_classes_and_operators_go_by_their_usual_names() {
    let text = "%token T_IF IN_P KW_WHILE IDENT ICONST FCONST SCONST LE LPAREN\n%%\n\
        S : T_IF IN_P KW_WHILE IDENT ICONST FCONST SCONST LE LPAREN '<' '\\n' ;";
    assert_eq!(
        cut(text, "If in WHILE iffy 12 1.5e3 'a b' <= ( <\n"),
        "T_IF IN_P KW_WHILE IDENT ICONST FCONST SCONST LE LPAREN < '\\n'"
    );
}

#[test]
fn patterns_and_skips_overrule_the_guesses() {
    let text = r##"%token ID TAG IF
/* lrdbg:
 %pattern TAG "#\d+|[a-z]+"
 %skip "\s+|--.*" */
%%
S : ID TAG IF '-' ;"##;
    assert_eq!(cut(text, "#12 if abc Abc - -- gone"), "TAG IF TAG ID -");
}

#[test]
fn a_piece_that_fits_nothing_has_its_place_and_the_nearest_name() {
    assert_eq!(
        cut("S -> while do", "do\n whlie"),
        "<input>:2:2: `whlie` is no token of this grammar; did you mean `while`?"
    );
}

const WORDS: &str =
    "%define api.token.prefix {TOK_}\n%token IF NAME NUM REAL\n%%\nS : IF NAME NUM REAL '.' '#' ;";

#[test]
fn a_flex_file_is_followed() {
    let lexer = r##"%option caseless
%x NOTE
%{
  int depth; /* %% */
%}
digit  [[:digit:]]
%%
 /* a comment */
if                 return TOK_IF;
[a-z]{-}[x]+       { if (odd) { log("}"); }
                     return yy::parser::make_NAME(yytext); }
{digit}+/".."      |
{digit}+           return (TOK_NUM);
{digit}+"."{digit}* return TOK_REAL;
^"#"               return '#';
"("                BEGIN NOTE;
<NOTE>
{
  ")"              BEGIN(INITIAL);
  .|\n             ;
}
[ \n#]
.                  return yytext[0];
<<EOF>>            return 0;
%%
"##;
    assert_eq!(
        cut_as(WORDS, Some(lexer), Form::Text, "IF iffy (if\n1) 1..2.5 #\n# x"),
        "IF NAME NUM . . REAL # invalid"
    );
}

#[test]
fn a_grmtools_lexer_names_its_tokens_in_quotes() {
    assert_eq!(
        cut_as(WORDS, Some("%%\n[0-9]+ \"NUM\"\n\\. \".\"\n[ ]+ ;"), Form::Text, "1 . 23"),
        "NUM . NUM"
    );
}

#[test]
fn a_flex_rule_that_cannot_be_followed_is_warned_of() {
    let text = "%%
a+ return lookup(yytext);
b { if (c) return TOK_IF; return TOK_NAME; }
c { yyless(0); }
{nothing} ;
d return TOK_IF;
";
    let lexer = read_lexer(text).unwrap();
    let lines: Vec<_> =
        lexer.warnings(&grammar(WORDS)).iter().map(|warning| lexer.source.line(warning.span)).collect();
    assert_eq!(lines, [2, 3, 4, 5]);
    let error = cut_as(WORDS, Some(text), Form::Text, "daa");
    assert!(error.starts_with("<input>:1:2: this matches the rule at test.l:2"));
}

#[test]
fn a_trace_gives_each_token_once() {
    let trace = r#"Starting parse
Reading a token
Next token is token "if" ()
Reducing stack by rule 1
Next token is token "if" ()
Reading a token: Next token is token '(' (1.3: )
Reading a token
Next token is token NAME (f (x))
Reading a token
Now at end of input.
"#;
    assert_eq!(cut_as(TINY_C, None, Form::Trace, trace), "IF ( NAME");
}

/// A few of the characters that mean something to flex, and one that takes two bytes.
const DAMAGE: &str = "[%{}\"/*<>|\\\\\\[\\]()^$ \né-]{0,4}";

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_damaged_flex_file_never_panics(at: usize, length in 0..9usize, insertion in DAMAGE) {
        let mut text = String::from(include_str!("../../grammars/tiny-c.l"));
        let start = at % text.len();
        let end = text.len().min(start + length);
        text.replace_range(start..end, &insertion);
        let Ok(lexer) = read_lexer(&text) else { return Ok(()) };

        let grammar = grammar(TINY_C);
        for warning in lexer.warnings(&grammar) {
            prop_assert!(lexer.source.column(warning.span) > 0);
        }
        let raw = RawInput::typed("int é = 'x'; /* \"a\" */");
        let input = raw.tokenize(&grammar, Some(&lexer), &Limits::DEFAULT).unwrap_or_default();
        for position in 0..input.tokens.len() {
            prop_assert!(input.text(position).is_some_and(|text| !text.is_empty()));
        }
    }
}
