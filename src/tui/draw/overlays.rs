//! The views that open over the panes. Those that change the parse leave it in sight.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{frame, help, layout};
use crate::base::{Index, words};
use crate::explain::Cause;
use crate::grammar::Terminal;
use crate::parse::{Ending, predictive};
use crate::report::{
    self, Link, Page, Row, Tone, causes, cell, conflict, derivation, diagnostics, effect, find, methods,
    phrases, recoveries, sets, steps,
};
use crate::tui::jobs::Task;
use crate::tui::state::{App, Breakpoint, OverlayKind, Pane, Trace};

pub fn draw(app: &mut App, buffer: &mut Buffer, body: Rect) {
    let Some(overlay) = app.view.overlays.last() else { return };
    let (kind, parse) = (
        overlay.kind,
        app.view
            .areas
            .iter()
            .find(|area| area.0 == Pane::Parse)
            .map(|area| area.1)
            .filter(|&area| area != body),
    );
    let [upper, lower] = layout::rows(app, body);
    let area = match (kind, parse) {
        (OverlayKind::Recoveries | OverlayKind::Why, Some(_)) => upper,
        (OverlayKind::WhatIf | OverlayKind::Repairs | OverlayKind::Breakpoints, Some(parse)) => {
            Rect { width: parse.x - lower.x, ..lower }
        }
        _ => body,
    };
    let inner = frame::border(buffer, area, frame::title(&title(app, kind), None), true);
    let page = frame::page_if_stale(app, &overlay.scroll, inner, |page| write(page, app, kind));
    let current = |row: &Row| {
        row.link == Some(Link::Method(app.approach()))
            || row.link == Some(Link::Recovery(app.parser.recovery))
    };
    let start = page.as_ref().and_then(|page| {
        page.rows.iter().position(current).or_else(|| page.rows.iter().position(|row| row.link.is_some()))
    });
    let Some(scroll) = app.view.overlays.last_mut().map(|overlay| &mut overlay.scroll) else { return };
    frame::update(scroll, page, inner, app.view.revision, Row::is_marked);
    if let Some(row) = start.filter(|&row| {
        kind == OverlayKind::Recoveries
            || (scroll.selected.is_none() && scroll.top == 0 && row < scroll.height())
    }) {
        scroll.select(row);
    }
    frame::scrolled(buffer, scroll, true);
}

fn title(app: &App, kind: OverlayKind) -> String {
    match kind {
        OverlayKind::Help => "Keys".into(),
        OverlayKind::Warnings => "Warnings".into(),
        OverlayKind::Methods => "Methods".into(),
        OverlayKind::Recoveries => "Error recovery on this input".into(),
        OverlayKind::Sets => "Nullable, FIRST and FOLLOW".into(),
        OverlayKind::Members(nonterminal, _) => {
            format!("The sets of {}; choose a member to see why", app.grammar().name(nonterminal))
        }
        OverlayKind::Derivations => "Derivations".into(),
        OverlayKind::Source(line) => format!("{}, line {line}", app.grammar().source.name),
        OverlayKind::Why => "Why this cell".into(),
        OverlayKind::Causes => "Conflicts by cause".into(),
        OverlayKind::Fixes => "Fixes, tried on the table".into(),
        OverlayKind::Find => "Find a symbol, a rule or a state".into(),
        OverlayKind::WhatIf => "What may come next".into(),
        OverlayKind::Repairs => "Equally cheap repairs".into(),
        OverlayKind::Breakpoints => "Breakpoints".into(),
    }
}

fn write(page: &mut Page, app: &App, kind: OverlayKind) {
    let (grammar, findings) = (app.grammar(), &app.findings);
    match kind {
        OverlayKind::Help => help::write(page),
        OverlayKind::Warnings => write_warnings(page, app),
        OverlayKind::Methods => {
            methods::write(
                page,
                &findings.methods,
                app.approach(),
                findings.top_down_conflicts,
                app.jobs.progress(Task::Methods).unwrap_or(0),
            );
        }
        OverlayKind::Recoveries => {
            recoveries::write(page, &findings.recoveries, app.parser.recovery);
            if grammar.annotations.routines.is_empty() {
                page.note(":draft puts the drafted routines into the file, where they can be edited.");
            }
        }
        OverlayKind::Sets => sets::write(page, grammar, 8),
        OverlayKind::Members(nonterminal, open) => sets::write_members(page, grammar, nonterminal, open),
        OverlayKind::Derivations => write_derivations(page, app),
        OverlayKind::Source(line) => write_source(page, app, line),
        OverlayKind::Why => match &app.top_down {
            Some(table) => report::predictive::write_cell(
                page,
                table,
                app.cursor.nonterminal,
                app.cursor.symbol.terminal().unwrap_or(Terminal::END),
            ),
            None => {
                page.wrap(cell::summary(&app.parser, app.cursor.state, app.cursor.symbol), 2);
                page.gap();
                cell::write_reasons(page, &app.parser, app.cursor.state, app.cursor.symbol);
            }
        },
        OverlayKind::Causes => write_causes(page, app),
        OverlayKind::Fixes => write_fixes(page, app),
        OverlayKind::Find => {
            page.rows =
                find::matches(app.table(), app.view.prompt.as_ref().map_or("", |prompt| prompt.field.value()))
        }
        OverlayKind::WhatIf => write_what_if(page, app),
        OverlayKind::Repairs => write_repairs(page, app),
        OverlayKind::Breakpoints => write_breakpoints(page, app),
    }
}

fn write_warnings(page: &mut Page, app: &App) {
    const MOST: usize = 500;
    let lexer =
        app.settings.lexer.iter().flat_map(|lexer| {
            app.findings.lexer_warnings.iter().map(|warning| (&lexer.source, warning, false))
        });
    for (source, warning, is_grammar) in lexer
        .chain(app.findings.warnings.iter().map(|warning| (&app.grammar().source, warning, true)))
        .take(MOST)
    {
        page.gap();
        diagnostics::write(page, source, warning, is_grammar);
    }
    if page.rows.is_empty() {
        page.paragraph("There are no warnings.");
    } else if app.findings.warnings.len() > MOST {
        page.note("… `lrdbg check --format json` lists them all.");
    }
}

fn write_derivations(page: &mut Page, app: &App) {
    match &app.stepper.trace {
        Trace::BottomUp(run) if run.ending == Ending::Accepted => {
            derivation::write(page, run.grammar(), run, run.top.index(), run.deepest())
        }
        Trace::TopDown(run) if run.ending == Ending::Accepted => {
            derivation::write(
                page,
                &run.table.grammar,
                &run.tree_before(usize::MAX),
                predictive::Run::ROOT,
                run.deepest(),
            );
        }
        _ => page.paragraph("Only an input that is accepted has a derivation."),
    }
}

fn write_source(page: &mut Page, app: &App, wanted: usize) {
    const REACH: usize = 2000;
    let source = &app.grammar().source;
    let (last, digits) = (source.line_count().min(wanted + REACH), source.line_count().to_string().len());
    for line in wanted.saturating_sub(REACH).max(1)..=last {
        let number = Row::of(
            if line == wanted { Tone::Marked } else { Tone::Dim },
            format!("{line:>digits$}{}", if line == wanted { "▸" } else { " " }),
        );
        let text = words::excerpt(source.line_text(line), page.width).replace('\t', "    ");
        page.push(number.with(if line == wanted { Tone::Strong } else { Tone::Plain }, format!(" {text}")));
    }
}

fn write_causes(page: &mut Page, app: &App) {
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

fn write_fixes(page: &mut Page, app: &App) {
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

fn write_what_if(page: &mut Page, app: &App) {
    for terminal in app.stepper.trace.expected(app.stepper.step) {
        let note = if terminal == Terminal::END { "  end the input here" } else { "" };
        page.push(phrases::symbol(app.grammar(), terminal).dim(note).link(Link::Token(terminal)));
    }
    if page.rows.is_empty() {
        page.paragraph("No token can come here.");
    }
}

fn write_repairs(page: &mut Page, app: &App) {
    let error =
        if let Trace::BottomUp(run) = &app.stepper.trace { run.error_at(app.stepper.step) } else { None };
    let Some(error) = error.filter(|error| !error.repairs.is_empty()) else {
        return page.paragraph("There is nothing to repair at this step.");
    };
    for (number, edits) in error.repairs.iter().enumerate() {
        let row = Row::of(Tone::Plain, steps::repair_words(app.grammar(), edits));
        page.wrap(
            row.with(Tone::Good, if number == error.chosen_repair { "  (taken)" } else { "" })
                .link(Link::Entry(number)),
            2,
        );
    }
}

fn write_breakpoints(page: &mut Page, app: &App) {
    for (number, breakpoint) in app.breakpoint_list().into_iter().enumerate() {
        let mark = if app.stepper.breakpoints.contains(&breakpoint) {
            Row::of(Tone::Bad, "[x] ")
        } else {
            Row::of(Tone::Dim, "[ ] ")
        };
        let what = match breakpoint {
            Breakpoint::State(state) => Row::of(Tone::Plain, format!("state {state}")),
            Breakpoint::Token(terminal) => {
                Row::of(Tone::Plain, "token ").then(phrases::symbol(app.grammar(), terminal))
            }
            Breakpoint::Rule(rule) => Row::of(Tone::Plain, "rule ").then(phrases::rule(app.grammar(), rule)),
        };
        page.wrap(mark.then(what).link(Link::Entry(number)), 6);
    }
    page.gap();
    page.note("] and [ run to them. :break 7, :break r3 or :break NUM sets any other.");
}
