//! Finds, for each state, the kernel lookaheads that can change the winner of some later cell.
//!
//! An inadequacy is first annotated on its own state. Each new annotation is then restated for every
//! predecessor, in terms of that state's kernel. In the example of the parent module, the inadequacy is
//! that of state 5 on `a`:
//!
//! ```text
//! state                   the shift    the reduction by A → a     winner
//! 5  A → a •, A → a • a   always       if  A → a •  has a         depends: the annotation is kept
//! 2  S → a • A a          always       always: a follows A here   the reduction: dropped
//! 3  S → b • A b          always       never: only b follows A    the shift: dropped
//! ```
//!
//! An annotation whose winner does not depend on the kernel's lookaheads is *split-stable*. No split of
//! its state, or of one before, could change that winner, so the walk stops there. It also stops at an
//! annotation that the state has already. A state can have only finitely many, so it ends on cycles too.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::annotation::{Annotation, Annotations, Contribution, Inadequacy, InadequacyId, Positions};
use crate::grammar::{Grammar, Terminal};
use crate::table::budget::{Budget, BuildError};
use crate::table::propagation::{GotoFollows, LookaheadSource};
use crate::table::{Action, Automaton, Cell, StateId};

/// An estimate that allows for the copy in the work list, and for the spare room of a hash set.
const BYTES_PER_ANNOTATION: usize = 3 * size_of::<Annotation>();

pub fn annotate<'a>(
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    follows: &'a GotoFollows,
    budget: &mut Budget,
) -> Result<Annotations<'a>, BuildError> {
    let mut annotator = Annotator {
        grammar,
        lalr,
        follows,
        annotations: Annotations::new(grammar, lalr),
        inadequacy_ids: FxHashMap::default(),
        pending: Vec::new(),
    };
    for state in lalr.states() {
        let Some(contested) = lalr.contested(state, grammar.used_terminals) else { continue };
        for terminal in contested.view().iter() {
            annotator.annotate_inadequacy(Cell { state, terminal });
        }
    }
    let predecessors = lalr.predecessors();
    while let Some((state, annotation)) = annotator.pending.pop() {
        // A byte for each predecessor bounds the time too, as most of their annotations are not kept.
        budget.charge(lalr.state_count(), BYTES_PER_ANNOTATION + predecessors[state].len())?;
        for &predecessor in &predecessors[state] {
            annotator.annotate_predecessor(predecessor, state, &annotation);
        }
    }
    Ok(annotator.annotations)
}

struct Annotator<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    follows: &'a GotoFollows,
    annotations: Annotations<'a>,
    inadequacy_ids: FxHashMap<Inadequacy, InadequacyId>,
    /// The annotations that have been kept, but not yet restated for their states' predecessors.
    pending: Vec<(StateId, Annotation)>,
}

impl Annotator<'_> {
    /// The paper's *annotate_manifestation*: annotates the state that has the contested cell.
    fn annotate_inadequacy(&mut self, cell: Cell) {
        let Cell { state, terminal } = cell;
        let mut actions = self.lalr.candidates(cell);
        if actions[0].is_shift() {
            // Where it leads makes no difference to who wins, and without that more cells look alike.
            actions[0] = Action::Shift(StateId::START);
        }
        let mut contributions = SmallVec::new();
        for action in &actions {
            contributions.push(match action.rule() {
                Some(rule) => {
                    let source = LookaheadSource::of_reduction(self.grammar, self.lalr, state, rule);
                    self.contribution(state, terminal, [source])
                }
                // A shift comes from the core, whatever the lookaheads are.
                None => Contribution::Always,
            });
        }
        let inadequacy = self.intern(Inadequacy { terminal, actions });
        self.add(state, Annotation { inadequacy, contributions });
    }

    /// The paper's *annotate_predecessor*: restates an annotation of `state` for a state before it.
    #[inline]
    fn annotate_predecessor(&mut self, predecessor: StateId, state: StateId, annotation: &Annotation) {
        let terminal = self.annotations.terminal(annotation);
        let kernel = self.lalr.kernel(state);
        // A kernel item has the lookaheads that it had in the predecessor, before its dot moved.
        let source_of = |&position: &u32| {
            LookaheadSource::of(self.grammar, self.lalr, predecessor, kernel[position as usize].retreated())
        };
        let restated = annotation.contributions.iter().map(|contribution| match contribution {
            Contribution::Always => Contribution::Always,
            Contribution::Never => Contribution::Never,
            Contribution::Potential(positions) => {
                self.contribution(predecessor, terminal, positions.iter().map(source_of))
            }
        });
        let restated = Annotation { inadequacy: annotation.inadequacy, contributions: restated.collect() };
        self.add(predecessor, restated);
    }

    /// When `terminal` is among the lookaheads that `state` has from any of `sources`.
    fn contribution(
        &self,
        state: StateId,
        terminal: Terminal,
        sources: impl IntoIterator<Item = LookaheadSource>,
    ) -> Contribution {
        let lalr = self.lalr;
        let mut positions = Positions::new();
        for source in sources {
            match source {
                LookaheadSource::Kernel(position) => positions.push(position as u32),
                LookaheadSource::Goto(goto) => {
                    if lalr.sets.get(self.follows.always[goto]).contains(terminal) {
                        return Contribution::Always;
                    }
                    positions.extend_from_slice(&self.follows.kernel_items[goto]);
                }
            }
        }
        // Splitting only divides LALR's lookaheads, so an item that lacks the terminal never gains it.
        let lookaheads = &lalr.lookaheads[lalr.kernels.range(state)];
        positions.retain(|position| lalr.sets.get(lookaheads[*position as usize]).contains(terminal));
        if positions.is_empty() {
            return Contribution::Never;
        }
        positions.sort_unstable();
        positions.dedup();
        Contribution::Potential(positions)
    }

    fn intern(&mut self, inadequacy: Inadequacy) -> InadequacyId {
        if let Some(&id) = self.inadequacy_ids.get(&inadequacy) {
            return id;
        }
        let id = self.annotations.inadequacies.push(inadequacy.clone());
        self.inadequacy_ids.insert(inadequacy, id);
        id
    }

    #[inline]
    fn add(&mut self, state: StateId, annotation: Annotation) {
        if self.annotations.insert(state, &annotation) {
            self.pending.push((state, annotation));
        }
    }
}
