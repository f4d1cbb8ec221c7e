//! The document of `test`: how each input ends, the causes of the failures, and the coverage.

use std::io::{self, Write};

use serde::Serialize;

use super::lazy::{List, fields};
use super::write_document;
use crate::base::{Index, IndexVec};
use crate::compare::Change;
use crate::report::text::suite::cause;
use crate::suite::{
    CaseId, Expected, Fault, Gap, Gaps, InputChange, InputChanges, Place, Remedy, Suspect, TestRun, Unused,
};

pub(crate) fn test(out: &mut impl Write, run: &TestRun, gaps: &Gaps) -> io::Result<()> {
    let grammar = &*run.table.grammar;
    let mut cause_of = IndexVec::<CaseId, _>::filled(None, run.outcomes.len());
    let mut causes = Vec::new();
    for (number, group) in run.groups.iter().enumerate() {
        for &case in &group.cases {
            cause_of[case] = Some(number);
        }
        causes.push(fields!(
            kind: kind(&group.fault),
            title: cause(grammar, &group.fault).text().replace('\u{a0}', " "),
            lines: grammar.source.file_lines(&group.fault.lines(grammar)),
            inputs: Vec::from_iter(group.cases.iter().map(|case| case.index())),
        ));
    }
    let inputs = List(|| {
        run.suite.cases.enumerated().map(|(id, case)| {
            let (outcome, failure) = (&run.outcomes[id], run.failure(id));
            fields!(
                path: &*case.name,
                line: case.line,
                expected: if case.expected == Expected::Accept { "accept" } else { "reject" },
                accepted: outcome.is_accepted,
                passed: failure.is_none(),
                group: case.group(),
                cause: cause_of[id],
                at: failure.and_then(|failure| failure.place).map(place),
                error: failure.and_then(|failure| Some(&failure.error.as_ref()?.message)),
                warning: outcome.warning.as_deref(),
            )
        })
    });
    let common = run.suspects.iter().map(|common| {
        let (rule, line) = match common.suspect {
            Suspect::Rule(rule) => (Some(rule.index()), grammar.rule_line(rule)),
            Suspect::Line(line) => (None, line),
        };
        fields!(rule: rule, line: line, failing: common.failures, passing: common.passing_inputs)
    });
    let decisions = run.coverage.decisions.iter().map(|decision| {
        fields!(rule: decision.rule.index(), token: grammar.name(decision.lookahead), count: decision.count)
    });
    let body = fields!(
        inputs: inputs,
        coverage: &*run.coverage.reductions,
        causes: causes,
        common: Vec::from_iter(common),
        decisions: Vec::from_iter(decisions),
        unused: Vec::from_iter(gaps.rules.iter().chain(&gaps.decisions).map(|each| gap(run, each))),
    );
    write_document(out, body)
}

fn gap<'a>(run: &'a TestRun, gap: &'a Gap) -> impl Serialize {
    let grammar = &*run.table.grammar;
    let (rule, decision) = match gap.unused {
        Unused::Rule(rule) => (rule, None),
        Unused::Decision(position) => {
            (run.coverage.decisions[position].rule, Some(&run.coverage.decisions[position]))
        }
    };
    let (usable, tokens, text) = match &gap.remedy {
        Remedy::Sentence { tokens, text } => {
            ("yes", Some(Vec::from_iter(tokens.iter().map(|&token| grammar.name(token)))), text.as_deref())
        }
        Remedy::Impossible(_) => ("no", None, None),
        Remedy::Unknown => ("unknown", None, None),
    };
    fields!(
        rule: rule.index(),
        line: grammar.source.file_line(grammar.rule_line(rule)),
        token: decision.map(|decision| grammar.name(decision.lookahead)),
        usable: usable,
        expected: if decision.is_some_and(|decision| decision.is_error(&run.table)) { "reject" } else { "accept" },
        tokens: tokens,
        text: text,
    )
}

/// For the document of `diff`.
pub(super) fn changed_inputs(changes: &InputChanges) -> impl Serialize {
    let changed = changes.changed.iter().map(|changed| {
        let case = &changes.suite.cases[changed.case];
        let change = match changed.change {
            InputChange::Parsed(Change::Lost) => "lost",
            InputChange::Parsed(Change::Gained) => "gained",
            InputChange::Parsed(Change::Regrouped) => "regrouped",
            InputChange::Parsed(Change::NewShape) => "reshaped",
            InputChange::Recut => "recut",
            InputChange::Unknown => "unknown",
        };
        fields!(path: &*case.name, line: case.line, group: case.group(), change: change, at: changed.spot.place.map(place))
    });
    fields!(count: changes.suite.cases.len(), changed: Vec::from_iter(changed))
}

fn place(place: Place) -> impl Serialize {
    fields!(line: place.line, column: place.column)
}

fn kind(fault: &Fault) -> &'static str {
    match fault {
        Fault::Unreadable => "unreadable",
        Fault::Uncut(_) => "uncut",
        Fault::Lost(_) => "lost",
        Fault::NoSentence { .. } => "no-sentence",
        Fault::Rejected(_) => "rejected",
        Fault::Action(_) => "action",
        Fault::Ambiguous => "ambiguous",
        Fault::Stopped(_) => "stopped",
        Fault::Accepted => "accepted",
        Fault::Misgrouped(_) => "misgrouped",
    }
}
