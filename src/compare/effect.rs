//! What a change does to the language, shown by sentences.

use std::sync::Arc;

use super::sides::Sides;
use super::{Differences, sentences};
use crate::base::Progress;
use crate::parse::Tree;
use crate::table::{Counts, Table};

/// Of each kind of sentence, only the shortest few are worth reading.
const MOST_SHOWN: usize = 8;

#[derive(Clone, Debug)]
pub struct Sentence {
    /// The tokens by name, since the two grammars may number them differently.
    pub names: Vec<String>,
    /// By the old table and by the new; `None` where it is rejected.
    pub trees: [Option<Tree>; 2],
}

/// Each sentence has been run through both tables. An empty list proves nothing, unless `differences` is
/// empty too.
#[derive(Debug)]
pub struct Effect {
    /// The old one and the new.
    pub tables: [Arc<Table>; 2],
    pub differences: Arc<Differences>,
    pub lost: Vec<Sentence>,
    pub gained: Vec<Sentence>,
    pub reparsed: Vec<Sentence>,
}

impl Effect {
    pub fn between(old: &Arc<Table>, new: &Arc<Table>, progress: &Progress) -> Self {
        Self::new([old.clone(), new.clone()], Arc::new(Differences::new(old, new)), progress)
    }

    pub fn new(tables: [Arc<Table>; 2], differences: Arc<Differences>, progress: &Progress) -> Self {
        let [old, new] = &tables;
        let found = sentences::find(Sides { old, new }, &differences, progress);
        Self {
            tables,
            differences,
            lost: shortest_few(found.lost),
            gained: shortest_few(found.gained),
            reparsed: shortest_few(found.reparsed),
        }
    }

    pub fn counts(&self) -> [Counts; 2] {
        self.tables.each_ref().map(|table| table.counts())
    }

    pub fn sentences(&self) -> impl Iterator<Item = &Sentence> {
        self.lost.iter().chain(&self.reparsed).chain(&self.gained)
    }

    /// Whether something that the old table accepted now fails or means something else.
    pub fn breaks_sentences(&self) -> bool {
        !self.lost.is_empty() || !self.reparsed.is_empty()
    }
}

fn shortest_few(mut sentences: Vec<Sentence>) -> Vec<Sentence> {
    sentences.sort_by_key(|sentence| sentence.names.len());
    sentences.truncate(MOST_SHOWN);
    sentences
}
