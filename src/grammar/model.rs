//! The grammar as numbered symbols and rules, and the questions about it that need no search.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::terminal_set::Terminals;
use super::{
    Annotations, Directives, Item, Items, Level, LevelId, Lexeme, Nonterminal, NonterminalInfo, Numbering,
    Rule, RuleId, Sets, Settings, Shortest, Symbol, Terminal, TerminalInfo,
};
use crate::base::{Diagnostic, Dialect, Index, IndexVec, Source, words};
use crate::syntax::{Conventions, RulePrecedence, SyntaxTree, code};

#[derive(Clone, Debug, Default)]
pub(crate) struct Grammar {
    pub(crate) source: Arc<Source>,
    /// What it was lowered from. Each origin is a node of this tree.
    pub(crate) syntax: Arc<SyntaxTree>,
    pub(crate) numbering: Numbering,
    pub(crate) terminals: IndexVec<Terminal, TerminalInfo>,
    /// How many of the terminals stand in rules, counting the end marker and `error`.
    pub(crate) used_terminals: usize,
    /// What a lexer's token counts as when the grammar does not have it.
    pub(crate) undefined: Terminal,
    pub(crate) nonterminals: IndexVec<Nonterminal, NonterminalInfo>,
    pub(crate) rules: IndexVec<RuleId, Rule>,
    pub(crate) items: Items,
    pub(crate) levels: IndexVec<LevelId, Level>,
    pub(crate) settings: Settings,
    pub(crate) annotations: Annotations,
    /// In the order in which the lexer tries them.
    pub(crate) lexemes: Arc<[Lexeme]>,
    /// Only for a grammar whose rules have [`Rule::marks`].
    pub(crate) directives: Option<Arc<Directives>>,
    /// The warnings that lowering gave. [`Self::warnings`] has more.
    pub(super) remarks: Vec<Diagnostic>,
    /// The warnings of slips for which the generator refuses the file. No edit may add one.
    pub(super) refusals: Vec<Diagnostic>,
    /// Each name, literal and alias.
    pub(super) names: FxHashMap<CompactString, Symbol>,
    pub(super) columns: OnceLock<Vec<Terminal>>,
    pub(super) uses_error: OnceLock<bool>,
    pub(super) sets: OnceLock<Sets>,
    pub(super) shortest: OnceLock<Arc<Shortest>>,
    pub(super) ordinary: OnceLock<Arc<Shortest>>,
}

impl Grammar {
    pub(crate) fn start(&self) -> Nonterminal {
        self.rules[RuleId::ACCEPT].rhs[0].nonterminal().expect("rule 0 is `$accept: START`")
    }

    /// The start symbol that inputs are parsed from. It is [`Self::start`] unless the file has several.
    pub(crate) fn start_of_inputs(&self) -> Nonterminal {
        let chosen = self.settings.starts.iter().find(|start| start.marker.is_none());
        chosen.map_or(self.start(), |start| start.nonterminal)
    }

    /// The tokens that pick the other start symbols.
    pub(crate) fn start_markers(&self) -> impl Iterator<Item = Terminal> {
        self.settings.starts.iter().filter_map(|start| start.marker)
    }

    /// The start symbol that a marker picks.
    pub(crate) fn start_of_marker(&self, marker: Terminal) -> Option<Nonterminal> {
        Some(self.settings.starts.iter().find(|start| start.marker == Some(marker))?.nonterminal)
    }

    pub(crate) fn can_be_in_input(&self, terminal: Terminal) -> bool {
        terminal != Terminal::ERROR && !self.terminals[terminal].is_marker
    }

    /// Whether Lemon's parser takes some tokens for others, and so accepts other inputs than its table does.
    pub(crate) fn has_fallbacks(&self) -> bool {
        self.settings.wildcard.is_some() || self.terminals.iter().any(|info| info.fallback.is_some())
    }

    /// Whether its own notation defines its tokens, and its lexer looks only for those that the parser can take.
    pub(crate) fn has_lexer_led_by_parser(&self) -> bool {
        !self.lexemes.is_empty() || self.directives.is_some()
    }

    /// A reason for which the generator refuses this grammar, and did not refuse the `earlier` version of it.
    pub(crate) fn new_refusal(&self, earlier: &Self) -> Option<&Diagnostic> {
        self.refusals.iter().find(|new| !earlier.refusals.iter().any(|old| old.message == new.message))
    }

    /// For naming it. What depends on it reads [`Self::conventions`].
    pub(crate) fn dialect(&self) -> Dialect {
        self.syntax.dialect
    }

    #[inline]
    pub(crate) fn conventions(&self) -> &'static Conventions {
        self.syntax.conventions()
    }

    pub(crate) fn find(&self, name: &str) -> Option<Symbol> {
        self.names.get(name).copied()
    }

    pub(crate) fn find_terminal(&self, name: &str) -> Option<Terminal> {
        self.find(name)?.terminal()
    }

    /// The terminal with the name or the alias that `terminal` has in another grammar.
    pub(crate) fn twin_of(&self, other: &Self, terminal: Terminal) -> Option<Terminal> {
        let TerminalInfo { name, alias, .. } = &other.terminals[terminal];
        self.find_terminal(name).or_else(|| self.find_terminal(alias.as_ref()?))
    }

    /// The terminal that a typed word means. Besides a name, it takes `+` for `'+'`.
    pub(crate) fn terminal_called(&self, word: &str) -> Option<Terminal> {
        self.find_terminal(word)
            .or_else(|| self.terminals.indices().find(|&terminal| self.label(terminal) == word))
    }

    pub(crate) fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    pub(crate) fn label(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal].label,
            Symbol::Nonterminal(Nonterminal::ACCEPT) => {
                self.settings.accept_label.as_deref().unwrap_or(self.name(Nonterminal::ACCEPT))
            }
            nonterminal => self.name(nonterminal),
        }
    }

    /// Symbols as the screen shows them, with spaces between.
    pub(crate) fn labels<S: Into<Symbol>>(&self, symbols: impl IntoIterator<Item = S>) -> String {
        words::spaced(symbols.into_iter().map(|symbol| self.label(symbol)))
    }

    /// `E → E + E`
    pub(crate) fn rule_text(&self, rule: RuleId) -> String {
        let Rule { lhs, rhs, .. } = &self.rules[rule];
        let right = if rhs.is_empty() { "ε".into() } else { self.labels(rhs.iter().copied()) };
        format!("{} → {right}", self.label(*lhs))
    }

    /// `E → E • + E`
    pub(crate) fn item_text(&self, item: Item) -> String {
        let Rule { lhs, rhs, .. } = &self.rules[self.items.rule(item)];
        let mut right: Vec<_> = rhs.iter().map(|&symbol| self.label(symbol)).collect();
        right.insert(self.items.dot(item), "•");
        format!("{} → {}", self.label(*lhs), right.join(" "))
    }

    /// `%prec TOKEN`, as the file would write it.
    pub(crate) fn override_text(&self, token: &str) -> String {
        let [before, after] = self.conventions().text.precedence_override;
        format!("{before}{token}{after}")
    }

    pub(crate) fn rule_line(&self, rule: RuleId) -> usize {
        self.source.line(self.rules[rule].span)
    }

    pub(crate) fn rules_of(&self, nonterminal: Nonterminal) -> &[RuleId] {
        &self.nonterminals[nonterminal].rules
    }

    pub(crate) fn useful_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.enumerated().filter(|(_, rule)| !rule.is_useless)
    }

    /// The nonterminals that the file has, which leaves out `$accept`.
    pub(crate) fn own_nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone + use<> {
        self.nonterminals.indices().skip(1)
    }

    pub(crate) fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nonterminals[nonterminal].is_nullable)
    }

    /// Whether the symbol stands for an action in the middle of a rule.
    pub(crate) fn is_action(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nonterminals[nonterminal].is_mid_rule)
    }

    /// Whether a mid-rule action has a statement in it.
    pub(crate) fn has_code(&self, action: Nonterminal) -> bool {
        let has_statement = |&rule: &RuleId| {
            code::has_statement(self.source.slice(self.rules[rule].span), self.syntax.language)
        };
        self.rules_of(action).iter().any(has_statement)
    }

    /// The symbols at the front of `symbols` that can supply its first token.
    pub(crate) fn left_corners<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let first_not_nullable = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        first_not_nullable.map_or(symbols, |position| &symbols[..=position])
    }

    /// The symbols after an item's dot.
    pub(crate) fn rest(&self, item: Item) -> &[Symbol] {
        &self.rules[self.items.rule(item)].rhs[self.items.dot(item)..]
    }

    pub(crate) fn lhs(&self, item: Item) -> Nonterminal {
        self.rules[self.items.rule(item)].lhs
    }

    pub(crate) fn uses_error(&self) -> bool {
        *self
            .uses_error
            .get_or_init(|| self.useful_rules().any(|(_, rule)| rule.rhs.contains(&Terminal::ERROR.into())))
    }

    pub(crate) fn is_used(&self, terminal: Terminal) -> bool {
        terminal.index() < self.used_terminals
    }

    /// The terminal whose precedence a rule has: that of its `%prec`, or else the one that its generator takes.
    pub(crate) fn precedence_token(&self, rule: RuleId) -> Option<Terminal> {
        match self.rules[rule].precedence_override {
            Some((token, _))
                if self.terminals[token].level.is_none()
                    && self.settings.conventions.ignores_override_without_level =>
            {
                let default = self.default_precedence_token(rule);
                Some(default.filter(|&own| self.terminals[own].level.is_some()).unwrap_or(token))
            }
            Some((token, _)) => Some(token),
            None => self.default_precedence_token(rule),
        }
    }

    fn default_precedence_token(&self, rule: RuleId) -> Option<Terminal> {
        if self.settings.no_default_precedence {
            return None;
        }
        let rule = &self.rules[rule];
        let mut terminals = rule.rhs.iter().filter_map(|symbol| symbol.terminal());
        if self.settings.conventions.rule_precedence == RulePrecedence::LastTerminal {
            return terminals.next_back();
        }
        let members = rule.expansion.iter().flat_map(|expansion| expansion.members.iter().copied());
        let with_level =
            members.chain(terminals.clone()).find(|&token| self.terminals[token].level.is_some());
        with_level.or(terminals.next())
    }

    pub(crate) fn rule_level(&self, rule: RuleId) -> Option<LevelId> {
        self.terminals[self.precedence_token(rule)?].level
    }

    /// Precedence settles a conflict only if the lookahead and the token of each of its rules have a
    /// level. These are the ones that do not.
    pub(crate) fn tokens_without_precedence(
        &self,
        rules: impl IntoIterator<Item = RuleId>,
        lookaheads: impl IntoIterator<Item = Terminal>,
    ) -> BTreeSet<Terminal> {
        let of_rules = rules.into_iter().filter_map(|rule| self.precedence_token(rule));
        of_rules.chain(lookaheads).filter(|&token| self.terminals[token].level.is_none()).collect()
    }

    /// The terminals in the order of a printed table: declared names, the others by use, and `$`.
    pub(crate) fn columns(&self) -> &[Terminal] {
        self.columns.get_or_init(|| {
            let mut columns: Vec<_> = self.real_terminals().collect();
            if self.uses_error() {
                columns.push(Terminal::ERROR);
            }
            columns.push(Terminal::END);
            columns.sort_by_key(|&terminal| self.column_order(terminal));
            columns
        })
    }

    /// The members of a set in the table's order.
    pub(crate) fn in_column_order(&self, set: Terminals) -> impl Iterator<Item = Terminal> {
        /// Sorting a member costs about as much as looking at this many columns.
        const COLUMNS_PER_MEMBER: usize = 32;
        let is_sparse = set.len() < self.used_terminals / COLUMNS_PER_MEMBER;
        let mut few = if is_sparse { set.iter().collect() } else { Vec::new() };
        few.sort_by_key(|&terminal| self.column_order(terminal));
        let columns = if is_sparse { &[] } else { self.columns() };
        few.into_iter().chain(columns.iter().copied().filter(move |&terminal| set.contains(terminal)))
    }

    fn column_order(&self, terminal: Terminal) -> impl Ord + use<> {
        let info = &self.terminals[terminal];
        let declared_at = if info.is_declared { info.span.start() } else { usize::MAX };
        (terminal == Terminal::END, terminal == Terminal::ERROR, declared_at, terminal)
    }

    /// The terminals that an input can have.
    pub(crate) fn real_terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        (2..self.used_terminals).map(Terminal::new)
    }

    /// Whether each of a rule's nonterminals derives some string of terminals.
    pub(super) fn is_productive(&self, rule: RuleId) -> bool {
        let mut inner = self.rules[rule].nonterminals();
        inner.all(|nonterminal| self.nonterminals[nonterminal].is_productive)
    }

    /// Whether both have the same rules under the same numbers, and so the same automaton.
    pub(crate) fn has_rules_of(&self, other: &Self) -> bool {
        let used = self.used_terminals;
        self.rules.len() == other.rules.len()
            && (used, self.nonterminals.len()) == (other.used_terminals, other.nonterminals.len())
            && self.rules.iter().zip(other.rules.iter()).all(|(a, b)| a.lhs == b.lhs && a.rhs == b.rhs)
            && self.terminals.iter().zip(other.terminals.iter()).take(used).all(|(a, b)| a.name == b.name)
    }
}

impl Items {
    /// Needs the grammar's rules, and which of its nonterminals are nullable.
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self::of_rules(&grammar.rules, |symbol| grammar.is_nullable(symbol))
    }
}
