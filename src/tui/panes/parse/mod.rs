//! The live parse: the stack, the input, the next action, the trace so far, and the trees.

pub mod keys;
mod page;
mod step;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::report::{Page, Row};
use crate::tui::component::{Component, Context, Pane};
use crate::tui::keys::{Hint, Motion};
use crate::tui::model::{Model, PaneId};
use crate::tui::prompts;
use crate::tui::widgets::frame;

#[derive(Default)]
pub struct ParsePane {
    area: Rect,
    title: Row,
    /// Just the rows in sight.
    page: Page,
}

impl Pane for ParsePane {
    fn id(&self) -> PaneId {
        PaneId::Parse
    }
}

impl Component for ParsePane {
    fn prepare(&mut self, model: &Model, area: Rect) {
        let inner = frame::inside(area);
        self.area = area;
        self.title = page::title(model);
        self.page = Page::written(inner.width.into(), |page| page::write(page, inner.height.into(), model));
    }

    fn draw(&self, buffer: &mut Buffer, is_active: bool) {
        frame::border(buffer, self.area, &self.title, is_active);
        frame::rows(buffer, frame::inside(self.area), &self.page.rows);
    }

    fn navigate(&mut self, motion: Motion, context: &mut Context) {
        match motion {
            Motion::Vertical(direction) | Motion::Horizontal(direction) | Motion::Wheel(direction) => {
                context.model.step_by(direction.sign());
            }
            Motion::Page(direction) => context.model.step_by_page(direction),
            Motion::Follow => prompts::input::ask(context),
        }
    }

    fn hints(&self, model: &Model) -> Vec<Hint> {
        keys::hints(model)
    }
}
