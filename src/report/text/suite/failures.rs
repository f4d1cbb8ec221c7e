//! The inputs that do not end as they must, by their causes.

use super::cases::{Listing, name};
use crate::base::{Diagnostic, Source, Span, words};
use crate::grammar::Grammar;
use crate::parse::Run;
use crate::report::drawing::brackets::{self, Figure};
use crate::report::text::{decisions, diagnostics, phrases, steps, written};
use crate::report::{Link, Page, Row, Tone};
use crate::suite::{CaseId, Expected, Failure, FailureGroup, Fault, Suspect, TestRun};

const MOST_CAUSES: usize = 20;
/// Of those, the first are shown with all that `--why` says.
const MOST_CAUSES_EXPLAINED: usize = 5;
/// Besides the shortest, for one cause.
const MOST_OTHER_INPUTS: usize = 3;
const MOST_SUSPECTS: usize = 5;
/// Fewer failures than this can be read one by one.
const FEWEST_TO_RANK: usize = 3;
/// The width to which an item or a quoted line is cut.
const LONGEST_QUOTE: usize = 60;
const REFUSED: &str = "refused by the action of ";

/// `All 12 inputs pass.`
pub(crate) fn verdict(run: &TestRun) -> Row {
    let (all, failures) = (run.suite.cases.len(), run.failure_count());
    let to_reject = run.suite.cases.iter().filter(|case| case.expected == Expected::Reject).count();
    if failures > 0 {
        let verb = if failures == 1 { "fails" } else { "fail" };
        let causes = run.groups.len();
        return Row::of(
            Tone::Bad,
            format!("{} of {} {verb}", words::number(failures), words::count(all, "input")),
        )
        .plain(if failures > 1 {
            format!(", with {}.", words::count(causes, "cause"))
        } else {
            ".".into()
        });
    }
    let subject =
        if all == 1 { "The input passes".into() } else { format!("All {} inputs pass", words::number(all)) };
    let (accepted, rejected) = (words::number(all - to_reject), words::number(to_reject));
    let parts =
        if to_reject > 0 { format!(": {accepted} accepted, {rejected} rejected.") } else { ".".into() };
    Row::of(Tone::Good, subject).plain(parts)
}

/// What the verdicts rest on that is not certain.
pub(crate) fn write_caveats(page: &mut Page, run: &TestRun) {
    if let Some((_, warnings)) = input_warnings(run) {
        page.wrap(Row::of(Tone::Warning, "warning").plain(": ").then(warnings), 2);
    }
    if let Some((_, guesses)) = guesses(run) {
        page.wrap(Row::of(Tone::Plain, "note: ").then(guesses).plain("."), 2);
    }
}

/// The first input that has a warning, and the words for them all.
pub(in crate::report) fn input_warnings(run: &TestRun) -> Option<(CaseId, Row)> {
    let mut warned =
        run.outcomes.enumerated().filter_map(|(case, outcome)| Some((case, outcome.warning.as_ref()?)));
    let (first, warning) = warned.next()?;
    let count = words::count(1 + warned.count(), "input");
    let row = Row::of(Tone::Plain, format!("`parse` has warnings for {count}, such as "));
    Some((first, row.then(name(&run.suite, first, None).toned(Tone::Quoted)).plain(format!(": {warning}"))))
}

/// Likewise for the inputs in which some token could as well be another.
pub(in crate::report) fn guesses(run: &TestRun) -> Option<(CaseId, Row)> {
    let mut guessed = run.outcomes.indices().filter(|&case| run.outcomes[case].has_guesses);
    let first = guessed.next()?;
    let count = words::count(1 + guessed.count(), "input");
    let row = Row::of(Tone::Plain, format!("in {count}, some tokens are guesses; "));
    Some((first, row.then(written::quoted(Row::of(Tone::Plain, "parse --list-tokens"))).plain(" marks them")))
}

/// `write_example` adds what there is to say of one input once it is parsed again.
pub(crate) fn write_failures(
    page: &mut Page,
    run: &TestRun,
    listing: Listing,
    write_example: &mut impl FnMut(&mut Page, CaseId),
) {
    for (number, group) in run.groups.iter().enumerate().take(listing.most(MOST_CAUSES)) {
        page.gap();
        let count = Row::of(Tone::Bad, words::count(group.cases.len(), "input")).plain(": ");
        page.wrap(count.then(cause(&run.table.grammar, &group.fault)), 2);
        let write_details = |page: &mut Page, case, failure: &Failure| {
            if matches!(failure.fault, Fault::Misgrouped(_)) {
                write_misgrouping(page, run, failure);
            } else if number < listing.most(MOST_CAUSES_EXPLAINED) {
                write_example(page, case);
            }
        };
        page.indented(2, |page| write_group(page, run, group, listing, write_details));
    }
    page.gap();
    listing.write_rest(page, run.groups.len(), MOST_CAUSES, "cause");
    write_suspects(page, run);
}

/// `write_details` is for the shortest input.
fn write_group(
    page: &mut Page,
    run: &TestRun,
    group: &FailureGroup,
    listing: Listing,
    mut write_details: impl FnMut(&mut Page, CaseId, &Failure),
) {
    let shown = listing.most(MOST_OTHER_INPUTS).saturating_add(1);
    for (number, &case) in group.cases.iter().enumerate().take(shown) {
        let Some(failure) = run.failure(case) else { continue };
        let row = name(&run.suite, case, failure.place);
        if let (Fault::Unreadable, Some(error)) = (&failure.fault, &failure.error) {
            page.wrap(Row::of(Tone::Plain, &error.message).link(row.link), 2);
        } else if number > 0 {
            page.wrap(Row::of(Tone::Dim, "also ").link(row.link).then(row), 2);
        } else {
            page.wrap(row.dim_if(group.cases.len() > 1, "  (the shortest)"), 2);
            page.indented(2, |page| write_details(page, case, failure));
        }
    }
    listing.write_rest(page, group.cases.len() - 1, MOST_OTHER_INPUTS, "input");
}

/// In words that go on from "3 inputs: ".
pub(in crate::report) fn cause(grammar: &Grammar, fault: &Fault) -> Row {
    let plain = |text: &str| Row::of(Tone::Plain, text);
    match fault {
        Fault::Unreadable => plain("the file cannot be read"),
        Fault::Uncut(message) => plain("the text cannot be cut into tokens: ").plain(message),
        Fault::Lost(lines) => {
            plain("allowed by the rules, but rejected because of ").strong(grammar.source.line_words(lines))
        }
        &Fault::NoSentence { token, within } => {
            let row = plain("unexpected ").then(decisions::token(grammar, token));
            let Some(item) = within else { return row };
            let row = row.plain(" in ").then(phrases::item_within(grammar, item, LONGEST_QUOTE));
            phrases::with_line(grammar, grammar.items.rule(item), row)
        }
        &Fault::Rejected(token) => plain("the parser stops at ").then(decisions::token(grammar, token)),
        &Fault::Action(rule) => {
            phrases::with_line(grammar, rule, plain(REFUSED).then(phrases::rule(grammar, rule)))
        }
        Fault::Ambiguous => plain("the GLR parser finds several trees"),
        Fault::Stopped(reason) => plain("the parse does not come to its end: ").plain(reason),
        Fault::Accepted => plain("accepted, but must be rejected"),
        Fault::Misgrouped(lines) if lines.is_empty() => plain("not grouped as the brackets ask"),
        Fault::Misgrouped(lines) => {
            plain("not grouped as the brackets ask, because of ").strong(grammar.source.line_words(lines))
        }
    }
}

/// The same for a message that stands in an input, where a bare line number would seem to be one of that input.
pub(in crate::report) fn cause_in_grammar(grammar: &Grammar, fault: &Fault) -> Row {
    let lines = fault.lines(grammar);
    let on_line = format!(", on {} of the grammar", grammar.source.line_words(&lines));
    match *fault {
        Fault::NoSentence { token, within: Some(item) } => {
            let item = written::quoted(phrases::item_within(grammar, item, LONGEST_QUOTE));
            cause(grammar, &Fault::NoSentence { token, within: None }).plain(" in ").then(item).plain(on_line)
        }
        Fault::Action(rule) => {
            Row::of(Tone::Plain, REFUSED).then(written::quoted(phrases::rule(grammar, rule))).plain(on_line)
        }
        _ => cause(grammar, fault).dim_if(!lines.is_empty(), " of the grammar"),
    }
}

fn write_misgrouping(page: &mut Page, run: &TestRun, failure: &Failure) {
    let Some(found) = &failure.misgrouping else {
        return page.paragraph(if run.table.grammar.settings.is_glr {
            "Not all the trees that the GLR parser tries have a node for each part in brackets."
        } else {
            "No tree of the rules was found that has a node for each part in brackets."
        });
    };
    page.wrap(decisions::departure(&run.table, &found.departure), 0);
    decisions::write_cause(page, &run.table, &found.departure);
    let grammar = &*run.table.grammar;
    let [built, wanted] = brackets::differing([(grammar, &found.built), (grammar, &found.wanted)], None);
    let figure =
        |title, tree, nodes| Figure { title: Row::of(Tone::Dim, title), grammar, tree, nodes, dot: None };
    brackets::write(
        page,
        &[figure("the parser's tree", &found.built, built), figure("wanted", &found.wanted, wanted)],
    );
}

/// The line of the input with the place marked. The message of the error is in its cause's title.
pub(crate) fn write_error(page: &mut Page, source: &Source, error: &Diagnostic) {
    write_excerpt(page, source, error.span);
    if let Some(help) = &error.help {
        page.note(help);
    }
}

fn write_excerpt(page: &mut Page, source: &Source, span: Span) {
    let line = diagnostics::marked_line(source, span, page.width / 2);
    let before = line.pieces.iter().take_while(|(tone, _)| *tone != Tone::Marked);
    let column = before.map(|(tone, text)| Row::of(*tone, text).width()).sum();
    page.push(Row::of(Tone::Dim, "│ ").then(line).clipped(page.width));
    page.push(Row::of(Tone::Dim, "│ ").then(Row::new().padded(column)).with(Tone::Bad, "^"));
}

/// The first thing to go wrong in a parse, or the start of its input if nothing does.
pub(crate) fn write_first_error(page: &mut Page, run: &Run) {
    let source = &run.input.raw.source;
    let raised = steps::jumps::diagnostics(run).into_iter().next().filter(|_| !run.is_table_at_fault());
    let ambiguity = || Some(steps::glr::ambiguities(run, run.glr.as_ref()?).next()?.0);
    match raised.or_else(|| Some(steps::diagnostic(run, run.errors.first()?))).or_else(ambiguity) {
        Some(error) => {
            write_excerpt(page, source, error.span);
            page.wrap(Row::of(Tone::Bad, "error").plain(": ").plain(&error.message), 2);
            if let Some(help) = &error.help {
                page.note(help);
            }
        }
        None => {
            let first_line = source.line_text(source.line(run.input.span(0))).trim();
            let start = words::excerpt(first_line, page.width).replace('\t', " ");
            page.push(Row::of(Tone::Dim, "│ ").plain(start).clipped(page.width));
        }
    }
}

fn write_suspects(page: &mut Page, run: &TestRun) {
    // One cause says it all, unless it is the one that names no part of the grammar.
    let is_said = matches!(&run.groups[..], [only] if only.fault != Fault::Accepted);
    if run.failure_count() < FEWEST_TO_RANK || run.suspects.is_empty() || is_said {
        return;
    }
    let grammar = &*run.table.grammar;
    page.heading("What the failures have in common, the likeliest first");
    let mut rows = vec![Vec::from(["failing", "passing", ""].map(|title| Row::of(Tone::Dim, title)))];
    for common in run.suspects.iter().take(MOST_SUSPECTS) {
        let (line, what) = match common.suspect {
            Suspect::Rule(rule) => (grammar.rule_line(rule), phrases::rule(grammar, rule)),
            Suspect::Line(line) => {
                let quote = words::spaced(grammar.source.line_text(line).split_whitespace());
                (line, Row::of(Tone::Plain, words::excerpt(&quote, LONGEST_QUOTE)))
            }
        };
        let number = |count: String| Row::of(Tone::Plain, count).right_aligned("failing".len());
        rows.push(vec![
            number(words::number(common.failures)).link(Link::Line(line)),
            number(common.passing_inputs.map(words::number).unwrap_or_default()),
            Row::of(Tone::Dim, grammar.source.line_words(&[line])),
            what,
        ]);
    }
    page.indented(2, |page| page.columns(rows));
}
