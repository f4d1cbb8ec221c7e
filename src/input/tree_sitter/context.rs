//! The parser's stacks, whose states say which tokens the lexer looks for.
//!
//! tree-sitter cuts the text once for each stack of a split. Here there is one cut, for all that any of them wants.

use crate::grammar::{Item, Terminal};
use crate::input::stacks::Stacks;
use crate::input::token::Token;
use crate::table::{Scope, StateId, Table};

pub(super) struct Context<'a> {
    pub(super) table: &'a Table,
    stacks: Stacks<'a>,
    /// There are none once the rules allow no way on.
    pub(super) tops: Vec<usize>,
    /// After an error, the rest must be cut as it was meant, so that the rules can be asked about it.
    scope: Scope,
}

impl<'a> Context<'a> {
    pub(super) fn new(table: &'a Table) -> Self {
        Self { table, stacks: Stacks::new(table), tops: vec![0], scope: Scope::Competing }
    }

    pub(super) fn has_failed(&self) -> bool {
        self.scope == Scope::Any
    }

    pub(super) fn states(&self, tops: &[usize]) -> Vec<StateId> {
        let mut states = Vec::from_iter(tops.iter().map(|&top| self.stacks.state(top)));
        states.sort_unstable();
        states.dedup();
        states
    }

    /// Empty if the parser cannot take the token.
    pub(super) fn after(&mut self, tops: &[usize], terminal: Terminal) -> Vec<usize> {
        self.stacks.after_each_action(self.scope, tops, terminal)
    }

    /// Whether the canonical state has an action for it. The table's own state may have more, for it is merged from several.
    pub(super) fn is_allowed(&mut self, tops: &[usize], terminal: Terminal) -> bool {
        !self.stacks.after_each_action(Scope::Any, tops, terminal).is_empty()
    }

    /// The stacks on which a nonterminal of `extras` starts.
    pub(super) fn in_extras(&mut self) -> Vec<usize> {
        let table = self.table;
        table.grammar.start_markers().flat_map(|marker| self.after(&[0], marker)).collect()
    }

    /// Those that have just read a token.
    pub(super) fn items(&self, tops: &[usize]) -> impl Iterator<Item = Item> {
        self.states(tops).into_iter().flat_map(|state| self.table.automaton.kernel(state)).copied()
    }

    /// Notes that the parser can go no further than the last of these tokens.
    pub(super) fn fail_at(&mut self, tokens: &[Token]) {
        if std::mem::replace(&mut self.scope, Scope::Any) == Scope::Any {
            return self.tops.clear();
        }
        self.tops = vec![0];
        for token in tokens {
            self.tops = self.stacks.after_each_action(Scope::Any, &self.tops, token.terminal);
        }
    }
}
