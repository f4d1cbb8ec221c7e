//! The keys of the precedence list.

use crate::grammar::Associativity;
use crate::grammar::edit::{Precedences, Ranked};
use crate::tui::commands::{Command, Direction};
use crate::tui::state::{App, Pane};

impl App {
    pub(super) fn toggle_levels(&mut self) {
        self.view.shows_levels =
            !(self.view.shows_levels && self.view.focus == Pane::Levels && self.view.overlays.is_empty());
        self.focus(self.view.first_pane());
    }

    pub(super) fn select_level(&mut self, direction: Direction) {
        let rows = self.level_rows();
        let Some((row, column)) = self.level_cursor(&rows) else { return };
        let next = rows
            .get(row.wrapping_add_signed(direction.sign()))
            .and_then(|tokens| tokens.get(column).or(tokens.last()));
        self.view.level_token = Some(self.grammar().name(*next.unwrap_or(&rows[row][column])).into());
    }

    pub(super) fn select_token(&mut self, direction: Direction) {
        let rows = self.level_rows();
        let Some((row, column)) = self.level_cursor(&rows) else { return };
        self.view.level_token =
            Some(self.grammar().name(rows[row][direction.around(column, rows[row].len())]).into());
    }

    pub(super) fn edit_levels(&mut self, command: Command) {
        let (grammar, rows) = (self.grammar().clone(), self.level_rows());
        let Some((row, column)) = self.level_cursor(&rows) else {
            return self.say("There is no token to move. + adds a level.");
        };
        self.view.level_token = Some(grammar.name(rows[row][column]).into());
        let (mut precedences, token) = (Precedences::of(&grammar), Ranked::Known(rows[row][column]));
        match command {
            Command::MoveToken(direction) => precedences.move_token(token, direction == Direction::Forward),
            _ if row == precedences.levels.len() => {
                return self.say("This token has no level yet. K gives it one.");
            }
            Command::MoveLevel(direction) => {
                precedences.move_level(row, row.saturating_add_signed(direction.sign()))
            }
            Command::RemoveToken => precedences.remove(&token),
            Command::RemoveLevel => precedences.levels[row].members.clear(),
            _ => {
                let associativity = &mut precedences.levels[row].associativity;
                *associativity = Associativity::ALL
                    [Direction::Forward.around(*associativity as usize, Associativity::ALL.len())];
            }
        }
        self.edit_shown(precedences.text(&grammar));
    }
}
