//! Every version of the text since it was opened. Texts are small and grammars are not, so only the texts
//! are kept.

use std::sync::Arc;

use crate::base::Source;

struct Version {
    source: Arc<Source>,
    /// The generation of the file that this version descends from.
    generation: usize,
}

pub struct History {
    versions: Vec<Version>,
    position: usize,
    /// Goes up whenever the file gets a text that does not descend from its last one.
    file_generation: usize,
}

impl History {
    pub fn new(source: Arc<Source>) -> Self {
        Self { versions: vec![Version { source, generation: 0 }], position: 0, file_generation: 0 }
    }

    /// Adds a version after the present one, in place of those that could be redone.
    pub fn push(&mut self, source: Arc<Source>) {
        let generation = self.versions[self.position].generation;
        self.position += 1;
        self.versions.truncate(self.position);
        self.versions.push(Version { source, generation });
    }

    pub fn undo(&mut self) -> Option<Arc<Source>> {
        self.move_to(self.position.checked_sub(1)?)
    }

    pub fn redo(&mut self) -> Option<Arc<Source>> {
        self.move_to(self.position + 1)
    }

    fn move_to(&mut self, position: usize) -> Option<Arc<Source>> {
        let source = self.versions.get(position)?.source.clone();
        self.position = position;
        Some(source)
    }

    /// Whether the present version comes from before the file was last read, and so lacks what was new in it.
    pub fn is_outdated(&self) -> bool {
        self.versions[self.position].generation != self.file_generation
    }

    /// Notes that the file holds the present version, and that no other version descends from it.
    pub fn start_generation(&mut self) {
        self.file_generation += 1;
        self.versions[self.position].generation = self.file_generation;
    }
}
