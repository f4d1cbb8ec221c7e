use std::sync::Arc;

use proptest::prelude::*;

use super::Difference;
use crate::base::{Limits, Progress, Source};
use crate::grammar::Jump;
use crate::input::{Form, RawInput};
use crate::parse::glr::Stacks;
use crate::parse::{Cause, Choices, Ending, Recovery, Run};
use crate::report::text::steps::{self, TraceText};
use crate::testing::*;

/// Bison's lines, by the letter that stands for each in these tests.
const LINES: [(char, &str); 17] = [
    ('!', "Starting parse\nEntering state 0"),
    ('e', "Entering state #"),
    ('t', "Reading a token\nNext token is token # ()"),
    ('$', "Reading a token\nNow at end of input."),
    ('?', "Reading a token"),
    ('l', "Next token is token # ()"),
    ('s', "Shifting token # ()"),
    ('r', "Reducing stack by rule # (line 1):"),
    ('a', "   $1 = token # ()"),
    ('=', "-> $$ = nterm # ()"),
    ('n', "Stack now 0#"),
    ('p', "Error: popping token # ()"),
    ('d', "Error: discarding token # ()"),
    ('k', "Cleanup: discarding lookahead token # ()"),
    ('c', "Cleanup: popping token # ()"),
    ('<', "Stack 0 Entering state 1"),
    ('>', "Returning to deterministic operation."),
];

/// Each word of `script` is a line's letter, and what goes in place of its `#`.
fn try_replay(grammar: &str, recovery: Recovery, script: &str) -> Option<Run> {
    let mut text = String::new();
    for word in script.split_whitespace() {
        let (_, line) = LINES.iter().find(|(letter, _)| word.starts_with(*letter)).unwrap();
        text += &(line.replace('#', &word[1..]) + "\n");
    }
    let table = table(grammar);
    let raw = RawInput::new(Arc::new(Source::new("trace", text)), Form::Trace);
    let input = Arc::new(raw.tokenize(&table.grammar, None, None, &Limits::DEFAULT).ok()?);
    Some(parser(&table, recovery).run_as_built(
        input,
        Some(&Choices::new()),
        Stacks::Split,
        &Progress::default(),
    ))
}

fn replay(grammar: &str, script: &str) -> Run {
    try_replay(grammar, Recovery::declared(&crate::testing::grammar(grammar)), script).unwrap()
}

fn stop_reason(run: &Run) -> &str {
    if let Ending::Stopped(why) = &run.ending { why } else { "" }
}

#[test]
fn the_actions_text_tells_which_jump_the_trace_shows() {
    let leaving = "! t'x' s'x' e1 r1 a'x' n";
    let ending = |action: &str| replay(&format!("%%\nS : 'x' {{ {action} }} ;"), leaving);
    assert!(ending("if (a) YYACCEPT;").is_clean());
    assert!(matches!(ending("if (a) YYABORT;").interventions[0].cause, Cause::Jump(_, Jump::Abort)));
    for unclear in ["if (a) YYABORT; YYACCEPT;", "DONE;"] {
        assert!(stop_reason(&ending(unclear)).contains("does not show whether"));
    }
    assert!(replay("%%\nS : 'x' { return 0; } ;", "! t'x' s'x' e1 r1 a'x'").is_clean());
}

#[test]
fn the_lexers_error_is_recovered_from_without_a_report() {
    let script = "! ? serror e1 l$undefined d perror serror e1 t'x' s'x' e3 r1 a a =S e2 $ s$end e4 c";
    let run = replay("%%\nS : error 'x' ;", script);
    assert_eq!((&run.ending, run.errors.len(), run.error_count()), (&Ending::Accepted, 0, 1));
    assert!(run.parting().is_none() && !run.is_clean());
}

const ALIKE: &str = "%define parse.error detailed\n%token ID KEY \"ID\"\n%%\n";

#[test]
fn a_state_or_else_the_table_tells_tokens_apart_that_are_printed_alike() {
    let first_token = |run: &Run| run.grammar().name(run.input.terminal(0)).to_owned();
    let both = format!("{ALIKE}S : ID | KEY ;");
    assert_eq!(first_token(&replay(&both, "! tID sID e1")), "ID");
    assert_eq!(first_token(&replay(&both, "! tID sID e2")), "KEY");
    assert_eq!(first_token(&replay(&format!("{ALIKE}S : KEY ID ;"), "! tID sID e9")), "KEY");
    assert!(steps::replay::notes(&replay(&both, "! tID sID e9")).concat().contains("may be ID or KEY"));
}

#[test]
fn a_token_called_error_is_told_from_error() {
    let grammar = "%define parse.error detailed\n%token WORD \"error\"\n%%\nS : 'x' WORD | error WORD ;";
    let run = replay(grammar, "! terror serror e1 lerror serror e4 r2 a a =S e3 $ s$end e6 c");
    assert_eq!((&run.ending, run.errors.len(), run.input.tokens.len()), (&Ending::Accepted, 1, 1));
}

#[test]
fn what_the_traced_parser_did_not_read_is_not_made_up() {
    let failed = "! t'x' s'x' e1 t'x' p'x' k'x' n";
    assert_eq!(replay("%%\nS : 'x' 'y' ;", failed).ending, Ending::Rejected);
    let mended = replay("%%\nS : 'x' 'y' | 'x' 'x' ;", failed);
    assert!(matches!(mended.parting().unwrap().difference, Difference::Cell(_)));
    assert!(mended.errors.is_empty() && stop_reason(&mended).contains("not known"));
    assert!(stop_reason(&replay("%%\nS : 'x' 'y' ;", "! t'x' s'x' e1 ?")).contains("breaks off"));
}

fn run_as_built(grammar: &str, recovery: Recovery, text: &str) -> Run {
    let table = table(grammar);
    let input = input(&table.grammar, text);
    parser(&table, recovery).run_as_built(input, Some(&Choices::new()), Stacks::Split, &Progress::default())
}

#[test]
fn jumps_are_followed_without_a_trace_but_not_by_the_table() {
    let accepting = "%%\nS : 'x' { YYACCEPT; } | 'y' { YYABORT; } 'x' ;";
    for recovery in Recovery::ALL {
        assert!(run_as_built(accepting, recovery, "x x").is_clean());
        assert!(stop_reason(&run_as_built(accepting, recovery, "y x")).contains("YYABORT"));
    }
    assert!(run(accepting, Recovery::None, "y x").is_clean());
    let endless = run_as_built("%%\nS : 'x' | error { YYERROR; } ;", Recovery::Yacc, "");
    assert!(stop_reason(&endless).contains("YYERROR"));
}

#[test]
fn only_the_reading_that_is_left_jumps() {
    let grammar = "%glr-parser\n%%\nS : A 'x' 'y' | B 'x' 'x' ;\nA : 'x' { YYABORT; } ;\nB : 'x' ;";
    assert!(run_as_built(grammar, Recovery::None, "x x x").is_clean());
    assert!(stop_reason(&run_as_built(grammar, Recovery::None, "x x y")).contains("YYABORT"));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_lines_can_be_replayed_and_put_into_words(
        script in r"!( (t'[xy]' s'[xy]' e[0-9]|r[0-5]( a){0,2}( =[SA] e[0-9])?|serror e1|[tlsdk](error|'x'|ID)|[!$?npc<>])){0,14}",
        is_glr: bool,
        recovery in 0..Recovery::ALL.len(),
    ) {
        let rules = "S : | S A | S 'x' 'x' ;\nA : 'x' { if (a) YYERROR; } | 'y' { yyclearin; YYERROR; } | error KEY ;";
        let grammar = format!("{}{ALIKE}{rules}", if is_glr { "%glr-parser\n" } else { "" });
        let Some(run) = try_replay(&grammar, Recovery::ALL[recovery], &script) else { return Ok(()) };
        prop_assert!(run.steps.len() < 1000);
        for step in 0..run.steps.len() {
            prop_assert!(!run.sentence(step).is_empty());
        }
        prop_assert!(run.parting().is_none_or(|parting| parting.step < run.steps.len()));
        prop_assert_eq!(steps::replay::parting_diagnostic(&run).is_some(), run.parting().is_some());
        prop_assert_eq!(steps::jumps::diagnostics(&run).len(), run.raised_errors().count());
    }
}
