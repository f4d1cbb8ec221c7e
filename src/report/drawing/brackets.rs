//! Draws the part of a tree that matters as brackets under its tokens.
//!
//! ```text
//! id + id • * id
//!      └───E───┘
//! └─────E──────┘
//! ```
//!
//! The nodes that are not chosen are folded away: they show as their tokens, or their name if long.

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Move};
use crate::parse::{Forest, Tree};
use crate::report::text::phrases;
use crate::report::{Page, Row, Tone};

const MOST_NODES: usize = 60;

pub struct Figure<'a> {
    pub title: Row,
    pub grammar: &'a Grammar,
    pub tree: &'a Tree,
    /// In ascending order, so the last is above all the others.
    pub nodes: Vec<usize>,
    /// The number of tokens before the `•`, if there is one.
    pub dot: Option<usize>,
}

/// For each node, the number of tokens before it; and last, the number of all.
fn token_counts(tree: &Tree) -> Vec<usize> {
    let mut counts = vec![0];
    tree.moves()
        .iter()
        .for_each(|step| counts.push(counts[counts.len() - 1] + usize::from(step.terminal().is_some())));
    counts
}

/// The given nodes that are not tokens, and all that lie above them up to the lowest that has them all.
pub fn spanning(tree: &Tree, nodes: &[usize]) -> Vec<usize> {
    let (Some(&first), Some(&last)) = (nodes.iter().min(), nodes.iter().max()) else { return Vec::new() };
    let is_rule = |node: &usize| tree.moves()[*node].terminal().is_none();
    let top = (last..=tree.root())
        .filter(is_rule)
        .find(|&node| tree.extent(node).contains(&first))
        .unwrap_or(tree.root());
    let mut sorted = nodes.to_vec();
    sorted.sort_unstable();
    let holds_one = |&node: &usize| {
        sorted
            .get(sorted.partition_point(|&other| other < tree.extent(node).start))
            .is_some_and(|&other| other <= node)
    };
    (first..=top).filter(is_rule).filter(holds_one).collect()
}

/// For two trees of one sentence, the nodes of each that the other lacks, and those that join them up.
/// Empty nodes are mostly noise, so unless they are all that differs, only the first at the `dot` is kept.
pub fn differing(trees: [(&Grammar, &Tree); 2], dot: Option<usize>) -> [Vec<usize>; 2] {
    let keys = trees.map(|(grammar, tree)| {
        let counts = token_counts(tree);
        let key = |node: usize| {
            let Move::Reduce(rule) = tree.moves()[node] else { return None };
            let cuts: Vec<_> = tree.children(node).into_iter().map(|child| counts[child + 1]).collect();
            let twins = grammar.rules_of(grammar.rules[rule].lhs).iter().take_while(|&&other| other < rule);
            let twins = twins.filter(|&&other| grammar.rules[other].rhs == grammar.rules[rule].rhs).count();
            Some((node, (grammar.rule_text(rule), twins, counts[tree.extent(node).start], cuts)))
        };
        (0..=tree.root()).filter_map(key).collect::<Vec<_>>()
    });
    [0, 1].map(|side| {
        let mut others = FxHashMap::default();
        keys[1 - side].iter().for_each(|(_, key)| *others.entry(key).or_insert(0) += 1);
        let is_matched = |count: &mut i32| std::mem::replace(count, *count - 1) > 0;
        let mut own: Vec<_> = keys[side]
            .iter()
            .filter(|(_, key)| !others.get_mut(key).is_some_and(is_matched))
            .map(|entry| entry.0)
            .collect();
        let (tree, counts) = (trees[side].1, token_counts(trees[side].1));
        let is_empty = |node: usize| counts[tree.extent(node).start] == counts[node + 1];
        let kept = own.iter().copied().find(|&node| is_empty(node) && Some(counts[node]) == dot);
        if !own.iter().all(|&node| is_empty(node)) {
            own.retain(|&node| !is_empty(node) || Some(node) == kept);
        }
        let root = [trees[side].1.root()];
        spanning(trees[side].1, if own.is_empty() { &root } else { &own })
    })
}

struct Bracket {
    first: usize,
    last: usize,
    name: Row,
    level: usize,
}

impl Figure<'_> {
    fn is_chosen(&self, node: usize) -> bool {
        self.nodes.binary_search(&node).is_ok()
    }

    fn name(&self, node: usize) -> Row {
        phrases::label(self.grammar, self.tree.label(node))
    }

    /// A node that is not drawn, with the `•` if that falls in it or just before it.
    fn folded(&self, node: usize, counts: &[usize]) -> Row {
        let leaves = self.tree.extent(node).filter(|&leaf| self.tree.moves()[leaf].terminal().is_some());
        let has_dot = leaves.clone().any(|leaf| Some(counts[leaf]) == self.dot);
        if leaves.clone().count() > 3 && !has_dot {
            return self.name(node);
        }
        let marked = |leaf: usize| {
            if Some(counts[leaf]) == self.dot {
                Row::of(Tone::Strong, "• ").then(self.name(leaf))
            } else {
                self.name(leaf)
            }
        };
        Row::joined(leaves.map(marked), " ")
    }

    /// Of a long run of nodes over the same tokens, only the lowest and the highest are worth a bracket.
    fn is_passed_over(&self, node: usize) -> bool {
        let has_one_child = |node: usize| self.tree.children(node).len() == 1;
        node > 0
            && has_one_child(node)
            && self.is_chosen(node - 1)
            && self.is_chosen(node + 1)
            && has_one_child(node + 1)
            && self.nodes.len() > 6
    }

    fn brackets(&self) -> Option<Vec<Row>> {
        let (counts, &top) = (token_counts(self.tree), self.nodes.last()?);
        let (mut columns, mut brackets, mut open) = (Vec::<Row>::new(), Vec::<Bracket>::new(), Vec::new());
        let mut pending = vec![(top, false)];
        while let Some((node, is_leaving)) = pending.pop() {
            if is_leaving {
                let (first, inner) = open.pop()?;
                columns.extend((columns.len() == first).then(|| Row::of(Tone::Dim, "ε")));
                let level =
                    brackets[inner..].iter().map(|bracket: &Bracket| bracket.level + 1).max().unwrap_or(0);
                brackets.extend((!self.is_passed_over(node)).then(|| Bracket {
                    first,
                    last: columns.len() - 1,
                    name: self.name(node),
                    level,
                }));
                (brackets.len() <= MOST_NODES).then_some(())?;
            } else if self.is_chosen(node) {
                open.push((columns.len(), brackets.len()));
                pending.push((node, true));
                pending.extend(self.tree.children(node).into_iter().rev().map(|child| (child, false)));
            } else {
                let mut folded = self.folded(node, &counts);
                // A `•` in front stands outside the brackets that start here.
                if folded.text().starts_with("• ") {
                    open.iter_mut()
                        .filter(|(first, _)| *first == columns.len())
                        .for_each(|(first, _)| *first += 1);
                    columns.push(Row::of(Tone::Strong, "•"));
                    folded.pieces.remove(0);
                }
                columns.extend(Some(folded).filter(|folded| folded.width() > 0));
            }
        }
        columns.extend((self.dot == Some(counts[top + 1])).then(|| Row::of(Tone::Strong, "•")));
        Some(lay_out(&columns, &brackets))
    }

    /// For when the brackets are too wide: a line for each node, indented under its parent.
    fn write_outline(&self, page: &mut Page) {
        let counts = token_counts(self.tree);
        let mut pending: Vec<_> = self.nodes.last().map(|&top| (top, 0)).into_iter().collect();
        for _ in 0..MOST_NODES {
            let Some((node, depth)) = pending.pop() else { return };
            let mut shown = node;
            while self.is_passed_over(shown) {
                shown -= 1;
            }
            let children = self.tree.children(shown);
            let parts = children.iter().map(|&child| {
                if self.is_chosen(child) { self.name(child) } else { self.folded(child, &counts) }
            });
            let right = Some(Row::joined(parts.filter(|part| part.width() > 0), " "))
                .filter(|right| right.width() > 0);
            let indent = Row::new().padded(depth.min(page.width / 3)).dim(if depth == 0 {
                ""
            } else if shown == node {
                "└"
            } else {
                "┊"
            });
            let hang = indent.width() + 2;
            page.wrap(
                indent
                    .then(self.name(shown))
                    .dim(" ⇒ ")
                    .then(right.unwrap_or_else(|| Row::of(Tone::Dim, "ε"))),
                hang,
            );
            pending.extend(
                children
                    .into_iter()
                    .rev()
                    .filter(|&child| self.is_chosen(child))
                    .map(|child| (child, depth + 1)),
            );
        }
        page.note("…");
    }
}

fn lay_out(columns: &[Row], brackets: &[Bracket]) -> Vec<Row> {
    let mut widths: Vec<_> = columns.iter().map(Row::width).collect();
    for bracket in brackets {
        let spanned = &mut widths[bracket.first..=bracket.last];
        let missing =
            (bracket.name.width() + 2).saturating_sub(spanned.iter().sum::<usize>() + spanned.len() - 1);
        (0..missing).for_each(|extra| spanned[extra % spanned.len()] += 1);
    }
    let start = |column: usize| widths[..column].iter().sum::<usize>() + column;
    let centered = |(column, &width): (&Row, &usize)| {
        column.clone().right_aligned((width + column.width()) / 2).padded(width)
    };
    let mut rows = vec![Row::joined(columns.iter().zip(&widths).map(centered), " ")];
    for bracket in brackets {
        rows.resize(rows.len().max(bracket.level + 2), Row::new());
        let line = start(bracket.last + 1) - start(bracket.first) - 3 - bracket.name.width();
        let drawn = Row::of(Tone::Dim, format!("└{}", "─".repeat(line / 2)))
            .then(bracket.name.clone())
            .dim("─".repeat(line - line / 2) + "┘");
        rows[bracket.level + 1] =
            std::mem::take(&mut rows[bracket.level + 1]).padded(start(bracket.first)).then(drawn);
    }
    rows
}

/// Side by side where they fit, and otherwise one under another.
pub fn write(page: &mut Page, figures: &[Figure]) {
    const GAP: usize = 3;
    let drawings: Vec<_> = figures.iter().map(Figure::brackets).collect();
    let width = |rows: &[Row]| rows.iter().map(Row::width).max().unwrap_or(0);
    if let ([left, right], [Some(left_rows), Some(right_rows)]) = (figures, &drawings[..]) {
        let column = width(left_rows).max(left.title.width()) + GAP;
        if column + width(right_rows).max(right.title.width()) <= page.width {
            page.push(left.title.clone().padded(column).then(right.title.clone()));
            return page.side_by_side(left_rows, column, right_rows);
        }
    }
    for (figure, drawing) in figures.iter().zip(drawings) {
        page.wrap(figure.title.clone(), 2);
        page.indented(2, |page| match drawing.filter(|rows| width(rows) <= page.width) {
            Some(rows) => page.rows.extend(rows),
            None => figure.write_outline(page),
        });
    }
}
