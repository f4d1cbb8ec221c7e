//! What an edit or another version of the file does.

mod lexers;
mod listing;
mod sentences;
mod verdict;

pub(in crate::report) use lexers::recut_in_brief;
pub(crate) use listing::{LINK_TO_ALL, Listing};
use sentences::{Names, lines_behind};
pub(in crate::report) use sentences::{in_brief, quoted};
pub(super) use sentences::{what_happens, write_both_trees};
pub(in crate::report) use verdict::keyword_in_brief;
pub(crate) use verdict::{outcome, verdict, write_new_keywords};

use super::{phrases, written};
use crate::base::words;
use crate::compare::{Change, Differences, Effect, Handling, RecoveryChange, Side, Sides};
use crate::grammar::Terminal;
use crate::report::{Link, Page, Row, Tone};
use crate::table::{ConflictId, Table};

const MOST_CELLS: usize = 4;
/// On a narrower page, a list of cells that needs a second line is left out.
const NARROW_PAGE: usize = 50;
const MOST_NAMES: usize = 6;
const NO_BROKEN_INPUT: &str = "no broken input was found that ends otherwise";

pub(crate) fn write_conflicts(page: &mut Page, tables: Sides<&Table>, differences: &Differences) {
    let Sides { old, new } = tables;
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

/// A sentence's link is its position in the effect's list.
pub(crate) fn write_sentences(page: &mut Page, effect: &Effect, names: Names, listing: Listing) {
    sentences::write(page, effect, Change::Lost, names, listing);
    if let Some(found) = &effect.lexers {
        lexers::write_open(page, effect, found, listing);
    }
    for change in [Change::Regrouped, Change::Gained] {
        sentences::write(page, effect, change, names, listing);
    }
    write_new_shapes(page, effect);
    if let Some(change) = &effect.recovery {
        write_recovery(page, effect, change, names);
    }
    write_renamed(page, effect);
}

/// They follow from the edit to the rules, and tell a reviewer nothing more, so they get one line.
fn write_new_shapes(page: &mut Page, effect: &Effect) {
    let Some(number) = effect.sentences.iter().position(|each| each.change == Change::NewShape) else {
        return;
    };
    let mut lines: Sides<Vec<usize>> = Sides::default();
    for side in Side::BOTH {
        lines[side].extend(effect.with(Change::NewShape).flat_map(|each| each.lines()[side].clone()));
        lines[side].sort_unstable();
        lines[side].dedup();
    }
    if !lines.new.is_empty() {
        lines.old.clear();
    }
    let row = Row::of(Tone::Strong, "New shapes").plain(": some trees have other nodes, grouped as before");
    page.wrap(row.then(lines_behind(effect, &lines)).link(Link::Sentence(number)), 2);
}

fn write_recovery(page: &mut Page, effect: &Effect, change: &RecoveryChange, names: Names) {
    let title = Row::of(Tone::Warning, "Error recovery");
    let Some(example) = &change.example else {
        let row = title.plain(": it has changed, but ").plain(NO_BROKEN_INPUT);
        return page.wrap(row.then(lines_behind(effect, &change.lines)), 2);
    };
    page.wrap(title.dim(": a broken input ends otherwise"), 2);
    let tokens = broken_input(effect, &example.tokens, example.text.as_deref());
    page.wrap(
        Row::of(Tone::Plain, "  ")
            .then(tokens)
            .then(lines_behind(effect, &change.lines))
            .link(Link::Entry(0)),
        4,
    );
    let row = |side: Side| {
        vec![Row::of(Tone::Dim, names[side]), Row::of(Tone::Plain, handling_words(&example.handlings[side]))]
    };
    page.indented(4, |page| page.columns(Side::BOTH.map(row).to_vec()));
}

pub(in crate::report) fn recovery_in_brief(effect: &Effect, change: &RecoveryChange) -> Row {
    let Some(example) = &change.example else {
        return Row::of(Tone::Plain, "error recovery has changed, but ").plain(NO_BROKEN_INPUT);
    };
    let input = written::quoted(broken_input(effect, &example.tokens, example.text.as_deref()));
    let Sides { old, new } = example.handlings.map(handling_words);
    Row::of(Tone::Plain, "the broken input ")
        .then(input)
        .plain(format!(" ends otherwise. Before: {old}. Now: {new}"))
}

fn broken_input(effect: &Effect, tokens: &[Terminal], text: Option<&str>) -> Row {
    let grammar = &effect.tables.old.grammar;
    match text {
        Some(text) if !written::looks_like_tokens(grammar, tokens, text) => written::row(text),
        _ => phrases::sentence(grammar, tokens.iter().copied()),
    }
}

/// `reports 2 errors, at tokens 1 and 3; drops 2 tokens; reaches the end`
fn handling_words(handling: &Handling) -> String {
    let mut places = Vec::new();
    for (at, message) in &handling.errors {
        let said = message.as_ref().map(|message| format!(" (“{message}”)")).unwrap_or_default();
        places.push(format!("{}{said}", at + 1));
    }
    let count = places.len();
    let places = words::list(places, "and", MOST_NAMES);
    let mut parts =
        vec![format!("reports {}, at token{} {places}", words::count(count, "error"), words::plural(count))];
    if handling.dropped > 0 {
        parts.push(format!("drops {}", words::count(handling.dropped, "token")));
    }
    parts.push(if handling.reaches_end { "reaches the end" } else { "gives up" }.into());
    parts.join("; ")
}

fn write_renamed(page: &mut Page, effect: &Effect) {
    let Sides { old, new } = effect.tables.map(|table| &*table.grammar);
    let renamed = effect.renamed();
    if renamed.is_empty() {
        return;
    }
    let pairs = renamed.iter().map(|&(before, after)| format!("{} → {}", old.name(before), new.name(after)));
    let mut row =
        Row::of(Tone::Strong, "Renamed").plain(format!(": {}", words::list(pairs, "and", MOST_NAMES)));
    if renamed[0].0.terminal().is_some() {
        row = row.dim("  A token in the place of another is taken for the same input under a new name.");
    }
    page.wrap(row, 2);
}

pub(crate) fn write(page: &mut Page, effect: &Effect, listing: Listing) {
    page.wrap(verdict(effect), 0);
    write_new_keywords(page, effect);
    write_conflicts(page, effect.tables.map(|table| &**table), &effect.differences);
    write_sentences(page, effect, Sides { old: "before", new: "after" }, listing);
}
