//! A tree as tree-sitter shows it: only the named nodes, each under its alias and with its field.
//!
//! ```text
//! (sum
//!   left: (number "1")
//!   right: (number "2"))
//! ```
//!
//! A hidden node gives way to its children, and hands its field on to them.

use crate::base::words;
use crate::grammar::{Directives, Grammar, Position};
use crate::input::Input;
use crate::parse::{Forest, Label};
use crate::report::{Row, Tone};

/// Deeper lines are indented no further, or the output would be quadratic.
const MOST_INDENTED: usize = 60;
const LONGEST_TEXT: usize = 60;

struct NamedNode<'a> {
    depth: usize,
    field: Option<&'a str>,
    name: &'a str,
    /// Its index in the input.
    token: Option<usize>,
}

/// In the order of the text. A token for which `is_shown` holds is among them even if it has no name.
fn nodes<'a>(
    grammar: &'a Grammar,
    directives: &'a Directives,
    forest: &'a impl Forest,
    root: usize,
    is_shown: impl Fn(usize) -> bool,
) -> impl Iterator<Item = NamedNode<'a>> {
    let mut pending: Vec<(usize, usize, Option<&Position>, Option<&str>)> = vec![(root, 0, None, None)];
    std::iter::from_fn(move || {
        loop {
            let (node, depth, position, inherited) = pending.pop()?;
            let label = forest.label(node);
            let (symbol, alias) =
                (label.symbol(grammar), position.and_then(|position| position.alias.as_ref()));
            let field = position.and_then(|position| position.field.as_deref()).or(inherited);
            let token = if let Label::Token(_, at) = label { at } else { None };
            let is_named = match (alias, symbol.nonterminal()) {
                (Some(alias), _) => alias.is_named,
                (None, Some(nonterminal)) => !directives.is_hidden[nonterminal],
                (None, None) => symbol.terminal().is_some_and(|own| grammar.terminals[own].is_declared),
            };
            if let Label::Rule(rule) = label {
                let positions = grammar.rules[rule].marks.as_ref().map_or(&[][..], |marks| &marks.positions);
                let handed_on = if is_named || alias.is_some() { None } else { field };
                for (at, child) in forest.children(node).into_iter().enumerate().rev() {
                    pending.push((child, depth + usize::from(is_named), positions.get(at), handed_on));
                }
            }
            if is_named || token.is_some_and(&is_shown) {
                let name =
                    alias.filter(|alias| alias.is_named).map_or(grammar.name(symbol), |alias| &alias.name);
                return Some(NamedNode { depth, field, name, token });
            }
        }
    })
}

/// Each node, with the brackets that close after it.
fn with_closers<'a>(
    nodes: impl Iterator<Item = NamedNode<'a>>,
) -> impl Iterator<Item = (NamedNode<'a>, String)> {
    let mut nodes = nodes.peekable();
    std::iter::from_fn(move || {
        let node = nodes.next()?;
        let closers = ")".repeat((node.depth + 1).saturating_sub(nodes.peek().map_or(0, |next| next.depth)));
        Some((node, closers))
    })
}

/// A row for each node, with the text of each token. A token that is a guess is always shown, with its `?`.
pub(crate) fn rows<'a>(
    grammar: &'a Grammar,
    directives: &'a Directives,
    input: &'a Input,
    forest: &'a impl Forest,
    root: usize,
) -> impl Iterator<Item = Row> {
    let is_guess = |at| input.guess_at(at).is_some_and(|guess| guess.is_open());
    with_closers(nodes(grammar, directives, forest, root, is_guess)).map(move |(node, closers)| {
        let field = node.field.map(|field| format!("{field}: ")).unwrap_or_default();
        let tone = if node.token.is_some() { Tone::Terminal } else { Tone::Nonterminal };
        let mut row = Row::of(Tone::Dim, "  ".repeat(node.depth.min(MOST_INDENTED)) + &field + "(")
            .with(tone, node.name);
        if node.token.is_some_and(is_guess) {
            row.push(Tone::Warning, "?");
        }
        if let Some(text) = node.token.and_then(|at| input.text(at)).filter(|text| !text.is_empty()) {
            row.push(Tone::Plain, format!(" {:?}", words::excerpt(text, LONGEST_TEXT)));
        }
        row.dim(closers)
    })
}

/// On one line, as in tree-sitter's own tests.
pub(crate) fn expression(
    grammar: &Grammar,
    directives: &Directives,
    forest: &impl Forest,
    root: usize,
) -> String {
    words::spaced(with_closers(nodes(grammar, directives, forest, root, |_| false)).map(|(node, closers)| {
        format!("{}({}{closers}", node.field.map(|field| format!("{field}: ")).unwrap_or_default(), node.name)
    }))
}
