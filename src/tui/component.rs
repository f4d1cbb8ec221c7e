//! What the application knows of a pane, a view and a prompt, and what they can ask of it.

use std::any::{Any, TypeId};

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::keys::{FoundKey, Hint, KeyList, Motion};
use super::model::{Model, PaneId};
use super::widgets::{PageWindow, PromptLine};
use crate::grammar::RuleId;
use crate::report::{Link, Row};

/// Whether a component had a use for a key or a paste.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Handling {
    Handled,
    Ignored,
}

/// What panes and views have in common. The *active* one is the view on top, or else the focused pane.
pub(super) trait Component {
    /// Called before each frame on every pane and on the view on top. It may ask the document for results.
    fn update(&mut self, _model: &mut Model) {}

    /// Works out all that [`Self::draw`] will show. `area` includes the border.
    fn prepare(&mut self, model: &Model, area: Rect);

    fn draw(&self, buffer: &mut Buffer, is_active: bool);

    /// Where the terminal's cursor goes while this is active.
    fn caret(&self) -> Option<Position> {
        None
    }

    /// The active component is offered each key before the global commands are.
    fn handle_key(&mut self, _key: KeyEvent, _context: &mut Context) -> Handling {
        Handling::Ignored
    }

    fn paste(&mut self, _text: &str, _context: &mut Context) -> Handling {
        Handling::Ignored
    }

    /// The wheel comes to the component under the pointer, and other motions to the active one.
    fn navigate(&mut self, motion: Motion, context: &mut Context);

    fn click(&mut self, _point: Position, _context: &mut Context) {}

    /// The keys that [`Self::handle_key`] takes, for the hints and the help.
    fn own_keys(&self) -> Option<KeyList> {
        None
    }

    /// The keys that work on what it shows, the most useful first. A pane's are followed by the daily keys.
    fn hints(&self, model: &Model) -> Vec<Hint>;

    /// The hints that end the line whatever its width.
    fn standing_hints(&self, _model: &Model) -> Vec<Hint> {
        Hint::list(&[":", "?", "q"])
    }

    fn selected_link(&self) -> Option<Link> {
        None
    }

    fn selected_rule(&self, _model: &Model) -> Option<RuleId> {
        None
    }

    /// The line of the grammar that this is about, if it knows a better one than the cursor's rule.
    fn source_line(&self, _model: &Model) -> Option<usize> {
        None
    }
}

pub(super) trait Pane: Component {
    fn id(&self) -> PaneId;

    /// A global key that is bound to this pane, which need not have the focus.
    fn handle_forwarded_key(&mut self, _key: KeyEvent, _context: &mut Context) {}
}

/// Where a view goes. On a screen with room for only one pane, every view fills it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Placement {
    /// Over the panes at the lower left, so that the parse stays in sight.
    BesideParse,
    /// As `BesideParse` on a wide screen, and otherwise as `Upper`.
    BesideParseIfWide,
    /// Over the upper row of panes.
    Upper,
    /// As `Fitted`, but never so tall that the parse cannot be followed under it.
    AboveParse,
    /// From the top, as tall as its rows need.
    Fitted,
    Whole,
}

/// Something that opens over the panes.
pub(super) trait View: Component + Any {
    /// Tells the key that opened a view from the keys of other views, so that it can close it again.
    fn kind(&self) -> TypeId {
        TypeId::of::<Self>()
    }

    fn placement(&self) -> Placement;

    /// The rows that it has to show at this width inside its border. Called before `prepare`.
    fn measure(&mut self, model: &Model, width: u16) -> usize;

    /// Called when it is closed, or covered by another view.
    fn hide(&mut self, _model: &mut Model) {}

    /// A view that holds numbers of rules, symbols or conflicts is closed when there is a new table.
    fn outlasts_table(&self) -> bool {
        true
    }

    /// A view that shows the cursor's state stays open when the user goes to another.
    fn follows_cursor(&self) -> bool {
        false
    }

    /// A view with a text field shows it on the bottom line.
    fn prompt_line(&self) -> Option<PromptLine<'_>> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PromptState {
    Open,
    Closed,
}

/// A question on the bottom line. While it is open it gets every key.
pub(super) trait Prompt {
    fn line(&self, model: &Model) -> PromptLine<'_>;

    /// A list to choose from, which stands above the line.
    fn choices(&self, _width: usize) -> Vec<Row> {
        Vec::new()
    }

    fn handle_key(&mut self, key: KeyEvent, context: &mut Context) -> PromptState;

    fn paste(&mut self, _text: &str, _context: &mut Context) -> PromptState {
        PromptState::Open
    }
}

/// What only the owner of the terminal can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TerminalRequest {
    /// Any unsaved edits are given up, with their backup.
    Quit,
    /// The backup of the unsaved edits stays for the next run.
    QuitKeepingBackup,
    OpenEditor {
        line: usize,
    },
}

/// What the application does for a component, in order, once that has handled its event.
pub(super) enum Request {
    Open(Box<dyn View>),
    CloseView,
    Ask(Box<dyn Prompt>),
    Follow(Link),
    Press(FoundKey),
    Terminal(TerminalRequest),
}

/// What a component or a command acts through.
pub(super) struct Context<'a> {
    pub(super) model: &'a mut Model,
    top_view: Option<TypeId>,
    requests: Vec<Request>,
    keeps_pages: bool,
}

impl<'a> Context<'a> {
    pub(super) fn new(model: &'a mut Model, top_view: Option<TypeId>) -> Self {
        Self { model, top_view, requests: Vec::new(), keeps_pages: false }
    }

    /// An event is taken to have changed what a page would say, unless its handler knew better.
    pub(super) fn finish(self) -> Vec<Request> {
        if !self.keeps_pages {
            self.model.frames.invalidate_pages();
        }
        self.requests
    }

    /// `V` is the type that [`View::kind`] names.
    pub(super) fn is_on_top<V: Any>(&self) -> bool {
        self.top_view == Some(TypeId::of::<V>())
    }

    /// Opens a view over those that are open, which closing it leads back to.
    pub(super) fn open_above(&mut self, view: impl View) {
        self.requests.push(Request::Open(Box::new(view)));
    }

    /// Opens a view in place of those that are open, unless one of its kind is on top.
    pub(super) fn show(&mut self, view: impl View) {
        if self.top_view != Some(view.kind()) {
            self.model.focus.leave_views();
            self.open_above(view);
        }
    }

    /// Like [`Self::show`], but closes a view of its kind that is on top.
    pub(super) fn toggle(&mut self, view: impl View) {
        if self.top_view == Some(view.kind()) { self.close_view() } else { self.show(view) }
    }

    pub(super) fn close_view(&mut self) {
        self.requests.push(Request::CloseView);
    }

    pub(super) fn ask(&mut self, prompt: impl Prompt + 'static) {
        self.requests.push(Request::Ask(Box::new(prompt)));
    }

    /// Does what a link does wherever it stands.
    pub(super) fn follow(&mut self, link: Link) {
        self.requests.push(Request::Follow(link));
    }

    /// Does what a key does, after going to the pane or the view that it belongs to.
    pub(super) fn press(&mut self, key: FoundKey) {
        self.requests.push(Request::Press(key));
    }

    pub(super) fn ask_terminal(&mut self, request: TerminalRequest) {
        self.requests.push(Request::Terminal(request));
    }

    /// Says that the event had no effect, so that no page is written again.
    pub(super) fn change_nothing(&mut self) {
        self.keeps_pages = true;
    }

    /// Scrolls a window if the motion is up or down. Pages are then not written again, so the caller must
    /// change nothing else.
    pub(super) fn scroll(&mut self, window: &mut PageWindow, motion: Motion) {
        self.keeps_pages = window.scroll(motion);
    }
}
