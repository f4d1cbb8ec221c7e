//! What the workers have found out about the table on the screen.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::Diagnostic;
use crate::compare::{Differences, Effect, MethodSummary};
use crate::explain::{self, Explainer, Explanation, Group};
use crate::fix::Fix;
use crate::report::text::recoveries;
use crate::table::{Cell, ConflictId, Table};

#[derive(Default)]
pub struct Findings {
    /// The workers have yet to be started.
    pub are_due: bool,
    pub explainer: Option<Arc<Explainer>>,
    pub explanations: FxHashMap<Cell, Explanation>,
    /// Empty until every conflict has its cause.
    pub groups: Vec<Group>,
    pub warnings: Vec<Diagnostic>,
    pub lexer_warnings: Vec<Diagnostic>,
    /// Against the saved file: its table and the differences at once, and the sentences later.
    pub comparison: Option<(Arc<Table>, Arc<Differences>)>,
    pub effect: Option<Effect>,
    pub fixes: Vec<Fix>,
    pub methods: Vec<MethodSummary>,
    pub recoveries: Vec<recoveries::Summary>,
}

impl Findings {
    /// Says whether this completed the groups.
    pub fn add(&mut self, table: &Table, explanation: Explanation) -> bool {
        // A late first pass must not undo a proof.
        if self.explanations.get(&explanation.cell).is_none_or(|known| known.verdict.is_none()) {
            self.explanations.insert(explanation.cell, explanation);
        }
        if !self.groups.is_empty() || self.explanations.len() < table.conflicts.len() {
            return false;
        }
        let all: Option<Vec<_>> = table
            .conflicts
            .enumerated()
            .map(|(id, conflict)| Some((id, self.explanations.get(&conflict.cell)?)))
            .collect();
        self.groups = explain::groups(&table.grammar, all.into_iter().flatten());
        !self.groups.is_empty()
    }

    /// The conflicts by cause, or in the table's order until the causes are known.
    pub fn order(&self, table: &Table) -> Vec<ConflictId> {
        match self.groups[..] {
            [] => table.conflicts.indices().collect(),
            _ => self.groups.iter().flat_map(|group| group.conflicts.iter().copied()).collect(),
        }
    }

    /// A conflict's group. Until all are known, it stands alone.
    pub fn group_of(&self, table: &Table, cell: Cell) -> Option<Group> {
        let id = table.conflict_at(cell)?;
        let alone = || Some(Group::of(id, self.explanations.get(&cell)?));
        self.groups.iter().find(|group| group.conflicts.contains(&id)).cloned().or_else(alone)
    }
}
