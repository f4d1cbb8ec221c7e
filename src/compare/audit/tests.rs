use proptest::prelude::*;

use super::*;
use crate::base::Budget;
use crate::input::Input;
use crate::parse::{Recovery, choices_for};
use crate::testing::{self, grammar_text, seeded};

fn audit(text: &str) -> Audit {
    Audit::new(&testing::table(text), &Progress::default())
}

/// Each lost sentence, with its lines, and a `!` if it is intended.
fn losses(text: &str) -> Vec<String> {
    let audit = audit(text);
    let describe = |loss: &Loss| {
        let mark = if loss.cause.is_intended { "!" } else { "" };
        format!("{} {:?}{mark}", audit.table.grammar.labels(loss.tree.tokens()), loss.cause.lines)
    };
    audit.losses.iter().map(describe).collect()
}

#[test]
fn the_usual_harmless_choices_are_proved_so() {
    for text in [
        testing::EXPR,
        "%token n\n%left '+'\n%right '^'\n%left '!'\n%%\nE : E '+' E | E '^' E | '-' E %prec '+' | E '!' | n ;",
        "%token i e w a\n%%\nS : i S | i S e S | w S | '{' L '}' | a ; L : %empty | L S ;",
        "%token i e a\n%%\nS : Short | Long | a ; Short : i S ; Long : i S e S ;",
        "%token n\n%%\nE : E '+' T | T ; T : '\\\\' E | n ;",
        "%token n END 0\n%%\nS : E END ; E : E '+' E | n ;",
        "%token n\n%%\nE : E E | '(' E ')' | n ;",
        "%token n\n%%\nL : %empty | X | L X ; X : n ';' ;",
        "%token n\n%%\nS : A | B ; A : n '(' S ')' | n ; B : n '(' S ')' ;",
    ] {
        let audit = audit(text);
        assert!(audit.choice_count > 0);
        assert_eq!(audit.loses(), Answer::No, "{text}");
    }
}

#[test]
fn each_cause_has_a_short_sentence() {
    let text = "%token n\n%nonassoc '<'\n%nonassoc n\n%left '['\n%%\n\
        E : E '<' E | P | n '[' E ']' '=' ;\nP : n | P '[' E ']' ;";
    assert_eq!(losses(text), ["n [ n ] [3, 4]", "n < n < n [2]!"]);
    let merged = "%token a b c d e\n%%\nS : a A d | b B d | a B e | b A e ;\nA : c ;\nB : c ;";
    assert_eq!(losses(merged), ["b c d [4, 5]"]);
}

#[test]
fn what_nonassoc_forbids_is_no_accident() {
    let audit = audit("%token n\n%nonassoc '<'\n%left '+'\n%%\nE : E '<' E | E '+' E | n ;");
    assert_eq!((audit.loses(), audit.loses_by_accident()), (Answer::Yes, Answer::No));
}

#[test]
fn a_parser_that_may_not_end_gets_no_proof() {
    assert_eq!(losses("%token x\n%start S\n%%\nB : A ;\nS : A ;\nA : B | x ;"), ["x [4, 5]"]);
    let audit = audit("%token x\n%%\nS : A ; A : B | x ; B : A ;");
    assert_eq!((audit.loses(), audit.endlessness), (Answer::Unknown, Some(Endlessness::Cycle)));
    let shifts_end_for_ever = "%token x END 0\n%%\nS : x T ; T : END T | %empty ;";
    assert_eq!(losses(shifts_end_for_ever), ["x [3]"]);
}

#[test]
fn a_glr_parser_loses_only_by_precedence() {
    let rules = "%token x\n%%\nS : A x x | B x ; A : x ; B : x ;";
    assert_eq!(audit(rules).loses(), Answer::Yes);
    assert_eq!(audit(&format!("%glr-parser\n{rules}")).loses(), Answer::No);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn it_agrees_with_brute_force(text in prop_oneof![grammar_text(true), grammar_text(false)]) {
        let table = testing::table(&text);
        let grammar = &*table.grammar;
        let audit = Audit::of_choices(&table, &|_| true, &|_| true, &Budget::new(100_000));
        let parser = testing::parser(&table, Recovery::None);
        for loss in &audit.losses {
            let input = Arc::new(Input::of(loss.tree.tokens()));
            prop_assert!(!parser.parse(input.clone()).is_clean());
            prop_assert_eq!(parser.trace(input, &choices_for(&table, &loss.tree)).tree(), Some(loss.tree.clone()));
        }
        if audit.loses_by_accident() == Answer::No {
            for names in testing::language(grammar, 7) {
                let input = Input::of(names.iter().filter_map(|name| grammar.find_terminal(name)));
                let run = parser.trace(Arc::new(input), &Default::default());
                let last_cell = run.cell(run.steps[run.steps.len() - 1]);
                let is_forbidden = table.action(last_cell) == Some(Action::Error) && audit.loses() != Answer::No;
                prop_assert!(run.is_clean() || is_forbidden, "{:?}", names);
            }
        }
    }
}
