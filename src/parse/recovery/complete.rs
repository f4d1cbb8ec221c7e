//! Röhrich's recovery (1980), the `complete` operation.
//!
//! Go along a shortest way to finish the sentence until the lookahead fits, or drop it if it fits
//! nowhere on that way. Either uses up a token, and the end marker fits at the end, so this always leads
//! to a sentence. What was parsed stays parsed, unless no sentence at all starts that way.

use crate::grammar::{Move, Terminal};
use crate::parse::machine::{Flow, Machine};
use crate::parse::probe::Probe;
use crate::parse::{Ending, Event, completion};
use crate::table::Cell;

impl Machine<'_> {
    pub(super) fn complete(&mut self) -> Flow {
        let (depth, way) = (self.run.depth(self.top), self.way_out()?);
        let lookahead = self.cell().terminal;
        if self.run.depth(self.top) < depth && Probe::new(self.top).feed(&self.run, lookahead, &mut self.work)
        {
            return Ok(());
        }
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

    /// A shortest way to finish. In a rule that goes on only with `error`, no sentence can finish, so
    /// the parser first backs out of that rule.
    fn way_out(&mut self) -> Result<Vec<Move>, Ending> {
        loop {
            let way = completion(&self.parser.table, &self.run.states(self.top));
            let way = way.ok_or_else(|| {
                Ending::Stopped("the shortest way to finish the sentence is too long to take".into())
            })?;
            self.work += 20 * way.len();
            if !way.contains(&Move::Shift(Terminal::ERROR)) || self.run.depth(self.top) == 0 {
                return Ok(way);
            }
            self.check_work()?;
            self.record(Event::Pop);
            self.pop();
        }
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
