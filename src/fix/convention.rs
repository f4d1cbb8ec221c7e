//! How mathematics and the C family read two operators side by side.

use super::{Decision, Wish};
use crate::explain::Structure;
use crate::grammar::{Grammar, Item, RuleId, Symbol, Terminal};
use crate::input::spelling;
use crate::syntax::literal;
use crate::table::{Cell, Table};

/// Infix operators from the loosest to the tightest, and whether they group to the left.
const LEVELS: [(&str, bool); 14] = [
    (", ;", true),
    ("= := += -= *= /= %= &= |= ^= <<= >>=", false),
    ("? :", false),
    ("-> =>", false),
    ("||", true),
    ("&&", true),
    ("|", true),
    ("^", true),
    ("&", true),
    ("== != <> < > <= >=", true),
    ("<< >>", true),
    ("+ -", true),
    ("* / %", true),
    ("**", false),
];
/// Signs bind tighter than products, and looser than powers.
const PREFIX: usize = 2 * LEVELS.len() - 3;
/// The word `not` comes between `and` and the comparisons.
const NEGATION: usize = 11;
/// Writing two operands side by side binds tightest, but for postfix operators.
const JUXTAPOSITION: usize = 2 * LEVELS.len();

/// A name such as `POW` may stand for several operators, but not for one that the grammar spells out.
fn spelling_of(grammar: &Grammar, terminal: Terminal) -> Option<&str> {
    let written =
        grammar.terminals[terminal].text.as_deref().filter(|text| !text.contains(char::is_alphabetic));
    written.or_else(|| {
        let name = spelling::plain_name(grammar, terminal);
        let is_taken = |text| grammar.find(&literal::name_for(text)).is_some();
        Some(spelling::operators(&name).min_by_key(|&(text, rank)| (is_taken(text), rank))?.0)
    })
}

pub(super) fn is_known(grammar: &Grammar, terminal: Terminal) -> bool {
    infix_rank(grammar, terminal).is_some()
}

fn infix_rank(grammar: &Grammar, terminal: Terminal) -> Option<(usize, bool)> {
    let has = |text| grammar.terminals.indices().any(|other| spelling_of(grammar, other) == Some(text));
    let text = match spelling_of(grammar, terminal)? {
        // These mean what they do in C only among C's other operators.
        "^" if !(has("&") && has("|")) => "**",
        "=" if !has("==") && has("<") && !has("?") && !has("+=") => "==",
        text => text,
    };
    let level =
        LEVELS.iter().position(|(operators, _)| operators.split(' ').any(|operator| operator == text))?;
    Some((2 * level, LEVELS[level].1))
}

/// The customary outcome, if the conflict is between operators.
pub(super) fn wish(table: &Table, structure: &Structure, cell: Cell, rule: RuleId) -> Option<Wish> {
    let (grammar, shifts) = (&*table.grammar, table.shifting_items(cell));
    let operand = structure.operand(grammar, rule, &shifts)?;
    let rhs = &grammar.rules[rule].rhs;
    // If the same symbols also start a longer rule, reducing would make that one unusable.
    let is_longer = |&item: &Item| {
        grammar.items.dot(item) > 1 && grammar.rules[grammar.items.rule(item)].rhs.starts_with(rhs)
    };
    if shifts.iter().any(is_longer) {
        return None;
    }
    let own = rhs.iter().find_map(|symbol| symbol.terminal());
    let is_prefix = rhs[0].terminal().is_some();
    let own_rank = match own {
        None if rhs.len() == 2 => Some(JUXTAPOSITION),
        Some(sign)
            if is_prefix
                && spelling::plain_name(grammar, sign) == "NOT"
                && grammar.terminals[sign].text.as_deref() != Some("!") =>
        {
            Some(NEGATION)
        }
        Some(sign) if is_prefix => {
            spelling_of(grammar, sign).filter(|text| "++ -- ! ~ * & (".contains(text)).map(|_| PREFIX)
        }
        _ => own.and_then(|operator| infix_rank(grammar, operator)).map(|rank| rank.0),
    };
    let ends_in_operand =
        |&item: &Item| grammar.rest(item).last().is_some_and(|symbol| symbol.nonterminal().is_some());
    let next_rank = match infix_rank(grammar, cell.terminal) {
        Some(rank)
            if shifts.iter().any(|&item| {
                grammar.items.next(item) == Some(cell.terminal.into()) && ends_in_operand(&item)
            }) =>
        {
            Some(rank)
        }
        _ if shifts.iter().any(|&item| grammar.rest(item) == [Symbol::from(operand)]) => {
            Some((JUXTAPOSITION, true))
        }
        _ if !shifts.iter().any(ends_in_operand) => Some((JUXTAPOSITION + 1, true)),
        rank => rank,
    };
    // What a postfix operator or an operand's first token is given in the file says more than custom does.
    if next_rank.is_some_and(|(rank, _)| rank >= JUXTAPOSITION)
        && own_rank != Some(JUXTAPOSITION)
        && grammar.terminals[cell.terminal].level.is_some()
    {
        return Some(Wish::new(Decision::Shift, Wish::HINT));
    }
    let by_side = |is_left| if is_left { Decision::Reduce } else { Decision::Shift };
    let is_unranked = |terminal: Terminal| grammar.terminals[terminal].level.is_none();
    Some(match (own_rank, next_rank) {
        (Some(own), Some((next, is_left))) if own == next => {
            Wish { is_tie: true, ..Wish::new(by_side(is_left), Wish::CUSTOM) }
        }
        (Some(own), Some((next, _))) => {
            Wish::new(by_side(own > next), if is_prefix { Wish::FIRM } else { Wish::CUSTOM })
        }
        // A prefix such as `lambda x .` or `return` takes as much as it can.
        _ if is_prefix => Wish::new(Decision::Shift, Wish::HINT),
        _ if own == Some(cell.terminal) => Wish { is_tie: true, ..Wish::new(Decision::Reduce, Wish::CUSTOM) },
        // Operators of unknown meaning go on one level, to the left.
        (None, None) if is_unranked(cell.terminal) && own.is_none_or(is_unranked) => {
            Wish { is_tie: true, ..Wish::new(Decision::Reduce, Wish::HINT) }
        }
        (_, Some((next, _))) if next >= JUXTAPOSITION => Wish::new(Decision::Shift, Wish::CUSTOM),
        _ => Wish::new(Decision::Shift, 0),
    })
}
