//! Works out the pattern of each terminal, and finds the terminal that a literal in a rule stands for.
//!
//! A literal is the named terminal that has just its pattern, if there is one. Otherwise Lark makes a terminal, and
//! names it after its text. The user sees the literal in place of that name. But the name is kept, since it is the last
//! thing that the lexer's order goes by.

use rustc_hash::FxHashMap;

use super::definitions::Definitions;
use super::expression::{DefinitionId, Expression, Form};
use super::pattern::Pattern;
use crate::base::unseen::is_alphanumeric_or_accent;
use crate::base::{Diagnostic, IndexVec, Span, index_type, words};

index_type!(pub(super) TokenId);

/// Terminals that use one another are put together by recursion, and each may double the one before.
const DEEPEST_PATTERN: usize = 300;
const LONGEST_PATTERN: usize = 100_000;

const SIGNS: &str = ".,:;+-*/\\|?!@#$%^&_<>=\"'`~(){}[]\n\t ";
const NAMES_OF_SIGNS: &str = "DOT COMMA COLON SEMICOLON PLUS MINUS STAR SLASH BACKSLASH VBAR QMARK BANG AT HASH DOLLAR \
                              PERCENT CIRCUMFLEX AMPERSAND UNDERSCORE LESSTHAN MORETHAN EQUAL DBLQUOTE QUOTE BACKQUOTE \
                              TILDE LPAR RPAR LBRACE RBRACE LSQB RSQB NEWLINE TAB SPACE";

pub(super) struct Token {
    /// As Lark names it.
    pub(super) name: String,
    /// Its name in the file, or else its first literal.
    pub(super) shown: String,
    pub(super) span: Span,
    pub(super) priority: i64,
    /// `None` after `%declare`.
    pub(super) pattern: Option<Pattern>,
}

#[derive(Default)]
pub(super) struct Terminals {
    pub(super) all: IndexVec<TokenId, Token>,
    pub(super) by_name: FxHashMap<String, TokenId>,
    pub(super) by_pattern: FxHashMap<Pattern, TokenId>,
    /// Each literal of the rules, as it is written.
    pub(super) by_literal: FxHashMap<String, TokenId>,
    unnamed_count: usize,
}

impl Terminals {
    pub(super) fn of(definitions: &Definitions) -> Result<Self, Diagnostic> {
        let mut terminals = Self::default();
        let mut composer = Composer { definitions, known: FxHashMap::default() };
        for id in definitions.in_order() {
            let own = &definitions.all[id];
            if own.is_terminal {
                let pattern = own.body.as_ref().map(|_| composer.of_terminal(id, own.span, 0)).transpose()?;
                let (name, shown) = (own.name.clone(), own.name.clone());
                terminals.add(Token { name, shown, span: own.span, priority: own.priority, pattern });
            }
        }
        Ok(terminals)
    }

    /// A literal whose name is that of a declared terminal becomes its pattern.
    fn add(&mut self, token: Token) -> TokenId {
        let pattern = token.pattern.clone();
        let id = match self.by_name.get(&token.name) {
            Some(&declared) => declared,
            None => self.all.push(token),
        };
        self.by_name.insert(self.all[id].name.clone(), id);
        self.by_pattern.extend(pattern.clone().map(|pattern| (pattern, id)));
        self.all[id].pattern = pattern;
        id
    }

    pub(super) fn of_literal(&mut self, pattern: &Pattern, written: &str, span: Span) -> TokenId {
        let id = self.by_pattern.get(pattern).copied().unwrap_or_else(|| {
            let is_free =
                |name: &String| self.by_name.get(name).is_none_or(|&id| self.all[id].pattern.is_none());
            let name = natural_name(pattern).filter(is_free).unwrap_or_else(|| {
                self.unnamed_count += 1;
                format!("__ANON_{}", self.unnamed_count - 1)
            });
            let shown = words::escaped(written).into();
            self.add(Token { name, shown, span, priority: 0, pattern: Some(pattern.clone()) })
        });
        self.by_literal.insert(written.into(), id);
        id
    }
}

fn natural_name(pattern: &Pattern) -> Option<String> {
    if !pattern.is_string {
        return None;
    }
    let text = pattern.value.as_str();
    if text.len() == 1
        && let Some(position) = SIGNS.find(text)
    {
        return NAMES_OF_SIGNS.split(' ').nth(position).map(String::from);
    }
    if text == "\r\n" {
        return Some("CRLF".into());
    }
    let is_word =
        text.chars().all(|c| is_alphanumeric_or_accent(c) || c == '_') && !text.starts_with(char::is_numeric);
    is_word.then(|| text.to_uppercase())
}

struct Composer<'a> {
    definitions: &'a Definitions,
    /// `None` while the terminal is being put together.
    known: FxHashMap<DefinitionId, Option<Pattern>>,
}

impl Composer<'_> {
    fn of_terminal(&mut self, id: DefinitionId, span: Span, depth: usize) -> Result<Pattern, Diagnostic> {
        let definition = &self.definitions.all[id];
        let name = &definition.name;
        let Some(body) = definition.body.as_ref().filter(|_| definition.is_terminal) else {
            let message = format!("`{name}` has no pattern, so it cannot be part of a terminal");
            return Err(
                Diagnostic::error(span, message).help("a terminal is made of literals and other terminals")
            );
        };
        match self.known.get(&id) {
            Some(Some(pattern)) => return Ok(pattern.clone()),
            Some(None) => {
                let error = Diagnostic::error(span, format!("the terminal `{name}` is part of itself"));
                return Err(error.help("only a rule can be recursive"));
            }
            None => self.known.insert(id, None),
        };
        let pattern = self.of_expression(body, depth)?;
        if pattern.value.is_empty() {
            return Err(Diagnostic::error(definition.span, "a terminal cannot be empty"));
        }
        self.known.insert(id, Some(pattern.clone()));
        Ok(pattern)
    }

    fn of_expression(&mut self, expression: &Expression, depth: usize) -> Result<Pattern, Diagnostic> {
        let (mut parts, mut length) = (Vec::new(), 0);
        for part in &expression.parts {
            if depth > DEEPEST_PATTERN || length > LONGEST_PATTERN {
                break;
            }
            parts.push(self.of_expression(part, depth + 1)?);
            length += parts[parts.len() - 1].value.len();
        }
        if depth > DEEPEST_PATTERN || length > LONGEST_PATTERN {
            let message = "with the terminals that it uses, this pattern is too long or nests too deeply";
            return Err(Diagnostic::error(expression.span, message));
        }
        let count = match expression.form {
            Form::Bound(id) => return self.of_terminal(id, expression.span, depth + 1),
            Form::Literal(ref pattern, _) => return Ok(pattern.clone()),
            Form::Choice => return Ok(Pattern::choice(parts)),
            Form::Sequence(_) | Form::Name(_) | Form::Alias(_) => return Ok(Pattern::sequence(parts)),
            Form::Maybe => "?".into(),
            Form::Repetition(sign) => sign.into(),
            Form::Count(count, None) => format!("{{{count}}}"),
            Form::Count(least, Some(most)) => format!("{{{least},{most}}}"),
        };
        Ok(Pattern::sequence(parts).repeated(&count))
    }
}
