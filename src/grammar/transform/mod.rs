//! A grammar with some of its rules changed, made from the model alone: no text is written or read.
//!
//! A [`Draft`] is a list of rules to change freely. Each remembers the rule of the old grammar that it was
//! made from, and keeps that rule's origin and span. Symbols keep their numbers and their precedence, so
//! what is found in the new grammar can be told in terms of the old.
//!
//! ```text
//! 1  S → a O b       inline O       S → a b      from 1
//! 2  O → ε                          S → a x b    from 1
//! 3  O → x
//! ```

mod covered;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use super::{Grammar, Items, Nonterminal, NonterminalInfo, Numbering, RightSide, Rule, RuleId, Settings};
use super::{Symbol, lower};
use crate::base::IndexVec;

/// Inlining multiplies rules: ten optional parts in one rule make a thousand. Nobody would write that.
const MOST_ADDED_RULES: usize = 200;

/// Why a transformation was not made. The draft is of no use after one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The nonterminal stands in its own rules, so inlining it everywhere would never end.
    Recursive,
    TooManyRules,
    /// The nonterminal's rules are not those of a list that can be turned round.
    NotAList,
    /// The symbol is not in that place, or cannot go to the other.
    NoSuchPlace,
    /// The start symbol would derive no sentence.
    NoSentence,
}

#[derive(Clone)]
struct DraftRule {
    rule: Rule,
    source: RuleId,
}

#[derive(Clone)]
pub struct Draft<'a> {
    old: &'a Grammar,
    rules: Vec<DraftRule>,
}

pub struct Transformed {
    /// It has the old text, which its rules no longer match, so nothing of it should be edited. It is in
    /// the textbook's numbering.
    pub grammar: Grammar,
    /// For each of its rules, the old rule that it was made from.
    pub sources: IndexVec<RuleId, RuleId>,
}

impl<'a> Draft<'a> {
    /// Starts with the useful rules of `old`.
    pub fn new(old: &'a Grammar) -> Self {
        let rules = old.useful_rules().map(|(source, rule)| DraftRule { rule: rule.clone(), source });
        Self { old, rules: rules.collect() }
    }

    /// Takes out all that was made from `source`.
    pub fn remove(&mut self, source: RuleId) {
        self.rules.retain(|each| each.source != source || source == RuleId::ACCEPT);
    }

    /// Writes out the rules of `inner` wherever it is used, and drops them. Inlining the nonterminal of a
    /// mid-rule action takes the action away.
    pub fn inline(&mut self, inner: Nonterminal) -> Result<(), Refusal> {
        let symbol = Symbol::from(inner);
        if inner == Nonterminal::ACCEPT || inner == self.old.start() {
            return Err(Refusal::NoSuchPlace);
        }
        let bodies = self.rules_of(inner);
        if bodies.iter().any(|body| body.rhs.contains(&symbol)) {
            return Err(Refusal::Recursive);
        }
        self.rules.retain(|each| each.rule.lhs != inner);
        // A rule's copies take its place, and are looked at in turn for a further use.
        let mut index = 0;
        while let Some(host) = self.rules.get(index) {
            match host.rule.rhs.iter().position(|&other| other == symbol) {
                Some(position) => self.substitute(index, position, &bodies)?,
                None => index += 1,
            }
        }
        Ok(())
    }

    /// Writes out the rules of the nonterminal at one place of `host`, which must be unchanged so far.
    pub fn inline_at(&mut self, host: RuleId, position: usize) -> Result<(), Refusal> {
        let index = self.rules.iter().position(|each| each.source == host).ok_or(Refusal::NoSuchPlace)?;
        let inner = self.rules[index].rule.rhs.get(position).and_then(|symbol| symbol.nonterminal());
        match inner {
            Some(inner) if host != RuleId::ACCEPT => self.substitute(index, position, &self.rules_of(inner)),
            _ => Err(Refusal::NoSuchPlace),
        }
    }

    /// Makes `L → x | x , L` into `L → x | L , x`, or the other way. The separator and `x` may be any
    /// strings of symbols, and with an empty `x` the list is `L → ε | L ,`.
    pub fn turn_list(&mut self, list: Nonterminal) -> Result<(), Refusal> {
        let turned = turned_step(list, &self.rules_of(list))?;
        for DraftRule { rule, .. } in &mut self.rules {
            if rule.lhs == list && rule.rhs.contains(&list.into()) {
                rule.rhs = turned.clone();
            }
        }
        Ok(())
    }

    /// Moves the nonterminal of a mid-rule action past so many symbols. It must still have one after it.
    pub fn delay_action(&mut self, action: Nonterminal, distance: usize) -> Result<(), Refusal> {
        for DraftRule { rule, .. } in &mut self.rules {
            if let Some(position) = rule.rhs.iter().position(|&symbol| symbol == action.into()) {
                if position + distance + 1 >= rule.rhs.len() {
                    return Err(Refusal::NoSuchPlace);
                }
                rule.rhs[position..=position + distance].rotate_left(1);
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Transformed, Refusal> {
        let old = self.old;
        let sources = self.rules.iter().map(|each| each.source).collect();
        let without_rules = |info: &NonterminalInfo| NonterminalInfo { rules: [][..].into(), ..info.clone() };
        let mut grammar = Grammar {
            source: old.source.clone(),
            syntax: old.syntax.clone(),
            numbering: Numbering::Textbook,
            terminals: old.terminals.clone(),
            used_terminals: old.used_terminals,
            undefined: old.undefined,
            nonterminals: old.nonterminals.iter().map(without_rules).collect(),
            rules: self.rules.into_iter().map(|each| each.rule).collect(),
            items: Items::default(),
            levels: old.levels.clone(),
            // What a rule expected of the old table says nothing of the new.
            settings: Settings { rule_expectations: Vec::new(), ..old.settings.clone() },
            annotations: old.annotations.clone(),
            remarks: Vec::new(),
            names: old.names.clone(),
            columns: OnceLock::new(),
            uses_error: OnceLock::new(),
            sets: OnceLock::new(),
            shortest: OnceLock::new(),
        };
        lower::useless::find(&mut grammar);
        if !grammar.nonterminals[Nonterminal::ACCEPT].is_productive {
            return Err(Refusal::NoSentence);
        }
        grammar.items = Items::new(&grammar);
        Ok(Transformed { grammar, sources })
    }

    fn rules_of(&self, lhs: Nonterminal) -> Vec<Rule> {
        self.rules.iter().filter(|each| each.rule.lhs == lhs).map(|each| each.rule.clone()).collect()
    }

    /// Replaces the rule at `index` by a copy for each of `bodies`, with that body at `position`.
    fn substitute(&mut self, index: usize, position: usize, bodies: &[Rule]) -> Result<(), Refusal> {
        if self.rules.len() + bodies.len() > self.old.rules.len() + MOST_ADDED_RULES {
            return Err(Refusal::TooManyRules);
        }
        let host = self.rules[index].clone();
        let (before, after) = (&host.rule.rhs[..position], &host.rule.rhs[position + 1..]);
        let mut copies = Vec::new();
        for body in bodies {
            let mut copy = host.clone();
            copy.rule.rhs = before.iter().chain(&body.rhs).chain(after).copied().collect();
            // A body at the end is reduced where the copy now is, so its `%prec` is needed there.
            if after.is_empty() && copy.rule.precedence_override.is_none() {
                copy.rule.precedence_override = body.precedence_override;
            }
            copies.push(copy);
        }
        self.rules.splice(index..=index, copies);
        Ok(())
    }
}

/// The right side that the recursive rule of a list has once it is turned round. `rules` are the list's.
pub fn turned_step(list: Nonterminal, rules: &[Rule]) -> Result<RightSide, Refusal> {
    let itself = Symbol::from(list);
    let [one, other] = rules else { return Err(Refusal::NotAList) };
    let (base, step) = if one.rhs.contains(&itself) { (other, one) } else { (one, other) };
    let uses = base.rhs.iter().chain(&step.rhs).filter(|&&symbol| symbol == itself).count();
    if uses != 1 {
        return Err(Refusal::NotAList);
    }
    let element = &base.rhs[..];
    let after_list = step.rhs.strip_prefix(&[itself]).and_then(|rest| rest.strip_suffix(element));
    let before_list = step.rhs.strip_suffix(&[itself]).and_then(|rest| rest.strip_prefix(element));
    match (after_list, before_list) {
        (Some(separator), _) => Ok([element, separator, &[itself]].concat().into()),
        (_, Some(separator)) => Ok([&[itself], separator, element].concat().into()),
        (None, None) => Err(Refusal::NotAList),
    }
}
