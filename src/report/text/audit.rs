//! The sentences that the rules allow and the parser rejects, and what is proved about the others.

use super::{cell, phrases};
use crate::base::words;
use crate::compare::audit::{Audit, Endlessness, Loses, Loss};
use crate::parse::Departure;
use crate::report::drawing::brackets::{self, Figure};
use crate::report::{Link, Page, Row, Tone};
use crate::table::{Action, Table};

/// Of each kind, unless all are asked for.
pub const MOST_LOSSES: usize = 12;
const MOST_OPEN_CELLS: usize = 4;
const MOST_LINES: usize = 6;
/// On each side of the place where a sentence is lost.
const MOST_TOKENS: usize = 30;

pub fn headline(audit: &Audit) -> Row {
    let accidents = audit.losses.iter().filter(|loss| !loss.cause.is_intended).count();
    match (audit.loses_by_accident(), audit.loses()) {
        (Loses::Yes, _) => Row::of(Tone::Bad, "The parser rejects sentences that the rules allow")
            .plain(format!(": {} found.", words::count(accidents, "cause"))),
        (Loses::No, Loses::No) => {
            Row::of(Tone::Good, "Proved").plain(": the parser accepts every sentence that the rules allow.")
        }
        (Loses::No, _) => Row::of(Tone::Good, "Proved").plain(
            ": the parser accepts every sentence that the rules allow, but for what %nonassoc forbids.",
        ),
        (Loses::Unknown, _) => Row::of(Tone::Warning, "Unknown").plain(
            ": no sentence was found that the parser loses by accident, and no proof that there is none.",
        ),
    }
}

/// `most` of each kind of loss are shown. A sentence's link is its position in the audit's list.
pub fn write(page: &mut Page, audit: &Audit, most: usize) {
    page.wrap(headline(audit), 0);
    for (is_intended, title) in [(false, "Lost by accident"), (true, "Forbidden by %nonassoc")] {
        let mut losses: Vec<_> = audit.losses.iter().enumerate().collect();
        losses.retain(|(_, loss)| loss.cause.is_intended == is_intended);
        if !losses.is_empty() {
            page.gap();
            page.heading(title);
        }
        for (shown, &(number, loss)) in losses.iter().take(most).enumerate() {
            if shown > 0 {
                page.gap();
            }
            page.indented(2, |page| write_loss(page, &audit.table, loss, Link::Sentence(number)));
        }
        if losses.len() > most {
            page.gap();
            page.note(format!(
                "  and {}; `lrdbg audit --all` lists them",
                words::count(losses.len() - most, "more cause")
            ));
        }
    }
    page.gap();
    write_tally(page, audit);
}

fn write_loss(page: &mut Page, table: &Table, loss: &Loss, link: Link) {
    let grammar = &*table.grammar;
    let Departure { at, cell, .. } = loss.departure;
    let tokens = loss.tree.tokens();
    let (from, to) = (at.saturating_sub(MOST_TOKENS), tokens.len().min(at + MOST_TOKENS));
    let mut parts: Vec<_> = tokens[from..to].iter().map(|&token| phrases::symbol(grammar, token)).collect();
    parts.insert(at - from, Row::of(Tone::Strong, "•"));
    let sentence =
        Row::new().dim_if(from > 0, "… ").then(Row::joined(parts, " ")).dim_if(to < tokens.len(), " …");
    page.wrap(sentence.link(link), 4);
    page.indented(2, |page| {
        let place = format!("At the •, in state {} on {}, ", cell.state, grammar.label(cell.terminal));
        page.wrap(Row::of(Tone::Plain, place).then(what_parser_does(table, loss)), 0);
        if !loss.cause.is_intended {
            write_needed(page, table, loss);
        }
    });
}

/// `the parser shifts, as [ (line 5) binds tighter than NAME (line 4).`
fn what_parser_does(table: &Table, loss: &Loss) -> Row {
    let grammar = &*table.grammar;
    let Departure { cell, took, needed, .. } = loss.departure;
    let does = match took {
        Action::Reduce(rule) => {
            Row::of(Tone::Reduce, "reduces").plain(" by ").then(phrases::rule(grammar, rule))
        }
        Action::Error => Row::of(Tone::Bad, "stops"),
        Action::Shift(_) => Row::of(Tone::Shift, "shifts"),
        Action::Accept => Row::of(Tone::Good, "accepts"),
    };
    let reason = match table.rulings_against(cell, needed).last() {
        Some(&(rule, ruling)) => {
            format!(", as {}.", cell::ruling_words(grammar, rule, cell.terminal, ruling))
        }
        None => {
            let lines = &loss.cause.lines;
            let numbers = words::list(lines.iter().map(usize::to_string), "and", MOST_LINES);
            let plural = words::plural(lines.len());
            format!(": the rules on line{plural} {numbers} conflict, and {}.", cell::default_choice(took))
        }
    };
    Row::of(Tone::Plain, "the parser ").then(does).plain(reason)
}

/// The action that the tree needs, and the part of the tree from there up to the lookahead.
fn write_needed(page: &mut Page, table: &Table, loss: &Loss) {
    let grammar = &*table.grammar;
    let Departure { step, at, needed, .. } = loss.departure;
    let title = Row::of(Tone::Plain, "The sentence needs it to ");
    let title = match needed {
        Action::Reduce(rule) => {
            let reduce = Row::of(Tone::Reduce, "reduce").plain(" by ").then(phrases::rule(grammar, rule));
            phrases::with_line(grammar, rule, title.then(reduce))
        }
        _ => title.then(phrases::choice(grammar, needed)),
    };
    page.wrap(title.link(None), 0);
    let nodes = brackets::near_move(&loss.tree, step);
    brackets::write(page, &[Figure { title: Row::new(), grammar, tree: &loss.tree, nodes, dot: Some(at) }]);
}

fn write_tally(page: &mut Page, audit: &Audit) {
    if audit.choice_count == 0 {
        return page.note("The parser never has to choose between two actions, so it can lose nothing.");
    }
    let blamed = audit.choice_count - audit.harmless_count - audit.open.len();
    let mut parts = Vec::new();
    for (count, what) in [
        (audit.harmless_count, "proved to lose nothing"),
        (blamed, "decided by the lines above"),
        (audit.open.len(), "not decided"),
    ] {
        if count > 0 {
            parts.push(format!("{} {what}", words::number(count)));
        }
    }
    let dropped = words::count(audit.choice_count, "action");
    page.note(format!("Precedence and the defaults take {dropped} out of the table: {}.", parts.join(", ")));
    if !audit.open.is_empty() {
        let grammar = &*audit.table.grammar;
        let mut cells: Vec<_> = audit.open.iter().map(|choice| choice.cell).collect();
        cells.dedup();
        let places = cells.iter().map(|cell| format!("{} on {}", cell.state, grammar.label(cell.terminal)));
        page.note(format!("More may be lost in state {}.", words::list(places, "and", MOST_OPEN_CELLS)));
    }
    if let Some(endlessness) = audit.endlessness {
        let reason = match endlessness {
            Endlessness::Cycle => "a nonterminal derives itself",
            Endlessness::HiddenLeftRecursion => "a nonterminal starts with itself after an empty part",
            Endlessness::ShiftedEnd => "a rule has the end marker in it",
        };
        page.note(format!("No proof is tried, since {reason}, and so a parse might never end."));
    }
}
