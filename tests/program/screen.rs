//! What a new user does, on the real screen.

use crate::support::Terminal;
use crate::{Folder, SMALL, assert_restored, send_signal};

#[test]
fn two_error_routines_explain_themselves() {
    let mut terminal = Terminal::start(SMALL, &["grammars/expr.y", "-i", "id + )"], &[]);
    terminal
        .shows("4 shift/reduce")
        .press("→→→")
        .shows("unbalanced right parenthesis")
        .shows("drop ) from the input");
    terminal.press("→").shows("missing operand").shows("made-up id");
    terminal.press("⇲").shows("recovered from 2 errors, accepted").press("q");
    assert_restored(&mut terminal, 0);
}

#[test]
fn the_dangling_else_is_understood_fixed_and_saved() {
    let folder = Folder::new();
    let mut terminal = Terminal::start((160, 50), &[&folder.path("grammars/dangling-else.y")], &[]);
    terminal.shows("a dangling ELSE").shows("two trees for").shows("shift (chosen)").shows("reduce to stmt");
    terminal
        .press("f")
        .shows("Enter applies a fix")
        .press("⏎")
        .shows("no conflicts")
        .shows("Proved for tokens");
    terminal.press(":w⏎").shows("Saved");
    assert!(folder.read("grammars/dangling-else.y").contains("IF cond THEN stmt %prec WITHOUT_ELSE"));
}

#[test]
fn an_unreserved_keyword_is_traced_to_its_line() {
    let folder = Folder::new();
    let text = folder.read("grammars/sql.y").replace("| KEY\n", "| KEY\n            | LIMIT\n");
    let line = text.lines().position(|line| line.trim() == "| LIMIT").unwrap() + 1;
    let mut terminal = Terminal::start(SMALL, &[&folder.write("sql.y", &text)], &[]);
    terminal
        .shows(&format!("line {line}: LIMIT has its own"))
        .press("cv")
        .shows(&format!("Grammar · line {line}"))
        .shows(&format!("▸{line} r101!   | ◦ LIMIT"));
}

#[test]
fn the_fault_in_a_long_input_is_found() {
    let folder = Folder::new();
    let line = |number| {
        if number == 137 {
            "int broken() { return 1 }\n".into()
        } else {
            format!("int f{number}() {{ return {number}; }} /* fine */\n")
        }
    };
    let input = folder.write("long.c", (1..=200).map(line).collect::<String>());
    let mut terminal =
        Terminal::start(SMALL, &["grammars/tiny-c.y", "--lexer", "grammars/tiny-c.l", "-f", &input], &[]);
    terminal.shows("line 137").shows("unexpected '}'").press("z").shows("return 1 •}");
    terminal.press("T⇲").shows("n back to input").press("n]").shows("line 137");
}

#[test]
fn the_file_is_followed_and_the_editor_gets_the_line() {
    let folder = Folder::new();
    let path = folder.path("grammars/expr.y");
    let editor = folder.write("editor", "echo \"$1\" > \"$2.line\"; echo \"E : '!' ;\" >> \"$2\"");
    let mut terminal = Terminal::start(SMALL, &[&path], &[("VISUAL", &format!("sh {editor}"))]);
    terminal.shows("10 states").press("e").shows("11 states");
    assert_eq!(folder.read("grammars/expr.y.line"), "+18\n");
    folder.shell("cp grammars/layered.y new.y && mv new.y grammars/expr.y");
    terminal.shows("12 states");
}

#[test]
fn a_new_grammar_is_typed_and_written_only_when_it_is_saved() {
    let folder = Folder::new();
    let path = folder.path("new.y");
    let mut terminal = Terminal::start(SMALL, &["--new", &path], &[]);
    terminal.shows("not saved yet").shows("Editor").press("⇲⏎S : S '+' S ;").shows("1 shift/reduce");
    // Ctrl-Z must undo here, and not suspend. Ctrl-R redoes, and Ctrl-C asks.
    terminal.press("\x1a").shows("no conflicts").press("\x12").shows("1 shift/reduce");
    terminal.press("\x03").shows("unsaved edits");
    assert!(!std::path::Path::new(&path).exists());
    terminal.press("w");
    assert_restored(&mut terminal, 0);
    assert_eq!(folder.read("new.y"), "%%\nS : '(' S ')' | 'x' ;\nS : S '+' S ;\n");

    let mut terminal = Terminal::start(SMALL, &["--new", &path], &[]);
    terminal.shows("error: ").until("the refusal", |screen| screen.contents().contains("--new"));
    assert_eq!(terminal.child.wait().unwrap().exit_code(), 2);
}

#[test]
fn a_broken_file_waits_on_a_terminal_and_fails_off_one() {
    let folder = Folder::new();
    let path = folder.write("broken.y", "%%\nS : T ;\n");
    let outcome = folder.shell("lrdbg broken.y");
    assert!(outcome.code == 2 && outcome.err.contains("undefined symbol `T`"));
    let mut terminal = Terminal::start(SMALL, &[&path], &[]);
    terminal.shows("no table until").shows("line 2: undefined symbol `T`");
    folder.write("broken.y", "%%\nS : 'a' ;\n");
    terminal.shows("3 states").press("q");
    assert_restored(&mut terminal, 0);
}

#[test]
fn a_what_if_is_chosen_and_finished_on_the_real_screen() {
    let mut terminal = Terminal::start(SMALL, &["grammars/expr.y"], &[]);
    terminal.shows("step 6 of").press("⇤t").shows("(   shift 2").press("↓⏎").shows("2 on $: e1");
    terminal.press("T").shows("adds: id )").press("⇲").shows("accepted");
}

#[test]
fn ascii_and_no_color_are_honoured_and_sigterm_restores_the_terminal() {
    let mut terminal = Terminal::start(SMALL, &["--example", "expr", "--ascii"], &[("NO_COLOR", "1")]);
    let screen = terminal.shows("ambiguous").shows("q quit").emulator.screen();
    assert!(screen.contents().is_ascii() && screen.contents().contains("E : E . '+' E ."));
    assert!((0..24).all(|row| {
        (0..80).all(|column| screen.cell(row, column).unwrap().fgcolor() == vt100::Color::Default)
    }));
    send_signal("TERM", terminal.child.process_id().unwrap());
    assert_restored(&mut terminal, 143);
}

#[test]
fn a_dumb_terminal_gets_lines_of_plain_text() {
    let mut terminal = Terminal::start(SMALL, &["grammars/layered.y"], &[("TERM", "dumb")]);
    terminal.shows("cannot show the debugger").shows("12 states");
    assert_restored(&mut terminal, 0);
}

#[test]
fn no_key_waits_behind_a_burst_of_input() {
    const WHEEL_TURN: &str = "\x1b[<65;10;10M";
    let mut terminal = Terminal::start(SMALL, &["--example", "expr"], &[]);
    terminal.shows("4 shift/reduce").press(&(WHEEL_TURN.repeat(200) + ":%left '+'⏎")).shows("3 shift/reduce");
}
