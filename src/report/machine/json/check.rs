//! The document of `check`: the counts and the warnings.

use std::io::{self, Write};

use serde::Serialize;

use super::lazy::fields;
use super::write_document;
use crate::base::{Diagnostic, Source};
use crate::parse::{Parser, Recovery};
use crate::table::predictive::PredictiveTable;

pub fn check(out: &mut impl Write, parser: &Parser, warnings: &[Diagnostic]) -> io::Result<()> {
    let table = &*parser.table;
    let counts = table.counts();
    let body = fields!(
        dialect: table.grammar.dialect().name(),
        method: table.method.name(),
        states: table.state_count(),
        shift_reduce: counts.shift_reduce,
        reduce_reduce: counts.reduce_reduce,
        blanks: (parser.recovery == Recovery::Routines).then(|| parser.blank_count()),
        warnings: warning_list(&table.grammar.source, warnings),
    );
    write_document(out, body)
}

/// The counts of an LR table are there too, as zeros.
pub fn predictive_check(
    out: &mut impl Write,
    table: &PredictiveTable,
    warnings: &[Diagnostic],
) -> io::Result<()> {
    let body = fields!(
        dialect: table.grammar.dialect().name(),
        method: "ll1",
        states: 0,
        shift_reduce: 0,
        reduce_reduce: 0,
        conflicts: table.conflicts.len(),
        warnings: warning_list(&table.grammar.source, warnings),
    );
    write_document(out, body)
}

fn warning_list(source: &Source, warnings: &[Diagnostic]) -> Vec<impl Serialize> {
    let mut list = Vec::new();
    for warning in warnings {
        list.push(fields!(
            column: source.column(warning.span),
            help: &warning.help,
            line: source.line(warning.span),
            message: &warning.message,
        ));
    }
    list
}
