//! What all panes share: colours, borders, and pages that scroll.
//!
//! Only the terminal's own sixteen colours are used, and never a background, so light and dark themes
//! both work. Whatever a colour says is also said by a word, a mark or a weight.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use crate::report::{Page, Row, Tone};
use crate::tui::state::{App, Pane, Scroll};

fn style(tone: Tone) -> Style {
    let plain = Style::new();
    match tone {
        Tone::Plain | Tone::Nonterminal => plain,
        Tone::Dim => plain.dim(),
        Tone::Strong => plain.bold(),
        Tone::Terminal => plain.fg(Color::Cyan),
        Tone::Shift => plain.fg(Color::Green),
        Tone::Reduce => plain.fg(Color::Magenta),
        Tone::Good => plain.fg(Color::Green).bold(),
        Tone::Warning => plain.fg(Color::Yellow),
        Tone::Bad => plain.fg(Color::Red).bold(),
        Tone::Marked => plain.reversed(),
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

/// Draws a border with its title, and returns the place inside, less a column at the left for a marker.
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
    Rect { x: inner.x + inner.width.min(1), width: inner.width.saturating_sub(1), ..inner }
}

pub fn title(name: &str, details: impl IntoIterator<Item = Row>) -> Row {
    details.into_iter().fold(Row::of(Tone::Strong, name), |title, detail| title.dim(" · ").then(detail))
}

pub fn has_focus(app: &App, pane: Pane) -> bool {
    app.view.focus == pane && app.view.overlays.is_empty()
}

/// A page for `area`, unless the one that `scroll` has is still right.
pub fn page_if_stale(app: &App, scroll: &Scroll, area: Rect, write: impl FnOnce(&mut Page)) -> Option<Page> {
    (scroll.revision != Some(app.view.revision) || scroll.area != area).then(|| {
        let mut page = Page::new(area.width.into());
        write(&mut page);
        page
    })
}

/// Takes a fresh page, keeping the selection on its link. `start` picks a row to bring into sight on
/// a page that was rewound.
pub fn update(
    scroll: &mut Scroll,
    page: Option<Page>,
    area: Rect,
    revision: u64,
    start: impl Fn(&Row) -> bool,
) {
    let Some(page) = page else { return };
    let (link, is_rewound) = (scroll.link(), scroll.revision.is_none());
    let same = |&row: &usize| link.is_some() && page.rows.get(row).is_some_and(|row| row.link == link);
    scroll.selected = scroll.selected.filter(same).or_else(|| (0..page.rows.len()).find(same));
    (scroll.page, scroll.area, scroll.revision) = (page, area, Some(revision));
    if let Some(row) =
        scroll.page.rows.iter().position(start).filter(|&row| is_rewound && row >= scroll.height())
    {
        scroll.top = row - scroll.height() / 2;
    }
    scroll.scroll(0);
}

/// Draws the rows in sight, the selection's marker, and a note on the border if there is more.
pub fn scrolled(buffer: &mut Buffer, scroll: &Scroll, has_focus: bool) {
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

/// Writes at the right of the border under `inner`.
pub fn note_on_border(buffer: &mut Buffer, inner: Rect, text: &str) {
    let row = Row::of(Tone::Dim, text);
    let width = inner.width.min(row.width() as u16);
    let place =
        Rect { x: inner.right() - width, y: inner.bottom(), width, height: 1 }.intersection(buffer.area);
    Clear.render(place, buffer);
    rows(buffer, place, &[row]);
}
