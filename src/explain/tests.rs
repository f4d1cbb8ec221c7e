use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use proptest::prelude::*;

use super::{Cause, Explainer, Explanation, Verdict, groups};
use crate::base::{IndexVec, Limits, Progress};
use crate::grammar::Terminal;
use crate::report::text::causes;
use crate::search::tests::check_replay;
use crate::table::{Action, Cell, ConflictId, Method, StateId, Table};
use crate::testing::*;

fn explain(table: &Arc<Table>) -> IndexVec<ConflictId, Explanation> {
    let limits = Limits { proof_budget: 4000, ..Limits::DEFAULT };
    Explainer::new(table.clone(), &limits).explain_all(&Progress::default(), |_| ())
}

fn group_titles(table: &Table, explanations: &IndexVec<ConflictId, Explanation>) -> Vec<String> {
    let groups = groups(&table.grammar, explanations.enumerated());
    groups.iter().map(|group| causes::describe(table, group).title).collect()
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
        assert_eq!(group_titles(&table, &all), [title], "{text}");
        assert!(all.iter().all(|explanation| explanation.verdict == Some(verdict)), "{text}");
    }
}

#[test]
fn empty_rules_on_a_cycle_leave_no_action_without_an_example() {
    check_explanations("S -> A A | d\nA -> a a | S S | ε", Method::Lalr);
    check_explanations("S -> A | d\nA -> B | ε\nB -> S S | ε", Method::Lalr);
    check_explanations("S -> A | ε | d\nA -> ε | B A | b c d\nB -> ε | S S | ε", Method::Lalr);
}

#[test]
fn a_keyword_made_a_name_is_one_cause() {
    let table = table(&SQL.replace("| KEY\n", "| KEY\n | LIMIT\n"));
    let all = groups(&table.grammar, explain(&table).enumerated());
    let [group] = &all[..] else { panic!("{all:?}") };
    let Cause::Keyword(rule) = group.cause else { panic!("{group:?}") };
    assert_eq!(table.grammar.rule_text(rule), "unreserved → LIMIT");
}

#[test]
fn the_use_of_a_keyword_that_clashes_is_named_first() {
    let table = table("S -> set top x | get O T\nO -> name | ε\nT -> top x y\nname -> x | top");
    let all = groups(&table.grammar, explain(&table).enumerated());
    let rules = causes::describe(&table, &all[0]).rules.into_iter().map(|rule| table.grammar.rule_text(rule));
    assert_eq!(Vec::from_iter(rules), ["name → top", "T → top x y", "S → set top x"]);
}

#[test]
fn a_lost_precedence_line_is_one_cause_however_it_shows() {
    let text = "%token x\n%left IN\n%%\nS : E | E label | '!' B ;\nlabel : x | IN ;\n\
                E : E '+' E | E IN '(' E ')' | x ;\nB : B '+' B | x ;";
    let table = table(text);
    let all = explain(&table);
    assert!(all.iter().any(|explanation| !matches!(explanation.cause, Cause::Operators(_))));
    assert_eq!(group_titles(&table, &all), ["+ has no precedence"]);
}

/// Bounds on the brute force below, which a cycle of rules would otherwise keep going for ever.
const LONGEST_SENTENCE: usize = 5;
const MOST_SENTENCES: usize = 60;
const MOST_PARTIAL_PARSES: usize = 1500;
const MOST_STEPS: usize = 22;

#[derive(Clone, Copy)]
struct Step {
    cell: Cell,
    action: Action,
    /// The tokens shifted before it.
    at: usize,
}

#[derive(Clone)]
struct PartialParse {
    stack: Vec<StateId>,
    at: usize,
    steps: Vec<Step>,
}

/// Each action that the table leaves open in a cell.
fn open_actions(table: &Table, cell: Cell) -> Vec<Action> {
    match table.conflict_actions(cell) {
        Some(rivals) => rivals.to_vec(),
        None => Vec::from_iter(table.action(cell)),
    }
}

/// The steps of the parses that accept `tokens`, found by trying every open action.
fn accepting_steps(table: &Table, tokens: &[Terminal]) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut pending = vec![PartialParse { stack: vec![StateId::START], at: 0, steps: Vec::new() }];
    for _ in 0..MOST_PARTIAL_PARSES {
        let Some(parse) = pending.pop() else { break };
        if parse.steps.len() >= MOST_STEPS {
            continue;
        }
        let cell = Cell { state: *parse.stack.last().unwrap(), terminal: tokens[parse.at] };
        for action in open_actions(table, cell) {
            let mut next = parse.clone();
            next.steps.push(Step { cell, action, at: parse.at });
            match action {
                Action::Shift(target) => {
                    next.stack.push(target);
                    next.at += 1;
                    pending.push(next);
                }
                Action::Reduce(id) => {
                    let rule = &table.grammar.rules[id];
                    next.stack.truncate(next.stack.len() - rule.rhs.len());
                    let uncovered = *next.stack.last().unwrap();
                    next.stack.push(table.automaton.goto(uncovered, rule.lhs).unwrap());
                    pending.push(next);
                }
                Action::Accept => steps.extend(next.steps),
                Action::Error => {}
            }
        }
    }
    steps
}

/// Checks that in short sentences the lookahead and `further` tokens never leave two actions at `cell`.
fn check_tokens_decide(table: &Table, cell: Cell, further: usize) {
    let grammar = &*table.grammar;
    let mut actions_by_tokens: BTreeMap<Vec<Terminal>, BTreeSet<Action>> = BTreeMap::new();
    for names in language(grammar, LONGEST_SENTENCE).iter().take(MOST_SENTENCES) {
        let mut tokens: Vec<_> = names.iter().filter_map(|name| grammar.find_terminal(name)).collect();
        tokens.push(Terminal::END);
        for step in accepting_steps(table, &tokens) {
            if step.cell == cell {
                let seen = tokens[step.at..].iter().copied().take(further + 1).collect();
                actions_by_tokens.entry(seen).or_default().insert(step.action);
            }
        }
    }
    for (tokens, actions) in actions_by_tokens {
        assert_eq!(actions.len(), 1, "{}", grammar.labels(tokens));
    }
}

/// Checks that the first two examples are one sentence, whose two parses part at the cell.
fn check_ambiguity(explanation: &Explanation) {
    let first = &explanation.examples[0];
    let second = &explanation.examples[1];
    assert_ne!(first.tree, second.tree);
    assert_eq!(first.tree.tokens(), second.tree.tokens());
    let shared_moves = first.tree.moves().iter().zip(second.tree.moves()).take_while(|(a, b)| a == b);
    assert_eq!(shared_moves.count(), first.step);
}

fn check_explanations(text: &str, method: Method) {
    let table = table_by(text, method);
    let canonical = table_by(text, Method::Lr1);
    for explanation in explain(&table).iter() {
        let cell = explanation.cell;
        if method >= Method::Lalr {
            assert_eq!(explanation.examples.len(), explanation.actions.len());
        }
        for example in &explanation.examples {
            check_replay(&table, cell, example);
        }
        match explanation.verdict.unwrap() {
            Verdict::Ambiguous => check_ambiguity(explanation),
            Verdict::Method(_) => {
                for conflict in canonical.conflicts.iter() {
                    assert_ne!(canonical.automaton.core_cell(conflict.cell), table.automaton.core_cell(cell));
                }
            }
            Verdict::Lookahead(further) => check_tokens_decide(&table, cell, further),
            Verdict::Undecided => {}
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn examples_replay_and_verdicts_hold(text in grammar_text(true), method in 0..Method::ALL.len()) {
        check_explanations(&text, Method::ALL[method]);
    }
}
