//! Which of the automaton's actions count, and which lines of the file decided between them.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::{Action, Cell, Contest, PositionRuling, Ruling, StateId, Table};
use crate::grammar::{Procedure, RuleId, Terminal};

/// Which of the automaton's moves a search or the general parser may make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Those that the parser makes.
    Chosen,
    /// Those, and the actions that compete with them in a conflict.
    Competing,
    /// Also those that precedence took out. These moves build every tree of the rules.
    Any,
    /// The same, but none in a cell that `%nonassoc` has emptied. This is for the general parser, and not for searches.
    NotForbidden,
}

impl Table {
    /// The moves that the grammar's own parser can make. A GLR parser drops only what precedence takes out.
    pub(crate) fn own_scope(&self) -> Scope {
        if self.grammar.settings.is_glr { Scope::Competing } else { Scope::Chosen }
    }

    /// The shifts and reductions that `scope` allows in a cell: the shift first, then the reductions by rule.
    #[inline]
    pub(crate) fn actions_within(&self, scope: Scope, cell: Cell) -> SmallVec<[Action; 2]> {
        let mut actions = self.automaton.candidates(cell);
        if actions.len() < 2 {
            return actions;
        }
        if self.only_joins_lists(cell.state) {
            actions.remove(0);
            return actions;
        }
        if scope == Scope::Any {
            return actions;
        }
        if scope == Scope::NotForbidden {
            return if self.action(cell) == Some(Action::Error) { SmallVec::new() } else { actions };
        }
        if scope == Scope::Competing
            && let Some(competing) = self.conflict_actions(cell)
        {
            return SmallVec::from_slice(competing);
        }
        let chosen = self.action(cell);
        actions.retain(|action| Some(*action) == chosen);
        actions
    }

    /// Whether a state has just `L → L L •` and `L → L • L`, for a `repeat`. To shift there would only bracket the same list
    /// otherwise, which gives no other tree of the user's rules.
    pub(crate) fn only_joins_lists(&self, state: StateId) -> bool {
        let grammar = &*self.grammar;
        let (Some(directives), &[done, open]) = (&grammar.directives, self.automaton.kernel(state)) else {
            return false;
        };
        let list = grammar.lhs(done);
        done == open.advanced()
            && directives.is_list(list)
            && grammar.rules[grammar.items.rule(done)].rhs[..] == [list.into(); 2]
    }

    /// Whether it was precedence that took `action` out of a cell, as opposed to a default choice.
    pub(crate) fn is_removed_by_precedence(&self, cell: Cell, action: Action) -> bool {
        self.contest_with_shift(cell)
            .is_some_and(|contest| contest.chosen == Action::Error || !contest.survivors.contains(&action))
    }

    /// Each rule and lookahead between which precedence decides in some cell.
    pub(crate) fn settled_pairs(&self) -> BTreeSet<(RuleId, Terminal)> {
        let mut pairs = BTreeSet::new();
        for (cell, _) in self.contested_cells() {
            if let Some(contest) = self.contest(cell) {
                pairs.extend(contest.rulings.iter().map(|&(rule, _)| (rule, cell.terminal)));
            }
        }
        pairs
    }

    /// What precedence decides about reducing by a rule, each with the lookaheads for which it does so in some cell.
    pub(crate) fn rulings_on(&self, rule: RuleId) -> Vec<(Ruling, BTreeSet<Terminal>)> {
        let mut found: Vec<(Ruling, BTreeSet<Terminal>)> = Vec::new();
        for (cell, _) in self.contested_cells() {
            let Some(contest) = self.contest(cell) else { continue };
            for &(_, ruling) in contest.rulings.iter().filter(|&&(own, _)| own == rule) {
                match found.iter_mut().find(|(known, _)| *known == ruling) {
                    Some((_, lookaheads)) => lookaheads.extend([cell.terminal]),
                    None => found.push((ruling, BTreeSet::from([cell.terminal]))),
                }
            }
        }
        found
    }

    /// Only some generators weigh a cell without a shift, and a cell may have thousands of reductions to look through.
    fn contest_with_shift(&self, cell: Cell) -> Option<Contest> {
        let has_shift = self.automaton.shift(cell).is_some() || self.automaton.accepts(cell.state);
        let weighs_priorities = matches!(
            self.grammar.settings.conventions.procedure,
            Procedure::ByPriority | Procedure::ByPosition
        );
        if has_shift || weighs_priorities { self.contest(cell) } else { None }
    }

    /// The actions that wanted a cell and did not get it.
    pub(crate) fn losers(&self, cell: Cell) -> impl Iterator<Item = Action> {
        let chosen = self.action(cell);
        self.automaton.candidates(cell).into_iter().filter(move |&action| Some(action) != chosen)
    }

    /// The rulings that took `loser` out of a cell. There are none if a default choice did.
    pub(crate) fn rulings_against(&self, cell: Cell, loser: Action) -> SmallVec<[(RuleId, Ruling); 2]> {
        let Some(contest) = self.contest_with_shift(cell) else { return SmallVec::new() };
        let is_emptied = contest.chosen == Action::Error;
        let mut rulings = contest.rulings;
        // A reduction lost by its own ruling. The shift lost by the one that ended it, which is also the only
        // one that can have emptied the cell.
        rulings.retain(|&mut (rule, ruling)| {
            let ends_shift = !ruling.keeps_shift() && (loser.is_shift() || is_emptied);
            ends_shift || (loser == Action::Reduce(rule) && !ruling.keeps_reduction())
        });
        rulings
    }

    /// The lines that keep the parser from taking `loser` in a cell, in order: the declarations that settled
    /// it, or else the rules that compete in it.
    pub(crate) fn deciding_lines(&self, cell: Cell, loser: Action) -> Vec<usize> {
        let grammar = &*self.grammar;
        let Some(chosen) = self.action(cell) else { return Vec::new() };
        let mut lines = Vec::new();
        for (rule, ruling) in self.rulings_against(cell, loser) {
            if let Ruling::ByPosition(ruling) = ruling {
                let other = match ruling {
                    PositionRuling::BelowShift(item) | PositionRuling::AboveShift(item) => Some(item),
                    PositionRuling::BelowRule(other) => Some(grammar.items.last(other)),
                    _ => None,
                };
                let items = other.into_iter().chain([grammar.items.last(rule)]);
                lines.extend(items.map(|item| grammar.source.line(grammar.precedence_span(item))));
            }
            let tokens = ruling.tokens(grammar, rule, cell.terminal);
            for level in tokens.filter_map(|token| grammar.terminals[token].level) {
                lines.push(grammar.source.line(grammar.levels[level].span));
            }
        }
        if lines.is_empty() {
            for action in [chosen, loser] {
                for item in self.items_behind(action) {
                    lines.push(grammar.rule_line(grammar.items.rule(item)));
                }
            }
        }
        lines.sort_unstable();
        lines.dedup();
        lines
    }

    /// The same for all of a cell's losers.
    pub(crate) fn lines_behind_choice(&self, cell: Cell) -> Vec<usize> {
        let mut lines: Vec<_> =
            self.losers(cell).flat_map(|loser| self.deciding_lines(cell, loser)).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    }
}
