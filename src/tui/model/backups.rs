//! Taking or refusing the edits that an earlier run left unsaved.

use super::{Model, PaneId};
use crate::report::{Row, Tone};

const NO_BACKUP: &str = "No unsaved edits are left from an earlier run.";

impl Model {
    pub fn restore_backup(&mut self) {
        let Some(offer) = self.document.restore_backup() else { return self.say(NO_BACKUP) };
        let mut message = Row::of(Tone::Good, "Restored the edits.");
        if offer.is_outdated {
            message.push(Tone::Warning, " They lack the file's later changes.");
        }
        if self.document.text_error().is_some() {
            self.edit_at_error();
        } else {
            if !self.has_grammar() {
                // The editor was open only because there was nothing else to show.
                self.focus.move_to(PaneId::default());
            }
            self.focus.prefers_effect = true;
            self.follow_text();
        }
        self.status = Some(message.dim_if(!self.is_editing(), "  d effect  u undo  :w save"));
    }

    pub fn discard_backup(&mut self) {
        let was_offered = self.document.discard_backup();
        self.say(if was_offered { "Discarded the edits of the earlier run." } else { NO_BACKUP });
    }
}
