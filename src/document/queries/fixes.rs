//! Precedence declarations that settle conflicts, each tried on the table.

use crate::document::inputs::{Inputs, Same};
use crate::document::query::{Query, Work, append};
use crate::fix::{self, Fix, Reading};
use crate::table::{ConflictId, Table};

#[derive(Clone, PartialEq)]
pub struct FixOptions {
    pub conflicts: Vec<ConflictId>,
    /// There is at most one fix for each, and none that repeats an earlier one.
    pub readings: Vec<Reading>,
}

#[derive(PartialEq)]
pub struct Fixes {
    table: Same<Table>,
    options: FixOptions,
}

impl Query for Fixes {
    type Options = FixOptions;
    type Output = Vec<Fix>;

    fn new(inputs: &Inputs, options: &FixOptions) -> Option<Self> {
        Some(Self { table: Same::of(inputs.table_in_use()?), options: options.clone() })
    }

    fn run(&self, work: &Work<Vec<Fix>>) {
        let FixOptions { conflicts, readings } = &self.options;
        let mut texts = Vec::new();
        for &reading in readings {
            let Some(fix) = fix::propose(&self.table, conflicts, reading, work.limits, work.progress) else {
                continue;
            };
            let text = &fix.effect.tables.new.grammar.source.text;
            if !texts.contains(text) {
                texts.push(text.clone());
                work.send(vec![fix]);
            }
        }
    }

    fn merge(&self, earlier: Option<Vec<Fix>>, part: Vec<Fix>) -> Vec<Fix> {
        append(earlier, part)
    }
}
