//! Work that runs beside the screen. Starting a task again cancels its last run and drops its news.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::state::Trace;
use crate::base::{Diagnostic, Progress};
use crate::compare::{Differences, Effect, MethodSummary};
use crate::explain::Explanation;
use crate::fix::Fix;
use crate::parse::Parser;
use crate::report::text::recoveries;
use crate::table::predictive::PredictiveTable;
use crate::table::{BuildError, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Task {
    Build,
    Parse,
    Warnings,
    Explain,
    ExplainCell,
    Effect,
    Fixes,
    Methods,
    Recoveries,
}

pub enum News {
    Built(Result<(Arc<Parser>, Option<Arc<PredictiveTable>>), BuildError>),
    Parsed(Trace),
    /// The grammar's and the lexer's.
    Warnings(Vec<Diagnostic>, Vec<Diagnostic>),
    Explained(Explanation),
    /// The saved file's table, and how the present one differs from it.
    Compared(Arc<Table>, Arc<Differences>),
    Effect(Effect),
    Fix(Fix),
    Method(MethodSummary),
    Recovery(recoveries::Summary),
}

/// Tells the main loop that there is news.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

struct Job {
    news: Receiver<News>,
    progress: Arc<Progress>,
    started: Instant,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

pub struct Jobs {
    waker: Waker,
    running: BTreeMap<Task, Job>,
}

impl Jobs {
    pub fn new(waker: Waker) -> Self {
        Self { waker, running: BTreeMap::new() }
    }

    pub fn start(
        &mut self,
        task: Task,
        work: impl FnOnce(&Progress, &(dyn Fn(News) + Sync)) + Send + 'static,
    ) {
        let ((sender, news), progress) = (mpsc::channel(), Arc::new(Progress::default()));
        self.running.insert(task, Job { news, progress: progress.clone(), started: Instant::now() });
        let waker = self.waker.clone();
        std::thread::spawn(move || {
            work(&progress, &|news| sender.send(news).into_iter().for_each(|()| waker()));
            drop(sender);
            waker();
        });
    }

    pub fn cancel(&mut self, task: Task) -> bool {
        self.running.remove(&task).is_some()
    }

    pub fn tasks(&self) -> Vec<Task> {
        self.running.keys().copied().collect()
    }

    pub fn is_running(&self, task: Task) -> bool {
        self.running.contains_key(&task)
    }

    /// How far a task is, once it has run long enough to be worth a mention.
    pub fn progress(&self, task: Task) -> Option<usize> {
        self.running
            .get(&task)
            .filter(|job| job.started.elapsed() > Duration::from_millis(80))
            .map(|job| job.progress.done())
    }

    /// A task's next news, if it comes within `patience`.
    pub fn next(&mut self, task: Task, patience: Duration) -> Option<News> {
        let outcome = self.running.get(&task)?.news.recv_timeout(patience);
        if matches!(outcome, Err(RecvTimeoutError::Disconnected)) {
            self.running.remove(&task);
        }
        outcome.ok()
    }
}
