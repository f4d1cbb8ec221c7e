//! What can still be said of an input on which the split stacks come to no end.
//!
//! Bison's stacks join only where they agree from the bottom up. So hidden left recursion or a cycle makes
//! them reduce for ever, and a very ambiguous input makes exponentially many. The general parser shares
//! more, and always ends. It says whether the table accepts the input, but knows no `%dprec` or `%merge`.

use crate::base::{Index, Progress};
use crate::grammar::{Grammar, Move, Nonterminal, RuleId, Terminal};
use crate::parse::machine::{Machine, StepResult};
use crate::parse::run::{Content, Place};
use crate::parse::{Ending, Event, GeneralParse, NodeId, Outcome, SyntaxError, Tree};
use crate::table::Scope;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A stack reduces for ever, by this rule among others.
    Loop(RuleId),
    /// A reading of the nonterminal has the same node for a descendant.
    Cycle(Nonterminal),
    TooMuchWork,
}

impl Obstacle {
    pub fn text(self, grammar: &Grammar) -> String {
        match self {
            Self::Loop(rule) => format!(
                "the stacks would go on reducing by {} for ever without reading a token, and so would Bison's",
                grammar.rule_text(rule)
            ),
            Self::Cycle(nonterminal) => format!(
                "`{}` derives itself here, which Bison's GLR parser cannot be relied on to handle",
                grammar.name(nonterminal)
            ),
            Self::TooMuchWork => "the stacks take more work than lrdbg spends on them".into(),
        }
    }
}

/// Where and why the stacks were no longer followed.
#[derive(Debug)]
pub struct Abandonment {
    pub obstacle: Obstacle,
    pub step: usize,
    /// The position of the lookahead.
    pub at: usize,
    /// How many trees the table gives the whole input, if that is known.
    pub tree_count: Option<usize>,
    /// If it gives none, the tokens that could stand in place of the one that no stack takes.
    pub(super) expected: Vec<Terminal>,
}

/// Ends the parse with the general parser's verdict.
pub(super) fn abandon(machine: &mut Machine, obstacle: Obstacle, progress: &Progress) -> StepResult {
    let step = machine.step_count;
    let at = machine.run.position(machine.place);
    let mut abandonment = Abandonment { obstacle, step, at, tree_count: None, expected: Vec::new() };
    let mut tree = None;
    let mut known = "what becomes of the rest of the input is not known";
    // After an error, the input as it was given is no longer what is being parsed.
    if machine.run.error_count() == 0 && !machine.run.replays_part_of_input() {
        let general = GeneralParse::new(&machine.parser.table, &machine.run.input, Scope::Rivals, progress);
        abandonment.tree_count = general.tree_count();
        match general.outcome() {
            Outcome::Accepted => {
                tree = general.nearest_tree();
                known = "the table accepts the input, but its tree is too large to build";
            }
            Outcome::Dead { at } => {
                abandonment.expected = general.prefix().map(|prefix| prefix.expected).unwrap_or_default();
                machine.run.errors.push(error_at(machine, at));
                known = "no way through the table gets past the syntax error";
            }
            Outcome::OutOfBudget { .. } => {}
        }
    }
    machine.glr_record().abandonment = Some(abandonment);
    let Some(tree) = tree else {
        return Err(Ending::Stopped(format!("{}; {known}", obstacle.text(machine.parser.grammar()))));
    };
    machine.record(Event::Stop);
    build(machine, &tree);
    machine.accept()
}

fn error_at(machine: &Machine, position: usize) -> SyntaxError {
    SyntaxError::new(machine.step_count, Place::new(position), machine.top, None)
}

/// Leaves the machine with nothing but `tree` on its stack, and nothing to read.
fn build(machine: &mut Machine, tree: &Tree) {
    machine.top = NodeId::BOTTOM;
    machine.place = Place::default();
    for &next in tree.moves() {
        match next {
            Move::Reduce(rule) => machine.reduce(rule),
            Move::Shift(_) => {
                let target = machine.parser.table.automaton.shift(machine.cell());
                let target = target.expect("the automaton has a path for each tree of the input");
                machine.push(target, Content::Token(machine.place));
                machine.place = machine.run.after(machine.place);
            }
        }
    }
}
