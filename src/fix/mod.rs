//! Works out precedence declarations that settle conflicts, and tries them on the table.
//!
//! There are three steps:
//!
//! 1. `constraints` says what should become of each rule and lookahead that compete anywhere. Those that
//!    are settled should stay so, and the conflicts in hand should go the way that `convention` has.
//! 2. `solver` gives levels to the tokens that have none, and a `%prec` to the rules that need one.
//! 3. `trial` tries those declarations on the model. Only if they help are they written into the text,
//!    and what is said of the fix comes from the table of that text.

mod constraints;
mod convention;
mod solver;
#[cfg(test)]
mod tests;
mod trial;

use std::sync::Arc;

use crate::base::{Limits, Progress};
use crate::compare::{Differences, Effect, Sides};
use crate::grammar::Terminal;
use crate::grammar::edit::Precedences;
use crate::table::{Cell, ConflictId, Ruling, Scope, Table};
use constraints::Problem;

/// What precedence can make of a shift and a reduction that compete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    Shift,
    Reduce,
    Error,
}

impl From<Ruling> for Decision {
    fn from(ruling: Ruling) -> Self {
        if ruling.keeps_shift() {
            Self::Shift
        } else if ruling.keeps_reduction() {
            Self::Reduce
        } else {
            Self::Error
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// `*` over `+`, the nearest `if`.
    Conventional,
    /// Says in declarations what the parser already does.
    Unchanged,
}

/// Declarations that have been tried.
#[derive(Debug)]
pub struct Fix {
    pub reading: Reading,
    /// Operators for which no convention is known, so that their level is a guess.
    pub guessed: Vec<Terminal>,
    /// From the table as it is to the table with the fix, whose grammar has the new text.
    pub effect: Effect,
}

/// The fix for some of a table's conflicts, if precedence can settle any of them.
pub fn propose(
    table: &Arc<Table>,
    conflicts: &[ConflictId],
    reading: Reading,
    limits: &Limits,
    progress: &Progress,
) -> Option<Fix> {
    let targets = constraints::targets(table, conflicts, reading);
    let precedences = solver::solve(&table.grammar, &Problem::settling(table, &targets));
    let tried = trial::table_with(table, &precedences, limits, progress)?;
    if !is_improvement(table, &tried, reading) {
        return None;
    }
    let fixed = trial::written(table, &precedences, tried.counts(), limits, progress)?;
    let effect = Effect::between(table, &fixed, progress);
    Some(Fix { reading, guessed: constraints::guessed_operators(&table.grammar, &targets), effect })
}

/// Bison would refuse the file if a rule no longer had the conflicts that it expects.
fn is_improvement(old: &Table, tried: &Table, reading: Reading) -> bool {
    tried.counts().total() < old.counts().total()
        && tried.unmet_rule_expectations().len() <= old.unmet_rule_expectations().len()
        && (reading == Reading::Conventional
            || Differences::new(old, tried)
                .are_same_within(Sides { old, new: tried }, Sides::both(Scope::Chosen)))
}

/// The precedences that make one cell come out a given way, and change as little else as they can.
pub fn force(table: &Table, cell: Cell, decision: Decision) -> Result<Precedences, &'static str> {
    let grammar = &*table.grammar;
    let candidates = table.automaton.candidates(cell);
    if candidates.len() < 2 {
        return Err("Nothing competes for this cell, so precedence has no say in it.");
    }
    if !candidates[0].is_shift() {
        return Err("Precedence cannot help: it never chooses between two reductions.");
    }
    let problem = Problem::forcing(table, cell, decision);
    if problem.targets.iter().any(|pair| !solver::can_have_prec(grammar, pair.rule)) {
        return Err("Precedence cannot help: a mid-rule action cannot have a %prec.");
    }
    if problem.targets.iter().all(|pair| pair.decision(grammar) == Some(decision)) {
        return Err("Precedence already settles the cell that way.");
    }
    let precedences = solver::solve(grammar, &problem);
    if precedences == Precedences::of(grammar) {
        return Err("lrdbg found no declarations that do that.");
    }
    Ok(precedences)
}
