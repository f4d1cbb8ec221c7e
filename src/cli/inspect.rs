//! The commands that describe one grammar: `check`, `states`, `table`, `sets` and `explain`.

use std::io;

use anyhow::{Context, Result};

use super::arguments::GrammarFile;
use super::load::{self, Built};
use super::output::with_progress;
use super::printing::Detail;
use super::{Finding, Invocation};
use crate::base::{Diagnostic, Progress, Source};
use crate::document::queries::{ConflictReport, LexerWarnings, Warnings};
use crate::document::{Document, Query};
use crate::grammar::Symbol;
use crate::parse::Parser;
use crate::report::figures::{self, FigureOptions, Subject};
use crate::report::findings::{self, Severity};
use crate::report::machine::json;
use crate::report::text::{causes, check, sets, size, states, table};
use crate::report::{Page, Row, Tone};
use crate::table::{Approach, StateId, Table};

/// Of the rules that have the most states.
const MOST_LARGE_RULES: usize = 5;

impl Invocation<'_> {
    pub(super) fn check(&mut self, file: &GrammarFile, detail: Detail) -> Result<()> {
        let mut document = self.open_silently(file)?;
        self.note_flags_idle_for(&document)?;
        self.print_lexer_error(&document)?;
        self.print_guess(&document, false)?;
        self.has_unread_file = document.lexer_error().is_some();
        let built = load::any_table(&mut document)?;
        let of_grammar = load::compute::<Warnings>(&mut document, ())?.clone();
        let of_lexer =
            document.compute::<LexerWarnings>((), &Progress::default()).cloned().unwrap_or_default();
        if self.options.format.lists_findings() {
            let lexer = document.settings().lexer.iter();
            let mut found =
                Vec::from_iter(lexer.flat_map(|lexer| findings::of_diagnostics(&lexer.source, &of_lexer)));
            found.extend(findings::of_diagnostics(&document.grammar().source, &of_grammar));
            found.splice(..0, conflict_findings(&mut document, &built)?);
            self.finding =
                Finding::faulty_if(found.iter().any(|finding| finding.severity == Severity::Error));
            return Ok(self.print_list(found, document.lexer_error())?);
        }
        let mut warnings: Vec<_> = of_grammar.iter().map(|own| (&*document.grammar().source, own)).collect();
        if let Some(lexer) = &document.settings().lexer {
            warnings.splice(..0, of_lexer.iter().map(|own| (&*lexer.source, own)));
        }
        match built {
            Built::BottomUp(parser) => Ok(self.check_bottom_up(&parser, &warnings, detail)?),
            Built::TopDown(table) => Ok(self.check_top_down(&table, &warnings, detail)?),
        }
    }

    fn check_bottom_up(
        &mut self,
        parser: &Parser,
        warnings: &[(&Source, &Diagnostic)],
        detail: Detail,
    ) -> io::Result<()> {
        let table = &*parser.table;
        self.finding = Finding::faulty_if(!table.meets_expectations());
        if self.is_json() {
            return json::check(&mut self.out.stream, parser, warnings);
        }
        self.print_findings(
            &table.grammar,
            warnings,
            check::conflicts(table),
            check::summary(parser),
            detail,
        )?;
        if table.grammar.directives.is_some() {
            let most = if detail == Detail::All { usize::MAX } else { MOST_LARGE_RULES };
            self.out.page(|page| page.paragraph(size::largest_rules(table, most)))?;
        }
        if self.finding == Finding::Faulty && !table.conflicts.is_empty() {
            self.out.line("`lrdbg explain` says why, and `lrdbg fix` looks for a fix.")?;
        } else if table.contested_cells().next().is_some() {
            self.out.line(
                "Precedence or defaults settle some cells; `lrdbg audit` says if that loses sentences.",
            )?;
        }
        Ok(())
    }

    pub(super) fn states(&mut self, file: &GrammarFile, figure: FigureOptions) -> Result<()> {
        let table = load::lr_table(&mut self.open(file)?, "states")?;
        if self.is_json() {
            return Ok(json::states(&mut self.out.stream, &table)?);
        }
        if let Some(format) = self.figure_format(FigureOptions::default()) {
            return self.print_figure(Subject::States(&table), format, figure);
        }
        for state in figures::chosen_states(figure.part, &table)? {
            self.out.page(|page| write_state(page, &table, state))?;
        }
        Ok(())
    }

    pub(super) fn table(&mut self, file: &GrammarFile, figure: FigureOptions) -> Result<()> {
        match (load::any_table(&mut self.open(file)?)?, self.figure_format(figure)) {
            (Built::BottomUp(parser), Some(format)) => {
                self.print_figure(Subject::Table(&parser), format, figure)
            }
            (Built::TopDown(table), Some(format)) => {
                self.print_figure(Subject::PredictiveTable(&table), format, figure)
            }
            (Built::BottomUp(parser), None) => Ok(self.print_lr_table(&parser)?),
            (Built::TopDown(table), None) => Ok(self.print_top_down_table(&table)?),
        }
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

    pub(super) fn sets(&mut self, file: &GrammarFile, figure: FigureOptions) -> Result<()> {
        let document = self.open(file)?;
        if let Some(format) = self.figure_format(figure) {
            return self.print_figure(Subject::Sets(document.grammar()), format, figure);
        }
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
        let writer = document.writer();
        let report = explain_all(&mut document, &table)?;
        if self.is_json() {
            return Ok(json::explain(
                &mut self.out.stream,
                &writer,
                &table,
                &report.groups,
                &report.explanations,
            )?);
        }
        let shows_all = detail == Detail::All;
        Ok(self.out.page(|page| {
            causes::write_all(page, &writer, &table, &report.groups, &report.explanations, shows_all)
        })?)
    }
}

pub(super) fn explain_all<'a>(
    document: &'a mut Document,
    table: &Table,
) -> Result<&'a <ConflictReport as Query>::Output> {
    let total = table.conflicts.len();
    let describe = |done: usize| match done.checked_sub(total) {
        None => format!("finding examples: {done} of {total} conflicts"),
        Some(done) => format!("looking for proofs: {done} of {total} conflicts"),
    };
    with_progress(describe, |progress| document.compute::<ConflictReport>((), progress))
        .context(load::NO_RESULT)
}

fn conflict_findings(document: &mut Document, built: &Built) -> Result<Vec<findings::Finding>> {
    let table = match built {
        Built::TopDown(table) => return Ok(findings::top_down_conflicts(table)),
        Built::BottomUp(parser) => &*parser.table,
    };
    if table.conflicts.is_empty() {
        return Ok(findings::conflicts_by_rule(table));
    }
    let writer = document.writer();
    let report = explain_all(document, table)?;
    let explanation = |cell| Some(&report.explanations[table.conflict_at(cell)?]);
    Ok(findings::conflicts_by_cause(&writer, table, &report.groups, explanation))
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
