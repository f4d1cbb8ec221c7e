//! One conflict: its verdict, its examples, its items, and where its lookahead came from.

use super::{cell, phrases};
use crate::base::words;
use crate::explain::{Explanation, Verdict};
use crate::grammar::Grammar;
use crate::report::drawing::brackets::{self, Figure};
use crate::report::{Link, Page, Row, Tone};
use crate::search::Example;
use crate::table::{Action, Cell, Table};

pub fn verdict(verdict: Option<Verdict>) -> Row {
    match verdict {
        Some(Verdict::Ambiguous) => Row::of(Tone::Bad, "ambiguous"),
        Some(Verdict::Method(method)) => Row::of(Tone::Warning, format!("gone with {}", method.title())),
        Some(Verdict::Lookahead(tokens)) => {
            Row::of(Tone::Warning, format!("needs {}", words::count(tokens, "more token")))
        }
        Some(Verdict::Undecided) => Row::of(Tone::Plain, "undecided"),
        None => Row::of(Tone::Dim, "searching…"),
    }
}

/// `State 7 on +`
pub fn place(grammar: &Grammar, cell: Cell) -> Row {
    Row::of(Tone::Strong, format!("State {} on {}", cell.state, grammar.label(cell.terminal)))
}

fn meaning(table: &Table, explanation: &Explanation) -> String {
    let terminal = table.grammar.label(explanation.cell.terminal);
    match explanation.verdict {
        Some(Verdict::Ambiguous) => String::new(),
        Some(Verdict::Method(method)) => {
            format!("The canonical LR(1) table has no such conflict, and {} is the weakest method without it.", method.title())
        }
        Some(Verdict::Lookahead(tokens)) => {
            format!("Seeing {} after {terminal} would always decide, but the parser sees only {terminal}.", words::count(tokens, "token"))
        }
        Some(Verdict::Undecided) => {
            "lrdbg found no sentence with two trees, and no proof that a few more tokens decide. --proof-budget makes it look longer.".into()
        }
        None => "lrdbg is still looking for a sentence with two trees.".into(),
    }
}

fn marked_sentence(grammar: &Grammar, example: &Example) -> Row {
    const REACH: usize = 100;
    let tokens = example.tree.tokens();
    let (from, to) = (example.at.saturating_sub(REACH), tokens.len().min(example.at + REACH));
    let mut parts: Vec<_> = tokens[from..to].iter().map(|&token| phrases::symbol(grammar, token)).collect();
    parts.insert(example.at - from, Row::of(Tone::Strong, "•"));
    Row::of(Tone::Dim, if from > 0 { "… " } else { "" })
        .then(Row::joined(parts, " "))
        .dim(if to < tokens.len() { " …" } else { "" })
}

fn title(table: &Table, cell: Cell, action: Action) -> Row {
    phrases::choice(&table.grammar, action).dim(if table.action(cell) == Some(action) {
        " (chosen)"
    } else {
        ""
    })
}

/// The nodes from the action up to where what came before the cell meets the lookahead.
fn near_cell(example: &Example) -> Vec<usize> {
    let own = example.step.min(example.tree.root());
    let before = example.step.checked_sub(1).filter(|_| example.action.is_shift());
    let mut nodes = brackets::spanning(
        &example.tree,
        &Vec::from_iter([Some(own), before, example.lookahead_node()].into_iter().flatten()),
    );
    nodes.retain(|&node| node >= own);
    nodes
}

pub fn write_examples(page: &mut Page, table: &Table, explanation: &Explanation) {
    let (grammar, Explanation { cell, examples, .. }) = (&*table.grammar, explanation);
    let figure = |number: usize, nodes, title: Row| {
        let example = &examples[number];
        Figure {
            title: title.link(Link::Example(number)),
            grammar,
            tree: &example.tree,
            nodes,
            dot: Some(example.at),
        }
    };
    let mut shown = 0;
    if let (Some(Verdict::Ambiguous), [first, second, ..]) = (explanation.verdict, &examples[..]) {
        page.wrap(Row::of(Tone::Dim, "two trees for  ").then(marked_sentence(grammar, first)), 2);
        let nodes = brackets::differing([(grammar, &first.tree), (grammar, &second.tree)], Some(first.at));
        let figures = nodes
            .into_iter()
            .enumerate()
            .map(|(number, nodes)| figure(number, nodes, title(table, *cell, examples[number].action)));
        brackets::write(page, &figures.collect::<Vec<_>>());
        shown = 2;
    }
    for (number, example) in examples.iter().enumerate().take(cell::MOST_ACTIONS).skip(shown) {
        let title =
            title(table, *cell, example.action).dim(" suits  ").then(marked_sentence(grammar, example));
        brackets::write(page, &[figure(number, near_cell(example), title)]);
    }
    let actions = explanation.actions.iter().take(cell::MOST_ACTIONS);
    for &action in actions.filter(|&&action| examples.iter().all(|example| example.action != action)) {
        let is_impossible = action.rule().is_some_and(|rule| table.lookahead_origin(*cell, rule).is_empty());
        let why = if is_impossible {
            " is right for no sentence"
        } else {
            ": no example was found within the limits"
        };
        page.wrap(title(table, *cell, action).plain(why), 2);
    }
    if examples.iter().any(|example| example.ignores_precedence) && table.rivals(*cell).is_some() {
        let actions = examples
            .iter()
            .filter(|example| example.ignores_precedence)
            .map(|example| example.action.to_string());
        let text = format!(
            "The example for {} ignores precedence: none was found that keeps to it.",
            words::list(actions, "and", 4)
        );
        page.wrap(Row::of(Tone::Warning, text), 0);
    }
}

/// The cell, and its verdict and examples as far as they are known.
pub fn write_verdict(page: &mut Page, table: &Table, cell: Cell, explanation: Option<&Explanation>) {
    let grammar = &*table.grammar;
    page.wrap(place(grammar, cell).plain(": ").then(verdict(explanation.and_then(|known| known.verdict))), 2);
    if let Some(explanation) = explanation {
        write_examples(page, table, explanation);
        Some(meaning(table, explanation))
            .filter(|text| !text.is_empty())
            .iter()
            .for_each(|text| page.paragraph(text));
    }
}

/// The competing items, who wins, and where the lookahead came from.
pub fn write_contest(page: &mut Page, table: &Table, cell: Cell) {
    let (grammar, Some(contest)) = (&*table.grammar, table.contest(cell)) else { return };
    page.heading("The items that compete");
    let actions = table.contenders(cell);
    cell::write_items(page, table, &actions);
    for &(rule, ruling) in &contest.rulings {
        let winner = if ruling.keeps_shift() {
            "the shift wins over"
        } else if ruling.keeps_reduction() {
            "the shift loses to"
        } else {
            "an error replaces the shift and"
        };
        page.note(format!(
            "Precedence: {winner} r{rule}, as {}.",
            cell::ruling_words(grammar, rule, cell.terminal, ruling)
        ));
    }
    if contest.survivors.len() > 1 {
        page.note(format!("Nothing settles it, so {}.", cell::default_choice(contest.chosen)));
    }
    actions
        .iter()
        .filter_map(|action| action.rule())
        .take(4)
        .for_each(|rule| cell::write_origin(page, table, cell, rule));
}
