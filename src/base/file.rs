//! Reading files up to a limit, and replacing them safely.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::{Limits, Source};

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path, limits: &Limits) -> Result<Source> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
    let limit = limits.megabytes as u64 * 1_000_000;
    let mut bytes = Vec::new();
    let outcome = if is_stdin {
        io::stdin().take(limit + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| {
            bytes.reserve(file.metadata()?.len().min(limit) as usize + 1);
            file.take(limit + 1).read_to_end(&mut bytes)
        })
    };
    outcome.with_context(|| format!("cannot read {name}"))?;
    ensure!(
        bytes.len() as u64 <= limit,
        "{name} is larger than the limit of {} MB; --max-megabytes raises it",
        limits.megabytes
    );
    Source::decode(&name, bytes)
}

/// Replaces a file all at once or not at all. A symbolic link stays one, and permissions are kept.
pub fn replace(path: &Path, source: &Source) -> Result<()> {
    let bytes = source.encoding.encode(&source.text)?;
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let old = fs::metadata(&target).ok();
    ensure!(old.as_ref().is_none_or(|old| old.is_file()), "it is not an ordinary file");
    ensure!(old.as_ref().is_none_or(|old| !old.permissions().readonly()), "the file is read-only");
    let mut builder = tempfile::Builder::new();
    // A new file gets the permissions that the umask leaves, as it would from any other program.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut draft = builder.tempfile_in(folder_of(&target))?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and anyone else still wants the save.
            fchown(draft.as_file(), Some(old.uid()), Some(old.gid())).ok();
        }
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.write_all(&bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(&target)?;
    Ok(())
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
        let (real, link) = (folder.path().join("real.y"), folder.path().join("link.y"));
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
