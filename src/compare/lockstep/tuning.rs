//! The sizes of a run of two parsers. Its unit of work is one configuration reached.

/// A run that is not expected to find anything is brief, and gets a part of each budget.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::compare) enum Effort {
    Full,
    Brief,
}

impl Effort {
    const BRIEF_DIVISOR: usize = 8;

    pub(in crate::compare) fn of(self, work: usize) -> usize {
        if self == Self::Brief { work / Self::BRIEF_DIVISOR } else { work }
    }
}

/// Larger tables get more, since an ordinary edit touches a share of their states.
pub(super) const BUDGET: usize = 200_000;
pub(super) const BUDGET_PER_STATE: usize = 40;
/// Folding looks so far back for a state that it has passed. More would make it quadratic in a long rule.
pub(super) const LONGEST_LOOP: usize = 32;
/// A rule seldom has more rules with actions written out in it.
pub(super) const MOST_UNMATCHED_ACTIONS: usize = 12;
/// A full list of plain edges grows by this part, and by no fewer than so many.
pub(super) const EDGE_GROWTH_DIVISOR: usize = 4;
pub(super) const LEAST_EDGES_ADDED: usize = 4;

// Leads. Each is tried on the real parsers, and those of one divergence mostly show the same.

pub(super) const CONFIGURATIONS_PER_DIVERGENCE: usize = 6;
/// Some lookaheads of a configuration only seem possible, so several are tried for the first few configurations
/// of a divergence. The others get one each.
pub(super) const MOST_LOOKAHEADS: usize = 24;
pub(super) const CONFIGURATIONS_WITH_MANY_LOOKAHEADS: usize = 2;
/// The steps and the tokens that one lead may take. Origins are chosen by their lookaheads, and with a lookahead
/// that only seems possible they can go in a circle.
pub(super) const MOST_STEPS_OF_LEAD: usize = 5000;

// Other work, in configurations that take as long or as much room.

/// A pair of states with its rows.
pub(super) const WORK_PER_PAIR: usize = 3;
/// A plain edge takes only four bytes and a look-up.
pub(super) const PLAIN_EDGES_PER_UNIT: usize = 16;
/// Looking at the parts of two rows.
pub(super) const PARTS_PER_UNIT: usize = 8;
/// Going through the elements of a segment.
pub(super) const ELEMENTS_PER_UNIT: usize = 8;
