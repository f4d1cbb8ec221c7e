//! Reading files up to a limit, and replacing them safely.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::{Limits, Source};

const BYTES_PER_MEGABYTE: u64 = 1_000_000;

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path, limits: &Limits) -> Result<Source> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
    let limit = limits.megabytes as u64 * BYTES_PER_MEGABYTE;
    // One byte more than the limit is enough to tell that the file is too large.
    let bytes = if is_stdin { read_stdin(limit + 1) } else { read_file(path, limit + 1) };
    let bytes = bytes.with_context(|| format!("cannot read {name}"))?;
    ensure!(
        bytes.len() as u64 <= limit,
        "{name} is larger than the limit of {} MB; --max-megabytes raises it",
        limits.megabytes
    );
    Source::decode(&name, bytes)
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

/// Replaces a file all at once or not at all. A symbolic link stays one, and permissions are kept.
pub fn replace(path: &Path, source: &Source) -> Result<()> {
    let bytes = source.encoding.encode(&source.text)?;
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let old = fs::metadata(&target).ok();
    if let Some(old) = &old {
        ensure!(old.is_file(), "it is not an ordinary file");
        ensure!(!old.permissions().readonly(), "the file is read-only");
    }
    let mut builder = tempfile::Builder::new();
    // A new file gets the permissions that the umask leaves, as it would from any other program.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut draft = builder.tempfile_in(folder_of(&target))?;
    if let Some(old) = &old {
        copy_owner_and_permissions(old, draft.as_file())?;
    }
    draft.write_all(&bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(&target)?;
    Ok(())
}

fn copy_owner_and_permissions(old: &fs::Metadata, new: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and anyone else still wants the save.
        fchown(new, Some(old.uid()), Some(old.gid())).ok();
    }
    new.set_permissions(old.permissions())
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_save_keeps_the_link_the_permissions_and_the_encoding() {
        let folder = tempfile::tempdir().unwrap();
        let real = folder.path().join("real.y");
        let link = folder.path().join("link.y");
        fs::write(&real, b"caf\xe9").unwrap();
        fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
        symlink(&real, &link).unwrap();
        let source = read(&link, &Limits::DEFAULT).unwrap();
        replace(&link, &source.with_text("café!".into())).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"caf\xe9!");
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[test]
    fn an_endless_file_is_refused() {
        let error = read(Path::new("/dev/zero"), &Limits { megabytes: 1, ..Limits::DEFAULT }).unwrap_err();
        assert!(error.to_string().contains("limit of 1 MB"));
    }
}
