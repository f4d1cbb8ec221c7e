//! What an annotation says, and which action wins under it.
//!
//! An annotation on a state speaks of inadequacies of one class, in that state or in later ones. For each
//! of their actions it has a *contribution*: whether a state with this core brings the action into the cell
//! always, never, or only if certain kernel items have the cell's terminal as a lookahead.
//!
//! The paper has an annotation for each cell. Here one holds for a whole set of terminals, since the dozens
//! of operators after an expression mostly come from the same items.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::inadequacy::{ClassId, Classes, Winner};
use crate::base::{IndexVec, Jagged, index_type};
use crate::grammar::terminal_set::{SetId, SetPool};
use crate::table::StateId;

/// Stability is tested on every subset of the potential contributions, here 256 at most. With more, the
/// annotation is kept untested, which is safe: it can only cost time.
const MOST_POTENTIAL_CONTRIBUTIONS: usize = 8;
/// Enough to tell the three kinds of contribution apart.
const BITS_PER_KIND: usize = 2;

/// Positions in a state's kernel.
pub(super) type Positions = SmallVec<[u32; 4]>;

/// When a state brings one of an inadequacy's actions into its cell.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Contribution {
    Always,
    Never,
    /// If one of these kernel items has the terminal as a lookahead. They are sorted, distinct and at
    /// least one, so that contributions that mean the same are equal.
    Potential(Positions),
}

impl Contribution {
    /// The kernel items whose lookaheads matter.
    fn positions(&self) -> &[u32] {
        match self {
            Self::Always | Self::Never => &[],
            Self::Potential(positions) => positions,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    pub(super) class: ClassId,
    /// The paper's *contribution matrix*: one for each of the class's actions.
    pub(super) contributions: SmallVec<[Contribution; 2]>,
}

impl Annotation {
    /// The kernel items whose lookaheads matter.
    pub(super) fn positions(&self) -> impl Iterator<Item = usize> {
        self.contributions.iter().flat_map(Contribution::positions).map(|&position| position as usize)
    }

    /// The paper's *dominant contribution*: the action that wins if just the kernel items that
    /// `has_terminal` picks out have the terminal. `None` if the cell then has no action.
    pub(super) fn dominant(&self, classes: &Classes, has_terminal: impl Fn(usize) -> bool) -> Option<Winner> {
        self.winner(classes, |_, positions| positions.iter().any(|&position| has_terminal(position as usize)))
    }

    /// The action that wins if just the potential contributions that `is_made` picks out are made. It is
    /// given each one's number among the potential ones, and its kernel items.
    fn winner(&self, classes: &Classes, is_made: impl Fn(usize, &[u32]) -> bool) -> Option<Winner> {
        let mut potential_count = 0;
        classes.winner(self.class, |place| match &self.contributions[place] {
            Contribution::Always => true,
            Contribution::Never => false,
            Contribution::Potential(positions) => {
                potential_count += 1;
                is_made(potential_count - 1, positions)
            }
        })
    }

    /// Whether the winner is sure to be the same however the state is split. Each state that a split
    /// could give makes some subset of the potential contributions, so it is enough to try them all.
    fn is_split_stable(&self, classes: &Classes) -> bool {
        let is_potential = |contribution: &&Contribution| matches!(contribution, Contribution::Potential(_));
        let potential_count = self.contributions.iter().filter(is_potential).count();
        if potential_count > MOST_POTENTIAL_CONTRIBUTIONS {
            return false;
        }
        // A subset has a bit for each potential contribution.
        let winner_of = |subset: u32| self.winner(classes, |number, _| subset & (1 << number) != 0);
        let winner_of_none = winner_of(0);
        (1..(1 << potential_count)).all(|subset| winner_of(subset) == winner_of_none)
    }

    /// The kinds of the contributions packed into a word, if they fit.
    fn kinds(&self) -> Option<u64> {
        if self.contributions.len() * BITS_PER_KIND > u64::BITS as usize {
            return None;
        }
        let mut kinds = 0;
        for contribution in &self.contributions {
            let kind = match contribution {
                Contribution::Never => 0,
                Contribution::Potential(_) => 1,
                Contribution::Always => 2,
            };
            kinds = (kinds << BITS_PER_KIND) | kind;
        }
        Some(kinds)
    }
}

/// Remembers which annotations are split-stable. That depends only on the class and the kinds.
#[derive(Default)]
pub(super) struct Stability(FxHashMap<(ClassId, u64), bool>);

impl Stability {
    pub(super) fn is_stable(&mut self, annotation: &Annotation, classes: &Classes) -> bool {
        let Some(kinds) = annotation.kinds() else { return annotation.is_split_stable(classes) };
        *self.0.entry((annotation.class, kinds)).or_insert_with(|| annotation.is_split_stable(classes))
    }
}

index_type!(pub(super) AnnotationId);

/// The annotations of all the LALR states. None of them is known to be split-stable.
pub(crate) struct Annotations<'a> {
    pub(super) classes: Classes<'a>,
    /// Each distinct annotation once.
    pub(super) all: IndexVec<AnnotationId, Annotation>,
    /// The paper's *annotation_lists*, with the terminals that each annotation holds for.
    pub(super) of_state: Jagged<StateId, (AnnotationId, SetId)>,
    /// Holds those sets.
    pub(super) sets: SetPool,
}
