//! Follows the C in a lexer's actions, as far as it decides tokens. None of it is compiled or run.
//!
//! `preprocessor` and `parser` make a `program` of the file's code, `pruning` takes out what only builds semantic
//! values, and an [`Evaluator`] walks the rest. Whatever
//! comes from outside the file, such as a header's function, has the value *unknown*. When a condition is
//! unknown and matters, the action is run once for each way:
//!
//! ```text
//! k = lookup(yytext);             k is unknown
//! if (k >= 0) return table[k];    way 1: returns an unknown token
//! return IDENT;                   way 2: returns IDENT
//! ```
//!
//! Each run starts from the same state, since `memory` and `scanner` can take their writes back, and makes its
//! choices as a list tells it to. The caller takes one of the [`Way`]s. A variable on which the ways disagree is
//! unknown from then on.
//!
//! Three things are assumed of the code that is not there. It changes the lexer's variables only through the
//! pointers that it is given, it does not move the scanner, and its checks pass: a way that reports an error is
//! dropped if there is another.

mod blocks;
mod effects;
mod expressions;
mod library;
mod memory;
mod numbers;
mod parser;
mod preprocessor;
mod program;
mod pruning;
mod reader;
mod scanner;
mod statements;
mod tokens;
mod value;

use crate::base::{Index, IndexVec};
use crate::grammar::Grammar;
use effects::Analysis;
use memory::{CellId, Memory, cell_of};
pub use numbers::TokenNumbers;
pub use program::{ActionId, Program};
use program::{FunctionId, Statement, Storage, TextId};
pub use reader::CodeReader;
pub use scanner::{ConditionId, Scanner, ScannerState};
use statements::Flow;
pub use value::Value;

/// A unit of work is one node evaluated or one cell written. A search through a table of five hundred keywords
/// takes some thousands for each word.
const BASE_WORK: usize = 20_000_000;
const WORK_PER_BYTE: usize = 2_000;
/// One action may take this much for each byte that it reads, and the base.
const WORK_PER_BYTE_READ: usize = 100;
/// The evaluator recurses, through calls too.
const DEEPEST: usize = 250;
/// The ways through one action. With more, its helper functions are no longer followed both ways.
const MOST_WAYS: usize = 24;

/// Why an action has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The lexer itself reports an error.
    Reported,
    /// It goes on to read another file or string.
    OtherInput,
    /// How far it reads, or its next start condition, is unknown.
    UnknownMove,
    TooManyWays,
    Unreadable,
    EndlessMacros,
    Endless,
    /// All the actions together have taken more than the input's share of work.
    OverBudget,
    OutsideBuffer,
    EmptyStack,
}

enum Interruption {
    Failure(Failure),
    /// A helper function has come to an unknown condition, and is not to be followed both ways.
    Choice,
}

impl From<Failure> for Interruption {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Returns(Value),
    /// The scanner goes on to the next match. The value is what a macro from a header may have returned.
    GoesOn(Option<Value>),
    Rejects,
}

/// One way through an action.
pub struct Way {
    pub ending: Ending,
    pub state: ScannerState,
    cells: Vec<(CellId, Value)>,
    bytes: Vec<(usize, u8)>,
}

pub enum Outcome {
    /// It has been carried out.
    Certain(Ending),
    /// None has been carried out. The likeliest is first. With `true`, there was also one to another input.
    Open(Vec<Way>, bool),
}

pub struct Evaluator<'a> {
    program: &'a Program,
    pub tokens: TokenNumbers<'a>,
    pub scanner: Scanner,
    memory: Memory,
    analysis: Analysis<'a>,
    texts: IndexVec<TextId, Value>,
    /// The cell of `yyextra`.
    extra: CellId,
    condition_count: usize,
    /// The variables that the parser's actions may change between two tokens.
    shared: Vec<CellId>,
    /// The functions that are running.
    calls: Vec<FunctionId>,
    /// For each unknown condition of this run, whether it goes the less likely way. Later ones do not.
    choices: Vec<bool>,
    choices_made: usize,
    follows_helpers: bool,
    hidden_return: Option<Value>,
    /// This run has taken a lookup to give the token that the text spells.
    has_supposed: bool,
    depth: usize,
    work: usize,
    /// The work and the position at which the action began.
    began: (usize, usize),
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program, condition_count: usize, grammar: &'a Grammar, input: &[u8]) -> Self {
        let mut memory = Memory::new(program.variables.len() + 1);
        let texts = program.texts.iter().map(|text| memory.allocate_string(text, true)).collect();
        let mut evaluator = Self {
            program,
            tokens: TokenNumbers::new(grammar),
            scanner: Scanner::new(input),
            memory,
            analysis: Analysis::new(program),
            texts,
            extra: CellId::new(program.variables.len()),
            condition_count,
            shared: program.shared_with(grammar).into_iter().map(cell_of).collect(),
            calls: Vec::new(),
            choices: Vec::new(),
            choices_made: 0,
            follows_helpers: true,
            hidden_return: None,
            has_supposed: false,
            depth: 0,
            work: 0,
            began: (0, 0),
        };
        for (id, variable) in
            program.variables.enumerated().filter(|(_, variable)| variable.storage != Storage::Local)
        {
            if let Some(number) = evaluator.tokens.value_of(&variable.name) {
                evaluator.memory.write(cell_of(id), Value::Integer(number));
            }
        }
        for &(variable, function) in &program.function_names {
            evaluator.memory.write(cell_of(variable), Value::Function(function));
        }
        // A variable whose first value cannot be worked out stays unknown.
        for declaration in &program.start {
            evaluator.run(declaration).ok();
        }
        evaluator.memory.commit();
        evaluator
    }

    /// To be called each time that `yylex` is.
    pub fn enter(&mut self) {
        for &cell in &self.shared {
            self.memory.write(cell, Value::UNKNOWN);
        }
        self.memory.commit();
    }

    #[inline]
    pub fn perform(&mut self, action: ActionId) -> Result<Outcome, Failure> {
        let (statement, start) = (&self.program.actions[action], self.scanner.state);
        self.began = (self.work, start.position);
        self.follows_helpers = true;
        self.choices.clear();
        let first = self.run_once(statement);
        if self.choices.is_empty() {
            self.memory.commit();
            self.scanner.commit();
            return first.map(Outcome::Certain);
        }
        match self.all_ways(statement, start, first) {
            Err(Failure::TooManyWays) => {
                self.follows_helpers = false;
                self.choices.clear();
                let first = self.run_once(statement);
                self.all_ways(statement, start, first)
            }
            outcome => outcome,
        }
    }

    fn run_once(&mut self, statement: &'a Statement) -> Result<Ending, Failure> {
        (self.choices_made, self.hidden_return, self.has_supposed) = (0, None, false);
        self.check_budget()?;
        match self.run(statement) {
            Ok(Flow::Return(Value::Integer(token))) if self.has_supposed => {
                Ok(Ending::Returns(Value::perhaps(token)))
            }
            Ok(Flow::Return(value)) => Ok(Ending::Returns(value)),
            Ok(Flow::Next | Flow::Break | Flow::Continue) => Ok(Ending::GoesOn(self.hidden_return)),
            Ok(Flow::Rescan) => Ok(Ending::GoesOn(None)),
            Ok(Flow::Reject) => Ok(Ending::Rejects),
            Ok(Flow::Goto(_)) => Err(Failure::Unreadable),
            Err(Interruption::Choice) => Err(Failure::TooManyWays),
            Err(Interruption::Failure(failure)) => Err(failure),
        }
    }

    /// `result` is that of the first run. The choices are counted through like the digits of a binary number.
    fn all_ways(
        &mut self,
        statement: &'a Statement,
        start: ScannerState,
        mut result: Result<Ending, Failure>,
    ) -> Result<Outcome, Failure> {
        let (mut ways, mut dropped) = (Vec::new(), Vec::new());
        loop {
            let state = std::mem::replace(&mut self.scanner.state, start);
            let (cells, bytes) = (self.memory.undo(), self.scanner.undo());
            match result {
                Ok(ending) => ways.push(Way { ending, state, cells, bytes }),
                Err(failure @ (Failure::Reported | Failure::OtherInput | Failure::EmptyStack)) => {
                    dropped.push(failure)
                }
                Err(failure) => return Err(failure),
            }
            let Some(last_likely) = self.choices.iter().rposition(|&is_unlikely| !is_unlikely) else { break };
            if ways.len() + dropped.len() == MOST_WAYS {
                return Err(Failure::TooManyWays);
            }
            self.choices.truncate(last_likely);
            self.choices.push(true);
            result = self.run_once(statement);
        }
        if ways.is_empty() {
            Err(dropped[0])
        } else {
            Ok(Outcome::Open(ways, dropped.contains(&Failure::OtherInput)))
        }
    }

    /// An action that was certain, as the only way through it.
    pub fn way_taken(&self, ending: Ending) -> Way {
        Way { ending, state: self.scanner.state, cells: Vec::new(), bytes: Vec::new() }
    }

    /// Carries out one of the ways. What another of them leaves otherwise is unknown.
    pub fn take(&mut self, ways: &[Way], chosen: usize) {
        let written = |way: &Way, cell: CellId| {
            Some(way.cells[way.cells.binary_search_by_key(&cell, |&(own, _)| own).ok()?].1)
        };
        let mut merged = Vec::new();
        for &(cell, value) in ways.iter().flat_map(|way| &way.cells) {
            let is_agreed =
                ways.iter().all(|way| written(way, cell).unwrap_or(self.memory.read(cell)) == value);
            merged.push((cell, if is_agreed { value } else { Value::UNKNOWN }));
        }
        for (cell, value) in merged {
            self.memory.write(cell, value);
        }
        for &(position, byte) in &ways[chosen].bytes {
            self.scanner.write(position, byte);
        }
        self.scanner.state = ways[chosen].state;
        self.memory.commit();
        self.scanner.commit();
    }

    /// Decides an unknown condition, for this run.
    fn choose(&mut self, likely: bool) -> Result<bool, Interruption> {
        if !self.follows_helpers
            && let Some(&function) = self.calls.last()
            && !self.analysis.of_function(function).moves_scanner
        {
            return Err(Interruption::Choice);
        }
        if self.choices_made == self.choices.len() {
            if self.choices.len() == MOST_WAYS {
                return Err(Failure::TooManyWays.into());
            }
            self.choices.push(false);
        }
        self.choices_made += 1;
        Ok(likely != self.choices[self.choices_made - 1])
    }

    #[inline]
    fn check_budget(&self) -> Result<(), Failure> {
        let (work_before, position_before) = self.began;
        let read = self.scanner.state.position.saturating_sub(position_before);
        if self.work - work_before > BASE_WORK + WORK_PER_BYTE_READ * read {
            Err(Failure::Endless)
        } else if self.work > 2 * BASE_WORK + WORK_PER_BYTE * self.scanner.buffer.len() {
            Err(Failure::OverBudget)
        } else {
            Ok(())
        }
    }

    #[inline]
    fn nested<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<T, Interruption>,
    ) -> Result<T, Interruption> {
        if self.depth == DEEPEST {
            return Err(Failure::Unreadable.into());
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }
}
