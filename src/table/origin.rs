//! The items behind a cell's actions, and where a reduction's lookahead came from.
//!
//! From a finished item, walk back over its right side to the state where the rule began. There, look
//! at the items that were waiting for its left side. If the terminal can come next in one of them,
//! that is the origin; if nothing need come next, ask the same of that item.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Action, Cell, Method, StateId, Table};
use crate::grammar::{Item, RuleId, Terminal};

/// An item, and a state that has it.
type Place = (StateId, Item);

/// How the search came to a place.
#[derive(Clone, Copy)]
struct Step {
    from: Place,
    /// The link that the step adds to the chain. A step back over one symbol adds none.
    link: Option<Place>,
}

impl Table {
    /// The kernel items that can go on with the cell's terminal.
    pub(crate) fn shifting_items(&self, cell: Cell) -> Vec<Item> {
        self.automaton.shifting_items(&self.grammar, cell).collect()
    }

    /// The items that ask for one of a cell's actions.
    pub(crate) fn items_behind(&self, action: Action) -> Vec<Item> {
        match action {
            Action::Shift(target) => {
                self.automaton.kernel(target).iter().map(|item| item.retreated()).collect()
            }
            Action::Reduce(rule) => vec![self.grammar.items.last(rule)],
            Action::Accept => vec![self.grammar.items.last(RuleId::ACCEPT)],
            Action::Error => Vec::new(),
        }
    }

    /// A stack on which `rule` is nested, so that reducing by it leads from `state` back to `state`. For
    /// `S → IF c THEN S` that is the stack of `IF c THEN IF c THEN S`.
    pub(crate) fn nested_path(&self, state: StateId, rule: RuleId) -> Option<Vec<StateId>> {
        let rule = &self.grammar.rules[rule];
        let after_rule = |below: StateId| {
            rule.rhs.iter().scan(below, |top, &symbol| {
                *top = self.automaton.transition(*top, symbol)?;
                Some(*top)
            })
        };
        let &below = self.predecessors(state).iter().find(|&&below| {
            self.automaton.goto(below, rule.lhs) == Some(state) && after_rule(below).last() == Some(state)
        })?;
        Some(self.way_in(below).into_iter().chain(after_rule(below)).collect())
    }

    /// Whether some reduction wants the cell only because the generator gives it another rule's lookaheads.
    pub(crate) fn has_shared_lookahead(&self, cell: Cell) -> bool {
        let mut rules = self.automaton.candidates(cell).into_iter().filter_map(Action::rule);
        self.method == Method::Lalr
            && self.grammar.settings.conventions.adds_lookaheads()
            && rules.any(|rule| self.lookahead_origin(cell, rule).is_empty())
    }

    /// A shortest chain of items, each with its dot after the left side of the one before, from the
    /// user of `rule` to the one that has the cell's terminal next. It is empty if no such chain exists,
    /// which happens under LR(0) and SLR, and where the generator shares lookaheads.
    ///
    /// It needs no budget: it passes each transition once at most for each kernel item of the transition's target, so
    /// its work is linear in the automaton with its items.
    pub(crate) fn lookahead_origin(&self, cell: Cell, rule: RuleId) -> Vec<(StateId, Item)> {
        let grammar = &*self.grammar;
        let start = (cell.state, grammar.items.last(rule));
        let mut steps = FxHashMap::default();
        steps.insert(start, Step { from: start, link: None });
        // Steps without a link go to the front and the others to the back, so places come out in the order
        // of their chains' lengths.
        let mut queue = VecDeque::from([start]);
        let mut followed_gotos = FxHashSet::default();
        while let Some(place) = queue.pop_front() {
            let (state, item) = place;
            if grammar.items.dot(item) > 0 {
                for &predecessor in self.predecessors(state) {
                    let earlier = (predecessor, item.retreated());
                    if let Entry::Vacant(entry) = steps.entry(earlier) {
                        entry.insert(Step { from: place, link: None });
                        queue.push_front(earlier);
                    }
                }
                continue;
            }
            // The rule began here. The items that waited for it are the kernel of the goto on its left side.
            let Some(after) = self.automaton.goto(state, grammar.lhs(item)) else { continue };
            // Another rule of the same left side has been here, and this one would find the same.
            if !followed_gotos.insert((state, after)) {
                continue;
            }
            for &user in self.automaton.kernel(after) {
                let is_end = grammar.items.rule(user) == RuleId::ACCEPT && cell.terminal == Terminal::END;
                if is_end || grammar.can_start(grammar.rest(user), cell.terminal) {
                    let mut chain = links_between(start, place, &steps);
                    chain.push((after, user));
                    return chain;
                }
                let waiting = (state, user.retreated());
                if grammar.items.rest_is_nullable(user)
                    && let Entry::Vacant(entry) = steps.entry(waiting)
                {
                    entry.insert(Step { from: place, link: Some((after, user)) });
                    queue.push_back(waiting);
                }
            }
        }
        Vec::new()
    }
}

/// The links of the steps that led from `start` to `end`, in that order.
fn links_between(start: Place, end: Place, steps: &FxHashMap<Place, Step>) -> Vec<Place> {
    let mut links = Vec::new();
    let mut place = end;
    while place != start {
        let step = steps[&place];
        if let Some(link) = step.link {
            links.push(link);
        }
        place = step.from;
    }
    links.reverse();
    links
}
