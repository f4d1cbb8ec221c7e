//! The limit on the work of recovery over a whole input, counted in trial moves.
//!
//! Recovery from one error may read the whole stack, so many errors on a deep stack would otherwise take
//! quadratic time.

use crate::parse::Ending;
use crate::parse::machine::{Machine, StepResult};

/// A longer input has room for more errors, so the budget grows with it, but only linearly.
const WORK_PER_TOKEN: usize = 200;
/// This is what makes `--repair-budget` raise the limit. A repair that runs out is charged up to about 30
/// times its budget, so an input can have a dozen of those.
const WORK_PER_UNIT_OF_REPAIR_BUDGET: usize = 400;
/// A small `--repair-budget` should cut the searches for repairs short, and not all other recovery with them.
const SMALLEST_BUDGET: usize = 50_000_000;

impl Machine<'_> {
    pub(super) fn can_afford(&self, more_work: usize) -> bool {
        let for_length = WORK_PER_TOKEN * self.run.input.tokens.len();
        let for_repairs = self.parser.limits.repair_budget.saturating_mul(WORK_PER_UNIT_OF_REPAIR_BUDGET);
        let budget = for_length.saturating_add(for_repairs).max(SMALLEST_BUDGET);
        self.work + more_work <= budget
    }

    pub(super) fn check_budget(&self) -> StepResult {
        if self.can_afford(0) {
            return Ok(());
        }
        Err(Ending::Stopped(
            "recovery has used up its budget for this input; --repair-budget raises it".into(),
        ))
    }
}
