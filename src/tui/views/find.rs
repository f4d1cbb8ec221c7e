//! The states, symbols and rules that match what is being typed on the bottom line.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::paged::{PageView, Paged};
use crate::report::Page;
use crate::report::text::find;
use crate::tui::component::{Component, Context, Handling, Placement, View};
use crate::tui::keys::{Direction, Hint, Motion};
use crate::tui::model::Model;
use crate::tui::widgets::{Field, FieldEvent, PromptLine};

pub fn open(context: &mut Context) {
    context.show(view());
}

pub fn next_match(context: &mut Context, _direction: crate::tui::keys::Direction) {
    open(context);
}

fn view() -> impl View {
    Find { field: Field::default(), matches: Paged::new(Matches { query: String::new() }) }
}

struct Find {
    field: Field,
    matches: Paged<Matches>,
}

impl Find {
    fn search_again(&mut self) {
        self.matches = Paged::new(Matches { query: self.field.text().into() });
    }

    fn submit(&self, context: &mut Context) {
        let query = self.field.text().trim();
        context.model.focus.leave_views();
        let best = || find::matches(context.model.table(), query).first()?.link;
        match self.matches.selected_link().or_else(best) {
            Some(link) => context.follow(link),
            None => context.model.say(format!("Nothing matches `{query}`.")),
        }
    }
}

impl Component for Find {
    fn prepare(&mut self, model: &Model, area: Rect) {
        self.matches.prepare(model, area);
    }

    fn draw(&self, buffer: &mut Buffer, is_active: bool) {
        self.matches.draw(buffer, is_active);
    }

    fn handle_key(&mut self, key: KeyEvent, context: &mut Context) -> Handling {
        match key.code {
            KeyCode::Up => self.navigate(Motion::Vertical(Direction::Back), context),
            KeyCode::Down | KeyCode::Tab => self.navigate(Motion::Vertical(Direction::Forward), context),
            _ => match self.field.handle_key(key) {
                FieldEvent::Submitted => self.submit(context),
                FieldEvent::Cancelled => context.model.focus.leave_views(),
                FieldEvent::Changed => self.search_again(),
                FieldEvent::Unchanged => {}
            },
        }
        Handling::Handled
    }

    fn paste(&mut self, text: &str, _context: &mut Context) -> Handling {
        self.field.paste(text);
        self.search_again();
        Handling::Handled
    }

    fn navigate(&mut self, motion: Motion, context: &mut Context) {
        self.matches.navigate(motion, context);
    }

    /// The field takes the place of the hints.
    fn hints(&self, _model: &Model) -> Vec<Hint> {
        Vec::new()
    }
}

impl View for Find {
    fn placement(&self) -> Placement {
        Placement::Whole
    }

    fn measure(&mut self, model: &Model, width: u16) -> usize {
        self.matches.measure(model, width)
    }

    fn prompt_line(&self) -> Option<PromptLine<'_>> {
        Some(PromptLine { label: " find: ", note: None, field: Some(&self.field) })
    }
}

struct Matches {
    query: String,
}

impl PageView for Matches {
    fn title(&self, _model: &Model) -> String {
        "Find a symbol, a rule or a state".into()
    }

    fn write(&self, page: &mut Page, model: &Model) {
        page.rows = find::matches(model.table(), &self.query);
        if !page.rows.is_empty() {
            return;
        }
        if self.query.trim().is_empty() {
            page.note("Type part of a name, some symbols of a rule, or a number.");
        } else {
            page.note("Nothing matches.");
        }
    }
}
