//! Tests of the real binary.

#![cfg(unix)]

mod backups;
mod bounded;
mod commands;
mod docs;
#[path = "../support/editor.rs"]
mod editor;
mod files;
mod findings;
mod generate;
mod history;
mod jobs;
mod lsp;
mod pages;
#[path = "../../src/testing/random.rs"]
mod random;
mod screen;
mod suite;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use support::Terminal;
use tempfile::TempDir;

const SMALL: (u16, u16) = (80, 24);

fn is_restored(screen: &vt100::Screen) -> bool {
    !screen.alternate_screen()
        && !screen.hide_cursor()
        && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
}

fn assert_restored(terminal: &mut Terminal, code: u32) {
    terminal.until("the terminal restored", is_restored);
    assert_eq!(terminal.child.wait().unwrap().exit_code(), code);
}

/// `name` is a signal's, without `SIG`.
fn send_signal(name: &str, process: u32) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).status().unwrap().success());
}

/// A scratch folder with a copy of `grammars/` in it.
struct Folder(TempDir);

struct Finished {
    code: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.shell(&format!("cp -R '{}/grammars' .", env!("CARGO_MANIFEST_DIR")));
        folder
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a line of shell there, with `lrdbg` on the path.
    fn shell(&self, line: &str) -> Finished {
        let path = format!(
            "{}:{}",
            Path::new(support::LRDBG).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let output = Command::new("sh")
            .args(["-c", line])
            .env("PATH", path)
            .env("NO_COLOR", "1")
            .env("GIT_CONFIG_GLOBAL", self.path("no-settings"))
            // Where the tests are run from a hook, these would lead git to this project's own repository.
            .env_remove("GIT_DIR")
            .env_remove("GIT_WORK_TREE")
            .env_remove("GIT_INDEX_FILE")
            .env("XDG_STATE_HOME", self.path("state"))
            .current_dir(self.0.path())
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Finished { code: output.status.code().unwrap(), out: text(&output.stdout), err: text(&output.stderr) }
    }
}
