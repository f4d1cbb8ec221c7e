//! The Grammar pane, and the lists that lead into it and out of it.

use super::*;
use crate::syntax::tree_sitter;
use crate::tui::actions;
use crate::tui::model::PaneId;

const ACTIONS: &str = "%token NAME
%%
block : '{' { enter(); } names '}'
          {
            leave_the_scope();
          }
      ;
names : NAME | names ',' NAME ;
";

/// Where some text starts on the screen.
fn position_of(screen: &mut Screen, wanted: &str) -> (u16, u16) {
    let text = screen.text();
    let (row, line) = text.lines().enumerate().find(|(_, line)| line.contains(wanted)).unwrap();
    (line[..line.find(wanted).unwrap()].chars().count() as u16, row as u16)
}

#[test]
fn the_dots_follow_each_step_and_the_rules_hold_still() {
    let mut screen = Screen::new(EXPR, None);
    screen.shows("v⇤", &["r1! E : ◦ E '+' E", "r3    | ◦ '(' E ')'", "r4    | ◦ id"]);
    let place = position_of(&mut screen, "r1! E");
    screen.shows("→", &["| id •"]);
    screen.shows("]", &["E : E • '+' E •", "| E • '*' E"]);
    assert_eq!(position_of(&mut screen, "r1! E"), place);
}

#[test]
fn a_rule_leads_to_its_states_and_back() {
    let mut screen = Screen::new(EXPR, None);
    screen.shows("g0⏎v⇟↑⏎", &["6 states · r3 E → ( E )", "▸state 9  E → ( E ) •"]);
    screen.shows("↓⏎", &["| '(' E • ')'", "match 2 of 6"]);
    screen.shows("⌫", &["▸20 r3    | ◦ '(' E ')'"]);
}

#[test]
fn a_symbol_leads_to_its_definition_and_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("block.y");
    std::fs::write(&path, ACTIONS).unwrap();
    let mut screen = Screen::new(ACTIONS, Some(path));
    screen.shows("v⇟l⏎", &["names · used in 2 rules", "line 3   used      r2 block → { $@1 names }"]);
    screen.shows("↓↓⏎", &["Grammar · line 3"]);
    screen.shows("⌫e", &["Grammar · line 8"]);
    assert_eq!(screen.app.take_terminal_request(), Some(TerminalRequest::OpenEditor { line: 8 }));
}

#[test]
fn escape_goes_back_to_the_pane_that_was_left() {
    let mut screen = Screen::new(EXPR, None);
    let before = screen.app.model().focus.pane();
    screen.press("vz⎋");
    assert_eq!(screen.app.model().focus.pane(), PaneId::Grammar);
    screen.press("⎋");
    assert_eq!(screen.app.model().focus.pane(), before);
}

#[test]
fn the_mouse_unfolds_an_action() {
    let mut screen = Screen::new(ACTIONS, None);
    assert!(!screen.press("vz").contains("leave_the_scope"));
    let (column, row) = position_of(&mut screen, "{…}");
    let click = MouseEventKind::Down(MouseButton::Left);
    assert!(!screen.mouse(click, column, row).contains("leave_the_scope"));
    assert!(screen.mouse(click, column, row).contains("leave_the_scope"));
    screen.shows("↓⏎", &["'}' {…} ;"]);
}

#[test]
fn a_long_rule_keeps_its_dot_in_sight_and_all_of_it_in_reach() {
    let words: String = (0..30).map(|number| format!(" word{number}")).collect();
    let mut screen = Screen::new(&format!("S ->{words}"), None);
    screen.size = (26, 10);
    screen.shows(&format!("v⇤{}", "→".repeat(20)), &["• word20"]);
    screen.shows(&"l".repeat(40), &["word29"]);
    screen.shows(&"h".repeat(30), &["S -> word0"]);
}

#[test]
fn top_down_the_dot_is_before_the_top_of_the_stack() {
    let mut screen = Screen::new(include_str!("../../../grammars/notes.txt"), None);
    screen.app.change_model(|model| actions::building::set_approach(model, crate::table::Approach::TopDown));
    screen.shows("v⇤→", &["S -> • ( L )"]);
    screen.shows("→", &["S -> ( • L )", "L -> ◦ S L'"]);
    screen.shows("/r1⏎", &["Cell: match 1 of 1"]);
}

#[test]
fn a_broken_text_shows_its_error_and_no_dots() {
    let mut screen = Screen::new(EXPR, None);
    screen.press("vz");
    screen.app.change_model(|model| {
        let draft = model.document.draft_text(EXPR.replace("| id", "| idd")).ok().unwrap();
        model.document.commit(draft);
    });
    screen.shows("", &["error in line 21", "▸21 ×   | idd", "× undefined symbol `idd`", "  E : E '+' E"]);
}

#[test]
fn a_search_lists_every_match_and_goes_round_them() {
    let mut screen = Screen::new(include_str!("../../../grammars/assign.y"), None);
    screen
        .shows("/r5", &["2 matches", "state 2  R → L •  r5 on $", "state 8  R → L •  r5 on = $  after * L"]);
    screen.shows("⏎", &["State 2: match 1 of 2"]);
    screen.shows("N", &["State 8: match 2 of 2"]);
    screen.shows("/id⎋N", &["State 2: match 1 of 2"]);
    screen.shows("#P", &["match 2 of 2"]);
    let model = screen.app.model();
    assert_eq!(model.table().automaton.kernel(model.cursor().state).len(), 1);
}

#[test]
fn esc_goes_back_to_the_view_that_led_to_a_line() {
    for (opening, leaving) in [("W", "⏎"), ("L↓", "v"), ("Al", "v")] {
        let mut screen = Screen::new(&EXPR.replace("%token id", "%token id unused"), None);
        let pane = screen.app.model().focus.pane();
        let view = screen.press(opening);
        screen.shows(leaving, &["┏ Grammar", "Esc back"]);
        // The panes under the view may have scrolled.
        assert_eq!(
            screen.press("↓⎋").lines().take(9).collect::<Vec<_>>(),
            view.lines().take(9).collect::<Vec<_>>()
        );
        screen.press("⎋");
        let focus = &screen.app.model().focus;
        assert!(focus.pane() == pane && !focus.is_on_view());
    }
}

#[test]
fn esc_does_not_bring_back_a_view_of_an_earlier_table() {
    let mut screen = Screen::new(EXPR, None);
    assert!(!screen.press("fv:%left '+'⏎⎋").contains("Fixes"));
}

#[test]
fn the_present_rule_is_the_one_that_the_cell_is_about() {
    Screen::new(EXPR, None).shows("⇤→←I", &["Editor · line 21"]);
    let filler: String = (0..30).map(|number| format!("| 'x' \"t{number}\"\n")).collect();
    let text = format!("%%\nE : E op E\n{filler};\nop : '+' ;\n");
    Screen::new(&text, None).shows("", &["E : E • op E •"]);
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn no_keys_and_no_size_upset_the_pane(
        random in grammar_text(true),
        which in 0..3usize,
        moves in proptest::collection::vec(("(v|/[ar•]1?⏎|:%left a⏎|[→↑↓⏎⏎⎋⌫⇟⇞hllNPzu#]){1,6}", 0..130u16, 0..30u16), 20),
    ) {
        let mut screen = Screen::new([ACTIONS, EXPR].get(which).unwrap_or(&random.as_str()), None);
        for (keys, width, height) in moves {
            screen.size = (width, height);
            screen.mouse(MouseEventKind::Down(MouseButton::Left), width / 8, height / 4);
            prop_assert!(!screen.press(&keys).contains(|c: char| c.is_control() && c != '\n'));
        }
    }
}

#[test]
fn a_rule_from_json_has_its_line_in_the_script() {
    let json =
        r#"{"name": "g", "rules": {"s": {"type": "REPEAT1", "content": {"type": "STRING", "value": "a"}}}}"#;
    let script =
        Source::new("grammar.js", "\n".repeat(76) + "export default grammar({ rules: {\n s: $ => f($),");
    let source = tree_sitter::written_out(Source::new("grammar.json", json), Some(&script)).unwrap();
    let settings =
        Settings { approach: None, recovery: None, lexer: None, lexer_beside: None, limits: LIMITS };
    let document = Document::open(Arc::new(source), None, Numbering::Textbook, settings).unwrap();
    Screen::of(document).shows("", &["78 r1"]);
}
