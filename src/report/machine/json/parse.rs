//! The document of `parse`: the tree, the errors and, if asked for, the steps.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::value::RawValue;

use super::lazy::{Fields, List, fields};
use super::tree::TreeWriter;
use super::{RulesAnswer, glr, replay, write_document};
use crate::base::Index;
use crate::grammar::Grammar;
use crate::input::{Guess, Input};
use crate::parse::{Ending, Forest, HiddenError, Intervention, Run, Step, SyntaxError};
use crate::report::drawing::named_nodes;
use crate::report::text;

pub(crate) fn lr_parse(
    out: &mut impl Write,
    run: &Run,
    shows_steps: bool,
    answer: RulesAnswer,
) -> io::Result<()> {
    let grammar = run.grammar();
    let one_error = |found: &SyntaxError| {
        let message = text::steps::error_message(run, found);
        let routine = found.routine.map(|routine| run.parser.routines[routine].name.as_str());
        let repairs = found.repairs.iter().map(|edits| text::steps::repair_words(grammar, edits)).collect();
        error(&run.input, run.position(found.place), message, routine, repairs)
    };
    let one_hidden_error = |hidden: &HiddenError| {
        let yyerrok_line = hidden.rule_without_yyerrok.map(|rule| grammar.rule_line(rule));
        fields!(yyerrok_line: yyerrok_line, ..one_error(&hidden.error))
    };
    let one_step = |(index, &step): (usize, &Step)| {
        let number = run.stack_number(index).map(|number| fields!(stack_number: number.index()));
        let stack: Vec<_> = run.states(step.top).into_iter().map(Index::index).collect();
        fields!(stack: stack, at: run.position(step.place), action: text::steps::code(run, step).text(), ..number)
    };
    let steps = shows_steps.then_some(fields!(steps: List(|| run.steps.iter().enumerate().map(one_step))));
    let reported = reported_errors(run);
    let one_reported = |reported: &Reported| match *reported {
        Reported::Found(found) => one_error(found),
        Reported::Raised(raised) => {
            error(&run.input, run.position(raised.place), raised.cause.text(grammar), None, Vec::new())
        }
    };
    let named_nodes = grammar.directives.as_ref().zip(run.written_root()).map(|(directives, root)| {
        fields!(named_nodes: named_nodes::expression(grammar, directives, run, root.index()))
    });
    let details = fields!(
        errors: List(|| reported.iter().map(one_reported)),
        interventions: List(|| run.interventions.iter().map(|each| replay::intervention(run, each))),
        yydebug: replay::record(run),
        hidden_errors: List(|| run.hidden_errors.iter().map(one_hidden_error)),
        thrown_away: fields!(popped: run.popped_tokens, unread: run.skipped.len()),
        glr: run.glr.as_ref().map(|record| glr::record(run, record)),
        ..(answer.fields(run), (guesses(grammar, &run.input), (named_nodes, steps)))
    );
    let roots = run.written_root().map_or_else(|| run.roots(run.top), |root| vec![root.index()]);
    write_document(out, result(grammar, run, &roots, &run.ending, run.root().is_some(), details))
}

/// An error for which a real parser calls `yyerror`.
enum Reported<'a> {
    Found(&'a SyntaxError),
    Raised(&'a Intervention),
}

fn reported_errors(run: &Run) -> Vec<Reported<'_>> {
    let mut reported: Vec<_> = run.errors.iter().map(Reported::Found).collect();
    reported.extend(run.raised_errors().filter(|raised| raised.is_reported).map(Reported::Raised));
    reported.sort_by_key(|error| match error {
        Reported::Found(found) => found.step,
        Reported::Raised(raised) => raised.step,
    });
    reported
}

/// There is no such field where every token is certain.
pub(super) fn guesses<'a>(grammar: &'a Grammar, input: &'a Input) -> Option<impl Fields + use<'a>> {
    let one = move |guess: &Guess| {
        let candidates: Vec<_> = guess.candidates.iter().map(|&terminal| grammar.name(terminal)).collect();
        fields!(at: guess.at, token: grammar.name(input.terminal(guess.at)), candidates: candidates)
    };
    let open = move || input.guesses.iter().filter(|guess| guess.is_open());
    open().next().is_some().then_some(fields!(guesses: List(move || open().map(one))))
}

/// A parse that failed has no tree. Its tokens are those under `roots`.
pub(super) fn result(
    grammar: &Grammar,
    forest: &impl Forest,
    roots: &[usize],
    ending: &Ending,
    has_tree: bool,
    details: impl Fields,
) -> impl Fields {
    let mut writer = TreeWriter::new(grammar);
    for &root in roots {
        writer.write(forest, root);
    }
    let is_accepted = *ending == Ending::Accepted;
    let tree = if has_tree { RawValue::from_string(writer.json).ok() } else { None };
    let stopped = if let Ending::Stopped(why) = ending { Some(why.as_str()) } else { None };
    fields!(accepted: is_accepted, tokens: writer.tokens, stopped: stopped, tree: tree, ..details)
}

pub(super) fn error<'a>(
    input: &Input,
    at: usize,
    message: String,
    routine: Option<&'a str>,
    repairs: Vec<String>,
) -> impl Serialize + Fields + use<'a> {
    let span = input.span(at);
    fields!(
        at: at,
        line: input.raw.source.line(span),
        column: input.raw.source.column(span),
        message: message,
        routine: routine,
        repairs: repairs,
    )
}
