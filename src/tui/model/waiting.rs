//! How long a frame waits for the workers.
//!
//! Work that is done at once is shown in the same frame as the key that started it, so that the screen does
//! not flicker. One key can start several pieces of work in a row, such as a table and then a parse with it.
//! They all share one deadline, and what misses that comes in a later frame.

use std::time::{Duration, Instant};

use super::Model;
use crate::document::Query;

/// Half of a sixtieth of a second, which leaves the other half for drawing. Tests wait for all work, so that
/// each screen is exact.
const SAME_FRAME: Duration = if cfg!(test) { Duration::from_secs(600) } else { Duration::from_millis(8) };
/// The first frame waits longer than others do, so that the screen seldom changes right after it opens.
const FIRST_FRAME: Duration = SAME_FRAME.saturating_mul(15);

impl Model {
    pub(super) fn begin_first_frame(&mut self) {
        self.frame_deadline = Some(Instant::now() + FIRST_FRAME);
    }

    /// Starts the clock, unless an earlier event of this frame has.
    pub fn begin_frame(&mut self) {
        self.frame_deadline.get_or_insert_with(|| Instant::now() + SAME_FRAME);
    }

    pub fn end_frame(&mut self) {
        self.frame_deadline = None;
    }

    /// Takes in a worker's result, if that comes in time for this frame.
    pub(super) fn wait_for<Q: Query>(&mut self) {
        let time_left = match self.frame_deadline {
            Some(deadline) => deadline.saturating_duration_since(Instant::now()),
            None => SAME_FRAME,
        };
        self.document.wait::<Q>(time_left);
    }

    /// Asks for a result, and waits for it if that fits into this frame.
    pub fn request_for_frame<Q: Query>(&mut self, options: Q::Options) {
        if self.document.request::<Q>(options) {
            self.wait_for::<Q>();
            self.invalidate_pages();
        }
    }
}
