//! The top line, and under it the progress of a long build, and what is wrong with the text or the file.

use std::path::Path;

use crate::base::words;
use crate::document::BackupOffer;
use crate::document::queries::{Build, ChangedInputs, LexerWarnings, Tests};
use crate::grammar::Numbering;
use crate::report::text::notation;
use crate::report::text::suite;
use crate::report::{Page, Row, Tone};
use crate::tui::model::Model;

/// A long error must not take the screen from the panes.
const MOST_ROWS: usize = 5;
/// Below this width, the parts all fit only if they are brief.
const NARROW: usize = 100;
const WIDEST_NAME: usize = 30;

/// The parts of the top line. Where it is too narrow, the later of these are left out first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Conflicts,
    /// That the table is not of the present text, or that there is none.
    Broken,
    ChangedInputs,
    Numbering,
    Name,
    Edited,
    Tests,
    Dialect,
    Method,
    Start,
    Warnings,
    /// The textbook's, which is the one that a user has not asked for.
    UsualNumbering,
    States,
    Recovery,
}

pub(in crate::tui) fn rows(model: &Model, width: usize) -> Vec<Row> {
    let mut page = Page::new(width);
    page.push(Row::of(Tone::Plain, " ").then(top_line(parts(model, width), width)));
    if let Some(states) = model.progress::<Build>() {
        let method = model.document.approach().title();
        let text = format!(" Building {method}: {} so far.", words::count(states, "state"));
        page.push(Row::of(Tone::Warning, text).dim_if(!model.focus.is_editing(), " Esc cancels."));
    }
    for notice in notices(model) {
        page.wrap(Row::of(Tone::Plain, " ").then(notice), 1);
    }
    page.rows.truncate(MOST_ROWS);
    page.rows
}

fn notices(model: &Model) -> Vec<Row> {
    let document = &model.document;
    let mut notices = Vec::new();
    if document.has_clash() {
        let keys = if model.focus.is_editing() { "After Esc, :e loads it" } else { ":e loads it" };
        let clash = Row::of(Tone::Bad, "Unsaved edits, and the file has changed on disk. ");
        notices.push(clash.plain(format!("{keys}; :w replaces it.")));
    }
    if let Some(error) = document.disk_error() {
        let outcome = if model.has_grammar() { ", so this is the last good table" } else { "" };
        notices.push(Row::of(Tone::Bad, format!("The file on disk cannot be used{outcome}. ")).plain(error));
    }
    if !model.focus.is_editing()
        && let Some(error) = document.lexer_error()
    {
        let outcome = match document.settings().lexer {
            Some(_) => "its last good version cuts the input",
            None => "the input is cut by the names of the tokens",
        };
        let notice = Row::of(Tone::Bad, format!("The lexer cannot be read, so {outcome}. "));
        notices.push(notice.plain(error.to_string()));
    }
    // The editor shows the error itself. A row that came and went here would shake the text under the cursor.
    if !model.focus.is_editing()
        && let Some(line) = document.error_line()
        && let Some(error) = document.text_error().and_then(|rejection| rejection.errors.first())
    {
        notices
            .push(Row::of(Tone::Bad, format!("Line {line}: {}.", error.message)).dim(" I edits the text."));
    }
    if !model.focus.is_editing() {
        notices.extend(notation::notice(document.syntax()));
    }
    if let Some(offer) = document.backup_offer() {
        notices.push(backup_notice(offer, model.focus.is_editing()));
    }
    if let Some(stray) = document.stray_backup() {
        notices.push(Row::of(Tone::Warning, stray.to_string()));
    }
    if document.is_edited()
        && let Some(error) = document.backup_error()
    {
        notices.push(Row::of(Tone::Warning, "The unsaved edits have no backup. ").plain(error));
    }
    notices
}

fn backup_notice(offer: BackupOffer, is_editing: bool) -> Row {
    let mut text = format!("Edits from {} ago were not saved", words::rough_duration(offer.age));
    if offer.is_outdated {
        text += ", and the file has changed since";
    }
    if offer.older_backups > 0 {
        text += &format!(" (the newest of {} versions)", offer.older_backups + 1);
    }
    let first = if is_editing { "After Esc, type" } else { "Type" };
    Row::of(Tone::Warning, text + ". ").plain(format!("{first} :restore or :discard."))
}

fn parts(model: &Model, width: usize) -> Vec<(Part, Row)> {
    let table = model.table();
    let name = match model.document.path().and_then(Path::file_name) {
        Some(name) => name.to_string_lossy(),
        None => model.document.text().name.as_str().into(),
    };
    let mut parts = vec![(Part::Name, Row::of(Tone::Strong, words::excerpt(&name, WIDEST_NAME)))];
    if model.document.is_edited() {
        parts.push((Part::Edited, Row::of(Tone::Warning, "edited")));
    } else if model.document.is_new() {
        parts.push((Part::Edited, Row::of(Tone::Warning, "not saved yet")));
    }
    if let Some(dialect) = model.document.syntax().dialect.notable_title() {
        parts.push((Part::Dialect, Row::of(Tone::Plain, dialect)));
    }
    let is_broken = model.document.text_error().is_some();
    if !model.has_grammar() {
        let why = if is_broken { "no table until the error is corrected" } else { "no table yet" };
        parts.push((Part::Broken, Row::of(Tone::Bad, why)));
        return parts;
    }
    if is_broken {
        parts.push((Part::Broken, Row::of(Tone::Warning, "last good table")));
    }
    parts.push((Part::Method, Row::of(Tone::Plain, model.tables.shown().approach().title())));
    if model.tables.has_states() {
        parts.push((Part::States, Row::of(Tone::Plain, words::count(table.state_count(), "state"))));
        parts.push(match table.grammar.numbering {
            Numbering::Bison => (Part::Numbering, Row::of(Tone::Strong, "Bison's numbers")),
            Numbering::Textbook if width < NARROW => (Part::UsualNumbering, Row::of(Tone::Dim, "textbook")),
            Numbering::Textbook => (Part::UsualNumbering, Row::of(Tone::Dim, "textbook numbers")),
        });
    }
    let conflicts = model.tables.shown().conflicts_in_words();
    let is_faulty =
        model.tables.has_conflicts() && !(model.tables.has_states() && table.declares_every_set());
    parts.push((Part::Conflicts, Row::of(if is_faulty { Tone::Bad } else { Tone::Good }, conflicts)));
    parts.extend(test_verdict(model).map(|row| (Part::Tests, row)));
    parts.extend(model.changed_inputs().map(|changes| (Part::ChangedInputs, suite::change_summary(changes))));
    if table.grammar.settings.starts.len() > 1 {
        let start = table.grammar.name(table.grammar.start_of_inputs());
        parts.push((Part::Start, Row::of(Tone::Dim, "from ").plain(words::excerpt(start, WIDEST_NAME))));
    }
    parts.push((
        Part::Recovery,
        Row::of(Tone::Dim, "recovery: ").plain(model.tables.parser().recovery.name()),
    ));
    let warnings = model.tables.warnings.len() + model.list::<LexerWarnings, _>().len();
    if warnings > 0 {
        parts.push((Part::Warnings, Row::of(Tone::Warning, words::count(warnings, "warning"))));
    }
    parts
}

fn test_verdict(model: &Model) -> Option<Row> {
    if let Some(done) = model.progress::<Tests>().or(model.progress::<ChangedInputs>()) {
        return Some(Row::of(Tone::Dim, format!("testing {done}%")));
    }
    if let Some(Err(_)) = model.document.result::<Tests>() {
        return Some(Row::of(Tone::Bad, "cannot :test"));
    }
    let run = model.test_run()?;
    let (tone, count, verb) = match run.failure_count() {
        0 => (Tone::Good, run.suite.cases.len(), ["passes", "pass"]),
        failures => (Tone::Bad, failures, ["fails", "fail"]),
    };
    Some(Row::of(tone, format!("{} {}", words::count(count, "test"), verb[usize::from(count > 1)])))
}

fn top_line(mut parts: Vec<(Part, Row)>, width: usize) -> Row {
    loop {
        let rows = parts.iter().map(|(_, row)| row.clone());
        let line = rows.reduce(|line, row| line.dim(" · ").then(row)).unwrap_or_default();
        if line.width() < width || parts.len() <= 1 {
            return line;
        }
        let least_needed = parts.iter().map(|&(part, _)| part).max();
        parts.retain(|&(part, _)| Some(part) != least_needed);
    }
}
