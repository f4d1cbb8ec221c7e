//! What the Parse pane shows. It looks only at what is in sight, however long the input is.

use super::step::{BottomUpStep, StepText, TopDownStep};
use crate::base::words;
use crate::document::Trace;
use crate::input::Input;
use crate::parse::Label;
use crate::report::text::{diagnostics, phrases, steps};
use crate::report::{Page, Row, Tone};
use crate::tui::model::Model;
use crate::tui::widgets::frame;

/// Room for the longest label and a space.
const LABEL_WIDTH: usize = "stack ".len();
/// From this width the trace gets a column of its own beside the trees, of at most `WIDEST_TRACE`.
const WIDE: usize = 64;
const WIDEST_TRACE: usize = 44;
/// From this height there is room for a third error.
const TALL: usize = 14;
/// With fewer rows left than this, the trees need the one that a gap would take.
const ROOM_FOR_A_GAP: usize = 7;

pub fn title(model: &Model) -> Row {
    let stepper = &model.stepper;
    let trace = stepper.trace();
    let mut details = Vec::new();
    if trace.step_count() > 0 {
        let position =
            format!("step {} of {}", words::number(stepper.step() + 1), words::number(trace.step_count()));
        details.push(Row::of(Tone::Plain, position));
    }
    if stepper.next_step_due().is_some() {
        details.push(Row::of(Tone::Plain, "playing"));
    }
    if trace.error_count() > 0 {
        details.push(Row::of(Tone::Bad, words::count(trace.error_count(), "error")));
    }
    frame::title("Parse", details)
}

pub fn write(page: &mut Page, height: usize, model: &Model) {
    let index = model.stepper.step();
    match model.stepper.trace() {
        Trace::Pending => page.note("Parsing…"),
        Trace::Unreadable(rejection) => {
            for error in &rejection.errors {
                diagnostics::write(page, &rejection.source, error, false);
            }
            page.gap();
            page.note("Press i to type the input again.");
        }
        Trace::BottomUp(run) => {
            write_step(page, height, model, &BottomUpStep { run, index, choices: model.stepper.choices() });
        }
        Trace::TopDown(run) => write_step(page, height, model, &TopDownStep { run, index }),
    }
}

fn labelled(label: &str, row: Row) -> Row {
    Row::of(Tone::Dim, label).padded(LABEL_WIDTH).then(row)
}

/// A symbol and the space after it take at least two columns.
fn most_symbols(width: usize) -> usize {
    width / 2 + 1
}

fn write_step(page: &mut Page, height: usize, model: &Model, step: &dyn StepText) {
    let index = model.stepper.step();
    let room = page.width.saturating_sub(LABEL_WIDTH);
    let most = most_symbols(page.width);
    page.push(labelled("stack", step.stack(most, room)));
    page.push(labelled("input", input_row(model, step.input(), step.remaining(most), room)));
    for row in source_rows(step.input(), model.stepper.position(), room) {
        page.push(labelled("line", row));
    }
    let label = if model.stepper.is_at_end() { "end" } else { "next" };
    page.wrap(labelled(label, step.action()), LABEL_WIDTH);
    if let Some(offer) = step.offer() {
        page.wrap(labelled("", offer), LABEL_WIDTH);
    }
    write_errors(page, step, if height < TALL { 2 } else { 3 });

    let is_wide = page.width >= WIDE;
    if !is_wide && index > 0 {
        let codes = (index.saturating_sub(room)..index).map(|earlier| step.past(earlier).code);
        page.push(labelled("trace", Row::joined(codes, " ").clipped_in_front(room.max(1))));
    }
    if height >= page.rows.len() + ROOM_FOR_A_GAP {
        page.gap();
    }
    let rows_left = height.saturating_sub(page.rows.len());
    if is_wide && index > 0 {
        write_trace_beside_trees(page, rows_left, step, index);
    } else {
        page.rows.extend(step.trees(most, page.width.saturating_sub(2), rows_left));
    }
}

fn write_errors(page: &mut Page, step: &dyn StepText, most: usize) {
    let input = step.input();
    for error in step.last_errors(most) {
        let place = match steps::position(input, error.at) {
            Some(place) if input.raw.source.line_count() > 2 => format!("{place}: "),
            _ => String::new(),
        };
        page.push(labelled("error", Row::of(Tone::Dim, place).then(error.message)));
    }
}

fn write_trace_beside_trees(page: &mut Page, height: usize, step: &dyn StepText, index: usize) {
    const DIVIDER: &str = " │ ";
    let past: Vec<_> = (index.saturating_sub(height)..index).map(|earlier| step.past(earlier)).collect();
    let code_width = past.iter().map(|past| past.code.width()).max().unwrap_or(0).max(3) + 1;
    let trace_width = (page.width * 2 / 5).min(WIDEST_TRACE);
    let trees_width = page.width - trace_width - DIVIDER.chars().count() - 2;
    let mut trace =
        past.into_iter().map(|past| past.code.padded(code_width).then(past.operand).clipped(trace_width));
    let mut trees = step.trees(most_symbols(page.width), trees_width, height).into_iter();
    for _ in 0..height {
        let left = trace.next().unwrap_or_default().padded(trace_width);
        page.push(left.dim(DIVIDER).then(trees.next().unwrap_or_default()));
    }
}

/// What has been read, a dot, and what is left. The lookahead is always in sight.
fn input_row(model: &Model, input: &Input, mut remaining: Vec<Row>, width: usize) -> Row {
    let position = model.stepper.position();
    let mut read = Vec::new();
    for at in position.saturating_sub(width / 2)..position {
        let token = phrases::token(model.grammar(), input, Label::Token(input.terminal(at), Some(at)));
        if model.stepper.trace().drops(at) {
            read.push(Row::of(Tone::Warning, format!("×{}", token.text())));
        } else {
            read.push(token.toned(Tone::Dim));
        }
    }
    // This leaves a space before the dot, if anything stands there.
    read.push(Row::new());
    if let Some(lookahead) = remaining.first_mut() {
        *lookahead = std::mem::take(lookahead).toned(Tone::Marked);
    }
    let rest = Row::of(Tone::Strong, "• ").then(Row::joined(remaining, " "));
    let room = width.saturating_sub(rest.width()).max(width / 3).max(1);
    Row::joined(read, " ").clipped_in_front(room).then(rest)
}

/// For an input of several lines, the lookahead's. If that starts its line, the last token's line is shown
/// too, since what is missing often belongs there.
fn source_rows(input: &Input, at: usize, width: usize) -> Vec<Row> {
    let source = &input.raw.source;
    let is_one_line = source.text.trim_end().len() <= source.line_text(1).len();
    if is_one_line || !input.is_in_text(at) {
        return Vec::new();
    }
    let row = |span, tone, dot: &str| {
        let [before, token, after] = diagnostics::excerpt(source, span);
        let before = Row::of(Tone::Plain, before.trim_start()).clipped_in_front(width / 2 + 1);
        Row::of(Tone::Dim, format!("{}│ ", source.line(span)))
            .then(before)
            .strong(dot)
            .with(tone, token)
            .plain(after)
    };
    let last = input.span(at.saturating_sub(1));
    let next = input.span(at);
    let mut rows = Vec::new();
    if source.line(last) < source.line(next) {
        rows.push(row(last, Tone::Plain, ""));
    }
    rows.push(row(next, Tone::Marked, "•"));
    rows
}
