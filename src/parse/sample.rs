//! A short sentence to step through when the user gives none.

use super::completion;
use crate::base::Budget;
use crate::grammar::{Move, Terminal};
use crate::table::{Bottom, NodeId, StateId, Table, TrialStack};

/// The very shortest sentence shows little, and is often empty. A handful of tokens is still easy to follow.
const WANTED_LENGTH: usize = 5;
/// States are numbered outwards from the start, so the first few hundred have the shortest ways in.
const STATES_TRIED: usize = 300;
/// For all candidates together, in the units of the search for a completion. It keeps a grammar whose sentences are
/// all huge from being slow. The parser may make as many moves on them, which precedence can lead into a huge tree.
const MOST_WORK: usize = 4_000_000;
/// A move of a candidate is listed, kept and then parsed, so it counts for more than a step of that search.
const WORK_PER_MOVE: usize = 20;

/// The accepted candidate that is nearest to the wanted length. If the table accepts none, the nearest of
/// all.
pub(crate) fn sample(table: &Table) -> Vec<Terminal> {
    let mut sentences = candidates(table);
    sentences.sort_by_key(|tokens| tokens.len().abs_diff(WANTED_LENGTH));
    let budget = Budget::new(MOST_WORK);
    for tokens in &sentences {
        let mut stack = TrialStack::new(NodeId::BOTTOM);
        if tokens.iter().chain([&Terminal::END]).all(|&token| stack.try_token(&Bottom(table), token, &budget))
        {
            return tokens.clone();
        }
    }
    sentences.into_iter().next().unwrap_or_default()
}

/// The shortest sentence through each of the first states, unless it needs `error` or is from another start symbol.
fn candidates(table: &Table) -> Vec<Vec<Terminal>> {
    let mut sentences = Vec::new();
    let budget = Budget::new(MOST_WORK);
    for state in table.automaton.states().take(STATES_TRIED) {
        if budget.is_spent() {
            break;
        }
        if !table.is_reachable(state) {
            continue;
        }
        let Some(moves) = moves_through(table, state, &budget) else { continue };
        budget.spend(WORK_PER_MOVE * moves.len());
        let shifted = moves.into_iter().filter_map(Move::terminal);
        let tokens: Vec<_> = shifted.filter(|&token| token != Terminal::END).collect();
        if tokens.iter().all(|&token| table.grammar.can_be_in_input(token)) {
            sentences.push(tokens);
        }
    }
    sentences
}

fn moves_through(table: &Table, state: StateId, budget: &Budget) -> Option<Vec<Move>> {
    let grammar = &*table.grammar;
    let stack = table.way_in(state);
    let mut moves = Vec::new();
    grammar.shortest().expand(grammar, &table.symbols_of(&stack), &mut moves)?;
    moves.extend(completion(table, &stack, budget)?);
    Some(moves)
}
