//! Cuts a text as Lark's *contextual* lexer does.
//!
//! The parser runs alongside, and the lexer looks only for the terminals that have an action in the state on top of its
//! stack. So `if` is a `NAME` wherever the keyword cannot come. If none of them matches, more terminals are tried, and the
//! one that is found is the syntax error. Where there is no table, all are tried.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::context::Context;
use super::indenter::Indenter;
use super::matching::{Match, NotFollowed, Patterns, Scanner};
use crate::base::{Diagnostic, IndexVec, Span, WarningKind, words};
use crate::grammar::{Grammar, Lexeme, Terminal};
use crate::input::digest::{Digest, Digests, TokenNames};
use crate::input::doubt::Doubt;
use crate::input::lexer::{ConditionId, Lexer, LexerRuleId, RuleResults, TokenOrigin};
use crate::input::token_list::TokenList;
use crate::table::{StateId, Table};

#[derive(Debug)]
pub(in crate::input) struct LarkLexer {
    pub(in crate::input) lexer: Arc<Lexer>,
    patterns: Patterns,
    /// Of the token that each rule gives. The lexer may serve another version of its grammar, which numbers them otherwise.
    names: IndexVec<LexerRuleId, Option<String>>,
}

impl LarkLexer {
    /// `None` unless the grammar defines its terminals.
    pub(in crate::input) fn of(grammar: &Grammar) -> Option<Self> {
        if grammar.lexemes.is_empty() {
            return None;
        }
        let rules =
            grammar.lexemes.iter().map(|own| (own.span, own.pattern.as_ref().map(|pattern| &*pattern.plain)));
        let lexer = Lexer::led_by_parser(grammar.source.clone(), rules);
        let names =
            grammar.lexemes.iter().map(|lexeme| Some(grammar.name(lexeme.terminal?).into())).collect();
        Some(Self { lexer: Arc::new(lexer), patterns: Patterns::new(grammar.lexemes.clone()), names })
    }

    /// It fails with an error where Lark's lexer would, and with a warning at a pattern that cannot be followed.
    pub(in crate::input) fn tokenize(
        &self,
        grammar: &Grammar,
        table: Option<&Table>,
        text: &str,
        tokens: &mut TokenList,
    ) -> Result<(), Diagnostic> {
        let mut scanners: FxHashMap<Vec<StateId>, Scanner> = FxHashMap::default();
        let mut context = table.map(Context::new);
        let mut indenter = Indenter::of(grammar);
        let newline = indenter.as_ref().map(|indenter| indenter.tokens.newline);
        let mut position = 0;
        let mut follows_dropped_line_end = false;
        while position < text.len() {
            let mut next_in = |states: Vec<StateId>| {
                let scanner =
                    scanners.entry(states).or_insert_with_key(|states| self.scanner(table, states, newline));
                self.patterns
                    .next(scanner, text, position)
                    .map_err(|cause| self.not_followed(cause, position))
            };
            let has_failed = context.as_ref().is_some_and(|context| context.has_failed);
            let mut found = next_in(context.as_ref().map(Context::states).unwrap_or_default())?;
            if found.is_none()
                && !has_failed
                && let Some(context) = &mut context
            {
                context.fail_after(&tokens.list);
                found = next_in(context.states())?;
            }
            if found.is_none() {
                found = next_in(Vec::new())?;
            }
            let Some(Match { rule, end, is_ignored }) = found else {
                if !has_failed {
                    tokens.is_refused = true;
                    return Err(no_terminal(text, position));
                }
                // Lark has stopped at the syntax error, so that is the one to report.
                tokens.has_unmatched_text = true;
                tokens.origins.push(TokenOrigin { rule: None, condition: ConditionId::INITIAL });
                return tokens
                    .push(grammar.undefined, Span::new(position, text.ceil_char_boundary(position + 1)));
            };
            let span = Span::new(position, end);
            position = end;
            if is_ignored {
                continue;
            }
            let terminal = self.terminal(grammar, rule).unwrap_or(grammar.undefined);
            let passed = match &mut indenter {
                Some(indenter) => {
                    indenter.pass(terminal, text, span).inspect_err(|_| tokens.is_refused = true)?
                }
                None => vec![terminal],
            };
            follows_dropped_line_end |= passed.is_empty();
            for passed in passed {
                if std::mem::take(&mut follows_dropped_line_end) || passed != terminal {
                    tokens.guess_next(&[passed], Doubt::Indentation);
                }
                if let Some(context) = &mut context {
                    context.take(&tokens.list, passed);
                }
                tokens.push(passed, if passed == terminal { span } else { Span::at(end) })?;
                tokens.origins.push(TokenOrigin { rule: Some(rule), condition: ConditionId::INITIAL });
            }
        }
        tokens.note_end(ConditionId::INITIAL);
        for dedent in indenter.map(Indenter::finish).unwrap_or_default() {
            tokens.guess_next(&[dedent], Doubt::Indentation);
            tokens.push(dedent, Span::at(text.len()))?;
            tokens.origins.push(TokenOrigin { rule: None, condition: ConditionId::INITIAL });
        }
        Ok(())
    }

    /// Whether a rule matches all of a text.
    pub(in crate::input) fn takes_alone(&self, rule: LexerRuleId, text: &str) -> bool {
        self.patterns.matches_whole(rule, text)
    }

    fn terminal(&self, grammar: &Grammar, rule: LexerRuleId) -> Option<Terminal> {
        grammar.find_terminal(self.names[rule].as_ref()?)
    }

    /// For the terminals that any of the states has an action for, or for all if there is no state. `newline` is always
    /// looked for.
    fn scanner(&self, table: Option<&Table>, states: &[StateId], newline: Option<Terminal>) -> Scanner {
        let (Some(table), [first, others @ ..]) = (table, states) else {
            return self.patterns.scanner(|_| true);
        };
        let mut wanted = table.automaton.wanted(*first);
        for &state in others {
            wanted.add(table.automaton.wanted(state).view());
        }
        if let Some(newline) = newline {
            wanted.insert(newline);
        }
        self.patterns.scanner(|rule| {
            self.terminal(&table.grammar, rule).is_some_and(|own| wanted.view().contains(own))
        })
    }

    pub(in crate::input) fn results(&self, grammar: &Grammar) -> IndexVec<LexerRuleId, RuleResults> {
        let mut all = IndexVec::filled(RuleResults::default(), self.names.len());
        for (rule, name) in self.names.enumerated() {
            if let Some(name) = name.as_ref().filter(|_| !self.patterns.lexeme(rule).is_ignored) {
                all[rule].add_named(name, grammar.find_terminal(name));
            }
        }
        all
    }

    pub(in crate::input) fn digests(&self, names: TokenNames) -> Digests {
        let (grammar, results) = (names.grammar, self.results(names.grammar));
        let digest = |rule: LexerRuleId| {
            let Lexeme { priority, is_ignored, string, pattern, .. } = self.patterns.lexeme(rule);
            let exact = pattern.as_ref().map(|pattern| &pattern.exact);
            let unread = exact.is_none().then_some(&grammar.source.text);
            Digest::of((priority, is_ignored, string, exact, unread, names.of(&results[rule].tokens)))
        };
        let actions: IndexVec<_, _> = self.names.indices().map(digest).collect();
        // The rules decide which terminals are looked for.
        let rules = grammar
            .useful_rules()
            .map(|(id, rule)| (grammar.rule_text(id), grammar.nonterminals[rule.lhs].priority));
        Digests {
            parser_code: Digest::of(Vec::from_iter(rules)),
            shared: Digest::of(Vec::from_iter(actions.iter())),
            ..Digests::of_actions(actions)
        }
    }

    fn not_followed(&self, NotFollowed(rule): NotFollowed, position: usize) -> Diagnostic {
        let line = self.lexer.source.line(self.lexer.rules[rule].span);
        let message = format!("lrdbg cannot follow the pattern of the terminal on line {line}");
        let help =
            "so it cuts this input by the names of the tokens; with --tokens you can name them exactly";
        Diagnostic::warning(WarningKind::NotFollowed, Span::at(position), message).help(help)
    }
}

fn no_terminal(text: &str, position: usize) -> Diagnostic {
    let end = text.ceil_char_boundary(position + 1);
    let message = format!("no terminal of the grammar matches at `{}`", words::escaped(&text[position..end]));
    let error = Diagnostic::error(Span::new(position, end), message);
    if text[position..].starts_with(char::is_whitespace) {
        return error.help("Lark passes over only the white space that `%ignore` names");
    }
    error
}
