//! Nullable, FIRST and FOLLOW, and the rules behind a member.

use super::phrases;
use crate::grammar::{Grammar, Member, Nonterminal, Reason, RuleId};
use crate::report::{Link, Page, Row, Tone};

/// A table if that fits `width`, and otherwise a page for each nonterminal, since all the sets together
/// can be far larger than the grammar. `is_brief` keeps each set to one line.
pub fn pages(grammar: &Grammar, width: usize, is_brief: bool) -> impl Iterator<Item = Page> {
    const LABEL: usize = 10;
    const MOST_IN_A_TABLE: usize = 200;
    let (sets, room) = (grammar.sets(), if is_brief { width.saturating_sub(LABEL) } else { usize::MAX });
    let name = |nonterminal| phrases::symbol(grammar, nonterminal).link(Link::Nonterminal(nonterminal));
    let members = move |set| phrases::terminals_within(grammar, set, room);
    let widest_name = grammar.own_nonterminals().map(|each| grammar.name(each).len()).max().unwrap_or(0);
    let is_narrow = |each| {
        widest_name + phrases::terminals_within(grammar, sets.first(each), 2 * width).width() + 30 <= width
    };
    let table = (grammar.nonterminals.len() <= MOST_IN_A_TABLE && grammar.own_nonterminals().all(is_narrow))
        .then(|| {
            let header =
                ["", "nullable", "FIRST", "FOLLOW"].map(|title| Row::of(Tone::Strong, title)).to_vec();
            let rows = grammar.own_nonterminals().map(|each| {
                let nullable =
                    Row::of(Tone::Plain, if grammar.is_nullable(each.into()) { "yes" } else { "no" });
                vec![name(each), nullable, members(sets.first(each)), members(sets.follow(each))]
            });
            Page::written(width, |page| page.columns([header].into_iter().chain(rows).collect()))
        });
    let singly = grammar.own_nonterminals().take(if table.is_some() { 0 } else { usize::MAX });
    table.into_iter().chain(singly.map(move |each| {
        Page::written(width, |page| {
            page.push(name(each).dim(if grammar.is_nullable(each.into()) { "  nullable" } else { "" }));
            page.wrap(Row::of(Tone::Dim, "  FIRST").padded(LABEL).then(members(sets.first(each))), LABEL);
            page.wrap(Row::of(Tone::Dim, "  FOLLOW").padded(LABEL).then(members(sets.follow(each))), LABEL);
        })
    }))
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
    let (sets, members) = (grammar.sets(), |set| grammar.in_column_order(set));
    let nullable = grammar.is_nullable(nonterminal.into()).then_some(Member::Nullable(nonterminal));
    let first = members(sets.first(nonterminal)).map(|terminal| Member::First(nonterminal, terminal));
    let follow = members(sets.follow(nonterminal)).map(|terminal| Member::Follow(nonterminal, terminal));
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
