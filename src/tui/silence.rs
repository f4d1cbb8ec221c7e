//! What is said of a key that has left the screen as it was, so that no key is silent.
//!
//! A command that refuses says why by itself. These are the keys that merely had nowhere to go, which the
//! application finds by comparing the frames before and after.

use super::keys::Scope;
use super::model::Model;
use crate::document::queries::Parse;

/// For a key that is bound to nothing in the active pane or view. `key` is its name, if it has one.
pub(super) fn of_unbound(key: Option<&str>, model: &Model) -> String {
    for list in &model.keys {
        if let (Scope::OpenedBy(opener), Some(key)) = (list.scope, key)
            && list.entries.iter().any(|entry| entry.keys.contains(&key))
        {
            return format!("{key} works {}, which {opener} opens.", list.title.to_lowercase());
        }
    }
    format!("{} does nothing. Press : and type what you want.", key.unwrap_or("That key"))
}

/// `None` if the key may have started work whose result is still to come.
pub(super) fn of_unchanged(key: &str, model: &Model) -> Option<String> {
    let reason = match key {
        _ if model.focus.is_editing() => in_editor(key),
        "←" | "→" | "Home" | "End" if model.document.is_running::<Parse>() => return None,
        "←" | "→" | "Home" | "End" => return Some(place_in_parse(model)),
        "↑" | "k" | "PgUp" => "There is nothing further up.",
        "↓" | "j" | "PgDn" => "There is nothing further down.",
        "h" => "There is nothing further to the left.",
        "l" => "There is nothing further to the right.",
        "Enter" => "Nothing is selected that leads elsewhere.",
        "Backspace" => "There is no earlier place to go back to.",
        "Esc" => "There is nothing to close. q quits.",
        "Space" if model.stepper.next_step_due().is_some() => "Playing. Space pauses.",
        "Space" => "Paused. Space plays on.",
        "z" if model.focus.is_zoomed => "One pane now fills the screen. z puts it back.",
        "z" => "The panes now share the screen, where there is room.",
        "c" | "C" => "There is no other conflict.",
        "w" => "The Conflicts pane explains this cell already.",
        "x" => "This is the conflict's first example. x again loads the next.",
        "o" => "The parse behind this view now takes the other action.",
        "v" => "The Grammar pane is at that rule already.",
        "d" => "This is the Effect pane already.",
        "s" => "The other panes are at this state already.",
        "." => "That changes only what is out of sight.",
        _ if model.document.is_busy() => return None,
        _ => return Some(format!("{key} changes nothing that is on show.")),
    };
    Some(reason.into())
}

fn in_editor(key: &str) -> &'static str {
    match key {
        "Ctrl-X" => "Nothing is selected. Shift and the arrow keys select.",
        "Ctrl-V" | "Ctrl-Y" => "Nothing has been cut or copied.",
        "Ctrl-G" => "There is no other error.",
        "←" | "→" | "↑" | "↓" | "Home" | "End" | "PgUp" | "PgDn" => "The cursor can go no further.",
        _ => "That key does nothing here. Esc leaves the editor.",
    }
}

fn place_in_parse(model: &Model) -> String {
    let (step, count) = (model.stepper.step() + 1, model.stepper.trace().step_count());
    if count == 0 {
        "There is no parse to step. i takes an input.".into()
    } else if count == 1 {
        "This parse has only one step.".into()
    } else if step == count {
        "This is the last step. Home goes to the first.".into()
    } else if step == 1 {
        "This is the first step.".into()
    } else {
        format!("The parse is now at step {step} of {count}.")
    }
}
