//! Keeps the table on the screen in step with the document, and the user's place in it.

use std::sync::Arc;

use super::{Model, PaneId, StartAt};
use crate::base::words;
use crate::document::queries::{Build, BuildTarget};
use crate::document::{PlaceMap, Tables, Trace};
use crate::input::RawInput;
use crate::parse::Parser;
use crate::table::Approach;
use crate::table::predictive::PredictiveTable;

impl Model {
    pub(super) fn start(&mut self) {
        self.begin_first_frame();
        // The parser in hand may not be the one that was asked for.
        self.awaits_tables = true;
        self.show_first_conflict();
        self.open_on_problem();
        self.rebuild();
        if self.awaits_tables {
            self.request_trace_for_table();
        }
        self.request_shared_results();
        self.wait_for_trace();
    }

    /// Builds the tables that the document asks for. The old ones stay up meanwhile.
    pub fn rebuild(&mut self) {
        self.awaits_tables = true;
        self.document.request::<Build>(BuildTarget::Wanted);
        // A typed character must show at once, and its table may follow.
        if !self.is_editing() {
            self.wait_for::<Build>();
        }
        self.receive_tables();
    }

    pub fn set_approach(&mut self, approach: Approach) {
        self.document.set_approach(approach);
        self.rebuild();
    }

    /// Returns whether a table was being built.
    pub fn cancel_build(&mut self) -> bool {
        if !self.awaits_tables {
            return false;
        }
        self.document.cancel::<Build>();
        self.keep_last_tables("cancelled");
        true
    }

    pub(super) fn receive_tables(&mut self) {
        if !self.awaits_tables {
            return;
        }
        match self.document.result::<Build>().cloned() {
            Some(Ok(Tables { bottom_up, top_down })) => {
                self.awaits_tables = false;
                self.show_tables(bottom_up.unwrap_or_else(|| self.parser.clone()), top_down);
            }
            Some(Err(error)) => self.keep_last_tables(&error.to_string()),
            None => {}
        }
    }

    /// Goes back to the method on the screen, which may still need the document's newest version.
    fn keep_last_tables(&mut self, why: &str) {
        self.awaits_tables = false;
        self.complain(format!("{}. The last table stays.", words::capitalized(why)));
        if self.document.approach() != self.approach() {
            self.set_approach(self.approach());
        } else if matches!(self.stepper.trace, Trace::Pending) {
            // A change of recovery gave up the parse for tables that will not come.
            self.request_trace_for_table();
            self.wait_for_trace();
        }
    }

    fn show_tables(&mut self, parser: Arc<Parser>, top_down: Option<Arc<PredictiveTable>>) {
        let old = self.table().clone();
        let changes_kind = self.is_top_down() != top_down.is_some();
        let is_opening = self.untouched_opening().is_some_and(|opening| opening.is_provisional);
        // The other kind of table has no place that answers to the cursor's.
        let cursor_follows = changes_kind || self.is_cursor_on_step();
        self.parser = parser;
        self.top_down = top_down;
        let new = self.table().clone();

        let places = PlaceMap::new(&old, &new);
        self.selection.carry_cursors_over(&places, &new.grammar);
        let breakpoints = self.stepper.breakpoints.iter();
        self.stepper.breakpoints =
            breakpoints.filter_map(|&breakpoint| places.breakpoint(breakpoint)).collect();
        if changes_kind || !Arc::ptr_eq(&old, &new) {
            self.table_revision += 1;
            self.warnings = Arc::default();
            self.selection.carry_conflict_over(&places, &new);
            // Choices name rules and tokens, so they hold for as long as only the states' numbers change.
            let is_renumbered = Arc::ptr_eq(&old.grammar.source, &new.grammar.source)
                && old.method == new.method
                && new.grammar.has_rules_of(&old.grammar);
            if changes_kind || !is_renumbered {
                self.stepper.choices.clear();
                self.stepper.known_choices.clear();
            }
            self.stepper.forget_saved_place();
        }
        if self.is_top_down() {
            self.selection.leave_goto_columns();
        }
        self.refocus();
        self.show_first_conflict();

        if self.stepper.is_made_up && !new.grammar.has_rules_of(&old.grammar) {
            self.stepper.input = RawInput::default();
        }
        if changes_kind {
            self.stepper.start_at = StartAt::Step(0);
        } else if self.stepper.trace.step_count() > 0 && self.stepper.is_at_end() {
            self.stepper.start_at = StartAt::Step(usize::MAX);
        } else {
            self.stepper.start_at = self.stepper.place();
        }
        self.let_cursor_follow(cursor_follows);
        self.stepper.opening = None;
        if is_opening {
            self.open_on_problem();
        }
        self.request_trace_for_table();
        if let Some(number) = self.wanted_state.take() {
            self.visit_state_number(number);
            self.stepper.opening = None;
            self.let_cursor_follow(false);
        }
        self.wait_for_trace();
        self.invalidate_pages();
    }

    /// Takes the focus off a pane that the new table has no use for.
    fn refocus(&mut self) {
        let pane = self.focus.pane();
        if self.is_top_down() {
            self.focus.shows_precedence = false;
            if matches!(pane, PaneId::Precedence | PaneId::Effect) {
                self.focus.replace_pane(PaneId::Parse);
            }
        } else if pane == PaneId::Conflicts && self.focus.prefers_effect && !self.has_conflicts() {
            self.focus.replace_pane(PaneId::Effect);
        }
    }

    fn show_first_conflict(&mut self) {
        if self.selection.conflict().is_none()
            && !self.is_top_down()
            && let Some(first) = self.table().conflicts.first()
        {
            self.selection.suggest_conflict(first.cell);
        }
    }

    fn request_trace_for_table(&mut self) {
        if self.stepper.is_made_up && self.stepper.input.source.text.is_empty() {
            self.stepper.input = self.document.sample_input();
        }
        self.request_trace();
    }
}
