//! Why the parser rejects one input, or why it builds this tree and no other.
//!
//! The parser runs first, with no recovery, so that all that is said is about the input as it was given. The
//! general parser then says what the rules make of it:
//!
//! ```text
//! the parser   the rules   finding
//! accepts      allow it    accepted, with the choices that were made on the way
//! rejects      allow it    lost, at the last step after which no tree is left
//! rejects      do not      no sentence, with the token at which even they end
//! ```
//!
//! The parses of two trees of an input first differ in a contested cell. So a parse that meets none has done the only thing that the
//! rules could, and its answer is theirs however long the input is.

mod attempt;
mod reading;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::base::{Limits, Progress};
use crate::input::Input;
use crate::parse::glr::Stacks;
use crate::parse::{
    Breadth, Choices, Departure, GeneralParse, MOST_TREES, Outcome, Parser, Prefix, Recovery, Run, Step,
    Tree, departures,
};
use crate::table::{Cell, Scope, Table};
pub(crate) use attempt::DecidedCell;
use attempt::{Attempt, Verdict};
pub(crate) use reading::{Contrast, Reading};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// For an answer that nobody asked for, which should not be waited for.
    Brief,
    Thorough,
}

impl Effort {
    fn most_work(self) -> usize {
        /// A tenth of a second or two, and enough for some 200,000 tokens that leave no choice.
        const BRIEF_WORK: usize = 2_000_000;
        if self == Self::Brief { BRIEF_WORK } else { GeneralParse::MOST_WORK }
    }
}

pub(crate) enum Finding {
    /// In the order in which the parser first meets them.
    Accepted(Vec<DecidedCell>),
    Lost {
        /// The tree that the parser follows for longest.
        missed: Arc<Reading>,
        departure: Departure,
    },
    NoSentence {
        /// The first token with which no sentence goes on.
        at: usize,
        /// `None` if it was too much work.
        prefix: Option<Prefix>,
    },
    /// The budget ended. Some sentence starts with the tokens before this index.
    Unknown { at: usize },
}

pub(crate) struct Diagnosis {
    pub(crate) table: Arc<Table>,
    pub(crate) input: Arc<Input>,
    pub(crate) finding: Finding,
    /// How many trees the rules give the input, up to `MOST_TREES`. `None` if the budget ended first.
    pub(crate) tree_count: Option<usize>,
    /// The index of the parser's last lookahead.
    pub(crate) parser_end: usize,
    /// The parser met no syntax error and was stopped, as when it reduces for ever.
    pub(crate) is_stopped: bool,
    /// Whether the parser is a GLR one, for which only precedence rules out a tree.
    pub(crate) splits: bool,
    /// All the trees. `None` if there is none, or if the parse had no choice and so has the only one.
    forest: Option<GeneralParse>,
}

impl Diagnosis {
    /// `progress` counts tokens.
    pub(crate) fn new(
        table: &Arc<Table>,
        input: Arc<Input>,
        stacks: Stacks,
        effort: Effort,
        limits: &Limits,
        progress: &Progress,
    ) -> Self {
        Self::by(
            &Arc::new(Parser::new(table.clone(), Recovery::None, limits)),
            input,
            stacks,
            effort,
            progress,
        )
    }

    /// The same with a parser that serves for many inputs. It must have no recovery.
    pub(crate) fn by(
        parser: &Arc<Parser>,
        input: Arc<Input>,
        stacks: Stacks,
        effort: Effort,
        progress: &Progress,
    ) -> Self {
        let table = &parser.table;
        let Attempt { verdict, end, mut decided, splits, run } =
            Attempt::new(parser, &input, stacks, progress);
        let had_no_choice = decided.is_empty();
        decided.retain(|each| !splits || table.conflict_actions(each.cell).is_none());
        let mut diagnosis = Self {
            table: table.clone(),
            input,
            finding: Finding::Accepted(decided),
            tree_count: Some(1),
            parser_end: end,
            is_stopped: verdict == Verdict::Stopped,
            splits,
            forest: None,
        };
        if verdict == Verdict::Accepted && had_no_choice {
            return diagnosis;
        }

        let parse = |breadth| {
            GeneralParse::watched(table, &diagnosis.input, Scope::Any, effort.most_work(), breadth, progress)
        };
        let general = parse(Breadth::FewChoices);
        if verdict == Verdict::Accepted && general.tree_count().is_none() {
            drop(general);
            // Some of the trees are no more than all of them, so they can show that the count is at its highest.
            let count = parse(Breadth::SomeTrees).tree_count();
            diagnosis.tree_count = count.filter(|&count| count == MOST_TREES);
            return diagnosis;
        }
        diagnosis.tree_count = general.tree_count();
        let has_error = verdict == Verdict::SyntaxError;
        match general.outcome() {
            _ if verdict == Verdict::Accepted => {}
            Outcome::Accepted => {
                if let Some(loss) = diagnosis.loss(&general, run.as_ref()) {
                    diagnosis.finding = loss;
                }
            }
            // The tokens of a trace end where its parser stopped reading, and the input may go on.
            Outcome::Dead { at } if at == diagnosis.input.tokens.len() && diagnosis.input.is_open_ended() => {
                diagnosis.finding = Finding::Unknown { at };
                diagnosis.tree_count = None;
            }
            Outcome::Dead { at } => diagnosis.finding = Finding::NoSentence { at, prefix: general.prefix() },
            Outcome::OutOfBudget { .. }
                if has_error && (had_no_choice || diagnosis.ends_on_impossible_pair()) =>
            {
                diagnosis.finding = Finding::NoSentence { at: diagnosis.parser_end, prefix: None };
                diagnosis.tree_count = Some(0);
            }
            Outcome::OutOfBudget { at } => {
                diagnosis.finding = Finding::Unknown { at: at.max(diagnosis.parser_end) }
            }
        }
        if general.outcome() == Outcome::Accepted {
            diagnosis.forest = Some(general);
        }
        diagnosis
    }

    /// For a sentence that the parser did not get through. `None` if what stopped it was a limit, or an
    /// ambiguity under GLR.
    fn loss(&self, general: &GeneralParse, run: Option<&Run>) -> Option<Finding> {
        if self.splits && self.is_stopped {
            return None;
        }
        let unknown = Finding::Unknown { at: self.input.tokens.len() };
        if self.splits && run.is_none() {
            return Some(unknown);
        }
        let Some(tree) = general.nearest_tree() else { return Some(unknown) };
        let mut missed = Reading::new(&self.table, 0, tree, None);
        if let Some(run) = run {
            missed.departure = departure_from_glr(run, &missed.tree);
        }
        Some(Finding::Lost { departure: missed.departure?, missed: Arc::new(missed) })
    }

    /// Whether the parser stopped at a token that follows the one before it in no sentence: no state that the
    /// first leads to has any action on the second. What the parser did shift is the start of a sentence, so
    /// the rules then end at just that token.
    fn ends_on_impossible_pair(&self) -> bool {
        let Some(before) = self.parser_end.checked_sub(1) else { return false };
        let (first, terminal) = (self.input.terminal(before), self.input.terminal(self.parser_end));
        let automaton = &self.table.automaton;
        let mut entered =
            automaton.states().filter(|&state| automaton.accessing_symbol(state) == Some(first.into()));
        entered.all(|state| automaton.candidates(Cell { state, terminal }).is_empty())
    }

    pub(crate) fn is_accepted(&self) -> bool {
        matches!(self.finding, Finding::Accepted(_))
    }

    /// Whether the rules derive the input. `None` if that is not known.
    pub(crate) fn is_sentence(&self) -> Option<bool> {
        if self.is_accepted() { Some(true) } else { self.tree_count.map(|count| count > 0) }
    }

    /// Whether tree 0 is what the parser builds.
    pub(crate) fn starts_with_own_tree(&self) -> bool {
        self.is_accepted() && !self.splits
    }

    /// Whether there is a tree to show besides what the parser does.
    pub(crate) fn has_other_tree(&self) -> bool {
        matches!(self.finding, Finding::Lost { .. }) || self.tree_count > Some(1)
    }

    /// A tree by its number, of which 0 is nearest to the parser's way. `None` past the last, and for one that
    /// is too large.
    pub(crate) fn reading(&self, number: usize) -> Option<Arc<Reading>> {
        if let (0, Finding::Lost { missed, .. }) = (number, &self.finding) {
            return Some(missed.clone());
        }
        let forest = self.forest.as_ref()?;
        let tree = forest.tree(number)?;
        let is_alternative = number > 0 && self.is_accepted();
        let first = if is_alternative { forest.nearest_tree() } else { None };
        let mut reading = Reading::new(&self.table, number, tree, first.as_ref());
        if self.splits {
            // `Reading::new` compares the tree with a parse on one stack, which a GLR parser does not make.
            reading.departure = None;
        }
        Some(Arc::new(reading))
    }

    /// What to tell the stepping machine, with one stack, so that it builds a tree.
    pub(crate) fn choices_for(&self, number: usize) -> Option<Choices> {
        if number == 0 && self.forest.is_none() && self.is_sentence() == Some(true) {
            return Some(Choices::new());
        }
        Some(self.reading(number)?.choices.clone())
    }
}

/// Some stack of a GLR parser follows a tree through each conflict, and up to the first move that precedence
/// took out. The step is that of the run.
fn departure_from_glr(run: &Run, tree: &Tree) -> Option<Departure> {
    let table = &*run.parser.table;
    let mut all = departures(table, tree).into_iter();
    let departure = all.find(|each| table.is_removed_by_precedence(each.cell, each.needed))?;
    let is_there =
        |&step: &Step| run.cell(step) == departure.cell && run.position(step.place) == departure.at;
    let step = run.steps.iter().position(is_there).unwrap_or(run.steps.len() - 1);
    Some(Departure { step, ..departure })
}
