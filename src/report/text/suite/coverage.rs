//! The rules and the precedence decisions that no input uses, each with a text that would.

use super::cases::Listing;
use crate::base::words;
use crate::generate::Unusable;
use crate::report::text::{decisions, phrases, written};
use crate::report::{Link, Page, Row, Tone};
use crate::suite::{Gap, Gaps, PrecedenceDecision, Remedy, TestRun, Unused};
use crate::table::{Action, Table};

const MOST_RULES: usize = 12;
const MOST_DECISIONS: usize = 5;

/// How many gaps of each list need a sentence.
pub(crate) fn sentences_shown(listing: Listing) -> usize {
    listing.most(MOST_RULES.max(MOST_DECISIONS))
}

pub(crate) fn write_coverage(page: &mut Page, run: &TestRun, gaps: &Gaps, listing: Listing) {
    let lists = [
        (&gaps.rules, run.coverage.rules(&run.table.grammar).len(), "rule", MOST_RULES, 0),
        (
            &gaps.decisions,
            run.coverage.decisions.len(),
            "precedence decision",
            MOST_DECISIONS,
            gaps.rules.len(),
        ),
    ];
    for (list, all, noun, few, first_link) in lists.into_iter().filter(|&(_, all, ..)| all > 0) {
        write_heading(page, list, all, noun);
        page.indented(2, |page| {
            for (number, gap) in list.iter().enumerate().take(listing.most(few)) {
                write_gap(page, run, gap, Link::Sentence(first_link + number));
            }
            listing.write_rest(page, list.len(), few, noun);
        });
    }
    if let Some(error) = gaps.error {
        page.paragraph(format!("There are no texts for them, because {error}."));
    }
}

fn write_heading(page: &mut Page, unused: &[Gap], all: usize, noun: &str) {
    let impossible = unused.iter().filter(|gap| gap.is_impossible()).count();
    let remark = match impossible {
        0 => String::new(),
        _ if impossible == unused.len() => ", and out of reach of every accepted input".into(),
        _ => format!(", and no accepted input can use {} of them", words::number(impossible)),
    };
    page.heading(match (unused.len(), all) {
        (0, 1) => format!("The inputs use the one {noun}."),
        (0, _) => format!("The inputs use all {}.", words::count(all, noun)),
        (_, 1) => format!("The one {noun} is unused{remark}:"),
        (count, _) => {
            let verb = if count == 1 { "is" } else { "are" };
            format!("{} of the {} {verb} unused{remark}:", words::number(count), words::count(all, noun))
        }
    });
}

fn write_gap(page: &mut Page, run: &TestRun, gap: &Gap, link: Link) {
    let grammar = &*run.table.grammar;
    let (rule, row, verb) = match gap.unused {
        Unused::Rule(rule) => (rule, phrases::rule(grammar, rule), "try"),
        Unused::Decision(position) => {
            let decision = &run.coverage.decisions[position];
            let verb = if decision.is_error(&run.table) { "try with --reject" } else { "try" };
            (decision.rule, decision_words(&run.table, decision), verb)
        }
    };
    let line = grammar.rule_line(rule);
    let place = Row::of(Tone::Dim, grammar.source.line_words(&[line]) + "  ");
    let indent = place.width();
    page.wrap(place.then(row).link(Link::Line(line)), indent);
    let remedy = match &gap.remedy {
        Remedy::Sentence { tokens, text } => {
            let sentence = match text {
                Some(text) if text.is_empty() => Row::of(Tone::Dim, "the empty input"),
                Some(text) => written::row(text),
                None => phrases::sentence(grammar, tokens.iter().copied()).dim("  in tokens"),
            };
            Row::of(Tone::Dim, format!("{verb}  ")).then(sentence).link(link)
        }
        Remedy::Impossible(reason) => Row::of(Tone::Dim, impossibility(*reason)),
        Remedy::Unknown => return,
    };
    page.indented(indent, |page| page.wrap(remedy, 2));
}

fn impossibility(reason: Option<Unusable>) -> &'static str {
    match reason {
        Some(Unusable::NeedsError) => "only recovery from a syntax error uses it",
        Some(Unusable::OtherStart) => "it belongs to another start symbol, which --start chooses",
        Some(Unusable::Useless) => "it is useless: no derivation of a sentence has it",
        Some(Unusable::NeverChosen) => {
            "precedence or a default choice always makes the parser do something else"
        }
        Some(Unusable::TooLarge) | None => "the parse of no accepted input comes to it",
    }
}

/// `E → E + E before '*': shift`
fn decision_words(table: &Table, decision: &PrecedenceDecision) -> Row {
    let grammar = &*table.grammar;
    let outcome = match table.action(decision.cells[0]) {
        Some(Action::Reduce(rule)) if rule == decision.rule => Row::of(Tone::Reduce, "reduce"),
        Some(Action::Reduce(_)) => Row::of(Tone::Reduce, "reduce by another rule"),
        Some(Action::Shift(_) | Action::Accept) => Row::of(Tone::Shift, "shift"),
        Some(Action::Error) | None => Row::of(Tone::Bad, "error"),
    };
    let lookahead = decisions::token(grammar, decision.lookahead);
    phrases::rule(grammar, decision.rule).dim("  before ").then(lookahead).dim(": ").then(outcome)
}

/// `The accepted inputs use 12 of 40 rules.`
pub(in crate::report) fn coverage_in_brief(run: &TestRun) -> String {
    let rules = run.coverage.rules(&run.table.grammar);
    let used = rules.iter().filter(|&&(_, count)| count > 0).count();
    format!("The accepted inputs use {} of {}.", words::number(used), words::count(rules.len(), "rule"))
}
