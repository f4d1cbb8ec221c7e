//! All that the debugger knows.

mod document;
mod findings;
mod lists;
mod scroll;
mod trace;
mod view;

use std::sync::Arc;
use std::time::Instant;

use super::Settings;
use super::jobs::Jobs;
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminal};
use crate::input::RawInput;
use crate::parse::{Choices, Parser};
use crate::report::Row;
use crate::table::predictive::PredictiveTable;
use crate::table::{Approach, Cell, StateId, Table};
pub use document::Document;
pub use findings::Findings;
pub use scroll::Scroll;
pub use trace::{Stop, Trace};
pub use view::{Overlay, OverlayKind, Pane, Prompt, Question, View};

/// The cell that all panes are about. The LR table's rows are states, and the LL(1) table's nonterminals.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breakpoint {
    State(StateId),
    Rule(RuleId),
    Token(Terminal),
}

/// Where to stand once a parse is ready.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Landing {
    Step(usize),
    /// The first step at this position in the input.
    Position(usize),
    /// As near as can be to this step, leaving the cursor where it is.
    Stay(usize),
}

pub struct Stepper {
    pub input: RawInput,
    /// The inputs that the user gave, which an example or a what-if only stands in for.
    pub given: Vec<RawInput>,
    /// The last of those, or of the file's samples, that was loaded.
    pub home: Option<RawInput>,
    /// The input is a sentence that lrdbg made up, and can make up again.
    pub is_stand_in: bool,
    pub choices: Choices,
    /// The choices of each known tree of this input.
    pub tracks: Vec<Choices>,
    pub trace: Trace,
    pub step: usize,
    pub landing: Landing,
    pub breakpoints: Vec<Breakpoint>,
    /// When the next step is due, while playing.
    pub next_beat: Option<Instant>,
}

/// What only the owner of the terminal can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    /// Open the editor at this line.
    Edit(usize),
}

pub struct App {
    pub settings: Settings,
    pub document: Document,
    /// Under LL(1) this is kept up too, but not shown.
    pub parser: Arc<Parser>,
    pub top_down: Option<Arc<PredictiveTable>>,
    pub findings: Findings,
    pub stepper: Stepper,
    pub cursor: Cursor,
    pub history: Vec<Cursor>,
    /// The contested cell in the conflict pane.
    pub subject: Option<Cell>,
    /// A state to go to once the table is built.
    pub wanted_state: Option<usize>,
    pub view: View,
    /// Shown until the next key.
    pub status: Option<Row>,
    pub request: Option<Request>,
    pub jobs: Jobs,
}

impl App {
    pub fn table(&self) -> &Arc<Table> {
        &self.parser.table
    }

    /// The grammar on the screen, which lags behind the document's while a table is built.
    pub fn grammar(&self) -> &Arc<Grammar> {
        &self.parser.table.grammar
    }

    pub fn approach(&self) -> Approach {
        if self.top_down.is_some() { Approach::TopDown } else { Approach::BottomUp(self.table().method) }
    }

    /// Whether there is an Effect pane.
    pub fn has_effect(&self) -> bool {
        self.document.is_edited() && self.top_down.is_none()
    }

    pub fn has_conflicts(&self) -> bool {
        self.top_down.as_ref().map_or(!self.table().conflicts.is_empty(), |table| !table.conflicts.is_empty())
    }

    /// The cell that keys about one cell mean: the conflict pane's if that has the focus, or if nothing
    /// competes for the cursor's.
    pub fn cell_in_hand(&self) -> Option<Cell> {
        let is_contested = self.cursor.cell().is_some_and(|cell| self.table().resolution(cell).is_some());
        let prefers_subject =
            self.view.focus == Pane::Conflicts || (!is_contested && self.view.focus != Pane::Table);
        self.subject.filter(|_| prefers_subject).or(self.cursor.cell())
    }

    /// The rule that the cursor's cell reduces by, or else one that its state is in the middle of.
    pub fn rule_at_cursor(&self) -> RuleId {
        let grammar = self.grammar();
        if let Some(table) = &self.top_down {
            let predicted = self
                .cursor
                .symbol
                .terminal()
                .and_then(|terminal| table.prediction(self.cursor.nonterminal, terminal));
            return predicted
                .or(grammar.rules_of(self.cursor.nonterminal).first().copied())
                .unwrap_or_default();
        }
        let kernel = self.table().automaton.kernel(self.cursor.state);
        self.cursor
            .cell()
            .and_then(|cell| self.reduced_in(cell))
            .or(kernel.first().map(|&item| grammar.items.rule(item)))
            .unwrap_or_default()
    }

    /// The rule that `%prec` would go on.
    pub fn rule_in_hand(&self) -> Option<RuleId> {
        self.cell_in_hand().and_then(|cell| self.reduced_in(cell))
    }

    fn reduced_in(&self, cell: Cell) -> Option<RuleId> {
        self.table().automaton.candidates(cell).iter().find_map(|action| action.rule())
    }
}
