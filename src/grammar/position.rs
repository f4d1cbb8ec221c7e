//! What the calls around a symbol say of it, in a grammar whose precedence belongs to places in rules.
//!
//! In `seq(prec(2, seq('a', 'b')), 'c')`, the place between `'a'` and `'b'` has the precedence 2, and the places after
//! `'b'` and `'c'` have none. A place goes with the symbol before it.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::syntax::{Associativity, NodeId};

/// The argument of a `prec`. A name has only the order that `precedences` gives it.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Rank {
    #[default]
    Unranked,
    Number(i32),
    Name(Arc<str>),
}

impl Rank {
    pub(crate) fn number(&self) -> Option<i32> {
        match *self {
            Self::Unranked => Some(0),
            Self::Number(number) => Some(number),
            Self::Name(_) => None,
        }
    }
}

/// Where something is written. That makes no two things differ, so all values are equal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Written(pub(crate) Option<NodeId>);

impl PartialEq for Written {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Written {}

impl Hash for Written {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// The name that a node has in the tree instead of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Alias {
    pub(crate) name: Arc<str>,
    pub(crate) is_named: bool,
}

/// One symbol of a right side, and the place after it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Position {
    pub(crate) rank: Rank,
    pub(crate) associativity: Option<Associativity>,
    /// The calls that give those two.
    pub(crate) rank_call: Written,
    pub(crate) associativity_call: Written,
    /// The call whose precedence it would have without `rank_call`.
    pub(crate) outer_rank_call: Written,
    pub(crate) alias: Option<Alias>,
    pub(crate) field: Option<Arc<str>>,
    /// Which set of reserved words applies. The first is the usual one.
    pub(crate) reserved: usize,
    /// The member of a rule's outermost choices that the symbol is written in.
    pub(crate) branch: Written,
}

impl Position {
    pub(super) fn take_rank_of(&mut self, other: &Self) {
        (self.rank, self.rank_call, self.outer_rank_call) =
            (other.rank.clone(), other.rank_call, other.outer_rank_call);
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RuleMarks {
    pub(crate) positions: Vec<Position>,
    /// Its `prec.dynamic`.
    pub(crate) weight: i32,
}

impl RuleMarks {
    /// Whether two rules with the same sides are one action: they end alike, and build the same node.
    pub(crate) fn reduces_like(&self, other: &Self) -> bool {
        let ending =
            |marks: &Self| marks.positions.last().map(|last| (last.rank.clone(), last.associativity));
        ending(self) == ending(other) && self.builds_like(other)
    }

    /// Whether two rules with the same sides have the same precedence at each place.
    pub(crate) fn ranks_like(&self, other: &Self) -> bool {
        let mut pairs = self.positions.iter().zip(&other.positions);
        pairs.all(|(own, twin)| own.rank == twin.rank && own.associativity == twin.associativity)
    }

    /// Whether the nodes of two rules with the same sides weigh the same, and name their children alike.
    pub(crate) fn builds_like(&self, other: &Self) -> bool {
        let mut pairs = self.positions.iter().zip(&other.positions);
        self.weight == other.weight
            && pairs.all(|(own, twin)| own.alias == twin.alias && own.field == twin.field)
    }
}
