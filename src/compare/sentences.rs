//! Makes sentences of the leads, and runs each through both parsers.
//!
//! A lead gives the tokens up to the place where the parsers part. One of them then finishes the sentence in
//! the shortest way. What the sentence shows is read off the two parses alone, and of those with the same
//! lines behind them only the shortest is kept.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::lockstep::{Lead, Lockstep, Parting};
use super::sides::{Side, Sides};
use super::trees::{Judge, Lines, PARSE_BUDGET, TreeChange};
use super::{Change, Sentence};
use crate::base::Progress;
use crate::grammar::{Move, Terminal};
use crate::input::Input;
use crate::parse::{GeneralParse, Outcome, Tree, completion};
use crate::search::{SearchSpace, Searcher};
use crate::table::{Action, Cell, Scope};

/// In units of the general parser's work, for all leads. It allows about a thousand of them.
const BUDGET: usize = 1_500_000;
/// Making a sentence and setting up its parses, however short it is.
const WORK_PER_LEAD: usize = 500;
/// For an ending that precedence allows, where it does not allow the shortest.
const SEARCH_BUDGET: usize = 3000;
/// Comparing two trees is quadratic, and nobody would read a longer sentence.
const MOST_TOKENS: usize = 400;

pub(super) fn find(
    judge: &Judge,
    scopes: Sides<Scope>,
    lockstep: &Lockstep,
    progress: &Progress,
) -> Vec<Sentence> {
    let leads = lockstep.leads();
    if leads.is_empty() {
        return Vec::new();
    }
    let spaces = Sides::from_fn(|side| SearchSpace::new(judge.tables[side].clone(), scopes[side]));
    let mut finder = Finder {
        judge,
        scopes,
        searchers: spaces.map(Searcher::new),
        tried: FxHashSet::default(),
        shortest: BTreeMap::new(),
        work: 0,
    };
    for lead in leads {
        if progress.is_cancelled() || finder.work > BUDGET {
            break;
        }
        finder.follow(lockstep, lead);
    }
    let mut sentences: Vec<_> = finder.shortest.into_values().collect();
    sentences.sort_by_key(|sentence| (sentence.change, sentence.names.len()));
    sentences
}

struct Finder<'a> {
    judge: &'a Judge<'a>,
    scopes: Sides<Scope>,
    searchers: Sides<Searcher<'a>>,
    tried: FxHashSet<(Side, Vec<Terminal>)>,
    shortest: BTreeMap<(Change, Lines), Sentence>,
    work: usize,
}

impl Finder<'_> {
    fn follow(&mut self, lockstep: &Lockstep, lead: Lead) {
        self.work += WORK_PER_LEAD;
        let sides: &[Side] = match &lead.parting {
            Parting::GoesOnAlone { side, .. } => std::slice::from_ref(side),
            Parting::Reduces { .. } => &Side::BOTH,
        };
        for &side in sides {
            if let Some(beginning) = lockstep.tokens(lead, side, &mut self.searchers[side])
                && beginning.len() <= MOST_TOKENS
                && !beginning.contains(&Terminal::ERROR)
                && self.tried.insert((side, beginning.clone()))
                && let Some(tree) = self.finished(side, beginning)
            {
                self.compare(side, tree);
            }
        }
    }

    fn parse(&mut self, side: Side, input: &Input) -> GeneralParse {
        let table = self.judge.tables[side];
        let parse = GeneralParse::within(table, input, self.scopes[side], PARSE_BUDGET, &Progress::default());
        self.work += parse.work();
        parse
    }

    /// The tree of a short sentence that starts so, by the parser of `side`.
    fn finished(&mut self, side: Side, beginning: Vec<Terminal>) -> Option<Tree> {
        let table = self.judge.tables[side];
        let &last = beginning.last()?;
        if last == Terminal::END {
            return self.parse(side, &Input::of(beginning)).nearest_tree();
        }
        // A token that fits nowhere stops the parse right after the beginning.
        let stopped =
            self.parse(side, &Input::of(beginning.iter().copied().chain([table.grammar.undefined])));
        if stopped.outcome() != (Outcome::Dead { at: beginning.len() }) {
            return None;
        }
        let stack = stopped.prefix()?.stack;
        let ending: Vec<_> = completion(table, &stack)?.into_iter().filter_map(Move::terminal).collect();
        if let Some(tree) = self.tree_of(side, &beginning, &ending) {
            return Some(tree);
        }
        let (&top, path) = stack.split_last()?;
        let cell = Cell { state: *path.last()?, terminal: last };
        self.work += SEARCH_BUDGET;
        let example =
            self.searchers[side].find(cell, &[Action::Shift(top)], Some(path), SEARCH_BUDGET)?.pop()?;
        self.tree_of(side, &beginning, example.tree.tokens().get(example.at + 1..)?)
    }

    fn tree_of(&mut self, side: Side, beginning: &[Terminal], ending: &[Terminal]) -> Option<Tree> {
        if ending.len() > MOST_TOKENS || ending.contains(&Terminal::ERROR) {
            return None;
        }
        self.parse(side, &Input::of([beginning, ending].concat())).nearest_tree()
    }

    fn has_other_trees(&mut self, side: Side, tokens: &[Terminal]) -> bool {
        self.scopes[side] != Scope::Chosen
            && self.parse(side, &Input::of(tokens.iter().copied())).tree_count() != Some(1)
    }

    /// Runs a sentence that `side` accepts through the other parser, and keeps it if they disagree.
    fn compare(&mut self, side: Side, tree: Tree) {
        let other = side.other();
        let judge = self.judge;
        let mut tokens = tree.tokens();
        tokens.retain(|&token| token != Terminal::END);
        let undefined = judge.tables[other].grammar.undefined;
        let input = Input::of(
            tokens.iter().map(|&token| judge.correspondence.terminal_of(side, token).unwrap_or(undefined)),
        );
        let parse = self.parse(other, &input);
        let mut trees = Sides::both(None);
        trees[other] = parse.nearest_tree();
        trees[side] = Some(tree);
        let (change, lines) = match (&trees.old, &trees.new, parse.outcome()) {
            (Some(old), Some(new), _) => {
                // Which of several trees a GLR parser gives is not in its table.
                if parse.tree_count() != Some(1) || self.has_other_trees(side, &tokens) {
                    return;
                }
                let trees = Sides { old, new };
                match judge.compare(trees) {
                    TreeChange::None => return,
                    TreeChange::NewShape => (Change::NewShape, judge.lines_behind_new_tree(trees)),
                    TreeChange::Regrouped => (Change::Regrouped, judge.lines_behind_new_tree(trees)),
                }
            }
            (Some(old), None, Outcome::Dead { .. }) => {
                (Change::Lost, judge.lines_behind_rejection(side, old, &input))
            }
            (None, Some(new), Outcome::Dead { .. }) => {
                (Change::Gained, judge.lines_behind_rejection(side, new, &input))
            }
            _ => return,
        };
        self.work += parse.work() + WORK_PER_LEAD;
        let key = (change, lines.clone());
        if self.shortest.get(&key).is_none_or(|known| tokens.len() < known.names.len()) {
            self.shortest.insert(key, Sentence::new(judge.tables, change, trees, lines));
        }
    }
}
