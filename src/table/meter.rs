//! Keeps a construction within the limits, and reports how far it is.

use std::fmt;

use super::{Approach, Method};
use crate::base::{Limits, Progress, words};
use crate::grammar::Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildError {
    TooManyStates(Method, usize),
    /// The states are fewer than the limit, but take more room than it allows for.
    TooLarge(Approach, usize),
    Cancelled,
}

impl fmt::Display for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (what, problem, limit) = match *self {
            Self::TooManyStates(method, limit) => (format!("{} automaton", method.title()), "passes", limit),
            Self::TooLarge(approach, limit) => {
                (format!("{} table", approach.title()), "needs more memory than goes with", limit)
            }
            Self::Cancelled => return formatter.write_str("cancelled"),
        };
        write!(
            formatter,
            "the {what} {problem} the limit of {}; --max-states raises it",
            words::count(limit, "state")
        )
    }
}

impl std::error::Error for BuildError {}

pub(super) struct Meter<'a> {
    method: Method,
    most_states: usize,
    bytes: usize,
    pub set_bytes: usize,
    progress: &'a Progress,
}

impl<'a> Meter<'a> {
    const BYTES_PER_STATE: usize = 2000;

    pub fn new(grammar: &Grammar, method: Method, limits: &Limits, progress: &'a Progress) -> Self {
        Self {
            method,
            most_states: limits.states,
            bytes: 0,
            set_bytes: grammar.used_terminals.div_ceil(64) * 8,
            progress,
        }
    }

    /// Notes that there are now so many `states`, and `bytes` more in use.
    pub fn charge(&mut self, states: usize, bytes: usize) -> Result<(), BuildError> {
        self.bytes += bytes;
        self.progress.set(states);
        if states > self.most_states {
            Err(BuildError::TooManyStates(self.method, self.most_states))
        } else if self.bytes / Self::BYTES_PER_STATE > self.most_states.max(Limits::DEFAULT.states) {
            Err(BuildError::TooLarge(Approach::BottomUp(self.method), self.most_states))
        } else if self.progress.is_cancelled() {
            Err(BuildError::Cancelled)
        } else {
            Ok(())
        }
    }
}
