//! What the edits do, against the file as it is saved.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{frame, paged};
use crate::report::text::effect;
use crate::report::{Page, Row, Tone};
use crate::tui::state::{App, Pane};

pub fn draw(app: &mut App, buffer: &mut Buffer, area: Rect) {
    let title = frame::title("Effect", [Row::of(Tone::Plain, "against the saved file")]);
    paged::pane(app, buffer, area, Pane::Effect, title, write);
}

fn write(page: &mut Page, app: &App) {
    if let Some((saved, differences)) = &app.findings.comparison {
        effect::write_conflicts(page, [saved, app.table()], differences);
    }
    match &app.findings.effect {
        Some(found) => effect::write_sentences(page, found, ["before", "now"]),
        None => page.note("Looking for sentences that show it…"),
    }
}
