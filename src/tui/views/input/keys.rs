//! Going to a place in the input, and choosing another token.

use super::InputView;
use crate::tui::component::Context;
use crate::tui::keys::{Keymap, bind};
use crate::tui::prompts::text::{TextPrompt, TextQuestion};

pub(super) static KEYMAP: Keymap<fn(&InputView, &mut Context)> = Keymap {
    title: "In the input view",
    bindings: &[
        bind(
            &[("g", |_, context| context.ask(TextPrompt::new(Place, "")))],
            "go to line",
            "run to a line, or to LINE:COLUMN",
        ),
        bind(&[("o", take_other_token)], "other token", "take the next of the tokens that a guess could be"),
        bind(
            &[("=", |view, context| context.ask(TextPrompt::new(TokenName { at: view.selected }, "")))],
            "choose token",
            "say which token this text is",
        ),
    ],
};

fn take_other_token(view: &InputView, context: &mut Context) {
    let model = &mut *context.model;
    let Some(input) = model.stepper.trace().input() else { return };
    let candidates = input.guess_at(view.selected).map_or(&[][..], |guess| &guess.candidates);
    let present = input.terminal(view.selected);
    let next = candidates
        .iter()
        .position(|&candidate| candidate == present)
        .map_or(0, |position| (position + 1) % candidates.len());
    match candidates.get(next) {
        Some(&other) if other != present => model.choose_token(view.selected, other),
        _ => model.say("No other token is likely here. = lets you name one."),
    }
}

struct Place;

impl TextQuestion for Place {
    const LABEL: &'static str = " run to line, or line:column: ";

    fn submit(&self, text: &str, context: &mut Context) {
        let model = &mut *context.model;
        let (line, column) = text.split_once(':').unwrap_or((text, "1"));
        match (line.trim().parse(), column.trim().parse(), model.stepper.trace().input()) {
            (Ok(line), Ok(column), Some(input)) => model.run_to_token(input.token_at_place(line, column)),
            _ if text.trim().is_empty() => {}
            _ => model.complain(format!("`{}` is no place. Type a line, such as 12, or 12:5.", text.trim())),
        }
    }
}

struct TokenName {
    at: usize,
}

impl TextQuestion for TokenName {
    const LABEL: &'static str = " this text is the token: ";

    fn submit(&self, text: &str, context: &mut Context) {
        let model = &mut *context.model;
        match model.grammar().terminal_called(text.trim()) {
            Some(terminal) => model.choose_token(self.at, terminal),
            None if text.trim().is_empty() => {}
            None => model.complain(format!("`{}` is no token of this grammar.", text.trim())),
        }
    }
}
