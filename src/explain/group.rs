//! Gathers conflicts by their cause. One slip in a grammar can show in many ways, so the cause that a
//! conflict has on its own may give way to one that it shares with others.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{Cause, Explanation};
use crate::grammar::{Grammar, Nonterminal, RuleId, Terminal};
use crate::search::Example;
use crate::table::ConflictId;

#[derive(Clone, Debug)]
pub struct Group {
    pub cause: Cause,
    pub conflicts: Vec<ConflictId>,
    /// The rules that hold the lookahead in the examples.
    pub lookahead_rules: BTreeSet<RuleId>,
}

impl Group {
    pub fn of(id: ConflictId, explanation: &Explanation) -> Self {
        let lookahead_rules = explanation.examples.iter().filter_map(Example::lookahead_rule).collect();
        Self { cause: explanation.cause.clone(), conflicts: vec![id], lookahead_rules }
    }
}

/// The largest first, since mending it does most. Each starts with the conflicts that show its cause best.
pub fn groups<'a>(
    grammar: &Grammar,
    explanations: impl Iterator<Item = (ConflictId, &'a Explanation)>,
) -> Vec<Group> {
    let (ids, explanations): (Vec<_>, Vec<_>) = explanations.unzip();
    let (operators, keywords) = (Operators::new(grammar, &explanations), Keywords::new(&explanations));
    let blame = |(id, explanation): (ConflictId, &Explanation)| {
        let own = &explanation.cause;
        let shared = match own {
            Cause::Method(_) | Cause::Cycle(_) | Cause::MidRule(_) => None,
            Cause::Operators(operand) => Some(Cause::Operators(operators.leaders[operand])),
            _ => operators.blame(grammar, explanation).or_else(|| keywords.blame(explanation)),
        };
        let cause = shared.unwrap_or_else(|| own.clone());
        (cause != *own, Group { cause, ..Group::of(id, explanation) })
    };
    let mut blamed: Vec<_> = ids.into_iter().zip(explanations.iter().copied()).map(blame).collect();
    blamed.sort_by_key(|entry| (entry.0, entry.1.conflicts[0]));
    let (mut groups, mut numbers) = (Vec::<Group>::new(), FxHashMap::default());
    for (_, single) in blamed {
        let number = *numbers.entry(single.cause.clone()).or_insert(groups.len());
        match groups.get_mut(number) {
            Some(group) => {
                group.conflicts.extend(single.conflicts);
                group.lookahead_rules.extend(single.lookahead_rules);
            }
            None => groups.push(single),
        }
    }
    groups.sort_by_key(|group| Reverse(group.conflicts.len()));
    groups
}

/// An operator with no precedence is in conflict wherever it is used, not only beside other operators.
struct Operators {
    /// Operands that share such an operator go under one of them.
    leaders: FxHashMap<Nonterminal, Nonterminal>,
    unranked: FxHashMap<Terminal, Nonterminal>,
}

impl Operators {
    fn new(grammar: &Grammar, explanations: &[&Explanation]) -> Self {
        let mut by_operand: BTreeMap<Nonterminal, BTreeSet<Terminal>> = BTreeMap::new();
        for explanation in explanations {
            if let Cause::Operators(operand) = explanation.cause {
                by_operand.entry(operand).or_default().extend(lacking_precedence(grammar, explanation));
            }
        }
        let mut all = Self { leaders: FxHashMap::default(), unranked: FxHashMap::default() };
        for (operand, tokens) in by_operand {
            let leader = tokens.iter().find_map(|token| all.unranked.get(token).copied()).unwrap_or(operand);
            all.leaders.insert(operand, leader);
            tokens.into_iter().for_each(|token| _ = all.unranked.entry(token).or_insert(leader));
        }
        all
    }

    /// A conflict is theirs if giving them a precedence would settle it.
    fn blame(&self, grammar: &Grammar, explanation: &Explanation) -> Option<Cause> {
        let [shift, reduce] = explanation.actions[..] else { return None };
        grammar.precedence_token(reduce.rule()?).filter(|_| shift.is_shift())?;
        let operands =
            lacking_precedence(grammar, explanation).map(|token| self.unranked.get(&token).copied());
        operands.collect::<Option<Vec<_>>>()?.first().copied().map(Cause::Operators)
    }
}

/// Those of a conflict's lookahead and its rules' tokens that have no level.
fn lacking_precedence(grammar: &Grammar, explanation: &Explanation) -> impl Iterator<Item = Terminal> {
    let own = explanation.actions.iter().filter_map(|action| grammar.precedence_token(action.rule()?));
    own.chain([explanation.cell.terminal]).filter(|&token| grammar.terminals[token].level.is_none())
}

/// A keyword that is also a name clashes with whatever stands next to it, often another such keyword.
/// The one that takes part in most conflicts gets the blame.
struct Keywords {
    charges: FxHashMap<RuleId, usize>,
}

impl Keywords {
    fn new(explanations: &[&Explanation]) -> Self {
        let keyword = |explanation: &&Explanation| {
            if let Cause::Keyword(rule) = explanation.cause { Some((rule, 0)) } else { None }
        };
        let mut charges: FxHashMap<_, _> = explanations.iter().filter_map(keyword).collect();
        for suspect in explanations.iter().flat_map(|explanation| &explanation.suspects) {
            charges.entry(*suspect).and_modify(|count| *count += 1);
        }
        Self { charges }
    }

    fn blame(&self, explanation: &Explanation) -> Option<Cause> {
        let charged =
            explanation.suspects.iter().filter_map(|&rule| Some((self.charges.get(&rule)?, Reverse(rule))));
        charged.max().map(|(_, Reverse(rule))| Cause::Keyword(rule))
    }
}
