//! Shows how two operators are grouped.

use super::Decision;
use crate::grammar::{RuleId, Symbol};
use crate::table::{Cell, Table};

/// Two operators with one operand between them: `before operand after`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Grouping {
    /// That of the first operator.
    pub(crate) rule: RuleId,
    pub(crate) cell: Cell,
    pub(crate) before: Vec<Symbol>,
    pub(crate) operand: Symbol,
    pub(crate) after: Vec<Symbol>,
    /// What the parser does today, or with a new `prec` where there is no parser yet. With a shift, the second operator takes the operand.
    pub(crate) today: Decision,
}

impl Grouping {
    /// For the operand that ends `rule`, and the operator that `cell` could shift.
    pub(crate) fn of(table: &Table, cell: Cell, rule: RuleId, today: Decision) -> Option<Self> {
        let grammar = &*table.grammar;
        let (&operand, before) = grammar.rules[rule].rhs.split_last()?;
        let shown =
            |all: &[Symbol]| all.iter().copied().filter(|&symbol| !grammar.is_action(symbol)).collect();
        let shifts = table.shifting_items(cell);
        let shifted =
            shifts.iter().copied().find(|&item| grammar.items.dot(item) == 1).or(shifts.first().copied())?;
        Some(Self { rule, cell, before: shown(before), operand, after: shown(grammar.rest(shifted)), today })
    }
}
