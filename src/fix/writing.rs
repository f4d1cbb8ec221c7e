//! Makes a candidate's alterations in the text.
//!
//! After each one the text is read again, and the next is made on that reading. The model numbers its symbols
//! and rules otherwise than a reading does, but both have the same useful rules in the same order, so the two
//! are paired off. That pairing is also the check that the text says just what was tried.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::candidate::{Alteration, Applied, Candidate};
use super::cure::Hindrance;
use crate::base::{Limits, LineMap, Progress};
use crate::grammar::edit::{self, Edit, Note, Precedences, Ranked, Unwritable};
use crate::grammar::transform::Step;
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, read};
use crate::table::{Counts, Table};

pub struct Written {
    pub table: Arc<Table>,
    /// With the lines of the first text.
    pub notes: Vec<Note>,
}

pub enum Failure {
    Hindered(Hindrance),
    /// The new text is not the grammar that was tried.
    Mismatch,
}

pub fn written(old: &Table, candidate: &Candidate, limits: &Limits) -> Result<Written, Failure> {
    let mut grammar = old.grammar.clone();
    let mut notes = Vec::new();
    for (position, Applied { alteration, grammar: model, .. }) in candidate.draft.applied.iter().enumerate() {
        let pairing = Pairing::new(model, &grammar).ok_or(Failure::Mismatch)?;
        let text = match alteration {
            Alteration::Rewrite { step, ranked } => {
                let lines = LineMap::new(&old.grammar.source.text, &grammar.source.text);
                let next = candidate
                    .draft
                    .applied
                    .get(position + 1)
                    .map_or(&*candidate.draft.grammar, |next| &next.grammar);
                let rewritten = match pairing.marked_inline(step, next) {
                    Some(marked) => marked,
                    None => pairing.rewritten(step, ranked, &lines)?,
                };
                notes.extend(
                    rewritten.notes.iter().map(|&note| Note { line: lines.old_line(note.line), ..note }),
                );
                rewritten.text
            }
            Alteration::Precedence(precedences, _) => pairing.precedences(precedences).text(&grammar),
            Alteration::Ielr if !grammar.syntax.needs_bison() => {
                return Err(Failure::Hindered(Hindrance::NeedsBison));
            }
            Alteration::Ielr => edit::declare(&grammar, "%define lr.type ielr"),
        };
        grammar = read_again(&grammar, text)?;
    }
    Pairing::new(&candidate.draft.grammar, &grammar).ok_or(Failure::Mismatch)?;
    if let Some(text) = with_lower_expectations(&grammar, old.counts(), candidate.table.counts()) {
        grammar = read_again(&grammar, text)?;
    }
    let table_of = |grammar| {
        candidate.table.rebuilt(grammar, limits, &Progress::default()).map_err(|_| Failure::Mismatch)
    };
    let mut table = table_of(grammar)?;
    let unmet = table.unmet_rule_expectations();
    if !unmet.is_empty() && old.unmet_rule_expectations().is_empty() {
        let mut edit = Edit::new(&table.grammar);
        for (expectation, counts) in &unmet {
            edit.set_rule_expectation(expectation, counts.shift_reduce, counts.reduce_reduce);
        }
        table = table_of(read_again(&table.grammar, edit.finish())?)?;
    }
    if table.counts() != candidate.table.counts() {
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
    let mut edit = Edit::new(grammar);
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

/// What the numbers of a model are in a reading of the text.
struct Pairing<'a> {
    model: &'a Grammar,
    reading: &'a Grammar,
    rules: FxHashMap<RuleId, RuleId>,
    nonterminals: FxHashMap<Nonterminal, Nonterminal>,
}

impl<'a> Pairing<'a> {
    /// `None` if they do not have the same rules.
    fn new(model: &'a Grammar, reading: &'a Grammar) -> Option<Self> {
        let mut pairing =
            Self { model, reading, rules: FxHashMap::default(), nonterminals: FxHashMap::default() };
        let mut are_alike = model.useful_rules().count() == reading.useful_rules().count();
        for ((id, rule), (twin_id, twin)) in model.useful_rules().zip(reading.useful_rules()) {
            pairing.rules.insert(id, twin_id);
            are_alike &= rule.rhs.len() == twin.rhs.len() && pairing.pair(rule.lhs.into(), twin.lhs.into());
            are_alike &= rule.rhs.iter().zip(&twin.rhs).all(|(&one, &other)| pairing.pair(one, other));
        }
        are_alike.then_some(pairing)
    }

    fn pair(&mut self, of_model: Symbol, of_reading: Symbol) -> bool {
        match (of_model, of_reading) {
            (Symbol::Nonterminal(own), Symbol::Nonterminal(twin)) => {
                *self.nonterminals.entry(own).or_insert(twin) == twin
            }
            (Symbol::Terminal(own), Symbol::Terminal(twin)) => {
                self.model.name(own) == self.reading.name(twin)
            }
            _ => false,
        }
    }

    fn step_in_reading(&self, step: &Step) -> Option<Step> {
        step.renumbered(|rule| self.rules.get(&rule).copied(), |inner| self.nonterminals.get(&inner).copied())
    }

    /// The text with Menhir's `%inline`, if that gives the rules of `wanted`.
    fn marked_inline(&self, step: &Step, wanted: &Grammar) -> Option<edit::Rewritten> {
        let marked = edit::marked_inline(self.reading, &self.step_in_reading(step)?)?;
        let reading = read_again(self.reading, marked.text.clone()).ok()?;
        Pairing::new(wanted, &reading).map(|_| marked)
    }

    fn rewritten(&self, step: &Step, ranked: &[RuleId], lines: &LineMap) -> Result<edit::Rewritten, Failure> {
        let step = self.step_in_reading(step);
        let mut rewrite = step.and_then(|step| step.plan(self.reading).ok()).ok_or(Failure::Mismatch)?;
        rewrite.keep_levels(self.reading, &Vec::from_iter(ranked.iter().map(|rule| self.rules[rule])));
        let rewrite = rewrite.without_unused_rules(self.reading).map_err(|_| Failure::Mismatch)?;
        edit::rewritten(self.reading, &rewrite).map_err(|unwritable| {
            let line = lines.old_line(unwritable.line);
            Failure::Hindered(Hindrance::Actions(Unwritable { line, ..unwritable }))
        })
    }

    fn precedences(&self, of_model: &Precedences) -> Precedences {
        let twin = |member: &Ranked| match *member {
            Ranked::Known(terminal) => match self.reading.twin_of(self.model, terminal) {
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
