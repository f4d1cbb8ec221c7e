//! Cuts text into tokens as the scanner in a flex file would, without running any of its C.

mod action;
mod pattern;
mod reader;

use std::sync::Arc;

use super::TokenList;
use super::matcher::{Alphabet, Matcher, OVER_BUDGET_MESSAGE};
use crate::base::{Diagnostic, IndexVec, Rejection, Source, Span, index_type};
use crate::grammar::{Grammar, Terminal};
use crate::syntax::literal;
use action::{ActionSummary, ConditionChange, Handling};

index_type!(
    /// A start condition.
    ConditionId
);

impl ConditionId {
    const INITIAL: Self = Self(0);
}

#[derive(Debug)]
struct Condition {
    name: String,
    is_exclusive: bool,
}

#[derive(Debug)]
struct Rule {
    span: Span,
    /// Empty for all the inclusive ones.
    conditions: Vec<ConditionId>,
    pattern: pattern::Pattern,
    action: Span,
}

#[derive(Debug)]
pub struct FlexLexer {
    pub source: Arc<Source>,
    conditions: IndexVec<ConditionId, Condition>,
    rules: Vec<Rule>,
    /// A warning for each rule that had to be left out.
    omissions: Vec<Diagnostic>,
}

impl FlexLexer {
    pub fn read(source: Arc<Source>) -> Result<Self, Rejection> {
        reader::read(&source).map_err(|error| Rejection::new(&source, [error]))
    }

    fn summaries(&self, grammar: &Grammar) -> Vec<ActionSummary> {
        let actions = self.rules.iter().map(|rule| self.source.slice(rule.action));
        actions.map(|code| action::summarize(code, grammar, &self.conditions)).collect()
    }

    /// A warning for each rule that lrdbg cannot follow to the letter.
    pub fn warnings(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let summaries = self.summaries(grammar);
        let mut warnings = self.omissions.clone();
        for (rule, summary) in self.rules.iter().zip(&summaries) {
            let Some(caveat) = &summary.caveat else { continue };
            let instead = match summary.handling {
                Handling::Token(terminal) => {
                    format!("lrdbg takes what it matches for {}", grammar.name(terminal))
                }
                Handling::FirstCharacter => "lrdbg takes the character for its own token".into(),
                Handling::Skip => "lrdbg skips what it matches".into(),
                Handling::Refuse => "an input that this rule matches is refused".into(),
            };
            warnings.push(
                Diagnostic::warning(rule.span, format!("cannot follow this rule: {caveat}")).help(instead),
            );
        }
        if summaries.iter().all(|summary| summary.handling == Handling::Skip) {
            let message = "no rule of this lexer plainly returns a token, so every input is empty";
            warnings.push(Diagnostic::warning(Span::default(), message));
        }
        warnings.sort_by_key(|warning| warning.span);
        warnings
    }

    pub(super) fn tokenize(
        &self,
        grammar: &Grammar,
        text: &str,
        tokens: &mut TokenList,
    ) -> Result<(), Diagnostic> {
        let summaries = self.summaries(grammar);
        // Each is built when its condition is first entered.
        let mut matchers: IndexVec<ConditionId, Option<ActiveRules>> =
            self.conditions.iter().map(|_| None).collect();
        let mut conditions = ConditionStack { current: ConditionId::INITIAL, outer: Vec::new() };
        let bytes = text.as_bytes();
        let mut at = 0;
        while at < text.len() {
            // Flex matches bytes, and a span must not split a character.
            let span_to = |end: usize| Span::new(text.floor_char_boundary(at), text.ceil_char_boundary(end));
            let active = match &mut matchers[conditions.current] {
                Some(built) => built,
                unbuilt => unbuilt.insert(self.active_rules(conditions.current, span_to(at))?),
            };
            if active.matcher.is_over_budget(text) {
                return Err(Diagnostic::error(span_to(at), OVER_BUDGET_MESSAGE));
            }
            // Flex copies a character that no rule matches to its output, and goes on.
            let Some(found) = active.matcher.longest(bytes, at) else {
                at += 1;
                continue;
            };
            let rule_index = active.rule_indices[found.pattern];
            let rule = &self.rules[rule_index];
            let summary = &summaries[rule_index];
            let end = at + rule.pattern.token_length(&bytes[at..found.end]);
            match summary.handling {
                Handling::Token(terminal) => tokens.push(terminal, span_to(end))?,
                Handling::FirstCharacter => {
                    tokens.push(character_token(grammar, bytes[at].into()), span_to(end))?
                }
                Handling::Skip => {}
                Handling::Refuse => return Err(Diagnostic::error(span_to(end), self.refusal(rule, summary))),
            }
            for &change in &summary.condition_changes {
                conditions.apply(change);
            }
            at = end;
        }
        Ok(())
    }

    /// A failure is reported at `span`, the place in the input where the rules are first needed.
    fn active_rules(&self, condition: ConditionId, span: Span) -> Result<ActiveRules, Diagnostic> {
        let mut rule_indices = Vec::new();
        let mut patterns = Vec::new();
        for (index, rule) in self.rules.iter().enumerate() {
            let is_active = if rule.conditions.is_empty() {
                !self.conditions[condition].is_exclusive
            } else {
                rule.conditions.contains(&condition)
            };
            if is_active {
                rule_indices.push(index);
                patterns.push(rule.pattern.regex());
            }
        }
        match Matcher::new(&patterns, Alphabet::Bytes) {
            Ok(matcher) => Ok(ActiveRules { matcher, rule_indices }),
            Err(cause) => {
                Err(Diagnostic::error(span, format!("the lexer's patterns cannot be used: {cause}")))
            }
        }
    }

    fn refusal(&self, rule: &Rule, summary: &ActionSummary) -> String {
        let place = format!("{}:{}", self.source.name, self.source.line(rule.span));
        match &summary.caveat {
            Some(caveat) => format!("this matches the rule at {place}, which lrdbg cannot follow: {caveat}"),
            None => format!("the lexer reports this as an error, in its rule at {place}"),
        }
    }
}

/// The rules that apply in one start condition.
struct ActiveRules {
    matcher: Matcher,
    /// For each of the matcher's patterns, the index of its rule.
    rule_indices: Vec<usize>,
}

struct ConditionStack {
    current: ConditionId,
    outer: Vec<ConditionId>,
}

impl ConditionStack {
    fn apply(&mut self, change: ConditionChange) {
        match change {
            ConditionChange::Begin(next) => self.current = next,
            ConditionChange::Push(next) => {
                self.outer.push(self.current);
                self.current = next;
            }
            ConditionChange::Pop => self.current = self.outer.pop().unwrap_or(ConditionId::INITIAL),
        }
    }
}

fn find_condition(conditions: &IndexVec<ConditionId, Condition>, name: &str) -> Option<ConditionId> {
    conditions.indices().find(|&id| conditions[id].name == name)
}

fn character_token(grammar: &Grammar, character: char) -> Terminal {
    let name = literal::name_for(character.encode_utf8(&mut [0; 4]));
    grammar.find_terminal(&name).unwrap_or(grammar.undefined)
}
