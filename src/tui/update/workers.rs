//! Starts the work that the screen needs, and takes in its results.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::compare::{Differences, Effect, compare_methods};
use crate::explain::Explainer;
use crate::parse::{Parser, Recovery, predictive};
use crate::report::text::{check, effect, recoveries};
use crate::report::{Row, Tone};
use crate::table::BuildError;
use crate::tui::jobs::{News, Task};
use crate::tui::state::{App, Landing, OverlayKind, Pane, Trace};

/// Work that is done within this is shown in the same frame as the key that started it.
pub(super) const MOMENT: Duration =
    if cfg!(test) { Duration::from_secs(600) } else { Duration::from_millis(12) };

impl App {
    pub(in crate::tui) fn await_task(&mut self, task: Task, patience: Duration) {
        let (deadline, was_running) = (Instant::now() + patience, self.jobs.is_running(task));
        while let Some(news) = self.jobs.next(task, deadline.saturating_duration_since(Instant::now())) {
            self.view.revision += 1;
            self.receive(news);
        }
        self.view.revision += u64::from(was_running && !self.jobs.is_running(task));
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
            News::Recovery(summary) => self.findings.recoveries.push(summary),
        }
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
            self.prioritize_subject();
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
