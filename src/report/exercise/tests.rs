use std::sync::Arc;

use super::marking::Marking;
use super::{mark_lr_table, mark_predictive_table};
use crate::base::{Limits, Source};
use crate::parse::{Parser, Recovery};
use crate::report::Page;
use crate::report::figures::{self, FigureFormat, FigureOptions, Subject};
use crate::table::predictive::PredictiveTable;
use crate::testing;

const LAYERED: &str = include_str!("../../../grammars/layered.y");

fn parser(text: &str, recovery: Recovery) -> Arc<Parser> {
    testing::parser(&testing::table(text), recovery)
}

fn csv(subject: Subject) -> String {
    let mut text = Vec::new();
    figures::write(&mut text, subject, FigureFormat::Csv, FigureOptions::default()).unwrap();
    String::from_utf8(text).unwrap().replace('\u{feff}', "")
}

fn mark(parser: &Parser, text: &str) -> Marking {
    mark_lr_table(parser, &Source::new("answer.csv", text)).unwrap()
}

fn said(marking: &Marking) -> String {
    let page = Page::written(200, |page| marking.write(page));
    page.rows.iter().map(|row| row.text().replace('\u{a0}', " ") + "\n").collect()
}

/// The cells of a table without conflicts, with state `n` called `100 - n` and the rows backwards.
fn renumbered(parser: &Parser) -> Vec<Vec<String>> {
    let renamed = |cell: &str| match cell.trim_start_matches('s').parse::<usize>() {
        Ok(number) => format!("{}{}", if cell.starts_with('s') { "s" } else { "" }, 100 - number),
        Err(_) => cell.to_owned(),
    };
    let mut rows: Vec<Vec<String>> =
        csv(Subject::Table(parser)).lines().map(|line| line.split(',').map(renamed).collect()).collect();
    rows[1..].reverse();
    rows
}

fn joined(rows: &[Vec<String>], separator: &str, line_end: &str) -> String {
    rows.iter().map(|row| row.join(separator) + line_end).collect()
}

#[test]
fn one_wrong_cell_is_the_only_one_blamed_whatever_the_numbers() {
    for text in [
        LAYERED,
        include_str!("../../../grammars/expr-precedence.y"),
        include_str!("../../../grammars/assign.y"),
    ] {
        let parser = parser(text, Recovery::None);
        let right = renumbered(&parser);
        assert_eq!(mark(&parser, &joined(&right, ",", "\n")).mistake_count(), 0);
        for row in 1..right.len() {
            for column in 1..right[0].len() {
                let prefix = if column <= parser.grammar().columns().len() { "s" } else { "" };
                let moves = right[1..].iter().map(|other| format!("{prefix}{}", other[0]));
                for wrong in
                    moves.chain(["".into(), "r1".into()]).filter(|wrong| *wrong != right[row][column])
                {
                    let mut rows = right.clone();
                    rows[row][column] = wrong;
                    let marking = mark(&parser, &joined(&rows, ",", "\n"));
                    assert_eq!(marking.mistake_count(), 1, "{}", said(&marking));
                    assert!(marking.wrong_cells[0].place.starts_with(&format!("State {} on", right[row][0])));
                }
            }
        }
    }
}

#[test]
fn a_table_is_found_however_it_was_saved() {
    let parser = parser(LAYERED, Recovery::None);
    for (above, separator, line_end) in
        [("sep=;\r\n", ";", "\r\n"), ("Homework 3\r\r", "\t", "\r"), (",ACTION\n", " , ", "\n\n")]
    {
        let text = above.to_owned() + &joined(&renumbered(&parser), separator, line_end);
        let text = text.replacen("id", "Id", 1).replace("100", "100.0");
        assert!(said(&mark(&parser, &text)).contains("The table is right, in all its 108 cells."), "{text}");
    }
    assert!(mark_lr_table(&parser, &Source::new("answer.csv", "a,b\n1,2\n")).is_err());
}

#[test]
fn each_mistake_gets_its_reason() {
    let parser = parser(include_str!("../../../grammars/expr.y"), Recovery::Routines);
    let right = csv(Subject::Table(&parser));
    assert_eq!(mark(&parser, &right).mistake_count(), 0);
    let text = right.replace("1,e3,s4,s5,e3,e2,acc", "1,s3,S 5,shift 5,,r4,").replacen("\"s4,r1\"", "s4", 1);
    let marking = mark(&parser, &text.replace("\n9,r3,r3,r3,r3,r3,r3,", ""));
    insta::assert_snapshot!(said(&marking));
}

#[test]
fn a_top_down_cell_has_rules_or_their_numbers() {
    let grammar = testing::grammar("%token a b\n%%\nS : a S | B ; B : b | %empty ;");
    let table = PredictiveTable::new(grammar, &Limits::DEFAULT).unwrap();
    let mark = |text: &str| said(&mark_predictive_table(&table, &Source::new("answer.csv", text)).unwrap());
    assert!(mark(&csv(Subject::PredictiveTable(&table))).contains("The table is right"));
    assert!(mark(",a,b,$\nS,S -> aS,2,S->B\nB,,B -> b,B -> epsilon\n").contains("The table is right"));
    let wrong = mark(",a,b,$\nS,1,2,2\nB,4,3,\n");
    assert!(wrong.contains("but a is not in FOLLOW(B)") && wrong.contains("$ is in FOLLOW(B)"), "{wrong}");
}
