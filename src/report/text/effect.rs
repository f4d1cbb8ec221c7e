//! What an edit, a fix or another version of the file does.

use super::phrases;
use crate::base::words;
use crate::compare::{Differences, Effect, Sentence};
use crate::fix::{Fix, Reading};
use crate::report::drawing::brackets::{self, Figure};
use crate::report::machine::patch;
use crate::report::{Link, Page, Row, Tone};
use crate::table::{ConflictId, Table};

const MOST_CELLS: usize = 4;
/// On a narrower page, a list of cells that needs a second line is left out.
const NARROW_PAGE: usize = 50;
const MOST_GUESSED_TOKENS: usize = 6;
/// Of each kind, under one fix.
const MOST_SENTENCES: usize = 2;

/// `3 conflicts settled, 1 added`
pub fn conflict_changes(differences: &Differences) -> Option<String> {
    match (differences.settled.len(), differences.added.len()) {
        (0, 0) => None,
        (settled, 0) => Some(format!("{} settled", words::count(settled, "conflict"))),
        (0, added) => Some(format!("{} added", words::count(added, "conflict"))),
        (settled, added) => {
            Some(format!("{} settled, {} added", words::count(settled, "conflict"), words::number(added)))
        }
    }
}

/// What it does to the language, in a few words.
pub fn outcome(effect: &Effect) -> Row {
    if effect.differences.is_empty() {
        return Row::of(Tone::Good, "nothing changed in how any input is parsed");
    }
    let mut found = Vec::new();
    if !effect.lost.is_empty() {
        found.push(Row::of(Tone::Bad, "loses sentences"));
    }
    if !effect.reparsed.is_empty() {
        found.push(Row::of(Tone::Warning, "changes trees"));
    }
    if !effect.gained.is_empty() {
        found.push(Row::of(Tone::Good, "gains sentences"));
    }
    if found.is_empty() {
        return Row::of(Tone::Warning, "the tables differ, but no sentence was found that shows it");
    }
    Row::joined(found, ", ")
}

/// Its tokens, from the first side that accepts it.
pub fn sentence(effect: &Effect, sentence: &Sentence) -> Row {
    let side = if sentence.trees[0].is_some() { 0 } else { 1 };
    let tokens = sentence.trees[side].iter().flat_map(|tree| tree.tokens());
    phrases::sentence(&effect.tables[side].grammar, tokens)
}

pub fn write_conflicts(page: &mut Page, tables: [&Table; 2], differences: &Differences) {
    let [old, new] = tables;
    write_conflict_list(page, old, &differences.settled, "settled");
    write_conflict_list(page, new, &differences.added, "added");
}

/// `2 conflicts settled: state 7 on + and 7 on *`
fn write_conflict_list(page: &mut Page, table: &Table, conflicts: &[ConflictId], verb: &str) {
    if conflicts.is_empty() {
        return;
    }
    let cells = conflicts.iter().map(|&id| {
        let cell = table.conflicts[id].cell;
        format!("{} on {}", cell.state, table.grammar.label(cell.terminal))
    });
    let brief = Row::of(Tone::Strong, format!("{} {verb}", words::count(conflicts.len(), "conflict")));
    let detailed = brief.clone().dim(format!(": state {}", words::list(cells, "and", MOST_CELLS)));
    let is_cramped = page.width < NARROW_PAGE && detailed.width() > page.width;
    page.wrap(if is_cramped { brief } else { detailed }, 2);
}

/// `names` are those of the two tables, such as "before" and "after".
pub fn write_sentences(page: &mut Page, effect: &Effect, names: [&str; 2]) {
    if effect.sentences().next().is_none() {
        // With no sentences, the outcome is all in one tone.
        let outcome = outcome(effect);
        let (tone, _) = outcome.pieces[0];
        page.wrap(Row::of(tone, words::capitalized(&outcome.text()) + "."), 0);
        return;
    }
    let [old, new] = names;
    let lists = [
        (&effect.lost, Row::of(Tone::Bad, format!("Lost: accepted {old}, rejected {new}"))),
        (&effect.reparsed, Row::of(Tone::Warning, "Parsed differently")),
        (&effect.gained, Row::of(Tone::Good, format!("Gained: rejected {old}, accepted {new}"))),
    ];
    // The links count through all three lists.
    let mut number = 0;
    for (list, title) in lists {
        if !list.is_empty() {
            page.wrap(title, 0);
        }
        for each in list {
            page.wrap(
                Row::of(Tone::Plain, "  ").then(sentence(effect, each)).link(Link::Sentence(number)),
                4,
            );
            page.indented(4, |page| write_both_trees(page, effect, each, names));
            number += 1;
        }
    }
}

/// Nothing unless both sides accept the sentence.
fn write_both_trees(page: &mut Page, effect: &Effect, sentence: &Sentence, names: [&str; 2]) {
    let [Some(before), Some(after)] = &sentence.trees else { return };
    let trees = [(&*effect.tables[0].grammar, before), (&*effect.tables[1].grammar, after)];
    let mut figures = Vec::new();
    for (side, nodes) in brackets::differing(trees, None).into_iter().enumerate() {
        let (grammar, tree) = trees[side];
        figures.push(Figure { title: Row::of(Tone::Dim, names[side]), grammar, tree, nodes, dot: None });
    }
    brackets::write(page, &figures);
}

pub fn write(page: &mut Page, effect: &Effect) {
    write_conflicts(page, [&effect.tables[0], &effect.tables[1]], &effect.differences);
    write_sentences(page, effect, ["before", "after"]);
}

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
            let grammar = &fix.effect.tables[0].grammar;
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
        for lost in fix.effect.lost.iter().take(MOST_SENTENCES) {
            page.wrap(Row::of(Tone::Bad, "it would reject  ").then(sentence(&fix.effect, lost)), 2);
        }
        for reparsed in fix.effect.reparsed.iter().take(MOST_SENTENCES) {
            page.wrap(Row::of(Tone::Dim, "a new tree for  ").then(sentence(&fix.effect, reparsed)), 2);
        }
    });
}

fn write_new_lines(page: &mut Page, effect: &Effect) {
    let [old, new] = &effect.tables;
    let mut rows = Vec::new();
    for (number, line) in patch::new_lines(&old.grammar.source, &new.grammar.source) {
        rows.push(vec![Row::of(Tone::Dim, format!("line {number}")), Row::of(Tone::Good, line)]);
    }
    page.columns(rows);
}

/// `3 conflicts settled, 1 left; changes trees`
fn result_of_fix(effect: &Effect) -> Row {
    let mut conflicts = conflict_changes(&effect.differences).unwrap_or_default();
    let left = effect.tables[1].conflicts.len();
    if left > 0 {
        conflicts += &format!(", {} left", words::number(left));
    }
    Row::of(Tone::Plain, conflicts).plain("; ").then(outcome(effect))
}
