//! A tree with its chosen nodes, and how the other nodes are shown.

use super::spans::{Spans, is_token};
use crate::grammar::Grammar;
use crate::parse::{Forest, Tree};
use crate::report::figures::tree::{Below, TreeLayout};
use crate::report::text::phrases;
use crate::report::{Row, Tone};

/// The most nodes drawn in one figure. Each can take a line, and this many fill a tall terminal.
pub(super) const MOST_NODES: usize = 60;

/// A folded node with more tokens shows as its name, which keeps a figure narrow.
const MOST_FOLDED_TOKENS: usize = 3;

/// A figure with no more nodes is short enough to show them all, even in a run of only children.
const FEW_NODES: usize = 6;

pub(in crate::report) struct Figure<'a> {
    pub(in crate::report) title: Row,
    pub(in crate::report) grammar: &'a Grammar,
    pub(in crate::report) tree: &'a Tree,
    /// The chosen nodes, in ascending order. The last is above all the others, and every node on the way
    /// from it to one of them is chosen too.
    pub(in crate::report) nodes: Vec<usize>,
    /// The number of tokens before the `•`, if there is one.
    pub(in crate::report) dot: Option<usize>,
}

impl Figure<'_> {
    /// The same nodes as a tree with lines. A folded node has its tokens under it. `None` if they are too many.
    pub(in crate::report) fn layout(&self) -> Option<TreeLayout> {
        /// A chosen node brings its children along.
        const MOST_PLACED: usize = 4 * MOST_NODES;
        let spans = Spans::new(self.tree);
        TreeLayout::new(&[*self.nodes.last()?], MOST_PLACED, |node| {
            if is_token(self.tree, node) {
                return (self.folded(node, &spans), Below::Nodes(Vec::new()));
            }
            let children = self.tree.children(node);
            if self.is_chosen(node) && !children.is_empty() {
                return (self.name(node), Below::Nodes(children));
            }
            let tokens = self.tokens_under(node, &spans, self.dot);
            (self.name(node), Below::Text(if tokens.is_empty() { Row::of(Tone::Dim, "ε") } else { tokens }))
        })
    }

    pub(super) fn is_chosen(&self, node: usize) -> bool {
        self.nodes.binary_search(&node).is_ok()
    }

    pub(super) fn name(&self, node: usize) -> Row {
        phrases::label(self.grammar, self.tree.label(node))
    }

    /// A node that is not chosen, with the `•` if that falls in it or just before it.
    pub(super) fn folded(&self, node: usize, spans: &Spans) -> Row {
        let span = spans.of(node);
        let has_dot = self.dot.is_some_and(|dot| span.contains(&dot));
        if span.len() > MOST_FOLDED_TOKENS && !has_dot {
            return self.name(node);
        }
        self.tokens_under(node, spans, self.dot)
    }

    /// With a `•` before the token at position `dot`.
    pub(super) fn tokens_under(&self, node: usize, spans: &Spans, dot: Option<usize>) -> Row {
        let mut tokens = Vec::new();
        for leaf in self.tree.extent(node).filter(|&inner| is_token(self.tree, inner)) {
            if Some(spans.of(leaf).start) == dot {
                tokens.push(Row::of(Tone::Strong, "• ").then(self.name(leaf)));
            } else {
                tokens.push(self.name(leaf));
            }
        }
        Row::joined(tokens, " ")
    }

    /// Of a run of chosen nodes with one child each, only the lowest and the highest are worth showing.
    pub(super) fn is_passed_over(&self, node: usize) -> bool {
        let has_one_child = |node: usize| self.tree.children(node).len() == 1;
        // If `node + 1` has a child at all, that child is `node`.
        self.nodes.len() > FEW_NODES
            && has_one_child(node)
            && self.is_chosen(node - 1)
            && self.is_chosen(node + 1)
            && has_one_child(node + 1)
    }
}
