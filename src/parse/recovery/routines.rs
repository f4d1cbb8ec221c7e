//! Phrase-level recovery: the routine in a cell edits the stack and the input, and parsing goes on.

use crate::base::words;
use crate::grammar::{Operation, RoutineId, Terminal};
use crate::parse::machine::{Flow, Machine};
use crate::parse::{Ending, Label};
use crate::table::{Cell, StateId};

/// As much of a moment as it takes to see that it has come before.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Call {
    routine: RoutineId,
    remaining: usize,
    depth: usize,
    states: Vec<StateId>,
    terminals: Vec<Terminal>,
}

/// The calls since the parse last got further: shortened the input, or else the stack.
#[derive(Debug, Default)]
pub struct RoutineCalls(Vec<Call>);

impl RoutineCalls {
    const PATIENCE: usize = 32;
}

impl Machine<'_> {
    pub(in crate::parse) fn call(&mut self, id: RoutineId) -> Flow {
        self.watch_calls(id)?;
        self.report(Some(id));
        self.parser.routines[id].operations.iter().try_for_each(|&operation| self.operate(id, operation))
    }

    fn watch_calls(&mut self, routine: RoutineId) -> Flow {
        let run = &self.run;
        let call = Call {
            routine,
            remaining: run.remaining_count(self.place),
            depth: run.depth(self.top),
            states: run.stack(self.top).take(RoutineCalls::PATIENCE).map(|node| run.state(node)).collect(),
            terminals: run
                .remaining(self.place)
                .take(RoutineCalls::PATIENCE)
                .map(|place| run.terminal(place))
                .collect(),
        };
        let calls = &mut self.calls.0;
        if calls.first().is_some_and(|first| (call.remaining, call.depth) < (first.remaining, first.depth)) {
            calls.clear();
        }
        let (since, problem) = match calls.iter().position(|earlier| *earlier == call) {
            Some(since) => (since, "would loop: the parser is back where it was".into()),
            None if calls.len() == RoutineCalls::PATIENCE => {
                (0, format!("would loop: {} calls got the parser no further", calls.len()))
            }
            None => {
                calls.push(call);
                return Ok(());
            }
        };
        let mut routines: Vec<_> = calls[since..].iter().map(|call| call.routine).collect();
        routines.sort_unstable();
        routines.dedup();
        let names = words::list(routines.iter().map(|&id| &self.parser.routines[id].name), "and", 6);
        let noun = if routines.len() == 1 { "routine" } else { "routines" };
        self.run.looping = routines;
        Err(Ending::Stopped(format!("{noun} {names} {problem}")))
    }

    fn operate(&mut self, routine: RoutineId, operation: Operation) -> Flow {
        let name = &self.parser.routines[routine].name;
        let cannot = |what: &str| Ending::Stopped(format!("routine {name} cannot {what}"));
        let Cell { state, terminal: lookahead } = self.cell();
        let next = self.run.after(self.place);
        match operation {
            Operation::Push(terminal) => {
                let missing = || {
                    cannot(&format!(
                        "push {}: state {state} does not shift it",
                        self.parser.grammar().label(terminal)
                    ))
                };
                let target =
                    self.parser.table.automaton.shift(Cell { state, terminal }).ok_or_else(missing)?;
                self.push_supplied(target, terminal);
            }
            Operation::Pop if self.run.depth(self.top) == 0 => return Err(cannot("pop: the stack is empty")),
            Operation::Pop => self.pop(),
            Operation::Insert(terminal) => self.place = self.supplied(terminal, self.place),
            Operation::Delete | Operation::Replace(_) if lookahead == Terminal::END => {
                return Err(cannot("remove the end marker"));
            }
            Operation::Delete => self.skip(),
            Operation::Replace(terminal) => {
                self.skip();
                self.place = self.supplied(terminal, self.place);
            }
            Operation::Swap if self.run.terminal(next) == Terminal::END => {
                return Err(cannot("swap: two tokens are not left"));
            }
            Operation::Swap => {
                let mut rest = self.run.after(next);
                for place in [self.place, next] {
                    let is_supplied = matches!(self.run.token(place), Label::Supplied(_));
                    rest = self.add(self.run.terminal(place), self.run.position(place), is_supplied, rest);
                }
                self.place = rest;
            }
            Operation::Complete => return self.complete(),
        }
        Ok(())
    }
}
