//! What the search knows at one point, and how it got there.

use crate::base::index_type;
use crate::grammar::terminal_set::SetId;
use crate::grammar::{Item, RuleId, Terminal};
use crate::search::stacks::StackId;
use crate::search::yields::YieldId;
use crate::table::StateId;

index_type!(pub NodeId);

/// Where one parser stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// It may reduce, or get ready.
    Open(StackId),
    /// It waits to shift.
    Ready(StackId),
    /// It is in the middle of a reduction, and has popped all that is known. The item, in the lowest
    /// known state, shows how much is left.
    Owing(Item),
    Accepted,
    /// There is only one parser.
    Absent,
}

impl Side {
    pub fn stack(self) -> Option<StackId> {
        if let Self::Open(stack) | Self::Ready(stack) = self { Some(stack) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub sides: [Side; 2],
    pub bottom: StateId,
    /// The tokens that may come next.
    pub next: SetId,
    /// How much of a given path is still to be uncovered.
    pub path_left: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Nothing that shows in a tree.
    Silent,
    Reduce(usize, RuleId),
    Append(YieldId),
    Prepend(YieldId),
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub configuration: Configuration,
    pub parent: Option<NodeId>,
    pub step: Step,
    /// The first token of the sentence so far.
    pub first: Terminal,
    pub cost: u64,
}

/// How far afield to look for the next symbol. Each is tried only when the nearer ones have not paid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// What a kernel item is waiting for.
    Awaited,
    /// What starts such a thing, and takes the two parsers to different states.
    Differing,
    Any,
}
