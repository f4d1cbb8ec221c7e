use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use proptest::prelude::*;

use super::predictive::{Clash, PredictiveTable};
use super::{Action, BuildError, Cell, Method, StateId, Table};
use crate::base::{Index, Limits, Progress};
use crate::grammar::{Grammar, Item, RuleId, Symbol, Terminal};
use crate::report;
use crate::testing::*;

type PlainState = BTreeSet<(Item, Terminal)>;

/// Knuth's construction as the textbook has it, with no thought for speed.
fn plain_lr1(grammar: &Grammar) -> Vec<(PlainState, BTreeMap<Symbol, usize>)> {
    let close = |mut items: PlainState| {
        let mut pending = Vec::from_iter(items.clone());
        while let Some((item, lookahead)) = pending.pop() {
            let Some(Symbol::Nonterminal(next)) = grammar.items.next(item) else { continue };
            let after = grammar.first_of(&[grammar.rest(item.advanced()), &[lookahead.into()]].concat());
            let new = grammar.rules_of(next).iter().flat_map(|&rule| {
                after.view().iter().map(move |terminal| (grammar.items.first(rule), terminal))
            });
            pending.extend(new.filter(|&entry| items.insert(entry)));
        }
        items
    };
    let mut states =
        vec![(close([(grammar.items.first(RuleId::ACCEPT), Terminal::END)].into()), BTreeMap::new())];
    let mut done = 0;
    while done < states.len() {
        let mut kernels: BTreeMap<Symbol, PlainState> = BTreeMap::new();
        for &(item, lookahead) in &states[done].0 {
            grammar
                .items
                .next(item)
                .into_iter()
                .for_each(|next| _ = kernels.entry(next).or_default().insert((item.advanced(), lookahead)));
        }
        for (symbol, items) in kernels.into_iter().map(|(symbol, kernel)| (symbol, close(kernel))) {
            let target = states.iter().position(|state| state.0 == items).unwrap_or(states.len());
            states.extend((target == states.len()).then_some((items, BTreeMap::new())));
            states[done].1.insert(symbol, target);
        }
        done += 1;
    }
    states
}

/// Each state must have just the items and lookaheads of the plain states that it stands for.
fn assert_merges_plain_states(table: &Table) {
    let plain = plain_lr1(&table.grammar);
    let (mut pairs, mut merged) =
        (BTreeSet::from([(0, StateId::START)]), BTreeMap::<StateId, PlainState>::new());
    let mut pending = Vec::from_iter(pairs.clone());
    while let Some((number, state)) = pending.pop() {
        merged.entry(state).or_default().extend(&plain[number].0);
        let next = plain[number]
            .1
            .iter()
            .map(|(&symbol, &target)| (target, table.automaton.transition(state, symbol).unwrap()));
        pending.extend(next.filter(|&pair| pairs.insert(pair)));
    }
    assert_eq!(merged.len(), table.state_count());
    assert!(table.method != Method::Lr1 || plain.len() == table.state_count());
    for (state, expected) in merged {
        let items = table.items(state);
        let sets = table.item_lookaheads(state, &items).unwrap();
        let found: PlainState = items
            .iter()
            .zip(&sets)
            .flat_map(|(&item, set)| set.view().iter().map(move |terminal| (item, terminal)))
            .collect();
        assert_eq!(found, expected);
        for (rule, on) in table.automaton.reductions(state) {
            assert!(
                on.iter().eq(expected
                    .iter()
                    .filter(|entry| entry.0 == table.grammar.items.last(rule))
                    .map(|entry| entry.1))
            );
        }
    }
}

fn grid(table: &Arc<Table>, recovery: crate::parse::Recovery) -> Vec<String> {
    let page = report::text::table::lr_grid(&parser(table, recovery)).unwrap();
    page.rows.iter().map(|row| row.text().split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn the_dragon_books_table_with_error_routines() {
    let table = table(include_str!("../../grammars/expr-precedence.y"));
    let expected = [
        "state id + * ( ) $ │ E",
        "0 s3 e1 e1 s2 e2 e1 │ 1",
        "1 e3 s4 s5 e3 e2 acc │",
        "2 s3 e1 e1 s2 e2 e1 │ 6",
        "3 r4 r4 r4 r4 r4 r4 │",
        "4 s3 e1 e1 s2 e2 e1 │ 7",
        "5 s3 e1 e1 s2 e2 e1 │ 8",
        "6 e3 s4 s5 e3 s9 e4 │",
        "7 r1 r1 s5 r1 r1 r1 │",
        "8 r2 r2 r2 r2 r2 r2 │",
        "9 r3 r3 r3 r3 r3 r3 │",
    ];
    assert_eq!(grid(&table, crate::parse::Recovery::Routines), expected);
}

#[test]
fn each_method_is_stronger_than_the_last() {
    let sizes = |text| {
        Method::ALL
            .map(|method| table_by(text, method))
            .map(|table| (table.state_count(), table.counts().total()))
    };
    assert_eq!(
        sizes(include_str!("../../grammars/layered.y")),
        [(12, 2), (12, 0), (12, 0), (12, 0), (22, 0)]
    );
    assert_eq!(sizes(include_str!("../../grammars/assign.y")), [(10, 1), (10, 1), (10, 0), (10, 0), (14, 0)]);
    assert_eq!(sizes(include_str!("../../grammars/merged.y"))[2..], [(13, 2), (14, 0), (14, 0)]);
}

#[test]
fn a_state_that_precedence_cuts_off_is_kept_and_its_conflicts_are_not_counted() {
    let table = table("%left 'a'\n%%\nS : A 'a' | 'a' 'a' B ;\nA : 'a' ;\nB : 'b' | 'b' ;");
    assert_eq!(table.automaton.states().filter(|&state| !table.is_reachable(state)).count(), 3);
    assert_eq!(table.counts().total(), 0);
}

#[test]
fn large_closures_are_shared_without_a_change_to_lookaheads_or_numbers() {
    let table = table(TINY_C);
    assert_merges_plain_states(&table);
    for table in [table, crate::testing::table(SQL)] {
        let order = super::numbering::textbook_order(&table.grammar, &table.automaton);
        assert!(order.into_iter().flatten().eq(table.automaton.states()));
    }
}

#[test]
fn states_with_one_closure_keep_apart_the_lookaheads_that_differ() {
    let chain: String = (0..12).map(|link| format!("n{link} -> n{} | t{link}\n", link + 1)).collect();
    for last in ["n12 -> x", "n12 -> x | ε", "n12 -> x | n12 y"] {
        assert_merges_plain_states(&table(&format!("S -> a n0 p | b n0 q | c n0 r | c n5 s\n{chain}{last}")));
        let reversed: String = chain.lines().rev().map(|line| format!("{line}\n")).collect();
        assert_merges_plain_states(&table(&format!("S -> a n0 p | b n0 q\n{last}\n{reversed}")));
    }
}

#[test]
fn an_automaton_that_doubles_stops_at_the_limit() {
    let rules: String = (0..24).map(|link| format!("n{link} : 'a' n{0} | 'b' n{0} ;\n", link + 1)).collect();
    let grammar = grammar(&format!("%%\nS : 'a' S | 'b' S | 'a' n0 ;\n{rules}n24 : 'c' ;"));
    let outcome = Table::build(
        grammar,
        Method::Lalr,
        &Limits { states: 2000, ..Limits::DEFAULT },
        &Progress::default(),
    );
    assert_eq!(outcome.unwrap_err(), BuildError::TooManyStates(Method::Lalr, 2000));
}

#[test]
fn an_ll1_table_that_would_fill_the_memory_is_refused() {
    let rules: String = (0..11_000).map(|link| format!("n{link} -> t{link} | n{}\n", link + 1)).collect();
    let outcome = PredictiveTable::new(grammar(&rules), &Limits::DEFAULT);
    assert!(matches!(outcome, Err(BuildError::TooLarge(..))));
}

#[test]
fn ll1_conflicts_have_their_causes() {
    let clash = |text: &str| {
        let table = PredictiveTable::new(grammar(text), &Limits::DEFAULT).unwrap();
        let (lhs, terminal) = table.conflicts[0];
        match table.clash(lhs, terminal).unwrap() {
            Clash::LeftRecursion(cycle) => format!("recursion through {}", cycle.len()),
            Clash::CommonPrefix(_, _, length) => format!("prefix of {length}"),
            Clash::FirstSets(..) => "first".into(),
            Clash::FirstAgainstFollow(rule) => format!("follow of rule {}", rule.index()),
        }
    };
    assert_eq!(clash("S -> A a | b\nA -> S c"), "recursion through 2");
    assert_eq!(clash("S -> a b c | a b d"), "prefix of 2");
    assert_eq!(clash("S -> A | a\nA -> a b"), "first");
    assert_eq!(clash("S -> A a\nA -> a | ε"), "follow of rule 3");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn lookaheads_are_those_of_the_plain_construction(text in grammar_text(true)) {
        for method in [Method::Lalr, Method::Ielr, Method::Lr1] {
            assert_merges_plain_states(&table_by(&text, method));
        }
    }

    #[test]
    fn ielr_acts_as_the_canonical_table_does(text in grammar_text(true)) {
        let (ielr, canonical) = (table_by(&text, Method::Ielr), table_by(&text, Method::Lr1));
        let (mut seen, mut pending) = (BTreeSet::new(), vec![(StateId::START, StateId::START)]);
        while let Some((own, other)) = pending.pop() {
            for &terminal in ielr.grammar.columns() {
                let kind = |action: Option<Action>| action.map(|action| action.as_move(terminal));
                let wanted = kind(canonical.action(Cell { state: other, terminal }));
                let found = kind(ielr.action(Cell { state: own, terminal }));
                prop_assert!(wanted.is_none() || wanted == found);
            }
            pending.extend(ielr.automaton.successors(own).zip(canonical.automaton.successors(other)).filter(|&pair| seen.insert(pair)));
        }
    }
}
