//! FIRST and FOLLOW.
//!
//! For a rule `A → α B β`: if α can be empty, FIRST(A) contains FIRST(B). FOLLOW(B) contains
//! FIRST(β), and if β can be empty it contains FOLLOW(A) too.

use super::digraph::Digraph;
use super::terminal_set::{SetId, SetPool, SetRows, TerminalSet, Terminals};
use super::{Grammar, Nonterminal, Symbol, Terminal};
use crate::base::{Index, IndexVec};

#[derive(Debug)]
pub struct Sets {
    first: IndexVec<Nonterminal, SetId>,
    follow: IndexVec<Nonterminal, SetId>,
    pool: SetPool,
}

impl Sets {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let count = grammar.nonterminals.len();
        let (mut first, mut pool) =
            (SetRows::new(count, grammar.used_terminals), SetPool::new(grammar.used_terminals));
        let mut follow = first.clone();

        let mut graph = Digraph::new(count);
        for rule in grammar.rules.indices().filter(|&rule| grammar.is_productive(rule)) {
            let lhs = grammar.rules[rule].lhs;
            for &symbol in grammar.left_corners(&grammar.rules[rule].rhs) {
                match symbol {
                    Symbol::Terminal(terminal) => first.insert(lhs.index(), terminal),
                    Symbol::Nonterminal(corner) => graph.add_edge(lhs, corner),
                }
            }
        }
        let mut sets = Self { first: graph.solve_rows(&first, &mut pool), follow: IndexVec::default(), pool };

        let mut graph = Digraph::new(count);
        follow.insert(Nonterminal::ACCEPT.index(), Terminal::END);
        for (_, rule) in grammar.useful_rules() {
            let (mut after, mut at_end) = (TerminalSet::new(grammar.used_terminals), true);
            for &symbol in rule.rhs.iter().rev() {
                if let Symbol::Nonterminal(inner) = symbol {
                    follow.add(inner.index(), after.view());
                    if at_end {
                        graph.add_edge(inner, rule.lhs);
                    }
                }
                if !grammar.is_nullable(symbol) {
                    after.clear();
                    at_end = false;
                }
                sets.add_first(symbol, &mut after);
            }
        }
        sets.follow = graph.solve_rows(&follow, &mut sets.pool);
        sets
    }

    pub fn first(&self, nonterminal: Nonterminal) -> Terminals<'_> {
        self.pool.get(self.first[nonterminal])
    }

    pub fn follow(&self, nonterminal: Nonterminal) -> Terminals<'_> {
        self.pool.get(self.follow[nonterminal])
    }

    fn add_first(&self, symbol: Symbol, set: &mut TerminalSet) {
        match symbol {
            Symbol::Terminal(terminal) => set.insert(terminal),
            Symbol::Nonterminal(nonterminal) => set.add(self.first(nonterminal)),
        }
    }
}

impl Grammar {
    pub fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut set = TerminalSet::new(self.used_terminals);
        self.left_corners(symbols).iter().for_each(|&symbol| self.sets().add_first(symbol, &mut set));
        set
    }

    /// Whether `terminal` is in FIRST of `symbols`.
    pub fn can_start(&self, symbols: &[Symbol], terminal: Terminal) -> bool {
        let starts = |symbol: Symbol| match symbol {
            Symbol::Terminal(own) => own == terminal,
            Symbol::Nonterminal(inner) => self.sets().first(inner).contains(terminal),
        };
        symbols
            .iter()
            .find(|&&symbol| starts(symbol) || !self.is_nullable(symbol))
            .is_some_and(|&symbol| starts(symbol))
    }
}
