//! The edits that are tried, and how much each takes away.

use crate::grammar::edit::{PlannedLevel, Precedences, Ranked};
use crate::grammar::transform::{Refusal, Step, Transformed};
use crate::grammar::{Associativity, Grammar, Nonterminal, RuleId, Terminal};

/// No file can spell this name.
const STAND_IN_TOKEN: &str = "$level";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Edit {
    Remove(RuleId),
    /// Mid-rule actions, by their empty rules.
    RemoveActions(Vec<RuleId>),
    /// Moves each past so many symbols.
    DelayActions(Vec<RuleId>, usize),
    TurnList(Nonterminal),
    /// At every use.
    Inline(Vec<Nonterminal>),
    /// The nonterminal at one position of a rule.
    InlineAt(RuleId, usize),
    /// Gives a level to these tokens, and to these rules, which have no token to take one from.
    Rank {
        tokens: Vec<Terminal>,
        rules: Vec<RuleId>,
    },
}

/// The mildest first. Of two edits that end the same conflicts, the milder is the better explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Harm {
    /// It removes a rule that is proved to add no sentence.
    RemovesCovered,
    /// It writes operators into the rules that use them, where their levels apply.
    ExposesOperators,
    /// It gives precedence where that is the custom, or where a `%prec` asks for it.
    AddsUsualPrecedence,
    /// It changes one rule, and no sentence.
    Rearranges,
    /// It adds rules, and no sentence.
    Expands,
    /// It removes a rule, and perhaps sentences.
    RemovesRule,
    /// Precedence can silence any shift/reduce conflict, so with no other sign it says least.
    AddsOtherPrecedence,
}

impl Harm {
    pub fn may_lose_sentences(self) -> bool {
        self >= Self::RemovesRule
    }
}

impl Edit {
    pub(super) fn apply(&self, grammar: &Grammar) -> Result<Transformed, Refusal> {
        if let Self::Rank { tokens, rules } = self {
            return Ok(Transformed::unchanged(with_level(grammar, tokens, rules)));
        }
        let steps = self.steps(grammar);
        let mut result = steps.first().ok_or(Refusal::OtherForm)?.apply(grammar)?;
        for step in &steps[1..] {
            result = result.followed_by(step.apply(&result.grammar)?);
        }
        Ok(result)
    }

    /// Where there are several, they name only nonterminals, which keep their numbers from one to the next.
    pub fn steps(&self, grammar: &Grammar) -> Vec<Step> {
        let lhs = |&rule: &RuleId| grammar.rules[rule].lhs;
        match *self {
            Self::Remove(rule) => vec![Step::Remove(rule)],
            Self::RemoveActions(ref actions) => actions.iter().map(lhs).map(Step::Inline).collect(),
            Self::DelayActions(ref actions, distance) => {
                actions.iter().map(|action| Step::MoveAction(lhs(action), distance)).collect()
            }
            Self::TurnList(list) => vec![Step::TurnList(list)],
            Self::Inline(ref nonterminals) => nonterminals.iter().copied().map(Step::Inline).collect(),
            Self::InlineAt(host, position) => vec![Step::InlineAt(host, position)],
            Self::Rank { .. } => Vec::new(),
        }
    }

    /// The nonterminals whose rules it writes out.
    pub fn inlined(&self, grammar: &Grammar) -> Vec<Nonterminal> {
        match *self {
            Self::Inline(ref nonterminals) => nonterminals.clone(),
            Self::InlineAt(host, position) => Vec::from_iter(grammar.rules[host].rhs[position].nonterminal()),
            _ => Vec::new(),
        }
    }
}

/// One new level shows whether precedence settles the conflicts. Which order is right is not asked here.
fn with_level(grammar: &Grammar, tokens: &[Terminal], rules: &[RuleId]) -> Grammar {
    let stand_in = Ranked::Fresh(STAND_IN_TOKEN.into());
    let mut precedences = Precedences::of(grammar);
    for &rule in rules {
        precedences.overrides.insert(rule, Some(stand_in.clone()));
    }
    let members = tokens.iter().map(|&token| Ranked::Known(token)).chain([stand_in]).collect();
    // With `%right` the new level keeps its shifts, so few conflicts end merely by being cut off.
    precedences.levels.push(PlannedLevel::new(Associativity::Right, members));
    precedences.applied_to(grammar)
}
