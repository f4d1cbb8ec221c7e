//! Runs the two passes over a table's conflicts, in batches that share their work, on every core.
//!
//! Batches share no searcher and no count of work, so the order in which threads take them changes no result.
//! Their sum must be bounded all the same. So they run in *waves* of a fixed size, and each batch of a wave may
//! take the same part of what the earlier waves have left.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::batch::Batch;
use super::context::Context;
use super::tuning::{BATCH_DIVISOR, BATCHES_PER_WAVE, MOST_SENTENCES_ADAPTED, MOST_THREADS, Share};
use super::{Explanation, Merge, Verdict};
use crate::base::{Budget, IndexVec, Limits, Progress};
use crate::grammar::RuleId;
use crate::input::TextWriter;
use crate::table::{Cell, ConflictId, StateId, Table};

/// Explains the cells of one table, and keeps what the searches for all of them need.
pub(crate) struct Explainer {
    pub(crate) table: Arc<Table>,
    context: Context,
    /// The conflict that someone is waiting for. Its batch goes first.
    wanted: Mutex<Option<ConflictId>>,
    is_declared: Option<IndexVec<ConflictId, bool>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    Examples,
    Proofs,
}

/// A batch is the conflicts of one state between the same rules.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct BatchKey {
    /// Those that the file declares by their rules come last, so that the others get the budget first.
    is_declared: bool,
    state: StateId,
    /// `None` stands for the shift.
    rules: Vec<Option<RuleId>>,
}

type Batches = BTreeMap<BatchKey, Vec<ConflictId>>;

struct Wave<'a> {
    /// All that have not been run.
    batches: &'a mut Batches,
    /// How many more of them are in this wave.
    count: usize,
    /// What its finished batches have taken.
    work: usize,
    bytes: usize,
}

impl Explainer {
    pub(crate) fn new(table: Arc<Table>, limits: &Limits) -> Self {
        let is_declared = table.declared_conflicts();
        Self { context: Context::new(table.clone(), limits), wanted: Mutex::new(None), is_declared, table }
    }

    /// Its examples then prefer plain names and numbers, and avoid the tokens for which the lexer has no text.
    pub(crate) fn for_texts(mut self, writer: Arc<TextWriter>) -> Self {
        self.context.writer = Some(writer);
        self
    }

    /// Two LR(1) states that LALR merged into `state`, if that made one of its conflicts.
    pub(crate) fn explain_merge(&self, state: StateId) -> Option<Merge> {
        Merge::in_state(&self.table, state, &self.context.stronger)
    }

    pub(crate) fn prioritize(&self, conflict: Option<ConflictId>) {
        *lock(&self.wanted) = conflict;
    }

    /// Explains one cell that several actions want, whether or not precedence settled it.
    pub(crate) fn explain_cell(&self, cell: Cell, proves: bool, mut report: impl FnMut(&Explanation)) {
        let budget = Budget::new(self.context.shares.size(Share::Pass));
        let mut batch = Batch::new(&self.context, &budget);
        let mut explanation = batch.explain_by_examples(cell, &self.table.competing_actions(cell));
        report(&explanation);
        if proves {
            batch.add_verdict(&mut explanation);
            report(&explanation);
        }
    }

    /// Explains every conflict. Each is reported after each pass, and once more if its verdict then improves.
    ///
    /// `progress` counts the conflicts of both passes. If it is cancelled during the first pass the result is empty,
    /// and after that verdicts may be missing.
    pub(crate) fn explain_all(
        &self,
        progress: &Progress,
        report: impl Fn(&Explanation) + Sync,
    ) -> IndexVec<ConflictId, Explanation> {
        let results: IndexVec<ConflictId, Mutex<Option<Explanation>>> =
            self.table.conflicts.iter().map(|_| Mutex::new(None)).collect();
        for pass in [Pass::Examples, Pass::Proofs] {
            self.run_batches(|conflicts, budget| {
                let mut batch = Batch::new(&self.context, budget);
                for &id in conflicts {
                    if progress.is_cancelled() {
                        return;
                    }
                    let conflict = &self.table.conflicts[id];
                    let mut result = lock(&results[id]);
                    let explanation = result
                        .get_or_insert_with(|| batch.explain_by_examples(conflict.cell, &conflict.actions));
                    if pass == Pass::Proofs {
                        batch.add_verdict(explanation);
                    }
                    report(explanation);
                    progress.advance();
                }
            });
        }
        let mut explanations = Vec::with_capacity(results.len());
        for result in results.iter() {
            let Some(explanation) = lock(result).take() else { return IndexVec::default() };
            explanations.push(explanation);
        }
        self.reconsider_undecided(&mut explanations, progress, report);
        explanations.into()
    }

    /// An ambiguity that was found in a later cell, or in another batch, may serve a cell of the same state.
    fn reconsider_undecided(
        &self,
        explanations: &mut [Explanation],
        progress: &Progress,
        report: impl Fn(&Explanation),
    ) {
        let budget = Budget::new(self.context.shares.size(Share::WholeTable)).cancelled_by(progress);
        let mut batch = Batch::new(&self.context, &budget);
        for of_state in explanations.chunk_by_mut(|a, b| a.cell.state == b.cell.state) {
            let ambiguous = of_state.iter().filter(|each| each.verdict == Some(Verdict::Ambiguous));
            let sentences: Vec<_> =
                ambiguous.take(MOST_SENTENCES_ADAPTED).map(|each| each.examples[0].clone()).collect();
            for explanation in of_state {
                if sentences.iter().any(|sentence| batch.reconsider(explanation, sentence)) {
                    report(explanation);
                }
            }
        }
    }

    fn run_batches(&self, work: impl Fn(&[ConflictId], &Budget) + Sync) {
        let mut batches = Batches::new();
        for id in self.table.conflicts.indices() {
            batches.entry(self.batch_key(id)).or_default().push(id);
        }
        let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
        let total = Budget::new(self.context.shares.size(Share::Pass));
        while !batches.is_empty() {
            // With nothing left, the remaining conflicts get no search, and one wave will do for all.
            let count = if total.is_spent() { batches.len() } else { BATCHES_PER_WAVE.min(batches.len()) };
            let (most_work, most_bytes) = (total.left() / BATCH_DIVISOR, total.bytes_left() / BATCH_DIVISOR);
            let wave = Mutex::new(Wave { batches: &mut batches, count, work: 0, bytes: 0 });
            let run = || {
                while let Some(batch) = self.take_batch(&wave) {
                    let budget = Budget::new(most_work).with_bytes(most_bytes);
                    // A budget is spent only once it is overdrawn, and one of nothing must allow no search.
                    budget.spend(1);
                    work(&batch, &budget);
                    let mut wave = lock(&wave);
                    wave.work += budget.spent();
                    wave.bytes += budget.held();
                }
            };
            std::thread::scope(|scope| {
                for _ in 0..threads.min(count) {
                    scope.spawn(run);
                }
            });
            let Wave { work, bytes, .. } = *lock(&wave);
            total.spend(work);
            total.keep(bytes);
        }
    }

    fn batch_key(&self, id: ConflictId) -> BatchKey {
        let conflict = &self.table.conflicts[id];
        let rules = conflict.actions.iter().map(|action| action.rule()).collect();
        let is_declared = self.is_declared.as_ref().is_some_and(|all| all[id]);
        BatchKey { is_declared, state: conflict.cell.state, rules }
    }

    fn take_batch(&self, wave: &Mutex<Wave>) -> Option<Vec<ConflictId>> {
        let wanted = *lock(&self.wanted);
        let mut wave = lock(wave);
        wave.count = wave.count.checked_sub(1)?;
        let batches = &mut *wave.batches;
        if let Some(id) = wanted
            && let Some(batch) = batches.remove(&self.batch_key(id))
        {
            return Some(batch);
        }
        batches.pop_first().map(|(_, batch)| batch)
    }
}

/// A thread that panics ends the program, so a poisoned lock holds nothing that will be used.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
