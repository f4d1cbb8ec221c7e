//! Where the parts of a grammar stand in its text, and what a name there stands for.

use super::lower::Name;
use super::{Grammar, Item, Nonterminal, Origin, Position, RuleId, Symbol};
use crate::base::Span;
use crate::syntax::{self, Kind, Node, NodeId, Spacing, literal};

impl Grammar {
    /// The symbol that a token of the text names, in this version of the text or in another.
    pub(crate) fn symbol_named_by(&self, token: Node) -> Option<Symbol> {
        if !token.kind().is_name() {
            return None;
        }
        let name = Name::of(token);
        if let Some(symbol) = self.find(&name.text) {
            return Some(symbol);
        }
        if !name.is_literal() {
            return None;
        }
        // grmtools takes `"INT"`, `'INT'` and `INT` for one token.
        let text = literal::contents(&name.text);
        let terminal = self.find_terminal(&text).or_else(|| self.find_terminal(&literal::name_for(&text)))?;
        Some(terminal.into())
    }

    /// A symbol as the file writes it.
    pub(super) fn written(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal].written,
            Symbol::Nonterminal(Nonterminal::ACCEPT) => self.label(Nonterminal::ACCEPT),
            Symbol::Nonterminal(nonterminal) => self.source.slice(self.nonterminals[nonterminal].span),
        }
    }

    /// Whether the file writes `aSb` for three symbols.
    pub(crate) fn is_unspaced(&self) -> bool {
        self.syntax.guesses.spacing == Spacing::Unspaced
    }

    /// Written symbols as a right side of this file. Any of them with a prime may be a nonterminal that is yet to come.
    pub(super) fn right_side_text(&self, symbols: &[&str]) -> String {
        if !self.is_unspaced() {
            return symbols.join(" ");
        }
        let is_name = |name: &str| match self.find(name) {
            Some(Symbol::Terminal(terminal)) => self.terminals[terminal].is_declared,
            Some(Symbol::Nonterminal(_)) => true,
            None => name.ends_with('\'') && symbols.contains(&name),
        };
        syntax::run_together(symbols, &is_name)
    }

    /// Where most of a rule is written. Under `expr : sum`, where `sum` is inline, that is in a right side of `sum`.
    pub(crate) fn main_span(&self, rule: RuleId) -> Span {
        let rule = &self.rules[rule];
        let symbols = |alternative: NodeId| self.syntax.node(alternative).children_of_kind(Kind::Symbol);
        let inlined = rule.expansion.iter().flat_map(|expansion| expansion.inlined.iter().copied());
        let longest = inlined.max_by_key(|&alternative| symbols(alternative).count());
        let own_count = rule.origin.alternative().map_or(0, |own| symbols(own).count());
        let better = longest.filter(|&longest| symbols(longest).count() > own_count);
        better.and_then(|better| symbols(better).map(Node::span).reduce(Span::to)).unwrap_or(rule.span)
    }

    /// What the calls around an item's dot say, in a rule that has marks.
    pub(crate) fn position(&self, item: Item) -> Option<&Position> {
        let marks = self.rules[self.items.rule(item)].marks.as_ref()?;
        marks.positions.get(self.items.dot(item).checked_sub(1)?)
    }

    /// Whether it stands for one of tree-sitter's `repeat`s.
    pub(crate) fn is_repeat(&self, nonterminal: Nonterminal) -> bool {
        self.directives.as_ref().is_some_and(|directives| directives.is_list(nonterminal))
    }

    /// The call that gives an item its precedence, or else its rule.
    pub(crate) fn precedence_span(&self, item: Item) -> Span {
        let call = self.position(item).and_then(|position| position.rank_call.0);
        call.map_or(self.rules[self.items.rule(item)].span, |call| self.syntax.node(call).span())
    }

    /// Where each symbol of a rule's right side is written. That of a mid-rule action is the action.
    pub(crate) fn symbol_spans(&self, rule: RuleId) -> Vec<Span> {
        let rule = &self.rules[rule];
        if let Some(expansion) = &rule.expansion {
            return expansion.symbol_spans.clone();
        }
        let Origin::Alternative(alternative) = rule.origin else { return Vec::new() };
        let parts = self.syntax.node(alternative).children();
        // Only the last action can be the rule's own, and `take` leaves that out.
        let elements = parts.filter(|part| matches!(part.kind(), Kind::Symbol | Kind::Action));
        elements.take(rule.rhs.len()).map(Node::span).collect()
    }

    /// For each place of a rule's dot, the offset in the text at which it is shown. A rule that is not in the
    /// file has none.
    pub(crate) fn dot_offsets(&self, rule: RuleId) -> Vec<usize> {
        if self.rules[rule].origin.alternative().is_none() {
            return Vec::new();
        }
        let spans = self.symbol_spans(rule);
        let mut offsets: Vec<_> = spans.iter().map(|span| span.start()).collect();
        offsets.push(spans.last().unwrap_or(&self.rules[rule].span).end());
        offsets
    }
}
