//! The LL(1) table, its conflicts and the steps of its parser, in words.

use super::causes::Account;
use super::{phrases, steps};
use crate::base::{Diagnostic, words};
use crate::grammar::{Member, Nonterminal, Symbol, Terminal};
use crate::parse::Label;
use crate::parse::predictive::{Event, Run, Step};
use crate::report::{Page, Row, Tone};
use crate::table::predictive::{Clash, PredictiveTable};

/// Each conflict on a cycle names the cycle, so a long one is cut short.
const MOST_ON_CYCLE: usize = 100;

/// The numbers of a cell's rules.
pub fn cell(table: &PredictiveTable, nonterminal: Nonterminal, terminal: Terminal) -> Row {
    let rules: Vec<_> = table.rules(nonterminal, terminal).map(|rule| rule.to_string()).collect();
    Row::of(if rules.len() > 1 { Tone::Bad } else { Tone::Reduce }, rules.join(","))
}

pub fn counts(conflicts: usize) -> String {
    if conflicts == 0 { "no conflicts".into() } else { words::count(conflicts, "conflict") }
}

/// `sums.y: LL(1), 2 conflicts`
pub fn headline(table: &PredictiveTable) -> String {
    format!("{}: LL(1), {}", table.grammar.source.name, counts(table.conflicts.len()))
}

pub fn summary(table: &PredictiveTable, nonterminal: Nonterminal, terminal: Terminal) -> Row {
    let grammar = &*table.grammar;
    let (name, next) = (grammar.name(nonterminal), grammar.label(terminal));
    let head = Row::of(Tone::Strong, format!("{name} on {next}: "));
    match table.rules(nonterminal, terminal).collect::<Vec<_>>()[..] {
        [] => head.plain(format!("blank; {next} is a syntax error where {name} is expected")),
        [rule] if table.starts_with(rule, terminal) => head
            .plain("predict ")
            .then(phrases::rule(grammar, rule))
            .plain(format!(", which can start with {next}")),
        [rule] => head
            .plain("predict ")
            .then(phrases::rule(grammar, rule))
            .plain(format!(", as {next} can follow {name}")),
        ref rules => head
            .with(Tone::Bad, "conflict")
            .plain(", ")
            .then(Row::joined(rules.iter().take(5).map(|&rule| phrases::rule(grammar, rule)), " or ")),
    }
}

pub fn account(table: &PredictiveTable, nonterminal: Nonterminal, terminal: Terminal) -> Option<Account> {
    let grammar = &*table.grammar;
    let (name, next) = (grammar.name(nonterminal), grammar.label(terminal));
    let account = |title: &str, rules, why, advice: &str| Account {
        title: title.into(),
        rules,
        why,
        advice: advice.into(),
    };
    Some(match table.clash(nonterminal, terminal)? {
        Clash::LeftRecursion(cycle) => account(
            "left recursion",
            cycle.iter().copied().take(MOST_ON_CYCLE).collect(),
            format!(
                "Through this cycle {name} can start with {name} itself, so the parser would expand it for ever without reading a token."
            ),
            "`lrdbg rewrite --left-recursion` turns it into right recursion.",
        ),
        Clash::CommonPrefix(one, other, length) => account(
            "a common prefix",
            vec![one, other],
            format!(
                "Both rules start with {}, so one token cannot tell them apart.",
                grammar.labels(grammar.rules[one].rhs[..length].iter().copied())
            ),
            "`lrdbg rewrite --left-factor` puts off the choice until after the prefix.",
        ),
        Clash::FirstSets(one, other) => account(
            "FIRST against FIRST",
            vec![one, other],
            format!("Both rules can start with {next}, through different symbols."),
            "write out the rules of their first symbols in place, and then factor the common prefix.",
        ),
        Clash::FirstAgainstFollow(empty) => account(
            "FIRST against FOLLOW",
            [empty]
                .into_iter()
                .chain(table.rules(nonterminal, terminal).filter(|&rule| rule != empty))
                .collect(),
            format!(
                "{name} can be empty and {next} can follow it, while another of its rules also takes {next}."
            ),
            "lrdbg's parser takes the rule that reads the token, which gives an `else` to the nearest `if`. If that is not meant, change the rules.",
        ),
    })
}

pub fn write_cell(page: &mut Page, table: &PredictiveTable, nonterminal: Nonterminal, terminal: Terminal) {
    let grammar = &*table.grammar;
    page.wrap(summary(table, nonterminal, terminal), 2);
    if let Some(account) = account(table, nonterminal, terminal) {
        page.gap();
        page.wrap(account.headline(grammar), 2);
        account.write(page, grammar);
    } else if table.rules(nonterminal, terminal).any(|rule| table.starts_with(rule, terminal)) {
        page.heading(format!("Why {} can start with {}", grammar.name(nonterminal), grammar.label(terminal)));
        super::sets::write_reasons(page, grammar, Member::First(nonterminal, terminal));
    }
    if table.rules(nonterminal, terminal).any(|rule| !table.starts_with(rule, terminal)) {
        page.heading(format!("Why {} can follow {}", grammar.label(terminal), grammar.name(nonterminal)));
        super::sets::write_reasons(page, grammar, Member::Follow(nonterminal, terminal));
    }
}

/// One for each nonterminal and cause.
pub fn conflicts(table: &PredictiveTable) -> Vec<Diagnostic> {
    let grammar = &*table.grammar;
    let accounts: Vec<_> = table
        .conflicts
        .iter()
        .filter_map(|&(lhs, terminal)| Some((lhs, terminal, account(table, lhs, terminal)?)))
        .collect();
    let diagnostics = accounts.chunk_by(|a, b| a.0 == b.0 && a.2.rules == b.2.rules).map(|alike| {
        let (lhs, _, account) = &alike[0];
        let terminals = words::list(alike.iter().map(|conflict| grammar.name(conflict.1)), "and", 5);
        let message =
            format!("LL(1) conflict for `{}` on {terminals}: {}", grammar.name(*lhs), account.title);
        Diagnostic::error(grammar.rules[account.rules[0]].span, message).help(&account.advice)
    });
    diagnostics.collect()
}

pub fn error_message(run: &Run, index: usize) -> String {
    let at = run.steps[index].at;
    steps::unexpected(&run.table.grammar, run.input.terminal(at), run.input.text(at), &run.expected(index))
}

pub fn code(step: Step) -> Row {
    match step.event {
        Event::Predict(rule) => Row::of(Tone::Reduce, format!("p{rule}")),
        Event::Match => Row::of(Tone::Shift, "match"),
        Event::Accept => Row::of(Tone::Good, "acc"),
        Event::Error => Row::of(Tone::Bad, "err"),
        Event::Pop => Row::of(Tone::Warning, "pop"),
        Event::Discard => Row::of(Tone::Warning, "discard"),
        Event::Stop => Row::of(Tone::Bad, "stop"),
    }
}

pub fn token(run: &Run, at: usize) -> Row {
    phrases::token(&run.table.grammar, &run.input, Label::Token(run.input.terminal(at), Some(at)))
}

pub fn subject(run: &Run, step: Step) -> Row {
    match step.event {
        Event::Predict(rule) => phrases::rule(&run.table.grammar, rule),
        Event::Match | Event::Error | Event::Discard => token(run, step.at),
        Event::Pop => phrases::symbol(&run.table.grammar, run.symbol(step.top)),
        Event::Accept | Event::Stop => Row::new(),
    }
}

pub fn sentence(run: &Run, index: usize) -> Row {
    let step = run.steps[index];
    let verb = |tone, verb: &str| Row::of(tone, verb).plain(" ").then(subject(run, step));
    let lookahead = run.table.grammar.label(run.input.terminal(step.at));
    match (step.event, run.symbol(step.top)) {
        (Event::Predict(_), _) => verb(Tone::Reduce, "predict").plain(format!(" on seeing {lookahead}")),
        (Event::Match, _) => verb(Tone::Shift, "match"),
        (Event::Accept | Event::Stop, _) => steps::ending(&run.ending, run.errors.len()),
        (Event::Error, _) => {
            let at = steps::position(&run.input, step.at).map(|at| format!(" at {at}")).unwrap_or_default();
            Row::of(Tone::Bad, "syntax error").plain(format!("{at}: {}", error_message(run, index)))
        }
        (Event::Pop, Symbol::Terminal(_)) => {
            verb(Tone::Warning, "pop").plain(", as if it had been in the input")
        }
        (Event::Pop, _) => {
            verb(Tone::Warning, "pop").plain(format!(": the parse can go on after it with {lookahead}"))
        }
        (Event::Discard, _) => verb(Tone::Warning, "discard").plain(": panic mode cannot resume on it"),
    }
}

/// The top `most` symbols of the stack, top first.
pub fn stack(run: &Run, step: Step, most: usize) -> Row {
    let symbols = run.stack(step.top).take(most).map(|symbol| phrases::symbol(&run.table.grammar, symbol));
    Row::joined(
        symbols
            .enumerate()
            .map(|(depth, symbol)| if depth == 0 { symbol.toned(Tone::Marked) } else { symbol }),
        " ",
    )
}

pub fn remaining(run: &Run, step: Step, most: usize) -> Vec<Row> {
    (step.at..=run.input.tokens.len()).take(most).map(|at| token(run, at)).collect()
}

pub fn write_trace(page: &mut Page, run: &Run, range: std::ops::Range<usize>) {
    let row = |index: usize| {
        let step = run.steps[index];
        [
            stack(run, step, 30).clipped(60),
            Row::joined(remaining(run, step, 20), " ").clipped(40),
            code(step),
            sentence(run, index),
        ]
    };
    steps::write_trace_rows(page, range.map(row).collect());
}
