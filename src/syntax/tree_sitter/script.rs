//! Finds where things stand in a grammar.js, from its tokens alone.
//!
//! A rule is a name, a colon and a function, as in `call: $ =>`. One that a helper makes, or that comes from another
//! grammar, is not found.

use rustc_hash::FxHashMap;

use super::reader::next_token;
use crate::base::Source;
use crate::syntax::tokens::{self, Token};
use crate::syntax::{Kind, literal};

/// In `name: ($, original) =>`, the arrow is the sixth token after the colon.
const MOST_TOKENS_BEFORE_ARROW: usize = 6;

pub(super) struct Script<'a> {
    pub(super) source: &'a Source,
    /// The first line on which each name stands before a colon.
    parts: FxHashMap<String, usize>,
    rules: FxHashMap<String, usize>,
    /// The lists of names, such as `[$.call, $.pair]`, from `conflicts` on.
    lists: FxHashMap<Vec<String>, usize>,
}

impl<'a> Script<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        let (parts, rules, lists) = Default::default();
        let mut script = Self { source, parts, rules, lists };
        let tokens = tokens::cut(&source.text, tokens::c_comment_length, next_token).tokens;
        for (position, token) in tokens.iter().enumerate() {
            let rest = &tokens[position + 1..];
            match token.kind {
                Kind::Identifier | Kind::String if rest[0].kind == Kind::Colon => {
                    script.add_name(token, &rest[1..])
                }
                Kind::OpenBracket if script.parts.contains_key("conflicts") => script.add_list(token, rest),
                _ => {}
            }
        }
        script
    }

    fn add_name(&mut self, token: &Token, after_colon: &[Token]) {
        let (written, line) = (self.source.slice(token.span), self.source.line(token.span));
        let name = if token.kind == Kind::String { literal::contents(written) } else { written.into() };
        let mut head =
            after_colon.iter().take(MOST_TOKENS_BEFORE_ARROW).take_while(|next| next.kind != Kind::Colon);
        // Before `rules:`, a name such as `word` is a part of the grammar and no rule.
        if self.parts.contains_key("rules") && head.any(|next| next.kind == Kind::Arrow) {
            self.rules.entry(name.clone()).or_insert(line);
        }
        self.parts.entry(name).or_insert(line);
    }

    fn add_list(&mut self, opener: &Token, rest: &[Token]) {
        let is_inside = |next: &&Token| matches!(next.kind, Kind::Pattern | Kind::Identifier | Kind::Comma);
        let names = rest.iter().take_while(is_inside).filter(|next| next.kind == Kind::Identifier);
        let names = names.map(|name| self.source.slice(name.span).to_owned()).collect();
        self.lists.entry(names).or_insert(self.source.line(opener.span));
    }

    pub(super) fn line_of_part(&self, name: &str) -> Option<usize> {
        self.parts.get(name).copied()
    }

    pub(super) fn line_of_rule(&self, name: &str) -> Option<usize> {
        self.rules.get(name).copied()
    }

    pub(super) fn line_of_list(&self, names: &[String]) -> Option<usize> {
        self.lists.get(names).copied()
    }
}
