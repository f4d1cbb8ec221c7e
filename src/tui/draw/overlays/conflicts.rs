//! The views about conflicts: all of them by cause, and the fixes for one cause.

use crate::base::words;
use crate::explain::Cause;
use crate::report::text::{causes, conflict, effect};
use crate::report::{Link, Page, Row, Tone};
use crate::tui::jobs::Task;
use crate::tui::state::App;

pub fn write_causes(page: &mut Page, app: &App) {
    const MOST: usize = 4;
    let table = app.table();
    if app.findings.groups.is_empty() {
        return page.paragraph(if app.has_conflicts() {
            "The causes are being worked out…"
        } else {
            "There are no conflicts."
        });
    }
    for group in app.findings.groups.iter().take(300) {
        let cells = || group.conflicts.iter().map(|&id| table.conflicts[id].cell);
        page.gap();
        page.wrap(
            causes::account(table, group)
                .headline(&table.grammar)
                .dim(format!("  ({})", causes::size(table, group)))
                .link(cells().next().map(Link::Cell)),
            2,
        );
        for cell in cells().take(MOST) {
            let verdict =
                conflict::verdict(app.findings.explanations.get(&cell).and_then(|found| found.verdict));
            page.push(
                Row::of(Tone::Plain, "  ")
                    .then(conflict::place(&table.grammar, cell).toned(Tone::Plain))
                    .plain(": ")
                    .then(verdict),
            );
        }
        if group.conflicts.len() > MOST {
            page.note(format!("  and {} more", words::number(group.conflicts.len() - MOST)));
        }
    }
}

pub fn write_fixes(page: &mut Page, app: &App) {
    let (table, conflicts) = (app.table(), app.conflicts_to_fix());
    if let Some(group) = app.subject.and_then(|cell| app.findings.group_of(table, cell)) {
        let account = causes::account(table, &group);
        page.wrap(account.headline(&table.grammar).link(None), 2);
        if !matches!(group.cause, Cause::Operators(_) | Cause::Dangling(_)) {
            page.wrap(
                Row::of(Tone::Warning, "Precedence would only hide this. Better: ").plain(account.advice),
                0,
            );
        }
    }
    for (number, fix) in app.findings.fixes.iter().enumerate() {
        page.gap();
        effect::write_fix(page, fix, Some(Link::Entry(number)));
    }
    page.gap();
    match () {
        _ if conflicts.is_empty() => page.paragraph("There is no conflict to fix."),
        _ if app.jobs.is_running(Task::Fixes) => page.note("Trying declarations on the table…"),
        _ if app.findings.fixes.is_empty() => page.paragraph(effect::why_no_fix(table, &conflicts)),
        _ => page.note("Enter applies a fix. Nothing is written until :w."),
    }
}
