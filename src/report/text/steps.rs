//! The steps of an LR parse, and its syntax errors, in words.

use super::{cell, phrases};
use crate::base::{Diagnostic, Index, words};
use crate::grammar::{Grammar, Terminal};
use crate::input::Input;
use crate::parse::{Edit, Ending, Event, Forest, Label, Recovery, Run, Step, SyntaxError};
use crate::report::{Page, Row, Tone};
use crate::table::Action;

/// `unexpected ')'; expected id or '('`
pub fn unexpected(grammar: &Grammar, found: Terminal, text: Option<&str>, expected: &[Terminal]) -> String {
    let name = |terminal: Terminal| match terminal {
        Terminal::END => "end of input",
        _ if terminal == grammar.undefined => "invalid token",
        _ if grammar.name(terminal).starts_with(['\'', '"']) => grammar.name(terminal),
        _ => grammar.terminals[terminal].alias.as_deref().unwrap_or(grammar.name(terminal)),
    };
    let found = match text.filter(|_| found == grammar.undefined) {
        Some(text) => format!("`{}`, which is no token of this grammar", words::excerpt(text, 20)),
        None => name(found).into(),
    };
    match expected {
        [] => format!("unexpected {found}; no token can come here"),
        _ => format!(
            "unexpected {found}; expected {}",
            words::list(expected.iter().map(|&terminal| name(terminal)), "or", 10)
        ),
    }
}

fn unexpected_at(run: &Run, error: &SyntaxError) -> String {
    unexpected(
        run.grammar(),
        run.terminal(error.place),
        run.input.text(run.position(error.place)),
        &run.expected_at(error),
    )
}

pub fn error_message(run: &Run, error: &SyntaxError) -> String {
    error
        .routine
        .map_or_else(|| unexpected_at(run, error), |routine| run.parser.routines[routine].message.clone())
}

/// `insert id, delete )`
pub fn repair_words(grammar: &Grammar, edits: &[Edit]) -> String {
    let words = edits.iter().map(|edit| match *edit {
        Edit::Insert(terminal) => format!("insert {}", grammar.label(terminal)),
        Edit::Delete(terminal) => format!("delete {}", grammar.label(terminal)),
        Edit::Keep(terminal) => format!("keep {}", grammar.label(terminal)),
    });
    words.collect::<Vec<_>>().join(", ")
}

/// What repair makes of an error.
fn repair_outcome(run: &Run, error: &SyntaxError) -> Option<String> {
    if error.is_out_of_budget {
        return Some("the search for a cheapest repair ran out of budget, so the parser heads for the end of the sentence instead".into());
    }
    let edits = error.repairs.get(error.chosen_repair)?;
    let others = Some(error.repairs.len() - 1)
        .filter(|&others| others > 0)
        .map(|others| format!(" ({} as cheap)", words::count(others, "other")));
    Some(format!("repair: {}{}", repair_words(run.grammar(), edits), others.unwrap_or_default()))
}

pub fn diagnostic(run: &Run, error: &SyntaxError) -> Diagnostic {
    let help = match error.routine.map(|routine| &run.parser.routines[routine]) {
        Some(routine) => Some(format!(
            "{}; routine {}: {}",
            unexpected_at(run, error),
            routine.name,
            routine.operations_text(run.grammar())
        )),
        None => repair_outcome(run, error),
    };
    Diagnostic {
        help,
        ..Diagnostic::error(run.input.span(run.position(error.place)), error_message(run, error))
    }
}

/// `line 3, column 7`, if the input has a text. One line needs no number.
pub fn position(input: &Input, at: usize) -> Option<String> {
    let (source, span) = (&input.raw.source, input.span(at));
    let line =
        if source.line_count() > 1 { format!("line\u{a0}{}, ", source.line(span)) } else { String::new() };
    input.is_in_text(at).then(|| format!("{line}column\u{a0}{}", source.column(span)))
}

/// At an error, the last token of an earlier line that is still on the stack. A bracket that was never
/// closed shows this way, long after its line.
pub fn unfinished(run: &Run, index: usize) -> Option<Row> {
    let (error, source) = (run.error_at(index)?, &run.input.raw.source);
    let line = |at: usize| run.input.text(at).map(|_| source.line(run.input.span(at)));
    let here = source.line(run.input.span(run.position(error.place)));
    run.stack(run.steps[index].top).take(200).find_map(|node| {
        let label @ Label::Token(_, Some(at)) = run.label(node.index()) else { return None };
        let line = line(at).filter(|&line| line < here)?;
        Some(
            Row::of(Tone::Dim, "inside the rule with ")
                .then(phrases::token(run.grammar(), &run.input, label))
                .dim(format!(" on line\u{a0}{line}")),
        )
    })
}

/// A step's short name, as in a table or in JSON.
pub fn code(run: &Run, step: Step) -> Row {
    let (tone, text) = match step.event {
        Event::Shift(target) | Event::Supply(target) | Event::ShiftError(target) => {
            (Tone::Shift, Action::Shift(target).to_string())
        }
        Event::Reduce(rule) | Event::DefaultReduce(rule) | Event::Finish(rule) => {
            (Tone::Reduce, Action::Reduce(rule).to_string())
        }
        Event::Accept => (Tone::Good, Action::Accept.to_string()),
        Event::Routine(routine) => (Tone::Warning, run.parser.routines[routine].name.clone()),
        Event::Error | Event::QuietError => (Tone::Bad, "err".into()),
        Event::Pop => (Tone::Warning, "pop".into()),
        Event::Discard => (Tone::Warning, "discard".into()),
        Event::Insert(_) => (Tone::Warning, "insert".into()),
        Event::Resume(_) => (Tone::Warning, "resume".into()),
        Event::Stop => (Tone::Bad, "stop".into()),
    };
    Row::of(tone, text)
}

/// What a step is about, for a line of the trace.
pub fn subject(run: &Run, step: Step) -> Row {
    let grammar = run.grammar();
    let entered = |target| {
        run.parser.table.automaton.accessing_symbol(target).map_or("", |symbol| grammar.label(symbol))
    };
    match step.event {
        Event::Shift(_) | Event::Discard | Event::Error | Event::QuietError => {
            phrases::token(grammar, &run.input, run.token(step.place))
        }
        Event::Reduce(rule) | Event::DefaultReduce(rule) | Event::Finish(rule) => {
            phrases::rule(grammar, rule)
        }
        Event::Supply(target) | Event::ShiftError(target) | Event::Resume(target) => {
            Row::of(Tone::Warning, format!("‹{}›", entered(target)))
        }
        Event::Insert(terminal) => Row::of(Tone::Warning, format!("‹{}›", grammar.label(terminal))),
        Event::Routine(routine) => Row::of(Tone::Warning, &run.parser.routines[routine].message),
        Event::Pop => phrases::label(grammar, run.label(step.top.index())),
        Event::Accept | Event::Stop => Row::new(),
    }
}

/// How a parse ended. One that succeeds ends on the word "accepted".
pub fn ending(ending: &Ending, errors: usize) -> Row {
    match ending {
        Ending::Accepted if errors == 0 => Row::of(Tone::Good, "accepted"),
        Ending::Accepted => {
            Row::of(Tone::Warning, format!("with {} mended, ", words::count(errors, "error")))
                .with(Tone::Good, "accepted")
        }
        Ending::Rejected => Row::of(Tone::Bad, "rejected"),
        Ending::Stopped(why) => Row::of(Tone::Bad, "stopped").plain(format!(": {why}")),
    }
}

/// What a step does and why, in a sentence.
pub fn sentence(run: &Run, index: usize) -> Row {
    let (step, grammar) = (run.steps[index], run.grammar());
    let (subject, lookahead) = (subject(run, step), grammar.label(run.terminal(step.place)));
    let verb = |tone, verb: &str| Row::of(tone, verb).plain(" ").then(subject.clone());
    let is_panic = run.parser.recovery == Recovery::Panic;
    match step.event {
        Event::Shift(target) => verb(Tone::Shift, "shift").plain(format!(" and go to state {target}")),
        Event::Reduce(rule) | Event::DefaultReduce(rule) | Event::Finish(rule) => {
            let after = run
                .steps
                .get(index + 1)
                .map(|next| format!(", then go to state {}", run.state(next.top)))
                .unwrap_or_default();
            let macros = Some(grammar.rules[rule].macros)
                .filter(|_| run.parser.recovery == Recovery::Yacc)
                .unwrap_or_default();
            let notes = [
                (
                    matches!(step.event, Event::DefaultReduce(_)),
                    format!("; a default reduction, as {lookahead} does not fit"),
                ),
                (matches!(step.event, Event::Finish(_)), "; on the shortest way to the end".into()),
                (macros.error_ok, "; its yyerrok lets errors be reported again".into()),
                (macros.clear_input, "; its yyclearin drops the lookahead".into()),
            ];
            notes
                .into_iter()
                .filter(|note| note.0)
                .fold(verb(Tone::Reduce, "reduce").plain(after), |row, note| row.dim(note.1))
        }
        Event::Accept | Event::Stop => ending(&run.ending, run.errors.len()),
        Event::Routine(routine) => {
            let found = if run.terminal(step.place) == Terminal::END {
                "the input cannot end".into()
            } else {
                format!("{lookahead} cannot come")
            };
            Row::of(Tone::Plain, format!("{found} here. Routine ")).then(cell::routine_words(
                grammar,
                &run.parser.routines[routine],
                run.terminal(step.place),
            ))
        }
        Event::Error => {
            let Some(error) = run.error_at(index) else { return Row::new() };
            let at = position(&run.input, run.position(step.place))
                .map(|at| format!(" at {at}"))
                .unwrap_or_default();
            let repair = repair_outcome(run, error)
                .map(|text| format!(". {}", words::capitalized(&text)))
                .unwrap_or_default();
            Row::of(Tone::Bad, "syntax error").plain(format!("{at}: {}{repair}", unexpected_at(run, error)))
        }
        Event::QuietError => Row::of(Tone::Bad, "syntax error")
            .plain(format!(" on {lookahead}; yacc keeps quiet until it has shifted three tokens")),
        Event::Pop if is_panic => {
            verb(Tone::Warning, "pop").plain(": panic mode cannot resume in this state")
        }
        Event::Pop if run.parser.recovery != Recovery::Yacc => {
            verb(Tone::Warning, "pop").plain(": no sentence goes on from here, only `error`")
        }
        Event::Pop => verb(Tone::Warning, "pop")
            .plain(format!(": state {} does not shift `error`", run.state(step.top))),
        Event::Discard => verb(Tone::Warning, "discard").plain(match run.parser.recovery {
            Recovery::Panic => ": it cannot follow the nonterminal to resume with",
            Recovery::Yacc if index > 0 && matches!(run.steps[index - 1].event, Event::QuietError) => {
                ": it does not fit after `error`"
            }
            Recovery::Yacc => ": the action called yyclearin",
            Recovery::Repair => ", as part of the repair",
            _ => ": it fits nowhere on the shortest way to the end",
        }),
        Event::Insert(_) => verb(Tone::Warning, "insert").plain(", as part of the repair"),
        Event::Supply(_) => {
            verb(Tone::Warning, "supply").plain(": it is next on the shortest way to the end")
        }
        Event::Resume(target) => {
            verb(Tone::Warning, "resume with").plain(format!(" in state {target}: {lookahead} can follow it"))
        }
        Event::ShiftError(target) => verb(Tone::Shift, "shift")
            .plain(format!(" and go to state {target}"))
            .dim("; of the actions, only yyerrok and yyclearin are run"),
    }
}

/// The top `most` entries of the stack: `0 E 1 + 4`. A reduction's handle is marked.
pub fn stack(run: &Run, step: Step, most: usize) -> Row {
    let handle = step.event.rule().map_or(0, |rule| run.grammar().rules[rule].rhs.len());
    let entries = run.stack(step.top).take(most).enumerate().map(|(below_top, node)| {
        let state = run.state(node).to_string();
        if run.depth(node) == 0 {
            return Row::of(Tone::Dim, state);
        }
        let symbol = phrases::label(run.grammar(), run.label(node.index()));
        (if below_top < handle { symbol.toned(Tone::Marked) } else { symbol }).dim(format!(" {state}"))
    });
    let mut entries: Vec<_> =
        entries.chain((run.depth(step.top) >= most).then(|| Row::of(Tone::Dim, "…"))).collect();
    entries.reverse();
    entries.into_iter().reduce(|all, next| all.dim(" │ ").then(next)).unwrap_or_default()
}

/// The next `most` tokens of the input.
pub fn remaining(run: &Run, step: Step, most: usize) -> Vec<Row> {
    run.remaining(step.place)
        .take(most)
        .map(|place| phrases::token(run.grammar(), &run.input, run.token(place)))
        .collect()
}

/// Some steps as the textbook prints them: stack, input and action.
pub fn write_trace(page: &mut Page, run: &Run, steps: std::ops::Range<usize>) {
    let row = |index: usize| {
        let step = run.steps[index];
        let input = Row::joined(remaining(run, step, 20), " ").clipped(40);
        [stack(run, step, 20).clipped_in_front(60), input, code(run, step), sentence(run, index)]
    };
    write_trace_rows(page, steps.map(row).collect());
}

pub(super) fn write_trace_rows(page: &mut Page, rows: Vec<[Row; 4]>) {
    let width = rows.iter().map(|row| row[1].width()).max().unwrap_or(0).max(5);
    let header = ["stack", "input", "action", ""].map(|title| Row::of(Tone::Strong, title));
    let aligned =
        |[stack, input, code, words]: [Row; 4]| vec![stack, input.right_aligned(width), code, words];
    page.columns([header].into_iter().chain(rows).map(aligned).collect());
}
