//! Moving through the parse, and changing what is parsed.

use std::time::{Duration, Instant};

use super::{Cursor, Model, StartAt};
use crate::base::words;
use crate::document::queries::{Parse, ParseInput, ParseOptions, Stacks, Steps};
use crate::document::{Stop, Trace};
use crate::grammar::Terminal;
use crate::input::RawInput;
use crate::parse::{Choice, Choices};
use crate::tui::keys::Direction;

/// Slow enough to follow a step with the eye.
const PLAY_INTERVAL: Duration = Duration::from_millis(500);
/// A page is a fixed part of the parse, so that a few presses cross even a very long one.
const PAGES_PER_PARSE: usize = 20;
const LEAST_STEPS_PER_PAGE: usize = 5;

impl Model {
    /// The cursor goes to the cell that the step looks at. A step past the end is the last.
    pub fn go_to_step(&mut self, step: usize) {
        self.stepper.opening = None;
        let Some(last) = self.stepper.trace.step_count().checked_sub(1) else {
            self.stepper.start_at = StartAt::Step(step);
            return self.let_cursor_follow(true);
        };
        self.stepper.step = step.min(last);
        self.move_cursor(self.cursor_of_step());
    }

    /// The cursor as it would be on the cell that the present step looks at.
    fn cursor_of_step(&self) -> Cursor {
        let mut cursor = self.selection.cursor();
        match &self.stepper.trace {
            Trace::BottomUp(run) => {
                let cell = run.cell(run.steps[self.stepper.step]);
                cursor.state = cell.state;
                cursor.symbol = cell.terminal.into();
            }
            Trace::TopDown(run) => {
                let step = run.steps[self.stepper.step];
                cursor.nonterminal = run.symbol(step.top).nonterminal().unwrap_or(cursor.nonterminal);
                cursor.symbol = run.input.terminal(step.at).into();
            }
            Trace::Pending | Trace::Unreadable(_) => {}
        }
        cursor
    }

    /// While there are no steps, whether the cursor waits for them.
    pub(super) fn is_cursor_on_step(&self) -> bool {
        if self.stepper.trace.step_count() > 0 {
            return self.cursor() == self.cursor_of_step();
        }
        self.stepper.cursor_follows == Some(self.selection.cursor_moves())
    }

    /// Says whether the cursor is to go to the step of the next parse. It does not if it is moved meanwhile.
    pub(super) fn let_cursor_follow(&mut self, follows: bool) {
        self.stepper.cursor_follows = follows.then_some(self.selection.cursor_moves());
    }

    pub fn step_by(&mut self, steps: isize) {
        self.go_to_step(self.stepper.step.saturating_add_signed(steps));
    }

    pub fn step_by_page(&mut self, direction: Direction) {
        let steps = (self.stepper.trace.step_count() / PAGES_PER_PARSE).max(LEAST_STEPS_PER_PAGE);
        self.step_by(direction.sign() * steps as isize);
    }

    /// Plays from the start if the parse is at its end.
    pub fn play(&mut self) {
        if self.stepper.is_at_end() {
            self.go_to_step(0);
        }
        self.stepper.next_step_due = Some(Instant::now() + PLAY_INTERVAL);
    }

    pub(super) fn play_on(&mut self) {
        let Some(due) = self.stepper.next_step_due.take_if(|due| *due <= Instant::now()) else { return };
        self.invalidate_pages();
        self.step_by(1);
        let stepper = &mut self.stepper;
        if !stepper.is_at_end()
            && stepper.trace.reason_to_stop(stepper.step, &stepper.breakpoints) != Some(Stop::Breakpoint)
        {
            stepper.next_step_due = Some((due + PLAY_INTERVAL).max(Instant::now()));
        }
    }

    /// Whether `o` would do something. That depends on the step, wherever the cursor is.
    pub fn has_other_action(&self) -> bool {
        self.stepper.trace.has_other_action(self.stepper.step)
    }

    /// Changes what is done at the present step. `None` is the default.
    pub fn choose(&mut self, choice: Option<Choice>) {
        let missed = self.missed_choices().cloned();
        let stepper = &mut self.stepper;
        let present = stepper.step;
        stepper.choices.retain(|&step, _| step < present);
        if let Some(choice) = choice {
            stepper.choices.insert(present, choice);
        }
        // If a known tree starts this way, its later choices are the ones that lead to acceptance.
        let starts_so = |known: &&Choices| known.range(..=present).eq(&stepper.choices);
        if let Some(known) = stepper.known_choices.iter().chain(&missed).find(starts_so) {
            stepper.choices = known.clone();
        }
        self.parse_again(StartAt::Step(present));
    }

    pub fn load(&mut self, input: RawInput, choices: Choices, start_at: StartAt) {
        // The steps that a caller counts, and its choices of moves, are those of a parse with one stack.
        let has_moves = choices.values().any(|choice| matches!(choice, Choice::Move(_)));
        if has_moves || matches!(start_at, StartAt::Step(1..)) {
            self.stepper.stacks = Stacks::One;
        }
        self.stepper.input = input;
        self.stepper.choices = choices;
        self.stepper.is_made_up = false;
        self.stepper.builds_other_tree = false;
        self.stepper.known_choices.clear();
        self.stepper.forget_saved_place();
        self.parse_again(start_at);
    }

    /// Goes to the first step that has this token, or a later one, as its lookahead.
    pub fn run_to_token(&mut self, at: usize) {
        let trace = self.stepper.trace();
        let last = trace.step_count().saturating_sub(1);
        let step = (0..=last).find(|&step| trace.position(step) >= at);
        self.go_to_step(step.unwrap_or(last));
        if step.is_none() {
            self.say("The parse ends before that token.");
        }
    }

    /// Parses again, with another token for one piece of the text.
    pub fn choose_token(&mut self, at: usize, terminal: Terminal) {
        let input = self.stepper.input.with_token(at, self.grammar().name(terminal));
        self.load(input, Choices::new(), StartAt::Position(at));
    }

    /// Loads an input of the user's or of the file's, which `n` can come back to.
    pub fn load_given(&mut self, input: RawInput) {
        if !self.stepper.inputs(self.grammar()).contains(&input) {
            self.stepper.given.push(input.clone());
        }
        self.stepper.last_given = Some(input.clone());
        self.stepper.stacks = Stacks::Split;
        self.load(input, Choices::new(), StartAt::Step(0));
    }

    /// Parses the same input of a GLR grammar the other way, and stays at the same token.
    pub fn toggle_stacks(&mut self) {
        let start_at = StartAt::Position(self.stepper.position());
        let stepper = &mut self.stepper;
        stepper.stacks = if stepper.stacks == Stacks::Split { Stacks::One } else { Stacks::Split };
        stepper.choices.clear();
        stepper.forget_saved_place();
        self.parse_again(start_at);
    }

    /// Loads a sentence on which two parsers differ.
    pub fn load_sentence(&mut self, names: &[String]) {
        self.focus.leave_views();
        self.load(RawInput::named(names), Choices::new(), StartAt::Step(0));
        let length = words::count(names.len(), "token");
        self.say(format!(
            "Loaded the sentence, {length}. The arrow keys step it, and End shows how it ends."
        ));
    }

    /// Puts `tokens` in place of the lookahead and all after it, and goes past `passed` of them.
    pub fn continue_with(&mut self, tokens: &[Terminal], passed: usize) {
        let trace = &self.stepper.trace;
        let Some(input) = trace.input() else { return };
        let at = self.stepper.position();
        // A choice that was made with the old lookahead in sight may not suit the new one.
        let mut choices = self.stepper.choices.clone();
        choices.retain(|&step, _| step < self.stepper.step && trace.position(step) < at);
        self.load(input.raw.continued(at, self.grammar(), tokens), choices, StartAt::Position(at + passed));
    }

    /// Parses the same input another way.
    pub(super) fn parse_with(&mut self, choices: Choices, stacks: Stacks, start_at: StartAt) {
        self.stepper.choices = choices;
        self.stepper.stacks = stacks;
        self.stepper.forget_saved_place();
        self.parse_again(start_at);
    }

    /// The cursor goes to the step.
    fn parse_again(&mut self, start_at: StartAt) {
        self.stepper.opening = None;
        self.stepper.start_at = start_at;
        self.let_cursor_follow(true);
        self.request_trace();
        self.wait_for_trace();
    }

    /// For a parse that new tables will replace. A cursor that is on the step will be on the new step.
    pub(super) fn give_up_trace(&mut self, start_at: StartAt) {
        self.let_cursor_follow(self.is_cursor_on_step());
        self.stepper.set_trace(Trace::Pending);
        self.stepper.awaits_trace = false;
        self.stepper.start_at = start_at;
    }

    pub(super) fn wait_for_trace(&mut self) {
        self.wait_for::<Parse>();
        self.receive_trace();
    }

    pub(super) fn request_trace(&mut self) {
        self.stepper.set_trace(Trace::Pending);
        self.stepper.awaits_trace = true;
        self.document.request::<Parse>(ParseOptions {
            input: ParseInput::Raw(self.stepper.input.clone()),
            steps: Steps::Recorded(self.stepper.choices.clone()),
            stacks: self.stepper.stacks,
            jumps: self.stepper.jumps(),
        });
    }

    pub(super) fn receive_trace(&mut self) {
        if !self.stepper.awaits_trace {
            return;
        }
        let Some(trace) = self.document.result::<Parse>() else { return };
        let last = trace.step_count().saturating_sub(1);
        self.stepper.step = match self.stepper.start_at {
            StartAt::Step(step) => step.min(last),
            StartAt::FirstError => {
                trace.first_error().into_iter().chain(trace.parting()).min().unwrap_or(0).min(last)
            }
            StartAt::Position(at) => (0..last).find(|&step| trace.position(step) >= at).unwrap_or(last),
        };
        let follows = self.is_cursor_on_step();
        self.stepper.set_trace(trace.clone());
        self.stepper.awaits_trace = false;
        if follows && self.stepper.trace.step_count() > 0 {
            self.move_without_user(|model| model.move_cursor(model.cursor_of_step()));
        }
        self.invalidate_pages();
    }
}
