//! The document of `diff`: what a change does to the conflicts and to the language.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::lazy::fields;
use super::{answer_name, suite, tree, write_document};
use crate::compare::{
    Agreement, Cause, CauseKind, Change, Effect, Handling, LexerEffect, RecoveryChange, Recut, Side, Sides,
};
use crate::input::Ending;
use crate::suite::InputChanges;

pub(crate) fn diff(out: &mut impl Write, effect: &Effect, inputs: Option<&InputChanges>) -> io::Result<()> {
    let counts = effect.counts();
    let conflicts = fields!(
        before: counts.old.total(),
        after: counts.new.total(),
        settled: effect.differences.settled.len(),
        added: effect.differences.added.len(),
    );
    let Sides { old, new } = effect.tables.map(|table| &*table.grammar);
    let renamed: BTreeMap<_, _> =
        effect.renamed().into_iter().map(|(before, after)| (old.name(before), new.name(after))).collect();
    let body = fields!(
        conflicts: conflicts,
        alike: effect.is_alike(),
        loses: answer_name(effect.has(Change::Lost)),
        gains: answer_name(effect.has(Change::Gained)),
        regroups: answer_name(effect.has(Change::Regrouped)),
        renamed: renamed,
        new_keywords: Vec::from_iter(effect.new_keywords().into_iter().map(|keyword| new.name(keyword))),
        changed_jumps: &effect.changed_jumps,
        lexers: effect.lexers.as_ref().map(|found| lexers(effect, found)),
        lost: sentence_list(effect, &[Change::Lost]),
        gained: sentence_list(effect, &[Change::Gained]),
        reparsed: sentence_list(effect, &[Change::Regrouped, Change::NewShape]),
        recovery: effect.recovery.as_ref().map(|change| recovery(effect, change)),
        inputs: inputs.map(suite::changed_inputs),
    );
    write_document(out, body)
}

/// One sentence of each cause comes first. The tree is `null` on a side that rejects the sentence.
fn sentence_list<'a>(effect: &'a Effect, changes: &[Change]) -> Vec<impl Serialize + use<'a>> {
    let mut list = Vec::new();
    for &change in changes {
        let groups = effect.by_cause(change);
        let (firsts, others) =
            (groups.iter().map(|group| &group[0]), groups.iter().flat_map(|group| &group[1..]));
        for &position in firsts.chain(others) {
            let sentence = &effect.sentences[position];
            let tree_on =
                |side: Side| tree::to_json(&effect.tables[side].grammar, sentence.trees[side].as_ref()?);
            list.push(fields!(
                tokens: &sentence.names,
                text: &sentence.text,
                before: tree_on(Side::Old),
                after: tree_on(Side::New),
                regrouped: change == Change::Regrouped,
                lines: lines(effect, sentence.lines()),
                cause: sentence.cause.map(|own| cause(effect, own)),
            ));
        }
    }
    list
}

fn lexers(effect: &Effect, found: &LexerEffect) -> impl Serialize {
    let piece = |recut: &Recut| {
        let tokens = |side: Side| {
            let (fragment, grammar) = (&recut.fragments[side], &effect.tables[side].grammar);
            let names = fragment.tokens.iter().map(|&token| grammar.name(token).to_owned());
            (fragment.ending == Ending::Complete).then(|| Vec::from_iter(names))
        };
        fields!(text: recut.text.clone(), before: tokens(Side::Old), after: tokens(Side::New), cause: recut.cause.map(|own| cause(effect, own)))
    };
    fields!(
        before: &found.sources.old.name,
        after: &found.sources.new.name,
        alike: found.agreement == Agreement::Proved,
        cut_differently: Vec::from_iter(found.recuts.iter().map(piece)),
    )
}

fn lines(effect: &Effect, lines: Sides<Vec<usize>>) -> impl Serialize + use<> {
    let Sides { old, new } = effect.tables.map(|table| &table.grammar.source);
    fields!(before: old.file_lines(&lines.old), after: new.file_lines(&lines.new))
}

fn cause(effect: &Effect, cause: Cause) -> impl Serialize + use<> {
    let kind = match cause.kind {
        CauseKind::OwnRule(_) => "rule",
        CauseKind::Override(_) | CauseKind::Level { .. } => "precedence",
        CauseKind::CompetingRule(_) => "conflict",
        CauseKind::Placement(_) => "placement",
        CauseKind::Lexer => "lexer",
    };
    let source = &effect.tables[cause.side].grammar.source;
    let line = source.file_line(cause.line);
    fields!(kind: kind, side: if cause.side == Side::Old { "before" } else { "after" }, line: line)
}

fn recovery(effect: &Effect, change: &RecoveryChange) -> impl Serialize {
    let example = change.example.as_ref().map(|example| {
        let tokens: Vec<_> = example.tokens.iter().map(|&token| effect.tables.old.grammar.name(token)).collect();
        fields!(tokens: tokens, text: example.text.clone(), before: handling(&example.handlings.old), after: handling(&example.handlings.new))
    });
    fields!(lines: lines(effect, change.lines.clone()), example: example)
}

fn handling(handling: &Handling) -> impl Serialize {
    let errors: Vec<_> =
        handling.errors.iter().map(|(at, message)| fields!(at: at, message: message)).collect();
    fields!(accepted: handling.reaches_end, errors: errors, dropped: handling.dropped)
}
