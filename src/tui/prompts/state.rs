//! Asks for the number of a state to go to. A `#` with the number means the other numbering.

use super::text::{TextPrompt, TextQuestion};
use crate::report::text::numbers;
use crate::tui::component::Context;
use crate::tui::model::Model;

pub fn ask(context: &mut Context) {
    context.ask(TextPrompt::new(StateNumber, ""));
}

struct StateNumber;

impl TextQuestion for StateNumber {
    const LABEL: &'static str = " go to state: ";

    fn note(&self, text: &str, model: &Model) -> Option<String> {
        let table = model.table();
        let own = table.grammar.numbering;
        Some(match text.trim().trim_matches('#').parse() {
            Ok(number) if text.contains('#') => numbers::in_both(table, own.other(), number),
            Ok(number) => {
                let other = numbers::in_both(table, own.other(), number);
                format!("{} {other} Add # to go there.", numbers::in_both(table, own, number))
            }
            Err(_) => format!(
                "A number in {} numbering, or with # in {}.",
                numbers::owner(own),
                numbers::owner(own.other())
            ),
        })
    }

    fn submit(&self, text: &str, context: &mut Context) {
        let model = &mut *context.model;
        let text = text.trim();
        match text.trim_matches('#').parse() {
            Ok(number) if text.contains('#') => model.visit_state_of_other_numbering(number),
            Ok(number) => model.visit_state_number(number),
            Err(_) if text.is_empty() => {}
            Err(_) => model.complain(format!("`{text}` is no state number.")),
        }
    }
}
