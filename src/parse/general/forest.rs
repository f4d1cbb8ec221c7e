//! All the trees of an input, with their common parts stored once.
//!
//! A node stands for one symbol, or for the last few symbols of a rule, over one stretch of the input. Each
//! of its alternatives is one way to derive that stretch. An alternative has at most two parts: a symbol,
//! and the rest of the rule after it. Splitting rules in this way keeps the forest cubic in the input,
//! however long they are. For `E → E + E` and `a + b + c`:
//!
//! ```text
//! node                  alternatives
//! E over a + b + c      (E over a) (rest over + b + c) reduce     (E over a + b) (rest over + c) reduce
//! rest over + b + c     (+) (rest over b + c)
//! rest over b + c       (E over b + c)
//! ```
//!
//! A cyclic grammar gives a cyclic forest. But a node is made with its first alternative, whose parts are
//! older than it, so every node has a finite tree.

use crate::base::{Index, IndexVec, index_type};
use crate::grammar::{Move, RuleId, Terminal};

index_type!(pub(super) ForestNode);
index_type!(pub(super) AlternativeId);

/// A forest has millions of these, so an absent one takes no more room than the index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Optional<I>(I);

impl<I: Index> Optional<I> {
    const ABSENT: usize = u32::MAX as usize;

    #[inline]
    pub(super) fn new(index: Option<I>) -> Self {
        Self(index.unwrap_or(I::new(Self::ABSENT)))
    }

    #[inline]
    pub(super) fn get(self) -> Option<I> {
        if self.0.index() == Self::ABSENT { None } else { Some(self.0) }
    }
}

/// The move that follows an alternative's parts.
#[derive(Clone, Copy, Debug)]
pub(super) enum Finish {
    /// None: it is the rest of a rule.
    Nothing,
    Shift(Terminal),
    Reduce(RuleId),
}

impl Finish {
    pub(super) fn as_move(self) -> Option<Move> {
        match self {
            Self::Nothing => None,
            Self::Shift(terminal) => Some(Move::Shift(terminal)),
            Self::Reduce(rule) => Some(Move::Reduce(rule)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Alternative {
    symbol: Optional<ForestNode>,
    rest: Optional<ForestNode>,
    pub(super) finish: Finish,
    /// Whether it holds a move that is not the table's. A reduction is counted at its last symbol.
    pub(super) departs: bool,
    next: Optional<AlternativeId>,
}

impl Alternative {
    pub(super) fn new(
        symbol: Option<ForestNode>,
        rest: Option<ForestNode>,
        finish: Finish,
        departs: bool,
    ) -> Self {
        let next = Optional::new(None);
        Self { symbol: Optional::new(symbol), rest: Optional::new(rest), finish, departs, next }
    }

    /// From left to right.
    pub(super) fn parts(&self) -> impl DoubleEndedIterator<Item = ForestNode> + use<> {
        [self.symbol.get(), self.rest.get()].into_iter().flatten()
    }
}

#[derive(Default)]
pub(super) struct Forest {
    /// The oldest alternative of each node. The others are linked to it.
    first_alternatives: IndexVec<ForestNode, AlternativeId>,
    pub(super) alternatives: IndexVec<AlternativeId, Alternative>,
}

impl Forest {
    #[inline]
    pub(super) fn add_node(&mut self, first: Alternative) -> ForestNode {
        self.alternatives.make_room();
        let id = self.alternatives.push(first);
        self.first_alternatives.push(id)
    }

    pub(super) fn add_alternative(&mut self, node: ForestNode, alternative: Alternative) {
        let first = self.first_alternatives[node];
        self.alternatives.make_room();
        let id = self.alternatives.push(Alternative { next: self.alternatives[first].next, ..alternative });
        self.alternatives[first].next = Optional::new(Some(id));
    }

    /// From the oldest on.
    pub(super) fn nodes(&self) -> impl Iterator<Item = ForestNode> + use<> {
        self.first_alternatives.indices()
    }

    pub(super) fn node_count(&self) -> usize {
        self.first_alternatives.len()
    }

    /// The alternatives that are not the first of their node.
    pub(super) fn choice_count(&self) -> usize {
        self.alternatives.len() - self.first_alternatives.len()
    }

    pub(super) fn first_alternative(&self, node: ForestNode) -> AlternativeId {
        self.first_alternatives[node]
    }

    pub(super) fn next_alternative(&self, alternative: AlternativeId) -> Option<AlternativeId> {
        self.alternatives[alternative].next.get()
    }

    pub(super) fn alternatives_of(&self, node: ForestNode) -> impl Iterator<Item = AlternativeId> {
        std::iter::successors(Some(self.first_alternative(node)), |&id| self.next_alternative(id))
    }
}
