//! Works out precedence declarations that settle conflicts.
//!
//! 1. `reasons` says of each rule and lookahead in conflict which way it should go, if any. For two operators it asks
//!    `order`, which knows them from the file's levels or from their spelling (`operators`).
//! 2. `settling` makes a `problem` of that, in which what is settled already should stay so. `forcing` makes one for a
//!    single cell.
//! 3. `solver` gives levels to the tokens that have none, and a `%prec` to the rules that need one. `names` says what
//!    a new level is for.

mod decision;
mod forcing;
mod grouping;
mod names;
mod operators;
mod order;
mod problem;
mod reasons;
mod settling;
mod solver;
#[cfg(test)]
mod tests;

pub(crate) use decision::Decision;
pub(super) use decision::Pair;
pub(crate) use forcing::force;
pub(crate) use grouping::Grouping;
pub(super) use operators::hides_known_operator;
pub(super) use reasons::Aim;
pub(crate) use reasons::Reason;
pub(crate) use settling::Basis;
pub(super) use settling::{OrderedCell, are_dangling, cells_with_known_order, has_disputed_order, settle};
// For the declarations that examples ask for.
pub(super) use order::Authority;
pub(super) use problem::{Constraint, Problem, penalty};
pub(super) use reasons::{advice, are_operators, levels_for, order_in};
pub(super) use solver::solve;
