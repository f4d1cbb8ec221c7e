//! The automaton and parse trees for Graphviz.

use std::io::{self, Write};

use crate::base::words;
use crate::grammar::Grammar;
use crate::input::Input;
use crate::parse::{Forest, Visit};
use crate::report::text::phrases;
use crate::table::Table;

fn escaped(text: &str) -> String {
    words::escaped(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Each state shows its kernel. One with a conflict has a double border; one that is cut off is dashed.
pub fn automaton(out: &mut impl Write, table: &Table) -> io::Result<()> {
    let grammar = &*table.grammar;
    writeln!(
        out,
        "digraph automaton {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];"
    )?;
    for state in table.automaton.states() {
        let items: String = table
            .automaton
            .kernel(state)
            .iter()
            .map(|&item| escaped(&grammar.item_text(item)) + "\\l")
            .collect();
        let style = match () {
            _ if !table.is_reachable(state) => ", style=dashed",
            _ if table.resolutions(state).iter().any(|outcome| outcome.is_conflict) => {
                ", color=red, peripheries=2"
            }
            _ => "",
        };
        writeln!(out, "  {state} [label=\"state {state}\\n{items}\"{style}];")?;
        for (symbol, target) in table.automaton.transitions(state) {
            let style = if table.is_open(state, target) { "" } else { ", style=dashed" };
            writeln!(out, "  {state} -> {target} [label=\"{}\"{style}];", escaped(grammar.label(symbol)))?;
        }
    }
    writeln!(out, "}}")
}

pub fn tree(
    out: &mut impl Write,
    grammar: &Grammar,
    input: &Input,
    forest: &impl Forest,
    root: usize,
) -> io::Result<()> {
    writeln!(
        out,
        "digraph tree {{\n  ordering=out;\n  node [shape=plaintext, fontname=monospace];\n  edge [arrowhead=none];"
    )?;
    for visit in forest.walk(root) {
        let Visit::Enter(node) = visit else { continue };
        writeln!(
            out,
            "  {node} [label=\"{}\"];",
            escaped(&phrases::token(grammar, input, forest.label(node)).text())
        )?;
        forest.children(node).iter().try_for_each(|child| writeln!(out, "  {node} -> {child};"))?;
    }
    writeln!(out, "}}")
}
