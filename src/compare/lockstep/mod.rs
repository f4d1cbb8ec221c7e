//! Runs two parsers side by side on every input at once, to prove that they agree or find where they part.
//!
//! Both read the same tokens, but need not reduce alike. So their stacks are cut into *blocks*, each of
//! which holds the symbols that either parser has for one stretch of the input. Say that `S → a b c` has
//! been rewritten as `S → P c` and `P → a b`:
//!
//! ```text
//! after               blocks, as old | new
//! shift a, shift b    (a | a)  (b | b)
//! new reduces P       (a b | P)               a reduction joins the blocks that it pops
//! shift c             (a b | P)  (c | c)
//! both reduce S       (S | S)
//! ```
//!
//! The two stacks together are then the stack of one pushdown automaton, and the stacks that such an
//! automaton can reach form a finite graph. Its vertices are *pairs* of states, and its edges are blocks. A
//! *configuration* is a block on top of a pair, with the lookaheads that it can meet. The graph is grown
//! until nothing new appears, as in the `post*` construction of Bouajjani, Esparza and Maler (1997). If no
//! configuration has one parser shifting or accepting where the other has stopped, they accept the same.
//!
//! Every shortcut here only adds stacks that may not really occur. So a proof holds, while a [`Lead`] is only
//! a place to look, and `sentences` tries it on the real parsers.
//!
//! - `rows` says what the two parsers do in a pair of states, on one numbering of both sets of terminals.
//! - `pairs` walks the part of the graph in which they act alike, which needs no configurations.
//! - `configurations` follows them where they do not, and `segments` keeps blocks from growing for ever.
//! - `leads` turns a configuration back into tokens.

mod configurations;
mod leads;
mod pairs;
mod rows;
mod segments;

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::Correspondence;
use super::sides::Sides;
use crate::base::{Budget, IndexVec};
use crate::grammar::Nonterminal;
use crate::grammar::terminal_set::SetId;
use crate::table::{Scope, StateId, Table};
use configurations::{Block, Configuration, ConfigurationId};
use leads::Leads;
pub use leads::{Lead, Parting};
use pairs::{Pair, PairId};
use rows::Rows;
use segments::Segments;

/// A unit of work is one configuration reached. Larger tables get more, since an
/// ordinary edit touches a share of their states.
const BUDGET: usize = 200_000;
const BUDGET_PER_STATE: usize = 40;

/// What was met on the way. Where something was not met in a graph that is complete, it cannot happen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Findings {
    pub is_complete: bool,
    /// One parser goes on where the other has stopped.
    pub goes_on_alone: Sides<bool>,
    /// They make different reductions, other than for mid-rule actions.
    pub reduces_differently: bool,
    pub has_other_actions: bool,
}

pub struct Lockstep<'a> {
    tables: Sides<&'a Table>,
    correspondence: &'a Correspondence,
    rows: Rows<'a>,
    segments: Segments,
    /// For an old nonterminal that both parsers are taken to read alike, the new one.
    shared: IndexVec<Nonterminal, Option<Nonterminal>>,
    pairs: IndexVec<PairId, Pair>,
    pair_ids: FxHashMap<Sides<StateId>, PairId>,
    configurations: IndexVec<ConfigurationId, Configuration>,
    configuration_ids: FxHashMap<(PairId, Block), ConfigurationId>,
    /// With the lookaheads that are new to them.
    pairs_to_visit: VecDeque<(PairId, SetId)>,
    configurations_to_visit: VecDeque<(ConfigurationId, SetId)>,
    leads: Leads,
    pub findings: Findings,
    budget: Budget<'a>,
}

impl<'a> Lockstep<'a> {
    /// A parser whose scope has several actions in a cell is followed along each of them. The reductions
    /// to the old nonterminals in `unshared` are followed one by one, which is slower and more exact.
    pub fn run(
        tables: Sides<&'a Table>,
        scopes: Sides<Scope>,
        correspondence: &'a Correspondence,
        unshared: &BTreeSet<Nonterminal>,
        whole: &'a Budget,
    ) -> Self {
        let states = tables.old.state_count() + tables.new.state_count();
        let mut lockstep = Self {
            tables,
            correspondence,
            rows: Rows::new(tables, scopes, correspondence),
            segments: Segments::default(),
            shared: pairs::shared_nonterminals(tables, correspondence, unshared),
            pairs: IndexVec::default(),
            pair_ids: FxHashMap::default(),
            configurations: IndexVec::default(),
            configuration_ids: FxHashMap::default(),
            pairs_to_visit: VecDeque::new(),
            configurations_to_visit: VecDeque::new(),
            leads: Leads::default(),
            findings: Findings::default(),
            budget: whole.part(BUDGET + BUDGET_PER_STATE * states),
        };
        lockstep.findings.is_complete = lockstep.grow() && !lockstep.may_not_end();
        lockstep
    }

    /// Returns whether nothing new is left.
    fn grow(&mut self) -> bool {
        self.start();
        while !self.budget.is_spent() {
            self.budget.hold(self.bytes());
            // Pairs go first, so that a configuration mostly finds the edges below it ready.
            if let Some((pair, lookaheads)) = self.pairs_to_visit.pop_front() {
                self.visit_pair(pair, lookaheads);
            } else if let Some((configuration, lookaheads)) = self.configurations_to_visit.pop_front() {
                self.visit_configuration(configuration, lookaheads);
            } else {
                return true;
            }
        }
        false
    }

    fn bytes(&self) -> usize {
        self.pairs.len() * size_of::<Pair>()
            + self.configurations.len() * size_of::<(Configuration, PairId, Block)>()
            + self.segments.bytes
            + self.rows.sets.bytes()
    }

    /// A parser that reduces for ever neither stops nor accepts, and would pass for agreeing. That cannot
    /// matter if the two never make different moves.
    fn may_not_end(&self) -> bool {
        let moves_differ = self.findings.reduces_differently || self.findings.has_other_actions;
        moves_differ
            && (self.tables.old.grammar.endlessness().is_some()
                || self.tables.new.grammar.endlessness().is_some())
    }
}
