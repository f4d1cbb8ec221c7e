//! Röhrich's recovery (1980), the `complete` operation.
//!
//! Go along a shortest way to finish the sentence until the lookahead fits, or drop it if it fits
//! nowhere on that way. Either uses up a token, and the end marker fits at the end, so this always leads
//! to a sentence. It never pops, so what was parsed stays parsed.

use crate::grammar::{Move, Terminal};
use crate::parse::machine::{Flow, Machine};
use crate::parse::probe::Probe;
use crate::parse::{Ending, Event, completion};
use crate::table::Cell;

impl Machine<'_> {
    pub(super) fn complete(&mut self) -> Flow {
        let way = completion(&self.parser.table, &self.run.states(self.top));
        let way = way.ok_or_else(|| {
            Ending::Stopped("the shortest way to finish the sentence is too long to take".into())
        })?;
        self.work += 20 * way.len();
        let lookahead = self.cell().terminal;
        let fitting = self.fitting_prefix(&way, lookahead);
        if fitting.is_none() && lookahead != Terminal::END {
            self.discard();
            return Ok(());
        }
        for &step in &way[..fitting.unwrap_or(way.len())] {
            match step {
                Move::Shift(terminal) => {
                    let target = self.parser.table.automaton.shift(Cell { terminal, ..self.cell() });
                    let target = target.expect("a completion follows the automaton");
                    self.record(Event::Supply(target));
                    self.push_supplied(target, terminal);
                }
                Move::Reduce(rule) => {
                    self.record(Event::Finish(rule));
                    self.reduce(rule);
                }
            }
        }
        // Precedence can leave a table that does not accept even the finished sentence.
        if fitting.is_none() { self.accept() } else { Ok(()) }
    }

    /// How many moves of `way` it takes, ending on a token, before the table goes on with `lookahead`.
    fn fitting_prefix(&mut self, way: &[Move], lookahead: Terminal) -> Option<usize> {
        let mut probe = Probe::new(self.top);
        for (position, &step) in way.iter().enumerate() {
            match step {
                Move::Reduce(rule) => _ = probe.reduce(&self.run, rule)?,
                Move::Shift(terminal) => {
                    probe.push(
                        self.parser
                            .table
                            .automaton
                            .shift(Cell { state: probe.state(&self.run), terminal })?,
                    );
                    if probe.clone().feed(&self.run, lookahead, &mut self.work) {
                        return Some(position + 1);
                    }
                    self.check_work().ok()?;
                }
            }
        }
        None
    }
}
