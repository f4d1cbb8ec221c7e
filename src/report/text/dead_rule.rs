//! The warning for a rule that is never reduced: its cause, an example, and whether a sentence is lost.

use super::{decisions, written};
use crate::base::{Diagnostic, Span, WarningKind, words};
use crate::compare::audit::{Cost, DeadRule, Reason};
use crate::grammar::{Grammar, Terminal};
use crate::input::TextWriter;
use crate::parse::Departure;
use crate::table::Table;

/// A help line shows so many tokens of a sentence on each side of its `•`.
const MOST_TOKENS: usize = 12;

pub(super) fn warning(writer: &TextWriter, table: &Table, dead: &DeadRule) -> Diagnostic {
    let grammar = &*table.grammar;
    let message = format!("the rule {} is never reduced", grammar.rule_text(dead.rule));
    let mut warning = Diagnostic::warning(WarningKind::NeverReduced, grammar.rules[dead.rule].span, message);
    let Some(reason) = &dead.reason else {
        return warning.help("in each state where the parser could reduce by it, another action wins");
    };
    let Departure { cell, took, needed, at, .. } = reason.departure;
    if let Some((span, label)) = cause(table, &reason.departure) {
        warning = warning.related_to(span, label);
    }
    let text = written::other_than_tokens(writer, grammar, &reason.tokens);
    warning.help(format!(
        "in `{}`{} the parser will {}, because {}. {}",
        sentence(grammar, &reason.tokens, Some(at)),
        text.map(|text| format!(", as text `{}`,", text.text())).unwrap_or_default(),
        decisions::action_words(grammar, cell, took).text(),
        decisions::reason_against(table, cell, needed),
        cost(writer, grammar, reason),
    ))
}

/// The declaration that settled the cell, or else the rule that wins it.
fn cause(table: &Table, departure: &Departure) -> Option<(Span, &'static str)> {
    let (grammar, cell) = (&*table.grammar, departure.cell);
    if let Some(&(rule, ruling)) = table.rulings_against(cell, departure.needed).last()
        && let Some(level) =
            ruling.tokens(grammar, rule, cell.terminal).find_map(|token| grammar.terminals[token].level)
    {
        return Some((grammar.levels[level].span, "this precedence decides against it"));
    }
    let &item = table.items_behind(departure.took).first()?;
    Some((grammar.rules[grammar.items.rule(item)].span, "this rule wins"))
}

fn cost(writer: &TextWriter, grammar: &Grammar, reason: &Reason) -> String {
    match &reason.cost {
        Cost::Loses(tokens) if *tokens == reason.tokens => {
            "The rules allow that sentence, and the parser rejects it.".into()
        }
        Cost::Loses(tokens) => {
            format!(
                "For the same reason it rejects `{}`, which the rules allow.",
                written::other_than_tokens(writer, grammar, tokens)
                    .map_or_else(|| sentence(grammar, tokens, None), |text| text.text())
            )
        }
        Cost::NoSentence => {
            "It is proved that no sentence is lost: other rules derive all that this one would.".into()
        }
        Cost::NoSentenceByThisCause => {
            "It is proved that this choice loses no sentence. `lrdbg audit` looks at the others.".into()
        }
        Cost::Unknown => "It is not known whether a sentence is lost. `lrdbg audit` looks longer.".into(),
    }
}

/// With a `•` before the token at `dot`.
pub(super) fn sentence(grammar: &Grammar, tokens: &[Terminal], dot: Option<usize>) -> String {
    let middle = dot.unwrap_or(MOST_TOKENS).min(tokens.len());
    let (from, to) = (middle.saturating_sub(MOST_TOKENS), tokens.len().min(middle + MOST_TOKENS));
    let mut parts: Vec<_> = tokens[from..to].iter().map(|&token| grammar.label(token)).collect();
    if dot.is_some() {
        parts.insert(middle - from, "•");
    }
    if from > 0 {
        parts.insert(0, "…");
    }
    if to < tokens.len() {
        parts.push("…");
    }
    words::spaced(parts)
}
