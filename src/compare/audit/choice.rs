//! The places where a parser drops an action, and the sentences that this loses.

use super::ways::ShortestWays;
use crate::grammar::Terminal;
use crate::parse::{Departure, Tree};
use crate::table::{Action, Cell, Table};

/// An action that wants a cell, and that the parser never takes there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub(crate) cell: Cell,
    pub(crate) dropped: Action,
}

/// What losses have in common when one edit would mend them all.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cause {
    /// Of a choice: `%nonassoc` emptied its cell. Of a loss: every tree of the sentence breaks a `%nonassoc`.
    pub(crate) is_intended: bool,
    /// The declarations that settled the cell, or else the rules that compete in it.
    pub(crate) lines: Vec<usize>,
}

impl Choice {
    pub(crate) fn cause(self, table: &Table) -> Cause {
        Cause {
            is_intended: self.is_by_nonassoc(table),
            lines: table.deciding_lines(self.cell, self.dropped),
        }
    }

    pub(super) fn is_by_nonassoc(self, table: &Table) -> bool {
        table.action(self.cell) == Some(Action::Error)
    }

    /// Whether no declaration has a part in it.
    pub(super) fn is_by_default(self, table: &Table) -> bool {
        table.conflict_actions(self.cell).is_some_and(|actions| actions.contains(&self.dropped))
            && !self.is_by_nonassoc(table)
    }
}

/// A sentence that the parser was seen to reject.
#[derive(Clone, Debug)]
pub(crate) struct Loss {
    pub(crate) tree: Tree,
    pub(crate) departure: Departure,
    pub(crate) cause: Cause,
}

/// The choices that an input can meet. Those nearest to the start come first, since they give the shortest sentences.
pub(crate) fn choices(table: &Table, ways: &ShortestWays) -> Vec<Choice> {
    let mut choices = Vec::new();
    for (cell, _) in table.contested_cells() {
        if cell.terminal == Terminal::ERROR
            || !ways.is_reached(cell.state)
            || table.only_joins_lists(cell.state)
        {
            continue;
        }
        let taken = table.actions_within(table.own_scope(), cell);
        let mut wanted = table.automaton.candidates(cell);
        // Accepting hides a rule's shift of the end marker.
        if wanted[0] == Action::Accept {
            wanted.extend(table.automaton.shift(cell).map(Action::Shift));
        }
        for dropped in wanted {
            if !taken.contains(&dropped) {
                choices.push(Choice { cell, dropped });
            }
        }
    }
    choices.sort_by_key(|choice| ways.distance(choice.cell.state));
    choices
}
