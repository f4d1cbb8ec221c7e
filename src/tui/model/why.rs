//! What the rules say of the input, and the other trees that the user pages through.
//!
//! The answer is asked for as soon as the Parse pane has a use for it. A key that needs it before it is
//! there leaves a request, which is carried out when it arrives.

use std::sync::Arc;

use super::{Model, StartAt};
use crate::document::Trace;
use crate::document::queries::{Nearest, OtherTree, ParseInput, Stacks, Why, WhyOptions};
use crate::explain::{Diagnosis, Effort, Finding, Reading};
use crate::parse::{Choices, Departure, NearSentence};
use crate::tui::keys::Direction;

/// The trees of an accepted input are counted unasked up to this length, which takes little work even if it
/// is ambiguous all through.
const MOST_TOKENS_UNASKED: usize = 200;

#[derive(Clone, Copy)]
enum Request {
    GoToCause,
    TurnTo(Direction),
    /// By its number from 0.
    ShowTree(usize),
}

#[derive(Default)]
pub(super) struct WhyState {
    is_view_open: bool,
    pending: Option<Request>,
    /// The tree that was last loaded, and what it was taken from.
    loaded: Option<(Arc<Diagnosis>, Arc<Reading>)>,
}

impl Model {
    /// `None` until it has arrived for the present input and table.
    pub fn diagnosis(&self) -> Option<&Arc<Diagnosis>> {
        let is_current = |diagnosis: &&Arc<Diagnosis>| {
            Arc::ptr_eq(&diagnosis.table, self.table()) && diagnosis.input.raw == self.stepper.input
        };
        self.document.result::<Why>().filter(is_current)
    }

    /// The outer `None` is for a search that has not ended, or was not called for.
    pub fn near_sentence(&self) -> Option<Option<&NearSentence>> {
        if self.diagnosis()?.is_sentence() == Some(true) {
            return None;
        }
        self.document.result::<Nearest>().map(Option::as_ref)
    }

    /// Whether the parse on the screen comes to a step in the way that the diagnosis speaks of.
    pub fn is_parsers_way_to(&self, step: usize) -> bool {
        let Trace::BottomUp(run) = &self.stepper.trace else { return false };
        run.glr.is_some() == self.grammar().settings.is_glr
            && run.interventions.first().is_none_or(|first| first.step >= step)
            && run.departures.first().is_none_or(|&first| first >= step)
    }

    /// Where the parser loses the input, if the parse on the screen comes to that step in the parser's way.
    pub fn deciding_step(&self) -> Option<Departure> {
        let Finding::Lost { departure, .. } = self.diagnosis()?.finding else { return None };
        self.is_parsers_way_to(departure.step).then_some(departure)
    }

    /// The choices that build the missed tree of a lost sentence.
    pub(super) fn missed_choices(&self) -> Option<&Choices> {
        if let Finding::Lost { missed, .. } = &self.diagnosis()?.finding {
            Some(&missed.choices)
        } else {
            None
        }
    }

    /// The tree that the parse on the screen builds, if it is not the parser's and its number is known.
    pub fn shown_tree(&self) -> Option<&Arc<Reading>> {
        let diagnosis = self.diagnosis()?;
        let reading = match (&self.why.loaded, &diagnosis.finding) {
            (Some((source, reading)), _) if Arc::ptr_eq(source, diagnosis) && self.builds(reading) => reading,
            (_, Finding::Lost { missed, .. }) => missed,
            _ => return None,
        };
        self.builds(reading).then_some(reading)
    }

    fn builds(&self, reading: &Reading) -> bool {
        let Trace::BottomUp(run) = &self.stepper.trace else { return false };
        // Under GLR, even the tree that needs no choice is not the parser's own way.
        let is_another_way = !reading.choices.is_empty() || self.grammar().settings.is_glr;
        is_another_way && run.glr.is_none() && reading.choices == self.stepper.choices
    }

    pub fn go_to_cause(&mut self) {
        self.why.pending = Some(Request::GoToCause);
    }

    /// Goes round the parser's own way and the trees that it does not build.
    pub fn turn_to_tree(&mut self, direction: Direction) {
        self.why.pending = Some(Request::TurnTo(direction));
    }

    pub fn show_tree(&mut self, number: usize) {
        self.why.pending = Some(Request::ShowTree(number));
    }

    /// Goes to a step of the parser's own way, and drops the choices that lead past it.
    pub fn go_to_parsers_step(&mut self, step: usize) {
        if self.is_parsers_way_to(step) {
            self.go_to_step(step);
        } else {
            self.take_parsers_way(StartAt::Step(step));
        }
    }

    fn take_parsers_way(&mut self, start_at: StartAt) {
        self.stepper.builds_other_tree = false;
        self.parse_with(Choices::new(), Stacks::Split, start_at);
    }

    /// For the view, which calls this before each frame. It also asks for a second tree to show.
    pub fn keep_diagnosis(&mut self) {
        self.why.is_view_open = true;
        if let Some(diagnosis) = self.diagnosis().cloned()
            && diagnosis.is_accepted()
            && self.why.pending.is_none()
        {
            self.request_for_frame::<OtherTree>((diagnosis, 1));
        }
    }

    /// That second tree.
    pub fn second_tree(&self) -> Option<&Arc<Reading>> {
        self.document.result::<OtherTree>()?.as_ref().filter(|reading| reading.number == 1)
    }

    /// For when the view closes. What was still waiting would come as a surprise.
    pub fn release_diagnosis(&mut self) {
        self.why.is_view_open = false;
        if self.diagnosis().is_none() {
            self.why.pending = None;
        }
    }

    fn request_diagnosis_if_wanted(&mut self) {
        let Trace::BottomUp(run) = &self.stepper.trace else { return };
        let is_cheap_and_due = self.stepper.is_at_end() && run.input.tokens.len() <= MOST_TOKENS_UNASKED;
        let is_asked_for = self.why.is_view_open || self.why.pending.is_some();
        if run.is_clean() && !is_cheap_and_due && !is_asked_for {
            self.document.cancel::<Why>();
        } else if self.pause_due.is_none() {
            let input = ParseInput::Raw(self.stepper.input.clone());
            let options = WhyOptions { input, stacks: Stacks::Split, effort: Effort::Thorough };
            self.request_for_frame::<Why>(options);
        }
    }

    pub(super) fn update_diagnosis(&mut self) {
        self.request_diagnosis_if_wanted();
        let Some(diagnosis) = self.diagnosis().cloned() else {
            // It would keep the forest of an earlier input in memory.
            self.why.loaded = None;
            return;
        };
        if diagnosis.is_sentence() != Some(true) {
            self.request_for_frame::<Nearest>(diagnosis.clone());
        }
        if let Some(request) = self.why.pending.take() {
            self.carry_out(request, diagnosis);
            self.invalidate_pages();
        }
    }

    fn carry_out(&mut self, request: Request, diagnosis: Arc<Diagnosis>) {
        match (request, &diagnosis.finding) {
            (Request::GoToCause, Finding::Accepted(_)) => {}
            (Request::GoToCause, Finding::Lost { departure, .. }) => self.go_to_parsers_step(departure.step),
            (Request::GoToCause, _) => self.take_parsers_way(StartAt::FirstError),
            (Request::TurnTo(direction), _) => self.turn(direction, diagnosis),
            (Request::ShowTree(number), _) => self.load_tree(number, diagnosis),
        }
    }

    fn turn(&mut self, direction: Direction, diagnosis: Arc<Diagnosis>) {
        // Page 0 is the parser's way. The trees follow, unless it builds the first of them itself.
        let first_page_of_trees = usize::from(!diagnosis.starts_with_own_tree());
        let page_count = first_page_of_trees + diagnosis.tree_count.unwrap_or(0);
        if !diagnosis.has_other_tree() {
            return self.say("There is no other tree to show.");
        }
        let present = self.shown_tree().map_or(0, |reading| reading.number + first_page_of_trees);
        match direction.around(present, page_count) {
            0 => self.take_parsers_way(StartAt::Step(usize::MAX)),
            page => self.load_tree(page - first_page_of_trees, diagnosis),
        }
    }

    /// Stands at the end of its parse, where the tree is whole.
    fn load_tree(&mut self, number: usize, diagnosis: Arc<Diagnosis>) {
        self.request_for_frame::<OtherTree>((diagnosis.clone(), number));
        match self.document.result::<OtherTree>().cloned() {
            Some(Some(reading)) => {
                self.stepper.builds_other_tree = true;
                self.parse_with(reading.choices.clone(), Stacks::One, StartAt::Step(usize::MAX));
                self.why.loaded = Some((diagnosis, reading));
            }
            Some(None) => self.complain("That tree is too large to build."),
            None => self.why.pending = Some(Request::ShowTree(number)),
        }
    }
}
