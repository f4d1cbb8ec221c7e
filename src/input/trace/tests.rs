use std::sync::Arc;

use super::{MoveKind, TracedEnding};
use crate::base::{Limits, Source};
use crate::input::{Form, Input, RawInput};
use crate::testing::grammar;

const PAIR: &str =
    "%token ARROW \"→\" WORD \"a (word)\"\n%%\npair : 'x' 'y' | '\\351' | ARROW | WORD | ')' ;";

fn read(trace: &[u8]) -> Result<Input, String> {
    let source = Arc::new(Source::decode("trace", trace.to_vec()).unwrap());
    let raw = RawInput::new(source, Form::Trace);
    raw.tokenize(&grammar(PAIR), None, None, &Limits::DEFAULT).map_err(|rejection| rejection.to_string())
}

fn names(trace: &[u8]) -> String {
    let grammar = grammar(PAIR);
    let input = read(trace).unwrap();
    input.tokens.iter().map(|token| grammar.name(token.terminal)).collect::<Vec<_>>().join(" ")
}

/// The start of a parse that reads one token.
fn reading(description: &[u8]) -> Vec<u8> {
    [b"Starting parse\nEntering state 0\nReading a token\nNext token is token ", description, b"\n"].concat()
}

#[test]
fn a_name_is_found_however_its_bytes_are_written() {
    for (description, wanted) in [
        (&b"'\\351' ()"[..], "'é'"),
        (b"'\xe9' ()", "'é'"),
        (b"\"\\342\\206\\222\" ()", "ARROW"),
        (b"\xe2\x86\x92 ()", "ARROW"),
        (b"\"\xe2\x86\x92\" (\xff)", "ARROW"),
        (b"'x' (f()\nStarting parse\nReading a token\nNext token is token 'y' ()", "'x'"),
        (b"a (word) (f (x))", "WORD"),
        (b"')' (\nNext token is token 'y' (\r\n)", "')'"),
    ] {
        assert_eq!(names(&reading(description)), wanted);
    }
}

#[test]
fn of_several_parses_the_one_that_fails_on_its_first_token_is_taken() {
    let failing = "Starting parse\r\nEntering state 0\r\n> Reading a token: Next token is token 'y' ()\r\n\
        syntax errorCleanup: discarding lookahead token 'y' ()\r\nStack now 0\r\n";
    let input = read(&[failing.as_bytes(), &reading(b"'x' ()"), &reading(b"OTHER ()")].concat()).unwrap();
    let trace = input.trace.unwrap();
    let kinds: Vec<_> = trace.moves.iter().map(|traced| traced.kind).collect();
    assert_eq!(kinds, [MoveKind::SyntaxError { has_message: true }, MoveKind::GiveUp]);
    assert_eq!((trace.ending, trace.others.count, trace.others.foreign_count), (TracedEnding::Failed, 2, 1));
}

#[test]
fn both_of_berkeley_yaccs_forms_are_read() {
    let older = "yydebug: state 0, reading 41 (')')\nyydebug: state 0, shifting to state 1\n\
        yydebug: state 1, reducing by rule 5 (pair : ')')\n\
        yydebug: after reduction, shifting from state 0 to state 2\nyydebug: state 2, reading 0 (end-of-file)\n";
    let newer = older.replace("yydebug", "calcdebug[1]").replace("reading", "reading token");
    for trace in [older, &newer] {
        assert_eq!(names(trace.as_bytes()), "')'");
        assert_eq!(read(trace.as_bytes()).unwrap().trace.unwrap().ending, TracedEnding::Accepted);
    }
}

#[test]
fn what_cannot_be_replayed_is_refused() {
    assert!(read(b"x y").unwrap_err().contains("no debug trace"));
    let tail = b"Entering state 1\nReading a token\nNext token is token 'y' ()\n";
    assert!(read(tail).unwrap_err().contains("in the middle of a parse"));
    assert!(read(&reading(b"OLD ()")).unwrap_err().starts_with("trace:4:21: `OLD` is no token"));
}
