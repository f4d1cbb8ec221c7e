//! The header, and at the bottom the hints, the messages and the text field.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::widgets::{Clear, Widget};

use super::frame;
use crate::base::words;
use crate::explain::fix::Outcome;
use crate::report::{Page, Row, Tone, phrases, predictive};
use crate::tui::commands::Direction::Forward;
use crate::tui::commands::{self, Command};
use crate::tui::jobs::Task;
use crate::tui::state::{App, OverlayKind, Pane, Prompt, Question};

/// Where it is too narrow, the parts that matter least are left out.
pub fn header(app: &App, width: usize) -> Vec<Row> {
    let (table, path) = (app.table(), app.document.path.as_deref());
    let name = path
        .and_then(|path| path.file_name())
        .map_or(table.grammar.source.name.as_str().into(), |name| name.to_string_lossy());
    let conflicts = app
        .top_down
        .as_ref()
        .map_or_else(|| phrases::counts(table.counts()), |table| predictive::counts(table));
    let warnings = app.findings.warnings.len() + app.findings.lexer_warnings.len();
    let mut parts: Vec<(u8, Row)> = [
        Some((1, Row::of(Tone::Strong, words::excerpt(&name, 30)))),
        app.document.is_edited().then(|| (1, Row::of(Tone::Warning, "edited"))),
        Some((2, Row::of(Tone::Plain, app.approach().title()))),
        app.top_down.is_none().then(|| (5, Row::of(Tone::Plain, words::count(table.state_count(), "state")))),
        Some((0, Row::of(if app.has_conflicts() { Tone::Bad } else { Tone::Good }, conflicts))),
        Some((4, Row::of(Tone::Dim, "recovery: ").plain(app.parser.recovery.name()))),
        (warnings > 0).then(|| (3, Row::of(Tone::Warning, words::count(warnings, "warning")))),
    ]
    .into_iter()
    .flatten()
    .collect();
    let joined = |parts: &[(u8, Row)]| {
        parts
            .iter()
            .map(|part| part.1.clone())
            .reduce(|all, part| all.dim(" · ").then(part))
            .unwrap_or_default()
    };
    while let Some(least) = (0..parts.len())
        .max_by_key(|&index| parts[index].0)
        .filter(|_| parts.len() > 1 && joined(&parts).width() >= width)
    {
        parts.remove(least);
    }
    let mut page = Page::new(width);
    page.push(Row::of(Tone::Plain, " ").then(joined(&parts)));
    if let Some(states) = app.jobs.progress(Task::Build) {
        let text =
            format!(" Building {}: {} so far.", app.wanted_approach().title(), words::count(states, "state"));
        page.push(Row::of(Tone::Warning, text).dim(" Esc cancels."));
    }
    if let Some(trouble) = &app.document.trouble {
        page.wrap(
            Row::of(Tone::Bad, " The file on disk cannot be used, so this is the last good table. ")
                .plain(trouble),
            1,
        );
    }
    page.rows.truncate(5);
    page.rows
}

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
                C::NextSample,
                C::Run(Forward),
                C::WhatIf,
                C::Play,
                C::Breakpoints,
                C::Zoom,
            ];
            [Some(step), other, run, Some(pane), Some(C::TypeInput), conflict, warnings]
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
            C::Force(Outcome::Shift),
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

fn hints(app: &App, width: usize) -> Row {
    let hint = |command| {
        let (keys, word) = commands::hint(command)?;
        let word = if command == Command::Follow && app.view.overlay().is_some() { "choose" } else { word };
        let keys = if app.settings.is_ascii {
            keys.replace("←→", "Left/Right").replace("↑↓", "Up/Down")
        } else {
            keys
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

/// What stands before the field, and what is said above it.
fn question(app: &App, prompt: &Prompt) -> (String, Option<String>) {
    let tokens = || {
        words::list(
            app.grammar().columns().iter().rev().skip(1).rev().map(|&terminal| app.grammar().label(terminal)),
            "and",
            12,
        )
    };
    match &prompt.question {
        Question::Input => (" input: ".into(), Some(format!("Ctrl-U clears. The tokens are {}", tokens()))),
        Question::Command
            if prompt.field.value().starts_with("%prec")
                && !prompt.field.value().starts_with("%precedence") =>
        {
            (
                " :".into(),
                app.rule_in_hand().map(|rule| {
                    format!(
                        "For the rule {}. With no token, its %prec is cleared.",
                        app.grammar().rule_text(rule)
                    )
                }),
            )
        }
        Question::Command => (" :".into(), Some("A declaration such as %left '+' '-', or w to save".into())),
        Question::State => (" go to state: ".into(), None),
        Question::Find => (" find: ".into(), None),
        Question::Quit => {
            (" There are unsaved edits.  w: save and quit   y: quit anyway   n: stay ".into(), None)
        }
        Question::Overwrite { path, why, .. } => (
            " Replace it?  y: yes   n: no ".into(),
            Some(format!("{} {why}.", path.file_name().unwrap_or_default().display())),
        ),
    }
}

/// Returns where the caret goes, if a field is open.
pub fn footer(app: &App, buffer: &mut Buffer, screen: Rect) -> Option<Position> {
    let (mut page, width) = (Page::new(screen.width.into()), usize::from(screen.width));
    let (mut caret, mut message) = (None, app.status.clone());
    let last = match &app.view.prompt {
        None => hints(app, width),
        Some(prompt) => {
            let (label, help) = question(app, prompt);
            let label = Row::of(Tone::Strong, label);
            let scroll = prompt.field.visual_scroll(width.saturating_sub(label.width() + 1));
            caret = Some(
                (label.width() + prompt.field.visual_cursor().saturating_sub(scroll))
                    .min(width.saturating_sub(1)) as u16,
            );
            message = help.map(|help| Row::of(Tone::Dim, help).clipped(width.saturating_sub(1)));
            label.then(Row::of(Tone::Plain, prompt.field.value()).columns(scroll, scroll + width))
        }
    };
    message.into_iter().for_each(|message| page.wrap(Row::of(Tone::Plain, " ").then(message), 1));
    page.rows.truncate(3);
    // A message of one line stands in for the hints until the next key, and leaves the panes whole.
    if page.rows.len() != 1 || caret.is_some() {
        page.push(last);
    }
    let height = (page.rows.len() as u16).min(screen.height);
    let area = Rect { y: screen.bottom() - height, height, ..screen };
    Clear.render(area, buffer);
    frame::rows(buffer, area, &page.rows[page.rows.len() - usize::from(height)..]);
    caret.map(|x| Position::new(x, screen.bottom().saturating_sub(1)))
}
