//! What one fix does to the conflicts, the sentences and the program, and how sure that is.

use super::{calls, lines, notes};
use crate::base::words;
use crate::compare::{Answer, Change, Effect, Safety, Sentence, Sides};
use crate::fix::{Basis, Decision, Fix, Grouping, NoPatch, Reason};
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::input::TextWriter;
use crate::report::text::effect::write_both_trees;
use crate::report::text::{phrases, written};
use crate::report::{Link, Page, Row, Tone};
use crate::trial::Edit;

const MOST_GUESSES: usize = 6;
/// Of each kind, under one fix.
const MOST_SENTENCES: usize = 2;
/// Six levels of operators have about so many.
const MOST_REGROUPINGS: usize = 21;
/// The sentences whose trees are drawn before and after. Each takes five lines or more.
pub(super) const MOST_DRAWN: usize = 3;

/// Where a fix is described.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Alone,
    /// In a patch whose proofs [`shared_proofs`] gives once.
    AmongAlike,
    /// Beside a patch that leaves it out, and whose later fixes may have settled other conflicts.
    Withheld,
}

/// What is proved of each of several fixes, if that is the same for all.
pub(super) fn shared_proofs(writer: &TextWriter, fixes: &[Fix]) -> Option<Vec<Row>> {
    let proofs = |fix: &Fix| Vec::from_iter([of_sentences(fix)].into_iter().chain(of_behaviour(writer, fix)));
    let changes = Vec::from_iter(fixes.iter().filter(|fix| !is_expectation(fix)));
    let first = proofs(changes.first().filter(|fix| calls::edit_of(fix).is_none())?);
    let are_alike =
        changes.iter().all(|fix| fix.is_safe() && fix.regroupings.is_empty() && proofs(fix) == first);
    (changes.len() > 1 && are_alike).then_some(first)
}

pub(super) fn is_expectation(fix: &Fix) -> bool {
    matches!(fix.applied[0].edit, Edit::Expect(_))
}

pub(super) fn write_consequences(page: &mut Page, writer: &TextWriter, fix: &Fix, place: Place) {
    let effect = &fix.effect;
    if is_expectation(fix) {
        let row = Row::of(Tone::Plain, "The parser stays as it is. ").with(Tone::Good, "Proved");
        return page.wrap(
            row.plain(": the rules allow no sentence that needs another choice in these conflicts."),
            0,
        );
    }
    if let Some(NoPatch::Actions(_)) = fix.no_patch {
        lines::write_rules(page, effect);
    }
    let mut first = Row::of(Tone::Plain, format!("{}.", conflicts(std::slice::from_ref(fix), place)));
    if place != Place::AmongAlike {
        first = first.plain(" ").then(of_sentences(fix));
    }
    page.wrap(first, 0);
    write_counterexamples(page, writer, effect, &fix.safety);
    if let Some(edit) = calls::edit_of(fix) {
        write_wanted_groupings(page, fix);
        return calls::write_trees(page, fix, edit);
    }
    if fix.assessment.drops_construct {
        let warning = "The sentences of that rule are still accepted, but only because other rules derive them too. \
             If you need both meanings, this fix is wrong.";
        page.wrap(Row::of(Tone::Warning, warning), 0);
    }
    if !fix.safety.has_counterexample() || (fix.assessment.is_asked && fix.safety.lost.is_empty()) {
        write_new_groupings(page, writer, fix);
        // The grammar had what is gained all along, and only the parser did not.
        if fix.safety.gained.is_empty() {
            for found in effect.with(Change::Gained).take(MOST_SENTENCES) {
                page.wrap(
                    Row::of(Tone::Dim, "the conflict no longer makes the parser reject  ")
                        .then(sentence(writer, effect, found)),
                    2,
                );
            }
        }
        if place != Place::AmongAlike
            && let Some(row) = of_behaviour(writer, fix)
        {
            page.wrap(row, 0);
        }
    }
    if let Some(basis) = fix.basis() {
        write_basis(page, fix, basis);
    }
    if let Some(example) = effect.recovery.as_ref().and_then(|change| change.example.as_ref()) {
        let tokens = written::or_tokens(writer, &effect.tables.old.grammar, &example.tokens);
        page.wrap(Row::of(Tone::Warning, "error recovery ends differently on  ").then(tokens), 2);
    }
    notes::write(page, fix);
}

/// `3 conflicts settled, 1 left`, as the generator counts them. Each of the fixes was made after the one before.
pub(super) fn conflicts(fixes: &[Fix], place: Place) -> String {
    let old = fixes[0].effect.counts().old.total();
    let new = fixes[fixes.len() - 1].effect.counts().new.total();
    let adds_none = fixes.iter().all(|fix| fix.effect.differences.added.is_empty());
    if calls::edit_of(&fixes[0]).is_some() {
        calls::conflicts(&fixes[0])
    } else if old == 0 && new == 0 {
        "No conflicts, as before".into()
    } else if new == 0 {
        format!("{} settled", words::count(old, "conflict"))
    } else if new == old {
        format!("{}, as before", words::count(new, "conflict"))
    } else if new < old && adds_none && place == Place::Withheld {
        format!("{} settled", words::count(old - new, "conflict"))
    } else if new < old && adds_none {
        format!("{} settled, {} left", words::count(old - new, "conflict"), words::number(new))
    } else {
        format!("{} in place of {}", words::count(new, "conflict"), words::number(old))
    }
}

fn of_sentences(fix: &Fix) -> Row {
    let safety = &fix.safety;
    let (proved, not_proved) = (Row::of(Tone::Good, "Proved"), Row::of(Tone::Warning, "Not proved"));
    let only_keeps_today = |basis: &Basis| basis.is_harmless && basis.keeps_today();
    if !safety.lost.is_empty() {
        Row::of(Tone::Bad, "It loses sentences.")
    } else if !safety.gained.is_empty() && fix.assessment.is_asked {
        let row = Row::of(Tone::Plain, "It adds sentences. ");
        if fix.effect.has(Change::Lost) == Answer::No {
            row.then(proved).plain(": the parser still accepts all that it does today.")
        } else {
            row.then(not_proved).plain(": a search found none that is lost.")
        }
    } else if !safety.gained.is_empty() {
        Row::of(Tone::Bad, "It adds sentences.")
    } else if safety.is_proved {
        proved.plain(": no sentence is lost or added.")
    } else if let Some(beyond) = fix.effect.beyond_tables {
        not_proved.plain(format!(
            ": a search of the tables found no sentence that is lost or added, but it does not follow {}.",
            phrases::beyond_tables(beyond)
        ))
    } else if fix.basis().is_some_and(only_keeps_today) && fix.applied.len() == 1 {
        // The file's other precedence may still forbid the tree that has the shift.
        proved.plain(": the rules allow no sentence that needs the reduction there, and a search found none that is lost.")
    } else {
        let row = not_proved.plain(": a search found no sentence that is lost or added");
        row.plain(if fix.keeps_sentences() { "." } else { ", but such a change often loses some." })
    }
}

fn write_new_groupings(page: &mut Page, writer: &TextWriter, fix: &Fix) {
    let (behaviour, effect) = (&fix.behaviour, &fix.effect);
    write_regroupings(page, fix);
    if behaviour.changes == Answer::Yes || fix.assessment.is_asked {
        let mut regrouped: Vec<&Sentence> = effect.with(Change::Regrouped).take(MOST_DRAWN).collect();
        let unshown = effect.with(Change::Regrouped).count() - regrouped.len();
        if regrouped.is_empty() && behaviour.changes == Answer::Yes {
            regrouped.extend(effect.with(Change::NewShape).take(1));
        }
        for found in regrouped {
            page.wrap(
                Row::of(Tone::Dim, "it gives another tree to  ").then(sentence(writer, effect, found)),
                2,
            );
            page.indented(2, |page| {
                write_both_trees(page, effect, found, Sides { old: "before", new: "after" })
            });
        }
        if unshown > 0 {
            page.note(format!(
                "and {} more, which `lrdbg diff` shows for the patched file",
                words::number(unshown)
            ));
        }
    }
}

/// From the first side that accepts it.
fn sentence(writer: &TextWriter, effect: &Effect, sentence: &Sentence) -> Row {
    let side = sentence.change.side();
    let tokens = Vec::from_iter(sentence.trees[side].iter().flat_map(|tree| tree.tokens()));
    written::or_tokens(writer, &effect.tables[side].grammar, &tokens)
}

fn of_behaviour(writer: &TextWriter, fix: &Fix) -> Option<Row> {
    let (behaviour, effect) = (&fix.behaviour, &fix.effect);
    let otherwise = if fix.regroupings.is_empty() { "" } else { "apart from that, " };
    let proviso =
        if fix.delays_actions() { ", unless the lexer notices an action that runs later" } else { "" };
    Some(match (behaviour.changes, behaviour.has_actions) {
        _ if fix.upsets_actions() => Row::of(Tone::Bad, "The program may do something else:"),
        (Answer::Yes, _) if fix.assessment.is_asked && effect.has(Change::Regrouped) == Answer::Yes => {
            return None;
        }
        (Answer::Yes, true) => {
            let row = Row::of(Tone::Bad, "The program does something else");
            let tokens = behaviour
                .example
                .iter()
                .flat_map(|example| &example.trees.old)
                .flat_map(|tree| tree.tokens());
            row.plain(" on  ").then(written::or_tokens(writer, &effect.tables.old.grammar, &Vec::from_iter(tokens)))
        }
        (Answer::Yes, false) => Row::of(Tone::Bad, "It changes how sentences are grouped."),
        (Answer::No, true) if fix.no_patch.is_some() => return None,
        (Answer::No, true) => Row::of(Tone::Good, "Proved").plain(format!(
            ": {otherwise}each input that is accepted today runs the same actions on the same values{proviso}."
        )),
        (Answer::No, false) => {
            Row::of(Tone::Good, "Proved").plain(format!(": {otherwise}no sentence is grouped differently."))
        }
        (Answer::Unknown, true) => Row::of(Tone::Warning, "Not proved").plain(format!(
            ": {otherwise}the same actions seem to run. A search found no input on which they do not."
        )),
        (Answer::Unknown, false) => return None,
    })
}

fn write_basis(page: &mut Page, fix: &Fix, basis: &Basis) {
    let Some(grammar) = fix.applied.last().map(|applied| &*applied.before) else { return };
    write_doubts(page, grammar, basis);
    for grouping in &basis.kept_groupings {
        page.wrap(
            Row::of(Tone::Dim, "as today, it groups  ").then(grouped(grammar, grouping, Decision::Shift)),
            2,
        );
    }
}

fn write_doubts(page: &mut Page, grammar: &Grammar, basis: &Basis) {
    if !basis.guesses.is_empty() {
        let guesses =
            basis.guesses.iter().map(|&(token, text)| format!("{} is `{text}`", grammar.label(token)));
        let text =
            format!("It is a guess from the names that {}.", words::list(guesses, "and", MOST_GUESSES));
        page.wrap(Row::of(Tone::Warning, text), 0);
    }
    if basis.reasons.contains(&Reason::CustomaryOrder) {
        page.wrap(
            Row::of(
                Tone::Warning,
                "Languages differ about these operators, and this is the order that C has. Check that it \
                 is the one that you mean.",
            ),
            0,
        );
    }
}

fn write_regroupings(page: &mut Page, fix: &Fix) {
    if fix.regroupings.is_empty() {
        return;
    }
    let mut rows = vec![vec![Row::of(Tone::Dim, "before"), Row::of(Tone::Dim, "after")]];
    for grouping in fix.regroupings.iter().take(MOST_REGROUPINGS) {
        let new = if grouping.today == Decision::Shift { Decision::Reduce } else { Decision::Shift };
        rows.push(vec![grouped(&fix.model, grouping, grouping.today), grouped(&fix.model, grouping, new)]);
    }
    page.paragraph(
        "It changes how these are grouped, and likewise for the other operators of the same precedence:",
    );
    page.indented(2, |page| {
        page.columns(rows);
        if fix.regroupings.len() > MOST_REGROUPINGS {
            page.note(format!("and {} more", words::number(fix.regroupings.len() - MOST_REGROUPINGS)));
        }
    });
}

/// Where there was no parser before, and so no other grouping.
fn write_wanted_groupings(page: &mut Page, fix: &Fix) {
    let groupings = fix.basis().map_or(&[][..], |basis| &basis.kept_groupings);
    for grouping in groupings.iter().take(MOST_REGROUPINGS) {
        page.wrap(Row::of(Tone::Dim, "it groups  ").then(grouped(&fix.model, grouping, grouping.today)), 2);
    }
    if groupings.len() > MOST_REGROUPINGS {
        page.note(format!("and {} more", words::number(groupings.len() - MOST_REGROUPINGS)));
    }
    if let Some(basis) = fix.basis() {
        write_doubts(page, &fix.model, basis);
    }
}

/// `E + (E * E)` for the shift, and `(E + E) * E` for the reduction.
fn grouped(grammar: &Grammar, grouping: &Grouping, decision: Decision) -> Row {
    let symbols = |all: &[Symbol]| phrases::symbols(grammar, all.iter().copied());
    let (before, operand, after) =
        (symbols(&grouping.before), symbols(&[grouping.operand]), symbols(&grouping.after));
    let in_brackets = |first: Row, last: Row| {
        Row::of(Tone::Warning, "(").then(first).plain(" ").then(last).with(Tone::Warning, ")")
    };
    if decision == Decision::Shift {
        before.plain(" ").then(in_brackets(operand, after))
    } else {
        in_brackets(before, operand).plain(" ").then(after)
    }
}

/// For an edit that settles conflicts. Each of the `lost` needs an action that lost in one of them.
pub(crate) fn write_silenced(page: &mut Page, writer: &TextWriter, effect: &Effect, lost: &[Vec<Terminal>]) {
    let row = Row::of(Tone::Bad, "This choice loses sentences");
    page.wrap(row.plain(". The parser rejected them before too, but then a conflict warned of it."), 0);
    for (number, tokens) in lost.iter().take(MOST_SENTENCES).enumerate() {
        let sentence = written::or_tokens(writer, &effect.tables.old.grammar, tokens);
        page.wrap(Row::of(Tone::Plain, "  ").then(sentence).link(Link::Example(number)), 4);
    }
}

fn write_counterexamples(page: &mut Page, writer: &TextWriter, effect: &Effect, safety: &Safety) {
    let Sides { old, new } = effect.tables.map(|table| &*table.grammar);
    for (label, grammar, sentences) in [("lost  ", old, &safety.lost), ("added  ", new, &safety.gained)] {
        for tokens in sentences.iter().take(MOST_SENTENCES) {
            page.wrap(Row::of(Tone::Bad, label).then(written::or_tokens(writer, grammar, tokens)), 2);
        }
    }
    if safety.is_loss_intended {
        page.note("A %nonassoc forbids that, so it may well be what you want.");
    } else if safety.was_loss_by_default {
        page.note(
            "Today's parser rejects that too, but the conflict warns of it. This change would hide it.",
        );
    }
}
