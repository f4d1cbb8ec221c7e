//! Checks declared routines against the table: which never fire, which can loop, and what stays blank.

use std::sync::Arc;

use crate::base::{Diagnostic, IndexVec, words};
use crate::grammar::{Operation, RoutineId, Terminal};
use crate::input::Input;
use crate::parse::{Entry, Parser};
use crate::table::Cell;

impl Parser {
    /// Each cell with what fills it, in the states that can be reached.
    fn entries(&self) -> impl Iterator<Item = (Cell, Entry)> {
        let columns = self.grammar().columns();
        let states = self.table.automaton.states().filter(|&state| self.table.is_reachable(state));
        let cells = states
            .flat_map(move |state| columns.iter().copied().map(move |terminal| Cell { state, terminal }));
        cells.filter(|cell| cell.terminal != Terminal::ERROR).map(|cell| (cell, self.entry(cell)))
    }

    /// The error cells that no routine fills.
    pub fn blank_count(&self) -> usize {
        self.entries().filter(|(_, entry)| *entry == Entry::Blank).count()
    }

    /// A loop is reported only with an input that shows it.
    pub fn routine_warnings(self: &Arc<Self>) -> Vec<Diagnostic> {
        const CELLS_TRIED: usize = 200;
        if self.routines.iter().all(|routine| routine.span.is_none()) {
            return Vec::new();
        }
        let mut cells: IndexVec<RoutineId, Vec<Cell>> = IndexVec::filled(Vec::new(), self.routines.len());
        for (cell, entry) in self.entries() {
            if let Entry::Routine(routine) = entry
                && cells[routine].len() < CELLS_TRIED
            {
                cells[routine].push(cell);
            }
        }
        let warnings = self.routines.enumerated().filter_map(|(id, routine)| {
            let (span, name) = (routine.span?, &routine.name);
            if cells[id].is_empty() && routine.on.iter().all(|&terminal| self.grammar().is_used(terminal)) {
                let help =
                    "each cell that it matches has an action, a default reduction or an earlier routine";
                return Some(Diagnostic::warning(span, format!("routine {name} never fires")).help(help));
            }
            // These use up a token each time.
            let ends = matches!(routine.operations[..], [Operation::Delete | Operation::Complete]);
            let input = cells[id].iter().filter(|_| !ends).find_map(|&cell| self.looping_input(cell, id))?;
            let shown = if input.is_empty() {
                "the empty input".into()
            } else {
                format!("the input `{}`", self.grammar().labels(input))
            };
            Some(
                Diagnostic::warning(span, format!("routine {name} can loop"))
                    .help(format!("it does on {}", words::excerpt(&shown, 200))),
            )
        });
        warnings.collect()
    }

    fn looping_input(self: &Arc<Self>, cell: Cell, routine: RoutineId) -> Option<Vec<Terminal>> {
        let (grammar, mut moves) = (self.grammar(), Vec::new());
        grammar.shortest().expand(
            grammar,
            &self.table.symbols_of(&self.table.way_in(cell.state)),
            &mut moves,
        )?;
        let tokens = moves.iter().filter_map(|step| step.terminal()).chain([cell.terminal]);
        let tokens: Vec<_> = tokens.take_while(|&terminal| terminal != Terminal::END).collect();
        let run = self.parse(Arc::new(Input::of(tokens.iter().copied())));
        run.looping.contains(&routine).then_some(tokens)
    }
}
