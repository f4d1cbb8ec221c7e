//! ACTION and GOTO as text, and the rules and routines that their cells refer to.

use super::phrases;
use crate::base::Index;
use crate::grammar::{Grammar, Symbol};
use crate::parse::{Entry, Parser};
use crate::report::{Page, Row, Tone};
use crate::table::{Cell, StateId};

/// Terminals, and then nonterminals.
pub fn columns(grammar: &Grammar) -> Vec<Symbol> {
    let nonterminals =
        grammar.own_nonterminals().filter(|&nonterminal| !grammar.rules_of(nonterminal).is_empty());
    grammar.columns().iter().copied().map(Symbol::from).chain(nonterminals.map(Symbol::from)).collect()
}

/// Empty for a blank.
pub fn cell(parser: &Parser, state: StateId, symbol: Symbol) -> Row {
    let Some(cell) = symbol.terminal().map(|terminal| Cell { state, terminal }) else {
        return parser
            .table
            .automaton
            .transition(state, symbol)
            .map(|target| Row::of(Tone::Plain, target.to_string()))
            .unwrap_or_default();
    };
    if let Some(rivals) = parser.table.rivals(cell) {
        return Row::of(Tone::Bad, phrases::rivals(rivals));
    }
    let entry = parser.entry(cell);
    let tone = match entry {
        Entry::Act(action) => phrases::action_tone(action),
        Entry::Routine(_) => Tone::Warning,
        Entry::Default(_) | Entry::Blank => Tone::Dim,
    };
    parser.entry_name(entry).map(|name| Row::of(tone, name)).unwrap_or_default()
}

pub fn write_rules(page: &mut Page, grammar: &Grammar) {
    let width = grammar.rules.len().to_string().len();
    for (id, rule) in grammar.rules.enumerated() {
        let row = Row::of(Tone::Reduce, format!("{id:>width$}  ")).then(phrases::rule(grammar, id));
        page.wrap(row.dim(if rule.is_useless { "  (useless)" } else { "" }), width + 4);
    }
}

pub fn write_routines(page: &mut Page, parser: &Parser) {
    if parser.has_drafted_routines() {
        page.note(
            "Drafted from the table. To keep or change them, put these lines into a /* lrdbg: … */ comment:",
        );
    }
    parser.routine_declarations().into_iter().for_each(|line| page.push(Row::of(Tone::Plain, line)));
}

/// The whole table in rows and columns, unless it is too large to be read that way.
pub fn grid(header: Vec<Row>, rows: impl Iterator<Item = Vec<Row>>) -> Option<Page> {
    (header.iter().map(|cell| cell.width().max(3) + 2).sum::<usize>() <= 200).then(|| {
        let mut page = Page::new(usize::MAX);
        page.columns(std::iter::once(header).chain(rows).collect());
        page
    })
}

pub fn lr_grid(parser: &Parser) -> Option<Page> {
    let grammar = parser.grammar();
    let columns = columns(grammar);
    let with_bar = |first: Row, mut cells: Vec<Row>| {
        cells.insert(grammar.columns().len(), Row::of(Tone::Dim, "│"));
        cells.insert(0, first);
        cells
    };
    let header = with_bar(
        Row::of(Tone::Dim, "state"),
        columns.iter().map(|&symbol| phrases::symbol(grammar, symbol)).collect(),
    );
    let rows = parser.table.automaton.states().map(|state| {
        let number =
            format!("{}{:>4}", if parser.table.is_reachable(state) { " " } else { "-" }, state.index());
        with_bar(
            Row::of(Tone::Strong, number),
            columns.iter().map(|&symbol| cell(parser, state, symbol)).collect(),
        )
    });
    grid(header, rows)
}

/// One row of a large table: each entry with the symbols that have it.
pub fn write_row(
    page: &mut Page,
    grammar: &Grammar,
    title: String,
    cells: impl Iterator<Item = (Symbol, Row)>,
) {
    let mut cells: Vec<_> = cells.filter(|(_, entry)| entry.width() > 0).collect();
    cells.sort_by_cached_key(|(symbol, entry)| (symbol.nonterminal().is_some(), entry.text()));
    page.heading(title);
    for alike in cells.chunk_by(|a, b| a.1 == b.1) {
        let symbols = phrases::symbols(grammar, alike.iter().map(|cell| cell.0));
        page.wrap(
            Row::of(Tone::Plain, "  ").then(alike[0].1.clone()).padded(10).dim(" on ").then(symbols),
            14,
        );
    }
}
