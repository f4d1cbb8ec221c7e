//! Says of each shift/reduce conflict which way declarations should settle it, if at all, and why.
//!
//! Today's parser shifts in each. Declaring that changes nothing that it does, but takes away the warning, so it is
//! right only where the reduction is needed for no sentence. The other way is taken only for two operators whose
//! order the file or every language gives.

use std::collections::{BTreeMap, BTreeSet};

use super::operators::hides_known_operator;
use super::order::{self, Authority, Order};
use super::{Decision, Pair};
use crate::explain::GrammarShape;
use crate::fix::harmless::HarmlessChoices;
use crate::grammar::{Grammar, Item, RuleId, Symbol};
use crate::table::{Action, Cell, ConflictId, Table};

/// How far declarations may go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    /// Agreed orders, and today's choice where it is proved to lose nothing.
    Proved,
    /// Also today's choice for operators and dangling parts, where a loss is rare and is searched for afterwards.
    Usual,
    /// Also the order of the C family, and the errors that a `%nonassoc` asks for.
    Customary,
    /// Today's choice everywhere.
    Unchanged,
}

/// What speaks for a decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reason {
    AgreedOrder,
    DeclaredOrder,
    CustomaryOrder,
    // The others keep today's shift.
    /// An optional last part, such as an `else`, goes to the nearest rule.
    Dangling,
    /// A rule that ends in an operand takes in all that follows, as an assignment or a lambda does.
    OpenEnded,
    /// Nothing says which of two infix operators comes first.
    UnknownOrder,
    /// A rule spells out a case that a general one allows too.
    SpecialCase,
    /// Of two things that stand side by side, the first is as long as it can be.
    LongestMatch,
    /// Nothing, but that the parser does it.
    Unexamined,
}

impl Reason {
    pub(crate) fn keeps_today(self) -> bool {
        self >= Self::Dangling
    }

    pub(crate) fn is_about_operators(self) -> bool {
        self != Self::Dangling && self <= Self::UnknownOrder
    }

    /// Whether it is about one rule, which gives way, and not about the order of two operators.
    pub(super) fn is_for_one_rule(self) -> bool {
        self.keeps_today() && self != Self::UnknownOrder
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Advice {
    pub(crate) decision: Decision,
    pub(crate) reason: Reason,
    pub(crate) order: Option<Order>,
    /// To drop the reduction is proved to lose no sentence.
    pub(crate) is_harmless: bool,
    /// One of the cells in which the pair competes.
    pub(crate) cell: Cell,
}

/// For each pair that is in a shift/reduce conflict. `None` says that it must stay a conflict.
pub(crate) type AllAdvice = BTreeMap<Pair, Option<Advice>>;

pub(crate) fn advice(table: &Table, aim: Aim, harmless: &HarmlessChoices) -> AllAdvice {
    let adviser = Adviser { table, shape: GrammarShape::new(&table.grammar), aim, harmless };
    let mut all = AllAdvice::new();
    for conflict in table.conflicts.iter().filter(|conflict| conflict.has_shift()) {
        let shifts = table.shifting_items(conflict.cell);
        for rule in conflict.reduced_rules() {
            let own = adviser.advice(conflict.cell, rule, &shifts);
            let pair = Pair { rule, lookahead: conflict.cell.terminal };
            all.entry(pair).and_modify(|known| *known = merged(*known, own)).or_insert(own);
        }
    }
    all
}

/// For the pairs that are settled for want of a level which the `conflicts` lack too. An operator that is given a level
/// must get its agreed order against all the others, and not only against those that it conflicts with.
pub(crate) fn advice_beside(table: &Table, conflicts: &[ConflictId]) -> AllAdvice {
    let (grammar, mut all) = (&*table.grammar, AllAdvice::new());
    let pairs = Pair::settled_for_want_of_a_level(table);
    if pairs.is_empty() {
        return all;
    }
    let without_level = |pair: Pair| {
        let in_rule = grammar.rules[pair.rule].rhs.iter().filter_map(|symbol| symbol.terminal());
        in_rule.chain([pair.lookahead]).filter(|&token| grammar.terminals[token].level.is_none())
    };
    let mut in_hand = BTreeSet::new();
    for conflict in conflicts.iter().map(|&id| &table.conflicts[id]) {
        for rule in conflict.reduced_rules() {
            in_hand.extend(without_level(Pair { rule, lookahead: conflict.cell.terminal }));
        }
    }
    let shape = GrammarShape::new(grammar);
    for (cell, pair) in pairs {
        if without_level(pair).any(|token| in_hand.contains(&token))
            && let Some(order) = order_in(table, &shape, levels_for(grammar, pair.rule), cell, pair.rule)
            && order.authority == Authority::AllLanguages
            && pair.decision(grammar) != Some(order.decision)
        {
            let (decision, reason) = (order.decision, Reason::AgreedOrder);
            all.insert(pair, Some(Advice { decision, reason, order: Some(order), is_harmless: false, cell }));
        }
    }
    all
}

/// Precedence does not see the state, so one decision must do for all the cells of a pair. Where they disagree,
/// the one that changes least counts.
fn merged(one: Option<Advice>, other: Option<Advice>) -> Option<Advice> {
    let (one, other) = (one?, other?);
    let is_harmless = one.is_harmless && other.is_harmless;
    let takes_other =
        other.reason == Reason::Unexamined || (other.reason.keeps_today() && !one.reason.keeps_today());
    Some(Advice { is_harmless, ..if takes_other { other } else { one } })
}

/// `None` unless the conflict is between operators whose order is known. `levels` is as for [`order::between`].
pub(crate) fn order_in(
    table: &Table,
    shape: &GrammarShape,
    levels: Option<&Grammar>,
    cell: Cell,
    rule: RuleId,
) -> Option<Order> {
    let shifts = table.shifting_items(cell);
    are_operators(&table.grammar, shape, rule, &shifts)
        .then(|| order::between(&table.grammar, levels, rule, cell.terminal, &shifts))?
}

/// The grammar, if its levels can speak for the rule's operator.
pub(in crate::fix) fn levels_for(grammar: &Grammar, rule: RuleId) -> Option<&Grammar> {
    grammar.rules[rule].precedence_override.is_none().then_some(grammar)
}

pub(in crate::fix) fn are_operators(
    grammar: &Grammar,
    shape: &GrammarShape,
    rule: RuleId,
    shifts: &[Item],
) -> bool {
    // If the same symbols also start a longer rule, reducing would make that one unusable.
    let continues_rule = |&item: &Item| {
        grammar.items.dot(item) > 1
            && grammar.rules[grammar.items.rule(item)].rhs.starts_with(&grammar.rules[rule].rhs)
    };
    shape.shared_operand(grammar, rule, shifts).is_some() && !shifts.iter().any(continues_rule)
}

struct Adviser<'a> {
    table: &'a Table,
    shape: GrammarShape,
    aim: Aim,
    harmless: &'a HarmlessChoices,
}

impl Adviser<'_> {
    fn advice(&self, cell: Cell, rule: RuleId, shifts: &[Item]) -> Option<Advice> {
        let grammar = &*self.table.grammar;
        let is_between_operators = are_operators(grammar, &self.shape, rule, shifts);
        // One `%prec` would give all those operators one level.
        if is_between_operators && self.aim != Aim::Unchanged && hides_known_operator(grammar, rule) {
            return None;
        }
        let mut order = None;
        if is_between_operators && self.aim != Aim::Unchanged {
            order = order::between(grammar, levels_for(grammar, rule), rule, cell.terminal, shifts);
        }
        let is_harmless = self.harmless.contains(cell, Action::Reduce(rule));
        let advice = |decision, reason| Some(Advice { decision, reason, order, is_harmless, cell });
        if let Some(Order { decision, authority, .. }) = order {
            let is_customary = self.aim == Aim::Customary;
            match authority {
                Authority::AllLanguages => return advice(decision, Reason::AgreedOrder),
                Authority::File if decision != Decision::Error || is_customary => {
                    return advice(decision, Reason::DeclaredOrder);
                }
                Authority::CFamily if is_customary => return advice(decision, Reason::CustomaryOrder),
                // To declare `a ^ (b + c)` would make a rule of what is likely a slip. Only the user can say.
                Authority::CFamily if decision != Decision::Shift => return None,
                Authority::File | Authority::CFamily => {}
            }
        }
        let reason = self.reason_for_shift(cell, rule, shifts, is_between_operators);
        let rarely_loses = reason <= Reason::UnknownOrder;
        if is_harmless || (rarely_loses && self.aim != Aim::Proved) {
            advice(Decision::Shift, reason)
        } else if self.aim == Aim::Unchanged {
            advice(Decision::Shift, Reason::Unexamined)
        } else {
            None
        }
    }

    fn reason_for_shift(
        &self,
        cell: Cell,
        rule: RuleId,
        shifts: &[Item],
        is_between_operators: bool,
    ) -> Reason {
        let is_harmless = self.harmless.contains(cell, Action::Reduce(rule));
        let grammar = &*self.table.grammar;
        let rhs = &grammar.rules[rule].rhs;
        if !matches!(rhs[..], [Symbol::Nonterminal(_)]) && self.shape.has_dangling_part(grammar, rule, shifts)
        {
            Reason::Dangling
        } else if is_between_operators && rhs.first() == rhs.last() {
            Reason::UnknownOrder
        } else if is_between_operators && rhs.iter().any(|symbol| symbol.terminal().is_some()) {
            Reason::OpenEnded
        } else if is_harmless && is_special_case(self.table, cell, rule, shifts) {
            Reason::SpecialCase
        } else {
            Reason::LongestMatch
        }
    }
}

/// Whether the parser would go on with the same symbols after the reduction, in another rule. So it does with
/// `line → assign • ;`, after `value → assign`, in `line → value • ;`.
fn is_special_case(table: &Table, cell: Cell, rule: RuleId, shifts: &[Item]) -> bool {
    let grammar = &*table.grammar;
    let Some(&(_, general)) = table.lookahead_origin(cell, rule).last() else { return false };
    shifts.iter().any(|&special| special != general && grammar.rest(special) == grammar.rest(general))
}
