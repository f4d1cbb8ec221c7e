//! The conflict in hand. Where there is none, it says why the cursor's cell is as it is.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{frame, paged};
use crate::base::words;
use crate::report::text::{causes, cell, conflict, predictive};
use crate::report::{Page, Row, Tone};
use crate::table::Cell;
use crate::tui::state::{App, Pane};

pub fn draw(app: &mut App, buffer: &mut Buffer, area: Rect) {
    paged::pane(app, buffer, area, Pane::Conflicts, title(app), write);
}

fn write(page: &mut Page, app: &App) {
    match (&app.top_down, app.subject) {
        (Some(table), _) => {
            let own = (app.cursor.nonterminal, app.cursor.lookahead());
            let first = table.conflicts.first().copied().filter(|_| !table.conflicts.contains(&own));
            let (lhs, terminal) = first.unwrap_or(own);
            predictive::write_cell(page, table, lhs, terminal);
        }
        (None, Some(cell)) => write_conflict(page, app, cell),
        (None, None) => write_cursor_cell(page, app),
    }
}

fn title(app: &App) -> Row {
    let (table, findings) = (app.table(), &app.findings);
    let conflict = app.subject.and_then(|cell| table.conflict_at(cell));
    let details = match (&app.top_down, conflict) {
        _ if !app.has_conflicts() && app.subject.is_none() => vec!["none".into()],
        (Some(table), _) => vec![words::count(table.conflicts.len(), "cell")],
        (None, None) => vec!["settled by precedence".into()],
        (None, Some(id)) => {
            let position = findings.order(table).iter().position(|&other| other == id).unwrap_or(0);
            let group = findings
                .groups
                .iter()
                .position(|group| group.conflicts.contains(&id))
                .filter(|_| findings.groups.len() > 1);
            let cause = group.map(|group| format!("cause {} of {}", group + 1, findings.groups.len()));
            [format!("{} of {}", position + 1, words::number(table.conflicts.len()))]
                .into_iter()
                .chain(cause)
                .collect()
        }
    };
    frame::title("Conflicts", details.into_iter().map(|detail| Row::of(Tone::Plain, detail)))
}

fn write_conflict(page: &mut Page, app: &App, cell: Cell) {
    let table = app.table();
    let account = app.findings.group_of(table, cell).map(|group| causes::account(table, &group));
    account.iter().for_each(|account| page.wrap(account.headline(&table.grammar), 2));
    conflict::write_verdict(page, table, cell, app.findings.explanations.get(&cell));
    if let Some(account) = account {
        page.gap();
        account.write(page, &table.grammar);
    }
    conflict::write_contest(page, table, cell);
}

fn write_cursor_cell(page: &mut Page, app: &App) {
    page.heading(format!("The cell of {} on {}", app.cursor.state, app.grammar().label(app.cursor.symbol)));
    cell::write_reasons(page, &app.parser, app.cursor.state, app.cursor.symbol);
    let settled = app.table().contested_cells().count();
    if settled > 0 {
        page.gap();
        page.note(format!("Precedence settles {}. Press c for an example.", words::count(settled, "cell")));
    }
}
