//! The stack and the input at a step, and many steps as a table.

use std::ops::Range;

use super::{code, sentence};
use crate::base::Index;
use crate::parse::{Forest, Run, Step};
use crate::report::text::phrases;
use crate::report::{Page, Row, Tone};

/// Every line of a trace shows the stack and the input, so uncut it would be quadratic.
pub const STACK_WIDTH: usize = 60;
pub const INPUT_WIDTH: usize = 40;
/// A token takes two columns at least, with its space. So this many fill the width.
pub const MOST_INPUT_TOKENS: usize = INPUT_WIDTH / 2;
/// Enough to fill the width, since an entry with its state and its bar takes more than three columns.
const MOST_STACK_ENTRIES: usize = STACK_WIDTH / 3;

/// One step of a trace, by either kind of parser.
pub struct TraceLine {
    pub stack: Row,
    pub input: Row,
    pub code: Row,
    pub sentence: Row,
}

/// The top `most` entries of the stack: `0 │ E 1 │ + 4`. A reduction's handle is marked.
pub fn stack(run: &Run, step: Step, most: usize) -> Row {
    let handle_length = step.event.rule().map_or(0, |rule| run.grammar().rules[rule].rhs.len());
    let mut entries = Vec::new();
    for (below_top, node) in run.stack(step.top).take(most).enumerate() {
        let state = run.state(node);
        if run.depth(node) == 0 {
            entries.push(Row::of(Tone::Dim, state.to_string()));
            continue;
        }
        let mut symbol = phrases::label(run.grammar(), run.label(node.index()));
        if below_top < handle_length {
            symbol = symbol.toned(Tone::Marked);
        }
        entries.push(symbol.dim(format!(" {state}")));
    }
    if run.depth(step.top) >= most {
        entries.push(Row::of(Tone::Dim, "…"));
    }
    entries.into_iter().rev().reduce(|all, next| all.dim(" │ ").then(next)).unwrap_or_default()
}

/// The next `most` tokens of the input.
pub fn remaining(run: &Run, step: Step, most: usize) -> Vec<Row> {
    let places = run.remaining(step.place).take(most);
    places.map(|place| phrases::token(run.grammar(), &run.input, run.token(place))).collect()
}

/// Some steps as the textbook prints them: stack, input and action.
pub fn write_trace(page: &mut Page, run: &Run, steps: Range<usize>) {
    let mut lines = Vec::new();
    for index in steps {
        let step = run.steps[index];
        lines.push(TraceLine {
            stack: stack(run, step, MOST_STACK_ENTRIES).clipped_in_front(STACK_WIDTH),
            input: Row::joined(remaining(run, step, MOST_INPUT_TOKENS), " ").clipped(INPUT_WIDTH),
            code: code(run, step),
            sentence: sentence(run, index),
        });
    }
    write_lines(page, lines);
}

/// The input is aligned to the right, so that a token stays in its column as those before it are read.
pub fn write_lines(page: &mut Page, lines: Vec<TraceLine>) {
    let title = |text| Row::of(Tone::Strong, text);
    let header = TraceLine {
        stack: title("stack"),
        input: title("input"),
        code: title("action"),
        sentence: Row::new(),
    };
    let input_width = lines.iter().map(|line| line.input.width()).fold(header.input.width(), usize::max);
    let mut rows = Vec::new();
    for line in [header].into_iter().chain(lines) {
        rows.push(vec![line.stack, line.input.right_aligned(input_width), line.code, line.sentence]);
    }
    page.columns(rows);
}
