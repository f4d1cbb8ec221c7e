//! Makes a sentence of a case that failed, and finds out whether it is lost.
//!
//! The sentence takes the parser to the cell with the case's stack, goes on with what the loser read, and
//! ends in the shortest way. None of that is trusted: it counts only if the parser rejects it and the
//! general parser finds a tree for it, and its cause is read off that tree.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::case::Case;
use super::choice::{Cause, Loss};
use super::forbidden::is_forbidden;
use super::state_sets::StateSets;
use super::tuning::{PARSE_BUDGET, WORK_PER_PARSER_UNIT, WORK_PER_SENTENCE};
use crate::base::Budget;
use crate::compare::Answer;
use crate::grammar::{Move, Shortest, Symbol, Terminal};
use crate::input::Input;
use crate::parse::{GeneralParse, Outcome, completion_by, departures};
use crate::search::{SearchSpace, Searcher};
use crate::table::{Scope, StateId, Table};

pub(super) struct Witnesses<'a> {
    table: &'a Arc<Table>,
    pub(super) shortest: &'a Shortest,
    searcher: Searcher<'a>,
    counts: &'a dyn Fn(&[Terminal]) -> bool,
    tried: FxHashSet<Vec<Terminal>>,
    budget: &'a Budget<'a>,
}

impl<'a> Witnesses<'a> {
    pub(super) fn new(
        table: &'a Arc<Table>,
        space: &'a SearchSpace,
        counts: &'a dyn Fn(&[Terminal]) -> bool,
        budget: &'a Budget,
    ) -> Self {
        Self {
            table,
            shortest: &space.shortest,
            searcher: Searcher::new(space),
            counts,
            tried: FxHashSet::default(),
            budget,
        }
    }

    /// `unread` is what the loser reads next. A sentence that was tried before gives nothing.
    pub(super) fn try_case(&mut self, sets: &StateSets, case: &Case, unread: Option<Symbol>) -> Option<Loss> {
        self.budget.spend(WORK_PER_SENTENCE);
        let way_in = sets.ways.way_in(sets.nearest(case.base));
        let tokens = self.sentence(&way_in, case, unread)?;
        self.try_once(tokens)
    }

    /// A string that was tried before gives nothing, and nor does one that is no sentence.
    pub(super) fn try_once(&mut self, tokens: Vec<Terminal>) -> Option<Loss> {
        if tokens.contains(&Terminal::ERROR) || !self.tried.insert(tokens.clone()) {
            return None;
        }
        self.budget.keep(size_of_val(&tokens[..]));
        self.try_sentence(&tokens)
    }

    fn sentence(&mut self, way_in: &[StateId], case: &Case, unread: Option<Symbol>) -> Option<Vec<Terminal>> {
        let grammar = &*self.table.grammar;
        let mut after_cell = Vec::new();
        self.shortest.expand(grammar, &[&case.read, unread.as_slice()].concat(), &mut after_cell)?;
        self.budget.spend(after_cell.len());
        let loser = self.path(way_in, &[&case.loser, unread.as_slice()].concat())?;
        let ending = completion_by(self.table, self.shortest, &loser, self.budget)?;
        self.budget.spend(ending.len());
        after_cell.extend(ending);
        let after_cell: Vec<_> = after_cell.into_iter().filter_map(Move::terminal).collect();

        let at_cell = self.path(way_in, &case.at_cell)?;
        let lookahead = after_cell.first().copied().unwrap_or(Terminal::END);
        let mut tokens = self.searcher.tokens_into(&at_cell, lookahead, self.budget)?;
        tokens.extend(after_cell);
        Some(tokens)
    }

    fn path(&self, way_in: &[StateId], symbols: &[Symbol]) -> Option<Vec<StateId>> {
        let mut path = way_in.to_vec();
        for &symbol in symbols {
            path.push(self.table.automaton.transition(*path.last()?, symbol)?);
        }
        Some(path)
    }

    fn try_sentence(&mut self, tokens: &[Terminal]) -> Option<Loss> {
        let table = self.table;
        let input = Input::of(tokens.iter().copied());
        let Outcome::Dead { .. } = self.parse(&input, table.own_scope()).outcome() else { return None };
        if !(self.counts)(tokens) {
            return None;
        }
        let of_parser = Budget::new(PARSE_BUDGET);
        let is_forbidden = is_forbidden(table, &input, &of_parser);
        self.budget.spend(WORK_PER_PARSER_UNIT * of_parser.spent());
        // An accident is shown by a tree that `%nonassoc` allows.
        let (is_intended, scope) = match is_forbidden {
            Answer::Yes => (true, Scope::Any),
            Answer::No => (false, Scope::NotForbidden),
            Answer::Unknown => return None,
        };
        let tree = self.parse(&input, scope).nearest_tree()?;
        let departure = departures(table, &tree).into_iter().find(|departure| {
            !table.actions_within(table.own_scope(), departure.cell).contains(&departure.needed)
        })?;
        let cause = Cause { is_intended, lines: departure.lines(table) };
        Some(Loss { tree, departure, cause })
    }

    fn parse(&mut self, input: &Input, scope: Scope) -> GeneralParse {
        let of_parser = Budget::new(PARSE_BUDGET);
        let parse = GeneralParse::of_sentence(self.table, input, scope, &of_parser);
        self.budget.spend(WORK_PER_PARSER_UNIT * of_parser.spent());
        parse
    }
}
