//! One step of either kind of parser, in words.

use crate::input::Input;
use crate::parse::{self, Choice, Choices, Event, predictive};
use crate::report::drawing::partial_tree::PartialTree;
use crate::report::text::predictive as top_down_text;
use crate::report::text::{phrases, steps};
use crate::report::{Row, Tone};

/// An error that the parser has passed.
pub struct PastError {
    pub message: Row,
    /// Its position in the input.
    pub at: usize,
}

/// An earlier step, for the trace.
pub struct PastStep {
    /// Such as `s4`.
    pub code: Row,
    /// The token or the rule.
    pub operand: Row,
}

/// In each method, `most` is the number of entries that could possibly be in sight.
pub trait StepText {
    fn input(&self) -> &Input;
    fn stack(&self, most: usize, width: usize) -> Row;
    /// The tokens from the lookahead on.
    fn remaining(&self, most: usize) -> Vec<Row>;
    /// What the parser does next, as a sentence.
    fn action(&self) -> Row;
    /// What else the user could do here, or should know.
    fn offer(&self) -> Option<Row>;
    /// The last errors before this step, in their order.
    fn last_errors(&self, most: usize) -> Vec<PastError>;
    fn past(&self, index: usize) -> PastStep;
    fn trees(&self, most: usize, width: usize, height: usize) -> Vec<Row>;
}

pub struct BottomUpStep<'a> {
    pub run: &'a parse::Run,
    pub index: usize,
    pub choices: &'a Choices,
}

impl BottomUpStep<'_> {
    fn step(&self) -> parse::Step {
        self.run.steps[self.index]
    }

    /// What `o` would do.
    fn alternative(&self) -> Option<Row> {
        if self.run.error_at(self.index).is_some_and(|error| error.repairs.len() > 1) {
            return Some(Row::of(Tone::Strong, "o").dim(" lists the repairs"));
        }
        let table = &self.run.parser.table;
        let cell = self.run.cell(self.step());
        let is_chosen = matches!(self.choices.get(&self.index), Some(Choice::Move(_)));
        if !is_chosen && table.conflict_actions(cell).is_none() {
            return None;
        }
        let other = table.competing_actions(cell).into_iter().find(|action| match self.step().event {
            Event::Reduce(rule) => action.rule() != Some(rule),
            _ => !action.is_shift(),
        })?;
        let what = if is_chosen { "your choice; " } else { "conflict; " };
        Some(
            Row::of(Tone::Bad, what)
                .strong("o")
                .plain(" would ")
                .then(phrases::choice(self.run.grammar(), other)),
        )
    }
}

impl StepText for BottomUpStep<'_> {
    fn input(&self) -> &Input {
        &self.run.input
    }

    fn stack(&self, most: usize, width: usize) -> Row {
        steps::stack(self.run, self.step(), most).clipped_in_front(width.max(1))
    }

    fn remaining(&self, most: usize) -> Vec<Row> {
        steps::remaining(self.run, self.step(), most)
    }

    fn action(&self) -> Row {
        steps::sentence(self.run, self.index)
    }

    fn offer(&self) -> Option<Row> {
        self.alternative().or_else(|| steps::unfinished(self.run, self.index))
    }

    fn last_errors(&self, most: usize) -> Vec<PastError> {
        let run = self.run;
        let passed = run.errors.partition_point(|error| error.step < self.index);
        let describe = |error: &parse::SyntaxError| {
            let routine = error.routine.map_or("", |routine| &run.parser.routines[routine].name);
            let text = format!("{routine} {}", steps::error_message(run, error));
            PastError { message: Row::of(Tone::Warning, text.trim_start()), at: run.position(error.place) }
        };
        run.errors[passed.saturating_sub(most)..passed].iter().map(describe).collect()
    }

    fn past(&self, index: usize) -> PastStep {
        let step = self.run.steps[index];
        PastStep { code: steps::code(self.run, step), operand: steps::subject(self.run, step) }
    }

    fn trees(&self, most: usize, width: usize, height: usize) -> Vec<Row> {
        let run = self.run;
        let roots = run.roots_near_top(self.step().top, most);
        PartialTree { grammar: run.grammar(), input: &run.input, forest: run, width, height }.draw(&roots)
    }
}

pub struct TopDownStep<'a> {
    pub run: &'a predictive::Run,
    pub index: usize,
}

impl StepText for TopDownStep<'_> {
    fn input(&self) -> &Input {
        &self.run.input
    }

    /// Its top is at the left, so the edge of the pane cuts off the right end.
    fn stack(&self, most: usize, _width: usize) -> Row {
        top_down_text::stack(self.run, self.run.steps[self.index], most)
    }

    fn remaining(&self, most: usize) -> Vec<Row> {
        top_down_text::remaining(self.run, self.run.steps[self.index], most)
    }

    fn action(&self) -> Row {
        top_down_text::sentence(self.run, self.index)
    }

    fn offer(&self) -> Option<Row> {
        None
    }

    fn last_errors(&self, most: usize) -> Vec<PastError> {
        let run = self.run;
        let passed = run.errors.partition_point(|&step| step < self.index);
        let describe = |&step: &usize| PastError {
            message: Row::of(Tone::Warning, top_down_text::error_message(run, step)),
            at: run.steps[step].at,
        };
        run.errors[passed.saturating_sub(most)..passed].iter().map(describe).collect()
    }

    fn past(&self, index: usize) -> PastStep {
        let step = self.run.steps[index];
        PastStep { code: top_down_text::code(step), operand: top_down_text::subject(self.run, step) }
    }

    fn trees(&self, _most: usize, width: usize, height: usize) -> Vec<Row> {
        let run = self.run;
        let forest = &run.tree_before(self.index);
        PartialTree { grammar: &run.table.grammar, input: &run.input, forest, width, height }
            .draw(&[predictive::Run::ROOT])
    }
}
