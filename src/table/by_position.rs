//! Settles a cell as tree-sitter does, where a precedence belongs to the place of an item's dot.
//!
//! No token has a precedence. The shift has those of the kernel items that can go on with the lookahead:
//!
//! ```text
//! sum     → E + E •       prec.left(1)       the reduction
//! product → E • * E       prec.left(2)       the shift of *, which wins
//! ```
//!
//! 1. The reductions meet each other in the order of their items, and only those with the highest precedence stay.
//! 2. If every item is of one `repeat`, the shift goes.
//! 3. The shift wins if some of its items are higher than the reductions and none is lower, and the other way round.
//! 4. If all are equal, the reductions decide by their associativity, provided that they agree.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Action, Automaton, Cell, Contest, PositionRuling, Ruling};
use crate::grammar::{Associativity, Directives, Grammar, Item, Nonterminal, Rank, RuleId};

type Rules = SmallVec<[RuleId; 2]>;

fn rank(grammar: &Grammar, item: Item) -> &Rank {
    grammar.position(item).map_or(&Rank::Unranked, |position| &position.rank)
}

fn final_rank(grammar: &Grammar, rule: RuleId) -> &Rank {
    rank(grammar, grammar.items.last(rule))
}

fn final_associativity(grammar: &Grammar, rule: RuleId) -> Option<Associativity> {
    grammar.position(grammar.items.last(rule))?.associativity
}

/// The precedence of several reductions is that of the last, and any of their rules may stand in a list of `precedences`.
fn compare(directives: &Directives, grammar: &Grammar, item: Item, kept: &[RuleId]) -> Ordering {
    let rules = SmallVec::<[Nonterminal; 2]>::from_iter(kept.iter().map(|&rule| grammar.rules[rule].lhs));
    let of_kept = kept.last().map_or(&Rank::Unranked, |&last| final_rank(grammar, last));
    directives.compare((rank(grammar, item), &[grammar.lhs(item)]), (of_kept, &rules))
}

fn are_one_action(grammar: &Grammar, one: RuleId, other: RuleId) -> bool {
    let (one, other) = (&grammar.rules[one], &grammar.rules[other]);
    let marks = one.marks.as_ref().zip(other.marks.as_ref());
    one.lhs == other.lhs && one.rhs == other.rhs && marks.is_some_and(|(own, twin)| own.reduces_like(twin))
}

impl Contest {
    pub(super) fn by_position(
        grammar: &Grammar,
        automaton: &Automaton,
        cell: Cell,
        candidates: &[Action],
    ) -> Self {
        let mut contest = Self::won_by(candidates[0]);
        let (Some(directives), [_, _, ..]) = (&grammar.directives, candidates) else { return contest };
        let reductions = Rules::from_iter(candidates.iter().filter_map(|action| action.rule()));
        let mut kept = contest.highest_reductions(directives, grammar, reductions.clone());
        let mut shift = candidates[0].is_shift().then_some(candidates[0]);
        if shift.is_some() {
            let items = SmallVec::<[Item; 8]>::from_iter(automaton.shifting_items(grammar, cell));
            let list = reductions.first().map(|&rule| grammar.rules[rule].lhs).unwrap_or_default();
            let is_within_list = directives.is_list(list)
                && reductions.iter().all(|&rule| grammar.rules[rule].lhs == list)
                && items.iter().all(|&item| grammar.lhs(item) == list);
            let ruling = if is_within_list {
                Some(PositionRuling::WithinList)
            } else {
                against_shift(directives, grammar, &items, &kept)
            };
            if let Some(ruling) = ruling.map(Ruling::ByPosition) {
                contest.rulings.extend(kept.iter().map(|&rule| (rule, ruling)));
                if ruling.keeps_shift() { kept.clear() } else { shift = None }
            }
        }
        kept.sort_unstable();
        contest.survivors = shift.into_iter().chain(kept.into_iter().map(Action::Reduce)).collect();
        contest.chosen = contest.survivors[0];
        contest
    }

    fn highest_reductions(&mut self, directives: &Directives, grammar: &Grammar, mut rules: Rules) -> Rules {
        rules.sort_by_key(|&id| {
            let rule = &grammar.rules[id];
            let weight = rule.marks.as_ref().map(|marks| marks.weight);
            (rule.rhs.len(), rule.lhs, weight, final_rank(grammar, id), final_associativity(grammar, id))
        });
        let mut kept = Rules::new();
        for rule in rules {
            let Some(&last) = kept.last() else {
                kept.push(rule);
                continue;
            };
            if let Some(&twin) = kept.iter().find(|&&twin| are_one_action(grammar, twin, rule)) {
                self.rulings.push((rule, Ruling::ByPosition(PositionRuling::SameAs(twin))));
                continue;
            }
            match compare(directives, grammar, grammar.items.last(rule), &kept) {
                Ordering::Less => {
                    self.rulings.push((rule, Ruling::ByPosition(PositionRuling::BelowRule(last))))
                }
                Ordering::Equal => kept.push(rule),
                Ordering::Greater => {
                    let ruling = Ruling::ByPosition(PositionRuling::BelowRule(rule));
                    self.rulings.extend(kept.drain(..).map(|loser| (loser, ruling)));
                    kept.push(rule);
                }
            }
        }
        kept
    }
}

/// `None` if the shift and the reductions all stay.
fn against_shift(
    directives: &Directives,
    grammar: &Grammar,
    items: &[Item],
    kept: &[RuleId],
) -> Option<PositionRuling> {
    let (mut higher, mut lower) = (None, None);
    for &item in items {
        match compare(directives, grammar, item, kept) {
            Ordering::Greater => higher = higher.or(Some(item)),
            Ordering::Less => lower = lower.or(Some(item)),
            Ordering::Equal => {}
        }
    }
    let are_all =
        |side| !kept.is_empty() && kept.iter().all(|&rule| final_associativity(grammar, rule) == Some(side));
    match (higher, lower) {
        (Some(item), None) => Some(PositionRuling::BelowShift(item)),
        (None, Some(item)) => Some(PositionRuling::AboveShift(item)),
        (None, None) if are_all(Associativity::Left) => Some(PositionRuling::Left),
        (None, None) if are_all(Associativity::Right) => Some(PositionRuling::Right),
        _ => None,
    }
}
