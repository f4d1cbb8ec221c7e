//! A group of conflicts: its cause in plain words, and what is usually done about it.

mod choices;
mod descriptions;
mod evidence;
mod facts;
mod glr;
mod precedence;
mod reductions;
mod sets;

use std::collections::BTreeSet;

use super::{conflict, generator, phrases};
use crate::base::{IndexVec, words};
use crate::explain::{Explanation, Group, Verdict};
use crate::grammar::{Grammar, RuleId};
use crate::input::TextWriter;
use crate::report::{Link, Page, Row, Tone};
use crate::table::{ConflictId, Counts, Table};
pub(crate) use descriptions::describe;

/// The rules shown with a description. The likeliest come first.
const MOST_RULES: usize = 4;
/// Fixing the largest causes changes the rest, so only the first few get their examples.
const MOST_CAUSES_IN_FULL: usize = 5;
const MOST_CAUSES_LISTED: usize = 20;
/// The conflicts of a group are much alike, so only the first few get their examples and items.
const MOST_IN_FULL: usize = 2;
/// The others are summed up in a sentence, which names so many of their states and of their tokens.
const MOST_PLACES_NAMED: usize = 3;
/// The line between two groups is no longer than a classic terminal is wide.
const LONGEST_DIVIDER: usize = 80;
/// A group's text stands under its title, past the number.
const GROUP_INDENT: usize = "1. ".len();

/// A cause in words.
pub(crate) struct Description {
    pub(crate) title: String,
    /// The rules to look at. The first is the likeliest culprit.
    pub(crate) rules: Vec<RuleId>,
    pub(in crate::report) why: String,
    /// The edit that was tried, and what came of it.
    pub(crate) experiment: Option<String>,
    pub(crate) advice: String,
}

impl Description {
    /// That of the likeliest culprit.
    pub(crate) fn line(&self, grammar: &Grammar) -> usize {
        self.rules.first().map_or(1, |&rule| grammar.rule_line(rule))
    }

    /// `line 14: operators with no precedence`
    pub(crate) fn headline(&self, grammar: &Grammar) -> Row {
        let line = self.line(grammar);
        Row::of(Tone::Warning, grammar.source.line_words(&[line]))
            .plain(": ")
            .strong(&self.title)
            .link(Link::Line(line))
    }

    /// `advice_link` is what follows the advice, if a key can.
    pub(crate) fn write(&self, page: &mut Page, grammar: &Grammar, advice_link: Option<Link>) {
        page.paragraph(&self.why);
        for &rule in self.rules.iter().take(MOST_RULES) {
            let row = Row::of(Tone::Plain, "  ").then(phrases::rule(grammar, rule));
            page.wrap(phrases::with_line(grammar, rule, row), 4);
        }
        self.write_experiment(page);
        page.wrap(Row::of(Tone::Good, "What to do: ").plain(&self.advice).link(advice_link), 0);
    }

    pub(crate) fn write_experiment(&self, page: &mut Page) {
        if let Some(experiment) = &self.experiment {
            page.wrap(Row::of(Tone::Strong, "Tried: ").plain(experiment), 0);
        }
    }
}

/// `4 shift/reduce`
pub(crate) fn size(table: &Table, group: &Group) -> String {
    phrases::counts(counts(table, group.conflicts.iter().copied()))
}

/// As the generator counts them, for which a cell with three actions may be two conflicts.
fn counts(table: &Table, conflicts: impl Iterator<Item = ConflictId>) -> Counts {
    Counts::of(conflicts.map(|id| &table.conflicts[id]))
}

/// The groups first, and then each in full. Without `shows_all`, only a few groups are, and a few conflicts of each.
pub(crate) fn write_all(
    page: &mut Page,
    writer: &TextWriter,
    table: &Table,
    groups: &[Group],
    explanations: &IndexVec<ConflictId, Explanation>,
    shows_all: bool,
) {
    let grammar = &*table.grammar;
    page.heading(title(table, groups));
    let (listed, causes_in_full) =
        if shows_all { (usize::MAX, usize::MAX) } else { (MOST_CAUSES_LISTED, MOST_CAUSES_IN_FULL) };
    let descriptions: Vec<_> = groups.iter().take(listed).map(|group| describe(table, group)).collect();
    let headline = |number: usize| {
        Row::of(Tone::Strong, format!("{}. ", number + 1))
            .then(descriptions[number].headline(grammar))
            .dim(format!("  ({})", size(table, &groups[number])))
    };
    page.gap();
    page.indented(2, |page| {
        for number in 0..descriptions.len() {
            page.wrap(headline(number), GROUP_INDENT);
        }
        if groups.len() > listed {
            let rest =
                counts(table, groups[listed..].iter().flat_map(|group| group.conflicts.iter().copied()));
            let causes = words::count(groups.len() - listed, "more cause");
            page.note(format!("And {causes}  ({})", phrases::counts(rest)));
        }
    });
    generator::write_uncounted_departures(page, table);
    let cut_short = counts(table, explanations.indices().filter(|&id| explanations[id].is_cut_short)).total();
    if cut_short > 0 {
        page.gap();
        page.paragraph(format!(
            "The search for examples and proofs reached its limit, and is unfinished for {}. \
             --proof-budget raises the limit.",
            words::count(cut_short, "conflict")
        ));
    }

    let most_in_full = if shows_all { usize::MAX } else { MOST_IN_FULL };
    for (number, group) in groups.iter().enumerate().take(causes_in_full) {
        page.gap();
        page.push(Row::of(Tone::Dim, "─".repeat(page.width.min(LONGEST_DIVIDER))));
        page.wrap(headline(number), GROUP_INDENT);
        page.gap();
        let (in_full, others) = group.conflicts.split_at(group.conflicts.len().min(most_in_full));
        let in_full: Vec<_> = in_full.iter().map(|&id| &explanations[id]).collect();
        page.indented(GROUP_INDENT, |page| {
            descriptions[number].write(page, grammar, None);
            write_in_full(page, writer, table, &in_full);
            page.gap();
            if !others.is_empty() {
                page.note(summary(table, others, explanations));
            }
        });
    }
    if groups.len() > causes_in_full {
        page.gap();
        page.note(format!("These are the first {causes_in_full} causes. --all shows each in full."));
    }
}

/// `expr.y: LALR(1), 4 shift/reduce, from 1 cause`
fn title(table: &Table, groups: &[Group]) -> String {
    let counts = phrases::conflicts_of(table);
    let mut title = format!("{}: {}, {counts}", table.grammar.source.name, table.method.title());
    if !groups.is_empty() && table.conflict_sets().is_empty() {
        title += &format!(", from {}", words::count(groups.len(), "cause"));
    }
    title
}

fn write_in_full(page: &mut Page, writer: &TextWriter, table: &Table, explanations: &[&Explanation]) {
    for &explanation in explanations {
        page.gap();
        conflict::write_verdict(page, writer, table, explanation.cell, Some(explanation));
        conflict::write_competing_items(page, table, explanation.cell);
    }
}

/// `4 more conflicts, in states 10 and 19 on DAY and YEAR: ambiguous. --all shows each in full.`
pub(crate) fn summary(
    table: &Table,
    conflicts: &[ConflictId],
    explanations: &IndexVec<ConflictId, Explanation>,
) -> String {
    let cells = || conflicts.iter().map(|&id| table.conflicts[id].cell);
    let states = BTreeSet::from_iter(cells().map(|cell| cell.state));
    let tokens = BTreeSet::from_iter(cells().map(|cell| cell.terminal));
    let total = counts(table, conflicts.iter().copied()).total();

    let mut verdicts: Vec<(Option<Verdict>, usize)> = Vec::new();
    for &id in conflicts {
        let count = counts(table, [id].into_iter()).total();
        match verdicts.iter_mut().find(|(verdict, _)| *verdict == explanations[id].verdict) {
            Some((_, sum)) => *sum += count,
            None => verdicts.push((explanations[id].verdict, count)),
        }
    }
    let mut parts = Vec::new();
    for &(verdict, count) in &verdicts {
        let name = conflict::verdict(verdict).text();
        parts.push(if verdicts.len() == 1 { name } else { format!("{name} ({})", words::number(count)) });
    }
    format!(
        "{}, in state{} {}, on {}: {}. --all shows each in full.",
        words::count(total, "more conflict"),
        words::plural(states.len()),
        words::list(states.iter().map(|state| state.to_string()), "and", MOST_PLACES_NAMED),
        words::list(
            tokens.iter().map(|&token| facts::quoted(table.grammar.label(token))),
            "and",
            MOST_PLACES_NAMED
        ),
        parts.join("; "),
    )
}
