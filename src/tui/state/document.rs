//! The grammar file, with every version of it since it was opened.

use std::path::PathBuf;
use std::sync::Arc;

use crate::grammar::Grammar;
use crate::tui::commands::Direction;

pub struct Document {
    pub path: Option<PathBuf>,
    /// Texts are small and grammars are not, so only the texts of other versions are kept.
    versions: Vec<String>,
    position: usize,
    pub current: Arc<Grammar>,
    /// The version last read from the file or written to it.
    pub saved: Arc<Grammar>,
    /// Why the file as it now is on disk cannot be used.
    pub trouble: Option<String>,
}

impl Document {
    pub fn new(path: Option<PathBuf>, grammar: Arc<Grammar>) -> Self {
        Self {
            path,
            versions: vec![grammar.source.text.clone()],
            position: 0,
            current: grammar.clone(),
            saved: grammar,
            trouble: None,
        }
    }

    pub fn is_edited(&self) -> bool {
        self.current.source.text != self.saved.source.text
    }

    pub fn push(&mut self, grammar: Arc<Grammar>) {
        self.position += 1;
        self.versions.truncate(self.position);
        self.versions.push(grammar.source.text.clone());
        self.current = grammar;
    }

    /// Moves through the versions, and returns the text for the caller to make current.
    pub fn travel(&mut self, direction: Direction) -> Option<String> {
        self.position = self
            .position
            .checked_add_signed(direction.sign())
            .filter(|&position| position < self.versions.len())?;
        Some(self.versions[self.position].clone())
    }
}
