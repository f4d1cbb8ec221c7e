//! Finds precedence levels that grant as many wishes as it can.
//!
//! The unknowns are the tokens with no level and the rules with no token. Each in turn is put where it
//! costs least: on a level that exists, or on a new one in any gap. A rule whose firm wishes still fail
//! then gets a `%prec` of its own, and everything is moved once more. This is a local search and may
//! miss the best answer, so its result is always tried on the table.

use std::collections::{BTreeMap, BTreeSet};

use super::{Decision, Wish, Wishes};
use crate::base::Index;
use crate::grammar::edit::{PlannedLevel, Precedences, Ranked};
use crate::grammar::{Associativity, Grammar, LevelId, RuleId, Symbol, Terminal};
use crate::table::Ruling;

/// The distance between two of the file's levels, which leaves room for new ones.
const GAP: i64 = 1 << 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Unknown {
    Mark(RuleId),
    Token(Terminal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Rank {
    height: i64,
    associativity: Associativity,
}

struct Solver<'a> {
    grammar: &'a Grammar,
    wishes: &'a Wishes,
    placed: BTreeMap<Unknown, Rank>,
    /// The token that a cell must be an error on. No single move would get it there.
    nonassociative: Option<Unknown>,
}

/// `wanted` are the wishes that are the point of it. `movable` may leave the level that it has.
pub(super) fn solve(
    grammar: &Grammar,
    wishes: &Wishes,
    wanted: &[(RuleId, Terminal)],
    movable: Option<Terminal>,
) -> Precedences {
    let nonassociative = movable
        .filter(|_| wanted.iter().any(|pair| wishes[pair].outcome == Decision::Error))
        .map(Unknown::Token);
    let mut solver = Solver { grammar, wishes, placed: BTreeMap::new(), nonassociative };
    if let Some(token) = nonassociative
        .filter(|&token| solver.rank(token).is_none_or(|rank| rank.associativity != Associativity::Nonassoc))
    {
        solver.place(token);
    }
    let can_have_mark = |rule: RuleId| !grammar.nonterminals[grammar.rules[rule].lhs].is_mid_rule;
    let wanted: Vec<_> = wanted.iter().copied().filter(|&(rule, _)| can_have_mark(rule)).collect();
    let mut unknowns: Vec<_> = wanted
        .iter()
        .flat_map(|&(rule, terminal)| [solver.unknown_of(rule), Unknown::Token(terminal)])
        .collect();
    unknowns.retain(|&unknown| solver.rank(unknown).is_none());
    // A sign that is also an infix operator, as in `- E`, must not drag that operator's level with it.
    let is_sign = |&rule: &RuleId| {
        let own = solver.unknown_of(rule);
        matches!(grammar.rules[rule].rhs[..], [Symbol::Terminal(sign), _] if own == Unknown::Token(sign) && wanted.iter().any(|pair| pair.1 == sign))
    };
    let signs: BTreeSet<_> =
        wanted.iter().map(|pair| pair.0).collect::<BTreeSet<_>>().into_iter().filter(is_sign).collect();
    for rule in signs {
        solver.place(Unknown::Mark(rule));
        unknowns.push(Unknown::Mark(rule));
    }
    unknowns.sort_unstable();
    unknowns.dedup();
    for _ in 0..3 {
        unknowns.iter().for_each(|&unknown| solver.place(unknown));
    }
    let failing = |solver: &Solver, rule: RuleId| {
        solver.pairs_of(Unknown::Mark(rule)).into_iter().map(|pair| solver.price(pair)).max()
    };
    let mut rules: Vec<_> =
        wishes.keys().map(|&(rule, _)| rule).filter(|&rule| can_have_mark(rule)).collect();
    rules.dedup();
    for rule in rules {
        if failing(&solver, rule) >= Some(Wish::FIRM) && solver.try_placing(Unknown::Mark(rule)) {
            unknowns.push(Unknown::Mark(rule));
        }
    }
    if let Some(terminal) = movable.filter(|_| wanted.iter().any(|&pair| solver.price(pair) >= Wish::KEEP)) {
        solver.try_placing(Unknown::Token(terminal));
    }
    for _ in 0..2 {
        unknowns.iter().rev().for_each(|&unknown| solver.place(unknown));
    }
    // A token may have been ranked only for the sake of a rule that has since got its own `%prec`.
    for &unknown in &unknowns {
        let pairs = solver.pairs_of(unknown);
        let (with, rank) = (solver.total(&pairs), solver.placed.remove(&unknown));
        if solver.total(&pairs) >= with.saturating_add(Wish::HINT) {
            solver.placed.extend(rank.map(|rank| (unknown, rank)));
        }
    }
    solver.precedences()
}

impl Solver<'_> {
    fn unknown_of(&self, rule: RuleId) -> Unknown {
        let token =
            self.grammar.precedence_token(rule).filter(|_| !self.placed.contains_key(&Unknown::Mark(rule)));
        token.map_or(Unknown::Mark(rule), Unknown::Token)
    }

    fn level_rank(&self, level: LevelId) -> Rank {
        Rank { height: GAP * level.index() as i64, associativity: self.grammar.levels[level].associativity }
    }

    fn rank(&self, unknown: Unknown) -> Option<Rank> {
        self.placed.get(&unknown).copied().or_else(|| match unknown {
            Unknown::Token(terminal) => Some(self.level_rank(self.grammar.terminals[terminal].level?)),
            Unknown::Mark(_) => None,
        })
    }

    /// The wishes that an unknown has a part in.
    fn pairs_of(&self, unknown: Unknown) -> Vec<(RuleId, Terminal)> {
        match unknown {
            Unknown::Mark(rule) => self
                .wishes
                .range((rule, Terminal::END)..)
                .map(|entry| *entry.0)
                .take_while(|pair| pair.0 == rule)
                .collect(),
            Unknown::Token(token) => self
                .wishes
                .keys()
                .copied()
                .filter(|&(rule, terminal)| terminal == token || self.unknown_of(rule) == unknown)
                .collect(),
        }
    }

    fn price(&self, pair @ (rule, terminal): (RuleId, Terminal)) -> u64 {
        let wish = self.wishes[&pair];
        let ranks = self.rank(self.unknown_of(rule)).zip(self.rank(Unknown::Token(terminal)));
        let Some((own, next)) = ranks else { return wish.if_unsettled };
        match Ruling::between(own.height.cmp(&next.height), next.associativity) {
            None => wish.if_unsettled,
            Some(ruling) if Decision::from(ruling) != wish.outcome => wish.if_other,
            Some(_) => u64::from((own.height == next.height) != wish.is_tie),
        }
    }

    fn total(&self, pairs: &[(RuleId, Terminal)]) -> u64 {
        pairs.iter().map(|&pair| self.price(pair)).fold(0, u64::saturating_add)
    }

    fn levels(&self) -> Vec<Rank> {
        let mut levels: Vec<_> = self
            .grammar
            .levels
            .indices()
            .map(|level| self.level_rank(level))
            .chain(self.placed.values().copied())
            .collect();
        levels.sort_by_key(|rank| rank.height);
        levels.dedup();
        levels
    }

    /// Where it costs the same, join a new level, else make one near the top, else join one of the file's.
    fn place(&mut self, unknown: Unknown) {
        use Associativity::{Left, Nonassoc, Precedence, Right};
        let before = self.placed.remove(&unknown);
        let (pairs, levels) = (self.pairs_of(unknown), self.levels());
        let gaps = levels
            .windows(2)
            .filter(|pair| pair[1].height - pair[0].height > 1)
            .map(|pair| pair[0].height.midpoint(pair[1].height));
        let (lowest, highest) =
            (levels.first().map(|rank| rank.height - GAP), levels.last().map_or(0, |rank| rank.height + GAP));
        let heights = [highest].into_iter().chain(gaps.rev()).chain(lowest);
        let kinds = &[Precedence, Left, Right, Nonassoc];
        let fresh =
            heights.flat_map(|height| kinds.iter().map(move |&associativity| Rank { height, associativity }));
        let (new, old): (Vec<_>, Vec<_>) =
            levels.iter().rev().partition(|rank| self.placed.values().any(|placed| placed == *rank));
        // A `%prec` that names some unrelated operator would mislead, so a rule joins a level only to gain by it.
        let (new, old) =
            if let Unknown::Mark(_) = unknown { (Vec::new(), [new, old].concat()) } else { (new, old) };
        let before = before.filter(|rank| matches!(unknown, Unknown::Token(_)) || !levels.contains(rank));
        let candidates: Vec<_> =
            new.into_iter().copied().chain(before).chain(fresh).chain(old.into_iter().copied()).collect();
        let must_not_associate = self.nonassociative == Some(unknown);
        let best = candidates
            .into_iter()
            .filter(|rank| !must_not_associate || rank.associativity == Nonassoc)
            .min_by_key(|&rank| {
                self.placed.insert(unknown, rank);
                self.total(&pairs)
            });
        self.placed.extend(best.map(|rank| (unknown, rank)));
    }

    /// Places an unknown that has a rank already, if that makes things better.
    fn try_placing(&mut self, unknown: Unknown) -> bool {
        let pairs = self.pairs_of(unknown);
        let (before, saved) = (self.total(&pairs), self.placed.clone());
        self.place(unknown);
        let is_better = self.total(&pairs).saturating_add(Wish::CUSTOM) < before;
        if !is_better {
            self.placed = saved;
        }
        is_better
    }

    fn precedences(&self) -> Precedences {
        let mut precedences = Precedences::of(self.grammar);
        for unknown in self.placed.keys() {
            if let Unknown::Token(terminal) = *unknown {
                precedences.remove(&Ranked::Known(terminal));
            }
        }
        let heights = self.grammar.levels.indices().map(|level| self.level_rank(level).height);
        let mut levels: BTreeMap<i64, PlannedLevel> = heights.zip(precedences.levels).collect();
        let (tokens, marks): (Vec<_>, Vec<_>) =
            self.placed.iter().partition(|(unknown, _)| matches!(unknown, Unknown::Token(_)));
        let mut names = Vec::new();
        for (&unknown, rank) in tokens.into_iter().chain(marks) {
            let level = levels
                .entry(rank.height)
                .or_insert_with(|| PlannedLevel::new(rank.associativity, Vec::new()));
            match unknown {
                Unknown::Token(terminal) => level.members.push(Ranked::Known(terminal)),
                Unknown::Mark(rule) => {
                    if level.members.is_empty() {
                        names.push(self.fresh_name(rule, &names));
                        level.members.extend(names.last().cloned().map(Ranked::Fresh));
                    }
                    precedences.overrides.insert(rule, level.members.first().cloned());
                }
            }
        }
        Precedences { levels: levels.into_values().collect(), overrides: precedences.overrides }
    }

    fn fresh_name(&self, rule: RuleId, taken: &[String]) -> String {
        let rule = &self.grammar.rules[rule];
        let lhs: String = self
            .grammar
            .name(rule.lhs)
            .to_uppercase()
            .chars()
            .filter(|c| c.is_ascii_alphanumeric() || *c == '_')
            .collect();
        let stem = if let [Symbol::Terminal(_), _] = rule.rhs[..] { "PREFIX" } else { "PREC" };
        let mut names = (1..).map(|number| {
            format!("{stem}_{lhs}{}", if number == 1 { String::new() } else { format!("_{number}") })
        });
        names.find(|name| self.grammar.find(name).is_none() && !taken.contains(name)).unwrap_or_default()
    }
}
