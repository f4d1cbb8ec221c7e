//! Why the table has its conflicts. Progress counts the conflicts, once for each of the two passes.

use rustc_hash::FxHashMap;

use crate::base::IndexVec;
use crate::document::inputs::{Inputs, LazyExplainer, Same};
use crate::document::query::{Query, Work};
use crate::explain::{self, Explanation, Group};
use crate::table::{Cell, ConflictId, Table};

/// Every conflict, a part for each as it is found: first with its examples, and later with its verdict.
#[derive(PartialEq)]
pub struct Explanations(Same<LazyExplainer>);

#[derive(Default)]
pub struct ExplanationsSoFar {
    pub by_cell: FxHashMap<Cell, Explanation>,
    /// Empty until every conflict has been through the first pass.
    pub groups: Vec<Group>,
}

impl Query for Explanations {
    type Options = ();
    type Output = ExplanationsSoFar;

    fn new(inputs: &Inputs, (): &()) -> Option<Self> {
        Some(Self(Same::of(inputs.explainer()?)))
    }

    fn run(&self, work: &Work<ExplanationsSoFar>) {
        self.0.get(work.limits).explain_all(work.progress, |explanation| {
            let mut part = ExplanationsSoFar::default();
            part.by_cell.insert(explanation.cell, explanation.clone());
            work.send(part);
        });
    }

    fn merge(&self, earlier: Option<ExplanationsSoFar>, part: ExplanationsSoFar) -> ExplanationsSoFar {
        let table: &Table = &self.0.table;
        let mut all = earlier.unwrap_or_default();
        all.by_cell.extend(part.by_cell);
        if all.groups.is_empty() && all.by_cell.len() == table.conflicts.len() {
            let in_order =
                table.conflicts.enumerated().map(|(id, conflict)| (id, &all.by_cell[&conflict.cell]));
            all.groups = explain::groups(&table.grammar, in_order);
        }
        all
    }
}

/// Every conflict in one part, for a caller that waits for them all. No explanation is copied, and the
/// groups go by the examples that the proofs left.
#[derive(PartialEq)]
pub struct ConflictReport(Same<LazyExplainer>);

pub struct AllExplanations {
    pub explanations: IndexVec<ConflictId, Explanation>,
    pub groups: Vec<Group>,
}

impl Query for ConflictReport {
    type Options = ();
    type Output = AllExplanations;

    fn new(inputs: &Inputs, (): &()) -> Option<Self> {
        Some(Self(Same::of(inputs.explainer()?)))
    }

    fn run(&self, work: &Work<AllExplanations>) {
        let explanations = self.0.get(work.limits).explain_all(work.progress, |_| ());
        let groups = explain::groups(&self.0.table.grammar, explanations.enumerated());
        work.send(AllExplanations { explanations, groups });
    }
}

/// One cell that several actions want. A conflict gets only its examples here, as [`Explanations`] will
/// prove it. A cell that precedence settled gets its verdict too.
#[derive(PartialEq)]
pub struct CellExplanation {
    explainer: Same<LazyExplainer>,
    cell: Cell,
}

impl Query for CellExplanation {
    type Options = Cell;
    type Output = Explanation;

    fn new(inputs: &Inputs, &cell: &Cell) -> Option<Self> {
        Some(Self { explainer: Same::of(inputs.explainer()?), cell })
    }

    fn run(&self, work: &Work<Explanation>) {
        let is_settled = self.explainer.table.conflict_at(self.cell).is_none();
        let explainer = self.explainer.get(work.limits);
        explainer.explain_cell(self.cell, is_settled, |explanation| work.send(explanation.clone()));
    }
}
