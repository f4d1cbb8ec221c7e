//! The items behind a cell's actions, and where a reduction's lookahead came from.
//!
//! From a finished item, walk back over its right side to the state where the rule began. There, look
//! at the items that were waiting for its left side. If the terminal can come next in one of them,
//! that is the origin; if nothing need come next, ask the same of that item.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Action, Cell, StateId, Table};
use crate::grammar::{Item, RuleId, Terminal};

impl Table {
    /// The kernel items that can go on with the cell's terminal.
    pub fn shifting_items(&self, cell: Cell) -> Vec<Item> {
        let goes_on = |item: &Item| self.grammar.can_start(self.grammar.rest(*item), cell.terminal);
        self.automaton.kernel(cell.state).iter().copied().filter(goes_on).collect()
    }

    /// The items that ask for one of a cell's actions.
    pub fn items_behind(&self, action: Action) -> Vec<Item> {
        match action {
            Action::Shift(target) => {
                self.automaton.kernel(target).iter().map(|item| item.retreated()).collect()
            }
            Action::Reduce(rule) => vec![self.grammar.items.last(rule)],
            Action::Accept => vec![self.grammar.items.last(RuleId::ACCEPT)],
            Action::Error => Vec::new(),
        }
    }

    /// A shortest chain of items, each with its dot after the left side of the one before, from the
    /// user of `rule` to the one that has the cell's terminal next. It is empty if no such chain exists,
    /// which happens under LR(0) and SLR.
    pub fn lookahead_origin(&self, cell: Cell, rule: RuleId) -> Vec<(StateId, Item)> {
        let grammar = &*self.grammar;
        let start = (cell.state, grammar.items.last(rule));
        // Each place, with the place where it was first needed, and its own item if that is a link.
        let mut came_from = FxHashMap::default();
        let mut queue = VecDeque::from([start]);
        came_from.insert(start, (start, None));
        while let Some(place @ (state, item)) = queue.pop_front() {
            if grammar.items.dot(item) > 0 {
                for earlier in self.predecessors(state).iter().map(|&before| (before, item.retreated())) {
                    came_from.entry(earlier).or_insert_with(|| {
                        queue.push_front(earlier);
                        (place, None)
                    });
                }
                continue;
            }
            let Some(after) = self.automaton.goto(state, grammar.lhs(item)) else { continue };
            for &user in self.automaton.kernel(after) {
                let is_end = grammar.items.rule(user) == RuleId::ACCEPT && cell.terminal == Terminal::END;
                if is_end || grammar.can_start(grammar.rest(user), cell.terminal) {
                    let places = std::iter::successors(Some(place), |place| {
                        (*place != start).then(|| came_from[place].0)
                    });
                    let mut chain: Vec<_> = [(after, user)]
                        .into_iter()
                        .chain(places.filter_map(|place| came_from[&place].1))
                        .collect();
                    chain.reverse();
                    return chain;
                }
                if grammar.items.rest_is_nullable(user) {
                    came_from.entry((state, user.retreated())).or_insert_with(|| {
                        queue.push_back((state, user.retreated()));
                        (place, Some((after, user)))
                    });
                }
            }
        }
        Vec::new()
    }
}
