//! Cuts one text. The parser runs alongside, and only the tokens that it can take are looked for.
//!
//! If none of them matches, the external scanner may have had one, and lrdbg does not run that. It then guesses a token
//! after which the text goes on, or says that it cannot go on. Where no external token can come, all tokens are tried,
//! and the one that is found is the syntax error.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Found, Scanner};
use super::context::Context;
use crate::base::{Budget, Diagnostic, Index, IndexVec, Span, WarningKind, words};
use crate::grammar::{Directives, Grammar, Terminal, TokenRuleId};
use crate::input::doubt::Doubt;
use crate::input::lexer::{ConditionId, LexerRuleId, TokenOrigin};
use crate::input::token_list::TokenList;
use crate::table::StateId;

/// In states of the automaton. A text takes a few dozen for each byte, unless it is read again and again in vain.
const WORK_PER_BYTE: usize = 500;
const SPARE_WORK: usize = 1_000_000;
/// An external scanner may give several tokens of no characters in a row, as for a line end and the end of a block.
const MOST_GUESSES_IN_A_ROW: usize = 3;
const MOST_NAMES: usize = 4;

pub(super) struct Cut<'a> {
    grammar: &'a Grammar,
    directives: &'a Directives,
    automaton: &'a Automaton,
    /// In `grammar`, which may be another version than the one that `directives` is from.
    terminals: IndexVec<TokenRuleId, Option<Terminal>>,
    text: &'a str,
    scanners: FxHashMap<Vec<StateId>, Rc<Scanner>>,
    budget: Budget<'static>,
}

/// A token, and the stacks after it. There are none for an extra, or if the parser cannot take it.
struct Next {
    found: Found,
    tops: Vec<usize>,
}

impl<'a> Cut<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        directives: &'a Directives,
        automaton: &'a Automaton,
        text: &'a str,
    ) -> Self {
        let terminals = directives
            .tokens
            .iter()
            .map(|rule| rule.terminal.and(grammar.find_terminal(&rule.name)))
            .collect();
        let budget = Budget::new(text.len().saturating_mul(WORK_PER_BYTE).saturating_add(SPARE_WORK));
        Self { grammar, directives, automaton, terminals, text, scanners: FxHashMap::default(), budget }
    }

    pub(super) fn run(
        mut self,
        mut context: Option<Context>,
        tokens: &mut TokenList,
    ) -> Result<(), Diagnostic> {
        let mut position = 0;
        loop {
            if let Some(context) = context.as_mut().filter(|context| !context.tops.is_empty()) {
                if let Some(end) = self.take_wanted(context, position, tokens)? {
                    position = end;
                    continue;
                }
                if self.is_at_end(context, &context.tops.clone(), position) {
                    break;
                }
                if let Some(end) = self.guess_external(context, position, tokens)? {
                    position = end;
                    continue;
                }
            }
            let all = self.scanner(context.as_mut(), &[]);
            let (token, span) = match self.scan(&all, position)? {
                Found::End => break,
                Found::Token(token, span) => (Some(token), span),
                Found::Nothing(at) => (None, Span::new(at, self.text.ceil_char_boundary(at + 1))),
            };
            position = span.end();
            if token.is_some_and(|token| self.directives.tokens[token].is_extra) {
                continue;
            }
            tokens.has_unmatched_text |= token.is_none();
            self.push(tokens, token, span)?;
            if let Some(context) = &mut context {
                context.fail_at(&tokens.list);
            }
        }
        tokens.note_end(ConditionId::INITIAL);
        Ok(())
    }

    fn push(&self, tokens: &mut TokenList, token: Option<TokenRuleId>, span: Span) -> Result<(), Diagnostic> {
        let rule = token.map(|token| LexerRuleId::new(token.index()));
        tokens.origins.push(TokenOrigin { rule, condition: ConditionId::INITIAL });
        tokens.push(token.and_then(|token| self.terminals[token]).unwrap_or(self.grammar.undefined), span)
    }

    fn scan(&self, scanner: &Scanner, position: usize) -> Result<Found, Diagnostic> {
        let found = self.automaton.next(self.directives, scanner, self.text, position, &self.budget);
        if self.budget.is_spent() {
            let message = "the tokens' patterns read this text again and again, which takes too long";
            return Err(
                Diagnostic::error(Span::at(position), message).help("with --tokens you can name its tokens")
            );
        }
        Ok(found)
    }

    /// For the extras and what these stacks want, or for all tokens if there is no stack.
    fn scanner(&mut self, context: Option<&mut Context>, tops: &[usize]) -> Rc<Scanner> {
        let states = context.as_ref().map(|context| context.states(tops)).unwrap_or_default();
        if let Some(known) = self.scanners.get(&states) {
            return known.clone();
        }
        let mut tokens = Vec::from_iter(self.directives.tokens.indices());
        let mut may_end = true;
        if let (Some(context), [first, ..]) = (context, &states[..]) {
            let (automaton, in_extras) = (&context.table.automaton, context.in_extras());
            let mut wanted = automaton.wanted(*first);
            for state in states.iter().copied().chain(context.states(&in_extras)) {
                wanted.add(automaton.wanted(state).view());
            }
            let is_wanted = |token| self.terminals[token].is_some_and(|own| wanted.view().contains(own));
            tokens.retain(|&token| self.directives.tokens[token].is_extra || is_wanted(token));
            may_end = wanted.view().contains(Terminal::END);
        } else {
            tokens.retain(|&token| !self.needs_its_place(token));
        }
        let scanner = Rc::new(self.automaton.scanner(self.directives, tokens, may_end));
        self.scanners.insert(states, scanner.clone());
        scanner
    }

    /// A pattern for the inside of a string is immediate, or matches a blank. It matches nearly anything, and would hide
    /// the token that the user sees at an error.
    fn needs_its_place(&self, token: TokenRuleId) -> bool {
        let rule = &self.directives.tokens[token];
        let matches_blank = || self.automaton.end_of(self.directives, token, " ", 0) == Some(1);
        rule.string.is_none() && !rule.is_extra && (rule.is_immediate || matches_blank())
    }

    /// The next token among those that the canonical states of these stacks have an action for.
    fn next(&mut self, context: &mut Context, tops: &[usize], position: usize) -> Result<Next, Diagnostic> {
        let mut scanner = self.scanner(Some(context), tops);
        loop {
            let found = self.scan(&scanner, position)?;
            let Found::Token(token, span) = found else { return Ok(Next { found, tops: Vec::new() }) };
            let Some(terminal) = self.terminals[token] else { return Ok(Next { found, tops: Vec::new() }) };
            let after = context.after(tops, terminal);
            let in_extras = if after.is_empty() { context.in_extras() } else { Vec::new() };
            if !after.is_empty()
                || self.directives.tokens[token].is_extra
                || context.is_allowed(&[tops, &in_extras].concat(), terminal)
            {
                return Ok(match self.as_word(context, token, span, &after) {
                    Some((other, span)) => {
                        let tops =
                            self.terminals[other].map(|own| context.after(tops, own)).unwrap_or_default();
                        Next { found: Found::Token(other, span), tops }
                    }
                    None => Next { found, tops: after },
                });
            }
            let others = scanner.tokens.iter().copied().filter(|&other| other != token).collect();
            scanner = Rc::new(self.automaton.scanner(self.directives, others, true));
        }
    }

    /// With a `word`, a keyword is never cut from the front of a longer word, and a reserved word is never a name.
    fn as_word(
        &self,
        context: &Context,
        token: TokenRuleId,
        span: Span,
        after: &[usize],
    ) -> Option<(TokenRuleId, Span)> {
        let (word, rules, text) = (self.directives.word?, &self.directives.tokens, &self.text[span.range()]);
        if token == word {
            let set = context
                .items(after)
                .filter_map(|item| Some(context.table.grammar.position(item)?.reserved))
                .max()?;
            let mut reserved = self.directives.reserved.get(set)?.iter();
            return Some((*reserved.find(|&&own| rules[own].string.as_deref() == Some(text))?, span));
        }
        let is_keyword = rules[token].string.is_some()
            && !rules[token].is_immediate
            && rules[token].rank == rules[word].rank
            && text.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && self.automaton.end_of(self.directives, word, text, 0) == Some(text.len());
        if !is_keyword {
            return None;
        }
        let end = self.automaton.end_of(self.directives, word, self.text, span.start())?;
        (end > span.end()).then(|| (word, Span::new(span.start(), end)))
    }

    /// Takes a token or an extra, and returns where it ends. A token that the rules allow is taken even if the parser
    /// fails on it.
    fn take_wanted(
        &mut self,
        context: &mut Context,
        position: usize,
        tokens: &mut TokenList,
    ) -> Result<Option<usize>, Diagnostic> {
        let tops = context.tops.clone();
        self.warn_of_scanner(context, position, tokens);
        let Next { found: Found::Token(token, span), tops: after } = self.next(context, &tops, position)?
        else {
            return Ok(None);
        };
        if after.is_empty() {
            if self.directives.tokens[token].is_extra {
                return Ok(Some(span.end()));
            }
            if let Some(end) = self.end_of_extra(context, position)? {
                return Ok(Some(end));
            }
            if let Some(end) = self.guess_external(context, position, tokens)? {
                return Ok(Some(end));
            }
        }
        self.push(tokens, Some(token), span)?;
        if after.is_empty() {
            context.fail_at(&tokens.list)
        } else {
            context.tops = after
        }
        Ok(Some(span.end()))
    }

    /// Of a nonterminal of `extras`, which is parsed on a stack of its own for as long as it can go on.
    fn end_of_extra(
        &mut self,
        context: &mut Context,
        mut position: usize,
    ) -> Result<Option<usize>, Diagnostic> {
        let mut tops = context.in_extras();
        while !tops.is_empty() {
            let is_complete = !context.after(&tops, Terminal::END).is_empty();
            match self.next(context, &tops, position)? {
                Next { found: Found::Token(_, span), tops: after } if !after.is_empty() => {
                    (tops, position) = (after, span.end())
                }
                _ if is_complete => return Ok(Some(position)),
                Next { found: Found::Token(token, span), .. } if self.directives.tokens[token].is_extra => {
                    position = span.end()
                }
                _ => {
                    return self
                        .externals(context, &tops)
                        .first()
                        .map_or(Ok(None), |&own| Err(self.needs_scanner(&[own], position)));
                }
            }
        }
        Ok(None)
    }

    fn is_at_end(&mut self, context: &mut Context, tops: &[usize], position: usize) -> bool {
        self.automaton.are_separators(self.directives, &self.text[position..])
            && context.is_allowed(tops, Terminal::END)
    }

    // The external scanner

    /// Those of its tokens that can come next.
    fn externals(&mut self, context: &mut Context, tops: &[usize]) -> Vec<TokenRuleId> {
        let mut tokens = self.scanner(Some(context), tops).tokens.clone();
        tokens.retain(|&token| {
            let rule = &self.directives.tokens[token];
            rule.is_external
                && (rule.is_extra || self.terminals[token].is_some_and(|own| context.is_allowed(tops, own)))
        });
        tokens
    }

    fn names(&self, tokens: &[TokenRuleId]) -> String {
        words::list(
            tokens.iter().map(|&token| format!("`{}`", self.directives.tokens[token].name)),
            "or",
            MOST_NAMES,
        )
    }

    /// It is asked before the grammar's own tokens are, so from the first such place on, no cut is certain.
    fn warn_of_scanner(&mut self, context: &mut Context, position: usize, tokens: &mut TokenList) {
        if !tokens.warnings.is_empty() || !self.directives.tokens.iter().any(|rule| rule.is_external) {
            return;
        }
        let externals = self.externals(context, &context.tops.clone());
        if !externals.is_empty() {
            let message = format!("the external scanner may give {} here", self.names(&externals));
            let help = "lrdbg does not run it, so tree-sitter may read the text otherwise; --tokens can name the tokens";
            tokens
                .warnings
                .push(Diagnostic::warning(WarningKind::NotFollowed, Span::at(position), message).help(help));
        }
    }

    fn needs_scanner(&self, externals: &[TokenRuleId], position: usize) -> Diagnostic {
        let start = self.text.len() - self.text[position..].trim_start().len();
        let message = format!(
            "lrdbg cannot go on, since only the external scanner knows if {} comes here",
            self.names(externals)
        );
        Diagnostic::error(Span::at(start), message)
            .help("lrdbg does not run it; with --tokens you can name the tokens")
    }

    /// Returns where the guessed tokens end, or `None` if the external scanner has no say here.
    fn guess_external(
        &mut self,
        context: &mut Context,
        position: usize,
        tokens: &mut TokenList,
    ) -> Result<Option<usize>, Diagnostic> {
        let mut externals = self.externals(context, &context.tops.clone());
        externals.retain(|&token| {
            self.directives.tokens[token].regex.is_none() && self.terminals[token].is_some()
        });
        if externals.is_empty() || context.has_failed() {
            return Ok(None);
        }
        // Breadth first, so that the fewest guesses are made.
        let mut ways = vec![(Vec::new(), context.tops.clone(), position)];
        for _ in 0..MOST_GUESSES_IN_A_ROW {
            for (guessed, tops, position) in std::mem::take(&mut ways) {
                for token in self.externals(context, &tops) {
                    let Some(terminal) = self.terminals[token] else { continue };
                    let (after, span) =
                        (context.after(&tops, terminal), self.likely_span(terminal, position));
                    let guessed = [&guessed[..], &[(token, terminal, span)]].concat();
                    if after.is_empty() {
                        continue;
                    }
                    if self.goes_on(context, &after, span.end())? {
                        for (token, terminal, span) in guessed {
                            tokens.guess_next(&[terminal], Doubt::External);
                            self.push(tokens, Some(token), span)?;
                        }
                        context.tops = after;
                        return Ok(Some(span.end()));
                    }
                    ways.push((guessed, after, span.end()));
                }
            }
        }
        Err(self.needs_scanner(&externals, position))
    }

    /// The string that some rule shows an external token as, if the text has that next. Otherwise it is empty.
    fn likely_span(&self, terminal: Terminal, position: usize) -> Span {
        let rest = self.text[position..].trim_start();
        let rules = self
            .grammar
            .rules
            .iter()
            .filter_map(|rule| Some(rule.rhs.iter().zip(&rule.marks.as_ref()?.positions)));
        let aliases = rules
            .flatten()
            .filter(|&(&symbol, _)| symbol == terminal.into())
            .filter_map(|(_, own)| own.alias.as_ref());
        let mut strings = aliases.filter(|alias| !alias.is_named && rest.starts_with(&*alias.name));
        strings.next().map_or(Span::at(position), |alias| Span::within(self.text, &rest[..alias.name.len()]))
    }

    fn goes_on(
        &mut self,
        context: &mut Context,
        tops: &[usize],
        position: usize,
    ) -> Result<bool, Diagnostic> {
        Ok(!self.next(context, tops, position)?.tops.is_empty() || self.is_at_end(context, tops, position))
    }
}
