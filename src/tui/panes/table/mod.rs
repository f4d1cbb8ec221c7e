//! The ACTION and GOTO table, or the LL(1) table, with frozen headers.

mod cells;
mod grid;

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use crate::report::Row;
use crate::tui::component::{Component, Context, Pane};
use crate::tui::keys::{Direction, Hint, Motion};
use crate::tui::model::{Cursor, Model, PaneId};
use crate::tui::views::why;
use crate::tui::widgets::frame;
use grid::Grid;

#[derive(Default)]
pub struct TablePane {
    area: Rect,
    title: Row,
    grid: Grid,
    /// What the cursor's cell holds, in words, under the grid.
    summary: Vec<Row>,
}

impl Pane for TablePane {
    fn id(&self) -> PaneId {
        PaneId::Table
    }

    /// The one key that is sent here shows or hides the empty columns.
    fn handle_forwarded_key(&mut self, _key: KeyEvent, _context: &mut Context) {
        self.grid.toggle_empty_columns();
    }
}

impl Component for TablePane {
    fn prepare(&mut self, model: &Model, area: Rect) {
        let inner = frame::inside(area);
        self.area = area;
        self.title = cells::title(model);
        self.summary = cells::summary(model, inner);
        let height = usize::from(inner.height).saturating_sub(1 + self.summary.len());
        self.grid.prepare(model, inner, height);
    }

    fn draw(&self, buffer: &mut Buffer, is_active: bool) {
        let inner = frame::inside(self.area);
        frame::border(buffer, self.area, &self.title, is_active);
        self.grid.draw(buffer, inner);
        let below_grid = Rect { y: inner.y + self.grid.line_count() as u16, ..inner };
        frame::rows(buffer, below_grid.intersection(inner), &self.summary);
    }

    fn navigate(&mut self, motion: Motion, context: &mut Context) {
        match motion {
            Motion::Vertical(direction) | Motion::Wheel(direction) => {
                move_rows(context.model, direction.sign())
            }
            Motion::Page(direction) => move_rows(context.model, direction.sign() * self.grid.page_rows()),
            Motion::Horizontal(direction) => self.move_column(context.model, direction),
            Motion::Follow => why::follow_or_explain_cursor(context),
        }
    }

    /// A click moves the cursor, and one on the cursor's own cell follows it.
    fn click(&mut self, point: Position, context: &mut Context) {
        let Some(clicked) = self.grid.cursor_at_point(context.model, point) else { return };
        let was_there = clicked == context.model.cursor();
        context.model.move_cursor(clicked);
        if was_there {
            why::follow_or_explain_cursor(context);
        }
    }

    fn hints(&self, _model: &Model) -> Vec<Hint> {
        Hint::list(&["Tab", "↑", "h", "Enter", "w", "/", "g", "Backspace", ".", "z"])
    }
}

impl TablePane {
    fn move_column(&self, model: &mut Model, direction: Direction) {
        let cursor = model.cursor();
        let columns = self.grid.columns(model);
        let position = columns.iter().position(|&symbol| symbol == cursor.symbol).unwrap_or(0);
        let symbol =
            columns.get(position.saturating_add_signed(direction.sign())).copied().unwrap_or(cursor.symbol);
        model.move_cursor(Cursor { symbol, ..cursor });
    }
}

fn move_rows(model: &mut Model, rows: isize) {
    let row = cells::cursor_row(model).saturating_add_signed(rows);
    model.move_cursor(cells::cursor_at(model, row, model.cursor().symbol));
}
