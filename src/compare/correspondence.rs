//! What the symbols and rules of one grammar are in an edited version of it.
//!
//! A terminal is matched by its name or alias, and a nonterminal by its name. A rule is matched by its
//! symbols, so it is found again wherever it has moved. No two old rules are given the same new one.

use rustc_hash::FxHashMap;

use crate::base::IndexVec;
use crate::grammar::{Grammar, Nonterminal, Rule, RuleId, Symbol, Terminal};

#[derive(Debug, Default)]
pub struct Correspondence {
    terminals: IndexVec<Terminal, Option<Terminal>>,
    nonterminals: IndexVec<Nonterminal, Option<Nonterminal>>,
    rules: IndexVec<RuleId, Option<RuleId>>,
}

impl Correspondence {
    pub fn new(old: &Grammar, new: &Grammar) -> Self {
        let mut correspondence = Self {
            terminals: old.terminals.indices().map(|terminal| new.twin_of(old, terminal)).collect(),
            nonterminals: match_nonterminals(old, new),
            rules: IndexVec::default(),
        };
        correspondence.rules = correspondence.match_rules(old, new);
        correspondence
    }

    pub fn rule(&self, old_rule: RuleId) -> Option<RuleId> {
        self.rules[old_rule]
    }

    pub fn symbol(&self, old_symbol: Symbol) -> Option<Symbol> {
        match old_symbol {
            Symbol::Terminal(terminal) => self.terminal(terminal).map(Symbol::from),
            Symbol::Nonterminal(nonterminal) => self.nonterminal(nonterminal).map(Symbol::from),
        }
    }

    pub(super) fn terminal(&self, old_terminal: Terminal) -> Option<Terminal> {
        self.terminals[old_terminal]
    }

    pub(super) fn nonterminal(&self, old_nonterminal: Nonterminal) -> Option<Nonterminal> {
        self.nonterminals[old_nonterminal]
    }

    /// Each old rule that the new grammar has too, with its number there.
    pub(super) fn matched_rules(&self) -> impl Iterator<Item = (RuleId, RuleId)> {
        self.rules.enumerated().filter_map(|(old, &new)| Some((old, new?)))
    }

    fn match_rules(&self, old: &Grammar, new: &Grammar) -> IndexVec<RuleId, Option<RuleId>> {
        // Filled from the back, so that `pop` matches the copies of a repeated rule in their order.
        let mut unmatched: FxHashMap<(Nonterminal, Vec<Symbol>), Vec<RuleId>> = FxHashMap::default();
        for (id, rule) in new.rules.enumerated().rev() {
            unmatched.entry((rule.lhs, rule.rhs.to_vec())).or_default().push(id);
        }
        let mut matches = IndexVec::with_capacity(old.rules.len());
        for rule in old.rules.iter() {
            let copies = self.in_new_symbols(rule).and_then(|symbols| unmatched.get_mut(&symbols));
            matches.push(copies.and_then(Vec::pop));
        }
        matches
    }

    /// The two sides of an old rule, if the new grammar has all of its symbols.
    fn in_new_symbols(&self, rule: &Rule) -> Option<(Nonterminal, Vec<Symbol>)> {
        let rhs = rule.rhs.iter().map(|&symbol| self.symbol(symbol)).collect::<Option<_>>()?;
        Some((self.nonterminal(rule.lhs)?, rhs))
    }
}

fn match_nonterminals(old: &Grammar, new: &Grammar) -> IndexVec<Nonterminal, Option<Nonterminal>> {
    let mut matches: IndexVec<_, _> = old.nonterminals.indices().map(|id| namesake(old, new, id)).collect();
    // If as many names were removed as added, they are taken to have been renamed, in order.
    let removed = without_namesake(old, new);
    let added = without_namesake(new, old);
    if removed.len() == added.len() {
        for (old_name, new_name) in removed.into_iter().zip(added) {
            matches[old_name] = Some(new_name);
        }
    }
    matches
}

fn namesake(from: &Grammar, to: &Grammar, nonterminal: Nonterminal) -> Option<Nonterminal> {
    to.find(from.name(nonterminal))?.nonterminal()
}

fn without_namesake(from: &Grammar, to: &Grammar) -> Vec<Nonterminal> {
    from.nonterminals.indices().filter(|&id| namesake(from, to, id).is_none()).collect()
}
