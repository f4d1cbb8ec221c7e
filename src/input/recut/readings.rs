//! The tokens that a part of the text could be, and the reason for each.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::finding::Reason;
use crate::base::IndexVec;
use crate::grammar::{Grammar, Terminal};
use crate::input::lexer::{ActiveRules, ConditionId, Lexer, LexerRuleId, RuleResults};
use crate::input::vocabulary::Vocabulary;
use crate::input::writing::samples;
use crate::input::{LexerFile, TextWriter, TokenSupply};

/// Words that are no keyword in any language, which show what a rule for words gives for an ordinary one.
const ORDINARY_WORDS: [&str; 2] = ["xq", "XQ"];

#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    pub(super) token: Terminal,
    /// `None` if it is what the lexer makes of that text alone.
    pub(super) reason: Option<Reason>,
    /// The rule that gives the token, if one does.
    pub(super) rule: Option<LexerRuleId>,
}

pub(super) struct Reader<'a> {
    writer: &'a TextWriter,
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    results: IndexVec<LexerRuleId, RuleResults>,
    vocabulary: Vocabulary,
    /// Each is built when it is first needed. It is `None` if the patterns cannot be used.
    active: FxHashMap<ConditionId, Option<ActiveRules>>,
    known: FxHashMap<(ConditionId, String), Vec<Reading>>,
    supply: OnceCell<TokenSupply>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(writer: &'a TextWriter, file: &'a LexerFile) -> Self {
        let grammar = writer.grammar();
        Self {
            writer,
            grammar,
            lexer: file.lexer(),
            results: file.results(grammar),
            vocabulary: Vocabulary::new(grammar),
            active: FxHashMap::default(),
            known: FxHashMap::default(),
            supply: OnceCell::new(),
        }
    }

    fn active_rules(&mut self, condition: ConditionId) -> Option<&mut ActiveRules> {
        self.active.entry(condition).or_insert_with(|| self.lexer.active_rules(condition).ok()).as_mut()
    }

    /// The rule that the lexer takes at the start of `text`, and the length of its match.
    pub(super) fn best_match(&mut self, condition: ConditionId, text: &str) -> Option<(LexerRuleId, usize)> {
        let active = self.active_rules(condition)?;
        let found = active.matcher.longest_after(text.as_bytes(), 0, Some(b' '), None)?;
        Some((active.rules[found.pattern], found.end))
    }

    /// The rules that match all of `text`, in their order.
    fn matching_rules(&mut self, condition: ConditionId, text: &str) -> Vec<LexerRuleId> {
        let Some(active) = self.active_rules(condition) else { return Vec::new() };
        let (mut rules, mut last) = (Vec::new(), None);
        while let Some(found) = active.matcher.longest_after(text.as_bytes(), 0, Some(b' '), last)
            && found.end == text.len()
        {
            rules.push(active.rules[found.pattern]);
            last = Some(found);
        }
        rules
    }

    /// Whether a rule returns nothing, and stays in its start condition.
    pub(super) fn only_skips(&self, rule: LexerRuleId, condition: ConditionId) -> bool {
        let own = &self.results[rule];
        let returns = own.may_return_others || !own.tokens.is_empty() || !own.undeclared.is_empty();
        !returns && own.entered.iter().all(|&entered| entered == condition)
    }

    /// The rule that skips a blank.
    pub(super) fn rule_for_blanks(&mut self, condition: ConditionId) -> Option<LexerRuleId> {
        self.best_match(condition, " ").map(|(rule, _)| rule).filter(|&rule| self.only_skips(rule, condition))
    }

    /// Whether some rule of the grammar has it.
    pub(super) fn is_usable(&self, token: Terminal) -> bool {
        token > Terminal::ERROR && self.grammar.is_used(token)
    }

    /// The token that a rule returns whatever its text, if there is one.
    fn only_token(&self, rule: LexerRuleId) -> Option<Terminal> {
        let own = &self.results[rule];
        let mut usable = own.tokens.iter().copied().filter(|&token| self.is_usable(token));
        let first = usable.next()?;
        (usable.next().is_none() && !own.may_return_others).then_some(first)
    }

    /// The tokens that the lexer may make of a text that is one match of `rule`.
    fn own_tokens(&self, rule: LexerRuleId, text: &str) -> Vec<Terminal> {
        self.only_token(rule).map_or_else(|| self.writer.tokens_spelled(text), |token| vec![token])
    }

    /// What the lexer's rules and the grammar's names say that a text could be.
    pub(super) fn readings(&mut self, condition: ConditionId, text: &str) -> Vec<Reading> {
        let key = (condition, text.to_owned());
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let mut readings = Vec::new();
        let rules = self.matching_rules(condition, text);
        if let Some(&rule) = rules.first() {
            let own = self.own_tokens(rule, text).into_iter();
            readings.extend(own.map(|token| Reading { token, reason: None, rule: Some(rule) }));
        }
        for token in self.vocabulary.spelled_as(text.as_bytes()) {
            // If the lexer has another text for the token, then this text is simply not the token's.
            let is_new = readings.iter().all(|known| known.token != token);
            let is_this_text = |sample: &&str| sample.eq_ignore_ascii_case(text);
            if is_new && self.is_usable(token) && self.writer.samples_of_token(token).iter().all(is_this_text)
            {
                let rule =
                    self.results.enumerated().find(|(_, own)| own.tokens == [token]).map(|(rule, _)| rule);
                readings.push(Reading { token, reason: Some(Reason::Spelled), rule });
            }
        }
        for rule in rules {
            for token in self.ordinary_tokens(rule, condition, text) {
                if readings.iter().all(|known| known.token != token) {
                    readings.push(Reading { token, reason: Some(Reason::OtherRule), rule: Some(rule) });
                }
            }
        }
        readings.retain(|reading| self.is_usable(reading.token));
        self.known.insert(key, readings.clone());
        readings
    }

    /// What a rule that matches `text` gives as a rule. One that looks words up gives a name for most of them.
    fn ordinary_tokens(&mut self, rule: LexerRuleId, condition: ConditionId, text: &str) -> Vec<Terminal> {
        if let Some(token) = self.only_token(rule) {
            return vec![token];
        }
        if !text.starts_with(char::is_alphabetic) {
            return Vec::new();
        }
        let word = ORDINARY_WORDS
            .into_iter()
            .find(|word| self.best_match(condition, word) == Some((rule, word.len())));
        word.map_or(Vec::new(), |word| self.own_tokens(rule, word))
    }

    /// The tokens that a text looks like: those that are spelled so, and those for any name, number or string.
    pub(super) fn lookalikes(&self, text: &str) -> Vec<Terminal> {
        let spelled = self.vocabulary.spelled_as(text.as_bytes());
        [&spelled, self.vocabulary.classes_of(text.as_bytes())].concat()
    }

    pub(super) fn is_spelled(&self, text: &str, token: Terminal) -> bool {
        self.vocabulary.spelled_as(text.as_bytes()).contains(&token)
    }

    /// The tokens that no text is proved to give.
    pub(super) fn missing_tokens(&self) -> Vec<Terminal> {
        let supply = self.supply.get_or_init(|| TokenSupply::of(self.writer));
        supply.missing.iter().map(|own| own.token).collect()
    }

    /// The rules that match one text and return one token, with both.
    pub(super) fn fixed_rules(&self, condition: ConditionId) -> Vec<(LexerRuleId, String, Terminal)> {
        let mut fixed = Vec::new();
        for (id, rule) in self.lexer.rules.enumerated().filter(|&(id, _)| self.lexer.is_active(id, condition))
        {
            if let (Some(token), Some(pattern)) = (self.only_token(id), &rule.pattern)
                && let [text] = &samples::of(&pattern.token_regex)[..]
            {
                fixed.push((id, text.clone(), token));
            }
        }
        fixed
    }
}
