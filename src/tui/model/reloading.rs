//! Reading the file again, and saying what an edit from outside has changed.

use super::{Model, PaneId};
use crate::document::{Reload, UnsavedEdits};
use crate::report::text::size::Size;
use crate::report::{Row, Tone};

impl Model {
    /// Takes in the file as it is on disk.
    pub fn reload(&mut self, edits: UnsavedEdits) {
        self.invalidate_pages();
        // The table on the screen stands for the version before only if it was built from that.
        let has_old_table = self.has_grammar() && self.shows_last_grammar();
        let old_size = has_old_table.then(|| self.size());
        match self.document.reload(edits) {
            Reload::Loaded => self.show_loaded_file(old_size),
            Reload::Unchanged if edits == UnsavedEdits::Replace => self.say("The file has not changed."),
            Reload::Unchanged => {}
            // The header says what is wrong for as long as it is.
            Reload::Clash | Reload::Unusable => self.status = None,
        }
    }

    fn show_loaded_file(&mut self, old_size: Option<Size>) {
        self.say("Loaded the file again.");
        if self.document.text_error().is_some() {
            if !self.has_grammar() {
                self.edit_at_error();
            }
            return;
        }
        if !self.has_grammar() {
            // The editor was open only because there was nothing else to show.
            self.focus.move_to(PaneId::default());
        }
        self.size_before_reload = old_size;
        self.focus.prefers_effect = true;
        self.follow_text();
        self.announce_reload();
    }

    /// Loads a file that was left on disk for being broken, so that it can be mended here. Returns whether
    /// it did, which it does not over unsaved edits.
    pub fn load_broken_file(&mut self) -> bool {
        if self.document.disk_error().is_none() || self.document.is_edited() {
            return false;
        }
        self.reload(UnsavedEdits::Replace);
        self.document.text_error().is_some()
    }

    pub(super) fn update_reload(&mut self) {
        // With the edits undone, nothing speaks against the file any more.
        if self.document.has_clash() && !self.document.is_edited() {
            self.reload(UnsavedEdits::Keep);
        }
        self.announce_reload();
    }

    /// Says what has changed, once the new table is there.
    fn announce_reload(&mut self) {
        if self.awaits_tables {
            return;
        }
        let Some(old) = self.size_before_reload.take() else { return };
        if self.document.is_edited() || !self.shows_last_grammar() {
            return;
        }
        let new = self.size();
        let change = new.change_since(old).unwrap_or_else(|| "no count has changed".into());
        let tone = if new.has_more_conflicts_than(old) { Tone::Bad } else { Tone::Strong };
        self.status = Some(Row::of(Tone::Plain, "Loaded the file again: ").with(tone, change).plain("."));
    }

    fn size(&self) -> Size {
        match self.top_down() {
            Some(table) => Size::of_top_down(table),
            None => Size::of(self.table()),
        }
    }
}
