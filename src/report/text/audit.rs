//! The sentences that the rules allow and the parser rejects, and what is proved about the others.

use super::{decisions, phrases, written};
use crate::base::words;
use crate::compare::Answer;
use crate::compare::audit::{Audit, Loss};
use crate::grammar::Endlessness;
use crate::input::TextWriter;
use crate::parse::{Departure, Forest, Label};
use crate::report::drawing::brackets;
use crate::report::{Link, Page, Row, Tone};
use crate::table::{Action, Table};

/// Of each kind, and of those that are like one another, unless all are asked for.
pub(crate) const MOST_LOSSES: usize = 8;
const MOST_OPEN_CELLS: usize = 4;
/// On each side of the place where a sentence is lost.
const MOST_TOKENS: usize = 30;

pub(in crate::report) const UNKNOWN: &str =
    "no sentence was found that the parser loses by accident, and no proof that there is none";

fn headline(audit: &Audit) -> Row {
    let accidents = audit.losses.iter().filter(|loss| !loss.cause.is_intended).count();
    match (audit.loses_by_accident(), audit.loses()) {
        (Answer::Yes, _) => Row::of(Tone::Bad, "The parser rejects sentences that the rules allow")
            .plain(format!(": {} found.", words::count(accidents, "cause"))),
        (Answer::No, Answer::No) => {
            Row::of(Tone::Good, "Proved").plain(": the parser accepts every sentence that the rules allow.")
        }
        (Answer::No, _) => Row::of(Tone::Good, "Proved").plain(
            ": the parser accepts every sentence that the rules allow, except those that %nonassoc \
             forbids.",
        ),
        (Answer::Unknown, _) => Row::of(Tone::Warning, "Unknown").plain(": ").plain(UNKNOWN).plain("."),
    }
}

/// A sentence's link is its position in the audit's list.
pub(crate) fn write(page: &mut Page, writer: &TextWriter, audit: &Audit, most: usize) {
    page.wrap(headline(audit), 0);
    if audit.table.grammar.has_lexer_led_by_parser() && audit.loses_by_accident() == Answer::No {
        page.paragraph("That is about tokens. Where two terminals match the same text, the lexer may still take the wrong one.");
    }
    if audit.table.grammar.has_fallbacks() {
        page.paragraph("That is about the table. With %fallback or %wildcard, Lemon's parser may take a sentence otherwise.");
    }
    if audit.has_end_of_stream_conflict() {
        page.paragraph(format!(
            "The grammar has an end-of-stream conflict, which `lrdbg check` shows. {}'s parser reads on there, so it \
             also loses any sentence that ends in that state. What follows is about the other choices.",
            audit.table.grammar.dialect().generator()
        ));
    }
    for (is_intended, title) in [(false, "Lost by accident"), (true, "Forbidden by %nonassoc")] {
        let mut families = families(audit);
        families.retain(|family| audit.losses[family[0]].cause.is_intended == is_intended);
        if !families.is_empty() {
            page.gap();
            page.heading(title);
        }
        for (shown, family) in families.iter().take(most).enumerate() {
            if shown > 0 {
                page.gap();
            }
            page.indented(2, |page| write_family(page, writer, audit, family, most));
        }
        let left_out: usize = families.iter().skip(most).map(Vec::len).sum();
        if left_out > 0 {
            page.gap();
            page.indented(2, |page| write_left_out(page, left_out));
        }
    }
    page.gap();
    write_tally(page, audit);
}

/// One slip in the rules often shows with every operator, and so under many pairs of lines. Losses in one
/// state, or whose lookahead belongs to the same rule, are explained once.
pub(in crate::report) fn families(audit: &Audit) -> Vec<Vec<usize>> {
    let joining_rule = |loss: &Loss| -> Option<Label> {
        loss.departure.needed.rule()?;
        let &node = brackets::around_move(&loss.tree, loss.departure.step).last()?;
        Some(loss.tree.label(node))
    };
    let joining_rules: Vec<_> = audit.losses.iter().map(joining_rule).collect();
    let mut families: Vec<Vec<usize>> = Vec::new();
    for (number, loss) in audit.losses.iter().enumerate() {
        let is_alike = |family: &&mut Vec<usize>| {
            let first = &audit.losses[family[0]];
            let shares_rule =
                joining_rules[number].is_some() && joining_rules[family[0]] == joining_rules[number];
            first.cause.is_intended == loss.cause.is_intended
                && (first.departure.cell.state == loss.departure.cell.state || shares_rule)
        };
        match families.iter_mut().find(is_alike) {
            Some(family) => family.push(number),
            None => families.push(vec![number]),
        }
    }
    families
}

fn write_family(page: &mut Page, writer: &TextWriter, audit: &Audit, family: &[usize], most: usize) {
    let table = &*audit.table;
    let first = &audit.losses[family[0]];
    page.wrap(sentence(table, first).link(Link::Sentence(family[0])), 4);
    page.indented(2, |page| {
        written::write_line(page, writer, &table.grammar, &first.tree.tokens());
        write_reason(page, table, first);
        if family.len() > 1 {
            page.note("Likewise:");
        }
    });
    page.indented(4, |page| {
        for &number in family[1..].iter().take(most) {
            let loss = &audit.losses[number];
            let lines = format!("  {}", table.grammar.source.line_words(&loss.cause.lines));
            let text = written::other_than_tokens(writer, &table.grammar, &loss.tree.tokens());
            page.wrap(
                text.unwrap_or_else(|| sentence(table, loss)).dim(lines).link(Link::Sentence(number)),
                2,
            );
        }
        if family.len() - 1 > most {
            write_left_out(page, family.len() - 1 - most);
        }
    });
}

fn write_left_out(page: &mut Page, count: usize) {
    page.note(format!("and {} more, which `lrdbg audit --all` lists", words::number(count)));
}

/// With a `•` where it is lost.
fn sentence(table: &Table, loss: &Loss) -> Row {
    let at = loss.departure.at;
    let tokens = loss.tree.tokens();
    let (from, to) = (at.saturating_sub(MOST_TOKENS), tokens.len().min(at + MOST_TOKENS));
    let mut parts: Vec<_> =
        tokens[from..to].iter().map(|&token| phrases::symbol(&table.grammar, token)).collect();
    parts.insert(at - from, Row::of(Tone::Strong, "•"));
    Row::new().dim_if(from > 0, "… ").then(Row::joined(parts, " ")).dim_if(to < tokens.len(), " …")
}

/// With its text, if a lexer has written one.
pub(in crate::report) fn quoted(writer: &TextWriter, table: &Table, loss: &Loss) -> String {
    written::with_text(writer, &table.grammar, &loss.tree.tokens(), &sentence(table, loss))
}

/// A loss and its reason, in one line.
pub(in crate::report) fn in_brief(writer: &TextWriter, table: &Table, loss: &Loss) -> String {
    let (sentence, reason) = (quoted(writer, table, loss), taken_action(table, loss).text());
    if loss.cause.is_intended {
        return format!("%nonassoc forbids {sentence}. {reason}");
    }
    let needs = decisions::action_words(&table.grammar, loss.departure.cell, loss.departure.needed);
    format!(
        "the rules allow {sentence}, and the parser rejects it. {reason} The sentence needs it to {}.",
        needs.text()
    )
}

fn taken_action(table: &Table, loss: &Loss) -> Row {
    let Departure { cell, took, needed, .. } = loss.departure;
    Row::of(Tone::Plain, format!("At the •, in state\u{a0}{}, the parser will ", cell.state))
        .then(decisions::action_words(&table.grammar, cell, took))
        .plain(format!(", because {}.", decisions::reason_against(table, cell, needed)))
}

fn write_reason(page: &mut Page, table: &Table, loss: &Loss) {
    let grammar = &*table.grammar;
    let Departure { cell, took, needed, .. } = loss.departure;
    let taken = taken_action(table, loss);
    if loss.cause.is_intended {
        let anyway =
            if took == Action::Error { "" } else { " But every tree of the sentence breaks a %nonassoc." };
        return page.wrap(taken.plain(anyway), 0);
    }
    let needs = decisions::action_words(grammar, cell, needed);
    page.wrap(taken.plain(" The sentence needs it to ").then(needs).plain(":"), 0);
    decisions::write_missed_part(page, grammar, &loss.tree, &loss.departure, Row::new());
}

/// Where the parser makes a choice of unknown effect.
pub(in crate::report) fn open_cells(audit: &Audit) -> Option<String> {
    let grammar = &*audit.table.grammar;
    let mut cells: Vec<_> = audit.open.iter().map(|choice| choice.cell).collect();
    cells.dedup();
    let places = cells.iter().map(|cell| format!("{} on {}", cell.state, grammar.label(cell.terminal)));
    (!cells.is_empty())
        .then(|| format!("More may be lost in state {}.", words::list(places, "and", MOST_OPEN_CELLS)))
}

fn write_tally(page: &mut Page, audit: &Audit) {
    if audit.choice_count == 0 {
        return page.note("The parser never has to choose between two actions, so it can lose nothing.");
    }
    let blamed = audit.choice_count - audit.harmless.len() - audit.open.len();
    let mut parts = Vec::new();
    for (count, what) in [
        (audit.harmless.len(), "proved to lose nothing"),
        (blamed, "to blame for the losses above"),
        (audit.open.len(), "of unknown effect"),
    ] {
        if count > 0 {
            parts.push(format!("{} {what}", words::number(count)));
        }
    }
    let dropped = words::count(audit.choice_count, "action");
    page.note(format!(
        "Precedence and the default choices remove {dropped} from the table: {}.",
        parts.join(", ")
    ));
    if let Some(cells) = open_cells(audit) {
        page.note(cells);
    }
    if let Some(endlessness) = audit.endlessness
        && !audit.open.is_empty()
    {
        let reason = match endlessness {
            Endlessness::Cycle => "a nonterminal can derive itself",
            Endlessness::HiddenLeftRecursion => "a nonterminal starts with itself after an empty part",
        };
        page.note(format!(
            "No proof is tried where the parser reduces, since {reason}, and so a parse might never end."
        ));
    }
}
