//! The test inputs that run beside the editing, and what has come of them.

use std::sync::Arc;

use super::parts::Model;
use crate::document::queries::{ChangedInputs, Comparison, EarlierVersion, Tests};
use crate::suite::{InputChanges, Selection, TestRun};

/// Of the Grammar pane's column of counts, such as `999× ` or `12k× `.
pub(in crate::tui) const COUNT_WIDTH: usize = 5;

impl Model {
    /// Those that `:test` has named, or else those of the grammar's `%accept` and `%reject`.
    pub(in crate::tui) fn tests_to_run(&self) -> Option<Selection> {
        if !(self.has_grammar() && self.tables.has_states()) {
            return None;
        }
        let declared = Selection::declared(self.document.path());
        self.test_selection.clone().or_else(|| declared.names_inputs(self.grammar()).then_some(declared))
    }

    /// Starts the workers, unless their results are known.
    pub(in crate::tui) fn request_tests(&mut self) {
        if !self.shows_last_grammar() {
            return;
        }
        let Some(selection) = self.tests_to_run() else { return };
        self.document.request::<Tests>(selection.clone());
        if let Some(compared) = self.document.result::<Comparison>() {
            let lexer = compared.old_lexer.clone().or(self.document.settings().lexer.clone());
            self.document.request::<ChangedInputs>(EarlierVersion {
                table: compared.old.clone(),
                lexer,
                selection,
            });
        }
    }

    /// For the table on the screen.
    pub(in crate::tui) fn test_run(&self) -> Option<&Arc<TestRun>> {
        let run = self.document.result::<Tests>()?.as_ref().ok()?;
        Arc::ptr_eq(&run.table, self.table()).then_some(run)
    }

    /// Against the version that the Effect pane compares with.
    pub(in crate::tui) fn changed_inputs(&self) -> Option<&Arc<InputChanges>> {
        let changes = self.document.result::<ChangedInputs>()?.as_ref().ok()?;
        let old = &self.document.result::<Comparison>()?.old;
        (Arc::ptr_eq(&changes.tables.old, old) && self.shows_last_grammar()).then_some(changes)
    }
}
