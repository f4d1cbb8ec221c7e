//! Draws the state. It changes nothing but the record of where things were drawn.

mod conflicts;
mod effect;
mod footer;
mod frame;
mod header;
mod hints;
mod items;
mod layout;
mod levels;
mod overlays;
mod paged;
mod parse;
mod table;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Color;

use super::state::{App, Pane};
use crate::report::layout::ascii;

pub fn draw(app: &mut App, frame: &mut Frame) {
    let (screen, buffer) = (frame.area(), frame.buffer_mut());
    let header = header::rows(app, screen.width.into());
    let taken = (header.len() as u16).min(screen.height);
    let body = Rect { y: screen.y + taken, height: screen.height.saturating_sub(taken + 1), ..screen };
    frame::rows(buffer, screen, &header);
    let overlay = overlays::Plan::new(app, body);
    app.view.areas = layout::panes(app, body, overlay.as_ref().and_then(|plan| plan.upper_height(body)));
    for (pane, area) in app.view.areas.clone() {
        match pane {
            Pane::Items => items::draw(app, buffer, area),
            Pane::Levels => levels::draw(app, buffer, area),
            Pane::Table => table::draw(app, buffer, area),
            Pane::Conflicts => conflicts::draw(app, buffer, area),
            Pane::Effect => effect::draw(app, buffer, area),
            Pane::Parse => parse::draw(app, buffer, area),
        }
    }
    overlay.into_iter().for_each(|plan| overlays::draw(app, buffer, plan));
    let caret = footer::draw(app, buffer, screen);
    for cell in &mut buffer.content {
        if !cell.symbol().is_ascii() {
            cell.set_symbol(&ascii::shown(cell.symbol(), app.settings.is_ascii));
        }
        if !app.settings.has_colour {
            cell.set_fg(Color::Reset);
        }
    }
    caret.into_iter().for_each(|caret| frame.set_cursor_position(caret));
}
