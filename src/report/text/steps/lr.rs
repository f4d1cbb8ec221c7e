//! The steps of an LR parse in words.

use super::hidden::{self, run_ending};
use super::notes::Notes;
use super::stack::{pop_and_push, stack_row};
use super::trace::{self, TraceText};
use super::{errors, glr, jumps, replay};
use crate::base::{Index, words};
use crate::grammar::{RoutineId, RuleId, Terminal};
use crate::parse::{Event, Forest, Label, Recovery, Run, Step};
use crate::report::text::{cell, decisions, phrases};
use crate::report::{Row, Tone};
use crate::table::{Action, Cell, Method};

impl TraceText for Run {
    fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// From the bottom up.
    fn stack(&self, index: usize, width: usize, is_marked: bool) -> Row {
        let step = self.steps[index];
        let marked_rule = if is_marked { step.event.rule() } else { None };
        let handle_length = marked_rule.map(|rule| self.grammar().rules[rule].rhs.len());
        let name = glr::stack_title(self, index);
        let room = width.saturating_sub(name.width()).max(1);
        name.then(stack_row(self, step.top, handle_length, room)).clipped(width)
    }

    fn depth(&self, index: usize) -> usize {
        Run::depth(self, self.steps[index].top)
    }

    fn remaining(&self, index: usize, width: usize) -> Row {
        let places = Run::remaining(self, self.steps[index].place);
        let tokens = places.map(|place| match self.token(place) {
            // The input may go on where a trace ends.
            Label::Token(Terminal::END, _) if self.replays_part_of_input() => Row::of(Tone::Dim, "…"),
            token => phrases::token(self.grammar(), &self.input, token),
        });
        trace::cut_at_right(tokens, width)
    }

    fn code(&self, index: usize) -> Row {
        code(self, self.steps[index])
    }

    fn verb(&self, index: usize) -> Row {
        verb(self.steps[index].event)
    }

    fn subject(&self, index: usize) -> Row {
        subject(self, self.steps[index])
    }

    fn sentence(&self, index: usize) -> Row {
        if let Some(sentence) = glr::sentence(self, index) {
            return sentence;
        }
        let reason = decided_cell(self, index).and_then(|cell| decisions::reason(&self.parser.table, cell));
        match reason {
            Some(reason) => sentence(self, index).plain(format!("; {reason}")),
            None => sentence(self, index),
        }
    }

    fn stack_changes(&self, index: usize) -> Vec<Row> {
        pop_and_push(self, index).map_or(Vec::new(), Vec::from)
    }

    fn notes(&self) -> Notes {
        Notes {
            on_first_error: Vec::new(),
            on_recovery: hidden::thrown_away(self)
                .into_iter()
                .chain(phrases::other_recovery(self.grammar()).filter(|_| !self.errors.is_empty()))
                .collect(),
            on_actions: jumps::notes(self).into_iter().chain(end_of_stream_note(self)).collect(),
            on_replay: replay::notes(self),
        }
    }

    /// Those that the table found, and those that an action or the lexer raised.
    fn errors_before(&self, index: usize, most: usize) -> Vec<(usize, String)> {
        let mut latest = Vec::new();
        for error in self.errors.iter().rev().filter(|error| error.step < index).take(most) {
            let routine = error.routine.map_or("", |routine| &self.parser.routines[routine].name);
            let message = format!("{routine} {}", errors::error_message(self, error));
            latest.push((error.step, message.trim_start().to_owned()));
        }
        let raised =
            self.interventions.iter().rev().filter(|each| each.cause.is_fault() && each.step < index);
        latest.extend(raised.take(most).map(|error| (error.step, error.cause.text(self.grammar()))));
        latest.sort();
        latest.split_off(latest.len().saturating_sub(most))
    }

    fn remark(&self, index: usize) -> Option<String> {
        decisions::short_reason(&self.parser.table, decided_cell(self, index)?)
    }
}

/// The table accepts an input at whose end the generator's parser would read on.
fn end_of_stream_note(run: &Run) -> Option<String> {
    let table = &*run.parser.table;
    if !run.is_clean() || table.method != Method::declared(&table.grammar) {
        return None;
    }
    let state = table.end_of_stream_conflict_after(run.input.tokens.iter().map(|token| token.terminal))?;
    Some(format!(
        "{}'s own parser does not accept this input: state\u{a0}{state} has an end-of-stream conflict, so it asks for \
         another token there",
        table.grammar.dialect().generator()
    ))
}

/// The cell of a step, if the step does what that cell holds.
fn decided_cell(run: &Run, index: usize) -> Option<Cell> {
    let step = run.steps[index];
    let cell = run.cell(step);
    // No default decides a conflict at which the stack splits.
    if run.stack_number(index).is_some() && run.parser.table.conflict_actions(cell).is_some() {
        return None;
    }
    (step.event.action()? == run.parser.table.resolution(cell)?.chosen).then_some(cell)
}

/// A step's short name, as in a table or in JSON.
pub(crate) fn code(run: &Run, step: Step) -> Row {
    let (tone, text) = match step.event {
        Event::Shift(target) | Event::Supply(target) | Event::ShiftError(target) => {
            (Tone::Shift, Action::Shift(target).to_string())
        }
        Event::Reduce(rule) | Event::DefaultReduce(rule) | Event::CompletionReduce(rule) => {
            (Tone::Reduce, Action::Reduce(rule).to_string())
        }
        Event::Accept | Event::EarlyAccept => (Tone::Good, Action::Accept.to_string()),
        Event::Routine(routine) => (Tone::Warning, run.parser.routines[routine].name.clone()),
        Event::Error | Event::QuietError | Event::Raise => (Tone::Bad, "err".into()),
        Event::Pop => (Tone::Warning, "pop".into()),
        Event::Discard => (Tone::Warning, "discard".into()),
        Event::Insert(_) => (Tone::Warning, "insert".into()),
        Event::Resume(_) => (Tone::Warning, "resume".into()),
        Event::Split(_) => (Tone::Warning, "split".into()),
        Event::Die | Event::Refuse(_) => (Tone::Bad, "die".into()),
        Event::Join(_) => (Tone::Good, "join".into()),
        Event::Resolve(_) => (Tone::Warning, "resolve".into()),
        Event::Stop => (Tone::Bad, "stop".into()),
    };
    Row::of(tone, text)
}

fn verb(event: Event) -> Row {
    let (tone, text) = match event {
        Event::Shift(_) | Event::ShiftError(_) => (Tone::Shift, "shift"),
        Event::Reduce(_) | Event::DefaultReduce(_) | Event::CompletionReduce(_) => (Tone::Reduce, "reduce"),
        Event::Accept => (Tone::Good, "accept"),
        Event::EarlyAccept => (Tone::Good, "accept early"),
        Event::Raise => (Tone::Bad, "raised error"),
        Event::Error | Event::QuietError => (Tone::Bad, "syntax error on"),
        Event::Routine(_) => (Tone::Warning, ""),
        Event::Pop => (Tone::Warning, "pop"),
        Event::Discard => (Tone::Warning, "discard"),
        Event::Insert(_) => (Tone::Warning, "insert"),
        Event::Supply(_) => (Tone::Warning, "supply"),
        Event::Resume(_) => (Tone::Warning, "resume with"),
        Event::Split(_) => (Tone::Warning, "split for"),
        Event::Die => (Tone::Bad, "die on"),
        Event::Refuse(_) => (Tone::Bad, "die by"),
        Event::Join(_) => (Tone::Good, "join"),
        Event::Resolve(_) => (Tone::Warning, "resolve"),
        Event::Stop => (Tone::Bad, "stop"),
    };
    Row::of(tone, text)
}

/// What a step is about.
fn subject(run: &Run, step: Step) -> Row {
    let grammar = run.grammar();
    let entered = |target| {
        run.parser.table.automaton.accessing_symbol(target).map_or("", |symbol| grammar.label(symbol))
    };
    match step.event {
        Event::Shift(_) | Event::Discard | Event::Error | Event::QuietError | Event::Die => {
            phrases::token(grammar, &run.input, run.token(step.place))
        }
        Event::Reduce(rule)
        | Event::DefaultReduce(rule)
        | Event::CompletionReduce(rule)
        | Event::Refuse(rule)
        | Event::Split(rule) => phrases::rule(grammar, rule),
        Event::Supply(target) | Event::ShiftError(target) | Event::Resume(target) => {
            Row::of(Tone::Warning, format!("‹{}›", entered(target)))
        }
        Event::Insert(terminal) => Row::of(Tone::Warning, format!("‹{}›", grammar.label(terminal))),
        Event::Routine(routine) => Row::of(Tone::Warning, &run.parser.routines[routine].message),
        Event::Pop => phrases::label(grammar, run.label(step.top.index())),
        Event::Join(number) => glr::stack_name(number),
        Event::Resolve(decision) => run
            .glr
            .as_ref()
            .map(|glr| glr::decision_subject(run, &glr.decisions[decision]))
            .unwrap_or_default(),
        Event::Accept | Event::EarlyAccept | Event::Raise | Event::Stop => Row::new(),
    }
}

/// What a step does and why, in a sentence.
fn sentence(run: &Run, index: usize) -> Row {
    let step = run.steps[index];
    let lookahead = run.grammar().label(run.terminal(step.place));
    let phrase = trace::phrase(run, index);
    match step.event {
        Event::Shift(target) => phrase.plain(format!(" and go to state {target}")),
        Event::ShiftError(target) => phrase
            .plain(format!(" and go to state {target}"))
            .dim("; of the actions, only yacc's own macros are run"),
        Event::Reduce(rule) | Event::DefaultReduce(rule) | Event::CompletionReduce(rule) => {
            phrase.then(about_reduction(run, index, rule))
        }
        Event::Accept if !run.departures.is_empty() => {
            run_ending(run).with(Tone::Warning, ", but not the parser's way")
        }
        Event::Accept | Event::Stop => run_ending(run),
        Event::Raise | Event::EarlyAccept => jumps::sentence(run, index),
        Event::Refuse(_) => phrase.plain(": the trace shows that its %?{ } is false"),
        Event::Routine(routine) => routine_sentence(run, step, routine),
        Event::Error => error_sentence(run, index),
        Event::QuietError => match run.hidden_error_at(index) {
            Some(hidden) => phrase.plain(format!(", hidden: {}", hidden::remedy(run, hidden))),
            None => phrase.plain("; yacc keeps quiet until it has shifted three tokens"),
        },
        Event::Pop => phrase.plain(why_popped(run, step)),
        Event::Discard => phrase.plain(why_discarded(run, index)),
        Event::Insert(_) => phrase.plain(", as part of the repair"),
        Event::Supply(_) => phrase.plain(": it is next on the shortest way to the end"),
        Event::Resume(target) => phrase.plain(format!(" in state {target}: {lookahead} can follow it")),
        Event::Split(_) | Event::Die | Event::Join(_) | Event::Resolve(_) => phrase,
    }
}

/// What is unusual about a reduction.
fn about_reduction(run: &Run, index: usize, rule: RuleId) -> Row {
    let step = run.steps[index];
    let mut row = Row::new();
    if let Event::DefaultReduce(_) = step.event {
        let lookahead = run.grammar().label(run.terminal(step.place));
        row = row.dim(format!("; a default reduction, as {lookahead} does not fit"));
    }
    if let Some(glr) = &run.glr {
        row = row.dim_if(glr.predicates.contains(&rule), "; its %?{ } is not run, and is taken to be true");
    }
    if let Event::CompletionReduce(_) = step.event {
        row = row.dim("; on the shortest way to the end");
    }
    // While the stack is split, actions are put off.
    if run.parser.recovery == Recovery::Yacc && run.stack_number(index).is_none() {
        let macros = run.grammar().rules[rule].macros();
        row = row
            .dim_if(macros.error_ok, "; its yyerrok lets errors be reported again")
            .dim_if(macros.clear_input, "; its yyclearin drops the lookahead");
    }
    row.then(jumps::about_reduction(run, index, rule))
}

fn routine_sentence(run: &Run, step: Step, routine: RoutineId) -> Row {
    let grammar = run.grammar();
    let lookahead = run.terminal(step.place);
    let problem = if lookahead == Terminal::END {
        "the input cannot end".into()
    } else {
        format!("{} cannot come", grammar.label(lookahead))
    };
    let remedy = cell::routine_words(grammar, &run.parser.routines[routine], lookahead);
    Row::of(Tone::Plain, format!("{problem} here. Routine ")).then(remedy)
}

fn error_sentence(run: &Run, index: usize) -> Row {
    let Some(error) = run.error_at(index) else { return Row::new() };
    let mut message = errors::unexpected_at(run, error);
    if let Some(repair) = errors::repair_result(run, error) {
        message += &format!(". {}", words::capitalized(&repair));
    }
    errors::syntax_error(&run.input, run.position(run.steps[index].place), &message)
}

fn why_popped(run: &Run, step: Step) -> String {
    match run.parser.recovery {
        Recovery::Panic => ": panic mode cannot resume in this state".into(),
        Recovery::Yacc => format!(": state {} does not shift `error`", run.state(step.top)),
        _ => ": no sentence goes on from here, only `error`".into(),
    }
}

fn why_discarded(run: &Run, index: usize) -> &'static str {
    let follows_quiet_error =
        index > 0 && matches!(run.steps[index - 1].event, Event::QuietError | Event::Raise);
    if run.input.is_lexer_error(run.position(run.steps[index].place)) {
        return ": it only stands for the lexer's error";
    }
    // Under any strategy, a trace may show that.
    if run.replay.as_ref().is_some_and(|replay| replay.parting.is_none_or(|parting| index < parting.step))
        && !follows_quiet_error
    {
        return ": an action called yyclearin";
    }
    match run.parser.recovery {
        Recovery::Panic => ": it cannot follow the nonterminal to resume with",
        Recovery::Yacc if follows_quiet_error => ": it does not fit after `error`",
        Recovery::Yacc => ": the action called yyclearin",
        Recovery::Repair => ", as part of the repair",
        _ => ": it fits nowhere on the shortest way to the end",
    }
}
