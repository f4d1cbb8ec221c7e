//! The debugger on the screen.
//!
//! `state` holds all that is known, `update` changes it, and `draw` shows it. None of those touches the
//! terminal, which is `terminal`'s job, so tests drive them directly. Slow work goes to `jobs`.

mod commands;
mod draw;
mod jobs;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod update;

use std::path::PathBuf;
use std::sync::Arc;

use crate::base::Limits;
use crate::input::{FlexLexer, RawInput};
use crate::parse::Recovery;
use crate::table::{Approach, Table};
pub use terminal::run;

pub struct Setup {
    /// A first table to show. If it is not by the method wanted, that one is built in the background.
    pub table: Arc<Table>,
    /// Where the grammar is saved, unless it is built in or came through a pipe.
    pub path: Option<PathBuf>,
    pub input: Option<RawInput>,
    pub state: Option<usize>,
    pub settings: Settings,
}

pub struct Settings {
    /// `None` follows the file.
    pub approach: Option<Approach>,
    pub recovery: Option<Recovery>,
    pub lexer: Option<Arc<FlexLexer>>,
    pub limits: Limits,
    pub is_ascii: bool,
    pub has_colour: bool,
}
