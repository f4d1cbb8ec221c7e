//! Edits, undo and reading the file again: each changes the document, says so, and rebuilds the table.

use super::Model;
use crate::base::{Source, words};
use crate::document::{Draft, Edit, Refusal, Reload, UnsavedEdits};
use crate::grammar::Grammar;
use crate::report::machine::patch;
use crate::report::{Row, Tone};

/// The message about an edit quotes so many new lines, each cut to so many characters, to fit on one line.
const LINES_QUOTED: usize = 2;
const QUOTE_LENGTH: usize = 40;

impl Model {
    pub fn edit(&mut self, edit: Edit) {
        self.apply(self.document.draft(edit));
    }

    /// Makes a draft the newest version, if it is a grammar, or says why not.
    pub fn apply(&mut self, draft: Result<Draft, Refusal>) {
        let draft = match draft {
            Ok(draft) => draft,
            Err(refusal) => return self.explain_refusal(refusal),
        };
        match &draft.grammar {
            Ok(grammar) => {
                self.status = Some(describe_edit(self.document.text(), self.document.grammar(), grammar))
            }
            Err(rejection) => {
                let error = &rejection.errors[0];
                let help = error.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
                return self.complain(format!("Not changed: {}{help}", error.message));
            }
        }
        self.focus.prefers_effect = true;
        self.document.commit(draft);
        self.rebuild();
    }

    fn explain_refusal(&mut self, refusal: Refusal) {
        match refusal {
            Refusal::NoChange => self.say("That changes nothing."),
            Refusal::BrokenText => self.complain("The text has an error. Mend it first, or press u."),
            Refusal::TablesBehind => self.complain(
                "The table on the screen is not yet that of the last edit. Wait for it, or press u.",
            ),
            Refusal::UnknownDirective(directive) => {
                self.complain(format!("Not changed: `{directive}` is no directive that lrdbg knows."));
            }
            Refusal::TokenHasNoLevel => self.say("This token has no level yet. K gives it one."),
            Refusal::HasRoutines => self.say("The file has routines already."),
            Refusal::CannotForce(why) => self.say(why),
        }
    }

    pub fn undo(&mut self) {
        if !self.document.undo() {
            return self.say("There is nothing to undo.");
        }
        if self.document.is_outdated() {
            self.say("Undone, to a version from before the file was loaded again.");
        } else {
            self.say("Undone. U redoes.");
        }
        self.rebuild();
    }

    pub fn redo(&mut self) {
        if !self.document.redo() {
            return self.say("There is nothing to redo.");
        }
        self.say("Redone.");
        self.rebuild();
    }

    /// Takes in the file as it is on disk.
    pub fn reload(&mut self, edits: UnsavedEdits) {
        self.invalidate_pages();
        match self.document.reload(edits) {
            Reload::Loaded => {
                self.say("Loaded the file again.");
                self.rebuild();
            }
            Reload::Unchanged => {}
            Reload::Clash => self.complain(
                "The file has changed on disk, and you have unsaved edits. :e loads it; :w replaces it.",
            ),
            // The header says why.
            Reload::Unusable => self.status = None,
        }
    }
}

fn describe_edit(old_text: &Source, old: &Grammar, new: &Grammar) -> Row {
    let lines = patch::new_lines(old_text, &new.source);
    let mut row = if lines.is_empty() {
        Row::of(Tone::Good, "Removed the line")
    } else {
        let quotes = lines.iter().map(|(_, text)| words::excerpt(text, QUOTE_LENGTH));
        Row::of(Tone::Good, words::list(quotes, "and", LINES_QUOTED))
    };
    // A token that only a declaration names is most likely misspelt.
    if let Some(token) = new.terminals.iter().find(|token| old.find(&token.name).is_none()) {
        row.push(Tone::Warning, format!("  No rule has {}.", token.name));
    }
    row.dim("  d effect  u undo  :w save")
}
