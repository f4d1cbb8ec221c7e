//! The sentences that a change loses, regroups or gains, by their causes.

use super::lexers;
use super::listing::{LINK_TO_ALL, Listing};
use crate::base::words;
use crate::compare::{Cause, CauseKind, Change, Effect, Sentence, Side, Sides};
use crate::grammar::Terminal;
use crate::report::drawing::brackets::{self, Figure};
use crate::report::text::{phrases, written};
use crate::report::{Link, Page, Row, Tone};

/// Of each kind of change.
const MOST_PICTURES: usize = 3;
/// The width to which a quoted line is cut.
const LONGEST_QUOTE: usize = 70;

/// What the two tables are called, as in "accepted before".
pub(super) type Names = Sides<&'static str>;

pub(super) fn write(page: &mut Page, effect: &Effect, change: Change, names: Names, listing: Listing) {
    let groups = effect.by_cause(change);
    if groups.is_empty() {
        return;
    }
    let Sides { old, new } = names;
    let title = match change {
        Change::Lost => Row::of(Tone::Bad, "Lost").dim(format!(": accepted {old}, but not {new}")),
        Change::Gained => Row::of(Tone::Good, "Gained").dim(format!(": accepted {new}, but not {old}")),
        Change::Regrouped | Change::NewShape => {
            Row::of(Tone::Warning, "Regrouped").dim(": the same tokens, read in another way")
        }
    };
    page.wrap(title.dim_if(groups.len() > 1, format!(" ({})", words::count(groups.len(), "cause"))), 2);
    for (number, group) in groups.iter().enumerate() {
        let first = &effect.sentences[group[0]];
        let row = Row::of(Tone::Plain, "  ").then(with_lines(effect, first));
        let cause = first.cause.map(|cause| cause_words(effect, first, cause)).unwrap_or_default();
        let one_row = row.clone().plain("  ").then(cause.clone()).trimmed();
        let has_room = other_lines(first) == Sides::default() && one_row.width() <= page.width;
        page.wrap(if has_room { one_row } else { row }.link(Link::Sentence(group[0])), 4);
        page.indented(4, |page| {
            if !has_room && !cause.is_empty() {
                page.wrap(cause, 2);
            }
            if number < MOST_PICTURES {
                write_both_trees(page, effect, first, names);
            }
            write_others(page, effect, &group[1..], listing);
        });
    }
}

/// The further sentences of one cause.
fn write_others(page: &mut Page, effect: &Effect, positions: &[usize], listing: Listing) {
    if listing == Listing::All {
        for &position in positions {
            let row = Row::of(Tone::Dim, "also  ").then(with_lines(effect, &effect.sentences[position]));
            page.wrap(row.link(Link::Sentence(position)), 6);
        }
    } else if !positions.is_empty() {
        let count = format!("and {} more with this cause", words::number(positions.len()));
        page.wrap(Row::of(Tone::Dim, count).link(LINK_TO_ALL), 2);
    }
}

/// A sentence, what happens to it and its cause, in one line that stands at that cause.
pub(in crate::report) fn in_brief(effect: &Effect, found: &Sentence) -> Row {
    let row = quoted(effect, found).plain(" ").plain(what_happens(found.change));
    let Some(cause) = found.cause else { return row };
    let (remark, quote) = cause_parts(effect, found, cause);
    let age = if cause.side == Side::Old { "old " } else { "" };
    let subject = match cause.kind {
        CauseKind::Lexer => return row.plain("; ").then(quote),
        CauseKind::Level { .. } => format!("the {age}declaration"),
        _ => format!("the {age}rule"),
    };
    let verb = if cause.side == Side::Old { "is changed or gone" } else { "decides that" };
    let verb = if cause.kind == (CauseKind::Level { is_own: false }) { "takes part" } else { verb };
    row.plain(format!("; {subject} ")).then(written::quoted(quote)).plain(" ").plain(remark.unwrap_or(verb))
}

/// In words that go on from a sentence or an input.
pub(in crate::report::text) fn what_happens(change: Change) -> &'static str {
    match change {
        Change::Lost => "is no longer accepted",
        Change::Regrouped => "is now read in another way",
        Change::Gained => "is now accepted",
        Change::NewShape => "is grouped as before, but by other rules",
    }
}

pub(in crate::report) fn quoted(effect: &Effect, found: &Sentence) -> Row {
    written::quoted(text_or_tokens(effect, found)).dim_if(lacks_text(effect, found), " (no text is known)")
}

fn lacks_text(effect: &Effect, found: &Sentence) -> bool {
    found.text.is_none() && effect.lexers.is_some()
}

fn with_lines(effect: &Effect, found: &Sentence) -> Row {
    let row = text_or_tokens(effect, found).dim_if(lacks_text(effect, found), "  (no text is known)");
    row.then(lines_behind(effect, &other_lines(found)))
}

fn text_or_tokens(effect: &Effect, found: &Sentence) -> Row {
    let grammar = &effect.tables[found.change.side()].grammar;
    let tokens: Vec<_> = found.trees[found.change.side()].iter().flat_map(|tree| tree.tokens()).collect();
    match &found.text {
        Some(text) if !written::looks_like_tokens(grammar, &tokens, text) => written::row(text),
        Some(text) if found.recut.is_some() => written::row(text),
        _ => sentence(effect, found),
    }
}

/// The lines behind a sentence, unless its cause says them all.
fn other_lines(sentence: &Sentence) -> Sides<Vec<usize>> {
    let mut lines = sentence.lines();
    if let Some(cause) = sentence.cause
        && lines.old.len() + lines.new.len() == 1
    {
        lines[cause.side].retain(|&line| line != cause.line);
    }
    lines
}

/// `line 7: %nonassoc '+'`
fn cause_words(effect: &Effect, sentence: &Sentence, cause: Cause) -> Row {
    let age = if cause.side == Side::Old { "old\u{a0}" } else { "" };
    let place = match cause.kind {
        CauseKind::Lexer => lexers::place(cause),
        _ => Row::of(
            Tone::Dim,
            format!("{age}{}", effect.tables[cause.side].grammar.source.line_words(&[cause.line])),
        ),
    };
    let (remark, quote) = cause_parts(effect, sentence, cause);
    place.dim(remark.map(|remark| format!(" {remark}")).unwrap_or_default()).dim(": ").then(quote)
}

/// What is the matter with a cause that is a rule, and what stands at the cause.
fn cause_parts(effect: &Effect, sentence: &Sentence, cause: Cause) -> (Option<&'static str>, Row) {
    let grammar = &*effect.tables[cause.side].grammar;
    let (remark, rule) = match cause.kind {
        CauseKind::Lexer => {
            let words = effect.recut_of(sentence).map(|recut| lexers::recut_words(effect, recut));
            return (None, words.unwrap_or_default());
        }
        CauseKind::Level { .. } => {
            let quote = words::spaced(grammar.source.line_text(cause.line).split_whitespace());
            return (None, Row::of(Tone::Quoted, words::excerpt(&quote, LONGEST_QUOTE)));
        }
        CauseKind::OwnRule(rule) if cause.side == Side::Old => ("is changed or gone", rule),
        CauseKind::OwnRule(rule) => ("is new or changed", rule),
        CauseKind::Override(rule) => ("has another precedence", rule),
        CauseKind::CompetingRule(rule) => ("is in a conflict", rule),
        CauseKind::Placement(rule) if sentence.change == Change::Lost => ("no longer fits here", rule),
        CauseKind::Placement(rule) => ("now fits here", rule),
    };
    (Some(remark), phrases::rule(grammar, rule))
}

/// Its tokens, from the first side that accepts it.
fn sentence(effect: &Effect, sentence: &Sentence) -> Row {
    let side = sentence.change.side();
    let tokens = sentence.trees[side].iter().flat_map(|tree| tree.tokens());
    phrases::sentence(&effect.tables[side].grammar, tokens.filter(|&token| token != Terminal::END))
}

/// `  old line 4; lines 7 and 9`
pub(super) fn lines_behind(effect: &Effect, lines: &Sides<Vec<usize>>) -> Row {
    let mut parts = Vec::new();
    if !lines.new.is_empty() {
        parts.push(effect.tables.new.grammar.source.line_words(&lines.new));
    }
    if !lines.old.is_empty() {
        parts.push(format!("old\u{a0}{}", effect.tables.old.grammar.source.line_words(&lines.old)));
    }
    Row::new().dim_if(!parts.is_empty(), format!("  {}", parts.join("; ")))
}

/// Nothing unless both sides accept the sentence.
pub(in crate::report::text) fn write_both_trees(
    page: &mut Page,
    effect: &Effect,
    sentence: &Sentence,
    names: Names,
) {
    let Sides { old: Some(before), new: Some(after) } = &sentence.trees else { return };
    let trees = [(&*effect.tables.old.grammar, before), (&*effect.tables.new.grammar, after)];
    let mut figures = Vec::new();
    for ((grammar, tree), nodes) in trees.into_iter().zip(brackets::differing(trees, None)) {
        figures.push(Figure { title: Row::new(), grammar, tree, nodes, dot: None });
    }
    let picture =
        |figure| Page::written(page.width, |page| brackets::write(page, std::slice::from_ref(figure))).rows;
    if picture(&figures[0]) == picture(&figures[1]) {
        return page.note("The trees look the same, but are made by other rules.");
    }
    for (figure, side) in figures.iter_mut().zip(Side::BOTH) {
        figure.title = Row::of(Tone::Dim, names[side]);
    }
    brackets::write(page, &figures);
}
