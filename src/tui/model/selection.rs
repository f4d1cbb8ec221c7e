//! The cell that all panes are about, the way back from it, and the conflict on show.

use crate::document::PlaceMap;
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::table::{Cell, StateId, Table};

/// Finding a place in another table takes a walk through it, so only the latest are carried over.
const HISTORY_CARRIED_OVER: usize = 50;

/// The LR table's rows are states, and the LL(1) table's are nonterminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub state: StateId,
    pub nonterminal: Nonterminal,
    pub symbol: Symbol,
}

impl Cursor {
    /// Under LL(1) every column is a terminal.
    pub fn lookahead(self) -> Terminal {
        self.symbol.terminal().unwrap_or(Terminal::END)
    }

    pub fn cell(self) -> Option<Cell> {
        Some(Cell { state: self.state, terminal: self.symbol.terminal()? })
    }
}

pub struct Selection {
    cursor: Cursor,
    history: Vec<Cursor>,
    /// The cell in the Conflicts pane: a conflict, or one that precedence settled.
    conflict: Option<Cell>,
    /// Whether the user chose it. Until then a better one may take its place.
    is_conflict_chosen: bool,
    cursor_moves: u64,
    conflict_moves: u64,
    visits: u64,
}

impl Selection {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self {
            cursor: Cursor {
                state: StateId::START,
                nonterminal: grammar.start(),
                symbol: Terminal::END.into(),
            },
            history: Vec::new(),
            conflict: None,
            is_conflict_chosen: false,
            cursor_moves: 0,
            conflict_moves: 0,
            visits: 0,
        }
    }

    pub fn cursor(&self) -> Cursor {
        self.cursor
    }

    pub fn conflict(&self) -> Option<Cell> {
        self.conflict
    }

    /// Counts the user's moves of the cursor, so that a pane knows when to start again at its top.
    pub fn cursor_moves(&self) -> u64 {
        self.cursor_moves
    }

    /// The same for the cell in the Conflicts pane.
    pub fn conflict_moves(&self) -> u64 {
        self.conflict_moves
    }

    /// Counts the visits, also those to the place where the cursor was already.
    pub fn visits(&self) -> u64 {
        self.visits
    }

    pub(super) fn set_cursor(&mut self, cursor: Cursor) {
        if cursor != self.cursor {
            self.cursor = cursor;
            self.cursor_moves += 1;
        }
    }

    /// Notes the way back from a place that the cursor is about to go to.
    pub(super) fn begin_visit(&mut self, destination: Cursor) {
        self.visits += 1;
        if destination != self.cursor {
            self.history.push(self.cursor);
        }
    }

    pub(super) fn has_history(&self) -> bool {
        !self.history.is_empty()
    }

    pub(super) fn pop_history(&mut self) -> Option<Cursor> {
        self.history.pop()
    }

    pub fn choose_conflict(&mut self, cell: Cell) {
        self.is_conflict_chosen = true;
        if self.conflict != Some(cell) {
            self.conflict = Some(cell);
            self.conflict_moves += 1;
        }
    }

    /// Shows a conflict unless the user has chosen one.
    pub(super) fn suggest_conflict(&mut self, cell: Cell) {
        if !self.is_conflict_chosen {
            self.conflict = Some(cell);
        }
    }

    pub(super) fn clear_conflict(&mut self) {
        self.conflict = None;
        self.is_conflict_chosen = false;
        self.conflict_moves += 1;
    }

    /// Moves the cursor and the way back to the same places in the table of `grammar`.
    pub(super) fn carry_cursors_over(&mut self, places: &PlaceMap, grammar: &Grammar) {
        let carried = |cursor: Cursor| Cursor {
            state: places.state(cursor.state),
            nonterminal: places
                .symbol(cursor.nonterminal.into())
                .and_then(Symbol::nonterminal)
                .unwrap_or(grammar.start()),
            symbol: places.symbol(cursor.symbol).unwrap_or(Terminal::END.into()),
        };
        let latest = &self.history[self.history.len().saturating_sub(HISTORY_CARRIED_OVER)..];
        self.history = latest.iter().copied().map(carried).collect();
        self.cursor = carried(self.cursor);
    }

    /// The LL(1) table has no columns for nonterminals.
    pub(super) fn leave_goto_columns(&mut self) {
        for cursor in self.history.iter_mut().chain([&mut self.cursor]) {
            cursor.symbol = cursor.lookahead().into();
        }
    }

    /// Keeps the conflict on show if `table` has it too.
    pub(super) fn carry_conflict_over(&mut self, places: &PlaceMap, table: &Table) {
        let cell = self.conflict.and_then(|cell| places.cell(cell));
        self.conflict = cell.filter(|&cell| table.conflict_at(cell).is_some());
        if self.conflict.is_none() {
            self.is_conflict_chosen = false;
        }
    }
}
