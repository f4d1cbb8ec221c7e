//! The precedence levels as a list, and under them the conflicts' tokens that have none.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{frame, paged};
use crate::report::text::phrases;
use crate::report::{Link, Page, Row, Tone};
use crate::tui::state::{App, Pane};

pub fn draw(app: &mut App, buffer: &mut Buffer, area: Rect) {
    let title = frame::title("Precedence", [Row::of(Tone::Plain, "loosest first")]);
    paged::pane(app, buffer, area, Pane::Levels, title, write);
}

fn write(page: &mut Page, app: &App) {
    let (grammar, rows) = (app.grammar(), app.level_rows());
    let cursor = app.level_cursor(&rows);
    if grammar.levels.is_empty() {
        page.note("No levels yet.");
    }
    for (row, tokens) in rows.iter().enumerate().filter(|(_, tokens)| !tokens.is_empty()) {
        let name = grammar.levels.get(row).map_or(Row::of(Tone::Bad, "none yet"), |level| {
            Row::of(Tone::Reduce, level.associativity.directive())
        });
        let cells = tokens.iter().enumerate().map(|(column, &token)| match cursor == Some((row, column)) {
            true => Row::of(Tone::Marked, format!("[{}]", grammar.label(token))),
            false => phrases::symbol(grammar, token),
        });
        page.wrap(name.padded(12).then(Row::joined(cells, " ")).link(Link::Token(tokens[0])), 12);
    }
    if cursor.is_some_and(|(row, _)| row == grammar.levels.len()) {
        page.note("These are in conflicts. K gives the one in brackets a level.");
    }
    if let Some(rule) = app.rule_in_hand() {
        let token = grammar.precedence_token(rule).map_or("no token".into(), |token| {
            let how =
                if grammar.rules[rule].precedence_override.is_some() { "%prec" } else { "its last token" };
            format!("{how}\u{a0}{}", grammar.label(token))
        });
        page.gap();
        page.wrap(phrases::rule(grammar, rule).dim(format!(" goes by {token}")), 2);
    }
}
