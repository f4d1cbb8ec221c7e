//! The LL(1) table and its conflicts in words.

mod fixes;
mod steps;

use super::causes::Description;
use super::{phrases, sets};
use crate::base::{Diagnostic, words};
use crate::grammar::{Member, Nonterminal, Terminal};
use crate::report::{Page, Row, Tone};
use crate::table::predictive::{ConflictCause, PredictiveTable};
pub(crate) use fixes::{conflicts_left, write_fixes};
pub(in crate::report) use steps::code;
pub(crate) use steps::error_message;

/// Each conflict on a cycle names the cycle, so a long one is cut short.
const MOST_ON_CYCLE: usize = 100;
/// Of one cell, in a sentence.
const MOST_RULES: usize = 5;
/// Of one diagnostic.
const MOST_TERMINALS: usize = 5;

/// The numbers of a cell's rules.
pub(crate) fn cell(table: &PredictiveTable, nonterminal: Nonterminal, terminal: Terminal) -> Row {
    let rules: Vec<_> = table.rules(nonterminal, terminal).map(|rule| rule.to_string()).collect();
    Row::of(if rules.len() > 1 { Tone::Bad } else { Tone::Reduce }, rules.join(","))
}

/// The rules themselves, as a book's table has them.
pub(in crate::report) fn cell_in_full(
    table: &PredictiveTable,
    nonterminal: Nonterminal,
    terminal: Terminal,
) -> Row {
    Row::joined(table.rules(nonterminal, terminal).map(|rule| phrases::rule(&table.grammar, rule)), " / ")
}

/// The whole table, unless it is too wide to be read in rows and columns.
pub(crate) fn grid(table: &PredictiveTable) -> Option<Page> {
    let grammar = &*table.grammar;
    let mut header = vec![Row::new()];
    header.extend(grammar.columns().iter().map(|&terminal| phrases::symbol(grammar, terminal)));
    let rows = grammar.own_nonterminals().map(|lhs| {
        let mut row = vec![phrases::symbol(grammar, lhs)];
        row.extend(grammar.columns().iter().map(|&terminal| cell(table, lhs, terminal)));
        row
    });
    super::table::grid(header, rows)
}

/// `sums.y: LL(1), 2 conflicts`
pub(crate) fn headline(table: &PredictiveTable) -> String {
    format!("{}: LL(1), {}", table.grammar.source.name, phrases::conflict_count(table.conflicts.len()))
}

/// One sentence about a cell.
pub(crate) fn summary(table: &PredictiveTable, nonterminal: Nonterminal, terminal: Terminal) -> Row {
    let grammar = &*table.grammar;
    let name = grammar.name(nonterminal);
    let next = grammar.label(terminal);
    let head = Row::of(Tone::Strong, format!("{name} on {next}: "));
    let rules: Vec<_> = table.rules(nonterminal, terminal).collect();
    match rules[..] {
        [] => head.plain(format!("blank; {next} is a syntax error where {name} is expected")),
        [rule] => {
            let why = if table.starts_with(rule, terminal) {
                format!(", which can start with {next}")
            } else {
                format!(", because that can be empty and {next} is in FOLLOW({name})")
            };
            head.plain("predict ").then(phrases::rule(grammar, rule)).plain(why)
        }
        _ => {
            let choices = rules.iter().take(MOST_RULES).map(|&rule| phrases::rule(grammar, rule));
            head.with(Tone::Bad, "conflict").plain(", ").then(Row::joined(choices, " or "))
        }
    }
}

/// The cause of a cell's conflict, if it has one. The advice names `fix_key` where there is one, and else a command.
pub(in crate::report) fn describe(
    table: &PredictiveTable,
    nonterminal: Nonterminal,
    terminal: Terminal,
    fix_key: Option<&str>,
) -> Option<Description> {
    let means = |flag| match fix_key {
        Some(key) => format!("press {key} for a rewrite that"),
        None => format!("`lrdbg rewrite {flag}`"),
    };
    let grammar = &*table.grammar;
    let name = grammar.name(nonterminal);
    let next = grammar.label(terminal);
    let description = match table.clash(nonterminal, terminal)? {
        ConflictCause::LeftRecursion(cycle) => Description {
            title: "left recursion".into(),
            rules: cycle.iter().copied().take(MOST_ON_CYCLE).collect(),
            why: format!(
                "Through this cycle {name} can start with {name} itself, so the parser would expand it for \
                 ever without reading a token."
            ),
            experiment: None,
            advice: format!("{} turns it into right recursion.", means("--left-recursion")),
        },
        ConflictCause::CommonPrefix(one, other, length) => {
            let prefix = grammar.labels(grammar.rules[one].rhs[..length].iter().copied());
            Description {
                title: "a common prefix".into(),
                rules: vec![one, other],
                why: format!("Both rules start with {prefix}, so one token cannot tell them apart."),
                experiment: None,
                advice: format!("{} puts off the choice until after the prefix.", means("--left-factor")),
            }
        }
        ConflictCause::FirstSets(one, other) => Description {
            title: "two rules have the same token in FIRST".into(),
            rules: vec![one, other],
            why: format!("Both rules can start with {next}, through different symbols."),
            experiment: None,
            advice: "replace their first symbols by those symbols' right sides, and then left-factor the \
                 common prefix."
                .into(),
        },
        ConflictCause::FirstAgainstFollow(empty) => {
            let others = table.rules(nonterminal, terminal).filter(|&rule| rule != empty);
            Description {
                title: "a token is in both FIRST and FOLLOW".into(),
                rules: [empty].into_iter().chain(others).collect(),
                why: format!(
                    "{name} can be empty and {next} can follow it, but {next} also selects another of its \
                     rules."
                ),
                experiment: None,
                advice: "lrdbg's parser takes the rule that reads the token, which gives an `else` to the \
                         nearest `if`. If that is not meant, change the rules."
                    .into(),
            }
        }
    };
    Some(description)
}

pub(crate) fn write_cell(
    page: &mut Page,
    table: &PredictiveTable,
    nonterminal: Nonterminal,
    terminal: Terminal,
    fix_key: Option<&str>,
) {
    let grammar = &*table.grammar;
    page.wrap(summary(table, nonterminal, terminal), 2);
    if let Some(description) = describe(table, nonterminal, terminal, fix_key) {
        page.gap();
        page.wrap(description.headline(grammar), 2);
        description.write(page, grammar, None);
    } else if table.rules(nonterminal, terminal).any(|rule| table.starts_with(rule, terminal)) {
        page.heading(format!("Why {} can start with {}", grammar.name(nonterminal), grammar.label(terminal)));
        sets::write_reasons(page, grammar, Member::First(nonterminal, terminal));
    }
    if table.rules(nonterminal, terminal).any(|rule| !table.starts_with(rule, terminal)) {
        page.heading(format!("Why {} can follow {}", grammar.label(terminal), grammar.name(nonterminal)));
        sets::write_reasons(page, grammar, Member::Follow(nonterminal, terminal));
    }
}

struct ExplainedConflict {
    lhs: Nonterminal,
    terminal: Terminal,
    description: Description,
}

/// One for each nonterminal and cause.
pub(crate) fn conflicts(table: &PredictiveTable) -> Vec<Diagnostic> {
    let grammar = &*table.grammar;
    let mut explained = Vec::new();
    for &(lhs, terminal) in &table.conflicts {
        if let Some(description) = describe(table, lhs, terminal, None) {
            explained.push(ExplainedConflict { lhs, terminal, description });
        }
    }
    let mut diagnostics = Vec::new();
    for alike in explained.chunk_by(|a, b| a.lhs == b.lhs && a.description.rules == b.description.rules) {
        let ExplainedConflict { lhs, description, .. } = &alike[0];
        let terminals =
            words::list(alike.iter().map(|each| grammar.name(each.terminal)), "and", MOST_TERMINALS);
        let message =
            format!("LL(1) conflict for `{}` on {terminals}: {}", grammar.name(*lhs), description.title);
        diagnostics.push(
            Diagnostic::error(grammar.rules[description.rules[0]].span, message).help(&description.advice),
        );
    }
    diagnostics
}
