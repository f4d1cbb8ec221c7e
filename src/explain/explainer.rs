//! Runs the searches for a table's conflicts, in batches that share their work, on every core.
//!
//! Batches share no searcher and no count of work, so the order in which they run changes no result. Their
//! sum is bounded all the same. They run in *waves*, and each gets a share of what the earlier waves have left.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::batch::Batch;
use super::shares::{QUICK_TRY, Shares};
use super::stronger::StrongerMethods;
use super::{Explanation, GrammarShape, Verdict};
use crate::base::{Budget, IndexVec, Limits, Progress};
use crate::grammar::RuleId;
use crate::search::{SearchSpace, Searcher, UnambiguityProver};
use crate::table::{Cell, ConflictId, Scope, StateId, Table};

/// A slip that makes any ambiguity makes one of most of its conflicts, so a few of them show it.
const CONFLICTS_SAMPLED: usize = 16;
/// So many of a state's ambiguities are tried for each of its undecided cells.
const MOST_MODELS: usize = 3;
/// The batches of the first wave. After a wave that took little there are more, so that the threads seldom wait.
const FIRST_WAVE: usize = MOST_THREADS;
const LARGEST_WAVE: usize = 64;
/// A batch may take this part of what is left. Most take far less, and some need much more than an equal share.
const BATCH_DIVISOR: usize = 6;
/// Each thread has searches of its own in memory.
const MOST_THREADS: usize = 8;

pub struct Explainer {
    pub table: Arc<Table>,
    pub(super) shares: Shares,
    pub(super) shape: GrammarShape,
    pub(super) stronger: StrongerMethods,
    /// The conflict that someone is waiting for. Its batch goes first.
    wanted: Mutex<Option<ConflictId>>,
    spaces: ByScope<OnceLock<SearchSpace>>,
    is_all_unambiguous: OnceLock<bool>,
}

/// A value for each [`Scope`], at the scope's number.
pub(super) type ByScope<T> = [T; 3];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    Examples,
    Proofs,
}

/// A batch is the conflicts of one state between the same rules.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct BatchKey {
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
    pub fn new(table: Arc<Table>, limits: &Limits) -> Self {
        Self {
            shares: Shares::new(&table, limits),
            shape: GrammarShape::new(&table.grammar),
            stronger: StrongerMethods::new(limits),
            wanted: Mutex::new(None),
            spaces: Default::default(),
            is_all_unambiguous: OnceLock::new(),
            table,
        }
    }

    pub(super) fn space(&self, scope: Scope) -> &SearchSpace {
        self.spaces[scope as usize].get_or_init(|| SearchSpace::new(self.table.clone(), scope))
    }

    /// Whether one proof shows that no conflict is an ambiguity. Conflicts that can nest in each other need
    /// much the same proof, and many of them could not each afford it.
    pub(super) fn is_all_unambiguous(&self) -> bool {
        *self.is_all_unambiguous.get_or_init(|| {
            let Some(budget) = self.shares.joint_unambiguity() else { return false };
            if self.has_evident_ambiguity() {
                return false;
            }
            let conflicts = self.table.conflicts.iter();
            let cells: Vec<_> = conflicts.map(|conflict| (conflict.cell, &conflict.actions[..])).collect();
            UnambiguityProver::new(self.space(Scope::Rivals)).prove(&cells, Budget::new(budget)).is_ok()
        })
    }

    /// One ambiguity dooms the proof for all conflicts, which could spend its whole budget to learn so.
    fn has_evident_ambiguity(&self) -> bool {
        let conflicts = &self.table.conflicts;
        let mut searcher = Searcher::new(self.space(Scope::Rivals));
        let mut sample = conflicts.iter().step_by(conflicts.len().div_ceil(CONFLICTS_SAMPLED).max(1));
        sample.any(|conflict| {
            searcher.find(conflict.cell, &conflict.actions[..2], None, Budget::new(QUICK_TRY)).is_some()
        })
    }

    pub fn prioritize(&self, conflict: Option<ConflictId>) {
        *lock(&self.wanted) = conflict;
    }

    /// Explains one cell that several actions want, whether or not precedence settled it.
    pub fn explain_cell(&self, cell: Cell, proves: bool, mut report: impl FnMut(&Explanation)) {
        let budget = Budget::new(self.shares.pass());
        let mut batch = Batch::new(self, &budget);
        let mut explanation = batch.explain_by_examples(cell, &self.table.competing_actions(cell));
        report(&explanation);
        if proves {
            batch.add_verdict(&mut explanation);
            report(&explanation);
        }
    }

    /// Explains every conflict, and reports each after each pass and if its verdict then improves. `progress` counts
    /// the conflicts of both passes.
    /// If it is cancelled during the first pass the result is empty, and after that verdicts may be missing.
    pub fn explain_all(
        &self,
        progress: &Progress,
        report: impl Fn(&Explanation) + Sync,
    ) -> IndexVec<ConflictId, Explanation> {
        let results: IndexVec<ConflictId, Mutex<Option<Explanation>>> =
            self.table.conflicts.iter().map(|_| Mutex::new(None)).collect();
        for pass in [Pass::Examples, Pass::Proofs] {
            self.run_batches(|conflicts, budget| {
                let mut batch = Batch::new(self, budget);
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
        let budget = Budget::new(self.shares.reconsidering()).cancelled_by(progress);
        let mut batch = Batch::new(self, &budget);
        for of_state in explanations.chunk_by_mut(|a, b| a.cell.state == b.cell.state) {
            let ambiguous = of_state.iter().filter(|each| each.verdict == Some(Verdict::Ambiguous));
            let models: Vec<_> = ambiguous.take(MOST_MODELS).map(|each| each.examples[0].clone()).collect();
            for explanation in of_state {
                if models.iter().any(|model| batch.reconsider(explanation, model)) {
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
        let total = Budget::new(self.shares.pass());
        let mut wave_size = FIRST_WAVE;
        while !batches.is_empty() {
            // With nothing left, the rest are only listed, and one wave will do.
            let count = if total.is_spent() { batches.len() } else { wave_size.min(batches.len()) };
            let (most_work, most_bytes) = (total.left() / BATCH_DIVISOR, total.bytes_left() / BATCH_DIVISOR);
            let wave = Mutex::new(Wave { batches: &mut batches, count, work: 0, bytes: 0 });
            let run = || {
                while let Some(batch) = self.take_batch(&wave) {
                    let budget = Budget::new(most_work).with_bytes(most_bytes);
                    // Setting it up, which also makes a budget of nothing a spent one.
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
            wave_size = if work < most_work { (2 * wave_size).min(LARGEST_WAVE) } else { FIRST_WAVE };
        }
    }

    fn batch_key(&self, id: ConflictId) -> BatchKey {
        let conflict = &self.table.conflicts[id];
        let rules = conflict.actions.iter().map(|action| action.rule()).collect();
        BatchKey { state: conflict.cell.state, rules }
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
