//! The commands about changing a grammar: `diff`, `fix` and `rewrite`.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::Result;

use super::arguments::{Format, GrammarFile};
use super::{Finding, Invocation};
use crate::base::Progress;
use crate::compare::Effect;
use crate::fix::{self, Reading};
use crate::grammar::rewrite::{Rewrites, rewrite};
use crate::report::machine::{json, patch};
use crate::report::text::{effect, phrases};

impl Invocation<'_> {
    pub(super) fn diff(&mut self, old: &Path, new: &Path) -> Result<()> {
        let (old, new) =
            (self.lr_table(self.grammar_at(old)?, "diff")?, self.lr_table(self.grammar_at(new)?, "diff")?);
        let found = Effect::between(&old, &new, &Progress::default());
        self.finding = Finding::faulty_if(found.breaks_sentences());
        if self.options.format == Format::Json {
            return Ok(json::diff(&mut self.out.stream, &found)?);
        }
        Ok(self.out.page(|page| {
            let [before, after] = found.counts().map(phrases::counts);
            page.paragraph(format!("before: {}, {before}", old.grammar.source.name));
            page.paragraph(format!("after:  {}, {after}", new.grammar.source.name));
            page.gap();
            effect::write(page, &found);
        })?)
    }

    /// The patch goes to stdout, and what it does to stderr, where a pipe to `patch` leaves it in view.
    pub(super) fn fix(&mut self, file: &GrammarFile, keeps_parser: bool) -> Result<()> {
        let table = self.lr_table(self.grammar(file)?, "fix")?;
        if table.conflicts.is_empty() {
            return Ok(self.err.line("There are no conflicts to settle.")?);
        }
        let reading = if keeps_parser { Reading::Unchanged } else { Reading::Conventional };
        let conflicts: Vec<_> = table.conflicts.indices().collect();
        let Some(fix) =
            fix::propose(&table, &conflicts, reading, &self.options.limits(), &Progress::default())
        else {
            return Ok(self.err.page(|page| {
                page.paragraph(format!(
                    "{} `lrdbg explain` says what may.",
                    effect::why_no_fix(&table, &conflicts)
                ))
            })?);
        };
        let fixed = &fix.effect.tables[1];
        let patch = patch::unified(&table.grammar.source, &fixed.grammar.source)?;
        if io::stdout().is_terminal() {
            String::from_utf8_lossy(&patch)
                .lines()
                .try_for_each(|line| self.out.line(line.replace('\t', "    ")))?;
        } else {
            self.out.stream.write_all(&patch)?;
        }
        self.out.stream.flush()?;
        Ok(self.err.page(|page| {
            effect::write_fix(page, &fix, None);
            if !fixed.conflicts.is_empty() {
                let left: Vec<_> = fixed.conflicts.indices().collect();
                page.paragraph(format!(
                    "Left: {}. {}",
                    phrases::counts(fixed.counts()),
                    effect::why_no_fix(fixed, &left)
                ));
            }
        })?)
    }

    pub(super) fn rewrite(&mut self, file: &GrammarFile, rewrites: Rewrites) -> Result<()> {
        let text = rewrite(&*self.grammar(file)?, rewrites)?;
        Ok(self.out.stream.write_all(text.as_bytes())?)
    }
}
