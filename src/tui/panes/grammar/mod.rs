//! The grammar's text, with the dots of the cursor's state in its rules.
//!
//! `moment` says where the dots are, `place` keeps the pane up with the model, `keys` moves the pane's own
//! cursor, and `page` writes the rows in sight.

mod keys;
mod moment;
mod page;
mod place;

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use crate::base::{IndexVec, Span};
use crate::grammar::RuleId;
use crate::report::text::source::{Folding, Listing};
use crate::tui::component::{Component, Context, Handling, Pane};
use crate::tui::keys::{Hint, KeyList, Motion};
use crate::tui::model::{Model, PaneId};
use crate::tui::widgets::RowCursor;
use moment::Moment;
use page::Sight;
use place::{Destination, Seen, Trail};

#[derive(Default)]
pub struct GrammarPane {
    listing: Listing,
    folding: Folding,
    /// Whether the text is that of the table on the screen. If not, it has no numbers and no dots.
    is_current: bool,
    is_in_conflict: IndexVec<RuleId, bool>,
    moment: Moment,
    /// What all the above was made from.
    seen: Option<Seen>,
    cursor: RowCursor,
    /// The selected piece of the cursor's row, by its place among the stops. `None` selects the whole row.
    stop: Option<usize>,
    /// Where the pane was sent, until it knows its size and goes there.
    destination: Option<Destination>,
    trail: Trail,
    sight: Sight,
}

impl Pane for GrammarPane {
    fn id(&self) -> PaneId {
        PaneId::Grammar
    }
}

impl Component for GrammarPane {
    fn update(&mut self, model: &mut Model) {
        self.watch_focus(model);
    }

    fn prepare(&mut self, model: &Model, area: Rect) {
        self.catch_up(model, area);
        self.sight = self.write(model);
    }

    fn draw(&self, buffer: &mut Buffer, is_active: bool) {
        self.sight.draw(buffer, &self.cursor, is_active);
    }

    fn handle_key(&mut self, key: KeyEvent, context: &mut Context) -> Handling {
        let Some(bound) = keys::KEYMAP.find(key) else { return self.go_back(key, context.model) };
        self.watch_focus(context.model);
        self.catch_up(context.model, self.cursor.area());
        (bound.action)(self, context);
        Handling::Handled
    }

    fn own_keys(&self) -> Option<KeyList> {
        Some(keys::KEYMAP.describe())
    }

    fn navigate(&mut self, motion: Motion, context: &mut Context) {
        self.watch_focus(context.model);
        self.catch_up(context.model, self.cursor.area());
        self.perform(motion, context);
    }

    fn click(&mut self, point: Position, context: &mut Context) {
        self.catch_up(context.model, self.cursor.area());
        if self.select_at(point, context.model) {
            self.perform(Motion::Follow, context);
        }
    }

    fn hints(&self, model: &Model) -> Vec<Hint> {
        self.suitable_hints(model)
    }

    fn source_line(&self, model: &Model) -> Option<usize> {
        if let Some(destination) = self.destination {
            return Some(destination.line);
        }
        self.seen.as_ref()?;
        Some(self.listing.tree.source.line(Span::at(self.selected_offset(model))))
    }
}
