//! The files in the backup folder.
//!
//! A process holds a lock on each file that it owns. The system lets go of a lock however the process
//! ends, so a file that can be locked is abandoned, and whoever locks it is its new owner. Two instances
//! on one grammar therefore neither overwrite nor offer each other's edits.
//!
//! A file is never changed. Each version gets a new name, which it takes when it is complete and locked.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::base::Source;

/// It goes up when a field changes its meaning, so that an earlier version does not restore the wrong text.
const FORMAT: u64 = 1;
/// Version 0.1 wrote no number.
const FORMAT_WITHOUT_NUMBER: u64 = 1;
const EXTENSION: &str = "json";
/// A backup's name starts with so many characters of its grammar's, which keeps it within any system's limit.
const LONGEST_PREFIX: usize = 40;

/// What is to be kept.
pub(super) struct Snapshot {
    /// Says which grammar it is.
    pub(super) key: String,
    pub(super) text: Arc<Source>,
    /// The file's text, if `text` was made from that.
    pub(super) base: Option<Arc<Source>>,
}

/// What a file holds: the texts of a [`Snapshot`].
pub(super) struct Contents {
    pub(super) key: String,
    pub(super) text: String,
    pub(super) base: Option<String>,
}

/// What was kept.
pub(super) struct Backup {
    pub(super) file: OwnedFile,
    pub(super) written: SystemTime,
    pub(super) text: String,
    pub(super) base: Option<String>,
}

/// Dropping it abandons the file.
pub(super) struct OwnedFile {
    path: PathBuf,
    lock: File,
}

impl OwnedFile {
    pub(super) fn remove(self) {
        fs::remove_file(&self.path).ok();
    }
}

fn prefix(key: &str) -> String {
    let name = Path::new(key).file_name().unwrap_or_default().to_string_lossy();
    let is_portable = |character: &char| character.is_alphanumeric() || "._-".contains(*character);
    name.chars().filter(is_portable).take(LONGEST_PREFIX).collect::<String>() + "-"
}

/// Only the user can read the folder and the file, whatever the grammar's own permissions are.
pub(super) fn write(folder: &Path, snapshot: &Snapshot) -> io::Result<OwnedFile> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)?;

    let base = snapshot.base.as_ref().map(|base| &base.text);
    let contents =
        json!({ "format": FORMAT, "grammar": snapshot.key, "text": snapshot.text.text, "base": base });
    let mut temporary = tempfile::Builder::new().prefix(&prefix(&snapshot.key)).tempfile_in(folder)?;
    // On a file system without locks, a backup that is offered too early is better than none.
    temporary.as_file().try_lock().ok();
    temporary.write_all(contents.to_string().as_bytes())?;
    temporary.as_file().sync_all()?;
    let path = temporary.path().with_added_extension(EXTENSION);
    Ok(OwnedFile { lock: temporary.persist_noclobber(&path)?, path })
}

/// All the backups in the folder, in the order of their names.
pub(super) fn files(folder: &Path) -> Vec<PathBuf> {
    let mut paths =
        Vec::from_iter(fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == EXTENSION));
    paths.sort();
    paths
}

/// Those of a grammar, and of any other with the same name.
pub(super) fn files_named_after(folder: &Path, key: &str) -> Vec<PathBuf> {
    let (mut paths, prefix) = (files(folder), prefix(key));
    paths.retain(|path| path.file_name().unwrap_or_default().to_string_lossy().starts_with(&prefix));
    paths
}

pub(super) fn read(path: &Path) -> Result<Contents> {
    const DAMAGED: &str = "it is damaged";
    let fields: Value = serde_json::from_slice(&fs::read(path)?).ok().context(DAMAGED)?;
    let format = fields.get("format").map_or(Some(FORMAT_WITHOUT_NUMBER), Value::as_u64).context(DAMAGED)?;
    ensure!(format <= FORMAT, "a later version of lrdbg wrote it");
    let text_of = |name: &str| fields[name].as_str().map(String::from);
    Ok(Contents {
        key: text_of("grammar").context(DAMAGED)?,
        text: text_of("text").context(DAMAGED)?,
        base: text_of("base"),
    })
}

/// `None` if the file has an owner.
pub(super) fn take_over(path: &Path) -> io::Result<Option<OwnedFile>> {
    // Some file systems lock only a file that is open for writing. Others lock a write-protected one too.
    let file = File::options().read(true).write(true).open(path).or_else(|_| File::open(path))?;
    // An owner removes its file before it lets go of the lock, so that is looked for second.
    if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) || !path.exists() {
        return Ok(None);
    }
    Ok(Some(OwnedFile { path: path.to_owned(), lock: file }))
}

/// Takes over the abandoned backups of a grammar. The newest is last.
pub(super) fn abandoned(folder: &Path, key: &str) -> Vec<Backup> {
    let mut backups = Vec::new();
    for path in files_named_after(folder, key) {
        if let Ok(contents) = read(&path)
            && contents.key == key
            && let Ok(Some(file)) = take_over(&path)
        {
            let written = file.lock.metadata().and_then(|metadata| metadata.modified());
            let written = written.unwrap_or_else(|_| SystemTime::now());
            backups.push(Backup { file, written, text: contents.text, base: contents.base });
        }
    }
    backups.sort_by_key(|backup| backup.written);
    backups
}
