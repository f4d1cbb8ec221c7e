//! What an annotation says, and which action wins under it.
//!
//! An annotation on a state speaks of one inadequacy, in that state or in a later one. For each of the
//! inadequacy's actions it has a *contribution*: whether a state with this core brings the action into the
//! cell always, never, or only if certain kernel items have the cell's terminal as a lookahead.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::base::{IndexVec, index_type};
use crate::grammar::{Grammar, Terminal};
use crate::table::{Action, Automaton, Contest, StateId};

/// Stability is tested on every subset of the potential contributions, here 256 at most. With more, the
/// annotation is kept untested, which is safe: it can only cost time.
const MOST_POTENTIAL_CONTRIBUTIONS: usize = 8;
/// Enough to tell the three kinds of contribution apart.
const BITS_PER_KIND: usize = 2;

index_type!(pub InadequacyId);

/// A terminal and the actions that want it. Cells that look alike share one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inadequacy {
    pub terminal: Terminal,
    /// The shift first, then the reductions by rule.
    pub actions: SmallVec<[Action; 2]>,
}

/// Positions in a state's kernel.
pub type Positions = SmallVec<[u32; 4]>;

/// When a state brings one of an inadequacy's actions into its cell.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Contribution {
    Always,
    Never,
    /// If one of these kernel items has the terminal as a lookahead. They are sorted, distinct and at
    /// least one, so that contributions that mean the same are equal.
    Potential(Positions),
}

impl Contribution {
    /// The kernel items whose lookaheads matter.
    pub fn positions(&self) -> &[u32] {
        match self {
            Self::Always | Self::Never => &[],
            Self::Potential(positions) => positions,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annotation {
    pub inadequacy: InadequacyId,
    /// The paper's *contribution matrix*: one for each of the inadequacy's actions.
    pub contributions: SmallVec<[Contribution; 2]>,
}

impl Annotation {
    /// The kernel items whose lookaheads matter.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.contributions.iter().flat_map(Contribution::positions).map(|&position| position as usize)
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

/// The annotations of all the LALR states. None of them is known to be split-stable.
pub struct Annotations<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    pub inadequacies: IndexVec<InadequacyId, Inadequacy>,
    /// The paper's *annotation_lists*.
    pub of_state: IndexVec<StateId, FxHashSet<Annotation>>,
    /// What [`Self::is_split_stable`] has said. It depends only on [`Annotation::kinds`].
    known_stability: FxHashMap<(InadequacyId, u64), bool>,
}

impl<'a> Annotations<'a> {
    pub fn new(grammar: &'a Grammar, lalr: &'a Automaton) -> Self {
        Self {
            grammar,
            lalr,
            inadequacies: IndexVec::default(),
            of_state: IndexVec::filled(FxHashSet::default(), lalr.state_count()),
            known_stability: FxHashMap::default(),
        }
    }

    pub fn terminal(&self, annotation: &Annotation) -> Terminal {
        self.inadequacies[annotation.inadequacy].terminal
    }

    /// Keeps an annotation, unless it is known or no split could change its winner. Says whether it did.
    pub fn insert(&mut self, state: StateId, annotation: &Annotation) -> bool {
        if self.is_split_stable_cached(annotation) || self.of_state[state].contains(annotation) {
            return false;
        }
        self.of_state[state].insert(annotation.clone())
    }

    /// The paper's *dominant contribution*: the action that wins if just the kernel items that
    /// `has_terminal` picks out have the terminal. `None` if the cell then has no action.
    pub fn dominant(&self, annotation: &Annotation, has_terminal: impl Fn(usize) -> bool) -> Option<Action> {
        self.winner(annotation, |_, positions| {
            positions.iter().any(|&position| has_terminal(position as usize))
        })
    }

    /// The action that wins if just the potential contributions that `is_made` picks out are made. It is
    /// given each one's number among the potential ones, and its kernel items.
    fn winner(&self, annotation: &Annotation, is_made: impl Fn(usize, &[u32]) -> bool) -> Option<Action> {
        let Inadequacy { terminal, actions } = &self.inadequacies[annotation.inadequacy];
        let mut candidates = SmallVec::<[Action; 2]>::new();
        let mut potential_number = 0;
        for (&action, contribution) in actions.iter().zip(&annotation.contributions) {
            match contribution {
                Contribution::Always => candidates.push(action),
                Contribution::Never => {}
                Contribution::Potential(positions) => {
                    if is_made(potential_number, positions) {
                        candidates.push(action);
                    }
                    potential_number += 1;
                }
            }
        }
        if candidates.is_empty() {
            return None;
        }
        Some(Contest::new(self.grammar, self.lalr, *terminal, &candidates).chosen)
    }

    /// Whether the winner is sure to be the same however the state is split. Each state that a split
    /// could give makes some subset of the potential contributions, so it is enough to try them all.
    fn is_split_stable(&self, annotation: &Annotation) -> bool {
        let is_potential = |contribution: &&Contribution| matches!(contribution, Contribution::Potential(_));
        let potential_count = annotation.contributions.iter().filter(is_potential).count();
        if potential_count == 0 {
            return true;
        }
        if potential_count > MOST_POTENTIAL_CONTRIBUTIONS {
            return false;
        }
        // A subset has a bit for each potential contribution.
        let winner_of = |subset: u32| self.winner(annotation, |number, _| subset & (1 << number) != 0);
        let winner_of_none = winner_of(0);
        (1..(1 << potential_count)).all(|subset| winner_of(subset) == winner_of_none)
    }

    fn is_split_stable_cached(&mut self, annotation: &Annotation) -> bool {
        let Some(kinds) = annotation.kinds() else {
            return self.is_split_stable(annotation);
        };
        let key = (annotation.inadequacy, kinds);
        if let Some(&is_stable) = self.known_stability.get(&key) {
            return is_stable;
        }
        let is_stable = self.is_split_stable(annotation);
        self.known_stability.insert(key, is_stable);
        is_stable
    }
}
