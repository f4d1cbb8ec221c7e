//! The thread that writes a document's backups.
//!
//! It writes the first change at once, and then the latest one at intervals. Others talk to it only through
//! a channel, so a signal or a panic can have it finish whatever the main thread is doing.

use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::store::{self, OwnedFile, Snapshot};

/// A process that is killed outright loses at most this much typing. Less would write a large grammar
/// again for every key.
const INTERVAL: Duration = Duration::from_millis(500);
/// A disk that does not answer must not keep the program from ending.
const LONGEST_FLUSH: Duration = Duration::from_secs(5);

enum Order {
    /// `None` says that there are no unsaved edits.
    Keep(Option<Snapshot>),
    /// Removes a file once the last snapshot is safe.
    Supersede(OwnedFile),
    /// Writes at once, and then answers.
    Flush(Sender<()>),
}

#[derive(Clone)]
pub(crate) struct BackupWriter {
    orders: Sender<Order>,
    error: Arc<Mutex<Option<String>>>,
}

impl BackupWriter {
    pub(super) fn start(folder: PathBuf) -> Self {
        let (orders, inbox) = mpsc::channel();
        let error = Arc::default();
        let worker =
            Worker { folder, wanted: None, is_behind: false, files: Vec::new(), error: Arc::clone(&error) };
        std::thread::spawn(move || worker.run(&inbox));
        Self { orders, error }
    }

    pub(super) fn keep(&self, snapshot: Option<Snapshot>) {
        self.orders.send(Order::Keep(snapshot)).ok();
    }

    pub(super) fn supersede(&self, file: OwnedFile) {
        self.orders.send(Order::Supersede(file)).ok();
    }

    /// Why the last write failed, if it did.
    pub(super) fn error(&self) -> Option<String> {
        self.error.lock().ok()?.clone()
    }

    /// Waits until the latest edits are on disk. Returns whether the disk has answered.
    pub(crate) fn flush(&self) -> bool {
        let (done, answer) = mpsc::channel();
        self.orders.send(Order::Flush(done)).ok();
        answer.recv_timeout(LONGEST_FLUSH).is_ok()
    }

    /// Removes the backup, since the user has given up the edits.
    pub(crate) fn discard(&self) {
        self.keep(None);
        self.flush();
    }
}

struct Worker {
    folder: PathBuf,
    wanted: Option<Snapshot>,
    /// The disk has yet to follow the last order.
    is_behind: bool,
    /// Those that the next write makes needless.
    files: Vec<OwnedFile>,
    error: Arc<Mutex<Option<String>>>,
}

impl Worker {
    fn run(mut self, inbox: &Receiver<Order>) {
        let mut next_write = Instant::now();
        loop {
            let order = if self.is_behind {
                inbox.recv_timeout(next_write.saturating_duration_since(Instant::now()))
            } else {
                inbox.recv().map_err(RecvTimeoutError::from)
            };
            match order {
                Ok(Order::Keep(snapshot)) => {
                    self.is_behind |= snapshot.is_some() || self.wanted.is_some();
                    self.wanted = snapshot;
                }
                Ok(Order::Supersede(file)) => {
                    self.files.push(file);
                    self.is_behind = true;
                }
                Ok(Order::Flush(done)) => {
                    self.catch_up();
                    done.send(()).ok();
                }
                Err(RecvTimeoutError::Timeout) => {
                    self.catch_up();
                    next_write = Instant::now() + INTERVAL;
                }
                Err(RecvTimeoutError::Disconnected) => return self.catch_up(),
            }
        }
    }

    fn catch_up(&mut self) {
        if !std::mem::take(&mut self.is_behind) {
            return;
        }
        let outcome = self.replace_files();
        if let Ok(mut error) = self.error.lock() {
            *error = outcome.err().map(|cause| format!("{}: {cause}", self.folder.display()));
        }
    }

    /// The old files stay if the new one cannot be written.
    fn replace_files(&mut self) -> io::Result<()> {
        let new = self.wanted.as_ref().map(|snapshot| store::write(&self.folder, snapshot)).transpose()?;
        for old in self.files.drain(..) {
            old.remove();
        }
        self.files.extend(new);
        Ok(())
    }
}
