//! Keeps the table, the parse and the findings in step with the document and the settings.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::base::words;
use crate::explain::{Differences, Effect, Explainer, compare_methods};
use crate::grammar::{Symbol, Terminal};
use crate::input::RawInput;
use crate::parse::{self, Choices, Parser, Recovery, predictive};
use crate::report::{Row, Tone, check, effect, recoveries};
use crate::table::predictive::PredictiveTable;
use crate::table::{Approach, BuildError, Cell, Method, StateId, Table};
use crate::tui::Setup;
use crate::tui::jobs::{Jobs, News, Task, Waker};
use crate::tui::state::{
    App, Breakpoint, Cursor, Document, Findings, Landing, OverlayKind, Pane, Stepper, Trace, View,
};

/// Work that is done within this is shown in the same frame as the key that started it.
const MOMENT: Duration = if cfg!(test) { Duration::from_secs(600) } else { Duration::from_millis(12) };

impl App {
    pub fn new(setup: Setup, waker: Waker) -> Self {
        let Setup { table, path, input, state, settings } = setup;
        let grammar = table.grammar.clone();
        let input = input.or(grammar.annotations.samples.first().map(|sample| RawInput::typed(sample)));
        let stepper = Stepper {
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

    pub(in crate::tui) fn await_task(&mut self, task: Task, patience: Duration) {
        let (deadline, was_running) = (Instant::now() + patience, self.jobs.is_running(task));
        while let Some(news) = self.jobs.next(task, deadline.saturating_duration_since(Instant::now())) {
            self.view.revision += 1;
            self.receive(news);
        }
        self.view.revision += u64::from(was_running && !self.jobs.is_running(task));
    }

    pub fn wanted_approach(&self) -> Approach {
        self.settings.approach.unwrap_or(Approach::BottomUp(Method::declared(&self.document.current)))
    }

    /// Builds the table that the document and the settings ask for. The old one stays up meanwhile.
    pub(super) fn rebuild(&mut self) {
        let (grammar, old, limits, approach) = (
            self.document.current.clone(),
            self.table().clone(),
            self.settings.limits,
            self.wanted_approach(),
        );
        let method =
            if let Approach::BottomUp(method) = approach { method } else { old.method.min(Method::Lalr) };
        let recovery = self.settings.recovery.unwrap_or(Recovery::declared(&grammar));
        let recovery = if approach == Approach::TopDown && !recovery.suits_top_down() {
            Recovery::None
        } else {
            recovery
        };
        self.jobs.start(Task::Build, move |progress, send| {
            let table = match () {
                _ if method != old.method => {
                    Table::build(grammar.clone(), method, &limits, progress).map(Arc::new)
                }
                _ if !Arc::ptr_eq(&grammar, &old.grammar) => {
                    old.rebuilt(grammar.clone(), &limits, progress).map(Arc::new)
                }
                _ => Ok(old),
            };
            let top_down = (approach == Approach::TopDown).then(|| Arc::new(PredictiveTable::new(grammar)));
            send(News::Built(table.map(|table| (Arc::new(Parser::new(table, recovery, &limits)), top_down))));
        });
        self.await_task(Task::Build, MOMENT);
    }

    /// Goes back to the method on the screen, which may still need the document's newest version.
    pub(super) fn abandon_build(&mut self, why: &str) {
        self.complain(format!("{}. The last table stays.", words::capitalized(why)));
        if self.wanted_approach() != self.approach() {
            self.settings.approach = Some(self.approach());
            self.rebuild();
        }
    }

    fn receive(&mut self, news: News) {
        match news {
            News::Built(Ok((parser, top_down))) => self.adopt(parser, top_down),
            News::Built(Err(BuildError::Cancelled)) => {}
            News::Built(Err(error)) => self.abandon_build(&error.to_string()),
            News::Parsed(trace) => self.land(trace),
            News::Warnings(own, lexer) => {
                (self.findings.warnings, self.findings.lexer_warnings) = (own, lexer)
            }
            News::Explained(explanation) => {
                if self.findings.add(&self.parser.table, explanation) && !self.view.is_subject_chosen {
                    self.subject = Some(self.table().conflicts[self.findings.groups[0].conflicts[0]].cell);
                }
            }
            News::Compared(saved, differences) => self.findings.comparison = Some((saved, differences)),
            News::Effect(found) => {
                if !found.lost.is_empty() && !self.view.areas.iter().any(|area| area.0 == Pane::Effect) {
                    self.status = Some(
                        Row::of(Tone::Plain, "The edit ")
                            .then(effect::outcome(&found))
                            .plain("; d shows them."),
                    );
                }
                self.findings.effect = Some(found);
            }
            News::Fix(fix) => self.findings.fixes.push(fix),
            News::Method(summary) => self.findings.methods.push(summary),
            News::TopDownConflicts(count) => self.findings.top_down_conflicts = count,
            News::Recovery(summary) => self.findings.recoveries.push(summary),
        }
    }

    /// Puts a new table on the screen, keeping the user's place in it.
    fn adopt(&mut self, parser: Arc<Parser>, top_down: Option<Arc<PredictiveTable>>) {
        let (old, new) = (self.table().clone(), parser.table.clone());
        let state = |state| old.counterpart(state, &new);
        let symbol = |symbol: Symbol| new.grammar.find(old.grammar.name(symbol));
        let cursor = |cursor: Cursor| Cursor {
            state: state(cursor.state),
            nonterminal: symbol(cursor.nonterminal.into())
                .and_then(Symbol::nonterminal)
                .unwrap_or(new.grammar.start()),
            symbol: symbol(cursor.symbol)
                .filter(|symbol| top_down.is_none() || symbol.terminal().is_some())
                .unwrap_or(Terminal::END.into()),
        };
        self.history = self.history.iter().rev().take(50).rev().copied().map(cursor).collect();
        self.cursor = cursor(self.cursor);
        let breakpoint = |breakpoint: &Breakpoint| match *breakpoint {
            Breakpoint::State(own) => Some(Breakpoint::State(state(own))),
            Breakpoint::Token(own) => symbol(own.into())?.terminal().map(Breakpoint::Token),
            Breakpoint::Rule(own) => new
                .grammar
                .rules
                .indices()
                .find(|&rule| new.grammar.rule_text(rule) == old.grammar.rule_text(own))
                .map(Breakpoint::Rule),
        };
        self.stepper.breakpoints = self.stepper.breakpoints.iter().filter_map(breakpoint).collect();
        let subject = self.subject.and_then(|cell| {
            Some(Cell { state: state(cell.state), terminal: symbol(cell.terminal.into())?.terminal()? })
        });

        let changes_kind = self.top_down.is_some() != top_down.is_some();
        if !Arc::ptr_eq(&old, &new) || changes_kind {
            self.subject = subject.filter(|&cell| new.conflict_at(cell).is_some());
            self.view.is_subject_chosen &= self.subject.is_some();
            self.view.overlays.retain(|overlay| {
                !matches!(overlay.kind, OverlayKind::Members(..) | OverlayKind::Fixes | OverlayKind::Causes)
            });
            self.findings = Findings::default();
            self.jobs.tasks().into_iter().for_each(|task| _ = self.jobs.cancel(task));
            (self.stepper.choices, self.stepper.tracks) = Default::default();
        }
        if self.stepper.is_stand_in && !new.grammar.has_rules_of(&old.grammar) {
            self.stepper.input = RawInput::default();
        }
        if top_down.is_some() {
            self.view.shows_levels = false;
            self.view.focus = if matches!(self.view.focus, Pane::Levels | Pane::Effect) {
                Pane::Parse
            } else {
                self.view.focus
            };
        }
        self.stepper.landing = match self.stepper.trace.step_count() {
            0 => self.stepper.landing,
            _ if changes_kind => Landing::Step(0),
            count if self.stepper.step + 1 == count => Landing::Stay(usize::MAX),
            _ => Landing::Stay(self.stepper.step),
        };
        (self.parser, self.top_down) = (parser, top_down);
        if self.view.focus == Pane::Conflicts
            && self.view.prefers_effect
            && !self.has_conflicts()
            && self.top_down.is_none()
        {
            self.view.set_focus(Pane::Effect);
        }
        self.study();
        if let Some(number) = self.wanted_state.take() {
            self.stepper.landing = Landing::Stay(0);
            self.go_to_state_number(number);
        }
    }

    /// Parses with the table now, and leaves the rest for when it has been drawn.
    fn study(&mut self) {
        if self.stepper.is_stand_in && self.stepper.input.source.text.is_empty() {
            self.stepper.input = RawInput::sentence(self.grammar(), &parse::sample(self.table()));
        }
        self.reparse(self.stepper.landing);
        self.subject = self.subject.or(self
            .table()
            .conflicts
            .first()
            .map(|conflict| conflict.cell)
            .filter(|_| self.top_down.is_none()));
        self.findings.are_due = true;
        self.view.overlay().into_iter().for_each(|kind| self.prepare(kind));
    }

    /// Starts the workers that a new table calls for. Before its first frame they would hold that up.
    pub fn start_workers(&mut self) {
        if !std::mem::take(&mut self.findings.are_due) {
            return;
        }
        let (parser, lexer, is_top_down) =
            (self.parser.clone(), self.settings.lexer.clone(), self.top_down.is_some());
        if self.findings.explainer.is_none() && !is_top_down {
            let explainer = Arc::new(Explainer::new(parser.table.clone(), &self.settings.limits));
            self.findings.explainer = Some(explainer.clone());
            self.hurry_subject();
            self.jobs.start(Task::Explain, move |progress, send| {
                explainer.explain_all(progress, |found| send(News::Explained(found.clone())));
            });
            self.compare_with_saved();
        }
        self.jobs.start(Task::Warnings, move |_, send| {
            let own = if is_top_down { parser.grammar().warnings() } else { check::warnings(&parser) };
            send(News::Warnings(
                own,
                lexer.map(|lexer| lexer.warnings(parser.grammar())).unwrap_or_default(),
            ));
        });
    }

    pub(super) fn compare_with_saved(&mut self) {
        (self.findings.comparison, self.findings.effect) = (None, None);
        self.view.effect.rewind();
        if !self.document.is_edited() {
            self.jobs.cancel(Task::Effect);
            self.view.focus = if self.view.focus == Pane::Effect { Pane::Conflicts } else { self.view.focus };
            return;
        }
        let (table, saved, limits) =
            (self.table().clone(), self.document.saved.clone(), self.settings.limits);
        self.jobs.start(Task::Effect, move |progress, send| {
            let Ok(saved) = table.rebuilt(saved, &limits, progress).map(Arc::new) else { return };
            let differences = Arc::new(Differences::new(&saved, &table));
            send(News::Compared(saved.clone(), differences.clone()));
            send(News::Effect(Effect::new([saved, table], differences, progress)));
        });
    }

    pub(super) fn reparse(&mut self, landing: Landing) {
        let (parser, top_down, lexer) =
            (self.parser.clone(), self.top_down.clone(), self.settings.lexer.clone());
        let (raw, choices) = (self.stepper.input.clone(), self.stepper.choices.clone());
        (self.stepper.trace, self.stepper.landing) = (Trace::Pending, landing);
        self.jobs.start(Task::Parse, move |_, send| {
            send(News::Parsed(
                match (raw.cut(parser.grammar(), lexer.as_deref(), &parser.limits).map(Arc::new), top_down) {
                    (Err(rejection), _) => Trace::Unreadable(rejection),
                    (Ok(input), Some(table)) => Trace::TopDown(predictive::Run::new(
                        table,
                        input,
                        parser.recovery == Recovery::Panic,
                        &parser.limits,
                    )),
                    (Ok(input), None) => Trace::BottomUp(parser.trace(input, &choices)),
                },
            ));
        });
        if self.wanted_state.is_none() {
            self.await_task(Task::Parse, MOMENT);
        }
    }

    fn land(&mut self, trace: Trace) {
        let last = trace.step_count().saturating_sub(1);
        let step = match self.stepper.landing {
            Landing::Step(step) | Landing::Stay(step) => step.min(last),
            Landing::Position(at) => (0..last).find(|&step| trace.position(step) >= at).unwrap_or(last),
        };
        (self.stepper.trace, self.stepper.step) = (trace, step);
        if !matches!(self.stepper.landing, Landing::Stay(_)) {
            self.go_to_step(step);
        }
        if self.view.overlay() == Some(OverlayKind::Recoveries) {
            self.prepare(OverlayKind::Recoveries);
        }
    }

    /// Starts the work that a view needs.
    pub(super) fn prepare(&mut self, kind: OverlayKind) {
        let (table, limits) = (self.table().clone(), self.settings.limits);
        match (kind, &self.stepper.trace) {
            (OverlayKind::Methods, _) => {
                let grammar = table.grammar.clone();
                self.findings.methods.clear();
                self.jobs.start(Task::Methods, move |progress, send| {
                    send(News::TopDownConflicts(PredictiveTable::new(grammar.clone()).conflicts.len()));
                    compare_methods(&grammar, &limits, progress, |summary| send(News::Method(summary)));
                });
                self.await_task(Task::Methods, MOMENT);
            }
            (OverlayKind::Recoveries, Trace::BottomUp(run)) => {
                let input = run.input.clone();
                self.findings.recoveries.clear();
                self.jobs.start(Task::Recoveries, move |progress, send| {
                    for recovery in Recovery::ALL.into_iter().take_while(|_| !progress.is_cancelled()) {
                        let run =
                            Arc::new(Parser::new(table.clone(), recovery, &limits)).parse(input.clone());
                        send(News::Recovery(recoveries::Summary::of(&run)));
                    }
                });
                self.await_task(Task::Recoveries, MOMENT / 2);
            }
            (OverlayKind::Fixes, _) => self.look_for_fixes(),
            _ => {}
        }
    }
}
