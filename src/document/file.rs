//! Saving the document and reading it again, without losing the user's edits or anyone else's.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::Document;
use super::open::Disk;
use crate::base::{Originals, file, save};
use crate::input::RawInput;
use crate::syntax::tree_sitter;

/// What saving to a path would lose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OverwriteRisk {
    OtherFile,
    ChangedOnDisk,
    /// The file has changes from outside, and undo or a backup has brought back a version without them.
    OutsideChangesMissing,
}

/// What reading the file again does with edits that are not saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnsavedEdits {
    Keep,
    /// Undo still leads back to them.
    Replace,
}

/// What came of reading the file again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reload {
    Loaded,
    /// The file is as it was last seen, or there is none.
    Unchanged,
    /// The file has changed, and so has the document.
    Clash,
    /// [`Document::disk_error`] says why.
    Unusable,
}

impl Document {
    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Why the file could not be used when it was last read.
    pub(crate) fn disk_error(&self) -> Option<&str> {
        match &self.disk {
            Disk::Unusable(reason) => Some(reason),
            _ => None,
        }
    }

    /// Whether the file has changes that were not loaded because of unsaved edits.
    pub(crate) fn has_clash(&self) -> bool {
        self.disk == Disk::Clash
    }

    /// Notes that the file does not exist yet.
    pub(crate) fn mark_as_new(&mut self) {
        self.disk = Disk::NotYetMade;
    }

    pub(crate) fn is_new(&self) -> bool {
        self.disk == Disk::NotYetMade
    }

    /// Whether the present version comes from before the file was last read.
    pub(crate) fn is_outdated(&self) -> bool {
        self.history.is_outdated()
    }

    pub(crate) fn overwrite_risk(&self, path: &Path) -> Option<OverwriteRisk> {
        // Saving refuses to replace the file that the text is made from, so there is nothing to ask.
        if !path.exists() || (self.text.originals.is_some() && Some(path) == self.path()) {
            return None;
        }
        let on_disk = file::read(path, &self.settings().limits);
        let is_as_last_seen = on_disk.is_ok_and(|source| source.text == self.saved_text.text);
        if is_as_last_seen && !self.is_outdated() {
            None
        } else if Some(path) != self.path() {
            Some(OverwriteRisk::OtherFile)
        } else if is_as_last_seen {
            Some(OverwriteRisk::OutsideChangesMissing)
        } else {
            Some(OverwriteRisk::ChangedOnDisk)
        }
    }

    /// Writes the text to `path`, which becomes the document's file. A broken text is saved too.
    pub(crate) fn save(&mut self, path: PathBuf) -> Result<()> {
        self.read_typed_text();
        if let Some(Originals { names, .. }) = &self.text.originals {
            let is_original =
                |name: &String| file::resolve(Path::new(name)).ok() == file::resolve(&path).ok();
            ensure!(
                !names.iter().any(is_original),
                "this text is made from {}, and does not replace it; :w FILE saves a copy",
                path.display()
            );
        }
        save::write(&path, self.text())?;
        self.path = Some(path);
        self.follow_lexer_declaration();
        self.inputs.forget_versions_before_reload();
        self.note_file_holds_text();
        Ok(())
    }

    /// Takes in the file as it is on disk, as a new version. A broken file is often one that is half
    /// written, so it replaces a grammar only on request.
    pub(crate) fn reload(&mut self, edits: UnsavedEdits) -> Reload {
        self.read_typed_text();
        let Some(path) = self.path() else { return Reload::Unchanged };
        if self.is_new() && !path.exists() {
            return Reload::Unchanged;
        }
        let source = match tree_sitter::read_file(path, &self.settings().limits, self.text.options.clone()) {
            Ok(source) => source,
            Err(error) => {
                self.disk = Disk::Unusable(format!("{error:#}"));
                return Reload::Unusable;
            }
        };
        let is_asked_for = edits == UnsavedEdits::Replace;
        let had_clash = self.has_clash();
        self.disk = Disk::AsLastSeen;
        if source.text == self.saved_text.text && !(is_asked_for && self.is_edited()) {
            return Reload::Unchanged;
        }
        if source.text == self.text.text {
            self.inputs.forget_versions_before_reload();
            self.note_file_holds_text();
            return Reload::Unchanged;
        }
        if self.is_edited() && !is_asked_for {
            self.disk = Disk::Clash;
            return Reload::Clash;
        }
        let draft = self.read(Arc::new(source));
        if let Err(rejection) = &draft.grammar
            && self.text_error.is_none()
            && !is_asked_for
        {
            self.disk = Disk::Unusable(rejection.to_string());
            return Reload::Unusable;
        }
        let has_two_grammars = draft.grammar.is_ok() && !self.is_stand_in(self.grammar());
        if self.inputs.grammar_before_reload.is_some() {
            self.inputs.forget_versions_before_reload();
        }
        self.inputs.grammar_before_reload = has_two_grammars.then(|| self.grammar().clone());
        if had_clash && !self.is_edited() {
            // The edits were only undone, and a new version would take away the way back to them.
            self.commit_after_all_versions(draft);
        } else {
            self.commit(draft);
        }
        self.history.start_generation();
        self.note_file_holds_text();
        Reload::Loaded
    }

    /// The input as its file has it now, if it has a file and that has changed.
    pub(crate) fn reloaded_input(&self, input: &RawInput) -> Result<Option<RawInput>> {
        let Some(path) = &input.path else { return Ok(None) };
        let source = file::read_regular(path, &self.settings().limits)?;
        Ok((source.text != input.source.text).then(|| RawInput::of_file(path, Arc::new(source), input.form)))
    }

    fn note_file_holds_text(&mut self) {
        if self.is_outdated() {
            self.history.start_generation();
        }
        self.history.end_run();
        self.saved_text = self.text.clone();
        self.disk = Disk::AsLastSeen;
        self.inputs.saved_grammar = self.text_error.is_none().then(|| self.grammar().clone());
        self.inputs.is_edited = false;
        self.drop_stale_results();
    }
}
