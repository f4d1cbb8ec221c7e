//! Finds the rules that can never match, as flex does.
//!
//! Of two matches of one length the earlier rule wins, so `"if"` after `[a-z]+` is never taken. A rule can match
//! if it is the first of those that end in some state of the automaton, in any of its start conditions.

use std::collections::BTreeMap;

use super::driver::active_rules;
use super::{FlexLexer, LexerRuleId};
use crate::base::{Diagnostic, IndexVec, words};

/// The patterns that one warning quotes, and the characters of each.
const MOST_PATTERNS: usize = 4;
const LONGEST_PATTERN: usize = 30;
/// Each start condition has an automaton of its own to walk. Real lexers have a few dozen at most.
const MOST_CONDITIONS: usize = 200;

/// One for each rule that takes the text of others. There are none where the answer is not certain.
pub fn warnings(lexer: &FlexLexer) -> Vec<Diagnostic> {
    let mut hidden_by: BTreeMap<LexerRuleId, Vec<LexerRuleId>> = BTreeMap::new();
    for (rule, &winner) in winners(lexer).unwrap_or_default().enumerated() {
        if let Some(winner) = winner.filter(|&winner| winner != rule) {
            hidden_by.entry(winner).or_default().push(rule);
        }
    }
    hidden_by.iter().map(|(&winner, hidden)| warning(lexer, winner, hidden)).collect()
}

/// For each rule, itself if it can match, and else an earlier one that matches some of its text.
fn winners(lexer: &FlexLexer) -> Option<IndexVec<LexerRuleId, Option<LexerRuleId>>> {
    // After a `REJECT`, the next best rule gets its turn.
    if lexer.source.text.contains("REJECT") || lexer.conditions.len() > MOST_CONDITIONS {
        return None;
    }
    let mut winners = IndexVec::filled(None, lexer.rules.len());
    for condition in lexer.conditions.indices() {
        let mut active = active_rules(lexer, condition).ok()?;
        for (&rule, winner) in active.rules.iter().zip(active.matcher.winners()?) {
            let winner = winner.map(|position| active.rules[position]);
            if winners[rule].is_none() || winner == Some(rule) {
                winners[rule] = winner;
            }
        }
    }
    Some(winners)
}

fn warning(lexer: &FlexLexer, winner: LexerRuleId, hidden: &[LexerRuleId]) -> Diagnostic {
    let span = |rule: LexerRuleId| lexer.rules[rule].span;
    let quoted = |rule| format!("`{}`", words::excerpt(lexer.source.slice(span(rule)), LONGEST_PATTERN));
    let patterns = words::list(hidden.iter().copied().map(quoted), "and", MOST_PATTERNS);
    let message = format!("the lexer's rule{} for {patterns} can never match", words::plural(hidden.len()));
    Diagnostic::warning(span(hidden[0]), message).help(format!(
        "earlier rules, such as {} on line {}, match the same text, and of two matches of one length the earlier \
         rule wins",
        quoted(winner),
        lexer.source.line(span(winner))
    ))
}
