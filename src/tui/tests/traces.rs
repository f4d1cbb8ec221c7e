//! Actions that jump, and the trace of a real parser.

use super::*;
use crate::input::{Form, RawInput};
use crate::tui::model::StartAt;

#[test]
fn the_parse_pane_says_where_it_parts_from_a_trace() {
    let trace = "Starting parse\nEntering state 0\nReading a token\nNext token is token 'x' ()\n\
        Shifting token 'x' ()\nEntering state 1\nReducing stack by rule 1 (line 2):\n   $1 = token 'x' ()\n\
        -> $$ = nterm S ()\nEntering state 2\nReading a token\nNext token is token 'y' ()\n";
    let mut screen = Screen::large("%%\nS : 'x' 'y' ;");
    let input = RawInput::new(Arc::new(Source::new("trace", trace)), Form::Trace);
    screen.app.change_model(|model| model.load(input, Default::default(), StartAt::FirstError));
    screen.shows("", &["step 2 of 4 · off the trace", "This parts from the trace"]);
    screen.shows("⇲", &["the traced parser read no", "This parse parts from the trace"]);
}

#[test]
fn an_action_ends_the_users_input_but_not_an_example() {
    let grammar = "%%\nE : E '+' E | 'x' { YYABORT; } ;";
    let mut screen = stepping::launch(grammar, None, None, Some("x + x"));
    screen.shows("", &["step 3 of 3", "YYABORT"]);
    screen.shows("y", &["What follows is about"]);
    screen.shows("⎋cx⇲", &["accepted"]);
}
