//! Finds sentences on which two tables disagree.
//!
//! For each cell that differs, find a sentence that takes one parser through it, and run that through
//! both. If `%nonassoc +` is added to `E → E + E | x`, the old parser shifts `+` after `E + E` and the new
//! one does not. The old one's shortest way through that cell is `x + x + x`, which the new one rejects.
//!
//! Where both accept but the trees differ, also ask after each token whether the two would go on with the
//! same tokens: a parse that has changed may have cut off sentences longer than the one found.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::differences::Difference;
use super::sides::{Side, Sides};
use super::{Differences, Sentence};
use crate::base::{IndexVec, Limits, Progress};
use crate::grammar::{Grammar, Move, Nonterminal, RuleId, Symbol, Terminal};
use crate::input::Input;
use crate::parse::{Choices, Event, Parser, Recovery, Run, Tree, completion};
use crate::search::{SearchSpace, Searcher};
use crate::table::{Action, Cell, Scope, StateId, Table};

/// One edit can change thousands of cells in the same way, and only a few sentences are shown. So only
/// so many cells are searched, each with a small budget, and all of them within a total.
const MOST_CELLS: usize = 600;
const SEARCH_BUDGET: usize = 20_000;
const TOTAL_BUDGET: usize = 1_500_000;

/// The cells tried for rules that only one side has. The two smaller bounds spread them over rules and
/// states, so that no one rule takes them all.
const MOST_UNMATCHED_CELLS: usize = MOST_CELLS / 4;
const MOST_CELLS_FOR_A_RULE: usize = 3;
const MOST_LOOKAHEADS_FOR_A_REDUCTION: usize = 2;

/// Trying a sentence's continuations takes a few parses for each of its tokens, so it is done only for
/// the first sentences that are parsed differently, and for their first tokens.
const MOST_SENTENCES_CONTINUED: usize = 40;
const MOST_PREFIXES: usize = 50;

#[derive(Default)]
pub struct Found {
    pub lost: Vec<Sentence>,
    pub gained: Vec<Sentence>,
    pub reparsed: Vec<Sentence>,
}

pub fn find(tables: Sides<&Arc<Table>>, differences: &Differences, progress: &Progress) -> Found {
    if differences.is_empty() {
        return Found::default();
    }
    let spaces = tables.map(|&table| SearchSpace::new(table.clone(), Scope::Chosen));
    let mut finder = SentenceFinder {
        differences,
        parsers: tables.map(|&table| Arc::new(Parser::new(table.clone(), Recovery::None, &Limits::DEFAULT))),
        searchers: spaces.map(Searcher::new),
        tried: FxHashSet::default(),
        found: Found::default(),
    };
    for side in Side::BOTH {
        for (cell, rule) in unmatched_reductions(tables[side], side, differences) {
            if progress.is_cancelled() {
                return finder.found;
            }
            finder.try_action(side, cell, Action::Reduce(rule), None);
        }
    }
    for difference in most_varied(&differences.list) {
        let work = finder.searchers.map(Searcher::configurations_made);
        if progress.is_cancelled() || work.old + work.new > TOTAL_BUDGET {
            break;
        }
        for side in Side::BOTH {
            finder.try_difference(side, difference);
        }
    }
    finder.found
}

/// A few cells for each rule that only one side has. The tables may part long before such a rule
/// is finished, where short sentences still suit both.
fn unmatched_reductions(table: &Table, side: Side, differences: &Differences) -> Vec<(Cell, RuleId)> {
    let mut cells_left = IndexVec::filled(MOST_CELLS_FOR_A_RULE, table.grammar.rules.len());
    for (old, new) in differences.correspondence.matched_rules() {
        let matched = Sides { old, new };
        cells_left[matched[side]] = 0;
    }
    let mut reductions = Vec::new();
    for state in table.automaton.states().filter(|&state| table.is_reachable(state)) {
        for (rule, lookaheads) in table.reductions(state) {
            let count = MOST_LOOKAHEADS_FOR_A_REDUCTION.min(cells_left[rule]);
            for terminal in lookaheads.view().iter().take(count) {
                cells_left[rule] -= 1;
                reductions.push((Cell { state, terminal }, rule));
                if reductions.len() == MOST_UNMATCHED_CELLS {
                    return reductions;
                }
            }
        }
    }
    reductions
}

/// The differences to search, with those least like the earlier ones first.
///
/// Differences are of one kind if they have the same rules and the same terminal. Each round takes one
/// more of each kind, and within a round the pairs of rules take turns.
fn most_varied(differences: &[Difference]) -> Vec<Difference> {
    let mut rounds_by_kind: FxHashMap<_, usize> = FxHashMap::default();
    let mut turns_by_rules: FxHashMap<_, usize> = FxHashMap::default();
    let mut ordered = Vec::with_capacity(differences.len());
    for &difference in differences {
        let rules = difference.actions.map(|action| action.map(Action::rule));
        let round = rounds_by_kind.entry((rules, difference.terminals)).or_default();
        let turn = turns_by_rules.entry((rules, *round)).or_default();
        ordered.push((*round, *turn, difference));
        *round += 1;
        *turn += 1;
    }
    ordered.sort_by_key(|&(round, turn, _)| (round, turn));
    ordered.into_iter().take(MOST_CELLS).map(|(_, _, difference)| difference).collect()
}

struct SentenceFinder<'a> {
    differences: &'a Differences,
    parsers: Sides<Arc<Parser>>,
    searchers: Sides<Searcher<'a>>,
    tried: FxHashSet<Vec<String>>,
    found: Found,
}

/// What running a sentence through both tables showed.
enum Finding {
    /// They agree, or the sentence was tried before, or it is no real input.
    NothingNew,
    OnlyOneAccepts,
    TreesDiffer(Box<Sides<Run>>),
}

/// A node of a tree, in terms that both grammars share.
#[derive(PartialEq, Eq)]
enum OutlineNode {
    Token,
    /// The left side is the new grammar's, if it has one.
    Branch {
        lhs: Option<Nonterminal>,
        children: usize,
    },
}

impl SentenceFinder<'_> {
    fn try_difference(&mut self, side: Side, difference: Difference) {
        let Some(terminal) = difference.terminals[side] else { return };
        let Some(action) = difference.actions[side] else { return };
        let cell = Cell { state: self.differences.state(difference.pair, side), terminal };
        // On the pair's own path the other parser is in the state that differs. On another it may not be.
        let path = self.differences.path(difference.pair, side);
        if !self.try_action(side, cell, action, Some(&path)) {
            self.try_action(side, cell, action, None);
        }
    }

    /// Tries a sentence on which one side takes `action` at `cell`. Says whether it showed something new.
    fn try_action(&mut self, side: Side, cell: Cell, action: Action, path: Option<&[StateId]>) -> bool {
        let Some(examples) = self.searchers[side].find(cell, &[action], path, SEARCH_BUDGET) else {
            return false;
        };
        match self.try_sentence(side, &examples[0].tree.tokens()) {
            Finding::NothingNew => false,
            Finding::OnlyOneAccepts => true,
            Finding::TreesDiffer(runs) => {
                if self.found.reparsed.len() <= MOST_SENTENCES_CONTINUED {
                    self.try_continuations(&runs);
                }
                true
            }
        }
    }

    /// Runs a sentence, in the terminals of one side, through both tables, and keeps it if they disagree.
    fn try_sentence(&mut self, side: Side, tokens: &[Terminal]) -> Finding {
        let grammar = self.parsers[side].grammar();
        let before_end = tokens.iter().take_while(|&&terminal| terminal != Terminal::END);
        let names: Vec<String> = before_end.map(|&terminal| grammar.name(terminal).into()).collect();
        if tokens.contains(&Terminal::ERROR) || !self.tried.insert(names.clone()) {
            return Finding::NothingNew;
        }
        let runs = self.parsers.map(|parser| run_translated(parser, grammar, tokens));
        let trees = runs.map(Run::tree);
        let (list, finding) = match (&trees.old, &trees.new) {
            (Some(_), None) => (&mut self.found.lost, Finding::OnlyOneAccepts),
            (None, Some(_)) => (&mut self.found.gained, Finding::OnlyOneAccepts),
            (Some(old), Some(new)) if self.outline(Side::Old, old) != self.outline(Side::New, new) => {
                (&mut self.found.reparsed, Finding::TreesDiffer(Box::new(runs)))
            }
            _ => return Finding::NothingNew,
        };
        list.push(Sentence { names, trees: [trees.old, trees.new] });
        finding
    }

    /// A tree without its mid-rule actions, which come and go, and are renumbered, without changing what
    /// a sentence means.
    fn outline(&self, side: Side, tree: &Tree) -> Vec<OutlineNode> {
        let grammar = self.parsers[side].grammar();
        let is_action =
            |symbol: Symbol| symbol.nonterminal().is_some_and(|id| grammar.nonterminals[id].is_mid_rule);
        let mut outline = Vec::new();
        for &made in tree.moves() {
            let Move::Reduce(id) = made else {
                outline.push(OutlineNode::Token);
                continue;
            };
            let rule = &grammar.rules[id];
            if is_action(rule.lhs.into()) {
                continue;
            }
            let lhs = match side {
                Side::Old => self.differences.correspondence.nonterminal(rule.lhs),
                Side::New => Some(rule.lhs),
            };
            let children = rule.rhs.iter().filter(|&&symbol| !is_action(symbol)).count();
            outline.push(OutlineNode::Branch { lhs, children });
        }
        outline
    }

    /// After each prefix of a sentence that both accept, tries a token that only one would go on with.
    fn try_continuations(&mut self, runs: &Sides<Run>) {
        let tops_after_shifts = runs.map(|run| {
            let shifts = run.steps.windows(2).filter(|pair| matches!(pair[0].event, Event::Shift(_)));
            shifts.map(|pair| pair[1].top).take(MOST_PREFIXES).collect::<Vec<_>>()
        });
        for last in 0..tops_after_shifts.old.len().min(tops_after_shifts.new.len()) {
            let expected = Sides::from_fn(|side| runs[side].expected(tops_after_shifts[side][last]));
            for side in Side::BOTH {
                let Some(next) = self.expected_only_by(side, &expected) else { continue };
                let mut prefix: Vec<_> = (0..=last).map(|at| runs[side].input.terminal(at)).collect();
                prefix.push(next);
                let sentence = completed(&self.parsers[side], prefix);
                self.try_sentence(side, &sentence);
            }
        }
    }

    fn expected_only_by(&self, side: Side, expected: &Sides<Vec<Terminal>>) -> Option<Terminal> {
        let own = self.parsers[side].grammar();
        let other = self.parsers[side.other()].grammar();
        let is_shared = |terminal| {
            other.twin_of(own, terminal).is_some_and(|twin| expected[side.other()].contains(&twin))
        };
        expected[side].iter().copied().find(|&terminal| !is_shared(terminal))
    }
}

/// `tokens`, and then the shortest way to finish from the stack that they leave, if there is one.
fn completed(parser: &Arc<Parser>, mut tokens: Vec<Terminal>) -> Vec<Terminal> {
    let run = parser.trace(Arc::new(Input::of(tokens.iter().copied())), &Choices::new());
    // The reductions after the last shift were made on the end marker, which is not what comes next.
    let after_last_shift = run.steps[run.first_step_with_lookahead(run.steps.len() - 1)];
    if let Some(moves) = completion(&parser.table, &run.states(after_last_shift.top)) {
        tokens.extend(moves.into_iter().filter_map(Move::terminal));
    }
    tokens
}

/// Parses tokens that are numbered as in the grammar `from`.
fn run_translated(parser: &Arc<Parser>, from: &Grammar, tokens: &[Terminal]) -> Run {
    let grammar = parser.grammar();
    let tokens = tokens.iter().map(|&terminal| grammar.twin_of(from, terminal).unwrap_or(grammar.undefined));
    parser.trace(Arc::new(Input::of(tokens)), &Choices::new())
}
