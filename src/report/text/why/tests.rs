use super::*;
use crate::base::{Limits, Progress};
use crate::explain::Effort;
use crate::parse::NearSentence;
use crate::parse::glr::Stacks;
use crate::testing;

const INDEXING: &str = include_str!("../../../../grammars/lost.y");
const BORROWED: &str = "%token n\n%left '+'\n%left '-'\n%%\nE : E '+' E\n| E '-' E %prec '+'\n| n ;";

fn page(grammar: &str, text: &str) -> String {
    let table = testing::table(grammar);
    let (input, progress) = (testing::input(&table.grammar, text), Progress::default());
    let diagnosis =
        Diagnosis::new(&table, input.clone(), Stacks::Split, Effort::Brief, &Limits::DEFAULT, &progress);
    let page = Page::written(80, |page| {
        page.wrap(headline(&diagnosis), 0);
        write_details(page, &diagnosis);
        if diagnosis.is_sentence() == Some(false) {
            write_near(page, &diagnosis, NearSentence::find(&table, &input, &progress).as_ref());
        } else if let Some(reading) = diagnosis.reading(1) {
            write_reading(page, &diagnosis, &reading);
        }
    });
    let lines: Vec<_> =
        page.rows.into_iter().map(|row| row.trimmed().text().replace('\u{a0}', " ")).collect();
    lines.join("\n")
}

#[test]
fn a_lost_sentence() {
    insta::assert_snapshot!(page(INDEXING, "a [ 0 ] = 5"));
}

#[test]
fn a_sentence_lost_by_default() {
    insta::assert_snapshot!(page("%token n\n%%\nS : L ',' ']' ;\nL : n\n| n ',' L ;", "n , ]"));
}

#[test]
fn no_sentence() {
    insta::assert_snapshot!(page(testing::EXPR, "id * ( id + ) + ( id"));
}

#[test]
fn no_sentence_that_the_parser_gives_up_on_early() {
    insta::assert_snapshot!(page(INDEXING, "a [ 0 ] = ]"));
}

#[test]
fn a_grouping() {
    insta::assert_snapshot!(page(BORROWED, "n - n - n"));
}

#[test]
fn a_parser_that_reduces_for_ever_is_not_said_to_reject() {
    let text = page("%start s\n%%\ne : %empty ;\ns : l ;\nl : 'x' | l e ;", "x");
    assert!(
        text.starts_with("The rules allow this input, but the parser does not come to its end."),
        "{text}"
    );
}
