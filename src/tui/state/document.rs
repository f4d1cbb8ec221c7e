//! The grammar file, with every version of it since it was opened.

use std::path::PathBuf;
use std::sync::Arc;

use crate::grammar::Grammar;
use crate::tui::commands::Direction;

pub struct Document {
    pub path: Option<PathBuf>,
    /// Texts are small and grammars are not, so only the texts of other versions are kept.
    /// Each has the number of the reading of the file that it comes from.
    versions: Vec<(String, usize)>,
    readings: usize,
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
            versions: vec![(grammar.source.text.clone(), 0)],
            readings: 0,
            position: 0,
            current: grammar.clone(),
            saved: grammar,
            trouble: None,
        }
    }

    pub fn is_edited(&self) -> bool {
        self.current.source.text != self.saved.source.text
    }

    /// Whether the present version comes from before the file was last read, and so lacks what was new in it.
    pub fn is_outdated(&self) -> bool {
        self.versions[self.position].1 != self.readings
    }

    pub fn push(&mut self, grammar: Arc<Grammar>) {
        self.versions.truncate(self.position + 1);
        self.versions.push((grammar.source.text.clone(), self.versions[self.position].1));
        (self.position, self.current) = (self.position + 1, grammar);
    }

    /// Notes that the present version is what the file holds.
    pub fn mark_saved(&mut self) {
        (self.saved, self.trouble) = (self.current.clone(), None);
        self.readings += usize::from(self.is_outdated());
        self.versions[self.position].1 = self.readings;
    }

    pub fn push_reading(&mut self, grammar: Arc<Grammar>) {
        self.push(grammar);
        self.readings += 1;
        self.mark_saved();
    }

    /// Moves through the versions, and returns the text for the caller to make current.
    pub fn travel(&mut self, direction: Direction) -> Option<String> {
        self.position = self
            .position
            .checked_add_signed(direction.sign())
            .filter(|&position| position < self.versions.len())?;
        Some(self.versions[self.position].0.clone())
    }
}
