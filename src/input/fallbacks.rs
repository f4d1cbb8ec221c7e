//! Lemon's `%fallback` and `%wildcard`, which are no part of its table.
//!
//! When Lemon's parser finds no entry for a token, it tries the token's fallback, and then the wildcard. So a
//! keyword can serve as a name wherever it cannot be the keyword. Here the parser is run once in that way, and each
//! token is replaced by the one that it is shifted as. All else then works on the plain table.
//!
//! A state's commonest reduction has no entries in Lemon's tables, since it is the default. A token whose action
//! is that reduction therefore falls back too.

use super::guesses::Stacks;
use super::{Doubt, Guess, Input};
use crate::base::Diagnostic;
use crate::grammar::{RuleId, Terminal};
use crate::table::{Action, Cell, StateId, Table};

/// What Lemon's parser does in a cell, short of a default reduction that can only end in an error.
pub fn action(table: &Table, cell: Cell) -> Option<Action> {
    let grammar = &*table.grammar;
    let own = table.action(cell);
    let others = [grammar.terminals[cell.terminal].fallback, grammar.settings.wildcard];
    if cell.terminal == Terminal::END || others == [None, None] || own.is_some_and(Action::is_shift) {
        return own;
    }
    let default = default_reduction(table, cell.state).map(Action::Reduce);
    let tried = [cell.terminal].into_iter().chain(others.into_iter().flatten());
    let mut entries = tried.filter_map(|terminal| table.action(Cell { terminal, ..cell }));
    entries.find(|&entry| Some(entry) != default).or(default)
}

/// A state that shifts the wildcard has none.
fn default_reduction(table: &Table, state: StateId) -> Option<RuleId> {
    let grammar = &*table.grammar;
    if grammar.settings.wildcard.is_some_and(|terminal| table.shift(Cell { state, terminal }).is_some()) {
        return None;
    }
    table.commonest_reduction(state).filter(|&rule| grammar.rules[rule].lhs != grammar.start())
}

impl Input {
    /// Up to the first syntax error.
    pub(super) fn follow_fallbacks(&mut self, table: &Table) {
        let mut stacks = Stacks::new(table);
        let mut top = 0;
        let mut guesses = std::mem::take(&mut self.guesses).into_iter().peekable();
        for at in 0..self.tokens.len() {
            let terminal = self.terminal(at);
            let real = stacks.after(top, terminal);
            let shifted =
                real.and_then(|top| table.automaton.accessing_symbol(stacks.state(top))?.terminal());
            let guess = guesses.next_if(|guess| guess.at == at);
            match shifted.filter(|&shifted| shifted != terminal) {
                Some(shifted) => {
                    self.tokens[at].terminal = shifted;
                    self.guesses.push(Guess { at, doubt: Doubt::Fallback, candidates: [terminal].into() });
                }
                None => self.guesses.extend(guess),
            }
            // Lemon may have reduced on one token and shifted the other, which no one token does in the table.
            let plain = stacks.after_by_table(top, self.terminal(at));
            if plain.map(|top| stacks.state(top)) != real.map(|top| stacks.state(top))
                && self.warnings.is_empty()
            {
                let name = table.grammar.name(terminal);
                let message = format!(
                    "with `%fallback` or `%wildcard`, Lemon's parser takes this {name} otherwise than the table does"
                );
                self.warnings.push(
                    Diagnostic::warning(self.span(at), message)
                        .help("the steps from here on may not be Lemon's"),
                );
            }
            let Some(next) = real else { break };
            top = next;
        }
        self.guesses.extend(guesses);
    }
}
