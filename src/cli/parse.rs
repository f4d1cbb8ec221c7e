//! The `parse` command. Trees and traces go to stdout, and as text, errors go to stderr.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;

use anyhow::{Context, Result};

use super::arguments::{Format, GrammarFile, InputOptions};
use super::{Finding, Invocation};
use crate::base::{Diagnostic, Index};
use crate::grammar::Grammar;
use crate::input::Input;
use crate::parse::{self, Choices, Ending, Forest, Recovery};
use crate::report::Page;
use crate::report::drawing::outline;
use crate::report::machine::{dot, json};
use crate::report::text::{derivation, predictive, steps};
use crate::table::Approach;

#[derive(Clone, Copy, Debug)]
pub struct Shown {
    pub trace: bool,
    pub derivations: bool,
    pub tree: bool,
}

/// What either kind of parser came to.
struct Parsed<'a, F> {
    grammar: &'a Grammar,
    input: &'a Input,
    forest: &'a F,
    /// `None` unless the input was accepted.
    root: Option<usize>,
    deepest: &'a dyn Fn() -> usize,
}

impl Invocation<'_> {
    pub(super) fn parse(&mut self, file: &GrammarFile, input: &InputOptions, shown: Shown) -> Result<()> {
        let (grammar, lexer, limits) = (self.grammar(file)?, self.lexer(file)?, self.options.limits());
        let raw = self
            .input(input)?
            .context("give an input with -i TEXT, -f FILE, --tokens FILE or --yydebug FILE")?;
        if let Some(lexer) = &lexer {
            self.err.diagnostics(&lexer.source, lexer.warnings(&grammar).into_iter())?;
        }
        let input = Arc::new(raw.cut(&grammar, lexer.as_ref(), &limits)?);
        if let Some(table) = self.predictive_table(&grammar)? {
            let panics = self.recovery(&grammar, Approach::TopDown)? == Recovery::Panic;
            let run = parse::predictive::Run::new(Arc::new(table), input, panics, &limits);
            return Ok(self.print_top_down(&run, shown)?);
        }
        let parser = self.parser(grammar)?;
        let run = if shown.trace { parser.trace(input, &Choices::new()) } else { parser.parse(input) };
        Ok(self.print_bottom_up(&run, shown)?)
    }

    fn print_bottom_up(&mut self, run: &parse::Run, shown: Shown) -> io::Result<()> {
        self.finding = Finding::faulty_if(!run.is_clean());
        if self.options.format == Format::Json {
            return json::lr_parse(&mut self.out.stream, run, shown.trace);
        }
        self.print_trace(run.steps.len(), |page, steps| steps::write_trace(page, run, steps))?;
        let root = (run.ending == Ending::Accepted).then_some(run.top.index());
        self.print_tree(
            Parsed {
                grammar: run.grammar(),
                input: &run.input,
                forest: run,
                root,
                deepest: &|| run.deepest(),
            },
            shown,
        )?;
        self.print_errors(
            &run.input,
            &run.ending,
            run.errors.iter().map(|error| steps::diagnostic(run, error)),
        )?;
        if run.parser.recovery == Recovery::Yacc && !run.errors.is_empty() {
            self.err.line("note: of the actions, only yyerrok and yyclearin were run")?;
        }
        Ok(())
    }

    fn print_top_down(&mut self, run: &parse::predictive::Run, shown: Shown) -> io::Result<()> {
        self.finding = Finding::faulty_if(run.ending != Ending::Accepted || !run.errors.is_empty());
        if self.options.format == Format::Json {
            return json::predictive_parse(&mut self.out.stream, run, shown.trace);
        }
        self.print_trace(if shown.trace { run.steps.len() } else { 0 }, |page, steps| {
            predictive::write_trace(page, run, steps)
        })?;
        let (forest, root) = (
            &run.tree_before(usize::MAX),
            (run.ending == Ending::Accepted).then_some(parse::predictive::Run::ROOT),
        );
        self.print_tree(
            Parsed {
                grammar: &run.table.grammar,
                input: &run.input,
                forest,
                root,
                deepest: &|| run.deepest(),
            },
            shown,
        )?;
        let error = |&index: &usize| {
            Diagnostic::error(run.input.span(run.steps[index].at), predictive::error_message(run, index))
        };
        self.print_errors(&run.input, &run.ending, run.errors.iter().map(error))
    }

    /// A long trace is aligned, and held in memory, one part at a time.
    fn print_trace(&mut self, steps: usize, write: impl Fn(&mut Page, Range<usize>)) -> io::Result<()> {
        const PART: usize = 500;
        (0..steps).step_by(PART).filter(|_| self.options.format == Format::Text).try_for_each(|start| {
            self.out.page(|page| {
                page.width = usize::MAX;
                write(page, start..steps.min(start + PART));
                page.gap();
            })
        })
    }

    fn print_tree(&mut self, parsed: Parsed<impl Forest>, shown: Shown) -> io::Result<()> {
        let Parsed { grammar, input, forest, root: Some(root), deepest } = parsed else { return Ok(()) };
        match () {
            _ if self.options.format == Format::Dot => {
                dot::tree(&mut self.out.stream, grammar, input, forest, root)
            }
            _ if shown.derivations => {
                self.out.page(|page| derivation::write(page, grammar, forest, root, deepest()))
            }
            _ if shown.tree => {
                outline::rows(grammar, input, forest, root).try_for_each(|row| self.out.row(&row))
            }
            _ => Ok(()),
        }
    }

    fn print_errors(
        &mut self,
        input: &Input,
        ending: &Ending,
        errors: impl ExactSizeIterator<Item = Diagnostic>,
    ) -> io::Result<()> {
        let count = errors.len();
        self.out.stream.flush()?;
        self.err.diagnostics(&input.raw.source, errors)?;
        if self.finding == Finding::Faulty { self.err.row(&steps::ending(ending, count)) } else { Ok(()) }
    }
}
