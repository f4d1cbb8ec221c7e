use std::fs;
use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;

use super::inputs::{Inputs, Same};
use super::queries::*;
use super::query::{Work, append};
use super::*;
use crate::base::{Encoding, Index, Limits, Progress, Source};
use crate::grammar::{Grammar, Numbering, RuleId};
use crate::parse::Recovery;
use crate::table::{Approach, Method, Table};
use crate::testing::{EXPR, seeded};

/// Long enough that only a hang reaches it.
const FOREVER: Duration = Duration::from_secs(600);

fn open_with(text: &str, path: Option<PathBuf>, limits: Limits) -> Document {
    let settings = Settings { approach: None, recovery: None, lexer: None, lexer_beside: None, limits };
    Document::open(Arc::new(Source::new("test.y", text)), path, Numbering::Textbook, settings).unwrap()
}

fn open(text: &str) -> Document {
    open_with(text, None, Limits::DEFAULT)
}

fn build(document: &mut Document) -> Arc<Table> {
    document.compute::<Build>(BuildTarget::Wanted, &Progress::default());
    document.inputs.table().unwrap().clone()
}

fn declare(document: &mut Document, declaration: &str) {
    document.commit(document.draft(Edit::Declare(declaration)).unwrap());
}

fn set_text(document: &mut Document, text: &str) {
    document.commit(document.draft_text(text.into()).unwrap());
}

/// Sends one part, runs until it is cancelled, and then says so and sends another.
struct Endless {
    grammar: Same<Grammar>,
    on_cancel: Sender<()>,
}

impl PartialEq for Endless {
    fn eq(&self, other: &Self) -> bool {
        self.grammar == other.grammar
    }
}

impl Query for Endless {
    type Options = Sender<()>;
    type Output = Vec<&'static str>;

    fn new(inputs: &Inputs, on_cancel: &Sender<()>) -> Option<Self> {
        Some(Self { grammar: Same::of(&inputs.grammar), on_cancel: on_cancel.clone() })
    }

    fn run(&self, work: &Work<Self::Output>) {
        work.send(vec!["first"]);
        while !work.progress.is_cancelled() {
            std::thread::sleep(Duration::from_millis(1));
        }
        work.send(vec!["late"]);
        self.on_cancel.send(()).ok();
    }

    fn merge(&self, earlier: Option<Self::Output>, part: Self::Output) -> Self::Output {
        append(earlier, part)
    }
}

#[test]
fn nothing_is_computed_until_it_is_asked_for_and_nothing_twice() {
    let mut document = open(EXPR);
    assert!(document.tables().bottom_up.is_none());
    assert!(!document.request::<Explanations>(()), "there is no table to explain");
    let table = build(&mut document);
    assert!(!document.request::<Build>(BuildTarget::Wanted));
    assert!(Arc::ptr_eq(&table, &build(&mut document)));
    assert!(document.request::<Warnings>(()));
    assert!(!document.request::<Warnings>(()));
    document.wait::<Warnings>(FOREVER);
    assert!(!document.request::<Warnings>(()) && !document.is_busy());
}

#[test]
fn a_result_lasts_as_long_as_what_it_depends_on() {
    let mut document = open(EXPR);
    let progress = Progress::default();
    let table = build(&mut document);
    document.compute::<Explanations>((), &progress);
    document.compute::<Warnings>((), &progress);
    document.compute::<Methods>((), &progress);
    assert_eq!(document.groups()[0].conflicts.len(), 4);

    document.set_recovery(Recovery::Panic);
    assert!(Arc::ptr_eq(&table, &build(&mut document)));
    assert!(document.result::<Warnings>().is_none());
    assert_eq!(document.groups().len(), 1);

    document.set_approach(Approach::BottomUp(Method::Slr));
    build(&mut document);
    assert!(document.groups().is_empty());
    assert!(document.result::<Methods>().is_some());

    declare(&mut document, "%left '+'");
    assert!(document.result::<Methods>().is_some(), "the old table is still up");
    build(&mut document);
    assert!(document.result::<Methods>().is_none());
}

#[test]
fn an_edit_cancels_a_worker_and_drops_its_parts() {
    let mut document = open(EXPR);
    let (wake, woken) = mpsc::channel();
    let wake = Mutex::new(wake);
    document.set_waker(Arc::new(move || wake.lock().unwrap().send(()).unwrap_or_default()));
    let (on_cancel, cancelled) = mpsc::channel();
    document.request::<Endless>(on_cancel);
    woken.recv_timeout(FOREVER).unwrap();
    assert!(document.poll() && document.is_running::<Endless>());
    assert_eq!(document.result::<Endless>().unwrap(), &["first"]);
    declare(&mut document, "%left '+'");
    cancelled.recv_timeout(FOREVER).unwrap();
    assert!(!document.poll() && !document.is_busy());
    assert!(document.result::<Endless>().is_none());
}

#[test]
fn cancelled_work_is_not_cached() {
    let mut document = open(EXPR);
    let (on_cancel, cancelled) = mpsc::channel();
    document.request::<Endless>(on_cancel.clone());
    assert!(document.cancel::<Endless>() && !document.cancel::<Endless>());
    cancelled.recv_timeout(FOREVER).unwrap();

    let progress = Progress::default();
    progress.cancel();
    assert!(document.compute::<Endless>(on_cancel.clone(), &progress).is_none());
    assert!(document.request::<Endless>(on_cancel));
}

#[test]
fn a_failed_build_leaves_the_last_tables() {
    let mut document = open_with(EXPR, None, Limits { states: 12, ..Limits::DEFAULT });
    let table = build(&mut document);
    document.set_approach(Approach::BottomUp(Method::Lr1));
    assert!(Arc::ptr_eq(&table, &build(&mut document)));
    assert!(document.result::<Build>().unwrap().is_err());
}

#[test]
fn ll1_alone_builds_no_lr_table() {
    let mut document = open(EXPR);
    document.set_approach(Approach::TopDown);
    document.compute::<Build>(BuildTarget::Wanted, &Progress::default());
    assert!(document.tables().top_down.is_some() && document.tables().bottom_up.is_none());
}

#[test]
fn undo_and_redo_walk_the_versions() {
    let mut document = open(EXPR);
    assert!(!document.undo());
    declare(&mut document, "%left '+'");
    declare(&mut document, "%left '*'");
    assert!(document.undo() && document.grammar().levels.len() == 1);
    assert!(document.undo() && !document.is_edited());
    assert!(Arc::ptr_eq(&document.inputs.grammar, document.inputs.saved_grammar.as_ref().unwrap()));
    assert!(document.redo() && document.is_edited());
    declare(&mut document, "%right '*'");
    assert!(!document.redo());
    assert!(document.text().text.contains("%left '+'\n%right '*'\n"));
}

#[test]
fn a_broken_text_keeps_the_last_grammar_and_its_table() {
    let mut document = open(EXPR);
    let table = build(&mut document);
    set_text(&mut document, "%%\nS : B ;");
    assert_eq!(document.text().text, "%%\nS : B ;");
    assert!(document.is_edited() && !document.are_tables_current());
    assert!(Arc::ptr_eq(&table, &build(&mut document)));
    assert_eq!(document.draft(Edit::Declare("%left '+'")).err(), Some(Refusal::BrokenText));
    assert_eq!(document.draft(Edit::DraftRoutines).err(), Some(Refusal::BrokenText));
    assert!(document.undo() && document.are_tables_current());
}

#[test]
fn the_comparison_is_with_the_saved_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut document = open(EXPR);
    let progress = Progress::default();
    build(&mut document);
    assert!(document.compute::<Comparison>(Baseline::Saved, &progress).is_none());
    declare(&mut document, "%nonassoc '+'");
    build(&mut document);
    let compared = document.compute::<Comparison>(Baseline::Saved, &progress).unwrap();
    assert_eq!(compared.effect.as_ref().unwrap().sentences[0].names, ["id", "'+'", "id", "'+'", "id"]);
    document.save(folder.path().join("sums.y")).unwrap();
    assert!(!document.is_edited() && document.result::<Comparison>().is_none());
}

#[test]
fn neither_the_edits_nor_the_file_are_lost_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sums.y");
    fs::write(&path, EXPR).unwrap();
    let mut document = open_with(EXPR, Some(path.clone()), Limits::DEFAULT);
    declare(&mut document, "%left '+'");
    assert_eq!(document.reload(UnsavedEdits::Keep), Reload::Unchanged);
    assert_eq!(document.overwrite_risk(&path), None);

    fs::write(&path, "%%\nS : B ;").unwrap();
    assert_eq!(document.reload(UnsavedEdits::Keep), Reload::Clash);
    fs::remove_file(&path).unwrap();
    assert_eq!(document.reload(UnsavedEdits::Replace), Reload::Unusable);
    assert!(document.disk_error().unwrap().contains("cannot read"));

    fs::write(&path, "%%\nS : 'a' ;").unwrap();
    assert_eq!(document.reload(UnsavedEdits::Keep), Reload::Clash);
    assert_eq!(document.overwrite_risk(&path), Some(OverwriteRisk::ChangedOnDisk));
    assert_eq!(document.reload(UnsavedEdits::Replace), Reload::Loaded);
    assert!(!document.is_edited() && document.disk_error().is_none());

    document.undo();
    assert_eq!(document.overwrite_risk(&path), Some(OverwriteRisk::OutsideChangesMissing));
    document.save(path.clone()).unwrap();
    assert_eq!(document.overwrite_risk(&path), None);
}

#[test]
fn a_breakpoint_follows_its_rule() {
    let mut document = open("%%\nS : 'a' | 'b' ;");
    let old = build(&mut document);
    set_text(&mut document, "%%\nS : 'c' | 'd' | 'b' ;");
    let new = build(&mut document);
    let moved = |number| PlaceMap::new(&old, &new).breakpoint(Breakpoint::Rule(RuleId::new(number)));
    assert_eq!(moved(1), None);
    assert_eq!(moved(2), Some(Breakpoint::Rule(RuleId::new(3))));
}

fn type_text(document: &mut Document, text: &str) {
    document.type_text(Arc::new(document.text().with_text(text.into())));
}

#[test]
fn typed_text_that_is_not_read_yet_is_neither_edited_away_nor_loaded_over() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sums.y");
    let mut document = open_with(EXPR, Some(path.clone()), Limits::DEFAULT);
    type_text(&mut document, "%%\nS : 'a' ;");
    assert_eq!(document.draft(Edit::Declare("%left '+'")).err(), Some(Refusal::TablesBehind));
    fs::write(&path, "%%\nS : 'b' ;").unwrap();
    assert_eq!(document.reload(UnsavedEdits::Keep), Reload::Clash);
    assert!(document.grammar().find("'a'").is_some());
}

#[test]
fn undo_brings_back_the_encoding_that_a_reload_changed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sums.y");
    let mut document = open_with(EXPR, Some(path.clone()), Limits::DEFAULT);
    fs::write(&path, b"%%\nS : 'a' ; // caf\xe9").unwrap();
    assert_eq!(document.reload(UnsavedEdits::Keep), Reload::Loaded);
    assert!(document.undo() && document.text().encoding == Encoding::Utf8);
    assert!(document.redo() && document.text().encoding == Encoding::Windows1252);
}

proptest! {
    #![proptest_config(seeded(200))]

    /// The reference keeps the whole text at the end of each run of typing.
    #[test]
    fn undo_and_redo_give_back_each_run_of_typing(runs in vec(vec("[aéè世\r\n]{0,4}", 1..4), 1..6)) {
        let mut document = open(EXPR);
        let mut versions = vec![EXPR];
        for run in &runs {
            for text in run {
                type_text(&mut document, text);
            }
            document.end_typing_run();
            versions.push(run.last().unwrap());
        }
        let mut undone = vec![document.text().text.clone()];
        while document.undo() {
            undone.push(document.text().text.clone());
        }
        undone.reverse();
        versions.dedup();
        prop_assert_eq!(&undone, &versions);
        for version in &versions[1..] {
            prop_assert!(document.redo());
            prop_assert_eq!(&document.text().text, version);
        }
    }
}
