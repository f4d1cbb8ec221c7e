//! Shares the screen among the panes and the view on top, by what they have to show.
//!
//! ```text
//! Items or Precedence | Table
//! --------------------+------
//! Conflicts or Effect | Parse
//! ```

use ratatui::layout::Rect;

use super::component::Placement;
use super::model::{Model, PaneId};

/// Below either of these, four panes would be four empty boxes, so only the focused one is shown.
const LEAST_WIDTH: u16 = 56;
const LEAST_HEIGHT: u16 = 14;
/// Below this a focused pane needs more of the width, and from `WIDE` there is room for three abreast.
const NARROW: u16 = 100;
const WIDE: u16 = 130;
/// Below this a focused explanation needs more of the height, and from `TALL` the upper row may be taller.
const SHORT: u16 = 30;
const TALL: u16 = 40;
/// The part of the width that the left panes usually get, and of the height for the upper ones, in percent.
const USUAL_SHARE: u16 = 47;
/// A grammar with more tokens than this is taken to have long items.
const MANY_TOKENS: usize = 12;
/// The table's border, its headers and its summary.
const AROUND_TABLE_ROWS: u16 = 5;
/// What the lower panes need to be worth showing under a view.
const LEAST_UNDER_A_VIEW: u16 = 7;

#[derive(Clone, Copy, Debug)]
pub struct PlacedPane {
    pub id: PaneId,
    pub area: Rect,
}

/// The panes that Tab goes through.
pub fn tab_order(model: &Model) -> Vec<PaneId> {
    let mut panes = vec![model.focus.first_pane(), PaneId::Table, PaneId::Conflicts];
    if model.has_effect() {
        panes.push(PaneId::Effect);
    }
    panes.push(PaneId::Parse);
    panes
}

/// The places of the panes in `body`. A `view` at the top that leaves some room takes the upper row's place.
pub fn panes(model: &Model, body: Rect, view: Option<Rect>) -> Vec<PlacedPane> {
    let focus = &model.focus;
    if focus.is_zoomed
        || matches!(focus.pane(), PaneId::Grammar | PaneId::Editor | PaneId::Automaton)
        || body.width < LEAST_WIDTH
        || body.height < LEAST_HEIGHT
    {
        return vec![PlacedPane { id: focus.pane(), area: body }];
    }
    let height = match view {
        Some(view) if view.y == body.y && view != body => view.height,
        _ => upper_height(model, body),
    };
    let (upper, lower) = split_rows(body, height);
    let items_share = if has_many_tokens(model) && focus.pane() != PaneId::Table { 55 } else { USUAL_SHARE };
    let (items, table) = split_columns(upper, items_share);
    let mut panes = vec![
        PlacedPane { id: focus.first_pane(), area: items },
        PlacedPane { id: PaneId::Table, area: table },
    ];
    panes.extend(lower_panes(model, lower));
    panes
}

fn lower_panes(model: &Model, area: Rect) -> Vec<PlacedPane> {
    let focus = &model.focus;
    if model.has_effect() && model.has_conflicts() && area.width >= WIDE {
        let (conflicts, rest) = split_columns(area, 34);
        let (effect, parse) = split_columns(rest, 45);
        return vec![
            PlacedPane { id: PaneId::Conflicts, area: conflicts },
            PlacedPane { id: PaneId::Effect, area: effect },
            PlacedPane { id: PaneId::Parse, area: parse },
        ];
    }
    let shows_effect = model.has_effect() && focus.prefers_effect && focus.pane() != PaneId::Conflicts;
    let id = if shows_effect { PaneId::Effect } else { PaneId::Conflicts };
    let is_active = focus.pane() == id && !focus.is_on_view();
    let has_little_to_say = !shows_effect && !model.has_conflicts() && model.selection.conflict().is_none();
    let is_narrow = area.width < NARROW;
    let share = if is_active && area.width < WIDE {
        if is_narrow { 66 } else { 58 }
    } else if has_little_to_say {
        if is_narrow && has_many_tokens(model) { 38 } else { 32 }
    } else {
        USUAL_SHARE
    };
    let (left, parse) = split_columns(area, share);
    vec![PlacedPane { id, area: left }, PlacedPane { id: PaneId::Parse, area: parse }]
}

/// A view of so many rows hides no more panes than it must. Its width does not depend on its rows.
pub fn view(model: &Model, body: Rect, placement: Placement, rows: usize) -> Rect {
    let parse =
        panes(model, body, None).into_iter().find(|pane| pane.id == PaneId::Parse && pane.area != body);
    let Some(parse) = parse else { return body };
    let (upper, lower) = split_rows(body, upper_height(model, body));
    let beside_parse = Rect { width: parse.area.x - lower.x, ..lower };
    let fitted_height = u16::try_from(rows + 2).unwrap_or(u16::MAX).max(upper.height);
    match placement {
        Placement::BesideParse => beside_parse,
        Placement::BesideParseIfWide if body.width >= WIDE => beside_parse,
        Placement::BesideParseIfWide | Placement::Upper => upper,
        Placement::Fitted if fitted_height <= body.height - LEAST_UNDER_A_VIEW => {
            Rect { height: fitted_height, ..body }
        }
        Placement::Fitted | Placement::Whole => body,
    }
}

/// The upper row is no taller than its table needs, but leaves the items some rows beside a small one.
fn upper_height(model: &Model, body: Rect) -> u16 {
    let focus = &model.focus;
    let is_explaining = matches!(focus.pane(), PaneId::Conflicts | PaneId::Effect) && !focus.is_on_view();
    let share = if is_explaining && body.height < SHORT { 37 } else { USUAL_SHARE };
    let least_rows = if body.height < TALL { 10 } else { 13 };
    let table_rows = u16::try_from(model.row_count()).unwrap_or(u16::MAX).max(least_rows);
    percent(body.height, share).min(table_rows.saturating_add(AROUND_TABLE_ROWS))
}

fn has_many_tokens(model: &Model) -> bool {
    model.grammar().columns().len() > MANY_TOKENS
}

fn percent(length: u16, share: u16) -> u16 {
    (u32::from(length) * u32::from(share) / 100) as u16
}

fn split_columns(area: Rect, left_share: u16) -> (Rect, Rect) {
    let width = percent(area.width, left_share);
    (Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area })
}

fn split_rows(area: Rect, height: u16) -> (Rect, Rect) {
    (Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area })
}
