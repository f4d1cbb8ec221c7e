//! The table, with frozen headers. Only the cells in sight are looked at.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::frame;
use crate::base::{Index, words};
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::report::{Page, Row, Tone, cell, phrases, predictive, table};
use crate::table::{Cell, StateId};
use crate::tui::state::{App, Breakpoint, Pane};

/// Longer names are cut, except the cursor's.
const WIDEST_HEADER: usize = 10;

fn entry(app: &App, row: usize, symbol: Symbol) -> Row {
    if let Some(table) = &app.top_down {
        return predictive::cell(
            table,
            Nonterminal::new(row + 1),
            symbol.terminal().unwrap_or(Terminal::END),
        );
    }
    let state = StateId::new(row);
    let changed = app.findings.comparison.as_ref().zip(symbol.terminal());
    let is_changed = changed
        .is_some_and(|((_, differences), terminal)| differences.changed.contains(&Cell { state, terminal }));
    table::cell(&app.parser, state, symbol).with(Tone::Warning, if is_changed { "*" } else { "" })
}

fn row_name(app: &App, row: usize) -> Row {
    if app.top_down.is_some() {
        return phrases::symbol(app.grammar(), Nonterminal::new(row + 1)).clipped(16);
    }
    let state = StateId::new(row);
    let mark = if app.stepper.breakpoints.contains(&Breakpoint::State(state)) { "●" } else { "" };
    Row::of(Tone::Bad, mark).then(if app.table().is_reachable(state) {
        Row::of(Tone::Strong, state.to_string())
    } else {
        Row::of(Tone::Dim, format!("({state})"))
    })
}

fn explanation(app: &App, area: Rect) -> Page {
    let (mut page, cursor) = (Page::new(area.width.into()), app.cursor);
    let summary = match &app.top_down {
        Some(table) => {
            predictive::summary(table, cursor.nonterminal, cursor.symbol.terminal().unwrap_or(Terminal::END))
        }
        None => cell::summary(&app.parser, cursor.state, cursor.symbol),
    };
    let lines = if area.height < 6 { 1 } else { 2 };
    page.wrap(summary, 0);
    page.keep(lines);
    page.rows.resize(lines, Row::new());
    page
}

/// A column's header and cells, and its width.
fn column(app: &App, symbol: Symbol, rows: std::ops::Range<usize>) -> (Vec<Row>, usize) {
    let header = phrases::symbol(app.grammar(), symbol);
    let header = if symbol == app.cursor.symbol {
        header.clipped(30).toned(Tone::Strong)
    } else {
        header.clipped(WIDEST_HEADER)
    };
    let cells: Vec<_> =
        [header].into_iter().chain(rows.map(|row| entry(app, row, symbol).clipped(14))).collect();
    let width = cells.iter().map(Row::width).max().unwrap_or(0).max(2) + usize::from(app.view.grid.is_wide);
    (cells, width)
}

pub fn draw(app: &mut App, buffer: &mut Buffer, area: Rect) {
    let name = if app.top_down.is_some() { "LL(1) table" } else { "ACTION / GOTO" };
    let changes = app
        .findings
        .comparison
        .as_ref()
        .filter(|found| !found.1.changed.is_empty())
        .map(|_| Row::of(Tone::Warning, "* changed"));
    let inner = frame::border(buffer, area, frame::title(name, changes), frame::has_focus(app, Pane::Table));
    let why = explanation(app, inner);
    let height = usize::from(inner.height).saturating_sub(1 + why.rows.len());
    let (count, current) = match app.top_down {
        Some(_) => (app.grammar().nonterminals.len() - 1, app.cursor.nonterminal.index().saturating_sub(1)),
        None => (app.table().state_count(), app.cursor.state.index()),
    };
    // Moving a row scrolls by a row, and jumping puts the row in the middle.
    let top = app.view.grid.top;
    let top = if current + 1 < top || current > top + height {
        current.saturating_sub(height / 2)
    } else {
        top.clamp((current + 1).saturating_sub(height.max(1)), current)
    };
    let top = top.min(count.saturating_sub(height));
    let rows = top..count.min(top + height);

    let names: Vec<_> = rows.clone().map(|row| row_name(app, row)).collect();
    let name_width = names.iter().map(Row::width).max().unwrap_or(0);
    let room = usize::from(inner.width).saturating_sub(name_width + 3);
    let all_width = |columns: &[Symbol]| {
        columns
            .iter()
            .map(|&symbol| app.grammar().label(symbol).len().clamp(3, WIDEST_HEADER) + 1)
            .sum::<usize>()
    };
    app.view.grid.is_wide = all_width(&app.all_columns()) > room + 12;
    let columns = app.columns();
    let at = columns.iter().position(|&symbol| symbol == app.cursor.symbol).unwrap_or(0);
    let grid = &app.view.grid;
    let is_near = grid.columns.iter().any(|shown| columns[at.saturating_sub(1)..=at].contains(&shown.0))
        && at <= grid.left + grid.columns.len();
    let first = if is_near || !grid.is_wide { grid.left.min(at) } else { at.saturating_sub(room / 24) };
    // Take columns leftwards from the cursor's, as far as the first that was in sight; then rightwards; then the rest.
    let (mut shown, mut used, mut left) = (std::collections::VecDeque::new(), 0, at + 1);
    let mut take = |position: usize| {
        let (cells, width) = column(app, columns[position], rows.clone());
        let fits = used + width < room || shown.is_empty();
        if fits {
            used += width + 1;
            shown.insert(if position > at { shown.len() } else { 0 }, (columns[position], cells, width));
        }
        fits
    };
    left -= (first..left).rev().take_while(|&position| take(position)).count();
    (at + 1..columns.len()).take_while(|&position| take(position)).count();
    left -= (0..left).rev().take_while(|&position| take(position)).count();
    let gap = (room.saturating_sub(used) / shown.len().max(1)).min(2);

    let marker = |row: usize| Row::of(Tone::Strong, if row == current { "▸" } else { " " });
    let names = names
        .into_iter()
        .zip(rows.clone())
        .map(|(name, row)| marker(row).then(name.right_aligned(name_width)));
    let mut lines: Vec<_> = [Row::new()].into_iter().chain(names).collect();
    let (mut x, mut extents, mut was_terminal) = (name_width + 3, Vec::new(), true);
    for (symbol, cells, width) in shown {
        let starts_gotos =
            std::mem::replace(&mut was_terminal, symbol.terminal().is_some()) && symbol.terminal().is_none();
        x += usize::from(starts_gotos) * if gap == 0 { 2 } else { 1 };
        for (number, (line, cell)) in lines.iter_mut().zip(cells).enumerate() {
            let is_cursor = symbol == app.cursor.symbol && number > 0 && top + number - 1 == current;
            let before = std::mem::take(line);
            let before = if starts_gotos && before.width() <= x - 2 {
                before.padded(x - 2).dim("│")
            } else {
                before
            };
            *line = if is_cursor {
                before.padded(x - 1).with(Tone::Marked, format!("[{}]", cell.padded(1).text()))
            } else {
                before.padded(x).then(cell)
            };
        }
        extents.push((
            symbol,
            (usize::from(inner.x) + x - 2) as u16..(usize::from(inner.x) + x + width + gap - 1) as u16,
        ));
        x += width + 1 + gap;
    }
    lines.resize(lines.len().max(1 + height), Row::new());
    let with_marker = Rect { x: inner.x.saturating_sub(1), width: inner.width + inner.width.min(1), ..inner };
    frame::rows(buffer, with_marker, &lines);
    frame::rows(buffer, Rect { y: inner.y + lines.len() as u16, ..inner }.intersection(inner), &why.rows);

    let all = app.all_columns().len();
    if extents.len() < all && !inner.is_empty() {
        let kind = if columns.len() < all { "non-empty" } else { "columns" };
        frame::note_on_border(
            buffer,
            inner,
            &format!(" {}–{} of {} {kind} ", left + 1, left + extents.len(), words::number(columns.len())),
        );
    }
    let grid = &mut app.view.grid;
    (grid.top, grid.left, grid.columns) = (top, left, extents);
    grid.area = Rect { y: inner.y + 1, height: rows.len() as u16, ..inner };
}
