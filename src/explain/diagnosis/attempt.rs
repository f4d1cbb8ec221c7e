//! How far the parser gets with an input, with no recovery, and which of its steps were decided for it.
//!
//! Whoever asks why an input is rejected still holds its parse. A second record of a long input would not fit beside
//! that, so one stack is followed with nothing but its states. Only the split stacks of a GLR parse need a record.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::{Budget, Progress};
use crate::input::Input;
use crate::parse::glr::Stacks;
use crate::parse::{Choices, Ending, Entry, Event, Parser, Run};
use crate::table::{Action, Bottom, Cell, NodeId, Table, TrialStack};

/// The record of a GLR parse takes some hundred bytes for each token.
const MOST_TOKENS_RECORDED: usize = 2_000_000;

/// The steps of a parse that precedence or a default decided in one cell.
#[derive(Clone, Debug)]
pub(crate) struct DecidedCell {
    pub(crate) cell: Cell,
    /// The index of the first step, and that of its lookahead in the input.
    pub(crate) step: usize,
    pub(crate) at: usize,
    pub(crate) count: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Accepted,
    SyntaxError,
    /// By a loop, by a limit, or by an ambiguity under GLR.
    Stopped,
    /// One stack of a GLR parser has failed, and the input is too long to follow the others.
    Unknown,
}

pub(super) struct Attempt {
    pub(super) verdict: Verdict,
    /// The index of the parser's last lookahead.
    pub(super) end: usize,
    /// In the order in which the parser first meets them.
    pub(super) decided: Vec<DecidedCell>,
    /// Whether the parser is a GLR one.
    pub(super) splits: bool,
    /// Only of a GLR parse.
    pub(super) run: Option<Run>,
}

impl Attempt {
    pub(super) fn new(parser: &Arc<Parser>, input: &Arc<Input>, stacks: Stacks, progress: &Progress) -> Self {
        let splits = parser.grammar().settings.is_glr && stacks == Stacks::Split;
        if splits && input.tokens.len() <= MOST_TOKENS_RECORDED {
            return Self::of_run(parser.run_by_table(input.clone(), Some(&Choices::new()), stacks, progress));
        }
        let mut attempt = Self { splits, ..Self::on_one_stack(parser, input, progress) };
        let has_split = attempt.decided.iter().any(|each| parser.table.conflict_actions(each.cell).is_some());
        if splits && has_split && attempt.verdict != Verdict::Accepted {
            attempt.verdict = Verdict::Unknown;
        }
        attempt
    }

    fn on_one_stack(parser: &Parser, input: &Input, progress: &Progress) -> Self {
        let table = &*parser.table;
        let budget = Budget::new(parser.most_steps(input)).cancelled_by(progress);
        let mut stack = TrialStack::new(NodeId::BOTTOM);
        let mut decisions = Decisions::default();
        let (mut step, mut at, mut last_action) = (0, 0, Some(Action::Accept));
        let verdict = loop {
            let is_taken = stack.try_token_by(&Bottom(table), input.terminal(at), &budget, |cell| {
                decisions.note(table, cell, step, at);
                step += 1;
                last_action = if let Entry::Act(action) = parser.entry(cell) { Some(action) } else { None };
                last_action
            });
            if !is_taken {
                let is_error = matches!(last_action, None | Some(Action::Error));
                break if is_error { Verdict::SyntaxError } else { Verdict::Stopped };
            }
            if at == input.tokens.len() {
                break Verdict::Accepted;
            }
            at += 1;
        };
        Self { verdict, end: at, decided: decisions.cells, splits: false, run: None }
    }

    fn of_run(run: Run) -> Self {
        let mut decisions = Decisions::default();
        for (index, &step) in run.steps.iter().enumerate() {
            // The step that records why a parse was stopped looks at no cell.
            if step.event != Event::Stop {
                decisions.note(&run.parser.table, run.cell(step), index, run.position(step.place));
            }
        }
        let verdict = if !run.errors.is_empty() {
            Verdict::SyntaxError
        } else if run.ending == Ending::Accepted {
            Verdict::Accepted
        } else {
            Verdict::Stopped
        };
        // Where the stacks are given up, the error can lie beyond the last step.
        let last_place =
            run.errors.first().map(|error| error.place).or(run.steps.last().map(|step| step.place));
        let end = last_place.map_or(0, |place| run.position(place));
        Self { verdict, end, decided: decisions.cells, splits: true, run: Some(run) }
    }
}

#[derive(Default)]
struct Decisions {
    cells: Vec<DecidedCell>,
    positions: FxHashMap<Cell, usize>,
}

impl Decisions {
    /// Counts a step if several actions want its cell.
    fn note(&mut self, table: &Table, cell: Cell, step: usize, at: usize) {
        if table.resolution(cell).is_none() {
            return;
        }
        let position = *self.positions.entry(cell).or_insert(self.cells.len());
        if position == self.cells.len() {
            self.cells.push(DecidedCell { cell, step, at, count: 0 });
        }
        self.cells[position].count += 1;
    }
}
