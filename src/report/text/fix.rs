//! A fix, and what it does.

use super::effect::{conflict_changes, outcome, sentence};
use crate::base::words;
use crate::compare::{Change, Effect, Sides};
use crate::fix::{Fix, Reading};
use crate::report::machine::patch;
use crate::report::{Link, Page, Row, Tone};
use crate::table::{ConflictId, Table};

const MOST_GUESSED_TOKENS: usize = 6;
/// Of each kind, under one fix.
const MOST_SENTENCES: usize = 2;

pub fn why_no_fix(table: &Table, conflicts: &[ConflictId]) -> &'static str {
    if conflicts.iter().all(|&id| !table.conflicts[id].actions[0].is_shift()) {
        "Precedence cannot help: it never chooses between two reductions."
    } else {
        "lrdbg found no precedence that helps here."
    }
}

/// The lines that a fix adds or changes, and what it does.
pub fn write_fix(page: &mut Page, fix: &Fix, link: Option<Link>) {
    let title = if fix.reading == Reading::Conventional {
        "The conventional reading"
    } else {
        "Keep today's parser exactly"
    };
    page.wrap(Row::of(Tone::Strong, title).link(link), 0);
    page.indented(2, |page| {
        write_new_lines(page, &fix.effect);
        page.wrap(result_of_fix(&fix.effect), 0);
        if !fix.guessed.is_empty() {
            let grammar = &fix.effect.tables.old.grammar;
            let names = words::list(
                fix.guessed.iter().map(|&token| grammar.label(token)),
                "and",
                MOST_GUESSED_TOKENS,
            );
            page.wrap(
                Row::of(Tone::Warning, format!("No convention is known for {names}: check the level.")),
                0,
            );
        }
        for lost in fix.effect.with(Change::Lost).take(MOST_SENTENCES) {
            page.wrap(Row::of(Tone::Bad, "it would reject  ").then(sentence(&fix.effect, lost)), 2);
        }
        for reparsed in fix.effect.with(Change::Regrouped).take(MOST_SENTENCES) {
            page.wrap(Row::of(Tone::Dim, "a new tree for  ").then(sentence(&fix.effect, reparsed)), 2);
        }
    });
}

fn write_new_lines(page: &mut Page, effect: &Effect) {
    let Sides { old, new } = &effect.tables;
    let mut rows = Vec::new();
    for (number, line) in patch::new_lines(&old.grammar.source, &new.grammar.source) {
        rows.push(vec![Row::of(Tone::Dim, format!("line {number}")), Row::of(Tone::Good, line)]);
    }
    page.columns(rows);
}

/// `3 conflicts settled, 1 left; changes trees`
fn result_of_fix(effect: &Effect) -> Row {
    let mut conflicts = conflict_changes(&effect.differences).unwrap_or_default();
    let left = effect.tables.new.conflicts.len();
    if left > 0 {
        conflicts += &format!(", {} left", words::number(left));
    }
    Row::of(Tone::Plain, conflicts).plain("; ").then(outcome(effect))
}
