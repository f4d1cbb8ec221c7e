//! The real terminal: taking it, giving it back on every way out, and the loop that waits for events.
//!
//! Keys, signals, changes to the file and the workers' results all arrive on one channel, so an idle
//! screen sleeps.

use std::io::{self, BufWriter, Stdout};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, Event,
    KeyCode, KeyModifiers,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use notify::{RecommendedWatcher, RecursiveMode, Watcher};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::App;
use super::component::TerminalRequest;
use super::model::Setup;
use crate::base::file;
use crate::document::UnsavedEdits;
use crate::report::{Row, Tone};

/// An editor writes a file in several steps, so it is read a little after the last.
const RELOAD_DELAY: Duration = Duration::from_millis(40);

/// Keys that keep coming still get a frame this often, so that the text is seen to grow.
const LONGEST_BURST: Duration = Duration::from_millis(8);

enum Message {
    Input(io::Result<Event>),
    FileChanged,
    /// A worker has sent a part of its result, or has finished.
    Results,
}

type Screen = Terminal<CrosstermBackend<BufWriter<Stdout>>>;

fn enter() -> io::Result<Screen> {
    terminal::enable_raw_mode()?;
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        terminal::Clear(terminal::ClearType::All),
        EnableMouseCapture,
        EnableBracketedPaste
    )?;
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))
}

fn leave() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        execute!(
            io::stdout(),
            DisableBracketedPaste,
            DisableMouseCapture,
            LeaveAlternateScreen,
            cursor::Show
        )
        .ok();
        terminal::disable_raw_mode().ok();
    }
}

/// A panic on any thread, and a signal to stop, both end the program with the terminal restored.
fn guard_the_terminal() -> io::Result<()> {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let _no_more_drawing = io::stdout().lock();
        leave();
        report(panic);
        process::exit(101);
    }));
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
        let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT])?;
        std::thread::spawn(move || {
            // Out of raw mode the editor has the terminal, and Ctrl-C is meant for it.
            let is_ours = |&signal: &i32| {
                matches!(signal, SIGTERM | SIGHUP) || terminal::is_raw_mode_enabled().unwrap_or(true)
            };
            if let Some(signal) = signals.forever().find(is_ours) {
                let _no_more_drawing = io::stdout().lock();
                leave();
                process::exit(128 + signal);
            }
        });
    }
    Ok(())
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

/// Editors replace a file rather than write to it, so it is its folder that is watched.
fn watch(path: &Path, messages: Sender<Message>) -> notify::Result<RecommendedWatcher> {
    let paths = [path.to_owned(), path.canonicalize().unwrap_or_else(|_| path.to_owned())];
    let names = paths.clone().map(|path| path.file_name().map(ToOwned::to_owned));
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        let is_ours = |path: &PathBuf| names.iter().any(|name| name.as_deref() == path.file_name());
        if event.is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(is_ours)) {
            messages.send(Message::FileChanged).ok();
        }
    })?;
    for path in &paths {
        watcher.watch(file::folder_of(path), RecursiveMode::NonRecursive)?;
    }
    Ok(watcher)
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

pub fn run(mut setup: Setup) -> Result<()> {
    let (messages, inbox) = mpsc::channel();
    let from_workers = messages.clone();
    setup.document.set_waker(Arc::new(move || {
        from_workers.send(Message::Results).ok();
    }));
    let app = App::new(setup);
    guard_the_terminal()?;
    let outcome = enter()
        .context("cannot take over the terminal")
        .and_then(|screen| EventLoop { app, screen, messages, inbox, watched: None, reload_due: None }.run());
    leave();
    outcome
}

struct WatchedFile {
    path: PathBuf,
    /// It reports changes for as long as it is kept. `None` if the file cannot be watched.
    _watcher: Option<RecommendedWatcher>,
}

struct EventLoop {
    app: App,
    screen: Screen,
    messages: Sender<Message>,
    inbox: Receiver<Message>,
    watched: Option<WatchedFile>,
    reload_due: Option<Instant>,
}

impl EventLoop {
    fn run(mut self) -> Result<()> {
        let permits = read_input(self.messages.clone());
        permits.send(())?;
        loop {
            self.watch_file();
            self.app.update();
            self.screen.draw(|frame| {
                self.app.prepare(frame.area());
                self.app.draw(frame);
            })?;
            self.app.request_shared_results();

            match self.next_message() {
                Some(Message::Input(event)) => {
                    if self.handle_burst(event)?.is_break() {
                        return Ok(());
                    }
                    permits.send(())?;
                }
                Some(Message::FileChanged) => self.reload_due = Some(Instant::now() + RELOAD_DELAY),
                Some(Message::Results) | None => {}
            }
            if self.reload_due.take_if(|due| *due <= Instant::now()).is_some() {
                self.reload();
            }
        }
    }

    /// Handles an event, and in the editor also those that are already waiting. Elsewhere a key may depend
    /// on what the last one put on the screen. The reading thread has no permit meanwhile.
    fn handle_burst(&mut self, first: io::Result<Event>) -> Result<ControlFlow<()>> {
        let deadline = Instant::now() + LONGEST_BURST;
        let mut next = first;
        loop {
            let event = next.context("cannot read from the terminal")?;
            let was_editing = self.app.model().is_editing();
            self.app.handle(&event);
            match self.app.take_terminal_request() {
                Some(TerminalRequest::Quit) => return Ok(ControlFlow::Break(())),
                Some(TerminalRequest::OpenEditor { line }) => self.edit_outside(line)?,
                None => self.obey_terminal_keys(&event)?,
            }
            let is_typing = was_editing && self.app.model().is_editing();
            if !is_typing || Instant::now() > deadline || !event::poll(Duration::ZERO)? {
                return Ok(ControlFlow::Continue(()));
            }
            next = event::read();
        }
    }

    /// Sleeps until there is something to do. It is `None` if that is only to draw another frame.
    fn next_message(&self) -> Option<Message> {
        let due = [self.reload_due, self.app.model().pause_due()].into_iter().flatten().min();
        let until_due = due.map(|due| due.saturating_duration_since(Instant::now()));
        let first = match self.app.sleep_limit().into_iter().chain(until_due).min() {
            Some(limit) => self.inbox.recv_timeout(limit).ok(),
            None => self.inbox.recv().ok(),
        };
        // Any number of results needs only one frame.
        let mut waiting = first.into_iter().chain(self.inbox.try_iter());
        waiting.find(|message| !matches!(message, Message::Results))
    }

    /// The document gets another file when it is saved under another name.
    fn watch_file(&mut self) {
        let Some(path) = self.app.model().document.path() else { return };
        if self.watched.as_ref().is_some_and(|watched| watched.path == path) {
            return;
        }
        let path = path.to_owned();
        let watcher = watch(&path, self.messages.clone());
        if let Err(error) = &watcher {
            let text = format!("The file cannot be watched ({error}). :e reads it again.");
            self.app.change_model(|model| model.status = Some(Row::of(Tone::Warning, text)));
        }
        self.watched = Some(WatchedFile { path, _watcher: watcher.ok() });
    }

    fn reload(&mut self) {
        self.app.change_model(|model| model.reload(UnsavedEdits::Keep));
    }

    /// Lends the terminal to the user's editor.
    fn edit_outside(&mut self, line: usize) -> Result<()> {
        let Some(path) = self.app.model().document.path() else { return Ok(()) };
        leave();
        let outcome = open_editor(path, line);
        self.screen = enter()?;
        self.reload();
        if let Err(error) = outcome {
            self.app.change_model(|model| model.complain(format!("{error:#}")));
        }
        Ok(())
    }

    /// Raw mode takes Ctrl-Z away from the shell, and Ctrl-L customarily redraws. In the editor Ctrl-Z undoes.
    fn obey_terminal_keys(&mut self, event: &Event) -> io::Result<()> {
        let Some(key) = event.as_key_press_event().filter(|key| key.modifiers == KeyModifiers::CONTROL)
        else {
            return Ok(());
        };
        let suspends = key.code == KeyCode::Char('z') && !self.app.model().is_editing();
        if suspends || key.code == KeyCode::Char('l') {
            leave();
            #[cfg(unix)]
            if suspends {
                signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
            }
            self.screen = enter()?;
        }
        Ok(())
    }
}
