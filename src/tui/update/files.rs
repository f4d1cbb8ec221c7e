//! Saving, reading the file again, and leaving.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::file;
use crate::grammar::{Grammar, read};
use crate::report::{Row, Tone};
use crate::tui::state::{App, Question, Request};

const NO_FILE: &str = "This grammar has no file. Give it one with :w NAME.y";

impl App {
    pub(super) fn quit(&mut self) {
        if self.document.is_edited() {
            self.view.ask(Question::Quit, "")
        } else {
            self.request = Some(Request::Quit)
        }
    }

    /// Asks first if that would lose what someone else wrote.
    pub(super) fn save(&mut self, name: &str, then_quits: bool) {
        let Some(path) = (!name.is_empty()).then(|| PathBuf::from(name)).or(self.document.path.clone())
        else {
            return self.complain(NO_FILE);
        };
        let is_as_last_seen = file::read(&path, &self.settings.limits)
            .is_ok_and(|source| source.text == self.document.saved.source.text);
        let why = match () {
            _ if !path.exists() || (is_as_last_seen && !self.document.is_outdated()) => {
                return self.write(path, then_quits);
            }
            _ if Some(&path) != self.document.path.as_ref() => "already exists",
            _ if is_as_last_seen => "has changes from outside that undoing took out of this version",
            _ => "has changed on disk",
        };
        self.view.ask(Question::Overwrite { path, why, then_quits }, "");
    }

    pub(super) fn write(&mut self, path: PathBuf, then_quits: bool) {
        if let Err(error) = file::replace(&path, &self.document.current.source) {
            return self
                .complain(format!("Not saved to {}: {error:#}. The edits are still here.", path.display()));
        }
        self.status = Some(Row::of(Tone::Good, format!("Saved {}", path.display())));
        self.document.mark_saved();
        self.document.path = Some(path);
        self.request = then_quits.then_some(Request::Quit);
        self.compare_with_saved();
    }

    fn read_file(&self, path: &Path) -> anyhow::Result<Arc<Grammar>> {
        Ok(Arc::new(read::read(
            Arc::new(file::read(path, &self.settings.limits)?),
            self.grammar().numbering,
        )?))
    }

    /// Takes in the file as it is on disk. Unsaved edits give way only if the user `insists`.
    pub fn reload(&mut self, insists: bool) {
        let Some(path) = self.document.path.clone() else { return };
        self.view.revision += 1;
        let outcome = self.read_file(&path);
        self.document.trouble = outcome.as_ref().err().map(|error| format!("{error:#}"));
        let Ok(grammar) = outcome else {
            self.status = None;
            return;
        };
        if !insists && grammar.source.text == self.document.saved.source.text {
            return;
        }
        if !insists && self.document.is_edited() {
            return self.complain(
                "The file has changed on disk, and you have unsaved edits. :e loads it; :w replaces it.",
            );
        }
        self.say("Loaded the file again.");
        self.document.push_reading(grammar);
        self.rebuild();
    }

    pub(super) fn request_editor(&mut self) {
        match self.document.path {
            None => self.complain(NO_FILE),
            Some(_) if self.document.is_edited() => {
                self.complain("The editor would not see your edits. Save them with :w first, or undo them.")
            }
            Some(_) => self.request = Some(Request::Edit(self.line_in_hand())),
        }
    }
}
