//! Conflicts that stay: their cause, what today's parser does there, and the one next step.

use super::consequences::{Place, write_consequences};
use super::titles;
use crate::base::words;
use crate::fix::{Basis, Fix, OwnToken, Question, Remainder, Today};
use crate::input::TextWriter;
use crate::report::text::{causes, decisions, written};
use crate::report::{Page, Row, Tone};
use crate::table::Counts;

/// It names the line that `explain` does.
pub(super) fn headline(remainder: &Remainder) -> Row {
    let (table, group) = (&*remainder.table, &remainder.group);
    let description = causes::describe(table, group);
    let line = remainder.shown_line(description.line(&table.grammar));
    let row = Row::of(Tone::Strong, table.grammar.source.line_words(&[line])).plain(": ");
    row.plain(description.title).dim(format!("  ({})", causes::size(table, group)))
}

/// Whether a fix is probably what the user wants, even if it is not safe or not a patch.
pub(crate) fn is_answer(fix: &Fix) -> bool {
    fix.is_safe() || fix.basis().is_some_and(Basis::is_usual) || fix.safety.is_loss_intended
}

/// `advised` is what has been said of the lexer so far.
pub(super) fn write(
    page: &mut Page,
    writer: &TextWriter,
    remainder: &Remainder,
    questions: &[Question],
    advised: &mut Vec<Row>,
) {
    let table = &*remainder.table;
    if remainder.group.set.is_some() {
        let advice = causes::describe(table, &remainder.group).advice;
        return write_next(page, advice + " With `--allow-change`, `fix` may choose an order.");
    }
    write_today(page, writer, remainder);
    let mut conflicts = remainder.group.conflicts.iter().map(|&id| &table.conflicts[id]);
    if remainder.withheld.is_none()
        && conflicts.any(|conflict| questions.iter().any(|own| own.is_about(table, conflict)))
    {
        return write_next(page, "say how these operators group, with one of the `--group` flags below.");
    }
    if remainder.may_stay() {
        return write_next(page, expect_advice(remainder));
    }
    // Where both readings are probably meant, to remove one is no answer.
    let is_beside_the_point = |fix: &Fix| {
        let loses_by_accident = !fix.safety.lost.is_empty() && !fix.safety.is_loss_intended;
        fix.assessment.drops_construct
            || (fix.removes_sentences() && !remainder.own_tokens.is_empty())
            || (loses_by_accident && !fix.removes_sentences() && fix.basis().is_none())
    };
    if let Some(fix) = remainder.withheld.as_ref().filter(|fix| !is_beside_the_point(fix)) {
        page.wrap(Row::of(Tone::Plain, "Not in the patch: ").then(titles::title(fix)), 2);
        page.indented(2, |page| write_consequences(page, writer, fix, Place::Withheld));
        if fix.no_patch.is_none() {
            let flag = if fix.keeps_sentences() { "--allow-change" } else { "--allow-loss" };
            write_next(page, format!("if that is what you mean, `lrdbg fix {flag}` gives this patch."));
        }
    } else if let Some(advice) = lexer_advice(remainder) {
        if advised.contains(&advice) {
            return write_next(page, "the same token from the lexer would remove these conflicts too.");
        }
        page.wrap(advice.clone(), 0);
        advised.push(advice);
    } else {
        write_next(page, last_advice(remainder));
    }
}

/// For the screen, where no fix is safe.
pub(crate) fn write_advice(page: &mut Page, writer: &TextWriter, remainder: &Remainder) {
    write_today(page, writer, remainder);
    if remainder.may_stay() {
        write_next(page, expect_advice(remainder));
    } else if let Some(advice) = lexer_advice(remainder) {
        page.wrap(advice, 0);
    } else {
        write_next(page, last_advice(remainder));
    }
}

fn write_next(page: &mut Page, step: impl AsRef<str>) {
    page.wrap(Row::of(Tone::Good, "Next: ").plain(step.as_ref()), 0);
}

fn write_today(page: &mut Page, writer: &TextWriter, remainder: &Remainder) {
    let (table, grammar) = (&*remainder.table, &*remainder.table.grammar);
    if grammar.settings.is_glr {
        return page.paragraph("Today the GLR parser follows each action there.");
    }
    let shown = if let Today::Rejects(id, _) = remainder.today { id } else { remainder.group.conflicts[0] };
    let conflict = &table.conflicts[shown];
    let mut row = Row::of(Tone::Plain, "Today the parser will ").then(decisions::action_words(
        grammar,
        conflict.cell,
        conflict.chosen,
    ));
    if let Some(&dropped) = conflict.actions.iter().find(|&&action| action != conflict.chosen) {
        row = row.plain(" there, and not ").then(decisions::action_words(grammar, conflict.cell, dropped));
    }
    row = match &remainder.today {
        Today::LosesNothing => row
            .plain(". ")
            .with(Tone::Good, "Proved")
            .plain(": the rules allow no sentence that needs another choice."),
        Today::Rejects(_, tokens) => {
            row.plain(". So it rejects  ").then(written::or_tokens(writer, grammar, tokens))
        }
        Today::Unknown => row.plain(". Whether that loses a sentence is not known."),
    };
    page.wrap(row, 0);
}

fn expect_advice(remainder: &Remainder) -> String {
    let (table, conventions) = (&*remainder.table, remainder.table.grammar.conventions());
    let own = Counts::of(remainder.group.conflicts.iter().map(|&id| &table.conflicts[id]));
    if !conventions.has_directive("%expect")
        || (own.reduce_reduce > 0 && !conventions.has_directive("%expect-rr"))
    {
        return format!(
            "if that choice is the one you mean, leave it. {} has no way to declare it.",
            conventions.title
        );
    }
    if own.reduce_reduce == 0 {
        let count = own.shift_reduce;
        return format!(
            "if that choice is the one you mean, count these {count} in `%expect`. No precedence was found that says just this."
        );
    }
    format!(
        "precedence cannot choose between two reductions. If today's choice is the one you mean, count these {} in \
         `%expect-rr`. `lrdbg check` and Berkeley yacc then pass them, but Bison heeds that only with %glr-parser.",
        own.reduce_reduce
    )
}

fn last_advice(remainder: &Remainder) -> String {
    let grammar = &*remainder.table.grammar;
    if grammar.settings.is_glr {
        return "the conflicts may stay, so count them in %expect and %expect-rr. Where a sentence has two trees, give \
                their rules a %dprec or a %merge."
            .into();
    }
    let budget = if remainder.ran_out { " before the search reached its limit" } else { "" };
    let glr = if grammar.conventions().parser.has_glr {
        " If both are meant, %glr-parser follows both."
    } else {
        ""
    };
    format!("no safe fix was found{budget}. `lrdbg explain` shows a sentence that needs each action.{glr}")
}

fn lexer_advice(remainder: &Remainder) -> Option<Row> {
    if remainder.own_tokens.is_empty() {
        return None;
    }
    let grammar = &*remainder.table.grammar;
    let place = |own: &OwnToken| {
        let line = remainder.lines.old_line(own.line);
        format!("the {} in {} (line\u{a0}{line})", grammar.label(own.token), grammar.name(own.owner))
    };
    let places = words::list(remainder.own_tokens.iter().map(place), "or", remainder.own_tokens.len());
    Some(Row::of(Tone::Good, "Next: ").plain(format!(
        "the lexer can help. If it returns a separate token for {places}, these conflicts are gone. The \
         lexer must then tell such names from the others, as a C lexer does by looking each name up among \
         the declared types."
    )))
}
