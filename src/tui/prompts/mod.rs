//! The questions on the bottom line, and what their answers do.

mod backups;
pub(super) mod broken_file;
pub(super) mod command;
pub(super) mod export;
pub(super) mod files;
pub(super) mod input;
pub(super) mod state;
pub(super) mod text;
