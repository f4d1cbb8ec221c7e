//! Following the editor. Typing must never wait, so the work that a key causes is done in three stages.
//!
//! 1. The key changes the document's text.
//! 2. Before the next frame the text is read, once for all the keys since the last frame. If it is a
//!    grammar, a worker starts on its table, which a later frame shows.
//! 3. Explanations and comparisons, which the next key would throw away, wait for a pause. In a large
//!    grammar the explanations wait until the editor is left.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Model, PaneId, Stepper};
use crate::base::Source;

/// Longer than the time between two keys of a word. Tests wait for all work, so they make no pause.
const PAUSE: Duration = if cfg!(test) { Duration::ZERO } else { Duration::from_millis(250) };

/// Half a rule can make thousands of conflicts in a table with more states than this. Explaining them
/// would take seconds on every core, and several times the memory of all else.
const LARGE_TABLE: usize = 1000;

impl Model {
    /// Whether the keys go to the editor.
    pub fn is_editing(&self) -> bool {
        self.focus.pane() == PaneId::Editor && !self.focus.is_on_view()
    }

    pub fn postpones_explanations(&self) -> bool {
        self.is_editing() && self.table().state_count() > LARGE_TABLE
    }

    pub fn type_text(&mut self, source: Arc<Source>) {
        self.document.type_text(source);
        self.has_new_typing = true;
        self.pause_due = Some(Instant::now() + PAUSE);
        self.focus.prefers_effect = true;
    }

    /// When the typing will count as paused, if it does not yet.
    pub fn pause_due(&self) -> Option<Instant> {
        self.pause_due
    }

    pub(super) fn update_typing(&mut self) {
        if std::mem::take(&mut self.has_new_typing) {
            self.document.read_typed_text();
            self.follow_text();
            self.invalidate_pages();
        }
        self.pause_due.take_if(|due| *due <= Instant::now());
    }

    /// Builds the tables for a new version of the text, unless that is broken.
    pub(super) fn follow_text(&mut self) {
        if self.document.text_error().is_some() {
            return;
        }
        if !self.has_grammar() {
            self.stepper = Stepper::new(self.document.grammar(), self.first_input.clone());
            self.awaits_tables = true;
            self.open_on_problem();
        }
        self.rebuild();
    }

    pub(super) fn edit_at_error(&mut self) {
        self.focus.edit_line(self.document.error_line().unwrap_or(1));
    }
}
