//! The two passes over a cell, and what the cells of one batch hand on to the next.
//!
//! The cells of a batch differ only in their lookahead, so the stack that served one often serves the
//! next. With the stack given there is far less to search, so such stacks are tried first. An ambiguous sentence
//! often stays so with another lookahead in the place of its own, or before it, and that leaves next to nothing
//! to search.

use super::explainer::ByScope;
use super::shares::QUICK_TRY;
use super::{Cause, Explainer, Explanation, Verdict, cause};
use crate::base::Budget;
use crate::search::{
    Example, Obstacle, Searcher, Stretch, UnambiguityProver, Unproved, construct, lookahead,
};
use crate::table::{Action, Cell, Method, Scope, StateId};

/// This many cells of a batch get their shortest examples. Later ones try the last one's stack first,
/// which is quicker but may give a longer sentence.
const CELLS_SEARCHED_AFRESH: usize = 8;
/// The pairs of a cell's actions that share the budget for an ambiguity: all the pairs of five actions.
const MOST_PAIRS: usize = 10;
/// The stacks of so many examples are tried for an ambiguity, besides the batch's last one.
const MOST_EXAMPLE_PATHS: usize = 3;
/// A given stack gets a pair's budget divided by this, so that all four take half as much as the free search.
const GIVEN_PATH_DIVISOR: usize = 8;
/// A batch gives up on examples that the parser itself builds after so many searches have found none. Another
/// conflict then most likely keeps it from all of these cells.
const MOST_BLOCKED_SEARCHES: usize = 2;

pub struct Batch<'a> {
    explainer: &'a Explainer,
    /// Each search gets a part of it. Its memory is that of the examples.
    budget: &'a Budget<'a>,
    searchers: ByScope<Option<Searcher<'a>>>,
    provers: ByScope<Option<UnambiguityProver<'a>>>,
    cells_done: usize,
    /// The stack on which the last example or ambiguity was found, or the top of one on which one is likely.
    last_path: Option<Vec<StateId>>,
    /// One of the two examples of the last ambiguity.
    last_ambiguity: Option<Example>,
    /// The searches that have found nothing.
    failures: usize,
    /// The cells that are no ambiguity, and for which no number of tokens could be shown to decide.
    lookahead_failures: usize,
    blocked_searches: usize,
    last_was_unambiguous: bool,
    last_cause: Option<Cause>,
}

impl<'a> Batch<'a> {
    pub fn new(explainer: &'a Explainer, budget: &'a Budget<'a>) -> Self {
        Self {
            explainer,
            budget,
            searchers: Default::default(),
            provers: Default::default(),
            cells_done: 0,
            last_path: None,
            last_ambiguity: None,
            failures: 0,
            lookahead_failures: 0,
            blocked_searches: 0,
            last_was_unambiguous: false,
            last_cause: None,
        }
    }

    fn searcher(&mut self, scope: Scope) -> &mut Searcher<'a> {
        self.searchers[scope as usize].get_or_insert_with(|| Searcher::new(self.explainer.space(scope)))
    }

    /// The first pass. It gives a verdict only if a stronger method is rid of the conflict.
    pub fn explain_by_examples(&mut self, cell: Cell, actions: &[Action]) -> Explanation {
        let Explainer { table, shape, stronger, .. } = self.explainer;
        let examples = self.examples(cell, actions);
        let is_cut_short = examples.len() < actions.len() && self.budget.is_spent();
        let is_canonical = self.shows_canonical_conflict(cell, &examples);
        let method = if is_canonical { None } else { stronger.weakest_without(table, cell, actions) };
        let cause = match method {
            Some(_) => Cause::Method(cause::reduced_rules(actions)),
            None => self.cause(cell, actions, &examples),
        };
        // Two trees that part here would do so in one canonical state. That would be a conflict, unless
        // precedence has a say in the cell.
        let is_unambiguous = method.is_some() && table.automaton.candidates(cell).len() == actions.len();
        Explanation {
            cell,
            actions: actions.to_vec(),
            verdict: method.map(Verdict::Method),
            is_unambiguous,
            is_cut_short,
            stretch: None,
            obstacle: self.obstacle(cell, &examples),
            name_rules: cause::name_rules(&table.grammar, shape, actions, &examples),
            examples,
            cause,
        }
    }

    /// With the budget spent, the cause of the cell before is taken, unless that is about its token.
    fn cause(&mut self, cell: Cell, actions: &[Action], examples: &[Example]) -> Cause {
        let Explainer { table, shape, .. } = self.explainer;
        match &self.last_cause {
            Some(Cause::Dangling(_) | Cause::Keyword(_)) if self.budget.is_spent() => {
                Cause::Other(cause::reduced_rules(actions))
            }
            Some(last) if self.budget.is_spent() => last.clone(),
            _ => self.last_cause.insert(Cause::recognise(table, shape, cell, actions, examples)).clone(),
        }
    }

    /// Whether one stack suits two of an LALR cell's reductions. No split of its state can part those, and
    /// knowing so spares building a stronger table, which can take longer than all the searches.
    fn shows_canonical_conflict(&mut self, cell: Cell, examples: &[Example]) -> bool {
        let table = &self.explainer.table;
        let [first, second, ..] = examples else { return false };
        let has_only_reductions = !table.automaton.candidates(cell)[0].is_shift();
        if table.method != Method::Lalr || !has_only_reductions {
            return false;
        }
        if first.path == second.path && !first.ignores_precedence {
            return true;
        }
        let (whole, searcher) = (self.budget, self.searcher(Scope::Rivals));
        searcher.find(cell, &[second.action], Some(&first.path), whole.part(QUICK_TRY)).is_some()
            || searcher.find(cell, &[first.action, second.action], None, whole.part(QUICK_TRY)).is_some()
    }

    /// An example for each action that has one, in the order of the actions.
    fn examples(&mut self, cell: Cell, actions: &[Action]) -> Vec<Example> {
        let mut examples = Vec::new();
        let mut path = if self.cells_done >= CELLS_SEARCHED_AFRESH { self.last_path.clone() } else { None };
        // A reduction is choosier about what comes before it, so the reductions go first. The others
        // then try the same beginning.
        for &action in actions.iter().rev() {
            if !self.budget.is_spent()
                && !self.is_never_right(cell, action)
                && let Some(example) = self.example(cell, action, path.as_deref())
            {
                self.budget.keep(example.bytes());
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
        let shares = self.explainer.shares;
        let budget = shares.example(self.failures);
        let (whole, searcher) = (self.budget, self.searcher(Scope::Rivals));
        let on_path =
            preferred_path.and_then(|path| searcher.find(cell, &[action], Some(path), whole.part(QUICK_TRY)));
        if let Some(found) = on_path.or_else(|| searcher.find(cell, &[action], None, whole.part(budget))) {
            return self.preferring_parsers_own(cell, found).pop();
        }
        self.failures += 1;
        construct::example(&self.explainer.table, cell, action, whole.part(shares.construction()))
    }

    /// The second pass.
    pub fn add_verdict(&mut self, explanation: &mut Explanation) {
        if explanation.verdict.is_some() {
            return;
        }
        explanation.is_cut_short |= self.budget.is_spent();
        if self.budget.is_spent() || (explanation.is_cut_short && explanation.examples.len() < 2) {
            explanation.verdict = Some(Verdict::Undecided);
            return;
        }
        let verdict = self.prove(explanation);
        if verdict == Verdict::Undecided {
            self.failures += 1;
        }
        explanation.verdict = Some(verdict);
        explanation.is_unambiguous = matches!(verdict, Verdict::Lookahead(_) | Verdict::Unambiguous);
        explanation.obstacle = self.obstacle(explanation.cell, &explanation.examples);
    }

    /// Tries the ambiguous sentence of `model` for a cell that stayed undecided. Says whether that helped.
    pub fn reconsider(&mut self, explanation: &mut Explanation, model: &Example) -> bool {
        let is_proved = explanation.verdict == Some(Verdict::Undecided)
            && !self.budget.is_spent()
            && self.adapt_ambiguity(explanation, self.scope_for_proof(explanation), model);
        if is_proved {
            explanation.verdict = Some(Verdict::Ambiguous);
            explanation.obstacle = self.obstacle(explanation.cell, &explanation.examples);
        }
        is_proved
    }

    /// The cheap proofs go first. Where there is no ambiguity, the long search for one would spend all it has.
    fn prove(&mut self, explanation: &mut Explanation) -> Verdict {
        let shares = self.explainer.shares;
        let scope = self.scope_for_proof(explanation);
        // Neighbours mostly share a fate, and the proof for one has done most of the work for the next.
        let follows_unambiguous = std::mem::take(&mut self.last_was_unambiguous);
        if !follows_unambiguous && self.prove_ambiguity(explanation, scope, shares.quick_ambiguity()) {
            return Verdict::Ambiguous;
        }
        if !follows_unambiguous
            && let Some(model) = self.last_ambiguity.clone()
            && self.adapt_ambiguity(explanation, scope, &model)
        {
            return Verdict::Ambiguous;
        }
        let Err(Unproved { suspect_path }) = self.prove_unambiguity(explanation, scope) else {
            self.last_was_unambiguous = true;
            return self.verdict_without_ambiguity(explanation, scope);
        };
        // Parsers that seem to meet have not been told apart by any tokens.
        let budget = shares.lookahead(self.failures);
        let budget = if suspect_path.is_some() { budget.min(QUICK_TRY) } else { budget };
        if let Some(tokens) = self.deciding_tokens(explanation, scope, budget) {
            self.line_up(explanation, scope);
            return Verdict::Lookahead(tokens);
        }
        if let Some(path) = suspect_path.filter(|path| !path.is_empty()) {
            self.last_path = Some(path);
        }
        if self.prove_ambiguity(explanation, scope, shares.ambiguity(self.failures)) {
            return Verdict::Ambiguous;
        }
        Verdict::Undecided
    }

    /// A proof obeys precedence unless an example could not. At a settled cell the loser always goes
    /// against precedence, but the search allows that one move anyway.
    fn scope_for_proof(&self, explanation: &Explanation) -> Scope {
        let is_conflict = self.explainer.table.conflict_actions(explanation.cell).is_some();
        if is_conflict && explanation.examples.iter().any(|example| example.ignores_precedence) {
            Scope::Any
        } else {
            Scope::Rivals
        }
    }

    fn prove_unambiguity(&mut self, explanation: &Explanation, scope: Scope) -> Result<(), Unproved> {
        let Explanation { cell, actions, .. } = explanation;
        let explainer = self.explainer;
        if scope == Scope::Rivals
            && explainer.table.conflict_at(*cell).is_some()
            && explainer.is_all_unambiguous()
        {
            return Ok(());
        }
        let prover = self.provers[scope as usize]
            .get_or_insert_with(|| UnambiguityProver::new(explainer.space(scope)));
        // A failure undoes the work that the proofs before it shared, and the next proof has to do that again.
        let to_redo = (2 * prover.longest_proof()).min(explainer.shares.unambiguity(0));
        let steps = explainer.shares.unambiguity(self.failures).max(to_redo);
        prover.prove(&[(*cell, actions)], self.budget.part(steps))
    }

    fn verdict_without_ambiguity(&mut self, explanation: &mut Explanation, scope: Scope) -> Verdict {
        let shares = self.explainer.shares;
        self.line_up(explanation, scope);
        // Past a part of any length, only precedence could let a few tokens decide.
        let is_hopeless = explanation.stretch.as_ref().and_then(Stretch::part_of_any_length).is_some();
        let budget = shares.lookahead(self.lookahead_failures);
        let budget = if is_hopeless { budget.min(QUICK_TRY) } else { budget };
        let tokens = self.deciding_tokens(explanation, scope, budget);
        self.lookahead_failures += usize::from(tokens.is_none());
        tokens.map_or(Verdict::Unambiguous, Verdict::Lookahead)
    }

    fn deciding_tokens(&self, explanation: &Explanation, scope: Scope, budget: usize) -> Option<usize> {
        let Explanation { cell, actions, .. } = explanation;
        // This proof cannot make a shift that its scope lacks, even at the cell.
        let has_shift = self.explainer.table.actions_within(scope, *cell).contains(&actions[0]);
        let scope = if has_shift { scope } else { Scope::Any };
        lookahead::deciding_tokens(self.explainer.space(scope), *cell, actions, self.budget.part(budget))
    }

    /// Replaces the first two examples by two that are alike up to a token that decides, if it finds such.
    fn line_up(&mut self, explanation: &mut Explanation, scope: Scope) {
        let cell = explanation.cell;
        let [first, second, ..] = &explanation.examples[..] else { return };
        let actions = [first.action, second.action];
        let mut paths = vec![second.path.clone(), first.path.clone()];
        paths.dedup();
        let whole = self.budget;
        let found = self.searcher(scope).find_stretch(cell, actions, &paths, whole, QUICK_TRY);
        let Some((mut examples, stretch)) = found else { return };
        // A chosen example that the parser does build is worth more than one that lines up.
        if self.obstacle(cell, &examples).is_some() && self.obstacle(cell, &explanation.examples).is_none() {
            return;
        }
        explanation.examples[..2].swap_with_slice(&mut examples);
        explanation.stretch = Some(stretch);
    }

    fn obstacle(&self, cell: Cell, examples: &[Example]) -> Option<Obstacle> {
        self.chosen_example(cell, examples)?.obstacle(&self.explainer.table, self.budget)
    }

    /// A GLR parser takes every action of a conflict, and so chooses none.
    fn chosen_example<'e>(&self, cell: Cell, examples: &'e [Example]) -> Option<&'e Example> {
        let table = &self.explainer.table;
        if table.grammar.settings.is_glr {
            return None;
        }
        examples.iter().find(|example| Some(example.action) == table.action(cell))
    }

    /// Examples for the same actions, of which the parser builds the chosen one. They are `found` itself if
    /// that is so already, or if a quick search finds no others.
    fn preferring_parsers_own(&mut self, cell: Cell, found: Vec<Example>) -> Vec<Example> {
        let departs = self.chosen_example(cell, &found).is_some_and(|example| !example.choices.is_empty());
        if self.blocked_searches >= MOST_BLOCKED_SEARCHES || !departs {
            return found;
        }
        let actions: Vec<_> = found.iter().map(|example| example.action).collect();
        let whole = self.budget;
        let own = self.searcher(Scope::Chosen).find(cell, &actions, None, whole.part(QUICK_TRY));
        self.blocked_searches += usize::from(own.is_none());
        own.unwrap_or(found)
    }

    /// Says whether two of the actions share a sentence. If so, their examples are replaced and put first.
    fn prove_ambiguity(&mut self, explanation: &mut Explanation, scope: Scope, budget: usize) -> bool {
        let examples = &explanation.examples;
        let pairs = action_pairs(examples);
        let mut paths = Vec::from_iter(self.last_path.clone());
        paths.extend(examples.iter().take(MOST_EXAMPLE_PATHS).map(|example| example.path.clone()));
        // A shortest example has no nesting, and a search for any stack comes to it late.
        for rule in examples.iter().filter_map(|example| example.action.rule()).take(MOST_EXAMPLE_PATHS) {
            paths.extend(self.explainer.table.nested_path(explanation.cell.state, rule));
        }
        paths.dedup();

        for pair in &pairs {
            let (whole, searcher) = (self.budget, self.searcher(scope));
            if let Some(found) =
                shared_sentence(searcher, explanation.cell, pair, &paths, whole, budget / pairs.len())
            {
                self.show_ambiguity(explanation, found);
                return true;
            }
        }
        false
    }

    /// Likewise, by putting the cell's lookahead into an ambiguous sentence that meets the same state.
    fn adapt_ambiguity(&mut self, explanation: &mut Explanation, scope: Scope, model: &Example) -> bool {
        let (cell, tokens) = (explanation.cell, model.tree.tokens());
        let rests = [model.at + 1, model.at].map(|from| tokens.get(from..).unwrap_or_default());
        for pair in action_pairs(&explanation.examples) {
            for rest in rests {
                let ahead = [&[cell.terminal], rest].concat();
                let budget = self.budget.part(QUICK_TRY);
                if let Some(found) =
                    self.searcher(scope).find_going_on_with(cell, &pair, &model.path, &ahead, budget)
                {
                    self.show_ambiguity(explanation, found);
                    return true;
                }
            }
        }
        false
    }

    /// The two examples of one sentence take the place of those for their actions, and come first.
    fn show_ambiguity(&mut self, explanation: &mut Explanation, found: Vec<Example>) {
        let found = self.preferring_parsers_own(explanation.cell, found);
        self.last_path = Some(found[0].path.clone());
        self.last_ambiguity = Some(found[0].clone());
        explanation.examples.retain(|example| found.iter().all(|new| new.action != example.action));
        explanation.examples.splice(..0, found);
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
    whole: &Budget,
    budget: usize,
) -> Option<Vec<Example>> {
    let budget_for_path = (budget / GIVEN_PATH_DIVISOR).max(budget.min(QUICK_TRY));
    for path in paths {
        if let Some(found) = searcher.find(cell, pair, Some(path), whole.part(budget_for_path)) {
            return Some(found);
        }
    }
    searcher.find(cell, pair, None, whole.part(budget))
}
