//! Gathers conflicts by their cause. One slip in a grammar can show in many ways, so the conflicts that one
//! edit ends form a group, whatever each looks like. The others go by the shape of their rules.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::arrangement::{Arrangements, is_weak};
use super::{Cause, Evidence, Explainer, Explanation, Verdict};
use crate::base::IndexVec;
use crate::grammar::{Nonterminal, RuleId};
use crate::search::Example;
use crate::table::{Action, ConflictId, ConflictSet, Counts, Method, Table};

/// So many conflicts nearly always show the cause that all of a group would.
const SAMPLE_SIZE: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub(crate) cause: Cause,
    pub(crate) conflicts: Vec<ConflictId>,
    /// The rules that hold the lookahead in the examples.
    pub(crate) lookahead_rules: BTreeSet<RuleId>,
    /// An edit that ends all its conflicts, if one was found.
    pub(crate) evidence: Option<Evidence>,
    pub(crate) ambiguity: Ambiguity,
    /// For the first conflict that is an ambiguity, the rules at which its two trees differ.
    pub(crate) fork: Option<[RuleId; 2]>,
    /// Where a file declares its conflicts by their rules, those rules make the groups.
    pub(crate) set: Option<ConflictSet>,
}

/// What the verdicts of a group's conflicts come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ambiguity {
    /// Each is proved to be none.
    Excluded,
    Unknown,
    /// Some conflict is one.
    Proved,
}

impl Ambiguity {
    fn of(explanation: &Explanation) -> Self {
        match explanation.verdict {
            Some(Verdict::Ambiguous) => Self::Proved,
            Some(Verdict::Undecided) | None => Self::Unknown,
            Some(_) => Self::Excluded,
        }
    }
}

impl Group {
    pub(crate) fn of(id: ConflictId, explanation: &Explanation) -> Self {
        let mut group = Self::empty(explanation.cause.clone(), None);
        group.add(id, explanation);
        group
    }

    /// For conflicts that are known to belong together. Only a few are explained, and none gets a verdict.
    pub(crate) fn sampled(
        explainer: &Explainer,
        conflicts: &[ConflictId],
        evidence: Option<&Evidence>,
    ) -> Self {
        let table = &*explainer.table;
        let mut sample = Vec::new();
        for &id in conflicts.iter().step_by(conflicts.len().div_ceil(SAMPLE_SIZE).max(1)) {
            explainer.explain_cell(table.conflicts[id].cell, false, |found| sample.push((id, found.clone())));
        }
        let members: Vec<_> = sample.iter().map(|(_, explanation)| explanation).collect();
        let shown = evidence.map(|evidence| Cause::shown_by(table, evidence, &members));
        let arrangements = Arrangements::new(&table.grammar);
        let mut arranged = None;
        if evidence.zip(shown.as_ref()).is_none_or(|(evidence, cause)| is_weak(evidence, cause)) {
            let causes: Vec<_> = members.iter().filter_map(|member| arrangements.cause(member)).collect();
            if 2 * causes.len() > members.len() {
                arranged = causes.into_iter().next();
            }
        }
        let cause = arranged.or(shown).unwrap_or_else(|| members[0].cause.clone());
        let mut group = Self::empty(cause, evidence.cloned());
        for (id, explanation) in &sample {
            group.add(*id, explanation);
        }
        Self { conflicts: conflicts.to_vec(), ..group }
    }

    fn empty(cause: Cause, evidence: Option<Evidence>) -> Self {
        let (conflicts, lookahead_rules) = Default::default();
        Self {
            cause,
            conflicts,
            lookahead_rules,
            evidence,
            ambiguity: Ambiguity::Excluded,
            fork: None,
            set: None,
        }
    }

    fn add(&mut self, id: ConflictId, explanation: &Explanation) {
        self.conflicts.push(id);
        self.lookahead_rules.extend(explanation.examples.iter().filter_map(Example::lookahead_rule));
        self.ambiguity = self.ambiguity.max(Ambiguity::of(explanation));
        if self.fork.is_none()
            && explanation.verdict == Some(Verdict::Ambiguous)
            && let [first, second, ..] = &explanation.examples[..]
        {
            self.fork = first.tree.fork(&second.tree);
        }
    }
}

/// The largest first, since mending it does most. Each starts with the conflicts that show its cause best.
pub(crate) fn groups<'a>(
    table: &Table,
    explanations: impl Iterator<Item = &'a Explanation>,
    all_evidence: &[Evidence],
) -> Vec<Group> {
    let explanations: IndexVec<ConflictId, &Explanation> = explanations.collect();
    if table.grammar.directives.is_some() {
        return table.conflict_sets().iter().map(|set| group_of_set(set, &explanations)).collect();
    }
    let mut groups: Vec<Group> = Vec::new();
    let mut group_of = IndexVec::filled(None, explanations.len());
    let arrangements = Arrangements::new(&table.grammar);
    let arranged: IndexVec<ConflictId, _> =
        explanations.iter().map(|each| arrangements.cause(each)).collect();
    for evidence in all_evidence {
        let conflicts = explained_by(evidence, table.method, &explanations);
        if conflicts.is_empty() {
            continue;
        }
        let members: Vec<_> = conflicts.iter().map(|&id| explanations[id]).collect();
        let cause = Cause::shown_by(table, evidence, &members);
        if is_weak(evidence, &cause) && conflicts.iter().any(|&id| arranged[id].is_some()) {
            continue;
        }
        // Several edits may each end a part of what is told in the same words. None of them is then the cause.
        let position = match groups.iter().position(|group| arrangements.are_one(&group.cause, &cause)) {
            Some(position) => {
                groups[position].evidence = None;
                position
            }
            None => {
                groups.push(Group::empty(cause, Some(evidence.clone())));
                groups.len() - 1
            }
        };
        for id in conflicts {
            group_of[id] = Some(position);
        }
    }

    let with_evidence = groups.len();
    let keywords = Keywords::new(&explanations);
    let mut by_shape: FxHashMap<Cause, usize> = FxHashMap::default();
    let mut first_alike: BTreeMap<Likeness, &Cause> = BTreeMap::new();
    let mut members = Vec::new();
    for (id, explanation) in explanations.enumerated() {
        let position = group_of[id].unwrap_or_else(|| {
            let cause = arranged[id].clone().or_else(|| keywords.shared_cause(explanation));
            let cause = cause.unwrap_or_else(|| match Likeness::of(table, explanation) {
                Some(likeness) => first_alike.entry(likeness).or_insert(&explanation.cause).clone(),
                None => explanation.cause.clone(),
            });
            *by_shape.entry(cause.clone()).or_insert_with(|| {
                let is_same = |group: &Group| arrangements.are_one(&group.cause, &cause);
                let candidates =
                    if matches!(cause, Cause::SideBySide(_)) { groups.len() } else { with_evidence };
                if let Some(position) = groups[..candidates].iter().position(is_same) {
                    groups[position].evidence = None;
                    return position;
                }
                groups.push(Group::empty(cause, None));
                groups.len() - 1
            })
        });
        members.push((id, position));
    }
    // A conflict whose own cause is the group's shows it best.
    members.sort_by_key(|&(id, position)| {
        (explanations[id].is_cut_short, groups[position].cause != explanations[id].cause, id)
    });
    for (id, position) in members {
        groups[position].add(id, explanations[id]);
    }
    groups.sort_by_cached_key(|group| {
        let counts = Counts::of(group.conflicts.iter().map(|&id| &table.conflicts[id]));
        (Reverse(counts.total()), explanations[group.conflicts[0]].is_cut_short)
    });
    groups
}

/// It starts with its ambiguities, which show most.
fn group_of_set(set: &ConflictSet, explanations: &IndexVec<ConflictId, &Explanation>) -> Group {
    let mut conflicts = set.conflicts.clone();
    conflicts.sort_by_key(|&id| (Reverse(Ambiguity::of(explanations[id])), explanations[id].is_cut_short));
    let mut group = Group::empty(explanations[conflicts[0]].cause.clone(), None);
    for id in conflicts {
        group.add(id, explanations[id]);
    }
    Group { set: Some(set.clone()), ..group }
}

/// With `attr → FROM position • | TO position •` against `position → position • + expr`, each rule of `attr` has
/// conflicts of its own. They are one cause, since the same nonterminal could end and the same one go on.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    ending: Nonterminal,
    going_on: Nonterminal,
    ambiguity: Ambiguity,
}

impl Likeness {
    fn of(table: &Table, explanation: &Explanation) -> Option<Self> {
        let (Cause::Other(_), &[Action::Shift(_), Action::Reduce(rule)]) =
            (&explanation.cause, &explanation.actions[..])
        else {
            return None;
        };
        let &item = table.shifting_items(explanation.cell).first()?;
        let grammar = &*table.grammar;
        Some(Self {
            ending: grammar.rules[rule].lhs,
            going_on: grammar.lhs(item),
            ambiguity: Ambiguity::of(explanation),
        })
    }
}

/// A conflict that a stronger method removes is no fault of the rules. But a slip often makes LALR merge
/// states badly too, so there it stays with the others that the edit ends, if there are any.
fn explained_by(
    evidence: &Evidence,
    method: Method,
    explanations: &IndexVec<ConflictId, &Explanation>,
) -> Vec<ConflictId> {
    let is_of_rules = |&id: &ConflictId| !matches!(explanations[id].cause, Cause::Method(_));
    if method == Method::Lalr && evidence.conflicts.iter().any(is_of_rules) {
        return evidence.conflicts.clone();
    }
    evidence.conflicts.iter().copied().filter(is_of_rules).collect()
}

/// A keyword that is also a name clashes with whatever stands next to it, often another such keyword.
/// The one that takes part in most conflicts is taken for the cause.
struct Keywords {
    /// For each name rule that is some conflict's own cause, how often it takes part in a conflict.
    counts: FxHashMap<RuleId, usize>,
}

impl Keywords {
    fn new(explanations: &[&Explanation]) -> Self {
        let mut counts = FxHashMap::default();
        for explanation in explanations {
            if let Cause::Keyword(rule) = explanation.cause {
                counts.insert(rule, 0);
            }
        }
        for rule in explanations.iter().flat_map(|explanation| &explanation.name_rules) {
            if let Some(count) = counts.get_mut(rule) {
                *count += 1;
            }
        }
        Self { counts }
    }

    fn shared_cause(&self, explanation: &Explanation) -> Option<Cause> {
        if matches!(
            explanation.cause,
            Cause::Method(_) | Cause::Cycle(_) | Cause::MidRule(_) | Cause::Operators(_)
        ) {
            return None;
        }
        let rules = explanation.name_rules.iter().copied().filter(|rule| self.counts.contains_key(rule));
        let commonest = rules.min_by_key(|rule| (Reverse(self.counts[rule]), *rule))?;
        Some(Cause::Keyword(commonest))
    }
}
