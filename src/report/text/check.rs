//! What `check` says: every warning, the conflicts by rule, and a summary.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::phrases;
use crate::base::{Diagnostic, words};
use crate::grammar::{RuleId, Terminal};
use crate::parse::{Parser, Recovery};
use crate::table::{Conflict, Counts, Table};

/// The grammar's, the table's and the routines', in the order of the file.
pub fn warnings(parser: &Arc<Parser>) -> Vec<Diagnostic> {
    let mut warnings = parser.grammar().warnings();
    warnings.extend(parser.table.warnings());
    warnings.extend(parser.routine_warnings());
    warnings.sort_by_key(|warning| warning.span);
    warnings
}

/// Nothing if the conflicts are as the file expects.
pub fn conflicts(table: &Table) -> Vec<Diagnostic> {
    let grammar = &*table.grammar;
    if table.counts() == table.expected_counts() {
        return Vec::new();
    }
    let mut by_rules: BTreeMap<Vec<RuleId>, Vec<&Conflict>> = BTreeMap::new();
    for conflict in table.conflicts.iter() {
        by_rules
            .entry(conflict.actions.iter().filter_map(|action| action.rule()).collect())
            .or_default()
            .push(conflict);
    }
    let mut all: Vec<_> =
        by_rules.iter().map(|(rules, conflicts)| of_rules(table, rules, conflicts)).collect();
    if let Some((_, span)) = grammar.settings.expect.or(grammar.settings.expect_rr) {
        let (expected, found) = (phrases::counts(table.expected_counts()), phrases::counts(table.counts()));
        all.push(Diagnostic::error(span, format!("the file expects {expected}, and the table has {found}")));
    }
    all
}

fn of_rules(table: &Table, rules: &[RuleId], conflicts: &[&Conflict]) -> Diagnostic {
    let (grammar, counts) = (&*table.grammar, Counts::of(conflicts.iter().copied()));
    let mut terminals: Vec<Terminal> = conflicts.iter().map(|conflict| conflict.cell.terminal).collect();
    let mut states: Vec<_> = conflicts.iter().map(|conflict| conflict.cell.state.to_string()).collect();
    terminals.sort_unstable();
    terminals.dedup();
    states.dedup();
    let message = format!(
        "{} conflict{} on {}, in state{} {}",
        phrases::counts(counts),
        words::plural(counts.total()),
        words::list(terminals.iter().map(|&terminal| grammar.name(terminal)), "and", 5),
        words::plural(states.len()),
        words::list(&states, "and", 4),
    );
    let first = conflicts[0];
    let mut diagnostic = Diagnostic::error(grammar.rules[rules[0]].span, message);
    for &rule in rules.iter().skip(1).take(3) {
        diagnostic = diagnostic.see(grammar.rules[rule].span, "this rule could be reduced too");
    }
    let shift = first
        .actions
        .iter()
        .filter(|action| action.is_shift())
        .flat_map(|&action| table.items_behind(action))
        .next();
    let other = shift.map(|item| format!(", or go on with {}", grammar.item_text(item))).unwrap_or_default();
    diagnostic.help(format!("the parser could reduce by {}{other}", grammar.rule_text(rules[0])))
}

/// `expr.y: LALR(1), 10 states, 4 shift/reduce`
pub fn summary(parser: &Parser) -> String {
    let table = &*parser.table;
    let (states, counts) = (words::count(table.state_count(), "state"), table.counts());
    let expected = if counts.total() > 0 && counts == table.expected_counts() { " as expected" } else { "" };
    let mut text = format!(
        "{}: {}, {states}, {}{expected}",
        table.grammar.source.name,
        table.method.title(),
        phrases::counts(counts)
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
