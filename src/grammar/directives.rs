//! What a tree-sitter grammar says beside its rules: the order of named precedences, the conflicts that are meant, and
//! how its tokens are spelled.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::parts::{Nonterminal, Terminal};
use super::position::Rank;
use crate::base::{Index, IndexVec, Span, index_type};
use crate::syntax::NodeId;

index_type!(
    /// Of two tokens that match the same text, the earlier is taken if nothing else decides.
    pub(crate) TokenRuleId
);

#[derive(Debug, Default)]
pub(crate) struct Directives {
    /// The lists in `precedences`, each from the highest to the lowest.
    pub(crate) orders: Vec<Vec<OrderMember>>,
    pub(crate) conflicts: Vec<DeclaredConflict>,
    /// For what a `repeat` stands for, the rule that first has it.
    pub(crate) list_owners: IndexVec<Nonterminal, Option<Nonterminal>>,
    /// Whether a tree leaves out its node, and has its children in that place.
    pub(crate) is_hidden: IndexVec<Nonterminal, bool>,
    /// Whether `supertypes` or `extras` names it, so that it must stay a rule of its own.
    pub(crate) is_listed: IndexVec<Nonterminal, bool>,
    /// Each `prec`, `prec.left` and `prec.right` outside a token.
    pub(crate) precedence_calls: Vec<NodeId>,
    pub(crate) dynamic_calls: Vec<NodeId>,
    pub(crate) tokens: IndexVec<TokenRuleId, TokenRule>,
    /// The regular expressions of what is passed over before a token.
    pub(crate) separators: Vec<String>,
    pub(crate) word: Option<TokenRuleId>,
    pub(crate) reserved: Vec<Vec<TokenRuleId>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum OrderMember {
    Name(Arc<str>),
    Rule(Nonterminal),
}

/// An entry of `conflicts`.
#[derive(Debug)]
pub(crate) struct DeclaredConflict {
    /// In order.
    pub(crate) rules: Vec<Nonterminal>,
    /// One of its names that is a token, or is in `inline`. No conflict has such a name, so the entry matches none.
    pub(crate) stray_name: Option<String>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TokenRule {
    pub(crate) name: String,
    /// `None` if no rule has it.
    pub(crate) terminal: Option<Terminal>,
    pub(crate) span: Span,
    /// In the syntax of the `regex` crates. `None` if only the external scanner gives it.
    pub(crate) regex: Option<String>,
    /// The precedence of what the group `rank0`, `rank1` and so on of that expression matches.
    pub(crate) inner_ranks: Vec<i32>,
    /// The precedence of the whole token.
    pub(crate) rank: i32,
    /// Its characters, if it is a string.
    pub(crate) string: Option<String>,
    /// Nothing may be passed over before it.
    pub(crate) is_immediate: bool,
    pub(crate) is_external: bool,
    /// It may stand between any two tokens.
    pub(crate) is_extra: bool,
    /// Whether a tree shows it by its name.
    pub(crate) is_named: bool,
}

impl TokenRule {
    fn matches_like(&self, other: &Self) -> bool {
        (&self.regex, &self.inner_ranks, self.rank) == (&other.regex, &other.inner_ranks, other.rank)
            && (self.is_immediate, self.is_external) == (other.is_immediate, other.is_external)
    }
}

impl Directives {
    /// Which of two places has the higher precedence. Each comes with the rules that it is in. Numbers are compared as
    /// numbers, where no precedence is 0. Otherwise the first list that has both decides, and without one they are equal.
    pub(crate) fn compare(&self, one: (&Rank, &[Nonterminal]), other: (&Rank, &[Nonterminal])) -> Ordering {
        if let (Some(own), Some(others)) = (one.0.number(), other.0.number())
            && (own, others) != (0, 0)
        {
            return own.cmp(&others);
        }
        let is_of = |member: &OrderMember, (rank, rules): (&Rank, &[Nonterminal])| match member {
            OrderMember::Name(name) => matches!(rank, Rank::Name(own) if own == name),
            OrderMember::Rule(rule) => rules.contains(rule),
        };
        for order in &self.orders {
            let mut first_seen = None;
            for member in order {
                let seen = if is_of(member, one) {
                    Ordering::Greater
                } else if is_of(member, other) {
                    Ordering::Less
                } else {
                    continue;
                };
                if *first_seen.get_or_insert(seen) != seen {
                    return seen.reverse();
                }
            }
        }
        Ordering::Equal
    }

    /// Whether the tokens that both grammars have match the same texts, with the same things between them.
    pub(crate) fn spells_like(&self, other: &Self) -> bool {
        let others = FxHashMap::from_iter(other.tokens.iter().map(|token| (&token.name, token)));
        let is_alike =
            |token: &TokenRule| others.get(&token.name).is_none_or(|twin| token.matches_like(twin));
        self.separators == other.separators
            && self.special_tokens() == other.special_tokens()
            && self.tokens.iter().all(is_alike)
    }

    /// The names of the extras, of the word token, and of each set of reserved words.
    fn special_tokens(&self) -> Vec<Vec<&str>> {
        let name = |&id: &TokenRuleId| self.tokens[id].name.as_str();
        let extras = self.tokens.iter().filter(|token| token.is_extra).map(|token| token.name.as_str());
        let mut lists = vec![extras.collect(), self.word.iter().map(name).collect()];
        lists.extend(self.reserved.iter().map(|words| words.iter().map(name).collect()));
        lists
    }

    pub(crate) fn is_list(&self, nonterminal: Nonterminal) -> bool {
        self.list_owners.get(nonterminal.index()).is_some_and(Option::is_some)
    }

    /// The rule of the file that a nonterminal belongs to.
    pub(crate) fn owner(&self, nonterminal: Nonterminal) -> Nonterminal {
        self.list_owners.get(nonterminal.index()).copied().flatten().unwrap_or(nonterminal)
    }

    /// `rules` are in order.
    pub(crate) fn declares(&self, rules: &[Nonterminal]) -> bool {
        self.conflicts.iter().any(|entry| entry.matches(rules))
    }
}

impl DeclaredConflict {
    pub(crate) fn matches(&self, rules: &[Nonterminal]) -> bool {
        self.stray_name.is_none() && self.rules == rules
    }
}
