//! Symbols, rules, items and counts, as every report shows them.

use crate::base::words;
use crate::grammar::terminal_set::Terminals;
use crate::grammar::{Grammar, Item, RuleId, Symbol};
use crate::input::Input;
use crate::parse::Label;
use crate::report::{Link, Row, Tone};
use crate::table::{Action, Counts};

pub fn symbol(grammar: &Grammar, symbol: impl Into<Symbol>) -> Row {
    let symbol = symbol.into();
    Row::of(
        if symbol.terminal().is_some() { Tone::Terminal } else { Tone::Nonterminal },
        grammar.label(symbol),
    )
}

pub fn symbols<S: Into<Symbol>>(grammar: &Grammar, all: impl IntoIterator<Item = S>) -> Row {
    Row::joined(all.into_iter().map(|each| symbol(grammar, each)), " ")
}

/// A sentence, which may be empty.
pub fn sentence<S: Into<Symbol>>(grammar: &Grammar, all: impl IntoIterator<Item = S>) -> Row {
    Some(symbols(grammar, all)).filter(|row| row.width() > 0).unwrap_or_else(|| Row::of(Tone::Dim, "ε"))
}

pub fn rule(grammar: &Grammar, rule: RuleId) -> Row {
    let rule = &grammar.rules[rule];
    symbol(grammar, rule.lhs).dim(" → ").then(sentence(grammar, rule.rhs.iter().copied()))
}

/// An item, with the symbols furthest from its dot left out until it fits `width`.
pub fn item_within(grammar: &Grammar, item: Item, width: usize) -> Row {
    const SHORTEST_NAME: usize = 10;
    let (rule, dot) = (&grammar.rules[grammar.items.rule(item)], grammar.items.dot(item));
    let cost = |position: usize| grammar.label(rule.rhs[position]).len() + 1;
    let (mut from, mut to) = (dot.saturating_sub(1), rule.rhs.len().min(dot + 1));
    let mut used = grammar.name(rule.lhs).len() + " -> .".len() + (from..to).map(cost).sum::<usize>();
    let marks = |from: usize, to: usize| 2 * (usize::from(from > 0) + usize::from(to < rule.rhs.len()));
    while from > 0 && used + cost(from - 1) + marks(from - 1, to) <= width.saturating_add(1) {
        from -= 1;
        used += cost(from);
    }
    while to < rule.rhs.len() && used + cost(to) + marks(from, to + 1) <= width.saturating_add(1) {
        used += cost(to);
        to += 1;
    }
    let mut parts: Vec<_> = rule.rhs[from..to].iter().map(|&each| symbol(grammar, each)).collect();
    // A line is never broken between the dot and what it stands before.
    match parts.get_mut(dot - from) {
        Some(next) => *next = Row::of(Tone::Strong, "•\u{a0}").then(next.clone()),
        None => parts.push(Row::of(Tone::Strong, "•")),
    }
    let right = Row::of(Tone::Dim, if from > 0 { "… " } else { "" })
        .then(Row::joined(parts, " "))
        .dim(if to < rule.rhs.len() { "\u{a0}…" } else { "" });
    // What is next to the dot matters more than the whole of a long left side.
    let name_width = width.saturating_sub(right.width() + 3).max(SHORTEST_NAME);
    symbol(grammar, rule.lhs).clipped(name_width).dim(" → ").then(right)
}

/// Adds the rule's source line to a row, and leads there.
pub fn with_line(grammar: &Grammar, rule: RuleId, row: Row) -> Row {
    let line = grammar.rule_line(rule);
    row.dim(format!("  line\u{a0}{line}")).link(Link::Line(line))
}

/// The members of a set in the table's order, or the first few and how many more.
pub fn terminals(grammar: &Grammar, set: Terminals, most: usize) -> Row {
    let count = set.len();
    let shown = if count > most + 1 { most } else { count };
    let row = symbols(grammar, grammar.in_column_order(set).take(shown));
    if count > shown { row.dim(format!(" +{}\u{a0}more", words::number(count - shown))) } else { row }
}

/// As many members as fit in `width`, or if none does, their number.
pub fn terminals_within(grammar: &Grammar, set: Terminals, width: usize) -> Row {
    let mut used = 0;
    let ends = grammar.in_column_order(set).map(|terminal| {
        used += grammar.label(terminal).chars().count() + 1;
        used - 1
    });
    let ends: Vec<_> = ends.take_while(|&end| end <= width).collect();
    let fitting = if ends.len() == set.len() {
        ends.len()
    } else {
        ends.partition_point(|end| end + " +999 more".len() <= width)
    };
    if fitting == 0 && !set.is_empty() {
        return Row::of(Tone::Dim, words::count(set.len(), "token"));
    }
    terminals(grammar, set, fitting)
}

pub fn action_tone(action: Action) -> Tone {
    match action {
        Action::Shift(_) => Tone::Shift,
        Action::Reduce(_) => Tone::Reduce,
        Action::Accept => Tone::Good,
        Action::Error => Tone::Bad,
    }
}

/// `shift 4`, `reduce 1`
pub fn action(action: Action) -> Row {
    let text = match action {
        Action::Shift(state) => format!("shift\u{a0}{state}"),
        Action::Reduce(rule) => format!("reduce\u{a0}{rule}"),
        Action::Accept => "accept".into(),
        Action::Error => "error".into(),
    };
    Row::of(action_tone(action), text)
}

/// `shift`, `reduce to E`
pub fn choice(grammar: &Grammar, choice: Action) -> Row {
    match choice {
        Action::Shift(_) => Row::of(Tone::Shift, "shift"),
        Action::Reduce(rule) => {
            Row::of(Tone::Reduce, "reduce").plain(" to ").then(symbol(grammar, grammar.rules[rule].lhs))
        }
        _ => action(choice),
    }
}

/// `s4,r1`
pub fn rivals(actions: &[Action]) -> String {
    actions.iter().map(Action::to_string).collect::<Vec<_>>().join(",")
}

/// `4 shift/reduce`, `no conflicts`
pub fn counts(counts: Counts) -> String {
    let kinds = [(counts.shift_reduce, "shift/reduce"), (counts.reduce_reduce, "reduce/reduce")];
    let parts: Vec<_> = kinds
        .iter()
        .filter(|kind| kind.0 > 0)
        .map(|(count, kind)| format!("{} {kind}", words::number(*count)))
        .collect();
    if parts.is_empty() { "no conflicts".into() } else { parts.join(", ") }
}

/// A node of a tree. What recovery made up stands in angle brackets.
pub fn label(grammar: &Grammar, label: Label) -> Row {
    match label {
        Label::Token(..) | Label::Rule(_) => symbol(grammar, label.symbol(grammar)),
        Label::Supplied(_) | Label::Assumed(_) => {
            Row::of(Tone::Warning, format!("‹{}›", grammar.label(label.symbol(grammar))))
        }
        Label::Predicted(symbol) => Row::of(Tone::Dim, grammar.label(symbol)),
    }
}

/// The text that a token was made from, where its name does not show it.
pub fn lexeme<'a>(grammar: &Grammar, input: &'a Input, label: Label) -> Option<std::borrow::Cow<'a, str>> {
    let Label::Token(terminal, Some(at)) = label else { return None };
    let text = input
        .text(at)
        .filter(|text| !text.eq_ignore_ascii_case(grammar.label(terminal)) && !text.trim().is_empty())?;
    Some(words::excerpt(text, 16))
}

/// A token with the text that was taken for it: `IDENT:total`.
pub fn token(grammar: &Grammar, input: &Input, token: Label) -> Row {
    let row = label(grammar, token);
    match lexeme(grammar, input, token) {
        Some(text) => row.dim(":").plain(text),
        None => row,
    }
}
