//! What `check` says: every warning, the conflicts by rule, and a summary.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{dead_rule, phrases, positions};
use crate::base::{Budget, Diagnostic, words};
use crate::compare::audit::DeadRule;
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::input::TextWriter;
use crate::parse::{Parser, Recovery};
use crate::search::example_from_items;
use crate::table::{Conflict, ConflictId, ConflictSet, Counts, Table};

/// Of one diagnostic.
const MOST_TERMINALS: usize = 5;
const MOST_STATES: usize = 4;
const MOST_OTHER_RULES: usize = 3;
/// For one set of rules. `check` is to be quick, so its sentences are built from the items, with no search.
const MOST_EXAMPLES: usize = 2;
const WORK_FOR_EXAMPLE: usize = 100_000;

/// The table's and the routines'.
pub(crate) fn parser_warnings(
    writer: &TextWriter,
    parser: &Arc<Parser>,
    dead_rules: &[DeadRule],
) -> Vec<Diagnostic> {
    let mut warnings: Vec<_> =
        dead_rules.iter().map(|dead| dead_rule::warning(writer, &parser.table, dead)).collect();
    warnings.extend(parser.table.warnings());
    warnings.extend(parser.routine_warnings());
    warnings
}

/// Nothing if the conflicts are as the file expects.
pub(crate) fn conflicts(table: &Table) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::from_iter(table.undeclared_sets().map(|set| diagnostic_of_set(table, set)));
    if table.counts() != table.expected_counts() && diagnostics.is_empty() {
        diagnostics.extend(
            conflicts_by_rule(table, table.conflicts.indices()).into_iter().map(|(diagnostic, _)| diagnostic),
        );
    }
    diagnostics.extend(unmet_expectations(table));
    diagnostics
}

/// An error for each set of rules that some of `conflicts` could reduce by, with those conflicts.
pub(in crate::report) fn conflicts_by_rule(
    table: &Table,
    conflicts: impl Iterator<Item = ConflictId>,
) -> Vec<(Diagnostic, Vec<ConflictId>)> {
    let mut by_rules: BTreeMap<Vec<RuleId>, Vec<ConflictId>> = BTreeMap::new();
    for id in conflicts {
        by_rules.entry(table.conflicts[id].reduced_rules().collect()).or_default().push(id);
    }
    let mut diagnostics = Vec::new();
    for (rules, ids) in by_rules {
        let conflicts = Vec::from_iter(ids.iter().map(|&id| &table.conflicts[id]));
        diagnostics.push((diagnostic(table, &rules, &conflicts), ids));
    }
    diagnostics
}

/// An error at each `%expect` that is wrong: the file's, and then those of single rules.
pub(in crate::report) fn unmet_expectations(table: &Table) -> Vec<Diagnostic> {
    let grammar = &*table.grammar;
    let mut diagnostics = Vec::new();
    if table.counts() != table.expected_counts()
        && let Some((_, span)) = grammar.settings.expect.or(grammar.settings.expect_rr)
    {
        let expected = phrases::counts(table.expected_counts());
        let found = phrases::counts(table.counts());
        diagnostics
            .push(Diagnostic::error(span, format!("the file expects {expected}, and the table has {found}")));
    }
    for (expectation, counts) in table.unmet_rule_expectations() {
        let expected = phrases::counts(Counts::expected_by(&expectation));
        let message = format!("this rule expects {expected}, and it has {}", phrases::counts(counts));
        let help = format!(
            "inside a rule, `%expect` counts the conflicts in which {} could be reduced",
            grammar.rule_text(expectation.rule)
        );
        diagnostics.push(Diagnostic::error(expectation.span, message).help(help));
    }
    diagnostics
}

/// With the shortest of a few sentences that meet one of its conflicts.
fn diagnostic_of_set(table: &Table, set: &ConflictSet) -> Diagnostic {
    let grammar = &*table.grammar;
    let conflicts = Vec::from_iter(set.conflicts.iter().map(|&id| &table.conflicts[id]));
    let examples = conflicts.iter().take(MOST_EXAMPLES).filter_map(|&conflict| {
        let reduction = *conflict.actions.last()?;
        Some((conflict, example_from_items(table, conflict.cell, reduction, Budget::new(WORK_FOR_EXAMPLE))?))
    });
    let example = examples.min_by_key(|(_, example)| example.tree.moves().len());
    let shown = example.as_ref().map_or(conflicts[0], |&(conflict, _)| conflict);
    let mut diagnostic = diagnostic(table, &Vec::from_iter(shown.reduced_rules()), &[shown]);
    let terminals = BTreeSet::from_iter(conflicts.iter().map(|conflict| conflict.cell.terminal));
    let terminals =
        words::list(terminals.iter().map(|&terminal| grammar.name(terminal)), "or", MOST_TERMINALS);
    diagnostic.message =
        format!("unresolved conflict {}, before {terminals}", positions::between(grammar, &set.rules));
    if let Some((_, example)) = example {
        let sentence = dead_rule::sentence(grammar, &example.tree.tokens(), Some(example.at));
        diagnostic.help = diagnostic.help.map(|help| format!("in `{sentence}` {help}"));
    }
    if let (Some(help), Some(other)) = (&mut diagnostic.help, shown.reduced_rules().nth(1)) {
        *help += &format!(", or reduce by {}", grammar.rule_text(other));
    }
    diagnostic
}

/// For conflicts that could all reduce by the same `rules`. It points at the first of those.
fn diagnostic(table: &Table, rules: &[RuleId], conflicts: &[&Conflict]) -> Diagnostic {
    let grammar = &*table.grammar;
    let mut diagnostic = Diagnostic::error(grammar.rules[rules[0]].span, message(grammar, conflicts));
    for &rule in rules.iter().skip(1).take(MOST_OTHER_RULES) {
        diagnostic = diagnostic.related_to(grammar.rules[rule].span, "this rule could be reduced too");
    }
    let mut help = format!("the parser could reduce by {}", grammar.rule_text(rules[0]));
    if let Some(&shift) = conflicts[0].actions.iter().find(|action| action.is_shift())
        && let Some(&item) = table.items_behind(shift).first()
    {
        help += &format!(", or shift to continue {}", grammar.item_text(item));
    }
    diagnostic.help(help)
}

/// `2 shift/reduce conflicts on '+' and '*', in state 7`. The conflicts come in the order of their states.
pub(in crate::report) fn message(grammar: &Grammar, conflicts: &[&Conflict]) -> String {
    let counts = Counts::of(conflicts.iter().copied());
    let terminals: BTreeSet<Terminal> = conflicts.iter().map(|conflict| conflict.cell.terminal).collect();
    let mut states: Vec<_> = conflicts.iter().map(|conflict| conflict.cell.state.to_string()).collect();
    states.dedup();
    format!(
        "{} conflict{} on {}, in state{} {}",
        phrases::counts(counts),
        words::plural(counts.total()),
        words::list(terminals.iter().map(|&terminal| grammar.name(terminal)), "and", MOST_TERMINALS),
        words::plural(states.len()),
        words::list(&states, "and", MOST_STATES),
    )
}

/// `expr.y: LALR(1), 10 states, 4 shift/reduce`
pub(crate) fn summary(parser: &Parser) -> String {
    let table = &*parser.table;
    let states = words::count(table.state_count(), "state");
    let counts = table.counts();
    let expected = if counts.total() > 0 && table.meets_expectations() && table.conflict_sets().is_empty() {
        " as expected"
    } else {
        ""
    };
    let dialect =
        table.grammar.dialect().notable_title().map(|title| format!("{title}, ")).unwrap_or_default();
    let mut text = format!(
        "{}: {dialect}{}, {states}, {}{expected}",
        table.grammar.source.name,
        table.method.title(),
        phrases::conflicts_of(table)
    );
    if parser.recovery == Recovery::Routines {
        let drafted = if parser.has_drafted_routines() { "drafted routine" } else { "routine" };
        text += &format!(
            "; {}, {} left",
            words::count(parser.routines.len(), drafted),
            words::count(parser.blank_count(), "blank cell")
        );
    }
    text
}
