//! Which actions of the conflicts are needed for no sentence.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::base::Budget;
use crate::compare::audit::{Audit, Loss};
use crate::table::{Action, Cell, Conflict, Scope, Table};

type Dropped = (Cell, Action);

/// An action that the parser drops is *harmless* if the rules can go on after the chosen action with every input
/// that they could go on with after that one. This is about the rules, so it holds for each table of one automaton
/// that still has the conflict.
#[derive(Default)]
pub(crate) struct HarmlessChoices {
    dropped: FxHashSet<Dropped>,
    /// Sentences that today's parser rejects because of its choice in a conflict.
    losses: Vec<Loss>,
    /// The cells with other dropped actions that were last asked about, and the answer.
    of_precedence: RefCell<Option<(Vec<Dropped>, bool)>>,
}

impl HarmlessChoices {
    pub(crate) fn of(table: &Arc<Table>, budget: &Budget) -> Self {
        Self::within(table, &|_| true, budget)
    }

    /// Only of the conflicts in some cells.
    pub(crate) fn within(table: &Arc<Table>, is_wanted: &dyn Fn(Cell) -> bool, budget: &Budget) -> Self {
        let audit = Audit::of_conflicts(table, is_wanted, budget);
        let dropped = audit.harmless.iter().map(|choice| (choice.cell, choice.dropped)).collect();
        Self { dropped, losses: audit.losses, of_precedence: RefCell::default() }
    }

    pub(crate) fn contains(&self, cell: Cell, dropped: Action) -> bool {
        self.dropped.contains(&(cell, dropped))
    }

    /// Whether today's choice in a conflict is proved to lose no sentence.
    pub(crate) fn loses_nothing(&self, conflict: &Conflict) -> bool {
        conflict
            .actions
            .iter()
            .all(|&action| action == conflict.chosen || self.contains(conflict.cell, action))
    }

    /// Whether each action that precedence takes out of `table` is harmless. Declaring harmless choices does not change
    /// that, so the answer is kept.
    pub(crate) fn is_precedence_harmless(&self, table: &Arc<Table>, budget: &Budget) -> bool {
        let is_other = |cell: Cell, action: Action| {
            !table.actions_within(Scope::Competing, cell).contains(&action) && !self.contains(cell, action)
        };
        let mut others = Vec::new();
        for (cell, _) in table.contested_cells() {
            others.extend(
                table.losers(cell).filter(|&action| is_other(cell, action)).map(|action| (cell, action)),
            );
        }
        let mut known = self.of_precedence.borrow_mut();
        if known.as_ref().is_none_or(|(asked, _)| *asked != others) {
            *known = Some((
                others,
                Audit::proves_harmless(table, &|choice| is_other(choice.cell, choice.dropped), budget),
            ));
        }
        known.as_ref().is_some_and(|&(_, is_harmless)| is_harmless)
    }

    /// The shortest that is known to be lost in a cell which `is_wanted`.
    pub(crate) fn loss(&self, is_wanted: &dyn Fn(Cell) -> bool) -> Option<&Loss> {
        self.losses.iter().find(|loss| is_wanted(loss.departure.cell))
    }
}
