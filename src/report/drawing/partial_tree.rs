//! Draws trees from the top down, as much of them as fits.
//!
//! ```text
//!     E
//! ┌───┼───┐
//! E   +   E
//! ```
//!
//! It starts with the roots folded, and unfolds one node at a time while there is room: the shallowest
//! first, and of those the newest. So the work depends on the screen and not on the tree. A folded node
//! shows its first tokens under a `┊`, or on the last line has a `…`. If the trees do not fit whole, empty
//! nodes are left out and runs of only children are cut short, which dotted lines also mark.

use std::collections::VecDeque;

use crate::grammar::Grammar;
use crate::input::Input;
use crate::parse::{Forest, Label, Visit};
use crate::report::text::phrases;
use crate::report::{Row, Tone};

const GAP: usize = 2;
/// The most nodes looked at to learn something about one node.
const GLANCE: usize = 120;

struct Shape {
    node: Option<usize>,
    text: Row,
    depth: usize,
    /// Each comes later in the list than its parent.
    children: Vec<usize>,
    is_abridged: bool,
    /// What `text` would be with more room.
    fuller: Option<Row>,
}

pub struct PartialTree<'a, F> {
    pub grammar: &'a Grammar,
    pub input: &'a Input,
    pub forest: &'a F,
    pub width: usize,
    pub height: usize,
}

impl<F: Forest> PartialTree<'_, F> {
    /// If not all the roots fit, the last ones are drawn.
    pub fn draw(&self, roots: &[usize]) -> Vec<Row> {
        let (whole, is_complete) = self.unfold(roots, false);
        let mut shapes = if is_complete { whole } else { self.unfold(roots, true).0 };
        for id in 0..shapes.len() {
            if let Some(fuller) = shapes[id].fuller.take() {
                let slack = self.width.saturating_sub(widths(&shapes)[0]);
                shapes[id].text = fuller.clipped(shapes[id].text.width() + slack);
            }
        }
        let widths = widths(&shapes);
        let mut rows = vec![Row::new(); 2 * shapes.iter().map(|shape| shape.depth).max().unwrap_or(0)];
        place(&shapes, &widths, 0, 0, &mut rows);
        if self.height.is_multiple_of(2) && rows.len() > self.height + 1 {
            // There is room for the last tokens, though not for the lines down to them.
            rows.remove(self.height);
        }
        if shapes[0].children.len() < roots.len() {
            // The older trees are out of sight to the left.
            rows.iter_mut().enumerate().for_each(|(line, row)| {
                *row = Row::of(Tone::Dim, if line == 1 { "… " } else { "  " }).then(row.clone())
            });
        }
        rows.into_iter().skip(1).take(self.height).collect()
    }

    fn leaf(&self, label: Label) -> Row {
        phrases::lexeme(self.grammar, self.input, label)
            .map_or_else(|| phrases::label(self.grammar, label), |text| Row::of(Tone::Plain, text))
    }

    /// The first tokens under a node, and whether those are all.
    fn glance(&self, node: usize) -> (Vec<Row>, bool) {
        let mut visits = self.forest.walk(node);
        let entered = visits.by_ref().take(2 * GLANCE).filter_map(|visit| {
            if let Visit::Enter(node) = visit { Some(self.forest.label(node)) } else { None }
        });
        let leaves =
            entered.filter(|label| !matches!(label, Label::Rule(_))).map(|label| self.leaf(label)).collect();
        (leaves, visits.next().is_none())
    }

    fn is_empty(&self, node: usize) -> bool {
        matches!(self.glance(node), (leaves, true) if leaves.is_empty())
    }

    fn add(&self, shapes: &mut Vec<Shape>, parent: usize, node: usize) {
        let (label, depth, id) = (self.forest.label(node), shapes[parent].depth + 1, shapes.len());
        shapes[parent].children.push(id);
        let Label::Rule(_) = label else {
            return shapes.push(Shape {
                node: None,
                text: phrases::token(self.grammar, self.input, label),
                depth,
                children: Vec::new(),
                fuller: None,
                is_abridged: false,
            });
        };
        let (text, (leaves, is_all)) = (phrases::label(self.grammar, label), self.glance(node));
        let tokens = Row::joined(leaves, " ").dim(if is_all { "" } else { " …" });
        let room = text.width().max(9);
        let is_empty = tokens.width() == 0;
        shapes.push(Shape {
            node: Some(node),
            text,
            depth,
            children: Vec::new(),
            fuller: None,
            is_abridged: !is_empty || !self.forest.children(node).is_empty(),
        });
        if 2 * depth > self.height {
            shapes[id].text.push(Tone::Dim, if is_empty { "" } else { "…" });
        } else {
            shapes[id].children.push(id + 1);
            let text = if is_empty { Row::of(Tone::Dim, "ε") } else { tokens.clone().clipped(room) };
            let fuller = (tokens.width() > room).then_some(tokens);
            shapes.push(Shape {
                node: None,
                text,
                depth: depth + 1,
                children: Vec::new(),
                fuller,
                is_abridged: false,
            });
        }
    }

    /// The children to draw under a node, and whether some were left out or passed over.
    fn children(&self, node: usize, abridges: bool) -> (Vec<usize>, bool) {
        let solid = |node| {
            Vec::from_iter(
                self.forest.children(node).into_iter().filter(|&child| !abridges || !self.is_empty(child)),
            )
        };
        let (mut children, mut passed) = (solid(node), 0);
        while let [only] = children[..]
            && abridges
            && passed < GLANCE
            && matches!(self.forest.label(only), Label::Rule(_))
        {
            let inner = solid(only);
            if inner.len() != 1 {
                break;
            }
            (children, passed) = (inner, passed + 1);
        }
        let is_whole = passed == 0 && children.len() == self.forest.children(node).len();
        (children, !is_whole)
    }

    /// Shape 0 stands above the roots. The flag says that nothing is left folded.
    fn unfold(&self, roots: &[usize], abridges: bool) -> (Vec<Shape>, bool) {
        let mut shapes = vec![Shape {
            node: None,
            text: Row::new(),
            depth: 0,
            children: Vec::new(),
            fuller: None,
            is_abridged: false,
        }];
        let mut is_complete = true;
        for &root in roots.iter().rev() {
            self.add(&mut shapes, 0, root);
            if widths(&shapes)[0] > self.width && shapes[0].children.len() > 1 {
                let dropped = shapes[0].children.pop();
                shapes.truncate(dropped.unwrap_or(1));
                is_complete = false;
                break;
            }
        }
        let mut pending: VecDeque<_> = shapes[0].children.iter().copied().collect();
        shapes[0].children.reverse();
        while let Some(id) = pending.pop_front() {
            let Some((children, is_abridged)) =
                shapes[id].node.map(|node| self.children(node, abridges)).filter(|found| !found.0.is_empty())
            else {
                continue;
            };
            let (count, folded) = (shapes.len(), std::mem::take(&mut shapes[id].children));
            children.iter().take(self.width).for_each(|&child| self.add(&mut shapes, id, child));
            // At the last level, a node's tokens say more than its one child's name would.
            let hides_tokens =
                shapes[count..].iter().any(|shape| shape.node.is_some() && shape.children.is_empty())
                    && children.len() == 1;
            if 2 * shapes[id].depth >= self.height || hides_tokens || widths(&shapes)[0] > self.width {
                shapes.truncate(count);
                (shapes[id].children, is_complete) = (folded, false);
                continue;
            }
            folded.iter().for_each(|&hidden| shapes[hidden].fuller = None);
            shapes[id].is_abridged = is_abridged;
            pending.extend(shapes[id].children.iter().rev());
        }
        (shapes, is_complete)
    }
}

fn widths(shapes: &[Shape]) -> Vec<usize> {
    let mut widths = vec![0; shapes.len()];
    for (id, shape) in shapes.iter().enumerate().rev() {
        widths[id] = shape
            .children
            .iter()
            .map(|&child| widths[child] + GAP)
            .sum::<usize>()
            .saturating_sub(GAP)
            .max(shape.text.width());
    }
    widths
}

/// Draws a shape from column `left`, and returns the column of its middle. The depth is that of the screen.
fn place(shapes: &[Shape], widths: &[usize], id: usize, left: usize, rows: &mut [Row]) -> usize {
    let shape = &shapes[id];
    let spread = shape.children.iter().map(|&child| widths[child] + GAP).sum::<usize>().saturating_sub(GAP);
    let mut column = left + (widths[id] - spread) / 2;
    let mut middles = Vec::new();
    for &child in &shape.children {
        middles.push(place(shapes, widths, child, column, rows));
        column += widths[child] + GAP;
    }
    let (text, is_odd) = (shape.text.width(), middles.len() % 2 == 1);
    let middle = match middles[..] {
        [] => left + text.saturating_sub(1) / 2,
        _ if is_odd => middles[middles.len() / 2],
        [first, ..] => first.midpoint(middles[middles.len() - 1]),
    };
    let mut put = |line: usize, start: usize, row: Row| {
        rows[line] = std::mem::take(&mut rows[line]).padded(start).then(row)
    };
    if id > 0 {
        put(
            2 * shape.depth - 1,
            middle.saturating_sub(text.saturating_sub(1) / 2).clamp(left, left + widths[id] - text),
            shape.text.clone(),
        );
    }
    if let (Some(&first), Some(&last), true) = (middles.first(), middles.last(), id > 0) {
        let line = (first..=last).map(|column| match (middles.contains(&column), column == middle) {
            _ if first == last => {
                if shape.is_abridged {
                    '┊'
                } else {
                    '│'
                }
            }
            _ if column == first => '┌',
            _ if column == last => '┐',
            (true, true) => '┼',
            (true, false) => '┬',
            (false, true) => '┴',
            (false, false) if shape.is_abridged => '┄',
            (false, false) => '─',
        });
        put(2 * shape.depth, first, Row::of(Tone::Dim, line.collect::<String>()));
    }
    middle
}
