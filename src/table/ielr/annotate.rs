//! Finds, for each state, the kernel lookaheads that can change the winner of some later cell.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::base::{IndexVec, index_type};
use crate::grammar::{Grammar, Terminal};
use crate::table::flow::{Flow, Supply};
use crate::table::meter::{BuildError, Meter};
use crate::table::{Action, Automaton, Cell, Contest, StateId};

index_type!(InadequacyId);

/// A terminal and the actions that want it. Cells that look alike share one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Inadequacy {
    terminal: Terminal,
    actions: SmallVec<[Action; 2]>,
}

/// When a state brings one of an inadequacy's actions into play.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Contribution {
    Always,
    /// If the kernel item at one of these positions has the terminal as a lookahead.
    Through(SmallVec<[u32; 4]>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annotation {
    inadequacy: InadequacyId,
    /// One for each of its actions.
    contributions: SmallVec<[Contribution; 2]>,
}

impl Annotation {
    /// The kernel items whose lookaheads matter.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        let positions = self.contributions.iter().flat_map(|contribution| match contribution {
            Contribution::Always => &[][..],
            Contribution::Through(positions) => positions,
        });
        positions.map(|&position| position as usize)
    }
}

pub struct Annotations<'a> {
    grammar: &'a Grammar,
    inadequacies: IndexVec<InadequacyId, Inadequacy>,
    /// What [`Self::is_split_stable`] has said. It depends only on which contributions are sure or open.
    stable: FxHashMap<(InadequacyId, u64), bool>,
    pub of_state: IndexVec<StateId, FxHashSet<Annotation>>,
}

impl Annotations<'_> {
    pub fn terminal(&self, annotation: &Annotation) -> Terminal {
        self.inadequacies[annotation.inadequacy].terminal
    }

    /// The action that wins if just the contributions that `is_made` picks out are made.
    fn winner(&self, annotation: &Annotation, mut is_made: impl FnMut(&[u32]) -> bool) -> Option<Action> {
        let Inadequacy { terminal, actions } = &self.inadequacies[annotation.inadequacy];
        let made =
            actions.iter().zip(&annotation.contributions).filter(|(_, contribution)| match contribution {
                Contribution::Always => true,
                Contribution::Through(positions) => !positions.is_empty() && is_made(positions),
            });
        let mut candidates = SmallVec::<[Action; 2]>::new();
        made.for_each(|(&action, _)| candidates.push(action));
        (!candidates.is_empty()).then(|| Contest::new(self.grammar, *terminal, &candidates).chosen)
    }

    /// The action that wins if the kernel items that `has_terminal` picks out have the terminal.
    pub fn dominant(&self, annotation: &Annotation, has_terminal: impl Fn(usize) -> bool) -> Option<Action> {
        self.winner(annotation, |positions| positions.iter().any(|&position| has_terminal(position as usize)))
    }

    /// Whether the same action wins however the state is split. Trying every subset costs little, as
    /// few actions ever share a cell; where many do, "no" is the safe answer.
    fn is_split_stable(&self, annotation: &Annotation) -> bool {
        let is_open = |contribution: &&Contribution| matches!(contribution, Contribution::Through(list) if !list.is_empty());
        let open = annotation.contributions.iter().filter(is_open).count();
        let winner = |mut subset: u32| {
            self.winner(annotation, |_| {
                subset = subset.rotate_right(1);
                subset >> 31 == 1
            })
        };
        open == 0
            || (open <= 8
                && Some(winner(0)).is_some_and(|first| (1..1 << open).all(|subset| winner(subset) == first)))
    }

    fn decides_nothing(&mut self, annotation: &Annotation) -> bool {
        if annotation.contributions.len() > 32 {
            return self.is_split_stable(annotation);
        }
        let pattern = annotation.contributions.iter().fold(0, |pattern, contribution| match contribution {
            Contribution::Always => pattern << 2 | 2,
            Contribution::Through(positions) => pattern << 2 | u64::from(!positions.is_empty()),
        });
        let key = (annotation.inadequacy, pattern);
        self.stable.get(&key).copied().unwrap_or_else(|| {
            let is_stable = self.is_split_stable(annotation);
            self.stable.insert(key, is_stable);
            is_stable
        })
    }

    /// Keeps an annotation, unless it is known or decides nothing.
    fn add(&mut self, state: StateId, annotation: &Annotation) -> bool {
        let is_news = !self.decides_nothing(annotation) && !self.of_state[state].contains(annotation);
        is_news && self.of_state[state].insert(annotation.clone())
    }
}

pub fn annotate<'a>(
    grammar: &'a Grammar,
    lalr: &Automaton,
    flow: &Flow,
    meter: &mut Meter,
) -> Result<Annotations<'a>, BuildError> {
    let of_state = IndexVec::filled(FxHashSet::default(), lalr.state_count());
    let mut all =
        Annotations { grammar, inadequacies: IndexVec::default(), stable: FxHashMap::default(), of_state };
    let (mut numbers, mut pending) = (FxHashMap::default(), Vec::new());
    for state in lalr.states() {
        let Some(contested) = lalr.contested(state, grammar.used_terminals) else { continue };
        for terminal in contested.view().iter() {
            let mut actions = lalr.candidates(Cell { state, terminal });
            if actions[0].is_shift() {
                // Where it leads makes no difference to who wins.
                actions[0] = Action::Shift(StateId::START);
            }
            let contributions = actions.iter().map(|action| match action.rule() {
                Some(rule) => contribution(
                    lalr,
                    flow,
                    state,
                    terminal,
                    [Supply::of_reduction(grammar, lalr, state, rule)],
                ),
                None => Contribution::Always,
            });
            let contributions = contributions.collect();
            let key = Inadequacy { terminal, actions };
            let inadequacy = *numbers.entry(key).or_insert_with_key(|key| all.inadequacies.push(key.clone()));
            let annotation = Annotation { inadequacy, contributions };
            pending.extend(all.add(state, &annotation).then_some((state, annotation)));
        }
    }

    let predecessors = lalr.predecessors();
    while let Some((state, annotation)) = pending.pop() {
        meter.charge(lalr.state_count(), 3 * size_of::<Annotation>() + predecessors[state].len())?;
        let (terminal, kernel) = (all.terminal(&annotation), lalr.kernel(state));
        for &before in &predecessors[state] {
            let supply =
                |&position: &u32| Supply::of(grammar, lalr, before, kernel[position as usize].retreated());
            let contributions = annotation.contributions.iter().map(|later| match later {
                Contribution::Always => Contribution::Always,
                Contribution::Through(positions) => {
                    contribution(lalr, flow, before, terminal, positions.iter().map(supply))
                }
            });
            let earlier =
                Annotation { inadequacy: annotation.inadequacy, contributions: contributions.collect() };
            pending.extend(all.add(before, &earlier).then_some((before, earlier)));
        }
    }
    Ok(all)
}

/// When `terminal` is among the lookaheads that `state` has from any of `supplies`.
fn contribution(
    lalr: &Automaton,
    flow: &Flow,
    state: StateId,
    terminal: Terminal,
    supplies: impl IntoIterator<Item = Supply>,
) -> Contribution {
    let mut positions = SmallVec::<[u32; 4]>::new();
    for supply in supplies {
        match supply {
            Supply::Kernel(position) => positions.push(position as u32),
            Supply::Goto(goto) if lalr.sets.get(flow.always[goto]).contains(terminal) => {
                return Contribution::Always;
            }
            Supply::Goto(goto) => positions.extend_from_slice(&flow.kernel_items[goto]),
        }
    }
    let lookaheads = &lalr.lookaheads[lalr.kernels.range(state)];
    positions.retain(|position| lalr.sets.get(lookaheads[*position as usize]).contains(terminal));
    positions.sort_unstable();
    positions.dedup();
    Contribution::Through(positions)
}
