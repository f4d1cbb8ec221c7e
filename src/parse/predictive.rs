//! The LL(1) parser. Its stack holds what it still expects, and its tree grows downwards.
//!
//! As in the LR machine, nothing is overwritten. Each node knows what is under it on the stack and the
//! step that dealt with it, so any moment can be shown again.

use std::sync::Arc;

use super::{Ending, Forest, Label};
use crate::base::{Index, IndexVec, Limits, index_type, words};
use crate::grammar::{Nonterminal, RuleId, Symbol, Terminal};
use crate::input::Input;
use crate::table::predictive::PredictiveTable;

index_type!(
    /// Node 0 is the end marker at the bottom of the stack, and node 1 the start symbol.
    pub NodeId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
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
pub struct Step {
    pub top: NodeId,
    pub at: usize,
    pub event: Event,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    symbol: Symbol,
    below: NodeId,
    depth: u32,
    /// Whether it has been on top of the stack.
    is_reached: bool,
    /// The step that took it off the stack, and its first child.
    fate: Option<(u32, NodeId)>,
}

#[derive(Debug)]
pub struct Run {
    pub table: Arc<PredictiveTable>,
    pub input: Arc<Input>,
    pub steps: Vec<Step>,
    /// The steps that report an error.
    pub errors: Vec<usize>,
    pub ending: Ending,
    nodes: IndexVec<NodeId, Node>,
}

impl Run {
    pub const ROOT: usize = 1;

    pub fn new(table: Arc<PredictiveTable>, input: Arc<Input>, panics: bool, limits: &Limits) -> Self {
        let node = |symbol, depth| Node { symbol, below: NodeId(0), depth, is_reached: false, fate: None };
        let nodes = vec![node(Terminal::END.into(), 0), node(table.grammar.start().into(), 1)].into();
        let mut run =
            Self { table, input, steps: Vec::new(), errors: Vec::new(), ending: Ending::Rejected, nodes };
        run.ending = run.drive(panics, limits.most_steps());
        run
    }

    fn drive(&mut self, panics: bool, most_steps: usize) -> Ending {
        let grammar = self.table.grammar.clone();
        // The node of each nonterminal that was last expanded, and where in the input that was.
        let mut expansions: IndexVec<Nonterminal, Option<(NodeId, usize)>> =
            IndexVec::filled(None, grammar.nonterminals.len());
        let (mut top, mut at, mut is_recovering) = (NodeId::new(Self::ROOT), 0, false);
        loop {
            self.nodes[top].is_reached = true;
            let Node { symbol, below, depth, .. } = self.nodes[top];
            let mut event = self.event(top, self.input.terminal(at));
            if event == Event::Error && is_recovering {
                event = self.panic_event(top, self.input.terminal(at));
            }
            let mut ending = (self.steps.len() > most_steps).then(|| Ending::past_step_limit(most_steps));
            if let Event::Predict(rule) = event {
                let earlier = expansions[grammar.rules[rule].lhs].replace((top, at));
                let is_unfinished = |node: NodeId| !self.nodes[self.nodes[node].below].is_reached;
                if earlier.is_some_and(|(node, place)| place == at && is_unfinished(node)) {
                    ending = Some(self.left_recursion(symbol));
                }
            }
            self.steps.push(Step { top, at, event: if ending.is_some() { Event::Stop } else { event } });
            if let Some(ending) = ending {
                return ending;
            }
            if matches!(event, Event::Predict(_) | Event::Match | Event::Pop) {
                self.nodes[top].fate = Some((self.steps.len() as u32 - 1, NodeId::new(self.nodes.len())));
                top = below;
            }
            match event {
                Event::Predict(rule) => {
                    let (rhs, first) = (&grammar.rules[rule].rhs, self.nodes.len());
                    for (position, &symbol) in rhs.iter().enumerate() {
                        let under = (rhs.len() - 1 - position) as u32;
                        let below = if under == 0 { below } else { NodeId::new(first + position + 1) };
                        self.nodes.push(Node {
                            symbol,
                            below,
                            depth: depth + under,
                            is_reached: false,
                            fate: None,
                        });
                        top = NodeId::new(first);
                    }
                }
                Event::Match => (at, is_recovering) = (self.input.tokens.len().min(at + 1), false),
                Event::Discard => at += 1,
                Event::Accept => return Ending::Accepted,
                Event::Error => {
                    self.errors.push(self.steps.len() - 1);
                    if !panics {
                        return Ending::Rejected;
                    }
                    is_recovering = true;
                }
                Event::Pop | Event::Stop => {}
            }
        }
    }

    fn event(&self, top: NodeId, lookahead: Terminal) -> Event {
        match self.nodes[top].symbol {
            Symbol::Terminal(expected) if expected != lookahead => Event::Error,
            Symbol::Terminal(_) if top.index() == 0 => Event::Accept,
            Symbol::Terminal(_) => Event::Match,
            Symbol::Nonterminal(nonterminal) => {
                self.table.prediction(nonterminal, lookahead).map_or(Event::Error, Event::Predict)
            }
        }
    }

    /// Give up a nonterminal if the lookahead may follow it, unless that leaves nothing to parse with.
    fn panic_event(&self, top: NodeId, lookahead: Terminal) -> Event {
        let gives_up = match self.nodes[top].symbol {
            _ if lookahead == Terminal::END => true,
            _ if self.nodes[top].depth <= 1 => false,
            Symbol::Terminal(_) => true,
            Symbol::Nonterminal(nonterminal) => {
                self.table.grammar.sets().follow(nonterminal).contains(lookahead)
            }
        };
        if gives_up { Event::Pop } else { Event::Discard }
    }

    fn left_recursion(&self, symbol: Symbol) -> Ending {
        let grammar = &self.table.grammar;
        let mut rules = Vec::new();
        for step in self.steps.iter().rev() {
            rules.extend(if let Event::Predict(rule) = step.event {
                Some(grammar.rule_text(rule))
            } else {
                None
            });
            if self.nodes[step.top].symbol == symbol {
                break;
            }
        }
        let (rules, name) = (words::list(rules.iter().rev(), "and", 4), grammar.label(symbol));
        Ending::Stopped(format!("left recursion: after {rules}, {name} is on top again with no token read"))
    }

    pub fn symbol(&self, node: NodeId) -> Symbol {
        self.nodes[node].symbol
    }

    /// The stack from `top` down to the end marker.
    pub fn stack(&self, top: NodeId) -> impl Iterator<Item = Symbol> + Clone {
        std::iter::successors(Some(top), |&node| (node.index() > 0).then(|| self.nodes[node].below))
            .map(|node| self.symbol(node))
    }

    pub fn deepest(&self) -> usize {
        self.nodes.iter().map(|node| node.depth as usize).max().unwrap_or(0)
    }

    /// The first step that has the lookahead of `step`, before the predictions that it led to.
    pub fn arrival(&self, step: usize) -> usize {
        step - self.steps[..step]
            .iter()
            .rev()
            .take_while(|step| matches!(step.event, Event::Predict(_)))
            .count()
    }

    /// The terminals that can start what was on the stack when a step's lookahead came up.
    pub fn expected(&self, step: usize) -> Vec<Terminal> {
        let (grammar, mut is_open) = (&self.table.grammar, true);
        let stack = self.stack(self.steps[self.arrival(step)].top);
        let front: Vec<_> = stack
            .take_while(|&symbol| std::mem::replace(&mut is_open, grammar.is_nullable(symbol)))
            .collect();
        let first = grammar.first_of(&front);
        grammar.in_column_order(first.view()).filter(|&terminal| terminal != Terminal::ERROR).collect()
    }

    /// The tree as it stands before a step.
    pub fn tree_before(&self, step: usize) -> GrowingTree<'_> {
        GrowingTree { run: self, step }
    }
}

pub struct GrowingTree<'a> {
    run: &'a Run,
    step: usize,
}

impl Forest for GrowingTree<'_> {
    fn label(&self, node: usize) -> Label {
        let Node { symbol, fate, .. } = self.run.nodes[NodeId::new(node)];
        let Some((step, _)) = fate.filter(|&(step, _)| (step as usize) < self.step) else {
            return Label::Predicted(symbol);
        };
        let Step { at, event, .. } = self.run.steps[step as usize];
        match (event, symbol) {
            (Event::Predict(rule), _) => Label::Rule(rule),
            (Event::Match, Symbol::Terminal(terminal)) => Label::Token(terminal, Some(at)),
            (_, Symbol::Terminal(terminal)) => Label::Supplied(terminal),
            (_, Symbol::Nonterminal(nonterminal)) => Label::Assumed(nonterminal),
        }
    }

    fn children(&self, node: usize) -> Vec<usize> {
        match (self.label(node), self.run.nodes[NodeId::new(node)].fate) {
            (Label::Rule(rule), Some((_, first))) => {
                (first.index()..).take(self.run.table.grammar.rules[rule].rhs.len()).collect()
            }
            _ => Vec::new(),
        }
    }
}
