//! The abandoned backups that no document offers: those that cannot be read, and those whose grammar is gone.
//!
//! Each may hold the only copy of some work. So none is ever removed, and the user is told where it is.

use std::fmt;
use std::path::{Path, PathBuf};

use super::store;

pub(crate) struct StrayBackup {
    path: PathBuf,
    fault: Fault,
}

enum Fault {
    /// With the reason.
    Unreadable(String),
    /// With the path that the grammar had.
    GrammarGone(String),
}

pub(crate) fn stray_backups(folder: &Path) -> Vec<StrayBackup> {
    among(store::files(folder))
}

pub(super) fn among(paths: Vec<PathBuf>) -> Vec<StrayBackup> {
    let mut strays = Vec::new();
    for path in paths {
        let fault = match store::read(&path) {
            Ok(contents) if is_gone(Path::new(&contents.key)) => Fault::GrammarGone(contents.key),
            Ok(_) => continue,
            Err(error) => Fault::Unreadable(error.to_string()),
        };
        // Its owner may have replaced it meanwhile.
        if !matches!(store::take_over(&path), Ok(None)) && path.exists() {
            strays.push(StrayBackup { path, fault });
        }
    }
    strays
}

/// A built-in grammar has no file to lose, and goes by a name that is no absolute path.
fn is_gone(grammar: &Path) -> bool {
    grammar.is_absolute() && !grammar.exists()
}

impl fmt::Display for StrayBackup {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let path = self.path.display();
        match &self.fault {
            Fault::Unreadable(reason) => {
                write!(formatter, "A backup of unsaved edits cannot be read: {reason}. It is {path}")
            }
            Fault::GrammarGone(grammar) => write!(
                formatter,
                "Unsaved edits are left of a file that is gone. `lrdbg --new {grammar}` offers them. They are in {path}"
            ),
        }
    }
}
