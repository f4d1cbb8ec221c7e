//! The commands that describe one grammar: `check`, `states`, `table`, `sets` and `explain`.

use std::io;

use anyhow::{Context, Result};

use super::arguments::{Format, GrammarFile};
use super::load::{self, Built};
use super::output::with_progress;
use super::{Finding, Invocation};
use crate::base::{Diagnostic, Source, words};
use crate::document::queries::{ConflictReport, Warnings};
use crate::grammar::{Grammar, Symbol};
use crate::parse::Parser;
use crate::report::machine::{dot, json};
use crate::report::text::{causes, check, phrases, predictive, sets, states, table};
use crate::report::{Page, Row, Tone};
use crate::table::predictive::PredictiveTable;
use crate::table::{Approach, StateId, Table};

/// The warnings, and the conflicts, that are shown without `--all`.
const MOST_FINDINGS: usize = 20;

/// Which conflicts `check` and `explain` show in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    FirstFew,
    All,
}

impl Detail {
    pub fn all_if(all: bool) -> Self {
        if all { Self::All } else { Self::FirstFew }
    }

    fn shown_of(self, count: usize) -> usize {
        if self == Self::All { count } else { count.min(MOST_FINDINGS) }
    }
}

impl Invocation<'_> {
    fn is_json(&self) -> bool {
        self.options.format == Format::Json
    }

    pub(super) fn check(&mut self, file: &GrammarFile, detail: Detail) -> Result<()> {
        let mut document = self.open(file)?;
        document.set_lexer(self.lexer(file)?);
        self.print_lexer_warnings(&mut document)?;
        let built = load::any_table(&mut document)?;
        let warnings = load::compute::<Warnings>(&mut document, ())?;
        match built {
            Built::BottomUp(parser) => Ok(self.check_bottom_up(&parser, warnings, detail)?),
            Built::TopDown(table) => Ok(self.check_top_down(&table, warnings, detail)?),
        }
    }

    fn check_bottom_up(
        &mut self,
        parser: &Parser,
        warnings: &[Diagnostic],
        detail: Detail,
    ) -> io::Result<()> {
        let table = &*parser.table;
        self.finding = Finding::faulty_if(!table.meets_expectations());
        if self.is_json() {
            return json::check(&mut self.out.stream, parser, warnings);
        }
        self.print_findings(
            &table.grammar.source,
            warnings,
            check::conflicts(table),
            check::summary(parser),
            detail,
        )?;
        if self.finding == Finding::Faulty && !table.conflicts.is_empty() {
            self.out.line("`lrdbg explain` says why, and `lrdbg fix` looks for a cure.")?;
        } else if table.contested_cells().next().is_some() {
            self.out.line(
                "Precedence or defaults settle some cells; `lrdbg audit` says if that loses sentences.",
            )?;
        }
        Ok(())
    }

    fn check_top_down(
        &mut self,
        table: &PredictiveTable,
        warnings: &[Diagnostic],
        detail: Detail,
    ) -> io::Result<()> {
        self.finding = Finding::faulty_if(!table.conflicts.is_empty());
        if self.is_json() {
            return json::predictive_check(&mut self.out.stream, table, warnings);
        }
        let conflicts = predictive::conflicts(table);
        self.print_findings(&table.grammar.source, warnings, conflicts, predictive::headline(table), detail)
    }

    fn print_findings(
        &mut self,
        source: &Source,
        warnings: &[Diagnostic],
        conflicts: Vec<Diagnostic>,
        mut summary: String,
        detail: Detail,
    ) -> io::Result<()> {
        if !warnings.is_empty() {
            summary += &format!("; {}", words::count(warnings.len(), "warning"));
        }
        for findings in [warnings, &conflicts] {
            for finding in &findings[..detail.shown_of(findings.len())] {
                self.out.diagnostics(source, std::iter::once(finding.clone()))?;
            }
            self.print_hidden_count(findings.len(), detail)?;
        }
        self.out.row(&Row::of(Tone::Strong, summary))
    }

    fn print_hidden_count(&mut self, count: usize, detail: Detail) -> io::Result<()> {
        match count - detail.shown_of(count) {
            0 => Ok(()),
            hidden => self.out.line(format!("… and {} more; --all shows them", words::number(hidden))),
        }
    }

    pub(super) fn states(&mut self, file: &GrammarFile) -> Result<()> {
        let table = load::lr_table(&mut self.open(file)?, "states")?;
        match self.options.format {
            Format::Json => json::states(&mut self.out.stream, &table)?,
            Format::Dot => dot::automaton(&mut self.out.stream, &table)?,
            Format::Text => {
                for state in table.automaton.states() {
                    self.out.page(|page| write_state(page, &table, state))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn table(&mut self, file: &GrammarFile) -> Result<()> {
        match load::any_table(&mut self.open(file)?)? {
            Built::BottomUp(parser) => Ok(self.print_lr_table(&parser)?),
            Built::TopDown(table) => Ok(self.print_predictive_table(&table)?),
        }
    }

    fn print_rules(&mut self, grammar: &Grammar) -> io::Result<()> {
        self.out.page(|page| {
            table::write_rules(page, grammar);
            page.gap();
        })
    }

    fn print_lr_table(&mut self, parser: &Parser) -> io::Result<()> {
        if self.is_json() {
            return json::table(&mut self.out.stream, parser);
        }
        self.print_rules(parser.grammar())?;
        if let Some(grid) = table::lr_grid(parser) {
            self.out.print(&grid)?;
        } else {
            for state in parser.table.automaton.states() {
                self.out.page(|page| write_table_row(page, parser, state))?;
            }
        }
        if !parser.routines.is_empty() {
            self.out.line("")?;
        }
        self.out.page(|page| table::write_routines(page, parser))
    }

    fn print_predictive_table(&mut self, predictive: &PredictiveTable) -> io::Result<()> {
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
        let mut header = vec![Row::new()];
        header.extend(columns.iter().map(|&terminal| phrases::symbol(grammar, terminal)));
        let rows = grammar.own_nonterminals().map(|lhs| {
            let mut row = vec![phrases::symbol(grammar, lhs)];
            row.extend(cells(lhs).map(|(_, cell)| cell));
            row
        });
        if let Some(grid) = table::grid(header, rows) {
            return self.out.print(&grid);
        }
        for lhs in grammar.own_nonterminals() {
            self.out.page(|page| table::write_row(page, grammar, grammar.name(lhs).into(), cells(lhs)))?;
        }
        Ok(())
    }

    pub(super) fn sets(&mut self, file: &GrammarFile) -> Result<()> {
        let document = self.open(file)?;
        if self.is_json() {
            return Ok(json::sets(&mut self.out.stream, document.grammar())?);
        }
        for page in sets::pages(document.grammar(), self.out.width, false) {
            self.out.print(&page)?;
        }
        Ok(())
    }

    pub(super) fn explain(&mut self, file: &GrammarFile, detail: Detail) -> Result<()> {
        let mut document = self.open(file)?;
        if document.approach() == Approach::TopDown
            && let Built::TopDown(table) = load::any_table(&mut document)?
        {
            return Ok(self.explain_top_down(&table, detail)?);
        }
        let table = load::lr_table(&mut document, "explain")?;
        let total = table.conflicts.len();
        let describe = |done: usize| match done.checked_sub(total) {
            None => format!("finding examples: {done} of {total} conflicts"),
            Some(done) => format!("looking for proofs: {done} of {total} conflicts"),
        };
        let report = with_progress(describe, |progress| document.compute::<ConflictReport>((), progress));
        let report = report.context(load::NO_RESULT)?;
        if self.is_json() {
            return Ok(json::explain(&mut self.out.stream, &table, &report.groups, &report.explanations)?);
        }
        let shows_all = detail == Detail::All;
        Ok(self
            .out
            .page(|page| causes::write_all(page, &table, &report.groups, &report.explanations, shows_all))?)
    }

    fn explain_top_down(&mut self, table: &PredictiveTable, detail: Detail) -> io::Result<()> {
        if self.is_json() {
            return json::predictive_explain(&mut self.out.stream, table);
        }
        self.out.row(&Row::of(Tone::Strong, predictive::headline(table)))?;
        for &(lhs, terminal) in &table.conflicts[..detail.shown_of(table.conflicts.len())] {
            self.out.line("")?;
            self.out.page(|page| predictive::write_cell(page, table, lhs, terminal))?;
        }
        self.print_hidden_count(table.conflicts.len(), detail)
    }
}

fn write_state(page: &mut Page, table: &Table, state: StateId) {
    let way_in = states::way_in(table, table.way_back(state));
    page.wrap(Row::of(Tone::Strong, format!("State {state}  ")).then(way_in), 4);
    page.indented(2, |page| states::write(page, table, state, false, |_| false));
    page.gap();
}

/// A state's filled cells as a list, for a table that is too wide for a grid.
fn write_table_row(page: &mut Page, parser: &Parser, state: StateId) {
    let terminals = parser.terminals_with_entries(state).into_iter().map(Symbol::from);
    let nonterminals = parser.table.automaton.gotos(state).iter().map(|&(nonterminal, _)| nonterminal.into());
    let cells = terminals.chain(nonterminals).map(|symbol| (symbol, table::cell(parser, state, symbol)));
    let cut_off = if parser.table.is_reachable(state) { "" } else { " (cut off by precedence)" };
    table::write_row(page, parser.grammar(), format!("State {state}{cut_off}"), cells);
}
