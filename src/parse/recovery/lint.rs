//! Checks declared routines against the table: which never fire, which can loop, and what stays blank.

use std::sync::Arc;

use crate::base::{Diagnostic, IndexVec, words};
use crate::grammar::terminal_set::{TerminalSet, Terminals};
use crate::grammar::{Operation, Routine, RoutineId, Terminal};
use crate::input::Input;
use crate::parse::Parser;
use crate::table::{Cell, StateId};

impl Parser {
    /// Shares out the error cells of the states that can be reached, and counts those left blank.
    fn share_all_errors(&self, mut give: impl FnMut(StateId, RoutineId, Terminals)) -> usize {
        let grammar = self.grammar();
        let columns =
            TerminalSet::of(grammar.used_terminals, grammar.real_terminals().chain([Terminal::END]));
        let states = self.table.automaton.states().filter(|&state| self.table.is_reachable(state));
        states
            .map(|state| {
                self.share_errors(state, &columns, |routine, on| give(state, routine, on)).view().len()
            })
            .sum()
    }

    /// The error cells that no routine fills.
    pub fn blank_count(&self) -> usize {
        let takes_all = |routine: &Routine| routine.on.is_empty() && routine.expecting.is_empty();
        if self.routines.iter().any(takes_all) { 0 } else { self.share_all_errors(|_, _, _| ()) }
    }

    /// A loop is reported only with an input that shows it.
    pub fn routine_warnings(self: &Arc<Self>) -> Vec<Diagnostic> {
        const CELLS_TRIED: usize = 200;
        if self.routines.iter().all(|routine| routine.span.is_none()) {
            return Vec::new();
        }
        let mut cells: IndexVec<RoutineId, Vec<Cell>> = IndexVec::filled(Vec::new(), self.routines.len());
        self.share_all_errors(|state, routine, on| {
            let room = CELLS_TRIED - cells[routine].len();
            cells[routine].extend(on.iter().take(room).map(|terminal| Cell { state, terminal }));
        });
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
