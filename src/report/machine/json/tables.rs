//! The documents of `states`, `table` and `sets`.

use std::io::{self, Write};

use serde::Serialize;

use super::lazy::{List, Object, fields};
use super::{action_names, write_document};
use crate::base::Index;
use crate::grammar::terminal_set::Terminals;
use crate::grammar::{Grammar, RuleId};
use crate::parse::Parser;
use crate::table::{Cell, StateId, Table};

pub(crate) fn states(out: &mut impl Write, table: &Table) -> io::Result<()> {
    let state = |state| {
        fields!(
            items: items(table, state),
            transitions: transitions(table, state),
            reachable: table.is_reachable(state),
        )
    };
    let states = List(|| table.automaton.states().map(state));
    write_document(out, fields!(rules: rules(&table.grammar), states: states))
}

/// Only kernel items and finished ones have their lookaheads, and only if the method has any.
fn items(table: &Table, state: StateId) -> Vec<impl Serialize> {
    let grammar = &*table.grammar;
    let items = table.items(state);
    let kernel_size = table.automaton.kernel(state).len();
    let sets = table.item_lookaheads(state, &items);
    let mut list = Vec::with_capacity(items.len());
    for (position, &item) in items.iter().enumerate() {
        let is_kernel = position < kernel_size;
        let is_finished = grammar.items.next(item).is_none();
        let lookaheads = match &sets {
            Some(sets) if is_kernel || is_finished => Some(sorted_names(grammar, sets[position].view())),
            _ => None,
        };
        list.push(fields!(
            rule: grammar.items.rule(item).index(),
            dot: grammar.items.dot(item),
            kernel: is_kernel,
            lookaheads: lookaheads,
        ));
    }
    list
}

pub(crate) fn table(out: &mut impl Write, parser: &Parser) -> io::Result<()> {
    let body = fields!(
        rules: rules(parser.grammar()),
        states: List(|| parser.table.automaton.states().map(|state| table_row(parser, state))),
        routines: parser.routine_declarations(),
    );
    write_document(out, body)
}

fn table_row(parser: &Parser, state: StateId) -> impl Serialize {
    let table = &*parser.table;
    let cells = move || {
        parser.terminals_with_entries(state).into_iter().map(move |terminal| Cell { state, terminal })
    };
    let action = move |cell: Cell| {
        let name = parser.entry_name(parser.entry(cell))?;
        Some((table.grammar.name(cell.terminal), name))
    };
    let conflict = move |cell: Cell| {
        let competing = table.conflict_actions(cell)?;
        Some((table.grammar.name(cell.terminal), action_names(competing)))
    };
    fields!(
        transitions: transitions(table, state),
        actions: Object(move || cells().filter_map(action)),
        conflicts: Object(move || cells().filter_map(conflict)),
        reachable: table.is_reachable(state),
    )
}

pub(crate) fn sets(out: &mut impl Write, grammar: &Grammar) -> io::Result<()> {
    let nullable = || grammar.own_nonterminals().filter(|&each| grammar.is_nullable(each.into()));
    let first = |each| (grammar.name(each), sorted_names(grammar, grammar.sets().first(each)));
    let follow = |each| (grammar.name(each), sorted_names(grammar, grammar.sets().follow(each)));
    let body = fields!(
        nullable: List(|| nullable().map(|each| grammar.name(each))),
        first: Object(|| grammar.own_nonterminals().map(first)),
        follow: Object(|| grammar.own_nonterminals().map(follow)),
    );
    write_document(out, body)
}

pub(super) fn rules(grammar: &Grammar) -> impl Serialize {
    List(move || grammar.rules.indices().map(move |id| rule(grammar, id)))
}

fn rule(grammar: &Grammar, id: RuleId) -> impl Serialize {
    let rule = &grammar.rules[id];
    let rhs: Vec<_> = rule.rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
    fields!(lhs: grammar.name(rule.lhs), rhs: rhs, useless: rule.is_useless, line: grammar.source.file_line(grammar.rule_line(id)))
}

fn transitions(table: &Table, state: StateId) -> impl Serialize {
    Object(move || {
        let transitions = table.automaton.transitions(state);
        transitions.map(|(symbol, target)| (table.grammar.name(symbol), target.index()))
    })
}

fn sorted_names<'a>(grammar: &'a Grammar, set: Terminals) -> Vec<&'a str> {
    let mut names: Vec<_> = set.iter().map(|terminal| grammar.name(terminal)).collect();
    names.sort_unstable();
    names
}
