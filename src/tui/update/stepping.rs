//! Moving through the parse, and changing what is parsed.

use std::time::{Duration, Instant};

use crate::base::{Index, words};
use crate::grammar::{RuleId, Terminal, TerminalInfo};
use crate::input::RawInput;
use crate::parse::{Choice, Choices, Event, Recovery};
use crate::table::StateId;
use crate::tui::commands::Direction;
use crate::tui::state::{App, Breakpoint, Landing, OverlayKind, Question, Stop, Trace};

const BEAT: Duration = Duration::from_millis(500);

impl App {
    pub(super) fn go_to_step(&mut self, step: usize) {
        let Some(last) = self.stepper.trace.step_count().checked_sub(1) else {
            self.stepper.landing = Landing::Step(step);
            return;
        };
        self.stepper.step = step.min(last);
        let mut cursor = self.cursor;
        self.stepper.trace.follow(self.stepper.step, &mut cursor);
        self.move_cursor(cursor);
    }

    pub(super) fn run(&mut self, direction: Direction) {
        let (stepper, count) = (&self.stepper, self.stepper.trace.step_count());
        let next = |&step: &usize| step.checked_add_signed(direction.sign()).filter(|&next| next < count);
        let mut steps = std::iter::successors(next(&stepper.step), next);
        let stop =
            steps.find_map(|step| Some((step, stepper.trace.reason_to_stop(step, &stepper.breakpoints)?)));
        self.go_to_step(
            stop.map_or(if direction == Direction::Forward { usize::MAX } else { 0 }, |stop| stop.0),
        );
        self.say(match stop {
            Some((_, Stop::Breakpoint)) => "Stopped at a breakpoint.",
            Some((_, Stop::Error)) => "Stopped at an error.",
            Some((_, Stop::Conflict)) => "Stopped at a conflict.",
            None => "No breakpoint, conflict or error was on the way.",
        });
    }

    pub(super) fn step_by(&mut self, steps: isize) {
        self.go_to_step(self.stepper.step.saturating_add_signed(steps));
    }

    pub(super) fn toggle_play(&mut self) {
        if self.stepper.next_beat.take().is_none() {
            if self.stepper.step + 1 >= self.stepper.trace.step_count() {
                self.go_to_step(0);
            }
            self.stepper.next_beat = Some(Instant::now() + BEAT);
        }
    }

    pub(super) fn play_on(&mut self) {
        let Some(due) = self.stepper.next_beat.filter(|&due| due <= Instant::now()) else { return };
        self.view.revision += 1;
        self.go_to_step(self.stepper.step + 1);
        let stepper = &mut self.stepper;
        let goes_on = stepper.step + 1 < stepper.trace.step_count()
            && stepper.trace.reason_to_stop(stepper.step, &stepper.breakpoints) != Some(Stop::Breakpoint);
        stepper.next_beat = goes_on.then(|| (due + BEAT).max(Instant::now()));
    }

    pub(super) fn take_other_action(&mut self) {
        let (Trace::BottomUp(run), index) = (&self.stepper.trace, self.stepper.step) else { return };
        if run.error_at(index).is_some_and(|error| !error.repairs.is_empty()) {
            return self.toggle(OverlayKind::Repairs);
        }
        let (step, table) = (run.steps[index], &run.parser.table);
        let cell = run.cell(step);
        let actions = table.contenders(cell);
        if actions.len() < 2 {
            return self.say("There is no other action at this step. ] runs to the next conflict.");
        }
        let taken = actions.iter().position(|action| match step.event {
            Event::Reduce(rule) => action.rule() == Some(rule),
            Event::Shift(_) | Event::Accept => action.is_shift(),
            _ => false,
        });
        let action = actions[taken.map_or(0, |position| Direction::Forward.around(position, actions.len()))];
        let choice =
            action.as_move(cell.terminal).filter(|_| Some(action) != table.action(cell)).map(Choice::Move);
        self.choose(choice);
    }

    /// Changes what is done at the present step. `None` is the default.
    pub(super) fn choose(&mut self, choice: Option<Choice>) {
        let stepper = &mut self.stepper;
        stepper.choices.retain(|&step, _| step < stepper.step);
        stepper.choices.extend(choice.map(|choice| (stepper.step, choice)));
        // If a known tree starts this way, its later choices are the ones that lead to acceptance.
        let known = stepper.tracks.iter().find(|track| track.range(..=stepper.step).eq(&stepper.choices));
        stepper.choices = known.unwrap_or(&stepper.choices).clone();
        self.reparse(Landing::Step(self.stepper.step));
    }

    pub(super) fn load(&mut self, input: RawInput, choices: Choices, landing: Landing) {
        (self.stepper.input, self.stepper.choices, self.stepper.is_stand_in) = (input, choices, false);
        self.stepper.tracks.clear();
        self.reparse(landing);
    }

    pub(super) fn ask_for_input(&mut self) {
        const LONGEST: usize = 2000;
        let text = match (self.stepper.input.is_plain_text(), self.stepper.trace.input()) {
            (true, _) => self.stepper.input.source.text.trim_end().replace(['\n', '\r', '\t'], " "),
            (_, Some(input)) if self.settings.lexer.is_none() => {
                self.grammar().labels(input.tokens.iter().take(LONGEST).map(|token| token.terminal))
            }
            _ => String::new(),
        };
        self.view.ask(Question::Input, if text.len() < LONGEST { &text } else { "" });
    }

    /// Loads an input of the user's or of the file's, which `n` can come back to.
    pub(super) fn load_given(&mut self, input: RawInput) {
        if !self.inputs().contains(&input) {
            self.stepper.given.push(input.clone());
        }
        self.stepper.home = Some(input.clone());
        self.load(input, Choices::new(), Landing::Step(0));
    }

    pub(super) fn next_input(&mut self) {
        let inputs = self.inputs();
        let current = inputs.iter().position(|input| *input == self.stepper.input);
        let next = inputs.get(current.map_or(0, |current| Direction::Forward.around(current, inputs.len())));
        match self.input_left().or(next).filter(|&input| *input != self.stepper.input) {
            Some(input) => self.load_given(input.clone()),
            None => self.say("There is no other input. i takes any, and :%sample TEXT adds one to the file."),
        }
    }

    /// Puts `tokens` in place of the lookahead and all after it, and goes past `passed` of them.
    pub(super) fn continue_with(&mut self, tokens: &[Terminal], passed: usize) {
        let (Some(input), step) = (self.stepper.trace.input(), self.stepper.step) else { return };
        let at = self.stepper.trace.position(step);
        let choices =
            self.stepper.choices.range(..step).filter(|(step, _)| self.stepper.trace.position(**step) < at);
        let choices = choices.map(|(&step, &choice)| (step, choice)).collect();
        self.load(input.raw.continued(at, self.grammar(), tokens), choices, Landing::Position(at + passed));
    }

    pub(super) fn finish_sentence(&mut self) {
        let Some(tokens) = self.stepper.trace.shortest_ending(self.stepper.step) else {
            return self.complain("There is no sentence to finish.");
        };
        self.view.overlays.clear();
        self.continue_with(&tokens, 0);
        let added = if tokens.is_empty() {
            "no more tokens".into()
        } else {
            self.grammar().labels(tokens.into_iter().take(30))
        };
        self.say(format!("By the rules, the shortest way to finish adds: {added}"));
    }

    pub(super) fn next_recovery(&mut self) {
        let usable: Vec<_> = Recovery::ALL
            .into_iter()
            .filter(|recovery| self.top_down.is_none() || recovery.suits_top_down())
            .collect();
        let current =
            self.settings.recovery.filter(|wanted| usable.contains(wanted)).unwrap_or(self.parser.recovery);
        let position = usable.iter().position(|&recovery| recovery == current).unwrap_or(0);
        self.set_recovery(usable[Direction::Forward.around(position, usable.len())]);
        if self.top_down.is_some() {
            self.say("LL(1) has two strategies: none, and panic mode on FOLLOW sets.");
        } else {
            self.show(OverlayKind::Recoveries);
        }
    }

    /// Stops at the first error, where the strategies begin to differ.
    pub(super) fn set_recovery(&mut self, recovery: Recovery) {
        self.settings.recovery = Some(recovery);
        self.stepper.choices.retain(|_, choice| matches!(choice, Choice::Move(_)));
        if let Trace::BottomUp(run) = &self.stepper.trace
            && let Some(error) = run.errors.first().filter(|error| error.step <= self.stepper.step)
        {
            self.stepper.landing = Landing::Position(run.position(error.place));
            self.stepper.trace = Trace::Pending;
        }
        self.rebuild();
    }

    pub(super) fn toggle_breakpoint(&mut self, breakpoint: Breakpoint) {
        let breakpoints = &mut self.stepper.breakpoints;
        match breakpoints.iter().position(|&other| other == breakpoint) {
            Some(position) => _ = breakpoints.remove(position),
            None => breakpoints.push(breakpoint),
        }
    }

    /// `7`, `r3` or the name of a token.
    pub(super) fn toggle_named_breakpoint(&mut self, name: &str) {
        let grammar = self.grammar();
        let state = words::number_below(name, self.table().state_count())
            .map(|number| Breakpoint::State(StateId::new(number)));
        let rule = name
            .strip_prefix('r')
            .and_then(|number| words::number_below(number, grammar.rules.len()))
            .map(|number| Breakpoint::Rule(RuleId::new(number)));
        let spells = |info: &TerminalInfo| {
            info.text.iter().chain([&info.name]).any(|own| own.eq_ignore_ascii_case(name))
        };
        let spelled = || grammar.terminals.indices().find(|&terminal| spells(&grammar.terminals[terminal]));
        match state.or(rule).or(grammar.terminal_called(name).or_else(spelled).map(Breakpoint::Token)) {
            Some(breakpoint) => {
                self.toggle_breakpoint(breakpoint);
                self.show(OverlayKind::Breakpoints);
            }
            None => self.complain(format!("`{name}` is no state number, rule (such as r3) or token.")),
        }
    }
}
