//! Gives each node of some trees a place, for a format that draws lines at any angle.
//!
//! A subtree has a *band* of columns to itself, as wide as its children's bands together, or as its own name if that is
//! wider. So no two names touch and no two lines cross. A parent stands over its middle child, or between the two middle ones.
//! The nodes are kept with each parent before its children, so three loops do it all, and nothing recurses.

use crate::report::Row;

/// Between two names, in columns.
const GAP: f32 = 2.0;
/// One long name would push all the others apart.
const WIDEST_NAME: usize = 40;

pub(in crate::report) enum Below {
    Nodes(Vec<usize>),
    /// One leaf that is no node of the tree: `ε`, or the tokens of a part that is not drawn.
    Text(Row),
}

pub(in crate::report) struct PlacedNode {
    /// Its number in the tree. A text has that of the node above it.
    pub(in crate::report) source: usize,
    pub(in crate::report) name: Row,
    /// A position among the placed nodes.
    pub(in crate::report) parent: Option<usize>,
    pub(in crate::report) level: usize,
    /// Of its middle, in columns.
    pub(in crate::report) x: f32,
    pub(in crate::report) is_text: bool,
}

pub(in crate::report) struct TreeLayout {
    pub(in crate::report) nodes: Vec<PlacedNode>,
    /// In columns.
    pub(in crate::report) width: f32,
    pub(in crate::report) levels: usize,
}

impl TreeLayout {
    /// `describe` gives a node's name and what is under it. `None` if there are more than `most_nodes`.
    pub(in crate::report) fn new(
        roots: &[usize],
        most_nodes: usize,
        describe: impl Fn(usize) -> (Row, Below),
    ) -> Option<Self> {
        let mut nodes: Vec<PlacedNode> = Vec::new();
        let mut pending = Vec::from_iter(roots.iter().rev().map(|&root| (root, None, 0)));
        while let Some((source, parent, level)) = pending.pop() {
            if nodes.len() >= most_nodes {
                return None;
            }
            let (name, below) = describe(source);
            let own = Some(nodes.len());
            let placed = |name: Row, parent, level, is_text| PlacedNode {
                source,
                name: name.clipped(WIDEST_NAME),
                parent,
                level,
                x: 0.0,
                is_text,
            };
            match below {
                Below::Nodes(children) => {
                    nodes.push(placed(name, parent, level, false));
                    pending.extend(children.into_iter().rev().map(|child| (child, own, level + 1)));
                }
                Below::Text(text) => {
                    nodes.push(placed(name, parent, level, false));
                    nodes.push(placed(text, own, level + 1, true));
                }
            }
        }
        let levels = nodes.iter().map(|node| node.level + 1).max().unwrap_or(0);
        let width = place(&mut nodes);
        Some(Self { nodes, width, levels })
    }

    /// Moves each node as far down as its children let it, so that the sentence can be read along the bottom.
    pub(in crate::report) fn with_leaves_on_one_line(mut self) -> Self {
        for node in &mut self.nodes {
            node.level = self.levels - 1;
        }
        for position in (0..self.nodes.len()).rev() {
            if let PlacedNode { parent: Some(parent), level, .. } = self.nodes[position] {
                self.nodes[parent].level = self.nodes[parent].level.min(level - 1);
            }
        }
        self
    }
}

#[derive(Clone, Default)]
struct Band {
    start: f32,
    width: f32,
    children_width: f32,
    /// Where the band of its next child starts.
    next_start: f32,
    /// The `x` of each child.
    children: Vec<f32>,
}

/// Sets each `x`, and returns the width of all the trees.
fn place(nodes: &mut [PlacedNode]) -> f32 {
    let name_width = |node: &PlacedNode| node.name.width() as f32 + GAP;
    // The last band is for what stands above the roots.
    let above_roots = nodes.len();
    let mut bands = vec![Band::default(); nodes.len() + 1];
    for (position, node) in nodes.iter().enumerate().rev() {
        bands[position].width = bands[position].children_width.max(name_width(node));
        bands[node.parent.unwrap_or(above_roots)].children_width += bands[position].width;
    }
    for (position, node) in nodes.iter().enumerate() {
        let parent = node.parent.unwrap_or(above_roots);
        let start = bands[parent].next_start;
        bands[parent].next_start += bands[position].width;
        let band = &mut bands[position];
        band.start = start;
        band.next_start = start + (band.width - band.children_width) / 2.0;
    }
    for (position, node) in nodes.iter_mut().enumerate().rev() {
        let Band { start, width, ref children, .. } = bands[position];
        let middle = match children.len() {
            0 => start + width / 2.0,
            count => f32::midpoint(children[(count - 1) / 2], children[count / 2]),
        };
        let margin = name_width(node) / 2.0;
        node.x = middle.max(start + margin).min(start + width - margin);
        bands[node.parent.unwrap_or(above_roots)].children.push(node.x);
    }
    bands[above_roots].children_width
}
