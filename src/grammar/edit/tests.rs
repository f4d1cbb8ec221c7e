use proptest::prelude::*;

use super::{PlannedLevel, Precedences, Ranked, RuleError, add_rule, declare, is_rule};
use crate::base::Index;
use crate::grammar::{Associativity, Grammar, RuleId};
use crate::table::{Cell, Table};
use crate::testing::*;

fn edited(text: &str, change: impl FnOnce(&mut Precedences, &dyn Fn(&str) -> Ranked)) -> String {
    let grammar = grammar(text);
    let mut precedences = Precedences::of(&grammar);
    change(&mut precedences, &|name| Ranked::named(&grammar, name));
    precedences.text(&grammar)
}

#[test]
fn a_new_level_follows_the_last_and_keeps_the_line_ends() {
    let text = "%left '+' /* sums */\r\n\r\n%%\r\nE : E '+' E | E '*' E | 'x' ;";
    assert_eq!(declare(&grammar(text), "%right *"), text.replace("*/\r\n", "*/\r\n%right '*'\r\n"));
    assert_eq!(declare(&grammar("E : E '+' E | 'x' ;"), "%left '+'"), "%left '+'\n%%\nE : E '+' E | 'x' ;");
    assert_eq!(declare(&grammar("E -> E + E | x"), "%left '+'"), "%left +\nE -> E + E | x");
}

#[test]
fn a_token_that_leaves_its_level_keeps_its_declaration_type_and_number() {
    let text = "%left <op> PLUS 300 MINUS\n%left TIMES\n%%\nE : E PLUS E | E MINUS E | E TIMES E | 'x' ;";
    let new = edited(text, |precedences, token| {
        precedences.remove(&token("PLUS"));
        precedences.remove(&token("TIMES"));
        precedences.levels[0].members.push(token("'x'"));
    });
    assert!(new.starts_with("%token <op> PLUS 300\n%token TIMES\n%left 'x' <op> MINUS\n%%"), "{new}");
}

#[test]
fn precedence_overrides_are_set_changed_and_cleared() {
    let new = edited("%left P\n%%\nE : '-' E { f(); } | '!' E %prec P | { } ;", |precedences, token| {
        precedences.overrides.extend(
            [(1, Some(token("P"))), (2, None), (3, Some(token("P")))]
                .map(|(rule, mark)| (RuleId::new(rule), mark)),
        );
    });
    assert_eq!(new, "%left P\n%%\nE : '-' E %prec P { f(); } | '!' E | %prec P { } ;");
}

#[test]
fn declarations_replace_their_like() {
    let new = declare(&grammar("%expect 3 // known\n%%\nS : 'a' ;"), "%expect 0");
    assert_eq!(new, "%expect 0 // known\n%%\nS : 'a' ;");
    let routines = grammar(&declare(&grammar(EXPR), "%routine e2 : swap \"mixed up\""));
    assert_eq!(
        routines.annotations.routines.iter().map(|routine| &routine.message).nth(1).unwrap(),
        "mixed up"
    );
    assert_eq!(grammar(&declare(&grammar(&new), "%sample a */ b")).annotations.samples, ["a */ b"]);
}

#[test]
fn only_the_declaration_itself_is_replaced() {
    let changed = |text: &str, declaration: &str| {
        declare(&grammar(&format!("{text}\n%%\nA : B ; B : 'b' ;")), declaration)
    };
    assert!(changed("%expect 1 %start B", "%expect 0").starts_with("%expect 0 %start B\n%%"));
    assert!(changed("%expect 1 %start B", "%start A").starts_with("%expect 1 %start A\n%%"));
    assert!(
        changed("/*\n%expect 7\n*/ %expect\n 1", "%expect 0").starts_with("/*\n%expect 7\n*/ %expect 0\n%%")
    );
    assert!(changed("%{\n%expect 7\n%}", "%expect 0").starts_with("%{\n%expect 7\n%}\n%expect 0\n%%"));
    let renamed =
        changed("%define a.b %define lr.keep_unreachable_states;", "%define lr.keep-unreachable-state false");
    assert!(renamed.starts_with("%define a.b %define lr.keep-unreachable-state false;\n%%"));
}

#[test]
fn a_token_that_only_a_prec_declared_stays_declared() {
    let new = edited("%%\nE : '-' E %prec NOT | NOT E | 'x' ;", |precedences, _| {
        precedences.overrides.insert(RuleId::new(1), None);
    });
    assert_eq!(new, "%token NOT\n%%\nE : '-' E | NOT E | 'x' ;");
}

#[test]
fn new_lines_go_where_they_disturb_nothing() {
    let added = |text: &str| declare(&grammar(text), "%left 'b'");
    assert_eq!(added("1. S -> S b S\n2. S -> a"), "%left 'b'\n1. S -> S b S\n2. S -> a");
    assert_eq!(added("%left 'a' %%\nS : 'a' 'b' ;"), "%left 'a' \n%left 'b'\n%%\nS : 'a' 'b' ;");
    assert_eq!(added("%%\nS : 'a' 'b' ;\n%left 'a' ;"), "%%\nS : 'a' 'b' ;\n%left 'a' ;\n%left 'b' ;");
    let with_run = added("%left 'a' // lrdbg:\n// %sample a b\n%%\nS : 'a' 'b' ;");
    assert_eq!(grammar(&with_run).annotations.samples, ["a b"]);
    assert!(declare(&grammar("%%\nE : E '\\351' E | 'x' ;"), "%left é").starts_with("%left '\\351'\n"));
}

fn plan(
    grammar: &Grammar,
    precedences: &Precedences,
) -> Vec<(Associativity, std::collections::BTreeSet<String>)> {
    let levels = precedences.levels.iter().filter(|level| !level.members.is_empty());
    levels
        .map(|level| {
            (level.associativity, level.members.iter().map(|member| member.written(grammar).into()).collect())
        })
        .collect()
}

fn cells(table: &Table) -> Vec<String> {
    let cells = table
        .automaton
        .states()
        .flat_map(|state| table.grammar.columns().iter().map(move |&terminal| Cell { state, terminal }));
    cells
        .map(|cell| {
            format!(
                "{:?} {:?} {}",
                table.action(cell),
                table.conflict_actions(cell),
                table.is_reachable(cell.state)
            )
        })
        .collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_run_of_edits_gives_the_table_of_the_saved_file(text in grammar_text(true), edits in proptest::collection::vec((0..7u8, 0..4usize, 0..4usize), 1..12)) {
        let mut live = table(&text);
        for (kind, first, second) in edits {
            let (old, token) = (live.grammar.clone(), Ranked::named(&live.grammar, ["a", "b", "c", "d"][first]));
            let mut wanted = Precedences::of(&old);
            let (rule, levels) = (RuleId::new(1 + second), wanted.levels.len());
            match kind {
                0 | 1 => wanted.move_token(token, kind == 1),
                2 => wanted.remove(&token),
                3 if first < levels => wanted.move_level(first, second),
                4 if first < levels => wanted.levels[first].associativity = Associativity::ALL[second],
                5 => {
                    wanted.overrides.insert(rule, (first > 0).then_some(token));
                }
                _ => {
                    wanted.remove(&token);
                    wanted.levels.insert(second.min(levels), PlannedLevel::new(Associativity::ALL[second], vec![token]));
                }
            }
            let saved = wanted.text(&old);
            let new = grammar(&saved);
            prop_assert_eq!(plan(&new, &Precedences::of(&new)), plan(&old, &wanted));
            let tried = live.with_precedence_of(&wanted.applied_to(&old).into()).expect("the rules are the same");
            prop_assert_eq!(cells(&tried), cells(&table(&saved)));
            live = live.with_precedence_of(&new).expect("the automaton is reused").into();
            prop_assert_eq!(cells(&live), cells(&table(&saved)));
        }
    }
}

#[test]
fn a_new_alternative_takes_the_layout_of_its_rule() {
    for [old, typed, new] in [
        ["E : 'a' | 'b' ;", "E : 'c'", "E : 'a' | 'b' | 'c' ;"],
        ["E : 'a' | /* none */ ;", "E:'c';", "E : 'a' | /* none */ | 'c' ;"],
        ["E : 'a'\r\n\t|\t'b' // b\r\n\t;", "E : 'c'", "E : 'a'\r\n\t|\t'b' // b\r\n\t|\t'c'\r\n\t;"],
        [
            "E : 'a'\n  | 'b' ;",
            "E : 'c' { f('|'); } |",
            "E : 'a'\n  | 'b'\n  | 'c' { f('|'); }\n  | /* empty */ ;",
        ],
        ["E : 'a'\n  | T ;\nT : 'b'", "T : 'c'", "E : 'a'\n  | T ;\nT : 'b'\n  | 'c'"],
        ["E:\n  %empty\n| T\n;\nT:\n  'b'\n;", "T -> ε", "E:\n  %empty\n| T\n;\nT:\n  'b'\n| %empty\n;"],
        ["E : 'a' ;\nE : T ;\nT : 'b' ;", "E -> E - a", "E : 'a' ;\nE : T | E '-' 'a' ;\nT : 'b' ;"],
        ["E : 'a' ;", "E -> { E } | E == E { $$ = $1; }", "E : 'a' | '{' E '}' | E \"==\" E { $$ = $1; } ;"],
        ["E :\n 'a' { } |\n 'b' { }\n", "E : 'c'", "E :\n 'a' { } |\n 'b' { } |\n 'c'\n"],
        ["E -> E + E | x\n", "E : E '+' '+' ;", "E -> E + E | x | E + +\n"],
        ["E -> x\n   | y\n", "E → E ; |", "E -> x\n   | y\n   | E ;\n   | ε\n"],
        ["<a b> ::= x ;\n", "<a b> ::= y ;", "<a b> ::= x | y ;\n"],
    ] {
        assert_eq!(add_rule(&grammar(old), typed).unwrap().text, new);
        assert!(grammar(new).rules.len() > grammar(old).rules.len());
    }
}

#[test]
fn a_new_nonterminal_gets_a_rule_after_the_others() {
    for [old, typed, new] in [
        ["%%\nE : 'a' ; // a\n%%\ncode", "T : E | 'b'", "%%\nE : 'a' ; // a\nT : E | 'b' ;\n%%\ncode"],
        ["E : 'a'\n  | 'b'\n  ;\n", "Tt -> E | +", "E : 'a'\n  | 'b'\n  ;\n\nTt : E\n   | '+'\n   ;\n"],
        ["E → a", "T : b", "E → a\nT → b"],
        ["E ::= a ;\n", "T -> b", "E ::= a ;\nT ::= b ;\n"],
    ] {
        assert_eq!(add_rule(&grammar(old), typed).unwrap().text, new);
    }
}

#[test]
fn what_is_not_one_rule_is_refused() {
    let error = |text, typed| add_rule(&grammar(text), typed).err();
    assert_eq!(error("E : 'a' ;", "E : 'b' ; T : 'c'"), Some(RuleError::NotOneRule));
    assert_eq!(error("E : 'a' ;", "E : 'b' %% c"), Some(RuleError::NotOneRule));
    assert_eq!(error("E -> a", "E : b { f(); }"), Some(RuleError::ActionsUnsupported));
    assert!(!is_rule("w a:b.y") && !is_rule("%left ':'") && is_rule("w : a"));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_typed_rule_only_adds_to_the_text(
        text in grammar_text(true),
        typed in "[SAX] ?(:|->|::=)( ?([SAa|;{}$'%:é世]|/\\*|\\*/|//|%%|->|'a')){0,8}",
    ) {
        let old = grammar(&text);
        if let Ok(added) = add_rule(&old, &typed) {
            let mut new = added.text.chars();
            prop_assert!(text.chars().all(|c| new.any(|other| other == c)), "{}", added.text);
        }
    }
}
