//! How a grammar and its table have grown or shrunk, in one phrase, and which rules make it large.

use std::cmp::Ordering;

use super::phrases;
use crate::base::words;
use crate::report::{Link, Page, Row, Tone};
use crate::table::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    pub(crate) conflicts: usize,
    pub(crate) states: usize,
    pub(crate) rules: usize,
}

impl Size {
    /// Conflicts are counted as in the header and by Bison.
    pub(crate) fn of(table: &Table) -> Self {
        Self {
            conflicts: table.counts().total(),
            states: table.state_count(),
            rules: table.grammar.rules.len(),
        }
    }

    pub(crate) fn without_conflicts(self) -> Self {
        Self { conflicts: 0, ..self }
    }

    pub(crate) fn has_more_conflicts_than(self, old: Self) -> bool {
        self.conflicts > old.conflicts
    }

    /// `5 more conflicts, 2 more states and 1 more rule`, or `None` if no count has changed.
    pub(crate) fn change_since(self, old: Self) -> Option<String> {
        let changes = [
            change(old.conflicts, self.conflicts, "conflict"),
            change(old.states, self.states, "state"),
            change(old.rules, self.rules, "rule"),
        ];
        if self == old { None } else { Some(words::list(changes.iter().flatten(), "and", changes.len())) }
    }
}

fn change(old: usize, new: usize, noun: &str) -> Option<String> {
    match new.cmp(&old) {
        Ordering::Greater => Some(words::count(new - old, &format!("more {noun}"))),
        Ordering::Less => Some(words::count(old - new, &format!("fewer {noun}"))),
        Ordering::Equal => None,
    }
}

/// In one sentence.
pub(crate) fn largest_rules(table: &Table, most: usize) -> String {
    let rules = table.states_by_rule().into_iter().take(most);
    let rules =
        rules.map(|(rule, states)| format!("{} ({})", table.grammar.name(rule), words::number(states)));
    format!("The rules with the most states are {}.", words::list(rules, "and", most))
}

pub(crate) fn write_states_by_rule(page: &mut Page, table: &Table) {
    /// The rest have too few to matter.
    const MOST_RULES: usize = 200;
    let grammar = &*table.grammar;
    page.paragraph(format!(
        "The table has {}. Each counts for every rule that has an item in its kernel. A rule with many optional parts \
         takes many states, and fewer if some of those parts get a rule of their own.",
        words::count(table.state_count(), "state")
    ));
    page.gap();
    let mut rows = vec![vec![
        Row::of(Tone::Dim, "states"),
        Row::of(Tone::Dim, "right sides"),
        Row::of(Tone::Dim, "rule"),
    ]];
    for (rule, states) in table.states_by_rule().into_iter().take(MOST_RULES) {
        let (sides, name) = (grammar.rules_of(rule), phrases::symbol(grammar, rule));
        let number =
            |count: usize, title: &str| Row::of(Tone::Plain, words::number(count)).right_aligned(title.len());
        let line = sides.first().map_or(1, |&first| grammar.rule_line(first));
        let place = Row::of(Tone::Dim, grammar.source.line_words(&[line]));
        rows.push(vec![
            number(states, "states").link(Link::Line(line)),
            number(sides.len(), "right sides"),
            name,
            place,
        ]);
    }
    page.columns(rows);
}
