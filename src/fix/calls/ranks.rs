//! Works out the calls of `prec` that make some cells come out as wanted.
//!
//! The unknowns are the numbers at the *sites* of the competing items. A site is the `prec` that an item has, or else its
//! whole right side. Each cell asks that the winner's site is above each loser's. Between a shift and a reduction, equal
//! numbers will do too if the reduction has the right associativity:
//!
//! ```text
//! E + E • +     reduce      sum is left-associative
//! E + E • *     shift       product > sum
//! E * E • +     reduce      product ≥ sum, as it is left-associative too
//! ```
//!
//! Each number starts at 0, and is raised until all those hold. A number that the file has already stays as it is.

use std::collections::{BTreeMap, BTreeSet};

use super::wanted::Winners;
use crate::grammar::edit::{PrecedenceCall, Site};
use crate::grammar::{Associativity, Grammar, Item, Rank};
use crate::table::{Action, Cell, Table};

/// One site must not be below another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Demand {
    winner: Site,
    loser: Site,
    /// The site of the reduction, and the associativity with which it need not differ from the shift.
    tie: Option<(Site, Associativity)>,
}

#[derive(Default)]
struct Problem {
    /// As the file has them.
    today: BTreeMap<Site, PrecedenceCall>,
    demands: BTreeSet<Demand>,
}

/// Only the calls that change. `None` if the demands contradict each other, or the numbers of the file.
pub(super) fn calls_for(table: &Table, cells: &[Cell], winners: &Winners) -> Option<Vec<PrecedenceCall>> {
    let mut problem = Problem::default();
    for &cell in cells {
        let winner = winners.get(&cell)?.action;
        for loser in table.competing_actions(cell).into_iter().filter(|&action| action != winner) {
            problem.add(table, cell, winner, loser)?;
        }
    }
    let mut calls = problem.today.clone();
    for (site, call) in &mut calls {
        call.associativity = call.associativity.or_else(|| problem.associativity_for(*site));
    }
    // Without a contradiction, each round fixes one more number for good.
    for _ in 0..=calls.len() {
        let mut is_solved = true;
        for demand in &problem.demands {
            let may_tie = demand.tie.is_some_and(|(site, side)| calls[&site].associativity == Some(side));
            // The order of names is the file's to give, so the table must show whether it suits.
            let (Some(winner), Some(loser)) =
                (calls[&demand.winner].rank.number(), calls[&demand.loser].rank.number())
            else {
                continue;
            };
            let least = loser.checked_add(i32::from(!may_tie))?;
            if winner < least {
                if problem.today[&demand.winner].rank.number() != Some(0) {
                    return None;
                }
                calls.get_mut(&demand.winner)?.rank = Rank::Number(least);
                is_solved = false;
            }
        }
        if is_solved {
            return Some(calls.into_values().filter(|call| *call != problem.today[&call.site]).collect());
        }
    }
    None
}

impl Problem {
    fn add(&mut self, table: &Table, cell: Cell, winner: Action, loser: Action) -> Option<()> {
        let grammar = &*table.grammar;
        let mut sites = |action: Action| -> Option<Vec<Site>> {
            let items = action
                .rule()
                .map_or_else(|| table.shifting_items(cell), |rule| vec![grammar.items.last(rule)]);
            items.into_iter().map(|item| self.site_of(grammar, item)).collect()
        };
        let (of_winner, of_loser) = (sites(winner)?, sites(loser)?);
        let tie = match (winner.is_shift(), loser.is_shift()) {
            (true, _) => Some((*of_loser.first()?, Associativity::Right)),
            (_, true) => Some((*of_winner.first()?, Associativity::Left)),
            _ => None,
        };
        for &winner in &of_winner {
            self.demands.extend(of_loser.iter().map(|&loser| Demand { winner, loser, tie }));
        }
        Some(())
    }

    fn site_of(&mut self, grammar: &Grammar, item: Item) -> Option<Site> {
        let position = grammar.position(item)?;
        let site = position.rank_call.0.map(Site::Call).or(position.branch.0.map(Site::Around))?;
        let today =
            PrecedenceCall { site, rank: position.rank.clone(), associativity: position.associativity };
        self.today.entry(site).or_insert(today);
        Some(site)
    }

    /// A site that competes with itself needs one, and so do two that each win against the other. A rule that always
    /// gives way reads best as `prec.right`, since that needs no number.
    fn associativity_for(&self, site: Site) -> Option<Associativity> {
        let own =
            self.demands.iter().filter(|demand| demand.tie.is_some_and(|(reduction, _)| reduction == site));
        let side = |demand: &Demand| demand.tie.map(|(_, side)| side);
        let is_mutual = |demand: &&Demand| {
            self.demands.iter().any(|other| (other.winner, other.loser) == (demand.loser, demand.winner))
        };
        if let Some(mutual) = own.clone().find(is_mutual) {
            return side(mutual);
        }
        let sides = BTreeSet::from_iter(own.filter_map(side));
        sides.into_iter().eq([Associativity::Right]).then_some(Associativity::Right)
    }
}
