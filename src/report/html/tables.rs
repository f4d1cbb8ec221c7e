//! The sections that are grids: the rules, the parsing table, and FIRST and FOLLOW.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::markup::{Html, cell_id, id_attribute, sets_id, table_row_id};
use crate::base::{Index, words};
use crate::grammar::Symbol;
use crate::parse::Parser;
use crate::report::Link;
use crate::report::figures::grid::Grid;
use crate::report::figures::grids;
use crate::report::figures::run::TablePlace;
use crate::report::text::{cell, phrases, table};
use crate::table::predictive::PredictiveTable;

/// A browser lays out a table of so many cells without a pause.
const MOST_CELLS: usize = 30_000;
/// In characters of text. The markup takes several times as much.
const ROOM: usize = 300_000;
const MOST_BYTES_OF_RULES: usize = 800_000;
/// A list with more rows is folded.
const LONG_LIST: usize = 200;
/// Of the members of all the sets, shared out evenly, and the fewest that a set is cut to.
const MOST_MEMBERS: usize = 15_000;
const FEWEST_MEMBERS: usize = 8;
const MOST_SETS: usize = 1_500;
/// Of a table that is too large, the conflicts add no more than so many rows.
const MOST_CONFLICTS: usize = 60;

pub(super) fn write_rules(html: &mut Html) {
    let grammar = html.grammar;
    html.section("rules", "Rules", |html| {
        html.folded_if(grammar.rules.len() > LONG_LIST, &words::count(grammar.rules.len(), "rule"), |html| {
            html.tags("<ol class=\"rules\" start=\"0\">");
            let mut lines = FxHashSet::default();
            let written = html.each_within(MOST_BYTES_OF_RULES, grammar.rules.indices(), |html, rule| {
                html.tags(format!("<li{}>", id_attribute(Link::Entry(rule.index()))));
                let line = grammar.rule_line(rule);
                if rule.index() > 0 && lines.insert(line) {
                    html.tags(format!("<a{}></a>", id_attribute(Link::Line(line))));
                }
                let row = phrases::rule(grammar, rule).dim_if(grammar.rules[rule].is_useless, "  (useless)");
                if grammar.rules.len() > LONG_LIST {
                    html.text(row.text());
                } else {
                    html.row(&row);
                }
            });
            html.tags("</ol>");
            html.note_left_out(grammar.rules.len() - written, "more rule", "table");
        });
    });
}

/// `visited` are the cells that the parse looks at.
pub(super) fn write_lr_table(html: &mut Html, parser: &Parser, visited: &[TablePlace]) {
    let table = &*parser.table;
    let conflicts =
        table.conflicts.iter().map(|each| (Link::State(each.cell.state), each.cell.terminal.into()));
    let mut states = Vec::from_iter(table.automaton.states());
    let mut symbols = table::columns(parser.grammar());
    let (state_count, column_count) = (states.len(), symbols.len());
    let is_whole = state_count * column_count <= MOST_CELLS;
    let mut places = visited.to_vec();
    places.extend(conflicts.take(if is_whole { usize::MAX } else { MOST_CONFLICTS }));
    if !is_whole {
        let (mut rows, mut columns) = (BTreeSet::new(), BTreeSet::new());
        for &(row, column) in &places {
            if let Link::State(state) = row
                && (rows.len() + 1) * (columns.len() + 1) <= MOST_CELLS
            {
                rows.insert(state);
                columns.insert(column);
            }
        }
        states = rows.into_iter().collect();
        symbols.retain(|symbol| columns.contains(symbol));
    }
    html.section("table", "Table", |html| {
        if !is_whole {
            let shown = if states.is_empty() {
                "The item sets below have the first entries of each row, and a page with an input has the part that its parse uses."
            } else {
                "Here are only the rows and columns of the parse and of the first conflicts."
            };
            html.note(format!(
                "With {} and {}, the table is too large to show whole. {shown} lrdbg table --part 0-9 gives whole rows.",
                words::count(state_count, "row"),
                words::count(column_count, "column"),
            ));
        }
        if !states.is_empty() {
            write_table(html, grids::lr_table(parser, &states, &symbols, ROOM), &places);
        }
        html.each_within(ROOM, parser.routines.iter(), |html, routine| {
            html.tags("<p class=\"routine\">").row(&cell::routine_title(routine)).tags("</p>");
        });
    });
}

pub(super) fn write_predictive_table(html: &mut Html, table: &PredictiveTable, visited: &[TablePlace]) {
    let grammar = html.grammar;
    let mut nonterminals = Vec::from_iter(grammar.own_nonterminals());
    let most_rows = MOST_CELLS / grammar.columns().len();
    if nonterminals.len() > most_rows {
        // Those of the parse go first.
        nonterminals.sort_by_cached_key(|&own| visited.iter().all(|&(row, _)| row != Link::Nonterminal(own)));
    }
    let left_out = nonterminals.drain(most_rows.min(nonterminals.len())..).count();
    let mut places = visited.to_vec();
    places.extend(
        table.conflicts.iter().map(|&(lhs, terminal)| (Link::Nonterminal(lhs), Symbol::from(terminal))),
    );
    html.section("table", "Table", |html| {
        write_table(html, grids::predictive_table(table, &nonterminals, ROOM), &places);
        html.note_left_out(left_out, "more row", "table");
    });
}

/// Only the cells at `places` get an id.
fn write_table(html: &mut Html, grid: Option<Grid>, places: &[TablePlace]) {
    let Some(grid) = grid else { return html.note_left_out(1, "table", "table") };
    let wanted = FxHashSet::from_iter(places.iter().map(|&place| cell_id(place)));
    html.grid(&grid, "entries", |row, column| {
        let Some(title) = grid.rows[row][0].link else { return String::new() };
        let id = match column {
            None => Some(table_row_id(title)),
            Some(column) => {
                let id = grid.columns[column].symbol.map(|symbol| cell_id((title, symbol)));
                id.filter(|id| wanted.contains(id))
            }
        };
        id.map(|id| format!(" id=\"{id}\"")).unwrap_or_default()
    });
}

pub(super) fn write_sets(html: &mut Html) {
    let grammar = html.grammar;
    let all = Vec::from_iter(grammar.own_nonterminals());
    let shown = &all[..all.len().min(MOST_SETS)];
    let most_members = (MOST_MEMBERS / (2 * shown.len()).max(1)).max(FEWEST_MEMBERS);
    html.section("sets", "FIRST and FOLLOW", |html| {
        let Some(grid) = grids::sets(grammar, shown, most_members, 2 * ROOM) else {
            return html.note_left_out(all.len(), "row", "sets");
        };
        if grammar.columns().len() > most_members {
            html.note(format!("A set shows its first {most_members} members. lrdbg sets prints them all."));
        }
        html.folded_if(shown.len() > LONG_LIST, &words::count(shown.len(), "nonterminal"), |html| {
            html.grid(&grid, "sets", |row, column| match column {
                None => format!(" id=\"{}\"", sets_id(shown[row])),
                Some(_) => String::new(),
            });
        });
        html.note_left_out(all.len() - shown.len(), "more row", "sets");
    });
}
