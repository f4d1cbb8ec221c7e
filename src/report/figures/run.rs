//! The parse of either kind of parser, behind what a figure asks of it.

use std::ops::RangeInclusive;

use super::tree::{Below, TreeLayout};
use crate::base::Index;
use crate::grammar::{Grammar, Symbol};
use crate::input::Input;
use crate::parse::{self, Forest, Label, Visit, predictive};
use crate::report::text::phrases;
use crate::report::text::steps::TraceText;
use crate::report::{Link, Row, Tone};

#[derive(Clone, Copy)]
pub(crate) enum AnyRun<'a> {
    BottomUp(&'a parse::Run),
    TopDown(&'a predictive::Run),
}

/// A place in a table of either kind: what the title of its row leads to, and its column.
pub(in crate::report) type TablePlace = (Link, Symbol);

impl<'a> AnyRun<'a> {
    pub(crate) fn text(self) -> &'a dyn TraceText {
        match self {
            Self::BottomUp(run) => run,
            Self::TopDown(run) => run,
        }
    }

    fn grammar(self) -> &'a Grammar {
        match self {
            Self::BottomUp(run) => run.grammar(),
            Self::TopDown(run) => &run.table.grammar,
        }
    }

    pub(crate) fn input(self) -> &'a Input {
        match self {
            Self::BottomUp(run) => &run.input,
            Self::TopDown(run) => &run.input,
        }
    }

    /// The cell that a step looks at, and after a reduction that of its GOTO. A top-down parser matches without one.
    pub(in crate::report) fn places(self, step: usize) -> Vec<TablePlace> {
        let mut places = Vec::new();
        match self {
            Self::BottomUp(run) => {
                let cell = run.cell(run.steps[step]);
                places.push((Link::State(cell.state), cell.terminal.into()));
                if let Some(goto) = run.goto_taken(step) {
                    places.push((Link::State(goto.exposed), goto.nonterminal.into()));
                }
            }
            Self::TopDown(run) => {
                let step = run.steps[step];
                if let Symbol::Nonterminal(top) = run.symbol(step.top) {
                    places.push((Link::Nonterminal(top), run.input.terminal(step.at).into()));
                }
            }
        }
        places
    }

    /// The trees as they stand before a step, or else at the end.
    pub(in crate::report) fn trees(self, step: Option<usize>) -> Trees<'a> {
        let roots = match (self, step) {
            (Self::BottomUp(run), Some(step)) => run.roots_of_step(step, usize::MAX),
            (Self::BottomUp(run), None) => match run.written_root() {
                Some(root) => vec![root.index()],
                None => run.roots(run.top),
            },
            (Self::TopDown(_), _) => vec![predictive::Run::ROOT],
        };
        Trees { grammar: self.grammar(), run: self, step: step.unwrap_or(usize::MAX), roots }
    }
}

pub(in crate::report) struct Trees<'a> {
    pub(super) grammar: &'a Grammar,
    run: AnyRun<'a>,
    step: usize,
    pub(in crate::report) roots: Vec<usize>,
}

impl Forest for Trees<'_> {
    fn label(&self, node: usize) -> Label {
        match self.run {
            AnyRun::BottomUp(run) => run.label(node),
            AnyRun::TopDown(run) => run.tree_before(self.step).label(node),
        }
    }

    fn children(&self, node: usize) -> Vec<usize> {
        match self.run {
            AnyRun::BottomUp(run) => run.children(node),
            AnyRun::TopDown(run) => run.tree_before(self.step).children(node),
        }
    }
}

impl Trees<'_> {
    /// `None` if they have more than `most_nodes`.
    pub(in crate::report) fn layout(&self, most_nodes: usize) -> Option<TreeLayout> {
        TreeLayout::new(&self.roots, most_nodes, |node| {
            let (label, children) = (self.label(node), self.children(node));
            let is_empty_rule = matches!(label, Label::Rule(_)) && children.is_empty();
            let below =
                if is_empty_rule { Below::Text(Row::of(Tone::Dim, "ε")) } else { Below::Nodes(children) };
            (phrases::token(self.grammar, self.run.input(), label), below)
        })
    }

    /// Keeps the largest subtrees that have only the tokens at these positions.
    pub(super) fn keep_tokens(&mut self, wanted: &RangeInclusive<usize>) {
        let mut kept = Vec::new();
        let (mut inside, mut outside) = (0, 0);
        // For each node on the way down, those two counts and the length of `kept` when it was entered.
        let mut entered = Vec::new();
        for visit in self.roots.iter().flat_map(|&root| self.walk(root)) {
            match visit {
                Visit::Enter(node) => {
                    entered.push((inside, outside, kept.len()));
                    match self.label(node) {
                        Label::Token(_, Some(at)) if wanted.contains(&at) => inside += 1,
                        Label::Token(..) => outside += 1,
                        _ => {}
                    }
                }
                Visit::Leave(node) => {
                    let (inside_before, outside_before, length) = entered.pop().unwrap_or_default();
                    if inside > inside_before && outside == outside_before {
                        kept.truncate(length);
                        kept.push(node);
                    }
                }
            }
        }
        self.roots = kept;
    }
}
