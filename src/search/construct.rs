//! Builds an example straight from the items, for an action that the search found none for.
//!
//! Walk back from the action's item to the start: over the symbols before the dot, and from a rule's
//! beginning out to an item that waits for its left side. After a reduction the lookahead is still *owed*,
//! so the walk may pass only items whose rest can be empty, until one has a rest that can start with it.
//! The symbols walked over are what comes before the cell, and the rests are what comes after it.
//!
//! This takes no account of precedence, but unlike the search it has only so many places to go.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Example;
use crate::grammar::{Grammar, Item, Member, Move, RuleId, Shortest, Symbol, Terminal};
use crate::table::{Action, Cell, StateId, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    state: StateId,
    item: Item,
    owes_lookahead: bool,
}

/// `budget` bounds both the places visited and the nodes of the tree.
pub fn example(table: &Table, cell: Cell, action: Action, budget: usize) -> Option<Example> {
    let (grammar, way) = (&*table.grammar, way_from_start(table, cell, action, budget)?);
    let (shortest, mut moves) = (grammar.shortest(), Vec::new());
    let is_step_in = |pair: &&[Place]| grammar.items.dot(pair[1].item) == 0;
    let passed =
        way.windows(2).filter(|pair| !is_step_in(pair)).filter_map(|pair| grammar.items.next(pair[0].item));
    shortest.expand(grammar, &Vec::from_iter(passed), &mut moves)?;
    let step = moves.len();
    let outer = way.windows(2).rev().filter(is_step_in);
    let outer =
        outer.map(|pair| (pair[0].item.advanced(), pair[1].owes_lookahead && !pair[0].owes_lookahead));
    for (item, pays) in [(way.last()?.item, false)].into_iter().chain(outer) {
        match pays {
            true => expand_starting_with(grammar, grammar.rest(item), cell.terminal, &mut moves)?,
            false => shortest.expand(grammar, grammar.rest(item), &mut moves)?,
        }
        moves.extend(Some(grammar.items.rule(item)).filter(|&rule| rule != RuleId::ACCEPT).map(Move::Reduce));
        (moves.len() <= budget.min(Shortest::MOST_NODES)).then_some(())?;
    }
    // A rule may shift the end marker, but no other token comes after that.
    let mut from_end =
        moves.iter().filter_map(|step| step.terminal()).skip_while(|&token| token != Terminal::END);
    from_end.all(|token| token == Terminal::END).then(|| Example::new(table, action, moves, step))
}

/// Dijkstra's algorithm, by the length of the sentence.
fn way_from_start(table: &Table, cell: Cell, action: Action, budget: usize) -> Option<Vec<Place>> {
    let (grammar, shortest) = (&*table.grammar, table.grammar.shortest());
    let last = |item| Place { state: cell.state, item, owes_lookahead: !action.is_shift() };
    let mut queue: BinaryHeap<_> = table
        .items_behind(action)
        .into_iter()
        .map(|item| Reverse((u64::from(shortest.rest(item)), last(item), None)))
        .collect();
    let mut later: FxHashMap<Place, Option<Place>> = FxHashMap::default();
    while let Some(Reverse((cost, place, next))) = queue.pop().filter(|_| later.len() < budget) {
        if later.contains_key(&place) {
            continue;
        }
        later.insert(place, next);
        let mut go = |length: u32, earlier: Place| {
            queue.push(Reverse((cost + u64::from(length), earlier, Some(place))))
        };
        if grammar.items.dot(place.item) > 0 {
            let item = place.item.retreated();
            let length = shortest.length(grammar.items.next(item)?);
            table
                .predecessors(place.state)
                .iter()
                .for_each(|&state| go(length, Place { state, item, ..place }));
        } else if let Some(after) = table.automaton.goto(place.state, grammar.lhs(place.item)) {
            for &user in table.automaton.kernel(after) {
                let item = user.retreated();
                if !place.owes_lookahead || grammar.can_start(grammar.rest(user), cell.terminal) {
                    go(
                        shortest.rest(user).max(place.owes_lookahead.into()),
                        Place { item, owes_lookahead: false, ..place },
                    );
                } else if grammar.items.rest_is_nullable(user) {
                    go(0, Place { item, ..place });
                }
            }
        } else if !place.owes_lookahead || cell.terminal == Terminal::END {
            return Some(std::iter::successors(Some(place), |place| later[place]).collect());
        }
    }
    None
}

/// Appends short trees of `symbols` whose first token is `terminal`.
fn expand_starting_with(
    grammar: &Grammar,
    symbols: &[Symbol],
    terminal: Terminal,
    moves: &mut Vec<Move>,
) -> Option<()> {
    let expand =
        |symbols: &[Symbol], moves: &mut Vec<Move>| grammar.shortest().expand(grammar, symbols, moves);
    let first = symbols.iter().position(|&symbol| grammar.can_start(&[symbol], terminal))?;
    let chain = symbols[first]
        .nonterminal()
        .map(|inner| grammar.reasons(Member::First(inner, terminal)))
        .unwrap_or_default();
    expand(&symbols[..first], moves)?;
    for reason in &chain {
        expand(&grammar.rules[grammar.items.rule(reason.item)].rhs[..grammar.items.dot(reason.item)], moves)?;
    }
    moves.push(Move::Shift(terminal));
    for reason in chain.iter().rev() {
        expand(grammar.rest(reason.item.advanced()), moves)?;
        moves.push(Move::Reduce(grammar.items.rule(reason.item)));
    }
    expand(&symbols[first + 1..], moves)
}
