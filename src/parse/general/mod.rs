//! The general parser: it takes every action of a cell, and so finds every tree of an input.
//!
//! With [`Scope::Any`] it accepts just what the rules derive, whatever precedence says. With
//! [`Scope::Competing`] it follows the table, and tries each unsettled conflict both ways.
//!
//! - `stacks` runs all the stacks at once, as one graph.
//! - `forest` holds all the trees at once, and `trees` counts them and takes one out.
//! - `prefix` says what is open, and what could come next, where an input stops being a sentence.

mod forest;
mod prefix;
mod stacks;
#[cfg(test)]
mod tests;
mod trees;

use std::sync::Arc;

use super::Tree;
use crate::base::{Budget, Progress};
use crate::input::Input;
use crate::table::{Scope, Table};
pub(crate) use prefix::Prefix;
use stacks::Graph;
pub(crate) use stacks::{Breadth, Outcome};
pub(crate) use trees::MOST_TREES;
use trees::Trees;

pub(crate) struct GeneralParse {
    table: Arc<Table>,
    graph: Graph,
    outcome: Outcome,
    /// `None` unless the input was accepted.
    trees: Option<Trees>,
}

impl GeneralParse {
    /// A few seconds. An input that leaves no choice takes about ten units a token.
    pub(crate) const MOST_WORK: usize = 30_000_000;
    /// The sentences that searches make are short, and take a few hundred units.
    const WORK_PER_SENTENCE: usize = 300_000;

    /// `progress` counts tokens.
    pub(crate) fn new(table: &Arc<Table>, input: &Input, scope: Scope, progress: &Progress) -> Self {
        Self::watched(table, input, scope, Self::MOST_WORK, Breadth::All, progress)
    }

    /// The same with other limits.
    pub(crate) fn watched(
        table: &Arc<Table>,
        input: &Input,
        scope: Scope,
        most_work: usize,
        breadth: Breadth,
        progress: &Progress,
    ) -> Self {
        let budget = Budget::new(most_work).with_bytes(Budget::BYTES_FOR_INPUT);
        Self::run(table, input, scope, breadth, budget, progress)
    }

    /// For a sentence that some search has made. `whole` is that search's budget.
    pub(crate) fn of_sentence(table: &Arc<Table>, input: &Input, scope: Scope, whole: &Budget) -> Self {
        Self::run(
            table,
            input,
            scope,
            Breadth::All,
            whole.part(Self::WORK_PER_SENTENCE),
            &Progress::default(),
        )
    }

    fn run(
        table: &Arc<Table>,
        input: &Input,
        scope: Scope,
        breadth: Breadth,
        budget: Budget,
        progress: &Progress,
    ) -> Self {
        let (graph, outcome) = stacks::parse(table, input, scope, breadth, budget, progress);
        let trees = match (outcome, graph.root) {
            (Outcome::Accepted, Some(root)) => Some(Trees::new(&graph.forest, root)),
            _ => None,
        };
        Self { table: table.clone(), graph, outcome, trees }
    }

    pub(crate) fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// How many tokens some stack has taken.
    pub(crate) fn tokens_read(&self) -> usize {
        self.graph.entered.first().map_or(0, |&vertex| self.graph.vertices[vertex].position as usize)
    }

    /// [`MOST_TREES`] stands for that many or more. `None` if the budget ended first.
    pub(crate) fn tree_count(&self) -> Option<usize> {
        match self.outcome {
            Outcome::OutOfBudget { .. } => None,
            _ => Some(self.trees.as_ref().map_or(0, Trees::count)),
        }
    }

    /// The parser's own tree, if it accepts the input. Otherwise one that follows the table for longest, so
    /// that its first departure is the step after which no tree is left.
    pub(crate) fn nearest_tree(&self) -> Option<Tree> {
        self.tree(0)
    }

    /// Each number below the count gives another tree, and 0 the nearest. `None` also for a tree that is
    /// too large to build, as empty rules can make one.
    pub(crate) fn tree(&self, number: usize) -> Option<Tree> {
        let moves = self.trees.as_ref()?.moves(&self.graph.forest, number)?;
        Some(Tree::new(&self.table.grammar, moves))
    }

    /// What the rules say of the tokens before the one at which the parse is dead. `None` if it is not, or
    /// if there are too many stacks to look through.
    pub(crate) fn prefix(&self) -> Option<Prefix> {
        let Outcome::Dead { .. } = self.outcome else { return None };
        prefix::examine(&self.table, &self.graph)
    }
}
