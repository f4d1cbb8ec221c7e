use std::collections::{BTreeSet, HashMap};

use proptest::prelude::*;

use super::*;
use crate::grammar::{Grammar, Move, Symbol, Terminal};
use crate::parse::{Recovery, choices_for, departures};
use crate::table::Action;
use crate::testing::{self, grammar_text, seeded};

const HIDDEN: &str = "%token NAME NUMBER OF ASSIGN\n%right ASSIGN OF\n%nonassoc NAME\n%left '['\n%%\n\
    value : place | NUMBER | NAME '[' value ']' OF value | place ASSIGN value ;\n\
    place : NAME | place '[' value ']' ;";

fn parse(grammar: &str, text: &str, scope: Scope) -> GeneralParse {
    let table = testing::table(grammar);
    GeneralParse::new(&table, &testing::input(&table.grammar, text), scope, &Progress::default())
}

fn count(grammar: &str, text: &str) -> usize {
    parse(grammar, text, Scope::Any).tree_count().unwrap()
}

#[test]
fn sums_have_as_many_trees_as_the_catalan_numbers() {
    for (operators, trees) in [(0, 1), (1, 1), (2, 2), (3, 5), (7, 429), (8, MOST_TREES), (40, MOST_TREES)] {
        assert_eq!(count(testing::EXPR, &format!("id{}", " + id".repeat(operators))), trees);
    }
}

#[test]
fn empty_rules_cycles_and_hidden_left_recursion_end() {
    assert_eq!(count("%token x b\n%%\nS : A S b | x ; A : %empty ;", "x b b"), 1);
    assert_eq!(count("%token x\n%%\nS : A A A ; A : %empty | x ;", "x"), 3);
    assert_eq!(count("%token x\n%%\nS : A ; A : B | x ; B : A ;", "x"), MOST_TREES);
    assert_eq!(count("%token x\n%%\nS : S S | x | %empty ;", "x x"), MOST_TREES);
    assert_eq!(count("%token x END 0\n%%\nS : x END | x ;", "x"), 2);
}

#[test]
fn a_lost_sentence_is_traced_to_the_lines_that_lose_it() {
    let text = "NAME [ NUMBER ] ASSIGN NUMBER";
    assert_eq!(parse(HIDDEN, text, Scope::Competing).outcome(), Outcome::Dead { at: 4 });
    let general = parse(HIDDEN, text, Scope::Any);
    let [departure] = departures(&general.table, &general.nearest_tree().unwrap())[..] else { panic!() };
    assert_eq!((departure.step, departure.at, departure.lines(&general.table)), (1, 1, vec![3, 4]));
    assert!(departure.took.is_shift() && matches!(departure.needed, Action::Reduce(_)));
}

#[test]
fn the_step_to_blame_is_the_last_one_at_which_a_tree_was_left() {
    let grammar = "%token n\n%nonassoc '<'\n%left '+'\n%%\nE : E '<' E | E '+' E | n ;";
    let general = parse(grammar, "n < n + n < n", Scope::Any);
    let first = departures(&general.table, &general.nearest_tree().unwrap())[0];
    assert_eq!((first.at, first.took), (5, Action::Error));
}

#[test]
fn a_dead_parse_says_what_is_open() {
    let general = parse(testing::EXPR, "id * ( id + )", Scope::Any);
    let grammar = &*general.table.grammar;
    assert_eq!(general.outcome(), Outcome::Dead { at: 5 });
    let prefix = general.prefix().unwrap();
    let open: Vec<_> = prefix.open.iter().map(|open| (grammar.item_text(open.item), open.start)).collect();
    assert_eq!(open, [("E → E + • E".into(), 3), ("E → ( E • )".into(), 2)]);
    assert_eq!(grammar.labels(prefix.expected), "id (");
    assert_eq!(grammar.labels(general.table.symbols_of(&prefix.stack)), "E * ( E +");
}

#[test]
fn of_equally_short_ways_the_smallest_construct_is_open() {
    let grammar = "%token n\n%%\nE : E op E | n ; op : '+' | '*' ;";
    let prefix = parse(grammar, "n + n *", Scope::Any).prefix().unwrap();
    assert_eq!(prefix.open.iter().map(|open| open.start).collect::<Vec<_>>(), [2]);
}

#[test]
fn a_spent_budget_is_no_verdict() {
    let table = testing::table(testing::EXPR);
    let input = testing::input(&table.grammar, &format!("id{}", " + id".repeat(50)));
    let general = GeneralParse::watched(&table, &input, Scope::Any, 2000, Breadth::All, &Progress::default());
    assert!(matches!(general.outcome(), Outcome::OutOfBudget { at } if at > 0));
    assert_eq!(general.tree_count(), None);
}

/// The trees of each nonterminal over each stretch of `tokens`, by applying the rules until no count grows.
fn count_by_brute_force(grammar: &Grammar, tokens: &[Terminal]) -> usize {
    let mut counts: HashMap<(Symbol, usize, usize), usize> = HashMap::new();
    for (at, &token) in tokens.iter().enumerate() {
        counts.insert((token.into(), at, at + 1), 1);
    }
    loop {
        let mut next: HashMap<_, _> = counts.clone();
        next.retain(|(symbol, ..), _| symbol.terminal().is_some());
        for rule in grammar.rules.iter() {
            for start in 0..=tokens.len() {
                let mut ways_to = vec![(start, 1)];
                for &symbol in &rule.rhs {
                    let mut further = Vec::new();
                    for (from, ways) in ways_to {
                        for end in from..=tokens.len() {
                            further.extend(counts.get(&(symbol, from, end)).map(|count| (end, ways * count)));
                        }
                    }
                    ways_to = further;
                }
                for (end, ways) in ways_to {
                    let count = next.entry((rule.lhs.into(), start, end)).or_default();
                    *count = (*count + ways).min(BRUTE_FORCE_LIMIT);
                }
            }
        }
        if next == counts {
            return counts.get(&(grammar.start().into(), 0, tokens.len())).copied().unwrap_or(0);
        }
        counts = next;
    }
}

/// A cycle adds one tree a round, so brute force counts only this far.
const BRUTE_FORCE_LIMIT: usize = 12;

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn it_finds_the_trees_that_brute_force_does(text in grammar_text(true)) {
        let table = testing::table(&text);
        let grammar = &*table.grammar;
        let parser = testing::parser(&table, Recovery::None);
        for tokens in testing::strings(grammar, 3) {
            let input = Arc::new(Input::of(tokens.iter().copied()));
            let general = GeneralParse::new(&table, &input, Scope::Any, &Progress::default());
            let count = general.tree_count().unwrap().min(BRUTE_FORCE_LIMIT);
            prop_assert_eq!(count, count_by_brute_force(grammar, &tokens), "{:?}", tokens);

            let trees: Vec<_> = (0..count).map(|number| general.tree(number).unwrap()).collect();
            let distinct: std::collections::HashSet<&[Move]> = trees.iter().map(Tree::moves).collect();
            prop_assert_eq!(distinct.len(), count);
            for tree in &trees {
                let run = parser.trace(input.clone(), &choices_for(&table, tree));
                prop_assert_eq!(run.tree(), Some(tree.clone()));
                let lead = |tree| departures(&table, tree).first().map_or(usize::MAX, |first| first.step);
                prop_assert!(lead(&trees[0]) >= lead(tree) || general.tree_count() == Some(MOST_TREES));
            }

            let own = parser.parse(input.clone()).tree();
            let chosen = GeneralParse::new(&table, &input, Scope::Chosen, &Progress::default());
            prop_assert_eq!(&chosen.nearest_tree(), &own);
            prop_assert!(own.is_none() || own.as_ref() == trees.first());
        }
    }

    #[test]
    fn what_is_expected_is_what_keeps_the_parse_alive(text in grammar_text(false)) {
        let table = testing::table(&text);
        let parse = |tokens: &[Terminal]| {
            GeneralParse::new(&table, &Input::of(tokens.iter().copied()), Scope::Any, &Progress::default())
        };
        for tokens in testing::strings(&table.grammar, 3) {
            let general = parse(&tokens);
            let Outcome::Dead { at } = general.outcome() else { continue };
            let mut alive = BTreeSet::new();
            for next in table.grammar.real_terminals() {
                if parse(&[&tokens[..at], &[next]].concat()).outcome() != (Outcome::Dead { at }) {
                    alive.insert(next);
                }
            }
            if parse(&tokens[..at]).outcome() == Outcome::Accepted {
                alive.insert(Terminal::END);
            }
            prop_assert_eq!(general.prefix().unwrap().expected.into_iter().collect::<BTreeSet<_>>(), alive);
        }
    }
}
