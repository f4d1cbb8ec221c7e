//! The states and their transitions, as a pane and as a view over the whole screen.
//!
//! The selected state follows the cursor, and so the parse. The user can walk away from it along the arrows,
//! and the cursor stays behind.

mod keys;
mod page;
mod picture;
mod state;
mod walk;

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::widgets::{Clear, Widget};

use crate::document::Trace;
use crate::document::queries::MergedStates;
use crate::report::drawing::automaton::{Highlights, ParserPath, Size};
use crate::tui::component::{Component, Context, Handling, Pane, Placement, View};
use crate::tui::keys::{Hint, KeyList, Motion};
use crate::tui::model::{Model, PaneId};
use crate::tui::widgets::frame;

pub(in crate::tui) use state::AutomatonPane;

/// Under the drawing, a row tells of the parser and one of the selection.
const ROWS_OF_WORDS: u16 = 2;
/// A lower pane gives all its rows to the drawing.
const LOWEST_WITH_WORDS: u16 = 10;

/// Opens the automaton over the whole screen, or closes it.
pub(in crate::tui) fn toggle(context: &mut Context) {
    context.toggle(AutomatonPane { is_view: true, wants_merge: true, ..AutomatonPane::default() });
}

impl Pane for AutomatonPane {
    fn id(&self) -> PaneId {
        PaneId::Automaton
    }
}

impl View for AutomatonPane {
    fn placement(&self) -> Placement {
        Placement::Whole
    }

    fn measure(&mut self, _model: &Model, _width: u16) -> usize {
        0
    }

    fn follows_cursor(&self) -> bool {
        true
    }
}

impl Component for AutomatonPane {
    fn update(&mut self, model: &mut Model) {
        if self.is_view && !model.tables.has_states() {
            return model.focus.leave_views();
        }
        // The document keeps one result of a kind, so the pane must not ask while the view may.
        let is_focused_pane = !model.focus.is_on_view() && model.focus.pane() == PaneId::Automaton;
        if !model.tables.has_states() || !(self.is_view || is_focused_pane) {
            return;
        }
        self.follow_model(model);
        let state = self.walk.state();
        if model.table().resolutions(state).iter().any(|cell| cell.is_conflict) {
            model.request_for_frame::<MergedStates>(state);
        }
    }

    fn prepare(&mut self, model: &Model, area: Rect) {
        self.follow_model(model);
        self.path = match model.stepper.trace() {
            Trace::BottomUp(run) => ParserPath::new(run, run.steps[model.stepper.step()]),
            _ => ParserPath::default(),
        };
        self.area = self.prepare_merge(model, area);
        let mut room = self.area.inner(Margin::new(1, 1));
        let text_width = usize::from(frame::inside(self.area).width);
        self.words.clear();
        if room.height >= LOWEST_WITH_WORDS {
            room.height -= ROWS_OF_WORDS;
            self.words = vec![self.selection_in_words(model, text_width), self.path.in_words(text_width)];
        }

        let size = Size { width: room.width.into(), height: room.height.into() };
        self.arrange(model, size);
        self.picture.window.width = size.width;
        self.picture.window.height = size.height;
        if let Some(target) = self.scroll_target.take() {
            self.scroll_to(target);
        }
        let highlights =
            Highlights { path: &self.path, selected: Some(self.walk.state()), chosen: self.walk.chosen() };
        self.picture.paint(room, &highlights);

        self.title = self.title(model);
        self.out_of_sight = self.picture.out_of_sight().unwrap_or_default();
        self.legend = self.legend(model, text_width.saturating_sub(self.out_of_sight.len()));
    }

    fn draw(&self, buffer: &mut Buffer, is_active: bool) {
        if self.shows_merge {
            self.merge_window.draw(buffer, is_active && self.is_merge_alone());
        }
        if self.area.is_empty() {
            return;
        }
        frame::border(buffer, self.area, &self.title, is_active);
        let inner = frame::inside(self.area);
        if inner.is_empty() {
            return;
        }
        frame::rows(buffer, self.picture.place, &self.picture.rows);
        let height = self.words.len() as u16;
        frame::rows(buffer, Rect { y: inner.bottom() - height, height, ..inner }, &self.words);
        let legend_place = Rect { y: inner.bottom(), width: self.legend.width() as u16, height: 1, ..inner };
        Clear.render(legend_place.intersection(buffer.area), buffer);
        frame::rows(buffer, legend_place, std::slice::from_ref(&self.legend));
        frame::note_on_border(buffer, inner, &self.out_of_sight);
    }

    fn handle_key(&mut self, key: KeyEvent, context: &mut Context) -> Handling {
        let Some(bound) = keys::KEYMAP.find(key) else { return Handling::Ignored };
        self.follow_model(context.model);
        self.perform(bound.action, context)
    }

    fn navigate(&mut self, motion: Motion, context: &mut Context) {
        self.follow_model(context.model);
        self.move_by(motion, context.model);
    }

    /// A first click selects a state, and a second takes the other panes there.
    fn click(&mut self, point: Position, context: &mut Context) {
        if self.followed.is_none_or(|followed| followed.table_revision != context.model.tables.revision()) {
            return;
        }
        match self.picture.state_at(point) {
            Some(state) if state == self.walk.state() => self.show_in_panes(context.model),
            Some(state) => self.go_to(state, context.model),
            None => {}
        }
    }

    fn own_keys(&self) -> Option<KeyList> {
        Some(keys::KEYMAP.describe())
    }

    fn hints(&self, model: &Model) -> Vec<Hint> {
        self.useful_keys(model)
    }

    fn source_line(&self, model: &Model) -> Option<usize> {
        if self.followed?.table_revision != model.tables.revision() {
            return None;
        }
        let &item = model.table().automaton.kernel(self.walk.state()).first()?;
        Some(model.grammar().rule_line(model.grammar().items.rule(item)))
    }
}
