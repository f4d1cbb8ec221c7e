//! What the keys about the parse do. They work whichever pane has the focus.

use crate::document::{Stop, Trace};
use crate::parse::Choice;
use crate::tui::component::Context;
use crate::tui::keys::{Direction, Hint};
use crate::tui::model::Model;
use crate::tui::views;

/// The message about a finished sentence is cut after so many tokens, which about fill its lines.
const TOKENS_QUOTED: usize = 30;

pub(super) fn hints(model: &Model) -> Vec<Hint> {
    let mut hints = vec![Hint::of("←")];
    if model.has_other_action() {
        hints.push(Hint::of("o"));
    }
    if model.stepper.displaced_input().is_some() {
        hints.push(Hint { key: "n", words: Some("back to input") });
    }
    if model.stepper.trace().error_count() > 0 {
        hints.push(Hint::of("["));
    }
    hints.extend(Hint::list(&["Tab", "i"]));
    if model.has_conflicts() {
        hints.push(Hint::of("c"));
    }
    if model.stepper.inputs(model.grammar()).len() > 1 {
        hints.push(Hint::of("n"));
    }
    if !model.warnings().is_empty() {
        hints.push(Hint::of("W"));
    }
    hints.extend(Hint::list(&["r", "m", "p", "w", "[", "t", "Space", "b", "z"]));
    hints
}

pub fn jump(model: &mut Model, direction: Direction) {
    model.go_to_step(if direction == Direction::Forward { usize::MAX } else { 0 });
}

/// Goes to the next breakpoint, conflict or error, or else to the end.
pub fn run(model: &mut Model, direction: Direction) {
    let mut step = model.stepper.step();
    let trace = model.stepper.trace();
    while let Some(next) = step.checked_add_signed(direction.sign())
        && next < trace.step_count()
    {
        step = next;
        if let Some(stop) = trace.reason_to_stop(step, model.stepper.breakpoints()) {
            model.go_to_step(step);
            return model.say(match stop {
                Stop::Breakpoint => "Stopped at a breakpoint.",
                Stop::Error => "Stopped at an error.",
                Stop::Conflict => "Stopped at a conflict.",
            });
        }
    }
    jump(model, direction);
    model.say("No breakpoint, conflict or error was on the way.");
}

/// Takes the next of the actions that want this step's cell. At an error, it lists the repairs.
pub fn take_other_action(context: &mut Context) {
    let Trace::BottomUp(run) = context.model.stepper.trace() else { return };
    let index = context.model.stepper.step();
    if run.error_at(index).is_some_and(|error| error.repairs.len() > 1) {
        return context.toggle(views::repairs::view());
    }
    let step = run.steps[index];
    let Some(next) = run.other_action(step) else {
        return context.model.say("There is no other action at this step. ] runs to the next conflict.");
    };
    let cell = run.cell(step);
    let is_default = Some(next) == run.parser.table.action(cell);
    context.model.choose(if is_default { None } else { next.as_move(cell.terminal).map(Choice::Move) });
}

/// Goes back to the user's input if an example displaced it, and otherwise on to the next one.
pub fn next_input(model: &mut Model) {
    let inputs = model.stepper.inputs(model.grammar());
    let present = model.stepper.input();
    let position = inputs.iter().position(|input| input == present);
    let next = inputs.get(position.map_or(0, |position| Direction::Forward.around(position, inputs.len())));
    match model.stepper.displaced_input().or(next) {
        Some(input) if input != present => model.load_given(input.clone()),
        _ => model.say("There is no other input. i takes any, and :%sample TEXT adds one to the file."),
    }
}

pub fn finish_sentence(model: &mut Model) {
    let Some(tokens) = model.stepper.trace().shortest_ending(model.stepper.step()) else {
        return model.complain("There is no sentence to finish.");
    };
    model.focus.leave_views();
    model.continue_with(&tokens, 0);
    let added = if tokens.is_empty() {
        "no more tokens".into()
    } else {
        model.grammar().labels(tokens.into_iter().take(TOKENS_QUOTED))
    };
    model.say(format!("By the rules, the shortest way to finish adds: {added}"));
}
