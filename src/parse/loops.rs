//! Notices when a parser would go on for ever without reading a token.
//!
//! While no token is read, the lookahead stays the same. Take a checkpoint at some depth. As long as every
//! move leaves the stack at least that deep, no reduction uncovers more than the second state from the
//! checkpoint's top, so the moves depend on its top two states alone. If those two come to the top again,
//! the same moves follow, and bring them there again. A reported loop is therefore always a real one.
//!
//! With `B : A ; S : A ; A : B | 'x'` and the input `x`, the conflict is settled for `B → A`:
//!
//! ```text
//! move    states after it
//! A → x   0 2               the checkpoint
//! B → A   0 3
//! A → B   0 2               the same top two, and never shallower: a loop
//! ```
//!
//! The stack may also grow on each round, as it does in a loop over an empty rule.
//!
//! One checkpoint is enough, as in Brent's cycle detection. It is taken anew whenever the stack sinks below
//! it, and at intervals that double. In a loop the stack can sink to a new low only so often, so in the end
//! the checkpoint is at the loop's shallowest point, with an interval that lasts a whole round.

use crate::table::StateId;

#[derive(Clone, Copy, Debug)]
struct Checkpoint {
    below: StateId,
    top: StateId,
    depth: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct LoopDetector {
    checkpoint: Checkpoint,
    /// When a loop is first found, this is its length.
    pub moves_since_checkpoint: usize,
    /// After more moves than this, the checkpoint is taken anew.
    interval: usize,
}

impl LoopDetector {
    /// Its checkpoint is deeper than any stack, so the first move replaces it.
    pub const NEW: Self = Self {
        checkpoint: Checkpoint { below: StateId::START, top: StateId::START, depth: usize::MAX },
        moves_since_checkpoint: 0,
        interval: 1,
    };

    /// Notes the stack after a move that read nothing, and says whether that move closes a loop.
    #[inline]
    pub fn closes_loop(&mut self, below: StateId, top: StateId, depth: usize) -> bool {
        self.moves_since_checkpoint += 1;
        if depth < self.checkpoint.depth {
            self.restart_at(Checkpoint { below, top, depth });
        } else if below == self.checkpoint.below && top == self.checkpoint.top {
            return true;
        } else if self.moves_since_checkpoint > self.interval {
            self.interval *= 2;
            self.restart_at(Checkpoint { below, top, depth });
        }
        false
    }

    #[inline]
    fn restart_at(&mut self, checkpoint: Checkpoint) {
        self.checkpoint = checkpoint;
        self.moves_since_checkpoint = 0;
    }
}
