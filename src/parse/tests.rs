use std::sync::Arc;

use proptest::prelude::*;

use super::{Choice, Choices, Ending, Event, Forest, Label, Recovery, Run, predictive};
use crate::base::{Index, Limits};
use crate::grammar::{Move, RuleId, edit};
use crate::report::text::steps;
use crate::table::Method;
use crate::table::predictive::PredictiveTable;
use crate::testing::*;

fn codes(run: &Run) -> String {
    crate::base::words::spaced(run.steps.iter().map(|&step| steps::code(run, step).text()))
}

fn understood(run: &Run) -> String {
    let leaves = run.bottom_up(run.top.index()).filter(|label| !matches!(label, Label::Rule(_)));
    run.grammar().labels(leaves.map(|label| label.symbol(run.grammar())))
}

fn stopped(ending: &Ending) -> &str {
    if let Ending::Stopped(why) = ending { why } else { panic!("{ending:?}") }
}

fn with_routines(routines: &str) -> String {
    format!("/* lrdbg:\n%keep-blanks\n{routines}\n*/\n%%\nS : 'a' 'b' 'c' ;")
}

#[test]
fn the_dragon_books_moves_on_a_bad_input() {
    let run = run(EXPR, Recovery::Routines, "id + )");
    assert_eq!(codes(&run), "s3 r4 s4 e2 e1 r4 r1 acc");
    let messages: Vec<_> = run.errors.iter().map(|error| steps::error_message(&run, error)).collect();
    assert_eq!(messages, ["unbalanced right parenthesis", "missing operand"]);
}

#[test]
fn each_operation_of_a_routine() {
    for (routine, text) in [
        ("on 'c' : swap", "a c b"),
        ("on 'c' : insert 'b'", "a c"),
        ("on 'a' : replace 'b'", "a a c"),
        ("on 'a' : pop", "a a b c"),
        ("on 'c' : delete, push 'b'", "a c c"),
        (": complete", "c a"),
    ] {
        let run = run(&with_routines(&format!("%routine e1 {routine} \"oops\"")), Recovery::Routines, text);
        assert_eq!((&run.ending, understood(&run).as_str()), (&Ending::Accepted, "a b c"), "{routine}");
    }
}

#[test]
fn loops_are_stopped_by_name() {
    let text = with_routines(
        "%routine put on $end : insert 'c' \"x\"\n%routine take on 'c' : delete \"y\"\n%routine idle on 'c' : pop \"z\"",
    );
    assert!(
        stopped(&run(&text, Recovery::Routines, "a").ending).starts_with("routines put and take would loop")
    );
    let warnings: Vec<_> = parser(&table(&text), Recovery::Routines)
        .routine_warnings()
        .into_iter()
        .map(|warning| warning.message)
        .collect();
    assert_eq!(warnings, ["routine put can loop", "routine idle never fires"]);
    let cycle = run("%start S\n%%\nB : A ;\nS : A ;\nA : B | 'x' ;", Recovery::None, "x");
    assert!(stopped(&cycle.ending).contains("B → A and A → B"));
    let growth = run("%start S\n%%\nE : ;\nS : E S 'y' | F 'x' ;\nF : ;", Recovery::None, "x");
    assert!(stopped(&growth.ending).contains("E → ε"));
}

#[test]
fn expected_tokens_are_those_before_any_default_reduction() {
    let run = run(EXPR, Recovery::Yacc, "id )");
    assert_eq!(
        steps::error_message(&run, &run.errors[0]),
        "unexpected ')'; expected '+', '*' or end of input"
    );
}

#[test]
fn a_choice_changes_the_tree() {
    let table = table(EXPR);
    let run = parser(&table, Recovery::None).trace(
        input(&table.grammar, "id + id * id"),
        &[(5, Choice::Move(Move::Reduce(RuleId::new(1))))].into(),
    );
    assert_eq!(codes(&run), "s3 r4 s4 s3 r4 r1 s5 s3 r4 r2 acc");
}

const LINES: &str = "%%\nlines : | lines line ;\nline : 'a' 'b' 'c' ';' | error ';' { ACTION } ;";

#[test]
fn yacc_keeps_quiet_for_three_tokens_unless_told_otherwise() {
    let errors =
        |action| run(&LINES.replace("ACTION", action), Recovery::Yacc, "a c c ; b ; a b c ;").errors.len();
    assert_eq!((errors(""), errors("yyerrok;")), (1, 2));
    let endless = run("%%\nS : | S E ;\nE : 'a' 'b' | error { yyerrok; } ;", Recovery::Yacc, "b");
    assert!(stopped(&endless.ending).contains("yyerrok"));
}

#[test]
fn panic_mode_resumes_after_an_element_of_a_list() {
    let run = run(&LINES.replace(" | error ';' { ACTION }", ""), Recovery::Panic, "a b c ; a c ; a b c ;");
    assert_eq!((understood(&run).as_str(), run.skipped.len()), ("a b c ; line a b c ;", 2));
}

#[test]
fn repair_lists_the_cheapest_and_says_when_it_runs_out() {
    let run = run(EXPR, Recovery::Repair, "id id + id");
    let repairs: Vec<_> =
        run.errors[0].repairs.iter().map(|edits| steps::repair_words(run.grammar(), edits)).collect();
    assert_eq!(repairs, ["delete id", "insert +", "insert *"]);
    let far = crate::testing::run(TINY_C, Recovery::Repair, "int f() { ((((((((((((");
    assert!(far.errors[0].is_out_of_budget && far.ending == Ending::Accepted);
}

#[test]
fn drafted_routines_back_out_of_a_rule_that_only_error_continues() {
    assert_eq!(understood(&run("%%\nS : 'a' | 'a' 'b' error ;", Recovery::Routines, "a b")), "a");
}

#[test]
fn a_tree_may_be_a_million_deep() {
    let table = table("%%\nS : 'x' S | ;");
    let run = parser(&table, Recovery::None).parse(input(&table.grammar, &"x".repeat(1_000_000)));
    assert_eq!((run.deepest(), run.tree().unwrap().tokens().len()), (1_000_001, 1_000_000));
}

fn top_down(text: &str, panics: bool, sentence: &str) -> predictive::Run {
    let grammar = grammar(text);
    predictive::Run::new(
        Arc::new(PredictiveTable::new(grammar.clone(), &Limits::DEFAULT).unwrap()),
        input(&grammar, sentence),
        panics,
        &Limits::DEFAULT,
    )
}

#[test]
fn the_ll1_parser_recovers_on_follow_sets_and_survives_left_recursion() {
    let run = top_down(include_str!("../../grammars/layered-ll1.y"), true, "+ id * + id");
    let recovery: Vec<_> = run
        .steps
        .iter()
        .filter(|step| matches!(step.event, predictive::Event::Pop | predictive::Event::Discard))
        .map(|step| (step.event, step.at))
        .collect();
    assert_eq!(
        (run.ending, recovery),
        (Ending::Accepted, vec![(predictive::Event::Discard, 0), (predictive::Event::Pop, 3)])
    );
    assert!(stopped(&top_down(EXPR, true, "id").ending).starts_with("left recursion: after E → E + E"));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_table_with_no_conflict_accepts_just_the_language(text in grammar_text(false), sentence in "[a-d]{0,5}") {
        let language = language(&grammar(&text), 5);
        let sentences = language.iter().take(20).map(|tokens| tokens.concat()).chain([sentence]);
        for sentence in sentences {
            let is_in = language.contains(&Vec::from_iter(sentence.chars().map(String::from)));
            for table in Method::ALL.map(|method| table_by(&text, method)) {
                let is_accepted = parser(&table, Recovery::None).parse(input(&table.grammar, &sentence)).is_clean();
                prop_assert!(is_accepted == is_in || (is_in && !table.conflicts.is_empty()));
            }
            let run = top_down(&text, false, &sentence);
            prop_assert!((run.ending == Ending::Accepted) == is_in || (is_in && !run.table.conflicts.is_empty()));
        }
    }

    #[test]
    fn every_strategy_ends_on_every_input(text in grammar_text(true), has_error: bool, sentence in "[a-d]{0,12}") {
        let text = text + if has_error { "A : error b | error { yyerrok; } ;" } else { "" };
        for recovery in Recovery::ALL {
            let run = run(&text, recovery, &sentence);
            prop_assert!(run.steps.len() < 20_000 && matches!(run.steps.last().unwrap().event, Event::Accept | Event::Error | Event::Stop));
        }
        prop_assert!(top_down(&text, true, &sentence).steps.len() < 20_000);
    }

    #[test]
    fn drafted_routines_end_in_a_sentence_and_can_be_saved(text in grammar_text(true), sentence in "[a-d]{0,12}") {
        let drafted = run(&text, Recovery::Routines, &sentence);
        let table_loops = matches!(&drafted.ending, Ending::Stopped(why) if why.contains("for ever"));
        prop_assert!(drafted.ending == Ending::Accepted || table_loops, "{:?}", drafted.ending);
        prop_assert!(drafted.steps.iter().all(|step| step.event != Event::Pop));
        let saved = table(&edit::declare_in_comment(drafted.grammar(), &drafted.parser.routine_declarations()));
        let again = parser(&saved, Recovery::Routines).trace(drafted.input.clone(), &Choices::new());
        prop_assert_eq!(codes(&again), codes(&drafted));
    }
}
