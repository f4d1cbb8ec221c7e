//! The real terminal, and the loop that waits for events.
//!
//! Keys, signals, changes to the file and the workers' results all arrive on one channel, so the loop of an
//! idle screen sleeps.
//!
//! | module | job |
//! |---|---|
//! | `modes` | takes the terminal and gives it back |
//! | `exits` | gives it back after a panic or a signal too |
//! | `jobs` | stops and continues under the shell's job control |
//! | `watcher` | notices changes to the files of the grammar, the lexer and the input |

mod exits;
#[cfg_attr(not(unix), path = "no_jobs.rs")]
mod jobs;
mod messages;
mod modes;
mod watcher;

use super::actions::reloading;
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use crossterm::event::{self, Event, KeyCode, KeyModifiers};
use etcetera::BaseStrategy;

use super::app::App;
use super::component::TerminalRequest;
use super::model::Setup;
use crate::document::UnsavedEdits;
use jobs::JobControl;
use messages::{Message, StopScope};
use modes::Screen;
pub(crate) use modes::can_show_screen;
use watcher::FileWatcher;

/// Keys that keep coming still get a frame this often, so that the text is seen to grow.
const LONGEST_BURST: Duration = Duration::from_millis(8);

/// crossterm does not look at all if it may not wait.
const SHORTEST_POLL: Duration = Duration::from_micros(50);

/// What has become of the edits when the screen closes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edits {
    /// There were none, or they were saved or given up.
    Settled,
    InBackup,
}

/// Reads one event for each permit, so that it steals no key from an editor.
fn read_input(messages: Sender<Message>) -> Sender<()> {
    let (permits, permitted) = mpsc::channel();
    std::thread::spawn(move || {
        while permitted.recv().is_ok() {
            if messages.send(Message::Input(event::read())).is_err() {
                break;
            }
        }
    });
    permits
}

fn open_editor(path: &Path, line: usize) -> Result<()> {
    let editor = ["VISUAL", "EDITOR"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.trim().is_empty()));
    let editor = editor.unwrap_or_else(|| "vi".into());
    // The variable may hold arguments and quotes, which are the shell's to read.
    let status = process::Command::new("sh")
        .arg("-c")
        .arg(format!("{editor} \"$@\""))
        .args(["sh", &format!("+{line}")])
        .arg(std::path::absolute(path)?)
        .status()?;
    anyhow::ensure!(status.success(), "`{editor}` ended with {status}; $EDITOR names the editor");
    Ok(())
}

/// Under `$XDG_STATE_HOME`, or else `~/.local/state`.
pub(crate) fn backup_folder() -> Option<PathBuf> {
    let folders = etcetera::choose_base_strategy().ok()?;
    Some(folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("lrdbg").join("unsaved"))
}

pub(crate) fn run(mut setup: Setup) -> Result<Edits> {
    let (messages, inbox) = mpsc::channel();
    let jobs = JobControl::start(messages.clone())?;
    let from_workers = messages.clone();
    setup.document.set_waker(Arc::new(move || {
        from_workers.send(Message::Results).ok();
    }));
    let backups = backup_folder().map(|folder| setup.document.keep_backups_in(folder));
    let app = App::new(setup);
    let working_folder = std::env::current_dir().unwrap_or_default();
    exits::guard(backups.clone())?;
    let outcome = modes::enter().context("cannot take over the terminal").and_then(|screen| {
        EventLoop { app, screen, jobs, messages, inbox, working_folder, watchers: Vec::new() }.run()
    });
    modes::leave();
    if let Some(backups) = backups {
        // Only a user who was asked about the edits can give them up. One whose terminal has failed was not.
        if matches!(outcome, Ok(TerminalRequest::Quit)) {
            backups.discard();
        } else {
            backups.flush();
        }
    }
    Ok(if outcome? == TerminalRequest::Quit { Edits::Settled } else { Edits::InBackup })
}

struct EventLoop {
    app: App,
    screen: Screen,
    jobs: JobControl,
    messages: Sender<Message>,
    inbox: Receiver<Message>,
    /// Its path at the start.
    working_folder: PathBuf,
    watchers: Vec<FileWatcher>,
}

impl EventLoop {
    /// Returns the request that ended it.
    fn run(mut self) -> Result<TerminalRequest> {
        let permits = read_input(self.messages.clone());
        permits.send(())?;
        loop {
            self.watch_files();
            self.app.update();
            self.screen.draw(|frame| {
                self.app.prepare(frame.area());
                self.app.draw(frame);
            })?;
            self.app.request_shared_results();

            match self.next_message() {
                Some(Message::Input(event)) => {
                    if let ControlFlow::Break(request) = self.handle_burst(event)? {
                        return Ok(request);
                    }
                    permits.send(())?;
                }
                Some(Message::FileChanged) => self.reload(),
                Some(Message::Stop) => self.stop(StopScope::Process)?,
                // SIGSTOP gives no warning, and the shell has had the terminal since.
                Some(Message::Continued) if self.jobs.take_continuation() => self.enter_again()?,
                Some(Message::Continued | Message::Results) | None => {}
            }
        }
    }

    /// Handles an event, and in the editor also those that are already waiting. Elsewhere a key may depend
    /// on what the last one put on the screen. The reading thread has no permit meanwhile.
    fn handle_burst(&mut self, first: io::Result<Event>) -> Result<ControlFlow<TerminalRequest>> {
        let deadline = Instant::now() + LONGEST_BURST;
        let mut next = first;
        loop {
            let event = next.context("cannot read from the terminal")?;
            let was_editing = self.app.model().focus.is_editing();
            self.app.handle(&event);
            match self.app.take_terminal_request() {
                Some(request @ (TerminalRequest::Quit | TerminalRequest::QuitKeepingBackup)) => {
                    return Ok(ControlFlow::Break(request));
                }
                Some(TerminalRequest::OpenEditor { line }) => self.edit_outside(line)?,
                None => self.obey_terminal_keys(&event)?,
            }
            let is_typing = was_editing && self.app.model().focus.is_editing();
            if !is_typing || Instant::now() > deadline || !event::poll(SHORTEST_POLL)? {
                return Ok(ControlFlow::Continue(()));
            }
            next = event::read();
        }
    }

    /// Sleeps until there is something to do. It is `None` if that is only to draw another frame.
    fn next_message(&self) -> Option<Message> {
        let due = self.app.model().typing.pause_due();
        let until_due = due.map(|due| due.saturating_duration_since(Instant::now()));
        let first = match self.app.sleep_limit().into_iter().chain(until_due).min() {
            Some(limit) => self.inbox.recv_timeout(limit).ok(),
            None => self.inbox.recv().ok(),
        };
        // Any number of results needs only one frame.
        let mut waiting = first.into_iter().chain(self.inbox.try_iter());
        waiting.find(|message| !matches!(message, Message::Results))
    }

    /// The files change when the grammar is saved under another name, or gets another lexer.
    fn watch_files(&mut self) {
        let paths = reloading::followed_files(self.app.model());
        self.watchers.retain(|watcher| paths.contains(&watcher.path.as_path()));
        for path in paths {
            if self.watchers.iter().all(|watcher| watcher.path != path) {
                let folder = self.working_folder.clone();
                self.watchers.push(FileWatcher::start(path.to_owned(), folder, self.messages.clone()));
            }
        }
    }

    fn reload(&mut self) {
        // If the working folder was made anew, relative paths would still lead into the old one.
        std::env::set_current_dir(&self.working_folder).ok();
        self.app.change_model(|model| reloading::reload(model, UnsavedEdits::Keep));
    }

    fn enter_again(&mut self) -> io::Result<()> {
        modes::leave();
        self.screen = modes::enter()?;
        // This has done all that an earlier SIGCONT could ask for.
        self.jobs.take_continuation();
        Ok(())
    }

    fn stop(&mut self, scope: StopScope) -> io::Result<()> {
        // A stopped program writes nothing, and may well be killed before it is continued.
        self.app.model().document.flush_backup();
        self.jobs.stop(scope)?;
        self.enter_again()
    }

    /// Lends the terminal to the user's editor.
    fn edit_outside(&mut self, line: usize) -> Result<()> {
        let Some(path) = self.app.model().document.path() else { return Ok(()) };
        modes::leave();
        let outcome = self.jobs.with_stops_allowed(|| open_editor(path, line))?;
        self.enter_again()?;
        self.reload();
        if let Err(error) = outcome {
            self.app.change_model(|model| model.status.complain(format!("{error:#}")));
        }
        Ok(())
    }

    /// Raw mode takes Ctrl-Z away from the shell, and Ctrl-L customarily redraws. In the editor Ctrl-Z undoes.
    fn obey_terminal_keys(&mut self, event: &Event) -> io::Result<()> {
        let key = event.as_key_press_event().filter(|key| key.modifiers == KeyModifiers::CONTROL);
        match key.map(|key| key.code) {
            Some(KeyCode::Char('z')) if !self.app.model().focus.is_editing() => self.stop(StopScope::Job),
            Some(KeyCode::Char('l')) => self.enter_again(),
            _ => Ok(()),
        }
    }
}
