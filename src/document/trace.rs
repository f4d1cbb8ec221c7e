//! The parse of an input by either kind of parser, behind the questions that stepping through it asks.

use std::sync::Arc;

use super::breakpoints::{Breakpoint, Stop};
use crate::base::{Index, Rejection};
use crate::grammar::{Symbol, Terminal};
use crate::input::Input;
use crate::parse::{self, Ending, Event, predictive};
use crate::report::drawing::partial_tree::{PartialTree, WholeTrees};
use crate::report::figures::AnyRun;
use crate::report::text::steps::TraceText;
use crate::report::text::{derivation, steps};
use crate::report::{Page, Row};
use crate::table::{Cell, StateId};

#[derive(Clone, Default)]
pub(crate) enum Trace {
    #[default]
    Pending,
    /// The input cannot be cut into tokens.
    Unreadable(Rejection),
    BottomUp(Arc<parse::Run>),
    TopDown(Arc<predictive::Run>),
}

#[derive(Clone, PartialEq)]
pub(crate) enum ParserStack {
    /// An LR parser's, from the bottom up.
    States(Vec<StateId>),
    /// What a top-down parser still expects, from the top down.
    Symbols(Vec<Symbol>),
}

impl Trace {
    pub(crate) fn step_count(&self) -> usize {
        match self {
            Self::BottomUp(run) => run.steps.len(),
            Self::TopDown(run) => run.steps.len(),
            Self::Pending | Self::Unreadable(_) => 0,
        }
    }

    pub(crate) fn error_count(&self) -> usize {
        match self {
            Self::BottomUp(run) => run.error_count(),
            Self::TopDown(run) => run.errors.len(),
            Self::Pending | Self::Unreadable(_) => 0,
        }
    }

    /// The step that meets the first error, or else the first ambiguity of a GLR parse.
    pub(crate) fn first_error(&self) -> Option<usize> {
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

    /// The first step that meets a conflict.
    pub(crate) fn first_conflict(&self) -> Option<usize> {
        let has_conflicts = match self {
            Self::BottomUp(run) => !run.parser.table.conflicts.is_empty(),
            Self::TopDown(run) => !run.table.conflicts.is_empty(),
            Self::Pending | Self::Unreadable(_) => false,
        };
        if !has_conflicts {
            return None;
        }
        (0..self.step_count()).find(|&step| self.reason_to_stop(step, &[]) == Some(Stop::Conflict))
    }

    /// The first step of an LR parse that looks at a cell.
    pub(crate) fn first_step_at(&self, cell: Cell) -> Option<usize> {
        let Self::BottomUp(run) = self else { return None };
        run.steps.iter().position(|&step| run.cell(step) == cell)
    }

    /// The step at which the parse first does something else than the parser whose trace it replays.
    pub(crate) fn parting(&self) -> Option<usize> {
        let Self::BottomUp(run) = self else { return None };
        Some(run.parting()?.step)
    }

    /// The steps at which a choice made the parse do something else than the parser would.
    pub(crate) fn departures(&self) -> &[usize] {
        if let Self::BottomUp(run) = self { &run.departures } else { &[] }
    }

    pub(crate) fn text(&self) -> Option<&dyn TraceText> {
        self.run().map(AnyRun::text)
    }

    pub(crate) fn run(&self) -> Option<AnyRun<'_>> {
        match self {
            Self::BottomUp(run) => Some(AnyRun::BottomUp(run)),
            Self::TopDown(run) => Some(AnyRun::TopDown(run)),
            Self::Pending | Self::Unreadable(_) => None,
        }
    }

    pub(crate) fn has_trees(&self, step: usize) -> bool {
        match self {
            Self::BottomUp(run) => run.depth(run.steps[step].top) > 0,
            Self::TopDown(_) => true,
            Self::Pending | Self::Unreadable(_) => false,
        }
    }

    /// The trees as they stand before a step. It takes time and memory in proportion to their size.
    pub(crate) fn whole_trees(&self, step: usize) -> WholeTrees {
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

    /// As much of the last `most_roots` of those trees as fits.
    pub(crate) fn partial_trees(
        &self,
        step: usize,
        most_roots: usize,
        width: usize,
        height: usize,
    ) -> Vec<Row> {
        match self {
            Self::BottomUp(run) => {
                let roots = run.roots_of_step(step, most_roots);
                PartialTree { grammar: run.grammar(), input: &run.input, forest: &**run, width, height }
                    .draw(&roots)
            }
            Self::TopDown(run) => {
                let forest = &run.tree_before(step);
                PartialTree { grammar: &run.table.grammar, input: &run.input, forest, width, height }
                    .draw(&[predictive::Run::ROOT])
            }
            Self::Pending | Self::Unreadable(_) => Vec::new(),
        }
    }

    pub(crate) fn write_derivations(&self, page: &mut Page) {
        match self {
            Self::BottomUp(run) if run.root().is_some() => {
                if let Some(departures) = steps::departures(run) {
                    page.wrap(departures, 0);
                    page.gap();
                }
                derivation::write(page, run.grammar(), &**run, run.top.index(), run.greatest_depth());
            }
            Self::TopDown(run) if run.ending == Ending::Accepted => {
                let tree = run.tree_before(usize::MAX);
                derivation::write(
                    page,
                    &run.table.grammar,
                    &tree,
                    predictive::Run::ROOT,
                    run.greatest_depth(),
                );
            }
            _ => page.paragraph("Only an input that is accepted as a whole sentence has a derivation."),
        }
    }

    /// The stack as it was when a step's lookahead came into sight.
    pub(crate) fn stack_before_lookahead(&self, step: usize) -> Option<ParserStack> {
        match self {
            Self::BottomUp(run) => {
                Some(ParserStack::States(run.states(run.steps[run.first_step_with_lookahead(step)].top)))
            }
            Self::TopDown(run) => Some(ParserStack::Symbols(
                run.stack(run.steps[run.first_step_with_lookahead(step)].top).collect(),
            )),
            Self::Pending | Self::Unreadable(_) => None,
        }
    }

    pub(crate) fn input(&self) -> Option<&Input> {
        self.run().map(AnyRun::input)
    }

    /// The index in the input of a step's lookahead.
    pub(crate) fn position(&self, step: usize) -> usize {
        match self {
            Self::BottomUp(run) => run.position(run.steps[step].place),
            Self::TopDown(run) => run.steps[step].at,
            Self::Pending | Self::Unreadable(_) => 0,
        }
    }

    /// Whether recovery throws away the token at a position in the input.
    pub(crate) fn drops(&self, at: usize) -> bool {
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
    pub(crate) fn has_other_action(&self, step: usize) -> bool {
        let Self::BottomUp(run) = self else { return false };
        run.error_at(step).is_some_and(|error| error.repairs.len() > 1)
            || run.other_action(run.steps[step]).is_some()
    }

    /// Why running should stop at a step, if it should.
    pub(crate) fn reason_to_stop(&self, step: usize, breakpoints: &[Breakpoint]) -> Option<Stop> {
        match self {
            Self::BottomUp(run) => bottom_up_stop(run, step, breakpoints),
            Self::TopDown(run) => top_down_stop(run, step, breakpoints),
            Self::Pending | Self::Unreadable(_) => None,
        }
    }

    /// The tokens that could stand in place of a step's lookahead.
    pub(crate) fn expected(&self, step: usize) -> Vec<Terminal> {
        match self {
            Self::BottomUp(run) => run.expected_in_step(step),
            Self::TopDown(run) => run.expected(step),
            Self::Pending | Self::Unreadable(_) => Vec::new(),
        }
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
