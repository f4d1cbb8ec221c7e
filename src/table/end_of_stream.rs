//! End-of-stream conflicts.
//!
//! Menhir's lexer has no end marker. Its parser stops where a sentence ends, without a look at the next token. That
//! cannot work in a state that has an action for some token too, so there it drops the stop.

use std::collections::{BTreeMap, BTreeSet};

use super::trial_stack::{Bottom, NodeId, TrialStack};
use super::{Action, Cell, StateId, Table};
use crate::base::{Budget, Diagnostic, Limits, WarningKind, words};
use crate::grammar::{Item, RuleId, Symbol, Terminal};
use crate::syntax::Check;

const MOST_STATES: usize = 4;

impl Table {
    fn has_end_of_stream_conflict(&self, state: StateId) -> bool {
        self.action(Cell { state, terminal: Terminal::END }).is_some()
            && !self.tokens_to_read_on(state).is_empty()
    }

    /// The tokens on which a state has an action. A marker is none: it only stands for another start symbol.
    fn tokens_to_read_on(&self, state: StateId) -> Vec<Terminal> {
        let is_read = |&terminal: &Terminal| {
            terminal != Terminal::END
                && self.action(Cell { state, terminal }) != Some(Action::Error)
                && (terminal == Terminal::ERROR || self.grammar.can_be_in_input(terminal))
        };
        self.automaton.wanted(state).view().iter().filter(is_read).collect()
    }

    /// The states in which this table ends a sentence, and the generator's parser reads on. There are none if that
    /// parser has an end marker.
    pub(crate) fn end_of_stream_conflicts(&self) -> Vec<StateId> {
        if !self.grammar.conventions().checks.contains(&Check::EndOfStream) {
            return Vec::new();
        }
        let states = self.automaton.states();
        states.filter(|&state| self.is_reachable(state) && self.has_end_of_stream_conflict(state)).collect()
    }

    /// The first of those states that a parse of `tokens` comes to once it has read them all.
    pub(crate) fn end_of_stream_conflict_after(
        &self,
        tokens: impl Iterator<Item = Terminal>,
    ) -> Option<StateId> {
        let conflicts = self.end_of_stream_conflicts();
        // Menhir builds no parser that could reduce for ever.
        if conflicts.is_empty() || self.grammar.endlessness().is_some() {
            return None;
        }
        let tokens = Vec::from_iter(tokens);
        // Empty rules that nest can take exponentially many moves without any loop.
        let budget = Budget::new(Limits::DEFAULT.most_steps(tokens.len(), self.grammar.items.count()));
        let (mut stack, bottom) = (TrialStack::new(NodeId::BOTTOM), Bottom(self));
        for terminal in tokens {
            if !stack.try_token_by(&bottom, terminal, &budget, |cell| self.action(cell)) {
                return None;
            }
        }
        let mut found = None;
        stack.try_token_by(&bottom, Terminal::END, &budget, |cell| {
            if conflicts.contains(&cell.state) {
                found = Some(cell.state);
                return None;
            }
            self.action(cell)
        });
        found
    }

    /// Whether Menhir's parser could no longer stop at some place where that of `old` could.
    pub(crate) fn adds_end_of_stream_conflict(&self, old: &Self) -> bool {
        let places = self.end_of_stream_places();
        !places.is_empty() && !places.is_subset(&old.end_of_stream_places())
    }

    /// An edit changes states and rules, so each end-of-stream conflict is known by the names of the tokens around
    /// it: one that may just have been read, if its rule has one, and one that the parser would go on with.
    fn end_of_stream_places(&self) -> BTreeSet<(Option<&str>, &str)> {
        let grammar = &*self.grammar;
        let mut places = BTreeSet::new();
        for state in self.end_of_stream_conflicts() {
            let mut before =
                Vec::from_iter(self.last_tokens(state).into_iter().map(|last| Some(grammar.name(last))));
            if before.is_empty() {
                before.push(None);
            }
            for terminal in self.tokens_to_read_on(state) {
                places.extend(before.iter().map(|&last| (last, grammar.name(terminal))));
            }
        }
        places
    }

    /// The tokens that the symbols before the dots of a state can end in.
    fn last_tokens(&self, state: StateId) -> BTreeSet<Terminal> {
        let grammar = &*self.grammar;
        let before_dot =
            |&item: &Item| &grammar.rules[grammar.items.rule(item)].rhs[..grammar.items.dot(item)];
        let mut pending = Vec::from_iter(self.automaton.kernel(state).iter().map(before_dot));
        let mut seen = BTreeSet::new();
        while let Some(symbols) = pending.pop() {
            for &symbol in symbols.iter().rev() {
                if seen.insert(symbol)
                    && let Symbol::Nonterminal(inner) = symbol
                {
                    pending.extend(grammar.rules_of(inner).iter().map(|&rule| &grammar.rules[rule].rhs[..]));
                }
                if !grammar.is_nullable(symbol) {
                    break;
                }
            }
        }
        seen.into_iter().filter_map(Symbol::terminal).collect()
    }

    pub(super) fn end_of_stream_warnings(&self) -> Vec<Diagnostic> {
        let grammar = &*self.grammar;
        let mut by_rule: BTreeMap<RuleId, Vec<StateId>> = BTreeMap::new();
        for state in self.end_of_stream_conflicts() {
            if let Some(action) = self.action(Cell { state, terminal: Terminal::END }) {
                by_rule.entry(action.rule().unwrap_or(RuleId::ACCEPT)).or_default().push(state);
            }
        }
        let mut warnings = Vec::new();
        for (rule, states) in by_rule {
            let numbers = words::list(states.iter().map(StateId::to_string), "and", MOST_STATES);
            let message = format!("end-of-stream conflict in state{} {numbers}", words::plural(states.len()));
            let help = format!(
                "the input could end after {} or go on, and {}'s parser will always read on; \
                 end the start symbol's rules with a token such as EOF",
                grammar.rule_text(rule),
                grammar.dialect().generator()
            );
            warnings.push(
                Diagnostic::warning(WarningKind::Generator, grammar.rules[rule].span, message).help(help),
            );
        }
        warnings
    }
}
