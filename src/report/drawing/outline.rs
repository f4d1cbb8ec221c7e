//! A whole tree as indented lines, however large.

use crate::grammar::Grammar;
use crate::input::Input;
use crate::parse::{Forest, Label};
use crate::report::text::phrases;
use crate::report::{Row, Tone};

/// Deeper lines show their depth as a number, or the output would be quadratic.
const MOST_INDENTED: usize = 40;

pub fn rows<'a>(
    grammar: &'a Grammar,
    input: &'a Input,
    forest: &'a impl Forest,
    root: usize,
) -> impl Iterator<Item = Row> {
    // For each node above the present one, whether it has siblings still to come.
    let mut continues: Vec<bool> = Vec::new();
    let mut pending = vec![(root, 0, false)];
    std::iter::from_fn(move || {
        let (node, depth, has_next) = pending.pop()?;
        continues.truncate(depth);
        let mut indent = match depth {
            ..=MOST_INDENTED => {
                continues.iter().skip(1).map(|&goes_on| if goes_on { "│  " } else { "   " }).collect()
            }
            _ => format!("[{depth}] "),
        };
        indent += if depth == 0 {
            ""
        } else if has_next {
            "├─ "
        } else {
            "└─ "
        };
        continues.push(has_next);
        let (label, children) = (forest.label(node), forest.children(node));
        pending.extend(
            children.iter().rev().enumerate().map(|(from_last, &child)| (child, depth + 1, from_last > 0)),
        );
        let is_empty = matches!(label, Label::Rule(_)) && children.is_empty();
        Some(Row::of(Tone::Dim, indent).then(phrases::token(grammar, input, label)).dim(if is_empty {
            " ε"
        } else {
            ""
        }))
    })
}
