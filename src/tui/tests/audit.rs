//! The view of lost sentences.

use super::*;

#[test]
fn a_lost_sentence_is_loaded_where_it_is_lost() {
    let mut screen = Screen::new(include_str!("../../../grammars/merged.y"), None);
    screen.shows("Y", &["1 cause found", "b c • d", "reduce by B → c"]);
    screen.shows("⏎", &["step 3 of"]);
}

#[test]
fn a_proof_is_called_one() {
    Screen::new(EXPR, None).shows("Y", &["Proved: the parser accepts every sentence"]);
}

#[test]
fn the_audit_opens_from_the_precedence_list_too() {
    let mut screen = Screen::new(include_str!("../../../grammars/lost.y"), None);
    screen.shows("pY", &["1 cause found"]);
}
