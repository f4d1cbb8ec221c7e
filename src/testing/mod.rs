//! What the unit tests share: short ways to build things, and brute force to check them against.

pub(crate) mod calls;
pub(crate) mod large;
mod plain_lr1;
mod random;

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::Strategy;

use crate::base::{Budget, IndexVec, Limits, Progress, Rejection, Source};
use crate::grammar::transform::Step;
use crate::grammar::{Grammar, Nonterminal, Numbering, Rule, Symbol, Terminal, read};
use crate::input::{Input, RawInput};
use crate::parse::{Choices, Parser, Recovery, Run};
use crate::table::{Method, Table};
pub(crate) use plain_lr1::{assert_acts_as_canonical, assert_merges_plain_states};
pub(crate) use random::{grammar_text, seeded};

pub(crate) const EXPR: &str = include_str!("../../grammars/expr.y");
pub(crate) const SQL: &str = include_str!("../../grammars/sql.y");
pub(crate) const TINY_C: &str = include_str!("../../grammars/tiny-c.y");
pub(crate) const DIALECT_EXAMPLES: [(&str, &str); 12] = [
    ("tree-sitter.js", include_str!("../../grammars/tree-sitter.js")),
    ("ply.py", include_str!("../../grammars/ply.py")),
    ("lalrpop.lalrpop", include_str!("../../grammars/lalrpop.lalrpop")),
    ("menhir.mly", include_str!("../../grammars/menhir.mly")),
    ("ocamlyacc.mly", include_str!("../../grammars/ocamlyacc.mly")),
    ("lemon.y", include_str!("../../grammars/lemon.y")),
    ("happy.y", include_str!("../../grammars/happy.y")),
    ("jison.jison", include_str!("../../grammars/jison.jison")),
    ("lark.lark", include_str!("../../grammars/lark.lark")),
    ("cup.cup", include_str!("../../grammars/cup.cup")),
    ("lrama.y", include_str!("../../grammars/lrama.y")),
    ("ebnf.ebnf", include_str!("../../grammars/ebnf.ebnf")),
];

/// Small, so that a test in which no repair exists gives up quickly.
const REPAIR_BUDGET: usize = 5000;

pub(crate) fn try_grammar(text: &str) -> Result<Grammar, Rejection> {
    try_grammar_named("test.y", text)
}

pub(crate) fn try_grammar_named(name: &str, text: &str) -> Result<Grammar, Rejection> {
    read::read(Arc::new(Source::new(name, text)), Numbering::Textbook)
}

pub(crate) fn grammar(text: &str) -> Arc<Grammar> {
    grammar_named("test.y", text)
}

pub(crate) fn grammar_named(name: &str, text: &str) -> Arc<Grammar> {
    Arc::new(try_grammar_named(name, text).unwrap_or_else(|rejection| panic!("{rejection}\n{text}")))
}

/// A grammar.js with these parts before its rules.
pub(crate) fn script_with(parts: &str, rules: &str) -> String {
    format!("export default grammar({{\n{parts}\nrules: {{ {rules} }},\n}});\n")
}

pub(crate) fn table_by(text: &str, method: Method) -> Arc<Table> {
    Arc::new(Table::build(grammar(text), method, &Limits::DEFAULT, &Progress::default()).unwrap())
}

pub(crate) fn table_named(name: &str, text: &str) -> Arc<Table> {
    Arc::new(
        Table::build(grammar_named(name, text), Method::Lalr, &Limits::DEFAULT, &Progress::default())
            .unwrap(),
    )
}

pub(crate) fn table(text: &str) -> Arc<Table> {
    table_by(text, Method::Lalr)
}

pub(crate) fn parser(table: &Arc<Table>, recovery: Recovery) -> Arc<Parser> {
    let limits = Limits { repair_budget: REPAIR_BUDGET, ..Limits::DEFAULT };
    Arc::new(Parser::new(table.clone(), recovery, &limits))
}

pub(crate) fn input(grammar: &Grammar, text: &str) -> Arc<Input> {
    Arc::new(RawInput::typed(text).tokenize(grammar, None, None, &Limits::DEFAULT).unwrap())
}

pub(crate) fn run(grammar: &str, recovery: Recovery, text: &str) -> Run {
    let table = table(grammar);
    parser(&table, recovery).trace(input(&table.grammar, text), &Choices::new())
}

/// The file's rules, as the screen shows them.
pub(crate) fn rules(grammar: &Grammar) -> Vec<String> {
    grammar.rules.indices().skip(1).map(|rule| grammar.rule_text(rule)).collect()
}

/// Every string of up to `most` of the grammar's tokens, the shortest first.
pub(crate) fn strings(grammar: &Grammar, most: usize) -> Vec<Vec<Terminal>> {
    let mut strings = vec![Vec::new()];
    let mut extended = 0;
    while extended < strings.len() && strings[extended].len() < most {
        for terminal in grammar.real_terminals() {
            strings.push([strings[extended].as_slice(), &[terminal]].concat());
        }
        extended += 1;
    }
    strings
}

/// Strings of tokens, by their names.
type Strings = BTreeSet<Vec<String>>;

/// Every sentence of up to `most` tokens. Each rule is applied to the strings known so far, until none
/// gives a new one.
pub(crate) fn language(grammar: &Grammar, most: usize) -> Strings {
    let mut derived: IndexVec<Nonterminal, Strings> =
        IndexVec::filled(Strings::new(), grammar.nonterminals.len());
    let mut has_grown = true;
    while has_grown {
        has_grown = false;
        for rule in grammar.rules.iter() {
            let mut strings = Strings::from([Vec::new()]);
            for &symbol in &rule.rhs {
                let ends = match symbol {
                    Symbol::Terminal(terminal) => &Strings::from([vec![grammar.name(terminal).to_owned()]]),
                    Symbol::Nonterminal(inner) => &derived[inner],
                };
                strings = concatenations(&strings, ends, most);
            }
            for string in strings {
                has_grown |= derived[rule.lhs].insert(string);
            }
        }
    }
    std::mem::take(&mut derived[Nonterminal::ACCEPT])
}

/// Each of `starts` followed by each of `ends`, where that makes at most `most` tokens.
fn concatenations(starts: &Strings, ends: &Strings, most: usize) -> Strings {
    let mut joined = Strings::new();
    for start in starts {
        for end in ends {
            if start.len() + end.len() <= most {
                joined.insert([start.as_slice(), end].concat());
            }
        }
    }
    joined
}

/// A random grammar with some more rules, of the forms that the rarer transformations need.
pub(crate) fn grammar_with_lists_and_actions() -> impl Strategy<Value = String> {
    let symbol = || proptest::sample::select(&["a", "b", "c", "A", "B"][..]);
    (grammar_text(false), [symbol(), symbol(), symbol(), symbol()]).prop_map(|(text, [w, x, y, z])| {
        format!(
            "{text}S : {w} {{ f(); }} {x} {y} | {w} {{ f(); }} {z} | J c ;\n\
             J : {y} L ;\nL : {x} | L {z} {x} ;\n\
             S : c c c K ;\nK : K O | K K | c ;\nO : | c ;\n"
        )
    })
}

/// Each transformation that keeps the language, at each place. Most of them will be refused.
pub(crate) fn all_steps(grammar: &Grammar) -> Vec<Step> {
    let mut steps = Vec::new();
    for (rule, Rule { rhs, .. }) in grammar.useful_rules() {
        steps.extend([Step::InlineRule(rule), Step::Factor(rule)]);
        steps.extend((0..rhs.len()).map(|position| Step::InlineAt(rule, position)));
        if grammar.is_covered(rule, &Budget::unlimited()) {
            steps.push(Step::Remove(rule));
        }
    }
    for own in grammar.own_nonterminals() {
        steps.extend([
            Step::Inline(own),
            Step::MoveAction(own, 1),
            Step::TurnList(own),
            Step::JoinLists(own),
        ]);
        steps.extend([
            Step::MakeList(own),
            Step::FlattenList(own),
            Step::Absorb(own),
            Step::RemoveLeftRecursion(own),
        ]);
    }
    let actions = grammar.own_nonterminals().filter(|&own| grammar.is_action(own.into()));
    steps.push(Step::ShareActions(actions.collect()));
    steps
}
