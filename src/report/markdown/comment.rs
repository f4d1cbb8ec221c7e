//! A comment for a pull request: the verdict, the gravest findings, and folded under them the report for the terminal.

use std::io::{self, Write};

use super::markup;
use crate::base::{Rejection, words};
use crate::compare::Effect;
use crate::report::findings::{self, Finding, Kind, Severity};
use crate::report::text::{effect, phrases, suite};
use crate::report::{Page, Row, Tone, ascii};
use crate::suite::{InputChanges, TestRun};

// GitHub takes 65,536 characters. With these limits a comment stays under that even if all its text is backticks.
const MOST_FINDINGS: usize = 15;
/// So that many findings of one kind do not hide the others.
const MOST_OF_ONE_KIND: usize = 6;
const LONGEST_LINE: usize = 400;
/// In bytes.
const LONGEST_REPORT: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Length {
    OfComment,
    Whole,
}

impl Length {
    fn limit(self, of_comment: usize) -> usize {
        if self == Self::Whole { usize::MAX } else { of_comment }
    }
}

/// `report` is what `--format text` prints.
pub(crate) fn diff(
    out: &mut impl Write,
    found: &Effect,
    inputs: Option<&InputChanges>,
    findings: Vec<Finding>,
    report: &Page,
    length: Length,
) -> io::Result<()> {
    let names = found.tables.map(|table| &table.grammar.source.name);
    let title = Row::of(Tone::Plain, "Changes to ").with(Tone::Quoted, names.new);
    write_title(out, &title.plain(" since ").with(Tone::Quoted, names.old))?;
    write_paragraph(out, &effect::verdict(found))?;
    let mut figures = Vec::new();
    let counts = found.tables.map(|table| phrases::conflicts_of(table));
    if counts.old != counts.new {
        figures
            .push(Row::of(Tone::Plain, format!("The table had {}, and now has {}.", counts.old, counts.new)));
    }
    figures.extend(inputs.map(|inputs| suite::change_summary(inputs).plain(".")));
    write_paragraph(out, &Row::joined(figures, " "))?;
    // The verdict has said what is unknown.
    let listed =
        findings.into_iter().filter(|each| each.kind != Kind::Unproved || each.severity == Severity::Error);
    write_findings(out, listed.collect(), length)?;
    write_report(out, report, length)
}

pub(crate) fn test(out: &mut impl Write, run: &TestRun, report: &Page, length: Length) -> io::Result<()> {
    write_title(out, &Row::of(Tone::Plain, "Tests of ").with(Tone::Quoted, &run.table.grammar.source.name))?;
    write_paragraph(out, &suite::verdict(run).plain(" ").plain(suite::coverage_in_brief(run)))?;
    write_findings(out, findings::failures_by_cause(run), length)?;
    write_report(out, report, length)
}

pub(crate) fn rejection(out: &mut impl Write, rejection: &Rejection) -> io::Result<()> {
    write_title(out, &Row::of(Tone::Quoted, &rejection.source.name).plain(" cannot be read"))?;
    write_findings(out, findings::of_rejection(rejection), Length::OfComment)
}

fn write_title(out: &mut impl Write, title: &Row) -> io::Result<()> {
    writeln!(out, "### {}\n", markup::inline(title, LONGEST_LINE))
}

fn write_paragraph(out: &mut impl Write, row: &Row) -> io::Result<()> {
    if row.is_empty() { Ok(()) } else { writeln!(out, "{}\n", markup::inline(row, usize::MAX)) }
}

fn write_findings(out: &mut impl Write, mut findings: Vec<Finding>, length: Length) -> io::Result<()> {
    if findings.is_empty() {
        return Ok(());
    }
    findings.sort_by_key(|finding| finding.severity);
    let is_one_kind = findings.iter().all(|finding| finding.kind == findings[0].kind);
    let mut shown: Vec<Kind> = Vec::new();
    for finding in &findings {
        let has_room = length == Length::Whole
            || shown.len() < MOST_FINDINGS
                && (is_one_kind
                    || shown.iter().filter(|&&kind| kind == finding.kind).count() < MOST_OF_ONE_KIND);
        if !has_room {
            continue;
        }
        shown.push(finding.kind);
        let tone = if finding.severity == Severity::Error { Tone::Bad } else { Tone::Plain };
        let place = format!("{}:{}", finding.place.source.name, finding.place.line());
        let row = Row::of(tone, words::capitalized(finding.severity.name()))
            .plain(" at ")
            .with(Tone::Quoted, place);
        let row = row.plain(": ").then(finding.toned_message.clone());
        writeln!(out, "- {}", markup::inline(&row, length.limit(LONGEST_LINE)))?;
    }
    if shown.len() < findings.len() {
        writeln!(out, "- And {} more, which `--all` lists.", words::number(findings.len() - shown.len()))?;
    }
    writeln!(out)
}

fn write_report(out: &mut impl Write, report: &Page, length: Length) -> io::Result<()> {
    let mut lines = String::new();
    for (number, row) in report.rows.iter().enumerate() {
        let line = ascii::shown(row.text().trim_end(), false);
        if lines.len() + line.len() > length.limit(LONGEST_REPORT) {
            lines += &format!(
                "… and {}, which --all shows\n",
                words::count(report.rows.len() - number, "more line")
            );
            break;
        }
        lines += &line;
        lines.push('\n');
    }
    writeln!(out, "<details><summary>The report</summary>\n\n{}\n\n</details>\n", markup::block(&lines))
}
