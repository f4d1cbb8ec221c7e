//! The grammar's file: following it when its path leads elsewhere, and saving to it.

use std::path::Path;

use crate::support::{LRDBG, Terminal};
use crate::{Folder, SMALL};

/// A grammar whose table has this many states.
fn grammar(states: usize) -> String {
    format!("%%\nS :{} ;\n", " 'a'".repeat(states - 2))
}

/// Runs a line of shell in the folder, in which `$0` is lrdbg.
fn start_in(folder: &Folder, line: &str) -> Terminal {
    Terminal::start_program("sh", SMALL, &["-c", &format!("cd '{}' && {line}", folder.path("")), LRDBG], &[])
}

#[test]
fn the_file_is_followed_when_its_folder_is_made_anew_or_swapped() {
    for line in ["exec \"$0\" outer/inner/g.y", "cd outer/inner && exec \"$0\" g.y"] {
        let folder = Folder::new();
        folder.shell("mkdir -p outer/inner other/inner");
        folder.write("outer/inner/g.y", grammar(3));
        let mut terminal = start_in(&folder, line);
        terminal.shows("· 3 states");

        folder.shell("rm -r outer/inner");
        terminal.shows("cannot be used");
        folder.shell("mkdir outer/inner");
        for states in [4, 5] {
            folder.write("outer/inner/g.y", grammar(states));
            terminal.shows(&format!("· {states} states"));
        }

        folder.write("other/inner/g.y", grammar(6));
        folder.shell("mv outer old && mv other outer");
        terminal.shows("· 6 states");
        folder.write("outer/inner/g.y", grammar(7));
        terminal.shows("· 7 states").press(":S : 'b'⏎:w⏎").shows("Saved");
        assert!(folder.read("outer/inner/g.y").contains("'b'"));
    }
}

#[test]
fn the_file_is_followed_when_a_symbolic_link_is_pointed_elsewhere() {
    let folder = Folder::new();
    folder.shell("mkdir one two three && ln -s one current && ln -s current/g.y link.y");
    for (name, states) in [("one/g.y", 3), ("two/g.y", 4), ("three/h.y", 6)] {
        folder.write(name, grammar(states));
    }
    let mut terminal = Terminal::start(SMALL, &[&folder.path("link.y")], &[]);
    terminal.shows("· 3 states");
    for (change, target, states) in
        [("ln -sfn two current", "two/g.y", 4), ("ln -sfn three/h.y link.y", "three/h.y", 6)]
    {
        folder.shell(change);
        terminal.shows(&format!("· {states} states"));
        folder.write(target, grammar(states + 1));
        terminal.shows(&format!("· {} states", states + 1));
    }
}

#[test]
fn a_save_reaches_hard_links_and_the_target_of_a_dangling_link() {
    let folder = Folder::new();
    let path = folder.write("g.y", grammar(3));
    folder.shell("ln g.y hard.y && ln -s target.y dangling.y");
    let mut terminal = Terminal::start(SMALL, &[&path], &[]);
    terminal.shows("3 states").press(":S : 'b'⏎:w⏎").shows("Saved");
    assert!(folder.read("hard.y").contains("'b'"));

    let mut terminal = Terminal::start(SMALL, &["--new", &folder.path("dangling.y")], &[]);
    terminal.shows("not saved yet").press("\x13").shows("Saved");
    assert!(folder.read("target.y").starts_with("%%") && Path::new(&folder.path("dangling.y")).is_symlink());
}

#[test]
fn a_save_that_fails_leaves_the_file_and_the_edits() {
    let folder = Folder::new();
    folder.write("g.y", grammar(3));
    folder.shell("ln g.y hard.y");
    // No file may grow, as on a full disk.
    let mut terminal = start_in(&folder, "trap '' XFSZ && ulimit -f 0 && exec \"$0\" g.y");
    terminal.shows("3 states").press(":S : 'b'⏎:w⏎").shows("Not saved").shows("edited").shows("4 states");
    terminal.shows("The unsaved edits have no backup");
    terminal.press("\x03").shows("quit anyway").press("\x03").shows("give them up with :q!");
    assert_eq!(folder.read("hard.y"), grammar(3));
}
