//! Panes that show a page, which is written again only when it may have changed.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::frame::{self, note_on_border, rows};
use crate::report::{Page, Row, Tone};
use crate::tui::state::{App, Pane, Scroll};

pub fn pane(
    app: &mut App,
    buffer: &mut Buffer,
    area: Rect,
    pane: Pane,
    title: Row,
    write: fn(&mut Page, &App),
) {
    let (has_focus, revision) = (frame::has_focus(app, pane), app.view.revision);
    let inner = frame::border(buffer, area, title, has_focus);
    let is_stale = app.view.page_of(pane).is_some_and(|scroll| scroll.is_stale(revision, inner.width));
    let page = is_stale.then(|| Page::written(inner.width.into(), |page| write(page, app)));
    let Some(scroll) = app.view.page_of(pane) else { return };
    scroll.place(inner, page, revision);
    // The precedence list has a cursor of its own, which its page marks.
    if let Some(row) = scroll.marked_row().filter(|_| pane == Pane::Levels) {
        scroll.select(row);
    }
    draw(buffer, scroll, has_focus);
}

/// Draws the rows in sight, the selection's marker, and a note on the border if there is more.
pub fn draw(buffer: &mut Buffer, scroll: &Scroll, has_focus: bool) {
    let area = scroll.area;
    if area.is_empty() {
        return;
    }
    rows(buffer, area, &scroll.page.rows[scroll.top.min(scroll.page.rows.len())..]);
    if let Some(row) = scroll
        .selected
        .filter(|_| has_focus)
        .and_then(|row| row.checked_sub(scroll.top))
        .filter(|&row| row < scroll.height())
    {
        let place = Rect { y: area.y + row as u16, height: 1, ..area };
        buffer.set_style(place, Style::new().bold());
        rows(buffer, Rect { x: area.x - 1, width: 1, ..place }, &[Row::of(Tone::Strong, "▸")]);
    }
    let (above, below) = (scroll.top, scroll.page.rows.len().saturating_sub(scroll.top + scroll.height()));
    let counts = [(above, "↑"), (below, "↓")]
        .into_iter()
        .filter(|count| count.0 > 0)
        .map(|(count, arrow)| format!(" {arrow} {count} "));
    note_on_border(buffer, area, &counts.collect::<String>());
}
