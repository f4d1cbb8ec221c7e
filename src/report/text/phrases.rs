//! Symbols, rules, items and counts, as every report shows them.
//!
//! A no-break space, `\u{a0}`, keeps two words on one line when a row is wrapped.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::words;
use crate::compare::BeyondTables;
use crate::grammar::terminal_set::Terminals;
use crate::grammar::{Grammar, Item, Nonterminal, RuleId, RulePrecedence, Symbol, Terminal};
use crate::input::Input;
use crate::parse::Label;
use crate::report::{Link, Row, Tone};
use crate::syntax::ErrorRecovery;
use crate::table::{Action, Cell, Counts, Table};

/// An item's left side is not cut to less, or names could hardly be told apart.
const SHORTEST_NAME: usize = 10;
/// A token's text can be a string of any length, and only has to be recognised.
const LONGEST_LEXEME: usize = 16;

pub(crate) fn symbol(grammar: &Grammar, symbol: impl Into<Symbol>) -> Row {
    let symbol = symbol.into();
    let tone = if symbol.terminal().is_some() { Tone::Terminal } else { Tone::Nonterminal };
    Row::of(tone, grammar.label(symbol))
}

pub(crate) fn symbols<S: Into<Symbol>>(grammar: &Grammar, all: impl IntoIterator<Item = S>) -> Row {
    Row::joined(all.into_iter().map(|each| symbol(grammar, each)), " ")
}

/// The nonterminal that the user has named, or an error that suggests one.
pub(crate) fn nonterminal_called(grammar: &Grammar, name: &str) -> anyhow::Result<Nonterminal> {
    if let Some(nonterminal) = grammar.own_nonterminals().find(|&own| grammar.name(own) == name) {
        return Ok(nonterminal);
    }
    let near = words::nearest(name, grammar.own_nonterminals().map(|own| grammar.name(own)));
    let advice = near.first().map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
    anyhow::bail!("`{name}` is no nonterminal of this grammar{advice}")
}

/// A sentence, which may be empty.
pub(in crate::report) fn sentence<S: Into<Symbol>>(
    grammar: &Grammar,
    all: impl IntoIterator<Item = S>,
) -> Row {
    let row = symbols(grammar, all);
    if row.is_empty() { Row::of(Tone::Dim, "ε") } else { row }
}

pub(crate) fn rule(grammar: &Grammar, rule: RuleId) -> Row {
    let rule = &grammar.rules[rule];
    symbol(grammar, rule.lhs).dim(" → ").then(sentence(grammar, rule.rhs.iter().copied()))
}

/// An item, with the symbols furthest from its dot left out until it fits `width`.
pub(in crate::report) fn item_within(grammar: &Grammar, item: Item, width: usize) -> Row {
    let rule = &grammar.rules[grammar.items.rule(item)];
    let shown = symbols_that_fit(grammar, item, width);
    let mut parts: Vec<_> = rule.rhs[shown.clone()].iter().map(|&each| symbol(grammar, each)).collect();
    // A line is never broken between the dot and what it stands before.
    match parts.get_mut(grammar.items.dot(item) - shown.start) {
        Some(next) => *next = Row::of(Tone::Strong, "•\u{a0}").then(next.clone()),
        None => parts.push(Row::of(Tone::Strong, "•")),
    }
    let right_side = Row::new()
        .dim_if(shown.start > 0, "… ")
        .then(Row::joined(parts, " "))
        .dim_if(shown.end < rule.rhs.len(), "\u{a0}…");
    let rest = Row::of(Tone::Dim, " → ").then(right_side);
    // What is next to the dot matters more than the whole of a long left side.
    let name_width = width.saturating_sub(rest.width()).max(SHORTEST_NAME);
    symbol(grammar, rule.lhs).clipped(name_width).then(rest)
}

/// The positions to show of an item's right side. The symbol on each side of the dot is always among
/// them. From there they reach as far to the left as fits, and then to the right.
fn symbols_that_fit(grammar: &Grammar, item: Item, width: usize) -> Range<usize> {
    /// With its space.
    const ELLIPSIS_WIDTH: usize = 2;
    /// Of ` → •`.
    const ARROW_AND_DOT_WIDTH: usize = 4;
    let rule = &grammar.rules[grammar.items.rule(item)];
    let dot = grammar.items.dot(item);
    let width_of = |position: usize| grammar.label(rule.rhs[position]).len() + " ".len();
    let ellipses =
        |from: usize, to: usize| ELLIPSIS_WIDTH * (usize::from(from > 0) + usize::from(to < rule.rhs.len()));

    let mut from = dot.saturating_sub(1);
    let mut to = rule.rhs.len().min(dot + 1);
    let mut used =
        grammar.label(rule.lhs).len() + ARROW_AND_DOT_WIDTH + (from..to).map(width_of).sum::<usize>();
    while from > 0 && used + width_of(from - 1) + ellipses(from - 1, to) <= width {
        from -= 1;
        used += width_of(from);
    }
    while to < rule.rhs.len() && used + width_of(to) + ellipses(from, to + 1) <= width {
        used += width_of(to);
        to += 1;
    }
    from..to
}

/// Adds the rule's source line to a row, and leads there.
pub(crate) fn with_line(grammar: &Grammar, rule: RuleId, row: Row) -> Row {
    let line = grammar.rule_line(rule);
    row.dim(format!("  {}", grammar.source.line_words(&[line]))).link(Link::Line(line))
}

/// Lookaheads stand in brackets, so one that is a bracket keeps its quotes.
fn member_label(grammar: &Grammar, terminal: Terminal) -> &str {
    let label = grammar.label(terminal);
    if label.contains(['[', ']']) { grammar.name(terminal) } else { label }
}

/// The members of a set in the table's order, or the first few and how many more.
pub(crate) fn terminals(grammar: &Grammar, set: Terminals, most: usize) -> Row {
    let count = set.len();
    // One more member says more than `+1 more` would.
    let shown = if count > most + 1 { most } else { count };
    let members = grammar.in_column_order(set).take(shown);
    let row =
        Row::joined(members.map(|terminal| Row::of(Tone::Terminal, member_label(grammar, terminal))), " ");
    if count > shown { row.dim(format!(" +{}\u{a0}more", words::number(count - shown))) } else { row }
}

/// As many members as fit in `width`, or if none does, their number.
pub(in crate::report) fn terminals_within(grammar: &Grammar, set: Terminals, width: usize) -> Row {
    /// Kept free if some members are left out.
    const REMARK_WIDTH: usize = " +999 more".len();
    // The column at which each member ends, for those that fit.
    let mut ends = Vec::new();
    let mut start = 0;
    for terminal in grammar.in_column_order(set) {
        let end = start + member_label(grammar, terminal).chars().count();
        if end > width {
            break;
        }
        ends.push(end);
        start = end + " ".len();
    }
    let fitting = if ends.len() == set.len() {
        ends.len()
    } else {
        ends.partition_point(|end| end + REMARK_WIDTH <= width)
    };
    if fitting == 0 && !set.is_empty() {
        return Row::of(Tone::Dim, words::count(set.len(), "token"));
    }
    terminals(grammar, set, fitting)
}

pub(super) fn action_tone(action: Action) -> Tone {
    match action {
        Action::Shift(_) => Tone::Shift,
        Action::Reduce(_) => Tone::Reduce,
        Action::Accept => Tone::Good,
        Action::Error => Tone::Bad,
    }
}

/// `shift 4`, `reduce 1`
pub(crate) fn action(action: Action) -> Row {
    let text = match action {
        Action::Shift(state) => format!("shift\u{a0}{state}"),
        Action::Reduce(rule) => format!("reduce\u{a0}{rule}"),
        Action::Accept => "accept".into(),
        Action::Error => "error".into(),
    };
    Row::of(action_tone(action), text)
}

/// `shift`, `reduce to E`
pub(crate) fn choice(grammar: &Grammar, choice: Action) -> Row {
    match choice {
        Action::Shift(_) => Row::of(Tone::Shift, "shift"),
        Action::Reduce(rule) => {
            Row::of(Tone::Reduce, "reduce").plain(" to ").then(symbol(grammar, grammar.rules[rule].lhs))
        }
        _ => action(choice),
    }
}

/// `s4,r1`
pub(super) fn competing_actions(actions: &[Action]) -> String {
    actions.iter().map(Action::to_string).collect::<Vec<_>>().join(",")
}

/// `4 shift/reduce`, `no conflicts`
pub(crate) fn counts(counts: Counts) -> String {
    let mut parts = Vec::new();
    if counts.shift_reduce > 0 {
        parts.push(format!("{} shift/reduce", words::number(counts.shift_reduce)));
    }
    if counts.reduce_reduce > 0 {
        parts.push(format!("{} reduce/reduce", words::number(counts.reduce_reduce)));
    }
    if parts.is_empty() { "no conflicts".into() } else { parts.join(", ") }
}

/// A node of a tree. What recovery made up stands in angle brackets.
pub(in crate::report) fn label(grammar: &Grammar, label: Label) -> Row {
    match label {
        Label::Token(..) | Label::Rule(_) => symbol(grammar, label.symbol(grammar)),
        Label::Supplied(_) | Label::Assumed(_) => {
            Row::of(Tone::Warning, format!("‹{}›", grammar.label(label.symbol(grammar))))
        }
        Label::Predicted(symbol) => Row::of(Tone::Dim, grammar.label(symbol)),
    }
}

/// The text that a token was made from, where its name does not show it.
pub(in crate::report) fn lexeme<'a>(
    grammar: &Grammar,
    input: &'a Input,
    label: Label,
) -> Option<Cow<'a, str>> {
    let Label::Token(terminal, Some(at)) = label else { return None };
    let text = input.text(at)?;
    if text.eq_ignore_ascii_case(grammar.label(terminal)) || text.trim().is_empty() {
        return None;
    }
    Some(words::excerpt(text, LONGEST_LEXEME))
}

/// A token with the text that was taken for it: `IDENT:total`. A guess has a question mark.
pub(crate) fn token(grammar: &Grammar, input: &Input, token: Label) -> Row {
    let mut row = label(grammar, token);
    if let Label::Token(_, Some(at)) = token
        && input.guess_at(at).is_some_and(|guess| guess.is_open())
    {
        row.push(Tone::Warning, "?");
    }
    match lexeme(grammar, input, token) {
        Some(text) => row.dim(":").plain(text),
        None => row,
    }
}

/// Which token gives its precedence to a rule with no `%prec`.
pub(crate) fn precedence_source(grammar: &Grammar) -> &'static str {
    match grammar.settings.conventions.rule_precedence {
        RulePrecedence::LastTerminal => "its last token",
        RulePrecedence::FirstThatHasOne => "its first token that has one",
    }
}

/// For a table whose conflicts are all of one kind.
pub(crate) fn conflict_count(count: usize) -> String {
    if count == 0 { "no conflicts".into() } else { words::count(count, "conflict") }
}

/// `shift (chosen)`
pub(super) fn action_title(table: &Table, cell: Cell, action: Action) -> Row {
    let is_chosen = table.action(cell) == Some(action) && !table.grammar.settings.is_glr;
    choice(&table.grammar, action).dim_if(is_chosen, " (chosen)")
}

/// As it stands in a sentence, where a bare `,` or `:` would be lost.
pub(super) fn token_name(grammar: &Grammar, terminal: Terminal) -> &str {
    let name = grammar.name(terminal);
    if terminal == Terminal::END {
        "end of input"
    } else if terminal == grammar.undefined {
        "invalid token"
    } else if name.starts_with(['\'', '"']) {
        name
    } else if grammar.conventions().symbols.aliases_are_examples && grammar.label(terminal) == name {
        // The label would be the alias if a rule used that.
        name
    } else {
        grammar.terminals[terminal].alias.as_deref().unwrap_or(name)
    }
}

/// Says so if the grammar has `error` rules, and its generator does not follow them as yacc does.
pub(crate) fn other_recovery(grammar: &Grammar) -> Option<String> {
    let conventions = grammar.conventions();
    let ErrorRecovery::Other(difference) = conventions.parser.error_recovery else { return None };
    let title = conventions.title;
    grammar
        .uses_error()
        .then(|| format!("lrdbg does not follow `error` rules in {title}'s way, {difference}."))
}

/// What a comparison of two tables leaves out.
pub(super) fn beyond_tables(beyond: BeyondTables) -> &'static str {
    match beyond {
        BeyondTables::Fallbacks => "what %fallback or %wildcard adds to them",
        BeyondTables::EndOfStream => "the sentences that an end-of-stream conflict takes from them",
        BeyondTables::Spellings => "the texts of the tokens and of `extras`, which have changed",
    }
}

/// `4 shift/reduce`, or `2 unresolved conflicts, 8 declared` where each is a set of rules.
pub(crate) fn conflicts_of(table: &Table) -> String {
    if table.conflict_sets().is_empty() {
        return counts(table.counts());
    }
    let unresolved = table.undeclared_sets().count();
    let declared = table.conflict_sets().len() - unresolved;
    match (unresolved, declared) {
        (0, _) => words::count(declared, "declared conflict"),
        (_, 0) => words::count(unresolved, "unresolved conflict"),
        _ => format!(
            "{} and {} declared",
            words::count(unresolved, "unresolved conflict"),
            words::number(declared)
        ),
    }
}
