//! From keys, clicks and news to changes of state.

mod conflicts;
mod editing;
mod files;
mod levels;
mod links;
mod mouse;
mod navigation;
mod prompt;
mod start;
mod stepping;
mod tables;
mod workers;

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyEventKind};

use super::commands::{self, Command, Direction};
use super::jobs::Task;
use super::state::{App, OverlayKind, Pane, Question};
use crate::report::{Row, Tone};

impl App {
    pub fn handle(&mut self, event: &Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.status = None;
                if self.view.prompt.is_some() {
                    self.view.revision += 1;
                    return self.answer(*key);
                }
                let in_levels = self.view.focus == Pane::Levels && self.view.overlays.is_empty();
                commands::command(*key, in_levels).into_iter().for_each(|command| self.execute(command));
            }
            Event::Paste(text) => self.paste(text),
            Event::Mouse(mouse) => self.mouse(*mouse),
            _ => {}
        }
    }

    /// How long the screen may sleep if nothing happens. An idle one sleeps for good.
    pub fn patience(&self) -> Option<Duration> {
        let beat = self.stepper.next_beat.map(|due| due.saturating_duration_since(Instant::now()));
        beat.into_iter().chain((!self.jobs.tasks().is_empty()).then_some(Duration::from_millis(100))).min()
    }

    /// Takes in the workers' news, and plays a step if one is due.
    pub fn tick(&mut self) {
        for task in self.jobs.tasks() {
            self.await_task(task, Duration::ZERO);
        }
        // Its progress is on show, and it is too costly to go on with unseen.
        if self.view.overlay() == Some(OverlayKind::Methods) {
            self.view.revision += u64::from(self.jobs.is_running(Task::Methods));
        } else {
            self.jobs.cancel(Task::Methods);
        }
        self.play_on();
    }

    fn say(&mut self, text: impl AsRef<str>) {
        self.status = Some(Row::of(Tone::Plain, text));
    }

    fn complain(&mut self, text: impl AsRef<str>) {
        self.status = Some(Row::of(Tone::Bad, text));
    }

    fn execute(&mut self, command: Command) {
        let only_scrolls =
            matches!(command, Command::Vertical(_) | Command::Page(_)) && self.view.active_scroll().is_some();
        self.view.revision += u64::from(!only_scrolls);
        if command != Command::Play {
            self.stepper.next_beat = None;
        }
        if command.needs_lr() && self.top_down.is_some() {
            return self.say("That has no meaning for LL(1). Press m to choose an LR method.");
        }
        match command {
            Command::Step(direction) => self.step_by(direction.sign()),
            Command::Jump(direction) => {
                self.go_to_step(if direction == Direction::Forward { usize::MAX } else { 0 })
            }
            Command::Run(direction) => self.run(direction),
            Command::Play => self.toggle_play(),
            Command::OtherAction => self.take_other_action(),
            Command::TypeInput => self.ask_for_input(),
            Command::NextInput => self.next_input(),
            Command::WhatIf => self.toggle(OverlayKind::WhatIf),
            Command::Finish => self.finish_sentence(),
            Command::Breakpoints => self.toggle(OverlayKind::Breakpoints),
            Command::Recovery => self.next_recovery(),
            Command::Derivations => self.toggle(OverlayKind::Derivations),

            Command::Pane(direction) => self.change_pane(direction),
            Command::Zoom => self.view.is_zoomed ^= true,
            Command::Vertical(direction) => self.move_vertically(direction),
            Command::Horizontal(direction) => self.move_horizontally(direction),
            Command::Page(direction) => self.turn_page(direction),
            Command::Follow => self.follow_selection(),
            Command::Why => self.why(),
            Command::GoBack => self.go_back(),
            Command::GoToState => self.view.ask(Question::State, ""),
            Command::Find => {
                self.show(OverlayKind::Find);
                self.view.ask(Question::Find, "");
            }
            Command::AllColumns => self.view.grid.shows_all_columns ^= true,
            Command::Close => self.close(),

            Command::Conflict(direction) => self.next_conflict(direction),
            Command::Causes => self.toggle(OverlayKind::Causes),
            Command::Example => self.next_example(),
            Command::Fixes => self.toggle(OverlayKind::Fixes),
            Command::Force(outcome) => self.force(outcome),

            Command::Precedence => self.toggle_levels(),
            Command::Declare => self.view.ask(Question::Command, ""),
            Command::Undo(direction) => self.undo(direction),
            Command::Effect if self.document.is_edited() => self.focus(Pane::Effect),
            Command::Effect => self.say("There are no edits since the file was saved."),
            Command::Source if matches!(self.view.overlay(), Some(OverlayKind::Source(_))) => self.close(),
            Command::Source => {
                let line = self.line_in_hand();
                self.view.open(OverlayKind::Source(line));
            }
            Command::Editor => self.request_editor(),

            Command::AddLevel => self.view.ask(Question::Command, "%left "),
            Command::MarkRule => self.ask_for_mark(),
            Command::MoveToken(_)
            | Command::MoveLevel(_)
            | Command::Associativity
            | Command::RemoveToken
            | Command::RemoveLevel => {
                self.edit_levels(command);
            }

            Command::Methods => self.toggle(OverlayKind::Methods),
            Command::Sets => self.toggle(OverlayKind::Sets),
            Command::Warnings => self.toggle(OverlayKind::Warnings),
            Command::Help => self.toggle(OverlayKind::Help),
            Command::Quit => self.quit(),
        }
    }
}
