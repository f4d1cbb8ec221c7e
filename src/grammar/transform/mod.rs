//! Transformations of a grammar's rules.
//!
//! A [`Step`] names one. Planning it gives a [`Rewrite`], which says what rules take the place of which, and
//! where each old symbol has gone. That is all that either of its two users needs: `apply` makes the new
//! model, with no text written or read, and `edit` writes the new rules into the file with their actions.
//!
//! ```text
//! 1  S → a O b       inline O       S → a b      from 1, with a at 0, rule 2 at 1, b at 1
//! 2  O → ε                          S → a x b    from 1, with a at 0, rule 3 at 1, b at 2
//! 3  O → x
//! ```
//!
//! Every step but [`Step::Remove`] keeps the sentences that the rules derive, and `covered` proves when that
//! one does. What precedence then makes of the new rules is for the caller to check.

mod apply;
mod covered;
mod inline;
mod lists;
mod own_token;
mod prefixes;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use super::{FreshNames, Grammar, Nonterminal, RightSide, RuleId, Symbol, Terminal};
use crate::base::Index;
pub use apply::Transformed;
pub use lists::turned_step;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    Remove(RuleId),
    /// Writes out a nonterminal's rules wherever it is used. A mid-rule action goes into the next action.
    Inline(Nonterminal),
    /// The same at one position of one rule.
    InlineAt(RuleId, usize),
    /// Writes out one rule wherever its left side is used, and leaves the other rules where they are.
    InlineRule(RuleId),
    /// Moves a mid-rule action past so many symbols. It must still have one after it.
    MoveAction(Nonterminal, usize),
    /// Makes one nonterminal of mid-rule actions that have the same code and the same symbols before them.
    ShareActions(Vec<Nonterminal>),
    /// Writes once what this rule and others of its nonterminal begin with.
    Factor(RuleId),
    /// `L → x | x , L` becomes `L → x | L , x`, or the other way round.
    TurnList(Nonterminal),
    /// A nonterminal whose rules all end in one list takes over that list's rules.
    JoinLists(Nonterminal),
    /// A nonterminal takes in the token that always follows it.
    Absorb(Nonterminal),
    RemoveLeftRecursion(Nonterminal),
}

/// Why a step cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The nonterminal stands in its own rules, so writing it out everywhere would never end.
    Recursive,
    TooManyRules,
    /// The rules do not have the form that the step needs.
    OtherForm,
    /// The start symbol would derive no sentence.
    NoSentence,
}

#[derive(Clone, Debug, Default)]
pub struct Rewrite {
    /// What takes the place of each rule that changes. The empty rule of a mid-rule action is never here: it
    /// goes wherever its nonterminal does.
    pub replaced: BTreeMap<RuleId, Vec<NewRule>>,
    /// Its number is the first after those of the grammar.
    pub added: Option<NewNonterminal>,
    /// A nonterminal that now also derives the token which followed it.
    pub lengthened: Option<Nonterminal>,
}

#[derive(Clone, Debug)]
pub struct NewNonterminal {
    pub name: String,
    /// Its value has this one's type.
    pub typed_like: Nonterminal,
    pub rules: Vec<NewRule>,
}

#[derive(Clone, Debug)]
pub struct NewRule {
    /// The old rule that it is made from.
    pub source: RuleId,
    pub rhs: RightSide,
    pub precedence_override: Option<Terminal>,
    pub semantics: Semantics,
}

impl NewRule {
    /// The old rules that are written out in it.
    pub fn inlined_rules(&self) -> impl Iterator<Item = RuleId> {
        let operands = match &self.semantics {
            Semantics::Carried(operands) | Semantics::Reversed(operands) => &operands[..],
            _ => &[],
        };
        operands.iter().filter_map(|operand| {
            if let Operand::Inlined { rule, .. } = *operand { Some(rule) } else { None }
        })
    }
}

/// What a new rule's action has to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Semantics {
    /// What its source's did. There is an operand for each symbol of the source.
    Carried(Vec<Operand>),
    /// The same, but the elements of a list now come in the other order.
    Reversed(Vec<Operand>),
    /// What the mid-rule action at this position of its source did.
    MidRuleAction(usize),
    /// Pass on the value of its last symbol.
    Forwards,
    /// The tree has another shape, and no old action fits it.
    Unknown,
}

/// Where a symbol of an old rule is in a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// Counted from 0. A negative position is on the stack, below the rule's own symbols.
    At(isize),
    /// One of its rules is written out from `start` on.
    Inlined {
        rule: RuleId,
        start: usize,
    },
    Gone,
}

impl Operand {
    fn at(position: usize) -> Self {
        Self::At(position as isize)
    }
}

impl Step {
    pub fn plan(&self, grammar: &Grammar) -> Result<Rewrite, Refusal> {
        match *self {
            Self::Remove(rule)
                if rule == RuleId::ACCEPT || grammar.is_action(grammar.rules[rule].lhs.into()) =>
            {
                Err(Refusal::OtherForm)
            }
            Self::Remove(rule) => Ok(Rewrite::replacing(rule, Vec::new())),
            Self::Inline(inner) => inline::everywhere(grammar, inner),
            Self::InlineAt(host, position) => inline::at(grammar, host, position),
            Self::InlineRule(rule) => inline::one_rule(grammar, rule),
            Self::MoveAction(action, distance) => prefixes::move_action(grammar, action, distance),
            Self::ShareActions(ref actions) => prefixes::share_actions(grammar, actions),
            Self::Factor(rule) => prefixes::factor(grammar, rule),
            Self::TurnList(list) => lists::turn(grammar, list),
            Self::JoinLists(outer) => lists::join(grammar, outer),
            Self::Absorb(inner) => lists::absorb(grammar, inner),
            Self::RemoveLeftRecursion(list) => lists::remove_left_recursion(grammar, list),
        }
    }

    pub fn apply(&self, grammar: &Grammar) -> Result<Transformed, Refusal> {
        self.plan(grammar)?.apply(grammar)
    }

    /// The rule that it is about, or the first of the nonterminal that it is about. The step must be possible.
    pub fn subject(&self, grammar: &Grammar) -> RuleId {
        match *self {
            Self::Remove(rule) | Self::InlineAt(rule, _) | Self::InlineRule(rule) | Self::Factor(rule) => {
                rule
            }
            Self::ShareActions(ref actions) => grammar.rules_of(actions[0])[0],
            Self::Inline(lhs)
            | Self::MoveAction(lhs, _)
            | Self::TurnList(lhs)
            | Self::JoinLists(lhs)
            | Self::Absorb(lhs)
            | Self::RemoveLeftRecursion(lhs) => grammar.rules_of(lhs)[0],
        }
    }

    /// Whether a node of a new tree may overlap one of the old. The other steps only add or drop nodes.
    pub fn moves_brackets(&self) -> bool {
        matches!(
            self,
            Self::TurnList(_) | Self::JoinLists(_) | Self::Absorb(_) | Self::RemoveLeftRecursion(_)
        )
    }

    /// The same step for a grammar that numbers things otherwise.
    pub fn renumbered(
        &self,
        rule: impl Fn(RuleId) -> Option<RuleId>,
        nonterminal: impl Fn(Nonterminal) -> Option<Nonterminal>,
    ) -> Option<Self> {
        Some(match *self {
            Self::Remove(id) => Self::Remove(rule(id)?),
            Self::Inline(inner) => Self::Inline(nonterminal(inner)?),
            Self::InlineAt(id, position) => Self::InlineAt(rule(id)?, position),
            Self::InlineRule(id) => Self::InlineRule(rule(id)?),
            Self::MoveAction(action, distance) => Self::MoveAction(nonterminal(action)?, distance),
            Self::ShareActions(ref actions) => {
                Self::ShareActions(actions.iter().copied().map(nonterminal).collect::<Option<_>>()?)
            }
            Self::Factor(id) => Self::Factor(rule(id)?),
            Self::TurnList(list) => Self::TurnList(nonterminal(list)?),
            Self::JoinLists(outer) => Self::JoinLists(nonterminal(outer)?),
            Self::Absorb(inner) => Self::Absorb(nonterminal(inner)?),
            Self::RemoveLeftRecursion(list) => Self::RemoveLeftRecursion(nonterminal(list)?),
        })
    }
}

impl Rewrite {
    fn replacing(rule: RuleId, new: Vec<NewRule>) -> Self {
        Self { replaced: BTreeMap::from([(rule, new)]), ..Self::default() }
    }

    /// A rule has the level of its last token. Where that would be another one, this gives a `%prec` to what is
    /// made of these rules, so that they keep theirs.
    pub fn keep_levels(&mut self, grammar: &Grammar, rules: &[RuleId]) {
        let added = self.added.iter_mut().flat_map(|added| &mut added.rules);
        for new in self.replaced.values_mut().flatten().chain(added) {
            let last_token = new.rhs.iter().rev().find_map(|symbol| symbol.terminal());
            let level =
                new.precedence_override.or(last_token).and_then(|token| grammar.terminals[token].level);
            let is_its_heir = matches!(new.semantics, Semantics::Carried(_) | Semantics::Reversed(_));
            if is_its_heir && rules.contains(&new.source) && level != grammar.rule_level(new.source) {
                new.precedence_override = grammar.precedence_token(new.source);
            }
        }
    }

    pub fn new_rules(&self) -> impl Iterator<Item = &NewRule> {
        self.replaced.values().flatten().chain(self.added.iter().flat_map(|added| &added.rules))
    }
}

impl NewNonterminal {
    fn named(grammar: &Grammar, owner: Nonterminal, suffix: &str, typed_like: Nonterminal) -> Self {
        let name = FreshNames::beside(grammar).take(&format!("{}_{suffix}", grammar.name(owner)));
        Self { name, typed_like, rules: Vec::new() }
    }

    pub fn symbol(grammar: &Grammar) -> Symbol {
        Nonterminal::new(grammar.nonterminals.len()).into()
    }
}

impl NewRule {
    /// It has its source's `%prec`.
    fn new(grammar: &Grammar, source: RuleId, rhs: RightSide, semantics: Semantics) -> Self {
        let precedence_override = grammar.rules[source].precedence_override.map(|(terminal, _)| terminal);
        Self { source, rhs, precedence_override, semantics }
    }
}

/// Some of a rule's symbols in another order, and where each has gone. `order` has their old positions.
fn selection(grammar: &Grammar, rule: RuleId, order: &[usize]) -> (RightSide, Vec<Operand>) {
    let old = &grammar.rules[rule].rhs;
    let mut operands = vec![Operand::Gone; old.len()];
    for (position, &from) in order.iter().enumerate() {
        operands[from] = Operand::at(position);
    }
    (order.iter().map(|&from| old[from]).collect(), operands)
}
