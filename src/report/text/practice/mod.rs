//! A practice in words: the steps so far, what came of the last answer, the next question, and the score.
//!
//! Nothing here may give an answer away. So the stack has no mark on its handle, the table has no cursor, and
//! items are shown only after a wrong answer, or as the states to choose a GOTO from.

pub(in crate::report) mod mistakes;

use super::steps::trace::phrase;
use super::steps::{GAP, TraceText};
use super::{cell, phrases, predictive, table};
use crate::base::words;
use crate::grammar::{Grammar, RuleId};
use crate::parse::Ending;
use crate::parse::practice::{Feedback, Parse, Practice, Question, Tally, Unclear, Verdict};
use crate::report::{Page, Row, Tone};
use crate::table::{Action, StateId, Table};

/// Of a grammar with more rules, only those that the step may use are listed.
const MOST_RULES: usize = 60;
/// Nobody looks a cell up among more rows.
const MOST_TABLE_ROWS: usize = 100;
const MOST_COMPETING_NAMED: usize = 3;

fn trace(practice: &Practice) -> &dyn TraceText {
    match &practice.parse {
        Parse::BottomUp(run) => &**run,
        Parse::TopDown(run) => &**run,
    }
}

/// `3 of 4 right`
pub(crate) fn score(Tally { asked, right }: Tally) -> String {
    format!("{} of {} right", words::number(right), words::number(asked))
}

/// As many of the last steps as fit in `height` above what is to be said.
pub(crate) fn write(page: &mut Page, practice: &Practice, height: usize) {
    let words = Page::written(page.width, |page| {
        if let Some(feedback) = practice.feedback {
            write_feedback(page, practice, feedback);
        }
        page.gap();
        match practice.question() {
            Some(question) => write_question(page, question),
            None => write_ending(page, practice),
        }
    });
    // The headings and the gap take a row each.
    write_steps(page, practice, height.saturating_sub(words.rows.len() + 2).max(1));
    page.gap();
    page.rows.extend(words.rows);
}

fn write_steps(page: &mut Page, practice: &Practice, most: usize) {
    let (trace, question) = (trace(practice), practice.question());
    let count = practice.step + usize::from(question.is_some());
    let steps = count.saturating_sub(most)..count;
    let action = |step| match question {
        Some(Question::Goto { .. }) => phrase(trace, step),
        Some(_) if step == practice.step => Row::of(Tone::Marked, " ? "),
        _ => phrase(trace, step),
    };
    let widest = |heading: &str, cell: &dyn Fn(usize) -> Row| {
        steps.clone().map(|step| cell(step).width()).fold(heading.len(), usize::max)
    };
    let whole_stack = widest("STACK", &|step| trace.stack(step, page.width, false));
    let whole_input = widest("INPUT", &|step| trace.remaining(step, page.width));
    // Where all three do not fit, the action and then the input give way, down to a third. The stack is what the
    // student has to read.
    let room = page.width.saturating_sub(format!("{count}:").len() + 3 * GAP);
    let for_action =
        widest("ACTION", &action).min(room.saturating_sub(whole_stack + whole_input).max(room / 3));
    let room = room - for_action;
    let for_input = whole_input.min(room.saturating_sub(whole_stack).max(room / 3)).max("INPUT".len());
    let for_stack = room.saturating_sub(for_input).max(1);

    let heading = |text| Row::of(Tone::Strong, text);
    let mut rows = vec![vec![
        Row::new(),
        heading("STACK"),
        heading("INPUT").right_aligned(for_input),
        heading("ACTION"),
    ]];
    for step in steps.clone() {
        let number = Row::of(Tone::Dim, format!("{}:", step + 1));
        let input = trace.remaining(step, for_input).right_aligned(for_input);
        rows.push(vec![number, trace.stack(step, for_stack, false), input, action(step)]);
    }
    let unwrapped = Page::written(usize::MAX, |page| page.columns(rows));
    for row in unwrapped.rows {
        page.push(row.clipped(page.width));
    }
}

fn write_question(page: &mut Page, question: Question) {
    let ask = |page: &mut Page, text: String| page.wrap(Row::of(Tone::Strong, text), 0);
    match question {
        Question::Action { table, cell } => {
            let next = table.grammar.label(cell.terminal);
            ask(
                page,
                format!("State {} is on top, and {next} is next. What does the parser do?", cell.state),
            );
        }
        Question::Goto { table, rule, .. } => {
            let name = table.grammar.label(table.grammar.rules[rule].lhs);
            ask(page, format!("The parser pops the handle and pushes {name}. Which state does GOTO give?"));
            for state in question.states_offered() {
                page.push(state_with_kernel(table, state, page.width));
            }
        }
        Question::Move { table, top, lookahead } => {
            let (top, next) = (table.grammar.label(top), table.grammar.label(lookahead));
            ask(page, format!("{top} is on top, and {next} is next. What does the parser do?"));
        }
    }
    page.note(ways_to_answer(question));
}

fn state_with_kernel(table: &Table, state: StateId, width: usize) -> Row {
    let items =
        table.automaton.kernel(state).iter().map(|&item| phrases::item_within(&table.grammar, item, width));
    Row::of(Tone::Strong, format!("{:>4}  ", state.to_string()))
        .then(Row::joined(items, ",  "))
        .clipped(width)
}

/// What can be typed.
fn ways_to_answer(question: Question) -> &'static str {
    match question {
        Question::Action { .. } => "Type shift, reduce and a rule (r2), accept or error.",
        Question::Goto { .. } => "Type the number of the state.",
        Question::Move { .. } => "Type a rule or its number, match, accept or error.",
    }
}

fn write_feedback(page: &mut Page, practice: &Practice, Feedback { step, is_goto, verdict }: Feedback) {
    let question = practice.question_at(step, is_goto);
    let opening = match verdict {
        Verdict::Right => Row::of(Tone::Good, "Right: "),
        Verdict::Told(None) => Row::of(Tone::Warning, "The answer: "),
        Verdict::Told(Some(mistake)) => {
            page.wrap(mistakes::sentence(question, mistake), 0);
            Row::of(Tone::Warning, "The answer: ")
        }
        Verdict::Wrong(mistake) => {
            page.wrap(mistakes::sentence(question, mistake), 0);
            return mistakes::write_items(page, question);
        }
        Verdict::Unclear(why) => return page.wrap(Row::of(Tone::Warning, unclear(why)), 0),
    };
    page.wrap(opening.then(right_answer(practice, question, step)).plain("."), 0);
    if matches!(verdict, Verdict::Told(_)) && !is_goto {
        mistakes::write_items(page, question);
    }
    write_conflict(page, practice, question, step);
}

fn right_answer(practice: &Practice, question: Question, step: usize) -> Row {
    let trace = trace(practice);
    match question {
        Question::Goto { table, rule, exposed, target } => {
            let name = table.grammar.label(table.grammar.rules[rule].lhs);
            Row::of(
                Tone::Plain,
                format!("state {exposed} is exposed, and GOTO[{exposed},\u{a0}{name}] is {target}"),
            )
        }
        // The whole sentence of a reduction may name its GOTO, which is yet to be asked for.
        _ if practice.parse.goto_question(step).is_some() => phrase(trace, step),
        Question::Action { table, cell } => match table.automaton.shift(cell) {
            Some(target) if trace.code(step).text() == Action::Shift(target).to_string() => {
                phrase(trace, step).plain(format!(" and go to state {target}"))
            }
            _ => phrase(trace, step),
        },
        Question::Move { .. } => phrase(trace, step),
    }
}

fn write_conflict(page: &mut Page, practice: &Practice, question: Question, step: usize) {
    let competing = question.competing_actions();
    if competing.is_empty() {
        return;
    }
    let grammar = practice.parse.grammar();
    let name = |&action: &Action| match (action, question) {
        (Action::Reduce(rule), Question::Move { .. }) => grammar.rule_text(rule),
        _ => phrases::action(action).text(),
    };
    let mut text = format!(
        "This is a conflict, so {} would do.",
        words::list(competing.iter().map(name), "or", MOST_COMPETING_NAMED)
    );
    if practice.departs_at(step) {
        let default = match question {
            Question::Action { table, cell } => cell::default_choice(table, cell),
            _ => "the parser takes another".into(),
        };
        text += &format!(" The parse goes on your way, though {default}.");
    }
    page.note(text);
}

fn unclear(why: Unclear) -> &'static str {
    match why {
        Unclear::NoAction => "That is no action.",
        Unclear::NoState => "That is no state.",
        Unclear::NoSuchRule => "The grammar has no such rule. Type one from the list, or its number.",
        Unclear::WhichRule => "By which rule? Type it whole, or its number as in r2.",
    }
}

fn write_ending(page: &mut Page, practice: &Practice) {
    let ending = match practice.parse.ending() {
        Ending::Accepted => "The input is accepted.".into(),
        Ending::Rejected if practice.has_left_parsers_way() => {
            "The parse ends in a syntax error. Another choice in a conflict may get further.".into()
        }
        Ending::Rejected => "The parse ends in a syntax error.".into(),
        Ending::Stopped(why) => {
            format!("The parse stops here, since {}.", why.trim_start_matches("left recursion: "))
        }
    };
    page.paragraph(ending);
    let mut row = Row::of(Tone::Strong, format!("Your score: {} at the first try", score(practice.score())));
    if practice.gotos.asked > 0 {
        let part = |Tally { asked, right }, noun| format!("{right} of {}", words::count(asked, noun));
        row = row.plain(format!(
            ", with {} and {}",
            part(practice.actions, "action"),
            part(practice.gotos, "GOTO")
        ));
    }
    page.wrap(row.plain("."), 0);
}

/// With their numbers.
pub(crate) fn write_rules(page: &mut Page, practice: &Practice) {
    let grammar = practice.parse.grammar();
    if grammar.rules.len() <= MOST_RULES {
        return table::write_rules(page, grammar);
    }
    page.note("Those that this step may use:");
    for rule in practice.question().map_or(Vec::new(), |question| rules_in_play(grammar, question)) {
        page.wrap(Row::of(Tone::Reduce, format!("{rule}  ")).then(phrases::rule(grammar, rule)), 4);
    }
}

fn rules_in_play(grammar: &Grammar, question: Question) -> Vec<RuleId> {
    let mut rules = Vec::new();
    match question {
        Question::Action { table, cell } => {
            rules.extend(table.automaton.kernel(cell.state).iter().map(|&item| grammar.items.rule(item)));
            rules.extend(table.automaton.reductions(cell.state).map(|(rule, _)| rule));
        }
        Question::Goto { rule, .. } => rules.push(rule),
        Question::Move { top, .. } => {
            rules.extend(top.nonterminal().map_or(&[][..], |top| grammar.rules_of(top)))
        }
    }
    rules.sort_unstable();
    rules.dedup();
    rules
}

/// The table that the practice goes by, for a student who traces the parse from it. The names of the rows stay, and
/// so many columns of text after them are `scrolled` out of sight.
pub(crate) fn write_table(page: &mut Page, practice: &Practice, scrolled: usize) {
    let grid = match &practice.parse {
        Parse::BottomUp(run) if run.parser.table.state_count() <= MOST_TABLE_ROWS => {
            table::lr_grid(&run.parser)
        }
        Parse::TopDown(run) if run.table.grammar.nonterminals.len() <= MOST_TABLE_ROWS => {
            predictive::grid(&run.table)
        }
        _ => None,
    };
    let Some(grid) = grid else { return page.note("The table is too large to show here.") };
    // The first row has the headings.
    let names = grid.rows.iter().skip(1).map(end_of_first_word).max().unwrap_or(0);
    for row in grid.rows {
        let rest = row.columns(names + scrolled, names + scrolled + row.width());
        // The end of an entry, such as the 1 of s11, would pass for another, so it is left blank.
        let cut = if rest.text().starts_with(' ') { 0 } else { end_of_first_word(&rest) };
        page.rows.push(row.columns(0, names).padded(names + cut).then(rest.columns(cut, rest.width())));
    }
}

fn end_of_first_word(row: &Row) -> usize {
    let text = row.text();
    let after = text.trim_start().trim_start_matches(|c| c != ' ');
    Row::of(Tone::Plain, &text[..text.len() - after.len()]).width()
}
