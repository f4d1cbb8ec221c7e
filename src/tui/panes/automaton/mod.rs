//! The states and their transitions, as a pane and as a view over the whole screen.
//!
//! The selected state follows the cursor, and so the parse. The user can walk away from it along the arrows,
//! and the cursor stays behind.

mod keys;
mod page;
mod picture;
mod walk;

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::widgets::{Clear, Widget};

use crate::document::Trace;
use crate::document::queries::MergedStates;
use crate::explain::Merge;
use crate::report::drawing::automaton::{self, Closures, Highlights, Neighbours, ParserPath, Size, merged};
use crate::report::{Row, Tone};
use crate::tui::component::{Component, Context, Handling, Pane, Placement, View};
use crate::tui::keys::{Direction, Hint, KeyList, Motion};
use crate::tui::model::{Model, PaneId};
use crate::tui::widgets::{PageWindow, frame};
use picture::Picture;
use walk::Walk;

/// Under the drawing, a row tells of the parser and one of the selection.
const ROWS_OF_WORDS: u16 = 2;
/// A lower pane gives all its rows to the drawing.
const LOWEST_WITH_WORDS: u16 = 10;
/// The LR(1) states share the screen with the drawing only if that keeps room for a few boxes.
const LOWEST_BESIDE_MERGE: u16 = 20;
const BORDER_ROWS: u16 = 2;

/// Opens the automaton over the whole screen, or closes it.
pub fn toggle(context: &mut Context) {
    context.toggle(AutomatonPane { is_view: true, wants_merge: true, ..AutomatonPane::default() });
}

/// What the next frame scrolls to.
#[derive(Clone, Copy)]
enum Sight {
    State,
    Arrow,
}

/// The selection goes back to the cursor when any of these changes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Moment {
    table_revision: u64,
    cursor_moves: u64,
    visits: u64,
    step: usize,
}

#[derive(Default)]
pub struct AutomatonPane {
    is_view: bool,
    moment: Option<Moment>,
    walk: Walk,
    closures: Closures,
    /// Whether to show the LR(1) states behind the selected one, if it has a conflict from merging.
    wants_merge: bool,
    sight: Option<Sight>,
    path: ParserPath,
    picture: Picture,
    /// What the figure of a whole automaton was arranged for.
    arranged_for: Option<(Size, Closures)>,
    /// The drawing's, with its border. It is empty if the LR(1) states take all the room.
    area: Rect,
    title: Row,
    words: Vec<Row>,
    legend: Row,
    out_of_sight: String,
    merge_window: PageWindow,
    shows_merge: bool,
}

impl AutomatonPane {
    /// A key can come before the frame that follows a new table, so all that uses the walk calls this first.
    fn follow_model(&mut self, model: &Model) {
        let moment = Moment {
            table_revision: model.table_revision(),
            cursor_moves: model.selection.cursor_moves(),
            visits: model.selection.visits(),
            step: model.stepper.step(),
        };
        let last = self.moment.replace(moment);
        if last == Some(moment) {
            return;
        }
        if last.is_none_or(|last| last.table_revision != moment.table_revision) {
            self.walk = Walk::new(model.table());
            self.arranged_for = None;
        }
        self.walk.start_at(model.table(), model.cursor().state);
        self.sight = Some(Sight::State);
        if last.is_some() {
            self.note_arrival();
        }
    }

    fn note_arrival(&mut self) {
        self.sight = Some(Sight::State);
        self.wants_merge = false;
        self.merge_window.rewind();
    }

    fn merge<'a>(&self, model: &'a Model) -> Option<&'a Merge> {
        model.document.result::<MergedStates>().filter(|merge| merge.cell.state == self.walk.state())
    }

    fn is_merge_alone(&self) -> bool {
        self.shows_merge && self.area.is_empty()
    }

    /// Returns what is left of `area` for the drawing.
    fn prepare_merge(&mut self, model: &Model, area: Rect) -> Rect {
        self.shows_merge = false;
        let Some(merge) = self.merge(model) else { return area };
        if !self.wants_merge {
            return area;
        }
        self.shows_merge = true;
        self.merge_window.write(frame::inside(area).width, model.revision(), |page| {
            page.rows = merged::page(model.table(), merge, page.width).rows;
        });
        let needed =
            u16::try_from(self.merge_window.rows().len()).unwrap_or(u16::MAX).saturating_add(BORDER_ROWS);
        let left = area.height.saturating_sub(needed);
        let height = if left >= LOWEST_BESIDE_MERGE { left } else { 0 };
        let title =
            frame::title("Automaton", [Row::of(Tone::Plain, format!("inside state {}", merge.cell.state))]);
        self.merge_window.place(Rect { y: area.y + height, height: area.height - height, ..area }, title);
        Rect { height, ..area }
    }

    fn arrange(&mut self, model: &Model, size: Size) {
        let table = model.table();
        if let Some(layers) = &self.walk.layers {
            if self.arranged_for != Some((size, self.closures)) {
                self.arranged_for = Some((size, self.closures));
                self.picture.figure = automaton::whole(table, layers, size, self.closures);
                self.sight.get_or_insert(Sight::State);
            }
            return;
        }
        let [before, after] = [Direction::Back, Direction::Forward].map(|side| {
            let is_chosen = self.walk.choice().is_some_and(|choice| choice.side == side);
            let wanted = if is_chosen { self.walk.far_end() } else { self.likeliest(side, model) };
            Neighbours { states: self.walk.neighbours(side), wanted }
        });
        self.picture.figure = automaton::around(table, self.walk.state(), before, after, size);
    }

    /// Each thing is brought into sight in turn, so the last is the one that is sure to be there.
    fn scroll_to(&mut self, sight: Sight) {
        let figure = &self.picture.figure;
        let state = figure.area_of(self.walk.state());
        let areas = match sight {
            Sight::State => {
                let next = self
                    .path
                    .next
                    .filter(|next| Some(next.from) == self.path.top && next.from == self.walk.state());
                [None, next.and_then(|next| figure.area_of_label(next)), state]
            }
            Sight::Arrow => [
                self.walk.far_end().and_then(|other| figure.area_of(other)),
                state,
                self.walk.chosen().and_then(|arrow| figure.area_of_label(arrow)),
            ],
        };
        for area in areas {
            self.picture.reveal(area);
        }
    }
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
        if self.is_view && model.is_top_down() {
            return model.focus.leave_views();
        }
        // The document keeps one result of a kind, so the pane must not ask while the view may.
        let is_focused_pane = !model.focus.is_on_view() && model.focus.pane() == PaneId::Automaton;
        if model.is_top_down() || !(self.is_view || is_focused_pane) {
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
        if let Some(sight) = self.sight.take() {
            self.scroll_to(sight);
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
        if self.moment.is_none_or(|moment| moment.table_revision != context.model.table_revision()) {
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
        if self.moment?.table_revision != model.table_revision() {
            return None;
        }
        let &item = model.table().automaton.kernel(self.walk.state()).first()?;
        Some(model.grammar().rule_line(model.grammar().items.rule(item)))
    }
}
