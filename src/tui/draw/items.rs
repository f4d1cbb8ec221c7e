//! The item set of the cursor's state. Under LL(1), the rules and sets of its nonterminal.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use rustc_hash::FxHashSet;

use super::{frame, paged};
use crate::report::text::{phrases, states};
use crate::report::{Link, Page, Row, Tone};
use crate::table::Action;
use crate::table::predictive::PredictiveTable;
use crate::tui::state::{App, Cursor, Pane, Trace};

const MOST_LOOKAHEADS: usize = 8;

pub fn draw(app: &mut App, buffer: &mut Buffer, area: Rect) {
    let Cursor { state, nonterminal, .. } = app.cursor;
    let title = match app.top_down {
        Some(_) => frame::title("Rules", [phrases::symbol(app.grammar(), nonterminal)]),
        None => {
            let title = frame::title("Items", [Row::of(Tone::Plain, format!("state {state}"))]).dim(" · ");
            let room = usize::from(area.width).saturating_sub(title.width() + 4).max(1);
            title.then(way_in(app).clipped_in_front(room))
        }
    };
    paged::pane(app, buffer, area, Pane::Items, title, |page, app| match &app.top_down {
        Some(table) => write_rules(page, table, app.cursor),
        None => write_items(page, app),
    });
}

/// The way that the parser took if it is in the cursor's state, and otherwise a shortest one.
fn way_in(app: &App) -> Row {
    match &app.stepper.trace {
        Trace::BottomUp(run) if run.cell(run.steps[app.stepper.step]).state == app.cursor.state => {
            states::way_in(
                app.table(),
                run.stack(run.steps[app.stepper.step].top).map(|node| run.state(node)),
            )
        }
        _ => states::way_in(app.table(), app.table().way_back(app.cursor.state)),
    }
}

fn write_items(page: &mut Page, app: &App) {
    let (table, Cursor { state, symbol, .. }) = (app.table(), app.cursor);
    let candidates = app.cursor.cell().map(|cell| table.automaton.candidates(cell)).unwrap_or_default();
    let reductions = candidates.into_iter().filter(|action| !matches!(action, Action::Shift(_)));
    let finished: FxHashSet<_> = reductions.flat_map(|action| table.items_behind(action)).collect();
    states::write(page, table, state, true, |item| {
        table.grammar.items.next(item) == Some(symbol) || finished.contains(&item)
    });
    states::write_predecessors(page, table, state);
}

fn write_rules(page: &mut Page, table: &PredictiveTable, cursor: Cursor) {
    let (grammar, lhs) = (&*table.grammar, cursor.nonterminal);
    let predicts = |rule, terminal| table.rules(lhs, terminal).any(|own| own == rule);
    let rows = grammar.rules_of(lhs).iter().map(|&rule| {
        let on: Vec<_> = grammar
            .columns()
            .iter()
            .copied()
            .filter(|&terminal| predicts(rule, terminal))
            .take(MOST_LOOKAHEADS + 1)
            .collect();
        let tone = if cursor.symbol.terminal().is_some_and(|terminal| predicts(rule, terminal)) {
            Tone::Marked
        } else {
            Tone::Reduce
        };
        let number =
            Row::of(tone, rule.to_string()).link(on.first().map(|&terminal| Link::Prediction(lhs, terminal)));
        let more = if on.len() > MOST_LOOKAHEADS { " …" } else { "" };
        vec![number, phrases::rule(grammar, rule).dim("  on ").then(phrases::symbols(grammar, on)).dim(more)]
    });
    page.columns(rows.collect());
    page.gap();
    for (name, set) in [("FIRST   ", grammar.sets().first(lhs)), ("FOLLOW  ", grammar.sets().follow(lhs))] {
        page.wrap(
            Row::of(Tone::Dim, name).then(phrases::terminals(grammar, set, 30)).link(Link::Nonterminal(lhs)),
            name.len(),
        );
    }
}
