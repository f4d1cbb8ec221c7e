//! What a change does to the language, shown by sentences.
//!
//! For each cell that differs, find a sentence that takes one parser through it, and run that through
//! both. Where the trees differ, also ask after each token whether the two would go on with the same
//! tokens: a parse that has changed may have cut off sentences longer than the one found.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Differences;
use super::differences::Difference;
use crate::base::{IndexVec, Limits, Progress};
use crate::grammar::{Grammar, Move, RuleId, Terminal};
use crate::input::Input;
use crate::parse::{Choices, Event, Parser, Recovery, Run, Tree, completion};
use crate::search::{Guide, SearchScope, Searcher};
use crate::table::{Action, Cell, Counts, Table};

const MOST_SHOWN: usize = 8;
const MOST_CELLS: usize = 600;
const SEARCH_BUDGET: usize = 20_000;
const TOTAL_BUDGET: usize = 1_500_000;
const MOST_FOLLOWED_UP: usize = 40;

#[derive(Clone, Debug)]
pub struct Sentence {
    /// The tokens by name, since the two grammars may number them differently.
    pub names: Vec<String>,
    /// By the old table and by the new; `None` where it is rejected.
    pub trees: [Option<Tree>; 2],
}

#[derive(Debug)]
pub struct Effect {
    pub tables: [Arc<Table>; 2],
    pub differences: Arc<Differences>,
    pub lost: Vec<Sentence>,
    pub gained: Vec<Sentence>,
    pub reparsed: Vec<Sentence>,
}

impl Effect {
    pub fn between(old: &Arc<Table>, new: &Arc<Table>, progress: &Progress) -> Self {
        Self::new([old.clone(), new.clone()], Arc::new(Differences::new(old, new)), progress)
    }

    pub fn new(tables: [Arc<Table>; 2], differences: Arc<Differences>, progress: &Progress) -> Self {
        let effect = Self { tables, differences, lost: Vec::new(), gained: Vec::new(), reparsed: Vec::new() };
        if effect.differences.is_empty() {
            return effect;
        }
        let parsers =
            effect.tables.clone().map(|table| Arc::new(Parser::new(table, Recovery::None, &Limits::DEFAULT)));
        let mut judge = Judge { effect, parsers, tried: FxHashSet::default() };
        judge.search(progress);
        let mut effect = judge.effect;
        for list in [&mut effect.lost, &mut effect.gained, &mut effect.reparsed] {
            list.sort_by_key(|sentence| sentence.names.len());
            list.truncate(MOST_SHOWN);
        }
        effect
    }

    pub fn counts(&self) -> [Counts; 2] {
        self.tables.each_ref().map(|table| table.counts())
    }

    pub fn sentences(&self) -> impl Iterator<Item = &Sentence> {
        self.lost.iter().chain(&self.reparsed).chain(&self.gained)
    }

    /// Whether something that the old table accepted now fails or means something else.
    pub fn breaks_sentences(&self) -> bool {
        !self.lost.is_empty() || !self.reparsed.is_empty()
    }
}

struct Judge {
    effect: Effect,
    parsers: [Arc<Parser>; 2],
    tried: FxHashSet<Vec<String>>,
}

/// One of each kind of difference before a second of any, and those between other rules first.
fn varied(list: &[Difference]) -> Vec<Difference> {
    let (mut by_rules, mut by_kind) = (FxHashMap::default(), FxHashMap::default());
    let mut ranked: Vec<_> = list
        .iter()
        .map(|difference| {
            let rules = difference.actions.map(|action| action.map(|action| action.rule()));
            let count = |count: &mut usize| std::mem::replace(count, *count + 1);
            let repeats = count(by_kind.entry((rules, difference.terminals)).or_default());
            ((repeats, count(by_rules.entry((rules, repeats)).or_default())), *difference)
        })
        .collect();
    ranked.sort_by_key(|entry| entry.0);
    ranked.into_iter().take(MOST_CELLS).map(|entry| entry.1).collect()
}

impl Judge {
    fn search(&mut self, progress: &Progress) {
        let differences = self.effect.differences.clone();
        let guides = self.effect.tables.clone().map(|table| Guide::new(table, SearchScope::Chosen));
        let mut searchers = guides.each_ref().map(Searcher::new);
        for (side, searcher) in searchers.iter_mut().enumerate() {
            for (cell, rule) in self.reductions_without_twin(side) {
                if let Some(found) = searcher
                    .find(cell, &[Action::Reduce(rule)], None, SEARCH_BUDGET)
                    .filter(|_| !progress.is_cancelled())
                {
                    self.judge(side, &found[0].tree.tokens(), true);
                }
            }
        }
        for difference in varied(&differences.list) {
            if progress.is_cancelled() || searchers[0].work + searchers[1].work > TOTAL_BUDGET {
                return;
            }
            for (side, searcher) in searchers.iter_mut().enumerate() {
                let (Some(terminal), Some(action)) = (difference.terminals[side], difference.actions[side])
                else {
                    continue;
                };
                let cell = Cell { state: differences.pairs[difference.pair].0[side], terminal };
                let path = differences.path(difference.pair, side);
                for path in [Some(&path[..]), None] {
                    let found = searcher.find(cell, &[action], path, SEARCH_BUDGET);
                    if found.is_some_and(|found| self.judge(side, &found[0].tree.tokens(), true)) {
                        break;
                    }
                }
            }
        }
    }

    /// A few cells for each rule that only one side has. The tables may part long before such a rule
    /// is finished, where short sentences still suit both.
    fn reductions_without_twin(&self, side: usize) -> Vec<(Cell, RuleId)> {
        const FOR_EACH_RULE: usize = 3;
        let (table, twins) = (&self.effect.tables[side], &self.effect.differences.names);
        let paired: FxHashSet<_> = twins.matched_rules().map(|(old, new)| [old, new][side]).collect();
        let mut counts = IndexVec::filled(0, table.grammar.rules.len());
        let states = table.automaton.states().filter(|&state| table.is_reachable(state));
        let reductions =
            states.flat_map(|state| table.reductions(state).map(move |(rule, on)| (state, rule, on)));
        let unpaired = reductions.filter(|(_, rule, _)| !paired.contains(rule));
        let cells = unpaired.flat_map(|(state, rule, on)| {
            Vec::from_iter(on.view().iter().take(2).map(|terminal| (Cell { state, terminal }, rule)))
        });
        cells
            .filter(|&(_, rule)| {
                counts[rule] += 1;
                counts[rule] <= FOR_EACH_RULE
            })
            .take(MOST_CELLS / 4)
            .collect()
    }

    /// Runs a sentence, in the terminals of one side, through both tables. Says whether they differ.
    fn judge(&mut self, side: usize, tokens: &[Terminal], follows_up: bool) -> bool {
        let grammar = self.parsers[side].grammar();
        let real = tokens.iter().take_while(|&&terminal| terminal != Terminal::END);
        let names: Vec<String> = real.map(|&terminal| grammar.name(terminal).into()).collect();
        if tokens.contains(&Terminal::ERROR) || !self.tried.insert(names.clone()) {
            return false;
        }
        let runs = self.parsers.each_ref().map(|parser| run(parser, grammar, tokens));
        let trees = runs.each_ref().map(|run| run.tree());
        let list = match &trees {
            [Some(_), None] => &mut self.effect.lost,
            [None, Some(_)] => &mut self.effect.gained,
            [Some(old), Some(new)] if !self.are_alike(old, new) => &mut self.effect.reparsed,
            _ => return false,
        };
        let is_reparsed = trees.iter().all(Option::is_some);
        list.push(Sentence { names, trees });
        if follows_up && is_reparsed && self.effect.reparsed.len() <= MOST_FOLLOWED_UP {
            self.follow_up(&runs);
        }
        true
    }

    /// Mid-rule actions come and go, and are renumbered, without changing what a sentence means.
    fn are_alike(&self, old: &Tree, new: &Tree) -> bool {
        let outline = |side: usize, tree: &Tree| {
            let grammar = self.parsers[side].grammar();
            let is_action = |id| grammar.nonterminals[id].is_mid_rule;
            let nodes = tree.moves().iter().filter_map(|&step| match step {
                Move::Shift(_) => Some(None),
                Move::Reduce(id) => {
                    let rule = Some(&grammar.rules[id]).filter(|rule| !is_action(rule.lhs))?;
                    let width =
                        rule.rhs.iter().filter(|symbol| !symbol.nonterminal().is_some_and(is_action)).count();
                    let lhs = if side == 0 {
                        self.effect.differences.names.nonterminal(rule.lhs)
                    } else {
                        Some(rule.lhs)
                    };
                    Some(Some((lhs, width)))
                }
            });
            nodes.collect::<Vec<_>>()
        };
        outline(0, old) == outline(1, new)
    }

    fn follow_up(&mut self, runs: &[Run; 2]) {
        let stacks = runs.each_ref().map(|run| {
            let after_shifts = run.steps.windows(2).filter(|pair| matches!(pair[0].event, Event::Shift(_)));
            after_shifts.map(|pair| pair[1].top).take(50).collect::<Vec<_>>()
        });
        for (shifted, tops) in stacks[0].iter().zip(&stacks[1]).map(|(&old, &new)| [old, new]).enumerate() {
            let expected = [0, 1].map(|side| runs[side].expected(tops[side]));
            for side in 0..2 {
                let (own, other) = (runs[side].grammar(), runs[1 - side].grammar());
                let is_shared = |terminal: &Terminal| {
                    other.twin_of(own, *terminal).is_some_and(|twin| expected[1 - side].contains(&twin))
                };
                let Some(&next) = expected[side].iter().find(|terminal| !is_shared(terminal)) else {
                    continue;
                };
                let mut tokens: Vec<_> =
                    (0..=shifted).map(|at| runs[side].input.terminal(at)).chain([next]).collect();
                let start =
                    runs[side].parser.trace(Arc::new(Input::of(tokens.iter().copied())), &Choices::new());
                let stack = start.states(start.steps[start.arrival(start.steps.len() - 1)].top);
                tokens.extend(
                    completion(&start.parser.table, &stack).into_iter().flatten().filter_map(Move::terminal),
                );
                self.judge(side, &tokens, false);
            }
        }
    }
}

fn run(parser: &Arc<Parser>, from: &Grammar, tokens: &[Terminal]) -> Run {
    let grammar = parser.grammar();
    let tokens = tokens.iter().map(|&terminal| grammar.twin_of(from, terminal).unwrap_or(grammar.undefined));
    parser.trace(Arc::new(Input::of(tokens)), &Choices::new())
}
