//! Gathers conflicts by their cause. One slip in a grammar can show in many ways, so the cause that a
//! conflict has on its own may give way to one that it shares with others.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::cause::reduced_rules;
use super::{Cause, Explanation};
use crate::grammar::{Grammar, Nonterminal, RuleId, Terminal};
use crate::search::Example;
use crate::table::{Action, ConflictId};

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
    let operators = Operators::new(grammar, &explanations);
    let keywords = Keywords::new(&explanations);

    let mut members = Vec::new();
    for (id, explanation) in ids.into_iter().zip(explanations) {
        let shared = match &explanation.cause {
            Cause::Method(_) | Cause::Cycle(_) | Cause::MidRule(_) => None,
            Cause::Operators(operand) => Some(Cause::Operators(operators.representatives[operand])),
            _ => operators.shared_cause(grammar, explanation).or_else(|| keywords.shared_cause(explanation)),
        };
        let cause = shared.unwrap_or_else(|| explanation.cause.clone());
        members.push(Member { id, explanation, cause });
    }
    // A conflict whose own cause is the group's shows it best.
    members.sort_by_key(|member| (member.cause != member.explanation.cause, member.id));

    let mut groups: Vec<Group> = Vec::new();
    let mut positions: FxHashMap<Cause, usize> = FxHashMap::default();
    for Member { id, explanation, cause } in members {
        let alone = Group::of(id, explanation);
        if let Some(&position) = positions.get(&cause) {
            groups[position].conflicts.push(id);
            groups[position].lookahead_rules.extend(alone.lookahead_rules);
        } else {
            positions.insert(cause.clone(), groups.len());
            groups.push(Group { cause, ..alone });
        }
    }
    groups.sort_by_key(|group| Reverse(group.conflicts.len()));
    groups
}

/// A conflict, and the cause that it is grouped under.
struct Member<'a> {
    id: ConflictId,
    explanation: &'a Explanation,
    cause: Cause,
}

/// An operator with no precedence is in conflict wherever it is used, not only beside other operators.
#[derive(Default)]
struct Operators {
    /// Operands that share such an operator go under one of them.
    representatives: FxHashMap<Nonterminal, Nonterminal>,
    /// For each such operator, the operand that it goes under.
    operands: FxHashMap<Terminal, Nonterminal>,
}

impl Operators {
    fn new(grammar: &Grammar, explanations: &[&Explanation]) -> Self {
        let mut by_operand: BTreeMap<Nonterminal, BTreeSet<Terminal>> = BTreeMap::new();
        for explanation in explanations {
            if let Cause::Operators(operand) = explanation.cause {
                let rules = reduced_rules(&explanation.actions);
                let tokens = grammar.tokens_without_precedence(rules, [explanation.cell.terminal]);
                by_operand.entry(operand).or_default().extend(tokens);
            }
        }
        let mut operators = Self::default();
        for (operand, tokens) in by_operand {
            let earlier = tokens.iter().find_map(|token| operators.operands.get(token));
            let representative = earlier.copied().unwrap_or(operand);
            operators.representatives.insert(operand, representative);
            for token in tokens {
                operators.operands.entry(token).or_insert(representative);
            }
        }
        operators
    }

    /// A conflict is theirs if giving them a precedence would settle it.
    fn shared_cause(&self, grammar: &Grammar, explanation: &Explanation) -> Option<Cause> {
        let [first, Action::Reduce(rule)] = explanation.actions[..] else { return None };
        if !first.is_shift() {
            return None;
        }
        let rule_token = grammar.precedence_token(rule)?;
        let lookahead = explanation.cell.terminal;
        let lacking = grammar.tokens_without_precedence([rule], [lookahead]);
        if !lacking.iter().all(|token| self.operands.contains_key(token)) {
            return None;
        }
        let operand = self.operands.get(&rule_token).or_else(|| self.operands.get(&lookahead))?;
        Some(Cause::Operators(*operand))
    }
}

/// A keyword that is also a name clashes with whatever stands next to it, often another such keyword.
/// The one that takes part in most conflicts is taken for the cause.
struct Keywords {
    /// For each name rule that is some conflict's own cause, how often it takes part in a conflict.
    counts: FxHashMap<RuleId, usize>,
}

impl Keywords {
    fn new(explanations: &[&Explanation]) -> Self {
        let mut counts = FxHashMap::default();
        for explanation in explanations {
            if let Cause::Keyword(rule) = explanation.cause {
                counts.insert(rule, 0);
            }
        }
        for rule in explanations.iter().flat_map(|explanation| &explanation.name_rules) {
            if let Some(count) = counts.get_mut(rule) {
                *count += 1;
            }
        }
        Self { counts }
    }

    fn shared_cause(&self, explanation: &Explanation) -> Option<Cause> {
        let rules = explanation.name_rules.iter().copied().filter(|rule| self.counts.contains_key(rule));
        let commonest = rules.min_by_key(|rule| (Reverse(self.counts[rule]), *rule))?;
        Some(Cause::Keyword(commonest))
    }
}
