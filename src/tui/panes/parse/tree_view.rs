//! The trees at the present step with every node, in a window that scrolls both ways.
//!
//! The picture of a large tree is mostly blank, so the window keeps to the nodes: moving one way may move it
//! the other way too. Every node can still be reached. Up and down go through all the levels, and sideways
//! leaves the levels in sight only when they have no more nodes on that side.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::title;
use crate::base::words;
use crate::report::Row;
use crate::report::drawing::partial_tree::{LINES_PER_LEVEL, WholeTrees};
use crate::tui::component::{Component, Context, Placement, View};
use crate::tui::keys::{Direction, Hint, Motion};
use crate::tui::model::Model;
use crate::tui::widgets::frame;

/// A press moves the window sideways by this part of its width, so that most of it stays in sight.
const MOVES_PER_WIDTH: usize = 3;

/// Beside the middle of the outermost node, room for half of a long name.
const NAME_MARGIN: usize = 10;

/// A step of one parse.
#[derive(Clone, Copy, PartialEq, Eq)]
struct ParseStep {
    trace_revision: u64,
    step: usize,
}

pub(in crate::tui) struct TreeView {
    area: Rect,
    title: Row,
    trees: WholeTrees,
    laid_out_for: Option<ParseStep>,
    /// The first level and the first column in sight.
    top: usize,
    left: usize,
    /// Until the user scrolls, the window follows the newest root.
    is_scrolled: bool,
    rows: Vec<Row>,
}

impl TreeView {
    pub(super) fn new() -> Self {
        Self {
            area: Rect::default(),
            title: Row::new(),
            trees: WholeTrees::default(),
            laid_out_for: None,
            top: 0,
            left: 0,
            is_scrolled: false,
            rows: Vec::new(),
        }
    }

    fn width(&self) -> usize {
        frame::inside(self.area).width.into()
    }

    /// The last level needs no line for its branches.
    fn level_count(&self) -> usize {
        usize::from(frame::inside(self.area).height).div_ceil(LINES_PER_LEVEL).max(1)
    }

    fn levels(&self) -> Range<usize> {
        self.top..self.trees.level_count().min(self.top + self.level_count())
    }

    fn columns(&self) -> Range<usize> {
        self.left..self.left + self.width()
    }

    fn stay_on_picture(&mut self) {
        self.top = self.top.min(self.trees.level_count().saturating_sub(self.level_count()));
        self.left = self.left.min(self.trees.width().saturating_sub(self.width()));
    }

    fn centre_on(&mut self, column: usize) {
        self.left = column.saturating_sub(self.width() / 2);
        self.stay_on_picture();
    }

    fn has_node_in_columns(&self, level: usize) -> bool {
        self.trees.node_from(level, self.left).is_some_and(|column| self.columns().contains(&column))
    }

    fn is_blank(&self) -> bool {
        !self.levels().any(|level| self.has_node_in_columns(level))
    }

    /// Of the levels in sight, the column of the nearest node on one side of a column.
    fn next_node(&self, column: usize, direction: Direction) -> Option<usize> {
        match direction {
            Direction::Back => self.levels().filter_map(|level| self.trees.node_before(level, column)).max(),
            Direction::Forward => self.levels().filter_map(|level| self.trees.node_from(level, column)).min(),
        }
    }

    /// Moves sideways to where the levels in sight have their nodes.
    fn follow_sideways(&mut self) {
        let first = self.next_node(0, Direction::Forward).unwrap_or(0);
        let last = self.next_node(usize::MAX, Direction::Back).unwrap_or(0);
        let wanted = first.saturating_sub(NAME_MARGIN)..last + NAME_MARGIN;
        self.left = start_over(wanted, self.left, self.width());
        self.stay_on_picture();
        if self.is_blank()
            && let Some(column) = self.next_node(self.left, Direction::Forward)
        {
            self.centre_on(column);
        }
    }

    /// Moves up or down to where the columns in sight have their nodes.
    fn follow_up_or_down(&mut self) {
        let mut levels = (0..self.trees.level_count()).filter(|&level| self.has_node_in_columns(level));
        let Some(first) = levels.next() else { return };
        let last = levels.next_back().unwrap_or(first);
        self.top = start_over(first..last + 1, self.top, self.level_count());
        self.stay_on_picture();
    }

    fn scroll_down(&mut self, levels: isize) {
        let before = self.top;
        self.top = self.top.saturating_add_signed(levels);
        self.stay_on_picture();
        if self.top != before {
            self.follow_sideways();
        }
    }

    fn scroll_sideways(&mut self, direction: Direction) {
        let edge = if direction == Direction::Back { self.left } else { self.columns().end };
        let next_node = self.next_node(edge, direction);
        let columns = (self.width() / MOVES_PER_WIDTH).max(1);
        self.left = self.left.saturating_add_signed(direction.sign() * columns as isize);
        self.stay_on_picture();
        match next_node {
            Some(column) if self.is_blank() => self.centre_on(column),
            Some(_) => {}
            None => self.follow_up_or_down(),
        }
    }

    /// What is out of sight on each side, for the border.
    fn hidden_parts(&self) -> String {
        let sides = [
            ('↑', self.top, "level"),
            ('↓', self.trees.level_count() - self.levels().end, "level"),
            ('‹', self.left, "column"),
            ('›', self.trees.width().saturating_sub(self.columns().end), "column"),
        ];
        let mut note = String::new();
        for (arrow, count, unit) in sides {
            if count > 0 {
                note += &format!(" {arrow} {} ", words::count(count, unit));
            }
        }
        note
    }
}

/// The nearest place to `start` at which a window of this length has as much of `wanted` as it can.
fn start_over(wanted: Range<usize>, start: usize, length: usize) -> usize {
    let ending_with_it = wanted.end.saturating_sub(length);
    start.clamp(wanted.start.min(ending_with_it), wanted.start.max(ending_with_it))
}

impl Component for TreeView {
    fn prepare(&mut self, model: &Model, area: Rect) {
        let stepper = &model.stepper;
        self.area = area;
        self.title = title::title("Whole tree", model);
        let present = ParseStep { trace_revision: stepper.trace_revision(), step: stepper.step() };
        let is_new = self.laid_out_for != Some(present);
        if is_new {
            self.laid_out_for = Some(present);
            self.trees = stepper.trace().whole_trees(present.step);
        }
        if !self.is_scrolled {
            self.centre_on(self.trees.node_before(0, usize::MAX).unwrap_or(0));
        }
        self.stay_on_picture();
        if is_new {
            self.follow_sideways();
        }
        self.rows = match stepper.trace().input() {
            Some(input) if self.trees.level_count() > 0 => {
                self.trees.draw(model.grammar(), input, self.levels(), self.columns())
            }
            _ => vec![Row::new().dim("There is no tree at this step.")],
        };
    }

    fn draw(&self, buffer: &mut Buffer, is_active: bool) {
        frame::border(buffer, self.area, &self.title, is_active);
        let inner = frame::inside(self.area);
        if !inner.is_empty() {
            frame::rows(buffer, inner, &self.rows);
            frame::note_on_border(buffer, inner, &self.hidden_parts());
        }
    }

    fn navigate(&mut self, motion: Motion, context: &mut Context) {
        context.change_nothing();
        let before = (self.top, self.left);
        match motion {
            Motion::Vertical(direction) | Motion::Wheel(direction) => self.scroll_down(direction.sign()),
            Motion::Page(direction) => {
                self.scroll_down(direction.sign() * (self.level_count() as isize - 1).max(1));
            }
            Motion::Horizontal(direction) => self.scroll_sideways(direction),
            Motion::Follow => {}
        }
        self.is_scrolled |= (self.top, self.left) != before;
    }

    fn hints(&self, model: &Model) -> Vec<Hint> {
        let mut hints = Vec::new();
        if self.trees.width() > self.width() {
            hints.push(Hint { key: "h", words: Some("scroll sideways") });
        }
        if self.trees.level_count() > self.level_count() {
            hints.extend([Hint { key: "↑", words: Some("scroll") }, Hint::of("PgUp")]);
        }
        hints.push(Hint::of("Esc"));
        if model.stepper.trace().step_count() > 1 {
            hints.extend(Hint::list(&["←", "Home"]));
        }
        hints
    }
}

impl View for TreeView {
    fn placement(&self) -> Placement {
        Placement::Whole
    }

    fn measure(&mut self, _model: &Model, _width: u16) -> usize {
        self.trees.level_count() * LINES_PER_LEVEL
    }
}
