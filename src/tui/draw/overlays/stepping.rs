//! The views about the parse: what if, repairs, breakpoints and derivations.

use crate::base::{Index, words};
use crate::grammar::Terminal;
use crate::parse::{Ending, predictive};
use crate::report::text::{derivation, phrases, steps};
use crate::report::{Link, Page, Row, Tone};
use crate::table::Cell;
use crate::tui::state::{App, Breakpoint, Trace};

pub fn write_what_if(page: &mut Page, app: &App) {
    let (trace, step) = (&app.stepper.trace, app.stepper.step);
    let arrival = if let Trace::BottomUp(run) = trace { Some((run, run.arrival(step))) } else { None };
    let state = arrival.map(|(run, arrival)| run.state(run.steps[arrival].top));
    if let Some((_, earlier)) = arrival.filter(|&(_, arrival)| arrival < step) {
        page.note(format!("Back at step {}, before the last reductions:", words::number(earlier + 1)));
    }
    let row = |terminal: Terminal| {
        let action = state.and_then(|state| app.table().action(Cell { state, terminal }));
        let note = match action {
            _ if terminal == Terminal::END => Row::of(Tone::Dim, "end the input here"),
            Some(action) => phrases::action(action).dim(if action.is_shift() { "" } else { " first" }),
            None => Row::new(),
        };
        [phrases::symbol(app.grammar(), terminal).link(Link::Token(terminal)), note]
    };
    let rows: Vec<_> = trace.expected(step).into_iter().map(row).collect();
    let widest = |column: usize| rows.iter().map(|cells| cells[column].width()).max().unwrap_or(0);
    let column = (widest(0) + 2).min(page.width.saturating_sub(widest(1)));
    for [name, note] in rows {
        page.push(name.plain(" ").padded(column).then(note));
    }
    if page.rows.iter().all(|row| row.link.is_none()) {
        page.paragraph("No token can come here.");
    }
}

pub fn write_repairs(page: &mut Page, app: &App) {
    let error =
        if let Trace::BottomUp(run) = &app.stepper.trace { run.error_at(app.stepper.step) } else { None };
    let Some(error) = error.filter(|error| !error.repairs.is_empty()) else {
        return page.paragraph("There is nothing to repair at this step.");
    };
    for (number, edits) in error.repairs.iter().enumerate() {
        let row = Row::of(Tone::Plain, steps::repair_words(app.grammar(), edits));
        page.wrap(
            row.with(Tone::Good, if number == error.chosen_repair { "  (taken)" } else { "" })
                .link(Link::Entry(number)),
            2,
        );
    }
}

pub fn write_breakpoints(page: &mut Page, app: &App) {
    for (number, breakpoint) in app.breakpoint_list().into_iter().enumerate() {
        let mark = if app.stepper.breakpoints.contains(&breakpoint) {
            Row::of(Tone::Bad, "[x] ")
        } else {
            Row::of(Tone::Dim, "[ ] ")
        };
        let what = match breakpoint {
            Breakpoint::State(state) => Row::of(Tone::Plain, format!("state {state}")),
            Breakpoint::Token(terminal) => {
                Row::of(Tone::Plain, "token ").then(phrases::symbol(app.grammar(), terminal))
            }
            Breakpoint::Rule(rule) => Row::of(Tone::Plain, "rule ").then(phrases::rule(app.grammar(), rule)),
        };
        page.wrap(mark.then(what).link(Link::Entry(number)), 6);
    }
    page.gap();
    page.note("] and [ run to them. :break 7, :break r3 or :break NUM sets any other.");
}

pub fn write_derivations(page: &mut Page, app: &App) {
    match &app.stepper.trace {
        Trace::BottomUp(run) if run.ending == Ending::Accepted => {
            derivation::write(page, run.grammar(), run, run.top.index(), run.deepest())
        }
        Trace::TopDown(run) if run.ending == Ending::Accepted => {
            derivation::write(
                page,
                &run.table.grammar,
                &run.tree_before(usize::MAX),
                predictive::Run::ROOT,
                run.deepest(),
            );
        }
        _ => page.paragraph("Only an input that is accepted has a derivation."),
    }
}
