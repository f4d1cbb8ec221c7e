//! The conflicts of one state between the same rules, and what the searches for one hand on to the next.
//!
//! They differ only in their lookahead, so the stack or the sentence that served one often serves the next.
//! `examples` makes the first pass over a batch, and `verdicts` the second.

use super::Cause;
use super::context::{ByScope, Context};
use super::strategies::{EXAMPLE_STRATEGIES, VERDICT_STRATEGIES};
use super::tuning::{MOST_BLOCKED_SEARCHES, QUICK_TRY, Share};
use crate::base::Budget;
use crate::search::{Example, Obstacle, Searcher, UnambiguityProver};
use crate::table::{Cell, Scope, StateId};

pub(super) struct Batch<'a> {
    pub(super) context: &'a Context,
    /// Each search gets a part of it. Its memory is that of the examples.
    pub(super) budget: &'a Budget<'a>,
    /// The work that each strategy has spent in vain, in the order of its list.
    pub(super) wasted_on_examples: [usize; EXAMPLE_STRATEGIES.len()],
    pub(super) wasted_on_verdicts: [usize; VERDICT_STRATEGIES.len()],
    pub(super) cells_done: usize,
    /// The stack on which the last example or ambiguity was found, or the top of one on which one is likely.
    pub(super) last_path: Option<Vec<StateId>>,
    /// One of the two examples of the last ambiguity.
    pub(super) last_ambiguity: Option<Example>,
    pub(super) last_cause: Option<Cause>,
    /// The searches for an example that the parser builds, which have found none.
    blocked_searches: usize,
    /// Likewise for an example with fewer unusual tokens and rules.
    vain_ordinary_searches: usize,
    searchers: ByScope<Option<Searcher<'a>>>,
    ordinary_searchers: ByScope<Option<Searcher<'a>>>,
    provers: ByScope<Option<UnambiguityProver<'a>>>,
}

impl<'a> Batch<'a> {
    pub(super) fn new(context: &'a Context, budget: &'a Budget<'a>) -> Self {
        Self {
            context,
            budget,
            wasted_on_examples: Default::default(),
            wasted_on_verdicts: Default::default(),
            cells_done: 0,
            last_path: None,
            last_ambiguity: None,
            last_cause: None,
            blocked_searches: 0,
            vain_ordinary_searches: 0,
            searchers: Default::default(),
            ordinary_searchers: Default::default(),
            provers: Default::default(),
        }
    }

    pub(super) fn searcher(&mut self, scope: Scope) -> &mut Searcher<'a> {
        self.searchers[scope as usize].get_or_insert_with(|| Searcher::new(self.context.space(scope)))
    }

    pub(super) fn prover(&mut self, scope: Scope) -> &mut UnambiguityProver<'a> {
        self.provers[scope as usize].get_or_insert_with(|| UnambiguityProver::new(self.context.space(scope)))
    }

    /// What keeps the parser from building the example of the action that it chooses in `cell`.
    pub(super) fn obstacle(&self, cell: Cell, examples: &[Example]) -> Option<Obstacle> {
        self.chosen_example(cell, examples)?.obstacle(&self.context.table, self.budget)
    }

    /// A GLR parser takes every action of a conflict, and so chooses none.
    fn chosen_example<'e>(&self, cell: Cell, examples: &'e [Example]) -> Option<&'e Example> {
        let table = &self.context.table;
        if table.grammar.settings.is_glr {
            return None;
        }
        examples.iter().find(|example| Some(example.action) == table.action(cell))
    }

    /// Examples for the same actions, of which the parser builds the chosen one. They are `found` itself if
    /// that is so already, or if a quick search finds no others.
    ///
    /// A GLR parser builds them all. But an example that needs a second conflict is mostly longer than it need be, so the
    /// same search is made, and its result is taken if it is shorter.
    pub(super) fn preferring_parsers_own(&mut self, cell: Cell, found: Vec<Example>) -> Vec<Example> {
        let is_glr = self.context.table.grammar.settings.is_glr;
        if self.blocked_searches >= MOST_BLOCKED_SEARCHES || !self.needs_second_conflict(cell, &found) {
            return found;
        }
        let actions: Vec<_> = found.iter().map(|example| example.action).collect();
        let budget = self.budget.part(QUICK_TRY);
        let own = self.searcher(Scope::Chosen).find(cell, &actions, None, budget);
        self.blocked_searches += usize::from(own.is_none());
        let length = |examples: &[Example]| examples[0].tree.tokens().len();
        own.filter(|own| !is_glr || length(own) < length(&found)).unwrap_or(found)
    }

    /// Examples for the same actions with fewer unusual tokens and rules, or else `found` itself.
    ///
    /// The surcharges could lead a search astray where nothing ordinary exists. So the first search goes without them,
    /// and this one has a budget of its own: no verdict waits for it or pays for it.
    pub(super) fn preferring_ordinary(&mut self, cell: Cell, found: Vec<Example>) -> Vec<Example> {
        let context = self.context;
        let surcharge = |examples: &[Example]| -> u64 {
            let moves = examples.iter().flat_map(|example| example.tree.moves());
            moves.map(|&made| u64::from(context.ordinary().surcharge(made))).sum()
        };
        if self.vain_ordinary_searches >= MOST_BLOCKED_SEARCHES || surcharge(&found) == 0 {
            return found;
        }
        let is_parsers_own = self.chosen_example(cell, &found).is_some() && !self.departs(cell, &found);
        let actions: Vec<_> = found.iter().map(|example| example.action).collect();
        for scope in [Scope::Competing, Scope::Chosen] {
            let searcher = self.ordinary_searchers[scope as usize]
                .get_or_insert_with(|| Searcher::new(context.ordinary_space(scope)));
            let other = searcher.find(cell, &actions, None, Budget::new(context.shares.size(Share::Example)));
            let Some(other) = other.filter(|other| surcharge(other) < surcharge(&found)) else { break };
            if !(is_parsers_own && self.departs(cell, &other)) {
                return other;
            }
        }
        self.vain_ordinary_searches += 1;
        found
    }

    /// Whether the parser does not build the example of the action that it chooses.
    fn departs(&self, cell: Cell, examples: &[Example]) -> bool {
        !self.context.table.grammar.settings.is_glr && self.needs_second_conflict(cell, examples)
    }

    /// Whether the example of the cell's own action goes against the table in some other cell.
    fn needs_second_conflict(&self, cell: Cell, examples: &[Example]) -> bool {
        let action = self.context.table.action(cell);
        examples.iter().any(|example| Some(example.action) == action && !example.choices.is_empty())
    }
}
