//! The names that some code has. Code that names a token may hand it to the parser in a way that lrdbg does not follow.

use rustc_hash::FxHashSet;

use crate::base::unseen::is_alphanumeric_or_accent;
use crate::grammar::{Grammar, Terminal, edit};
use crate::input::lexer::{Lexer, LexerRuleId};
use crate::syntax::Kind;
use crate::syntax::code;

/// With these, an action of the grammar changes the lookahead.
const LOOKAHEAD_NAMES: [&str; 2] = ["yychar", "YYBACKUP"];

/// Names, and characters in their quotes.
#[derive(Default)]
pub(super) struct Mentions<'a>(FxHashSet<&'a str>);

impl<'a> Mentions<'a> {
    /// Those of a lexer's file, but for its patterns and the actions of the rules that are `left_out`.
    pub(super) fn of_lexer(
        lexer: &'a Lexer,
        grammar: &Grammar,
        left_out: impl Fn(LexerRuleId) -> bool,
    ) -> Self {
        let text = lexer.source.text.as_str();
        let mut mentions = Self::default();
        // Definitions of patterns stand among the code here, so what looks like a comment may be none.
        let head = &text[..lexer.rules.first().map_or(text.len(), |first| first.span.start())];
        mentions.0.extend(head.split(|c: char| !is_alphanumeric_or_accent(c) && c != '_'));
        mentions.0.extend(head.match_indices('\'').filter_map(|(at, _)| head.get(at..at + 3)));
        let next_starts = lexer.rules.iter().skip(1).map(|rule| rule.span.start()).chain([text.len()]);
        for ((id, rule), end) in lexer.rules.enumerated().zip(next_starts) {
            let after = text.get(rule.span.end()..end).unwrap_or_default();
            // The code after the last rule is no part of its action.
            let start = if left_out(id) { after.find("\n%%").unwrap_or(after.len()) } else { 0 };
            mentions.add_code(&after[start..], grammar);
        }
        mentions
    }

    /// Those of all the code in a grammar's file.
    pub(super) fn of_grammar(grammar: &'a Grammar) -> Self {
        let mut mentions = Self::default();
        for kind in [Kind::Prologue, Kind::Epilogue, Kind::Code, Kind::Action] {
            for block in grammar.syntax.all(kind) {
                mentions.add_code(grammar.source.slice(block.span()), grammar);
            }
        }
        mentions
    }

    /// Those of the grammar's code, if that may make tokens: it has its own `yylex`, or it sets the lookahead.
    pub(super) fn of_filter(grammar: &'a Grammar) -> Self {
        let mentions = Self::of_grammar(grammar);
        let outline = edit::outline(grammar);
        let own_name = [edit::name_prefix(grammar).unwrap_or("yy"), "lex"].concat();
        let is_defined = |name| outline.functions.contains_key(name) || outline.macros.contains_key(name);
        let is_filter = is_defined("yylex")
            || is_defined(&own_name)
            || LOOKAHEAD_NAMES.iter().any(|name| mentions.has_name(name));
        if is_filter { mentions } else { Self::default() }
    }

    fn add_code(&mut self, text: &'a str, grammar: &Grammar) {
        let words: Vec<_> = code::token_texts(text, grammar.syntax.language).into_iter().collect();
        for (at, &word) in words.iter().enumerate() {
            // The statement `NUM;` hands the token to nobody. It has lost its `return`.
            let starts_statement = at == 0 || ["{", ";"].contains(&words[at - 1]);
            let is_idle =
                starts_statement && words.get(at + 1) == Some(&";") && grammar.find_terminal(word).is_some();
            if !is_idle {
                self.0.insert(word);
            }
        }
    }

    pub(super) fn has_name(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// By any of the names that Bison gives it.
    pub(super) fn has_token(&self, grammar: &Grammar, token: Terminal) -> bool {
        let name = grammar.name(token);
        let prefix = grammar.settings.define("api.token.prefix").unwrap_or_default();
        ["", prefix, "make_"].iter().any(|start| self.has_name(&format!("{start}{name}")))
    }
}
