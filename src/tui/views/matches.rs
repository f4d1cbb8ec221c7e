//! A list of matches to choose from: a rule's states, a symbol's uses, or what `find` found.
//!
//! It can have a row for each state, so only the rows in sight are written.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use crate::base::words;
use crate::grammar::{RuleId, Symbol};
use crate::lookup::Match;
use crate::report::text::{find, phrases};
use crate::report::{Page, Row, Tone};
use crate::tui::component::{Component, Context, Placement, View};
use crate::tui::keys::{Hint, Motion};
use crate::tui::model::{MatchList, Model};
use crate::tui::widgets::{RowCursor, frame};

/// The most that a note in place of an empty list takes.
const ROWS_FOR_NOTE: usize = 2;

pub fn states_of(model: &Model, rule: RuleId) -> Matches {
    let matches = model.lookup().states_of(rule);
    let count = words::count(matches.len(), if model.is_top_down() { "cell" } else { "state" });
    let title = frame::title(&count, [find::numbered_rule(model.grammar(), rule)]);
    Matches::new(title, model.list_of(matches), "No sentence uses this rule, so the table leaves it out.")
}

pub fn mentions_of(model: &Model, symbol: Symbol) -> Matches {
    let matches = model.lookup().mentions(symbol);
    let uses = matches.iter().filter(|found| matches!(found, Match::Use(..))).count();
    let uses = Row::of(Tone::Plain, format!("used in {}", words::count(uses, "rule")));
    let title = frame::title("Definition and uses", [phrases::symbol(model.grammar(), symbol), uses]);
    Matches::new(title, model.list_of(matches), "No rule has this symbol.")
}

#[derive(Default)]
pub struct Matches {
    title: Row,
    list: MatchList,
    /// Shown if the list is empty. Each of its lines is a paragraph.
    note: &'static str,
    cursor: RowCursor,
    rows: Vec<Row>,
}

impl Matches {
    pub fn new(title: Row, list: MatchList, note: &'static str) -> Self {
        Self { title, cursor: RowCursor::new(list.matches.len()), list, note, rows: Vec::new() }
    }

    pub fn list(&self) -> &MatchList {
        &self.list
    }
}

impl Component for Matches {
    fn prepare(&mut self, model: &Model, area: Rect) {
        self.cursor.place(area, 0);
        let width = frame::inside(area).width.into();
        let mut page = Page::new(width);
        for &found in &self.list.matches[self.cursor.in_sight()] {
            page.push(find::row(model.table(), found, width));
        }
        if self.list.matches.is_empty() {
            for paragraph in self.note.lines() {
                page.note(paragraph);
            }
        }
        self.rows = page.rows;
    }

    fn draw(&self, buffer: &mut Buffer, is_active: bool) {
        let area = self.cursor.area();
        frame::border(buffer, area, &self.title, is_active);
        frame::rows(buffer, frame::inside(area), &self.rows);
        self.cursor.draw_marker(buffer);
        self.cursor.draw_note(buffer, "", "");
    }

    fn navigate(&mut self, motion: Motion, context: &mut Context) {
        if motion == Motion::Follow {
            return context.model.choose_match(self.list.clone(), self.cursor.row());
        }
        self.cursor.navigate(motion);
        context.change_nothing();
    }

    fn click(&mut self, point: Position, context: &mut Context) {
        match self.cursor.row_at(point) {
            Some(row) if row == self.cursor.row() => self.navigate(Motion::Follow, context),
            Some(row) => self.cursor.select(row),
            None => {}
        }
    }

    fn hints(&self, _model: &Model) -> Vec<Hint> {
        let mut hints = Vec::new();
        if self.list.matches.len() > 1 {
            hints.push(Hint::of("↑"));
        }
        if !self.list.matches.is_empty() {
            hints.push(Hint { words: Some("go there"), ..Hint::of("Enter") });
        }
        hints.push(Hint::of("Esc"));
        hints
    }

    fn source_line(&self, model: &Model) -> Option<usize> {
        let grammar = model.grammar();
        Some(grammar.source.line(self.list.matches.get(self.cursor.row())?.span(grammar)?))
    }
}

impl View for Matches {
    fn placement(&self) -> Placement {
        Placement::Fitted
    }

    fn measure(&mut self, _model: &Model, _width: u16) -> usize {
        if self.list.matches.is_empty() { ROWS_FOR_NOTE } else { self.list.matches.len() }
    }

    fn outlasts_table(&self) -> bool {
        false
    }
}
