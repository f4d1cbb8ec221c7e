//! What the Items pane shows.

use rustc_hash::FxHashSet;

use crate::document::Trace;
use crate::grammar::RuleId;
use crate::report::text::{phrases, states};
use crate::report::{Link, Page, Row, Tone};
use crate::table::Action;
use crate::table::predictive::PredictiveTable;
use crate::tui::model::{Cursor, Model};
use crate::tui::widgets::frame;

/// Longer lists are cut, so that a rule or a set takes a line or two.
const MOST_LOOKAHEADS: usize = 8;
const MOST_MEMBERS: usize = 30;
/// The border's corners, and a space on either side of the title.
const AROUND_TITLE: usize = 4;

pub fn title(model: &Model, width: usize) -> Row {
    let Cursor { state, nonterminal, .. } = model.cursor();
    if model.is_top_down() {
        return frame::title("Rules", [phrases::symbol(model.grammar(), nonterminal)]);
    }
    let title = frame::title("Items", [Row::of(Tone::Plain, format!("state {state}"))]).dim(" · ");
    let room = width.saturating_sub(title.width() + AROUND_TITLE).max(1);
    title.then(way_in(model).clipped_in_front(room))
}

/// The way that the parser took if it is in the cursor's state, and otherwise a shortest one.
fn way_in(model: &Model) -> Row {
    let table = model.table();
    let state = model.cursor().state;
    if let Trace::BottomUp(run) = model.stepper.trace() {
        let step = run.steps[model.stepper.step()];
        if run.cell(step).state == state {
            return states::way_in(table, run.stack(step.top).map(|node| run.state(node)));
        }
    }
    states::way_in(table, table.way_back(state))
}

pub fn write(page: &mut Page, model: &Model) {
    match model.top_down() {
        Some(table) => write_rules(page, table, model.cursor()),
        None => write_items(page, model),
    }
}

/// The items behind the cursor's cell are marked.
fn write_items(page: &mut Page, model: &Model) {
    let table = model.table();
    let cursor = model.cursor();
    let candidates = cursor.cell().map(|cell| table.automaton.candidates(cell)).unwrap_or_default();
    let reductions = candidates.into_iter().filter(|action| !matches!(action, Action::Shift(_)));
    let finished: FxHashSet<_> = reductions.flat_map(|action| table.items_behind(action)).collect();
    let is_marked = |item| table.grammar.items.next(item) == Some(cursor.symbol) || finished.contains(&item);
    states::write(page, table, cursor.state, true, is_marked);
    states::write_predecessors(page, table, cursor.state);
}

fn write_rules(page: &mut Page, table: &PredictiveTable, cursor: Cursor) {
    let grammar = &*table.grammar;
    let lhs = cursor.nonterminal;
    page.columns(grammar.rules_of(lhs).iter().map(|&rule| rule_cells(table, cursor, rule)).collect());
    page.gap();
    for (name, set) in [("FIRST   ", grammar.sets().first(lhs)), ("FOLLOW  ", grammar.sets().follow(lhs))] {
        let members = phrases::terminals(grammar, set, MOST_MEMBERS);
        page.wrap(Row::of(Tone::Dim, name).then(members).link(Link::Nonterminal(lhs)), name.len());
    }
}

/// A rule's number, and the rule with the lookaheads that predict it.
fn rule_cells(table: &PredictiveTable, cursor: Cursor, rule: RuleId) -> Vec<Row> {
    let grammar = &*table.grammar;
    let lhs = cursor.nonterminal;
    let predicts = |terminal| table.rules(lhs, terminal).any(|own| own == rule);
    let columns = grammar.columns().iter().copied();
    let lookaheads: Vec<_> =
        columns.filter(|&terminal| predicts(terminal)).take(MOST_LOOKAHEADS + 1).collect();
    let tone = if cursor.symbol.terminal().is_some_and(predicts) { Tone::Marked } else { Tone::Reduce };
    let link = lookaheads.first().map(|&terminal| Link::Prediction(lhs, terminal));
    let more = if lookaheads.len() > MOST_LOOKAHEADS { " …" } else { "" };
    vec![
        Row::of(tone, rule.to_string()).link(link),
        phrases::rule(grammar, rule).dim("  on ").then(phrases::symbols(grammar, lookaheads)).dim(more),
    ]
}
