//! The steps of an LL(1) parse in words.

use std::ops::Range;

use crate::grammar::Symbol;
use crate::parse::Label;
use crate::parse::predictive::{Event, Run, Step};
use crate::report::text::phrases;
use crate::report::text::steps::trace::{self, INPUT_WIDTH, MOST_INPUT_TOKENS, STACK_WIDTH, TraceLine};
use crate::report::text::steps::{ending, errors};
use crate::report::{Page, Row, Tone};

/// A symbol takes two columns at least, with its space. So this many fill the width.
const MOST_STACK_SYMBOLS: usize = STACK_WIDTH / 2;

pub fn error_message(run: &Run, index: usize) -> String {
    let at = run.steps[index].at;
    errors::unexpected(&run.table.grammar, run.input.terminal(at), run.input.text(at), &run.expected(index))
}

/// A step's short name, as in a table or in JSON.
pub fn code(step: Step) -> Row {
    match step.event {
        Event::Predict(rule) => Row::of(Tone::Reduce, format!("p{rule}")),
        Event::Match => Row::of(Tone::Shift, "match"),
        Event::Accept => Row::of(Tone::Good, "acc"),
        Event::Error => Row::of(Tone::Bad, "err"),
        Event::Pop => Row::of(Tone::Warning, "pop"),
        Event::Discard => Row::of(Tone::Warning, "discard"),
        Event::Stop => Row::of(Tone::Bad, "stop"),
    }
}

fn token(run: &Run, at: usize) -> Row {
    phrases::token(&run.table.grammar, &run.input, Label::Token(run.input.terminal(at), Some(at)))
}

/// What a step is about, for a line of the trace.
pub fn subject(run: &Run, step: Step) -> Row {
    match step.event {
        Event::Predict(rule) => phrases::rule(&run.table.grammar, rule),
        Event::Match | Event::Error | Event::Discard => token(run, step.at),
        Event::Pop => phrases::symbol(&run.table.grammar, run.symbol(step.top)),
        Event::Accept | Event::Stop => Row::new(),
    }
}

/// What a step does and why, in a sentence.
pub fn sentence(run: &Run, index: usize) -> Row {
    let step = run.steps[index];
    let with_subject = |tone, verb: &str| Row::of(tone, verb).plain(" ").then(subject(run, step));
    let lookahead = run.table.grammar.label(run.input.terminal(step.at));
    match step.event {
        Event::Predict(_) => with_subject(Tone::Reduce, "predict").plain(format!(" on seeing {lookahead}")),
        Event::Match => with_subject(Tone::Shift, "match"),
        Event::Accept | Event::Stop => ending(&run.ending, run.errors.len()),
        Event::Error => errors::syntax_error(&run.input, step.at, &error_message(run, index)),
        Event::Pop => with_subject(Tone::Warning, "pop").plain(match run.symbol(step.top) {
            Symbol::Terminal(_) => ", as if it had been in the input".into(),
            Symbol::Nonterminal(_) => format!(": the parse can go on after it with {lookahead}"),
        }),
        Event::Discard => with_subject(Tone::Warning, "discard").plain(": panic mode cannot resume on it"),
    }
}

/// The top `most` symbols of the stack. The top one is first, and marked.
pub fn stack(run: &Run, step: Step, most: usize) -> Row {
    let mut symbols: Vec<_> =
        run.stack(step.top).take(most).map(|symbol| phrases::symbol(&run.table.grammar, symbol)).collect();
    if let Some(top) = symbols.first_mut() {
        *top = top.clone().toned(Tone::Marked);
    }
    Row::joined(symbols, " ")
}

/// The next `most` tokens of the input.
pub fn remaining(run: &Run, step: Step, most: usize) -> Vec<Row> {
    (step.at..=run.input.tokens.len()).take(most).map(|at| token(run, at)).collect()
}

pub fn write_trace(page: &mut Page, run: &Run, steps: Range<usize>) {
    let mut lines = Vec::new();
    for index in steps {
        let step = run.steps[index];
        lines.push(TraceLine {
            stack: stack(run, step, MOST_STACK_SYMBOLS).clipped(STACK_WIDTH),
            input: Row::joined(remaining(run, step, MOST_INPUT_TOKENS), " ").clipped(INPUT_WIDTH),
            code: code(step),
            sentence: sentence(run, index),
        });
    }
    trace::write_lines(page, lines);
}
