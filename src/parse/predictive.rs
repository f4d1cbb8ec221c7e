//! The LL(1) parser. Its stack holds what it still expects, and its tree grows downwards.
//!
//! As in the LR machine, nothing is overwritten. Each node knows what is under it on the stack and the
//! step that dealt with it, so any moment can be shown again.

use std::sync::Arc;

use super::{Choice, Choices, Ending, Forest, Label};
use crate::base::{Index, IndexVec, Limits, index_type, make_room, words};
use crate::grammar::{Item, Move, Nonterminal, RuleId, Symbol, Terminal};
use crate::input::Input;
use crate::table::predictive::PredictiveTable;

index_type!(
    /// Node 0 is the end marker at the bottom of the stack, and node 1 the start symbol.
    pub(crate) NodeId
);

impl NodeId {
    const BOTTOM: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    Predict(RuleId),
    Match,
    Accept,
    Error,
    /// Panic mode gives up the symbol on top.
    Pop,
    /// Panic mode drops the lookahead.
    Discard,
    Stop,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub(crate) top: NodeId,
    pub(crate) at: usize,
    pub(crate) event: Event,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    symbol: Symbol,
    below: NodeId,
    depth: u32,
    /// Whether it has been on top of the stack.
    is_reached: bool,
    removal: Option<Removal>,
}

impl Node {
    fn new(symbol: Symbol, below: NodeId, depth: u32) -> Self {
        Self { symbol, below, depth, is_reached: false, removal: None }
    }
}

/// How a node left the stack.
#[derive(Clone, Copy, Debug)]
struct Removal {
    step: u32,
    /// If that step was a prediction, the children are numbered from here on.
    first_child: NodeId,
}

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) table: Arc<PredictiveTable>,
    pub(crate) input: Arc<Input>,
    pub(crate) steps: Vec<Step>,
    /// The steps that report an error.
    pub(crate) errors: Vec<usize>,
    pub(crate) ending: Ending,
    nodes: IndexVec<NodeId, Node>,
}

impl Run {
    pub(crate) const ROOT: usize = 1;

    pub(crate) fn new(table: Arc<PredictiveTable>, input: Arc<Input>, panics: bool, limits: &Limits) -> Self {
        Self::drive(table, input, panics, &Choices::new(), limits)
    }

    /// With no recovery. At the step of a choice to reduce, that rule is predicted, and it must be the cell's.
    pub(super) fn with_choices(
        table: Arc<PredictiveTable>,
        input: Arc<Input>,
        choices: &Choices,
        limits: &Limits,
    ) -> Self {
        Self::drive(table, input, false, choices, limits)
    }

    fn drive(
        table: Arc<PredictiveTable>,
        input: Arc<Input>,
        panics: bool,
        choices: &Choices,
        limits: &Limits,
    ) -> Self {
        let end_marker = Node::new(Terminal::END.into(), NodeId::BOTTOM, 0);
        let root = Node::new(table.grammar.start().into(), NodeId::BOTTOM, 1);
        let latest_expansions = IndexVec::filled(None, table.grammar.nonterminals.len());
        let most_steps = limits
            .most_steps(input.tokens.len(), table.grammar.items.count())
            .min(limits.most_top_down_steps());
        let run = Self {
            table,
            input,
            steps: Vec::new(),
            errors: Vec::new(),
            ending: Ending::Rejected,
            nodes: vec![end_marker, root].into(),
        };
        let driver = Driver {
            run,
            top: NodeId::new(Self::ROOT),
            at: 0,
            panics,
            choices,
            is_recovering: false,
            most_steps,
            latest_expansions,
        };
        driver.run_to_end()
    }

    pub(crate) fn symbol(&self, node: NodeId) -> Symbol {
        self.nodes[node].symbol
    }

    /// How many symbols the stack holds above the end marker, up to `node`.
    pub(crate) fn depth(&self, node: NodeId) -> usize {
        self.nodes[node].depth as usize
    }

    /// The stack from `top` down to the end marker.
    pub(crate) fn stack(&self, top: NodeId) -> impl Iterator<Item = Symbol> + Clone {
        std::iter::successors(Some(top), |&node| (node != NodeId::BOTTOM).then(|| self.nodes[node].below))
            .map(|node| self.symbol(node))
    }

    /// The rule that put the top of the stack there, with the dot before that symbol.
    pub(crate) fn item_on_top(&self, step: usize) -> Option<Item> {
        let top = self.steps[step].top.index();
        // Nodes are numbered as they are made, so the last prediction to start at or before this one made it.
        self.steps[..step].iter().rev().find_map(|earlier| {
            let Event::Predict(rule) = earlier.event else { return None };
            let dot = top.checked_sub(self.nodes[earlier.top].removal?.first_child.index())?;
            Some(Item::new(self.table.grammar.items.first(rule).index() + dot))
        })
    }

    pub(crate) fn greatest_depth(&self) -> usize {
        self.nodes.iter().map(|node| node.depth as usize).max().unwrap_or(0)
    }

    /// The first step that has the lookahead of `step`, before the predictions that it led to.
    pub(crate) fn first_step_with_lookahead(&self, step: usize) -> usize {
        let is_prediction = |step: &Step| matches!(step.event, Event::Predict(_));
        step - self.steps[..step].iter().rev().take_while(|step| is_prediction(step)).count()
    }

    /// The terminals that can start what was on the stack when a step's lookahead came up.
    pub(crate) fn expected(&self, step: usize) -> Vec<Terminal> {
        let grammar = &self.table.grammar;
        let mut front = Vec::new();
        for symbol in self.stack(self.steps[self.first_step_with_lookahead(step)].top) {
            front.push(symbol);
            if !grammar.is_nullable(symbol) {
                break;
            }
        }
        let first = grammar.first_of(&front);
        grammar.in_column_order(first.view()).filter(|&terminal| grammar.can_be_in_input(terminal)).collect()
    }

    /// The tree as it stands before a step.
    pub(crate) fn tree_before(&self, step: usize) -> GrowingTree<'_> {
        GrowingTree { run: self, step }
    }
}

/// A nonterminal's node that was expanded, and where in the input that was.
#[derive(Clone, Copy)]
struct Expansion {
    node: NodeId,
    at: usize,
}

/// A parse under way.
struct Driver<'a> {
    run: Run,
    top: NodeId,
    /// The position of the lookahead.
    at: usize,
    panics: bool,
    choices: &'a Choices,
    /// From an error to the next match, further errors are not reported.
    is_recovering: bool,
    most_steps: usize,
    latest_expansions: IndexVec<Nonterminal, Option<Expansion>>,
}

impl Driver<'_> {
    fn run_to_end(mut self) -> Run {
        loop {
            if let Err(ending) = self.step() {
                return Run { ending, ..self.run };
            }
        }
    }

    /// `Err` ends the parse, also by accepting.
    fn step(&mut self) -> Result<(), Ending> {
        self.run.nodes[self.top].is_reached = true;
        let mut event = self.table_event();
        if event == Event::Error && self.is_recovering {
            event = self.panic_event();
        }
        if let Some(ending) = self.reason_to_stop(event) {
            self.record(Event::Stop);
            return Err(ending);
        }
        self.record(event);
        match event {
            Event::Predict(rule) => self.expand(rule),
            Event::Match => {
                self.pop();
                // The end marker stays, even when a rule matches it.
                self.at = self.run.input.tokens.len().min(self.at + 1);
                self.is_recovering = false;
            }
            Event::Accept => return Err(Ending::Accepted),
            Event::Error => {
                self.run.errors.push(self.run.steps.len() - 1);
                if !self.panics {
                    return Err(Ending::Rejected);
                }
                self.is_recovering = true;
            }
            Event::Pop => self.pop(),
            Event::Discard => self.at += 1,
            Event::Stop => {}
        }
        Ok(())
    }

    fn record(&mut self, event: Event) {
        make_room(&mut self.run.steps);
        self.run.steps.push(Step { top: self.top, at: self.at, event });
    }

    /// Takes the top off the stack, in the step that was just recorded.
    fn pop(&mut self) {
        let step = self.run.steps.len() as u32 - 1;
        let first_child = NodeId::new(self.run.nodes.len());
        let node = &mut self.run.nodes[self.top];
        node.removal = Some(Removal { step, first_child });
        self.top = node.below;
    }

    /// Replaces the top of the stack by the right side of a rule, whose first symbol ends up on top.
    fn expand(&mut self, rule: RuleId) {
        let parent = self.top;
        let Node { below, depth, .. } = self.run.nodes[parent];
        self.pop();
        let rule = &self.run.table.grammar.rules[rule];
        self.latest_expansions[rule.lhs] = Some(Expansion { node: parent, at: self.at });
        let first_child = self.run.nodes.len();
        for (position, &symbol) in rule.rhs.iter().enumerate() {
            let later_siblings = (rule.rhs.len() - 1 - position) as u32;
            let next = if later_siblings == 0 { below } else { NodeId::new(first_child + position + 1) };
            self.run.nodes.make_room();
            self.run.nodes.push(Node::new(symbol, next, depth + later_siblings));
        }
        if !rule.rhs.is_empty() {
            self.top = NodeId::new(first_child);
        }
    }

    fn chosen_rule(&self) -> Option<RuleId> {
        let &Choice::Move(Move::Reduce(rule)) = self.choices.get(&self.run.steps.len())? else { return None };
        Some(rule)
    }

    fn table_event(&self) -> Event {
        let lookahead = self.run.input.terminal(self.at);
        match self.run.symbol(self.top) {
            Symbol::Terminal(expected) if expected != lookahead => Event::Error,
            Symbol::Terminal(_) if self.top == NodeId::BOTTOM => Event::Accept,
            Symbol::Terminal(_) => Event::Match,
            Symbol::Nonterminal(nonterminal) => {
                let rule = self.chosen_rule().or_else(|| self.run.table.prediction(nonterminal, lookahead));
                rule.map_or(Event::Error, Event::Predict)
            }
        }
    }

    /// Gives up a terminal, or a nonterminal that the lookahead may follow. Otherwise drops the lookahead.
    fn panic_event(&self) -> Event {
        let lookahead = self.run.input.terminal(self.at);
        let Node { symbol, depth, .. } = self.run.nodes[self.top];
        if lookahead == Terminal::END {
            return Event::Pop;
        }
        // Giving up the last symbol would leave nothing to parse the rest of the input with.
        if depth <= 1 {
            return Event::Discard;
        }
        let gives_up = match symbol {
            Symbol::Terminal(_) => true,
            Symbol::Nonterminal(nonterminal) => {
                self.run.table.grammar.sets().follow(nonterminal).contains(lookahead)
            }
        };
        if gives_up { Event::Pop } else { Event::Discard }
    }

    fn reason_to_stop(&self, event: Event) -> Option<Ending> {
        // Only the table repeats itself. A choice may lead out of the recursion.
        if let Event::Predict(rule) = event
            && self.chosen_rule().is_none()
            && self.is_left_recursion(self.run.table.grammar.rules[rule].lhs)
        {
            return Some(self.left_recursion_ending());
        }
        // Each node will take a step, and one prediction can make many nodes.
        if self.run.steps.len().max(self.run.nodes.len()) > self.most_steps {
            return Some(Ending::past_step_limit(self.most_steps));
        }
        None
    }

    /// Whether the nonterminal has come up inside its own expansion with no token read. The lookahead is
    /// then the same, so the same predictions would bring it up again and again.
    fn is_left_recursion(&self, nonterminal: Nonterminal) -> bool {
        let Some(earlier) = self.latest_expansions[nonterminal] else { return false };
        // An expansion is finished when the node that was below it has come to the top.
        let below = self.run.nodes[earlier.node].below;
        earlier.at == self.at && !self.run.nodes[below].is_reached
    }

    fn left_recursion_ending(&self) -> Ending {
        let grammar = &self.run.table.grammar;
        let symbol = self.run.symbol(self.top);
        let mut rules_backwards = Vec::new();
        for step in self.run.steps.iter().rev() {
            if let Event::Predict(rule) = step.event {
                rules_backwards.push(grammar.rule_text(rule));
            }
            if self.run.symbol(step.top) == symbol {
                break;
            }
        }
        let rules = words::list(rules_backwards.iter().rev(), "and", 4);
        let name = grammar.label(symbol);
        Ending::Stopped(format!("left recursion: after {rules}, {name} is on top again with no token read"))
    }
}

pub(crate) struct GrowingTree<'a> {
    run: &'a Run,
    step: usize,
}

impl Forest for GrowingTree<'_> {
    fn label(&self, node: usize) -> Label {
        let Node { symbol, removal, .. } = self.run.nodes[NodeId::new(node)];
        let Step { at, event, .. } = match removal {
            Some(removal) if (removal.step as usize) < self.step => self.run.steps[removal.step as usize],
            _ => return Label::Predicted(symbol),
        };
        match (event, symbol) {
            (Event::Predict(rule), _) => Label::Rule(rule),
            (Event::Match, Symbol::Terminal(terminal)) => Label::Token(terminal, Some(at)),
            (_, Symbol::Terminal(terminal)) => Label::Supplied(terminal),
            (_, Symbol::Nonterminal(nonterminal)) => Label::Assumed(nonterminal),
        }
    }

    fn children(&self, node: usize) -> Vec<usize> {
        let Label::Rule(rule) = self.label(node) else { return Vec::new() };
        let Some(removal) = self.run.nodes[NodeId::new(node)].removal else { return Vec::new() };
        let first = removal.first_child.index();
        (first..first + self.run.table.grammar.rules[rule].rhs.len()).collect()
    }
}
