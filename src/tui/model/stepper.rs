//! What is being parsed, and how far the user has stepped through it.

use std::time::Instant;

use super::opening::Opening;
use super::recovery::RecoveryTrial;
use crate::document::queries::{Jumps, Stacks};
use crate::document::{Breakpoint, Trace};
use crate::grammar::Grammar;
use crate::input::{Form, RawInput};
use crate::parse::Choices;

/// Where to stand once a parse is ready. A step past the end is the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartAt {
    Step(usize),
    /// The first step at this position in the input.
    Position(usize),
    /// The step that meets the first error or parts from a trace, or else the first step.
    FirstError,
}

pub struct Stepper {
    pub(super) input: RawInput,
    /// The inputs that the user gave.
    pub(super) given: Vec<RawInput>,
    /// The last of those, or of the file's samples, that was loaded. An example or a what-if only stands
    /// in for it.
    pub(super) last_given: Option<RawInput>,
    /// The input is a sentence that lrdbg made up for lack of any, and can make up again.
    pub(super) is_made_up: bool,
    pub(super) choices: Choices,
    pub(super) stacks: Stacks,
    /// The choices are those of a tree that the rules give the input.
    pub(super) builds_other_tree: bool,
    /// The choices that lead to each known tree of this input.
    pub known_choices: Vec<Choices>,
    pub(super) trace: Trace,
    pub(super) trace_revision: u64,
    pub(super) awaits_trace: bool,
    /// An index into the trace, if that has steps.
    pub(super) step: usize,
    pub(super) start_at: StartAt,
    /// The cursor goes to the step's cell once the parse is ready, if this is then the count of its moves.
    pub(super) cursor_follows: Option<u64>,
    /// `None` once the user has stepped, or has changed the input or the table.
    pub(super) opening: Option<Opening>,
    pub(super) recovery_trial: Option<RecoveryTrial>,
    pub(super) breakpoints: Vec<Breakpoint>,
    /// `None` unless the parse is playing.
    pub(super) next_step_due: Option<Instant>,
}

impl Stepper {
    pub(super) fn new(grammar: &Grammar, given: Option<RawInput>) -> Self {
        let first_sample = || grammar.annotations.samples.first().map(|sample| RawInput::typed(sample));
        let input = given.clone().or_else(first_sample);
        Self {
            given: Vec::from_iter(given),
            last_given: input.clone(),
            is_made_up: input.is_none(),
            input: input.unwrap_or_default(),
            choices: Choices::new(),
            stacks: Stacks::Split,
            builds_other_tree: false,
            known_choices: Vec::new(),
            trace: Trace::Pending,
            trace_revision: 0,
            awaits_trace: false,
            step: 0,
            start_at: StartAt::Step(0),
            cursor_follows: None,
            opening: None,
            recovery_trial: None,
            breakpoints: Vec::new(),
            next_step_due: None,
        }
    }

    pub fn input(&self) -> &RawInput {
        &self.input
    }

    pub fn choices(&self) -> &Choices {
        &self.choices
    }

    pub fn stacks(&self) -> Stacks {
        self.stacks
    }

    /// The sentences and trees that lrdbg finds are about the table, so no action may cut them short.
    pub(super) fn jumps(&self) -> Jumps {
        let is_own_sentence = self.input.form == Form::Names && !self.given.contains(&self.input);
        if is_own_sentence || self.builds_other_tree { Jumps::Ignored } else { Jumps::Followed }
    }

    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    /// Counts the changes of the trace.
    pub fn trace_revision(&self) -> u64 {
        self.trace_revision
    }

    pub(super) fn set_trace(&mut self, trace: Trace) {
        self.trace = trace;
        self.trace_revision += 1;
    }

    /// The present step, or where the parse that is on its way will stand.
    pub(super) fn place(&self) -> StartAt {
        if self.trace.step_count() > 0 { StartAt::Step(self.step) } else { self.start_at }
    }

    /// For when the steps of another parse take the numbers of this one's.
    pub(super) fn forget_saved_place(&mut self) {
        if let Some(trial) = &mut self.recovery_trial {
            trial.place = None;
        }
    }

    pub fn step(&self) -> usize {
        self.step
    }

    /// The index in the input of the lookahead.
    pub fn position(&self) -> usize {
        self.trace.position(self.step)
    }

    pub fn is_at_end(&self) -> bool {
        self.step + 1 >= self.trace.step_count()
    }

    /// The file's samples, and then the inputs that the user gave.
    pub fn inputs(&self, grammar: &Grammar) -> Vec<RawInput> {
        let mut inputs: Vec<_> =
            grammar.annotations.samples.iter().map(|sample| RawInput::typed(sample)).collect();
        for input in &self.given {
            if !inputs.contains(input) {
                inputs.push(input.clone());
            }
        }
        inputs
    }

    /// The input to go back to, while a sentence of lrdbg's own is loaded in its place.
    pub fn displaced_input(&self) -> Option<&RawInput> {
        self.last_given.as_ref().filter(|&input| *input != self.input)
    }

    /// The input that `n` would load: that one, or else the next of [`Self::inputs`].
    pub fn other_input(&self, grammar: &Grammar) -> Option<RawInput> {
        let inputs = self.inputs(grammar);
        let position = inputs.iter().position(|input| *input == self.input);
        let next = inputs.get(position.map_or(0, |position| (position + 1) % inputs.len()));
        self.displaced_input().or(next).filter(|&input| *input != self.input).cloned()
    }

    pub fn breakpoints(&self) -> &[Breakpoint] {
        &self.breakpoints
    }

    pub fn toggle_breakpoint(&mut self, breakpoint: Breakpoint) {
        if self.breakpoints.contains(&breakpoint) {
            self.breakpoints.retain(|&other| other != breakpoint);
        } else {
            self.breakpoints.push(breakpoint);
        }
    }

    /// When the next step is due, while the parse is playing.
    pub fn next_step_due(&self) -> Option<Instant> {
        self.next_step_due
    }

    pub fn pause(&mut self) {
        self.next_step_due = None;
    }
}
