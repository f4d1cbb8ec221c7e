//! Cuts text into tokens as the scanner in a flex file would.
//!
//! `reader` reads the file, `pattern` its patterns, and the evaluator its C. `driver` is the loop of `yylex`, and
//! `unknown` finds the tokens that an action may return when that depends on code which is not there.
//! `unmatched` finds the rules that earlier ones hide.

mod driver;
mod pattern;
mod reader;
#[cfg(test)]
mod tests;
mod unknown;
mod unmatched;

use std::sync::Arc;

use super::evaluator::{ActionId, ConditionId, Program, TokenNumbers};
use super::{Lexer, TokenList};
use crate::base::{Diagnostic, IndexVec, Rejection, Source, Span, index_type};
use crate::grammar::Grammar;

index_type!(pub LexerRuleId);

/// Another language's lexer shares a few names such as `NUMBER` and `AND` too.
const OWN_NAMES_PER_OTHER: usize = 3;

#[derive(Debug)]
struct Condition {
    name: String,
    is_exclusive: bool,
    /// Its `<<EOF>>` rule.
    at_end: Option<LexerRuleId>,
}

#[derive(Debug)]
struct Rule {
    /// Of its pattern.
    span: Span,
    /// Empty for all the inclusive ones.
    conditions: Vec<ConditionId>,
    /// `None` for `<<EOF>>`.
    pattern: Option<pattern::Pattern>,
    action: Action,
}

#[derive(Clone, Copy, Debug)]
enum Action {
    Nothing,
    Code(ActionId),
    /// grmtools' lexers have just the token's name in quotes.
    Named(Span),
}

/// Code that is not a rule's own.
#[derive(Debug, Default)]
struct Hooks {
    /// `YY_USER_INIT`
    first_call: Option<ActionId>,
    /// What stands before the first rule.
    each_call: Option<ActionId>,
    /// `YY_USER_ACTION`
    each_match: Option<ActionId>,
    /// `YY_BREAK`
    after_action: Option<ActionId>,
    /// `yywrap`, for what it does besides saying that the input has ended.
    at_end: Option<ActionId>,
}

#[derive(Debug)]
pub struct FlexLexer {
    pub source: Arc<Source>,
    conditions: IndexVec<ConditionId, Condition>,
    rules: IndexVec<LexerRuleId, Rule>,
    program: Program,
    hooks: Hooks,
    /// Without `%option nodefault`, text that no rule matches is copied to the output.
    has_default_rule: bool,
    /// `%array`
    copies_text: bool,
}

/// What made a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenOrigin {
    /// `None` for the code before the first rule.
    pub rule: Option<LexerRuleId>,
    /// In which the rule matched.
    pub condition: ConditionId,
}

impl Lexer for FlexLexer {
    fn source(&self) -> &Source {
        &self.source
    }

    fn pattern_span(&self, rule: LexerRuleId) -> Span {
        self.rules[rule].span
    }

    fn condition_name(&self, condition: ConditionId) -> &str {
        &self.conditions[condition].name
    }
}

impl FlexLexer {
    pub fn read(source: Arc<Source>) -> Result<Self, Rejection> {
        reader::read(&source).map_err(|error| Rejection::new(&source, [error]))
    }

    /// Whether most of the names that it returns are tokens of this grammar.
    pub fn seems_to_be_for(&self, grammar: &Grammar) -> bool {
        let tokens = TokenNumbers::new(grammar);
        let is_constant = |name: &&str| name.starts_with(|first: char| first.is_ascii_uppercase());
        let (own, others): (Vec<_>, Vec<_>) =
            self.program.returned_names().filter(is_constant).partition(|name| tokens.has_name(name));
        own.len() > OWN_NAMES_PER_OTHER * others.len()
    }

    /// The rules that never match, and what may make the real scanner give other tokens, whatever the input.
    pub fn warnings(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let mut warnings = unmatched::warnings(self);
        for name in self.program.called_by_parser(grammar) {
            let start = self.source.text.rfind(name).unwrap_or(0);
            let message =
                format!("the grammar's actions call {name}, which changes what the scanner reads next");
            let help = "lrdbg cuts the whole input before it parses, so it does not follow those calls";
            warnings.push(Diagnostic::warning(Span::new(start, start + name.len()), message).help(help));
        }
        warnings
    }

    pub(super) fn tokenize(
        &self,
        grammar: &Grammar,
        text: &str,
        tokens: &mut TokenList,
    ) -> Result<(), Diagnostic> {
        driver::Driver::new(self, grammar, text, tokens).run()
    }
}
