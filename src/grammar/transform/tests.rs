use proptest::prelude::*;

use super::{Draft, Refusal, Transformed};
use crate::base::Index;
use crate::grammar::{Grammar, Nonterminal, RuleId};
use crate::testing::*;

const LONGEST_SENTENCE: usize = 4;

fn nonterminal(grammar: &Grammar, name: &str) -> Nonterminal {
    grammar.find(name).unwrap().nonterminal().unwrap()
}

/// Each useful rule but rule 0, after the number of its source.
fn rules(draft: Draft) -> Vec<String> {
    let Transformed { grammar, sources } = draft.finish().unwrap();
    grammar
        .useful_rules()
        .skip(1)
        .map(|(id, _)| format!("{} {}", sources[id], grammar.rule_text(id)))
        .collect()
}

#[test]
fn inlined_rules_keep_their_source() {
    let grammar = grammar("S -> a O O\nO -> ε | x");
    let mut draft = Draft::new(&grammar);
    draft.inline(nonterminal(&grammar, "O")).unwrap();
    assert_eq!(rules(draft), ["1 S → a", "1 S → a x", "1 S → a x", "1 S → a x x"]);
    let mut draft = Draft::new(&grammar);
    draft.inline_at(RuleId::new(1), 2).unwrap();
    assert_eq!(rules(draft), ["1 S → a O", "1 S → a O x", "2 O → ε", "3 O → x"]);
}

#[test]
fn a_list_is_turned_either_way() {
    for (text, turned) in [("L -> x | x , L", "2 L → L , x"), ("L -> ε | L x y", "2 L → x y L")] {
        let grammar = grammar(text);
        let mut draft = Draft::new(&grammar);
        draft.turn_list(grammar.start()).unwrap();
        assert_eq!(rules(draft)[1], turned);
    }
}

#[test]
fn what_cannot_be_done_is_refused() {
    let grammar = grammar("S -> L\nL -> x | y L");
    let list = nonterminal(&grammar, "L");
    assert_eq!(Draft::new(&grammar).inline(list), Err(Refusal::Recursive));
    assert_eq!(Draft::new(&grammar).turn_list(list), Err(Refusal::NotAList));
    let mut draft = Draft::new(&grammar);
    draft.remove(RuleId::new(2));
    assert_eq!(draft.finish().err(), Some(Refusal::NoSentence));
}

#[test]
fn a_rule_is_covered_by_others_directly_or_where_it_is_used() {
    let covered = |text: &str| {
        let grammar = grammar(text);
        let rules = grammar.rules.indices().filter(|&rule| grammar.is_covered(rule));
        Vec::from_iter(rules.map(|rule| grammar.rule_text(rule)))
    };
    assert_eq!(covered("L -> ε | x | L x"), ["L → x"]);
    assert_eq!(covered("S -> A e | B e\nA -> ε | a\nB -> ε | b"), ["A → ε", "B → ε"]);
    assert!(covered("E -> E + E | x").is_empty());
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn transformations_keep_the_language(text in grammar_text(false)) {
        let grammar = grammar(&text);
        let mut drafts = Vec::new();
        let mut add = |change: &dyn Fn(&mut Draft) -> Result<(), Refusal>| {
            let mut draft = Draft::new(&grammar);
            if change(&mut draft).is_ok() {
                drafts.push(draft);
            }
        };
        for inner in grammar.own_nonterminals() {
            add(&|draft| draft.inline(inner));
            add(&|draft| draft.turn_list(inner));
        }
        for (rule, _) in grammar.useful_rules() {
            add(&|draft| draft.inline_at(rule, 1));
            if grammar.is_covered(rule) {
                add(&|draft| {
                    draft.remove(rule);
                    Ok(())
                });
            }
        }
        let sentences = language(&grammar, LONGEST_SENTENCE);
        for draft in drafts {
            prop_assert_eq!(&language(&draft.finish().unwrap().grammar, LONGEST_SENTENCE), &sentences);
        }
    }
}
