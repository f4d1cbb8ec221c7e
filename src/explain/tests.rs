use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use proptest::prelude::*;

use super::batch::Batch;
use super::context::Context;
use super::tuning::{BATCHES_PER_WAVE, CELLS_WITH_SHORTEST_EXAMPLES};
use super::{Cause, Explainer, Explanation, Group, Verdict, experiment};
use crate::base::{Budget, IndexVec, Limits, Progress, Source};
use crate::grammar::Terminal;
use crate::input::{Input, LexerFile, TextWriter};
use crate::parse::{Choices, Recovery};
use crate::report::Page;
use crate::report::text::{causes, conflict};
use crate::search::tests::{cells_where_trees_part, check_replay};
use crate::table::{Action, Cell, ConflictId, Method, Scope, StateId, Table};
use crate::testing::large::{large_grammar_text, random, without_precedence};
use crate::testing::*;

fn explain(table: &Arc<Table>) -> IndexVec<ConflictId, Explanation> {
    let limits = Limits { proof_budget: 4000, ..Limits::DEFAULT };
    Explainer::new(table.clone(), &limits).explain_all(&Progress::default(), |_| ())
}

fn groups(table: &std::sync::Arc<Table>, explanations: &IndexVec<ConflictId, Explanation>) -> Vec<Group> {
    super::groups(table, explanations.iter(), &experiment(table, &Budget::unlimited()))
}

fn group_titles(
    table: &std::sync::Arc<Table>,
    explanations: &IndexVec<ConflictId, Explanation>,
) -> Vec<String> {
    let groups = groups(table, explanations);
    groups.iter().map(|group| causes::describe(table, group).title).collect()
}

#[test]
fn a_dangling_part_is_looked_for_on_a_stack_with_its_rule_nested() {
    let nested_symbols = |text: &str| {
        let table = table(text);
        let conflict = table.conflicts.iter().next().unwrap();
        let path = table.nested_path(conflict.cell.state, conflict.actions[1].rule().unwrap())?;
        Some(table.grammar.labels(table.symbols_of(&path)))
    };
    assert_eq!(nested_symbols("S -> p c S q S | p c S | r").as_deref(), Some("p c p c S"));
    assert_eq!(nested_symbols("S -> A y z | x y w\nA -> x"), None);
}

#[test]
fn each_usual_cause_is_recognised_with_its_verdict() {
    use Method::{Ielr, Lalr, Lr0, Slr};
    let cases = [
        ("E -> E + E | E * E | x", Lalr, "+ and * have no precedence", Verdict::Ambiguous),
        ("S -> p S q S | p S | r", Lalr, "a dangling q", Verdict::Ambiguous),
        ("S -> p S T | r\nT -> q S | ε", Lalr, "a dangling q", Verdict::Ambiguous),
        ("S -> A | B\nA -> x y\nB -> x y", Lalr, "A and B have the same right side", Verdict::Ambiguous),
        ("S -> x y | x y", Lalr, "S has the same rule twice", Verdict::Ambiguous),
        ("L -> ε | x | L x", Lalr, "a rule of L derives nothing new", Verdict::Ambiguous),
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
            "the parser must decide too early that A is empty",
            Verdict::Lookahead(2),
        ),
        (
            "S -> a S a | b S b | ε",
            Lalr,
            "the parser must decide too early that S is empty",
            Verdict::Unambiguous,
        ),
        ("S -> T | T + S\nT -> x", Lr0, "LR(0) uses no lookahead", Verdict::Method(Slr)),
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
    let all = groups(&table, &explain(&table));
    let [group] = &all[..] else { panic!("{all:?}") };
    let Cause::Keyword(rule) = group.cause else { panic!("{group:?}") };
    assert_eq!(table.grammar.rule_text(rule), "unreserved → LIMIT");
}

#[test]
fn the_use_of_a_keyword_that_clashes_is_named_first() {
    let table = table("S -> set top x | get O T\nO -> name | ε\nT -> top z | z\nname -> x | top");
    let all = groups(&table, &explain(&table));
    let rules = causes::describe(&table, &all[0]).rules.into_iter().map(|rule| table.grammar.rule_text(rule));
    assert_eq!(Vec::from_iter(rules), ["name → top", "T → top z", "S → set top x"]);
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

#[test]
fn the_examples_show_a_stretch_of_any_length_and_the_tokens_after_it() {
    let table = table("V -> P | n [ V ] of V\nP -> n | P [ V ]");
    let all = explain(&table);
    let explanation = all.iter().next().unwrap();
    assert_eq!(explanation.verdict, Some(Verdict::Unambiguous));
    let writer = TextWriter::new(table.grammar.clone(), Some(table.clone()), None);
    let page = Page::written(60, |page| {
        conflict::write_verdict(page, &writer, &table, explanation.cell, Some(explanation))
    });
    let lines: Vec<_> = page.rows.into_iter().map(|row| row.trimmed().text()).collect();
    insta::assert_snapshot!(lines.join("\n"), @"
    State 3 on [: not ambiguous, but needs more lookahead
    shift (chosen)  n • [ n ] of n
    reduce to P     n • [ n ] $
                        └───┘ ↑ decides
    Both continue with [ V ] where V can be of any length
      shift if the token after that is of
      reduce to P if the token after that is one of '[' $
    shift (chosen)   reduce to P
    n • [ n ] of n    n  • [ n ]
    └─────V──────┘   └P┘
                     └────P────┘
    Proved: no sentence has two trees that first differ here.
    The rest of the input always decides, but the parser must
    choose when it sees only [.
    ");
}

#[test]
fn an_ambiguity_that_needs_three_operators_is_found_where_the_proof_fails() {
    let operators = ('a'..='t').map(|name| format!("'{name}'"));
    let rules: String = operators.clone().map(|name| format!(" | E {name} E")).collect();
    let text = format!(
        "%token x ESCAPE\n%right NOT\n%nonassoc LIKE\n%left {}\n%%\nS : E | E ESCAPE ;\n\
         E : x | NOT E | E LIKE E | E LIKE E ESCAPE E %prec LIKE {rules} ;",
        Vec::from_iter(operators).join(" ")
    );
    let verdicts: Vec<_> = explain(&table(&text)).iter().map(|explanation| explanation.verdict).collect();
    assert_eq!(verdicts, [Some(Verdict::Ambiguous)]);
}

#[test]
fn an_ambiguous_sentence_serves_another_lookahead_of_its_state() {
    // The `*` takes the place of the `+`. The `;` goes before the `w`.
    for (text, known, other) in
        [("E -> E + E | E * E | n", "+", "*"), ("S -> A T w x | a T w x\nA -> a\nT -> ε | ;", "w", ";")]
    {
        let table = table(text);
        let explanations = explain(&table);
        let on = |token: &str| {
            explanations.iter().find(|each| table.grammar.label(each.cell.terminal) == token).unwrap()
        };
        let mut undecided = Explanation { verdict: Some(Verdict::Undecided), ..on(other).clone() };
        let (context, budget) = (Context::new(table.clone(), &Limits::DEFAULT), Budget::unlimited());
        assert!(Batch::new(&context, &budget).reconsider(&mut undecided, &on(known).examples[0]), "{text}");
        check_ambiguity(&undecided);
    }
}

#[test]
fn a_chosen_example_is_one_that_the_parser_builds_or_is_marked() {
    // The parser always makes a C of an x before +, so only y leads it to the conflict of E + E.
    let obstacles = |operands: &str| {
        let text = format!("%token x y\n%%\nS : E | C '+' '!' ;\nC : x ;\nE : E '+' E | {operands} ;");
        let all = explain(&table(&text));
        let ambiguous = all.iter().filter(|explanation| explanation.verdict == Some(Verdict::Ambiguous));
        Vec::from_iter(ambiguous.map(|explanation| explanation.obstacle.map(|found| found.is_accepted)))
    };
    assert_eq!(obstacles("x | y y"), [None]);
    assert_eq!(obstacles("x"), [Some(Some(false))]);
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
        Some(competing) => competing.to_vec(),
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

/// Checks that the two examples are alike to the end of the stretch, and then each has a token of its own.
fn check_stretch(explanation: &Explanation) {
    let Some(stretch) = &explanation.stretch else { return };
    let end = explanation.examples[0].at + stretch.length;
    let tokens = [0, 1].map(|side| [explanation.examples[side].tree.tokens(), vec![Terminal::END]].concat());
    assert_eq!(tokens[0][..end], tokens[1][..end]);
    assert!(!stretch.deciding[0].view().intersects(stretch.deciding[1].view()));
    for (tokens, deciding) in tokens.iter().zip(&stretch.deciding) {
        assert!(deciding.view().contains(tokens[end]));
    }
}

/// Checks that the chosen action's example has an obstacle just if the parser does not build it.
fn check_obstacle(table: &Arc<Table>, explanation: &Explanation) {
    let chosen = table.action(explanation.cell);
    let Some(example) = explanation.examples.iter().find(|each| Some(each.action) == chosen) else { return };
    let input = Arc::new(Input::of(example.tree.tokens()));
    let tree = parser(table, Recovery::None).trace(input, &Choices::new()).tree();
    assert_eq!(explanation.obstacle.is_none(), tree.as_ref() == Some(&example.tree));
    if let Some(obstacle) = explanation.obstacle {
        assert_eq!(obstacle.is_accepted, Some(tree.is_some()));
    }
}

fn check_explanations(text: &str, method: Method) {
    let table = table_by(text, method);
    let canonical = table_by(text, Method::Lr1);
    let ambiguous_cells = cells_where_trees_part(&table, Scope::Competing);
    for explanation in explain(&table).iter() {
        let cell = explanation.cell;
        assert!(!(explanation.is_unambiguous && ambiguous_cells.contains(&cell)));
        check_stretch(explanation);
        check_obstacle(&table, explanation);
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
            Verdict::Unambiguous | Verdict::Undecided => {}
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

/// Statements in which the parser must choose before an expression, and the token after it decides. No sentence has
/// two trees, since that token differs.
fn decided_after_an_expression(count: usize) -> String {
    let rules = |n| {
        format!(
            "statement : \"x{n}\" early{n} expression ';' | \"x{n}\" expression '!' ; early{n} : %empty ;\n"
        )
    };
    (0..count).map(rules).collect()
}

fn check_unambiguous(table: &Arc<Table>, explanation: &Explanation) {
    assert_eq!((explanation.verdict, explanation.examples.len()), (Some(Verdict::Unambiguous), 2));
    check_stretch(explanation);
    for example in &explanation.examples {
        check_replay(table, explanation.cell, example);
    }
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn long_batches_in_several_waves_prove_each_ambiguity(mut random in random()) {
        let table = table(&without_precedence(&large_grammar_text(&mut random)));
        let batches = Vec::from_iter(table.conflicts.chunk_by(|a, b| a.cell.state == b.cell.state));
        prop_assert!(batches.len() > BATCHES_PER_WAVE && batches[0].len() > CELLS_WITH_SHORTEST_EXAMPLES);

        let all = Explainer::new(table.clone(), &Limits::DEFAULT).explain_all(&Progress::default(), |_| ());
        let (context, budget) = (Context::new(table.clone(), &Limits::DEFAULT), Budget::unlimited());
        for of_state in all.chunk_by(|a, b| a.cell.state == b.cell.state) {
            for explanation in of_state {
                // The sentence of the state's first conflict can be adapted for each of the others.
                let mut adapted = Explanation { verdict: Some(Verdict::Undecided), ..explanation.clone() };
                prop_assert!(Batch::new(&context, &budget).reconsider(&mut adapted, &of_state[0].examples[0]));
                for proved in [explanation, &adapted] {
                    prop_assert_eq!(proved.verdict, Some(Verdict::Ambiguous));
                    check_ambiguity(proved);
                    for example in &proved.examples {
                        check_replay(&table, proved.cell, example);
                    }
                }
            }
        }
    }

    #[test]
    fn one_proof_is_extended_to_a_whole_batch(mut random in random()) {
        let table = table(&(large_grammar_text(&mut random) + &decided_after_an_expression(1)));
        let (context, budget) = (Context::new(table.clone(), &Limits::DEFAULT), Budget::unlimited());
        let mut batch = Batch::new(&context, &budget);
        prop_assert!(table.conflicts.len() > CELLS_WITH_SHORTEST_EXAMPLES);
        for (position, conflict) in table.conflicts.iter().enumerate() {
            prop_assert_eq!(batch.prover(Scope::Competing).has_proof(), position > 0);
            let mut explanation = batch.explain_by_examples(conflict.cell, &conflict.actions);
            batch.add_verdict(&mut explanation);
            check_unambiguous(&table, &explanation);
        }
    }

    #[test]
    fn one_proof_serves_all_the_states_unless_one_has_an_ambiguity(mut random in random()) {
        let text = large_grammar_text(&mut random) + &decided_after_an_expression(10);
        // The added rule is a second way to derive the first of those statements.
        for (added_rule, is_proved) in [("", true), ("statement : \"x0\" \"number\" ';' ;", false)] {
            let table = table(&format!("{text}{added_rule}"));
            let (context, budget) = (Context::new(table.clone(), &Limits::DEFAULT), Budget::unlimited());
            let conflict = table.conflicts.iter().next().unwrap();
            let mut batch = Batch::new(&context, &budget);
            let mut explanation = batch.explain_by_examples(conflict.cell, &conflict.actions);
            batch.add_verdict(&mut explanation);
            // With no work allowed, this can only give the answer that the verdict has left.
            prop_assert_eq!(context.is_all_unambiguous(0), is_proved);
            if is_proved {
                check_unambiguous(&table, &explanation);
            }
        }
    }
}

/// The texts of the examples of a grammar's first conflict.
fn example_texts(text: &str, lexer: Option<&str>) -> Vec<String> {
    let table = table(text);
    let lexer = lexer.map(|text| Arc::new(LexerFile::read(Arc::new(Source::new("test.l", text))).unwrap()));
    let writer = Arc::new(TextWriter::new(table.grammar.clone(), Some(table.clone()), lexer));
    let explainer = Explainer::new(table, &Limits::DEFAULT).for_texts(writer.clone());
    let all = explainer.explain_all(&Progress::default(), |_| ());
    all.iter()
        .next()
        .unwrap()
        .examples
        .iter()
        .map(|example| writer.write(&example.tree.tokens()).unwrap())
        .collect()
}

#[test]
fn examples_take_the_usual_start_and_plain_names() {
    let text = "%token MODE NIL ID\n%%\ntop : MODE e | s ;\ns : '{' e ';' '}' ;\ne : e '+' e | NIL | ID ;";
    assert_eq!(example_texts(text, None), ["{ a + b + c; }"; 2]);
}

#[test]
fn examples_avoid_rules_that_only_report_an_error() {
    let with = |action: &str| {
        let text = format!("%token ID\n%%\ns : e {{ {action} }} | e ';' ;\ne : e '+' e | ID ;");
        example_texts(&text, None).remove(0)
    };
    for action in
        ["yyerror(\"no ;\");", "YYERROR;", "throw Missing();", "ereport(ERROR, (msg));", "p->parseError(@1);"]
    {
        assert_eq!(with(action), "a + b + c;", "{action}");
    }
    for action in ["if (strict) yyerror(\"no ;\");", "$$ = error_count();"] {
        assert_eq!(with(action), "a + b + c", "{action}");
    }
}

#[test]
fn examples_avoid_tokens_that_the_lexer_never_gives() {
    let text = "%token OLD X\n%%\ne : e '+' e | OLD | '<' X '>' ;";
    assert_eq!(
        example_texts(text, Some("%%\nx return X;\n[+<>] return *yytext;\n\" \" ;\n")),
        ["< x > + < x > + < x >"; 2]
    );
}

#[test]
fn an_ambiguity_of_a_glr_grammar_needs_no_second_conflict() {
    let table = table("%glr-parser %token n %% s: v ';' ; v: n | b ; b: v '+' v | v '*' v ;");
    for explanation in explain(&table).iter() {
        let operands =
            explanation.examples[0].tree.tokens().into_iter().filter(|&own| table.grammar.name(own) == "n");
        assert_eq!(operands.count(), 3);
    }
}
