//! Cuts text into tokens as the scanner in a flex file would, without running any of its C.

mod action;
mod pattern;
mod reader;

use std::sync::Arc;

use super::Tokens;
use super::matcher::{Matcher, OVERWORKED};
use crate::base::{Diagnostic, IndexVec, Rejection, Source, Span, index_type};
use crate::grammar::{Grammar, Terminal};
use crate::syntax::literal;
use action::{Effect, Outcome, Switch};

index_type!(
    /// A start condition. The first is `INITIAL`.
    ConditionId
);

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
    /// The rules that had to be left out.
    remarks: Vec<Diagnostic>,
}

impl FlexLexer {
    pub fn read(source: Arc<Source>) -> Result<Self, Rejection> {
        reader::read(&source).map_err(|error| Rejection::new(&source, [error]))
    }

    fn effect(&self, rule: &Rule, grammar: &Grammar) -> Effect {
        action::effect(self.source.slice(rule.action), grammar, &self.conditions)
    }

    /// A warning for each rule that lrdbg cannot follow to the letter.
    pub fn warnings(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let doubts = self.rules.iter().filter_map(|rule| {
            let Effect { doubt, outcome, .. } = self.effect(rule, grammar);
            let instead = match outcome {
                Outcome::Token(terminal) => {
                    format!("lrdbg takes what it matches for {}", grammar.name(terminal))
                }
                Outcome::FirstCharacter => "lrdbg takes the character for its own token".into(),
                Outcome::Skip => "lrdbg skips what it matches".into(),
                Outcome::Refuse => "an input that this rule matches is refused".into(),
            };
            Some(Diagnostic::warning(rule.span, format!("cannot follow this rule: {}", doubt?)).help(instead))
        });
        let mut warnings: Vec<_> = self.remarks.iter().cloned().chain(doubts).collect();
        if self.rules.iter().all(|rule| self.effect(rule, grammar).outcome == Outcome::Skip) {
            warnings.push(Diagnostic::warning(
                Span::default(),
                "no rule of this lexer plainly returns a token, so every input is empty",
            ));
        }
        warnings.sort_by_key(|warning| warning.span);
        warnings
    }

    fn active_rules(&self, condition: ConditionId) -> impl Iterator<Item = usize> {
        (0..self.rules.len()).filter(move |&rule| match &self.rules[rule].conditions[..] {
            [] => !self.conditions[condition].is_exclusive,
            listed => listed.contains(&condition),
        })
    }

    pub(super) fn cut(&self, grammar: &Grammar, text: &str, tokens: &mut Tokens) -> Result<(), Diagnostic> {
        let effects: Vec<_> = self.rules.iter().map(|rule| self.effect(rule, grammar)).collect();
        let mut matchers: IndexVec<ConditionId, Option<(Matcher, Vec<usize>)>> =
            self.conditions.iter().map(|_| None).collect();
        let (mut condition, mut outer, mut at) = (ConditionId::default(), Vec::new(), 0);
        while at < text.len() {
            // Flex matches bytes, and a span must not split a character.
            let span = |end: usize| Span::new(text.floor_char_boundary(at), text.ceil_char_boundary(end));
            let (matcher, rules) = match &mut matchers[condition] {
                Some(built) => built,
                empty => {
                    let rules: Vec<_> = self.active_rules(condition).collect();
                    let patterns: Vec<_> =
                        rules.iter().map(|&rule| self.rules[rule].pattern.whole()).collect();
                    let too_large = |cause| {
                        Diagnostic::error(span(at), format!("the lexer's patterns cannot be used: {cause}"))
                    };
                    empty.insert((Matcher::new(&patterns, false).map_err(too_large)?, rules))
                }
            };
            if matcher.is_overworked(text) {
                return Err(Diagnostic::error(span(at), OVERWORKED));
            }
            // Flex copies a character that no rule matches to its output, and goes on.
            let Some((pattern, end)) = matcher.longest(text.as_bytes(), at) else {
                at += 1;
                continue;
            };
            let (rule, effect) = (&self.rules[rules[pattern]], &effects[rules[pattern]]);
            let end = at + rule.pattern.kept(&text.as_bytes()[at..end]);
            match effect.outcome {
                Outcome::Token(terminal) => tokens.push(terminal, span(end))?,
                Outcome::FirstCharacter => {
                    tokens.push(character_token(grammar, text.as_bytes()[at].into()), span(end))?
                }
                Outcome::Skip => {}
                Outcome::Refuse => {
                    let place = format!("{}:{}", self.source.name, self.source.line(rule.span));
                    return Err(Diagnostic::error(
                        span(end),
                        match &effect.doubt {
                            Some(doubt) => format!(
                                "this matches the rule at {place}, which lrdbg cannot follow: {doubt}"
                            ),
                            None => format!("the lexer reports this as an error, in its rule at {place}"),
                        },
                    ));
                }
            }
            for &switch in &effect.switches {
                match switch {
                    Switch::Begin(next) => condition = next,
                    Switch::Push(next) => outer.push(std::mem::replace(&mut condition, next)),
                    Switch::Pop => condition = outer.pop().unwrap_or_default(),
                }
            }
            at = end;
        }
        Ok(())
    }
}

fn character_token(grammar: &Grammar, character: char) -> Terminal {
    grammar.find_terminal(&literal::name_for(character.encode_utf8(&mut [0; 4]))).unwrap_or(grammar.undefined)
}
