//! The JSON documents. Their fields are a promise to scripts: add to them, and change none.
//!
//! Trees are written by hand, since serde would recurse.

mod lazy;
mod parse;

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::base::{Diagnostic, Index, IndexVec, Source, words};
use crate::compare::{Effect, Sentence};
use crate::explain::{Explanation, Group, Verdict};
use crate::grammar::terminal_set::Terminals;
use crate::grammar::{Grammar, Nonterminal};
use crate::parse::{Parser, Recovery};
use crate::report::text::{causes, predictive};
use crate::table::predictive::PredictiveTable;
use crate::table::{Action, Cell, ConflictId, StateId, Table};
use lazy::{Fields, List, Object, fields};
pub use parse::{lr_parse, predictive_parse};

/// Also escapes the control characters that JSON allows in a string, and that a terminal would obey.
struct Escaping;

impl serde_json::ser::Formatter for Escaping {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, text: &str) -> io::Result<()> {
        if !text.contains(words::is_obeyed) {
            return out.write_all(text.as_bytes());
        }
        text.chars().try_for_each(|c| {
            if words::is_obeyed(c) { write!(out, "\\u{:04x}", c as u32) } else { write!(out, "{c}") }
        })
    }

    fn write_raw_fragment<W: ?Sized + Write>(&mut self, out: &mut W, text: &str) -> io::Result<()> {
        self.write_string_fragment(out, text)
    }
}

fn write(out: &mut impl Write, body: impl Fields) -> io::Result<()> {
    fields!(format: 1, ..body).serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Escaping))?;
    writeln!(out)
}

fn names<'a>(grammar: &'a Grammar, set: Terminals) -> Vec<&'a str> {
    let mut members: Vec<_> = set.iter().map(|terminal| grammar.name(terminal)).collect();
    members.sort_unstable();
    members
}

fn action_names(actions: &[Action]) -> Vec<String> {
    actions.iter().map(Action::to_string).collect()
}

fn warnings(source: &Source, all: &[Diagnostic]) -> Vec<Value> {
    let one = |warning: &Diagnostic| json!({"line": source.line(warning.span), "column": source.column(warning.span), "message": warning.message, "help": warning.help});
    all.iter().map(one).collect()
}

fn rules(grammar: &Grammar) -> impl Serialize {
    List(move || {
        grammar.rules.enumerated().map(move |(id, rule)| {
            let rhs: Vec<_> = rule.rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
            fields!(lhs: grammar.name(rule.lhs), rhs: rhs, useless: rule.is_useless, line: grammar.rule_line(id))
        })
    })
}

pub fn check(out: &mut impl Write, parser: &Parser, all: &[Diagnostic]) -> io::Result<()> {
    let (table, counts) = (&*parser.table, parser.table.counts());
    let body = fields!(
        method: table.method.name(),
        states: table.state_count(),
        shift_reduce: counts.shift_reduce,
        reduce_reduce: counts.reduce_reduce,
        blanks: (parser.recovery == Recovery::Routines).then(|| parser.blank_count()),
        warnings: warnings(&table.grammar.source, all),
    );
    write(out, body)
}

pub fn predictive_check(out: &mut impl Write, table: &PredictiveTable, all: &[Diagnostic]) -> io::Result<()> {
    let warnings = warnings(&table.grammar.source, all);
    write(
        out,
        fields!(method: "ll1", states: 0, shift_reduce: 0, reduce_reduce: 0, conflicts: table.conflicts.len(), warnings: warnings),
    )
}

fn transitions(table: &Table, state: StateId) -> impl Serialize {
    Object(move || {
        table
            .automaton
            .transitions(state)
            .map(|(symbol, target)| (table.grammar.name(symbol), target.index()))
    })
}

pub fn states(out: &mut impl Write, table: &Table) -> io::Result<()> {
    let grammar = &*table.grammar;
    let state = |state| {
        let (items, kernel) = (table.items(state), table.automaton.kernel(state).len());
        let sets = table.item_lookaheads(state, &items);
        let items = items.iter().enumerate().map(|(position, &item)| {
            let lookaheads = sets.as_ref().filter(|_| position < kernel || grammar.items.next(item).is_none()).map(|sets| names(grammar, sets[position].view()));
            fields!(rule: grammar.items.rule(item).index(), dot: grammar.items.dot(item), kernel: position < kernel, lookaheads: lookaheads)
        });
        fields!(items: items.collect::<Vec<_>>(), transitions: transitions(table, state), reachable: table.is_reachable(state))
    };
    write(out, fields!(rules: rules(grammar), states: List(|| table.automaton.states().map(state))))
}

pub fn table(out: &mut impl Write, parser: &Parser) -> io::Result<()> {
    let (table, grammar) = (&*parser.table, parser.grammar());
    let cells = |state| {
        parser
            .filled(state)
            .into_iter()
            .map(move |terminal| (grammar.name(terminal), Cell { state, terminal }))
    };
    let state = |state| {
        fields!(
            transitions: transitions(table, state),
            actions: Object(move || cells(state).filter_map(|(name, cell)| Some((name, parser.entry_name(parser.entry(cell))?)))),
            conflicts: Object(move || cells(state).filter_map(|(name, cell)| Some((name, action_names(table.rivals(cell)?))))),
            reachable: table.is_reachable(state),
        )
    };
    write(
        out,
        fields!(rules: rules(grammar), states: List(|| table.automaton.states().map(state)), routines: parser.routine_declarations()),
    )
}

pub fn predictive_table(out: &mut impl Write, table: &PredictiveTable) -> io::Result<()> {
    let grammar = &*table.grammar;
    let row = |lhs: Nonterminal| {
        let cells = table.terminals(lhs).map(|terminal| {
            (grammar.name(terminal), table.rules(lhs, terminal).map(Index::index).collect::<Vec<_>>())
        });
        (grammar.name(lhs), cells.collect::<BTreeMap<_, _>>())
    };
    write(out, fields!(rules: rules(grammar), cells: Object(|| grammar.own_nonterminals().map(row))))
}

pub fn sets(out: &mut impl Write, grammar: &Grammar) -> io::Result<()> {
    let all = || grammar.own_nonterminals();
    let body = fields!(
        nullable: List(|| all().filter(|&each| grammar.is_nullable(each.into())).map(|each| grammar.name(each))),
        first: Object(|| all().map(|each| (grammar.name(each), names(grammar, grammar.sets().first(each))))),
        follow: Object(|| all().map(|each| (grammar.name(each), names(grammar, grammar.sets().follow(each))))),
    );
    write(out, body)
}

pub fn explain(
    out: &mut impl Write,
    table: &Table,
    groups: &[Group],
    all: &IndexVec<ConflictId, Explanation>,
) -> io::Result<()> {
    let grammar = &*table.grammar;
    let mut group_of = IndexVec::filled(0, all.len());
    groups
        .iter()
        .enumerate()
        .for_each(|(number, group)| group.conflicts.iter().for_each(|&id| group_of[id] = number));
    let conflict = |id: ConflictId| {
        let Explanation { cell, actions, verdict, examples, .. } = &all[id];
        let examples = examples.iter().map(|example| {
            let tree = parse::tree(grammar, &example.tree, example.tree.root());
            fields!(action: example.action.to_string(), tree: tree, at: example.at, ignores_precedence: example.ignores_precedence)
        });
        fields!(
            state: cell.state.index(),
            token: grammar.name(cell.terminal),
            actions: action_names(actions),
            chosen: table.conflicts[id].chosen.to_string(),
            verdict: verdict.unwrap_or(Verdict::Undecided).name(),
            method: if let Some(Verdict::Method(method)) = verdict { Some(method.name()) } else { None },
            lookahead: if let Some(Verdict::Lookahead(tokens)) = verdict { Some(*tokens) } else { None },
            group: group_of[id],
            examples: examples.collect::<Vec<_>>(),
        )
    };
    let group = |group| account(grammar, causes::account(table, group));
    write(
        out,
        fields!(groups: List(|| groups.iter().map(group)), conflicts: List(|| all.indices().map(conflict))),
    )
}

fn account(grammar: &Grammar, account: causes::Account) -> impl Serialize {
    let lines: Vec<_> = account.rules.iter().map(|&rule| grammar.rule_line(rule)).collect();
    fields!(title: account.title, lines: lines, why: account.why, advice: account.advice)
}

pub fn predictive_explain(out: &mut impl Write, table: &PredictiveTable) -> io::Result<()> {
    let grammar = &*table.grammar;
    let conflict = |&(lhs, terminal): &(Nonterminal, _)| {
        let rules: Vec<_> = table.rules(lhs, terminal).map(Index::index).collect();
        let cause = predictive::account(table, lhs, terminal).map(|found| account(grammar, found));
        fields!(nonterminal: grammar.name(lhs), token: grammar.name(terminal), rules: rules, cause: cause)
    };
    write(out, fields!(conflicts: List(|| table.conflicts.iter().map(conflict))))
}

pub fn diff(out: &mut impl Write, effect: &Effect) -> io::Result<()> {
    let sentences = |list: &[Sentence]| {
        let tree = |sentence: &Sentence, side: usize| -> Option<Box<RawValue>> {
            sentence.trees[side]
                .as_ref()
                .and_then(|tree| parse::tree(&effect.tables[side].grammar, tree, tree.root()))
        };
        Vec::from_iter(list.iter().map(|sentence| fields!(tokens: sentence.names.clone(), before: tree(sentence, 0), after: tree(sentence, 1))))
    };
    let ([before, after], differences) = (effect.counts(), &effect.differences);
    let body = fields!(
        conflicts: fields!(before: before.total(), after: after.total(), settled: differences.settled.len(), added: differences.added.len()),
        alike: differences.is_empty(),
        lost: sentences(&effect.lost),
        gained: sentences(&effect.gained),
        reparsed: sentences(&effect.reparsed),
    );
    write(out, body)
}
