//! The textbook's trace of either kind of parser: a numbered row for each step, with the stack and the input
//! before it, and its action. The screen and `parse --trace` both make their rows here.
//!
//! Every row shows the stack and the input, so uncut a trace would be quadratic. Each is cut at the end
//! that is far from the action, and the work for a row depends only on its width.

use std::ops::Range;

use super::notes::Notes;
use crate::base::words;
use crate::report::{Page, Row, Tone};

const STACK_HEADING: &str = "STACK";
const INPUT_HEADING: &str = "INPUT";
const ACTION_HEADING: &str = "ACTION";
/// Wider than the space between two symbols.
pub(crate) const GAP: usize = 2;
/// On the command line. Together they leave the start of the action in sight on a wide terminal.
const PRINTED_STACK_WIDTH: usize = 60;
const PRINTED_INPUT_WIDTH: usize = 40;

/// The steps of a parse in words. A step goes by its index, which is one less than its number.
pub(crate) trait TraceText {
    fn step_count(&self) -> usize;
    /// As much of the top of the stack as fits. If it `is_marked`, that is what the step takes off it.
    fn stack(&self, index: usize, width: usize, is_marked: bool) -> Row;
    /// How many symbols the stack holds.
    fn depth(&self, index: usize) -> usize;
    /// As much of the input as fits, from the lookahead on.
    fn remaining(&self, index: usize, width: usize) -> Row;
    /// As in a cell of the table or in JSON: `r4`.
    fn code(&self, index: usize) -> Row;
    /// `reduce`. It is empty where the subject says all.
    fn verb(&self, index: usize) -> Row;
    /// `E → id`
    fn subject(&self, index: usize) -> Row;
    /// What the step does and why.
    fn sentence(&self, index: usize) -> Row;
    /// What a step does to the stack, a clause at a time, where its sentence leaves that out.
    fn stack_changes(&self, _index: usize) -> Vec<Row> {
        Vec::new()
    }
    fn notes(&self) -> Notes;
    /// The last `most` errors before a step, in their order, each as its step and its message.
    fn errors_before(&self, index: usize, most: usize) -> Vec<(usize, String)>;
    /// What decided a step at which several actions were possible, in a few words: `by line 3`.
    fn remark(&self, _index: usize) -> Option<String> {
        None
    }
}

/// How much the ACTION column says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wording {
    /// `r4`
    Code,
    /// `r4  reduce`
    Verb,
    /// `r4  reduce E → id`, or `r4  E → id` where that would be wider than this.
    Phrase { width: usize },
    /// `r4  reduce E → id; pop id to expose state 0; GOTO[0, E] = 1, so push E[1]`
    Sentence,
}

/// The widths that some steps would take.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Widths {
    pub(crate) number: usize,
    pub(crate) stack: usize,
    pub(crate) input: usize,
    /// Of the stack, a gap and the input of one step. The stack tends to grow as the input shrinks, so this
    /// is often far less than two columns would take.
    pub(crate) stack_and_input: usize,
    /// Of the codes that are not just the verb.
    entry: usize,
    /// Of the ACTION column with [`Wording::Code`], and with [`Wording::Phrase`].
    pub(crate) code: usize,
    pub(crate) phrase: usize,
    /// Of the ACTION column with [`Wording::Phrase`] and the remarks.
    pub(crate) remarked_phrase: usize,
}

impl Widths {
    /// A stack or an input counts only up to its limit.
    pub(crate) fn of(
        trace: &dyn TraceText,
        steps: impl Iterator<Item = usize>,
        stack_limit: usize,
        input_limit: usize,
    ) -> Self {
        let mut widths = Self {
            number: number(trace.step_count()).width(),
            stack: STACK_HEADING.len(),
            input: INPUT_HEADING.len(),
            stack_and_input: STACK_HEADING.len() + GAP + INPUT_HEADING.len(),
            entry: 0,
            code: ACTION_HEADING.len(),
            phrase: 0,
            remarked_phrase: 0,
        };
        let mut longest_phrase = 0;
        let mut longest_remarked = 0;
        for index in steps {
            let stack = trace.stack(index, stack_limit, false).width();
            let input = trace.remaining(index, input_limit).width();
            widths.stack = widths.stack.max(stack);
            widths.input = widths.input.max(input);
            widths.stack_and_input = widths.stack_and_input.max(stack + GAP + input);
            widths.entry = widths.entry.max(entry(trace, index).width());
            widths.code = widths.code.max(trace.code(index).width());
            let phrase = phrase(trace, index).width();
            longest_phrase = longest_phrase.max(phrase);
            longest_remarked = longest_remarked.max(phrase + remark(trace, index).width());
        }
        widths.phrase = widths.code.max(widths.entry + " ".len() + longest_phrase);
        widths.remarked_phrase = widths.phrase + longest_remarked - longest_phrase;
        widths
    }
}

/// Where the parts of a row stand.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Columns {
    pub(crate) number: usize,
    pub(crate) input: usize,
    /// From the start of the stack to the end of the input. In each row the stack has what the input leaves.
    pub(crate) stack_and_input: usize,
    entry: usize,
    pub(crate) wording: Wording,
}

impl Columns {
    /// With a column of its own for each part.
    pub(crate) fn apart(widths: Widths, wording: Wording) -> Self {
        let Widths { number, stack, input, entry, .. } = widths;
        Self { number, input, stack_and_input: stack + GAP + input, entry, wording }
    }

    /// The column at which the action starts.
    pub(crate) fn action_start(&self) -> usize {
        self.number + " ".len() + self.stack_and_input + GAP
    }

    pub(crate) fn headings(&self) -> Row {
        let heading = |text| Row::of(Tone::Strong, text);
        let input = heading(INPUT_HEADING).clipped(self.input);
        let stack = heading(STACK_HEADING).clipped(self.room_for_stack(&input));
        self.arrange(Row::new(), stack, input, heading(ACTION_HEADING))
    }

    /// With a mark on what the step takes off the stack.
    pub(crate) fn present_row(&self, trace: &dyn TraceText, index: usize) -> Row {
        self.row(trace, index, true)
    }

    fn row(&self, trace: &dyn TraceText, index: usize, is_marked: bool) -> Row {
        // An input that is too long for its column is shown whole where a short stack leaves it the room.
        let whole_stack = trace.stack(index, self.stack_and_input, false).width();
        let mut input = trace.remaining(index, self.stack_and_input);
        if whole_stack + GAP + input.width() > self.stack_and_input {
            input = trace.remaining(index, self.input);
        }
        let stack = trace.stack(index, self.room_for_stack(&input), is_marked);
        self.arrange(number(index + 1), stack, input, self.action(trace, index))
    }

    /// With the step's remark, for which the action says less if it must. Without it if that does not help.
    pub(crate) fn remarked_row(&self, trace: &dyn TraceText, index: usize, width: usize) -> Row {
        let remark = remark(trace, index);
        if !remark.is_empty() {
            for wording in [self.wording, Wording::Verb, Wording::Code] {
                let row = Self { wording, ..*self }.row(trace, index, false);
                if row.width() + remark.width() <= width {
                    return row.then(remark);
                }
            }
        }
        self.row(trace, index, false)
    }

    fn room_for_stack(&self, input: &Row) -> usize {
        self.stack_and_input.saturating_sub(input.width() + GAP).max(1)
    }

    fn action(&self, trace: &dyn TraceText, index: usize) -> Row {
        let after_entry = |words: Row| entry(trace, index).padded(self.entry).plain(" ").then(words);
        match self.wording {
            Wording::Code => trace.code(index),
            Wording::Verb => after_entry(trace.verb(index)),
            Wording::Phrase { width } => {
                let whole = after_entry(phrase(trace, index));
                // A rule says by itself what is done with it. A lone token would not.
                let is_rule = trace.subject(index).text().contains(" → ");
                if whole.width() > width && is_rule { after_entry(trace.subject(index)) } else { whole }
            }
            Wording::Sentence => {
                let clauses = std::iter::once(trace.sentence(index)).chain(trace.stack_changes(index));
                after_entry(Row::joined(clauses, "; "))
            }
        }
    }

    /// The input is aligned to the right, so that a token stays in its column as those before it are read.
    fn arrange(&self, number: Row, stack: Row, input: Row, action: Row) -> Row {
        let input = input.right_aligned(self.stack_and_input.saturating_sub(stack.width()));
        let row = number.right_aligned(self.number).plain(" ").then(stack).then(input);
        row.padded(self.action_start()).then(action).trimmed()
    }
}

/// The colon sets it apart from the state at the bottom of the stack.
fn number(step: usize) -> Row {
    Row::of(Tone::Dim, words::number(step) + ":")
}

/// A step's code, unless that would only repeat its verb, as `pop` does.
fn entry(trace: &dyn TraceText, index: usize) -> Row {
    let code = trace.code(index);
    if trace.verb(index).text().split(' ').next() == Some(&code.text()) { Row::new() } else { code }
}

fn remark(trace: &dyn TraceText, index: usize) -> Row {
    trace.remark(index).map_or(Row::new(), |remark| Row::of(Tone::Dim, format!(" ({remark})")))
}

pub(in crate::report) fn phrase(trace: &dyn TraceText, index: usize) -> Row {
    let parts = [trace.verb(index), trace.subject(index)];
    Row::joined(parts.into_iter().filter(|part| !part.is_empty()), " ")
}

/// `r4: reduce E → id`
pub(in crate::report) fn coded_phrase(trace: &dyn TraceText, index: usize) -> Row {
    let entry = entry(trace, index);
    if entry.is_empty() { phrase(trace, index) } else { entry.plain(": ").then(phrase(trace, index)) }
}

/// The first of some parts, as many as fit with spaces between them.
struct Fitting {
    parts: Vec<Row>,
    /// Some are left out, and there is room for the mark that says so, unless one part takes it all.
    is_cut: bool,
}

impl Fitting {
    /// `mark` gives what stands for the rest, once so many parts are shown.
    fn of(all: impl Iterator<Item = Row>, width: usize, mark: impl Fn(usize) -> String) -> Self {
        let mut parts: Vec<Row> = Vec::new();
        let mut used = 0;
        for part in all {
            let needed = used + usize::from(!parts.is_empty()) + part.width();
            if needed > width && !parts.is_empty() {
                while used + " ".len() + mark(parts.len()).chars().count() > width && parts.len() > 1 {
                    used -= parts.pop().map_or(0, |last| last.width() + " ".len());
                }
                return Self { parts, is_cut: true };
            }
            used = needed;
            parts.push(part);
        }
        Self { parts, is_cut: false }
    }
}

/// Parts from left to right. If some are left out, the row fills the width and ends in `…`.
pub(in crate::report) fn cut_at_right(parts: impl Iterator<Item = Row>, width: usize) -> Row {
    let Fitting { parts, is_cut } = Fitting::of(parts, width, |_| "…".into());
    let row = Row::joined(parts, " ");
    if is_cut { row.dim(" …").clipped(width).padded(width) } else { row.clipped(width) }
}

/// Parts from right to left. If some are left out, the row starts with the `mark` for so many shown.
pub(in crate::report) fn cut_at_left(
    parts: impl Iterator<Item = Row>,
    width: usize,
    mark: impl Fn(usize) -> String,
) -> Row {
    let Fitting { parts, is_cut } = Fitting::of(parts, width, &mark);
    let start = Row::new().dim_if(is_cut, mark(parts.len()) + " ");
    start.then(Row::joined(parts.into_iter().rev(), " ")).clipped_in_front(width)
}

/// Some steps under their headings, each with its whole sentence.
pub(crate) fn write_trace(page: &mut Page, trace: &dyn TraceText, steps: Range<usize>) {
    let widths = Widths::of(trace, steps.clone(), PRINTED_STACK_WIDTH, PRINTED_INPUT_WIDTH);
    let columns = Columns::apart(widths, Wording::Sentence);
    page.push(columns.headings());
    for index in steps {
        page.push(columns.present_row(trace, index));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(text: &str) -> impl Iterator<Item = Row> {
        text.split(' ').map(|part| Row::of(Tone::Plain, part))
    }

    #[test]
    fn a_cut_falls_between_parts_and_says_so() {
        assert_eq!(cut_at_right(parts("one two three"), 13).text(), "one two three");
        assert_eq!(cut_at_right(parts("one two three"), 10).text(), "one two … ");
        assert_eq!(cut_at_right(parts("one two three"), 8).text(), "one …   ");
        assert_eq!(cut_at_left(parts("one two three"), 10, |_| "…".into()).text(), "… two one");
        let count = |shown| format!("({} more)", 4 - shown);
        assert_eq!(cut_at_left(parts("one two three four"), 17, count).text(), "(2 more) two one");
    }

    #[test]
    fn the_nearest_part_is_shown_even_if_it_must_be_cut() {
        assert_eq!(cut_at_right(parts("seventeen two"), 6).text(), "seven…");
        assert_eq!(cut_at_left(parts("seventeen two"), 6, |_| "…".into()).text(), "…nteen");
    }
}
