//! The commands that change a grammar: `fix` and `rewrite`.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;

use anyhow::{Context, Result};

use super::arguments::GrammarFile;
use super::output::with_progress;
use super::{Finding, Invocation, load};
use crate::base::{Rejection, Source};
use crate::document::queries::{PatchOptions, WholePatch};
use crate::fix::{ExampleError, Extent, Policy, Request};
use crate::grammar::transform::Rewrites;
use crate::report::machine::{json, patch};
use crate::report::text::fix;
use crate::report::{Row, Tone};

impl Invocation<'_> {
    /// The patch goes to stdout, and what it does to stderr, where a pipe to `patch` leaves it in view.
    pub(super) fn fix(&mut self, file: &GrammarFile, policy: Policy, requests: Vec<Request>) -> Result<()> {
        let mut document = self.open(file)?;
        self.has_unread_file = document.lexer_error().is_some();
        let has_examples = !(requests.is_empty() && document.grammar().annotations.groups.is_empty());
        let table = load::lr_table(&mut document, "fix")?;
        anyhow::ensure!(
            !has_examples || table.grammar.directives.is_none(),
            "`fix` does not meet examples in a tree-sitter grammar; `lrdbg test --group` checks them"
        );
        if (table.conflicts.is_empty() || table.declares_every_set()) && !has_examples && !self.is_json() {
            return Ok(self.err.line("There are no conflicts to settle.")?);
        }
        let options = PatchOptions { policy, extent: Extent::AllConflicts, requests };
        let describe = |done| format!("looking for fixes: {done}% of the budget");
        with_progress(describe, |progress| document.compute::<WholePatch>(options, progress).is_some());
        let patch = match document.result::<WholePatch>().context(load::NO_RESULT)? {
            Ok(patch) => patch,
            Err(ExampleError::Bad(bad)) => {
                return Err(
                    Rejection::new(&Arc::new(fix::source_of_example(bad)), [bad.error.clone()]).into()
                );
            }
            Err(contradiction) => {
                self.finding = Finding::Refused;
                return Ok(self.err.page(|page| fix::write_example_error(page, contradiction))?);
            }
        };
        self.finding = Finding::faulty_if(!patch.meets_examples());
        let (old, new) = (&table.grammar.source, &patch.table.grammar.source);
        let diff = if old.text == new.text {
            Vec::new()
        } else if old.originals.is_some() {
            patch::by_places(old, new).into_bytes()
        } else {
            patch::unified(old, new)?
        };
        if self.is_json() {
            let text = Source::decode("", diff)?.text;
            return Ok(json::fix(&mut self.out.stream, &document.writer(), patch, &text)?);
        }
        if !diff.is_empty() {
            self.print_patch(&diff)?;
        }
        self.err.page(|page| fix::write_patch(page, &document.writer(), patch))?;
        if patch.fixes.iter().any(|fix| fix.delays_actions())
            && let Some(name) = self.lexer_beside(&document)
        {
            self.err.line(format!(
                "note: with `--lexer {name}`, `fix` checks these actions against the lexer."
            ))?;
        }
        Ok(())
    }

    fn print_patch(&mut self, patch: &[u8]) -> io::Result<()> {
        if io::stdout().is_terminal() {
            for line in String::from_utf8_lossy(patch).lines() {
                let tone = match line.chars().next() {
                    Some('+') => Tone::Good,
                    Some('-') => Tone::Bad,
                    Some('@') => Tone::Dim,
                    _ => Tone::Plain,
                };
                self.out.row(&Row::of(tone, line.replace('\t', "    ")))?;
            }
            self.out.line("")?;
        } else {
            self.out.stream.write_all(patch)?;
        }
        self.out.stream.flush()
    }

    pub(super) fn rewrite(&mut self, file: &GrammarFile, rewrites: Rewrites) -> Result<()> {
        let text = self.open(file)?.rewritten(rewrites)?;
        Ok(self.out.stream.write_all(text.as_bytes())?)
    }
}
