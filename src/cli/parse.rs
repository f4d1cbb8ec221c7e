//! The `parse` command. Trees and traces go to stdout, and as text, errors go to stderr.

use std::io::{self, Write};

use anyhow::{Context, Result, bail};

use super::arguments::{Format, GrammarFile, InputOptions};
use super::{Finding, Invocation, load};
use crate::base::{Diagnostic, Index};
use crate::document::Trace;
use crate::document::queries::{Parse, ParseInput, ParseOptions, Stacks, Steps};
use crate::grammar::Grammar;
use crate::input::Input;
use crate::parse::glr::GlrRecord;
use crate::parse::{self, Choices, Ending, Forest, Recovery};
use crate::report::Row;
use crate::report::drawing::outline;
use crate::report::machine::{dot, json};
use crate::report::text::steps::TraceText;
use crate::report::text::{derivation, predictive, steps};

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
    pub(super) fn parse(
        &mut self,
        file: &GrammarFile,
        input: &InputOptions,
        stacks: Stacks,
        shown: Shown,
    ) -> Result<()> {
        let mut document = self.open(file)?;
        document.set_lexer(self.lexer(file)?);
        let raw = self
            .input(input)?
            .context("give an input with -i TEXT, -f FILE, --tokens FILE or --yydebug FILE")?;
        self.print_lexer_warnings(&mut document)?;
        // A misspelt token is reported without the wait for a table.
        let input = ParseInput::Tokens(document.tokens(&raw)?);
        load::any_table(&mut document)?;
        let steps = if shown.trace { Steps::Recorded(Choices::new()) } else { Steps::Forgotten };
        match load::compute::<Parse>(&mut document, ParseOptions { input, steps, stacks })? {
            Trace::BottomUp(run) => Ok(self.print_bottom_up(run, shown)?),
            Trace::TopDown(run) => Ok(self.print_top_down(run, shown)?),
            Trace::Unreadable(rejection) => Err(rejection.clone().into()),
            Trace::Pending => bail!(load::NO_RESULT),
        }
    }

    fn print_bottom_up(&mut self, run: &parse::Run, shown: Shown) -> io::Result<()> {
        self.finding =
            Finding::faulty_if(!run.is_clean() || run.glr.as_ref().is_some_and(GlrRecord::has_fault));
        if self.options.format == Format::Json {
            return json::lr_parse(&mut self.out.stream, run, shown.trace);
        }
        self.print_trace(run)?;
        let root = (run.ending == Ending::Accepted).then_some(run.top.index());
        self.print_tree(
            Parsed {
                grammar: run.grammar(),
                input: &run.input,
                forest: run,
                root,
                deepest: &|| run.greatest_depth(),
            },
            shown,
        )?;
        self.print_glr_findings(run, shown)?;
        self.print_errors(&run.input, run.errors.iter().map(|error| steps::diagnostic(run, error)))?;
        let hidden = run.hidden_errors.iter().map(|hidden| steps::hidden_diagnostic(run, hidden));
        self.print_errors(&run.input, hidden)?;
        if let Some(thrown_away) = steps::thrown_away(run) {
            self.err.line(thrown_away)?;
        }
        self.print_ending(&steps::glr::ending(run))?;
        if run.parser.recovery == Recovery::Yacc && !run.errors.is_empty() {
            self.err.line("note: of the actions, only yyerrok and yyclearin were run")?;
        }
        Ok(())
    }

    fn print_glr_findings(&mut self, run: &parse::Run, shown: Shown) -> io::Result<()> {
        let Some(glr) = &run.glr else { return Ok(()) };
        self.out.stream.flush()?;
        if shown.tree || shown.derivations {
            self.err.page(|page| steps::glr::write_decisions(page, run, glr))?;
        }
        for (diagnostic, decision) in steps::glr::ambiguities(run, glr) {
            self.err.diagnostics(&run.input.raw.source, [diagnostic].into_iter())?;
            self.err.page(|page| page.indented(2, |page| steps::glr::write_readings(page, run, decision)))?;
        }
        self.err.page(|page| steps::glr::write_remarks(page, run, glr))
    }

    fn print_top_down(&mut self, run: &parse::predictive::Run, shown: Shown) -> io::Result<()> {
        self.finding = Finding::faulty_if(run.ending != Ending::Accepted || !run.errors.is_empty());
        if self.options.format == Format::Json {
            return json::predictive_parse(&mut self.out.stream, run, shown.trace);
        }
        if shown.trace {
            self.print_trace(run)?;
        }
        let forest = &run.tree_before(usize::MAX);
        let root = (run.ending == Ending::Accepted).then_some(parse::predictive::Run::ROOT);
        self.print_tree(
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
        self.print_ending(&steps::ending(&run.ending, run.errors.len()))
    }

    /// A long trace is aligned, and held in memory, one part at a time.
    fn print_trace(&mut self, trace: &dyn TraceText) -> io::Result<()> {
        const PART: usize = 500;
        if self.options.format != Format::Text {
            return Ok(());
        }
        let count = trace.step_count();
        for start in (0..count).step_by(PART) {
            self.out.page(|page| {
                steps::write_trace(page, trace, start..count.min(start + PART));
                page.gap();
            })?;
        }
        Ok(())
    }

    fn print_tree(&mut self, parsed: Parsed<impl Forest>, shown: Shown) -> io::Result<()> {
        let Parsed { grammar, input, forest, root: Some(root), deepest } = parsed else { return Ok(()) };
        if self.options.format == Format::Dot {
            dot::tree(&mut self.out.stream, grammar, input, forest, root)?;
        } else if shown.derivations {
            self.out.page(|page| derivation::write(page, grammar, forest, root, deepest()))?;
        } else if shown.tree {
            for row in outline::rows(grammar, input, forest, root) {
                self.out.row(&row)?;
            }
        }
        Ok(())
    }

    fn print_errors(
        &mut self,
        input: &Input,
        errors: impl ExactSizeIterator<Item = Diagnostic>,
    ) -> io::Result<()> {
        self.out.stream.flush()?;
        self.err.diagnostics(&input.raw.source, errors)
    }

    fn print_ending(&mut self, ending: &Row) -> io::Result<()> {
        if self.finding == Finding::Faulty { self.err.row(ending) } else { Ok(()) }
    }
}
