//! Unsaved edits outlive the program, however it ends.

use std::fs;
use std::time::Duration;

use crate::support::{LRDBG, Terminal};
use crate::{Folder, SMALL, assert_restored, send_signal};

const GRAMMAR: &str = "grammars/expr.y";
const OFFER: &str = "Type :restore or";

fn start(folder: &Folder, grammar: &str) -> Terminal {
    let mut terminal =
        Terminal::start(SMALL, &[&folder.path(grammar)], &[("XDG_STATE_HOME", &folder.path("state"))]);
    terminal.shows("q quit");
    terminal
}

fn edit(terminal: &mut Terminal) {
    terminal.shows("4 shift/reduce").press(":%left '+'⏎").shows("3 shift/reduce");
}

fn hang_up(terminal: &mut Terminal) {
    send_signal("HUP", terminal.child.process_id().unwrap());
    assert_restored(terminal, 129);
}

fn backup_count(folder: &Folder) -> usize {
    let entries = fs::read_dir(folder.path("state/lrdbg/unsaved")).into_iter().flatten().flatten();
    entries.filter(|entry| entry.file_name().to_string_lossy().ends_with(".json")).count()
}

fn wait_for_backups(folder: &Folder, count: usize) {
    const PAUSE: Duration = Duration::from_millis(20);
    /// Two minutes of pauses, which only turns a hang into a failure.
    const MOST_LOOKS: usize = 6000;
    for _ in 0..MOST_LOOKS {
        if backup_count(folder) == count {
            return;
        }
        std::thread::sleep(PAUSE);
    }
    panic!("there were never {count} backups");
}

fn offers_nothing(terminal: &Terminal) -> bool {
    !terminal.emulator.screen().contents().contains(":restore")
}

#[test]
fn the_last_edit_before_a_hangup_is_offered_until_it_is_restored() {
    let folder = Folder::new();
    let original = folder.read(GRAMMAR);
    let mut terminal = start(&folder, GRAMMAR);
    edit(&mut terminal);
    terminal.press(":%left '*'⏎").shows("no conflicts");
    hang_up(&mut terminal);
    assert_eq!(folder.read(GRAMMAR), original);

    folder.shell("cp grammars/expr.y expr.y && ln -s grammars/expr.y link.y");
    assert!(offers_nothing(&start(&folder, "expr.y")));
    assert_restored(start(&folder, GRAMMAR).shows(OFFER).press("q"), 0);

    let mut terminal = start(&folder, "link.y");
    terminal.shows(OFFER).press(":restore⏎").shows("no conflicts").shows("edited");
    terminal.press("u").shows("4 shift/reduce").press("U:wq⏎");
    assert_restored(&mut terminal, 0);
    assert!(folder.read(GRAMMAR).contains("%left '+'\n%left '*'"));
    assert_eq!(backup_count(&folder), 0);
}

#[test]
fn edits_outlive_sigkill_and_do_not_silently_replace_a_file_that_has_changed() {
    let folder = Folder::new();
    let mut terminal = start(&folder, GRAMMAR);
    edit(&mut terminal);
    wait_for_backups(&folder, 1);
    send_signal("KILL", terminal.child.process_id().unwrap());
    terminal.child.wait().unwrap();
    folder.shell("cp grammars/layered.y grammars/expr.y");

    // The warning also outlives a second backup of the restored text.
    for _ in 0..2 {
        let mut terminal = start(&folder, GRAMMAR);
        terminal.shows("the file has changed since").press(":restore⏎").shows("3 shift/reduce");
        terminal.press(":w⏎").shows("changes from outside that this version lacks").press("n");
        hang_up(&mut terminal);
        assert_eq!(backup_count(&folder), 1);
    }
    assert_eq!(folder.read(GRAMMAR), folder.read("grammars/layered.y"));
}

#[test]
fn only_an_answer_to_the_question_gives_up_the_edits() {
    let folder = Folder::new();
    let mut terminal = start(&folder, GRAMMAR);
    edit(&mut terminal);
    terminal.press("\x03").shows("unsaved edits").press("\x03").shows("To get them back");
    assert_restored(&mut terminal, 0);

    let mut terminal = start(&folder, GRAMMAR);
    terminal.shows(OFFER).press(":restore⏎").shows("3 shift/reduce").press("\x03").shows("quit anyway");
    assert_restored(terminal.press("y"), 0);
    assert_eq!(backup_count(&folder), 0);
}

/// `more_fields` stand first in the file.
fn leave_backup(folder: &Folder, name: &str, more_fields: &str) {
    let grammar = fs::canonicalize(folder.path(GRAMMAR)).unwrap();
    let text = r"%%\nS : 'x' ;\n";
    fs::create_dir_all(folder.path("state/lrdbg/unsaved")).unwrap();
    folder.write(
        &format!("state/lrdbg/unsaved/{name}.json"),
        format!(r#"{{{more_fields}"base":null,"grammar":"{}","text":"{text}"}}"#, grammar.display()),
    );
}

#[test]
fn a_backup_without_a_format_number_is_restored_and_written_with_one() {
    let folder = Folder::new();
    leave_backup(&folder, "expr.y-AbCdEf", "");
    let mut terminal = start(&folder, GRAMMAR);
    hang_up(terminal.shows("were not saved").press(":restore⏎").shows("3 states"));
    let written: serde_json::Value =
        serde_json::from_str(&folder.shell("cat state/lrdbg/unsaved/*").out).unwrap();
    assert_eq!((written["format"].as_u64(), written["text"].as_str()), (Some(1), Some("%%\nS : 'x' ;\n")));
}

#[test]
fn a_backup_that_cannot_be_read_is_named_and_kept() {
    for (more_fields, reason) in [(r#""format":99,"#, "a later version"), ("cut short", "it is damaged")] {
        let folder = Folder::new();
        leave_backup(&folder, "expr.y-AbCdEf", more_fields);
        let mut terminal = start(&folder, GRAMMAR);
        assert!(offers_nothing(terminal.shows(reason)));
        assert_restored(terminal.press("q").shows("note: A backup"), 0);
        assert_eq!(backup_count(&folder), 1);
    }
}

#[test]
fn the_backup_of_a_grammar_that_is_gone_is_named_and_can_be_restored() {
    let folder = Folder::new();
    leave_backup(&folder, "expr.y-AbCdEf", "");
    fs::rename(folder.path(GRAMMAR), folder.path("other.y")).unwrap();
    start(&folder, "other.y").press("q").shows("a file that is gone");

    let (path, state) = (folder.path(GRAMMAR), folder.path("state"));
    let environment = [("XDG_STATE_HOME", &*state)];
    Terminal::start(SMALL, &[&path], &environment).shows("a file that is gone").shows("error: cannot read");
    Terminal::start(SMALL, &["--new", &path], &environment).shows("type :restore");
}

#[test]
fn each_instance_keeps_its_own_edits() {
    let folder = Folder::new();
    let mut first = start(&folder, GRAMMAR);
    edit(&mut first);
    wait_for_backups(&folder, 1);
    let mut second = start(&folder, GRAMMAR);
    assert!(offers_nothing(&second));
    second.press(":E : E '-' E⏎").shows("9 shift/reduce");
    hang_up(&mut first);
    hang_up(&mut second);

    let mut third = start(&folder, GRAMMAR);
    third.shows("the newest of 2").press(":restore⏎").shows("9 shift/reduce");
    third.shows(OFFER).press(":discard⏎").shows("Discarded").press(":q!⏎");
    assert_restored(&mut third, 0);
    assert_eq!(backup_count(&folder), 0);
}

#[test]
fn a_broken_text_of_a_file_that_was_never_saved_is_restored_at_its_error() {
    let folder = Folder::new();
    let arguments = ["--new", &folder.path("new.y")];
    let environment = [("XDG_STATE_HOME", &*folder.path("state"))];
    let mut terminal = Terminal::start(SMALL, &arguments, &environment);
    terminal.shows("Editor").press("⇲⏎S : Unfinished ;").shows("S : Unfinished ;");
    hang_up(&mut terminal);

    let mut terminal = Terminal::start(SMALL, &arguments, &environment);
    terminal.shows("After Esc, type :restore").press("⎋");
    terminal.until("the panes", |screen| !screen.contents().contains("Editor"));
    terminal.press(":restore⏎").shows("Editor").shows("line 3: undefined symbol");
}

#[test]
fn a_terminal_that_closes_without_a_signal_ends_the_program() {
    use std::io::Write;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    let folder = Folder::new();
    let pair = native_pty_system().openpty(PtySize::default()).unwrap();
    // The shell gets the SIGHUP, and goes on waiting.
    let mut command = CommandBuilder::new("sh");
    command.args(["-c", "trap : HUP; \"$0\" \"$1\"; exit 0", LRDBG, &folder.path(GRAMMAR)]);
    command.env("TERM", "xterm");
    command.env("XDG_STATE_HOME", folder.path("state"));
    let mut shell = pair.slave.spawn_command(command).unwrap();
    let mut keyboard = pair.master.take_writer().unwrap();
    keyboard.write_all(b"Ix").and_then(|()| keyboard.flush()).unwrap();
    let mut reader = pair.master.try_clone_reader().unwrap();
    let mut emulator = vt100::Parser::default();
    while !emulator.screen().contents().contains("edited") {
        let mut buffer = [0; 4096];
        let length = reader.read(&mut buffer).unwrap();
        assert!(length > 0, "{}", emulator.screen().contents());
        emulator.process(&buffer[..length]);
    }
    drop((reader, keyboard, pair));
    shell.wait().unwrap();
    start(&folder, GRAMMAR).shows(OFFER);
}

/// The test starts its own binary again in a terminal. There it runs the debugger through the library,
/// beside a thread that panics when it is told to.
#[test]
fn a_panic_restores_the_terminal_and_keeps_the_edits() {
    const NAME: &str = "backups::a_panic_restores_the_terminal_and_keeps_the_edits";
    const FOLDER_VARIABLE: &str = "LRDBG_TEST_PANIC_FOLDER";
    if let Ok(folder) = std::env::var(FOLDER_VARIABLE) {
        let grammar = format!("{folder}/{GRAMMAR}");
        std::thread::spawn(move || panic!("{}", fs::read_to_string(format!("{folder}/pipe")).unwrap()));
        lrdbg::run(["lrdbg", &grammar]);
        return;
    }
    let folder = Folder::new();
    folder.shell("mkfifo pipe");
    let own_binary = std::env::current_exe().unwrap();
    let script = "before=$(stty -g); \"$0\" --exact \"$1\" --nocapture; code=$?
                  [ \"$(stty -g)\" = \"$before\" ] && exit $code";
    let mut terminal = Terminal::start_program(
        "sh",
        SMALL,
        &["-c", script, own_binary.to_str().unwrap(), NAME],
        &[
            (FOLDER_VARIABLE, &folder.path("")),
            ("XDG_STATE_HOME", &folder.path("state")),
            ("RUST_BACKTRACE", "0"),
        ],
    );
    edit(&mut terminal);
    folder.write("pipe", "a planned fault");
    terminal.shows("a planned fault");
    assert_restored(&mut terminal, 101);
    // The message is on the ordinary screen, where it stays.
    assert!(terminal.emulator.screen().contents().contains("a planned fault"));
    start(&folder, GRAMMAR).shows(OFFER).press(":restore⏎").shows("3 shift/reduce");
}
