//! Makes sentences of the leads, and runs each through both parsers.
//!
//! A lead gives the tokens up to the place where the parsers part. One of them then finishes the sentence in
//! the shortest way. What the sentence shows is read off the two parses alone, and of those with the same
//! suspects only the shortest is kept.
//!
//! A lead can come to nothing because a shared nonterminal was taken to end before any token. After
//! `Q → E as v` is narrowed to `Q → T as v`, the parsers seem to part at `as` after any `E`, yet the shortest
//! `E` is a `T`, which both accept. The parsers are then run again with that nonterminal followed exactly,
//! which either proves the lead false or finds `T + T as`.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::causes::Cause;
use super::change::assign_causes;
use super::endings::{Finisher, MOST_TOKENS};
use super::lockstep::{Divergence, Effort, Findings, Lead, Lockstep};
use super::sides::{Side, Sides};
use super::trees::{TreeChange, TreeComparison};
use super::{Change, Sentence};
use crate::base::Budget;
use crate::grammar::{Nonterminal, Terminal};
use crate::input::{Input, TextWriter};
use crate::parse::{GeneralParse, Outcome, Tree};
use crate::search::SearchSpace;
use crate::table::Scope;

/// In units of the general parser's work, for all the leads of one run. It allows about a thousand of them.
const BUDGET: usize = 1_500_000;
/// So many of those take as long as a configuration of the two parsers.
const UNITS_PER_CONFIGURATION: usize = 6;
/// Making a sentence and setting up its parses, however short it is.
const WORK_PER_LEAD: usize = 500;
/// A second or third run of the two parsers nearly always settles what the first left vague.
const MOST_RUNS: usize = 3;

pub(super) fn find(
    comparison: &TreeComparison,
    scopes: Sides<Scope>,
    writers: Option<Sides<&TextWriter>>,
    effort: Effort,
    budget: &Budget,
) -> (Findings, Vec<Sentence>) {
    let tables = comparison.tables.map(|&table| &**table);
    let mut unshared = BTreeSet::new();
    let mut lockstep =
        Lockstep::run(tables, scopes, comparison.correspondence, &unshared, None, effort, budget);
    let mut findings = lockstep.findings;
    if lockstep.leads().is_empty() {
        return (findings, Vec::new());
    }
    let spaces = Sides::from_fn(|side| {
        let lengths =
            writers.map_or_else(|| tables[side].grammar.ordinary(), |own| own[side].ordinary()).clone();
        SearchSpace::by_lengths(comparison.tables[side].clone(), scopes[side], lengths)
    });
    let mut finder = Finder {
        comparison,
        scopes,
        finishers: Sides::from_fn(|side| Finisher::new(comparison.tables[side], scopes[side], &spaces[side])),
        tried: FxHashMap::default(),
        shortest: BTreeMap::new(),
        budget: budget.part(0),
    };
    for run in 1..=MOST_RUNS {
        let suspects = finder.follow_all(&lockstep, effort, budget);
        if run == MOST_RUNS
            || effort == Effort::Brief
            || suspects.is_subset(&unshared)
            || !lockstep.findings.is_complete
        {
            break;
        }
        unshared.extend(suspects);
        drop(lockstep);
        lockstep = Lockstep::run(tables, scopes, comparison.correspondence, &unshared, None, effort, budget);
        if lockstep.findings.is_complete {
            findings = lockstep.findings;
        }
    }
    finder.shorten_all(effort, budget);
    let mut sentences = without_repeats(finder.shortest.into_values().collect());
    assign_causes(&mut sentences);
    (findings, sentences)
}

/// Sorts the sentences, and leaves out each that shows again what a shorter one does, only among more suspects.
fn without_repeats(mut sentences: Vec<Sentence>) -> Vec<Sentence> {
    sentences.sort_by_key(|sentence| (sentence.change, sentence.names.len()));
    let mut kept: Vec<Sentence> = Vec::new();
    for sentence in sentences {
        let is_shown_by = |shorter: &Sentence| {
            shorter.change == sentence.change
                && !shorter.suspects.is_empty()
                && shorter.suspects.iter().all(|suspect| sentence.suspects.contains(suspect))
        };
        if sentence.change == Change::NewShape || !kept.iter().any(is_shown_by) {
            kept.push(sentence);
        }
    }
    kept
}

struct Finder<'a> {
    comparison: &'a TreeComparison<'a>,
    scopes: Sides<Scope>,
    finishers: Sides<Finisher<'a>>,
    /// What each beginning of a sentence came to.
    tried: FxHashMap<(Side, Vec<Terminal>), Option<Change>>,
    shortest: BTreeMap<(Change, Vec<Cause>), Sentence>,
    /// For the run in hand.
    budget: Budget<'a>,
}

impl<'a> Finder<'a> {
    /// Returns the nonterminals on top of the stack in the kinds of lead that showed nothing.
    fn follow_all(
        &mut self,
        lockstep: &Lockstep,
        effort: Effort,
        whole: &'a Budget,
    ) -> BTreeSet<Nonterminal> {
        self.budget = whole.finer_part(effort.of(BUDGET), UNITS_PER_CONFIGURATION);
        let mut shown = FxHashSet::default();
        let mut fruitless = Vec::new();
        for lead in lockstep.leads() {
            if self.budget.is_spent() {
                break;
            }
            self.budget.spend(WORK_PER_LEAD);
            let is_shown = match lead.divergence {
                Divergence::GoesOnAlone { side, .. } => {
                    matches!(self.follow(lockstep, lead, side), Some(Change::Lost | Change::Gained))
                }
                Divergence::Reduces { .. } => {
                    Side::BOTH.map(|side| self.follow(lockstep, lead, side)) != [None, None]
                }
            };
            if is_shown {
                shown.insert(lead.divergence);
            } else {
                fruitless.push(lead);
            }
        }
        fruitless.retain(|lead| !shown.contains(&lead.divergence));
        fruitless.into_iter().filter_map(|lead| lockstep.last_shared_nonterminal(lead)).collect()
    }

    /// A lead takes the shortest way to its place, which need not give the shortest sentence: `module a + b ;` may
    /// stand where `a + b` would do. So each phrase of a sentence is tried as a sentence of its own.
    fn shorten_all(&mut self, effort: Effort, whole: &'a Budget) {
        self.budget = whole.finer_part(effort.of(BUDGET), UNITS_PER_CONFIGURATION);
        let mut phrases = BTreeSet::new();
        for sentence in self.shortest.values().filter(|sentence| sentence.change != Change::NewShape) {
            let side = sentence.change.side();
            let Some(tree) = &sentence.trees[side] else { continue };
            for node in 0..tree.root() {
                let phrase: Vec<_> =
                    tree.moves()[tree.extent(node)].iter().filter_map(|made| made.terminal()).collect();
                if (2..sentence.names.len()).contains(&phrase.len()) {
                    phrases.insert((side, phrase));
                }
            }
        }
        for (side, phrase) in phrases {
            if !self.budget.is_spent()
                && let Some(tree) = self.finishers[side].tree_of(&phrase, &[], &self.budget)
            {
                self.compare(side, tree);
            }
        }
    }

    /// The parser of `side` makes the sentence.
    fn follow(&mut self, lockstep: &Lockstep, lead: Lead, side: Side) -> Option<Change> {
        let beginning = lockstep.tokens(lead, side, &mut self.finishers[side].searcher, &self.budget)?;
        if beginning.len() > MOST_TOKENS || beginning.contains(&Terminal::ERROR) {
            return None;
        }
        self.budget.keep(size_of_val(&beginning[..]));
        let key = (side, beginning);
        if let Some(&known) = self.tried.get(&key) {
            return known;
        }
        let change = self.finishers[side]
            .finished(key.1.clone(), &self.budget)
            .and_then(|tree| self.compare(side, tree));
        self.tried.insert(key, change);
        change
    }

    fn parse(&self, side: Side, input: &Input) -> GeneralParse {
        self.finishers[side].parse(input, &self.budget)
    }

    fn has_other_trees(&mut self, side: Side, tokens: &[Terminal]) -> bool {
        self.scopes[side] != Scope::Chosen
            && self.parse(side, &Input::of(tokens.iter().copied())).tree_count() != Some(1)
    }

    /// Runs a sentence that `side` accepts through the other parser, and keeps it if they disagree.
    fn compare(&mut self, side: Side, tree: Tree) -> Option<Change> {
        let other = side.other();
        let comparison = self.comparison;
        let mut tokens = tree.tokens();
        tokens.retain(|&token| token != Terminal::END);
        let undefined = comparison.tables[other].grammar.undefined;
        let input = Input::of(
            tokens
                .iter()
                .map(|&token| comparison.correspondence.terminal_of(side, token).unwrap_or(undefined)),
        );
        let parse = self.parse(other, &input);
        let mut trees = Sides::both(None);
        trees[other] = parse.nearest_tree();
        trees[side] = Some(tree);
        // Empty rules can make a tree far larger than the work of parsing its tokens.
        for tree in trees.old.iter().chain(&trees.new) {
            self.budget.spend(tree.moves().len());
        }
        let (change, suspects) = match (&trees.old, &trees.new, parse.outcome()) {
            (Some(old), Some(new), _) => {
                // Which of several trees a GLR parser gives is not in its table.
                if parse.tree_count() != Some(1) || self.has_other_trees(side, &tokens) {
                    return None;
                }
                let trees = Sides { old, new };
                match comparison.compare(trees) {
                    TreeChange::None => return None,
                    TreeChange::NewShape => (Change::NewShape, comparison.suspects_of_new_tree(trees)),
                    TreeChange::Regrouped => (Change::Regrouped, comparison.suspects_of_new_tree(trees)),
                }
            }
            (Some(old), None, Outcome::Dead { .. }) => {
                (Change::Lost, comparison.suspects_of_rejection(side, old, &input))
            }
            (None, Some(new), Outcome::Dead { .. }) => {
                (Change::Gained, comparison.suspects_of_rejection(side, new, &input))
            }
            _ => return None,
        };
        self.budget.spend(WORK_PER_LEAD);
        let key = (change, suspects.clone());
        let lengths = self.finishers[change.side()].lengths;
        let length = |trees: &Sides<Option<Tree>>| {
            trees[change.side()].as_ref().map(|tree| lengths.length_of_tree(tree.moves()))
        };
        if self.shortest.get(&key).is_none_or(|known| length(&trees) < length(&known.trees)) {
            self.shortest.insert(key, Sentence::new(comparison.tables, change, trees, suspects));
        }
        Some(change)
    }
}
