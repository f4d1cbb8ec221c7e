//! Fixes for a tree-sitter grammar, which are made in its own terms. Three kinds are tried, in this order:
//!
//! 1. `prec`, `prec.left` and `prec.right`, where `wanted` knows which action is meant. `ranks` works out the numbers.
//! 2. `inline` for a hidden rule, which puts off its reduction and leaves the trees as they are.
//! 3. An entry of `conflicts`, with which the parser tries both ways. That is always safe, but it leaves an ambiguity to
//!    chance, so it is not given for operators.
//!
//! tree-sitter builds no parser while it has an undeclared conflict, so there is no choice of today's to keep. What a fix
//! keeps is the sentences, and every cell that is no such conflict. `search` tries each fix on the table to see that.

mod ranks;
mod search;
#[cfg(test)]
mod tests;
mod wanted;

pub(super) use search::{alternatives, fixes};
