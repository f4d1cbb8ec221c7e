//! Slips for which Menhir, Lemon, Happy or Jison refuses a file that still has a clear meaning here.
//!
//! Each is a warning, so that the file can be looked at. But no edit and no cure may add one.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Diagnostic, Dialect, Span};
use crate::grammar::{Grammar, Origin};
use crate::syntax::{Kind, Node};

pub fn refusal(dialect: Dialect, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(span, message).help(format!("{} refuses the file", dialect.title()))
}

pub fn find(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut finder = Finder { grammar, found: Vec::new() };
    match grammar.dialect() {
        Dialect::Menhir => {
            finder.precedence_names(|name| !name.starts_with('\''));
            finder.overrides_without_level();
            finder.menhirs_rules();
            finder.second_definitions();
        }
        Dialect::Happy => {
            finder.overrides_without_level();
            finder.second_definitions();
        }
        Dialect::Lemon => {
            finder.precedence_names(|name| name.starts_with(char::is_uppercase));
            finder.start_in_rule();
        }
        Dialect::Jison => finder.missing_semicolons(),
        _ => {}
    }
    finder.found
}

struct Finder<'a> {
    grammar: &'a Grammar,
    found: Vec<Diagnostic>,
}

impl<'a> Finder<'a> {
    fn add(&mut self, span: Span, message: impl Into<String>) {
        self.found.push(refusal(self.grammar.dialect(), span, message));
    }

    fn rules(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.grammar.syntax.root().children_of_kind(Kind::Rule)
    }

    fn precedence_names(&mut self, can_be_token: fn(&str) -> bool) {
        let grammar = self.grammar;
        let members = grammar
            .levels
            .iter()
            .flat_map(|level| &level.members)
            .map(|member| (member.terminal, member.span));
        let mut seen = FxHashSet::default();
        for (token, span) in members.chain(grammar.rules.iter().filter_map(|rule| rule.precedence_override)) {
            // Menhir has no literals, so a string that is still a name is no token's alias.
            let name = grammar.name(token);
            if (!can_be_token(name) || name.starts_with('"')) && seen.insert(token) {
                self.add(span, format!("{name} cannot be the name of a token"));
            }
        }
    }

    /// Menhir lets a `%prec` name a declared token that has no level.
    fn overrides_without_level(&mut self) {
        let grammar = self.grammar;
        let mut seen = FxHashSet::default();
        for (token, span) in grammar.rules.iter().filter_map(|rule| rule.precedence_override) {
            let info = &grammar.terminals[token];
            let is_allowed =
                info.level.is_some() || (info.is_declared && grammar.dialect() == Dialect::Menhir);
            if !is_allowed && seen.insert(token) {
                self.add(span, format!("`%prec` names {}, which is on no precedence line", info.name));
            }
        }
    }

    fn menhirs_rules(&mut self) {
        for rule in self.rules().filter(|rule| rule.child(Kind::Let).is_none()) {
            if let Some(last) = rule.children_of_kind(Kind::Alternative).last()
                && last.child(Kind::Action).is_none()
            {
                self.add(last.span(), "this right side has no action");
            }
        }
    }

    /// Menhir joins the definitions of a name that is `%public`.
    fn second_definitions(&mut self) {
        let mut first_heads = FxHashMap::default();
        for rule in self.rules().filter(|rule| !rule.children().any(|part| part.text() == "%public")) {
            if let Some(name) = rule.child(Kind::Head).and_then(Node::name)
                && let Some(first) = first_heads.insert(name.text(), name.span())
            {
                let warning = refusal(
                    self.grammar.dialect(),
                    name.span(),
                    format!("`{}` is defined twice", name.text()),
                );
                self.found.push(warning.related_to(first, "first defined here"));
            }
        }
    }

    fn start_in_rule(&mut self) {
        let grammar = self.grammar;
        let start = grammar.start();
        let mut users = grammar.rules.iter().filter(|rule| rule.origin != Origin::Accept);
        if let Some(user) = users.find(|rule| rule.rhs.contains(&start.into())) {
            let name = grammar.name(start);
            self.add(
                user.span,
                format!(
                    "the start symbol `{name}` stands on a right side; put a rule `top ::= {name}.` first"
                ),
            );
        }
    }

    fn missing_semicolons(&mut self) {
        for rule in self.rules().filter(|rule| rule.child(Kind::Semicolon).is_none()) {
            self.add(rule.child(Kind::Head).unwrap_or(rule).span(), "this rule does not end in `;`");
        }
    }
}
