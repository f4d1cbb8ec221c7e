//! The edits that are tried, and how much each takes away.

use crate::grammar::edit::{PlannedLevel, Precedences, Ranked};
use crate::grammar::transform::{Draft, Refusal, Transformed};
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
            let ranked = with_level(grammar, tokens, rules);
            return Ok(Transformed { grammar: ranked, sources: grammar.rules.indices().collect() });
        }
        let mut draft = Draft::new(grammar);
        match *self {
            Self::Remove(rule) => draft.remove(rule),
            Self::RemoveActions(ref actions) => {
                for &action in actions {
                    draft.inline(grammar.rules[action].lhs)?;
                }
            }
            Self::DelayActions(ref actions, distance) => {
                for &action in actions {
                    draft.delay_action(grammar.rules[action].lhs, distance)?;
                }
            }
            Self::TurnList(list) => draft.turn_list(list)?,
            Self::Inline(ref nonterminals) => {
                for &inner in nonterminals {
                    draft.inline(inner)?;
                }
            }
            Self::InlineAt(host, position) => draft.inline_at(host, position)?,
            Self::Rank { .. } => {}
        }
        draft.finish()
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
