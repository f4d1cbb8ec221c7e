//! The views that open over the panes. Those that change the parse leave it in sight.

mod conflicts;
mod help;
mod source;
mod stepping;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{frame, layout, paged};
use crate::report::text::{cell, find, methods, predictive, recoveries, sets};
use crate::report::{Link, Page, Row};
use crate::tui::jobs::Task;
use crate::tui::state::{App, Overlay, OverlayKind, Pane};

/// Where the view on top goes, and its page if that had to be written again.
pub struct Plan {
    kind: OverlayKind,
    area: Rect,
    page: Option<Page>,
}

impl Plan {
    pub fn new(app: &App, body: Rect) -> Option<Self> {
        let Overlay { kind, ref scroll } = *app.view.overlays.last()?;
        let width = frame::inside(place(app, kind, body, 0)).width;
        let page = scroll
            .is_stale(app.view.revision, width)
            .then(|| Page::written(width.into(), |page| write(page, app, kind)));
        Some(Self {
            kind,
            area: place(app, kind, body, page.as_ref().unwrap_or(&scroll.page).rows.len()),
            page,
        })
    }

    /// The height that it takes from the top of `body`, if it leaves the rest to the panes.
    pub fn upper_height(&self, body: Rect) -> Option<u16> {
        (self.area.y == body.y && self.area != body).then_some(self.area.height)
    }
}

pub fn draw(app: &mut App, buffer: &mut Buffer, Plan { kind, area, page }: Plan) {
    let inner = frame::border(buffer, area, frame::title(&title(app, kind), None), true);
    let start = page.as_ref().and_then(|page| first_choice(app, page));
    let Some(scroll) = app.view.overlays.last_mut().map(|overlay| &mut overlay.scroll) else { return };
    scroll.place(inner, page, app.view.revision);
    let is_untouched = scroll.selected.is_none() && scroll.top == 0;
    if let Some(row) =
        start.filter(|&row| kind == OverlayKind::Recoveries || (is_untouched && row < scroll.height()))
    {
        scroll.select(row);
    }
    paged::draw(buffer, scroll, true);
}

/// A view of so many rows hides no more panes than it must. Its width does not depend on its rows.
fn place(app: &App, kind: OverlayKind, body: Rect, rows: usize) -> Rect {
    /// What the lower panes need to be worth showing.
    const LOWER: u16 = 7;
    let parse =
        layout::panes(app, body, None).into_iter().find(|&(pane, area)| pane == Pane::Parse && area != body);
    let (Some((_, parse)), [upper, lower]) = (parse, layout::rows(app, body, None)) else { return body };
    let height = u16::try_from(rows + 2).unwrap_or(u16::MAX).max(upper.height);
    let beside_parse = Rect { width: parse.x - lower.x, ..lower };
    match kind {
        OverlayKind::WhatIf | OverlayKind::Repairs | OverlayKind::Breakpoints => beside_parse,
        OverlayKind::Why if body.width >= layout::WIDE => beside_parse,
        OverlayKind::Recoveries | OverlayKind::Why => upper,
        _ if kind != OverlayKind::Find && height <= body.height - LOWER => Rect { height, ..body },
        _ => body,
    }
}

/// The row of the present method or strategy, or else the first that leads anywhere.
fn first_choice(app: &App, page: &Page) -> Option<usize> {
    let current = [Link::Method(app.approach()), Link::Recovery(app.parser.recovery)].map(Some);
    let position = |test: &dyn Fn(&Row) -> bool| page.rows.iter().position(test);
    position(&|row| current.contains(&row.link)).or_else(|| position(&|row| row.link.is_some()))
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
        OverlayKind::Help => help::write(page, app.settings.is_ascii),
        OverlayKind::Warnings => source::write_warnings(page, app),
        OverlayKind::Methods => {
            methods::write(
                page,
                &findings.methods,
                app.approach(),
                app.jobs.progress(Task::Methods).unwrap_or(0),
            );
        }
        OverlayKind::Recoveries => {
            recoveries::write(page, &findings.recoveries, app.parser.recovery);
            if grammar.annotations.routines.is_empty() {
                page.note(":draft puts the drafted routines into the file, where they can be edited.");
            }
        }
        OverlayKind::Sets => {
            page.rows = sets::pages(grammar, page.width, true).flat_map(|part| part.rows).collect()
        }
        OverlayKind::Members(nonterminal, open) => sets::write_members(page, grammar, nonterminal, open),
        OverlayKind::Derivations => stepping::write_derivations(page, app),
        OverlayKind::Source(line) => source::write_source(page, app, line),
        OverlayKind::Why => match &app.top_down {
            Some(table) => {
                predictive::write_cell(page, table, app.cursor.nonterminal, app.cursor.lookahead())
            }
            None => {
                page.wrap(cell::summary(&app.parser, app.cursor.state, app.cursor.symbol), 2);
                page.gap();
                cell::write_reasons(page, &app.parser, app.cursor.state, app.cursor.symbol);
            }
        },
        OverlayKind::Causes => conflicts::write_causes(page, app),
        OverlayKind::Fixes => conflicts::write_fixes(page, app),
        OverlayKind::Find => {
            let query = app.view.prompt.as_ref().map_or("", |prompt| prompt.field.value());
            page.rows = find::matches(app.table(), query);
            if page.rows.is_empty() {
                page.note(if query.trim().is_empty() {
                    "Type part of a name, some symbols of a rule, or a number."
                } else {
                    "Nothing matches."
                });
            }
        }
        OverlayKind::WhatIf => stepping::write_what_if(page, app),
        OverlayKind::Repairs => stepping::write_repairs(page, app),
        OverlayKind::Breakpoints => stepping::write_breakpoints(page, app),
    }
}
