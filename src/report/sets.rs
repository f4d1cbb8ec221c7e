//! Nullable, FIRST and FOLLOW, and the rules behind a member.

use super::{Link, Page, Row, Tone, phrases};
use crate::grammar::{Grammar, Member, Nonterminal, Reason, RuleId};

/// A row for each nonterminal. `is_brief` keeps each set to one line.
pub fn write(page: &mut Page, grammar: &Grammar, is_brief: bool) {
    let room = if is_brief { page.width.saturating_sub(10) } else { usize::MAX };
    let header = ["", "nullable", "FIRST", "FOLLOW"].map(|title| Row::of(Tone::Strong, title)).to_vec();
    let rows: Vec<_> = grammar
        .own_nonterminals()
        .map(|nonterminal| {
            vec![
                phrases::symbol(grammar, nonterminal).link(Link::Nonterminal(nonterminal)),
                Row::of(Tone::Plain, if grammar.is_nullable(nonterminal.into()) { "yes" } else { "no" }),
                phrases::terminals_within(grammar, grammar.sets().first(nonterminal), room),
                phrases::terminals_within(grammar, grammar.sets().follow(nonterminal), room),
            ]
        })
        .collect();
    let widest = |column: usize| rows.iter().map(|cells| cells[column].width()).max().unwrap_or(0);
    if widest(0) + widest(2) + 30 <= page.width {
        return page.columns([header].into_iter().chain(rows).collect());
    }
    for [name, nullable, first, follow] in
        rows.into_iter().filter_map(|cells| <[Row; 4]>::try_from(cells).ok())
    {
        page.push(name.dim(if nullable.text() == "yes" { "  nullable" } else { "" }));
        page.wrap(Row::of(Tone::Dim, "  FIRST   ").then(first), 10);
        page.wrap(Row::of(Tone::Dim, "  FOLLOW  ").then(follow), 10);
    }
}

fn fact(grammar: &Grammar, member: Member) -> Row {
    let (set, nonterminal, terminal) = match member {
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
pub fn write_members(page: &mut Page, grammar: &Grammar, nonterminal: Nonterminal, open: Option<Member>) {
    let (sets, columns) = (grammar.sets(), || grammar.columns().iter().copied());
    let nullable = grammar.is_nullable(nonterminal.into()).then_some(Member::Nullable(nonterminal));
    let first = columns()
        .filter(|&terminal| sets.first(nonterminal).contains(terminal))
        .map(|terminal| Member::First(nonterminal, terminal));
    let follow = columns()
        .filter(|&terminal| sets.follow(nonterminal).contains(terminal))
        .map(|terminal| Member::Follow(nonterminal, terminal));
    for member in nullable.into_iter().chain(first).chain(follow) {
        page.push(fact(grammar, member).link(Link::Member(member)));
        if Some(member) == open {
            let start = page.rows.len();
            page.indented(4, |page| write_reasons(page, grammar, member));
            page.rows[start..].iter_mut().for_each(|row| row.link = None);
        }
    }
}

pub fn write_reasons(page: &mut Page, grammar: &Grammar, member: Member) {
    let reasons = grammar.reasons(member);
    for (position, &Reason { member, item }) in reasons.iter().enumerate() {
        let (rule, next) = (grammar.items.rule(item), reasons.get(position + 1).map(|reason| reason.member));
        let here = grammar.items.next(item).map_or("", |symbol| grammar.label(symbol));
        let how = match (member, next) {
            (Member::Nullable(_), _) if here.is_empty() => "is empty".into(),
            (Member::Nullable(_), _) => "has only nullable symbols".into(),
            (Member::First(..), _) => format!("can start with {here}"),
            (Member::Follow(..), None) if rule == RuleId::ACCEPT => format!("ends the input after {here}"),
            (Member::Follow(_, terminal), None) => format!("has {} after {here}", grammar.label(terminal)),
            (Member::Follow(..), Some(Member::First(after, _))) => {
                format!("has {} after {here}", grammar.name(after))
            }
            (Member::Follow(..), Some(_)) => format!("can end with {here}"),
        };
        let row = if position == 0 {
            Row::of(Tone::Dim, "because ")
        } else {
            Row::of(Tone::Dim, "and ").then(fact(grammar, member)).dim(" because ")
        };
        page.wrap(
            phrases::with_line(
                grammar,
                rule,
                row.then(phrases::rule(grammar, rule)).plain(format!("  {how}")),
            ),
            2,
        );
    }
}
