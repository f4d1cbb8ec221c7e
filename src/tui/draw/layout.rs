//! Shares the screen among the panes, by what they have to show.

use ratatui::layout::Rect;

use crate::tui::state::{App, Pane};

/// Below this, four panes would be four empty boxes.
const SMALLEST: (u16, u16) = (56, 14);
pub const WIDE: u16 = 130;
/// The left panes' usual part of the width, in percent.
const LEFT_SHARE: u16 = 47;

fn percent(length: u16, share: u16) -> u16 {
    (u32::from(length) * u32::from(share) / 100) as u16
}

fn beside(area: Rect, share: u16) -> [Rect; 2] {
    let width = percent(area.width, share);
    [Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area }]
}

/// Unless its height is given, the upper row is no taller than its table needs.
pub fn rows(app: &App, area: Rect, upper_height: Option<u16>) -> [Rect; 2] {
    let table_rows = app.row_count();
    let is_cramped = area.height < 30
        && matches!(app.view.focus, Pane::Conflicts | Pane::Effect)
        && app.view.overlays.is_empty();
    let height = percent(area.height, if is_cramped { 37 } else { 47 })
        .min(table_rows.clamp(if area.height < 40 { 10 } else { 13 }, 1000) as u16 + 5);
    let height = upper_height.unwrap_or(height);
    [Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area }]
}

pub fn panes(app: &App, body: Rect, upper_height: Option<u16>) -> Vec<(Pane, Rect)> {
    let view = &app.view;
    if view.is_zoomed || body.width < SMALLEST.0 || body.height < SMALLEST.1 {
        return vec![(view.focus, body)];
    }
    let [upper, lower] = rows(app, body, upper_height);
    let is_wide = body.width >= WIDE;
    let first = view.first_pane();
    let is_large = app.grammar().columns().len() > 12;
    let [left, right] = beside(upper, if is_large && view.focus != Pane::Table { 55 } else { LEFT_SHARE });
    let mut panes = vec![(first, left), (Pane::Table, right)];

    let has_effect = app.has_effect();
    if has_effect && is_wide && app.has_conflicts() {
        let [conflicts, rest] = beside(lower, 34);
        let [effect, parse] = beside(rest, 45);
        panes.extend([(Pane::Conflicts, conflicts), (Pane::Effect, effect), (Pane::Parse, parse)]);
        return panes;
    }
    let third = if has_effect && view.prefers_effect && view.focus != Pane::Conflicts {
        Pane::Effect
    } else {
        Pane::Conflicts
    };
    let share = match () {
        _ if view.focus == third && !is_wide && view.overlays.is_empty() => {
            if body.width < 100 {
                66
            } else {
                58
            }
        }
        _ if third == Pane::Conflicts && !app.has_conflicts() && app.subject.is_none() => {
            if body.width < 100 && is_large { 38 } else { 32 }
        }
        _ => LEFT_SHARE,
    };
    let [left, right] = beside(lower, share);
    panes.extend([(third, left), (Pane::Parse, right)]);
    panes
}
