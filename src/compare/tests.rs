use std::sync::Arc;

use proptest::prelude::*;

use super::{Answer, CauseKind, Change, Effect, Side, Sides};
use crate::base::Budget;
use crate::input::Input;
use crate::parse::{Recovery, Tree};
use crate::table::Method;
use crate::testing::*;

const SUMS: &str = "E -> E + E | x";

fn effect(old: &str, new: &str) -> Effect {
    let budget = Budget::unlimited();
    Effect::between(&table(old), &table(new), &budget).audited(&budget)
}

/// Each sentence with its change, its old lines and its new ones.
fn shown(old: &str, new: &str) -> Vec<String> {
    let mut shown = Vec::new();
    for sentence in effect(old, new).sentences {
        let text = sentence.names.join(" ").replace('\'', "");
        let lines = sentence.lines();
        shown.push(format!("{:?} {text} {:?} {:?}", sentence.change, lines.old, lines.new));
    }
    shown
}

fn renamed(effect: &Effect) -> Vec<String> {
    let Sides { old, new } = effect.tables.map(|table| &table.grammar);
    effect
        .renamed()
        .into_iter()
        .map(|(before, after)| format!("{}={}", old.name(before), new.name(after)))
        .collect()
}

#[test]
fn an_edit_of_precedence_shows_in_sentences() {
    assert_eq!(shown(SUMS, &format!("%left +\n{SUMS}")), ["Regrouped x + x + x [] [1]"]);
    assert_eq!(shown(SUMS, &format!("%nonassoc +\n{SUMS}")), ["Lost x + x + x [] [1]"]);
    assert!(effect(SUMS, &format!("%right +\n{SUMS}")).is_alike());
}

#[test]
fn no_proof_passes_over_an_end_of_stream_conflict() {
    let menhir = |rules: &str| format!("%token A B\n%start <unit> s\n%%\n{rules}");
    let (stops, reads_on) = (menhir("s: A {}"), menhir("s: A {} | A B {}"));
    assert_eq!(effect(&menhir("s: A {}"), &menhir("s: A {} | B {}")).has(Change::Lost), Answer::No);
    assert_eq!(effect(&stops, &reads_on).has(Change::Lost), Answer::Unknown);
    assert_eq!(effect(&reads_on, &stops).has(Change::Gained), Answer::Unknown);
    assert!(effect(&reads_on, &reads_on).keeps_sentences_and_trees());
}

#[test]
fn a_removed_rule_shows_in_a_sentence_that_uses_it() {
    let old = "S -> n D | n D E\nD -> d\nD -> D d\nd -> [ x ]\nE -> [ ]";
    let new = "S -> n D | n D E\nD -> d\nd -> [ x ]\nE -> [ ]";
    assert_eq!(shown(old, new), ["Lost n [ x ] [ x ] [3] []"]);
    assert_eq!(shown(new, old), ["Gained n [ x ] [ x ] [] [3]"]);
}

#[test]
fn a_narrowing_is_found_behind_the_shortest_sentence() {
    let rules = "\nE -> E + T | T\nT -> n | ( Q )";
    let found = effect(&format!("Q -> E as v | E{rules}"), &format!("Q -> T as v | E{rules}"));
    assert_eq!(found.sentences[0].names.join(" "), "n '+' n as v");
    assert_eq!((found.has(Change::Lost), found.has(Change::Gained)), (Answer::Yes, Answer::No));

    let rules = "\nE -> E + E | T\nT -> n";
    let narrowed =
        shown(&format!("%left +\nQ -> E as v | E{rules}"), &format!("%left +\nQ -> T as v | E{rules}"));
    assert_eq!(narrowed[0], "Lost n + n as v [2] []");
}

/// The cause of each group of sentences with this change, as its kind and line, and the size of the group.
fn causes(old: &str, new: &str, change: Change) -> Vec<String> {
    let found = effect(old, new);
    let describe = |group: &Vec<usize>| {
        let cause = found.sentences[group[0]].cause.unwrap();
        let kind = format!("{:?}", cause.kind);
        format!("{} {:?} {} x{}", kind.split(['(', ' ']).next().unwrap(), cause.side, cause.line, group.len())
    };
    found.by_cause(change).iter().map(describe).collect()
}

#[test]
fn a_rule_that_fits_after_no_operator_is_one_cause() {
    let old = "%right do let\n%left + - *\nQ -> do Q\nQ -> let n Q\nQ -> Q + Q | Q - Q | Q * Q | T\nT -> n";
    let new = "%left + - *\nQ -> do Q\nQ -> let n Q\nQ -> E\nE -> E + E | E - E | E * E | T\nT -> n";
    assert_eq!(causes(old, new, Change::Lost), ["Placement New 2 x3", "Placement New 3 x3"]);
}

#[test]
fn a_rule_that_is_gone_is_one_cause_wherever_it_stood() {
    let rules = "S -> a O X | b O Y\nX -> x\nY -> y\nO -> o";
    assert_eq!(causes(&format!("{rules}\nO -> ε"), rules, Change::Lost), ["OwnRule Old 5 x2"]);
}

#[test]
fn a_changed_rule_around_the_whole_sentence_is_not_blamed_for_a_loss_inside() {
    let old = "P -> ε | S P\nS -> f ( A ) | g ( B )\nA -> x | x ,\nB -> y | y ,";
    let new = "P -> ε | P S\nS -> f ( A ) | g ( B ) | h\nA -> x\nB -> y";
    let lines = |change| Vec::from_iter(causes(old, new, change).iter().map(|cause| cause[..13].to_string()));
    assert_eq!(lines(Change::Lost), ["OwnRule Old 3", "OwnRule Old 4"]);
    assert_eq!(lines(Change::Gained), ["OwnRule New 2"]);
}

#[test]
fn a_level_that_is_gone_is_to_blame_in_the_old_file() {
    assert_eq!(causes(&format!("%left +\n{SUMS}"), SUMS, Change::Regrouped), ["Level Old 1 x1"]);
}

#[test]
fn new_tokens_that_are_words_are_taken_for_keywords() {
    let new =
        "%token ID RANGE LE NUMBER ARROW \"->\" K \"over\"\n%%\nS : ID | ID RANGE LE NUMBER ARROW K '+' ;";
    let found = effect("%token ID\n%%\nS : ID ;", new);
    let grammar = &found.tables.new.grammar;
    assert_eq!(
        Vec::from_iter(found.new_keywords().into_iter().map(|each| grammar.name(each))),
        ["RANGE", "K"]
    );
}

#[test]
fn rewrites_are_proved_to_keep_the_sentences() {
    for (old, new) in [
        ("S -> X b\nX -> a | c X", "S -> a b | c X b\nX -> a | c X"),
        ("S -> a b c | ( S )", "S -> P c | ( S )\nP -> a b"),
        ("S -> a x b | a b", "S -> a O b\nO -> x | ε"),
        ("S -> [ L ] | x\nL -> S | L , S", "S -> [ L ] | x\nL -> S | S , L"),
        ("L -> ε | L a | L b c", "L -> ε | a L | b c L"),
        (
            "%left +\n%left *\nE -> E + E | E * E | - E %prec * | x",
            "%left *\n%left +\nE -> E + E | E * E | - E %prec * | x",
        ),
    ] {
        for found in [effect(old, new), effect(new, old)] {
            assert_eq!(
                (found.has(Change::Lost), found.has(Change::Gained)),
                (Answer::No, Answer::No),
                "{new}"
            );
            assert!(!found.is_alike() && !found.sentences.is_empty(), "{new}");
        }
    }
}

#[test]
fn a_new_shape_is_no_regrouping() {
    assert_eq!(shown("S -> a b c", "S -> P c\nP -> a b"), ["NewShape a b c [1] [1, 2]"]);
    assert_eq!(shown("S -> a Q\nQ -> b c", "S -> P c\nP -> a b"), ["Regrouped a b c [2] [2]"]);
    assert_eq!(shown("S -> A | B\nA -> x\nB -> x", "S -> A | B\nB -> x\nA -> x"), ["Regrouped x [] [2, 3]"]);
}

#[test]
fn names_are_matched_by_structure() {
    let moved = effect("S -> A B\nA -> a\nB -> b", "S -> X Y\nY -> b\nX -> a");
    assert!(moved.is_alike());
    assert_eq!(renamed(&moved), ["A=X", "B=Y"]);

    let shifted = effect("%left -\nP -> ( E )\nE -> E - E | x", "%nonassoc -\nE -> ( T )\nT -> T - T | x");
    assert_eq!(renamed(&shifted), ["P=E", "E=T"]);
    assert_eq!(shifted.sentences[0].names.join(" "), "'(' x '-' x '-' x ')'");

    let token = effect("%token ID NE\n%%\nS : ID NE ID ;", "%token ID NEQ\n%%\nS : ID NEQ ID ;");
    assert!(token.is_alike());
    assert_eq!(renamed(&token), ["NE=NEQ"]);
    assert!(effect("%%\nS : \"+\" ;", "%token P \"+\"\n%%\nS : P ;").is_alike());
}

#[test]
fn another_spelling_is_another_token() {
    assert_eq!(shown("%%\nS : 'a' 'b' ;", "%%\nS : 'a' 'c' ;"), ["Lost a b [2] []", "Gained a c [] [2]"]);
}

#[test]
fn a_mid_rule_action_changes_no_tree() {
    let found = effect("%%\nS : 'a' 'b' ;", "%%\nS : 'a' {} 'b' ;");
    assert!(found.keeps_sentences_and_trees() && !found.is_alike());
}

#[test]
fn a_change_to_recovery_shows_in_a_broken_input() {
    let rows =
        |action: &str| format!("%token W\n%%\nS : %empty | S R ;\nR : W ':' ';'\n| error ';' {action} ;");
    let found = effect(&rows(""), &rows("{ yyerrok; }"));
    assert!(found.keeps_sentences_and_trees() && !found.is_alike());
    let change = found.recovery.unwrap();
    assert_eq!(change.lines.new, [5]);
    let handlings = change.example.unwrap().handlings;
    assert!(handlings.old.errors.len() < handlings.new.errors.len());

    let reworded = effect(EXPR, &EXPR.replace("missing operand", "no operand"));
    assert_eq!(
        reworded.recovery.unwrap().example.unwrap().handlings.new.errors[0].1.as_deref(),
        Some("no operand")
    );
}

#[test]
fn silent_merging_shows_in_a_sentence() {
    let text = include_str!("../../grammars/merged-precedence.y");
    let found =
        Effect::between(&table_by(text, Method::Lalr), &table_by(text, Method::Ielr), &Budget::unlimited());
    assert_eq!(found.with(Change::Gained).next().unwrap().names, ["b", "a", "a", "b"]);
}

/// The text with a few of its lines replaced by those of `other`, dropped, or turned round.
fn edited(text: &str, other: &str, edits: &[(usize, usize)]) -> String {
    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    let rules_of_other: Vec<_> = other.lines().filter(|line| line.contains(':')).collect();
    for &(place, kind) in edits {
        // The first and the last line stay, so that the tokens are declared and there is a sentence.
        let line = 1 + place % (lines.len() - 2);
        if lines[line].starts_with("%%") {
            lines.insert(line + 2, rules_of_other[place % rules_of_other.len()].to_owned());
        } else if lines[line].starts_with('%') {
            lines[line] = lines[line].replace("%left", "%right").replace("%nonassoc", "%left");
        } else if let Some((lhs, rest)) = lines[line].clone().split_once(':') {
            let mut symbols: Vec<_> =
                rest.split_whitespace().take_while(|word| !matches!(*word, "%prec" | ";")).collect();
            match kind {
                0 => symbols.reverse(),
                1 if !symbols.is_empty() => {
                    let part = format!("P{}", lines.len());
                    lines[line] = format!("{lhs}: {part} {} ;", symbols[1..].join(" "));
                    lines.insert(line + 1, format!("{part} : {} ;", symbols[0]));
                    continue;
                }
                _ => symbols.truncate(place % 3),
            }
            lines[line] = format!("{lhs}: {} ;", symbols.join(" "));
        }
    }
    lines.join("\n")
}

/// By the old table and by the new. A token that a grammar lacks is an error there.
fn parse_with_both(effect: &Effect, side: Side, names: &[String]) -> Sides<Option<Tree>> {
    let own = &effect.tables[side].grammar;
    Sides::from_fn(|by| {
        let table = &effect.tables[by];
        let mut tokens: Vec<_> = names.iter().filter_map(|name| own.find_terminal(name)).collect();
        if by != side {
            for token in &mut tokens {
                *token = effect
                    .differences
                    .correspondence
                    .terminal_of(side, *token)
                    .unwrap_or(table.grammar.undefined);
            }
        }
        parser(table, Recovery::None).parse(Arc::new(Input::of(tokens))).tree()
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn what_is_proved_and_what_is_shown_agree_with_brute_force(
        text in prop_oneof![grammar_text(true), grammar_text(false)],
        other in grammar_text(false),
        edits in proptest::collection::vec((0..100_usize, 0..3_usize), 1..3),
    ) {
        let effect = effect(&text, &edited(&text, &other, &edits));
        for sentence in &effect.sentences {
            let side = if sentence.change == Change::Gained { Side::New } else { Side::Old };
            prop_assert_eq!(&parse_with_both(&effect, side, &sentence.names), &sentence.trees);
        }
        for (side, change) in [(Side::Old, Change::Lost), (Side::New, Change::Gained)] {
            for names in language(&effect.tables[side].grammar, 6) {
                let trees = parse_with_both(&effect, side, &names);
                if trees[side].is_some() && trees[side.other()].is_none() {
                    prop_assert_ne!(effect.has(change), Answer::No, "{:?}", names);
                }
                if let Sides { old: Some(old), new: Some(new) } = &trees && effect.has(Change::NewShape) == Answer::No {
                    let kinds = |tree: &Tree| tree.moves().iter().map(|made| made.terminal().is_some()).collect::<Vec<_>>();
                    prop_assert_eq!(kinds(old), kinds(new), "{:?}", names);
                }
            }
        }
    }
}

#[test]
fn a_parser_that_accepts_all_of_the_same_rules_loses_nothing() {
    let rules = "%%\ns : e '<' e ;\ne : e '+' e | e '%' e | e '*' e | '-' e | '(' e ')' | 'x' ;";
    let old = table(&format!("%left '+'\n%left '*'\n%right '-'\n{rules}"));
    let new = table(&format!("%left '+'\n%left '*' '%'\n%right '-'\n{rules}"));
    let budget = Budget::unlimited();
    let effect = Effect::between(&old, &new, &budget);
    assert_eq!(effect.has(Change::Lost), Answer::Unknown);
    assert_eq!(effect.audited(&budget).has(Change::Lost), Answer::No);
}

#[test]
fn nothing_is_proved_where_a_fallback_may_bear_on_the_change() {
    let lemon = |fallback: &str, more: &str| format!("%name p\n{fallback}\ns ::= ID.\ns ::= A KEY.\n{more}");
    let loses = |old: String, new: String| effect(&old, &new).has(Change::Lost);
    let (fallback, more) = ("%fallback ID KEY.", "s ::= KEY A.");
    assert_eq!(loses(lemon("", ""), lemon("", more)), Answer::No);
    assert_eq!(loses(lemon(fallback, ""), lemon(fallback, "")), Answer::No);
    assert_eq!(loses(lemon(fallback, ""), lemon(fallback, more)), Answer::Unknown);
    assert_eq!(loses(lemon(fallback, ""), lemon("", "")), Answer::Unknown);
}

fn effect_of_calls(old: &str, new: &str) -> Effect {
    let tables = Sides { old, new }.map(|rules| table_by(&script_with("", rules), Method::Ielr));
    Effect::between(&tables.old, &tables.new, &Budget::unlimited())
}

#[test]
fn a_changed_prec_call_is_the_cause_of_what_it_regroups() {
    let old = "e: $ => choice('x', $.sum, $.call), sum: $ => prec.left(1, seq($.e, '+', $.e)), \
               call: $ => prec(2, seq($.e, $.arguments)), arguments: $ => seq('(', ')')";
    let effect = effect_of_calls(old, &old.replace("prec(2", "prec(0"));
    let cause = effect.with(Change::Regrouped).next().unwrap().cause.unwrap();
    let grammar = &effect.tables.new.grammar;
    assert!(
        matches!(cause.kind, CauseKind::Override(rule) if grammar.name(grammar.rules[rule].lhs) == "call")
    );
}

#[test]
fn nothing_is_proved_of_a_new_weight_alias_or_spelling() {
    let old = "s: $ => seq($.n, '!'), n: $ => /[0-9]/";
    assert!(effect_of_calls(old, old).keeps_sentences_and_trees());
    for (from, to) in [("'!'", "prec.dynamic(1, '!')"), ("$.n,", "alias($.n, $.m),"), ("0-9", "0-7")] {
        assert!(!effect_of_calls(old, &old.replace(from, to)).keeps_sentences_and_trees(), "{to}");
    }
}
