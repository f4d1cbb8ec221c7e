//! Changing the recovery strategy, for good or on trial.

use super::{Cursor, Model, StartAt};
use crate::parse::{Choices, Recovery};

/// What a trial of other strategies will put back.
pub(super) struct RecoveryTrial {
    /// `None` leaves the strategy to the file.
    setting: Option<Recovery>,
    tried: Recovery,
    /// `None` once another input or table has made it meaningless.
    pub place: Option<SavedPlace>,
}

pub(super) struct SavedPlace {
    start_at: StartAt,
    choices: Choices,
    /// `None` if it was on the step's cell.
    cursor: Option<Cursor>,
}

impl Model {
    /// Changes the strategy for good.
    pub fn set_recovery(&mut self, recovery: Recovery) {
        self.keep_recovery();
        if recovery != self.wanted_recovery() {
            self.change_recovery(Some(recovery));
        }
    }

    /// The strategy that was asked for, which is ahead of the parser's while that is being made.
    pub fn wanted_recovery(&self) -> Recovery {
        let setting = self.document.settings().recovery;
        let usable = setting.filter(|recovery| !self.is_top_down() || recovery.suits_top_down());
        usable.unwrap_or(self.parser.recovery)
    }

    /// Changes the strategy until [`Self::keep_recovery`] or [`Self::put_recovery_back`].
    pub fn try_recovery(&mut self, recovery: Recovery) {
        let trial = self.stepper.recovery_trial.take().unwrap_or_else(|| RecoveryTrial {
            setting: self.document.settings().recovery,
            tried: recovery,
            place: Some(self.saved_place()),
        });
        self.stepper.recovery_trial = Some(RecoveryTrial { tried: recovery, ..trial });
        self.change_recovery(Some(recovery));
    }

    pub fn keep_recovery(&mut self) {
        self.stepper.recovery_trial = None;
    }

    /// Ends a trial with the strategy, the step and the choices as they were before it.
    pub fn put_recovery_back(&mut self) {
        let Some(trial) = self.stepper.recovery_trial.take() else { return };
        // Something else has chosen a strategy since, as `:draft` does.
        if self.document.settings().recovery != Some(trial.tried) {
            return;
        }
        let Some(place) = trial.place else { return self.change_recovery(trial.setting) };
        // A cursor that the user has just sent somewhere, which may be what ended the trial, stays there.
        let follows = self.is_cursor_on_step();
        self.give_up_trace(place.start_at);
        if follows && let Some(cursor) = place.cursor {
            self.move_cursor(cursor);
            self.let_cursor_follow(false);
        }
        self.stepper.choices = place.choices;
        self.document.set_recovery(trial.setting);
        self.rebuild();
    }

    fn saved_place(&self) -> SavedPlace {
        SavedPlace {
            start_at: self.stepper.place(),
            choices: self.stepper.choices.clone(),
            cursor: if self.is_cursor_on_step() { None } else { Some(self.cursor()) },
        }
    }

    /// The strategies begin to differ at the first error. So the choices from there on are dropped, and a
    /// step past it goes back to it.
    fn change_recovery(&mut self, setting: Option<Recovery>) {
        self.document.set_recovery(setting);
        if let Some(error) = self.stepper.trace.first_error() {
            self.stepper.choices.retain(|&step, _| step < error);
            if error <= self.stepper.step {
                self.give_up_trace(StartAt::FirstError);
            }
        }
        self.rebuild();
    }
}
