//! Chooses among readings as tree-sitter does. A tree weighs the sum of the `prec.dynamic` of all its rules, and the
//! heaviest wins. So, unlike Bison's `%dprec`, a mark deep inside a reading counts too.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::readings::{ReadingId, Readings, Value};
use crate::parse::{NodeId, Run};

/// For each node that has been weighed, the weight of its heaviest reading.
#[derive(Default)]
pub(super) struct Weights(FxHashMap<NodeId, i64>);

impl Weights {
    /// The nodes from before the split count for nothing, since all readings of one node have the same of those.
    pub(super) fn of(&mut self, run: &Run, readings: &Readings, reading: ReadingId) -> i64 {
        let mut pending =
            Vec::from_iter(readings.children(run, reading).into_iter().map(|child| (child, false)));
        while let Some((node, are_children_done)) = pending.pop() {
            let Value::Open(first) = readings.value(run, node) else { continue };
            if are_children_done {
                let heaviest = readings.list(first).map(|own| self.sum(run, readings, own)).max();
                self.0.insert(node, heaviest.unwrap_or(0));
            } else if let Entry::Vacant(unweighed) = self.0.entry(node) {
                // It counts as weighed from now on, so that a cycle ends.
                unweighed.insert(0);
                pending.push((node, true));
                for own in readings.list(first) {
                    pending.extend(readings.children(run, own).into_iter().map(|child| (child, false)));
                }
            }
        }
        self.sum(run, readings, reading)
    }

    /// For a node that has gained readings.
    pub(super) fn forget(&mut self, node: NodeId) {
        self.0.remove(&node);
    }

    fn sum(&self, run: &Run, readings: &Readings, reading: ReadingId) -> i64 {
        let own =
            run.grammar().rules[readings.all[reading].rule].marks.as_ref().map_or(0, |marks| marks.weight);
        i64::from(own)
            + readings.children(run, reading).iter().filter_map(|child| self.0.get(child)).sum::<i64>()
    }
}
