//! The parser's states, whose actions say which terminals the lexer looks for.
//!
//! Lark stops at a syntax error. But to tell whether the rules allow a text that the parser rejects, the rest must be cut
//! too, and as it was meant. So from there on the context is that of a parser which takes every action of a conflict.

use crate::grammar::Terminal;
use crate::input::stacks::Stacks;
use crate::input::token::Token;
use crate::table::{Scope, StateId, Table};

pub(super) struct Context<'a> {
    stacks: Stacks<'a>,
    /// The parser's own stack, and after an error all that the rules allow. There are none if they allow none.
    tops: Vec<usize>,
    pub(super) has_failed: bool,
}

impl<'a> Context<'a> {
    pub(super) fn new(table: &'a Table) -> Self {
        Self { stacks: Stacks::new(table), tops: vec![0], has_failed: false }
    }

    pub(super) fn states(&self) -> Vec<StateId> {
        let mut states = Vec::from_iter(self.tops.iter().map(|&top| self.stacks.state(top)));
        states.sort_unstable();
        states.dedup();
        states
    }

    /// Notes that the parser can go no further than these tokens.
    pub(super) fn fail_after(&mut self, tokens: &[Token]) {
        self.has_failed = true;
        self.tops = vec![0];
        for token in tokens {
            self.tops = self.stacks.after_each_action(Scope::Any, &self.tops, token.terminal);
        }
    }

    /// `before` are the tokens so far.
    pub(super) fn take(&mut self, before: &[Token], terminal: Terminal) {
        if !self.has_failed {
            if let Some(top) = self.stacks.after(self.tops[0], terminal) {
                self.tops[0] = top;
                return;
            }
            self.fail_after(before);
        }
        self.tops = self.stacks.after_each_action(Scope::Any, &self.tops, terminal);
    }
}
