//! How much work one `fix` may do. A unit is a state or an item of a table that is built.

use crate::base::{Limits, Progress};
use crate::table::{Method, Table};

/// The most that the progress counts up to.
pub const PROGRESS_STEPS: usize = 100;

/// It allows about three hundred tables of PostgreSQL's grammar.
const TOTAL: usize = 6_000_000;
/// Making a model and setting up its table, however small they are.
const WORK_PER_TABLE: usize = 300;
/// IELR builds the LALR table and then splits it, which takes about so many times as long.
const IELR_FACTOR: usize = 5;
/// A rewritten grammar may have twice the states, and so many more.
const SPARE_STATES: usize = 1000;

pub struct Budget<'a> {
    pub progress: &'a Progress,
    pub limits: &'a Limits,
    spent: usize,
}

impl<'a> Budget<'a> {
    pub fn new(limits: &'a Limits, progress: &'a Progress) -> Self {
        Self { progress, limits, spent: 0 }
    }

    pub fn left(&self) -> usize {
        if self.progress.is_cancelled() { 0 } else { TOTAL.saturating_sub(self.spent) }
    }

    pub fn spend(&mut self, work: usize) {
        self.spent = self.spent.saturating_add(work);
        self.progress.set(self.spent.min(TOTAL) / (TOTAL / PROGRESS_STEPS));
    }

    /// For building the table of a grammar that is made from that of `table`.
    pub fn limits_beside(&self, table: &Table) -> Limits {
        let states = self.limits.states.min(2 * table.state_count() + SPARE_STATES);
        Limits { states, ..*self.limits }
    }
}

pub fn work_of_building(table: &Table, method: Method) -> usize {
    let factor = if method == Method::Ielr { IELR_FACTOR } else { 1 };
    WORK_PER_TABLE + factor * (table.state_count() + table.grammar.items.count()) + table.conflicts.len()
}
