//! What is made to hand out: single figures, the marking of a filled-in table, and the `report` command.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, bail};

use super::arguments::{FigureFlags, Format, GrammarFile, InputOptions, ReportPart};
use super::inspect::explain_all;
use super::load::{self, Built};
use super::{Finding, Invocation};
use crate::base::{IndexVec, file};
use crate::document::Trace;
use crate::document::queries::{Jumps, Parse, ParseInput, ParseOptions, Stacks, Steps};
use crate::parse::Choices;
use crate::report::figures::{self, FigureFormat, FigureOptions, Subject};
use crate::report::html::{self, Analysis};
use crate::report::{ascii, exercise};

impl FigureFlags {
    pub(super) fn options(&self) -> FigureOptions<'_> {
        FigureOptions { part: self.part.as_deref(), is_blank: self.blank, shows_closures: false }
    }
}

impl Invocation<'_> {
    /// `None` where the command prints its own text or JSON.
    pub(super) fn figure_format(&self, options: FigureOptions) -> Option<FigureFormat> {
        match self.options.format {
            Format::Text if options.is_blank || options.part.is_some() => Some(FigureFormat::Text),
            Format::Latex => Some(FigureFormat::Latex),
            Format::Markdown => Some(FigureFormat::Markdown),
            Format::Csv => Some(FigureFormat::Csv),
            Format::Svg => Some(FigureFormat::Svg),
            Format::Dot => Some(FigureFormat::Dot),
            _ => None,
        }
    }

    pub(super) fn print_figure(
        &mut self,
        subject: Subject,
        format: FigureFormat,
        options: FigureOptions,
    ) -> Result<()> {
        if format != FigureFormat::Text {
            return figures::write(&mut self.out.stream, subject, format, options);
        }
        let mut text = Vec::new();
        figures::write(&mut text, subject, format, options)?;
        let text = ascii::shown(&String::from_utf8_lossy(&text), self.options.ascii);
        Ok(self.out.stream.write_all(text.as_bytes())?)
    }

    pub(super) fn check_filled_table(&mut self, grammar: &GrammarFile, path: &Path) -> Result<()> {
        if self.options.format != Format::Text {
            bail!("--check says what is wrong as text, and takes no --format");
        }
        let built = load::any_table(&mut self.open(grammar)?)?;
        let source = file::read(path, &self.options.limits())?;
        let marking = match built {
            Built::BottomUp(parser) => exercise::mark_lr_table(&parser, &source)?,
            Built::TopDown(table) => exercise::mark_predictive_table(&table, &source)?,
        };
        self.finding = Finding::faulty_if(marking.mistake_count() > 0);
        Ok(self.out.page(|page| marking.write(page))?)
    }

    pub(super) fn report(
        &mut self,
        file: &GrammarFile,
        input: &InputOptions,
        only: Option<ReportPart>,
        shows_all: bool,
    ) -> Result<()> {
        let mut document = self.open(file)?;
        if only == Some(ReportPart::Syntax) {
            let page = html::report(&document.writer(), Analysis::None, None);
            return Ok(self.out.stream.write_all(page.as_bytes())?);
        }
        let built = load::any_table(&mut document)?;
        let mut trace = Trace::Pending;
        if let Some(raw) = self.input(input)? {
            // To cut the text by the names of the tokens instead would show another parse.
            if let Some(rejection) = document.lexer_error()
                && raw.is_plain_text()
            {
                return Err(rejection.clone().into());
            }
            let (input, steps) =
                (ParseInput::Tokens(document.tokens(&raw)?), Steps::Recorded(Choices::new()));
            let options = ParseOptions { input, steps, stacks: Stacks::Split, jumps: Jumps::Followed };
            trace = load::compute::<Parse>(&mut document, options)?.clone();
        }
        let writer = document.writer();
        let no_explanations = IndexVec::default();
        let analysis = match &built {
            Built::TopDown(table) => Analysis::TopDown(table),
            Built::BottomUp(parser) if parser.table.conflicts.is_empty() => {
                Analysis::BottomUp { parser, groups: &[], explanations: &no_explanations, shows_all }
            }
            Built::BottomUp(parser) => {
                let found = explain_all(&mut document, &parser.table)?;
                Analysis::BottomUp {
                    parser,
                    groups: &found.groups,
                    explanations: &found.explanations,
                    shows_all,
                }
            }
        };
        Ok(self.out.stream.write_all(html::report(&writer, analysis, trace.run()).as_bytes())?)
    }
}
