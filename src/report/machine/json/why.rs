//! What the rules say of the input of `parse`.

use serde::Serialize;

use super::lazy::{Fields, fields};
use super::{cell, tree};
use crate::base::Index;
use crate::explain::{DecidedCell, Diagnosis, Finding};
use crate::input::{Recut, Token};
use crate::parse::{Change, NearSentence, Prefix, Run, TokenEdit};
use crate::report::text;

/// What `parse` has found out about its input.
#[derive(Clone, Copy)]
pub(crate) enum RulesAnswer<'a> {
    NotAsked,
    /// Only whether they allow it.
    Verdict(&'a Diagnosis),
    Whole(&'a Diagnosis, Option<&'a NearSentence>, &'a [Recut]),
}

impl<'a> RulesAnswer<'a> {
    pub(super) fn fields(self, run: &Run) -> impl Fields + use<'a> {
        let (diagnosis, why) = match self {
            Self::NotAsked => return None,
            Self::Verdict(diagnosis) => (diagnosis, None),
            Self::Whole(diagnosis, near, recuts) => {
                let lines = text::steps::jumps::lines_that_may_refuse(run);
                (diagnosis, Some(fields!(why: why(diagnosis, near, recuts, lines))))
            }
        };
        Some(fields!(rules_allow: diagnosis.is_sentence(), ..why))
    }
}

fn why<'a>(
    diagnosis: &'a Diagnosis,
    near: Option<&'a NearSentence>,
    recuts: &'a [Recut],
    refusing_lines: Vec<usize>,
) -> impl Serialize {
    let table = &*diagnosis.table;
    let (mut tree, mut cell, mut choices, mut end) = (None, None, Vec::new(), None);
    match &diagnosis.finding {
        Finding::Accepted(decided) => choices.extend(decided.iter().map(|each| choice(diagnosis, each))),
        Finding::Lost { missed, departure } => {
            tree = tree::to_json(&table.grammar, &missed.tree);
            cell = Some(cell::departure(table, departure));
        }
        Finding::NoSentence { at, prefix } => end = Some(end_of_rules(diagnosis, *at, prefix.as_ref())),
        Finding::Unknown { .. } => {}
    }
    let near = near.map(|near| near_sentence(diagnosis, near));
    fields!(
        trees: diagnosis.tree_count,
        tree: tree,
        cell: cell,
        choices: choices,
        end: end,
        near: near,
        lexer_lines: text::why::lexer_lines(diagnosis, recuts),
        other_cuts: recuts.iter().map(|recut| other_cut(diagnosis, recut)).collect::<Vec<_>>(),
        refusing_lines: refusing_lines,
    )
}

fn other_cut<'a>(diagnosis: &'a Diagnosis, recut: &'a Recut) -> impl Serialize {
    let source = &diagnosis.input.raw.source;
    let names = |tokens: &[Token]| {
        Vec::from_iter(tokens.iter().map(|own| diagnosis.table.grammar.name(own.terminal)))
    };
    fields!(
        text: source.slice(recut.span),
        line: source.line(recut.span),
        column: source.column(recut.span),
        tokens: names(&recut.old),
        other_tokens: names(&recut.new),
        lexer_lines: text::why::lexer_lines(diagnosis, std::slice::from_ref(recut)),
        accepted: recut.stop.is_none(),
    )
}

fn choice<'a>(diagnosis: &'a Diagnosis, decided: &'a DecidedCell) -> impl Serialize {
    let (table, cell) = (&*diagnosis.table, decided.cell);
    fields!(
        state: cell.state.index(),
        token: table.grammar.name(cell.terminal),
        at: decided.at,
        step: decided.step + 1,
        count: decided.count,
        took: table.action(cell).map(|action| action.to_string()),
        by: if table.conflict_actions(cell).is_some() { "default" } else { "precedence" },
        lines: table.grammar.source.file_lines(&table.lines_behind_choice(cell)),
    )
}

fn end_of_rules<'a>(diagnosis: &'a Diagnosis, at: usize, prefix: Option<&'a Prefix>) -> impl Serialize {
    let grammar = &*diagnosis.table.grammar;
    let expected =
        prefix.map(|prefix| Vec::from_iter(prefix.expected.iter().map(|&each| grammar.name(each))));
    let open = prefix.map(|prefix| {
        Vec::from_iter(prefix.open.iter().map(|open| {
            fields!(rule: grammar.items.rule(open.item).index(), dot: grammar.items.dot(open.item), from: open.start)
        }))
    });
    fields!(at: at, expected: expected, open: open)
}

fn near_sentence<'a>(diagnosis: &'a Diagnosis, near: &'a NearSentence) -> impl Serialize {
    let grammar = &*diagnosis.table.grammar;
    let edit = |&TokenEdit { at, change }| {
        let kind = match change {
            Change::Insert(_) => "insert",
            Change::Delete => "delete",
            Change::Replace(_) => "replace",
        };
        fields!(at: at, edit: kind, token: change.new_token().map(|token| grammar.name(token)))
    };
    let tokens: Vec<_> =
        near.terminals(&diagnosis.input).into_iter().map(|each| grammar.name(each)).collect();
    fields!(tokens: tokens, edits: Vec::from_iter(near.edits.iter().map(edit)), nearest: near.is_nearest)
}
