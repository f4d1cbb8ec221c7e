//! Choosing a conflict, stepping its examples, and looking for fixes.

use crate::fix::{self, Reading};
use crate::input::RawInput;
use crate::table::Cell;
use crate::tui::commands::Direction;
use crate::tui::jobs::{News, Task};
use crate::tui::state::{App, Cursor, Landing, OverlayKind, Pane};

impl App {
    pub(super) fn set_subject(&mut self, cell: Cell) {
        self.view.is_subject_chosen = true;
        if self.subject.replace(cell) != Some(cell) {
            self.view.conflicts.rewind();
        }
        self.prioritize_subject();
    }

    /// Gets the subject its examples ahead of the others. Only a settled cell needs its proof from here.
    pub(super) fn prioritize_subject(&mut self) {
        let (Some(cell), Some(explainer)) = (self.subject, self.findings.explainer.clone()) else { return };
        let conflict = self.table().conflict_at(cell);
        explainer.prioritize(conflict);
        if self
            .findings
            .explanations
            .get(&cell)
            .is_none_or(|known| known.verdict.is_none() && conflict.is_none())
        {
            self.jobs.start(Task::ExplainCell, move |_, send| {
                explainer.explain_cell(cell, conflict.is_none(), |found| send(News::Explained(found.clone())))
            });
        }
    }

    /// With no conflicts, it goes through the cells that precedence settled.
    pub(super) fn next_conflict(&mut self, direction: Direction) {
        if let Some(table) = self.top_down.clone() {
            let position = table.conflicts.iter().position(|&(lhs, terminal)| {
                (lhs, terminal.into()) == (self.cursor.nonterminal, self.cursor.symbol)
            });
            let Some(&(nonterminal, terminal)) =
                table.conflicts.get(position.map_or(0, |at| direction.around(at, table.conflicts.len())))
            else {
                return self.say("There are no conflicts.");
            };
            self.visit(Cursor { nonterminal, symbol: terminal.into(), ..self.cursor });
            return self.focus(Pane::Conflicts);
        }
        let table = self.table();
        let cells: Vec<Cell> = match self.findings.order(table)[..] {
            [] => table.contested_cells().map(|(cell, _)| cell).collect(),
            ref order => order.iter().map(|&id| table.conflicts[id].cell).collect(),
        };
        let position = cells.iter().position(|&cell| Some(cell) == self.subject);
        // The first press goes to the conflict that is already on show.
        let is_there = self.view.focus == Pane::Conflicts && self.cursor.cell() == self.subject;
        let next = position.map_or(0, |at| if is_there { direction.around(at, cells.len()) } else { at });
        let Some(&cell) = cells.get(next) else {
            return self.say("There are no conflicts, and precedence settles nothing.");
        };
        self.visit_cell(cell);
        self.set_subject(cell);
        self.focus(Pane::Conflicts);
    }

    pub(super) fn why(&mut self) {
        match self
            .cursor
            .cell()
            .filter(|&cell| self.top_down.is_none() && self.table().resolution(cell).is_some())
        {
            Some(cell) => {
                self.set_subject(cell);
                self.focus(Pane::Conflicts);
            }
            None => self.toggle(OverlayKind::Why),
        }
    }

    /// Loads the first example, or the one after that which is loaded.
    pub(super) fn next_example(&mut self) {
        let Some(subject) = self.subject else {
            return self
                .say("There is no conflict to show an example of. c finds a cell that precedence settled.");
        };
        let Some(explanation) = self.findings.explanations.get(&subject) else {
            return self.say("The examples are on their way.");
        };
        let loaded = explanation.examples.iter().position(|example| {
            example.choices == self.stepper.choices
                && !self.stepper.tracks.is_empty()
                && RawInput::sentence(self.grammar(), &example.tree.tokens()) == self.stepper.input
        });
        self.load_example(
            loaded.map_or(0, |loaded| Direction::Forward.around(loaded, explanation.examples.len())),
        );
    }

    pub(super) fn load_example(&mut self, number: usize) {
        let examples = self
            .subject
            .and_then(|cell| self.findings.explanations.get(&cell))
            .map_or(&[][..], |found| &found.examples);
        let Some(example) = examples.get(number) else { return self.say("There is no example to load.") };
        let tokens = example.tree.tokens();
        let tracks = examples
            .iter()
            .filter(|other| other.tree.tokens() == tokens)
            .map(|other| other.choices.clone())
            .collect();
        self.load(
            RawInput::sentence(self.grammar(), &tokens),
            example.choices.clone(),
            Landing::Step(example.step),
        );
        self.stepper.tracks = tracks;
        self.focus(Pane::Parse);
    }

    pub(super) fn look_for_fixes(&mut self) {
        let (table, limits) = (self.table().clone(), self.settings.limits);
        self.findings.fixes.clear();
        let conflicts = self.conflicts_to_fix();
        self.jobs.start(Task::Fixes, move |progress, send| {
            let mut texts = Vec::new();
            for fix in [Reading::Conventional, Reading::Unchanged]
                .into_iter()
                .filter_map(|reading| fix::propose(&table, &conflicts, reading, &limits, progress))
            {
                let text = fix.effect.tables[1].grammar.source.text.clone();
                if !texts.contains(&text) {
                    texts.push(text);
                    send(News::Fix(fix));
                }
            }
        });
    }

    pub(super) fn apply_fix(&mut self, number: usize) {
        if let Some(text) =
            self.findings.fixes.get(number).map(|fix| fix.effect.tables[1].grammar.source.text.clone())
        {
            self.view.overlays.clear();
            self.edit_shown(text);
        }
    }
}
