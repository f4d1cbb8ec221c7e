//! Takes the tokens out of the rules.
//!
//! Each string, regular expression and `token(…)` is a token, and equal ones are the same. A rule that is nothing but a
//! token becomes that token, unless the token is written elsewhere too: with `star: '*'` and a `'*'` in another rule,
//! `star` stays a nonterminal, and can take part in conflicts.

use rustc_hash::FxHashMap;

use super::expression::{Expression, Form, Marks, Piece};
use super::file::{Definition, File};
use crate::base::{Diagnostic, IndexVec, Span};
use crate::grammar::{Rank, TokenRule, TokenRuleId};
use crate::syntax::{SyntaxTree, literal};

/// A token with no name is called by its own text, if that is no longer.
const LONGEST_NAME: usize = 28;

/// tree-sitter keeps these classes to ASCII.
const CLASSES: [(char, &str); 3] = [('w', "0-9A-Za-z_"), ('s', r"\t-\r "), ('d', "0-9")];

pub(super) struct Tokens<'a> {
    tree: &'a SyntaxTree,
    pub(super) rules: IndexVec<TokenRuleId, TokenRule>,
    by_expression: FxHashMap<Expression, TokenRuleId>,
    use_counts: IndexVec<TokenRuleId, usize>,
    pub(super) by_name: FxHashMap<String, TokenRuleId>,
}

impl<'a> Tokens<'a> {
    /// Afterwards the file has only the rules that are nonterminals.
    pub(super) fn take_from(file: &mut File, tree: &'a SyntaxTree) -> Result<Self, Diagnostic> {
        let (rules, by_expression, use_counts, by_name) = Default::default();
        let mut tokens = Self { tree, rules, by_expression, use_counts, by_name };
        for name in file.externals.iter().filter_map(Expression::name) {
            if !file.rules.iter().any(|rule| rule.name == name) {
                let span =
                    file.externals.iter().find(|own| own.name() == Some(name)).map(|own| file.span(own));
                let token = tokens.add(TokenRule { span: span.unwrap_or_default(), ..TokenRule::default() });
                tokens.give_name(token, name);
            }
        }
        for rule in &mut file.rules {
            tokens.take(&mut rule.expression, &rule.name, &mut 0)?;
        }
        for external in &mut file.externals {
            tokens.take(external, "external", &mut 0)?;
        }
        let start = file.rules[0].name.clone();
        file.rules.retain(|rule| rule.name == start || !tokens.takes_name_of(rule));
        for external in &file.externals {
            let token = tokens.find(external).ok_or_else(|| {
                Diagnostic::error(
                    file.span(external),
                    "`externals` can have only tokens, and this is a nonterminal",
                )
            })?;
            tokens.rules[token].is_external = true;
        }
        Ok(tokens)
    }

    /// The token that a member of a list such as `extras` stands for.
    pub(super) fn find(&self, expression: &Expression) -> Option<TokenRuleId> {
        match &expression.form {
            Form::Name(name) => self.by_name.get(name).copied(),
            Form::Resolved(Piece::Token(token)) => Some(*token),
            _ => self.by_expression.get(expression).copied(),
        }
    }

    fn add(&mut self, rule: TokenRule) -> TokenRuleId {
        self.use_counts.push(0);
        self.rules.push(rule)
    }

    fn give_name(&mut self, token: TokenRuleId, name: &str) {
        (self.rules[token].name, self.rules[token].is_named) = (name.into(), !name.starts_with('_'));
        self.by_name.insert(name.into(), token);
    }

    fn takes_name_of(&mut self, rule: &Definition) -> bool {
        let Form::Resolved(Piece::Token(token)) = rule.expression.form else { return false };
        // A string is shown in the tree, and a hidden name would hide it.
        let would_hide = rule.name.starts_with('_') && self.rules[token].string.is_some();
        if self.use_counts[token] > 1 || would_hide {
            return false;
        }
        self.give_name(token, &rule.name);
        self.rules[token].span = rule.span;
        true
    }

    /// `count` is that of the owner's tokens that have been called after it.
    fn take(
        &mut self,
        expression: &mut Expression,
        owner: &str,
        count: &mut usize,
    ) -> Result<(), Diagnostic> {
        let only_token = Marks { is_token: true, ..Marks::default() };
        let pattern = match &expression.form {
            Form::Marked(marks) if **marks == only_token => &expression.parts[0],
            Form::Marked(marks) if marks.is_token => &*expression,
            Form::String(_) | Form::Regex { .. } => &*expression,
            _ => return expression.parts.iter_mut().try_for_each(|part| self.take(part, owner, count)),
        };
        let token = match self.by_expression.get(pattern) {
            Some(&known) => known,
            None => {
                let span = expression.written.0.map(|node| self.tree.node(node).span()).unwrap_or_default();
                let written = self.tree.source.slice(span);
                let name = if let Form::String(string) = &pattern.form {
                    literal::name_for(string)
                } else if written.len() <= LONGEST_NAME && !written.contains('\n') {
                    written.replace(", ", ",").replace(' ', "\\x20")
                } else {
                    *count += 1;
                    format!("{owner}_token{count}")
                };
                let token = self.add(TokenRule { name, ..token_rule(pattern, span)? });
                self.by_expression.insert(pattern.clone(), token);
                token
            }
        };
        self.use_counts[token] += 1;
        *expression = Expression::new(Form::Resolved(Piece::Token(token)), Vec::new(), expression.written);
        Ok(())
    }
}

pub(super) fn token_rule(pattern: &Expression, span: Span) -> Result<TokenRule, Diagnostic> {
    let mut rule = TokenRule { span, ..TokenRule::default() };
    let mut regex = String::new();
    write_regex(pattern, &mut regex, &mut rule.inner_ranks)
        .map_err(|message| Diagnostic::error(span, message))?;
    let mut inside = pattern;
    if let Some(marks) = pattern.marks() {
        (rule.is_immediate, inside) = (marks.is_immediate, &pattern.parts[0]);
        if let Rank::Number(rank) = marks.rank {
            rule.rank = rank;
        }
    }
    if let Form::String(string) = &inside.form {
        if string.is_empty() {
            return Err(
                Diagnostic::error(span, "a token cannot be the empty string").help("use `optional` instead")
            );
        }
        rule.string = Some(string.clone());
    }
    Ok(TokenRule { regex: Some(regex), ..rule })
}

fn write_regex(pattern: &Expression, regex: &mut String, ranks: &mut Vec<i32>) -> Result<(), String> {
    match &pattern.form {
        Form::Name(name) => return Err(format!("a token cannot have the rule `{name}` in it")),
        Form::String(string) => {
            regex_syntax::escape_into(string, regex);
            return Ok(());
        }
        Form::Regex { text, ignores_case } => {
            let text = with_ascii_classes(text);
            if let Err(error) = regex_syntax::ast::parse::Parser::new().parse(&text) {
                return Err(format!("this regular expression is wrong: {}", error.kind()));
            }
            regex.extend([if *ignores_case { "(?i:" } else { "(?:" }, &text]);
        }
        Form::Marked(marks) if let Rank::Number(rank) = marks.rank => {
            regex.push_str(&format!("(?<rank{}>", ranks.len()));
            ranks.push(rank);
        }
        _ => regex.push_str("(?:"),
    }
    for (position, part) in pattern.parts.iter().enumerate() {
        if position > 0 && pattern.form == Form::Choice {
            regex.push('|');
        }
        write_regex(part, regex, ranks)?;
    }
    regex.push_str(if pattern.form == Form::Repeat { ")+" } else { ")" });
    Ok(())
}

fn with_ascii_classes(text: &str) -> String {
    let mut plain = String::new();
    let mut characters = text.chars();
    while let Some(c) = characters.next() {
        let escaped = if c == '\\' { characters.next() } else { None };
        match CLASSES.iter().find(|(letter, _)| Some(*letter) == escaped.map(|own| own.to_ascii_lowercase()))
        {
            Some(&(letter, members)) => {
                plain.extend([if escaped == Some(letter) { "[" } else { "[^" }, members, "]"])
            }
            None => plain.extend([c].into_iter().chain(escaped)),
        }
    }
    plain
}
