//! Settles a cell as yacc does: by precedence, then for the shift, then for the earlier rule.
//!
//! Each reduction in turn is weighed against the shift, for as long as the shift is still there, if
//! both the rule and the terminal have a precedence. Reductions are never weighed against each other.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::Action;
use crate::grammar::{Associativity, Grammar, RuleId, Terminal};

/// How precedence decided between one reduction and the shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruling {
    RuleIsTighter,
    TerminalIsTighter,
    Left,
    Right,
    Nonassoc,
}

impl Ruling {
    /// `order` compares the rule's level with the terminal's.
    pub fn between(order: Ordering, associativity: Associativity) -> Option<Self> {
        match (order, associativity) {
            (Ordering::Greater, _) => Some(Self::RuleIsTighter),
            (Ordering::Less, _) => Some(Self::TerminalIsTighter),
            (Ordering::Equal, Associativity::Left) => Some(Self::Left),
            (Ordering::Equal, Associativity::Right) => Some(Self::Right),
            (Ordering::Equal, Associativity::Nonassoc) => Some(Self::Nonassoc),
            (Ordering::Equal, Associativity::Precedence) => None,
        }
    }

    pub fn of(grammar: &Grammar, rule: RuleId, terminal: Terminal) -> Option<Self> {
        let level = grammar.terminals[terminal].level?;
        Self::between(grammar.rule_level(rule)?.cmp(&level), grammar.levels[level].associativity)
    }

    pub fn keeps_shift(self) -> bool {
        matches!(self, Self::TerminalIsTighter | Self::Right)
    }

    pub fn keeps_reduction(self) -> bool {
        matches!(self, Self::RuleIsTighter | Self::Left)
    }
}

/// How the actions that want one cell are narrowed down to one.
#[derive(Clone, Debug)]
pub struct Contest {
    /// The reductions that precedence weighed against the shift.
    pub rulings: SmallVec<[(RuleId, Ruling); 2]>,
    /// What precedence left. More than one is a conflict.
    pub survivors: SmallVec<[Action; 2]>,
    pub chosen: Action,
}

impl Contest {
    /// `candidates` has the shift first, then the reductions by rule.
    pub fn new(grammar: &Grammar, terminal: Terminal, candidates: &[Action]) -> Self {
        let mut rulings = SmallVec::new();
        let mut survivors = SmallVec::<[Action; 2]>::new();
        let mut is_error = false;
        for &action in candidates {
            let shift_survives = survivors.first().is_some_and(|first| first.is_shift());
            if shift_survives
                && let Action::Reduce(rule) = action
                && let Some(ruling) = Ruling::of(grammar, rule, terminal)
            {
                if !ruling.keeps_shift() {
                    survivors.remove(0);
                }
                if ruling.keeps_reduction() {
                    survivors.push(action);
                }
                is_error |= ruling == Ruling::Nonassoc;
                rulings.push((rule, ruling));
            } else {
                survivors.push(action);
            }
        }
        // `%nonassoc` makes the cell an error even if some other reduction survives.
        let chosen = match survivors.first() {
            Some(&first) if !is_error => first,
            _ => Action::Error,
        };
        Self { rulings, survivors, chosen }
    }
}
