//! What the unit tests share: short ways to build things, and brute force to check them against.

mod random;

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::{Limits, Progress, Rejection, Source};
use crate::grammar::{Grammar, Numbering, Symbol, read};
use crate::input::{Input, RawInput};
use crate::parse::{Choices, Parser, Recovery, Run};
use crate::table::{Method, Table};
pub use random::{grammar_text, seeded};

pub const EXPR: &str = include_str!("../../grammars/expr.y");
pub const SQL: &str = include_str!("../../grammars/sql.y");
pub const TINY_C: &str = include_str!("../../grammars/tiny-c.y");

pub fn try_grammar(text: &str) -> Result<Grammar, Rejection> {
    read::read(Arc::new(Source::new("test.y", text)), Numbering::Textbook)
}

pub fn grammar(text: &str) -> Arc<Grammar> {
    Arc::new(try_grammar(text).unwrap_or_else(|rejection| panic!("{rejection}\n{text}")))
}

pub fn table_by(text: &str, method: Method) -> Arc<Table> {
    Arc::new(Table::build(grammar(text), method, &Limits::DEFAULT, &Progress::default()).unwrap())
}

pub fn table(text: &str) -> Arc<Table> {
    table_by(text, Method::Lalr)
}

pub fn parser(table: &Arc<Table>, recovery: Recovery) -> Arc<Parser> {
    Arc::new(Parser::new(table.clone(), recovery, &Limits { repair_budget: 5000, ..Limits::DEFAULT }))
}

pub fn input(grammar: &Grammar, text: &str) -> Arc<Input> {
    Arc::new(RawInput::typed(text).cut(grammar, None, &Limits::DEFAULT).unwrap())
}

pub fn run(grammar: &str, recovery: Recovery, text: &str) -> Run {
    let table = table(grammar);
    parser(&table, recovery).trace(input(&table.grammar, text), &Choices::new())
}

/// The file's rules, as the screen shows them.
pub fn rules(grammar: &Grammar) -> Vec<String> {
    grammar.rules.indices().skip(1).map(|rule| grammar.rule_text(rule)).collect()
}

/// Every sentence of up to `most` tokens, by names.
pub fn language(grammar: &Grammar, most: usize) -> BTreeSet<Vec<String>> {
    let mut known = vec![BTreeSet::<Vec<String>>::new(); grammar.nonterminals.len()];
    let position = crate::base::Index::index;
    loop {
        let before: usize = known.iter().map(BTreeSet::len).sum();
        for rule in grammar.rules.iter() {
            let strings = rule.rhs.iter().fold(BTreeSet::from([Vec::new()]), |starts, &symbol| {
                let single = BTreeSet::from([vec![grammar.name(symbol).to_owned()]]);
                let ends =
                    if let Symbol::Nonterminal(inner) = symbol { &known[position(inner)] } else { &single };
                let pairs = starts.iter().flat_map(|start| ends.iter().map(move |end| (start, end)));
                pairs
                    .filter(|(start, end)| start.len() + end.len() <= most)
                    .map(|(start, end)| [&start[..], end].concat())
                    .collect()
            });
            known[position(rule.lhs)].extend(strings);
        }
        if known.iter().map(BTreeSet::len).sum::<usize>() == before {
            return known.swap_remove(0);
        }
    }
}
