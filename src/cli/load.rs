//! From options and file names to documents, their tables, and inputs.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::arguments::{GrammarFile, InputOptions};
use super::examples::{EXAMPLES, Example};
use super::output::with_progress;
use super::{Invocation, predictive};
use crate::base::{Progress, Source, file, words};
use crate::document::queries::{Build, BuildTarget, LexerWarnings};
use crate::document::{Document, Query, Settings, Tables};
use crate::input::{Form, LexerFile, RawInput};
use crate::parse::{Parser, Recovery};
use crate::report::text::notation;
use crate::syntax::tree_sitter;
use crate::table::Table;
use crate::table::predictive::PredictiveTable;

/// A command builds the tables that its queries need and cancels none, so this is for a fault in lrdbg.
pub(super) const NO_RESULT: &str = "the result could not be computed";

/// What `--new` starts from. It needs no declarations, and every method has a table for it.
const NEW_GRAMMAR: &str = "%%\nS : '(' S ')' | 'x' ;\n";

/// Each has to be read.
const MOST_LEXERS_TRIED: usize = 4;

/// The table of the method in use.
pub(super) enum Built {
    BottomUp(Arc<Parser>),
    TopDown(Arc<PredictiveTable>),
}

/// A result that is quick, or has no progress to show.
pub(super) fn compute<Q: Query>(document: &mut Document, options: Q::Options) -> Result<&Q::Output> {
    document.compute::<Q>(options, &Progress::default()).context(NO_RESULT)
}

pub(super) fn build(document: &mut Document, target: BuildTarget) -> Result<Tables> {
    let name = document.text().name.clone();
    let approach = match (target, document.approach()) {
        (BuildTarget::Wanted, approach) => approach,
        (BuildTarget::Provisional, approach) => BuildTarget::provisional_approach(approach),
    };
    let describe =
        |states| format!("building the {} table: {}", approach.title(), words::count(states, "state"));
    let built = with_progress(describe, |progress| document.compute::<Build>(target, progress).cloned());
    built.context(NO_RESULT)?.context(name)?;
    Ok(document.tables().clone())
}

/// For a command that has a meaning for every method.
pub(super) fn any_table(document: &mut Document) -> Result<Built> {
    predictive::check_recovery(document)?;
    let Tables { bottom_up, top_down } = build(document, BuildTarget::Wanted)?;
    top_down.map(Built::TopDown).or(bottom_up.map(Built::BottomUp)).context(NO_RESULT)
}

/// For a command that looks at an LR table and parses nothing. `command` is named if the method has no such table.
pub(super) fn lr_table(document: &mut Document, command: &str) -> Result<Arc<Table>> {
    predictive::refuse_command(document, command)?;
    // A strategy would be prepared for nothing, and drafting routines takes a while.
    document.set_recovery(Recovery::None);
    let parser = build(document, BuildTarget::Wanted)?.bottom_up.context(NO_RESULT)?;
    Ok(parser.table.clone())
}

fn example(file: &GrammarFile) -> Option<Example> {
    EXAMPLES.into_iter().find(|example| Some(example.name()) == file.example.as_deref())
}

/// The lexer from the command line goes before an example's own. With neither, the document follows `%lexer`.
fn attach_lexer(document: &mut Document, path: Option<&Path>, example: Option<Example>) -> Result<()> {
    if let Some(path) = path {
        document.attach_lexer(file::read(path, &document.settings().limits)?, Some(path));
    } else if let Some(built_in) = example.and_then(|example| example.lexer) {
        document.attach_lexer(Source::new(built_in.file_name, built_in.text), None);
    }
    Ok(())
}

impl Invocation<'_> {
    fn source(&self, path: &Path) -> Result<Arc<Source>> {
        Ok(Arc::new(file::read(path, &self.options.limits())?))
    }

    fn grammar_source(&self, path: &Path) -> Result<Arc<Source>> {
        Ok(Arc::new(tree_sitter::read_file(path, &self.options.limits(), self.options.reading())?))
    }

    pub(super) fn settings(&self) -> Settings {
        let options = self.options;
        Settings {
            approach: options.method,
            recovery: options.recovery,
            lexer: None,
            lexer_beside: None,
            limits: options.limits(),
        }
    }

    pub(super) fn document(&self, source: Arc<Source>, path: Option<PathBuf>) -> Result<Document> {
        Ok(Document::open(source, path, self.options.numbering, self.settings())?)
    }

    /// Opens a grammar with `lexer`, or else with the lexer that it names. A fault in the lexer is printed, and
    /// the command can go on without it.
    pub(super) fn open_path(&mut self, path: &Path, lexer: Option<&Path>) -> Result<Document> {
        let mut document = self.grammar_file(path)?;
        attach_lexer(&mut document, lexer, None)?;
        self.note_flags_idle_for(&document)?;
        self.print_lexer_error(&document)?;
        self.print_guess(&document, true)?;
        Ok(document)
    }

    /// Like [`Self::open_path`], for the grammar and the lexer of the command line.
    pub(super) fn open(&mut self, file: &GrammarFile) -> Result<Document> {
        let document = self.open_silently(file)?;
        self.note_flags_idle_for(&document)?;
        self.print_lexer_error(&document)?;
        self.print_guess(&document, true)?;
        Ok(document)
    }

    /// Says how the words of the grammar were read, if that was a guess.
    pub(super) fn print_guess(&mut self, document: &Document, with_doubts: bool) -> Result<()> {
        if let Some(note) = notation::note(document.syntax(), with_doubts) {
            self.err.row(&note)?;
            self.err.stream.flush()?;
        }
        Ok(())
    }

    /// Like [`Self::open`], but a fault in the lexer and a guess are left to the caller.
    pub(super) fn open_silently(&self, file: &GrammarFile) -> Result<Document> {
        let example = example(file);
        let mut document = if let Some(example) = example {
            let source = Source::new(example.file_name, example.text).with_options(self.options.reading());
            self.document(Arc::new(source), None)?
        } else {
            let path = file.grammar.as_deref();
            self.grammar_file(path.context("name a grammar file, or a built-in one with --example")?)?
        };
        attach_lexer(&mut document, self.options.lexer.as_deref(), example)?;
        Ok(document)
    }

    fn grammar_file(&self, path: &Path) -> Result<Document> {
        let path = &tree_sitter::json_of(path).unwrap_or_else(|| path.to_owned());
        // A pipe or a device can be read, but is no place to save to.
        let place = path.is_file().then(|| path.to_owned());
        self.document(self.grammar_source(path)?, place)
    }

    pub(super) fn print_lexer_error(&mut self, document: &Document) -> Result<()> {
        let Some(rejection) = document.lexer_error() else { return Ok(()) };
        self.print_rejection(rejection)?;
        self.err.line("note: lrdbg goes on without the lexer, so what follows is about tokens only.")?;
        Ok(self.err.stream.flush()?)
    }

    /// Like [`Self::open_silently`], but a broken grammar is opened too, to be mended.
    pub(super) fn open_for_editing(&self, file: &GrammarFile) -> Result<Document> {
        let path =
            file.grammar.as_ref().map(|path| tree_sitter::json_of(path).unwrap_or_else(|| path.clone()));
        let Some(path) = path.as_ref().filter(|path| path.is_file()) else {
            return self.open_silently(file);
        };
        let (source, place) = (self.grammar_source(path)?, Some(path.clone()));
        let mut document =
            Document::open_even_if_broken(source, place, self.options.numbering, self.settings())?;
        attach_lexer(&mut document, self.options.lexer.as_deref(), None)?;
        Ok(document)
    }

    pub(super) fn open_new(&self, path: &Path) -> Result<Document> {
        let name = path.display().to_string();
        ensure!(!path.exists(), "{name} already exists; leave out --new to open it");
        ensure!(name != "-", "--new needs the name of a file");
        let folder = file::folder_of(path);
        ensure!(folder.is_dir(), "there is no folder {} to save {name} in", folder.display());
        let mut document = self.document(Arc::new(Source::new(name, NEW_GRAMMAR)), Some(path.to_owned()))?;
        document.mark_as_new();
        attach_lexer(&mut document, self.options.lexer.as_deref(), None)?;
        Ok(document)
    }

    /// The lexer in the grammar's folder that returns its tokens, if it has no lexer yet.
    pub(super) fn lexer_beside(&self, document: &Document) -> Option<String> {
        let (Some(path), None) = (document.path(), &document.settings().lexer) else { return None };
        if document.lexer_error().is_some() {
            return None;
        }
        let entries = std::fs::read_dir(file::folder_of(path)).ok()?.flatten();
        let mut paths: Vec<_> = entries.map(|entry| path.with_file_name(entry.file_name())).collect();
        paths.retain(|other| LexerFile::is_named_like_one(other) && other.is_file());
        paths.sort_by_key(|other| (other.file_stem() != path.file_stem(), other.clone()));
        let fits = |other: &&PathBuf| {
            let source = file::read(other, &self.options.limits()).ok();
            let lexer = source.and_then(|source| LexerFile::read(Arc::new(source.with_line_feeds())).ok());
            lexer.is_some_and(|lexer| {
                other.file_stem() == path.file_stem() || lexer.seems_to_be_for(document.grammar())
            })
        };
        paths.iter().take(MOST_LEXERS_TRIED).find(fits).map(|found| found.display().to_string())
    }

    pub(super) fn print_lexer_warnings(&mut self, document: &mut Document) -> Result<()> {
        let Some(lexer) = document.settings().lexer.clone() else { return Ok(()) };
        let warnings = compute::<LexerWarnings>(document, ())?;
        Ok(self.err.diagnostics(&lexer.source, warnings.iter().cloned())?)
    }

    pub(super) fn input(&self, input: &InputOptions) -> Result<Option<RawInput>> {
        let files =
            [(&input.text_file, Form::Text), (&input.tokens, Form::Names), (&input.yydebug, Form::Trace)];
        let mut raw = input.text.as_deref().map(RawInput::typed);
        for (path, form) in files {
            if let Some(path) = path {
                raw = Some(RawInput::of_file(path, self.source(path)?, form));
            }
        }
        for (number, name) in &input.choose {
            raw = raw.map(|raw| raw.with_token(number - 1, name));
        }
        Ok(raw)
    }
}
