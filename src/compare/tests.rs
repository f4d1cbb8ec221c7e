use proptest::prelude::*;

use super::{Effect, Sentence};
use crate::base::Progress;
use crate::parse::{Recovery, Tree};
use crate::table::Method;
use crate::testing::*;

const SUMS: &str = "E -> E + E | x";

#[derive(Debug, Default, PartialEq, Eq)]
struct Shown {
    lost: Vec<String>,
    reparsed: Vec<String>,
    gained: Vec<String>,
}

fn shown(old: &str, new: &str) -> Shown {
    let effect = Effect::between(&table(old), &table(new), &Progress::default());
    Shown { lost: texts(&effect.lost), reparsed: texts(&effect.reparsed), gained: texts(&effect.gained) }
}

fn texts(sentences: &[Sentence]) -> Vec<String> {
    sentences.iter().map(|sentence| sentence.names.join(" ").replace('\'', "")).collect()
}

#[test]
fn an_edit_of_precedence_shows_in_sentences() {
    let sum = vec!["x + x + x".to_owned()];
    assert_eq!(shown(SUMS, &format!("%left +\n{SUMS}")), Shown { reparsed: sum.clone(), ..Shown::default() });
    assert_eq!(shown(SUMS, &format!("%nonassoc +\n{SUMS}")), Shown { lost: sum, ..Shown::default() });
    assert_eq!(shown(SUMS, &format!("%right +\n{SUMS}")), Shown::default());
}

#[test]
fn a_removed_rule_shows_in_a_sentence_that_uses_it() {
    let old = "S -> n D | n D E\nD -> d | D d\nd -> [ x ]\nE -> [ ]";
    let new = "S -> n D | n D E\nD -> d\nd -> [ x ]\nE -> [ ]";
    assert_eq!(shown(old, new).lost[0], "n [ x ] [ x ]");
}

#[test]
fn a_new_name_alone_changes_no_sentence() {
    assert_eq!(shown("%%\nS : \"+\" ;", "%token P \"+\"\n%%\nS : P ;"), Shown::default());
    assert_eq!(
        shown("S -> a T\nT -> b | c", "S -> a U\nU -> b | d"),
        Shown { lost: vec!["a c".into()], reparsed: Vec::new(), gained: vec!["a d".into()] }
    );
}

#[test]
fn silent_merging_shows_in_a_sentence() {
    let text = include_str!("../../grammars/merged-precedence.y");
    let lalr = table_by(text, Method::Lalr);
    let ielr = table_by(text, Method::Ielr);
    assert_eq!(Effect::between(&lalr, &ielr, &Progress::default()).gained[0].names, ["b", "a", "a", "b"]);
}

fn without_left_and_nonassoc(text: &str) -> String {
    let kept = text.lines().filter(|line| !line.starts_with("%left") && !line.starts_with("%nonassoc"));
    kept.collect::<Vec<_>>().join("\n")
}

/// The trees of a sentence by the old table and by the new.
fn parse_with_both(effect: &Effect, names: &[String]) -> [Option<Tree>; 2] {
    let text = names.join(" ");
    effect
        .tables
        .each_ref()
        .map(|table| parser(table, Recovery::None).parse(input(&table.grammar, &text)).tree())
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn tables_called_alike_parse_alike_and_sentences_shown_differ(text in grammar_text(true)) {
        let old = table(&without_left_and_nonassoc(&text));
        let effect = Effect::between(&old, &table(&text), &Progress::default());
        for sentence in effect.sentences() {
            prop_assert_eq!(&parse_with_both(&effect, &sentence.names), &sentence.trees);
            let [old_tree, new_tree] = &sentence.trees;
            prop_assert_ne!(old_tree, new_tree);
        }
        if effect.differences.is_empty() {
            for names in language(&old.grammar, 5) {
                let [old_tree, new_tree] = parse_with_both(&effect, &names);
                prop_assert_eq!(old_tree, new_tree);
            }
        }
    }
}
