//! Chooses among some tokens at one place in a text.
//!
//! All of them are followed at once through one nondeterministic automaton, a character at a time. The longest match is
//! taken, but for one thing: once a token is complete, the search goes on only along ways that have at least its
//! precedence. So `token(prec(1, '<'))` beats `'<='`. Of two complete tokens, the one with the higher precedence wins,
//! then a string, then an immediate token, and then the earlier.
//!
//! The separators are part of the same automaton. A character that only they take moves the start of the token on.

use std::cmp::Reverse;

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::base::{Budget, Index, IndexVec, Span, index_type};
use crate::grammar::{Directives, TokenRule, TokenRuleId};

/// `a{1000}{1000}` would take a million. The tokens of C++ take about two thousand.
const MOST_STATES: usize = 200_000;

index_type!(StateId);

#[derive(Debug)]
enum State {
    Take(Step),
    Either(Vec<StateId>),
    Complete(TokenRuleId),
    /// A separator has ended, so another may come, or any token that is not immediate.
    AfterSeparator,
}

#[derive(Debug)]
struct Step {
    /// In order.
    ranges: Vec<(char, char)>,
    rank: i32,
    /// `None` in a separator.
    token: Option<TokenRuleId>,
    next: StateId,
}

#[derive(Debug, Default)]
pub(super) struct Automaton {
    states: IndexVec<StateId, State>,
    starts: IndexVec<TokenRuleId, Option<StateId>>,
    separators: Vec<StateId>,
}

/// Some tokens to look for.
#[derive(Default)]
pub(super) struct Scanner {
    pub(super) tokens: Vec<TokenRuleId>,
    first: Vec<StateId>,
    after_separator: Vec<StateId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    Token(TokenRuleId, Span),
    End,
    /// With the place at which the separators end.
    Nothing(usize),
}

/// What a part of a pattern belongs to.
#[derive(Clone, Copy)]
struct Owner<'a> {
    token: Option<TokenRuleId>,
    rank: i32,
    inner_ranks: &'a [i32],
}

impl Automaton {
    /// It fails with the place of a token whose pattern cannot be followed.
    pub(super) fn new(directives: &Directives) -> Result<Self, Span> {
        let mut automaton = Self::default();
        let after_separator = automaton.states.push(State::AfterSeparator);
        for regex in &directives.separators {
            let owner = Owner { token: None, rank: 0, inner_ranks: &[] };
            let start = automaton.add_regex(regex, owner, after_separator).ok_or(Span::default())?;
            automaton.separators.push(start);
        }
        for (token, rule) in directives.tokens.enumerated() {
            let mut start = None;
            if let Some(regex) = &rule.regex {
                let complete = automaton.states.push(State::Complete(token));
                let owner = Owner { token: Some(token), rank: 0, inner_ranks: &rule.inner_ranks };
                start = Some(automaton.add_regex(regex, owner, complete).ok_or(rule.span)?);
            }
            automaton.starts.push(start);
        }
        Ok(automaton)
    }

    fn add_regex(&mut self, regex: &str, owner: Owner, next: StateId) -> Option<StateId> {
        self.add(&regex_syntax::parse(regex).ok()?, owner, next)
    }

    /// Returns the state from which `pattern` leads to `next`. The parser of patterns limits how deeply this recurses.
    fn add(&mut self, pattern: &Hir, owner: Owner, mut next: StateId) -> Option<StateId> {
        if self.states.len() > MOST_STATES {
            return None;
        }
        let mut take = |ranges, next| {
            self.states.push(State::Take(Step { ranges, rank: owner.rank, token: owner.token, next }))
        };
        match pattern.kind() {
            HirKind::Empty => next = self.states.push(State::Either(vec![next])),
            HirKind::Literal(literal) => {
                for c in str::from_utf8(&literal.0).ok()?.chars().rev() {
                    next = take(vec![(c, c)], next);
                }
            }
            HirKind::Class(Class::Unicode(class)) => {
                next = take(class.iter().map(|own| (own.start(), own.end())).collect(), next)
            }
            HirKind::Class(Class::Bytes(class)) => {
                next = take(class.iter().map(|own| (own.start().into(), own.end().into())).collect(), next);
            }
            HirKind::Look(_) => return None,
            HirKind::Capture(group) => {
                let number =
                    group.name.as_ref().and_then(|name| name.strip_prefix("rank")?.parse::<usize>().ok());
                let rank =
                    number.and_then(|number| owner.inner_ranks.get(number)).copied().unwrap_or(owner.rank);
                next = self.add(&group.sub, Owner { rank, ..owner }, next)?;
            }
            HirKind::Concat(parts) => {
                for part in parts.iter().rev() {
                    next = self.add(part, owner, next)?;
                }
            }
            HirKind::Alternation(branches) => {
                let starts =
                    branches.iter().map(|branch| self.add(branch, owner, next)).collect::<Option<_>>()?;
                next = self.states.push(State::Either(starts));
            }
            HirKind::Repetition(repetition) => {
                let end = next;
                for _ in repetition.min..repetition.max.unwrap_or(repetition.min) {
                    let once = self.add(&repetition.sub, owner, next)?;
                    next = self.states.push(State::Either(vec![once, end]));
                }
                if repetition.max.is_none() {
                    next = self.states.push(State::Either(Vec::new()));
                    self.states[next] = State::Either(vec![self.add(&repetition.sub, owner, next)?, end]);
                }
                for _ in 0..repetition.min {
                    next = self.add(&repetition.sub, owner, next)?;
                }
            }
        }
        Some(next)
    }

    /// Separators are passed over only where something may follow them: a token that is not immediate, or the end.
    pub(super) fn scanner(
        &self,
        directives: &Directives,
        tokens: Vec<TokenRuleId>,
        may_end: bool,
    ) -> Scanner {
        let starts = |is_immediate: bool| {
            let own =
                tokens.iter().filter(move |&&token| directives.tokens[token].is_immediate == is_immediate);
            own.filter_map(|&token| self.starts[token])
        };
        let mut after_separator = Vec::from_iter(starts(false));
        if may_end || !after_separator.is_empty() {
            after_separator.extend(&self.separators);
        }
        let first = self.closure(starts(true).chain(after_separator.iter().copied()).collect(), &[]);
        Scanner { first, after_separator: self.closure(after_separator, &[]), tokens }
    }

    /// The states that take a character or complete a token.
    fn closure(&self, mut pending: Vec<StateId>, after_separator: &[StateId]) -> Vec<StateId> {
        let (mut closed, mut forks) = (Vec::new(), rustc_hash::FxHashSet::default());
        while let Some(state) = pending.pop() {
            match &self.states[state] {
                State::Either(targets) if forks.insert(state) => pending.extend(targets),
                State::AfterSeparator if forks.insert(state) => closed.extend(after_separator),
                State::Either(_) | State::AfterSeparator => {}
                State::Take(_) | State::Complete(_) => closed.push(state),
            }
        }
        closed.sort_unstable();
        closed.dedup();
        closed
    }

    pub(super) fn next(
        &self,
        directives: &Directives,
        scanner: &Scanner,
        text: &str,
        from: usize,
        budget: &Budget,
    ) -> Found {
        let rules = &directives.tokens;
        let (mut states, mut start, mut position, mut found) = (scanner.first.clone(), from, from, None);
        while !budget.is_spent() {
            budget.spend(states.len());
            // A token of no characters would be found for ever.
            let complete = if position > start { self.best_complete(rules, &states) } else { None };
            found = complete.map(|token| Found::Token(token, Span::new(start, position))).or(found);
            let Some(c) = text[position..].chars().next() else { break };
            let steps = states.iter().filter_map(|&state| self.step(state));
            let taken = Vec::from_iter(steps.clone().filter(|step| step.takes(c)));
            let Some(rank) = taken.iter().map(|step| step.rank).max() else { break };
            let is_separator = taken.iter().all(|step| step.token.is_none());
            if let Some(token) = complete {
                // Where a separator could go on too, the token may not turn into another.
                let is_own = |step: &&Step| step.token.map_or(!rules[token].is_immediate, |own| own == token);
                let leaves_token = is_separator
                    || (steps.clone().any(|step| step.token.is_none()) && !taken.iter().any(is_own));
                if rank < rules[token].rank || (rank == rules[token].rank && leaves_token) {
                    break;
                }
            }
            position += c.len_utf8();
            if is_separator {
                start = position;
            }
            states = self.closure(taken.iter().map(|step| step.next).collect(), &scanner.after_separator);
        }
        let is_between_tokens =
            position == start || scanner.after_separator.iter().all(|state| states.contains(state));
        found.unwrap_or(if position == text.len() && is_between_tokens {
            Found::End
        } else {
            Found::Nothing(start)
        })
    }

    fn step(&self, state: StateId) -> Option<&Step> {
        if let State::Take(step) = &self.states[state] { Some(step) } else { None }
    }

    fn best_complete(
        &self,
        rules: &IndexVec<TokenRuleId, TokenRule>,
        states: &[StateId],
    ) -> Option<TokenRuleId> {
        let token = |&state: &StateId| {
            if let State::Complete(token) = self.states[state] { Some(token) } else { None }
        };
        states.iter().filter_map(token).max_by_key(|&token| {
            let rule = &rules[token];
            (rule.rank, rule.string.is_some(), rule.is_immediate, Reverse(token.index()))
        })
    }

    pub(super) fn are_separators(&self, directives: &Directives, text: &str) -> bool {
        let scanner = self.scanner(directives, Vec::new(), true);
        self.next(directives, &scanner, text, 0, &Budget::unlimited()) == Found::End
    }

    /// Where the longest match of one token ends, if it starts just at `from`.
    pub(super) fn end_of(
        &self,
        directives: &Directives,
        token: TokenRuleId,
        text: &str,
        from: usize,
    ) -> Option<usize> {
        let scanner = Scanner { first: self.closure(vec![self.starts[token]?], &[]), ..Scanner::default() };
        match self.next(directives, &scanner, text, from, &Budget::unlimited()) {
            Found::Token(_, span) => Some(span.end()),
            _ => None,
        }
    }
}

impl Step {
    fn takes(&self, c: char) -> bool {
        self.ranges
            .get(self.ranges.partition_point(|&(_, last)| last < c))
            .is_some_and(|&(first, _)| first <= c)
    }
}
