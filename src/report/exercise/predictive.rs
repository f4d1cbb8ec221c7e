//! Compares a student's LL(1) table with the real one. A cell has its rules, or their numbers.

use anyhow::{Result, ensure};
use rustc_hash::FxHashMap;

use super::answer::{Answer, Place, Reader};
use super::marking::{LONGEST_QUOTE, Marking, WrongCell};
use super::sheet::{self, MOST_ROWS, Sheet};
use crate::base::{Source, words};
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::parse::practice::Mistake;
use crate::report::text::practice::mistakes;
use crate::report::text::predictive;
use crate::report::{Row, Tone};
use crate::table::predictive::PredictiveTable;

const MOST_COLUMNS: usize = 200;
const MOST_REASONS: usize = 3;

pub(crate) fn mark_predictive_table(table: &PredictiveTable, source: &Source) -> Result<Marking> {
    let grammar = &*table.grammar;
    let symbols = Vec::from_iter(grammar.columns().iter().copied().map(Symbol::from));
    let nonterminals = Vec::from_iter(grammar.own_nonterminals().map(Symbol::from));
    ensure!(
        nonterminals.len() <= MOST_ROWS && symbols.len() <= MOST_COLUMNS,
        "this table is too large to check: the limits are {} and {MOST_COLUMNS} columns",
        words::count(MOST_ROWS, "row")
    );
    let sheet = Sheet::read(source, grammar, &symbols, "nonterminal")?;
    let mut marking = Marking::new(&sheet, grammar, &symbols);
    let titles = sheet::titles(grammar, &nonterminals);
    let mut rows = FxHashMap::default();
    for row in &sheet.rows {
        if let Some(&lhs) = titles.get(&row.title) {
            ensure!(
                rows.insert(lhs, row).is_none(),
                "{} has two rows for {}",
                source.name,
                grammar.name(lhs)
            );
        } else if !row.cells.is_empty() {
            let title = words::excerpt(&row.title, LONGEST_QUOTE);
            marking.faults.push(
                Row::of(Tone::Bad, format!("The row `{title}` is one too many"))
                    .plain(": it is no nonterminal."),
            );
        }
    }
    let reader = Reader::new(grammar, Vec::new());
    for lhs in grammar.own_nonterminals() {
        let Some(row) = rows.get(&lhs.into()) else {
            marking.faults.push(
                Row::of(Tone::Bad, "A row is missing").plain(format!(": that of {}.", grammar.name(lhs))),
            );
            continue;
        };
        for &terminal in grammar.columns() {
            let given = row.cells.get(&terminal.into()).map_or("", String::as_str);
            marking.cell_count += 1;
            marking.wrong_cells.extend(check(table, &reader, lhs, terminal, given));
        }
    }
    Ok(marking)
}

fn check(
    table: &PredictiveTable,
    reader: &Reader,
    lhs: Nonterminal,
    terminal: Terminal,
    given: &str,
) -> Option<WrongCell> {
    let grammar = &*table.grammar;
    let real = Vec::from_iter(table.rules(lhs, terminal).map(Answer::Rule));
    let mut reasons = Vec::new();
    if let Some(answers) = reader.read(given, Place::Prediction) {
        for answer in answers.iter().filter(|answer| !real.contains(answer)).take(MOST_REASONS) {
            let mistake = match *answer {
                Answer::Rule(rule) if grammar.rules[rule].lhs == lhs => Mistake::WrongLookahead(rule),
                _ => Mistake::RuleNotAtHand(None),
            };
            reasons.push(Row::of(Tone::Plain, mistakes::of_move(grammar, lhs.into(), terminal, mistake)));
        }
        if real.iter().any(|rule| !answers.contains(rule)) {
            reasons.push(predictive::summary(table, lhs, terminal).plain("."));
        }
    } else {
        reasons.push(Row::of(
            Tone::Plain,
            "That is none of the grammar's rules. Write one with its arrow, or its number.",
        ));
    }
    if reasons.is_empty() {
        return None;
    }
    Some(WrongCell {
        place: format!("{} on {}", grammar.name(lhs), grammar.label(terminal)),
        given: given.into(),
        expected: predictive::cell_in_full(table, lhs, terminal).text(),
        reasons,
    })
}
