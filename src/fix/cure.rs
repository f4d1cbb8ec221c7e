//! A candidate that has been written into the text and tried against the sentences.

use std::sync::Arc;

use super::candidate::{Alteration, Applied, Candidate};
use super::precedence::{self, Grouping, Standing};
use super::sentences::Verdict;
use super::writing::{self, Failure};
use crate::base::{Budget, LineMap};
use crate::compare::Effect;
use crate::grammar::Terminal;
use crate::grammar::edit::{Note, Unwritable};
use crate::table::Table;

/// Writing the text, reading it again and setting up the searches take about as long as building so many tables.
const TABLES_PER_WRITING: usize = 5;
/// Of the tokens whose level is a guess, so many are shown against their neighbours.
const MOST_GUESSES_SHOWN: usize = 2;

#[derive(Debug)]
pub struct Cure {
    pub applied: Vec<Applied>,
    /// From the parser as it is to the new one. Unless there is a hindrance, its grammar has the new text.
    pub effect: Effect,
    pub verdict: Verdict,
    /// About the actions.
    pub notes: Vec<Note>,
    pub hindrance: Option<Hindrance>,
    /// What the levels that no convention gives come to, in the symbols of the new grammar.
    pub groupings: Vec<Grouping>,
}

/// Why a cure is shown, and yet is no patch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hindrance {
    Actions(Unwritable),
    /// It is a declaration that only Bison has, and other yaccs build the file as it is.
    NeedsBison,
}

impl Cure {
    /// `None` if the text does not come out as the model did, or if a rewrite groups some sentence anew by accident.
    pub(super) fn of(old: &Arc<Table>, candidate: &Candidate, budget: &Budget) -> Option<Self> {
        budget.spend(TABLES_PER_WRITING * old.work_of_building(old.method));
        let draft = &candidate.draft;
        let (new, notes, hindrance) =
            match writing::written(old, candidate, &old.limits_for_edit(&candidate.limits)) {
                Ok(written) => (written.table, written.notes, None),
                Err(Failure::Hindered(hindrance)) => (candidate.table.clone(), Vec::new(), Some(hindrance)),
                Err(Failure::Mismatch) => return None,
            };
        let effect = Effect::between(old, &new, budget);
        let verdict = Verdict::of(&effect, draft.keeps_language(), budget);
        if (verdict.regroups && !draft.reshapes_trees()) || budget.is_cancelled() {
            return None;
        }
        let groupings = guessed_groupings(old, &new, draft.standing());
        Some(Self { applied: draft.applied.clone(), effect, verdict, notes, hindrance, groupings })
    }

    pub fn table(&self) -> &Arc<Table> {
        &self.effect.tables.new
    }

    /// Whether it can be offered without leave to lose sentences. A search that found no loss is enough, unless
    /// the cure is of a kind that usually has one.
    pub fn is_safe(&self) -> bool {
        let usually_loses =
            self.removes_sentences() || self.standing().is_some_and(|standing| !standing.is_usual());
        let keeps_sentences = self.verdict.is_proved || !(self.verdict.has_counterexample() || usually_loses);
        keeps_sentences && !self.drops_reading()
    }

    pub fn drops_reading(&self) -> bool {
        self.applied.iter().any(|applied| applied.drops_reading)
    }

    /// Whether it removes a rule that others are not proved to cover.
    pub fn removes_sentences(&self) -> bool {
        self.applied.iter().any(|applied| !applied.keeps_language)
    }

    pub fn standing(&self) -> Option<&Standing> {
        match &self.applied.last()?.alteration {
            Alteration::Precedence(_, standing) => Some(standing),
            _ => None,
        }
    }

    /// Whether the actions probably do something else after it.
    pub fn upsets_actions(&self) -> bool {
        self.notes.iter().any(|note| note.kind.is_grave())
    }

    /// Makes its lines those of an earlier text.
    pub(super) fn relocate(&mut self, map: &LineMap) {
        for applied in &mut self.applied {
            applied.line = applied.line.map(|line| map.old_line(line));
        }
        for note in &mut self.notes {
            note.line = map.old_line(note.line);
        }
        if let Some(Hindrance::Actions(unwritable)) = &mut self.hindrance {
            unwritable.line = map.old_line(unwritable.line);
        }
    }
}

fn guessed_groupings(old: &Table, new: &Table, standing: Option<&Standing>) -> Vec<Grouping> {
    let guessed: Vec<Terminal> = match standing {
        Some(Standing::Guessed(tokens)) => tokens.clone(),
        Some(Standing::Unusual) => old.grammar.real_terminals().collect(),
        _ => return Vec::new(),
    };
    let unranked = guessed.into_iter().filter(|&token| old.grammar.terminals[token].level.is_none());
    let twins = unranked.filter_map(|token| new.grammar.twin_of(&old.grammar, token));
    let ranked = twins.filter(|&twin| new.grammar.terminals[twin].level.is_some());
    let mut groupings = Vec::new();
    for grouping in ranked.take(MOST_GUESSES_SHOWN).flat_map(|token| precedence::groupings(new, token)) {
        if !groupings.contains(&grouping) {
            groupings.push(grouping);
        }
    }
    groupings
}
