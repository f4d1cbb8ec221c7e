//! What the lexers of flex, ocamllex and Jison have in common: start conditions, and rules with their patterns. Only
//! the actions are each kind's own, and [`RuleResults`] says what can be told of those without an input.

use std::sync::Arc;

use compact_str::CompactString;

use super::matcher::{Alphabet, Matcher};
use crate::base::{IndexVec, Source, Span, index_type};
use crate::grammar::Terminal;

index_type!(pub(crate) LexerRuleId);
index_type!(
    /// A start condition, or one of ocamllex's entry points. In a flex file, its number is its value in C.
    pub(crate) ConditionId
);

impl ConditionId {
    /// The one in which the lexer starts.
    pub(crate) const INITIAL: Self = Self(0);
}

/// What made a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TokenOrigin {
    /// `None` for the code before the first rule.
    pub(crate) rule: Option<LexerRuleId>,
    /// In which the rule matched.
    pub(crate) condition: ConditionId,
}

/// A lexer without its actions.
#[derive(Debug)]
pub(crate) struct Lexer {
    pub(crate) source: Arc<Source>,
    pub(crate) conditions: IndexVec<ConditionId, Condition>,
    pub(crate) rules: IndexVec<LexerRuleId, Rule>,
    /// After a `REJECT`, the next best rule gets its turn.
    pub(crate) may_reject: bool,
}

#[derive(Debug)]
pub(crate) struct Condition {
    pub(crate) name: String,
    /// Only the rules that name it apply in it.
    pub(crate) is_exclusive: bool,
    pub(crate) preference: Preference,
}

/// Which rule is taken where several match. A tie goes to the earlier rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preference {
    Longest,
    /// The earliest rule that matches at all, as in Jison.
    First,
    /// As in an entry point of ocamllex that says `shortest`.
    Shortest,
}

#[derive(Debug)]
pub(crate) struct Rule {
    /// Of its pattern.
    pub(crate) span: Span,
    /// Empty for all the inclusive ones.
    pub(crate) conditions: Vec<ConditionId>,
    /// `None` if it matches no text but only the end of the input, or cannot be read.
    pub(crate) pattern: Option<Pattern>,
}

/// In the syntax of the `regex` crates, to be read with [`Alphabet::Bytes`].
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    /// With its anchor and its trailing context, which counts towards the longest match.
    pub(crate) regex: String,
    /// What the token's own text matches.
    pub(crate) token_regex: String,
    /// If not, a lookahead is left out, so the rule may match less than this.
    pub(crate) is_exact: bool,
    /// The rule may be taken though `regex` never wins: with ocamllex's `eof`, on the empty text, or on its own keywords,
    /// which stand as rules before it.
    pub(crate) has_other_matches: bool,
}

/// What a rule's action may do, whatever the text.
#[derive(Clone, Debug, Default)]
pub(crate) struct RuleResults {
    /// The grammar's tokens that it may return.
    pub(crate) tokens: Vec<Terminal>,
    /// What it returns as a token, though the grammar has none of that name.
    pub(crate) undeclared: Vec<CompactString>,
    /// It may also return tokens that it works out from the text, or gets from code that is not in the file.
    pub(crate) may_return_others: bool,
    /// Those others are only the first character of the text, as with `return yytext[0]`.
    pub(crate) others_are_characters: bool,
    /// It has a statement such as `TOKEN(IF);`, which may be a macro from a header that returns any token.
    pub(crate) may_hide_return: bool,
    /// The start conditions that it may enter by their names.
    pub(crate) entered: Vec<ConditionId>,
}

/// The rules that apply in one start condition.
pub(super) struct ActiveRules {
    pub(super) matcher: Matcher,
    /// For each of the matcher's patterns.
    pub(super) rules: Vec<LexerRuleId>,
}

impl Lexer {
    /// One that looks only for the tokens that the parser can take. Each rule has its place and its regular expression.
    pub(super) fn led_by_parser<'a>(
        source: Arc<Source>,
        rules: impl Iterator<Item = (Span, Option<&'a str>)>,
    ) -> Self {
        let rule = |(span, regex): (Span, Option<&str>)| {
            // The order of the rules does not say which is taken, since that depends on the parser's state.
            let pattern = regex.map(|regex| format!("(?u:{regex})")).map(|regex| Pattern {
                token_regex: regex.clone(),
                regex,
                is_exact: false,
                has_other_matches: true,
            });
            Rule { span, conditions: Vec::new(), pattern }
        };
        let initial =
            Condition { name: "INITIAL".into(), is_exclusive: false, preference: Preference::First };
        Self { source, conditions: vec![initial].into(), rules: rules.map(rule).collect(), may_reject: false }
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    pub(crate) fn pattern_span(&self, rule: LexerRuleId) -> Span {
        self.rules[rule].span
    }

    pub(crate) fn condition_name(&self, condition: ConditionId) -> &str {
        &self.conditions[condition].name
    }

    pub(crate) fn is_active(&self, rule: LexerRuleId, condition: ConditionId) -> bool {
        let own = &self.rules[rule].conditions;
        if own.is_empty() { !self.conditions[condition].is_exclusive } else { own.contains(&condition) }
    }

    pub(super) fn active_rules(&self, condition: ConditionId) -> Result<ActiveRules, String> {
        let (mut rules, mut patterns) = (Vec::new(), Vec::new());
        for (id, rule) in self.rules.enumerated() {
            if let Some(pattern) = &rule.pattern
                && self.is_active(id, condition)
            {
                rules.push(id);
                patterns.push(&pattern.regex);
            }
        }
        let matcher = Matcher::new(&patterns, Alphabet::Bytes)
            .map_err(|cause| format!("the lexer's patterns cannot be used: {cause}"))?;
        Ok(ActiveRules { matcher, rules })
    }
}

impl RuleResults {
    pub(super) fn add_token(&mut self, token: Terminal) {
        if !self.tokens.contains(&token) {
            self.tokens.push(token);
        }
    }

    /// `token` is what the grammar has under this name.
    pub(super) fn add_named(&mut self, name: &str, token: Option<Terminal>) {
        match token {
            Some(token) => self.add_token(token),
            None if self.undeclared.iter().any(|known| known == name) => {}
            None => self.undeclared.push(name.into()),
        }
    }
}
