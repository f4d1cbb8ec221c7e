//! What the edits do, against the file as it is saved.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::frame;
use crate::report::{Row, Tone, effect};
use crate::tui::state::{App, Pane};

pub fn draw(app: &mut App, buffer: &mut Buffer, area: Rect) {
    let has_focus = frame::has_focus(app, Pane::Effect);
    let inner = frame::border(
        buffer,
        area,
        frame::title("Effect", [Row::of(Tone::Plain, "against the saved file")]),
        has_focus,
    );
    let page = frame::page_if_stale(app, &app.view.effect, inner, |page| {
        if let Some((saved, differences)) = &app.findings.comparison {
            effect::write_conflicts(page, [saved, app.table()], differences);
        }
        match &app.findings.effect {
            Some(found) => effect::write_sentences(page, found, ["before", "now"]),
            None => page.note("Looking for sentences that show it…"),
        }
    });
    frame::update(&mut app.view.effect, page, inner, app.view.revision, |_| false);
    frame::scrolled(buffer, &app.view.effect, has_focus);
}
