//! Backups of unsaved edits, which outlive a closed terminal, a killed process and a panic.
//!
//! While a document has unsaved edits, its text is also in a file of the backup folder. Saving, undoing
//! every edit, and giving the edits up remove that file. So one that is there at the next start, and that
//! no running lrdbg owns, is *abandoned*, and the document offers it until it is restored or discarded.
//!
//! `store` has the files and their locks, and `writer` the thread that keeps typing from waiting for them.
//! `strays` finds the abandoned ones that no document would offer.

mod offers;
mod state;
mod store;
mod strays;
mod writer;

pub(crate) use offers::BackupOffer;
pub(super) use state::Backups;
pub(crate) use strays::stray_backups;
pub(crate) use writer::BackupWriter;
