//! What `parse` says of the actions' jumps, and of the trace that it replayed.

use serde::Serialize;

use super::lazy::fields;
use crate::base::Index;
use crate::input::trace::{Failure, TracedEnding};
use crate::parse::replay::Parting;
use crate::parse::{Cause, Intervention, Run};
use crate::report::text::steps::replay;

pub(super) fn intervention(run: &Run, intervention: &Intervention) -> impl Serialize + use<> {
    let cause = intervention.cause;
    let kind = match cause {
        Cause::Jump(_, jump) if jump.is_return() => "return",
        Cause::Jump(_, jump) => jump.name(),
        Cause::Throw(_) => "throw",
        Cause::UnknownJump(_) => "unknown",
        Cause::Lexer => "lexer",
        Cause::Failure(Failure::Ambiguity) => "ambiguity",
        Cause::Failure(Failure::Exhaustion) => "memory",
        Cause::Failure(Failure::Exception) => "exception",
    };
    fields!(
        kind: kind,
        step: intervention.step + 1,
        at: run.position(intervention.place),
        rule: cause.rule().map(Index::index),
        reported: intervention.is_reported,
        message: cause.text(run.grammar()),
    )
}

pub(super) fn record(run: &Run) -> Option<impl Serialize> {
    let (trace, replay) = (run.input.trace.as_ref()?, run.replay.as_ref()?);
    let source = &run.input.raw.source;
    let ending = match trace.ending {
        TracedEnding::Accepted => "accepted",
        TracedEnding::Failed => "failed",
        TracedEnding::InAction => "action",
        TracedEnding::Unseen => "unknown",
    };
    let parting = |parting: &Parting| {
        fields!(
            step: parting.step + 1,
            at: parting.traced.at,
            line: source.line(parting.traced.line),
            message: replay::parting_text(run, parting),
        )
    };
    Some(fields!(
        generator: if trace.skeleton.is_bisons() { "bison" } else { "byacc" },
        parses: trace.others.count + 1,
        line: source.line(trace.first_line),
        ending: ending,
        all_tokens: trace.has_all_tokens,
        parting: run.parting().map(parting),
        same_numbers: replay.first_other_number.is_none(),
        notes: replay::notes(run),
    ))
}
