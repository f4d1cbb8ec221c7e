//! Why the input is rejected, or why it got this tree.

use super::paged::{PageView, Paged};
use crate::base::words;
use crate::document::Trace;
use crate::document::queries::Why;
use crate::parse::Choices;
use crate::report::text::{steps, why};
use crate::report::{Link, Page};
use crate::tui::component::{Context, Placement};
use crate::tui::keys::Direction;
use crate::tui::model::{Model, StartAt};
use crate::tui::widgets::PageWindow;

/// Goes to the step that explains a rejection, and opens the view. If that is open, it closes it.
pub fn toggle(context: &mut Context) {
    if context.is_on_top::<Paged<DiagnosisView>>() {
        return context.close_view();
    }
    if open(context) {
        context.model.go_to_cause();
    }
}

pub fn turn_to_tree(context: &mut Context, direction: Direction) {
    if open(context) {
        context.model.turn_to_tree(direction);
    }
}

/// Says whether there is an input to speak of.
fn open(context: &mut Context) -> bool {
    if let Trace::Unreadable(_) = context.model.stepper.trace() {
        context.model.say("The input cannot be cut into tokens. Press i to type it again.");
        return false;
    }
    context.show(Paged::new(DiagnosisView { has_other_tree: false }));
    true
}

struct DiagnosisView {
    has_other_tree: bool,
}

impl PageView for DiagnosisView {
    fn title(&self, model: &Model) -> String {
        match model.diagnosis() {
            Some(diagnosis) if diagnosis.is_accepted() => "Why this tree".into(),
            Some(_) => "Why it is rejected".into(),
            None => "What the rules say".into(),
        }
    }

    fn placement(&self) -> Placement {
        Placement::AboveParse
    }

    fn hints(&self) -> &'static [&'static str] {
        if self.has_other_tree {
            &["{", "↑", "Enter", "←", "Esc"]
        } else {
            &["↑", "Enter", "←", "Esc"]
        }
    }

    fn update(&mut self, model: &mut Model) {
        model.keep_diagnosis();
        self.has_other_tree = model.diagnosis().is_some_and(|diagnosis| diagnosis.has_other_tree());
    }

    fn hide(&mut self, model: &mut Model) {
        model.release_diagnosis();
    }

    fn write(&self, page: &mut Page, model: &Model) {
        let Some(diagnosis) = model.diagnosis() else { return write_why_not(page, model) };
        if let Trace::BottomUp(run) = model.stepper.trace()
            && let Some(caveat) = steps::jumps::beyond_the_rules(run)
        {
            page.wrap(caveat, 0);
            page.gap();
        }
        page.wrap(why::headline(diagnosis), 0);
        if let Some(reading) = model.shown_tree() {
            return why::write_reading(page, diagnosis, reading);
        }
        why::write_details(page, diagnosis);
        if diagnosis.is_accepted()
            && let Some(reading) = model.second_tree()
        {
            why::write_reading(page, diagnosis, reading);
        }
        if let Some(near) = model.near_sentence() {
            why::write_near(page, diagnosis, near);
        }
    }

    fn follow(&mut self, link: Link, _window: &mut PageWindow, context: &mut Context) {
        let model = &mut *context.model;
        match link {
            Link::Entry(step) => model.go_to_parsers_step(step),
            Link::Example(number) => model.show_tree(number),
            Link::Sentence(_) => load_near_sentence(model),
            _ => context.follow(link),
        }
    }
}

fn write_why_not(page: &mut Page, model: &Model) {
    if model.is_top_down() {
        page.paragraph("This needs an LR table. Press m to choose an LR method.");
    } else if let Trace::Unreadable(_) = model.stepper.trace() {
        page.paragraph("The input cannot be cut into tokens.");
    } else {
        let done = model.progress::<Why>().map(|tokens| words::count(tokens, "token"));
        page.note(format!("Following the rules… {}", done.unwrap_or_default()));
    }
}

fn load_near_sentence(model: &mut Model) {
    let (Some(diagnosis), Some(Some(near))) = (model.diagnosis(), model.near_sentence()) else { return };
    // The tokens before the first edit keep their texts.
    let kept = near.edits.first().map_or(0, |edit| edit.at);
    let tokens = near.terminals(&diagnosis.input);
    let input = diagnosis.input.raw.continued(kept, model.grammar(), &tokens[kept..]);
    model.focus.leave_views();
    model.load(input, Choices::new(), StartAt::Position(kept));
    model.say("Loaded that sentence, at its first edit.");
}
