use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;

use super::{Cause, Explainer, Explanation, Verdict, groups};
use crate::base::{IndexVec, Limits, Progress};
use crate::compare::Effect;
use crate::fix::{self, Decision, Reading};
use crate::grammar::{Move, Terminal};
use crate::input::Input;
use crate::parse::{Recovery, Tree};
use crate::report::machine::patch;
use crate::report::text::causes;
use crate::search::{Example, construct};
use crate::table::{Action, Cell, ConflictId, Method, StateId, Table};
use crate::testing::*;

fn explain(table: &Arc<Table>) -> IndexVec<ConflictId, Explanation> {
    Explainer::new(table.clone(), &Limits { proof_budget: 4000, ..Limits::DEFAULT })
        .explain_all(&Progress::default(), |_| ())
}

#[test]
fn each_usual_cause_is_recognised_with_its_verdict() {
    use Method::{Ielr, Lalr, Lr0, Slr};
    let cases = [
        ("E -> E + E | E * E | x", Lalr, "+ and * have no precedence", Verdict::Ambiguous),
        ("S -> p S q S | p S | r", Lalr, "a dangling q", Verdict::Ambiguous),
        ("S -> p S T | r\nT -> q S | ε", Lalr, "a dangling q", Verdict::Ambiguous),
        ("S -> A | B\nA -> x y\nB -> x y", Lalr, "A and B are spelled alike", Verdict::Ambiguous),
        ("S -> x y | x y", Lalr, "S has the same rule twice", Verdict::Ambiguous),
        ("L -> ε | x | L x", Lalr, "the list L overlaps", Verdict::Ambiguous),
        ("S -> A\nA -> B | x\nB -> A", Lalr, "B derives itself", Verdict::Ambiguous),
        (
            "%%\nS : 'a' { } 'b' 'c' | 'a' 'b' 'd' ;",
            Lalr,
            "a mid-rule action forces an early choice",
            Verdict::Lookahead(1),
        ),
        (
            "S -> A x y z | x y w\nA -> q | ε",
            Lalr,
            "A may be left out, and that shows too late",
            Verdict::Lookahead(2),
        ),
        ("S -> a S a | b S b | ε", Lalr, "S may be left out, and that shows too late", Verdict::Undecided),
        ("S -> T | T + S\nT -> x", Lr0, "LR(0) looks at no token", Verdict::Method(Slr)),
        (include_str!("../../grammars/assign.y"), Slr, "SLR's FOLLOW set is too wide", Verdict::Method(Lalr)),
        (
            include_str!("../../grammars/merged.y"),
            Lalr,
            "LALR merged states that differ",
            Verdict::Method(Ielr),
        ),
    ];
    for (text, method, title, verdict) in cases {
        let table = table_by(text, method);
        let all = explain(&table);
        let titles: Vec<_> = groups(&table.grammar, all.enumerated())
            .iter()
            .map(|group| causes::account(&table, group).title)
            .collect();
        assert_eq!(titles, [title], "{text}");
        assert!(all.iter().all(|explanation| explanation.verdict == Some(verdict)), "{text}");
    }
}

#[test]
fn empty_rules_on_a_cycle_leave_no_action_without_an_example() {
    for text in [
        "S -> A A | d\nA -> a a | S S | ε",
        "S -> A | d\nA -> B | ε\nB -> S S | ε",
        "S -> A | ε | d\nA -> ε | B A | b c d\nB -> ε | S S | ε",
    ] {
        let (table, canonical) = (table(text), table_by(text, Method::Lr1));
        explain(&table).iter().for_each(|explanation| check_explanation(&table, &canonical, explanation));
    }
}

#[test]
fn a_keyword_made_a_name_is_one_cause() {
    let table = table(&SQL.replace("| KEY\n", "| KEY\n | LIMIT\n"));
    let all = groups(&table.grammar, explain(&table).enumerated());
    let [group] = &all[..] else { panic!("{all:?}") };
    assert!(
        matches!(group.cause, Cause::Keyword(rule) if table.grammar.rule_text(rule) == "unreserved → LIMIT")
    );
}

#[test]
fn the_use_of_a_keyword_that_clashes_is_named_first() {
    let table = table("S -> set top x | get O T\nO -> name | ε\nT -> top x y\nname -> x | top");
    let all = groups(&table.grammar, explain(&table).enumerated());
    let rules = causes::account(&table, &all[0]).rules.into_iter().map(|rule| table.grammar.rule_text(rule));
    assert_eq!(Vec::from_iter(rules), ["name → top", "T → top x y", "S → set top x"]);
}

#[test]
fn a_lost_precedence_line_is_one_cause_however_it_shows() {
    let text = "%token x\n%left IN\n%%\nS : E | E label | '!' B ;\nlabel : x | IN ;\n\
                E : E '+' E | E IN '(' E ')' | x ;\nB : B '+' B | x ;";
    let table = table(text);
    let all = explain(&table);
    assert!(all.iter().any(|explanation| !matches!(explanation.cause, Cause::Operators(_))));
    let titles: Vec<_> = groups(&table.grammar, all.enumerated())
        .iter()
        .map(|group| causes::account(&table, group).title)
        .collect();
    assert_eq!(titles, ["+ has no precedence"]);
}

fn effect(old: &str, new: &str) -> [Vec<String>; 3] {
    let effect = Effect::between(&table(old), &table(new), &Progress::default());
    [effect.lost, effect.reparsed, effect.gained]
        .map(|list| list.iter().map(|sentence| sentence.names.join(" ").replace('\'', "")).collect())
}

#[test]
fn an_edit_shows_in_sentences() {
    let sums = "E -> E + E | x";
    let none = Vec::<&str>::new;
    assert_eq!(effect(sums, &format!("%left +\n{sums}")), [none(), vec!["x + x + x"], none()]);
    assert_eq!(effect(sums, &format!("%nonassoc +\n{sums}")), [vec!["x + x + x"], none(), none()]);
    assert_eq!(effect(sums, &format!("%right +\n{sums}")), [none(), none(), none()]);
    assert_eq!(
        effect(
            "S -> n D | n D E\nD -> d | D d\nd -> [ x ]\nE -> [ ]",
            "S -> n D | n D E\nD -> d\nd -> [ x ]\nE -> [ ]"
        )[0][0],
        "n [ x ] [ x ]"
    );
    assert_eq!(effect("%%\nS : \"+\" ;", "%token P \"+\"\n%%\nS : P ;"), [none(), none(), none()]);
    assert_eq!(effect("S -> a T\nT -> b | c", "S -> a U\nU -> b | d"), [vec!["a c"], none(), vec!["a d"]]);
}

#[test]
fn silent_merging_shows_in_a_sentence() {
    let [lalr, ielr] = [Method::Lalr, Method::Ielr]
        .map(|method| table_by(include_str!("../../grammars/merged-precedence.y"), method));
    assert_eq!(Effect::between(&lalr, &ielr, &Progress::default()).gained[0].names, ["b", "a", "a", "b"]);
}

fn fixed(text: &str, reading: Reading) -> Option<fix::Fix> {
    let table = table(text);
    fix::propose(
        &table,
        &Vec::from_iter(table.conflicts.indices()),
        reading,
        &Limits::DEFAULT,
        &Progress::default(),
    )
}

fn fix_lines(text: &str) -> Vec<String> {
    let [old, new] = fixed(text, Reading::Conventional).unwrap().effect.tables;
    assert_eq!(new.counts().total(), 0);
    patch::new_lines(&old.grammar.source, &new.grammar.source).into_iter().map(|line| line.1).collect()
}

#[test]
fn the_conventional_fix_is_what_a_textbook_would_write() {
    let arithmetic = "%%\nE : E '*' E | E '+' E | E '^' E | E '-' E | E '/' E\n| '-' E\n| 'x' ;";
    assert_eq!(
        fix_lines(arithmetic),
        ["%left '+' '-'", "%left '*' '/'", "%precedence PREFIX_E", "%right '^'", "| '-' E %prec PREFIX_E"]
    );
    assert_eq!(
        fix_lines("%expect 1\n%%\nS : 'i' S 'e' S | 'i' S | 'a' ;"),
        ["%expect 0", "%precedence 'i'", "%precedence 'e'"]
    );
    assert_eq!(fix_lines(&TINY_C.replace("%left '+' '-'\n", "")), ["%left '+' '-'"]);
    assert!(fixed("%%\nS : 'i' S 'e' S | 'i' S %expect 1 | 'a' ;", Reading::Conventional).is_none());
    assert!(fixed("S -> A | B\nA -> x\nB -> x", Reading::Conventional).is_none());
}

/// Each action that the table leaves open in a cell.
fn open_actions(table: &Table, cell: Cell) -> Vec<Action> {
    table.rivals(cell).map_or_else(|| Vec::from_iter(table.action(cell)), |rivals| rivals.to_vec())
}

/// For each cell and action, what the accepted sentences of up to five tokens have from there on.
fn continuations(table: &Table) -> BTreeSet<(Cell, Action, Vec<Terminal>)> {
    let (grammar, mut found) = (&*table.grammar, BTreeSet::new());
    for names in language(grammar, 5).iter().take(60) {
        let tokens: Vec<_> =
            names.iter().filter_map(|name| grammar.find_terminal(name)).chain([Terminal::END]).collect();
        let mut pending = vec![(vec![StateId::START], 0, Vec::new())];
        for _ in 0..1500 {
            let Some((stack, at, taken)) = pending.pop() else { break };
            let cell = Cell { state: stack[stack.len() - 1], terminal: tokens[at] };
            for action in open_actions(table, cell).into_iter().filter(|_| taken.len() < 22) {
                let (mut stack, taken) = (stack.clone(), [&taken[..], &[(cell, action, at)]].concat());
                match action {
                    Action::Shift(target) => pending.push(([stack, vec![target]].concat(), at + 1, taken)),
                    Action::Reduce(rule) => {
                        stack.truncate(stack.len() - grammar.rules[rule].rhs.len());
                        stack.extend(table.automaton.goto(stack[stack.len() - 1], grammar.rules[rule].lhs));
                        pending.push((stack, at, taken));
                    }
                    Action::Accept => found.extend(
                        taken.into_iter().map(|(cell, action, at)| (cell, action, tokens[at..].to_vec())),
                    ),
                    Action::Error => {}
                }
            }
        }
    }
    found
}

fn check_replay(table: &Arc<Table>, cell: Cell, example: &Example) {
    let run =
        parser(table, Recovery::None).trace(Arc::new(Input::of(example.tree.tokens())), &example.choices);
    assert_eq!(run.tree().as_ref(), Some(&example.tree));
    assert_eq!(
        (run.cell(run.steps[example.step]), run.position(run.steps[example.step].place)),
        (cell, example.at)
    );
    let made = example.tree.moves().get(example.step).copied().unwrap_or(Move::Shift(Terminal::END));
    assert_eq!(Some(made), example.action.as_move(cell.terminal));
}

fn check_explanation(table: &Arc<Table>, canonical: &Table, explanation: &Explanation) {
    let Explanation { cell, examples, actions, .. } = explanation;
    assert!(examples.len() == actions.len() || table.method < Method::Lalr);
    examples.iter().for_each(|example| check_replay(table, *cell, example));
    match explanation.verdict.unwrap() {
        Verdict::Ambiguous => {
            let [first, second]: [&Tree; 2] = [&examples[0].tree, &examples[1].tree];
            let shared = first.moves().iter().zip(second.moves()).take_while(|(a, b)| a == b).count();
            assert!(first != second && first.tokens() == second.tokens() && shared == examples[0].step);
        }
        Verdict::Method(_) => {
            assert!(
                canonical.conflicts.iter().all(|conflict| canonical.automaton.core_cell(conflict.cell)
                    != table.automaton.core_cell(*cell))
            );
        }
        Verdict::Lookahead(further) => {
            let here = continuations(table).into_iter().filter(|entry| entry.0 == *cell);
            let seen: BTreeSet<_> = here
                .map(|(_, action, rest)| (rest[..rest.len().min(further + 1)].to_vec(), action))
                .collect();
            assert_eq!(seen.len(), BTreeSet::from_iter(seen.iter().map(|entry| &entry.0)).len());
        }
        Verdict::Undecided => {}
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn examples_replay_and_verdicts_hold(text in grammar_text(true), method in 0..Method::ALL.len()) {
        let (table, canonical) = (table_by(&text, Method::ALL[method]), table_by(&text, Method::Lr1));
        explain(&table).iter().for_each(|explanation| check_explanation(&table, &canonical, explanation));
    }

    #[test]
    fn an_example_can_be_built_for_every_action(text in grammar_text(true), method in 2..Method::ALL.len()) {
        let table = table_by(&text, Method::ALL[method]);
        for state in table.automaton.states() {
            for cell in table.grammar.columns().iter().map(|&terminal| Cell { state, terminal }) {
                for action in table.automaton.candidates(cell) {
                    check_replay(&table, cell, &construct::example(&table, cell, action, 100_000).unwrap());
                }
            }
        }
    }

    #[test]
    fn tables_called_alike_parse_alike_and_sentences_shown_differ(text in grammar_text(true)) {
        let old = table(&text.lines().filter(|line| !line.starts_with("%left") && !line.starts_with("%non")).collect::<Vec<_>>().join("\n"));
        let effect = Effect::between(&old, &table(&text), &Progress::default());
        let trees = |names: &[String]| effect.tables.each_ref().map(|table| parser(table, Recovery::None).parse(input(&table.grammar, &names.join(" "))).tree());
        prop_assert!(effect.sentences().all(|sentence| trees(&sentence.names) == sentence.trees && sentence.trees[0] != sentence.trees[1]));
        prop_assert!(!effect.differences.is_empty() || language(&old.grammar, 5).iter().map(|names| trees(names)).all(|[old, new]| old == new));
    }

    #[test]
    fn a_forced_cell_comes_out_as_asked(text in grammar_text(false), wanted in 0..3usize) {
        let old = table(&text);
        let Some(conflict) = old.conflicts.iter().find(|conflict| conflict.actions[0].is_shift()) else { return Ok(()) };
        let (outcome, action) = [(Decision::Shift, conflict.actions[0]), (Decision::Reduce, conflict.actions[1]), (Decision::Error, Action::Error)][wanted];
        let new = table(&fix::force(&old, conflict.cell, outcome).unwrap().text(&old.grammar));
        prop_assert_eq!(new.action(conflict.cell), Some(action));
        prop_assert!(fixed(&text, Reading::Unchanged).is_some_and(|fix| fix.effect.counts()[1].shift_reduce == 0));
    }
}
