//! From options and file names to grammars, tables, lexers and inputs.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::Invocation;
use super::arguments::{GrammarFile, InputOptions};
use super::examples::{EXAMPLES, Example};
use super::output::with_progress;
use crate::base::{Source, file, words};
use crate::grammar::{Grammar, read};
use crate::input::{FlexLexer, Form, RawInput};
use crate::parse::{Parser, Recovery};
use crate::table::predictive::PredictiveTable;
use crate::table::{Approach, Method, Table};

fn example(file: &GrammarFile) -> Option<Example> {
    EXAMPLES.into_iter().find(|example| Some(example.name()) == file.example.as_deref())
}

impl Invocation<'_> {
    fn source(&self, path: &Path) -> Result<Arc<Source>> {
        Ok(Arc::new(file::read(path, &self.options.limits())?))
    }

    pub(super) fn grammar_at(&self, path: &Path) -> Result<Arc<Grammar>> {
        Ok(Arc::new(read::read(self.source(path)?, self.options.numbering)?))
    }

    pub(super) fn grammar(&self, file: &GrammarFile) -> Result<Arc<Grammar>> {
        match example(file) {
            Some(example) => Ok(Arc::new(read::read(
                Arc::new(Source::new(example.file_name, example.text)),
                self.options.numbering,
            )?)),
            None => self.grammar_at(
                file.grammar.as_deref().context("name a grammar file, or a built-in one with --example")?,
            ),
        }
    }

    pub(super) fn approach(&self, grammar: &Grammar) -> Approach {
        self.options.method.unwrap_or(Approach::BottomUp(Method::declared(grammar)))
    }

    pub(super) fn recovery(&self, grammar: &Grammar, approach: Approach) -> Result<Recovery> {
        if approach != Approach::TopDown {
            return Ok(self.options.recovery.unwrap_or(Recovery::declared(grammar)));
        }
        let recovery = self.options.recovery.unwrap_or(Recovery::None);
        ensure!(
            recovery.suits_top_down(),
            "--recovery {} has no meaning for LL(1), which has `none` and `panic`",
            recovery.name()
        );
        Ok(recovery)
    }

    /// The LL(1) table, if that is the method.
    pub(super) fn predictive_table(&self, grammar: &Arc<Grammar>) -> Result<Option<PredictiveTable>> {
        let approach = self.approach(grammar);
        self.recovery(grammar, approach)?;
        let table = (approach == Approach::TopDown)
            .then(|| PredictiveTable::new(grammar.clone(), &self.options.limits()));
        table.transpose().with_context(|| grammar.source.name.clone())
    }

    /// `command` is named if the method is LL(1).
    pub(super) fn lr_table(&self, grammar: Arc<Grammar>, command: &str) -> Result<Arc<Table>> {
        let Approach::BottomUp(method) = self.approach(&grammar) else {
            bail!("`{command}` has no meaning for LL(1), which has neither states nor precedence");
        };
        self.table_by(grammar, method)
    }

    pub(super) fn table_by(&self, grammar: Arc<Grammar>, method: Method) -> Result<Arc<Table>> {
        let (name, limits) = (grammar.source.name.clone(), self.options.limits());
        let describe =
            |states| format!("building the {} table: {}", method.title(), words::count(states, "state"));
        Ok(Arc::new(
            with_progress(describe, |progress| Table::build(grammar, method, &limits, progress))
                .context(name)?,
        ))
    }

    pub(super) fn parser(&self, grammar: Arc<Grammar>) -> Result<Arc<Parser>> {
        let recovery = self.recovery(&grammar, self.approach(&grammar))?;
        Ok(Arc::new(Parser::new(self.lr_table(grammar, "this")?, recovery, &self.options.limits())))
    }

    pub(super) fn lexer(&self, file: &GrammarFile) -> Result<Option<FlexLexer>> {
        let built_in = example(file)
            .and_then(|example| example.lexer)
            .map(|(name, text)| Arc::new(Source::new(name, text)));
        let source = self.options.lexer.as_deref().map(|path| self.source(path)).transpose()?.or(built_in);
        Ok(source.map(FlexLexer::read).transpose()?)
    }

    pub(super) fn input(&self, input: &InputOptions) -> Result<Option<RawInput>> {
        let files =
            [(&input.text_file, Form::Text), (&input.tokens, Form::Names), (&input.yydebug, Form::Trace)];
        match files.into_iter().find_map(|(path, form)| Some((path.as_deref()?, form))) {
            Some((path, form)) => Ok(Some(RawInput::new(self.source(path)?, form))),
            None => Ok(input.text.as_deref().map(RawInput::typed)),
        }
    }
}
