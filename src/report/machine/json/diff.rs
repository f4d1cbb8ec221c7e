//! The document of `diff`: what a change does to the conflicts and to the language.

use std::io::{self, Write};

use serde::Serialize;

use super::lazy::fields;
use super::{tree, write_document};
use crate::compare::{Effect, Sentence};

pub fn diff(out: &mut impl Write, effect: &Effect) -> io::Result<()> {
    let [before, after] = effect.counts();
    let conflicts = fields!(
        before: before.total(),
        after: after.total(),
        settled: effect.differences.settled.len(),
        added: effect.differences.added.len(),
    );
    let body = fields!(
        conflicts: conflicts,
        alike: effect.differences.is_empty(),
        lost: sentence_list(effect, &effect.lost),
        gained: sentence_list(effect, &effect.gained),
        reparsed: sentence_list(effect, &effect.reparsed),
    );
    write_document(out, body)
}

/// The tree is `null` on a side that rejects the sentence.
fn sentence_list(effect: &Effect, sentences: &[Sentence]) -> Vec<impl Serialize> {
    let mut list = Vec::new();
    for sentence in sentences {
        let tree_on =
            |side: usize| tree::to_json(&effect.tables[side].grammar, sentence.trees[side].as_ref()?);
        list.push(fields!(tokens: &sentence.names, before: tree_on(0), after: tree_on(1)));
    }
    list
}
