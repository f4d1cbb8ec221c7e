//! The screen opens on the problem: the error of the input that was given, else the first conflict if none
//! was given, else the start of the parse.

use super::{Cursor, Model, StartAt};

/// How far the screen is from the way that it opened.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    /// The count of the cursor's moves after the last that lrdbg made. Any further one is the user's.
    cursor_moves: u64,
    /// The table on the screen only stands in for the one that was asked for.
    pub is_provisional: bool,
}

impl Model {
    /// Plans where the parse that is about to be asked for will stand.
    pub(super) fn open_on_problem(&mut self) {
        let has_input = !self.stepper.given.is_empty();
        self.stepper.start_at = if has_input { StartAt::FirstError } else { StartAt::Step(0) };
        self.stepper.opening =
            Some(Opening { cursor_moves: self.selection.cursor_moves(), is_provisional: self.awaits_tables });
        self.let_cursor_follow(has_input || !self.has_conflicts());
        self.follow_opening_conflict();
    }

    /// The opening, unless the user has stepped, moved the cursor or loaded an input since.
    pub(super) fn untouched_opening(&self) -> Option<Opening> {
        self.stepper.opening.filter(|opening| opening.cursor_moves == self.selection.cursor_moves())
    }

    /// Moves the cursor in a way that does not count as the user's.
    pub(super) fn move_without_user(&mut self, action: impl FnOnce(&mut Self)) {
        let opening = self.untouched_opening();
        action(self);
        let cursor_moves = self.selection.cursor_moves();
        self.stepper.opening = opening.map(|opening| Opening { cursor_moves, ..opening });
    }

    /// Keeps the cursor on the conflict on show, which changes once the largest cause is known.
    pub(super) fn follow_opening_conflict(&mut self) {
        if self.untouched_opening().is_none() || !self.stepper.given.is_empty() {
            return;
        }
        let present = self.cursor();
        let conflict = match self.top_down() {
            Some(table) => table.conflicts.first().map(|&(nonterminal, terminal)| Cursor {
                nonterminal,
                symbol: terminal.into(),
                ..present
            }),
            None => self.selection.conflict().map(|cell| Cursor {
                state: cell.state,
                symbol: cell.terminal.into(),
                ..present
            }),
        };
        if let Some(cursor) = conflict
            && cursor != present
        {
            self.move_without_user(|model| model.selection.set_cursor(cursor));
            self.invalidate_pages();
        }
    }
}
