//! The table, with frozen headers. Only the cells in sight are looked at.

use std::collections::VecDeque;
use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::frame;
use crate::base::words;
use crate::grammar::Symbol;
use crate::report::text::{cell, phrases, predictive, table};
use crate::report::{Page, Row, Tone};
use crate::tui::state::{App, Breakpoint, Cursor, Pane};

/// Longer names are cut, except the cursor's.
const WIDEST_HEADER: usize = 10;

struct Column {
    symbol: Symbol,
    /// The header, and then a cell for each row in sight.
    cells: Vec<Row>,
    width: usize,
}

pub fn draw(app: &mut App, buffer: &mut Buffer, area: Rect) {
    let inner = frame::border(buffer, area, title(app), frame::has_focus(app, Pane::Table));
    let why = explanation(app, inner);
    let height = usize::from(inner.height).saturating_sub(1 + why.rows.len());
    let rows = rows_in_sight(app, height);
    let mut lines = row_headers(app, rows.clone());
    let start = lines.iter().map(Row::width).max().unwrap_or(0).max(1) + 2;
    let room = usize::from(inner.width).saturating_sub(start);

    let all = app.all_columns();
    let least_width = |&symbol: &Symbol| app.grammar().label(symbol).len().clamp(3, WIDEST_HEADER) + 1;
    app.view.grid.is_wide = all.iter().map(least_width).sum::<usize>() > room + 12;
    let symbols = app.columns();
    let (left, columns) = columns_in_sight(app, &symbols, rows.clone(), room);
    let extents = append_columns(app, &mut lines, columns, rows.start, start..start + room);

    lines.resize(lines.len().max(1 + height), Row::new());
    let with_marker = Rect { x: inner.x.saturating_sub(1), width: inner.width + inner.width.min(1), ..inner };
    frame::rows(buffer, with_marker, &lines);
    frame::rows(buffer, Rect { y: inner.y + lines.len() as u16, ..inner }.intersection(inner), &why.rows);
    if extents.len() < all.len() && !inner.is_empty() {
        let kind = if symbols.len() < all.len() { "non-empty" } else { "columns" };
        let note =
            format!(" {}–{} of {} {kind} ", left + 1, left + extents.len(), words::number(symbols.len()));
        frame::note_on_border(buffer, inner, &note);
    }
    let on_screen = |x: usize| with_marker.x.saturating_add(x as u16);
    let grid = &mut app.view.grid;
    grid.columns = extents
        .into_iter()
        .map(|(symbol, span)| (symbol, on_screen(span.start)..on_screen(span.end)))
        .collect();
    (grid.top, grid.left) = (rows.start, left);
    grid.area = Rect { y: inner.y + 1, height: rows.len() as u16, ..inner };
}

fn title(app: &App) -> Row {
    let has_changes = app.findings.comparison.as_ref().is_some_and(|found| !found.1.changed.is_empty());
    let name = if app.top_down.is_some() { "LL(1) table" } else { "ACTION / GOTO" };
    frame::title(name, has_changes.then(|| Row::of(Tone::Warning, "* changed")))
}

fn explanation(app: &App, area: Rect) -> Page {
    let (mut page, cursor) = (Page::new(area.width.into()), app.cursor);
    let summary = match &app.top_down {
        Some(table) => predictive::summary(table, cursor.nonterminal, cursor.lookahead()),
        None => cell::summary(&app.parser, cursor.state, cursor.symbol),
    };
    let lines = if area.height < 6 { 1 } else { 2 };
    page.wrap(summary, 0);
    page.keep(lines, Row::of(Tone::Dim, "… ").strong("w").dim(" why"));
    page.rows.resize(lines, Row::new());
    page
}

/// Moving a row scrolls by a row, and jumping puts the row in the middle.
fn rows_in_sight(app: &App, height: usize) -> Range<usize> {
    let (top, current, count) = (app.view.grid.top, app.cursor_row(), app.row_count());
    let top = if current + 1 < top || current > top + height {
        current.saturating_sub(height / 2)
    } else {
        top.clamp((current + 1).saturating_sub(height.max(1)), current)
    };
    let top = top.min(count.saturating_sub(height));
    top..count.min(top + height)
}

/// The start of each line: nothing for the column headers, and then a marker and a name.
fn row_headers(app: &App, rows: Range<usize>) -> Vec<Row> {
    let names: Vec<_> = rows.clone().map(|row| row_name(app, row)).collect();
    let width = names.iter().map(Row::width).max().unwrap_or(0);
    let marker = |row: usize| Row::of(Tone::Strong, if row == app.cursor_row() { "▸" } else { " " });
    let headers = rows.zip(names).map(|(row, name)| marker(row).then(name.right_aligned(width)));
    [Row::new()].into_iter().chain(headers).collect()
}

fn row_name(app: &App, row: usize) -> Row {
    let Cursor { state, nonterminal, .. } = app.cursor_at(row, app.cursor.symbol);
    if app.top_down.is_some() {
        return phrases::symbol(app.grammar(), nonterminal).clipped(16);
    }
    let mark = if app.stepper.breakpoints.contains(&Breakpoint::State(state)) { "●" } else { "" };
    Row::of(Tone::Bad, mark).then(if app.table().is_reachable(state) {
        Row::of(Tone::Strong, state.to_string())
    } else {
        Row::of(Tone::Dim, format!("({state})"))
    })
}

fn entry(app: &App, place: Cursor) -> Row {
    if let Some(table) = &app.top_down {
        return predictive::cell(table, place.nonterminal, place.lookahead());
    }
    let comparison = app.findings.comparison.as_ref().zip(place.cell());
    let is_changed = comparison.is_some_and(|((_, differences), cell)| differences.changed.contains(&cell));
    table::cell(&app.parser, place.state, place.symbol).with(Tone::Warning, if is_changed { "*" } else { "" })
}

fn column(app: &App, symbol: Symbol, rows: Range<usize>) -> Column {
    let header = phrases::symbol(app.grammar(), symbol);
    let header = if symbol == app.cursor.symbol {
        header.clipped(30).toned(Tone::Strong)
    } else {
        header.clipped(WIDEST_HEADER)
    };
    let entries = rows.map(|row| entry(app, app.cursor_at(row, symbol)).clipped(14));
    let cells: Vec<_> = [header].into_iter().chain(entries).collect();
    let width = cells.iter().map(Row::width).max().unwrap_or(0).max(2) + usize::from(app.view.grid.is_wide);
    Column { symbol, cells, width }
}

/// The columns that fit in `room` around the cursor's, and the position of the first among `symbols`.
fn columns_in_sight(
    app: &App,
    symbols: &[Symbol],
    rows: Range<usize>,
    room: usize,
) -> (usize, VecDeque<Column>) {
    let (grid, at) =
        (&app.view.grid, symbols.iter().position(|&symbol| symbol == app.cursor.symbol).unwrap_or(0));
    let is_near = grid.columns.iter().any(|shown| symbols[at.saturating_sub(1)..=at].contains(&shown.0))
        && at <= grid.left + grid.columns.len();
    let first = if is_near || !grid.is_wide { grid.left.min(at) } else { at.saturating_sub(room / 24) };
    let (mut shown, mut used, mut left) = (VecDeque::new(), 0, at + 1);
    let mut take = |position: usize| {
        let column = column(app, symbols[position], rows.clone());
        let fits = used + column.width < room || shown.is_empty();
        if fits {
            used += column.width + 1;
            shown.insert(if position > at { shown.len() } else { 0 }, column);
        }
        fits
    };
    // Leftwards as far as the first that was in sight, so that the view holds still; then rightwards; then the rest.
    left -= (first..left).rev().take_while(|&position| take(position)).count();
    (at + 1..symbols.len()).take_while(|&position| take(position)).count();
    left -= (0..left).rev().take_while(|&position| take(position)).count();
    (left, shown)
}

/// Spreads the columns over `room`, and returns the extent of each. `top` is the first row in sight.
fn append_columns(
    app: &App,
    lines: &mut [Row],
    columns: VecDeque<Column>,
    top: usize,
    room: Range<usize>,
) -> Vec<(Symbol, Range<usize>)> {
    let used: usize = columns.iter().map(|column| column.width + 1).sum();
    let gap = (room.len().saturating_sub(used) / columns.len().max(1)).min(2);
    let (mut x, mut extents, mut was_terminal) = (room.start, Vec::new(), true);
    for Column { symbol, cells, width } in columns {
        let is_terminal = symbol.terminal().is_some();
        let starts_gotos = std::mem::replace(&mut was_terminal, is_terminal) && !is_terminal;
        x += usize::from(starts_gotos) * if gap == 0 { 2 } else { 1 };
        for (number, (line, cell)) in lines.iter_mut().zip(cells).enumerate() {
            let mut before = std::mem::take(line);
            if starts_gotos && before.width() <= x - 2 {
                before = before.padded(x - 2).dim("│");
            }
            *line = if symbol == app.cursor.symbol && number > 0 && top + number - 1 == app.cursor_row() {
                before.padded(x - 1).with(Tone::Marked, format!("[{}]", cell.padded(1).text()))
            } else {
                before.padded(x).then(cell)
            };
        }
        extents.push((symbol, x - 1..x + width + gap));
        x += width + 1 + gap;
    }
    extents
}
