//! The document's lexer: which file it is, and keeping up with that file and with `%lexer`.
//!
//! A lexer that the user attached goes before the one that the grammar names. A lexer that cannot be read never
//! keeps the grammar from being used: the document holds the error, and goes on without it.

use std::path::Path;
use std::sync::Arc;

use super::open::LexerLink;
use super::{Document, Reload};
use crate::base::{Diagnostic, Rejection, Source, Span, file};
use crate::input::LexerFile;

impl Document {
    /// Makes a text the lexer, whatever `%lexer` says. `path` is where it was read from, unless it is built in.
    pub(crate) fn attach_lexer(&mut self, source: Source, path: Option<&Path>) {
        let path = path.filter(|path| file::is_regular(path)).map(Path::to_owned);
        self.lexer = LexerLink { path, is_attached: true, error: None };
        self.inputs.lexer_before_reload = None;
        self.inputs.set_lexer(None);
        self.take_lexer(source);
    }

    pub(crate) fn lexer_path(&self) -> Option<&Path> {
        self.lexer.path.as_deref()
    }

    /// Why the lexer's file is not in use. It points into that file, or at the `%lexer` that names it.
    pub(crate) fn lexer_error(&self) -> Option<&Rejection> {
        self.lexer.error.as_ref()
    }

    /// Takes up the lexer that the grammar names, if that is another than before.
    pub(super) fn follow_lexer_declaration(&mut self) {
        if self.lexer.is_attached {
            return;
        }
        let folder = self.path().and_then(Path::parent).unwrap_or(Path::new(""));
        let path = self.grammar().annotations.lexer.as_ref().map(|(name, _)| folder.join(name));
        if path != self.lexer.path {
            self.lexer = LexerLink { path, is_attached: false, error: None };
            self.inputs.lexer_before_reload = None;
            self.inputs.set_lexer(None);
            self.reload_lexer();
        } else if self.lexer.error.is_some() {
            // The error may point at `%lexer`, which the edit may have moved.
            self.reload_lexer();
        }
    }

    /// Takes in the lexer's file as it is on disk. A broken file is often one that is half written, so the last
    /// good lexer stays in use.
    pub(crate) fn reload_lexer(&mut self) -> Reload {
        let Some(path) = &self.lexer.path else { return Reload::Unchanged };
        match file::read_regular(path, &self.settings().limits) {
            Ok(source) => self.take_lexer(source),
            Err(error) => {
                self.lexer.error = Some(self.missing_lexer(path, &error));
                Reload::Unusable
            }
        }
    }

    /// The error for a file that cannot be read at all.
    fn missing_lexer(&self, path: &Path, error: &anyhow::Error) -> Rejection {
        let grammar = self.grammar();
        let message = format!("{error:#}");
        match grammar.annotations.lexer {
            Some((_, span)) if !self.lexer.is_attached => {
                let help = "the path after %lexer counts from the grammar's folder";
                Rejection::new(&grammar.source, [Diagnostic::error(span, message).help(help)])
            }
            _ => {
                let empty = Arc::new(Source::new(path.display().to_string(), ""));
                Rejection::new(&empty, [Diagnostic::error(Span::default(), message)])
            }
        }
    }

    pub(super) fn take_lexer(&mut self, source: Source) -> Reload {
        let had_error = self.lexer.error.take().is_some();
        let source = source.with_line_feeds();
        if self.settings().lexer.as_ref().is_some_and(|lexer| lexer.source.text == source.text) {
            return if had_error { Reload::Loaded } else { Reload::Unchanged };
        }
        let outcome = match LexerFile::read(Arc::new(source)) {
            Ok(lexer) => {
                if self.inputs.lexer_before_reload.is_some() {
                    self.inputs.forget_versions_before_reload();
                }
                self.inputs.lexer_before_reload = self.inputs.settings.lexer.clone();
                self.inputs.set_lexer(Some(Arc::new(lexer)));
                Reload::Loaded
            }
            Err(rejection) => {
                self.lexer.error = Some(rejection);
                Reload::Unusable
            }
        };
        self.drop_stale_results();
        outcome
    }
}
