//! The document of `fix`: the patch, what each part of it does, and what is left.

use std::io::{self, Write};

use serde::Serialize;

use super::lazy::fields;
use super::{answer_name, tree, write_document};
use crate::compare::{Answer, Change, Sentence, Side};
use crate::fix::{Fix, Patch, Question, Remainder, Today, TriedExample};
use crate::grammar::{Grammar, Terminal};
use crate::input::TextWriter;
use crate::parse::Tree;
use crate::report::text::{causes, fix as words_of};
use crate::table::Counts;

/// Of each kind, under one fix.
const MOST_SENTENCES: usize = 8;

/// `diff` is the text of the patch, which is empty if nothing changes.
pub(crate) fn fix(out: &mut impl Write, writer: &TextWriter, patch: &Patch, diff: &str) -> io::Result<()> {
    let left = patch.table.counts();
    let body = fields!(
        patch: diff,
        before: counts(patch.first.counts()),
        fixes: Vec::from_iter(patch.fixes.iter().map(|fix| one_fix(writer, fix))),
        left: fields!(
            shift_reduce: left.shift_reduce,
            reduce_reduce: left.reduce_reduce,
            expected: patch.table.meets_expectations(),
            out_of_budget: patch.ran_out,
            causes: Vec::from_iter(patch.remainders.iter().map(|left| remainder(writer, left))),
        ),
        examples: Vec::from_iter(patch.examples.iter().map(|tried| example(patch, tried))),
        withheld: patch.withheld.as_ref().map(|fix| one_fix(writer, fix)),
        questions: Vec::from_iter(patch.questions.iter().map(question)),
    );
    write_document(out, body)
}

fn counts(counts: Counts) -> impl Serialize {
    fields!(shift_reduce: counts.shift_reduce, reduce_reduce: counts.reduce_reduce)
}

fn names<'a>(grammar: &'a Grammar, tokens: &[Terminal]) -> Vec<&'a str> {
    tokens.iter().filter(|&&token| token != Terminal::END).map(|&token| grammar.name(token)).collect()
}

fn tree_json(grammar: &Grammar, own: &Option<Tree>) -> impl Serialize + use<> {
    own.as_ref().and_then(|own| tree::to_json(grammar, own))
}

fn one_fix(writer: &TextWriter, fix: &Fix) -> impl Serialize {
    let (effect, safety) = (&fix.effect, &fix.safety);
    let grammar = |side: Side| &*effect.tables[side].grammar;
    let sentences = |side, all: &[Vec<Terminal>]| {
        Vec::from_iter(all.iter().take(MOST_SENTENCES).map(|tokens| names(grammar(side), tokens)))
    };
    let texts = |side, all: &[Vec<Terminal>]| {
        Vec::from_iter(all.iter().take(MOST_SENTENCES).map(|tokens| writer.write_of(grammar(side), tokens)))
    };
    let text_of =
        |sentence: &Sentence| writer.write_of(grammar(Side::Old), &sentence.trees.old.as_ref()?.tokens());
    let regroupings = effect.with(Change::Regrouped).take(MOST_SENTENCES).map(|sentence| {
        let tree_on = |side: Side| tree_json(grammar(side), &sentence.trees[side]);
        fields!(tokens: &sentence.names, text: text_of(sentence), before: tree_on(Side::Old), after: tree_on(Side::New))
    });
    let sentences_change = if safety.has_counterexample() {
        Answer::Yes
    } else if safety.is_proved {
        Answer::No
    } else {
        Answer::Unknown
    };
    // The proof of the behaviour leaves out the regrouping that needs no leave, and the actions that are written anew.
    let behaviour_changes = match fix.behaviour.changes {
        Answer::No | Answer::Unknown if !fix.regroupings.is_empty() => {
            if effect.has(Change::Regrouped) == Answer::Yes { Answer::Yes } else { Answer::Unknown }
        }
        Answer::No if fix.upsets_actions() => Answer::Unknown,
        answer => answer,
    };
    fields!(
        title: words_of::title_text(fix),
        lines: fix.lines_source.file_lines(&fix.lines),
        asked: fix.assessment.is_asked,
        conflicts: fields!(before: effect.counts().old.total(), after: effect.counts().new.total()),
        sentences: fields!(
            changes: answer_name(sentences_change),
            lost: sentences(Side::Old, &safety.lost),
            added: sentences(Side::New, &safety.gained),
            lost_texts: texts(Side::Old, &safety.lost),
            added_texts: texts(Side::New, &safety.gained),
        ),
        behaviour: fields!(
            changes: answer_name(behaviour_changes),
            known_order: !fix.regroupings.is_empty(),
            kept_otherwise: fix.behaviour.changes == Answer::No && !fix.upsets_actions(),
            has_actions: fix.behaviour.has_actions,
            example: fix.behaviour.example.as_ref().map(|sentence| &sentence.names),
            example_text: fix.behaviour.example.as_ref().and_then(text_of),
        ),
        notes: words_of::note_texts(fix),
        regroupings: Vec::from_iter(regroupings),
    )
}

fn remainder(writer: &TextWriter, remainder: &Remainder) -> impl Serialize {
    let (table, group) = (&*remainder.table, &remainder.group);
    let description = causes::describe(table, group);
    let own = Counts::of(group.conflicts.iter().map(|&id| &table.conflicts[id]));
    let (loses, rejected) = match &remainder.today {
        Today::LosesNothing => (Answer::No, None),
        Today::Rejects(_, tokens) => (Answer::Yes, Some(tokens)),
        Today::Unknown => (Answer::Unknown, None),
    };
    fields!(
        line: table.grammar.source.file_line(remainder.shown_line(description.line(&table.grammar))),
        title: group.evidence.as_ref().map(|_| description.title.clone()),
        shift_reduce: own.shift_reduce,
        reduce_reduce: own.reduce_reduce,
        loses: answer_name(loses),
        rejected: rejected.map(|tokens| names(&table.grammar, tokens)),
        rejected_text: rejected.and_then(|tokens| writer.write_of(&table.grammar, tokens)),
        withheld: remainder.withheld.as_ref().map(|fix| one_fix(writer, fix)),
    )
}

fn example<'a>(patch: &'a Patch, tried: &'a TriedExample) -> impl Serialize + use<'a> {
    fields!(
        text: tried.example.request.text(),
        line: tried.example.line,
        met: tried.is_met,
        met_before: tried.was_met,
        recorded: tried.is_recorded,
        before: tree_json(&patch.first.grammar, &tried.before),
        after: tree_json(&patch.table.grammar, &tried.after),
    )
}

fn question(question: &Question) -> impl Serialize {
    let readings = question.readings.iter().enumerate().map(|(position, reading)| {
        fields!(group: &reading.text, today: position == 0, tree: tree::to_json(&question.table.grammar, &reading.tree))
    });
    fields!(line: question.line, readings: Vec::from_iter(readings))
}
