//! Lark's lookaheads, which may be more than LALR's.
//!
//! What follows `A` after state p also follows the last nonterminal of each rule of `A` that *begins* in p. Lark takes
//! every item of `A` in p for this, even one that began earlier:
//!
//! ```text
//! A → x • A y          y follows the A that begins here.
//! A → x • B            So Lark has y follow this B too, though it ends an A that began before the x.
//! ```
//!
//! No sentence has such a lookahead there. But it can make a conflict, and the contextual lexer looks for it.

use crate::base::IndexVec;
use crate::grammar::digraph::Digraph;
use crate::grammar::terminal_set::{SetId, SetPool};
use crate::grammar::{Grammar, Item};
use crate::table::automaton::GotoId;
use crate::table::{Automaton, StateId, propagation};

/// Adds them to the reductions of an automaton that has LALR's.
pub(in crate::table) fn add_lookaheads_of_all_items(grammar: &Grammar, automaton: &mut Automaton) {
    let mut pool = std::mem::replace(&mut automaton.sets, SetPool::new(grammar.used_terminals));
    let read = propagation::read_sets(grammar, automaton, &mut pool);
    automaton.sets = pool;
    let mut follow: IndexVec<GotoId, SetId> = automaton
        .states()
        .flat_map(|state| automaton.gotos(state))
        .map(|&(_, target)| read[target])
        .collect();
    let mut includes = Digraph::new(follow.len());
    let mut lookbacks = Vec::new();
    for state in automaton.states() {
        for &(nonterminal, _) in automaton.gotos(state) {
            let Some(goto) = automaton.goto_id(state, nonterminal) else { continue };
            for &rule in grammar.rules_of(nonterminal) {
                let end = walk(grammar, automaton, state, grammar.items.first(rule), &mut includes);
                lookbacks.extend(end.map(|end| (end, rule, goto)));
            }
        }
        for &item in automaton.kernel(state) {
            walk(grammar, automaton, state, item, &mut includes);
        }
    }
    includes.solve(&mut follow, &mut automaton.sets);
    for (state, rule, goto) in lookbacks {
        let Some(position) = automaton.reductions[state].iter().position(|&(own, _)| own == rule) else {
            continue;
        };
        let set = automaton.sets.union(automaton.reductions[state][position].1, follow[goto]);
        automaton.reductions[state][position].1 = set;
        if !grammar.rules[rule].rhs.is_empty() {
            let position = automaton.kernel_position(grammar, state, grammar.items.last(rule));
            automaton.lookaheads[automaton.kernels.range(state).start + position] = set;
        }
    }
}

/// Follows an item to the state in which it is finished, and makes the gotos at its end include that of its left side
/// in `state`. `None` if there is no such goto.
fn walk(
    grammar: &Grammar,
    automaton: &Automaton,
    mut state: StateId,
    item: Item,
    includes: &mut Digraph<GotoId>,
) -> Option<StateId> {
    let outer = automaton.goto_id(state, grammar.lhs(item))?;
    let rest = grammar.rest(item);
    let first_that_can_end = rest.iter().rposition(|&symbol| !grammar.is_nullable(symbol)).unwrap_or(0);
    for (position, &symbol) in rest.iter().enumerate() {
        if position >= first_that_can_end
            && let Some(inner) = symbol.nonterminal()
        {
            includes.add_edge(automaton.goto_id(state, inner)?, outer);
        }
        state = automaton.transition(state, symbol)?;
    }
    Some(state)
}

#[cfg(test)]
mod tests {
    use crate::testing::table_named;

    #[test]
    fn an_item_that_began_earlier_makes_a_conflict_that_lalr_lacks() {
        let text = "start: a | X P Q Y Y\na: X P b | X a Y | Y\nb: Q\n%declare X Y P Q";
        let table = table_named("a.lark", text);
        assert_eq!(table.conflicts.len(), 1);
        assert!(table.conflicts.iter().all(|conflict| table.has_shared_lookahead(conflict.cell)));
    }
}
