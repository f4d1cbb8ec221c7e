//! How much work each search for a table's conflicts may take, in configurations.
//!
//! Ambiguity is undecidable, and precedence or a cycle of empty rules can leave even the search for one
//! example with no end. So each search has a budget, which shrinks as the conflicts grow in number, to
//! keep their sum in bounds. The sizes trade time for answers, and no answer's truth depends on them.

use crate::base::Limits;
use crate::table::Table;

/// Most ambiguities show within this, and finding one spares the other proofs.
pub const QUICK_TRY: usize = 3_000;

/// A larger table has more stacks to try for an example, up to a bound on one search's memory.
const EXAMPLE_BUDGET_PER_STATE: usize = 100;
const MOST_FOR_AN_EXAMPLE: usize = 1_000_000;

/// A table with fewer states than `LARGE_TABLE` has fewer things to try, and gets that part of the budget
/// for a proof. One with fewer than `SMALL_TABLE` gets no less, since its proofs can still be long.
const LARGE_TABLE: usize = 500;
const SMALL_TABLE: usize = 50;

/// So many states with conflicts each get a whole budget for a proof. More than that share the same sum,
/// until each is down to one of `MOST_SHARES` parts.
const STATES_AT_FULL_BUDGET: usize = 8;
const MOST_SHARES: usize = 32;

/// Past so many states with conflicts, and actions beyond two a cell, every budget falls with the square
/// of their number, so that the sum falls too. That stops at a quick try.
const MANY_CONFLICTS: usize = 1_000;

/// The cells of one batch mostly share a fate, so a budget falls with the square of the batch's failures,
/// down to these parts of it. A proof's falls faster and further, since a proof may not exist at all.
const MOST_EXAMPLE_DIVISOR: usize = 16;
const MOST_PROOF_DIVISOR: usize = 64;
const PROOF_FAILURE_WEIGHT: usize = 3;

/// One pass over all the conflicts may take as much as so many whole proofs, which is a few seconds.
const PROOFS_PER_PASS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Shares {
    example: usize,
    construction: usize,
    proof: usize,
    whole_proof: usize,
    pass: usize,
}

impl Shares {
    pub fn new(table: &Table, limits: &Limits) -> Self {
        let conflict_states = table.conflicts.chunk_by(|a, b| a.cell.state == b.cell.state).count();
        let further_actions: usize = table.conflicts.iter().map(|conflict| conflict.actions.len() - 2).sum();
        let divisor = (conflict_states + further_actions).div_ceil(MANY_CONFLICTS).max(1).pow(2);
        let scaled_down = |budget: usize| (budget / divisor).max(budget.min(QUICK_TRY));

        let size = table.state_count().clamp(SMALL_TABLE, LARGE_TABLE);
        let whole_proof = limits.proof_budget.saturating_mul(size) / LARGE_TABLE;
        let shares = conflict_states.div_ceil(STATES_AT_FULL_BUDGET).clamp(1, MOST_SHARES);
        let most_for_an_example = scaled_down(MOST_FOR_AN_EXAMPLE);
        Self {
            example: (EXAMPLE_BUDGET_PER_STATE * table.state_count()).clamp(QUICK_TRY, most_for_an_example),
            construction: most_for_an_example,
            proof: scaled_down(whole_proof / shares),
            whole_proof,
            pass: limits.proof_budget.max(Limits::DEFAULT.proof_budget).saturating_mul(PROOFS_PER_PASS),
        }
    }

    /// For one pass over all the conflicts.
    pub fn pass(self) -> usize {
        self.pass
    }

    /// For the search for one example, when so many searches of the batch have failed.
    pub fn example(self, failures: usize) -> usize {
        self.example / (1 + failures * failures).min(MOST_EXAMPLE_DIVISOR)
    }

    /// For building an example from the items, which is the last resort.
    pub fn construction(self) -> usize {
        self.construction
    }

    pub fn quick_ambiguity(self) -> usize {
        self.proof.min(QUICK_TRY)
    }

    pub fn ambiguity(self, failures: usize) -> usize {
        self.proof / (1 + PROOF_FAILURE_WEIGHT * failures * failures).min(MOST_PROOF_DIVISOR)
    }

    /// In steps, for each of that proof's two walks. Together they take about as long as the long search.
    pub fn unambiguity(self, failures: usize) -> usize {
        self.ambiguity(failures) / 2
    }

    /// For one such proof for all the conflicts. `None` if each has a whole budget of its own.
    pub fn joint_unambiguity(self) -> Option<usize> {
        if self.proof < self.whole_proof { Some(self.whole_proof / 2) } else { None }
    }

    /// For the last try at all the undecided conflicts together.
    pub fn reconsidering(self) -> usize {
        self.whole_proof / 2
    }

    /// Half as much as for an ambiguity, whose long search has to wait for this proof to fail.
    pub fn lookahead(self, failures: usize) -> usize {
        self.ambiguity(failures) / 2
    }
}
