//! The two passes over a cell, and what the cells of one batch hand on to the next.
//!
//! The cells of a batch differ only in their lookahead, so the stack that served one often serves the
//! next. With the stack given there is far less to search, so such stacks are tried first.

use super::budgets::QUICK_TRY;
use super::explainer::Precedence;
use super::{Cause, Explainer, Explanation, Verdict, cause};
use crate::search::{Example, Searcher, construct, lookahead};
use crate::table::{Action, Cell, Method, StateId};

/// This many cells of a batch get their shortest examples. Later ones try the last one's stack first,
/// which is quicker but may give a longer sentence.
const CELLS_SEARCHED_AFRESH: usize = 8;
/// The pairs of a cell's actions that share the budget for an ambiguity: all the pairs of five actions.
const MOST_PAIRS: usize = 10;
/// The stacks of so many examples are tried for an ambiguity, besides the batch's last one.
const MOST_EXAMPLE_PATHS: usize = 3;
/// A given stack gets a pair's budget divided by this, so that all four take half as much as the free search.
const GIVEN_PATH_DIVISOR: usize = 8;

pub struct Batch<'a> {
    explainer: &'a Explainer,
    obeying_precedence: Option<Searcher<'a>>,
    ignoring_precedence: Option<Searcher<'a>>,
    cells_done: usize,
    /// The stack on which the last example or ambiguity was found.
    last_path: Option<Vec<StateId>>,
    /// The searches that have found nothing.
    failures: usize,
}

impl<'a> Batch<'a> {
    pub fn new(explainer: &'a Explainer) -> Self {
        Self {
            explainer,
            obeying_precedence: None,
            ignoring_precedence: None,
            cells_done: 0,
            last_path: None,
            failures: 0,
        }
    }

    fn searcher(&mut self, precedence: Precedence) -> &mut Searcher<'a> {
        let searcher = match precedence {
            Precedence::Obeyed => &mut self.obeying_precedence,
            Precedence::Ignored => &mut self.ignoring_precedence,
        };
        searcher.get_or_insert_with(|| Searcher::new(self.explainer.space(precedence)))
    }

    /// The first pass. It gives a verdict only if a stronger method is rid of the conflict.
    pub fn explain_by_examples(&mut self, cell: Cell, actions: &[Action]) -> Explanation {
        let Explainer { table, shape, stronger, .. } = self.explainer;
        let examples = self.examples(cell, actions);
        let method = stronger.weakest_without(table, cell, actions);
        let cause = match method {
            Some(_) => Cause::Method(cause::reduced_rules(actions)),
            None => Cause::recognise(table, shape, cell, actions, &examples),
        };
        Explanation {
            cell,
            actions: actions.to_vec(),
            verdict: method.map(Verdict::Method),
            name_rules: cause::name_rules(&table.grammar, shape, actions, &examples),
            examples,
            cause,
        }
    }

    /// An example for each action that has one, in the order of the actions.
    fn examples(&mut self, cell: Cell, actions: &[Action]) -> Vec<Example> {
        let mut examples = Vec::new();
        let mut path = if self.cells_done >= CELLS_SEARCHED_AFRESH { self.last_path.clone() } else { None };
        // A reduction is choosier about what comes before it, so the reductions go first. The others
        // then try the same beginning.
        for &action in actions.iter().rev() {
            if !self.is_never_right(cell, action)
                && let Some(example) = self.example(cell, action, path.as_deref())
            {
                path = Some(example.path.clone());
                examples.push(example);
            }
        }
        self.cells_done += 1;
        self.last_path = examples.first().map(|example| example.path.clone());
        examples.reverse();
        examples
    }

    /// LR(0) and SLR also reduce on tokens that follow the rule in no sentence that reaches the state.
    fn is_never_right(&self, cell: Cell, action: Action) -> bool {
        let table = &self.explainer.table;
        let Action::Reduce(rule) = action else { return false };
        table.method < Method::Lalr && table.lookahead_origin(cell, rule).is_empty()
    }

    fn example(&mut self, cell: Cell, action: Action, preferred_path: Option<&[StateId]>) -> Option<Example> {
        let budgets = self.explainer.budgets;
        let budget = budgets.example(self.failures);
        let searcher = self.searcher(Precedence::Obeyed);
        if preferred_path.is_some()
            && let Some(mut found) = searcher.find(cell, &[action], preferred_path, QUICK_TRY)
        {
            return found.pop();
        }
        if let Some(mut found) = searcher.find(cell, &[action], None, budget) {
            return found.pop();
        }
        self.failures += 1;
        construct::example(&self.explainer.table, cell, action, budgets.construction())
    }

    /// The second pass.
    pub fn add_verdict(&mut self, explanation: &mut Explanation) {
        if explanation.verdict.is_some() {
            return;
        }
        let verdict = self.prove(explanation);
        if verdict == Verdict::Undecided {
            self.failures += 1;
        }
        explanation.verdict = Some(verdict);
    }

    fn prove(&mut self, explanation: &mut Explanation) -> Verdict {
        let budgets = self.explainer.budgets;
        let precedence = self.precedence_for_proof(explanation);
        if self.prove_ambiguity(explanation, precedence, budgets.quick_ambiguity()) {
            return Verdict::Ambiguous;
        }
        // Where more tokens decide there is no ambiguity, and the long search would spend all that it has.
        let space = self.explainer.space(precedence);
        let budget = budgets.lookahead(self.failures);
        if let Some(tokens) =
            lookahead::deciding_tokens(space, explanation.cell, &explanation.actions, budget)
        {
            return Verdict::Lookahead(tokens);
        }
        if self.prove_ambiguity(explanation, precedence, budgets.ambiguity(self.failures)) {
            return Verdict::Ambiguous;
        }
        Verdict::Undecided
    }

    /// A proof obeys precedence unless an example could not. At a settled cell the loser always goes
    /// against precedence, but the search allows that one move anyway.
    fn precedence_for_proof(&self, explanation: &Explanation) -> Precedence {
        let is_conflict = self.explainer.table.conflict_actions(explanation.cell).is_some();
        if is_conflict && explanation.examples.iter().any(|example| example.ignores_precedence) {
            Precedence::Ignored
        } else {
            Precedence::Obeyed
        }
    }

    /// Says whether two of the actions share a sentence. If so, their examples are replaced and put first.
    fn prove_ambiguity(
        &mut self,
        explanation: &mut Explanation,
        precedence: Precedence,
        budget: usize,
    ) -> bool {
        let examples = &mut explanation.examples;
        let pairs = action_pairs(examples);
        let mut paths = Vec::from_iter(self.last_path.clone());
        paths.extend(examples.iter().take(MOST_EXAMPLE_PATHS).map(|example| example.path.clone()));
        paths.dedup();

        for pair in &pairs {
            let searcher = self.searcher(precedence);
            if let Some(found) =
                shared_sentence(searcher, explanation.cell, pair, &paths, budget / pairs.len())
            {
                self.last_path = Some(found[0].path.clone());
                examples.retain(|example| !pair.contains(&example.action));
                examples.splice(..0, found);
                return true;
            }
        }
        false
    }
}

/// The pairs among the earlier actions come first.
fn action_pairs(examples: &[Example]) -> Vec<[Action; 2]> {
    let mut pairs = Vec::new();
    for (position, second) in examples.iter().enumerate() {
        for first in &examples[..position] {
            if pairs.len() == MOST_PAIRS {
                return pairs;
            }
            pairs.push([first.action, second.action]);
        }
    }
    pairs
}

/// Tries each of the given stacks, and then any stack.
fn shared_sentence(
    searcher: &mut Searcher,
    cell: Cell,
    pair: &[Action; 2],
    paths: &[Vec<StateId>],
    budget: usize,
) -> Option<Vec<Example>> {
    let budget_for_path = (budget / GIVEN_PATH_DIVISOR).max(budget.min(QUICK_TRY));
    for path in paths {
        if let Some(found) = searcher.find(cell, pair, Some(path), budget_for_path) {
            return Some(found);
        }
    }
    searcher.find(cell, pair, None, budget)
}
