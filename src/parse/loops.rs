//! Notices when a parser would go on for ever without reading a token.
//!
//! As long as the stack stays at least as deep as it is now, what happens depends only on its top two
//! states. If those two come round again, they always will. Brent's trick needs to remember just one
//! moment: move the mark up at doubling intervals, and whenever the stack sinks below it.

use crate::table::StateId;

#[derive(Clone, Copy, Debug)]
pub(super) struct LoopGuard {
    mark: (StateId, StateId),
    depth: usize,
    /// The moves since the mark was set.
    pub age: usize,
    patience: usize,
}

impl LoopGuard {
    pub const NEW: Self =
        Self { mark: (StateId::START, StateId::START), depth: usize::MAX, age: 0, patience: 1 };

    /// Notes a move that read nothing, and says whether it closes a loop.
    #[inline]
    pub fn closes_loop(&mut self, below: StateId, top: StateId, depth: usize) -> bool {
        self.age += 1;
        if depth >= self.depth && self.mark == (below, top) {
            return true;
        }
        if depth < self.depth || self.age > self.patience {
            let patience = if depth < self.depth { self.patience } else { self.patience * 2 };
            *self = Self { mark: (below, top), depth, age: 0, patience };
        }
        false
    }
}
