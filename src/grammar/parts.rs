//! What a grammar is made of: symbols, rules, precedence levels and settings.
//!
//! A grammar is made anew at each edit, so its many short names and lists are kept off the heap.

use std::sync::Arc;

use compact_str::CompactString;
use smallvec::SmallVec;

use super::position::RuleMarks;
use crate::base::{Span, index_type};
use crate::syntax::code::{Certainty, Effects, Jumps};
use crate::syntax::{Associativity, ConflictConventions, NodeId};

index_type!(
    /// The terminals that rules use come first, in order of use, so an edit to the declarations
    /// renumbers none of those that the automaton knows.
    pub(crate) Terminal
);
index_type!(pub(crate) Nonterminal);
index_type!(pub(crate) RuleId);
index_type!(
    /// A precedence level. A later one binds tighter.
    pub(crate) LevelId
);

impl Terminal {
    pub(crate) const END: Self = Self(0);
    pub(crate) const ERROR: Self = Self(1);
}

impl Nonterminal {
    pub(crate) const ACCEPT: Self = Self(0);
}

impl RuleId {
    pub(crate) const ACCEPT: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

impl Symbol {
    pub(crate) fn terminal(self) -> Option<Terminal> {
        if let Self::Terminal(terminal) = self { Some(terminal) } else { None }
    }

    pub(crate) fn nonterminal(self) -> Option<Nonterminal> {
        if let Self::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }
}

impl From<Terminal> for Symbol {
    fn from(terminal: Terminal) -> Self {
        Self::Terminal(terminal)
    }
}

impl From<Nonterminal> for Symbol {
    fn from(nonterminal: Nonterminal) -> Self {
        Self::Nonterminal(nonterminal)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TerminalInfo {
    /// As in JSON: `NUM`, `'+'`, `"=>"` or `$end`.
    pub(crate) name: CompactString,
    /// As the file writes it, which differs from `name` for the end marker and in arrow notation.
    pub(crate) written: CompactString,
    /// As the screen shows it: `NUM`, `+`, `=>` or `$`.
    pub(super) label: CompactString,
    /// With its quotes.
    pub(crate) alias: Option<String>,
    /// The characters that its literal or its alias stands for.
    pub(crate) text: Option<String>,
    /// Its declaration, or else its first mention.
    pub(crate) span: Span,
    /// Whether a `%token` line declares it.
    pub(crate) is_declared: bool,
    pub(crate) level: Option<LevelId>,
    /// grmtools' `%avoid_insert`.
    pub(crate) avoid_insert: bool,
    /// Lemon's `%fallback`: what it is taken for where it does not fit.
    pub(crate) fallback: Option<Terminal>,
    /// Whether it only says which start symbol a sentence is from, or stands for a missing base case. No input has such a token.
    pub(super) is_marker: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct NonterminalInfo {
    pub(crate) name: CompactString,
    /// The left side of its first rule, or else its first mention.
    pub(crate) span: Span,
    /// Its useful rules.
    pub(crate) rules: SmallVec<[RuleId; 4]>,
    pub(super) is_nullable: bool,
    /// Whether it derives some string of terminals.
    pub(crate) is_productive: bool,
    pub(crate) is_mid_rule: bool,
    /// Whether it is what notation such as `x*` stands for.
    pub(crate) is_made: bool,
    /// Lark's `name.2`. Of two reductions, that with the higher one wins.
    pub(crate) priority: i64,
}

pub(crate) type RightSide = SmallVec<[Symbol; 4]>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Rule {
    pub(crate) lhs: Nonterminal,
    pub(crate) rhs: RightSide,
    pub(crate) origin: Origin,
    /// The right side, up to its final action.
    pub(crate) span: Span,
    /// Its `%prec`, and where that stands.
    pub(crate) precedence_override: Option<(Terminal, Span)>,
    /// No sentence uses it.
    pub(crate) is_useless: bool,
    /// What its action does to the parser. `None` if it has no action.
    pub(crate) effects: Option<Effects>,
    pub(crate) glr: GlrMarks,
    /// Happy's `%shift`: it loses to every other action.
    pub(crate) gives_way: bool,
    /// If it is read from a generator's report: each token that precedence weighed it against, and whether it won.
    pub(crate) recorded_choices: Vec<(Terminal, bool)>,
    /// How its symbols go with the text. `None` for a plain right side, whose node shows that.
    pub(crate) expansion: Option<Arc<Expansion>>,
    /// Only where precedence belongs to a place in a rule, as in tree-sitter.
    pub(crate) marks: Option<Arc<RuleMarks>>,
}

/// How a rule that was written out goes with the text.
#[derive(Debug)]
pub(crate) struct Expansion {
    /// For each symbol, the written one that it comes from.
    pub(crate) symbol_spans: Vec<Span>,
    /// The right sides of inline rules that have been written into it, or the first few of very many.
    pub(crate) inlined: Vec<NodeId>,
    /// In Lemon, the tokens of the written rule, with all members of each `A|B`. Its precedence comes from these.
    pub(super) members: Vec<Terminal>,
}

impl Rule {
    /// Those of its right side, in order.
    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> {
        self.rhs.iter().filter_map(|symbol| symbol.nonterminal())
    }

    #[inline]
    pub(crate) fn macros(&self) -> RecoveryMacros {
        let effects = self.effects.unwrap_or_default();
        RecoveryMacros {
            error_ok: effects.error_ok == Certainty::Always,
            clear_input: effects.clear_input == Certainty::Always,
        }
    }

    pub(crate) fn jumps(&self) -> Jumps {
        self.effects.unwrap_or_default().jumps
    }
}

/// What in the file a rule was made from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    /// Nothing: it is rule 0, and the file does not have that.
    #[default]
    Accept,
    Alternative(NodeId),
    /// An action in the middle of a right side, which becomes a nonterminal with one empty rule.
    MidRuleAction(NodeId),
    /// A right side that has notation such as `x*` or an inline rule in it, or stands in a rule with parameters or
    /// in a group. It may have made several rules.
    Expanded(NodeId),
    /// A library's rule, or one that joins several start symbols. Its span is that of what needs it.
    Supplied,
}

impl Origin {
    pub(crate) fn alternative(self) -> Option<NodeId> {
        if let Self::Alternative(node) | Self::Expanded(node) = self { Some(node) } else { None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Start {
    pub(super) nonterminal: Nonterminal,
    /// The token that stands before it in a sentence. The one that inputs are parsed from has none.
    pub(super) marker: Option<Terminal>,
    /// Happy's `%partial`
    pub(super) is_partial: bool,
    pub(super) span: Span,
}

/// What a rule's action does to yacc's error recovery, whatever else it does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct RecoveryMacros {
    pub(crate) error_ok: bool,
    pub(crate) clear_input: bool,
}

/// What a rule says to a GLR parser.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct GlrMarks {
    /// Its `%dprec`.
    pub(crate) dynamic_precedence: Option<u32>,
    /// The function that its `%merge` names.
    pub(crate) merger: Option<Box<str>>,
    /// Its action is a `%?{ }`.
    pub(crate) is_predicate: bool,
}

/// The conflicts that a rule says it takes part in. Once it gives one number, the other is 0 unless given.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RuleExpectation {
    pub(crate) rule: RuleId,
    pub(crate) shift_reduce: usize,
    pub(crate) reduce_reduce: usize,
    /// Its first `%expect` or `%expect-rr`.
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub(crate) associativity: Associativity,
    /// Its declaration. The levels of a grammar that is only being tried have none, and empty spans.
    pub(crate) origin: Option<NodeId>,
    pub(crate) span: Span,
    pub(crate) members: Vec<LevelMember>,
}

#[derive(Clone, Debug)]
pub(crate) struct LevelMember {
    pub(crate) terminal: Terminal,
    pub(crate) span: Span,
}

/// Whose numbers the states and rules go by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Numbering {
    #[default]
    Textbook,
    Bison,
}

impl Numbering {
    pub(crate) fn other(self) -> Self {
        if self == Self::Bison { Self::Textbook } else { Self::Bison }
    }
}

/// The declarations that are about the grammar as a whole.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    /// A copy of that part of the dialect's row, since a table reads it at every contested cell.
    pub(crate) conventions: ConflictConventions,
    pub(crate) starts: Vec<Start>,
    /// What text for people calls `$accept`, such as `S'`, if it goes by the textbook.
    pub(super) accept_label: Option<String>,
    /// Lemon's `%wildcard`: what any token is taken for where it does not fit.
    pub(crate) wildcard: Option<Terminal>,
    pub(crate) expect: Option<(usize, Span)>,
    pub(crate) expect_rr: Option<(usize, Span)>,
    /// In the order of the rules.
    pub(crate) rule_expectations: Vec<RuleExpectation>,
    /// Each variable, under the name that Bison has for it today, and its value without quotes or braces.
    pub(super) defines: Vec<(String, String)>,
    pub(super) no_default_precedence: bool,
    pub(crate) is_glr: bool,
}

impl Settings {
    pub(crate) fn define(&self, variable: &str) -> Option<&str> {
        self.defines.iter().rev().find(|(name, _)| name == variable).map(|(_, value)| value.as_str())
    }

    /// What a rule's own `%expect` and `%expect-rr` say, if it has either.
    pub(crate) fn expectation_of(&self, rule: RuleId) -> Option<&RuleExpectation> {
        let position =
            self.rule_expectations.binary_search_by_key(&rule, |expectation| expectation.rule).ok()?;
        Some(&self.rule_expectations[position])
    }

    /// Whether the generator keeps the states that precedence cuts off, and so counts their conflicts.
    pub(crate) fn keeps_unreachable_states(&self) -> bool {
        self.conventions.keeps_unreachable_states
            || matches!(self.define("lr.keep-unreachable-state"), Some("" | "true"))
    }
}
