//! Trees and parses as JSON.

use std::fmt::Write as _;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::lazy::{Fields, List, fields};
use super::write;
use crate::base::Index;
use crate::grammar::{Grammar, Symbol};
use crate::input::Input;
use crate::parse::{Ending, Forest, Label, Run, Step, SyntaxError, Tree, Visit, predictive};
use crate::report::text::steps;
use crate::report::{self};

pub(super) fn tree(grammar: &Grammar, forest: &impl Forest, root: usize) -> Option<Box<RawValue>> {
    let mut text = String::new();
    append(&mut text, &mut Vec::new(), grammar, &|node| (forest.label(node), forest.children(node)), root);
    RawValue::from_string(text).ok()
}

/// A nonterminal that panic mode took for read gets its shortest tree, marked `"assumed": true`.
fn append<'a>(
    text: &mut String,
    tokens: &mut Vec<&'a str>,
    grammar: &'a Grammar,
    forest: &dyn Fn(usize) -> (Label, Vec<usize>),
    root: usize,
) {
    let mut pending = vec![Visit::Enter(root)];
    while let Some(visit) = pending.pop() {
        let Visit::Enter(node) = visit else {
            text.push_str("]}");
            continue;
        };
        text.extend(text.ends_with(['"', '}']).then_some(','));
        let (label, children) = forest(node);
        match (label, label.symbol(grammar)) {
            (Label::Rule(rule), _) => {
                write!(text, "{{\"rule\":{rule},\"children\":[").ok();
                pending.push(Visit::Leave(node));
                pending.extend(children.into_iter().rev().map(Visit::Enter));
            }
            (_, Symbol::Terminal(terminal)) => {
                tokens.push(grammar.name(terminal));
                write!(text, "{}", Value::from(grammar.name(terminal))).ok();
            }
            (_, assumed) => {
                let mut moves = Vec::new();
                if grammar.shortest().expand(grammar, &[assumed], &mut moves).is_none() {
                    text.push_str("{\"assumed\":true}");
                    continue;
                }
                let stand_in = Tree::new(grammar, moves);
                append(
                    text,
                    tokens,
                    grammar,
                    &|node| (stand_in.label(node), stand_in.children(node)),
                    stand_in.root(),
                );
                text.insert_str(text.len() - 1, ",\"assumed\":true");
            }
        }
    }
}

/// A parse that failed has no tree. Its tokens are those that it had read.
fn outcome(
    grammar: &Grammar,
    forest: &impl Forest,
    roots: &[usize],
    ending: &Ending,
    more: impl Fields,
) -> impl Fields {
    let (mut text, mut tokens, accepted) = (String::new(), Vec::new(), *ending == Ending::Accepted);
    for &root in roots {
        append(&mut text, &mut tokens, grammar, &|node| (forest.label(node), forest.children(node)), root);
    }
    let stopped = if let Ending::Stopped(why) = ending { Some(why.as_str()) } else { None };
    let tree = accepted.then(|| RawValue::from_string(text).ok()).flatten();
    fields!(accepted: accepted, tokens: tokens, stopped: stopped, tree: tree, ..more)
}

fn error(
    input: &Input,
    at: usize,
    message: String,
    routine: Option<&str>,
    repairs: Vec<String>,
) -> impl Serialize {
    let (source, span) = (&input.raw.source, input.span(at));
    fields!(at: at, line: source.line(span), column: source.column(span), message: message, routine: routine, repairs: repairs)
}

pub fn lr_parse(out: &mut impl Write, run: &Run, traces: bool) -> io::Result<()> {
    let grammar = run.grammar();
    let one_error = |found: &SyntaxError| {
        let routine = found.routine.map(|routine| run.parser.routines[routine].name.as_str());
        let repairs = found.repairs.iter().map(|edits| steps::repair_words(grammar, edits)).collect();
        error(&run.input, run.position(found.place), steps::error_message(run, found), routine, repairs)
    };
    let step = |&step: &Step| {
        let stack: Vec<_> = run.states(step.top).into_iter().map(Index::index).collect();
        fields!(stack: stack, at: run.position(step.place), action: steps::code(run, step).text())
    };
    let (errors, steps) = (List(|| run.errors.iter().map(one_error)), List(|| run.steps.iter().map(step)));
    write(
        out,
        outcome(
            grammar,
            run,
            &run.roots(run.top),
            &run.ending,
            fields!(errors: errors, ..traces.then_some(fields!(steps: steps))),
        ),
    )
}

pub fn predictive_parse(out: &mut impl Write, run: &predictive::Run, traces: bool) -> io::Result<()> {
    let grammar = &*run.table.grammar;
    let one_error = |&index: &usize| {
        error(
            &run.input,
            run.steps[index].at,
            report::text::predictive::error_message(run, index),
            None,
            Vec::new(),
        )
    };
    let step = |&step: &predictive::Step| {
        let mut stack: Vec<_> = run.stack(step.top).map(|symbol| grammar.name(symbol)).collect();
        stack.reverse();
        fields!(stack: stack, at: step.at, action: report::text::predictive::code(step).text())
    };
    let (errors, steps) = (List(|| run.errors.iter().map(one_error)), List(|| run.steps.iter().map(step)));
    let roots = Vec::from_iter((run.ending == Ending::Accepted).then_some(predictive::Run::ROOT));
    write(
        out,
        outcome(
            grammar,
            &run.tree_before(usize::MAX),
            &roots,
            &run.ending,
            fields!(errors: errors, ..traces.then_some(fields!(steps: steps))),
        ),
    )
}
