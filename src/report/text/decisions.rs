//! Why the parser takes one of the actions that want a cell, and what that costs a tree which needs another.

use super::{cell, phrases};
use crate::base::words;
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::parse::{Departure, Tree};
use crate::report::drawing::brackets::{self, Figure};
use crate::report::{Link, Page, Row, Tone};
use crate::table::{Action, Cell, Ruling, Table};

const MOST_LINES: usize = 4;
/// Of a cell that many actions want.
const MOST_REASONS: usize = 2;
/// Such a tree takes five or six lines.
const MOST_MOVES_DRAWN_WHOLE: usize = 16;

/// A token in a sentence of prose.
pub(super) fn token(grammar: &Grammar, terminal: Terminal) -> Row {
    Row::of(Tone::Terminal, phrases::token_name(grammar, terminal))
}

/// `shift '['`, `reduce by E → id`
pub(super) fn action_words(grammar: &Grammar, cell: Cell, action: Action) -> Row {
    let tone = phrases::action_tone(action);
    match action {
        Action::Shift(_) => Row::of(tone, "shift").plain(" ").then(token(grammar, cell.terminal)),
        Action::Reduce(rule) => Row::of(tone, "reduce").plain(" by ").then(phrases::rule(grammar, rule)),
        Action::Accept => Row::of(tone, "accept"),
        Action::Error => Row::of(tone, "report an error"),
    }
}

/// Why the parser does not take `loser`: `* (line 3) binds tighter than + (line 2)`.
pub(super) fn reason_against(table: &Table, cell: Cell, loser: Action) -> String {
    if let Some(&(rule, ruling)) = table.rulings_against(cell, loser).last() {
        return precedence_reason(&table.grammar, cell, rule, ruling);
    }
    let lines = table.grammar.source.line_words(&table.deciding_lines(cell, loser));
    format!("{} ({lines})", cell::default_choice(table, cell))
}

fn precedence_reason(grammar: &Grammar, cell: Cell, rule: RuleId, ruling: Ruling) -> String {
    let mut reason = cell::ruling_words(grammar, rule, cell.terminal, ruling);
    // Otherwise the reader would look for that token in the input.
    if let Some((token, span)) = grammar.rules[rule].precedence_override
        && grammar.precedence_token(rule) == Some(token)
    {
        let line = grammar.source.line(span);
        reason += &format!(
            ", and the rule on line\u{a0}{line} has {}",
            grammar.override_text(grammar.label(token))
        );
    }
    reason
}

/// Why a cell holds its action. `None` unless several wanted it.
pub(super) fn reason(table: &Table, cell: Cell) -> Option<String> {
    table.resolution(cell)?;
    let mut reasons = Vec::new();
    for loser in table.losers(cell).take(cell::MOST_ACTIONS) {
        let reason = reason_against(table, cell, loser);
        if reasons.len() < MOST_REASONS && !reasons.contains(&reason) {
            reasons.push(reason);
        }
    }
    Some(reasons.join(", and "))
}

/// The same in a few words: `by line 3`, `conflict`.
pub(super) fn short_reason(table: &Table, cell: Cell) -> Option<String> {
    if table.resolution(cell)?.is_conflict {
        return Some("conflict".into());
    }
    Some(format!("by {}", table.grammar.source.line_words(&table.lines_behind_choice(cell))))
}

/// `At step 2, in state 4 on '[', lines 4 and 5 made the parser shift '[' where the tree needs it to …`
pub(super) fn departure(table: &Table, departure: &Departure) -> Row {
    let Departure { step, cell, took, needed, .. } = *departure;
    let grammar = &*table.grammar;
    let cause = if table.is_removed_by_precedence(cell, needed) {
        table.grammar.source.line_words(&departure.lines(table))
    } else {
        "an unsettled conflict".into()
    };
    Row::of(
        Tone::Plain,
        format!("At step\u{a0}{}, in state\u{a0}{} on ", words::number(step + 1), cell.state),
    )
    .then(token(grammar, cell.terminal))
    .plain(", ")
    .strong(cause)
    .plain(" made the parser ")
    .then(action_words(grammar, cell, took))
    .plain(" where the tree needs it to ")
    .then(action_words(grammar, cell, needed))
    .plain(".")
}

/// The reason for a departure, and the lines of the file that it comes from.
pub(super) fn write_cause(page: &mut Page, table: &Table, departure: &Departure) {
    let source = &table.grammar.source;
    page.paragraph(format!("That is because {}:", reason_against(table, departure.cell, departure.needed)));
    let lines = departure.lines(table);
    let number_width = source.file_lines(&lines).iter().map(|line| line.to_string().len()).max().unwrap_or(0);
    for &line in lines.iter().take(MOST_LINES) {
        let text =
            words::excerpt(source.bare_line(source.line_text(line)).trim(), page.width).replace('\t', " ");
        let row = Row::of(Tone::Dim, format!("  {:number_width$} │ ", source.file_line(line))).plain(text);
        page.push(row.clipped(page.width).link(Link::Line(line)));
    }
}

/// A small `tree`, or the part of a larger one around a departure, which has the `•`.
pub(super) fn write_missed_part(
    page: &mut Page,
    grammar: &Grammar,
    tree: &Tree,
    departure: &Departure,
    title: Row,
) {
    let nodes = if tree.moves().len() <= MOST_MOVES_DRAWN_WHOLE {
        brackets::spanning(tree, &Vec::from_iter(0..=tree.root()))
    } else {
        brackets::around_move(tree, departure.step)
    };
    brackets::write(page, &[Figure { title, grammar, tree, nodes, dot: Some(departure.at) }]);
}
