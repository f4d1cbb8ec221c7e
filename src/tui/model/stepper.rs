//! What is being parsed, and how far the user has stepped through it.

use std::time::Instant;

use crate::document::{Breakpoint, Trace};
use crate::grammar::Grammar;
use crate::input::RawInput;
use crate::parse::Choices;

/// Where to stand once a parse is ready. A step past the end is the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartAt {
    Step(usize),
    /// The first step at this position in the input.
    Position(usize),
    /// This step, leaving the cursor where it is.
    StepKeepingCursor(usize),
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
    /// The choices that lead to each known tree of this input.
    pub known_choices: Vec<Choices>,
    pub(super) trace: Trace,
    pub(super) awaits_trace: bool,
    /// An index into the trace, if that has steps.
    pub(super) step: usize,
    pub(super) start_at: StartAt,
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
            known_choices: Vec::new(),
            trace: Trace::Pending,
            awaits_trace: false,
            step: 0,
            start_at: StartAt::Step(0),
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

    pub fn trace(&self) -> &Trace {
        &self.trace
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
