//! Saving, opening the editor and quitting, with the questions that keep them from losing anything.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};

use super::export;
use crate::document::OverwriteRisk;
use crate::report::{Row, Tone};
use crate::tui::component::{Context, Prompt, PromptState, TerminalRequest};
use crate::tui::keys;
use crate::tui::model::Model;
use crate::tui::widgets::PromptLine;

const NO_FILE: &str = "This grammar has no file. Give it one with :w FILE";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tui) enum AfterSaving {
    Stay,
    Quit,
}

pub(in crate::tui) fn quit(context: &mut Context) {
    if context.model.document.is_edited() {
        context.ask(ConfirmQuit);
    } else {
        context.ask_terminal(TerminalRequest::Quit);
    }
}

/// Saves under `name`, or if that is empty to the document's file.
pub(in crate::tui) fn save(context: &mut Context, name: &str, after: AfterSaving) {
    let document = &context.model.document;
    let path = match document.path() {
        _ if !name.is_empty() => PathBuf::from(name),
        Some(path) => path.to_owned(),
        None => return context.model.status.complain(NO_FILE),
    };
    if export::is_for_export(&path) && document.path() != Some(&path) {
        return context.model.status.complain(format!("Not saved: :w saves the grammar. Try :export {name}"));
    }
    match document.overwrite_risk(&path) {
        Some(risk) => context.ask(ConfirmOverwrite { path, risk, after }),
        None => write(context, path, after),
    }
}

fn write(context: &mut Context, path: PathBuf, after: AfterSaving) {
    let name = path.display().to_string();
    if let Err(error) = context.model.document.save(path) {
        return context
            .model
            .status
            .complain(format!("Not saved to {name}: {error:#}. The edits are still here."));
    }
    let mut message = Row::of(Tone::Good, format!("Saved {name}"));
    if let Some(line) = context.model.document.error_line() {
        message.push(Tone::Warning, format!(", with an error on line {line}"));
    }
    context.model.status.show(message);
    if after == AfterSaving::Quit {
        context.ask_terminal(TerminalRequest::Quit);
    }
}

pub(in crate::tui) fn open_editor(context: &mut Context, line: usize) {
    if context.model.document.path().is_none() {
        context.model.status.complain(NO_FILE);
    } else if context.model.document.is_new() {
        context.model.status.complain("The file does not exist yet. Save it with :w first.");
    } else if context.model.document.is_edited() {
        context
            .model
            .status
            .complain("The editor would not see your edits. Save them with :w first, or undo them.");
    } else {
        context.ask_terminal(TerminalRequest::OpenEditor { line });
    }
}

/// A second Ctrl-C is no answer to the question, so it must not cost the edits.
fn quit_keeping_backup(context: &mut Context) {
    if context.model.document.secure_backup() {
        context.ask_terminal(TerminalRequest::QuitKeepingBackup);
    } else {
        context
            .model
            .status
            .complain("The edits have no backup. Save them with :w, or give them up with :q!");
    }
}

struct ConfirmQuit;

impl Prompt for ConfirmQuit {
    fn line(&self, _model: &Model) -> PromptLine<'_> {
        let label = " There are unsaved edits.  w: save and quit   y: quit anyway   n: stay ";
        PromptLine { label, note: None, field: None }
    }

    fn handle_key(&mut self, key: KeyEvent, context: &mut Context) -> PromptState {
        if key.code == KeyCode::Char('y') {
            context.ask_terminal(TerminalRequest::Quit);
        } else if keys::is_interrupt(key) {
            quit_keeping_backup(context);
        } else if key.code == KeyCode::Char('w') {
            save(context, "", AfterSaving::Quit);
        }
        PromptState::Closed
    }
}

struct ConfirmOverwrite {
    path: PathBuf,
    risk: OverwriteRisk,
    after: AfterSaving,
}

impl Prompt for ConfirmOverwrite {
    fn line(&self, _model: &Model) -> PromptLine<'_> {
        let why = match self.risk {
            OverwriteRisk::OtherFile => "already exists",
            OverwriteRisk::ChangedOnDisk => "has changed on disk",
            OverwriteRisk::OutsideChangesMissing => "has changes from outside that this version lacks",
        };
        let note = format!("{} {why}.", self.path.file_name().unwrap_or_default().display());
        PromptLine { label: " Replace it?  y: yes   n: no ", note: Some(note), field: None }
    }

    fn handle_key(&mut self, key: KeyEvent, context: &mut Context) -> PromptState {
        if key.code == KeyCode::Char('y') {
            write(context, self.path.clone(), self.after);
        }
        PromptState::Closed
    }
}
