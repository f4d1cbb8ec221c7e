//! The declarations that settle some conflicts, and what speaks for them.

use std::collections::BTreeSet;

use super::grouping::Grouping;
use super::names::named_level;
use super::operators::{guessed_spelling, hides_known_operator};
use super::order::Authority;
use super::problem::{Constraint, Problem, penalty};
use super::reasons::{self, Advice, Aim, AllAdvice, Reason};
use super::{Decision, Pair, solver};
use crate::base::Budget;
use crate::explain::GrammarShape;
use crate::fix::harmless::HarmlessChoices;
use crate::grammar::edit::Precedences;
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::table::{Action, Cell, ConflictId, Table};

/// Of the operators that keep today's order for want of another, so many are shown.
const MOST_GROUPINGS: usize = 2;

/// What speaks for some new declarations. Its symbols are those of the grammar that they were made for.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Basis {
    pub(crate) reasons: BTreeSet<Reason>,
    /// Each reduction that gives way to today's shift is proved to be needed for no sentence of the rules.
    pub(crate) is_harmless: bool,
    /// The tokens that were taken for an operator because of their names, each with that operator.
    pub(crate) guesses: BTreeSet<(Terminal, &'static str)>,
    /// How some operators stay grouped, of which nothing else is known.
    pub(crate) kept_groupings: Vec<Grouping>,
}

impl Basis {
    /// Whether such declarations seldom lose a sentence.
    pub(crate) fn is_usual(&self) -> bool {
        !self.reasons.contains(&Reason::Unexamined)
    }

    /// Whether the declarations only say what the parser does today.
    pub(crate) fn keeps_today(&self) -> bool {
        self.reasons.iter().all(|reason| reason.keeps_today())
    }
}

/// `None` if declarations that go as far as `aim` can settle none of the conflicts.
pub(crate) fn settle(
    table: &Table,
    conflicts: &[ConflictId],
    aim: Aim,
    harmless: &HarmlessChoices,
    budget: &Budget,
) -> Option<(Precedences, Basis)> {
    let mut advice =
        if aim == Aim::Unchanged { AllAdvice::new() } else { reasons::advice_beside(table, conflicts) };
    advice.extend(reasons::advice(table, aim, harmless));
    budget.spend(advice.len());
    let mut problem = problem(table, conflicts, &advice);
    if problem.targets.is_empty() {
        return None;
    }
    let mut best = solution(table, &problem, &advice, budget);
    // An unknown operator reads best with the level of its token. But it may have to give way to a known one that
    // gives way to it too, and the solver does not find the `%prec` for that from there.
    if best.as_ref().is_none_or(|found| found.settled < problem.targets.len())
        && problem.named_levels.values().any(|named| !named.is_preferred)
    {
        for named in problem.named_levels.values_mut() {
            named.is_preferred = true;
        }
        let second = solution(table, &problem, &advice, budget);
        if second.as_ref().map(|found| found.settled) > best.as_ref().map(|found| found.settled) {
            best = second;
        }
    }
    best.map(|found| (found.precedences, found.basis))
}

struct Solution {
    precedences: Precedences,
    basis: Basis,
    /// How many of the targets it settles.
    settled: usize,
}

/// The solver may miss a solution, but what it gives is held to the advice here.
fn solution(table: &Table, problem: &Problem, advice: &AllAdvice, budget: &Budget) -> Option<Solution> {
    let precedences = solver::solve(&table.grammar, problem, budget)?;
    let new = precedences.applied_to(&table.grammar);
    let mut basis = Basis { is_harmless: true, ..Basis::default() };
    for (pair, advice) in advice {
        let Some(decision) = pair.decision(&new) else { continue };
        let advice = (*advice)?;
        if decision != advice.decision && problem.constraints[pair].if_contradicted >= penalty::CHANGED {
            return None;
        }
        basis.add(table, *pair, advice);
    }
    let settled = problem.targets.iter().filter(|pair| pair.decision(&new).is_some()).count();
    (settled > 0).then_some(Solution { precedences, basis, settled })
}

fn problem(table: &Table, conflicts: &[ConflictId], advice: &AllAdvice) -> Problem {
    let mut problem = Problem::changing_nothing(table);
    let mut in_hand = BTreeSet::new();
    for conflict in conflicts.iter().map(|&id| &table.conflicts[id]) {
        in_hand.extend(conflict.reduced_rules().map(|rule| Pair { rule, lookahead: conflict.cell.terminal }));
    }
    // Once a rule has a level, the rest of its harmless conflicts take no more than a level for their tokens.
    let is_declared_alone =
        |advice: &Option<Advice>| advice.is_some_and(|own| own.is_harmless && own.reason.is_for_one_rule());
    let rules = BTreeSet::from_iter(
        in_hand.iter().filter(|pair| advice.get(pair).is_some_and(is_declared_alone)).map(|pair| pair.rule),
    );
    if table.expected_counts().total() == 0 {
        in_hand.extend(
            advice
                .iter()
                .filter(|(pair, own)| rules.contains(&pair.rule) && is_declared_alone(own))
                .map(|(&pair, _)| pair),
        );
    }
    let mut with_order = BTreeSet::new();
    for (&pair, advice) in advice {
        let is_target = advice.is_some() && in_hand.contains(&pair);
        let reason = advice.map(|advice| advice.reason);
        let constraint = Constraint {
            decision: advice.map(|advice| advice.decision),
            if_contradicted: if reason == Some(Reason::CustomaryOrder) {
                penalty::CUSTOM
            } else {
                penalty::CHANGED
            },
            if_unsettled: if is_target { penalty::UNSETTLED } else { 0 },
            prefers_one_level: advice.is_some_and(|advice| {
                advice.order.map_or(advice.reason == Reason::UnknownOrder, |order| order.is_one_level)
            }),
        };
        problem.constraints.insert(pair, constraint);
        if is_target && let Some(advice) = advice {
            problem.targets.push(pair);
            if !advice.reason.is_for_one_rule() {
                with_order.insert(pair.rule);
            }
            if let Some(order) = advice.order
                && table.grammar.precedence_token(pair.rule) != Some(order.operator)
                && table.grammar.rules[pair.rule].rhs[0].nonterminal().is_some()
            {
                problem.operators.insert(pair.rule, order.operator);
            }
            if advice.reason.keeps_today()
                && advice
                    .order
                    .is_none_or(|order| table.grammar.rules[pair.rule].rhs[0] != order.operator.into())
            {
                problem
                    .named_levels
                    .entry(pair.rule)
                    .or_insert_with(|| named_level(table, pair.rule, advice));
            }
        }
    }
    // An operator's rule takes the level of its token, as a reader expects.
    for (rule, named) in &mut problem.named_levels {
        named.is_preferred = !with_order.contains(rule);
    }
    problem
}

impl Basis {
    /// For two operators that are put in their known order.
    pub(in crate::fix) fn add_guesses(&mut self, grammar: &Grammar, operators: [Terminal; 2]) {
        for token in operators {
            self.guesses.extend(guessed_spelling(grammar, token).map(|text| (token, text)));
        }
    }

    fn add(&mut self, table: &Table, pair: Pair, advice: Advice) {
        self.reasons.insert(advice.reason);
        if advice.reason.keeps_today() {
            self.is_harmless &= advice.is_harmless;
        } else if let Some(order) = advice.order
            && order.authority != Authority::File
        {
            self.add_guesses(&table.grammar, [order.operator, pair.lookahead]);
        }
        if matches!(advice.reason, Reason::OpenEnded | Reason::UnknownOrder)
            && self.kept_groupings.len() < MOST_GROUPINGS
            && self.kept_groupings.iter().all(|known| known.rule != pair.rule)
        {
            self.kept_groupings.extend(Grouping::of(table, advice.cell, pair.rule, Decision::Shift));
        }
    }
}

/// Whether some of the conflicts are between operators that languages order differently, so that the user must say.
pub(crate) fn has_disputed_order(table: &Table, conflicts: &[ConflictId]) -> bool {
    let shape = GrammarShape::new(&table.grammar);
    conflicts.iter().map(|&id| &table.conflicts[id]).any(|conflict| {
        let hides_one = conflict.reduced_rules().any(|rule| hides_known_operator(&table.grammar, rule));
        let mut orders = conflict.reduced_rules().filter_map(|rule| {
            reasons::order_in(table, &shape, reasons::levels_for(&table.grammar, rule), conflict.cell, rule)
        });
        conflict.has_shift() && (hides_one || orders.any(|order| order.decision != Decision::Shift))
    })
}

/// A cell in which a known order has taken the place of a default.
pub(crate) struct OrderedCell {
    pub(crate) cell: Cell,
    /// The one that competes with the shift.
    pub(crate) rule: RuleId,
    pub(crate) default: Decision,
}

/// The cells in which `new` leaves a default for an order that may be applied unasked: one that all languages agree on, or
/// that the levels of `old` give. `by_default` gives the old rule and what was decided, if a default decided the pair there.
pub(crate) fn cells_with_known_order(
    new: &Table,
    old: &Grammar,
    by_default: &dyn Fn(Pair) -> Option<(RuleId, Decision)>,
) -> Vec<OrderedCell> {
    let shape = GrammarShape::new(&new.grammar);
    let mut cells = Vec::new();
    for (cell, resolution) in new.contested_cells().filter(|&(cell, _)| new.automaton.shift(cell).is_some()) {
        let (rule, decision) = match resolution.chosen {
            Action::Reduce(rule) => (Some(rule), Decision::Reduce),
            chosen if chosen.is_shift() => (new.automaton.candidates(cell)[1].rule(), Decision::Shift),
            _ => continue,
        };
        if let Some(rule) = rule
            && let Some((source, default)) = by_default(Pair { rule, lookahead: cell.terminal })
            && default != decision
            && let Some(order) = reasons::order_in(new, &shape, reasons::levels_for(old, source), cell, rule)
            && order.authority != Authority::CFamily
            && order.decision == decision
        {
            cells.push(OrderedCell { cell, rule, default });
        }
    }
    cells
}

/// Whether each is about an optional last part, such as an `else`.
pub(crate) fn are_dangling(table: &Table, conflicts: &[ConflictId]) -> bool {
    let shape = GrammarShape::new(&table.grammar);
    conflicts.iter().all(|&id| {
        let conflict = &table.conflicts[id];
        let shifts = table.shifting_items(conflict.cell);
        conflict.reduced_rules().all(|rule| shape.has_dangling_part(&table.grammar, rule, &shifts))
    })
}
