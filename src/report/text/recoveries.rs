//! The recovery strategies side by side on one input.

use super::{phrases, steps};
use crate::base::words;
use crate::parse::{Ending, Forest, Label, Parser, Recovery, Run};
use crate::report::{Link, Page, Row, Tone};

/// What is kept of a run, which may be far too large to keep five of.
#[derive(Debug)]
pub struct Summary {
    recovery: Recovery,
    cells: [Row; 3],
    /// The input after recovery: a little before the first error, and from there on.
    understood: [Row; 2],
    note: String,
}

impl Summary {
    pub fn of(run: &Run) -> Self {
        let errors = Row::of(
            if run.errors.is_empty() { Tone::Good } else { Tone::Bad },
            words::number(run.errors.len()),
        );
        let outcome = match run.ending {
            Ending::Accepted => steps::ending(&run.ending, 0),
            Ending::Rejected | Ending::Stopped(_) => Row::of(Tone::Bad, "gave up"),
        };
        let cells = [
            errors.right_aligned(6),
            Row::of(Tone::Plain, words::number(run.skipped.len())).right_aligned(7),
            outcome,
        ];
        Self { recovery: run.parser.recovery, cells, understood: understood(run), note: note(&run.parser) }
    }

    /// With the input cut to `room` around the first error.
    fn cells(&self, room: usize) -> Vec<Row> {
        let [before, after] = self.understood.clone();
        let before = before.clipped_in_front(room.saturating_sub(after.width()).max(room / 3).max(1));
        self.cells.iter().cloned().chain([before.then(after).clipped(room)]).collect()
    }
}

fn understood(run: &Run) -> [Row; 2] {
    const MOST: usize = 60;
    let error = run.errors.first().map_or(0, |error| run.position(error.place));
    let from = error.saturating_sub(8);
    let is_before = |label: &Label, end: usize| matches!(*label, Label::Token(_, Some(at)) if at < end);
    let labels = run.roots(run.top).into_iter().flat_map(|root| run.bottom_up(root));
    let mut leaves =
        labels.filter(|label| !matches!(label, Label::Rule(_))).skip_while(|label| is_before(label, from));
    let shown: Vec<_> = leaves.by_ref().take(MOST).collect();
    let (before, after) = shown.split_at(shown.iter().take_while(|label| is_before(label, error)).count());
    let row =
        |labels: &[Label]| Row::joined(labels.iter().map(|&leaf| phrases::label(run.grammar(), leaf)), " ");
    let gap = if before.is_empty() || after.is_empty() { "" } else { " " };
    [
        Row::of(Tone::Dim, if from > 0 { "… " } else { "" }).then(row(before)).plain(gap),
        row(after).dim(if leaves.next().is_some() { " …" } else { "" }),
    ]
}

fn note(parser: &Parser) -> String {
    let grammar = parser.grammar();
    match parser.recovery {
        Recovery::None => "stops at the first error.".into(),
        Recovery::Routines if parser.has_drafted_routines() => {
            format!(
                "fills the blank cells with {} drafted from the table.",
                words::count(parser.routines.len(), "routine")
            )
        }
        Recovery::Routines => format!("runs the file's {}.", words::count(parser.routines.len(), "routine")),
        Recovery::Panic => {
            let whose = if grammar.annotations.sync.is_empty() {
                "; %sync chooses others"
            } else {
                ", as %sync says"
            };
            format!(
                "pops and skips until it can resume after {}{whose}.",
                words::list(parser.sync.iter().map(|&sync| grammar.name(sync)), "or", 8)
            )
        }
        Recovery::Yacc if grammar.uses_error() => {
            "follows the `error` rules. Of the actions, only yyerrok and yyclearin are run.".into()
        }
        Recovery::Yacc => "follows `error` rules, and this grammar has none.".into(),
        Recovery::Repair => "makes the fewest insertions and deletions that let the parse go on.".into(),
    }
}

pub fn write(page: &mut Page, summaries: &[Summary], current: Recovery) {
    let room = page.width.saturating_sub("routines (now)  errors  skipped  accepted  ".len()).max(12);
    let mut rows = vec![
        ["strategy", "errors", "skipped", "end", "the input as it was understood"]
            .map(|title| Row::of(Tone::Dim, title))
            .to_vec(),
    ];
    for recovery in Recovery::ALL {
        let name = Row::of(Tone::Strong, recovery.name())
            .dim(if recovery == current { " (now)" } else { "" })
            .link(Link::Recovery(recovery));
        let summary = summaries.iter().find(|summary| summary.recovery == recovery);
        rows.push(
            [name]
                .into_iter()
                .chain(summary.map_or(vec![Row::of(Tone::Dim, "…")], |summary| summary.cells(room)))
                .collect(),
        );
    }
    page.columns(rows);
    page.gap();
    page.note("What stands in ‹ › was made up by the recovery.");
    page.gap();
    page.columns(
        summaries
            .iter()
            .map(|summary| {
                vec![Row::of(Tone::Strong, summary.recovery.name()), Row::of(Tone::Plain, &summary.note)]
            })
            .collect(),
    );
}
