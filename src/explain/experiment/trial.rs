//! Tries one edit: builds the table of the edited grammar, and sees which conflicts it still has.
//!
//! The two tables number their states differently, so a conflict is known by its *signature*: the token,
//! whether it can be shifted, and the old rules behind its reductions. A new conflict stands for the old ones
//! with its signature whose states have the same rules in their kernels. If the edit changed that kernel, it
//! stands for every old conflict with its token and two of its actions. If there is none, it was added.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Edit, Harm};
use crate::base::{Budget, IndexVec, Limits, Progress};
use crate::grammar::transform::Transformed;
use crate::grammar::{RuleId, Terminal};
use crate::table::{Conflict, ConflictId, Method, StateId, Table};

/// The work of all trials, in states, items and conflicts. It allows about fifty for PostgreSQL's grammar.
const BUDGET: usize = 1_000_000;
/// However small the grammar, there are no more trials than this.
const MOST_TRIALS: usize = 200;
/// Settling a table's cells again takes about this fraction of the time that building it does.
const SETTLING_DIVISOR: usize = 8;
/// A rule may take along a rule that only names it, or a part of its own. If more goes, conflicts end
/// only because the part of the grammar that had them is gone.
const MOST_RULES_CUT_OFF: usize = 2;

pub struct Trial {
    pub edit: Edit,
    pub harm: Harm,
    /// In order.
    pub ended: Vec<ConflictId>,
    /// The conflicts of the edited grammar, as Bison counts them.
    pub left: usize,
    /// The other rules that no sentence uses after it.
    pub rules_cut_off: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Signature {
    terminal: Terminal,
    /// In order. `None` stands for the shift.
    actions: Vec<Option<RuleId>>,
}

/// For each rule of a table's grammar, the rule of the old grammar that it was made from.
type Sources = IndexVec<RuleId, RuleId>;

pub struct Laboratory<'a> {
    table: &'a Table,
    budget: Budget<'a>,
    cost_of_building: usize,
    by_signature: FxHashMap<Signature, Vec<ConflictId>>,
    /// The signatures that have a token and a reduction.
    by_reduction: FxHashMap<(Terminal, RuleId), Vec<Rc<Signature>>>,
    kernels: FxHashMap<StateId, Vec<RuleId>>,
    /// The tokens and rules between which precedence decides.
    settled: FxHashSet<(Terminal, RuleId)>,
}

impl<'a> Laboratory<'a> {
    pub fn new(table: &'a Table, whole: &'a Budget) -> Self {
        let sources: Sources = table.grammar.rules.indices().collect();
        let mut by_signature: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (id, conflict) in table.conflicts.enumerated() {
            by_signature.entry(signature(conflict, &sources)).or_default().push(id);
        }
        let mut by_reduction: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for signature in by_signature.keys() {
            let shared = Rc::new(signature.clone());
            for &rule in signature.actions.iter().flatten() {
                by_reduction.entry((signature.terminal, rule)).or_default().push(shared.clone());
            }
        }
        let (kernels, settled) = (kernels(table, &sources), settled_pairs(table, &sources));
        let cost_of_building = table.work_of_building(table.method);
        Self {
            table,
            budget: whole.part(BUDGET.min(MOST_TRIALS * cost_of_building)),
            cost_of_building,
            by_signature,
            by_reduction,
            kernels,
            settled,
        }
    }

    pub fn has_budget(&self) -> bool {
        self.budget.left() >= self.cost_of_building
    }

    /// `None` unless the edit can be made, ends some conflict and adds none.
    pub fn run(&mut self, edit: Edit, harm: Harm) -> Option<Trial> {
        let keeps_automaton = matches!(edit, Edit::Rank { .. }) && self.table.method != Method::Ielr;
        let cost = self.cost_of_building / if keeps_automaton { SETTLING_DIVISOR } else { 1 };
        if cost > self.budget.left() {
            return None;
        }
        // An edit that is refused has still been made, in part.
        let cost_of_editing = cost / SETTLING_DIVISOR;
        self.budget.spend(cost_of_editing);
        let Transformed { grammar, sources } = edit.apply(&self.table.grammar).ok()?;
        let is_removal = matches!(edit, Edit::Remove(_));
        let rules_cut_off = if is_removal { grammar.rules.len() - grammar.useful_rules().count() } else { 0 };
        if rules_cut_off > MOST_RULES_CUT_OFF && harm != Harm::RemovesCovered {
            return None;
        }
        self.budget.spend(cost - cost_of_editing);
        let limits = self.table.limits_for_edit(&Limits::DEFAULT);
        let edited = self.table.rebuilt(Arc::new(grammar), &limits, &Progress::default()).ok()?;

        let ended = self.ended_conflicts(&edited, &sources)?;
        let has_fewer = edited.conflicts.len() + ended.len() <= self.table.conflicts.len();
        if ended.is_empty() || !has_fewer {
            return None;
        }
        // A rewritten rule may come by a precedence that silences the conflict, and loses sentences.
        let is_rewrite = matches!(harm, Harm::Rearranges | Harm::Expands);
        if is_rewrite && self.silences(&edited, &sources, &ended) {
            return None;
        }
        Some(Trial { edit, harm, ended, left: edited.counts().total(), rules_cut_off })
    }

    /// Whether precedence has something new to decide on the token of a conflict that has ended.
    fn silences(&self, edited: &Table, sources: &Sources, ended: &[ConflictId]) -> bool {
        let tokens: FxHashSet<_> = ended.iter().map(|&id| self.table.conflicts[id].cell.terminal).collect();
        settled_pairs(edited, sources).difference(&self.settled).any(|(token, _)| tokens.contains(token))
    }

    /// `None` if a conflict was added.
    fn ended_conflicts(&self, edited: &Table, sources: &Sources) -> Option<Vec<ConflictId>> {
        let new_kernels = kernels(edited, sources);
        let mut kernels_by_signature: FxHashMap<_, FxHashSet<&[RuleId]>> = FxHashMap::default();
        for conflict in edited.conflicts.iter() {
            let kernel = &new_kernels[&conflict.cell.state];
            kernels_by_signature.entry(signature(conflict, sources)).or_default().insert(kernel);
        }
        let mut is_left = IndexVec::filled(false, self.table.conflicts.len());
        for (signature, kernels) in kernels_by_signature {
            let mut matched = FxHashSet::default();
            for &id in self.by_signature.get(&signature).into_iter().flatten() {
                let kernel = &self.kernels[&self.table.conflicts[id].cell.state][..];
                if kernels.contains(kernel) {
                    is_left[id] = true;
                    matched.insert(kernel);
                }
            }
            if matched.len() < kernels.len() {
                let alike = self.sharing_two_actions(&signature);
                if alike.is_empty() {
                    return None;
                }
                for id in alike {
                    is_left[id] = true;
                }
            }
        }
        Some(is_left.indices().filter(|&id| !is_left[id]).collect())
    }

    fn sharing_two_actions(&self, new: &Signature) -> Vec<ConflictId> {
        let mut conflicts = Vec::new();
        let mut shared_actions = FxHashMap::default();
        for &rule in new.actions.iter().flatten() {
            for old in self.by_reduction.get(&(new.terminal, rule)).into_iter().flatten() {
                let both_shift = old.actions[0].is_none() && new.actions[0].is_none();
                let shared = shared_actions.entry(Rc::as_ptr(old)).or_insert(usize::from(both_shift));
                *shared += 1;
                if *shared == 2 {
                    conflicts.extend(&self.by_signature[&**old]);
                }
            }
        }
        conflicts
    }
}

fn signature(conflict: &Conflict, sources: &Sources) -> Signature {
    let actions = conflict.actions.iter().map(|action| Some(sources[action.rule()?]));
    Signature { terminal: conflict.cell.terminal, actions: actions.collect() }
}

/// The old rules in the kernel of each state that has a conflict.
fn kernels(table: &Table, sources: &Sources) -> FxHashMap<StateId, Vec<RuleId>> {
    let mut kernels = FxHashMap::default();
    for conflict in table.conflicts.iter() {
        kernels.entry(conflict.cell.state).or_insert_with(|| {
            let items = table.automaton.kernel(conflict.cell.state).iter();
            items.map(|&item| sources[table.grammar.items.rule(item)]).collect()
        });
    }
    kernels
}

fn settled_pairs(table: &Table, sources: &Sources) -> FxHashSet<(Terminal, RuleId)> {
    let mut pairs = FxHashSet::default();
    for (cell, _) in table.contested_cells() {
        if let Some(contest) = table.contest(cell) {
            pairs.extend(contest.rulings.iter().map(|&(rule, _)| (cell.terminal, sources[rule])));
        }
    }
    pairs
}
