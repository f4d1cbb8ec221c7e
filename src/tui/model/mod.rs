//! What all panes share. They are one view of one moment: a table, a cell in it, and a step of a parse.
//!
//! `focus`, `selection` and `stepper` each keep one part. The other files hold what changes several parts
//! together, such as a step, which moves the cursor too. The model knows no pane and no view.

mod advice;
mod backups;
mod editing;
mod focus;
mod navigation;
mod numbering;
mod opening;
mod recovery;
mod reloading;
mod search;
mod selection;
mod stepper;
mod stepping;
mod tables;
mod typing;
mod waiting;
mod why;

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::keys::{self, KeyList};
use crate::base::Diagnostic;
use crate::document::queries::{Comparison, LexerWarnings, Silenced, Warnings};
use crate::document::{Document, Query};
use crate::grammar::Grammar;
use crate::input::RawInput;
use crate::parse::Parser;
use crate::report::text::size::Size;
use crate::report::{Row, Tone};
use crate::table::predictive::PredictiveTable;
use crate::table::{Approach, Table};
pub use focus::{Focus, PaneId};
pub use search::{MatchList, Search};
pub use selection::{Cursor, Selection};
pub use stepper::{StartAt, Stepper};

/// Work that takes less than this would show its progress only as a flicker.
const WORTH_A_MENTION: Duration = Duration::from_millis(80);

pub struct Setup {
    pub document: Document,
    /// From the document's first build. If that is not the one wanted, it is built in the background.
    pub parser: Arc<Parser>,
    pub input: Option<RawInput>,
    /// The number of a state to open at.
    pub state: Option<usize>,
    pub appearance: Appearance,
}

#[derive(Clone, Copy, Debug)]
pub struct Appearance {
    pub is_ascii: bool,
    pub has_colour: bool,
}

impl Appearance {
    pub fn key_name(self, name: &'static str) -> &'static str {
        if self.is_ascii { keys::ascii_name(name) } else { name }
    }
}

pub struct Model {
    pub document: Document,
    pub selection: Selection,
    pub stepper: Stepper,
    pub focus: Focus,
    pub search: Search,
    /// Shown until the next key.
    pub status: Option<Row>,
    pub appearance: Appearance,
    /// Every key, in the order of the help.
    pub keys: Vec<KeyList>,
    /// The document's tables, as the places in `selection` and `stepper` know them. Under LL(1) the LR
    /// parser is kept up too, but not shown.
    parser: Arc<Parser>,
    top_down: Option<Arc<PredictiveTable>>,
    awaits_tables: bool,
    /// The number of a state to go to once the table is built.
    wanted_state: Option<usize>,
    /// They stay while those for another recovery strategy are found, so that the header holds still.
    warnings: Arc<[Diagnostic]>,
    /// The input from the command line, for a file that was broken then.
    first_input: Option<RawInput>,
    /// Keys have changed the text since the last frame.
    has_new_typing: bool,
    pause_due: Option<Instant>,
    /// Until when the frame that is being made may wait for workers.
    frame_deadline: Option<Instant>,
    /// Kept until the table of the reloaded file is there to compare it with.
    size_before_reload: Option<Size>,
    why: why::WhyState,
    table_revision: u64,
    revision: u64,
}

impl Model {
    pub fn new(setup: Setup, keys: Vec<KeyList>) -> Self {
        let Setup { document, parser, input, state, appearance } = setup;
        let mut model = Self {
            selection: Selection::new(parser.grammar()),
            stepper: Stepper::new(parser.grammar(), input.clone()),
            document,
            focus: Focus::default(),
            search: Search::default(),
            status: None,
            appearance,
            keys,
            parser,
            top_down: None,
            awaits_tables: false,
            wanted_state: state,
            warnings: Arc::default(),
            first_input: input,
            has_new_typing: false,
            pause_due: None,
            frame_deadline: None,
            size_before_reload: None,
            why: why::WhyState::default(),
            table_revision: 0,
            revision: 0,
        };
        if !model.has_grammar() {
            model.edit_at_error();
            return model;
        }
        model.start();
        if model.document.is_new() {
            model.focus.edit_line(model.grammar().rule_line(model.rule_at_cursor()));
            model.say("Change this rule, or add your own.");
        }
        model
    }

    /// False until a file that was broken at launch has its first table. Till then the tables are those of
    /// a stand-in, and only the editor may be shown.
    pub fn has_grammar(&self) -> bool {
        !self.document.is_stand_in(self.grammar())
    }

    /// Whether the table on the screen is that of the last text that was a grammar.
    pub fn shows_last_grammar(&self) -> bool {
        Arc::ptr_eq(&self.grammar().source, &self.document.grammar().source)
    }

    pub fn parser(&self) -> &Arc<Parser> {
        &self.parser
    }

    /// The LL(1) table, if that is the method.
    pub fn top_down(&self) -> Option<&Arc<PredictiveTable>> {
        self.top_down.as_ref()
    }

    pub fn is_top_down(&self) -> bool {
        self.top_down.is_some()
    }

    pub fn table(&self) -> &Arc<Table> {
        &self.parser.table
    }

    /// The grammar on the screen, which lags behind the document's while a table is built.
    pub fn grammar(&self) -> &Arc<Grammar> {
        &self.parser.table.grammar
    }

    /// The method on the screen.
    pub fn approach(&self) -> Approach {
        if self.is_top_down() { Approach::TopDown } else { Approach::BottomUp(self.table().method) }
    }

    pub fn has_conflicts(&self) -> bool {
        match &self.top_down {
            Some(table) => !table.conflicts.is_empty(),
            None => !self.table().conflicts.is_empty(),
        }
    }

    /// The rows of the table on the screen. The LL(1) table has none for `$accept`.
    pub fn row_count(&self) -> usize {
        if self.is_top_down() { self.grammar().nonterminals.len() - 1 } else { self.table().state_count() }
    }

    /// Whether there is an Effect pane.
    pub fn has_effect(&self) -> bool {
        self.document.baseline().is_some() && !self.is_top_down() && self.has_grammar()
    }

    /// Why there is no Effect pane for an LR table, as a sentence.
    pub fn why_no_effect(&self) -> &'static str {
        if self.document.is_edited() {
            "The saved file has an error, so there is no table to compare with."
        } else {
            "There are no edits since the file was saved."
        }
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub fn lexer_warnings(&self) -> &[Diagnostic] {
        self.list::<LexerWarnings, _>()
    }

    /// As much as has arrived of a result that is a list.
    pub fn list<Q: Query<Output = Vec<T>>, T>(&self) -> &[T] {
        self.document.result::<Q>().map_or(&[], Vec::as_slice)
    }

    /// How far a query is, once it has run long enough to be worth a mention.
    pub fn progress<Q: Query>(&self) -> Option<usize> {
        let activity = self.document.activity::<Q>()?;
        (activity.elapsed > WORTH_A_MENTION).then_some(activity.done)
    }

    /// Counts the changes that may alter a page. A page that was written at this revision is up to date.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn invalidate_pages(&mut self) {
        self.revision += 1;
    }

    /// Counts the tables that have been shown.
    pub fn table_revision(&self) -> u64 {
        self.table_revision
    }

    pub fn say(&mut self, text: impl AsRef<str>) {
        self.status = Some(Row::of(Tone::Plain, text));
    }

    pub fn complain(&mut self, text: impl AsRef<str>) {
        self.status = Some(Row::of(Tone::Bad, text));
    }

    /// Takes in the document's results, and plays a step if one is due.
    pub fn update(&mut self) {
        self.begin_frame();
        self.update_typing();
        if self.document.poll() {
            self.invalidate_pages();
        }
        self.receive_tables();
        self.receive_trace();
        self.update_diagnosis();
        self.update_reload();
        if let Some(warnings) = self.document.result::<Warnings>() {
            self.warnings = warnings.clone();
        }
        if let Some(largest) = self.document.groups().first() {
            self.selection.suggest_conflict(self.table().conflicts[largest.conflicts[0]].cell);
            self.follow_opening_conflict();
        }
        if self.focus.pane() == PaneId::Effect && !self.has_effect() {
            self.focus.replace_pane(PaneId::Conflicts);
        }
        self.play_on();
    }

    /// Asks for the results that several panes show, unless they are known. It is called after a frame,
    /// since the workers would otherwise hold up the first frame of a new table.
    pub fn request_shared_results(&mut self) {
        if self.pause_due.is_some() || !self.has_grammar() {
            return;
        }
        if !self.postpones_explanations() {
            self.document.request_explanations(self.selection.conflict());
        }
        if self.shows_last_grammar()
            && let Some(baseline) = self.document.baseline()
        {
            self.document.request::<Comparison>(baseline);
            if let Some(compared) = self.document.result::<Comparison>()
                && compared.effect.is_some()
                && !compared.differences.settled.is_empty()
            {
                self.document.request::<Silenced>(compared.old.clone());
            }
        }
        self.document.request::<Warnings>(());
        self.document.request::<LexerWarnings>(());
    }
}
