//! PLY's parser.out, which lists the rules as they were when the program ran.
//!
//! It does not list the levels of precedence. But each state shows the action that won a cell, those that lost, and
//! whether that was a conflict:
//!
//! ```text
//!     PLUS            reduce using rule 1 (e -> e PLUS e .)
//!   ! PLUS            [ shift and go to state 3 ]
//! ```
//!
//! Precedence decides between a rule and a token alike in every state, so those choices serve in place of the levels.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::docstrings::is_name;
use super::marks::Marks;
use crate::base::Source;
use crate::syntax::tree::RecordedChoice;
use crate::syntax::{Keyword, Kind, SyntaxTree, literal};

const TITLE: &str = "Created by PLY version";

pub(in crate::syntax) fn is_report(text: &str) -> bool {
    text.trim_start_matches('\u{feff}').starts_with(TITLE)
}

/// What a state says of one token.
#[derive(Default)]
struct ReportedCell {
    has_shift: bool,
    rules: Vec<usize>,
    /// `None` if the shift won.
    winner: Option<usize>,
    is_conflict: bool,
}

pub(super) fn parse(source: &Arc<Source>) -> SyntaxTree {
    let mut marks = Marks::new(&source.text);
    let mut cells: BTreeMap<(usize, &str), ReportedCell> = BTreeMap::new();
    let mut state = 0;
    for line in source.text.split(['\n', '\r']) {
        let words: Vec<_> = line.split_whitespace().collect();
        match words[..] {
            ["Rule", "0", _, "->", start] => marks.declare(Keyword::Start, Kind::Identifier, start),
            ["Rule", _, head, arrow @ "->", ref symbols @ ..] => {
                marks.add(Kind::Identifier, head);
                marks.add(Kind::Arrow, arrow);
                for &symbol in symbols.iter().filter(|&&symbol| symbol != "<empty>") {
                    marks.add(if is_name(symbol) { Kind::Identifier } else { Kind::Operator }, symbol);
                }
            }
            ["Parsing", "method:", method @ "SLR"] => {
                marks.warn(method, "this parser is built by SLR", "give `--method slr` to see that table");
            }
            ["state", number] if number.parse::<usize>().is_ok() => state += 1,
            ["!", "shift/reduce", "conflict", "for", token, ..] => {
                cells.entry((state, token)).or_default().is_conflict = true
            }
            [token, "shift", "and", "go", ..] | ["!", token, "[", "shift", "and", ..] => {
                cells.entry((state, token)).or_default().has_shift = true;
            }
            [token, "reduce", "using", "rule", rule, ..]
            | ["!", token, "[", "reduce", "using", "rule", rule, ..] => {
                let (cell, rule) = (cells.entry((state, token)).or_default(), rule.parse().ok());
                cell.rules.extend(rule);
                if words[1] == "reduce" {
                    cell.winner = rule;
                }
            }
            _ => {}
        }
    }
    let choices = choices(&cells);
    if !choices.is_empty() {
        let message = "parser.out lacks the levels of precedence, so lrdbg takes each choice from its states";
        let help =
            "those do not show `nonassoc`, so the real parser may refuse an input that is accepted here";
        marks.warn(&source.text.trim_start_matches('\u{feff}')[..TITLE.len()], message, help);
    }
    let mut tree = marks.into_tree(source, &[], None);
    tree.recorded_choices = choices;
    tree
}

fn choices(cells: &BTreeMap<(usize, &str), ReportedCell>) -> Vec<RecordedChoice> {
    let mut reduces = BTreeMap::new();
    for (&(_, token), cell) in cells.iter().filter(|(_, cell)| cell.has_shift) {
        match cell.winner {
            // PLY reduces only where precedence says so.
            Some(rule) => reduces.extend([((rule, token), true)]),
            // Of several reductions, some may have lost to each other and never met the shift.
            None if !cell.is_conflict && cell.rules.len() == 1 => {
                reduces.extend([((cell.rules[0], token), false)])
            }
            None if !cell.is_conflict => {
                for &rule in &cell.rules {
                    reduces.entry((rule, token)).or_insert(false);
                }
            }
            None => {}
        }
    }
    let name = |token: &str| if is_name(token) { token.to_owned() } else { literal::name_for(token) };
    reduces
        .into_iter()
        .map(|((rule, token), reduces)| RecordedChoice { rule, token: name(token), reduces })
        .collect()
}
