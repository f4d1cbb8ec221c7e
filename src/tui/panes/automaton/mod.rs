//! The states and their transitions.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::tui::component::{Component, Context, Pane};
use crate::tui::keys::{Hint, Motion};
use crate::tui::model::{Model, PaneId};
use crate::tui::widgets::{PageWindow, frame};

/// Opens the automaton over the whole screen, or closes it.
pub fn toggle(context: &mut Context) {
    context.model.focus.move_to(PaneId::Automaton);
}

#[derive(Default)]
pub struct AutomatonPane {
    window: PageWindow,
}

impl Pane for AutomatonPane {
    fn id(&self) -> PaneId {
        PaneId::Automaton
    }
}

impl Component for AutomatonPane {
    fn prepare(&mut self, model: &Model, area: Rect) {
        self.window.prepare(area, frame::title("Automaton", []), model.revision(), |_| ());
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
