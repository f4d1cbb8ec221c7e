//! The wheel scrolls what is under the pointer. A click selects, and a second click follows.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::report::Link;
use crate::tui::commands::Direction;
use crate::tui::state::{App, Pane};

impl App {
    pub(super) fn mouse(&mut self, event: MouseEvent) {
        let point = Position::new(event.column, event.row);
        let on_overlay = self.view.overlays.last().is_some_and(|overlay| overlay.scroll.area.contains(point));
        let pane = self
            .view
            .areas
            .iter()
            .find(|area| area.1.contains(point))
            .map(|area| area.0)
            .filter(|_| !on_overlay);
        let notches = match event.kind {
            MouseEventKind::ScrollUp => -1,
            MouseEventKind::ScrollDown => 1,
            MouseEventKind::Down(MouseButton::Left)
                if self.view.prompt.is_none() && (on_overlay || pane.is_some()) =>
            {
                return self.click(point, pane);
            }
            _ => return,
        };
        let scroll = if on_overlay {
            self.view.active_scroll()
        } else {
            pane.and_then(|pane| self.view.scroll_of(pane))
        };
        match (scroll, pane) {
            (Some(scroll), _) => return scroll.scroll(3 * notches),
            (_, Some(Pane::Table)) => self.move_rows(notches),
            (_, Some(Pane::Parse)) => self.step_by(notches),
            (_, Some(Pane::Levels)) => {
                self.select_level(if notches > 0 { Direction::Forward } else { Direction::Back })
            }
            _ => {}
        }
        self.view.revision += 1;
    }

    fn click(&mut self, point: Position, pane: Option<Pane>) {
        self.status = None;
        pane.into_iter().for_each(|pane| self.focus(pane));
        let grid = &self.view.grid;
        if pane == Some(Pane::Table) && grid.area.contains(point) {
            let symbol = grid
                .columns
                .iter()
                .find(|column| column.1.contains(&point.x))
                .map_or(self.cursor.symbol, |column| column.0);
            let before = self.cursor;
            self.move_cursor(self.cursor_at(grid.top + usize::from(point.y - grid.area.y), symbol));
            if self.cursor == before {
                self.follow_selection();
            }
        } else if pane == Some(Pane::Levels) && self.view.levels.area.contains(point) {
            let levels = &self.view.levels;
            let rows = levels.page.rows.iter().take(levels.top + usize::from(point.y - levels.area.y) + 1);
            if let Some(Link::Token(terminal)) = rows.filter_map(|row| row.link).next_back() {
                self.view.level_token = Some(self.grammar().name(terminal).into());
            }
        } else if let Some(scroll) = self.view.active_scroll().filter(|scroll| scroll.area.contains(point)) {
            let row = scroll.top + usize::from(point.y - scroll.area.y);
            match scroll.page.rows.get(row).and_then(|row| row.link) {
                Some(link) if scroll.selected == Some(row) => self.follow(link),
                Some(_) => scroll.select(row),
                None => {}
            }
        }
        self.view.revision += 1;
    }
}
