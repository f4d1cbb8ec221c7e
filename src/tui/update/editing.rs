//! Edits to the grammar, and undoing them.

use std::sync::Arc;

use crate::base::{Rejection, words};
use crate::fix::{self, Decision};
use crate::grammar::edit::{self, Precedences, Ranked};
use crate::grammar::{Grammar, read};
use crate::parse::{Parser, Recovery};
use crate::report::machine::patch;
use crate::report::{Row, Tone};
use crate::tui::commands::Direction;
use crate::tui::state::{App, Question};

impl App {
    fn version(&self, text: String) -> Result<Arc<Grammar>, Rejection> {
        let current = &self.document.current;
        read::read(Arc::new(current.source.with_text(text)), current.numbering).map(Arc::new)
    }

    /// Makes `text` the newest version, if it is a grammar.
    pub(super) fn edit(&mut self, text: String) {
        if text == self.document.current.source.text {
            return self.say("That changes nothing.");
        }
        match self.version(text) {
            Ok(grammar) => {
                let lines = patch::new_lines(&self.document.current.source, &grammar.source);
                let added = words::list(lines.iter().map(|line| words::excerpt(&line.1, 40)), "and", 2);
                let row =
                    Row::of(Tone::Good, if lines.is_empty() { "Removed the line".into() } else { added });
                let fresh =
                    grammar.terminals.iter().find(|info| self.document.current.find(&info.name).is_none());
                let row = row.with(
                    Tone::Warning,
                    fresh.map(|info| format!("  No rule has {}.", info.name)).unwrap_or_default(),
                );
                self.status = Some(row.dim("  d effect  u undo  :w save"));
                self.view.prefers_effect = true;
                self.document.push(grammar);
                self.rebuild();
            }
            Err(Rejection { errors, .. }) => {
                let help = errors[0].help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
                self.complain(format!("Not changed: {}{help}", errors[0].message));
            }
        }
    }

    /// For a text worked out from the grammar on the screen, which may not be the newest.
    pub(super) fn edit_shown(&mut self, text: String) {
        if self.grammar().source.text == self.document.current.source.text {
            self.edit(text);
        } else {
            self.complain(
                "The table on the screen is not yet that of the last edit. Wait for it, or press u.",
            );
        }
    }

    pub(super) fn undo(&mut self, direction: Direction) {
        match self.document.travel(direction).and_then(|text| self.version(text).ok()) {
            Some(grammar) => {
                self.document.current = grammar;
                self.say(match direction {
                    Direction::Back if self.document.is_outdated() => {
                        "Undone, to a version from before the file was loaded again."
                    }
                    Direction::Back => "Undone. U redoes.",
                    Direction::Forward => "Redone.",
                });
                self.rebuild();
            }
            None => self.say(if direction == Direction::Back {
                "There is nothing to undo."
            } else {
                "There is nothing to redo."
            }),
        }
    }

    pub(super) fn declare(&mut self, declaration: &str) {
        let (directive, rest) = declaration.split_once(' ').unwrap_or((declaration, ""));
        match directive {
            "%prec" => self.mark_rule(rest.trim()),
            _ if !read::is_directive(directive) => {
                self.complain(format!("Not changed: `{directive}` is no directive that lrdbg knows."))
            }
            _ => self.edit(edit::declare(&self.document.current, declaration)),
        }
    }

    pub(super) fn force(&mut self, outcome: Decision) {
        let Some(cell) = self.cell_in_hand() else { return self.say("Precedence has no say in a goto.") };
        self.visit_cell(cell);
        match fix::force(self.table(), cell, outcome) {
            Ok(precedences) => self.edit_shown(precedences.text(self.grammar())),
            Err(why) => self.say(why),
        }
    }

    pub(super) fn ask_for_mark(&mut self) {
        let rows = self.level_rows();
        let token =
            self.level_cursor(&rows).map_or("", |(row, column)| self.grammar().name(rows[row][column]));
        let text = format!("%prec {token}");
        self.view.ask(Question::Command, &text);
    }

    fn mark_rule(&mut self, token: &str) {
        let grammar = self.grammar();
        let Some(rule) =
            self.rule_in_hand().filter(|&rule| !grammar.nonterminals[grammar.rules[rule].lhs].is_mid_rule)
        else {
            return self.complain(
                "%prec goes on the rule in hand. First go to a conflict, or to a cell that reduces.",
            );
        };
        let mut precedences = Precedences::of(grammar);
        precedences.overrides.insert(rule, (!token.is_empty()).then(|| Ranked::named(grammar, token)));
        self.edit_shown(precedences.text(grammar));
    }

    pub(super) fn adopt_draft(&mut self) {
        let parser = Parser::new(self.table().clone(), Recovery::Routines, &self.settings.limits);
        if !parser.has_drafted_routines() {
            return self.say("The file has routines already.");
        }
        self.settings.recovery = Some(Recovery::Routines);
        self.edit_shown(edit::declare_in_comment(self.grammar(), &parser.routine_declarations()));
    }
}
