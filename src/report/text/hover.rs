//! What an editor shows of the symbol or the rule under the cursor.

use std::collections::BTreeSet;

use super::{cell, phrases, sets, written};
use crate::base::{Index, words};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminal};
use crate::input::TextWriter;
use crate::report::{Page, Row, Tone};
use crate::table::{Ruling, Table};

/// Where the facts start, after the longest label.
const FACT_COLUMN: usize = 9;
const MOST_MEMBERS: usize = 24;
const MOST_LOOKAHEADS: usize = 10;
const MOST_EXAMPLE_TOKENS: usize = 40;
/// Of the rules that one right side makes.
const MOST_RULES: usize = 3;

fn write_fact(page: &mut Page, label: &str, fact: Row) {
    page.wrap(Row::of(Tone::Dim, label).padded(FACT_COLUMN).then(fact), FACT_COLUMN);
}

fn or_none(members: Row) -> Row {
    if members.is_empty() { Row::of(Tone::Dim, "no token") } else { members }
}

/// The grammar is the writer's.
pub(crate) fn write_symbol(page: &mut Page, writer: &TextWriter, symbol: Symbol) {
    match symbol {
        Symbol::Terminal(terminal) => write_token(page, writer, terminal),
        Symbol::Nonterminal(nonterminal) => write_nonterminal(page, writer, nonterminal),
    }
}

fn write_nonterminal(page: &mut Page, writer: &TextWriter, nonterminal: Nonterminal) {
    let grammar = &**writer.grammar();
    let rules = grammar.rules_of(nonterminal);
    if rules.is_empty() {
        return page
            .paragraph(format!("{} is a nonterminal that no sentence uses.", grammar.name(nonterminal)));
    }
    let empty = if grammar.is_nullable(nonterminal.into()) { " It can be empty." } else { "" };
    let count = words::count(rules.len(), "rule");
    page.paragraph(format!("{} is a nonterminal with {count}.{empty}", grammar.name(nonterminal)));
    let first = phrases::terminals(grammar, grammar.sets().first(nonterminal), MOST_MEMBERS);
    write_fact(page, "FIRST", or_none(sets::with_empty(grammar, nonterminal, first)));
    write_fact(
        page,
        "FOLLOW",
        or_none(phrases::terminals(grammar, grammar.sets().follow(nonterminal), MOST_MEMBERS)),
    );
    if let Some(tokens) = writer.ordinary().example(grammar, nonterminal, MOST_EXAMPLE_TOKENS) {
        write_fact(page, "example", phrases::sentence(grammar, tokens.iter().copied()));
        if writer.has_lexer()
            && let Some(text) = written::other_than_tokens(writer, grammar, &tokens)
        {
            write_fact(page, "as text", text);
        }
    }
}

fn write_token(page: &mut Page, writer: &TextWriter, terminal: Terminal) {
    let grammar = &**writer.grammar();
    let unused = if grammar.is_used(terminal) { "" } else { " that stands in no rule" };
    page.paragraph(format!("{} is a token{unused}.", grammar.name(terminal)));
    write_fact(page, "level", Row::of(Tone::Plain, level(grammar, terminal)));
    if grammar.is_used(terminal) && terminal != Terminal::END {
        let follow = grammar.follow_of_token(terminal);
        write_fact(page, "FOLLOW", or_none(phrases::terminals(grammar, follow.view(), MOST_MEMBERS)));
    }
    if writer.has_lexer()
        && let Some(text) = writer.samples_of_token(terminal).first()
    {
        write_fact(page, "example", written::row(text));
    } else if let Some(text) = &grammar.terminals[terminal].text {
        write_fact(page, "example", written::row(text));
    }
}

/// `2 of 5, %left on line 7. A higher level binds tighter.`
fn level(grammar: &Grammar, terminal: Terminal) -> String {
    let Some(id) = grammar.terminals[terminal].level else { return "none".into() };
    let level = &grammar.levels[id];
    format!(
        "{} of {}, {} on line\u{a0}{} (a higher level binds tighter)",
        id.index() + 1,
        grammar.levels.len(),
        level.associativity.directive(),
        grammar.source.line(level.span)
    )
}

/// The rules that one right side makes.
pub(crate) fn write_rules(page: &mut Page, table: &Table, rules: &[RuleId]) {
    for &rule in rules.iter().take(MOST_RULES) {
        page.gap();
        write_rule(page, table, rule);
    }
    if rules.len() > MOST_RULES {
        page.gap();
        page.note(format!("This right side makes {}.", words::count(rules.len() - MOST_RULES, "more rule")));
    }
}

fn write_rule(page: &mut Page, table: &Table, rule: RuleId) {
    let grammar = &*table.grammar;
    page.wrap(phrases::rule(grammar, rule), 2);
    if grammar.rules[rule].is_useless {
        return page.paragraph("No sentence uses this rule.");
    }
    if grammar.rule_level(rule).is_some()
        && let Some(token) = grammar.precedence_token(rule)
    {
        let text = format!("that of {}: {}", grammar.name(token), level(grammar, token));
        write_fact(page, "level", Row::of(Tone::Plain, text));
    }
    let rulings = table.rulings_on(rule);
    if rulings.is_empty() {
        page.paragraph("Precedence decides nothing about reducing by this rule.");
    }
    for (ruling, lookaheads) in &rulings {
        let tokens = token_list(grammar, lookaheads);
        let reason = match (ruling, lookaheads.first()) {
            (Ruling::RuleIsTighter, _) => "the rule binds tighter".into(),
            (Ruling::TerminalIsTighter, _) => "the token binds tighter".into(),
            (Ruling::Left, _) => "their level is %left".into(),
            (Ruling::Right, _) => "their level is %right".into(),
            (Ruling::Nonassoc, _) => "their level is %nonassoc".into(),
            (_, lookahead) => {
                cell::ruling_words(grammar, rule, *lookahead.unwrap_or(&Terminal::END), *ruling)
            }
        };
        let outcome = match ruling {
            Ruling::RuleIsTighter
            | Ruling::Left
            | Ruling::VoidNonassoc
            | Ruling::TerminalHasNoLevel
            | Ruling::Recorded { reduces: true } => "the reduction wins over the shift",
            Ruling::TerminalIsTighter
            | Ruling::RuleHasNoLevel
            | Ruling::Right
            | Ruling::Recorded { reduces: false } => "the shift wins over the reduction",
            Ruling::Nonassoc => "neither wins, and the input is an error",
            Ruling::ByPosition(_) if ruling.keeps_reduction() => "the reduction wins over the shift",
            Ruling::GivesWay
            | Ruling::LooserThan(_)
            | Ruling::LowerPriorityThan(_)
            | Ruling::ByPosition(_) => "the reduction gives way",
        };
        page.wrap(Row::of(Tone::Plain, format!("Before {tokens}, {outcome}, since {reason}.")), 2);
    }
    let in_conflict =
        table.conflicts.iter().filter(|conflict| conflict.reduced_rules().any(|own| own == rule));
    let open = BTreeSet::from_iter(in_conflict.map(|conflict| conflict.cell.terminal));
    if !open.is_empty() {
        page.wrap(
            Row::of(Tone::Bad, format!("Before {}, a conflict is left.", token_list(grammar, &open))),
            2,
        );
    }
}

fn token_list(grammar: &Grammar, tokens: &BTreeSet<Terminal>) -> String {
    words::list(tokens.iter().map(|&token| phrases::token_name(grammar, token)), "or", MOST_LOOKAHEADS)
}

/// For facts of a text that has changed since.
pub(crate) fn write_outdated(page: &mut Page) {
    page.gap();
    page.note("This is from the last version of the text that had a table.");
}
