//! Sets the methods side by side on one grammar.

use std::sync::Arc;

use super::Effect;
use crate::base::{Limits, Progress};
use crate::grammar::Grammar;
use crate::table::predictive::PredictiveTable;
use crate::table::{BuildError, Counts, Method, Table};

#[derive(Debug)]
pub enum MethodSummary {
    /// The number of states, and the conflicts.
    Table(Method, Result<(usize, Counts), BuildError>),
    /// The conflicts of the LL(1) table.
    TopDown(Result<usize, BuildError>),
    /// From LALR to IELR, which parses exactly as the canonical table does.
    Merging(Effect),
}

impl MethodSummary {
    pub fn merging(&self) -> Option<&Effect> {
        if let Self::Merging(effect) = self { Some(effect) } else { None }
    }
}

/// Reports each result as it is known, since the canonical table can take long.
pub fn compare_methods(
    grammar: &Arc<Grammar>,
    limits: &Limits,
    progress: &Progress,
    mut report: impl FnMut(MethodSummary),
) {
    report(MethodSummary::TopDown(
        PredictiveTable::new(grammar.clone(), limits).map(|table| table.conflicts.len()),
    ));
    let mut lalr = None;
    for method in Method::ALL.into_iter().take_while(|_| !progress.is_cancelled()) {
        let table = Table::build(grammar.clone(), method, limits, progress).map(Arc::new);
        report(MethodSummary::Table(
            method,
            table.as_ref().map(|table| (table.state_count(), table.counts())).map_err(|error| *error),
        ));
        match (method, table, &lalr) {
            (Method::Lalr, Ok(table), _) => lalr = Some(table),
            (Method::Ielr, Ok(ielr), Some(lalr)) => {
                report(MethodSummary::Merging(Effect::between(lalr, &ielr, progress)))
            }
            _ => {}
        }
    }
}
