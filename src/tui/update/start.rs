//! The state that the first screen shows.

use std::sync::Arc;

use super::workers::MOMENT;
use crate::grammar::Terminal;
use crate::input::RawInput;
use crate::parse::{Choices, Parser, Recovery};
use crate::table::StateId;
use crate::tui::Setup;
use crate::tui::jobs::{Jobs, Task, Waker};
use crate::tui::state::{App, Cursor, Document, Findings, Landing, Stepper, Trace, View};

impl App {
    pub fn new(setup: Setup, waker: Waker) -> Self {
        let Setup { table, path, input, state, settings } = setup;
        let grammar = table.grammar.clone();
        let given = Vec::from_iter(input.clone());
        let input = input.or(grammar.annotations.samples.first().map(|sample| RawInput::typed(sample)));
        let stepper = Stepper {
            given,
            home: input.clone(),
            is_stand_in: input.is_none(),
            input: input.unwrap_or_default(),
            choices: Choices::new(),
            tracks: Vec::new(),
            trace: Trace::Pending,
            step: 0,
            landing: Landing::Step(0),
            breakpoints: Vec::new(),
            next_beat: None,
        };
        let mut app = Self {
            parser: Arc::new(Parser::new(table, Recovery::None, &settings.limits)),
            settings,
            cursor: Cursor {
                state: StateId::START,
                nonterminal: grammar.start(),
                symbol: Terminal::END.into(),
            },
            document: Document::new(path, grammar),
            top_down: None,
            findings: Findings::default(),
            stepper,
            history: Vec::new(),
            subject: None,
            wanted_state: state,
            view: View::default(),
            status: None,
            request: None,
            jobs: Jobs::new(waker),
        };
        app.rebuild();
        app.await_task(Task::Build, 10 * MOMENT);
        if app.jobs.is_running(Task::Build) {
            app.study();
        }
        app.start_workers();
        app.await_task(Task::Parse, 10 * MOMENT);
        app
    }
}
