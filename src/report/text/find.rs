//! The states, symbols and rules that match what was typed.

use super::phrases;
use crate::base::{Index, words};
use crate::grammar::{RuleId, Symbol};
use crate::report::{Link, Row, Tone};
use crate::table::{StateId, Table};

const MOST: usize = 100;

/// The best first. A rule matches if it has all the words, in any letter case.
pub fn matches(table: &Table, query: &str) -> Vec<Row> {
    let (grammar, wanted) = (&*table.grammar, query.trim().to_lowercase());
    let state = words::number_below(&wanted, table.state_count())
        .map(|state| Row::of(Tone::Strong, format!("state {state}")).link(Link::State(StateId::new(state))));
    let rule_row = |rule| {
        Row::of(Tone::Reduce, format!("r{rule} ")).then(phrases::rule(grammar, rule)).link(Link::Rule(rule))
    };
    let numbered = words::number_below(wanted.trim_start_matches('r'), grammar.rules.len())
        .map(RuleId::new)
        .map(rule_row);

    let has = |symbol: Symbol, word: &str| {
        let alias = symbol.terminal().and_then(|terminal| grammar.terminals[terminal].alias.as_deref());
        let mut parts = [grammar.name(symbol)]
            .into_iter()
            .chain(alias)
            .flat_map(|name| name.as_bytes().windows(word.len().max(1)));
        parts.any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
    };
    let mut symbols: Vec<_> =
        super::table::columns(grammar).into_iter().filter(|&symbol| has(symbol, &wanted)).collect();
    symbols.sort_by_key(|&symbol| (grammar.label(symbol) != query.trim(), grammar.label(symbol).len()));
    let symbols = symbols.into_iter().map(|symbol| {
        phrases::symbol(grammar, symbol)
            .dim(if symbol.terminal().is_some() { "  token" } else { "  nonterminal" })
            .link(Link::Symbol(symbol))
    });
    let words: Vec<_> = wanted.split_whitespace().filter(|word| !matches!(*word, "->" | "→" | ":")).collect();
    let rules = grammar.rules.enumerated().skip(1).filter(|(_, rule)| {
        !words.is_empty()
            && words
                .iter()
                .all(|word| has(rule.lhs.into(), word) || rule.rhs.iter().any(|&symbol| has(symbol, word)))
    });
    state
        .into_iter()
        .chain(numbered)
        .chain(symbols.take(MOST / 4))
        .chain(rules.map(|(id, _)| rule_row(id)))
        .take(MOST)
        .collect()
}
