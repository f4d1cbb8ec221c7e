//! Making backups of a document, and offering those that an earlier run left.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::store::{self, Snapshot};
use super::strays::{self, StrayBackup};
use super::writer::BackupWriter;
use crate::base::file;
use crate::document::Document;

/// The newest abandoned backup.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BackupOffer {
    pub(crate) age: Duration,
    /// The file is no longer the one that the edits were made to.
    pub(crate) is_outdated: bool,
    pub(crate) older_backups: usize,
}

impl Document {
    /// Starts making backups in `folder`, and looks there for abandoned ones.
    pub(crate) fn keep_backups_in(&mut self, folder: PathBuf) -> BackupWriter {
        for backup in store::abandoned(&folder, &self.backup_key()) {
            if backup.text == self.saved_text.text {
                backup.file.remove();
            } else {
                self.backups.abandoned.push(backup);
            }
        }
        // Its own are locked by now, so a file that was never saved does not count as gone.
        self.backups.stray = strays::among(store::files_named_after(&folder, &self.backup_key())).pop();
        self.backups.writer.insert(BackupWriter::start(folder)).clone()
    }

    /// Has the backup follow the text. It costs nothing if that has not changed.
    pub(crate) fn update_backup(&mut self) {
        let Some(writer) = &self.backups.writer else { return };
        if let Some((text, saved_text)) = &self.backups.last_seen
            && Arc::ptr_eq(text, &self.text)
            && Arc::ptr_eq(saved_text, &self.saved_text)
        {
            return;
        }
        writer.keep(self.is_edited().then(|| Snapshot {
            key: self.backup_key(),
            text: self.text.clone(),
            base: (!self.is_outdated()).then(|| self.saved_text.clone()),
        }));
        self.backups.last_seen = Some((self.text.clone(), self.saved_text.clone()));
    }

    /// Waits until the backup is on disk.
    pub(crate) fn flush_backup(&self) {
        if let Some(writer) = &self.backups.writer {
            writer.flush();
        }
    }

    /// Writes the backup now. Returns whether the present edits are in it.
    pub(crate) fn secure_backup(&mut self) -> bool {
        self.update_backup();
        self.backups.writer.as_ref().is_some_and(|writer| writer.flush() && writer.error().is_none())
    }

    pub(crate) fn stray_backup(&self) -> Option<&StrayBackup> {
        self.backups.stray.as_ref()
    }

    /// Why the present edits have no backup, if they have none.
    pub(crate) fn backup_error(&self) -> Option<String> {
        self.backups.writer.as_ref()?.error()
    }

    pub(crate) fn backup_offer(&self) -> Option<BackupOffer> {
        let (newest, older) = self.backups.abandoned.split_last()?;
        Some(BackupOffer {
            age: newest.written.elapsed().unwrap_or_default(),
            is_outdated: newest.base.as_ref() != Some(&self.saved_text.text),
            older_backups: older.len(),
        })
    }

    /// Makes the text on offer the newest version. Returns the offer, if there was one.
    pub(crate) fn restore_backup(&mut self) -> Option<BackupOffer> {
        let offer = self.backup_offer()?;
        let backup = self.backups.abandoned.pop()?;
        self.read_typed_text();
        if let Ok(draft) = self.draft_text(backup.text) {
            self.commit(draft);
            if offer.is_outdated && self.is_edited() {
                self.history.mark_as_outdated();
            }
        }
        // The old file goes only when the text is in one of this document's own.
        self.update_backup();
        self.backups.writer.as_ref()?.supersede(backup.file);
        Some(offer)
    }

    /// Deletes the backup on offer. Returns whether there was one.
    pub(crate) fn discard_backup(&mut self) -> bool {
        let Some(backup) = self.backups.abandoned.pop() else { return false };
        backup.file.remove();
        true
    }

    /// It is the same however the path to the file is spelled. A grammar without a file goes by its name.
    fn backup_key(&self) -> String {
        let Some(path) = self.path() else { return self.text.name.clone() };
        let resolved = file::resolve(path).or_else(|_| std::path::absolute(path));
        resolved.as_deref().unwrap_or(path).display().to_string()
    }
}
