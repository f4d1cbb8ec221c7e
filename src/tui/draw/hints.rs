//! The keys that suit the moment, as many as fit on one line.

use crate::fix::Decision;
use crate::report::{Row, Tone};
use crate::tui::commands::Direction::Forward;
use crate::tui::commands::{self, Command};
use crate::tui::state::{App, OverlayKind, Pane};

fn hinted_commands(app: &App) -> Vec<Command> {
    use Command as C;
    let (step, pane, rows) = (C::Step(Forward), C::Pane(Forward), C::Vertical(Forward));
    let conflict = app.has_conflicts().then_some(C::Conflict(Forward));
    let is_at_conflict = app.cursor.cell().is_some_and(|cell| app.table().rivals(cell).is_some());
    let (other, run) = (
        is_at_conflict.then_some(C::OtherAction),
        (app.stepper.trace.error_count() > 0).then_some(C::Run(Forward)),
    );
    let warnings = (!app.findings.warnings.is_empty()).then_some(C::Warnings);
    let (back, next) =
        (app.input_left().map(|_| C::NextInput), (app.inputs().len() > 1).then_some(C::NextInput));
    let listed: Vec<Option<Command>> = match (app.view.overlay(), app.view.focus) {
        (Some(OverlayKind::Help | OverlayKind::Derivations), _) => {
            [rows, C::Page(Forward), C::Close].map(Some).into()
        }
        (Some(OverlayKind::Source(_)), _) => [rows, C::Page(Forward), C::Editor, C::Close].map(Some).into(),
        (Some(OverlayKind::Recoveries), _) => [C::Recovery, step, rows, C::Follow, C::Close].map(Some).into(),
        (Some(OverlayKind::WhatIf), _) => [rows, C::Follow, C::Finish, step, C::Close].map(Some).into(),
        (Some(_), _) => [rows, C::Follow, C::Close].map(Some).into(),
        (_, Pane::Parse) => {
            let rest = [
                C::Recovery,
                C::Methods,
                C::Precedence,
                C::Why,
                C::Run(Forward),
                C::WhatIf,
                C::Play,
                C::Breakpoints,
                C::Zoom,
            ];
            [Some(step), other, back, run, Some(pane), Some(C::TypeInput), conflict, next, warnings]
                .into_iter()
                .chain(rest.map(Some))
                .collect()
        }
        (_, Pane::Items) => {
            [step, pane, rows, C::Follow, C::GoBack, C::GoToState, C::Find, C::Source, C::Zoom]
                .map(Some)
                .into()
        }
        (_, Pane::Table) => [
            pane,
            rows,
            C::Horizontal(Forward),
            C::Follow,
            C::Why,
            C::Find,
            C::GoToState,
            C::GoBack,
            C::AllColumns,
            C::Zoom,
        ]
        .map(Some)
        .into(),
        (_, Pane::Conflicts) => [
            C::Conflict(Forward),
            C::Example,
            C::Fixes,
            rows,
            C::Zoom,
            C::Causes,
            C::Source,
            C::Force(Decision::Shift),
            pane,
        ]
        .map(Some)
        .into(),
        (_, Pane::Effect) => [rows, C::Follow, C::Undo(Forward), step, pane, C::Zoom].map(Some).into(),
        (_, Pane::Levels) => {
            let edits = [
                C::MoveToken(Forward),
                C::Associativity,
                C::AddLevel,
                C::Close,
                C::RemoveToken,
                C::MarkRule,
                C::MoveLevel(Forward),
            ];
            [rows]
                .into_iter()
                .chain(edits)
                .chain([C::Horizontal(Forward), C::RemoveLevel, C::Undo(Forward)])
                .map(Some)
                .collect()
        }
    };
    let is_news = |&(position, command): &(usize, &Option<Command>)| !listed[..position].contains(command);
    listed
        .iter()
        .enumerate()
        .filter(is_news)
        .filter_map(|(_, &command)| command)
        .filter(|command| app.top_down.is_none() || !command.needs_lr())
        .collect()
}

pub fn row(app: &App, width: usize) -> Row {
    let hint = |command| {
        let (keys, word) = commands::hint(command, app.settings.is_ascii)?;
        let word = match command {
            Command::Follow if app.view.overlay().is_some() => "choose",
            Command::NextInput if app.input_left().is_some() => "back to input",
            _ => word,
        };
        Some(Row::of(Tone::Strong, format!(" {keys}")).dim(format!(" {word} ")))
    };
    let last = [Command::Help, Command::Quit].into_iter().filter_map(hint).fold(Row::new(), Row::then);
    let mut row = Row::new();
    for next in hinted_commands(app).into_iter().filter_map(hint) {
        if row.width() + next.width() + last.width() <= width + 1 {
            row = row.then(next);
        }
    }
    row.then(last).trimmed()
}
