//! Between which rules each conflict is, as tree-sitter's `conflicts` must name them.
//!
//! They are the rules of all the items that wanted the cell, even those that lost to another reduction. The items that
//! shift count only if the shift is still there. A `repeat` has no name of its own, so it stands for the rules that were
//! waiting for it, which `list_users` finds.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Cell, Conflict, ConflictId, ConflictSet, PositionRuling, Ruling, Table, list_users};
use crate::base::IndexVec;
use crate::grammar::{Item, Nonterminal};

impl Table {
    /// Those that the file does not declare come first, and the largest first within each kind. There are none unless the
    /// file declares its conflicts by their rules.
    pub(crate) fn conflict_sets(&self) -> &[ConflictSet] {
        self.conflict_sets.get_or_init(|| self.find_conflict_sets())
    }

    pub(crate) fn undeclared_sets(&self) -> impl Iterator<Item = &ConflictSet> + Clone {
        self.conflict_sets().iter().filter(|set| !set.is_declared)
    }

    /// Whether all of each conflict's sets are declared. `None` for a file that counts its conflicts instead.
    pub(crate) fn declared_conflicts(&self) -> Option<IndexVec<ConflictId, bool>> {
        self.grammar.directives.as_ref()?;
        let mut is_declared = IndexVec::filled(true, self.conflicts.len());
        for &id in self.undeclared_sets().flat_map(|set| &set.conflicts) {
            is_declared[id] = false;
        }
        Some(is_declared)
    }

    /// One that is not declared, if there is any.
    pub(crate) fn first_conflict(&self) -> Option<&Conflict> {
        self.conflict_sets().first().map(|set| &self.conflicts[set.conflicts[0]]).or(self.conflicts.first())
    }

    /// Whether the file declares its conflicts by their rules, and declares them all.
    pub(crate) fn declares_every_set(&self) -> bool {
        self.grammar.directives.is_some() && self.undeclared_sets().next().is_none()
    }

    /// Whether the cell has a conflict that `conflicts` should declare, and does not.
    pub(crate) fn is_refused(&self, cell: Cell) -> bool {
        self.conflict_at(cell)
            .is_some_and(|id| self.undeclared_sets().any(|set| set.conflicts.binary_search(&id).is_ok()))
    }

    /// The items whose rules a conflict is between.
    pub(crate) fn conflicting_items(&self, conflict: &Conflict) -> Vec<Item> {
        let rules = self.automaton.candidates(conflict.cell).into_iter().filter_map(|action| action.rule());
        let mut items = Vec::from_iter(rules.map(|rule| self.grammar.items.last(rule)));
        if conflict.has_shift() {
            items.extend(self.shifting_items(conflict.cell));
        }
        items
    }

    fn find_conflict_sets(&self) -> Vec<ConflictSet> {
        let Some(directives) = &self.grammar.directives else { return Vec::new() };
        let mut by_rules: BTreeMap<Vec<Nonterminal>, Vec<ConflictId>> = BTreeMap::new();
        let (mut with_lists, mut within_lists) = (Vec::new(), Vec::new());
        for (id, conflict) in self.conflicts.enumerated() {
            let mut rules = Vec::from_iter(
                self.conflicting_items(conflict).into_iter().map(|item| self.grammar.lhs(item)),
            );
            rules.sort_unstable();
            rules.dedup();
            if !rules.iter().any(|&rule| directives.is_list(rule)) {
                by_rules.entry(rules).or_default().push(id);
            } else if self.is_within_list(conflict) {
                within_lists.push(id);
            } else {
                with_lists.push((id, rules));
            }
        }
        for (id, rules) in list_users::with_users(self, directives, &with_lists) {
            by_rules.entry(rules).or_default().push(id);
        }
        let mut sets = Vec::new();
        for (rules, mut conflicts) in by_rules {
            conflicts.sort_unstable();
            conflicts.dedup();
            sets.push(ConflictSet { is_declared: directives.declares(&rules), rules, conflicts });
        }
        if !within_lists.is_empty() {
            sets.push(ConflictSet { rules: Vec::new(), conflicts: within_lists, is_declared: true });
        }
        sets.sort_by_key(|set| (set.is_declared, Reverse(set.conflicts.len())));
        sets
    }

    /// tree-sitter asks for no entry there, even if several reductions are left.
    fn is_within_list(&self, conflict: &Conflict) -> bool {
        let rulings = self.contest(conflict.cell).into_iter().flat_map(|contest| contest.rulings);
        rulings.into_iter().any(|(_, ruling)| ruling == Ruling::ByPosition(PositionRuling::WithinList))
    }
}
