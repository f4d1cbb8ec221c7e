//! What a document knows of its backups.

use std::sync::Arc;

use super::store::Backup;
use super::strays::StrayBackup;
use super::writer::BackupWriter;
use crate::base::Source;

/// By default a document makes none.
#[derive(Default)]
pub(in crate::document) struct Backups {
    pub(super) writer: Option<BackupWriter>,
    /// The text and the saved text that the writer was last told of.
    pub(super) last_seen: Option<(Arc<Source>, Arc<Source>)>,
    /// The newest is last.
    pub(super) abandoned: Vec<Backup>,
    /// One that goes by the name of this grammar, but cannot be offered.
    pub(super) stray: Option<StrayBackup>,
}
