//! The words for a grammar whose precedence belongs to places in its rules, and whose conflicts are declared by the names
//! of their rules, as in tree-sitter.

use crate::base::words;
use crate::grammar::{Grammar, Item, Nonterminal, Rank, RuleId};
use crate::syntax::tree_sitter::quoted;
use crate::table::PositionRuling;

/// `` `sum` (precedence 1, line 12) ``
fn place(grammar: &Grammar, item: Item) -> String {
    let rank = match grammar.position(item).map(|position| &position.rank) {
        Some(Rank::Number(number)) => format!("precedence\u{a0}{number}"),
        Some(Rank::Name(name)) => format!("precedence\u{a0}{}", quoted(name)),
        _ => "no `prec`".into(),
    };
    format!("`{}` ({rank}, {})", grammar.name(grammar.lhs(item)), line(grammar, item))
}

fn line(grammar: &Grammar, item: Item) -> String {
    grammar.source.line_words(&[grammar.source.line(grammar.precedence_span(item))])
}

/// Why a reduction by `rule` won or lost.
pub(super) fn ruling_words(grammar: &Grammar, rule: RuleId, ruling: PositionRuling) -> String {
    let own = grammar.items.last(rule);
    let ranks_above = |higher: Item, lower: Item| {
        let is_number = |item| matches!(grammar.position(item).map(|own| &own.rank), Some(Rank::Number(number)) if *number != 0);
        let by = if is_number(higher) || is_number(lower) { "" } else { " in `precedences`" };
        format!("{} ranks above {}{by}", place(grammar, higher), place(grammar, lower))
    };
    let has_side = |function: &str| {
        let name = grammar.name(grammar.lhs(own));
        format!("neither ranks higher, and `{name}` has `{function}` ({})", line(grammar, own))
    };
    match ruling {
        PositionRuling::BelowShift(item) => ranks_above(item, own),
        PositionRuling::AboveShift(item) => ranks_above(own, item),
        PositionRuling::BelowRule(other) => ranks_above(grammar.items.last(other), own),
        PositionRuling::Left => has_side("prec.left"),
        PositionRuling::Right => has_side("prec.right"),
        PositionRuling::WithinList => {
            format!("both are within one `repeat` ({}), where tree-sitter always reduces", line(grammar, own))
        }
        PositionRuling::SameAs(other) => format!("rule {other} builds the same node"),
    }
}

/// `` between `call` and `pair` ``, or `` within `call` ``
pub(super) fn between(grammar: &Grammar, rules: &[Nonterminal]) -> String {
    const MOST_NAMES: usize = 6;
    let names = words::list(rules.iter().map(|&rule| format!("`{}`", grammar.name(rule))), "and", MOST_NAMES);
    match rules.len() {
        0 => "within a `repeat`".into(),
        1 => format!("within {names}"),
        _ => format!("between {names}"),
    }
}
