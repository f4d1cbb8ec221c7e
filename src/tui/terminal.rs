//! The real terminal: taking it, giving it back on every way out, and the loop that waits for events.
//!
//! Keys, signals, changes to the file and the workers' news all arrive on one channel, so an idle
//! screen sleeps.

use std::io::{self, BufWriter, Stdout};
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

use super::state::{App, Request};
use super::{Setup, draw};
use crate::base::file;
use crate::report::{Row, Tone};

/// An editor writes a file in several steps, so it is read a little after the last.
const SETTLING: Duration = Duration::from_millis(40);

enum Message {
    Input(io::Result<Event>),
    FileChanged,
    News,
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
        permitted.iter().try_for_each(|()| messages.send(Message::Input(event::read())))
    });
    permits
}

/// Editors replace a file rather than write to it, so it is its folder that is watched.
fn watch(path: &Path, messages: Sender<Message>) -> notify::Result<RecommendedWatcher> {
    let paths = [path.to_owned(), path.canonicalize()?];
    let names = paths.clone().map(|path| path.file_name().map(ToOwned::to_owned));
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        let is_ours = |path: &PathBuf| names.iter().any(|name| name.as_deref() == path.file_name());
        if event.is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(is_ours)) {
            messages.send(Message::FileChanged).ok();
        }
    })?;
    paths.iter().try_for_each(|path| watcher.watch(file::folder_of(path), RecursiveMode::NonRecursive))?;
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

pub fn run(setup: Setup) -> Result<()> {
    let (messages, inbox) = mpsc::channel();
    let waker = messages.clone();
    let app = App::new(setup, Arc::new(move || _ = waker.send(Message::News)));
    guard_the_terminal()?;
    let outcome = enter()
        .context("cannot take over the terminal")
        .and_then(|screen| serve(app, screen, messages, inbox));
    leave();
    outcome
}

fn serve(
    mut app: App,
    mut screen: Screen,
    messages: Sender<Message>,
    inbox: Receiver<Message>,
) -> Result<()> {
    let permits = read_input(messages.clone());
    let (mut watched, mut reload_at) = (None::<(PathBuf, Option<RecommendedWatcher>)>, None::<Instant>);
    permits.send(())?;
    loop {
        if let Some(path) =
            app.document.path.clone().filter(|path| watched.as_ref().is_none_or(|watched| watched.0 != *path))
        {
            let watcher = watch(&path, messages.clone());
            if let Err(error) = &watcher {
                app.status = Some(Row::of(
                    Tone::Warning,
                    format!("The file cannot be watched ({error}). :e reads it again."),
                ));
            }
            watched = Some((path, watcher.ok()));
        }
        app.tick();
        screen.draw(|frame| draw::draw(&mut app, frame))?;
        app.start_workers();

        let patience = app
            .patience()
            .into_iter()
            .chain(reload_at.map(|due| due.saturating_duration_since(Instant::now())))
            .min();
        let first = patience.map_or_else(|| inbox.recv().ok(), |patience| inbox.recv_timeout(patience).ok());
        // Any amount of news needs only one frame.
        let mut waiting = first.into_iter().chain(inbox.try_iter());
        match waiting.find(|message| !matches!(message, Message::News)) {
            Some(Message::Input(event)) => {
                let event = event.context("cannot read from the terminal")?;
                app.handle(&event);
                match app.request.take() {
                    Some(Request::Quit) => return Ok(()),
                    Some(Request::Edit(line)) => {
                        leave();
                        let outcome =
                            app.document.path.as_deref().map_or(Ok(()), |path| open_editor(path, line));
                        screen = enter()?;
                        app.reload(false);
                        app.status = outcome
                            .err()
                            .map(|error| Row::of(Tone::Bad, format!("{error:#}")))
                            .or(app.status.take());
                    }
                    None => obey_terminal_keys(&event, &mut screen)?,
                }
                permits.send(())?;
            }
            Some(Message::FileChanged) => reload_at = Some(Instant::now() + SETTLING),
            Some(Message::News) | None => {}
        }
        if reload_at.take_if(|due| *due <= Instant::now()).is_some() {
            app.reload(false);
        }
    }
}

/// Raw mode takes Ctrl-Z away from the shell, and Ctrl-L customarily redraws.
fn obey_terminal_keys(event: &Event, screen: &mut Screen) -> io::Result<()> {
    let Some(key) = event.as_key_press_event().filter(|key| key.modifiers == KeyModifiers::CONTROL) else {
        return Ok(());
    };
    if matches!(key.code, KeyCode::Char('z' | 'l')) {
        leave();
        #[cfg(unix)]
        if key.code == KeyCode::Char('z') {
            signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
        }
        *screen = enter()?;
    }
    Ok(())
}
