//! The limit on the work of recovery over a whole input, counted in trial moves.
//!
//! Recovery from one error may read the whole stack, so many errors on a deep stack would otherwise take
//! quadratic time.

use crate::base::{Budget, Limits};
use crate::input::Input;
use crate::parse::Ending;
use crate::parse::machine::{Machine, StepResult};

/// A longer input has room for more errors, so the budget grows with it, but only linearly.
const WORK_PER_TOKEN: usize = 200;
/// This is what makes `--repair-budget` raise the limit. A repair that runs out is charged up to about 30
/// times its budget, so an input can have a dozen of those.
const WORK_PER_UNIT_OF_REPAIR_BUDGET: usize = 400;
/// A small `--repair-budget` should cut the searches for repairs short, and not all other recovery with them.
const SMALLEST_BUDGET: usize = 50_000_000;

pub(in crate::parse) fn for_input(input: &Input, limits: &Limits) -> Budget<'static> {
    let for_repairs = limits.repair_budget.saturating_mul(WORK_PER_UNIT_OF_REPAIR_BUDGET);
    Budget::new((WORK_PER_TOKEN * input.tokens.len()).saturating_add(for_repairs).max(SMALLEST_BUDGET))
}

impl Machine<'_> {
    pub(super) fn check_budget(&self) -> StepResult {
        if !self.budget.is_spent() {
            return Ok(());
        }
        Err(Ending::Stopped(
            "recovery has used up its budget for this input; --repair-budget raises it".into(),
        ))
    }
}
