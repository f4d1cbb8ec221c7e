//! Drives the state and draws it, with the workers' results waited for so that each screen is exact.

mod audit;
mod automaton;
mod commands;
mod editing;
mod export;
mod fixes;
mod glr;
mod grammar_pane;
mod input;
mod keys;
mod layout;
mod opening;
mod practice;
mod random;
mod stepping;
mod table;
mod test_run;
mod traces;
mod why;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc;
use std::sync::mpsc::Receiver;

use crossterm::event::Event;
use crossterm::event::KeyCode;
use crossterm::event::KeyEvent;
use crossterm::event::KeyModifiers;
use crossterm::event::MouseButton;
use crossterm::event::MouseEvent;
use crossterm::event::MouseEventKind;
use proptest::prelude::*;
use ratatui::Terminal;
use ratatui::backend::TestBackend;

use super::Appearance;
use super::Setup;
use super::app::App;
use super::component::TerminalRequest;
use crate::base::Limits;
use crate::base::Progress;
use crate::base::Source;
use crate::document::Document;
use crate::document::Settings;
use crate::document::UnsavedEdits;
use crate::document::queries::Build;
use crate::document::queries::BuildTarget;
use crate::grammar::Numbering;
use crate::input::RawInput;
use crate::testing::*;
use crate::tui::actions;

const LIMITS: Limits = Limits { proof_budget: 3000, repair_budget: 3000, ..Limits::DEFAULT };
/// The characters that stand for keys without one of their own.
const SPECIAL_KEYS: [(char, KeyCode); 12] = [
    ('←', KeyCode::Left),
    ('→', KeyCode::Right),
    ('↑', KeyCode::Up),
    ('↓', KeyCode::Down),
    ('⇥', KeyCode::Tab),
    ('⏎', KeyCode::Enter),
    ('⎋', KeyCode::Esc),
    ('⌫', KeyCode::Backspace),
    ('⇤', KeyCode::Home),
    ('⇲', KeyCode::End),
    ('⇞', KeyCode::PageUp),
    ('⇟', KeyCode::PageDown),
];

struct Screen {
    app: App,
    size: (u16, u16),
    /// Gets a message whenever a worker has sent something.
    wakings: Receiver<()>,
}

impl Screen {
    fn new(text: &str, path: Option<PathBuf>) -> Self {
        Self::with_limits(text, path, LIMITS)
    }

    /// With room for the trees and the whole input in the Parse pane.
    fn large(text: &str) -> Self {
        Self { size: (160, 39), ..Self::new(text, None) }
    }

    fn with_limits(text: &str, path: Option<PathBuf>, limits: Limits) -> Self {
        let settings = Settings { approach: None, recovery: None, lexer: None, lexer_beside: None, limits };
        let source = Arc::new(Source::new("test.y", text));
        Self::of(Document::open(source, path, Numbering::Textbook, settings).unwrap())
    }

    fn of(document: Document) -> Self {
        Self::with_input(document, None)
    }

    /// Without the line on what to press, so that it can be compared with later screens.
    fn with_input(document: Document, input: Option<RawInput>) -> Self {
        let mut screen = Self::at_launch(document, input);
        if screen.app.model().status.message().is_none() {
            screen.app.change_model(|model| model.status.clear());
        }
        screen
    }

    fn at_launch(mut document: Document, input: Option<RawInput>) -> Self {
        document.compute::<Build>(BuildTarget::Provisional, &Progress::default());
        let parser = document.tables().bottom_up.clone().unwrap();
        let (wake, wakings) = mpsc::channel();
        document.set_waker(Arc::new(move || wake.send(()).unwrap_or_default()));
        let appearance = Appearance { is_ascii: false, has_colour: true };
        let app = App::new(Setup { document, parser, input, state: None, appearance });
        let mut screen = Self { app, size: (80, 24), wakings };
        screen.text();
        screen
    }

    fn finish_work(&mut self) {
        loop {
            self.app.update();
            self.app.request_shared_results();
            if !self.app.model().document.is_busy() {
                return;
            }
            self.wakings.recv().unwrap();
        }
    }

    fn text(&mut self) -> String {
        self.finish_work();
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        self.app.prepare(terminal.get_frame().area());
        terminal.draw(|frame| self.app.draw(frame)).unwrap();
        let lines = terminal.backend().buffer().content.chunks(self.size.0.max(1).into());
        lines
            .map(|line| {
                line.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n"
            })
            .collect()
    }

    /// Each character is a key; see [`SPECIAL_KEYS`].
    fn press(&mut self, keys: &str) -> String {
        for key in keys.chars() {
            let special = SPECIAL_KEYS.iter().find(|&&(sign, _)| sign == key);
            let code = special.map_or(KeyCode::Char(key), |&(_, code)| code);
            self.app.handle(&Event::Key(KeyEvent::from(code)));
            self.text();
        }
        self.text()
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> String {
        self.app.handle(&Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
        self.text()
    }

    #[track_caller]
    fn shows(&mut self, keys: &str, wanted: &[&str]) {
        let text = self.press(keys);
        for wanted in wanted {
            assert!(text.contains(wanted), "no {wanted:?} after {keys:?} in\n{text}");
        }
    }
}

#[test]
fn the_main_screens() {
    let mut screen = Screen::new(EXPR, None);
    insta::assert_snapshot!("at_a_conflict", screen.text());
    insta::assert_snapshot!("recoveries", screen.press("n]r"));
    insta::assert_snapshot!("edited", screen.press("⎋:%left '+'⏎p"));
    screen.size = (140, 40);
    insta::assert_snapshot!("wide", screen.press("p⇲"));
    let mut screen = Screen::new(include_str!("../../../grammars/layered-ll1.y"), None);
    insta::assert_snapshot!("top_down", screen.press("m↓↓↓↓⏎→→→→→"));
}

#[test]
fn stepping_back_restores_the_screen() {
    let mut screen = Screen::new(EXPR, None);
    let second = screen.press("⇤→");
    assert_ne!(screen.press("→"), second);
    assert_eq!(screen.press("←"), second);
    screen.shows("⇲", &["step 11 of 11", "accepted"]);
}

#[test]
fn an_example_is_stepped_both_ways() {
    let mut screen = Screen::large(EXPR);
    screen.shows("g7⏎x", &["id + id • + id", "shift + and go to state 4"]);
    screen.shows("o", &["reduce E → E + E"]);
    screen.shows("⇲", &[" 7: [0] E[1]  ", "accepted, but not the parser's way"]);
    screen.shows("[o⇲", &[" 7: [0] E[1] +[4] E[7] +[4]  ", "accepted"]);
}

#[test]
fn the_precedence_list_edits_and_undoes() {
    let mut screen = Screen::new(EXPR, None);
    screen.shows("pK", &["3 shift/reduce", "1 conflict settled"]);
    screen.shows("↓K", &["no conflicts"]);
    assert!(screen.app.model().document.text().text.contains("%left '+'\n%left '*'\n"));
    screen.shows("aa", &["%nonassoc", "Lost", "id * id * id"]);
    screen.shows("d⏎⇲", &["id * id * id"]);
    screen.shows("uuuu", &["4 shift/reduce"]);
    screen.shows("UcE", &["[err*]"]);
}

#[test]
fn what_if_breakpoints_and_search() {
    let mut screen = Screen::large(EXPR);
    screen.shows("⇤t↓⏎⏎", &["( id • $"]);
    screen.shows("T⇲", &["( id ) • $", "accepted"]);
    screen.shows("⇤:break r3⏎⎋]", &["reduce E → ( E )", "Stopped at a breakpoint"]);
    screen.shows("g8⏎", &["Items · state 8"]);
    screen.shows("/E ( )⏎", &["Items · state 9"]);
    screen.shows("⌫", &["Items · state 8"]);
}

#[test]
fn what_if_keeps_the_text_of_what_was_read() {
    let mut screen = Screen::large("%token NUMBER\n%%\nsum : NUMBER | sum '+' NUMBER ;");
    screen.press("i");
    screen.app.handle(&Event::Paste("12 +\n+ 3".into()));
    screen.shows("⇲T⇲", &["NUMBER:12 + NUMBER • $", "accepted"]);
    screen.shows("⇤→T⇲", &["│ NUMBER:12 • $"]);
    screen.shows("n", &["• NUMBER:12 + + NUMBER:3 $"]);
}

#[test]
fn a_dropped_token_is_marked() {
    Screen::large(EXPR).shows("n]→", &["id + ×) • $"]);
    let mut screen = Screen::new(include_str!("../../../grammars/layered-ll1.y"), None);
    screen.shows("m↓↓↓↓⏎rri⇤+ ⏎⇲", &["accepted"]);
    assert!((0..3).map(|at| screen.app.model().stepper.trace().drops(at)).eq([true, false, false]));
}

#[test]
fn a_long_closure_keeps_the_kernel_and_the_marked_items_in_sight() {
    let words: String = (0..40).map(|number| format!(" | w{number}")).collect();
    let mut screen = Screen::new(&format!("S -> go{words}"), None);
    screen.shows("iw33⏎⇥⇥", &["S' → • S", "closure of 41, marked ones first", "S → • w33"]);
}

#[test]
fn a_short_view_leaves_the_parse_in_sight() {
    let mut screen = Screen::new(EXPR, None);
    screen.shows("m", &["Merging states changes nothing", "step 6 of 11"]);
    assert!(!screen.press("?").contains("step 6 of 11"));
}

#[test]
fn no_input_is_lost() {
    let mut screen = Screen::large(EXPR);
    screen.shows("i→ * id⏎g7⏎x", &["id + id • + id", "n back to input"]);
    screen.shows("n", &["• id + id * id * id $"]);
    screen.shows("nn", &["• id + ) $"]);
    screen.shows("nn", &["• id + id * id * id $"]);
}

#[test]
fn an_error_names_the_line_of_what_is_still_open() {
    let mut screen = Screen::new(TINY_C, None);
    screen.size = (160, 50);
    screen.press("i");
    screen.app.handle(&Event::Paste("int f() {\n  return 1;\n\nint g() { }".into()));
    screen.shows("]", &["inside the rule with { on line 1", "{ statements type variables"]);
}

#[test]
fn a_tree_that_does_not_fit_shows_its_tokens_or_says_so() {
    let text = Screen::large(EXPR).press("n⇲");
    assert!(text.lines().any(|line| line.contains("id") && line.contains("‹id›")), "{text}");
    Screen::new(include_str!("../../../grammars/layered-ll1.y"), None).shows("z⇲", &["┄"]);
}

#[test]
fn the_mouse_selects_and_scrolls() {
    let mut screen = Screen::new(EXPR, None);
    screen.press("⇤");
    assert!(
        screen.mouse(MouseEventKind::Down(MouseButton::Left), 47, 4).contains("1 on +: shift to state 4")
    );
    assert!(screen.mouse(MouseEventKind::ScrollDown, 60, 18).contains("step 2 of 11"));
    assert!(screen.mouse(MouseEventKind::ScrollDown, 10, 18).contains("↑ 3"));
}

#[test]
fn the_file_is_never_lost() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sums.y");
    std::fs::write(&path, EXPR).unwrap();
    let mut screen = Screen::new(EXPR, Some(path.clone()));
    screen.shows(":%left '+'⏎q", &["unsaved edits"]);
    std::fs::write(&path, "%%\nS : 'a' ;").unwrap();
    screen.shows("n:w⏎", &["has changed on disk"]);
    screen.shows("n:w /no/such/folder/x.y⏎", &["Not saved", "edited"]);
    screen.shows(":e⏎", &["3 states"]);
    std::fs::write(&path, "%%\nS : B ;").unwrap();
    screen.app.change_model(|model| actions::reloading::reload(model, UnsavedEdits::Keep));
    screen.shows("", &["3 states", "undefined symbol `B`"]);
    std::fs::write(&path, "%%\nS : 'a' ;").unwrap();
    screen.shows("u:wq⏎", &["changes from outside"]);
    screen.press("y");
    assert_eq!(screen.app.take_terminal_request(), Some(TerminalRequest::Quit));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), EXPR.replace("%%", "%left '+'\n%%"));
}

#[test]
fn a_table_past_the_limit_leaves_the_last_one_up() {
    let mut screen = Screen::with_limits(EXPR, None, Limits { states: 12, ..LIMITS });
    screen.shows("m↓↓↓⏎", &["LALR(1) · 10 states", "passes the limit of 12 states"]);
}

#[test]
fn every_key_is_bound_once_and_documented() {
    let screen = Screen::new(EXPR, None);
    let (_typed_commands, lists) = screen.app.model().keys.split_last().unwrap();
    // A pane's own keys come before the others, and may take one of those over.
    let (of_panes, global): (Vec<_>, Vec<_>) =
        lists.iter().partition(|list| list.title.starts_with("In the"));
    for scope in of_panes.into_iter().map(|list| vec![list]).chain([global]) {
        let descriptions = scope.iter().flat_map(|list| &list.entries);
        let keys: Vec<_> = descriptions.flat_map(|description| &description.keys).collect();
        for key in &keys {
            assert_eq!(keys.iter().filter(|other| *other == key).count(), 1, "{key}");
            assert!(include_str!("../../../docs/keys.md").contains(&format!("`{key}`")), "{key}");
        }
    }
}
