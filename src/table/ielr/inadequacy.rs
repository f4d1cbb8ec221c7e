//! Inadequacies, the cells that several actions want, sorted into classes by who wins them.
//!
//! Splitting never asks which action wins a cell, only whether two states would have the same winner. So
//! all that matters of an inadequacy is its *outcomes*: for each subset of its actions, which of them would
//! win. Nearly every cell of a grammar with operators has one of two lists of outcomes:
//!
//! ```text
//! cell                     only the shift    only the reduction    both
//! E → E + E •  on *        the first         the second            the first
//! E → E * E •  on +        the first         the second            the second
//! ```
//!
//! Cells with the same outcomes are one *class*, whatever their terminals and their rules, and any one of
//! them can answer for all.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::{IndexVec, index_type};
use crate::grammar::{Grammar, Procedure};
use crate::table::{Action, Automaton, Cell, Contest, StateId};

/// A cell with more actions has too many subsets to list, and shares a class only with its exact copies.
const MOST_ACTIONS_TO_COMPARE: usize = 4;

index_type!(pub(super) ClassId);

/// The shift first, then the reductions by rule.
type Actions = SmallVec<[Action; 2]>;

/// What a cell comes to. It means something only in comparison with another for the same class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Winner {
    /// With its place among the class's actions. It is `None` if no action is left.
    One(Option<usize>),
    /// The places of the actions that want the cell, where a GLR parser may go on with several of them.
    Several(SmallVec<[u32; 4]>),
}

/// For each subset of the actions but the empty one.
type Outcomes = Vec<Winner>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Inadequacy {
    /// Its state is the first one, unless the winner depends on the state.
    cell: Cell,
    actions: Actions,
}

pub(super) struct Classes<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    /// The first member of each class, with its outcomes if they are listed.
    representatives: IndexVec<ClassId, (Inadequacy, Outcomes)>,
    by_member: FxHashMap<Inadequacy, ClassId>,
    by_outcomes: FxHashMap<Outcomes, ClassId>,
}

impl<'a> Classes<'a> {
    pub(super) fn new(grammar: &'a Grammar, lalr: &'a Automaton) -> Self {
        Self {
            grammar,
            lalr,
            representatives: IndexVec::default(),
            by_member: FxHashMap::default(),
            by_outcomes: FxHashMap::default(),
        }
    }

    /// The class of a cell that these actions want.
    pub(super) fn classify(&mut self, mut cell: Cell, actions: Actions) -> ClassId {
        if !matches!(
            self.grammar.settings.conventions.procedure,
            Procedure::FirstItemStays | Procedure::AsListed | Procedure::ByPosition
        ) {
            cell.state = StateId::START;
        }
        let inadequacy = Inadequacy { cell, actions };
        if inadequacy.actions.len() <= MOST_ACTIONS_TO_COMPARE {
            let outcomes = self.outcomes(&inadequacy);
            let new_class = |outcomes: &Outcomes| self.representatives.push((inadequacy, outcomes.clone()));
            return *self.by_outcomes.entry(outcomes).or_insert_with_key(new_class);
        }
        let new_class = |inadequacy: &Inadequacy| self.representatives.push((inadequacy.clone(), Vec::new()));
        *self.by_member.entry(inadequacy).or_insert_with_key(new_class)
    }

    /// The winner among the actions whose places `is_made` picks out, or `None` if it picks out none.
    pub(super) fn winner(&self, class: ClassId, mut is_made: impl FnMut(usize) -> bool) -> Option<Winner> {
        let (inadequacy, outcomes) = &self.representatives[class];
        let places = (0..inadequacy.actions.len() as u32).filter(|&place| is_made(place as usize));
        if !outcomes.is_empty() {
            let subset: usize = places.map(|place| 1 << place).sum();
            return subset.checked_sub(1).map(|index| outcomes[index].clone());
        }
        let places = SmallVec::from_iter(places);
        if places.is_empty() {
            None
        } else if self.keeps_several() {
            Some(Winner::Several(places))
        } else {
            Some(self.winner_in(inadequacy, places))
        }
    }

    /// tree-sitter's parser takes every action that is left, and its generator asks which rules wanted the cell. So
    /// two states agree on a conflict only if the same actions want it.
    fn keeps_several(&self) -> bool {
        self.grammar.settings.conventions.procedure == Procedure::ByPosition
    }

    fn winner_in(&self, inadequacy: &Inadequacy, places: SmallVec<[u32; 4]>) -> Winner {
        let candidates = Actions::from_iter(places.iter().map(|&place| inadequacy.actions[place as usize]));
        let contest = Contest::new(self.grammar, self.lalr, inadequacy.cell, &candidates);
        if self.keeps_several() && contest.survivors.len() > 1 {
            return Winner::Several(places);
        }
        Winner::One(inadequacy.actions.iter().position(|&action| action == contest.chosen))
    }

    fn outcomes(&self, inadequacy: &Inadequacy) -> Outcomes {
        let count = inadequacy.actions.len() as u32;
        // A subset has a bit for each action.
        let places = |subset: usize| (0..count).filter(|place| subset & (1 << place) != 0).collect();
        let subsets = 1..1usize << count;
        let outcomes =
            Outcomes::from_iter(subsets.clone().map(|subset| self.winner_in(inadequacy, places(subset))));
        // Merging two states with one winner must keep that winner. Under a partial order it may not, and then only
        // equal subsets are merged.
        let is_kept = |one: usize, other: usize| {
            outcomes[one - 1] != outcomes[other - 1] || outcomes[(one | other) - 1] == outcomes[one - 1]
        };
        if self.keeps_several() && !subsets.clone().all(|one| (1..one).all(|other| is_kept(one, other))) {
            return subsets.map(|subset| Winner::Several(places(subset))).collect();
        }
        outcomes
    }
}
