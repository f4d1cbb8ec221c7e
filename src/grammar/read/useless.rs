//! Finds the nullable nonterminals, and the rules that no sentence uses.
//!
//! A rule is useless if one of its nonterminals derives no string of terminals, or if the start symbol
//! does not reach it through useful rules. The automaton is built without them, as Bison's is.

use crate::base::{Diagnostic, IndexVec, Jagged};
use crate::grammar::{Grammar, Nonterminal, Numbering, RuleId, Symbol};

pub fn mark(grammar: &mut Grammar) {
    let (productive, nullable) = (derives(grammar, true), derives(grammar, false));
    for nonterminal in grammar.nonterminals.indices() {
        let info = &mut grammar.nonterminals[nonterminal];
        (info.is_productive, info.is_nullable) = (productive[nonterminal], nullable[nonterminal]);
    }
    if !productive[Nonterminal::ACCEPT] {
        let start = &grammar.nonterminals[grammar.start()];
        let error =
            Diagnostic::error(start.span, format!("the start symbol `{}` derives no sentence", start.name));
        return grammar
            .remarks
            .push(error.help("none of its rules ever ends in tokens alone; is a base case missing?"));
    }

    let count = grammar.nonterminals.len();
    let rules_of = Jagged::grouped(count, grammar.rules.indices().map(|id| (grammar.rules[id].lhs, id)));
    grammar.rules.indices().for_each(|id| grammar.rules[id].is_useless = true);
    let (mut reached, mut pending) = (IndexVec::filled(false, count), vec![Nonterminal::ACCEPT]);
    while let Some(nonterminal) = pending.pop() {
        for &id in &rules_of[nonterminal] {
            if grammar.is_productive(id) {
                let inner = grammar.rules[id].rhs.iter().filter_map(|symbol| symbol.nonterminal());
                pending.extend(inner.filter(|&inner| !std::mem::replace(&mut reached[inner], true)));
                grammar.rules[id].is_useless = false;
            }
        }
    }
    if grammar.numbering == Numbering::Bison {
        let mut rules = grammar.rules.to_vec();
        rules.sort_by_key(|rule| rule.is_useless);
        grammar.rules = rules.into();
    }
    for (id, rule) in grammar.rules.enumerated().filter(|(_, rule)| !rule.is_useless) {
        grammar.nonterminals[rule.lhs].rules.push(id);
    }
}

/// Which nonterminals derive a string of terminals or, without `terminals`, the empty string.
/// Each rule counts the symbols that it still waits for.
fn derives(grammar: &Grammar, terminals: bool) -> IndexVec<Nonterminal, bool> {
    let uses = grammar.rules.indices().flat_map(|id| {
        grammar.rules[id].rhs.iter().filter_map(move |symbol| Some((symbol.nonterminal()?, id)))
    });
    let uses = Jagged::grouped(grammar.nonterminals.len(), uses);
    let blocks = |symbol: &&Symbol| !terminals || symbol.terminal().is_none();
    let mut waiting: IndexVec<RuleId, usize> =
        grammar.rules.iter().map(|rule| rule.rhs.iter().filter(blocks).count()).collect();
    let mut ready: Vec<RuleId> = waiting.indices().filter(|&id| waiting[id] == 0).collect();
    let mut found = IndexVec::filled(false, grammar.nonterminals.len());
    while let Some(id) = ready.pop() {
        let lhs = grammar.rules[id].lhs;
        if !std::mem::replace(&mut found[lhs], true) {
            for &user in &uses[lhs] {
                waiting[user] -= 1;
                ready.extend((waiting[user] == 0).then_some(user));
            }
        }
    }
    found
}
