//! Saving the document and reading it again, without losing the user's edits or anyone else's.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use super::{Document, Draft};
use crate::base::file;

/// What saving to a path would lose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OverwriteRisk {
    OtherFile,
    ChangedOnDisk,
    /// The file has changes from outside, and undo has gone back to a version without them.
    OutsideChangesUndone,
}

/// What reading the file again does with edits that are not saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnsavedEdits {
    Keep,
    /// Undo still leads back to them.
    Replace,
}

/// What came of reading the file again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reload {
    Loaded,
    /// The file is as it was last seen, or there is none.
    Unchanged,
    /// The file has changed, and so has the document.
    Clash,
    /// [`Document::disk_error`] says why.
    Unusable,
}

impl Document {
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Why the file could not be used when it was last read.
    pub fn disk_error(&self) -> Option<&str> {
        self.disk_error.as_deref()
    }

    /// Whether the present version comes from before the file was last read.
    pub fn is_outdated(&self) -> bool {
        self.history.is_outdated()
    }

    pub fn overwrite_risk(&self, path: &Path) -> Option<OverwriteRisk> {
        if !path.exists() {
            return None;
        }
        let on_disk = file::read(path, &self.settings().limits);
        let is_as_last_seen = on_disk.is_ok_and(|source| source.text == self.saved_text.text);
        if is_as_last_seen && !self.is_outdated() {
            None
        } else if Some(path) != self.path() {
            Some(OverwriteRisk::OtherFile)
        } else if is_as_last_seen {
            Some(OverwriteRisk::OutsideChangesUndone)
        } else {
            Some(OverwriteRisk::ChangedOnDisk)
        }
    }

    /// Writes the text to `path`, which becomes the document's file.
    pub fn save(&mut self, path: PathBuf) -> Result<()> {
        file::replace(&path, self.text())?;
        self.path = Some(path);
        if self.is_outdated() {
            self.history.start_generation();
        }
        self.note_file_holds_text();
        Ok(())
    }

    /// Takes in the file as it is on disk, as a new version.
    pub fn reload(&mut self, edits: UnsavedEdits) -> Reload {
        let Some(path) = self.path() else { return Reload::Unchanged };
        let draft = match self.read_file(path) {
            Ok(draft) => draft,
            Err(error) => {
                self.disk_error = Some(format!("{error:#}"));
                return Reload::Unusable;
            }
        };
        self.disk_error = None;
        if edits == UnsavedEdits::Keep {
            if draft.source.text == self.saved_text.text {
                return Reload::Unchanged;
            }
            if self.is_edited() {
                return Reload::Clash;
            }
        }
        self.commit(draft);
        self.history.start_generation();
        self.note_file_holds_text();
        Reload::Loaded
    }

    /// Fails unless the file holds a grammar.
    fn read_file(&self, path: &Path) -> Result<Draft> {
        let draft = self.read(Arc::new(file::read(path, &self.settings().limits)?));
        match draft.grammar {
            Ok(_) => Ok(draft),
            Err(rejection) => Err(rejection.into()),
        }
    }

    fn note_file_holds_text(&mut self) {
        self.saved_text = self.text.clone();
        self.disk_error = None;
        self.inputs.saved_grammar = self.inputs.grammar.clone();
        self.inputs.is_edited = false;
        self.drop_stale_results();
    }
}
