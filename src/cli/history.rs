//! The old side of `diff --since`: a grammar and its lexer as they were at a revision.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::Invocation;
use crate::base::git::{OldFile, Revision};
use crate::base::{Source, file};
use crate::document::Document;
use crate::syntax::tree_sitter;

impl Invocation<'_> {
    /// `new` is today's grammar. `old_lexer` is a file on disk, to use in place of any from git.
    pub(super) fn open_revision(
        &mut self,
        name: &str,
        new: &Document,
        old_lexer: Option<&Path>,
    ) -> Result<Document> {
        let path = new.path().filter(|path| file::is_regular(path));
        let path =
            path.context("--since needs a grammar that is a file in a git repository, and not a pipe")?;
        let (revision, limits) = (Revision::find(name, path)?, self.options.limits());
        let Some(mut old) = self.earlier_version(&revision, path)? else {
            bail!(
                "{} is not in `{name}`, and git knows no earlier name for it. If it had one, run `git add` on it first, \
                 or give the old file to `lrdbg diff OLD NEW`",
                path.display()
            );
        };
        let source = std::mem::take(&mut old.source).with_options(self.options.reading());
        let source = tree_sitter::written_out(source, None)?;
        let mut document = self.document(Arc::new(source), None)?;
        let lexer = match old_lexer {
            Some(path) => Some(file::read(path, &limits)?),
            None => self.earlier_lexer(&revision, &old, &document, new)?,
        };
        // This replaces whatever its `%lexer` has found on today's disk.
        if let Some(lexer) = lexer {
            document.attach_lexer(lexer, old_lexer);
        }
        self.print_lexer_error(&document)?;
        Ok(document)
    }

    fn earlier_version(&mut self, revision: &Revision, path: &Path) -> Result<Option<OldFile>> {
        let found = revision.version_of(path, &self.options.limits())?;
        if let Some(former) = found.as_ref().and_then(|found| found.former_name.as_ref()) {
            self.err.line(format!("note: git takes {} for the former {former}.", path.display()))?;
        }
        Ok(found)
    }

    /// As for today's grammar, `--lexer` goes before `%lexer`. Where the old grammar names none, the new one's counts,
    /// since the commit that adds `%lexer` to a grammar seldom adds the lexer.
    fn earlier_lexer(
        &mut self,
        revision: &Revision,
        old_file: &OldFile,
        old: &Document,
        new: &Document,
    ) -> Result<Option<Source>> {
        const REMEDY: &str = "--old-lexer takes the old lexer from a file";
        let (name, given) = (revision.name(), self.options.lexer.as_deref());
        if let Some(path) = given.filter(|path| file::is_regular(path))
            && let Some(found) = self.earlier_version(revision, path)?
        {
            return Ok(Some(found.source));
        }
        if let Some((declared, span)) = &old.grammar().annotations.lexer {
            let Some(found) = revision.named_by(old_file, declared, &self.options.limits())? else {
                let source = old.text();
                let place = format!("{}:{}:{}", source.name, source.line(*span), source.column(*span));
                bail!("{place}: %lexer names {declared}, which is not in `{name}`; {REMEDY}");
            };
            return Ok(Some(found.source));
        }
        let Some(path) = given.or(new.lexer_path().filter(|path| file::is_regular(path))) else {
            return Ok(None);
        };
        ensure!(given.is_none(), "the lexer {} is not in `{name}`; {REMEDY}", path.display());
        let found = self.earlier_version(revision, path)?;
        if found.is_none() {
            self.err.line(format!(
                "note: the lexer {} is not in `{name}`, so only tokens are compared.",
                path.display()
            ))?;
        }
        Ok(found.map(|found| found.source))
    }
}
