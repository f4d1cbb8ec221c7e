//! Reading files up to a limit, and finding where a path leads.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::{Diagnostic, Limits, Source, Span};

const BYTES_PER_MEGABYTE: u64 = 1_000_000;
/// Linux takes a longer chain of symbolic links for a loop.
const MOST_LINKS: usize = 40;

/// Reads a file, or standard input for `-`.
pub(crate) fn read(path: &Path, limits: &Limits) -> Result<Source> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
    let limit = limits.megabytes as u64 * BYTES_PER_MEGABYTE;
    // One byte more than the limit is enough to tell that the file is too large.
    let bytes = if is_stdin { read_stdin(limit + 1) } else { read_file(path, limit + 1) };
    let bytes = bytes.with_context(|| format!("cannot read {name}"))?;
    check_size(&name, bytes.len() as u64, limits)?;
    Source::decode(&name, bytes)
}

pub(super) fn check_size(name: &str, bytes: u64, limits: &Limits) -> Result<()> {
    ensure!(
        bytes <= limits.megabytes as u64 * BYTES_PER_MEGABYTE,
        "{name} is larger than the limit of {} MB; --max-megabytes raises it",
        limits.megabytes
    );
    Ok(())
}

/// Refuses a text that is too large for a reader that keeps something for each character. `kind` is what it is.
pub(crate) fn check_size_for_close_reading(source: &Source, kind: &str) -> Result<(), Diagnostic> {
    let megabytes = Limits::MEGABYTES_READ_CLOSELY;
    if source.text.len() as u64 <= megabytes as u64 * BYTES_PER_MEGABYTE {
        return Ok(());
    }
    Err(Diagnostic::error(Span::at(0), format!("this file passes the limit of {megabytes} MB for {kind}")))
}

/// Whether a path leads to a file that can be read again. A pipe, a device and standard input cannot.
pub(crate) fn is_regular(path: &Path) -> bool {
    path != Path::new("-") && path.is_file()
}

/// Like [`read`], for a path that lrdbg opens unasked. A pipe or a device would keep it waiting.
pub(crate) fn read_regular(path: &Path, limits: &Limits) -> Result<Source> {
    fs::metadata(path).with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(is_regular(path), "cannot read {}: it is not a plain file", path.display());
    read(path, limits)
}

fn read_stdin(most_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().take(most_bytes).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn read_file(path: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    // The spare byte is room for the last read, which finds the end.
    let capacity = file.metadata()?.len().saturating_add(1).min(most_bytes);
    let mut bytes = Vec::with_capacity(capacity as usize);
    file.take(most_bytes).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An absolute path without `.` and `..`. It goes by the names alone, so the file need not exist.
pub(crate) fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

/// The absolute path, without symbolic links, of the file that writing to `path` would reach. Its folder
/// must exist, but the file itself need not.
pub(crate) fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = folder_of(&path);
        match (fs::read_link(&path), path.file_name()) {
            (Ok(target), _) => path = folder.join(target),
            (Err(_), Some(name)) => return Ok(folder.canonicalize()?.join(name)),
            (Err(_), None) => return path.canonicalize(),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn an_endless_file_is_refused() {
        let error = read(Path::new("/dev/zero"), &Limits { megabytes: 1, ..Limits::DEFAULT }).unwrap_err();
        assert!(error.to_string().contains("limit of 1 MB"));
    }
}
