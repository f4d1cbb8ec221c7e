//! The parse of an input by either kind of parser, behind the questions that stepping through it asks.

use std::sync::Arc;

use crate::base::{Index, Rejection, words};
use crate::grammar::{Move, RuleId, Symbol, Terminal, TerminalInfo};
use crate::input::Input;
use crate::parse::{self, Event, completion, predictive};
use crate::report::drawing::partial_tree::WholeTrees;
use crate::report::text::steps::TraceText;
use crate::table::{StateId, Table};

#[derive(Clone, Default)]
pub enum Trace {
    #[default]
    Pending,
    /// The input cannot be cut into tokens.
    Unreadable(Rejection),
    BottomUp(Arc<parse::Run>),
    TopDown(Arc<predictive::Run>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breakpoint {
    State(StateId),
    Rule(RuleId),
    Token(Terminal),
}

impl Breakpoint {
    /// `name` is a state such as `7`, a rule such as `r3`, or a token.
    pub fn named(table: &Table, name: &str) -> Option<Self> {
        let grammar = &*table.grammar;
        if let Some(number) = words::number_below(name, table.state_count()) {
            return Some(Self::State(StateId::new(number)));
        }
        if let Some(digits) = name.strip_prefix('r')
            && let Some(number) = words::number_below(digits, grammar.rules.len())
        {
            return Some(Self::Rule(RuleId::new(number)));
        }
        if let Some(terminal) = grammar.terminal_called(name) {
            return Some(Self::Token(terminal));
        }
        let is_spelled_so = |info: &TerminalInfo| {
            info.text
                .as_deref()
                .into_iter()
                .chain([info.name.as_str()])
                .any(|spelling| spelling.eq_ignore_ascii_case(name))
        };
        let (terminal, _) = grammar.terminals.enumerated().find(|(_, info)| is_spelled_so(info))?;
        Some(Self::Token(terminal))
    }
}

/// Why running stops at a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Breakpoint,
    Error,
    /// The parse does something else than the parser would.
    Departure,
    /// It does something else than the traced parser did.
    Parting,
    Conflict,
    /// A GLR parser chooses among several readings, or cannot.
    Decision,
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
            Self::BottomUp(run) => run.error_count(),
            Self::TopDown(run) => run.errors.len(),
            Self::Pending | Self::Unreadable(_) => 0,
        }
    }

    /// The step that meets the first error, or else the first ambiguity of a GLR parse.
    pub fn first_error(&self) -> Option<usize> {
        match self {
            Self::BottomUp(run) => {
                let found = run.errors.first().map(|error| error.step);
                let raised = run.raised_errors().next().map(|error| error.step);
                found.into_iter().chain(raised).min().or_else(|| run.glr.as_ref()?.first_fault())
            }
            Self::TopDown(run) => run.errors.first().copied(),
            Self::Pending | Self::Unreadable(_) => None,
        }
    }

    /// The step at which the parse first does something else than the parser whose trace it replays.
    pub fn parting(&self) -> Option<usize> {
        let Self::BottomUp(run) = self else { return None };
        Some(run.parting()?.step)
    }

    /// The steps at which a choice made the parse do something else than the parser would.
    pub fn departures(&self) -> &[usize] {
        if let Self::BottomUp(run) = self { &run.departures } else { &[] }
    }

    pub fn text(&self) -> Option<&dyn TraceText> {
        match self {
            Self::BottomUp(run) => Some(&**run),
            Self::TopDown(run) => Some(&**run),
            Self::Pending | Self::Unreadable(_) => None,
        }
    }

    pub fn has_trees(&self, step: usize) -> bool {
        match self {
            Self::BottomUp(run) => run.depth(run.steps[step].top) > 0,
            Self::TopDown(_) => true,
            Self::Pending | Self::Unreadable(_) => false,
        }
    }

    /// The trees as they stand before a step. It takes time and memory in proportion to their size.
    pub fn whole_trees(&self, step: usize) -> WholeTrees {
        match self {
            Self::BottomUp(run) => {
                WholeTrees::new(run.grammar(), &run.input, &**run, &run.roots_of_step(step, usize::MAX))
            }
            Self::TopDown(run) => {
                let forest = run.tree_before(step);
                WholeTrees::new(&run.table.grammar, &run.input, &forest, &[predictive::Run::ROOT])
            }
            Self::Pending | Self::Unreadable(_) => WholeTrees::default(),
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

    /// Whether several actions want a step's cell, or several repairs of its error are equally cheap.
    pub fn has_other_action(&self, step: usize) -> bool {
        let Self::BottomUp(run) = self else { return false };
        run.error_at(step).is_some_and(|error| error.repairs.len() > 1)
            || run.other_action(run.steps[step]).is_some()
    }

    /// Why running should stop at a step, if it should.
    pub fn reason_to_stop(&self, step: usize, breakpoints: &[Breakpoint]) -> Option<Stop> {
        match self {
            Self::BottomUp(run) => bottom_up_stop(run, step, breakpoints),
            Self::TopDown(run) => top_down_stop(run, step, breakpoints),
            Self::Pending | Self::Unreadable(_) => None,
        }
    }

    /// The tokens that could stand in place of a step's lookahead.
    pub fn expected(&self, step: usize) -> Vec<Terminal> {
        match self {
            Self::BottomUp(run) => run.expected_in_step(step),
            Self::TopDown(run) => run.expected(step),
            Self::Pending | Self::Unreadable(_) => Vec::new(),
        }
    }

    /// The fewest tokens that finish the sentence in place of a step's lookahead and all after it.
    pub fn shortest_ending(&self, step: usize) -> Option<Vec<Terminal>> {
        let moves = match self {
            Self::BottomUp(run) => completion(
                &run.parser.table,
                &run.states(run.steps[run.first_step_with_lookahead(step)].top),
            )?,
            Self::TopDown(run) => {
                let grammar = &run.table.grammar;
                let expected: Vec<Symbol> =
                    run.stack(run.steps[run.first_step_with_lookahead(step)].top).collect();
                let mut moves = Vec::new();
                grammar.shortest().expand(grammar, &expected, &mut moves)?;
                moves
            }
            Self::Pending | Self::Unreadable(_) => return None,
        };
        let tokens = moves.into_iter().filter_map(Move::terminal);
        Some(tokens.take_while(|&terminal| terminal != Terminal::END).collect())
    }
}

fn bottom_up_stop(run: &parse::Run, index: usize, breakpoints: &[Breakpoint]) -> Option<Stop> {
    let step = run.steps[index];
    let cell = run.cell(step);
    let is_hit = |breakpoint: &Breakpoint| match *breakpoint {
        Breakpoint::State(state) => state == cell.state,
        Breakpoint::Token(terminal) => matches!(step.event, Event::Shift(_)) && terminal == cell.terminal,
        Breakpoint::Rule(rule) => step.event.rule() == Some(rule),
    };
    if breakpoints.iter().any(is_hit) {
        Some(Stop::Breakpoint)
    } else if run.parting().is_some_and(|parting| parting.step == index) {
        Some(Stop::Parting)
    } else if matches!(step.event, Event::Error | Event::QuietError | Event::Routine(_) | Event::Raise) {
        Some(Stop::Error)
    } else if run.departures.binary_search(&index).is_ok() {
        Some(Stop::Departure)
    } else if run.glr.is_some() {
        // Several steps of a GLR parse look at the cell of one conflict.
        match step.event {
            Event::Split(_) => Some(Stop::Conflict),
            Event::Resolve(_) => Some(Stop::Decision),
            _ => None,
        }
    } else if run.parser.table.resolution(cell).is_some_and(|resolution| resolution.is_conflict) {
        Some(Stop::Conflict)
    } else {
        None
    }
}

fn top_down_stop(run: &predictive::Run, index: usize, breakpoints: &[Breakpoint]) -> Option<Stop> {
    let step = run.steps[index];
    let lookahead = run.input.terminal(step.at);
    let is_hit = |breakpoint: &Breakpoint| match *breakpoint {
        Breakpoint::State(_) => false,
        Breakpoint::Token(terminal) => step.event == predictive::Event::Match && terminal == lookahead,
        Breakpoint::Rule(rule) => step.event == predictive::Event::Predict(rule),
    };
    let top = run.symbol(step.top).nonterminal();
    if breakpoints.iter().any(is_hit) {
        Some(Stop::Breakpoint)
    } else if step.event == predictive::Event::Error {
        Some(Stop::Error)
    } else if top.is_some_and(|top| run.table.rules(top, lookahead).count() > 1) {
        Some(Stop::Conflict)
    } else {
        None
    }
}
