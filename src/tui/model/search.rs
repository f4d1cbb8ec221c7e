//! The list of matches that the user last chose from, and going to one of them.

use std::sync::Arc;

use super::{Cursor, Model};
use crate::base::{Span, words};
use crate::grammar::{RuleId, Terminal};
use crate::lookup::{Lookup, Match};
use crate::report::text::find;
use crate::table::{Cell, Occurrence};
use crate::tui::keys::Direction;

#[derive(Clone, Default)]
pub struct MatchList {
    pub matches: Arc<[Match]>,
    /// What was typed, which can be looked for again in another table.
    pub query: Option<String>,
    /// That of the table whose states and rules the matches name.
    pub table_revision: u64,
}

#[derive(Default)]
pub struct Search {
    list: Option<MatchList>,
    position: usize,
    /// Goes with the line that the Grammar pane is sent to, and says where in that line.
    wanted_span: Option<Span>,
}

impl Search {
    pub fn has_list(&self) -> bool {
        self.list.is_some()
    }

    pub fn take_wanted_span(&mut self) -> Option<Span> {
        self.wanted_span.take()
    }
}

impl Model {
    pub fn lookup(&self) -> Lookup<'_> {
        Lookup { table: self.table(), top_down: self.top_down.as_deref() }
    }

    pub fn list_of(&self, matches: Vec<Match>) -> MatchList {
        MatchList { matches: matches.into(), query: None, table_revision: self.table_revision }
    }

    pub fn find(&self, query: &str) -> MatchList {
        MatchList { query: Some(query.into()), ..self.list_of(self.lookup().find(query)) }
    }

    /// Goes to a match of a list that is up to date, and keeps the list for [`Self::step_match`].
    pub fn choose_match(&mut self, list: MatchList, position: usize) {
        let Some(&found) = list.matches.get(position) else { return };
        self.visit_match(found);
        let count = list.matches.len();
        let place = words::capitalized(&find::place(self.grammar(), found));
        let keys = if count > 1 { " N next, P previous." } else { "" };
        self.say(format!(
            "{place}: match {} of {}.{keys}",
            words::number(position + 1),
            words::number(count)
        ));
        self.search.list = Some(list);
        self.search.position = position;
    }

    /// Goes round at the ends.
    pub fn step_match(&mut self, direction: Direction) {
        let Some(mut list) = self.search.list.clone() else { return };
        if list.table_revision != self.table_revision {
            let Some(query) = &list.query else {
                self.search.list = None;
                return self.say("That list was of an earlier table. / starts a search.");
            };
            list = self.find(query);
        }
        match list.matches.len() {
            0 => self.say("Nothing matches in this table. / starts another search."),
            count => self.choose_match(list, direction.around(self.search.position.min(count - 1), count)),
        }
    }

    /// Shows a rule in the text, with the cursor on the first cell that reduces by it or predicts it.
    fn visit_rule(&mut self, rule: RuleId) {
        if let Some(&first) = self.lookup().reductions_by(rule).first() {
            self.visit_match(first);
        }
        self.show_span(self.grammar().rules[rule].span);
    }

    fn show_span(&mut self, span: Span) {
        self.focus.show_line(self.grammar().source.line(span));
        self.search.wanted_span = Some(span);
    }

    fn visit_match(&mut self, found: Match) {
        let cursor = self.cursor();
        match found {
            Match::State(state) => self.visit_state(state),
            Match::Item(occurrence) => self.visit_item(occurrence),
            Match::Transition(state, symbol) => self.visit(Cursor { state, symbol, ..cursor }),
            Match::Prediction(rule, terminal) => {
                let nonterminal = self.grammar().rules[rule].lhs;
                self.visit(Cursor { nonterminal, symbol: terminal.into(), ..cursor });
            }
            Match::Rule(rule) => self.visit_rule(rule),
            Match::Symbol(_) | Match::Definition(_) | Match::Declaration(_) | Match::Use(..) => {
                self.show_span(found.span(self.grammar()).unwrap_or_default());
            }
        }
    }

    /// Goes to a cell that the item has a say in.
    fn visit_item(&mut self, Occurrence { state, item }: Occurrence) {
        let table = self.table();
        if let Some(symbol) = table.grammar.items.next(item) {
            return self.visit(Cursor { state, symbol, ..self.cursor() });
        }
        let rule = table.grammar.items.rule(item);
        let first_of = |set| table.grammar.in_column_order(set).next();
        let kept = table.reductions(state).find(|&(own, _)| own == rule);
        let taken = kept.as_ref().and_then(|(_, kept)| first_of(kept.view()));
        let terminal = taken.or_else(|| first_of(table.automaton.reduces_on(state, rule)?));
        self.visit_cell(Cell { state, terminal: terminal.unwrap_or(Terminal::END) });
    }
}
