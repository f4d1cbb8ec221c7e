//! Proves that no sentence has two trees that part at a cell, however late the deciding token comes.
//!
//! Two parsers take different actions at the cell and then read the same tokens, in every way that the
//! table allows. The cell is an ambiguity only if their stacks can become equal. There are endless ways,
//! so a *configuration* holds only the top of each stack: a *segment* that stands on a *base*. Each shift
//! starts a new base, and what the parsers can do on a base does not depend on what is under it. So that
//! is worked out once, up to the *exits*, where a reduction pops the base. Each exit then goes on in every
//! configuration that shifted to the base. Take `V → P | n [ V ] of V` and `P → n | P [ V ]`:
//!
//! ```text
//! read     the parser that shifts    the parser that reduces    base
//!          n •                       P                          under the cell
//! [        n [                       P [                        apart: two states
//! n        n [ n                     P [ n                      together: one state
//!          n [ V                     P [ V                      by an exit, back on the base of [
//! ]        n [ V ]                   P [ V ]                    one needs `of`, and the other cannot have it
//! ```
//!
//! Where both parsers are in one state, they pass the rest of each kernel item whole, as in Schmitz's
//! noncanonical unambiguity test (2007). That misses only what they do after another conflict has parted
//! them, so those conflicts are followed too. Parsers that meet again above the base have only found two
//! trees for a part that both pass, and go on as if they had never parted.
//!
//! No step allows less than can happen, and some allow more: a nonterminal that is passed whole may have any
//! tree, a new base may have any lookahead, and a segment that nests or grows tall forgets its lower states.
//! So a proof holds, and a failure proves nothing.

mod base;
mod side;
#[cfg(test)]
mod tests;
mod together;
mod walk;

use super::SearchSpace;
use crate::base::Budget;
use crate::table::{Action, Cell, StateId};
use side::Memory;
use walk::{Failure, Walk};

/// How much of a segment is kept, in the order tried. The first is exact unless a rule nests in itself. The
/// second keeps the configurations few where other conflicts are ambiguous.
const MEMORIES: [Memory; 2] = [Memory::UntilRepeat, Memory::TopTwo];

/// What is known of a cell that could not be proved.
pub struct Unproved {
    /// The top part of a stack at the cell, on which the parsers seemed to meet. An ambiguity is likely there.
    pub suspect_path: Option<Vec<StateId>>,
}

/// Keeps what one proof has covered for the next. Proofs for similar cells share one.
pub struct UnambiguityProver<'a> {
    space: &'a SearchSpace,
    /// It has ended without a failure, so nothing that it has seen needs another look.
    finished_walk: Option<Walk<'a>>,
    longest_proof: usize,
}

impl<'a> UnambiguityProver<'a> {
    pub fn new(space: &'a SearchSpace) -> Self {
        Self { space, finished_walk: None, longest_proof: 0 }
    }

    /// The most steps that a walk has taken which ended in a proof.
    pub fn longest_proof(&self) -> usize {
        self.longest_proof
    }

    /// Proves for each cell that no sentence has two trees, both within the space's scope, that are alike up
    /// to the cell and take two of its actions there. Each walk may take all the steps that `budget` has.
    pub fn prove(&mut self, cells: &[(Cell, &[Action])], budget: Budget) -> Result<(), Unproved> {
        let most_steps = budget.left();
        let mut earlier = self.finished_walk.take();
        let first_memory = earlier.as_ref().map_or(MEMORIES[0], Walk::memory);
        for memory in MEMORIES.into_iter().skip_while(|&memory| memory != first_memory) {
            let mut walk = earlier.take().unwrap_or_else(|| Walk::new(self.space, memory));
            let outcome = walk.follow(cells, most_steps);
            budget.spend(walk.budget.spent());
            match outcome {
                Ok(()) => {
                    self.longest_proof = self.longest_proof.max(walk.budget.spent());
                    self.finished_walk = Some(walk);
                    return Ok(());
                }
                // Keeping less would only let them meet more easily.
                Err(Failure::ParsersMeet) => {
                    return Err(Unproved { suspect_path: Some(walk.suspect_path()) });
                }
                Err(Failure::OutOfBudget) => {}
            }
        }
        Err(Unproved { suspect_path: None })
    }
}
