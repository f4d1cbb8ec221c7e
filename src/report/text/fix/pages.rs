//! One fix for the screen, and a whole patch for the command line.

use super::consequences::{MOST_DRAWN, Place, conflicts, shared_proofs, write_consequences};
use super::{examples, lines, notes, remainder, titles};
use crate::base::words;
use crate::compare::Change;
use crate::fix::{Fix, Patch, Policy};
use crate::input::TextWriter;
use crate::parse::Tree;
use crate::report::text::phrases;
use crate::report::{Link, Page, Row, Tone};
use crate::table::Counts;

/// Of the causes that are left, so many are described.
const MOST_REMAINDERS: usize = 5;

/// For the screen: the title, the diff, and what it does.
pub(crate) fn write_fix(page: &mut Page, writer: &TextWriter, fix: &Fix, link: Link) {
    page.wrap(titles::title(fix).link(link), 2);
    page.indented(2, |page| {
        if fix.no_patch.is_none() {
            lines::write_diff(page, &fix.effect);
        }
        write_consequences(page, writer, fix, Place::Alone);
    });
}

/// For the command line, where the patch shows the changed lines.
pub(crate) fn write_patch(page: &mut Page, writer: &TextWriter, patch: &Patch) {
    let proofs = shared_proofs(writer, &patch.fixes);
    let place = if proofs.is_some() { Place::AmongAlike } else { Place::Alone };
    // Where there is nothing to say of each but its count, fixes with one title are told together.
    let is_plain = |fix: &Fix| {
        place == Place::AmongAlike
            && Page::written(usize::MAX, |page| write_consequences(page, writer, fix, place)).rows.len() == 1
    };
    let are_alike =
        |one: &Fix, other: &Fix| is_plain(one) && is_plain(other) && title_text(one) == title_text(other);
    for run in patch.fixes.chunk_by(are_alike) {
        page.gap();
        page.wrap(titles::shared_title(run), 2);
        page.indented(2, |page| match run {
            [fix] => write_consequences(page, writer, fix, place),
            _ => page.paragraph(format!("{}.", conflicts(run, place))),
        });
    }
    if let Some(proofs) = proofs {
        page.gap();
        page.wrap(Row::of(Tone::Strong, "For each of these changes"), 0);
        for row in proofs {
            page.indented(2, |page| page.wrap(row, 0));
        }
    }
    let is_drawn = |tree: &Tree| {
        let regroupings = patch.fixes.iter().take(1).flat_map(|fix| fix.effect.with(Change::Regrouped));
        regroupings.take(MOST_DRAWN).any(|sentence| sentence.trees.old.as_ref() == Some(tree))
    };
    examples::write_examples(page, patch, &is_drawn);
    if !patch.table.conflicts.is_empty() && !patch.table.declares_every_set() {
        write_left(page, writer, patch);
    }
    examples::write_questions(page, &patch.questions);
    if !patch.meets_examples() {
        write_withheld(page, writer, patch);
        if let Some(fix) = patch.withheld.as_ref().filter(|fix| fix.no_patch.is_none()) {
            let is_loss = !fix.safety.lost.is_empty() || fix.assessment.drops_construct;
            let flag = if is_loss { "--allow-loss" } else { "--allow-change" };
            page.wrap(
                Row::of(Tone::Good, "Next: ").plain(format!("if that is what you mean, add `{flag}`.")),
                0,
            );
        }
    }
}

/// For the screen, where nothing is changed unless each example is met.
pub(crate) fn write_unmet(page: &mut Page, writer: &TextWriter, patch: &Patch) {
    examples::write_unmet_examples(page, patch);
    write_withheld(page, writer, patch);
}

fn write_withheld(page: &mut Page, writer: &TextWriter, patch: &Patch) {
    page.gap();
    if patch.policy == Policy::KeepParser {
        return page.paragraph("`--keep-parser` changes nothing for an example. Run `fix` without it.");
    }
    let Some(fix) = &patch.withheld else {
        let budget = if patch.ran_out { " before the search reached its limit" } else { "" };
        return page.paragraph(format!(
            "lrdbg found no declarations and no rewrite that meet every example{budget}. `lrdbg parse \
             --why` shows the step at which the parser does something else."
        ));
    };
    page.wrap(Row::of(Tone::Plain, "It would need this change: ").then(titles::title(fix)), 2);
    page.indented(2, |page| write_consequences(page, writer, fix, Place::Withheld));
}

/// Without its lines.
pub(in crate::report) fn title_text(fix: &Fix) -> String {
    let pieces = titles::title(fix).pieces.into_iter();
    pieces.filter(|(tone, _)| *tone != Tone::Dim).map(|(_, text)| text).collect()
}

/// What is said of its actions, a sentence for each kind.
pub(in crate::report) fn note_texts(fix: &Fix) -> Vec<String> {
    let page = Page::written(usize::MAX, |page| notes::write(page, fix));
    page.rows.iter().map(|row| row.text().replace('\u{a0}', " ")).collect()
}

fn write_left(page: &mut Page, writer: &TextWriter, patch: &Patch) {
    page.gap();
    let counts = phrases::conflicts_of(&patch.table);
    if patch.table.meets_expectations() {
        page.wrap(Row::of(Tone::Strong, "Left").plain(format!(": {counts}, which the file expects.")), 0);
    } else if patch.first.grammar.source.text == patch.table.grammar.source.text {
        page.wrap(Row::of(Tone::Warning, "No patch").plain(format!(". Left: {counts}.")), 0);
    } else {
        page.wrap(Row::of(Tone::Warning, "Left").plain(format!(": {counts}.")), 0);
    }
    let (described, others) = patch.remainders.split_at(patch.remainders.len().min(MOST_REMAINDERS));
    let mut advised = Vec::new();
    for remainder in described {
        page.gap();
        page.wrap(remainder::headline(remainder), 2);
        page.indented(2, |page| remainder::write(page, writer, remainder, &patch.questions, &mut advised));
    }
    if !others.is_empty() {
        let in_others =
            others.iter().flat_map(|other| &other.group.conflicts).map(|&id| &patch.table.conflicts[id]);
        let (causes, counts) =
            (words::count(others.len(), "more cause"), phrases::counts(Counts::of(in_others)));
        page.gap();
        page.note(format!("And {causes} ({counts}), which `lrdbg explain` lists."));
    }
    if patch.ran_out && patch.meets_examples() {
        page.gap();
        page.paragraph(
            "The search reached its limit before it had tried every conflict. Run `fix` again on the \
             patched file.",
        );
    }
}
