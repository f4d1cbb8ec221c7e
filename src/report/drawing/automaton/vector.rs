//! A figure in SVG. Everything keeps the place that it has among characters, and gets real lines.

use super::canvas::{Point, Size};
use super::figure::{Arrow, Node, SEPARATOR};
use super::layers::Layers;
use super::whole::{Closures, whole};
use crate::report::drawing::svg::{COLUMN, Picture};
use crate::report::{Row, Tone};
use crate::table::{StateId, Table};

/// With more states, or more lines of items and arrows, a picture is too large to find anything in.
const MOST_STATES: usize = 200;
const MOST_LINES: usize = 4_000;
/// In pixels.
const ROW: usize = 19;
const CORNER: usize = 6;
const HEAD: usize = 7;

/// A transition to a state that is not among `states` names its target. `None` if they are too many to draw.
pub(in crate::report) fn as_svg(table: &Table, states: &[StateId], shows_closures: bool) -> Option<String> {
    let lines = |&state: &StateId| {
        let items =
            if shows_closures { table.items(state).len() } else { table.automaton.kernel(state).len() };
        items + table.automaton.successors(state).count()
    };
    if states.len() > MOST_STATES || states.iter().map(lines).sum::<usize>() > MOST_LINES {
        return None;
    }
    // No closure fits a window without height, and nothing has to be folded into one without end.
    let closures = if shows_closures { Closures::Everywhere } else { Closures::WhereTheyFit };
    let figure = whole(table, &Layers::of(table, states), Size { width: usize::MAX, height: 0 }, closures);
    let mut picture = Picture::default();
    (picture.width, picture.height) = (figure.size.width * COLUMN, figure.size.height * ROW);
    for arrow in &figure.arrows {
        draw_line(&mut picture, arrow);
    }
    for arrow in &figure.arrows {
        draw_on_paper(&mut picture, arrow.label_at, &arrow.label);
    }
    for node in &figure.nodes {
        draw_box(&mut picture, table, node, figure.padding);
    }
    Some(picture.into_file())
}

/// Of a character's place.
fn middle(point: Point) -> (usize, usize) {
    (point.x * COLUMN + COLUMN / 2, point.y * ROW + ROW / 2)
}

/// Text that covers the line under it.
fn draw_on_paper(picture: &mut Picture, at: Point, text: &Row) {
    let (x, width) = (at.x * COLUMN, text.width() * COLUMN);
    picture.rectangle([x.saturating_sub(2), at.y * ROW + 2, width + 4, ROW - 4], 0, "paper");
    picture.text(x, middle(at).1, "", text);
}

fn draw_line(picture: &mut Picture, arrow: &Arrow) {
    let corners =
        Vec::from_iter(arrow.points.iter().map(|&point| middle(point)).map(|(x, y)| format!("{x} {y}")));
    let (x, y) = middle(arrow.head());
    picture.path(if arrow.is_removed { "dotted" } else { "" }, &format!("M{}h2", corners.join("L")));
    // An arrow reaches on to the border of its box, which runs through the middle of the next character.
    let tip = if arrow.is_stub { x + COLUMN / 2 - 1 } else { x + COLUMN };
    picture.path("head", &format!("M{tip} {y}l-{HEAD} -3.5v7z"));
    if arrow.is_stub {
        picture.text(x + COLUMN / 2 + 1, y, "", &Row::of(Tone::Strong, arrow.transition.to.to_string()));
    }
}

fn draw_box(picture: &mut Picture, table: &Table, node: &Node, padding: usize) {
    let area = node.area;
    let (x, y) = middle(Point { x: area.x, y: area.y });
    let (width, height) = ((area.width - 1) * COLUMN, (area.height - 1) * ROW);
    let kernel_size = table.automaton.kernel(node.state).len();
    if kernel_size > 0 && node.lines.len() > kernel_size {
        // As in the Dragon book, the items outside the kernel are shaded.
        let top = (area.y + 1 + kernel_size) * ROW;
        picture.rectangle([x, top, width, y + height - top], 0, "closure");
    }
    let has_conflict = node.marks.pieces.iter().any(|(tone, _)| *tone == Tone::Bad);
    picture.rectangle([x, y, width, height], CORNER, if has_conflict { "state e" } else { "state" });

    let hidden = Row::new().dim_if(node.hidden_items > 0, format!(" +{}", node.hidden_items));
    let title =
        |marks: &Row| Row::of(Tone::Strong, node.state.to_string()).then(marks.clone()).then(hidden.clone());
    let fits = title(&node.marks).width() + 4 <= area.width;
    draw_on_paper(
        picture,
        Point { x: area.x + 2, y: area.y },
        &title(if fits { &node.marks } else { &node.short_marks }),
    );
    for (number, line) in node.lines.iter().enumerate() {
        let mut text = line.text.clone();
        for (_, piece) in &mut text.pieces {
            // Not every font has the characters that draw boxes.
            *piece = piece.replace(SEPARATOR, " ¦ ");
        }
        let at = Point { x: area.x + 1 + padding, y: area.y + 1 + number };
        picture.text(at.x * COLUMN, middle(at).1, "", &text);
    }
}
