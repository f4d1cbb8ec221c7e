//! The LR driver: look in the cell, and shift, reduce, accept or recover.
//!
//! Every parse ends. Moves that read nothing are watched for a loop, recovery has a budget, and the steps have a
//! limit. Steps are counted even when they are not kept, so tracing does not change how a parse ends.

use super::machine::{Choice, Machine, StepResult};
use super::run::{Content, Node};
use super::{Ending, Entry, Event, Recovery, Run};
use crate::base::words;
use crate::grammar::{RuleId, Terminal};
use crate::table::{Action, Cell, LoopDetector, StateId};

impl Machine<'_> {
    pub(super) fn run_to_end(mut self, mut step: impl FnMut(&mut Self) -> StepResult) -> Run {
        let most_steps = self.parser.most_steps(&self.run.input);
        let ending = loop {
            if self.step_count > most_steps {
                break Ending::past_step_limit(most_steps);
            }
            if let Err(ending) = step(&mut self) {
                break ending;
            }
        };
        if let Ending::Stopped(_) = ending {
            self.record(Event::Stop);
        }
        self.run.ending = ending;
        self.run.top = self.top;
        self.run
    }

    #[inline]
    pub(super) fn step(&mut self) -> StepResult {
        let (entry, lookahead) = self.look_up();
        self.perform_on(entry, lookahead)
    }

    /// The first half of a step: what the parser will act on. It applies pending edits and notes that the lookahead
    /// has been read, so it must be called just once for each step.
    pub(super) fn next_entry(&mut self) -> Entry {
        self.look_up().0
    }

    /// The second half of a step, for a caller that may put another entry in place of the parser's.
    pub(super) fn perform(&mut self, entry: Entry) -> StepResult {
        self.perform_on(entry, self.lookahead())
    }

    #[inline(always)]
    fn look_up(&mut self) -> (Entry, Terminal) {
        if !self.pending_edits.is_empty() {
            self.apply_edits();
        }
        let cell = self.cell();
        let mut entry = self.parser.entry(cell);
        if self.parser.recovery == Recovery::Yacc {
            entry = self.read_as_yacc(cell, entry);
        }
        if let Some(chosen) = self.chosen_action(cell) {
            // The detector's proof holds only while the table decides every move.
            self.loop_detector = LoopDetector::NEW;
            entry = Entry::Act(chosen);
            if self.parser.table.action(cell) != Some(chosen) {
                self.run.departures.push(self.step_count);
            }
        }
        (entry, cell.terminal)
    }

    #[inline(always)]
    fn perform_on(&mut self, entry: Entry, lookahead: Terminal) -> StepResult {
        match entry {
            Entry::Act(Action::Shift(target)) => self.shift_step(target, lookahead),
            Entry::Act(Action::Reduce(rule)) => self.reduce_step(rule, Event::Reduce(rule)),
            Entry::Default(rule) => self.reduce_step(rule, Event::DefaultReduce(rule)),
            Entry::Act(Action::Accept) => self.accept(),
            Entry::Routine(routine) => self.recover(Some(routine)),
            Entry::Blank | Entry::Act(Action::Error) => self.recover(None),
        }
    }

    #[inline]
    fn chosen_action(&self, cell: Cell) -> Option<Action> {
        let &Choice::Move(wanted) = self.choices.get(&self.step_count)? else { return None };
        let candidates = self.parser.table.automaton.candidates(cell);
        candidates.into_iter().find(|action| action.as_move(cell.terminal) == Some(wanted))
    }

    #[inline]
    fn shift_step(&mut self, target: StateId, terminal: Terminal) -> StepResult {
        self.record(Event::Shift(target));
        self.push(target, Content::Token(self.place));
        self.place = self.run.after(self.place);
        self.yacc.note_shift();
        // If a repair is under way, `apply_edits` has left the `Keep` of this token in front.
        self.pending_edits.pop_front();
        // The end marker stays in the input, so shifting it reads nothing.
        if terminal == Terminal::END {
            return self.check_for_loop();
        }
        self.note_new_lookahead();
        Ok(())
    }

    #[inline]
    fn reduce_step(&mut self, rule: RuleId, event: Event) -> StepResult {
        self.record(event);
        self.reduce(rule);
        if self.parser.recovery == Recovery::Yacc {
            self.run_macros(rule);
        }
        self.check_for_loop()
    }

    /// To be called after each move that reads nothing.
    #[inline]
    fn check_for_loop(&mut self) -> StepResult {
        let Node { state, below, depth, .. } = self.run.nodes[self.top];
        if !self.loop_detector.closes_loop(self.run.state(below), state, depth as usize) {
            return Ok(());
        }
        // A choice that is still to come may lead out of the loop.
        if self.choices.range(self.step_count..).next().is_some() {
            return Ok(());
        }
        Err(self.loop_ending())
    }

    #[cold]
    fn loop_ending(&self) -> Ending {
        // Each move of the loop made one node, so the newest nodes tell its rules.
        let mut rules = Vec::new();
        for node in self.run.nodes.iter().rev().take(self.loop_detector.moves_since_checkpoint) {
            if let Content::Rule { rule, .. } = node.content {
                rules.push(rule);
            }
        }
        rules.sort_unstable();
        rules.dedup();
        let doing = if rules.is_empty() {
            "shifting the end marker".to_owned()
        } else {
            let texts = rules.iter().map(|&rule| self.parser.grammar().rule_text(rule));
            format!("reducing by {}", words::list(texts, "and", 4))
        };
        Ending::Stopped(format!("the parser would go on {doing} for ever, without reading a token"))
    }
}
