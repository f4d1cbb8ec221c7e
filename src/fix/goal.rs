//! The conflicts that a cure is to end, and how to know them in the table of a candidate.
//!
//! A candidate has other states, so a conflict is known by its *signature*: its token, whether that can be
//! shifted, and the old rules behind its reductions. The old conflicts outside the goal are bystanders. Any
//! conflict of a candidate that has no bystander's signature is *open*, whether it is old or newly made.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::candidate::Candidate;
use crate::grammar::{RuleId, Terminal};
use crate::table::{Conflict, ConflictId, Counts, Table};

#[derive(PartialEq, Eq, Hash)]
struct Signature {
    terminal: Terminal,
    /// `None` stands for the shift.
    actions: Vec<Option<RuleId>>,
}

impl Signature {
    fn of(conflict: &Conflict, source_of: impl Fn(RuleId) -> RuleId) -> Self {
        let actions = conflict.actions.iter().map(|action| action.rule().map(&source_of));
        Self { terminal: conflict.cell.terminal, actions: actions.collect() }
    }
}

pub struct Goal {
    bystanders: FxHashSet<Signature>,
}

impl Goal {
    /// It takes in the other conflicts that have the signature of one of these.
    pub fn new(table: &Table, conflicts: &[ConflictId]) -> Self {
        let signature = |conflict| Signature::of(conflict, |rule| rule);
        let mut bystanders: FxHashSet<_> = table.conflicts.iter().map(signature).collect();
        for &id in conflicts {
            bystanders.remove(&signature(&table.conflicts[id]));
        }
        Self { bystanders }
    }

    pub fn open_conflicts(&self, candidate: &Candidate) -> Vec<ConflictId> {
        let mut open = Vec::new();
        for (id, conflict) in candidate.table.conflicts.enumerated() {
            if !self.bystanders.contains(&Signature::of(conflict, |rule| candidate.draft.sources[rule])) {
                open.push(id);
            }
        }
        open
    }
}

/// Whether a rule's own `%expect` counts the conflict, which is then meant to stay.
pub fn is_expected_by_rule(table: &Table, conflict: ConflictId) -> bool {
    let mut rules = table.conflicts[conflict].actions.iter().filter_map(|action| action.rule());
    rules.any(|rule| table.grammar.settings.expectation_of(rule).is_some())
}

/// Of these conflicts, those that go beyond `%expect`, if the lost level of one token accounts for just so many.
/// The others were there before, and a level for their tokens would regroup sentences that nobody asked about.
pub fn excess_among(table: &Table, conflicts: &[ConflictId]) -> Option<Vec<ConflictId>> {
    let mut by_token: BTreeMap<Terminal, Vec<ConflictId>> = BTreeMap::new();
    for &id in conflicts {
        let conflict = &table.conflicts[id];
        let lacking =
            table.grammar.tokens_without_precedence(conflict.reduced_rules(), [conflict.cell.terminal]);
        if conflict.has_shift() && lacking.len() == 1 {
            by_token.entry(*lacking.first()?).or_default().push(id);
        }
    }
    by_token.retain(|_, part| part.len() < conflicts.len() && is_excess(table, part));
    if by_token.len() == 1 { by_token.into_values().next() } else { None }
}

/// Whether the file has as many conflicts as it expects, but for these.
pub fn is_excess(table: &Table, conflicts: &[ConflictId]) -> bool {
    let count = Counts::of(conflicts.iter().map(|&id| &table.conflicts[id])).total();
    count + table.expected_counts().total() == table.counts().total()
}
