//! The parse on the screen, of either kind, behind the questions that the stepper asks.

use super::{Breakpoint, Cursor};
use crate::base::Rejection;
use crate::grammar::{Move, Symbol, Terminal};
use crate::input::Input;
use crate::parse::{self, Event, completion, predictive};

pub enum Trace {
    Pending,
    /// The input cannot be cut into tokens.
    Unreadable(Rejection),
    BottomUp(parse::Run),
    TopDown(predictive::Run),
}

/// Why running stops at a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Breakpoint,
    Error,
    Conflict,
}

impl Trace {
    pub fn step_count(&self) -> usize {
        match self {
            Self::BottomUp(run) => run.steps.len(),
            Self::TopDown(run) => run.steps.len(),
            Self::Pending | Self::Unreadable(_) => 0,
        }
    }

    pub fn error_count(&self) -> usize {
        match self {
            Self::BottomUp(run) => run.errors.len(),
            Self::TopDown(run) => run.errors.len(),
            Self::Pending | Self::Unreadable(_) => 0,
        }
    }

    pub fn input(&self) -> Option<&Input> {
        match self {
            Self::BottomUp(run) => Some(&run.input),
            Self::TopDown(run) => Some(&run.input),
            Self::Pending | Self::Unreadable(_) => None,
        }
    }

    /// The index in the input of a step's lookahead.
    pub fn position(&self, step: usize) -> usize {
        match self {
            Self::BottomUp(run) => run.position(run.steps[step].place),
            Self::TopDown(run) => run.steps[step].at,
            Self::Pending | Self::Unreadable(_) => 0,
        }
    }

    /// Whether recovery throws away the token at a position in the input.
    pub fn drops(&self, at: usize) -> bool {
        match self {
            Self::BottomUp(run) => run.skipped.contains(&at),
            Self::TopDown(run) => {
                let last = run.steps[..run.steps.partition_point(|step| step.at <= at)].last();
                last.is_some_and(|step| step.event == predictive::Event::Discard)
            }
            Self::Pending | Self::Unreadable(_) => false,
        }
    }

    /// Moves a cursor to the cell that a step looks at.
    pub fn follow(&self, step: usize, cursor: &mut Cursor) {
        match self {
            Self::BottomUp(run) => {
                let cell = run.cell(run.steps[step]);
                (cursor.state, cursor.symbol) = (cell.state, cell.terminal.into());
            }
            Self::TopDown(run) => {
                cursor.nonterminal =
                    run.symbol(run.steps[step].top).nonterminal().unwrap_or(cursor.nonterminal);
                cursor.symbol = run.input.terminal(run.steps[step].at).into();
            }
            Self::Pending | Self::Unreadable(_) => {}
        }
    }

    /// Why running should stop at a step, if it should.
    pub fn reason_to_stop(&self, index: usize, breakpoints: &[Breakpoint]) -> Option<Stop> {
        let (is_error, is_conflict, hits) = match self {
            Self::BottomUp(run) => {
                let (step, cell) = (run.steps[index], run.cell(run.steps[index]));
                let own = match step.event {
                    Event::Shift(_) => Some(Breakpoint::Token(cell.terminal)),
                    event => event.rule().map(Breakpoint::Rule),
                };
                let is_conflict =
                    run.parser.table.resolution(cell).is_some_and(|outcome| outcome.is_conflict);
                (
                    matches!(step.event, Event::Error | Event::QuietError | Event::Routine(_)),
                    is_conflict,
                    [own, Some(Breakpoint::State(cell.state))],
                )
            }
            Self::TopDown(run) => {
                let (step, terminal) = (run.steps[index], run.input.terminal(run.steps[index].at));
                let own = match step.event {
                    predictive::Event::Match => Some(Breakpoint::Token(terminal)),
                    predictive::Event::Predict(rule) => Some(Breakpoint::Rule(rule)),
                    _ => None,
                };
                let is_conflict = run
                    .symbol(step.top)
                    .nonterminal()
                    .is_some_and(|top| run.table.rules(top, terminal).count() > 1);
                (step.event == predictive::Event::Error, is_conflict, [own, None])
            }
            Self::Pending | Self::Unreadable(_) => return None,
        };
        let is_hit = hits.iter().flatten().any(|hit| breakpoints.contains(hit));
        [(is_hit, Stop::Breakpoint), (is_error, Stop::Error), (is_conflict, Stop::Conflict)]
            .into_iter()
            .find(|reason| reason.0)
            .map(|reason| reason.1)
    }

    /// The tokens that could stand in place of a step's lookahead.
    pub fn expected(&self, step: usize) -> Vec<Terminal> {
        match self {
            Self::BottomUp(run) => run.expected(run.steps[run.arrival(step)].top),
            Self::TopDown(run) => run.expected(step),
            Self::Pending | Self::Unreadable(_) => Vec::new(),
        }
    }

    /// The fewest tokens that finish the sentence in place of a step's lookahead and all after it.
    pub fn shortest_ending(&self, step: usize) -> Option<Vec<Terminal>> {
        let moves = match self {
            Self::BottomUp(run) => {
                completion(&run.parser.table, &run.states(run.steps[run.arrival(step)].top))?
            }
            Self::TopDown(run) => {
                let (grammar, mut moves) = (&run.table.grammar, Vec::new());
                let expected: Vec<Symbol> = run.stack(run.steps[run.arrival(step)].top).collect();
                grammar.shortest().expand(grammar, &expected, &mut moves)?;
                moves
            }
            Self::Pending | Self::Unreadable(_) => return None,
        };
        Some(
            moves
                .into_iter()
                .filter_map(Move::terminal)
                .take_while(|&terminal| terminal != Terminal::END)
                .collect(),
        )
    }
}
