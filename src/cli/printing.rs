//! The parts of the output that are the same for every method.

use std::io::{self, Write};

use anyhow::Result;

use super::{Finding, Invocation};
use crate::base::{Diagnostic, Source, words};
use crate::grammar::Grammar;
use crate::input::Input;
use crate::parse::Forest;
use crate::report::drawing::{named_nodes, outline};
use crate::report::figures::{AnyRun, FigureFormat, FigureOptions, Subject};
use crate::report::text::steps::TraceText;
use crate::report::text::{derivation, steps, table};
use crate::report::{Row, Tone};

/// The warnings, and the conflicts, that are shown without `--all`.
const MOST_FINDINGS: usize = 20;

/// A long trace or list is aligned, and held in memory, so many rows at a time.
pub(super) const PART: usize = 500;

/// Which conflicts `check` and `explain` show in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Detail {
    FirstFew,
    All,
}

impl Detail {
    pub(super) fn all_if(all: bool) -> Self {
        if all { Self::All } else { Self::FirstFew }
    }

    pub(super) fn shown_of(self, count: usize) -> usize {
        if self == Self::All { count } else { count.min(MOST_FINDINGS) }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Shown<'a> {
    pub(super) trace: bool,
    pub(super) derivations: bool,
    pub(super) tokens: bool,
    pub(super) tree: bool,
    pub(super) why: bool,
    /// From 1. That tree is built in place of the parser's own.
    pub(super) tree_number: Option<usize>,
    pub(super) figure: FigureOptions<'a>,
}

/// What either kind of parser came to.
pub(super) struct Parsed<'a, F> {
    pub(super) grammar: &'a Grammar,
    pub(super) input: &'a Input,
    pub(super) forest: &'a F,
    /// `None` unless the input was accepted.
    pub(super) root: Option<usize>,
    pub(super) deepest: &'a dyn Fn() -> usize,
}

impl Invocation<'_> {
    pub(super) fn print_findings(
        &mut self,
        grammar: &Grammar,
        warnings: &[(&Source, &Diagnostic)],
        conflicts: Vec<Diagnostic>,
        mut summary: String,
        detail: Detail,
    ) -> io::Result<()> {
        if !warnings.is_empty() {
            summary += &format!("; {}", words::count(warnings.len(), "warning"));
        }
        let conflicts: Vec<_> = conflicts.iter().map(|conflict| (&*grammar.source, conflict)).collect();
        // Where each conflict is a set of rules, they are few, and each needs a change of its own.
        let of_conflicts = if grammar.directives.is_some() { Detail::All } else { detail };
        for (findings, detail) in [(warnings, detail), (&conflicts, of_conflicts)] {
            for &(source, finding) in &findings[..detail.shown_of(findings.len())] {
                self.out.diagnostics(source, std::iter::once(finding.clone()))?;
            }
            self.print_hidden_count(findings.len(), detail)?;
        }
        self.out.row(&Row::of(Tone::Strong, summary))
    }

    pub(super) fn print_hidden_count(&mut self, count: usize, detail: Detail) -> io::Result<()> {
        match count - detail.shown_of(count) {
            0 => Ok(()),
            hidden => self.out.line(format!("… and {} more; --all shows them", words::number(hidden))),
        }
    }

    pub(super) fn print_rules(&mut self, grammar: &Grammar) -> io::Result<()> {
        self.out.page(|page| {
            table::write_rules(page, grammar);
            page.gap();
        })
    }

    /// The trace and the tree as text, or else one of them as a figure.
    pub(super) fn print_parse(
        &mut self,
        run: AnyRun,
        parsed: Parsed<impl Forest>,
        shown: Shown,
    ) -> Result<()> {
        let Some(format) = self.figure_format(shown.figure) else {
            if shown.trace {
                self.print_trace(run.text())?;
            }
            return Ok(self.print_tree(parsed, shown)?);
        };
        match format {
            FigureFormat::Dot if parsed.root.is_none() => Ok(()),
            FigureFormat::Dot | FigureFormat::Svg => {
                self.print_figure(Subject::Tree(run, None), format, shown.figure)
            }
            _ if shown.trace => self.print_figure(Subject::Trace(run), format, shown.figure),
            _ => self.print_figure(Subject::Tree(run, None), format, shown.figure),
        }
    }

    fn print_trace(&mut self, trace: &dyn TraceText) -> io::Result<()> {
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
        if shown.derivations {
            self.out.page(|page| derivation::write(page, grammar, forest, root, deepest()))?;
        } else if shown.tree
            && let Some(directives) = &grammar.directives
        {
            for row in named_nodes::rows(grammar, directives, input, forest, root) {
                self.out.row(&row)?;
            }
        } else if shown.tree {
            for row in outline::rows(grammar, input, forest, root) {
                self.out.row(&row)?;
            }
        }
        Ok(())
    }

    pub(super) fn print_errors(
        &mut self,
        input: &Input,
        errors: impl ExactSizeIterator<Item = Diagnostic>,
    ) -> io::Result<()> {
        self.out.stream.flush()?;
        self.err.diagnostics(&input.raw.source, errors)
    }

    /// Those about an input that the user has not allowed.
    pub(super) fn print_warnings(
        &mut self,
        grammar: &Grammar,
        input: &Input,
        warnings: impl IntoIterator<Item = Diagnostic>,
    ) -> io::Result<()> {
        let shown: Vec<_> = warnings.into_iter().filter(|warning| grammar.shows(warning)).collect();
        self.print_errors(input, shown.into_iter())
    }

    /// The notes on a parse, and among them how it ended if that was not well.
    pub(super) fn print_notes(&mut self, trace: &dyn TraceText, ending: &Row) -> io::Result<()> {
        let notes = trace.notes();
        for note in notes.on_first_error {
            self.err.page(|page| page.paragraph(note))?;
        }
        for note in notes.on_recovery {
            self.err.line(note)?;
        }
        if self.finding == Finding::Faulty {
            self.err.row(ending)?;
        }
        for note in notes.on_actions.iter().chain(&notes.on_replay) {
            self.err.page(|page| page.wrap(Row::of(Tone::Plain, format!("note: {note}")), 2))?;
        }
        Ok(())
    }
}
