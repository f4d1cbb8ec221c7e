//! The record of one parse. The machine's module shows how its nodes are both stacks and trees.

pub(super) mod glr;
mod intervention;
pub(super) mod replay;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::events::{Ending, Event, HiddenError, Place, Step, SyntaxError};
use super::parser::{Entry, Parser};
use super::tree::{Forest, Label, Tree};
use crate::base::{Index, IndexVec};
use crate::grammar::{Grammar, Move, Nonterminal, RoutineId, Rule, RuleId, Terminal};
use crate::input::Input;
use crate::table::{Action, Cell, LinkedStacks, NodeId, StackNode, StateId, Table, TrialStack};
use glr::GlrRecord;
pub(crate) use intervention::{Cause, Intervention};
use replay::{Difference, Parting, Replay};

#[derive(Clone, Copy, Debug)]
pub(super) enum Content {
    Token(Place),
    /// The other children are below the last one. For an empty rule `last_child` means nothing.
    Rule {
        rule: RuleId,
        last_child: NodeId,
    },
    Assumed(Nonterminal),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) state: StateId,
    pub(super) below: NodeId,
    pub(super) depth: u32,
    pub(super) content: Content,
}

/// A token that recovery put in front of the remaining input.
#[derive(Clone, Copy, Debug)]
pub(super) struct AddedToken {
    pub(super) terminal: Terminal,
    /// Its index in the input, or that of the token which it was put before.
    pub(super) position: u32,
    /// Made up, as opposed to moved.
    pub(super) is_supplied: bool,
    pub(super) next: Place,
    /// The tokens from this one up to the end marker.
    pub(super) remaining_count: u32,
}

/// The second half of a reduction. Popping the handle exposes a state, whose GOTO entry is then pushed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goto {
    pub(crate) exposed: StateId,
    pub(crate) nonterminal: Nonterminal,
    pub(crate) target: StateId,
}

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) parser: Arc<Parser>,
    pub(crate) input: Arc<Input>,
    /// Empty if the run was not asked to keep them.
    pub(crate) steps: Vec<Step>,
    pub(crate) errors: Vec<SyntaxError>,
    pub(crate) hidden_errors: Vec<HiddenError>,
    /// In order.
    pub(crate) interventions: Vec<Intervention>,
    /// `None` unless the steps were held against a real parser's trace.
    pub(crate) replay: Option<Replay>,
    pub(crate) ending: Ending,
    /// The top of the stack at the end.
    pub(crate) top: NodeId,
    /// The positions of the input's tokens that recovery threw away unread.
    pub(crate) skipped: BTreeSet<usize>,
    /// How many of the input's tokens recovery threw away after they were read.
    pub(crate) popped_tokens: usize,
    /// The steps, in order, at which a choice made the parse do something else than the parser would.
    pub(crate) departures: Vec<usize>,
    /// `None` unless the input was parsed as GLR.
    pub(crate) glr: Option<GlrRecord>,
    /// The routines that were stopped because they would loop.
    pub(super) looping_routines: Vec<RoutineId>,
    pub(super) nodes: IndexVec<NodeId, Node>,
    added_tokens: Vec<AddedToken>,
}

impl Run {
    /// A run that has taken no step.
    pub(super) fn at_start(parser: Arc<Parser>, input: Arc<Input>) -> Self {
        let mut nodes = IndexVec::default();
        nodes.push(Node {
            state: StateId::START,
            below: NodeId::BOTTOM,
            depth: 0,
            content: Content::Assumed(Nonterminal::ACCEPT),
        });
        Self {
            parser,
            input,
            steps: Vec::new(),
            errors: Vec::new(),
            hidden_errors: Vec::new(),
            interventions: Vec::new(),
            replay: None,
            ending: Ending::Rejected,
            top: NodeId::BOTTOM,
            skipped: BTreeSet::new(),
            popped_tokens: 0,
            departures: Vec::new(),
            glr: None,
            looping_routines: Vec::new(),
            nodes,
            added_tokens: Vec::new(),
        }
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        self.parser.grammar()
    }

    /// Accepted, and with no error on the way.
    pub(crate) fn is_clean(&self) -> bool {
        self.ending == Ending::Accepted && self.error_count() == 0
    }

    #[inline]
    pub(crate) fn state(&self, node: NodeId) -> StateId {
        self.nodes[node].state
    }

    /// How many symbols the stack holds, up to `node`.
    pub(crate) fn depth(&self, node: NodeId) -> usize {
        self.nodes[node].depth as usize
    }

    pub(crate) fn greatest_depth(&self) -> usize {
        self.nodes.iter().map(|node| node.depth as usize).max().unwrap_or(0)
    }

    /// The stack from `top` down to the bottom.
    pub(crate) fn stack(&self, top: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        std::iter::successors(Some(top), |&node| (node != NodeId::BOTTOM).then(|| self.nodes[node].below))
    }

    /// The states on the stack, from the bottom up.
    pub(crate) fn states(&self, top: NodeId) -> Vec<StateId> {
        TrialStack::new(top).states(self)
    }

    /// The cell that the parser looks at in a step.
    pub(crate) fn cell(&self, step: Step) -> Cell {
        Cell { state: self.state(step.top), terminal: self.terminal(step.place) }
    }

    /// `None` unless the step is a reduction.
    pub(crate) fn goto(&self, step: Step) -> Option<Goto> {
        let rule = &self.grammar().rules[step.event.rule()?];
        let exposed = self.state(self.stack(step.top).nth(rule.rhs.len())?);
        let target = self.parser.table.automaton.goto(exposed, rule.lhs)?;
        Some(Goto { exposed, nonterminal: rule.lhs, target })
    }

    /// As [`Self::goto`], but `None` also if the rule's action jumps away, so that nothing is pushed.
    pub(crate) fn goto_taken(&self, index: usize) -> Option<Goto> {
        let step = self.steps[index];
        let jumps = self.grammar().rules[step.event.rule()?].jumps().usual.is_some();
        if jumps && self.is_interrupted_after(index) { None } else { self.goto(step) }
    }

    /// Whether an intervention comes next. A `yyclearin` takes a step of its own in between.
    pub(crate) fn is_interrupted_after(&self, index: usize) -> bool {
        (index + 1..=index + 2).any(|step| self.intervention_at(step).is_some())
    }

    /// The next of the actions that compete in a step's cell, and after the last the first again. The error
    /// that `%nonassoc` puts there is one of them. A GLR parse leaves nothing to choose.
    pub(crate) fn other_action(&self, step: Step) -> Option<Action> {
        if self.glr.is_some() {
            return None;
        }
        let taken = step.event.action()?;
        let cell = self.cell(step);
        let table = &self.parser.table;
        let mut actions = table.competing_actions(cell);
        if actions.len() < 2 {
            return None;
        }
        if let Some(own) = table.action(cell)
            && !actions.contains(&own)
        {
            actions.push(own);
        }
        let next = actions.iter().position(|&action| action == taken).map_or(0, |position| position + 1);
        Some(actions[next % actions.len()])
    }

    pub(super) fn add_token(&mut self, token: AddedToken) -> Place {
        let place = Place::new(self.first_added_place() + self.added_tokens.len());
        self.added_tokens.push(token);
        place
    }

    /// The number after that of the end marker.
    #[inline]
    fn first_added_place(&self) -> usize {
        self.input.tokens.len() + 1
    }

    #[inline]
    fn added_token(&self, place: Place) -> Option<&AddedToken> {
        let index = place.index().checked_sub(self.first_added_place())?;
        Some(&self.added_tokens[index])
    }

    #[inline]
    pub(crate) fn terminal(&self, place: Place) -> Terminal {
        match self.added_token(place) {
            Some(added) => added.terminal,
            None => self.input.terminal(place.index()),
        }
    }

    /// The index in the input that `place` stands at.
    pub(crate) fn position(&self, place: Place) -> usize {
        match self.added_token(place) {
            Some(added) => added.position as usize,
            None => place.index(),
        }
    }

    pub(crate) fn token(&self, place: Place) -> Label {
        match self.added_token(place) {
            Some(added) if added.is_supplied => Label::Supplied(added.terminal),
            _ => Label::Token(self.terminal(place), Some(self.position(place))),
        }
    }

    /// The end marker stays, even when a rule shifts it.
    #[inline]
    pub(super) fn after(&self, place: Place) -> Place {
        match self.added_token(place) {
            Some(added) => added.next,
            None => Place::new(self.input.tokens.len().min(place.index() + 1)),
        }
    }

    /// The length of the remaining input, without the end marker.
    pub(super) fn remaining_count(&self, place: Place) -> usize {
        match self.added_token(place) {
            Some(added) => added.remaining_count as usize,
            None => self.input.tokens.len() - place.index(),
        }
    }

    /// The remaining input, through the end marker.
    pub(crate) fn remaining(&self, place: Place) -> impl Iterator<Item = Place> + Clone {
        std::iter::successors(Some(place), |&place| {
            let next = self.after(place);
            (next != place).then_some(next)
        })
    }

    pub(crate) fn error_at(&self, step: usize) -> Option<&SyntaxError> {
        let index = self.errors.binary_search_by_key(&step, |error| error.step).ok()?;
        Some(&self.errors[index])
    }

    pub(crate) fn hidden_error_at(&self, step: usize) -> Option<&HiddenError> {
        let index = self.hidden_errors.binary_search_by_key(&step, |hidden| hidden.error.step).ok()?;
        Some(&self.hidden_errors[index])
    }

    /// The first step that has the lookahead of `step`, before the reductions that it led to.
    pub(crate) fn first_step_with_lookahead(&self, step: usize) -> usize {
        let step =
            self.glr.as_ref().and_then(|glr| glr.round_of(step)).map_or(step, |round| round.steps.start);
        let is_reduction = |step: &Step| matches!(step.event, Event::Reduce(_) | Event::DefaultReduce(_));
        step - self.steps[..step].iter().rev().take_while(|step| is_reduction(step)).count()
    }

    /// The tree of an input that was accepted with no error.
    pub(crate) fn tree(&self) -> Option<Tree> {
        if !self.is_clean() {
            return None;
        }
        self.tree_at(self.top)
    }

    /// The tree that a node holds, unless panic mode took a part of it for read.
    pub(crate) fn tree_at(&self, root: NodeId) -> Option<Tree> {
        let moves = self.bottom_up(root.index()).map(|label| match label {
            Label::Rule(rule) => Some(Move::Reduce(rule)),
            leaf => leaf.symbol(self.grammar()).terminal().map(Move::Shift),
        });
        Some(Tree::new(self.grammar(), moves.collect::<Option<_>>()?))
    }

    /// [`Self::root`] without the node that only joins several start symbols.
    pub(crate) fn written_root(&self) -> Option<NodeId> {
        let root = self.root()?;
        match self.nodes[root].content {
            Content::Rule { rule, last_child }
                if self.grammar().rules[rule].rhs[..] == [self.grammar().start_of_inputs().into()]
                    && self.grammar().start() != self.grammar().start_of_inputs() =>
            {
                Some(last_child)
            }
            _ => Some(root),
        }
    }

    /// The roots of the trees on the stack, from the bottom up.
    pub(crate) fn roots(&self, top: NodeId) -> Vec<usize> {
        self.roots_near_top(top, usize::MAX)
    }

    pub(super) fn roots_near_top(&self, top: NodeId, most: usize) -> Vec<usize> {
        let mut roots: Vec<_> = self.stack(top).map(Index::index).take(self.depth(top).min(most)).collect();
        roots.reverse();
        roots
    }
}

/// What happened besides the moves of the table.
impl Run {
    /// Where the grammar or the settings part from the trace. A choice of the user's does not count.
    pub(crate) fn parting(&self) -> Option<&Parting> {
        self.replay.as_ref()?.parting.as_ref().filter(|parting| parting.difference != Difference::Choice)
    }

    /// Whether the input is the tokens of a trace whose parser stopped before their end.
    pub(crate) fn replays_part_of_input(&self) -> bool {
        self.replay.is_some() && self.input.is_open_ended()
    }

    pub(crate) fn intervention_at(&self, step: usize) -> Option<&Intervention> {
        let index = self.interventions.binary_search_by_key(&step, |each| each.step).ok()?;
        Some(&self.interventions[index])
    }

    /// The interventions that are errors.
    pub(crate) fn raised_errors(&self) -> impl Iterator<Item = &Intervention> + Clone {
        self.interventions.iter().filter(|each| each.cause.is_fault())
    }

    /// The errors that the table found, and those that came from elsewhere.
    pub(crate) fn error_count(&self) -> usize {
        self.errors.len() + self.raised_errors().count()
    }

    /// Whether the first thing to go wrong is one that the table alone explains.
    pub(crate) fn is_table_at_fault(&self) -> bool {
        match (self.errors.first(), self.interventions.first()) {
            (Some(error), Some(intervention)) => error.step < intervention.step,
            (None, Some(_)) => false,
            (error, None) => error.is_some() || !self.replays_part_of_input(),
        }
    }

    /// The whole tree of an input that was accepted. `YYACCEPT` may leave none.
    pub(crate) fn root(&self) -> Option<NodeId> {
        let grammar = self.grammar();
        let node = self.nodes[self.top];
        let is_start =
            matches!(node.content, Content::Rule { rule, .. } if grammar.rules[rule].lhs == grammar.start());
        let is_early = self.interventions.last().is_some_and(|last| !last.cause.is_fault());
        let is_whole = !is_early || (is_start && node.depth == 1);
        (self.ending == Ending::Accepted && is_whole).then_some(self.top)
    }

    /// The lines of the rules that were reduced and are of some kind.
    pub(crate) fn lines_of_reduced(&self, is_wanted: impl Fn(&Rule) -> bool) -> Vec<usize> {
        let grammar = self.grammar();
        let mut is_reduced = vec![false; grammar.rules.len()];
        for node in self.nodes.iter() {
            if let Content::Rule { rule, .. } = node.content {
                is_reduced[rule.index()] = true;
            }
        }
        let rules = grammar.rules.enumerated().zip(is_reduced);
        let wanted = rules.filter(|&((_, rule), is_reduced)| is_reduced && is_wanted(rule));
        let mut lines: Vec<_> = wanted.map(|((id, _), _)| grammar.rule_line(id)).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    }
}

impl LinkedStacks for Run {
    #[inline]
    fn table(&self) -> &Table {
        &self.parser.table
    }

    #[inline]
    fn node(&self, id: NodeId) -> StackNode {
        let Node { state, below, depth, .. } = self.nodes[id];
        StackNode { state, below, depth }
    }

    /// Default reductions and routines do not count, since they fill cells that are errors.
    #[inline]
    fn action(&self, cell: Cell) -> Option<Action> {
        if let Entry::Act(action) = self.parser.entry(cell) { Some(action) } else { None }
    }
}

impl Forest for Run {
    fn label(&self, node: usize) -> Label {
        match self.nodes[NodeId::new(node)].content {
            Content::Token(place) => self.token(place),
            Content::Rule { rule, .. } => Label::Rule(rule),
            Content::Assumed(nonterminal) => Label::Assumed(nonterminal),
        }
    }

    fn children(&self, node: usize) -> Vec<usize> {
        let Content::Rule { rule, last_child } = self.nodes[NodeId::new(node)].content else {
            return Vec::new();
        };
        // The children were the top of the stack when the rule was reduced.
        self.roots_near_top(last_child, self.grammar().rules[rule].rhs.len())
    }
}
