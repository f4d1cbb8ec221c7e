//! The states, symbols and rules that match what was typed.

use super::phrases;
use crate::base::{Index, words};
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::report::{Link, Row, Tone};
use crate::table::{StateId, Table};

/// The list is made again at each key, and a longer one is better narrowed by typing than read.
const MOST_MATCHES: usize = 100;
/// Symbols come before rules, and must leave room for them.
const MOST_SYMBOLS: usize = MOST_MATCHES / 4;

/// The best first. A rule matches if it has all the words, in any letter case.
pub fn matches(table: &Table, query: &str) -> Vec<Row> {
    let grammar = &*table.grammar;
    let query = query.trim();
    let lowercase = query.to_lowercase();

    let mut rows = Vec::new();
    if let Some(number) = words::number_below(&lowercase, table.state_count()) {
        rows.push(Row::of(Tone::Strong, format!("state {number}")).link(Link::State(StateId::new(number))));
    }
    if let Some(number) = words::number_below(lowercase.trim_start_matches('r'), grammar.rules.len()) {
        rows.push(rule_row(grammar, RuleId::new(number)));
    }

    let mut symbols = super::table::columns(grammar);
    symbols.retain(|&symbol| symbol_has(grammar, symbol, &lowercase));
    // An exact match goes first, and then the shortest.
    symbols.sort_by_key(|&symbol| (grammar.label(symbol) != query, grammar.label(symbol).len()));
    rows.extend(symbols.into_iter().take(MOST_SYMBOLS).map(|symbol| symbol_row(grammar, symbol)));

    let words: Vec<_> =
        lowercase.split_whitespace().filter(|word| !matches!(*word, "->" | "→" | ":")).collect();
    if !words.is_empty() {
        let own_rules = grammar.rules.indices().filter(|&rule| rule != RuleId::ACCEPT);
        let matching = own_rules.filter(|&rule| words.iter().all(|word| rule_has(grammar, rule, word)));
        let room = MOST_MATCHES - rows.len();
        rows.extend(matching.take(room).map(|rule| rule_row(grammar, rule)));
    }
    rows
}

fn rule_has(grammar: &Grammar, rule: RuleId, word: &str) -> bool {
    let rule = &grammar.rules[rule];
    symbol_has(grammar, rule.lhs.into(), word)
        || rule.rhs.iter().any(|&symbol| symbol_has(grammar, symbol, word))
}

/// Whether the word is part of the symbol's name or alias.
fn symbol_has(grammar: &Grammar, symbol: Symbol, word: &str) -> bool {
    let alias = symbol.terminal().and_then(|terminal| grammar.terminals[terminal].alias.as_deref());
    contains_in_any_case(grammar.name(symbol), word)
        || alias.is_some_and(|alias| contains_in_any_case(alias, word))
}

/// Nothing contains the empty word.
fn contains_in_any_case(text: &str, word: &str) -> bool {
    !word.is_empty()
        && text.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
}

fn symbol_row(grammar: &Grammar, symbol: Symbol) -> Row {
    let kind = if symbol.terminal().is_some() { "  token" } else { "  nonterminal" };
    phrases::symbol(grammar, symbol).dim(kind).link(Link::Symbol(symbol))
}

fn rule_row(grammar: &Grammar, rule: RuleId) -> Row {
    Row::of(Tone::Reduce, format!("r{rule} ")).then(phrases::rule(grammar, rule)).link(Link::Rule(rule))
}
