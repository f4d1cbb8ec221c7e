//! Which action is meant in each undeclared conflict, as far as that can be told.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::base::Budget;
use crate::explain::GrammarShape;
use crate::fix::harmless::HarmlessChoices;
use crate::fix::policy::Policy;
use crate::fix::precedence::{self, Aim, Decision, Pair, Reason};
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::table::{Action, Cell, Conflict, ConflictSet, Table};

#[derive(Clone, Copy)]
pub(super) struct Winner {
    pub(super) action: Action,
    pub(super) reason: Reason,
    /// The other actions are proved to be needed for no sentence.
    pub(super) is_harmless: bool,
    /// The rule's operator, if the order of two operators decides.
    pub(super) operator: Option<Terminal>,
}

pub(super) type Winners = BTreeMap<Cell, Winner>;

pub(super) fn winners(table: &Arc<Table>, policy: Policy, budget: &Budget) -> Winners {
    let harmless = harmless_choices(table, budget);
    let may_choose = policy != Policy::KeepBehaviour;
    let advice = precedence::advice(table, if may_choose { Aim::Customary } else { Aim::Usual }, &harmless);
    let mut winners = Winners::new();
    for conflict in table.undeclared_sets().flat_map(|set| &set.conflicts).map(|&id| &table.conflicts[id]) {
        let (cell, is_harmless) = (conflict.cell, harmless.loses_nothing(conflict));
        let (mut advised, mut operator) = (None, None);
        if let [shift @ Action::Shift(_), reduction @ Action::Reduce(rule)] = conflict.actions[..]
            && let Some(Some(own)) = advice.get(&Pair { rule, lookahead: cell.terminal })
        {
            operator = own.order.map(|order| order.operator);
            advised = match own.reason {
                // Nothing says how the two group. Most operators go from left to right.
                Reason::UnknownOrder if is_infix(table, cell, rule) => {
                    may_choose.then_some((reduction, own.reason))
                }
                // Both trees are made by rules that the author wrote for just this text.
                Reason::SpecialCase => may_choose.then_some((shift, own.reason)),
                reason => Some((if own.decision == Decision::Shift { shift } else { reduction }, reason)),
            };
        }
        let is_allowed = (may_choose && is_harmless) || policy == Policy::AllowLoss;
        if let Some((action, reason)) =
            advised.or(is_allowed.then_some((conflict.chosen, Reason::Unexamined)))
        {
            let is_harmless = is_harmless && action == conflict.chosen;
            winners.insert(cell, Winner { action, reason, is_harmless, operator });
        }
    }
    winners
}

/// About a parser that takes the first action of each undeclared conflict, and no other.
fn harmless_choices(table: &Arc<Table>, budget: &Budget) -> HarmlessChoices {
    let mut grammar = Grammar::clone(&table.grammar);
    grammar.settings.is_glr = false;
    let is_declared = table.expectation_test();
    let is_open = |cell| table.conflict_at(cell).is_some_and(|id| !is_declared(id));
    HarmlessChoices::within(&Arc::new(table.settled_by(&Arc::new(grammar))), &is_open, budget)
}

/// Whether the lookahead starts an operator that has an operand after it too.
fn is_infix(table: &Table, cell: Cell, rule: RuleId) -> bool {
    let grammar = &*table.grammar;
    // The rule `L → L L` of a `repeat` has an operator's shape, and makes no node whose grouping could matter.
    if grammar.is_repeat(grammar.rules[rule].lhs) {
        return false;
    }
    table
        .shifting_items(cell)
        .into_iter()
        .any(|item| grammar.rest(item).last() == grammar.rules[rule].rhs.last())
}

pub(super) fn has_operators(table: &Table, set: &ConflictSet) -> bool {
    let shape = GrammarShape::new(&table.grammar);
    let is_between_operators = |conflict: &Conflict, rule| {
        let shifts = table.shifting_items(conflict.cell);
        precedence::are_operators(&table.grammar, &shape, rule, &shifts)
            && is_infix(table, conflict.cell, rule)
    };
    let conflicts = set.conflicts.iter().map(|&id| &table.conflicts[id]);
    conflicts
        .filter(|own| own.has_shift())
        .any(|own| own.reduced_rules().any(|rule| is_between_operators(own, rule)))
}
