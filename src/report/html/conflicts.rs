//! The conflicts by cause, in the words of `explain`, with trees in place of its brackets.

use super::markup::{Html, PAGE_WIDTH, cell_id, id_attribute, id_of};
use crate::base::IndexVec;
use crate::explain::{Explanation, Group};
use crate::input::TextWriter;
use crate::report::drawing::brackets;
use crate::report::drawing::svg;
use crate::report::text::{causes, conflict, predictive};
use crate::report::{Link, Page, Row};
use crate::table::predictive::PredictiveTable;
use crate::table::{ConflictId, Table};

const MOST_BYTES: usize = 1_000_000;
/// The conflicts of one cause are much alike. Two operators make this many.
const MOST_IN_FULL: usize = 4;
/// Of the others, so many can be reached from their cells in the table.
const MOST_LINKED: usize = 400;

pub(super) fn write(
    html: &mut Html,
    writer: &TextWriter,
    table: &Table,
    groups: &[Group],
    explanations: &IndexVec<ConflictId, Explanation>,
    shows_all: bool,
) {
    if groups.is_empty() {
        return;
    }
    let mut page = Page::new(PAGE_WIDTH);
    html.section("conflicts", "Conflicts", |html| {
        let written = html.each_within(MOST_BYTES, groups, |html, group| {
            let description = causes::describe(table, group);
            html.tags("<article class=\"cause\"><h3>").row(&description.headline(&table.grammar));
            html.tags(" <small>").text(causes::size(table, group)).tags("</small></h3>\n");
            description.write(&mut page, &table.grammar, None);
            html.page(&mut page);

            let wanted = group.conflicts.iter().take(if shows_all { usize::MAX } else { MOST_IN_FULL });
            html.tags("<div class=\"cells\">");
            let in_full = html.each_within(MOST_BYTES, wanted, |html, &id| {
                write_conflict(html, writer, table, &explanations[id]);
            });
            html.tags("</div>");
            let others = &group.conflicts[in_full..];
            for &id in others.iter().take(MOST_LINKED) {
                html.tags(format!("<a{}></a>", id_attribute(Link::Cell(table.conflicts[id].cell))));
            }
            if shows_all {
                html.note_left_out(others.len(), "more conflict", "explain --all");
            } else if !others.is_empty() {
                html.note(causes::summary(table, others, explanations));
            }
            html.tags("</article>\n");
        });
        html.note_left_out(groups.len() - written, "more cause", "explain --all");
    });
}

fn write_conflict(html: &mut Html, writer: &TextWriter, table: &Table, explanation: &Explanation) {
    let (cell, state) = (explanation.cell, Link::State(explanation.cell.state));
    html.tags(format!("<div class=\"conflict\"{}><p class=\"see\">", id_attribute(Link::Cell(cell))));
    html.link(&id_of(state).unwrap_or_default(), "items").tags(" ");
    html.link(&cell_id((state, cell.terminal.into())), "cell").tags("</p>");
    let mut page = Page::new(PAGE_WIDTH);
    conflict::write_verdict_with(&mut page, writer, table, explanation, &mut |page, figures| {
        html.page(page);
        html.tags("<div class=\"trees\">");
        for figure in figures {
            html.tags("<figure>");
            if let Some(layout) = figure.layout() {
                html.tags("<figcaption>").row(&figure.title).tags("</figcaption>");
                html.picture(&svg::trees(&[(Row::new(), layout.with_leaves_on_one_line())], |_| None));
            } else {
                brackets::write(page, std::slice::from_ref(figure));
                html.page(page);
            }
            html.tags("</figure>");
        }
        html.tags("</div>");
    });
    conflict::write_competing_items(&mut page, table, cell);
    html.page(&mut page);
    html.tags("</div>\n");
}

pub(super) fn write_top_down(html: &mut Html, table: &PredictiveTable) {
    if table.conflicts.is_empty() {
        return;
    }
    html.section("conflicts", "Conflicts", |html| {
        let written = html.each_within(MOST_BYTES, &table.conflicts, |html, &(lhs, terminal)| {
            html.tags("<div class=\"conflict\"><p class=\"see\">");
            html.link(&cell_id((Link::Nonterminal(lhs), terminal.into())), "cell").tags("</p>");
            html.page(&mut Page::written(PAGE_WIDTH, |page| {
                predictive::write_cell(page, table, lhs, terminal, None)
            }));
            html.tags("</div>\n");
        });
        html.note_left_out(table.conflicts.len() - written, "more conflict", "explain --all");
    });
}
