//! Which command has which `--format`, and the printing of those that are lists of findings.

use std::io;

use anyhow::{Result, bail};
use clap::ValueEnum;

use super::Invocation;
use super::arguments::Format;
use crate::base::{Rejection, words};
use crate::report::findings::{self, Finding};
use crate::report::machine::{sarif, short};
use crate::report::markdown;

/// The commands that have only one kind of output.
const WITHOUT_JSON: [&str; 5] = ["report", "rewrite", "completions", "man", "lsp"];

impl Format {
    /// The commands that have it. `None` for a format that nearly all have.
    fn commands(self) -> Option<&'static [&'static str]> {
        match self {
            Self::Text | Self::Json => None,
            Self::Short | Self::Sarif => Some(&["check", "audit", "diff", "test"]),
            Self::Markdown => Some(&["states", "table", "sets", "parse", "diff", "test"]),
            Self::Latex | Self::Csv => Some(&["states", "table", "sets", "parse"]),
            Self::Svg | Self::Dot => Some(&["states", "parse"]),
            Self::Lcov => Some(&["test"]),
        }
    }

    fn suits(self, command: &str) -> bool {
        match self.commands() {
            Some(commands) => commands.contains(&command),
            None => self == Self::Text || !WITHOUT_JSON.contains(&command),
        }
    }

    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    pub(super) fn require_for(self, command: &str) -> Result<()> {
        if self.suits(command) {
            return Ok(());
        }
        if command == "report" {
            bail!("`report` prints HTML, and takes no --format");
        }
        let own = Self::value_variants().iter().filter(|format| format.suits(command));
        let own = words::list(own.map(|format| format.name()), "and", usize::MAX);
        let mut message = format!("`{command}` has no --format {}; it has {own}", self.name());
        if let Some(commands) = self.commands() {
            let others = words::list(commands.iter().map(|other| format!("`{other}`")), "and", usize::MAX);
            message += &format!(". That format is for {others}");
        }
        bail!(message)
    }

    /// Whether all that it prints is findings.
    pub(super) fn lists_findings(self) -> bool {
        matches!(self, Self::Short | Self::Sarif)
    }
}

impl Invocation<'_> {
    /// For a format that [`Format::lists_findings`]. `unread_lexer` is on stderr already, which an editor reads too.
    pub(super) fn print_list(
        &mut self,
        mut found: Vec<Finding>,
        unread_lexer: Option<&Rejection>,
    ) -> io::Result<()> {
        // An editor goes to the first entry, which should be one that makes the command fail.
        found.sort_by_key(|finding| finding.severity);
        if self.options.format == Format::Short {
            return short::write(&mut self.out.stream, &found);
        }
        found.splice(..0, unread_lexer.into_iter().flat_map(findings::of_rejection));
        sarif::write(&mut self.out.stream, &found, !self.has_unread_file && unread_lexer.is_none())
    }

    /// On stderr, whatever the format.
    pub(super) fn print_rejection(&mut self, rejection: &Rejection) -> io::Result<()> {
        if self.options.format == Format::Short {
            return short::write(&mut self.err.stream, &findings::of_rejection(rejection));
        }
        self.err.diagnostics(&rejection.source, rejection.errors.iter().cloned())
    }

    /// For a rejection that ends the command. A later step of a CI job shows stdout, where nothing would look like no fault.
    pub(super) fn print_report_of(&mut self, rejection: &Rejection) -> io::Result<()> {
        match self.options.format {
            Format::Sarif => sarif::write(&mut self.out.stream, &findings::of_rejection(rejection), false),
            Format::Markdown if matches!(self.command.as_deref(), Some("diff" | "test")) => {
                markdown::rejection(&mut self.out.stream, rejection)
            }
            _ => Ok(()),
        }
    }
}
