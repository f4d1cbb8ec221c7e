use std::fs;

use super::Screen;
use crate::testing::EXPR;

#[test]
fn a_pane_is_written_in_the_format_of_the_ending() {
    let folder = tempfile::tempdir().unwrap();
    let mut screen = Screen::large(EXPR);
    let mut export = |keys: &str, name: &str| {
        let path = folder.path().join(name);
        screen.shows(&format!("{keys}:export {}⏎", path.display()), &["Wrote the"]);
        fs::read_to_string(path).unwrap()
    };
    assert!(export("c", "conflict.svg").contains("(chosen)"));
    assert!(export("A", "automaton.dot").starts_with("digraph automaton"));
    assert!(export("⎋", "page.html").contains("<section id=\"parse\">"));
}

#[test]
fn nothing_is_replaced_unasked_and_saving_is_no_export() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    let mut screen = Screen::large(EXPR);
    screen.shows(&format!(":w {}⏎", path.display()), &["Not saved", ":export"]);
    assert!(!path.exists());
    screen.shows(":export page.pdf⏎", &["must end in .html, .tex"]);

    fs::write(&path, "mine").unwrap();
    let command = format!(":export {}⏎", path.display());
    screen.shows(&command, &["page.html already exists", "Replace it?"]);
    screen.press("n");
    assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
    screen.shows(&(command + "y"), &["Wrote the report"]);
    assert!(fs::read_to_string(&path).unwrap().starts_with("<!DOCTYPE html>"));
}
