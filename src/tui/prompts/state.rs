//! Asks for the number of a state to go to.

use super::text::{TextPrompt, TextQuestion};
use crate::tui::component::Context;

pub fn ask(context: &mut Context) {
    context.ask(TextPrompt::new(StateNumber, ""));
}

struct StateNumber;

impl TextQuestion for StateNumber {
    const LABEL: &'static str = " go to state: ";

    fn submit(&self, text: &str, context: &mut Context) {
        let text = text.trim();
        match text.parse() {
            Ok(number) => context.model.visit_state_number(number),
            Err(_) if text.is_empty() => {}
            Err(_) => context.model.complain(format!("`{text}` is no state number.")),
        }
    }
}
