//! The `generate` and `errors` commands.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::arguments::{GenerateOptions, GrammarFile};
use super::load::{self, Built};
use super::output::with_progress;
use super::{Invocation, predictive};
use crate::base::words;
use crate::document::queries::{ErrorStates, Generation};
use crate::generate::{Generated, Randomness, Request, Sentence};
use crate::grammar::Grammar;
use crate::report::machine::json;
use crate::report::text::{error_states, generated, phrases};

impl Invocation<'_> {
    /// Standard output has only the sentences, so that a pipe can take them. All else goes to standard error.
    pub(super) fn generate(&mut self, file: &GrammarFile, options: &GenerateOptions) -> Result<()> {
        let mut document = self.open(file)?;
        let table = load::lr_table(&mut document, "generate")?;
        let request = Request {
            nonterminal: options
                .rule
                .as_deref()
                .map(|name| phrases::nonterminal_called(&table.grammar, name))
                .transpose()?,
            randomness: options.random.map(|count| Randomness {
                count: count as usize,
                seed: options.seed,
                spare_tokens: options.size,
            }),
        };
        let describe = |done| format!("making sentences: {} so far", words::number(done));
        with_progress(describe, |progress| document.compute::<Generation>(request, progress).is_some());
        let found =
            document.result::<Generation>().context(load::NO_RESULT)?.as_ref().map_err(|&error| error)?;

        if let Some(folder) = &options.out {
            write_files(folder, found)?;
        }
        if self.is_json() {
            return Ok(json::generate(&mut self.out.stream, found)?);
        }
        if options.out.is_none() {
            for sentence in found.sentences.iter().filter(|sentence| sentence.text.is_some()) {
                self.out.row(&generated::sentence(&table.grammar, sentence))?;
            }
            self.out.stream.flush()?;
        }
        let most = if options.all { usize::MAX } else { generated::MOST_RULES };
        self.err.page(|page| {
            page.wrap(generated::headline(found), 0);
            if let Some(folder) = &options.out {
                page.paragraph(files_written(folder, found));
            }
            generated::write_unwritten(page, found, most);
            generated::write_remarks(page, found, most);
        })?;
        Ok(self.err.stream.flush()?)
    }

    pub(super) fn errors(&mut self, file: &GrammarFile) -> Result<()> {
        let mut document = self.open(file)?;
        predictive::refuse_command(&document, "errors")?;
        let Built::BottomUp(parser) = load::any_table(&mut document)? else { bail!(load::NO_RESULT) };
        let describe = |done| format!("looking for syntax errors: {} so far", words::count(done, "state"));
        with_progress(describe, |progress| document.compute::<ErrorStates>((), progress).is_some());
        let list =
            document.result::<ErrorStates>().context(load::NO_RESULT)?.as_ref().map_err(|&error| error)?;
        if self.is_json() {
            return Ok(json::errors(&mut self.out.stream, list)?);
        }
        for state in &list.states {
            self.out.page(|page| error_states::write_state(page, &parser, state))?;
            self.out.line("")?;
        }
        Ok(self.out.page(|page| error_states::write_summary(page, list))?)
    }
}

/// Each file takes the next number whose name is free.
fn write_files(folder: &Path, found: &Generated) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot make the folder {}", folder.display()))?;
    let digits = found.sentences.len().to_string().len();
    let mut number = 0;
    for sentence in &found.sentences {
        let (extension, contents) = file_of(&found.table.grammar, sentence);
        loop {
            number += 1;
            let path = folder.join(format!("{number:0digits$}.{extension}"));
            match File::create_new(&path).and_then(|mut file| file.write_all(contents.as_bytes())) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                outcome => break outcome.with_context(|| format!("cannot write {}", path.display()))?,
            }
        }
    }
    Ok(())
}

/// A text gets no line end of its own, since that may be a token.
fn file_of(grammar: &Grammar, sentence: &Sentence) -> (&'static str, String) {
    match &sentence.text {
        Some(text) => ("txt", text.clone()),
        None => {
            ("tokens", sentence.tokens.iter().map(|&token| format!("{}\n", grammar.name(token))).collect())
        }
    }
}

fn files_written(folder: &Path, found: &Generated) -> String {
    let mut text =
        format!("Wrote {} in {}.", words::count(found.sentences.len(), "new file"), folder.display());
    if found.sentences.iter().any(|sentence| sentence.text.is_none()) {
        text += " A sentence with no text is in a .tokens file, which `lrdbg parse --tokens` reads.";
    }
    text
}
