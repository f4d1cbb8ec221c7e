//! Recovery through `error` rules, move for move as in a parser that Bison built.
//!
//! At an error: report it, unless fewer than three tokens have been shifted since the last one. If none
//! has, discard the lookahead. Then pop until a state shifts `error`, and shift it.

use crate::grammar::{RuleId, Terminal};
use crate::parse::machine::{Flow, Machine};
use crate::parse::probe::Probe;
use crate::parse::run::Place;
use crate::parse::{Ending, Entry, Event};
use crate::table::{Action, Cell, Method, StateId, Table};

#[derive(Debug, Default)]
pub struct YaccStatus {
    /// The tokens still to be shifted before errors are reported again.
    quiet_for: u8,
    /// The real parser reads a token only when a state needs one, and cannot drop one before that.
    has_lookahead: bool,
    /// Where the last error was, the shallowest stack there, and the errors since that was reached.
    last_error: Option<(Place, usize, usize)>,
}

impl YaccStatus {
    const QUIET_SHIFTS: u8 = 3;
    const PATIENCE: usize = 16;

    #[inline]
    pub fn note_shift(&mut self) {
        (self.quiet_for, self.has_lookahead) = (self.quiet_for.saturating_sub(1), false);
    }
}

/// The reduction with which Bison fills the blanks of a state.
pub fn default_reduction(table: &Table, state: StateId) -> Option<RuleId> {
    let automaton = &table.automaton;
    let mut rules = automaton.reductions(state).map(|(rule, _)| rule);
    let only =
        rules.next().filter(|_| rules.next().is_none() && automaton.directly_read(state).view().is_empty());
    let usual = if table.method == Method::Lr1 { "accepting" } else { "most" };
    let settings = &table.grammar.settings;
    match settings
        .define("lr.default-reduction")
        .or(settings.define("lr.default-reductions"))
        .unwrap_or(usual)
    {
        "accepting" => None,
        "consistent" => only,
        _ if table.shift(Cell { state, terminal: Terminal::ERROR }).is_some() => None,
        _ => only.or_else(|| table.commonest_reduction(state)),
    }
}

impl Machine<'_> {
    /// Notes whether the lookahead has been read. With `%define parse.lac full`, it is tried at once.
    #[inline]
    pub(in crate::parse) fn read_as_yacc(&mut self, cell: Cell, entry: Entry) -> Entry {
        if self.parser.ignores_lookahead(cell.state)
            || std::mem::replace(&mut self.yacc.has_lookahead, true) && self.top != self.settled
        {
            return entry;
        }
        let reduces = matches!(entry, Entry::Default(_) | Entry::Act(Action::Reduce(_)));
        let is_tried = reduces && self.parser.grammar().settings.define("parse.lac") == Some("full");
        if is_tried && !Probe::new(self.top).feed(&self.run, cell.terminal, &mut self.work) {
            Entry::Blank
        } else {
            entry
        }
    }

    #[inline]
    pub(in crate::parse) fn run_macros(&mut self, rule: RuleId) {
        let macros = self.parser.grammar().rules[rule].macros;
        if macros.error_ok {
            self.yacc.quiet_for = 0;
        }
        if macros.clear_input
            && std::mem::take(&mut self.yacc.has_lookahead)
            && self.cell().terminal != Terminal::END
        {
            self.discard();
            self.settle();
        }
    }

    pub(in crate::parse) fn recover_as_yacc(&mut self) -> Flow {
        let stop = |why: &str| Err(Ending::Stopped(why.into()));
        let depth = self.run.depth(self.top);
        let earlier =
            self.yacc.last_error.filter(|&(place, shallowest, _)| place == self.place && shallowest <= depth);
        let (place, shallowest, repeats) = earlier.unwrap_or((self.place, depth, 0));
        self.yacc.last_error = Some((place, shallowest, repeats + 1));
        if repeats == YaccStatus::PATIENCE {
            return stop(
                "the same error comes again and again: an action calls yyerrok, and nothing reads the bad token",
            );
        }
        if self.yacc.quiet_for == 0 {
            self.report(None)
        } else {
            self.record(Event::QuietError)
        }
        if self.yacc.quiet_for == YaccStatus::QUIET_SHIFTS {
            if self.cell().terminal == Terminal::END {
                return stop("the input ended before yacc had recovered");
            }
            self.discard();
            self.yacc.has_lookahead = false;
        }
        self.yacc.quiet_for = YaccStatus::QUIET_SHIFTS;
        loop {
            if let Some(target) = self.parser.table.shift(Cell { terminal: Terminal::ERROR, ..self.cell() }) {
                self.record(Event::ShiftError(target));
                self.push_supplied(target, Terminal::ERROR);
                return Ok(());
            }
            if self.run.depth(self.top) == 0 {
                return stop("no state on the stack shifts `error`, so yacc gives up");
            }
            self.record(Event::Pop);
            self.pop();
        }
    }
}
