//! The subjects that are grids. Each function gives `None` if its grid would take more than `room` characters.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::grid::{Alignment, Column, Grid};
use super::run::AnyRun;
use crate::base::{Index, words};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol};
use crate::parse::{Entry, Forest, Parser, Run};
use crate::report::text::steps::{glr, trace};
use crate::report::text::{cell, phrases, predictive, sets, states, table};
use crate::report::{Link, Row, Tone};
use crate::table::predictive::PredictiveTable;
use crate::table::{Action, Cell, StateId, Table};

/// A table with more columns is not read across, so those that are empty in all the chosen rows are left out.
const MOST_EMPTY_COLUMNS: usize = 40;
/// Of a grammar with more rules, a legend has only those that the chosen states reduce by.
const MOST_RULES_IN_FULL: usize = 100;

fn symbol_column(grammar: &Grammar, symbol: Symbol, group: &'static str) -> Column {
    let title = phrases::symbol(grammar, symbol);
    Column { width: title.width(), title, group, alignment: Alignment::Centre, symbol: Some(symbol) }
}

fn state_title(table: &Table, state: StateId) -> Row {
    let number = Row::of(Tone::Plain, state.to_string());
    number.dim_if(!table.is_reachable(state), " (cut off)").link(Link::State(state))
}

/// The columns that some rows of the table need.
pub(super) fn columns_for(parser: &Parser, states: &[StateId], room: usize) -> Vec<Symbol> {
    let mut symbols = table::columns(parser.grammar());
    if symbols.len() > MOST_EMPTY_COLUMNS && states.len() < parser.table.state_count() {
        let mut used = FxHashSet::default();
        for &state in states {
            used.extend(parser.terminals_with_entries(state).into_iter().map(Symbol::from));
            used.extend(parser.table.automaton.gotos(state).iter().map(|&(lhs, _)| Symbol::from(lhs)));
            // The table will be refused, so the other states need not be looked at.
            if used.len() * states.len() > room {
                return symbols;
            }
        }
        symbols.retain(|symbol| used.contains(symbol));
    }
    symbols
}

/// A cell leads to the state that it enters, or as a [`Link::Entry`] to its rule.
pub(in crate::report) fn lr_table(
    parser: &Parser,
    states: &[StateId],
    symbols: &[Symbol],
    room: usize,
) -> Option<Grid> {
    let grammar = parser.grammar();
    let mut columns = vec![Column::new("state", Alignment::Centre)];
    for &symbol in symbols {
        columns.push(symbol_column(
            grammar,
            symbol,
            if symbol.terminal().is_some() { "ACTION" } else { "GOTO" },
        ));
    }
    let rows = states.iter().map(|&state| {
        let mut row = vec![state_title(&parser.table, state)];
        for &symbol in symbols {
            row.push(table::cell(parser, state, symbol).link(cell_link(parser, state, symbol)));
        }
        row
    });
    let mut grid = Grid::within(room, columns, rows)?;

    let mut rules = BTreeSet::new();
    if grammar.rules.len() <= MOST_RULES_IN_FULL {
        rules.extend(grammar.rules.indices().skip(1));
    }
    for &state in states {
        rules.extend(parser.table.automaton.reductions(state).map(|(rule, _)| rule));
    }
    rules.remove(&RuleId::ACCEPT);
    for rule in rules {
        grid.legend.push(Row::of(Tone::Plain, format!("({rule}) ")).then(phrases::rule(grammar, rule)));
    }
    grid.legend.extend(parser.routines.iter().map(cell::routine_title));
    Some(grid)
}

fn cell_link(parser: &Parser, state: StateId, symbol: Symbol) -> Option<Link> {
    let Some(terminal) = symbol.terminal() else {
        return parser.table.automaton.transition(state, symbol).map(Link::State);
    };
    let cell = Cell { state, terminal };
    match parser.entry(cell) {
        _ if parser.table.conflict_actions(cell).is_some() => Some(Link::Cell(cell)),
        Entry::Act(Action::Shift(target)) => Some(Link::State(target)),
        Entry::Act(Action::Reduce(rule)) | Entry::Default(rule) => Some(Link::Entry(rule.index())),
        _ => None,
    }
}

/// With the rules themselves in the cells, as books have them.
pub(in crate::report) fn predictive_table(
    table: &PredictiveTable,
    nonterminals: &[Nonterminal],
    room: usize,
) -> Option<Grid> {
    let grammar = &*table.grammar;
    let mut terminals = grammar.columns().to_vec();
    if terminals.len() > MOST_EMPTY_COLUMNS {
        let used = BTreeSet::from_iter(nonterminals.iter().flat_map(|&lhs| table.terminals(lhs)));
        terminals.retain(|terminal| used.contains(terminal));
    }
    let mut columns = vec![Column::new("nonterminal", Alignment::Centre)];
    columns.extend(terminals.iter().map(|&terminal| symbol_column(grammar, terminal.into(), "INPUT SYMBOL")));
    let rows = nonterminals.iter().map(|&lhs| {
        let mut row = vec![sets::linked_name(grammar, lhs)];
        row.extend(terminals.iter().map(|&terminal| predictive::cell_in_full(table, lhs, terminal)));
        row
    });
    Grid::within(room, columns, rows)
}

/// A set with more than `most_members` ends in the number of the others.
pub(in crate::report) fn sets(
    grammar: &Grammar,
    nonterminals: &[Nonterminal],
    most_members: usize,
    room: usize,
) -> Option<Grid> {
    let columns = vec![
        Column::new("nonterminal", Alignment::Left),
        Column::new("nullable", Alignment::Centre),
        Column::new("FIRST", Alignment::Wrapped),
        Column::new("FOLLOW", Alignment::Wrapped),
    ];
    let rows = nonterminals.iter().map(|&nonterminal| {
        let first = phrases::terminals(grammar, grammar.sets().first(nonterminal), most_members);
        vec![
            sets::linked_name(grammar, nonterminal),
            sets::nullable(grammar, nonterminal),
            in_braces(sets::with_empty(grammar, nonterminal, first)),
            in_braces(phrases::terminals(grammar, grammar.sets().follow(nonterminal), most_members)),
        ]
    });
    Grid::within(room, columns, rows)
}

/// `{ +, ), $ }` of `+ ) $`. A member that is a comma or a brace gets quotes.
fn in_braces(members: Row) -> Row {
    let mut row = Row::of(Tone::Plain, if members.is_empty() { "{" } else { "{ " });
    for (tone, text) in members.pieces {
        if tone != Tone::Terminal && text.starts_with(' ') {
            row.push(Tone::Plain, ",");
        }
        let is_punctuation = tone == Tone::Terminal && [",", "{", "}"].contains(&text.as_str());
        row.push(tone, if is_punctuation { format!("'{text}'") } else { text });
    }
    row.plain(" }")
}

/// A row for each item, the kernel's first. Only the first row of a state has a title.
pub(in crate::report) fn item_sets(table: &Table, states: &[StateId], room: usize) -> Option<Grid> {
    let columns = vec![
        Column::new("state", Alignment::Centre),
        Column::new("item", Alignment::Left),
        Column::new("action", Alignment::Left),
        Column::new("lookaheads", Alignment::Wrapped),
    ];
    let rows = states.iter().flat_map(|&state| {
        let mut title = state_title(table, state);
        let items = states::item_cells(table, state, table.items(state), table.grammar.terminals.len());
        items.map(move |cells| [vec![std::mem::take(&mut title)], cells.into()].concat())
    });
    Grid::within(room, columns, rows)
}

pub(in crate::report) fn rules(grammar: &Grammar, room: usize) -> Option<Grid> {
    let columns = vec![Column::new("number", Alignment::Right), Column::new("rule", Alignment::Wrapped)];
    let rows = grammar
        .rules
        .indices()
        .map(|rule| vec![Row::of(Tone::Plain, rule.to_string()), phrases::rule(grammar, rule)]);
    Grid::within(room, columns, rows)
}

/// The last column is the action. The stack and the input are cut to `width`, at the end that is far from the action.
pub(in crate::report) fn trace(run: AnyRun, steps: &[usize], width: usize, room: usize) -> Option<Grid> {
    let text = run.text();
    let mut columns = vec![Column::new("step", Alignment::Right), Column::new("stack", Alignment::Left)];
    if let AnyRun::BottomUp(_) = run {
        columns.push(Column::new("symbols", Alignment::Left));
    }
    columns.extend([Column::new("input", Alignment::Right), Column::new("action", Alignment::Wrapped)]);
    let rows = steps.iter().map(|&step| {
        let mut row = vec![Row::of(Tone::Dim, words::number(step + 1))];
        match run {
            AnyRun::BottomUp(run) => row.extend(states_and_symbols(run, step, width)),
            AnyRun::TopDown(_) => row.push(text.stack(step, width, false).trimmed()),
        }
        row.extend([text.remaining(step, width).trimmed(), trace::coded_phrase(text, step)]);
        row
    });
    Grid::within(room, columns, rows)
}

/// The two halves of an LR stack, which the Dragon book sets in a column each.
fn states_and_symbols(run: &Run, step: usize, width: usize) -> [Row; 2] {
    let stack = run.stack(run.steps[step].top);
    let states = stack.clone().map(|node| Row::of(Tone::Plain, run.state(node).to_string()));
    let symbols = stack
        .filter(|&node| run.depth(node) > 0)
        .map(|node| phrases::label(run.grammar(), run.label(node.index())));
    let mark = |_| "…".into();
    let name = glr::stack_title(run, step);
    [name.then(trace::cut_at_left(states, width, mark)), trace::cut_at_left(symbols, width, mark)]
}
