//! Compares a student's ACTION and GOTO with the real ones.
//!
//! A conflict's cell needs all its actions. Where an error routine or a default reduction fills a blank, the cell may
//! have that or be empty.

use anyhow::{Result, bail, ensure};
use rustc_hash::FxHashMap;

use super::answer::{Answer, Place, Reader, state_name};
use super::marking::{LONGEST_QUOTE, Marking, WrongCell};
use super::pairing::{self, Kind, Shape};
use super::sheet::{MOST_ROWS, Sheet};
use crate::base::{Index, Source, words};
use crate::grammar::{RuleId, Symbol};
use crate::parse::practice::Mistake;
use crate::parse::{Entry, Parser};
use crate::report::text::practice::mistakes;
use crate::report::text::{states, table};
use crate::report::{Row, Tone};
use crate::table::{Action, Cell, StateId, Table};

/// Rows times columns.
const MOST_CELLS: usize = 100_000;
const MOST_ITEMS: usize = 3;
/// A few lines of them. The reasons can be followed without.
const MOST_RENAMED: usize = 30;

pub(crate) fn mark_lr_table(parser: &Parser, source: &Source) -> Result<Marking> {
    let (table, grammar) = (&*parser.table, parser.grammar());
    let symbols = table::columns(grammar);
    ensure!(
        table.state_count() <= MOST_ROWS && table.state_count() * symbols.len() <= MOST_CELLS,
        "this table is too large to check: the limits are {} and {}",
        words::count(MOST_ROWS, "state"),
        words::count(MOST_CELLS, "cell")
    );
    let mut sheet = Sheet::read(source, grammar, &symbols, "state")?;
    // A remark under the table is no row of it.
    sheet.rows.retain(|row| {
        !row.cells.is_empty() || row.title.split(' ').count() == 1 || row.title.starts_with(char::is_numeric)
    });
    let names = Vec::from_iter(sheet.rows.iter().map(|row| state_name(&row.title)));
    let mut positions = FxHashMap::default();
    for (position, name) in names.iter().enumerate() {
        ensure!(
            !name.is_empty(),
            "row {} of the table in {} has entries and no state",
            position + 1,
            source.name
        );
        if positions.insert(name.as_str(), position).is_some() {
            bail!("{} has two rows for state {}", source.name, words::escaped(name));
        }
    }
    let reader = Reader::new(grammar, parser.routines.iter().map(|routine| routine.name.as_str()).collect());
    let mut checker =
        Checker { parser, symbols, sheet: &sheet, names: &names, reader, row_of_state: Vec::new() };

    // Most keep the numbers of the blank table, and then even an empty row is known.
    let numbered = table.automaton.states().map(|state| positions.get(state.to_string().as_str()).copied());
    checker.row_of_state = numbered.collect();
    let as_numbered = checker.mark();
    if as_numbered.mistake_count() == 0 {
        return Ok(as_numbered);
    }
    let rows = Vec::from_iter((0..names.len()).map(|row| checker.shape_of_row(row, &positions)));
    let states = Vec::from_iter(table.automaton.states().map(|state| checker.shape_of_state(state)));
    checker.row_of_state = pairing::pair(&rows, &states);
    let as_paired = checker.mark();
    // A missing row hides its wrong cells, and must not make a pairing look better.
    let weight = |marking: &Marking| marking.wrong_cells.len() + marking.faults.len() * checker.symbols.len();
    Ok(if weight(&as_numbered) <= weight(&as_paired) { as_numbered } else { as_paired })
}

/// What a cell must have. A GOTO counts as a shift.
fn real_actions(table: &Table, state: StateId, symbol: Symbol) -> Vec<Action> {
    let Some(terminal) = symbol.terminal() else {
        return Vec::from_iter(table.automaton.transition(state, symbol).map(Action::Shift));
    };
    let cell = Cell { state, terminal };
    let mut actions = table.conflict_actions(cell).map_or(Vec::from_iter(table.action(cell)), <[_]>::to_vec);
    actions.retain(|&action| action != Action::Error);
    actions
}

struct Checker<'a> {
    parser: &'a Parser,
    symbols: Vec<Symbol>,
    sheet: &'a Sheet,
    /// Of the sheet's rows.
    names: &'a [String],
    reader: Reader<'a>,
    row_of_state: Vec<Option<usize>>,
}

impl Checker<'_> {
    fn given(&self, row: usize, symbol: Symbol) -> &str {
        self.sheet.rows[row].cells.get(&symbol).map_or("", String::as_str)
    }

    fn answers(&self, row: usize, symbol: Symbol) -> Option<Vec<Answer>> {
        let place = if symbol.terminal().is_some() { Place::Action } else { Place::Goto };
        let mut answers = self.reader.read(self.given(row, symbol), place)?;
        // To reduce by the rule that augments the grammar is what accepting means.
        for answer in answers.iter_mut().filter(|answer| **answer == Answer::Rule(RuleId::ACCEPT)) {
            *answer = Answer::Accept;
        }
        Some(answers)
    }

    fn shape_of_row(&self, row: usize, positions: &FxHashMap<&str, usize>) -> Shape {
        let mut shape = Shape::default();
        for &symbol in &self.symbols {
            for answer in self.answers(row, symbol).unwrap_or_default() {
                let kind = match answer {
                    Answer::Enter(name) => {
                        shape.moves.extend(positions.get(name.as_str()).map(|&target| (symbol, target)));
                        Kind::Enter
                    }
                    Answer::Rule(rule) => Kind::Reduce(rule),
                    Answer::Accept => Kind::Accept,
                    Answer::Routine(_) => continue,
                };
                shape.entries.push((symbol, kind));
            }
        }
        shape.entries.sort_unstable();
        shape.entries.dedup();
        shape
    }

    fn shape_of_state(&self, state: StateId) -> Shape {
        let mut shape = Shape::default();
        for &symbol in &self.symbols {
            for action in real_actions(&self.parser.table, state, symbol) {
                let kind = match action {
                    Action::Shift(target) => {
                        shape.moves.insert(symbol, target.index());
                        Kind::Enter
                    }
                    Action::Reduce(rule) => Kind::Reduce(rule),
                    Action::Accept | Action::Error => Kind::Accept,
                };
                shape.entries.push((symbol, kind));
            }
        }
        shape.entries.sort_unstable();
        shape
    }

    fn name_of(&self, state: StateId) -> Option<&str> {
        Some(&self.names[self.row_of_state[state.index()]?])
    }

    /// `E → E + • T`
    fn kernel(&self, state: StateId) -> String {
        let kernel = self.parser.table.automaton.kernel(state).iter();
        words::list(kernel.map(|&item| self.parser.grammar().item_text(item)), "and", MOST_ITEMS)
    }

    fn mark(&self) -> Marking {
        let table = &*self.parser.table;
        let mut marking = Marking::new(self.sheet, &table.grammar, &self.symbols);
        let mut renamed = Vec::new();
        for state in table.automaton.states() {
            if let Some(row) = self.row_of_state[state.index()] {
                marking.cell_count += self.symbols.len();
                marking
                    .wrong_cells
                    .extend(self.symbols.iter().filter_map(|&symbol| self.check(row, state, symbol)));
                if self.names[row] != state.to_string() {
                    renamed.push(format!("{} is {state}", words::excerpt(&self.names[row], LONGEST_QUOTE)));
                }
            } else if table.is_reachable(state) && !table.automaton.kernel(state).is_empty() {
                let way = states::way_in(table, table.way_back(state));
                let fault = Row::of(Tone::Bad, "A state is missing")
                    .plain(format!(": that of {} (", self.kernel(state)));
                marking.faults.push(fault.then(way).plain(")."));
            }
        }
        for row in 0..self.names.len() {
            // Bison's numbering has an empty row, for a state that lrdbg's lacks.
            if self.row_of_state.contains(&Some(row)) || self.sheet.rows[row].cells.is_empty() {
                continue;
            }
            marking.faults.push(Row::of(Tone::Bad, format!("State {} is one too many", words::excerpt(&self.names[row], LONGEST_QUOTE))).plain(format!(
                ": each state of the {} table has another row. If yours is by another method, name that with --method.",
                table.method.title()
            )));
        }
        if !renamed.is_empty() {
            let pairs = words::list(renamed, "and", MOST_RENAMED);
            marking.notes.push(format!(
                "Your states have other numbers than lrdbg's: {pairs}. What follows goes by yours."
            ));
        }
        marking
    }

    /// A shift to a state that has no row is blamed on the missing row.
    fn fits(&self, answer: &Answer, action: Action) -> bool {
        match (answer, action) {
            (Answer::Enter(name), Action::Shift(target)) => match self.name_of(target) {
                Some(real) => real == name,
                None => !self.names.contains(name),
            },
            (&Answer::Rule(rule), Action::Reduce(real)) => rule == real,
            _ => (answer, action) == (&Answer::Accept, Action::Accept),
        }
    }

    fn fills_blank(&self, answers: &[Answer], state: StateId, symbol: Symbol) -> bool {
        let entry = symbol.terminal().map(|terminal| self.parser.entry(Cell { state, terminal }));
        match (answers, entry) {
            ([Answer::Rule(rule)], Some(Entry::Default(real))) => *rule == real,
            ([Answer::Routine(name)], Some(Entry::Routine(real))) => *name == self.parser.routines[real].name,
            _ => false,
        }
    }

    fn check(&self, row: usize, state: StateId, symbol: Symbol) -> Option<WrongCell> {
        let real = real_actions(&self.parser.table, state, symbol);
        let name = words::excerpt(&self.names[row], LONGEST_QUOTE);
        let mut reasons = Vec::new();
        match self.answers(row, symbol) {
            Some(answers) if self.fills_blank(&answers, state, symbol) => {}
            Some(answers) => {
                let is_wrong = |answer: &&Answer| !real.iter().any(|&action| self.fits(answer, action));
                let wrong = answers.iter().filter(is_wrong).take(MOST_ITEMS);
                reasons.extend(wrong.map(|answer| self.why_not(answer, state, symbol, &name)));
                let is_missing = |action: &&Action| !answers.iter().any(|answer| self.fits(answer, **action));
                reasons.extend(real.iter().filter(is_missing).map(|&action| self.why(action, symbol, &name)));
                if real.len() > 1 && !reasons.is_empty() {
                    reasons.push("The cell is a conflict, so it has each of its actions.".into());
                }
            }
            None if symbol.terminal().is_some() => reasons.push(
                "That is no action. Write a shift as s4, a reduction as r2 with the number of one of the rules, or acc.".into(),
            ),
            None => reasons.push("A cell of GOTO has only the number of a state.".into()),
        }
        if reasons.is_empty() {
            return None;
        }
        let entry = |&action: &Action| match action {
            Action::Shift(target) => {
                format!(
                    "{}{}",
                    if symbol.terminal().is_some() { "s" } else { "" },
                    self.name_of(target).unwrap_or("?")
                )
            }
            _ => action.to_string(),
        };
        Some(WrongCell {
            place: format!("State {name} on {}", self.parser.grammar().label(symbol)),
            given: self.given(row, symbol).into(),
            expected: Vec::from_iter(real.iter().map(entry)).join(","),
            reasons: reasons.into_iter().map(|reason| Row::of(Tone::Plain, reason)).collect(),
        })
    }

    /// Why a cell has an action. `name` is the student's for the state.
    fn why(&self, action: Action, symbol: Symbol, name: &str) -> String {
        let grammar = self.parser.grammar();
        let label = grammar.label(symbol);
        let finished = |rule| grammar.item_text(grammar.items.last(rule));
        match action {
            Action::Shift(target) => {
                let row = self
                    .name_of(target)
                    .map_or("a state that is missing".into(), |row| format!("state {row}"));
                format!("Moving the dot over {label} gives {}, which is {row}.", self.kernel(target))
            }
            Action::Reduce(rule) => {
                format!("State {name} has the item {}, and {label} is among its lookaheads.", finished(rule))
            }
            Action::Accept | Action::Error => {
                format!(
                    "State {name} has the item {}, so it accepts at the end of the input.",
                    finished(RuleId::ACCEPT)
                )
            }
        }
    }

    /// Why a cell lacks an action.
    fn why_not(&self, answer: &Answer, state: StateId, symbol: Symbol, name: &str) -> String {
        let table = &*self.parser.table;
        let target = table.automaton.transition(state, symbol);
        if let Answer::Enter(given) = answer
            && real_actions(table, state, symbol).iter().any(|action| matches!(action, Action::Shift(_)))
        {
            let quoted = words::excerpt(given, LONGEST_QUOTE);
            return match table.automaton.states().find(|&other| self.name_of(other) == Some(given)) {
                Some(other) => format!("State {quoted} is that of {}.", self.kernel(other)),
                None => format!("The table has no state {quoted}."),
            };
        }
        let Some(terminal) = symbol.terminal() else {
            return format!("No item of state {name} has its dot before {}.", table.grammar.label(symbol));
        };
        let cell = Cell { state, terminal };
        let mistake = match (answer, target.map(Action::Shift)) {
            (Answer::Enter(_), None) => Mistake::CannotRead,
            (Answer::Enter(_), Some(shift)) => Mistake::LostToPrecedence(shift),
            (&Answer::Rule(rule), _) => match table.automaton.reduces_on(state, rule) {
                Some(lookaheads) if lookaheads.contains(terminal) => {
                    Mistake::LostToPrecedence(Action::Reduce(rule))
                }
                Some(_) => Mistake::WrongLookahead(rule),
                None => Mistake::RuleNotAtHand(Some(rule)),
            },
            (Answer::Accept, _) => Mistake::NotTheEnd,
            (Answer::Routine(routine), _) => {
                return format!("The routine {routine} does not fill this cell.");
            }
        };
        mistakes::of_action(table, cell, name, mistake)
    }
}
