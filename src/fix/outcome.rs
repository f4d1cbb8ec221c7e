//! A candidate that has been written into the text and held to the sentences and to the behaviour.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::candidate::{Assessment, Candidate};
use super::policy::Policy;
use super::precedence::{self, Basis, Decision, Grouping, OrderedCell, Pair};
use super::writing::{self, Failure, NoPatch};
use crate::base::{Budget, LineMap, Source};
use crate::compare::{Behaviour, Effect, Safety};
use crate::grammar::Grammar;
use crate::grammar::edit::{CallEdit, Note, NoteKind};
use crate::grammar::transform::Step;
use crate::table::{Action, Cell, Table};
use crate::trial::{Applied, Edit, Trial};

/// Writing the text, reading it again and setting up the searches take about as long as building so many tables.
const TABLES_PER_WRITING: usize = 5;

#[derive(Debug)]
pub(crate) struct Fix {
    pub(crate) applied: Vec<Applied>,
    /// Those of the rules that the edits are about, in order.
    pub(crate) lines: Vec<usize>,
    /// The text that those are lines of.
    pub(crate) lines_source: Arc<Source>,
    pub(crate) assessment: Assessment,
    /// From the parser as it is to the new one. Unless there is no patch, its grammar has the new text.
    pub(crate) effect: Effect,
    pub(crate) safety: Safety,
    pub(crate) behaviour: Behaviour,
    /// About the actions.
    pub(crate) notes: Vec<Note>,
    pub(crate) no_patch: Option<NoPatch>,
    /// The operators that are grouped anew, in an order that the file or every language gives, as the old parser
    /// grouped them. There is one for each two levels. `behaviour` is about all else.
    pub(crate) regroupings: Vec<Grouping>,
    /// The model whose symbols those have.
    pub(crate) model: Arc<Grammar>,
}

impl Fix {
    /// `None` if the text does not come out as the model did, or if a rewrite groups some sentence anew by accident.
    pub(super) fn of(old: &Arc<Table>, candidate: &Candidate, budget: &Budget) -> Option<Self> {
        budget.spend(TABLES_PER_WRITING * old.work_of_building(old.method));
        let Candidate { trial, assessment, lexer } = candidate;
        let (new, notes, no_patch) = match writing::written(old, trial, lexer.as_deref()) {
            Ok(written) => (written.table, written.notes, None),
            Err(Failure::NoPatch(reason)) => (trial.table.clone(), Vec::new(), Some(reason)),
            Err(Failure::Mismatch) => return None,
        };
        let effect = Effect::between(old, &new, budget);
        let safety = Safety::of(&effect, assessment.premise(), budget);
        let applied = trial.draft.applied.clone();
        let moves_brackets =
            applied.iter().any(|applied| applied.edit.step().is_some_and(Step::moves_brackets));
        let without_level = Pair::settled_for_want_of_a_level(old);
        let regrouped =
            if assessment.is_asked { Vec::new() } else { cells_with_known_order(old, &without_level, trial) };
        // Where a missing level left a sentence one tree, a known order gives it another. `behaviour` shows any other change.
        let replaces_default = applied.iter().all(|applied| matches!(applied.edit, Edit::Precedence(_)))
            && !regrouped.is_empty()
            && !without_level.is_empty();
        let may_regroup = moves_brackets || assessment.is_asked || replaces_default;
        if (safety.regroups && !may_regroup) || budget.is_cancelled() {
            return None;
        }
        let mut lines = Self::lines_of(&applied);
        // A level for the lookahead alone changes no rule, but is about those that now give way to it.
        if lines.is_empty() && applied.len() == 1 && assessment.basis.as_ref().is_some_and(Basis::keeps_today)
        {
            for conflict in old.conflicts.iter().filter(|own| trial.table.conflict_at(own.cell).is_none()) {
                lines.extend(conflict.reduced_rules().map(|rule| old.grammar.rule_line(rule)));
            }
        }
        lines.sort_unstable();
        lines.dedup();
        let behaviour = if regrouped.is_empty() {
            Behaviour::of(&effect, &trial.draft, assessment.keeps_language, budget)
        } else {
            let without_order = Arc::new(with_defaults(&trial.table, &regrouped));
            Behaviour::of(
                &Effect::between(old, &without_order, budget),
                &trial.draft,
                assessment.keeps_language,
                budget,
            )
        };
        Some(Self {
            applied,
            lines,
            lines_source: old.grammar.source.clone(),
            assessment: assessment.clone(),
            effect,
            safety,
            notes,
            no_patch,
            behaviour,
            regroupings: regroupings(&trial.table, &regrouped),
            model: trial.table.grammar.clone(),
        })
    }

    /// Those of the rules that some edits are about, in any order.
    pub(super) fn lines_of(applied: &[Applied]) -> Vec<usize> {
        let mut lines = Vec::new();
        for Applied { edit, before, .. } in applied {
            match edit {
                Edit::Rewrite(step) => lines.push(before.rule_line(step.subject(before))),
                Edit::Precedence(precedences) => {
                    lines.extend(precedences.overrides.keys().map(|&rule| before.rule_line(rule)))
                }
                Edit::Priority(nonterminal, _) | Edit::Calls(CallEdit::Inline(nonterminal)) => {
                    lines.push(before.source.line(before.nonterminals[*nonterminal].span))
                }
                Edit::Calls(CallEdit::Precedence(calls)) => lines.extend(
                    calls.iter().map(|call| before.source.line(before.syntax.node(call.site.node()).span())),
                ),
                Edit::Calls(_) | Edit::Method(_) | Edit::Expect(_) => {}
            }
        }
        lines
    }

    pub(crate) fn table(&self) -> &Arc<Table> {
        &self.effect.tables.new
    }

    /// Whether it keeps all that the plain `fix` promises.
    pub(crate) fn is_safe(&self) -> bool {
        self.keeps_sentences() && self.keeps_behaviour()
    }

    pub(crate) fn is_allowed_by(&self, policy: Policy) -> bool {
        self.no_patch.is_none()
            && match policy {
                Policy::KeepBehaviour => self.is_safe(),
                Policy::AllowChange => self.keeps_sentences(),
                Policy::AllowLoss | Policy::KeepParser => true,
            }
    }

    /// A search that found no loss is enough, unless the fix is of a kind that usually has one.
    pub(crate) fn keeps_sentences(&self) -> bool {
        let usually_loses = self.removes_sentences() || self.basis().is_some_and(|basis| !basis.is_usual());
        let keeps_sentences = self.safety.is_proved || !(self.safety.has_counterexample() || usually_loses);
        keeps_sentences && !self.assessment.drops_construct
    }

    pub(crate) fn keeps_behaviour(&self) -> bool {
        self.behaviour.is_kept() && !self.upsets_actions()
    }

    /// Whether it removes a rule that others are not proved to cover.
    pub(crate) fn removes_sentences(&self) -> bool {
        !self.assessment.keeps_language
    }

    pub(crate) fn basis(&self) -> Option<&Basis> {
        self.assessment.basis.as_ref()
    }

    /// Whether an action, as it is written anew, may do something else.
    pub(crate) fn upsets_actions(&self) -> bool {
        self.notes.iter().any(|note| note.kind.is_grave())
    }

    /// Whether an action runs after more tokens are read, and it is not known if the lexer notices.
    pub(crate) fn delays_actions(&self) -> bool {
        self.notes.iter().any(|note| note.kind == NoteKind::RunsLater)
    }

    /// Makes its lines those of an earlier text.
    pub(super) fn relocate(&mut self, earlier: &Arc<Source>) {
        let map = &LineMap::new(&earlier.text, &self.lines_source.text);
        self.lines_source = earlier.clone();
        for line in &mut self.lines {
            *line = map.old_line(*line);
        }
        for note in &mut self.notes {
            *note = note.relocated(map);
        }
        if let Some(NoPatch::Actions(unwritable)) = &mut self.no_patch {
            unwritable.line = map.old_line(unwritable.line);
        }
    }
}

/// The cells in which the trial makes the one change that needs no leave, where a default decided in the old table.
fn cells_with_known_order(old: &Table, without_level: &[(Cell, Pair)], trial: &Trial) -> Vec<OrderedCell> {
    let mut defaults = BTreeMap::new();
    for &(_, pair) in without_level {
        defaults.extend(pair.decision(&old.grammar).map(|decision| (pair, decision)));
    }
    for conflict in old.conflicts.iter().filter(|conflict| conflict.has_shift()) {
        for rule in conflict.reduced_rules() {
            defaults.insert(Pair { rule, lookahead: conflict.cell.terminal }, Decision::Shift);
        }
    }
    precedence::cells_with_known_order(&trial.table, &old.grammar, &|pair| {
        let rule = trial.draft.sources[pair.rule];
        Some((rule, *defaults.get(&Pair { rule, ..pair })?))
    })
}

/// The table as it would be if those cells had stayed as they were.
fn with_defaults(table: &Table, cells: &[OrderedCell]) -> Table {
    let mut forced = Vec::new();
    for &OrderedCell { cell, rule, default } in cells {
        let shift = table.automaton.candidates(cell)[0];
        forced.push((cell, if default == Decision::Shift { shift } else { Action::Reduce(rule) }));
    }
    table.with_actions(&forced)
}

fn regroupings(table: &Table, cells: &[OrderedCell]) -> Vec<Grouping> {
    let grammar = &*table.grammar;
    let mut seen = BTreeSet::new();
    let mut all = Vec::new();
    for &OrderedCell { cell, rule, default } in cells {
        if seen.insert((grammar.rule_level(rule), grammar.terminals[cell.terminal].level)) {
            all.extend(Grouping::of(table, cell, rule, default));
        }
    }
    all
}
