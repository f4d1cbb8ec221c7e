//! The top line, and under it the news of a long build or a broken file.

use crate::base::words;
use crate::report::text::{phrases, predictive};
use crate::report::{Page, Row, Tone};
use crate::tui::jobs::Task;
use crate::tui::state::App;

/// Where it is too narrow, the parts that matter least are left out.
pub fn rows(app: &App, width: usize) -> Vec<Row> {
    let (table, path) = (app.table(), app.document.path.as_deref());
    let name = path
        .and_then(|path| path.file_name())
        .map_or(table.grammar.source.name.as_str().into(), |name| name.to_string_lossy());
    let conflicts = app
        .top_down
        .as_ref()
        .map_or_else(|| phrases::counts(table.counts()), |table| predictive::counts(table.conflicts.len()));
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
