//! The live parse: the textbook's table of steps, what there is to say about the present one, and the trees.
//!
//! | file | job |
//! |---|---|
//! | `arrangement` | shares the pane between the table and the trees, and the table among its columns |
//! | `notes` | the lines under the present step |
//! | `glr` | those of them that show a GLR parser's other stacks and readings |
//! | `verdict` | those that say what the rules make of the input |
//! | `table` | the rows in sight, with those lines among them |
//! | `trees` | as much of the trees as fits, under the input that they were made from |
//! | `tree_view` | the view in which whole trees scroll |
//!
//! Each looks only at what is in sight, however long the input is.

mod arrangement;
mod glr;
pub(in crate::tui) mod keys;
mod notes;
mod table;
mod title;
pub(in crate::tui) mod tree_view;
mod trees;
mod verdict;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use crate::document::Trace;
use crate::report::text::steps::{self, Notes, TraceText};
use crate::report::text::{diagnostics, tokens};
use crate::report::{Page, Row, Tone};
use crate::tui::actions::{opening, stepping};
use crate::tui::component::{Component, Context, Pane};
use crate::tui::keys::{Hint, Motion};
use crate::tui::model::{Model, PaneId};
use crate::tui::prompts;
use crate::tui::widgets::frame;
use arrangement::{DIVIDER, Needs, TreePlace};
use table::StepTable;

const TREE_OFFER: &str = " V whole tree ";
/// Where the trees have no place, the last step leaves its table so many lines, and the tree gets the rest.
const TABLE_AT_END: usize = 4;
/// The line above a tree, its root, and the root's children with their tokens.
const LEAST_FOR_TREE: usize = 5;
/// What an edit did leaves the steps so many lines.
const LEAST_FOR_STEPS: usize = 4;

#[derive(Default)]
pub(super) struct ParsePane {
    area: Rect,
    title: Row,
    needs: Needs,
    notes: Notes,
    /// The revision of the trace that those two are of.
    trace_revision: Option<u64>,
    table: StepTable,
    /// What the last edit did to the parse, and the revision of the trace that this was written for.
    edit_effect: Option<(u64, Page)>,
    /// All the rows in sight, of the table and of the trees.
    page: Page,
    has_trees: bool,
}

impl ParsePane {
    /// The rows for the foot of the pane. There are none once the user steps on after an edit.
    fn edit_effect(&mut self, model: &Model, height: usize) -> Vec<Row> {
        let Some((before, now)) = model.stepper.runs_around_edit() else { return Vec::new() };
        let (revision, width) = (model.stepper.trace_revision(), self.page.width);
        self.edit_effect.take_if(|(written_at, page)| *written_at != revision || page.width != width);
        let first = model.stepper.run_before_edits().unwrap_or(before);
        let write =
            || (revision, Page::written(width, |page| steps::write_edit_effect(page, first, before, now)));
        let mut page = self.edit_effect.get_or_insert_with(write).1.clone();
        page.keep(height.saturating_sub(LEAST_FOR_STEPS).min(height * 2 / 3), Row::of(Tone::Dim, " …"));
        page.rows
    }

    /// Where the trees have no place of their own, an accepted input still ends in its tree if the notes allow.
    fn place_for_trees(&self, model: &Model, trace: &dyn TraceText, height: usize) -> TreePlace {
        let width = self.page.width;
        let place = self.needs.place_for_trees(width, height);
        let is_accepted = model.stepper.is_at_end() && model.stepper.trace().error_count() == 0;
        if !matches!(place, TreePlace::Nowhere) || !is_accepted {
            return place;
        }
        for table_height in TABLE_AT_END..=height.saturating_sub(LEAST_FOR_TREE) {
            let room = table::Room { width, usual_height: table_height, most_height: height };
            let table = StepTable::new(model, trace, &self.notes, self.needs.columns(width), room);
            if !table.lacks_notes && table.rows.len() <= table_height {
                return TreePlace::Under { table_height };
            }
        }
        place
    }

    fn write_steps(&mut self, model: &Model, trace: &dyn TraceText, height: usize) {
        if self.trace_revision != Some(model.stepper.trace_revision()) {
            self.trace_revision = Some(model.stepper.trace_revision());
            self.needs = Needs::of(trace);
            self.notes = trace.notes();
        }
        let width = self.page.width;
        let place = self.place_for_trees(model, trace, height);
        let (table_width, usual_height) = match place {
            TreePlace::Beside { table_width } => (table_width, height),
            TreePlace::Under { table_height } => (width, table_height),
            TreePlace::Nowhere => (width, height),
        };
        let room = table::Room { width: table_width, usual_height, most_height: height };
        let columns = self.needs.columns(table_width);
        self.table = StepTable::new(model, trace, &self.notes, columns, room);
        match place {
            TreePlace::Beside { .. } => {
                let trees_width = width - table_width - DIVIDER.chars().count();
                let mut right = vec![trees::input_row(model, trees_width), Row::new()];
                right.extend(trees::draw(model, trees_width, height.saturating_sub(right.len())));
                right.resize(height, Row::new());
                let right: Vec<_> =
                    right.into_iter().map(|row| Row::of(Tone::Dim, DIVIDER).then(row)).collect();
                self.page.side_by_side(&self.table.rows, table_width, &right);
            }
            TreePlace::Under { .. } => {
                // The trees have a line above them. The steps to come get the rows that they do not need yet.
                let room = height.saturating_sub(self.table.rows.len().max(usual_height) + 1);
                let trees = trees::draw(model, width, room);
                self.table.add_later_steps(trace, columns, room.saturating_sub(trees.len()));
                let rows = &mut self.page.rows;
                rows.clone_from(&self.table.rows);
                rows.resize(rows.len().max(usual_height), Row::new());
                rows.push(trees::rule_with_input(model, width));
                rows.extend(trees);
            }
            TreePlace::Nowhere => self.page.rows.clone_from(&self.table.rows),
        }
    }
}

impl Pane for ParsePane {
    fn id(&self) -> PaneId {
        PaneId::Parse
    }
}

impl Component for ParsePane {
    fn prepare(&mut self, model: &Model, area: Rect) {
        let inner = frame::inside(area);
        let trace = model.stepper.trace();
        self.area = area;
        self.title = title::with_depth(title::title("Parse", model), model, inner.width.into());
        self.page = Page::new(inner.width.into());
        self.table = StepTable::default();
        self.has_trees = trace.has_trees(model.stepper.step());
        if opening::awaits_example(model) {
            self.title = frame::title("Parse", None);
            self.page.note("Looking for an input that meets this conflict…");
        } else if let Some(text) = trace.text() {
            let effect = self.edit_effect(model, inner.height.into());
            let height = usize::from(inner.height) - effect.len();
            self.write_steps(model, text, height);
            self.page.rows.resize(height, Row::new());
            self.page.rows.extend(effect);
        } else if let Trace::Unreadable(rejection) = trace {
            for error in &rejection.errors {
                diagnostics::write(&mut self.page, &rejection.source, error, false);
            }
            self.page.gap();
            self.page.note("Press i to type the input again.");
            if let Some(name) = model.document.suggested_lexer(model.stepper.input()) {
                self.page.note(tokens::lexer_suggestion(name));
            }
            self.page.keep(inner.height.into(), Row::of(Tone::Dim, " …"));
        } else {
            self.page.note("Parsing…");
        }
    }

    fn draw(&self, buffer: &mut Buffer, is_active: bool) {
        frame::border(buffer, self.area, &self.title, is_active);
        let inner = frame::inside(self.area);
        if inner.is_empty() {
            return;
        }
        frame::rows(buffer, inner, &self.page.rows);
        if let Some(line) = self.table.present_line {
            let width = inner.width.min(self.table.width as u16);
            let place = Rect { y: inner.y + line as u16, width, height: 1, ..inner };
            buffer.set_style(place, Style::new().bold());
            frame::rows(buffer, Rect { x: inner.x - 1, width: 1, ..place }, &[Row::of(Tone::Strong, "▸")]);
        }
        let mut note = self.table.hidden_steps();
        if self.has_trees && is_active && note.chars().count() + TREE_OFFER.len() <= inner.width.into() {
            note += TREE_OFFER;
        }
        frame::note_on_border(buffer, inner, &note);
    }

    fn navigate(&mut self, motion: Motion, context: &mut Context) {
        match motion {
            Motion::Vertical(direction) | Motion::Horizontal(direction) | Motion::Wheel(direction) => {
                stepping::step_by(context.model, direction.sign());
            }
            Motion::Page(direction) => stepping::step_by_page(context.model, direction),
            Motion::Follow => prompts::input::ask(context),
        }
    }

    fn click(&mut self, point: Position, context: &mut Context) {
        let inner = frame::inside(self.area);
        if inner.contains(point)
            && let Some(step) = self.table.step_at((point.x - inner.x).into(), (point.y - inner.y).into())
        {
            context.model.stepper.pause();
            context.model.go_to_step(step);
        }
    }

    fn hints(&self, model: &Model) -> Vec<Hint> {
        keys::hints(model)
    }
}
