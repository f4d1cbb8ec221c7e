//! Nullable, FIRST and FOLLOW, and the rules behind a member.

use super::phrases;
use crate::grammar::{Grammar, Member, Nonterminal, Reason, RuleId};
use crate::report::{Link, Page, Row, Tone};

/// Where a set starts on its own line, after `  FOLLOW  `.
const SET_COLUMN: usize = 10;
/// A table is held whole in memory, so a grammar with more nonterminals gets none.
const MOST_IN_A_TABLE: usize = 200;
/// What a table needs beside the names and the FIRST sets: `nullable`, the gaps, and some room for FOLLOW.
const REST_OF_TABLE_WIDTH: usize = 30;

/// A table if that fits `width`, and otherwise a page for each nonterminal, since all the sets together
/// can be far larger than the grammar. `is_brief` keeps each set to one line.
pub(crate) fn pages(grammar: &Grammar, width: usize, is_brief: bool) -> impl Iterator<Item = Page> {
    let set_width = if is_brief { width.saturating_sub(SET_COLUMN) } else { usize::MAX };
    let pages: Box<dyn Iterator<Item = Page>> = if fits_in_a_table(grammar, width) {
        Box::new(std::iter::once(table(grammar, width, set_width)))
    } else {
        Box::new(grammar.own_nonterminals().map(move |each| page_of(grammar, each, width, set_width)))
    };
    pages
}

fn fits_in_a_table(grammar: &Grammar, width: usize) -> bool {
    if grammar.nonterminals.len() > MOST_IN_A_TABLE {
        return false;
    }
    let widest_name = grammar.own_nonterminals().map(|each| grammar.name(each).len()).max().unwrap_or(0);
    grammar.own_nonterminals().all(|each| {
        // A set need not be written out far past the width to see that it is too wide.
        let first = first(grammar, each, 2 * width);
        widest_name + first.width() + REST_OF_TABLE_WIDTH <= width
    })
}

fn table(grammar: &Grammar, width: usize, set_width: usize) -> Page {
    let mut rows =
        vec![["", "nullable", "FIRST", "FOLLOW"].map(|title| Row::of(Tone::Strong, title)).to_vec()];
    for nonterminal in grammar.own_nonterminals() {
        rows.push(vec![
            linked_name(grammar, nonterminal),
            nullable(grammar, nonterminal),
            first(grammar, nonterminal, set_width),
            phrases::terminals_within(grammar, grammar.sets().follow(nonterminal), set_width),
        ]);
    }
    Page::written(width, |page| page.columns(rows))
}

fn page_of(grammar: &Grammar, nonterminal: Nonterminal, width: usize, set_width: usize) -> Page {
    let mut page = Page::new(width);
    page.push(
        linked_name(grammar, nonterminal).dim_if(grammar.is_nullable(nonterminal.into()), "  nullable"),
    );
    let follow = phrases::terminals_within(grammar, grammar.sets().follow(nonterminal), set_width);
    for (title, members) in [("  FIRST", first(grammar, nonterminal, set_width)), ("  FOLLOW", follow)] {
        page.wrap(Row::of(Tone::Dim, title).padded(SET_COLUMN).then(members), SET_COLUMN);
    }
    page
}

fn first(grammar: &Grammar, nonterminal: Nonterminal, width: usize) -> Row {
    with_empty(
        grammar,
        nonterminal,
        phrases::terminals_within(grammar, grammar.sets().first(nonterminal), width),
    )
}

/// The members of a nonterminal's FIRST, and ε after them where a textbook would have it.
pub(crate) fn with_empty(grammar: &Grammar, nonterminal: Nonterminal, members: Row) -> Row {
    if !grammar.conventions().symbols.follows_textbook || !grammar.is_nullable(nonterminal.into()) {
        return members;
    }
    let text = if members.width() == 0 { "ε" } else { " ε" };
    members.plain(text)
}

pub(in crate::report) fn nullable(grammar: &Grammar, nonterminal: Nonterminal) -> Row {
    Row::of(Tone::Plain, if grammar.is_nullable(nonterminal.into()) { "yes" } else { "no" })
}

pub(in crate::report) fn linked_name(grammar: &Grammar, nonterminal: Nonterminal) -> Row {
    phrases::symbol(grammar, nonterminal).link(Link::Nonterminal(nonterminal))
}

/// `id is in FIRST(E)`
fn fact(grammar: &Grammar, member: Member) -> Row {
    let (set, nonterminal, terminal) = match member {
        Member::Nullable(nonterminal) if grammar.conventions().symbols.follows_textbook => {
            return Row::of(Tone::Plain, "ε is in FIRST(")
                .then(phrases::symbol(grammar, nonterminal))
                .plain(")");
        }
        Member::Nullable(nonterminal) => return phrases::symbol(grammar, nonterminal).plain(" is nullable"),
        Member::First(nonterminal, terminal) => ("FIRST", nonterminal, terminal),
        Member::Follow(nonterminal, terminal) => ("FOLLOW", nonterminal, terminal),
    };
    phrases::symbol(grammar, terminal)
        .plain(format!(" is in {set}("))
        .then(phrases::symbol(grammar, nonterminal))
        .plain(")")
}

/// Each fact about one nonterminal, with the reasons under the `open` one.
pub(crate) fn write_members(
    page: &mut Page,
    grammar: &Grammar,
    nonterminal: Nonterminal,
    open: Option<Member>,
) {
    let mut members = Vec::new();
    if grammar.is_nullable(nonterminal.into()) {
        members.push(Member::Nullable(nonterminal));
    }
    for terminal in grammar.in_column_order(grammar.sets().first(nonterminal)) {
        members.push(Member::First(nonterminal, terminal));
    }
    for terminal in grammar.in_column_order(grammar.sets().follow(nonterminal)) {
        members.push(Member::Follow(nonterminal, terminal));
    }
    for member in members {
        page.push(fact(grammar, member).link(Link::Member(member)));
        if Some(member) == open {
            let start = page.rows.len();
            page.indented(4, |page| write_reasons(page, grammar, member));
            // In this list only the facts can be chosen.
            for row in &mut page.rows[start..] {
                row.link = None;
            }
        }
    }
}

/// A chain of rules, in which each gives the fact that the one before it needs.
pub(super) fn write_reasons(page: &mut Page, grammar: &Grammar, member: Member) {
    let reasons = grammar.reasons(member);
    for (position, reason) in reasons.iter().enumerate() {
        let opening = if position == 0 {
            Row::of(Tone::Dim, "because ")
        } else {
            Row::of(Tone::Dim, "and ").then(fact(grammar, reason.member)).dim(" because ")
        };
        let rule = grammar.items.rule(reason.item);
        let needed = reasons.get(position + 1).map(|next| next.member);
        let how = how_rule_gives_fact(grammar, reason, needed);
        let row = opening.then(phrases::rule(grammar, rule)).plain(format!("  {how}"));
        page.wrap(phrases::with_line(grammar, rule, row), 2);
    }
}

/// `needed` is the fact that this one rests on, if any.
fn how_rule_gives_fact(grammar: &Grammar, reason: &Reason, needed: Option<Member>) -> String {
    let is_start_rule = grammar.items.rule(reason.item) == RuleId::ACCEPT;
    let here = grammar.items.next(reason.item).map_or("", |symbol| grammar.label(symbol));
    match (reason.member, needed) {
        (Member::Nullable(_), _) if here.is_empty() => "is empty".into(),
        (Member::Nullable(_), _) => "has only nullable symbols".into(),
        (Member::First(..), _) => format!("can start with {here}"),
        (Member::Follow(..), None) if is_start_rule => format!("ends the input after {here}"),
        (Member::Follow(_, terminal), None) => format!("has {} after {here}", grammar.label(terminal)),
        (Member::Follow(..), Some(Member::First(after, _))) => {
            format!("has {} after {here}", grammar.name(after))
        }
        (Member::Follow(..), Some(_)) => format!("can end with {here}"),
    }
}
