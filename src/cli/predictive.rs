//! What the commands print under LL(1), and what they refuse.

use std::io;

use anyhow::{Result, ensure};

use super::arguments::Format;
use super::printing::{Detail, Parsed, Shown};
use super::{Finding, Invocation};
use crate::base::{Diagnostic, Source};
use crate::document::Document;
use crate::parse::{self, Ending};
use crate::report::figures::AnyRun;
use crate::report::machine::json;
use crate::report::text::{predictive, steps, table};
use crate::report::{Row, Tone};
use crate::table::Approach;
use crate::table::predictive::PredictiveTable;

pub(super) fn check_recovery(document: &Document) -> Result<()> {
    if let Some(recovery) = document.settings().recovery {
        ensure!(
            document.approach() != Approach::TopDown || recovery.suits_top_down(),
            "--recovery {} has no meaning for LL(1), which has `none` and `panic`",
            recovery.name()
        );
    }
    Ok(())
}

/// For a command that is about states or precedence.
pub(super) fn refuse_command(document: &Document, command: &str) -> Result<()> {
    ensure!(
        document.approach() != Approach::TopDown,
        "`{command}` has no meaning for LL(1), which has neither states nor precedence"
    );
    Ok(())
}

impl Invocation<'_> {
    pub(super) fn check_top_down(
        &mut self,
        table: &PredictiveTable,
        warnings: &[(&Source, &Diagnostic)],
        detail: Detail,
    ) -> io::Result<()> {
        self.finding = Finding::faulty_if(!table.conflicts.is_empty());
        if self.is_json() {
            return json::predictive_check(&mut self.out.stream, table, warnings);
        }
        let conflicts = predictive::conflicts(table);
        self.print_findings(&table.grammar, warnings, conflicts, predictive::headline(table), detail)
    }

    pub(super) fn print_top_down_table(&mut self, predictive: &PredictiveTable) -> io::Result<()> {
        let grammar = &*predictive.grammar;
        if self.is_json() {
            return json::predictive_table(&mut self.out.stream, predictive);
        }
        self.print_rules(grammar)?;
        let columns = grammar.columns();
        let cells = |lhs| {
            columns
                .iter()
                .map(move |&terminal| (terminal.into(), predictive::cell(predictive, lhs, terminal)))
        };
        if let Some(grid) = predictive::grid(predictive) {
            return self.out.print(&grid);
        }
        for lhs in grammar.own_nonterminals() {
            self.out.page(|page| table::write_row(page, grammar, grammar.name(lhs).into(), cells(lhs)))?;
        }
        Ok(())
    }

    pub(super) fn explain_top_down(&mut self, table: &PredictiveTable, detail: Detail) -> io::Result<()> {
        if self.is_json() {
            return json::predictive_explain(&mut self.out.stream, table);
        }
        self.out.row(&Row::of(Tone::Strong, predictive::headline(table)))?;
        for &(lhs, terminal) in &table.conflicts[..detail.shown_of(table.conflicts.len())] {
            self.out.line("")?;
            self.out.page(|page| predictive::write_cell(page, table, lhs, terminal, None))?;
        }
        self.print_hidden_count(table.conflicts.len(), detail)
    }

    pub(super) fn print_top_down(&mut self, run: &parse::predictive::Run, shown: Shown) -> Result<()> {
        self.finding = Finding::faulty_if(run.ending != Ending::Accepted || !run.errors.is_empty());
        if self.options.format == Format::Json {
            return Ok(json::predictive_parse(&mut self.out.stream, run, shown.trace)?);
        }
        let forest = &run.tree_before(usize::MAX);
        let root = (run.ending == Ending::Accepted).then_some(parse::predictive::Run::ROOT);
        self.print_parse(
            AnyRun::TopDown(run),
            Parsed {
                grammar: &run.table.grammar,
                input: &run.input,
                forest,
                root,
                deepest: &|| run.greatest_depth(),
            },
            shown,
        )?;
        let error = |&index: &usize| {
            Diagnostic::error(run.input.span(run.steps[index].at), predictive::error_message(run, index))
        };
        self.print_errors(&run.input, run.errors.iter().map(error))?;
        Ok(self.print_notes(run, &steps::ending(&run.ending, run.errors.len()))?)
    }
}
