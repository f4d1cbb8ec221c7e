//! One open grammar, with no terminal in it: its text, its versions, its file, and all that is computed
//! from it. Both front ends work through a [`Document`].
//!
//! # Text, grammar and tables
//!
//! Each of the three may lag behind the one before it.
//!
//! - The *text* is the present version, whether or not it is a grammar.
//! - The *grammar* is read from the last text that was one.
//! - The *tables* are those of the last [`queries::Build`] that succeeded. They stay while the next ones
//!   are built, and if those cannot be.
//!
//! # Results
//!
//! Each kind of result is a [`Query`]: a value that holds all that the result is computed from. Nothing is
//! computed until someone asks, and asking again for an equal query costs nothing.
//! [`Document::compute`] works on the caller's thread. [`Document::request`] starts a worker, whose
//! result [`Document::poll`] takes in, part by part.
//!
//! The invariant is that [`Document::result`] never gives a result of other inputs than the present ones.
//! After every change, each query is made again from the inputs. If it comes out different, its result is
//! dropped and its worker is cancelled.

mod backup;
mod edit;
mod file;
mod history;
mod inputs;
mod places;
pub mod queries;
mod query;
mod results;
#[cfg(test)]
mod tests;
mod threads;
mod trace;
mod versions;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crate::base::{Progress, Rejection, Source};
use crate::explain::{Explanation, Group};
use crate::grammar::rewrite::{Rewrites, rewrite};
use crate::grammar::{Grammar, Numbering, read};
use crate::input::{FlexLexer, Input, RawInput};
use crate::parse::{self, Recovery};
use crate::syntax::SyntaxTree;
use crate::table::{Approach, Cell};
use backup::Backups;
pub use backup::{BackupOffer, BackupWriter};
pub use edit::{Draft, Edit, LevelChange, Refusal};
use file::Disk;
pub use file::{OverwriteRisk, Reload, UnsavedEdits};
use history::History;
use inputs::Inputs;
pub use inputs::{Settings, Tables};
pub use places::PlaceMap;
use queries::{Baseline, Build, CellExplanation, Explanations};
pub use query::Query;
use results::Results;
pub use results::{Activity, Waker};
pub use trace::{Breakpoint, Stop, Trace};

/// What a document has for a grammar until its text is one.
const STAND_IN: &str = "%%\nS : 'x' ;";

pub struct Document {
    /// `None` for a grammar that is built in, or came through a pipe.
    path: Option<PathBuf>,
    text: Arc<Source>,
    /// These two are of the present text, unless that was typed and has yet to be read.
    syntax: Arc<SyntaxTree>,
    text_error: Option<Rejection>,
    /// Only if the text was broken when it was opened.
    stand_in: Option<Arc<Source>>,
    /// The text last read from the file or written to it.
    saved_text: Arc<Source>,
    disk: Disk,
    backups: Backups,
    history: History,
    inputs: Inputs,
    results: Results,
}

impl Document {
    /// `path` is where the grammar is saved, if it has such a place.
    pub fn open(
        source: Arc<Source>,
        path: Option<PathBuf>,
        numbering: Numbering,
        settings: Settings,
    ) -> Result<Self, Rejection> {
        let mut document = Self::open_even_if_broken(source, path, numbering, settings)?;
        match document.text_error.take() {
            Some(rejection) => Err(rejection),
            None => Ok(document),
        }
    }

    /// Until a broken text is mended, the grammar is a stand-in, which [`Self::is_stand_in`] tells.
    pub fn open_even_if_broken(
        source: Arc<Source>,
        path: Option<PathBuf>,
        numbering: Numbering,
        settings: Settings,
    ) -> Result<Self, Rejection> {
        let Draft { source, syntax, grammar } = Draft::read(source, numbering);
        let text_error = grammar.as_ref().err().cloned();
        let saved_grammar = grammar.ok();
        let grammar = match &saved_grammar {
            Some(grammar) => grammar.clone(),
            None => Draft::read(Arc::new(Source::new("", STAND_IN)), numbering).grammar?,
        };
        Ok(Self {
            path,
            text: source.clone(),
            syntax,
            stand_in: text_error.is_some().then(|| grammar.source.clone()),
            text_error,
            saved_text: source,
            disk: Disk::AsLastSeen,
            backups: Backups::default(),
            history: History::default(),
            inputs: Inputs::new(grammar, saved_grammar, settings),
            results: Results::default(),
        })
    }

    /// Whether a grammar is none of the user's, so that nothing computed from it may be shown.
    pub fn is_stand_in(&self, grammar: &Grammar) -> bool {
        self.stand_in.as_ref().is_some_and(|stand_in| Arc::ptr_eq(stand_in, &grammar.source))
    }

    /// The present version, which need not be a grammar.
    pub fn text(&self) -> &Arc<Source> {
        &self.text
    }

    /// The tree of the present text, which a broken text has too.
    pub fn syntax(&self) -> &Arc<SyntaxTree> {
        &self.syntax
    }

    /// Why the present text is no grammar, if it is none.
    pub fn text_error(&self) -> Option<&Rejection> {
        self.text_error.as_ref()
    }

    /// The line of the present text's first error.
    pub fn error_line(&self) -> Option<usize> {
        let rejection = self.text_error()?;
        Some(rejection.source.line(rejection.errors.first()?.span))
    }

    /// The grammar of the last text that was one.
    pub fn grammar(&self) -> &Arc<Grammar> {
        &self.inputs.grammar
    }

    /// The last tables that were built.
    pub fn tables(&self) -> &Tables {
        &self.inputs.tables
    }

    /// Whether the tables are those of the present text.
    pub fn are_tables_current(&self) -> bool {
        self.inputs.analysed_grammar().source.text == self.text.text
    }

    pub fn is_edited(&self) -> bool {
        self.inputs.is_edited
    }

    /// The version that the present one is best compared with, if there is one and it is a grammar.
    pub fn baseline(&self) -> Option<Baseline> {
        if self.is_edited() {
            self.inputs.saved_grammar.is_some().then_some(Baseline::Saved)
        } else {
            self.inputs.grammar_before_reload.is_some().then_some(Baseline::BeforeReload)
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.inputs.settings
    }

    /// The method that the settings or else the file ask for, which the tables may not be by yet.
    pub fn approach(&self) -> Approach {
        self.inputs.approach()
    }

    pub fn set_approach(&mut self, approach: Approach) {
        self.inputs.settings.approach = Some(approach);
        self.drop_stale_results();
    }

    /// `None` leaves the strategy to the file.
    pub fn set_recovery(&mut self, recovery: impl Into<Option<Recovery>>) {
        self.inputs.settings.recovery = recovery.into();
        self.drop_stale_results();
    }

    /// Bison numbers the rules otherwise too, so each grammar that the document holds is lowered again.
    pub fn set_numbering(&mut self, numbering: Numbering) {
        let inputs = &mut self.inputs;
        let old = inputs.grammar.clone();
        inputs.grammar = read::renumbered(&old, numbering);
        for other in [&mut inputs.saved_grammar, &mut inputs.grammar_before_reload].into_iter().flatten() {
            *other = if Arc::ptr_eq(other, &old) {
                inputs.grammar.clone()
            } else {
                read::renumbered(other, numbering)
            };
        }
        self.drop_stale_results();
    }

    pub fn set_lexer(&mut self, lexer: Option<FlexLexer>) {
        self.inputs.settings.lexer = lexer.map(Arc::new);
        self.drop_stale_results();
    }

    /// Cuts an input into the grammar's tokens. The LR table, if one is built, chooses among those that are not certain.
    pub fn tokens(&self, input: &RawInput) -> Result<Arc<Input>, Rejection> {
        let Settings { lexer, limits, .. } = self.settings();
        let table = self.inputs.table_in_use().map(|table| &**table);
        input.tokenize(self.inputs.analysed_grammar(), table, lexer.as_ref(), limits).map(Arc::new)
    }

    pub fn suggest_lexer(&mut self, name: Option<String>) {
        self.inputs.settings.lexer_beside = name;
    }

    /// A short sentence to parse when the user has given none. It is empty until there is an LR table.
    pub fn sample_input(&self) -> RawInput {
        match self.inputs.table() {
            Some(table) => RawInput::sentence(&table.grammar, &parse::sample(table)),
            None => RawInput::default(),
        }
    }

    /// The text of the grammar, rewritten towards LL(1).
    pub fn rewritten(&self, rewrites: Rewrites) -> Result<String, Rejection> {
        rewrite(self.grammar(), rewrites)
    }
}

/// Asking for results.
impl Document {
    /// Computes a result on this thread, unless it is known. It is `None` if the document lacks what the
    /// query needs, or if `progress` was cancelled.
    pub fn compute<Q: Query>(&mut self, options: Q::Options, progress: &Progress) -> Option<&Q::Output> {
        self.results.compute::<Q>(&self.inputs, options, progress);
        self.take_built_tables();
        self.result::<Q>()
    }

    /// Starts a worker, unless the result is known or under way. Returns whether it started one.
    pub fn request<Q: Query>(&mut self, options: Q::Options) -> bool {
        self.results.request::<Q>(&self.inputs, options)
    }

    /// As much as has arrived of the result that was last asked for.
    pub fn result<Q: Query>(&self) -> Option<&Q::Output> {
        self.results.output::<Q>()
    }

    /// `None` unless the query's worker is running.
    pub fn activity<Q: Query>(&self) -> Option<Activity> {
        self.results.activity::<Q>()
    }

    pub fn is_running<Q: Query>(&self) -> bool {
        self.activity::<Q>().is_some()
    }

    /// Whether any worker is running.
    pub fn is_busy(&self) -> bool {
        self.results.is_busy()
    }

    /// Stops a worker, and drops the parts that it gave. Returns whether there was one.
    pub fn cancel<Q: Query>(&mut self) -> bool {
        self.results.cancel::<Q>()
    }

    /// Takes in a worker's parts until it is done, or `timeout` is over.
    pub fn wait<Q: Query>(&mut self, timeout: Duration) {
        self.results.wait::<Q>(timeout);
        self.take_built_tables();
    }

    /// Takes in the parts that have arrived. Returns whether there were any, or a worker finished.
    pub fn poll(&mut self) -> bool {
        let has_changed = self.results.poll();
        self.take_built_tables();
        has_changed
    }

    /// `waker` is called on a worker's thread whenever there is something to [`Self::poll`] for.
    pub fn set_waker(&mut self, waker: Waker) {
        self.results.set_waker(waker);
    }

    fn take_built_tables(&mut self) {
        if let Some(Ok(tables)) = self.results.output::<Build>()
            && *tables != self.inputs.tables
        {
            self.inputs.set_tables(tables.clone());
            self.drop_stale_results();
        }
    }

    fn drop_stale_results(&mut self) {
        self.results.drop_stale(&self.inputs);
    }
}

/// The explanations, which two queries give between them.
impl Document {
    /// Starts explaining every conflict, and `first` ahead of the others. That may also be a cell that
    /// precedence settled.
    pub fn request_explanations(&mut self, first: Option<Cell>) {
        if let Some(cell) = first
            && let Some(explainer) = self.inputs.explainer()
        {
            explainer.prioritize(cell, &self.settings().limits);
            let among_all = self.result::<Explanations>().and_then(|found| found.by_cell.get(&cell));
            let was_cut_short = among_all.is_some_and(|explanation| explanation.is_cut_short);
            if was_cut_short || self.explanation(cell).is_none() {
                self.request::<CellExplanation>((cell, was_cut_short));
            }
        }
        self.request::<Explanations>(());
    }

    pub fn explanation(&self, cell: Cell) -> Option<&Explanation> {
        let among_all = self.result::<Explanations>().and_then(|found| found.by_cell.get(&cell));
        let alone = self.result::<CellExplanation>().filter(|explanation| explanation.cell == cell);
        among_all.filter(|explanation| !explanation.is_cut_short).or(alone).or(among_all)
    }

    /// The conflicts by cause. It is empty until every conflict has its cause.
    pub fn groups(&self) -> &[Group] {
        self.result::<Explanations>().map_or(&[], |found| &found.groups)
    }

    /// The group of a cell in conflict. Until all causes are known, the cell stands alone in it.
    pub fn group_of(&self, cell: Cell) -> Option<Group> {
        let id = self.inputs.table()?.conflict_at(cell)?;
        match self.groups().iter().find(|group| group.conflicts.contains(&id)) {
            Some(group) => Some(group.clone()),
            None => Some(Group::of(id, self.explanation(cell)?)),
        }
    }
}
