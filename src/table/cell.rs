//! The cells of the ACTION table, and what one can hold.

use std::collections::{BTreeMap, BTreeSet};

use smallvec::SmallVec;

use crate::base::index_type;
use crate::grammar::{Counting, Move, Nonterminal, RuleId, Terminal};

index_type!(pub(crate) StateId);
index_type!(pub(crate) ConflictId);

impl StateId {
    pub(crate) const START: Self = Self(0);
}

/// A cell's actions are kept in this order: the shift first, then the reductions by rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Action {
    Shift(StateId),
    Accept,
    Reduce(RuleId),
    /// `%nonassoc` emptied the cell.
    Error,
}

impl Action {
    pub(crate) fn rule(self) -> Option<RuleId> {
        if let Self::Reduce(rule) = self { Some(rule) } else { None }
    }

    /// The action apart from state numbers, which differ between tables.
    pub(crate) fn as_move(self, lookahead: Terminal) -> Option<Move> {
        match self {
            Self::Shift(_) | Self::Accept => Some(Move::Shift(lookahead)),
            Self::Reduce(rule) => Some(Move::Reduce(rule)),
            Self::Error => None,
        }
    }

    /// Accepting counts as a shift.
    pub(crate) fn is_shift(self) -> bool {
        matches!(self, Self::Shift(_) | Self::Accept)
    }
}

impl std::fmt::Display for Action {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Shift(state) => write!(formatter, "s{state}"),
            Self::Reduce(rule) => write!(formatter, "r{rule}"),
            Self::Accept => formatter.write_str("acc"),
            Self::Error => formatter.write_str("err"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell {
    pub(crate) state: StateId,
    pub(crate) terminal: Terminal,
}

/// A cell in which precedence left more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub(crate) cell: Cell,
    pub(crate) actions: SmallVec<[Action; 2]>,
    pub(crate) chosen: Action,
    /// How many reductions precedence decided about.
    pub(super) weighed: usize,
    pub(super) counting: Counting,
    /// What it adds to the totals, if the generator counts while it settles the cell.
    pub(super) counted: Option<Counts>,
    /// Whether `%nonassoc` ended the shift, whatever the parser then does.
    pub(super) was_emptied: bool,
}

impl Conflict {
    pub(crate) fn has_shift(&self) -> bool {
        self.actions[0].is_shift()
    }

    pub(crate) fn reduced_rules(&self) -> impl Iterator<Item = RuleId> {
        self.actions.iter().filter_map(|action| action.rule())
    }
}

/// The conflicts that are between the same rules. It takes one entry of tree-sitter's `conflicts` to allow them.
#[derive(Clone, Debug)]
pub(crate) struct ConflictSet {
    /// In order.
    pub(crate) rules: Vec<Nonterminal>,
    /// In order. A conflict can be in several sets, if a list in it is used by several rules.
    pub(crate) conflicts: Vec<ConflictId>,
    pub(crate) is_declared: bool,
}

/// Conflicts as the grammar's generator counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub(crate) shift_reduce: usize,
    pub(crate) reduce_reduce: usize,
}

impl Counts {
    pub(crate) fn of<'a>(conflicts: impl IntoIterator<Item = &'a Conflict>) -> Self {
        let mut counts = Self::default();
        let mut meetings: BTreeMap<StateId, BTreeSet<Vec<RuleId>>> = BTreeMap::new();
        for conflict in conflicts {
            let losers = conflict.actions.len() - 1;
            let (with_shift, without) = match conflict.counting {
                _ if let Some(own) = conflict.counted => (own.shift_reduce, own.reduce_reduce),
                Counting::AsBison if conflict.has_shift() => (1, losers - 1),
                Counting::EachLoser if conflict.chosen.is_shift() => (losers, 0),
                Counting::AgainstWinnerSoFar if conflict.chosen.is_shift() || conflict.was_emptied => {
                    (losers, 0)
                }
                Counting::AgainstWinnerSoFar => {
                    let earlier = conflict.actions.partition_point(|&action| action < conflict.chosen);
                    (earlier, losers - earlier)
                }
                Counting::EachCell if conflict.chosen.is_shift() => (1, 0),
                Counting::EachCell => (0, 1),
                Counting::EachPair | Counting::EachPairUnweighed => {
                    let state = meetings.entry(conflict.cell.state).or_default();
                    state.insert(conflict.reduced_rules().collect());
                    let settled = if conflict.counting == Counting::EachPair { conflict.weighed } else { 0 };
                    (if conflict.has_shift() { losers - settled } else { 0 }, 0)
                }
                _ => (0, losers),
            };
            counts.shift_reduce += with_shift;
            counts.reduce_reduce += without;
        }
        counts.reduce_reduce += meetings.values().map(pairs_that_meet).sum::<usize>();
        counts
    }

    pub(crate) fn total(self) -> usize {
        self.shift_reduce + self.reduce_reduce
    }
}

/// The pairs of rules that stand together in at least one of the lists. A cell can have thousands of rules, so those
/// that are in just the same lists are counted together.
fn pairs_that_meet(lists: &BTreeSet<Vec<RuleId>>) -> usize {
    let mut lists_of_rule: BTreeMap<RuleId, BTreeSet<usize>> = BTreeMap::new();
    for (position, list) in lists.iter().enumerate() {
        for &rule in list {
            lists_of_rule.entry(rule).or_default().insert(position);
        }
    }
    let mut sizes: BTreeMap<&BTreeSet<usize>, usize> = BTreeMap::new();
    for own_lists in lists_of_rule.values() {
        *sizes.entry(own_lists).or_default() += 1;
    }
    let mut pairs = 0;
    for (position, (own_lists, &size)) in sizes.iter().enumerate() {
        let met = sizes.iter().take(position).filter(|(other_lists, _)| !own_lists.is_disjoint(other_lists));
        pairs += size * (size - 1) / 2 + size * met.map(|(_, other_size)| other_size).sum::<usize>();
    }
    pairs
}

/// A cell that several actions want, and what it came to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resolution {
    pub(crate) terminal: Terminal,
    pub(crate) chosen: Action,
    pub(crate) is_conflict: bool,
}
