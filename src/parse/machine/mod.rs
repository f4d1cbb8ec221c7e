//! A parse under way: its stack, its remaining input, and the operations on them.
//!
//! The stack is a linked list of nodes that are never changed. Here is `( x )` under
//! `S : '(' S ')' | 'x'`:
//!
//! ```text
//! states     input     action             new node   below   content
//! 0          ( x ) $   shift 2            n1         n0      (
//! 0 2          x ) $   shift 3            n2         n1      x
//! 0 2 3          ) $   reduce S → x       n3         n1      S → x, last child n2
//! 0 2 4          ) $   shift 5            n4         n3      )
//! 0 2 4 5          $   reduce S → ( S )   n5         n0      S → ( S ), last child n4
//! 0 1              $   accept
//! ```
//!
//! A popped node still points to the one below it. So n4 alone stands for the whole stack `0 2 4 5`, even
//! when the parse is over, and the children of n5 are n4 and the two nodes below it, n3 and n1. The
//! remaining input is a linked list in the same way: a token that recovery adds points to the [`Place`]
//! after it. A [`Step`] therefore needs only one node and one place.
//!
//! Invariants:
//!
//! - The states on the stack are a path through the automaton from the start state. Every push follows a
//!   transition, in recovery too, so every reduction finds its goto.
//! - A step is recorded before it is carried out, and so shows the stack and input that it acts on.

pub(super) mod budgets;
pub(super) mod routine_calls;
mod yacc_status;

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::events::{Edit, Ending, Event, Place, Step, SyntaxError};
use super::parser::{Parser, Recovery, sole_reduction};
use super::run::glr::GlrRecord;
use super::run::{AddedToken, Content, Node, Run};
use super::tree::{Forest, Label};
use crate::base::{Budget, Index, make_room};
use crate::grammar::{Jump, Move, RoutineId, RuleId, Terminal};
use crate::input::Input;
use crate::table::{Cell, LoopDetector, NodeId, StateId, TrialStack};
use routine_calls::RoutineCalls;
use yacc_status::YaccStatus;

/// Something other than the default, to be done at one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    /// Ignored unless the automaton has this move there.
    Move(Move),
    /// Which of the equally cheap repairs to take.
    Repair(usize),
}

/// By step.
pub(crate) type Choices = BTreeMap<usize, Choice>;

/// How a GLR grammar is parsed. Any other has one stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stacks {
    Split,
    /// Each conflict goes the way that it would without `%glr-parser`.
    One,
}

/// `Ok` lets the parse go on. `Err` ends it, also by accepting.
pub(super) type StepResult = Result<(), Ending>;

pub(super) struct Machine<'a> {
    pub(super) run: Run,
    pub(super) parser: &'a Parser,
    pub(super) choices: &'a Choices,
    pub(super) top: NodeId,
    pub(super) place: Place,
    /// The stack as it was when the lookahead came up, before the reductions that it led to.
    pub(super) top_before_reductions: NodeId,
    pub(super) step_count: usize,
    /// For recovery, in trial moves.
    pub(super) budget: Budget<'static>,
    /// For the stacks of a GLR parse, while there are several.
    pub(super) split_budget: Budget<'static>,
    pub(super) yacc: YaccStatus,
    pub(super) routine_calls: RoutineCalls,
    /// What is left of the repair under way.
    pub(super) pending_edits: VecDeque<Edit>,
    /// A GLR parser runs no action while its stack is split. This is the first jump among those that it put off.
    pub(super) deferred_jump: Option<(RuleId, Jump)>,
    /// The positions at which a trace shows a rule's `%?{ }` to be false.
    pub(super) false_predicates: FxHashSet<(usize, RuleId)>,
    pub(super) loop_detector: LoopDetector,
    /// Otherwise they are only counted.
    pub(super) keeps_steps: bool,
}

impl<'a> Machine<'a> {
    /// The steps are kept if there are `choices`, even none.
    pub(super) fn new(
        parser: &'a Arc<Parser>,
        input: Arc<Input>,
        choices: Option<&'a Choices>,
        stacks: Stacks,
    ) -> Self {
        static NO_CHOICES: Choices = Choices::new();
        let mut run = Run::at_start(parser.clone(), input);
        if parser.grammar().settings.is_glr && stacks == Stacks::Split {
            run.glr = Some(GlrRecord::default());
        }
        Self {
            budget: budgets::for_recovery(&run.input, &parser.limits),
            split_budget: budgets::for_splits(&run.input),
            run,
            parser,
            choices: choices.unwrap_or(&NO_CHOICES),
            top: NodeId::BOTTOM,
            place: Place::default(),
            top_before_reductions: NodeId::BOTTOM,
            step_count: 0,
            yacc: YaccStatus::default(),
            routine_calls: RoutineCalls::default(),
            pending_edits: VecDeque::new(),
            deferred_jump: None,
            false_predicates: FxHashSet::default(),
            loop_detector: LoopDetector::NEW,
            keeps_steps: choices.is_some(),
        }
    }

    pub(super) fn accept(&mut self) -> StepResult {
        self.record(Event::Accept);
        Err(Ending::Accepted)
    }

    /// Notes that the parser starts afresh on a lookahead, after a shift or after recovery.
    #[inline]
    pub(super) fn note_new_lookahead(&mut self) {
        self.top_before_reductions = self.top;
        self.loop_detector = LoopDetector::NEW;
    }

    /// Whether the table would go on to shift the lookahead, or to accept.
    pub(super) fn lookahead_fits(&mut self) -> bool {
        TrialStack::new(self.top).try_token(&self.run, self.lookahead(), &self.budget)
    }

    /// Reports a syntax error at the lookahead, as a step of its own.
    pub(super) fn report_error(&mut self, routine: Option<RoutineId>) {
        self.run.errors.push(self.error_at_lookahead(routine));
        self.record(routine.map_or(Event::Error, Event::Routine));
    }

    pub(super) fn error_at_lookahead(&self, routine: Option<RoutineId>) -> SyntaxError {
        SyntaxError::new(self.step_count, self.place, self.top_before_reductions, routine)
    }

    pub(super) fn check_budget(&self) -> StepResult {
        if !self.budget.is_spent() {
            return Ok(());
        }
        Err(Ending::Stopped(
            "recovery has used up its budget for this input; --repair-budget raises it".into(),
        ))
    }

    pub(super) fn glr_record(&mut self) -> &mut GlrRecord {
        self.run.glr.get_or_insert_default()
    }

    /// Whether a real parser could have made the parse so far. None recovers by routines, panic mode or repair.
    pub(super) fn is_as_built(&self) -> bool {
        self.has_real_recovery() || self.run.errors.is_empty()
    }

    pub(super) fn has_real_recovery(&self) -> bool {
        matches!(self.parser.recovery, Recovery::None | Recovery::Yacc)
    }

    /// Whether the tokens of a trace have run out. After an error, the strategies that make up tokens take
    /// that for the end of the input.
    pub(super) fn lacks_lookahead(&self) -> bool {
        self.run.replays_part_of_input() && self.run.remaining_count(self.place) == 0 && self.is_as_built()
    }

    pub(super) fn out_of_tokens() -> Ending {
        Ending::Stopped("the traced parser read no further, so the rest of the input is not known".into())
    }

    /// Whether the lookahead stands for the lexer's `YYerror`, and the state is one that looks at it.
    pub(super) fn reads_lexer_error(&self) -> bool {
        self.run.input.is_lexer_error(self.run.position(self.place))
            && sole_reduction(&self.parser.table, self.cell().state).is_none()
    }
}

/// The operations on the stack and the input, which the driver and the recovery strategies share.
impl Machine<'_> {
    #[inline]
    pub(super) fn cell(&self) -> Cell {
        Cell { state: self.run.state(self.top), terminal: self.lookahead() }
    }

    #[inline]
    pub(super) fn lookahead(&self) -> Terminal {
        self.run.terminal(self.place)
    }

    /// How many symbols the stack holds.
    pub(super) fn depth(&self) -> usize {
        self.run.depth(self.top)
    }

    #[inline]
    pub(super) fn record(&mut self, event: Event) {
        self.step_count += 1;
        if self.keeps_steps {
            make_room(&mut self.run.steps);
            self.run.steps.push(Step { top: self.top, place: self.place, event });
        }
    }

    #[inline]
    pub(super) fn push(&mut self, state: StateId, content: Content) {
        let depth = self.run.nodes[self.top].depth + 1;
        self.run.nodes.make_room();
        self.top = self.run.nodes.push(Node { state, below: self.top, depth, content });
    }

    /// Pushes a made-up token, and leaves the input as it is.
    pub(super) fn push_supplied(&mut self, state: StateId, terminal: Terminal) {
        let token = self.add_supplied(terminal);
        self.push(state, Content::Token(token));
    }

    #[inline]
    fn pop(&mut self) {
        self.top = self.run.nodes[self.top].below;
    }

    /// Pops a tree that no rule will take in.
    pub(super) fn throw_away_top(&mut self) {
        let labels = self.run.bottom_up(self.top.index());
        self.run.popped_tokens += labels.filter(|label| matches!(label, Label::Token(..))).count();
        self.pop();
    }

    /// The same, as a step of its own.
    pub(super) fn pop_step(&mut self) {
        self.record(Event::Pop);
        self.throw_away_top();
    }

    #[inline]
    pub(super) fn reduce(&mut self, id: RuleId) {
        let rule = &self.parser.grammar().rules[id];
        let last_child = self.top;
        for _ in 0..rule.rhs.len() {
            self.pop();
        }
        let target = self.parser.table.automaton.goto(self.run.state(self.top), rule.lhs);
        let target = target.expect("the state in which a rule began has a goto on its left side");
        self.push(target, Content::Rule { rule: id, last_child });
    }

    /// Drops the lookahead.
    pub(super) fn discard(&mut self) {
        if let Label::Token(terminal, Some(position)) = self.run.token(self.place)
            && terminal != Terminal::END
        {
            self.run.skipped.insert(position);
        }
        self.place = self.run.after(self.place);
    }

    /// Drops the lookahead, as a step of its own.
    pub(super) fn discard_step(&mut self) {
        self.record(Event::Discard);
        self.discard();
    }

    /// Puts a made-up token in front of the input.
    pub(super) fn insert(&mut self, terminal: Terminal) {
        self.place = self.add_supplied(terminal);
    }

    /// Exchanges the lookahead and the token after it. Places never change, so both are copied.
    pub(super) fn swap(&mut self) {
        let first = self.place;
        let second = self.run.after(first);
        let rest = self.run.after(second);
        let first_and_rest = self.add_copy(first, rest);
        self.place = self.add_copy(second, first_and_rest);
    }

    /// The place of a made-up token that has the remaining input after it.
    fn add_supplied(&mut self, terminal: Terminal) -> Place {
        self.run.add_token(AddedToken {
            terminal,
            position: self.run.position(self.place) as u32,
            is_supplied: true,
            next: self.place,
            remaining_count: self.run.remaining_count(self.place) as u32 + 1,
        })
    }

    /// The place of a copy of the token at `original` that has `next` after it.
    fn add_copy(&mut self, original: Place, next: Place) -> Place {
        self.run.add_token(AddedToken {
            terminal: self.run.terminal(original),
            position: self.run.position(original) as u32,
            is_supplied: matches!(self.run.token(original), Label::Supplied(_)),
            next,
            remaining_count: self.run.remaining_count(next) as u32 + 1,
        })
    }
}
