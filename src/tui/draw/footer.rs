//! The bottom of the screen: the hints, a message, or the text field.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::widgets::{Clear, Widget};

use super::{frame, hints};
use crate::base::words;
use crate::report::{Page, Row, Tone};
use crate::tui::state::{App, Prompt, Question};

/// What stands before the field, and what is said above it.
fn question(app: &App, prompt: &Prompt) -> (String, Option<String>) {
    let tokens = || {
        words::list(
            app.grammar().columns().iter().rev().skip(1).rev().map(|&terminal| app.grammar().label(terminal)),
            "and",
            12,
        )
    };
    match &prompt.question {
        Question::Input => (" input: ".into(), Some(format!("Ctrl-U clears. The tokens are {}", tokens()))),
        Question::Command
            if prompt.field.value().starts_with("%prec")
                && !prompt.field.value().starts_with("%precedence") =>
        {
            (
                " :".into(),
                app.rule_in_hand().map(|rule| {
                    format!(
                        "For the rule {}. With no token, its %prec is cleared.",
                        app.grammar().rule_text(rule)
                    )
                }),
            )
        }
        Question::Command => (" :".into(), Some("A declaration such as %left '+' '-', or w to save".into())),
        Question::State => (" go to state: ".into(), None),
        Question::Find => (" find: ".into(), None),
        Question::Quit => {
            (" There are unsaved edits.  w: save and quit   y: quit anyway   n: stay ".into(), None)
        }
        Question::Overwrite { path, why, .. } => (
            " Replace it?  y: yes   n: no ".into(),
            Some(format!("{} {why}.", path.file_name().unwrap_or_default().display())),
        ),
    }
}

/// Returns where the caret goes, if a field is open.
pub fn draw(app: &App, buffer: &mut Buffer, screen: Rect) -> Option<Position> {
    let (mut page, width) = (Page::new(screen.width.into()), usize::from(screen.width));
    let (mut caret, mut message) = (None, app.status.clone());
    let last = match &app.view.prompt {
        None => hints::row(app, width),
        Some(prompt) => {
            let (label, help) = question(app, prompt);
            let label = Row::of(Tone::Strong, label);
            let scroll = prompt.field.visual_scroll(width.saturating_sub(label.width() + 1));
            caret = Some(
                (label.width() + prompt.field.visual_cursor().saturating_sub(scroll))
                    .min(width.saturating_sub(1)) as u16,
            );
            message = help.map(|help| Row::of(Tone::Dim, help).clipped(width.saturating_sub(1)));
            label.then(Row::of(Tone::Plain, prompt.field.value()).columns(scroll, scroll + width))
        }
    };
    message.into_iter().for_each(|message| page.wrap(Row::of(Tone::Plain, " ").then(message), 1));
    page.rows.truncate(3);
    let is_one_line = page.rows.len() == 1;
    // A message of one line leaves the panes whole, and the hints get what is left of its line.
    match page.rows.pop_if(|_| caret.is_none() && is_one_line) {
        Some(message) => {
            let hints = hints::row(app, width.saturating_sub(message.width() + 2));
            page.push(if message.width() + 2 + hints.width() <= width {
                message.plain("  ").then(hints)
            } else {
                message
            });
        }
        None => page.push(last),
    }
    let height = (page.rows.len() as u16).min(screen.height);
    let area = Rect { y: screen.bottom() - height, height, ..screen };
    Clear.render(area, buffer);
    frame::rows(buffer, area, &page.rows[page.rows.len() - usize::from(height)..]);
    caret.map(|x| Position::new(x, screen.bottom().saturating_sub(1)))
}
