//! The LR driver: look in the cell, and shift, reduce, accept or recover.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

use super::loops::LoopGuard;
use super::recovery::{Edit, RoutineCalls, YaccStatus};
use super::run::{Added, Content, Node, Place};
use super::{Ending, Entry, Event, Label, NodeId, Parser, Recovery, Run, Step, SyntaxError};
use crate::base::{Index, words};
use crate::grammar::{Move, Nonterminal, RoutineId, RuleId, Terminal};
use crate::input::Input;
use crate::table::{Action, Cell, StateId};

/// Something other than the default, to be done at one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Ignored unless the automaton has this move there.
    Move(Move),
    /// Which of the equally cheap repairs to take.
    Repair(usize),
}

/// By step.
pub type Choices = BTreeMap<usize, Choice>;

/// `Err` ends the parse.
pub(super) type Flow = Result<(), Ending>;

pub(super) struct Machine<'a> {
    pub run: Run,
    pub parser: &'a Parser,
    pub choices: &'a Choices,
    pub top: NodeId,
    pub place: Place,
    /// The stack as it was when the lookahead came up.
    pub settled: NodeId,
    pub step_count: usize,
    /// The trial moves that recovery has made.
    pub work: usize,
    pub yacc: YaccStatus,
    pub calls: RoutineCalls,
    /// What is left of the repair under way.
    pub edits: VecDeque<Edit>,
    guard: LoopGuard,
    keeps_steps: bool,
}

impl Parser {
    /// Parses and keeps every step.
    pub fn trace(self: &Arc<Self>, input: Arc<Input>, choices: &Choices) -> Run {
        Machine::new(self, input, choices, true).finish()
    }

    /// Parses for the tree and the errors alone.
    pub fn parse(self: &Arc<Self>, input: Arc<Input>) -> Run {
        Machine::new(self, input, &Choices::new(), false).finish()
    }
}

impl<'a> Machine<'a> {
    fn new(parser: &'a Arc<Parser>, input: Arc<Input>, choices: &'a Choices, keeps_steps: bool) -> Self {
        let top = NodeId::default();
        let mut nodes = Vec::with_capacity(4 * input.tokens.len());
        nodes.push(Node {
            state: StateId::START,
            below: top,
            depth: 0,
            content: Content::Assumed(Nonterminal::ACCEPT),
        });
        let run = Run {
            parser: parser.clone(),
            input,
            steps: Vec::new(),
            errors: Vec::new(),
            ending: Ending::Rejected,
            top,
            skipped: BTreeSet::new(),
            looping: Vec::new(),
            nodes: nodes.into(),
            added: Vec::new(),
        };
        Self {
            run,
            parser,
            choices,
            top,
            place: Place::default(),
            settled: top,
            step_count: 0,
            work: 0,
            yacc: YaccStatus::default(),
            calls: RoutineCalls::default(),
            edits: VecDeque::new(),
            guard: LoopGuard::NEW,
            keeps_steps,
        }
    }

    fn finish(mut self) -> Run {
        let most_steps = self.parser.limits.most_steps();
        let ending = loop {
            if self.step_count > most_steps {
                break Ending::past_step_limit(most_steps);
            }
            if let Err(ending) = self.step() {
                break ending;
            }
        };
        if let Ending::Stopped(_) = ending {
            self.record(Event::Stop);
        }
        Run { ending, top: self.top, ..self.run }
    }

    #[inline]
    pub fn cell(&self) -> Cell {
        Cell { state: self.run.state(self.top), terminal: self.run.terminal(self.place) }
    }

    #[inline]
    fn step(&mut self) -> Flow {
        if !self.edits.is_empty() {
            self.apply_edits();
        }
        let cell = self.cell();
        let mut entry = self.parser.entry(cell);
        if self.parser.recovery == Recovery::Yacc {
            entry = self.read_as_yacc(cell, entry);
        }
        if let Some(chosen) = self.chosen_action(cell) {
            // A loop that the user steers is no endless one.
            self.guard = LoopGuard::NEW;
            entry = Entry::Act(chosen);
        }
        match entry {
            Entry::Act(Action::Shift(target)) => self.shift(target, cell.terminal),
            Entry::Act(Action::Reduce(rule)) => self.reduce_and_watch(rule, Event::Reduce(rule)),
            Entry::Default(rule) => self.reduce_and_watch(rule, Event::DefaultReduce(rule)),
            Entry::Act(Action::Accept) => self.accept(),
            Entry::Routine(routine) => self.recovering(|machine| machine.call(routine)),
            Entry::Blank | Entry::Act(Action::Error) => self.recovering(Self::recover),
        }
    }

    #[inline]
    fn chosen_action(&self, cell: Cell) -> Option<Action> {
        let &Choice::Move(wanted) = self.choices.get(&self.step_count)? else { return None };
        let is_wanted = |action: &Action| action.as_move(cell.terminal) == Some(wanted);
        self.parser.table.automaton.candidates(cell).into_iter().find(is_wanted)
    }

    fn recovering(&mut self, strategy: impl FnOnce(&mut Self) -> Flow) -> Flow {
        strategy(self)?;
        self.settle();
        self.check_work()
    }

    fn recover(&mut self) -> Flow {
        match self.parser.recovery {
            Recovery::None | Recovery::Routines => {
                self.report(None);
                Err(Ending::Rejected)
            }
            Recovery::Panic => self.panic(),
            Recovery::Yacc => self.recover_as_yacc(),
            Recovery::Repair => self.repair(),
        }
    }

    /// Keeps many errors on a deep stack from taking quadratic time.
    pub fn can_afford(&self, more_work: usize) -> bool {
        let allowed = (200 * self.run.input.tokens.len())
            .saturating_add(self.parser.limits.repair_budget.saturating_mul(400));
        self.work + more_work <= allowed.max(50_000_000)
    }

    pub fn check_work(&self) -> Flow {
        if !self.can_afford(0) {
            return Err(Ending::Stopped(
                "recovery has used up its budget for this input; --repair-budget raises it".into(),
            ));
        }
        Ok(())
    }

    #[inline]
    pub fn record(&mut self, event: Event) {
        self.step_count += 1;
        if self.keeps_steps {
            self.run.steps.push(Step { top: self.top, place: self.place, event });
        }
    }

    pub fn report(&mut self, routine: Option<RoutineId>) {
        let (step, place, settled) = (self.step_count, self.place, self.settled);
        let error = SyntaxError {
            step,
            place,
            settled,
            routine,
            repairs: Vec::new(),
            chosen_repair: 0,
            is_out_of_budget: false,
        };
        self.run.errors.push(error);
        self.record(routine.map_or(Event::Error, Event::Routine));
    }

    pub fn accept(&mut self) -> Flow {
        self.record(Event::Accept);
        Err(Ending::Accepted)
    }

    #[inline]
    pub fn settle(&mut self) {
        (self.settled, self.guard) = (self.top, LoopGuard::NEW);
    }

    #[inline]
    fn shift(&mut self, target: StateId, terminal: Terminal) -> Flow {
        self.record(Event::Shift(target));
        self.push(target, Content::Token(self.place));
        self.place = self.run.after(self.place);
        self.yacc.note_shift();
        self.edits.pop_front();
        if terminal == Terminal::END {
            return self.watch_for_loop();
        }
        self.settle();
        Ok(())
    }

    #[inline]
    fn reduce_and_watch(&mut self, rule: RuleId, event: Event) -> Flow {
        self.record(event);
        self.reduce(rule);
        if self.parser.recovery == Recovery::Yacc {
            self.run_macros(rule);
        }
        self.watch_for_loop()
    }

    #[inline]
    fn watch_for_loop(&mut self) -> Flow {
        let Node { state, below, depth, .. } = self.run.nodes[self.top];
        // A choice that is still to come may lead out of it.
        if self.guard.closes_loop(self.run.state(below), state, depth as usize)
            && self.choices.range(self.step_count..).next().is_none()
        {
            Err(self.looping())
        } else {
            Ok(())
        }
    }

    #[cold]
    fn looping(&self) -> Ending {
        let rule = |node: &Node| if let Content::Rule(rule, _) = node.content { Some(rule) } else { None };
        let mut rules: Vec<_> = self.run.nodes.iter().rev().take(self.guard.age).filter_map(rule).collect();
        rules.sort_unstable();
        rules.dedup();
        let rules = words::list(rules.iter().map(|&rule| self.parser.grammar().rule_text(rule)), "and", 4);
        let doing =
            if rules.is_empty() { "shifting the end marker".into() } else { format!("reducing by {rules}") };
        Ending::Stopped(format!("the parser would go on {doing} for ever, without reading a token"))
    }

    #[inline]
    pub fn push(&mut self, state: StateId, content: Content) {
        let depth = self.run.nodes[self.top].depth + 1;
        self.top = self.run.nodes.push(Node { state, below: self.top, depth, content });
    }

    pub fn push_supplied(&mut self, state: StateId, terminal: Terminal) {
        let token = self.supplied(terminal, self.place);
        self.push(state, Content::Token(token));
    }

    #[inline]
    pub fn pop(&mut self) {
        self.top = self.run.nodes[self.top].below;
    }

    #[inline]
    pub fn reduce(&mut self, id: RuleId) {
        let (last, rule) = (self.top, &self.parser.grammar().rules[id]);
        rule.rhs.iter().for_each(|_| self.pop());
        let target = self.parser.table.automaton.goto(self.run.state(self.top), rule.lhs);
        self.push(
            target.expect("the state in which a rule began has a goto on its left side"),
            Content::Rule(id, last),
        );
    }

    /// Drops the lookahead, as a step of its own.
    pub fn discard(&mut self) {
        self.record(Event::Discard);
        self.skip();
    }

    pub fn skip(&mut self) {
        if let Label::Token(terminal, at) = self.run.token(self.place) {
            self.run.skipped.extend(at.filter(|_| terminal != Terminal::END));
        }
        self.place = self.run.after(self.place);
    }

    /// A made-up token with `next` after it.
    pub fn supplied(&mut self, terminal: Terminal, next: Place) -> Place {
        self.add(terminal, self.run.position(next), true, next)
    }

    pub fn add(&mut self, terminal: Terminal, at: usize, is_supplied: bool, next: Place) -> Place {
        let remaining = self.run.remaining_count(next) as u32 + 1;
        self.run.added.push(Added { terminal, at: at as u32, is_supplied, next, remaining });
        Place::new(self.run.input.tokens.len() + self.run.added.len())
    }
}
