//! A sentence with a tree, and the place where its parse meets a cell.

use crate::grammar::{Move, RuleId, Terminal};
use crate::parse::{Choice, Choices, Tree};
use crate::table::{Action, Cell, StateId, Table};

#[derive(Clone, Debug)]
pub struct Example {
    pub action: Action,
    pub tree: Tree,
    /// The moves made, and the tokens shifted, when the parser meets the cell.
    pub step: usize,
    pub at: usize,
    /// The stack at that point.
    pub path: Vec<StateId>,
    pub ignores_precedence: bool,
    /// What to tell the parser so that it builds this tree.
    pub choices: Choices,
}

impl Example {
    /// Replays the moves on the table, to see where they part from it.
    pub(super) fn new(table: &Table, action: Action, moves: Vec<Move>, step: usize) -> Self {
        let at = moves[..step].iter().filter(|step| step.terminal().is_some()).count();
        let tree = Tree::new(&table.grammar, moves);
        let (tokens, mut shifted, mut path) = (tree.tokens(), 0, None);
        let (mut stack, mut choices, mut ignores_precedence) = (vec![StateId::START], Choices::new(), false);
        for (number, &made) in tree.moves().iter().enumerate() {
            path = path.or_else(|| (number == step).then(|| stack.clone()));
            let cell = Cell {
                state: stack[stack.len() - 1],
                terminal: tokens.get(shifted).copied().unwrap_or(Terminal::END),
            };
            if table.action(cell).and_then(|chosen| chosen.as_move(cell.terminal)) != Some(made) {
                choices.insert(number, Choice::Move(made));
                let is_rival = |rivals: &[Action]| match made {
                    Move::Shift(_) => rivals[0].is_shift(),
                    Move::Reduce(rule) => rivals.binary_search(&Action::Reduce(rule)).is_ok(),
                };
                ignores_precedence |= !table.rivals(cell).is_some_and(is_rival);
            }
            let symbol = match made {
                Move::Shift(terminal) => terminal.into(),
                Move::Reduce(rule) => {
                    stack.truncate(stack.len() - table.grammar.rules[rule].rhs.len());
                    table.grammar.rules[rule].lhs.into()
                }
            };
            shifted += usize::from(made.terminal().is_some());
            stack.extend(table.automaton.transition(stack[stack.len() - 1], symbol));
        }
        Self { path: path.unwrap_or(stack), action, tree, step, at, ignores_precedence, choices }
    }

    /// The rule that holds the lookahead at the cell.
    pub fn lookahead_rule(&self) -> Option<RuleId> {
        match self.tree.moves()[self.tree.parent(self.lookahead_node()?)?] {
            Move::Reduce(rule) => Some(rule),
            Move::Shift(_) => None,
        }
    }

    /// The node of the token that is the lookahead at the cell, unless that is the end marker.
    pub fn lookahead_node(&self) -> Option<usize> {
        (self.step..self.tree.moves().len()).find(|&node| self.tree.moves()[node].terminal().is_some())
    }
}
