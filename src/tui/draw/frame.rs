//! What all panes share: rows of text, and borders.

use anstyle::Effects;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use crate::report::{Row, Tone};
use crate::tui::state::{App, Pane};

fn style(tone: Tone) -> Style {
    let look = tone.style();
    let effects = [
        (Effects::BOLD, Modifier::BOLD),
        (Effects::DIMMED, Modifier::DIM),
        (Effects::INVERT, Modifier::REVERSED),
    ];
    let effects = effects.into_iter().filter(|&(effect, _)| look.get_effects().contains(effect));
    let style = effects.fold(Style::new(), |style, (_, modifier)| style.add_modifier(modifier));
    match look.get_fg_color() {
        Some(anstyle::Color::Ansi(colour)) => style.fg(Color::Indexed(colour as u8)),
        _ => style,
    }
}

fn line(row: &Row) -> Line<'_> {
    row.pieces.iter().map(|(tone, text)| Span::styled(text, style(*tone))).collect()
}

/// Draws rows from the top of `area`, as many as fit.
pub fn rows(buffer: &mut Buffer, area: Rect, rows: &[Row]) {
    for (row, place) in rows.iter().zip(area.intersection(buffer.area).rows()) {
        let clipped = (row.width() > place.width.into()).then(|| row.clone().clipped(place.width.into()));
        line(clipped.as_ref().unwrap_or(row)).render(place, buffer);
    }
}

/// The place within a border, less a column at the left for a marker and one at the right for a margin.
pub fn inside(area: Rect) -> Rect {
    let inner = Block::bordered().inner(area);
    Rect { x: inner.x + inner.width.min(1), width: inner.width.saturating_sub(2), ..inner }
}

/// Draws a border with its title, and returns the place [`inside`].
pub fn border(buffer: &mut Buffer, area: Rect, title: Row, has_focus: bool) -> Rect {
    let (kind, look) = if has_focus {
        (BorderType::Thick, Style::new().fg(Color::Blue))
    } else {
        (BorderType::Rounded, Style::new().dim())
    };
    let block = Block::bordered().border_type(kind).border_style(look);
    let inner = block.inner(area);
    Clear.render(area, buffer);
    block.render(area, buffer);
    let title =
        Row::of(Tone::Plain, " ").then(title.clipped(usize::from(inner.width).saturating_sub(2))).plain(" ");
    let place = Rect { x: inner.x, width: inner.width.min(title.width() as u16), height: 1, ..area };
    Clear.render(place.intersection(buffer.area), buffer);
    rows(buffer, place, &[title]);
    inside(area)
}

pub fn title(name: &str, details: impl IntoIterator<Item = Row>) -> Row {
    details.into_iter().fold(Row::of(Tone::Strong, name), |title, detail| title.dim(" · ").then(detail))
}

pub fn has_focus(app: &App, pane: Pane) -> bool {
    app.view.focus == pane && app.view.overlays.is_empty()
}

/// Writes at the right of the border under `inner`.
pub fn note_on_border(buffer: &mut Buffer, inner: Rect, text: &str) {
    let row = Row::of(Tone::Dim, text);
    let width = inner.width.min(row.width() as u16);
    let place =
        Rect { x: inner.right() - width, y: inner.bottom(), width, height: 1 }.intersection(buffer.area);
    Clear.render(place, buffer);
    rows(buffer, place, &[row]);
}
