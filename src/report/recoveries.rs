//! The recovery strategies side by side on one input.

use super::{Link, Page, Row, Tone, phrases, steps};
use crate::base::words;
use crate::parse::{Ending, Forest, Label, Parser, Recovery, Run};

/// What is kept of a run, which may be far too large to keep five of.
#[derive(Debug)]
pub struct Summary {
    recovery: Recovery,
    cells: [Row; 4],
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
            understood(run),
        ];
        Self { recovery: run.parser.recovery, cells, note: note(&run.parser) }
    }
}

/// The input after recovery, from a little before the first error.
fn understood(run: &Run) -> Row {
    const MOST: usize = 40;
    let from = run.errors.first().map_or(0, |error| run.position(error.place).saturating_sub(8));
    let leaves = run
        .roots(run.top)
        .into_iter()
        .flat_map(|root| run.bottom_up(root))
        .filter(|label| !matches!(label, Label::Rule(_)));
    let mut leaves = leaves.skip_while(|label| matches!(label, Label::Token(_, Some(at)) if *at < from));
    let shown = Row::joined(leaves.by_ref().take(MOST).map(|leaf| phrases::label(run.grammar(), leaf)), " ");
    Row::of(Tone::Dim, if from > 0 { "… " } else { "" }).then(shown).dim(if leaves.next().is_some() {
        " …"
    } else {
        ""
    })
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
                .chain(summary.map_or(vec![Row::of(Tone::Dim, "…")], |summary| summary.cells.to_vec()))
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
