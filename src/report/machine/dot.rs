//! The automaton and parse trees for Graphviz.

use std::io::{self, Write};

use crate::base::words;
use crate::grammar::{Grammar, Item};
use crate::input::Input;
use crate::parse::{Forest, Visit};
use crate::report::text::phrases;
use crate::table::{StateId, Table};

/// For a quoted label, in which Graphviz also reads `&` as the start of an entity.
fn escaped(text: &str) -> String {
    words::escaped(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Each state shows its kernel, and under a gap its closure if that is wanted. One with a conflict has a double border; one
/// that is cut off is dashed. A state that is not among `states` is only a number.
pub(in crate::report) fn automaton(
    out: &mut impl Write,
    table: &Table,
    states: &[StateId],
    shows_closures: bool,
) -> io::Result<()> {
    let grammar = &*table.grammar;
    writeln!(out, "digraph automaton {{")?;
    writeln!(out, "  rankdir=LR;")?;
    writeln!(out, "  node [shape=box, fontname=monospace];")?;
    writeln!(out, "  edge [fontname=monospace];")?;
    // `\l` ends a line and aligns it to the left.
    let lines = |items: &[Item]| {
        String::from_iter(items.iter().map(|&item| escaped(&grammar.item_text(item)) + "\\l"))
    };
    for &state in states {
        let kernel = table.automaton.kernel(state);
        let mut items = lines(kernel);
        if shows_closures && let closure @ [_, ..] = &table.items(state)[kernel.len()..] {
            items += &format!("\\l{}", lines(closure));
        }
        let style = state_style(table, state);
        writeln!(out, "  {state} [label=\"state {state}\\n{items}\"{style}];")?;
        for (symbol, target) in table.automaton.transitions(state) {
            let style = if table.keeps_transition(state, target) { "" } else { ", style=dashed" };
            writeln!(out, "  {state} -> {target} [label=\"{}\"{style}];", escaped(grammar.label(symbol)))?;
        }
    }
    writeln!(out, "}}")
}

fn state_style(table: &Table, state: StateId) -> &'static str {
    if !table.is_reachable(state) {
        ", style=dashed"
    } else if table.resolutions(state).iter().any(|resolution| resolution.is_conflict) {
        ", color=red, peripheries=2"
    } else {
        ""
    }
}

pub(in crate::report) fn trees(
    out: &mut impl Write,
    grammar: &Grammar,
    input: &Input,
    forest: &impl Forest,
    roots: &[usize],
) -> io::Result<()> {
    writeln!(out, "digraph tree {{")?;
    writeln!(out, "  ordering=out;")?;
    writeln!(out, "  node [shape=plaintext, fontname=monospace];")?;
    writeln!(out, "  edge [arrowhead=none];")?;
    for visit in roots.iter().flat_map(|&root| forest.walk(root)) {
        let Visit::Enter(node) = visit else { continue };
        let label = phrases::token(grammar, input, forest.label(node)).text();
        writeln!(out, "  {node} [label=\"{}\"];", escaped(&label))?;
        for child in forest.children(node) {
            writeln!(out, "  {node} -> {child};")?;
        }
    }
    writeln!(out, "}}")
}
