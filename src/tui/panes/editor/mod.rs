//! Edits the grammar's text in place.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::tui::component::{Component, Context, Pane};
use crate::tui::keys::{Hint, Motion};
use crate::tui::model::{Model, PaneId};
use crate::tui::widgets::{PageWindow, frame};

#[derive(Default)]
pub struct EditorPane {
    window: PageWindow,
}

impl Pane for EditorPane {
    fn id(&self) -> PaneId {
        PaneId::Editor
    }
}

impl Component for EditorPane {
    fn prepare(&mut self, model: &Model, area: Rect) {
        self.window.prepare(area, frame::title("Editor", []), model.revision(), |_| ());
    }

    fn draw(&self, buffer: &mut Buffer, is_active: bool) {
        self.window.draw(buffer, is_active);
    }

    fn navigate(&mut self, motion: Motion, context: &mut Context) {
        context.scroll(&mut self.window, motion);
    }

    fn hints(&self, _model: &Model) -> Vec<Hint> {
        Hint::list(&["Tab"])
    }
}
