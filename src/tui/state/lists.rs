//! The lists that both the keys and the drawing go by: columns, conflicts, levels and breakpoints.

use super::{App, Breakpoint, Cursor};
use crate::base::Index;
use crate::grammar::{RuleId, Symbol, Terminal};
use crate::input::RawInput;
use crate::report;
use crate::table::{Cell, ConflictId, StateId};

impl App {
    /// The rows of the table on show. The LL(1) table has none for `$accept`.
    pub fn row_count(&self) -> usize {
        if self.top_down.is_some() {
            self.grammar().nonterminals.len() - 1
        } else {
            self.table().state_count()
        }
    }

    pub fn cursor_row(&self) -> usize {
        if self.top_down.is_some() {
            self.cursor.nonterminal.index().saturating_sub(1)
        } else {
            self.cursor.state.index()
        }
    }

    /// The cursor as it would be in another cell.
    pub fn cursor_at(&self, row: usize, symbol: Symbol) -> Cursor {
        let row = row.min(self.row_count() - 1);
        match self.top_down {
            Some(_) => Cursor { nonterminal: Index::new(row + 1), symbol, ..self.cursor },
            None => Cursor { state: StateId::new(row), symbol, ..self.cursor },
        }
    }

    pub fn all_columns(&self) -> Vec<Symbol> {
        let mut columns = report::text::table::columns(self.grammar());
        columns.retain(|symbol| self.top_down.is_none() || symbol.terminal().is_some());
        columns
    }

    /// The columns that the cursor can move to. A wide table hides those that are empty in its row.
    pub fn columns(&self) -> Vec<Symbol> {
        let (automaton, Cursor { state, nonterminal, symbol: own }) = (&self.table().automaton, self.cursor);
        let has_entry = |state: StateId, symbol: Symbol| match (&self.top_down, symbol) {
            (Some(table), Symbol::Terminal(terminal)) => table.rules(nonterminal, terminal).next().is_some(),
            (_, Symbol::Terminal(terminal)) => !automaton.candidates(Cell { state, terminal }).is_empty(),
            (_, Symbol::Nonterminal(inner)) => automaton.goto(state, inner).is_some(),
        };
        let mut columns = self.all_columns();
        if self.view.grid.is_wide && !self.view.grid.shows_all_columns {
            // A row with next to nothing in it leaves room for what its neighbours have.
            let reach =
                if columns.iter().filter(|&&symbol| has_entry(state, symbol)).count() < 8 { 2 } else { 0 };
            let rows = (state.index().saturating_sub(reach)
                ..automaton.state_count().min(state.index() + reach + 1))
                .map(StateId::new);
            columns.retain(|&symbol| symbol == own || rows.clone().any(|row| has_entry(row, symbol)));
        }
        if !columns.contains(&own) {
            let terminals = columns.partition_point(|symbol| symbol.terminal().is_some());
            columns.insert(if own.terminal().is_some() { terminals } else { columns.len() }, own);
        }
        columns
    }

    /// The file's samples, and then the inputs that the user gave.
    pub fn inputs(&self) -> Vec<RawInput> {
        let samples: Vec<_> =
            self.grammar().annotations.samples.iter().map(|sample| RawInput::typed(sample)).collect();
        let given = self.stepper.given.iter().filter(|input| !samples.contains(input));
        samples.iter().chain(given).cloned().collect()
    }

    /// The input to go back to, while a sentence of lrdbg's own is loaded in its place.
    pub fn input_left(&self) -> Option<&RawInput> {
        self.stepper.home.as_ref().filter(|&home| *home != self.stepper.input)
    }

    /// Those that share the subject's cause, or all while the causes are not known.
    pub fn conflicts_to_fix(&self) -> Vec<ConflictId> {
        let group = self
            .subject
            .filter(|_| !self.findings.groups.is_empty())
            .and_then(|cell| self.findings.group_of(self.table(), cell));
        group.map_or_else(|| self.table().conflicts.indices().collect(), |group| group.conflicts)
    }

    /// The tokens of each precedence level, and last those in conflicts that have none.
    pub fn level_rows(&self) -> Vec<Vec<Terminal>> {
        let levels = self
            .grammar()
            .levels
            .iter()
            .map(|level| level.members.iter().map(|member| member.terminal).collect());
        levels.chain([self.table().unranked_terminals()]).collect()
    }

    /// The row and the column of the selected token in [`Self::level_rows`].
    pub fn level_cursor(&self, rows: &[Vec<Terminal>]) -> Option<(usize, usize)> {
        let wanted = self.view.level_token.as_ref().and_then(|name| self.grammar().find_terminal(name));
        let find = |wanted: Terminal| {
            rows.iter()
                .enumerate()
                .find_map(|(row, tokens)| Some((row, tokens.iter().position(|&token| token == wanted)?)))
        };
        wanted
            .and_then(find)
            .or_else(|| rows.last()?.first().or(rows.iter().flatten().next()).copied().and_then(find))
    }

    /// The breakpoints that could be set here, and then the others that are set.
    pub fn breakpoint_list(&self) -> Vec<Breakpoint> {
        let rules: Vec<_> = match self.top_down {
            Some(_) => self.grammar().rules_of(self.cursor.nonterminal).to_vec(),
            None => self
                .table()
                .automaton
                .kernel(self.cursor.state)
                .iter()
                .map(|&item| self.grammar().items.rule(item))
                .collect(),
        };
        let state = self.top_down.is_none().then_some(Breakpoint::State(self.cursor.state));
        let here = state.into_iter().chain(self.cursor.symbol.terminal().map(Breakpoint::Token));
        let rules = rules.into_iter().filter(|&rule| rule != RuleId::ACCEPT).map(Breakpoint::Rule);
        let mut list = Vec::new();
        for breakpoint in here.chain(rules).chain(self.stepper.breakpoints.iter().copied()) {
            list.extend((!list.contains(&breakpoint)).then_some(breakpoint));
        }
        list
    }
}
