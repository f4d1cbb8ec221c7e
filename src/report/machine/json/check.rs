//! The document of `check`: the counts, the warnings and the places of the conflicts.

use std::io::{self, Write};

use serde::Serialize;

use super::lazy::{Fields, List, fields};
use super::write_document;
use crate::base::{Diagnostic, FilePlace, Index, Source, WarningKind};
use crate::grammar::{Grammar, RuleId};
use crate::parse::{Parser, Recovery};
use crate::table::{ConflictId, ConflictSet, Table};

pub(crate) fn check(
    out: &mut impl Write,
    parser: &Parser,
    warnings: &[(&Source, &Diagnostic)],
) -> io::Result<()> {
    let table = &*parser.table;
    let counts = table.counts();
    let (grammar, is_expected) = (&*table.grammar, table.expectation_test());
    let one_conflict = |id: ConflictId| {
        let conflict = &table.conflicts[id];
        fields!(
            state: conflict.cell.state.index(),
            token: grammar.name(conflict.cell.terminal),
            expected: is_expected(id),
            ..place(grammar, conflict.reduced_rules().next()),
        )
    };
    let body = fields!(
        dialect: table.grammar.dialect().name(),
        method: table.method.name(),
        states: table.state_count(),
        shift_reduce: counts.shift_reduce,
        reduce_reduce: counts.reduce_reduce,
        blanks: (parser.recovery == Recovery::Routines).then(|| parser.blank_count()),
        warnings: warning_list(warnings),
        places: List(|| table.conflicts.indices().map(one_conflict)),
        ..grammar.directives.is_some().then(|| by_rules(table)),
    );
    write_document(out, body)
}

/// For a file that declares its conflicts by their rules.
fn by_rules(table: &Table) -> impl Fields {
    let grammar = &*table.grammar;
    let names = |set: &ConflictSet| Vec::from_iter(set.rules.iter().map(|&rule| grammar.name(rule)));
    let states = table.states_by_rule().into_iter();
    fields!(
        conflict_sets: Vec::from_iter(table.undeclared_sets().map(names)),
        states_by_rule: Vec::from_iter(states.map(|(rule, states)| fields!(rule: grammar.name(rule), states: states))),
    )
}

/// Where a conflict is, which is at the first of the rules in its cell.
pub(super) fn place(grammar: &Grammar, first_rule: Option<RuleId>) -> impl Fields {
    let (source, span) =
        (&grammar.source, first_rule.map(|rule| grammar.rules[rule].span).unwrap_or_default());
    let FilePlace { file, line, column } = source.file_place(span);
    fields!(file: file, line: line, column: column)
}

/// Each warning comes with the file that it points into.
pub(super) fn warning_list(warnings: &[(&Source, &Diagnostic)]) -> Vec<impl Serialize> {
    let mut list = Vec::new();
    for &(source, warning) in warnings {
        let FilePlace { file, line, column } = source.file_place(warning.span);
        list.push(fields!(
            column: column,
            file: file,
            help: &warning.help,
            kind: warning.kind().map(WarningKind::name),
            line: line,
            message: &warning.message,
        ));
    }
    list
}
