//! Scrolling through a page, and selecting its links.

use ratatui::layout::Rect;

use crate::report::{Link, Page, Row};
use crate::tui::commands::Direction;

/// A window on a page, with one of its links selected.
#[derive(Default)]
pub struct Scroll {
    pub page: Page,
    /// The revision of the view that the page was written for.
    pub revision: Option<u64>,
    pub area: Rect,
    pub top: usize,
    pub selected: Option<usize>,
}

impl Scroll {
    pub fn is_stale(&self, revision: u64, width: u16) -> bool {
        self.revision != Some(revision) || self.page.width != usize::from(width)
    }

    pub fn marked_row(&self) -> Option<usize> {
        self.page.rows.iter().position(Row::is_marked)
    }

    /// Takes its place on the screen, and a fresh page if there is one. The selection stays on its link,
    /// and after a rewind the marked row is brought into sight.
    pub fn place(&mut self, area: Rect, page: Option<Page>, revision: u64) {
        self.area = area;
        if let Some(page) = page {
            let (link, is_rewound) = (self.link(), self.revision.is_none());
            let same =
                |&row: &usize| link.is_some() && page.rows.get(row).is_some_and(|row| row.link == link);
            self.selected = self.selected.filter(same).or_else(|| (0..page.rows.len()).find(same));
            (self.page, self.revision) = (page, Some(revision));
            if let Some(row) = self.marked_row().filter(|&row| is_rewound && row >= self.height()) {
                self.top = row - self.height() / 2;
            }
        }
        self.scroll(0);
    }

    pub fn height(&self) -> usize {
        usize::from(self.area.height).max(1)
    }

    pub fn link(&self) -> Option<Link> {
        self.page.rows.get(self.selected?)?.link
    }

    pub fn scroll(&mut self, rows: isize) {
        self.top =
            self.top.saturating_add_signed(rows).min(self.page.rows.len().saturating_sub(self.height()));
        self.selected = self.selected.filter(|row| (self.top..self.top + self.height()).contains(row));
    }

    /// Goes to the next link in sight, and scrolls where there is none.
    pub fn advance(&mut self, direction: Direction) {
        let (top, bottom) = (self.top, self.top + self.height());
        let is_link = |&row: &usize| self.page.rows.get(row).is_some_and(|row| row.link.is_some());
        let next = match direction {
            Direction::Forward => (self.selected.map_or(top, |row| row + 1)..=bottom).find(is_link),
            Direction::Back => (top.saturating_sub(1)..self.selected.unwrap_or(top)).rfind(is_link),
        };
        match next {
            Some(row) => self.select(row),
            None => self.scroll(direction.sign()),
        }
    }

    pub fn select(&mut self, row: usize) {
        self.selected = Some(row);
        self.top = self.top.clamp((row + 1).saturating_sub(self.height()), row);
    }

    pub fn rewind(&mut self) {
        (self.top, self.selected, self.revision) = (0, None, None);
    }
}
