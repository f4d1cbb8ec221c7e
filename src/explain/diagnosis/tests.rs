use proptest::prelude::*;

use super::*;
use crate::grammar::Terminal;
use crate::parse::NearSentence;
use crate::testing::{self, grammar_text, seeded};

const SUMS: &str = "%token n\n%left '+'\n%%\nE : E '+' E | '(' E ')' | n ;";

fn diagnose(table: &Arc<Table>, input: Arc<Input>, effort: Effort) -> Diagnosis {
    Diagnosis::new(table, input, Stacks::Split, effort, &Limits::DEFAULT, &Progress::default())
}

fn of_text(grammar: &str, text: &str, effort: Effort) -> Diagnosis {
    let table = testing::table(grammar);
    diagnose(&table, testing::input(&table.grammar, text), effort)
}

/// The sentence found, and whether it is said to be the nearest.
fn near(grammar: &str, text: &str) -> (String, bool) {
    let table = testing::table(grammar);
    let input = testing::input(&table.grammar, text);
    let near = NearSentence::find(&table, &input, &Progress::default()).unwrap();
    (table.grammar.labels(near.terminals(&input)), near.is_nearest)
}

#[test]
fn choices_are_counted_by_cell_and_a_contrast_leaves_out_what_is_alike() {
    let diagnosis = of_text(SUMS, "( n ) + ( n + n + n + n )", Effort::Thorough);
    let Finding::Accepted(decided) = &diagnosis.finding else { panic!() };
    assert!(matches!(decided[..], [DecidedCell { at: 8, count: 2, .. }]));
    assert_eq!(diagnosis.tree_count, Some(5));
    for number in 1..5 {
        let reading = diagnosis.reading(number).unwrap();
        let contrast = reading.contrast.as_ref().unwrap();
        assert!(contrast.start >= 5);
        assert_eq!(contrast.subtrees[0].tokens(), contrast.subtrees[1].tokens());
    }
}

#[test]
fn past_the_budget_it_says_only_what_it_can_prove() {
    let sum = format!("n{}", " + n".repeat(400));
    let accepted = of_text(SUMS, &sum, Effort::Brief);
    assert_eq!((accepted.is_sentence(), accepted.tree_count), (Some(true), Some(MOST_TREES)));
    let doubled = of_text(SUMS, &format!("{sum} + + n"), Effort::Brief);
    assert!(matches!(doubled.finding, Finding::NoSentence { at: 802, prefix: None }));
    let unopened = of_text(SUMS, &format!("{sum} )"), Effort::Brief);
    assert!(matches!(unopened.finding, Finding::Unknown { at: 801 }));
    assert_eq!(unopened.is_sentence(), None);
}

#[test]
fn the_nearest_sentence_may_need_an_edit_long_before_the_error() {
    let grammar = "%token a b x\n%%\nS : a L a a a | b L b b b ; L : L x | x ;";
    assert_eq!(near(grammar, "a x x x x b b b"), ("b x x x x b b b".into(), true));
    assert_eq!(near(SUMS, "( ( n + n"), ("( ( n + n ) )".into(), true));
}

#[test]
fn a_far_sentence_is_not_called_the_nearest() {
    let (sentence, is_nearest) = near(SUMS, &"( n + ".repeat(25));
    assert!(sentence.ends_with(") )") && !is_nearest, "{sentence}");
}

#[test]
fn far_into_a_long_input_only_a_single_edit_is_known_to_be_the_fewest() {
    let sum = "n + ".repeat(6000);
    assert!(near(SUMS, &sum).1);
    let (sentence, is_nearest) = near(SUMS, &format!("{sum} ( ( ( n"));
    assert!(sentence.len() > sum.len() && !is_nearest);
}

#[test]
fn a_parser_that_accepts_nothing_near_ends_the_search() {
    let table = testing::table("%token n\n%%\nS : '[' names ',' ']' ; names : n | n ',' names ;");
    let input = testing::input(&table.grammar, "[ n , ]");
    assert!(NearSentence::find(&table, &input, &Progress::default()).is_none());
}

#[test]
fn a_glr_parser_loses_a_sentence_only_by_precedence() {
    let rules = "%%\nS : A n n | B n E ; A : n ; B : n ; E : E '<' E | '(' ;";
    let grammar = format!("%glr-parser\n%token n\n%nonassoc '<'\n{rules}");
    assert!(matches!(of_text(&grammar, "n n (", Effort::Brief).finding, Finding::Accepted(_)));
    let Finding::Lost { departure, .. } = of_text(&grammar, "n n ( < ( < (", Effort::Brief).finding else {
        panic!()
    };
    assert_eq!(departure.at, 5);
}

fn edit_distance(from: &[Terminal], to: &[Terminal]) -> usize {
    strsim::generic_levenshtein(&from.to_vec(), &to.to_vec())
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn each_finding_agrees_with_brute_force(text in grammar_text(true)) {
        let table = testing::table(&text);
        let grammar = &*table.grammar;
        let parser = testing::parser(&table, Recovery::None);
        let language = testing::language(grammar, 3);
        for tokens in testing::strings(grammar, 3) {
            let input = Arc::new(Input::of(tokens.iter().copied()));
            let diagnosis = diagnose(&table, input.clone(), Effort::Thorough);
            let names: Vec<_> = tokens.iter().map(|&token| grammar.name(token).to_owned()).collect();
            prop_assert_eq!(diagnosis.is_sentence(), Some(language.contains(&names)));
            let run = parser.trace(input.clone(), &Choices::new());
            prop_assert_eq!(matches!(diagnosis.finding, Finding::Accepted(_)), run.is_clean());

            let general = GeneralParse::new(&table, &input, Scope::Any, &Progress::default());
            prop_assert_eq!(diagnosis.tree_count, general.tree_count());
            if diagnosis.ends_on_impossible_pair() {
                prop_assert_eq!(general.outcome(), Outcome::Dead { at: diagnosis.parser_end });
            }
            if let Finding::Lost { missed, departure } = &diagnosis.finding {
                prop_assert!(run.steps.get(departure.step).is_none_or(|&step| run.cell(step) == departure.cell));
                prop_assert_eq!(parser.trace(input, &missed.choices).tree(), Some(missed.tree.clone()));
            } else if let Some(reading) = diagnosis.reading(1) {
                let contrast = reading.contrast.as_ref().unwrap();
                prop_assert_ne!(&contrast.subtrees[0], &contrast.subtrees[1]);
                prop_assert_eq!(contrast.subtrees[0].tokens(), contrast.subtrees[1].tokens());
            }
        }
    }

    #[test]
    fn a_near_sentence_is_accepted_and_none_is_nearer_than_the_nearest(text in grammar_text(true)) {
        let table = testing::table(&text);
        let parser = testing::parser(&table, Recovery::None);
        let accepts = |tokens: &[Terminal]| parser.parse(Arc::new(Input::of(tokens.iter().copied()))).is_clean();
        let mut accepted = testing::strings(&table.grammar, 4);
        accepted.retain(|tokens| accepts(tokens));
        // With nothing to find, each search would spend its whole budget.
        prop_assume!(!accepted.is_empty());
        for tokens in testing::strings(&table.grammar, 3).into_iter().filter(|tokens| !accepts(tokens)) {
            let input = Arc::new(Input::of(tokens.iter().copied()));
            let near = NearSentence::find(&table, &input, &Progress::default()).unwrap();
            let sentence = near.terminals(&input);
            prop_assert!(accepts(&sentence) && near.is_nearest);
            prop_assert_eq!(edit_distance(&tokens, &sentence), near.edits.len());
            prop_assert!(accepted.iter().all(|other| edit_distance(&tokens, other) >= near.edits.len()));
        }
    }
}

#[test]
fn a_doubled_token_is_deleted() {
    assert_eq!(near(SUMS, "n + + n"), ("n + n".into(), true));
}
