//! Runs the searches for a table's conflicts, in batches that share their work, on every core.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashSet;

use super::cause::Structure;
use super::{Explanation, Verdict};
use crate::base::{IndexVec, Limits, Progress};
use crate::search::{Example, construct, lookahead};
use crate::search::{Guide, SearchScope, Searcher};
use crate::table::{Action, Cell, ConflictId, Method, StateId, Table};

/// The work allowed for one example, for each state of the table. Precedence, or a cycle of empty rules,
/// can leave the search with no end.
const EXAMPLE_BUDGET_PER_STATE: usize = 100;
const MOST_FOR_AN_EXAMPLE: usize = 1_000_000;
/// Most ambiguities show within this, and finding one spares the other proofs.
const FIRST_TRY: usize = 3_000;

/// Where more states than this have conflicts, each gets less for its proofs.
const STATES_AT_FULL_BUDGET: usize = 8;
/// Past so many states with conflicts, or actions beyond two a cell, all searches get less, down to a first try.
const CROWD: usize = 1_000;
/// A table smaller than this has fewer things to try, and gets less, down to a tenth.
const LARGE_TABLE: usize = 500;
/// In a batch, this many cells get their shortest examples. Later ones try the last one's beginning first.
const CELLS_SEARCHED_AFRESH: usize = 8;

pub struct Explainer {
    pub table: Arc<Table>,
    /// The conflict that someone is waiting for. Its batch goes first.
    wanted: Mutex<Option<ConflictId>>,
    limits: Limits,
    /// The work for one proof, and at most for one example.
    budget: usize,
    example_budget: usize,
    structure: Structure,
    keeping_precedence: OnceLock<Guide>,
    ignoring_precedence: OnceLock<Guide>,
    /// For each stronger method, its conflicts as cells of the LR(0) automaton.
    stronger: [OnceLock<Option<FxHashSet<Cell>>>; Method::ALL.len()],
}

/// What the cells of one batch hand on to the next.
struct Batch<'a> {
    explainer: &'a Explainer,
    searchers: [Option<Searcher<'a>>; 2],
    cells: usize,
    /// The stack on which the last example or ambiguity was found.
    path: Option<Vec<StateId>>,
    /// The searches that have used up their budget.
    failures: usize,
}

impl Explainer {
    pub fn new(table: Arc<Table>, limits: &Limits) -> Self {
        let (wanted, keeping_precedence, ignoring_precedence, stronger) = Default::default();
        let structure = Structure::new(&table.grammar);
        let states = table.conflicts.chunk_by(|a, b| a.cell.state == b.cell.state).count();
        let for_size =
            limits.proof_budget.saturating_mul(table.state_count().clamp(LARGE_TABLE / 10, LARGE_TABLE))
                / LARGE_TABLE;
        let further_actions: usize = table.conflicts.iter().map(|conflict| conflict.actions.len() - 2).sum();
        let crowding = (states + further_actions).div_ceil(CROWD).max(1).pow(2);
        let in_crowd = |budget: usize| (budget / crowding).max(budget.min(FIRST_TRY));
        let budget = in_crowd(for_size / states.div_ceil(STATES_AT_FULL_BUDGET).clamp(1, 32));
        Self {
            table,
            budget,
            example_budget: in_crowd(MOST_FOR_AN_EXAMPLE),
            wanted,
            limits: *limits,
            structure,
            keeping_precedence,
            ignoring_precedence,
            stronger,
        }
    }

    fn guide(&self, ignores_precedence: bool) -> &Guide {
        match ignores_precedence {
            false => {
                self.keeping_precedence.get_or_init(|| Guide::new(self.table.clone(), SearchScope::Rivals))
            }
            true => self.ignoring_precedence.get_or_init(|| Guide::new(self.table.clone(), SearchScope::Any)),
        }
    }

    pub fn prioritize(&self, conflict: Option<ConflictId>) {
        *lock(&self.wanted) = conflict;
    }

    fn batch(&self) -> Batch<'_> {
        Batch { explainer: self, searchers: [None, None], cells: 0, path: None, failures: 0 }
    }

    /// Explains one cell that several actions want, whether or not precedence settled it.
    pub fn explain_cell(&self, cell: Cell, proves: bool, mut report: impl FnMut(&Explanation)) {
        let actions = self.table.contenders(cell);
        let mut batch = self.batch();
        let mut explanation = batch.sketch(cell, &actions);
        report(&explanation);
        if proves {
            batch.prove(&mut explanation);
            report(&explanation);
        }
    }

    /// Explains every conflict, and reports each after each pass. `progress` counts those reports.
    /// If it is cancelled, the result is empty.
    pub fn explain_all(
        &self,
        progress: &Progress,
        report: impl Fn(&Explanation) + Sync,
    ) -> IndexVec<ConflictId, Explanation> {
        let results: IndexVec<ConflictId, Mutex<Option<Explanation>>> =
            self.table.conflicts.iter().map(|_| Mutex::new(None)).collect();
        for proves in [false, true] {
            self.for_each_batch(|conflicts| {
                let mut batch = self.batch();
                for &id in conflicts.iter().take_while(|_| !progress.is_cancelled()) {
                    let (conflict, mut result) = (&self.table.conflicts[id], lock(&results[id]));
                    let explanation =
                        result.get_or_insert_with(|| batch.sketch(conflict.cell, &conflict.actions));
                    if proves {
                        batch.prove(explanation);
                    }
                    report(explanation);
                    progress.advance();
                }
            });
        }
        results.iter().map(|result| lock(result).take()).collect::<Option<_>>().unwrap_or_default()
    }

    /// A batch is the conflicts of one state between the same rules.
    fn for_each_batch(&self, work: impl Fn(&[ConflictId]) + Sync) {
        let key = |id: ConflictId| {
            let conflict = &self.table.conflicts[id];
            (conflict.cell.state, conflict.actions.iter().map(|action| action.rule()).collect::<Vec<_>>())
        };
        let mut batches: BTreeMap<_, Vec<ConflictId>> = BTreeMap::new();
        self.table.conflicts.indices().for_each(|id| batches.entry(key(id)).or_default().push(id));
        let threads = std::thread::available_parallelism().map_or(1, usize::from).min(batches.len());
        let batches = Mutex::new(batches);
        let next = || {
            let (wanted, mut batches) = (*lock(&self.wanted), lock(&batches));
            wanted.and_then(|id| batches.remove(&key(id))).or_else(|| Some(batches.pop_first()?.1))
        };
        std::thread::scope(|scope| {
            (0..threads)
                .for_each(|_| _ = scope.spawn(|| std::iter::from_fn(next).for_each(|batch| work(&batch))));
        });
    }

    /// The weakest method that has no conflict in this cell's items and terminal.
    ///
    /// Each canonical state has a subset of the actions of the IELR state that stands for it, and the
    /// same winner. So if IELR has no conflict there, the canonical table need not be built to know.
    fn method_without(&self, cell: Cell, actions: &[Action]) -> Option<Method> {
        let table = &self.table;
        table.conflict_at(cell)?;
        // Every state with these items has the shift, so splitting them cannot part it from a reduction.
        if table.method == Method::Lalr && actions[0].is_shift() {
            return None;
        }
        let lacks = |method: Method| {
            let conflicts = self.stronger[method as usize].get_or_init(|| {
                let other =
                    Table::build(table.grammar.clone(), method, &self.limits, &Progress::default()).ok()?;
                Some(
                    other.conflicts.iter().map(|conflict| other.automaton.core_cell(conflict.cell)).collect(),
                )
            });
            conflicts.as_ref().is_some_and(|conflicts| !conflicts.contains(&table.automaton.core_cell(cell)))
        };
        let mut stronger =
            [Method::Slr, Method::Lalr, Method::Ielr].into_iter().filter(|&method| method > table.method);
        stronger.find(|&method| lacks(method)).filter(|_| lacks(Method::Ielr))
    }
}

/// A thread that panics ends the program, so a poisoned lock holds nothing that will be used.
fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

impl<'a> Batch<'a> {
    fn searcher(&mut self, ignores_precedence: bool) -> &mut Searcher<'a> {
        self.searchers[usize::from(ignores_precedence)]
            .get_or_insert_with(|| Searcher::new(self.explainer.guide(ignores_precedence)))
    }

    fn sketch(&mut self, cell: Cell, actions: &[Action]) -> Explanation {
        let (table, most) = (&*self.explainer.table, self.explainer.example_budget);
        // A reduction is choosier about what comes before it. The others then try the same beginning.
        let mut examples: Vec<Example> = Vec::new();
        for &action in actions.iter().rev() {
            if table.method < Method::Lalr
                && action.rule().is_some_and(|rule| table.lookahead_origin(cell, rule).is_empty())
            {
                continue;
            }
            let path = examples
                .last()
                .map(|last| last.path.clone())
                .or(self.path.clone().filter(|_| self.cells >= CELLS_SEARCHED_AFRESH));
            let alike =
                path.and_then(|path| self.searcher(false).find(cell, &[action], Some(&path), FIRST_TRY));
            let full = (EXAMPLE_BUDGET_PER_STATE * table.state_count()).clamp(FIRST_TRY, most);
            let budget = full / (1 + self.failures * self.failures).min(16);
            let found = alike.or_else(|| self.searcher(false).find(cell, &[action], None, budget));
            self.failures += usize::from(found.is_none());
            match found {
                Some(found) => examples.extend(found),
                None => examples.extend(construct::example(table, cell, action, most)),
            }
        }
        (self.cells, self.path) = (self.cells + 1, examples.first().map(|first| first.path.clone()));
        examples.reverse();
        let method = self.explainer.method_without(cell, actions);
        let cause = self.explainer.structure.cause(table, cell, actions, &examples, method);
        let suspects = self.explainer.structure.suspects(&table.grammar, actions, &examples);
        Explanation {
            cell,
            suspects,
            actions: actions.to_vec(),
            verdict: method.map(Verdict::Method),
            examples,
            cause,
        }
    }

    fn prove(&mut self, explanation: &mut Explanation) {
        if explanation.verdict.is_some() {
            return;
        }
        let Explanation { cell, actions, examples, .. } = explanation;
        // At a settled cell the loser always goes against precedence, but needs no other liberty.
        let ignores = self.explainer.table.rivals(*cell).is_some()
            && examples.iter().any(|example| example.ignores_precedence);
        // Cells of one batch mostly share a fate, so each failure makes the next try shorter.
        let budget = self.explainer.budget;
        let (first_try, last_try) =
            (FIRST_TRY.min(budget), budget / (1 + 3 * self.failures * self.failures).min(64));
        let mut verdict = self.ambiguity(*cell, examples, ignores, first_try);
        verdict = verdict.or_else(|| {
            lookahead::deciding_tokens(self.explainer.guide(ignores), *cell, actions, last_try / 2)
                .map(Verdict::Lookahead)
        });
        verdict = verdict.or_else(|| self.ambiguity(*cell, examples, ignores, last_try));
        self.failures += usize::from(verdict.is_none());
        explanation.verdict = verdict.or(Some(Verdict::Undecided));
    }

    /// If two of the actions share a sentence, their examples are replaced and put first.
    fn ambiguity(
        &mut self,
        cell: Cell,
        examples: &mut Vec<Example>,
        ignores_precedence: bool,
        budget: usize,
    ) -> Option<Verdict> {
        let actions: Vec<_> = examples.iter().map(|example| example.action).collect();
        let pairs = (1..actions.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let pairs: Vec<_> = pairs.take(10).map(|(first, second)| [actions[first], actions[second]]).collect();
        // With the stack given there is far less to search, and one that has served before often serves again.
        let mut paths: Vec<_> =
            self.path.iter().chain(examples.iter().take(3).map(|example| &example.path)).cloned().collect();
        paths.dedup();
        let (share, searcher) = (budget / pairs.len().max(1), self.searcher(ignores_precedence));
        let found = pairs.iter().find_map(|pair| {
            let alike = paths.iter().find_map(|path| {
                searcher.find(cell, pair, Some(path), (share / 8).max(share.min(FIRST_TRY)))
            });
            alike.or_else(|| searcher.find(cell, pair, None, share))
        })?;
        self.path = Some(found[0].path.clone());
        examples.retain(|example| found.iter().all(|new| new.action != example.action));
        examples.splice(..0, found);
        Some(Verdict::Ambiguous)
    }
}
