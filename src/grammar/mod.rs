//! The grammar: its model, its reader, the sets that follow from it, and edits to its text.

mod annotations;
pub mod digraph;
pub mod edit;
mod item;
mod lint;
pub mod read;
pub mod rewrite;
mod sets;
mod shortest;
pub mod terminal_set;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::base::{Diagnostic, Index, IndexVec, Source, Span, index_type, words};
pub use annotations::{Annotations, Operation, Routine, RoutineId};
pub use item::{Item, Items};
pub use sets::{Member, Reason, Sets};
pub use shortest::{Move, Shortest};

index_type!(
    /// The terminals that rules use come first, in order of use, so an edit to the declarations
    /// renumbers none of those that the automaton knows.
    pub Terminal
);
index_type!(pub Nonterminal);
index_type!(pub RuleId);
index_type!(
    /// A precedence level. A later one binds tighter.
    pub LevelId
);

impl Terminal {
    pub const END: Self = Self(0);
    pub const ERROR: Self = Self(1);
}

impl Nonterminal {
    pub const ACCEPT: Self = Self(0);
}

impl RuleId {
    pub const ACCEPT: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

impl Symbol {
    pub fn terminal(self) -> Option<Terminal> {
        if let Self::Terminal(terminal) = self { Some(terminal) } else { None }
    }

    pub fn nonterminal(self) -> Option<Nonterminal> {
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
pub struct TerminalInfo {
    /// As in JSON: `NUM`, `'+'`, `"=>"` or `$end`.
    pub name: String,
    /// As the file writes it, which differs from `name` for the end marker and in arrow notation.
    pub written: String,
    /// As the screen shows it: `NUM`, `+`, `=>` or `$`.
    pub label: String,
    /// With its quotes.
    pub alias: Option<String>,
    /// The characters that its literal or its alias stands for.
    pub text: Option<String>,
    /// Its declaration, or else its first mention.
    pub span: Span,
    /// Whether a `%token` line declares it.
    pub is_declared: bool,
    pub level: Option<LevelId>,
    /// grmtools' `%avoid_insert`.
    pub avoid_insert: bool,
}

#[derive(Clone, Debug, Default)]
pub struct NonterminalInfo {
    pub name: String,
    /// The left side of its first rule, or else its first mention.
    pub span: Span,
    /// Its useful rules.
    pub rules: Vec<RuleId>,
    pub is_nullable: bool,
    /// Whether it derives some string of terminals.
    pub is_productive: bool,
    pub is_mid_rule: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub lhs: Nonterminal,
    pub rhs: Vec<Symbol>,
    /// The right side, up to its final action.
    pub span: Span,
    /// Its `%prec`, and where that stands.
    pub mark: Option<(Terminal, Span)>,
    /// No sentence uses it.
    pub is_useless: bool,
    pub macros: RecoveryMacros,
}

/// What a rule's action does to yacc's error recovery, whatever else it does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RecoveryMacros {
    pub error_ok: bool,
    pub clear_input: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    Precedence,
}

impl Associativity {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Precedence];

    pub fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::Nonassoc => "%nonassoc",
            Self::Precedence => "%precedence",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Level {
    pub associativity: Associativity,
    /// The whole declaration, and the directive that opens it.
    pub span: Span,
    pub directive: Span,
    pub members: Vec<LevelMember>,
}

#[derive(Clone, Debug)]
pub struct LevelMember {
    pub terminal: Terminal,
    /// The name, with its token number if one follows.
    pub span: Span,
    pub has_number: bool,
    pub tag: Option<Span>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Yacc,
    /// `E -> E + T | T`
    Arrow,
}

/// Whose numbers the states and rules go by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Numbering {
    #[default]
    Textbook,
    Bison,
}

/// The declarations that are about the grammar as a whole.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub notation: Notation,
    pub expect: Option<(usize, Span)>,
    pub expect_rr: Option<(usize, Span)>,
    /// Conflicts that single rules expect: shift/reduce and reduce/reduce.
    pub expected_by_rules: (usize, usize),
    pub defines: Vec<(String, String)>,
    pub no_default_precedence: bool,
    /// Where a new declaration can go: just before the first `%%`, or the first rule.
    pub declarations_end: usize,
    pub lacks_separator: bool,
}

impl Settings {
    pub fn define(&self, variable: &str) -> Option<&str> {
        self.defines.iter().rev().find(|(name, _)| name == variable).map(|(_, value)| value.as_str())
    }
}

#[derive(Debug, Default)]
pub struct Grammar {
    pub source: Arc<Source>,
    pub numbering: Numbering,
    pub terminals: IndexVec<Terminal, TerminalInfo>,
    /// How many of the terminals stand in rules, counting the end marker and `error`.
    pub used_terminals: usize,
    /// What a lexer's token counts as when the grammar does not have it.
    pub undefined: Terminal,
    pub nonterminals: IndexVec<Nonterminal, NonterminalInfo>,
    pub rules: IndexVec<RuleId, Rule>,
    pub items: Items,
    pub levels: IndexVec<LevelId, Level>,
    pub settings: Settings,
    pub annotations: Annotations,
    /// What the reader had to say. [`Self::warnings`] has more.
    remarks: Vec<Diagnostic>,
    /// Each name, literal and alias.
    names: FxHashMap<String, Symbol>,
    columns: OnceLock<Vec<Terminal>>,
    sets: OnceLock<Sets>,
    shortest: OnceLock<Shortest>,
}

impl Grammar {
    pub fn start(&self) -> Nonterminal {
        self.rules[RuleId::ACCEPT].rhs[0].nonterminal().expect("rule 0 is `$accept: START`")
    }

    pub fn sets(&self) -> &Sets {
        self.sets.get_or_init(|| Sets::new(self))
    }

    pub fn shortest(&self) -> &Shortest {
        self.shortest.get_or_init(|| Shortest::new(self))
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.names.get(name).copied()
    }

    pub fn find_terminal(&self, name: &str) -> Option<Terminal> {
        self.find(name)?.terminal()
    }

    /// Also takes `+` for `'+'`, as a user may well type it.
    pub fn terminal_called(&self, word: &str) -> Option<Terminal> {
        self.find_terminal(word)
            .or_else(|| self.terminals.indices().find(|&terminal| self.label(terminal) == word))
    }

    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    pub fn label(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal].label,
            nonterminal => self.name(nonterminal),
        }
    }

    /// Symbols as the screen shows them, with spaces between.
    pub fn labels<S: Into<Symbol>>(&self, symbols: impl IntoIterator<Item = S>) -> String {
        words::spaced(symbols.into_iter().map(|symbol| self.label(symbol)))
    }

    /// `E → E + E`
    pub fn rule_text(&self, rule: RuleId) -> String {
        let Rule { lhs, rhs, .. } = &self.rules[rule];
        let right = if rhs.is_empty() { "ε".into() } else { self.labels(rhs.iter().copied()) };
        format!("{} → {right}", self.name(*lhs))
    }

    /// `E → E • + E`
    pub fn item_text(&self, item: Item) -> String {
        let Rule { lhs, rhs, .. } = &self.rules[self.items.rule(item)];
        let mut right: Vec<_> = rhs.iter().map(|&symbol| self.label(symbol)).collect();
        right.insert(self.items.dot(item), "•");
        format!("{} → {}", self.name(*lhs), right.join(" "))
    }

    pub fn rule_line(&self, rule: RuleId) -> usize {
        self.source.line(self.rules[rule].span)
    }

    pub fn rules_of(&self, nonterminal: Nonterminal) -> &[RuleId] {
        &self.nonterminals[nonterminal].rules
    }

    pub fn useful_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.enumerated().filter(|(_, rule)| !rule.is_useless)
    }

    /// The nonterminals that the file has, which leaves out `$accept`.
    pub fn own_nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone + use<> {
        self.nonterminals.indices().skip(1)
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nonterminals[nonterminal].is_nullable)
    }

    /// The symbols at the front of `symbols` that can supply its first token.
    pub fn left_corners<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        solid.map_or(symbols, |position| &symbols[..=position])
    }

    /// The symbols after an item's dot.
    pub fn rest(&self, item: Item) -> &[Symbol] {
        &self.rules[self.items.rule(item)].rhs[self.items.dot(item)..]
    }

    pub fn lhs(&self, item: Item) -> Nonterminal {
        self.rules[self.items.rule(item)].lhs
    }

    pub fn uses_error(&self) -> bool {
        self.useful_rules().any(|(_, rule)| rule.rhs.contains(&Terminal::ERROR.into()))
    }

    pub fn is_used(&self, terminal: Terminal) -> bool {
        terminal.index() < self.used_terminals
    }

    /// The terminal whose precedence a rule has: that of its `%prec`, or else its last one.
    pub fn precedence_token(&self, rule: RuleId) -> Option<Terminal> {
        self.rules[rule].mark.map(|(terminal, _)| terminal).or_else(|| self.default_precedence_token(rule))
    }

    pub fn default_precedence_token(&self, rule: RuleId) -> Option<Terminal> {
        let last = self.rules[rule].rhs.iter().rev().find_map(|symbol| symbol.terminal());
        last.filter(|_| !self.settings.no_default_precedence)
    }

    pub fn rule_level(&self, rule: RuleId) -> Option<LevelId> {
        self.terminals[self.precedence_token(rule)?].level
    }

    /// The terminals in the order of a printed table: declared names, the others by use, and `$`.
    pub fn columns(&self) -> &[Terminal] {
        self.columns.get_or_init(|| {
            let mut columns: Vec<_> = (2..self.used_terminals).map(Terminal::new).collect();
            columns.sort_by_key(|&terminal| {
                let info = &self.terminals[terminal];
                if info.is_declared { info.span.start() } else { usize::MAX }
            });
            columns.extend(self.uses_error().then_some(Terminal::ERROR));
            columns.push(Terminal::END);
            columns
        })
    }

    /// Whether both have the same rules under the same numbers, and so the same automaton.
    pub fn has_rules_of(&self, other: &Self) -> bool {
        let used = self.used_terminals;
        self.rules.len() == other.rules.len()
            && (used, self.nonterminals.len()) == (other.used_terminals, other.nonterminals.len())
            && self.rules.iter().zip(other.rules.iter()).all(|(a, b)| a.lhs == b.lhs && a.rhs == b.rhs)
            && self.terminals.iter().zip(other.terminals.iter()).take(used).all(|(a, b)| a.name == b.name)
    }
}
