//! Makes the edits of a trial in the text.
//!
//! After each one the text is read again, and the next is made on what was read. The model numbers its symbols
//! and rules otherwise than the reader does, but both have the same useful rules, so the two
//! are paired off. That pairing is also the check that the text says just what was tried.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::delays;
use crate::base::{LineMap, Progress};
use crate::grammar::edit::{self, Note, Precedences, Ranked, Unwritable};
use crate::grammar::transform::Step;
use crate::grammar::{Grammar, Nonterminal, RuleId, read};
use crate::input::LexerFile;
use crate::table::{Counts, Table};
use crate::trial::{Applied, Edit, Expectation, Trial};

pub(super) struct Written {
    pub(super) table: Arc<Table>,
    /// With the lines of the first text.
    pub(super) notes: Vec<Note>,
}

/// Why a fix is shown, and yet is no patch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoPatch {
    Actions(Unwritable),
    /// It is a declaration that only Bison has, and other yaccs build the file as it is.
    NeedsBison,
    /// The parser has no end marker, and would read on at a place where it can stop today.
    EndOfStream,
}

pub(super) enum Failure {
    NoPatch(NoPatch),
    /// The new text is not the grammar that was tried.
    Mismatch,
}

pub(super) fn written(old: &Table, trial: &Trial, lexer: Option<&LexerFile>) -> Result<Written, Failure> {
    if trial.table.adds_end_of_stream_conflict(old) {
        return Err(Failure::NoPatch(NoPatch::EndOfStream));
    }
    let limits = &old.limits_for_edit(&trial.limits);
    let mut grammar = old.grammar.clone();
    let mut notes = Vec::new();
    for (position, Applied { edit, before: model, kept_levels, .. }) in trial.draft.applied.iter().enumerate()
    {
        let pairing = Pairing::new(model, &grammar).ok_or(Failure::Mismatch)?;
        let text = match edit {
            Edit::Rewrite(step) => {
                let lines = LineMap::new(&old.grammar.source.text, &grammar.source.text);
                let rewritten = match pairing.in_own_notation(step, trial.draft.after(position)) {
                    Some(marked) => marked,
                    None => pairing.rewritten(step, kept_levels, &lines)?,
                };
                let of_step = delays::final_notes(&rewritten.notes, &grammar, lexer);
                notes.extend(of_step.into_iter().map(|note| note.relocated(&lines)));
                rewritten.text
            }
            Edit::Priority(nonterminal, priority) => {
                let twin = pairing.nonterminals.get(nonterminal);
                twin.and_then(|&twin| edit::with_priority(&grammar, twin, *priority))
                    .ok_or(Failure::Mismatch)?
            }
            Edit::Calls(edit) => edit.text(&grammar).ok_or(Failure::Mismatch)?,
            Edit::Precedence(_) if !grammar.conventions().text.has_levels => return Err(Failure::Mismatch),
            Edit::Precedence(precedences) => pairing.precedences(precedences).text(&grammar),
            Edit::Method(_) if !grammar.syntax.can_have_bison_extensions() => {
                return Err(Failure::NoPatch(NoPatch::NeedsBison));
            }
            Edit::Method(method) => edit::declare(&grammar, &format!("%define lr.type {}", method.name())),
            Edit::Expect(Expectation::File) if !grammar.conventions().has_directive("%expect") => {
                return Err(Failure::Mismatch);
            }
            Edit::Expect(Expectation::File) => {
                edit::declare(&grammar, &format!("%expect {}", trial.table.counts().shift_reduce))
            }
            Edit::Expect(Expectation::Rules(rules)) => {
                let (mut edit, counts) = (edit::TextEdit::new(&grammar), trial.table.counts_by_rule());
                for rule in rules {
                    let Counts { shift_reduce, reduce_reduce } = counts[rule];
                    edit.add_rule_expectation(pairing.rules[rule], shift_reduce, reduce_reduce);
                }
                edit.finish()
            }
        };
        grammar = read_again(&grammar, text)?;
    }
    Pairing::new(&trial.draft.grammar, &grammar).ok_or(Failure::Mismatch)?;
    if let Some(text) = with_lower_expectations(&grammar, old.counts(), trial.table.counts()) {
        grammar = read_again(&grammar, text)?;
    }
    let table_of =
        |grammar| trial.table.rebuilt(grammar, limits, &Progress::default()).map_err(|_| Failure::Mismatch);
    let mut table = table_of(grammar)?;
    let unmet = table.unmet_rule_expectations();
    if !unmet.is_empty() && old.unmet_rule_expectations().is_empty() {
        let mut edit = edit::TextEdit::new(&table.grammar);
        for (expectation, counts) in &unmet {
            edit.set_rule_expectation(expectation, counts.shift_reduce, counts.reduce_reduce);
        }
        table = table_of(read_again(&table.grammar, edit.finish())?)?;
    }
    if table.counts() != trial.table.counts() {
        return Err(Failure::Mismatch);
    }
    notes.sort_unstable();
    notes.dedup();
    Ok(Written { table: Arc::new(table), notes })
}

fn read_again(old: &Grammar, text: String) -> Result<Arc<Grammar>, Failure> {
    let grammar = read::read(Arc::new(old.source.with_text(text)), old.numbering);
    let builds = grammar.ok().filter(|new| new.new_refusal(old).is_none());
    builds.map(Arc::new).ok_or(Failure::Mismatch)
}

/// Bison refuses a file that expects more conflicts than it has.
fn with_lower_expectations(grammar: &Grammar, before: Counts, left: Counts) -> Option<String> {
    let mut edit = edit::TextEdit::new(grammar);
    let mut has_changed = false;
    for (directive, expected, before, left) in [
        ("%expect", grammar.settings.expect, before.shift_reduce, left.shift_reduce),
        ("%expect-rr", grammar.settings.expect_rr, before.reduce_reduce, left.reduce_reduce),
    ] {
        if expected.is_some_and(|(expected, _)| left < expected.min(before)) {
            edit.declare(&format!("{directive} {left}"));
            has_changed = true;
        }
    }
    has_changed.then(|| edit.finish())
}

/// What the numbers of a model are in the grammar that was read from the text.
struct Pairing<'a> {
    model: &'a Grammar,
    reread: &'a Grammar,
    rules: BTreeMap<RuleId, RuleId>,
    nonterminals: FxHashMap<Nonterminal, Nonterminal>,
}

impl<'a> Pairing<'a> {
    /// `None` if they do not have the same rules.
    fn new(model: &'a Grammar, reread: &'a Grammar) -> Option<Self> {
        let rules = model.twin_rules(reread)?;
        let nonterminals =
            rules.iter().map(|(&rule, &twin)| (model.rules[rule].lhs, reread.rules[twin].lhs)).collect();
        Some(Self { model, reread, rules, nonterminals })
    }

    fn step_in_reread(&self, step: &Step) -> Option<Step> {
        step.renumbered(|rule| self.rules.get(&rule).copied(), |inner| self.nonterminals.get(&inner).copied())
    }

    /// The text with Menhir's `%inline`, or with a rule in the place of its library's, if that gives the rules of
    /// `wanted`.
    fn in_own_notation(&self, step: &Step, wanted: &Grammar) -> Option<edit::Rewritten> {
        let step = self.step_in_reread(step)?;
        let has_wanted_rules = |new: &edit::Rewritten| {
            read_again(self.reread, new.text.clone()).is_ok_and(|reread| wanted.twin_rules(&reread).is_some())
        };
        let marked = edit::marked_inline(self.reread, &step).filter(has_wanted_rules);
        marked.or_else(|| edit::with_own_lists(self.reread, &step).into_iter().find(has_wanted_rules))
    }

    fn rewritten(
        &self,
        step: &Step,
        kept_levels: &[RuleId],
        lines: &LineMap,
    ) -> Result<edit::Rewritten, Failure> {
        let step = self.step_in_reread(step);
        let mut rewrite = step.and_then(|step| step.plan(self.reread).ok()).ok_or(Failure::Mismatch)?;
        rewrite.keep_levels(self.reread, &Vec::from_iter(kept_levels.iter().map(|rule| self.rules[rule])));
        let rewrite = rewrite.without_unused_rules(self.reread).map_err(|_| Failure::Mismatch)?;
        edit::rewritten(self.reread, &rewrite).map_err(|unwritable| {
            let line = lines.old_line(unwritable.line);
            Failure::NoPatch(NoPatch::Actions(Unwritable { line, ..unwritable }))
        })
    }

    fn precedences(&self, of_model: &Precedences) -> Precedences {
        let twin = |member: &Ranked| match *member {
            Ranked::Known(terminal) => match self.reread.twin_of(self.model, terminal) {
                Some(twin) => Ranked::Known(twin),
                None => Ranked::Fresh(member.written(self.model).to_owned()),
            },
            Ranked::Fresh(_) => member.clone(),
        };
        let mut levels = of_model.levels.clone();
        for level in &mut levels {
            level.members = level.members.iter().map(twin).collect();
        }
        let overrides =
            of_model.overrides.iter().map(|(rule, token)| (self.rules[rule], token.as_ref().map(twin)));
        Precedences { levels, overrides: overrides.collect() }
    }
}
