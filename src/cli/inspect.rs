//! The commands that describe one grammar: `check`, `states`, `table`, `sets` and `explain`.

use anyhow::Result;

use super::arguments::{Format, GrammarFile};
use super::output::with_progress;
use super::{Finding, Invocation};
use crate::base::{Diagnostic, Source, words};
use crate::explain::{self, Explainer};
use crate::grammar::{Grammar, Symbol};
use crate::report::machine::{dot, json};
use crate::report::text::{causes, check, phrases, predictive, sets, states, table};
use crate::report::{Row, Tone};
use crate::table::predictive::PredictiveTable;

impl Invocation<'_> {
    fn is_json(&self) -> bool {
        self.options.format == Format::Json
    }

    pub(super) fn check(&mut self, file: &GrammarFile) -> Result<()> {
        let grammar = self.grammar(file)?;
        if let Some(lexer) = self.lexer(file)? {
            self.err.diagnostics(&lexer.source, lexer.warnings(&grammar).into_iter())?;
        }
        if let Some(table) = self.predictive_table(&grammar)? {
            self.finding = Finding::faulty_if(!table.conflicts.is_empty());
            if self.is_json() {
                return Ok(json::predictive_check(&mut self.out.stream, &table, &grammar.warnings())?);
            }
            let summary = predictive::headline(&table);
            return self.findings(
                &grammar.source,
                grammar.warnings(),
                predictive::conflicts(&table),
                summary,
            );
        }
        let parser = self.parser(grammar.clone())?;
        self.finding = Finding::faulty_if(parser.table.counts() != parser.table.expected_counts());
        let warnings = check::warnings(&parser);
        if self.is_json() {
            return Ok(json::check(&mut self.out.stream, &parser, &warnings)?);
        }
        self.findings(&grammar.source, warnings, check::conflicts(&parser.table), check::summary(&parser))?;
        if self.finding == Finding::Faulty && !parser.table.conflicts.is_empty() {
            self.out.line("`lrdbg explain` says why, and `lrdbg fix` proposes precedence.")?;
        }
        Ok(())
    }

    fn findings(
        &mut self,
        source: &Source,
        warnings: Vec<Diagnostic>,
        conflicts: Vec<Diagnostic>,
        summary: String,
    ) -> Result<()> {
        let count = if warnings.is_empty() {
            String::new()
        } else {
            format!("; {}", words::count(warnings.len(), "warning"))
        };
        self.out.diagnostics(source, warnings.into_iter())?;
        self.out.diagnostics(source, conflicts.into_iter())?;
        Ok(self.out.row(&Row::of(Tone::Strong, summary + &count))?)
    }

    pub(super) fn states(&mut self, file: &GrammarFile) -> Result<()> {
        let table = self.lr_table(self.grammar(file)?, "states")?;
        Ok(match self.options.format {
            Format::Json => json::states(&mut self.out.stream, &table),
            Format::Dot => dot::automaton(&mut self.out.stream, &table),
            Format::Text => table.automaton.states().try_for_each(|state| {
                self.out.page(|page| {
                    page.wrap(
                        Row::of(Tone::Strong, format!("State {state}  "))
                            .then(states::way_in(&table, table.way_back(state))),
                        4,
                    );
                    page.indented(2, |page| states::write(page, &table, state, false, |_| false));
                    page.gap();
                })
            }),
        }?)
    }

    pub(super) fn table(&mut self, file: &GrammarFile) -> Result<()> {
        let grammar = self.grammar(file)?;
        if let Some(table) = self.predictive_table(&grammar)? {
            return self.print_predictive(&table);
        }
        let parser = self.parser(grammar.clone())?;
        if self.is_json() {
            return Ok(json::table(&mut self.out.stream, &parser)?);
        }
        self.print_rules(&grammar)?;
        if let Some(grid) = table::lr_grid(&parser) {
            self.out.print(&grid)?;
        } else {
            for state in parser.table.automaton.states() {
                let gotos = parser.table.automaton.gotos(state).iter().map(|goto| goto.0.into());
                let cells = parser
                    .filled(state)
                    .into_iter()
                    .map(Symbol::from)
                    .chain(gotos)
                    .map(|symbol| (symbol, table::cell(&parser, state, symbol)));
                let cut_off = if parser.table.is_reachable(state) { "" } else { " (cut off by precedence)" };
                self.out.page(|page| {
                    table::write_row(page, &grammar, format!("State {state}{cut_off}"), cells)
                })?;
            }
        }
        if !parser.routines.is_empty() {
            self.out.line("")?;
        }
        Ok(self.out.page(|page| table::write_routines(page, &parser))?)
    }

    fn print_rules(&mut self, grammar: &Grammar) -> std::io::Result<()> {
        self.out.page(|page| {
            table::write_rules(page, grammar);
            page.gap();
        })
    }

    fn print_predictive(&mut self, predictive: &PredictiveTable) -> Result<()> {
        let grammar = &*predictive.grammar;
        if self.is_json() {
            return Ok(json::predictive_table(&mut self.out.stream, predictive)?);
        }
        self.print_rules(grammar)?;
        let cells = |lhs| {
            grammar
                .columns()
                .iter()
                .map(move |&terminal| (terminal.into(), predictive::cell(predictive, lhs, terminal)))
        };
        let header = [Row::new()]
            .into_iter()
            .chain(grammar.columns().iter().map(|&terminal| phrases::symbol(grammar, terminal)));
        let rows = grammar.own_nonterminals().map(|lhs| {
            [phrases::symbol(grammar, lhs)].into_iter().chain(cells(lhs).map(|cell| cell.1)).collect()
        });
        Ok(match table::grid(header.collect(), rows) {
            Some(grid) => self.out.print(&grid),
            None => grammar.own_nonterminals().try_for_each(|lhs| {
                self.out.page(|page| table::write_row(page, grammar, grammar.name(lhs).into(), cells(lhs)))
            }),
        }?)
    }

    pub(super) fn sets(&mut self, file: &GrammarFile) -> Result<()> {
        let grammar = self.grammar(file)?;
        Ok(if self.is_json() {
            json::sets(&mut self.out.stream, &grammar)
        } else {
            sets::pages(&grammar, self.out.width, false).try_for_each(|page| self.out.print(&page))
        }?)
    }

    pub(super) fn explain(&mut self, file: &GrammarFile, shows_all: bool) -> Result<()> {
        let grammar = self.grammar(file)?;
        if let Some(table) = self.predictive_table(&grammar)? {
            if self.is_json() {
                return Ok(json::predictive_explain(&mut self.out.stream, &table)?);
            }
            self.out.row(&Row::of(Tone::Strong, predictive::headline(&table)))?;
            for &(lhs, terminal) in &table.conflicts {
                self.out.line("")?;
                self.out.page(|page| predictive::write_cell(page, &table, lhs, terminal))?;
            }
            return Ok(());
        }
        let table = self.lr_table(grammar, "explain")?;
        let (explainer, total) =
            (Explainer::new(table.clone(), &self.options.limits()), table.conflicts.len());
        let describe = |done: usize| match done.checked_sub(total) {
            None => format!("finding examples: {done} of {total} conflicts"),
            Some(done) => format!("looking for proofs: {done} of {total} conflicts"),
        };
        let explanations = with_progress(describe, |progress| explainer.explain_all(progress, |_| ()));
        let groups = explain::groups(&table.grammar, explanations.enumerated());
        if self.is_json() {
            return Ok(json::explain(&mut self.out.stream, &table, &groups, &explanations)?);
        }
        Ok(self.out.page(|page| causes::write_all(page, &table, &groups, &explanations, shows_all))?)
    }
}
