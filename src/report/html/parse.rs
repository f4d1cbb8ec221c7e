//! The steps of a parse, with all that the script needs to show any one of them.
//!
//! A row of the trace names its cells of the table and its picture of the trees. Most steps only add nodes, so a whole run
//! of steps shares one picture: that of its last step, in which each node has the step that it is there from. A new
//! picture starts where nodes go away, as when recovery pops the stack or a GLR parse turns to another stack.

use rustc_hash::FxHashMap;

use super::markup::{Html, cell_id};
use crate::base::words;
use crate::report::Row;
use crate::report::drawing::svg::{self, Picture};
use crate::report::figures::AnyRun;
use crate::report::figures::grid::{Alignment, Column};
use crate::report::figures::grids;
use crate::report::figures::run::TablePlace;
use crate::report::figures::tree::{PlacedNode, TreeLayout};

/// Nobody steps further by hand.
const MOST_STEPS: usize = 1_000;
const MOST_NODES: usize = 2_000;
const MOST_BYTES_OF_PICTURES: usize = 1_000_000;
/// In characters, of the stack and of the input in a row, and of the whole trace.
const STACK_WIDTH: usize = 32;
const ROOM: usize = 1_000_000;
const LONGEST_INPUT: usize = 600;

fn step_count(run: AnyRun) -> usize {
    run.text().step_count().min(MOST_STEPS)
}

/// The cells that the steps on the page look at.
pub(super) fn places(run: AnyRun) -> Vec<TablePlace> {
    (0..step_count(run)).flat_map(|step| run.places(step)).collect()
}

/// Each with the first step after those that it shows.
fn pictures(run: AnyRun) -> Vec<(usize, Picture)> {
    let key = |node: &PlacedNode| (node.source, node.is_text);
    let mut pictures = Vec::new();
    let mut bytes = 0;
    let mut last: Option<TreeLayout> = None;
    let mut first_steps = FxHashMap::default();
    for step in 0..=step_count(run) {
        let has_room = step < step_count(run) && bytes < MOST_BYTES_OF_PICTURES;
        let layout = if has_room { run.trees(Some(step)).layout(MOST_NODES) } else { None };
        let nodes = layout.iter().flat_map(|layout| &layout.nodes);
        let now = FxHashMap::from_iter(
            nodes.map(|node| (key(node), *first_steps.get(&key(node)).unwrap_or(&step))),
        );
        if let Some(last) = last
            && (layout.is_none() || first_steps.keys().any(|node| !now.contains_key(node)))
        {
            let first_step = |node: &PlacedNode| first_steps.get(&key(node)).copied();
            // Each kind of tree then grows from the side that it starts at.
            let last = if let AnyRun::BottomUp(_) = run { last.with_leaves_on_one_line() } else { last };
            let picture = svg::trees(&[(Row::new(), last)], first_step);
            bytes += picture.bytes();
            pictures.push((step, picture));
        }
        if layout.is_none() {
            break;
        }
        (last, first_steps) = (layout, now);
    }
    pictures
}

pub(super) fn write(html: &mut Html, run: AnyRun) {
    let text = run.text();
    let steps = Vec::from_iter(0..step_count(run));
    html.section("parse", "Parse", |html| {
        let input = words::excerpt(&run.input().raw.source.text, LONGEST_INPUT);
        html.tags("<pre class=\"input\">");
        for line in input.lines() {
            html.text(line.replace('\t', "    ")).tags("\n");
        }
        html.tags("</pre>\n");
        let Some(mut grid) = grids::trace(run, &steps, STACK_WIDTH, ROOM) else {
            return html.note_left_out(steps.len(), "step", "parse --trace");
        };
        for (row, &step) in grid.rows.iter_mut().zip(&steps) {
            row.pop();
            row.push(text.code(step));
            row.push(Row::joined(std::iter::once(text.sentence(step)).chain(text.stack_changes(step)), "; "));
        }
        grid.columns.push(Column::new("what happens", Alignment::Wrapped));

        html.tags(include_str!("controls.html")).tags("<div class=\"panes\"><div class=\"forest\">");
        let pictures = pictures(run);
        for (_, picture) in &pictures {
            html.picture(picture);
        }
        html.tags("</div></div>");
        html.grid(&grid, "trace", |step, column| {
            if column.is_some() {
                return String::new();
            }
            let cells = words::spaced(run.places(step).into_iter().map(cell_id));
            let picture = pictures.partition_point(|&(end, _)| end <= step);
            format!(" data-cells=\"{cells}\" data-picture=\"{picture}\"")
        });
        html.note_left_out(text.step_count() - steps.len(), "more step", "parse --trace");
        let drawn = pictures.last().map_or(0, |&(end, _)| end);
        if drawn < steps.len() {
            html.note(format!("To stay small, the page has no trees after step {}.", words::number(drawn)));
        }
        let notes = text.notes();
        for note in notes.on_first_error.iter().chain(&notes.on_recovery) {
            html.note(note);
        }
        for note in notes.on_actions.iter().chain(&notes.on_replay) {
            html.note(format!("Note: {note}."));
        }
    });
}
