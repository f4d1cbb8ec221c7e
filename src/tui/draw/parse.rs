//! The live parse: the stack, the input, the next action, the trace so far, and the trees.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::frame;
use crate::base::words;
use crate::input::Input;
use crate::parse::{self, Choice, Event, Label, predictive};
use crate::report::drawing::partial_tree::PartialTree;
use crate::report::text::{diagnostics, phrases, steps};
use crate::report::{self, Page, Row, Tone};
use crate::tui::state::{App, Pane, Trace};

const LABEL: usize = 6;
/// From this width the trace gets a column of its own beside the trees.
const WIDE: usize = 64;

/// One step of either kind of parser, in words.
struct Moment<'a> {
    stack: Row,
    remaining: Vec<Row>,
    next: Row,
    /// What else the user could do here, or should know.
    offer: Option<Row>,
    /// The errors before this step, newest first, each with its position in the input.
    errors: Vec<(Row, usize)>,
    past: &'a dyn Fn(usize) -> (Row, Row),
    trees: &'a dyn Fn(usize, usize) -> Vec<Row>,
}

pub fn draw(app: &App, buffer: &mut Buffer, area: Rect) {
    let (index, count) = (app.stepper.step, app.stepper.trace.step_count());
    let position =
        (count > 0).then(|| format!("step {} of {}", words::number(index + 1), words::number(count)));
    let details = position
        .into_iter()
        .chain(app.stepper.next_beat.map(|_| "playing".into()))
        .map(|text| Row::of(Tone::Plain, text));
    let errors = Some(app.stepper.trace.error_count()).filter(|&errors| errors > 0);
    let details = details.chain(errors.map(|errors| Row::of(Tone::Bad, words::count(errors, "error"))));
    let inner =
        frame::border(buffer, area, frame::title("Parse", details), frame::has_focus(app, Pane::Parse));
    let (mut page, height) = (Page::new(inner.width.into()), usize::from(inner.height));
    match &app.stepper.trace {
        Trace::Pending => page.note("Parsing…"),
        Trace::Unreadable(rejection) => {
            rejection
                .errors
                .iter()
                .for_each(|error| diagnostics::write(&mut page, &rejection.source, error, false));
            page.gap();
            page.note("Press i to type the input again.");
        }
        Trace::BottomUp(run) => write_bottom_up(&mut page, height, app, run),
        Trace::TopDown(run) => write_top_down(&mut page, height, app, run),
    }
    frame::rows(buffer, inner, &page.rows);
}

fn write_bottom_up(page: &mut Page, height: usize, app: &App, run: &parse::Run) {
    let (index, most) = (app.stepper.step, page.width / 2 + 1);
    let step = run.steps[index];
    let errors = run.errors[..run.errors.partition_point(|error| error.step < index)].iter().rev().take(3);
    let error = |error: &parse::SyntaxError| {
        let name = error.routine.map_or("", |routine| &run.parser.routines[routine].name);
        (
            Row::of(Tone::Warning, format!("{name} {}", steps::error_message(run, error)).trim_start()),
            run.position(error.place),
        )
    };
    let roots: Vec<_> = run.roots_near_top(step.top, most);
    let moment = Moment {
        stack: steps::stack(run, step, most).clipped_in_front(page.width.saturating_sub(LABEL).max(1)),
        remaining: steps::remaining(run, step, most),
        next: steps::sentence(run, index),
        offer: offer(app, run, index).or_else(|| steps::unfinished(run, index)),
        errors: errors.map(error).collect(),
        past: &|index| (steps::code(run, run.steps[index]), steps::subject(run, run.steps[index])),
        trees: &|width, height| {
            PartialTree { grammar: run.grammar(), input: &run.input, forest: run, width, height }.draw(&roots)
        },
    };
    write(page, height, app, &run.input, moment);
}

fn write_top_down(page: &mut Page, height: usize, app: &App, run: &predictive::Run) {
    let (index, most) = (app.stepper.step, page.width / 2 + 1);
    let step = run.steps[index];
    let errors = run.errors[..run.errors.partition_point(|&error| error < index)].iter().rev().take(3);
    let forest = &run.tree_before(index);
    let moment = Moment {
        stack: report::text::predictive::stack(run, step, most),
        remaining: report::text::predictive::remaining(run, step, most),
        next: report::text::predictive::sentence(run, index),
        offer: None,
        errors: errors
            .map(|&error| {
                (
                    Row::of(Tone::Warning, report::text::predictive::error_message(run, error)),
                    run.steps[error].at,
                )
            })
            .collect(),
        past: &|index| {
            (
                report::text::predictive::code(run.steps[index]),
                report::text::predictive::subject(run, run.steps[index]),
            )
        },
        trees: &|width, height| {
            PartialTree { grammar: &run.table.grammar, input: &run.input, forest, width, height }
                .draw(&[predictive::Run::ROOT])
        },
    };
    write(page, height, app, &run.input, moment);
}

fn offer(app: &App, run: &parse::Run, index: usize) -> Option<Row> {
    let (step, table) = (run.steps[index], &run.parser.table);
    if run.error_at(index).is_some_and(|error| error.repairs.len() > 1) {
        return Some(Row::of(Tone::Strong, "o").dim(" lists the repairs"));
    }
    let cell = run.cell(step);
    let is_chosen = matches!(app.stepper.choices.get(&index), Some(Choice::Move(_)));
    let actions = (is_chosen || table.rivals(cell).is_some()).then(|| table.contenders(cell))?;
    let other = actions.into_iter().find(|action| match step.event {
        Event::Reduce(rule) => action.rule() != Some(rule),
        _ => !action.is_shift(),
    })?;
    let what = if is_chosen { "your choice; " } else { "conflict; " };
    Some(Row::of(Tone::Bad, what).strong("o").plain(" would ").then(phrases::choice(run.grammar(), other)))
}

fn labelled(label: &str, row: Row) -> Row {
    Row::of(Tone::Dim, label).padded(LABEL).then(row)
}

/// What has been read, a dot, and what is left. The lookahead is always in sight.
fn input_row(app: &App, input: &Input, mut remaining: Vec<Row>, width: usize) -> Row {
    let at = app.stepper.trace.position(app.stepper.step);
    let read = (at.saturating_sub(width / 2)..at).map(|at| {
        let token = phrases::token(app.grammar(), input, Label::Token(input.terminal(at), Some(at)));
        if app.stepper.trace.drops(at) {
            Row::of(Tone::Warning, format!("×{}", token.text()))
        } else {
            token.toned(Tone::Dim)
        }
    });
    let read = Row::joined(read.chain([Row::new()]), " ");
    remaining.iter_mut().take(1).for_each(|lookahead| *lookahead = lookahead.clone().toned(Tone::Marked));
    let rest = Row::of(Tone::Strong, "• ").then(Row::joined(remaining, " "));
    read.clipped_in_front(width.saturating_sub(rest.width()).max(width / 3).max(1)).then(rest)
}

/// For an input of several lines, the lookahead's. If that starts its line, the last token's line is shown
/// too, since what is missing often belongs there.
fn source_rows(app: &App, input: &Input, width: usize) -> Vec<Row> {
    let (source, at) = (&input.raw.source, app.stepper.trace.position(app.stepper.step));
    if !input.is_in_text(at) || source.text.trim_end().len() <= source.line_text(1).len() {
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
    let (last, next) = (input.span(at.saturating_sub(1)), input.span(at));
    let earlier = (source.line(last) < source.line(next)).then(|| row(last, Tone::Plain, ""));
    earlier.into_iter().chain([row(next, Tone::Marked, "•")]).collect()
}

fn write(page: &mut Page, height: usize, app: &App, input: &Input, moment: Moment) {
    let (index, room) = (app.stepper.step, page.width.saturating_sub(LABEL));
    page.push(labelled("stack", moment.stack));
    page.push(labelled("input", input_row(app, input, moment.remaining, room)));
    source_rows(app, input, room).into_iter().for_each(|row| page.push(labelled("line", row)));
    page.wrap(
        labelled(if index + 1 == app.stepper.trace.step_count() { "end" } else { "next" }, moment.next),
        LABEL,
    );
    moment.offer.into_iter().for_each(|offer| page.wrap(labelled("", offer), LABEL));
    for (error, at) in moment.errors.into_iter().take(if height < 14 { 2 } else { 3 }).rev() {
        let place = steps::position(input, at)
            .filter(|_| input.raw.source.line_count() > 2)
            .map(|place| format!("{place}: "));
        page.push(labelled("error", Row::of(Tone::Dim, place.unwrap_or_default()).then(error)));
    }
    let is_wide = page.width >= WIDE;
    if !is_wide && index > 0 {
        let codes = Row::joined((index.saturating_sub(room)..index).map(|index| (moment.past)(index).0), " ");
        page.push(labelled("trace", codes.clipped_in_front(room.max(1))));
    }
    if height >= page.rows.len() + 7 {
        page.gap();
    }
    let left = height.saturating_sub(page.rows.len());
    if !is_wide || index == 0 {
        return page.rows.extend((moment.trees)(page.width.saturating_sub(2), left));
    }
    let past: Vec<_> = (index.saturating_sub(left)..index).map(moment.past).collect();
    let code_width = past.iter().map(|entry| entry.0.width()).max().unwrap_or(0).max(3) + 1;
    let trace_width = (page.width * 2 / 5).min(44);
    let mut trace =
        past.into_iter().map(|(code, subject)| code.padded(code_width).then(subject).clipped(trace_width));
    let mut trees = (moment.trees)(page.width - trace_width - 5, left).into_iter();
    for _ in 0..left {
        page.push(
            trace
                .next()
                .unwrap_or_default()
                .padded(trace_width)
                .dim(" │ ")
                .then(trees.next().unwrap_or_default()),
        );
    }
}
