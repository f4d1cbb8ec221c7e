//! The document of `explain`: the conflicts, and their groups by cause.

use std::io::{self, Write};

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::lazy::{List, fields};
use super::{action_names, cell, check, tree, write_document};
use crate::base::{Index, IndexVec};
use crate::explain::{Explanation, Group, Verdict};
use crate::grammar::Grammar;
use crate::input::TextWriter;
use crate::report::text::causes;
use crate::search::{Example, Obstacle, Stretch};
use crate::table::{ConflictId, Table};

pub(crate) fn explain(
    out: &mut impl Write,
    writer: &TextWriter,
    table: &Table,
    groups: &[Group],
    explanations: &IndexVec<ConflictId, Explanation>,
) -> io::Result<()> {
    let mut group_of = IndexVec::filled(0, explanations.len());
    for (number, group) in groups.iter().enumerate() {
        for &id in &group.conflicts {
            group_of[id] = number;
        }
    }
    let one_group = |group| group_fields(&table.grammar, causes::describe(table, group));
    let one_conflict = |id: ConflictId| conflict(writer, table, id, &explanations[id], group_of[id]);
    let body = fields!(
        groups: List(|| groups.iter().map(one_group)),
        conflicts: List(|| explanations.indices().map(one_conflict)),
    );
    write_document(out, body)
}

fn conflict(
    writer: &TextWriter,
    table: &Table,
    id: ConflictId,
    explanation: &Explanation,
    group: usize,
) -> impl Serialize {
    let grammar = &*table.grammar;
    let verdict = explanation.verdict.unwrap_or(Verdict::Undecided);
    let mut examples = Vec::new();
    for each in &explanation.examples {
        let is_chosen = each.action == table.conflicts[id].chosen;
        examples.push(example(writer, table, each, if is_chosen { explanation.obstacle } else { None }));
    }
    fields!(
        state: explanation.cell.state.index(),
        token: grammar.name(explanation.cell.terminal),
        actions: action_names(&explanation.actions),
        chosen: table.conflicts[id].chosen.to_string(),
        verdict: verdict.name(),
        method: if let Verdict::Method(method) = verdict { Some(method.name()) } else { None },
        lookahead: if let Verdict::Lookahead(tokens) = verdict { Some(tokens) } else { None },
        unambiguous: explanation.is_unambiguous,
        out_of_budget: explanation.is_cut_short,
        stretch: explanation.stretch.as_ref().map(|found| stretch(grammar, found)),
        group: group,
        examples: examples,
        ..check::place(grammar, table.conflicts[id].reduced_rules().next()),
    )
}

fn stretch(grammar: &Grammar, stretch: &Stretch) -> impl Serialize {
    let symbols: Vec<_> = stretch.symbols.iter().map(|&symbol| grammar.name(symbol)).collect();
    let deciding = stretch.deciding.each_ref().map(|tokens| {
        Vec::from_iter(grammar.in_column_order(tokens.view()).map(|token| grammar.name(token)))
    });
    fields!(length: stretch.length, symbols: symbols, deciding: deciding)
}

fn example(
    writer: &TextWriter,
    table: &Table,
    example: &Example,
    obstacle: Option<Obstacle>,
) -> impl Serialize {
    let obstacle = obstacle
        .map(|found| fields!(cell: cell::departure(table, &found.departure), accepted: found.is_accepted));
    fields!(
        action: example.action.to_string(),
        tree: tree::to_json(&table.grammar, &example.tree),
        text: writer.write(&example.tree.tokens()),
        at: example.at,
        ignores_precedence: example.ignores_precedence,
        obstacle: obstacle,
    )
}

pub(super) fn group_fields(grammar: &Grammar, description: causes::Description) -> impl Serialize {
    let mut seen = FxHashSet::default();
    let mut lines: Vec<_> =
        description.rules.iter().map(|&rule| grammar.source.file_line(grammar.rule_line(rule))).collect();
    lines.retain(|&line| seen.insert(line));
    let causes::Description { title, why, experiment, advice, .. } = description;
    fields!(title: title, lines: lines, why: why, experiment: experiment, advice: advice)
}
