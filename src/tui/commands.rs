//! Every key, once. The key handling, the hint bar and the help all come from this list.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::fix::Decision;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Back,
    Forward,
}

impl Direction {
    pub fn sign(self) -> isize {
        if self == Self::Forward { 1 } else { -1 }
    }

    /// The neighbour of `position` among `count`, going round at the ends.
    pub fn around(self, position: usize, count: usize) -> usize {
        (position + if self == Self::Forward { 1 } else { count - 1 }) % count
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Step(Direction),
    Jump(Direction),
    Run(Direction),
    Play,
    OtherAction,
    TypeInput,
    NextInput,
    WhatIf,
    Finish,
    Breakpoints,
    Recovery,
    Derivations,

    Pane(Direction),
    Zoom,
    Vertical(Direction),
    Horizontal(Direction),
    Page(Direction),
    Follow,
    Why,
    GoBack,
    GoToState,
    Find,
    AllColumns,
    Close,

    Conflict(Direction),
    Causes,
    Example,
    Fixes,
    Force(Decision),

    Precedence,
    Declare,
    Undo(Direction),
    Effect,
    Source,
    Editor,

    MoveToken(Direction),
    MoveLevel(Direction),
    Associativity,
    AddLevel,
    RemoveToken,
    RemoveLevel,
    MarkRule,

    Methods,
    Sets,
    Warnings,
    Help,
    Quit,
}

impl Command {
    pub fn needs_lr(self) -> bool {
        matches!(
            self,
            Self::OtherAction
                | Self::GoToState
                | Self::Causes
                | Self::Example
                | Self::Fixes
                | Self::Force(_)
                | Self::Precedence
                | Self::Effect
        )
    }
}

pub struct Binding {
    /// As the help shows them, each with its command.
    pub keys: &'static [(&'static str, Command)],
    pub hint: &'static str,
    pub help: &'static str,
}

pub struct Section {
    pub title: &'static str,
    pub bindings: &'static [Binding],
}

const fn bind(keys: &'static [(&'static str, Command)], hint: &'static str, help: &'static str) -> Binding {
    Binding { keys, hint, help }
}

use Command as C;
use Direction::{Back, Forward};

/// These work only while the precedence list has the focus.
pub const LEVEL_KEYS: Section = Section {
    title: "In the precedence list",
    bindings: &[
        bind(
            &[("K", C::MoveToken(Back)), ("J", C::MoveToken(Forward))],
            "move token",
            "move the token to a looser or a tighter level",
        ),
        bind(
            &[("<", C::MoveLevel(Back)), (">", C::MoveLevel(Forward))],
            "move level",
            "move its whole level",
        ),
        bind(&[("a", C::Associativity)], "assoc", "left, right, nonassoc or precedence"),
        bind(&[("+", C::AddLevel)], "add", "add a level"),
        bind(&[("-", C::RemoveToken)], "remove", "take the token's precedence away"),
        bind(&[("X", C::RemoveLevel)], "drop level", "remove its whole level"),
        bind(&[("%", C::MarkRule)], "%prec", "set or clear the %prec of the rule in hand"),
    ],
};

pub const SECTIONS: [Section; 5] = [
    Section {
        title: "Stepping",
        bindings: &[
            bind(&[("←", C::Step(Back)), ("→", C::Step(Forward))], "step", "step back or forward"),
            bind(
                &[("Home", C::Jump(Back)), ("End", C::Jump(Forward))],
                "ends",
                "go to the start or the end of the parse",
            ),
            bind(
                &[("[", C::Run(Back)), ("]", C::Run(Forward))],
                "run",
                "run to a breakpoint, a conflict or an error",
            ),
            bind(&[("Space", C::Play)], "play", "play or pause"),
            bind(&[("o", C::OtherAction)], "other action", "take the other action here, or another repair"),
            bind(&[("i", C::TypeInput)], "input", "type an input"),
            bind(
                &[("n", C::NextInput)],
                "sample",
                "the next %sample or input of yours; or back from an example",
            ),
            bind(&[("t", C::WhatIf)], "what if", "what if: choose the token that comes next"),
            bind(&[("T", C::Finish)], "finish", "finish the sentence in the shortest way"),
            bind(&[("b", C::Breakpoints)], "break", "break on a state, a rule or a token"),
            bind(&[("r", C::Recovery)], "recovery", "change the error recovery, and compare them all"),
            bind(&[("D", C::Derivations)], "derivations", "the leftmost and the rightmost derivation"),
        ],
    },
    Section {
        title: "Looking around",
        bindings: &[
            bind(&[("Tab", C::Pane(Forward)), ("Shift-Tab", C::Pane(Back))], "pane", "change pane"),
            bind(&[("z", C::Zoom)], "zoom", "let the pane fill the screen, or put it back"),
            bind(
                &[
                    ("↑", C::Vertical(Back)),
                    ("↓", C::Vertical(Forward)),
                    ("k", C::Vertical(Back)),
                    ("j", C::Vertical(Forward)),
                ],
                "move",
                "move up or down",
            ),
            bind(
                &[("h", C::Horizontal(Back)), ("l", C::Horizontal(Forward))],
                "column",
                "move left or right",
            ),
            bind(&[("PgUp", C::Page(Back)), ("PgDn", C::Page(Forward))], "page", "move a page"),
            bind(&[("Enter", C::Follow)], "follow", "follow the transition, or choose the row"),
            bind(&[("Backspace", C::GoBack)], "back", "go back to where you were"),
            bind(&[("w", C::Why)], "why", "why the cell holds what it does"),
            bind(&[("g", C::GoToState)], "state", "go to a state by its number"),
            bind(&[("/", C::Find)], "find", "find a symbol or a rule"),
            bind(&[(".", C::AllColumns)], "columns", "show or hide a wide table's empty columns"),
            bind(&[("Esc", C::Close)], "close", "close a view, or cancel a build"),
        ],
    },
    Section {
        title: "Conflicts",
        bindings: &[
            bind(
                &[("c", C::Conflict(Forward)), ("C", C::Conflict(Back))],
                "conflict",
                "the next or the previous conflict",
            ),
            bind(&[("L", C::Causes)], "causes", "list the conflicts by cause"),
            bind(&[("x", C::Example)], "step example", "load an example, and stop at the conflict"),
            bind(&[("f", C::Fixes)], "fix", "try fixes for this cause"),
            bind(
                &[
                    ("S", C::Force(Decision::Shift)),
                    ("R", C::Force(Decision::Reduce)),
                    ("E", C::Force(Decision::Error)),
                ],
                "shift/reduce/error",
                "make this cell shift, reduce or an error",
            ),
        ],
    },
    Section {
        title: "Editing",
        bindings: &[
            bind(&[("p", C::Precedence)], "precedence", "open or close the precedence list"),
            bind(
                &[(":", C::Declare)],
                "declare",
                "type a declaration such as %left '+', or a command such as w",
            ),
            bind(&[("u", C::Undo(Back)), ("U", C::Undo(Forward))], "undo", "undo or redo"),
            bind(&[("d", C::Effect)], "effect", "what the edits do, against the saved file"),
            bind(&[("v", C::Source)], "source", "show the source at the rule in hand"),
            bind(&[("e", C::Editor)], "editor", "open $EDITOR there"),
        ],
    },
    Section {
        title: "The grammar",
        bindings: &[
            bind(&[("m", C::Methods)], "method", "compare the methods, and change to one"),
            bind(&[("F", C::Sets)], "sets", "nullable, FIRST and FOLLOW"),
            bind(&[("W", C::Warnings)], "warnings", "warnings"),
            bind(&[("?", C::Help)], "help", "this help"),
            bind(&[("q", C::Quit)], "quit", "quit"),
        ],
    },
];

/// What `:` takes besides declarations.
pub const TYPED_COMMANDS: [(&str, &str); 7] = [
    (":w", "save; :w FILE saves under another name"),
    (":q  :q!  :wq", "quit; quit without saving; save and quit"),
    (":e", "read the file again; u goes back to your version"),
    (":%prec TOKEN", "set the %prec of the rule in hand; with no token, clear it"),
    (":draft", "put drafted error routines into the file"),
    (":break WHAT", "break on a state (7), a rule (r3) or a token (NUM)"),
    (":7", "go to state 7"),
];

fn name(key: KeyEvent) -> Option<String> {
    let name = match (key.code, key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT)) {
        (KeyCode::Char('c'), true) => "q",
        (KeyCode::Char('r'), true) => "U",
        (KeyCode::Char('u' | 'b'), true) | (KeyCode::PageUp, _) => "PgUp",
        (KeyCode::Char('d' | 'f'), true) | (KeyCode::PageDown, _) => "PgDn",
        (KeyCode::Char('h'), true) | (KeyCode::Backspace, _) => "Backspace",
        (KeyCode::Char(' '), false) => "Space",
        (KeyCode::Char(c), false) => return Some(c.into()),
        (KeyCode::Left, _) => "←",
        (KeyCode::Right, _) => "→",
        (KeyCode::Up, _) => "↑",
        (KeyCode::Down, _) => "↓",
        (KeyCode::Home, _) => "Home",
        (KeyCode::End, _) => "End",
        (KeyCode::Tab, _) => "Tab",
        (KeyCode::BackTab, _) => "Shift-Tab",
        (KeyCode::Enter, _) => "Enter",
        (KeyCode::Esc, _) => "Esc",
        _ => return None,
    };
    Some(name.into())
}

fn bindings(in_levels: bool) -> impl Iterator<Item = &'static Binding> {
    SECTIONS.iter().chain(in_levels.then_some(&LEVEL_KEYS)).flat_map(|section| section.bindings)
}

pub fn command(key: KeyEvent, in_levels: bool) -> Option<Command> {
    let name = name(key)?;
    bindings(in_levels)
        .flat_map(|binding| binding.keys)
        .find(|(own, _)| *own == name)
        .map(|&(_, command)| command)
}

/// Without Unicode, the arrow keys go by words.
pub fn key_name(key: &'static str, is_ascii: bool) -> &'static str {
    let words = [("←", "Left"), ("→", "Right"), ("↑", "Up"), ("↓", "Down")];
    words.into_iter().find(|&(arrow, _)| is_ascii && arrow == key).map_or(key, |(_, word)| word)
}

/// The keys and the word for a command in the hint bar.
pub fn hint(command: Command, is_ascii: bool) -> Option<(String, &'static str)> {
    let binding = bindings(true).find(|binding| binding.keys.iter().any(|key| key.1 == command))?;
    let shown = match command {
        C::Force(_) => 3,
        C::Pane(_) | C::Conflict(_) | C::Undo(_) => 1,
        _ => 2,
    };
    let keys: Vec<_> = binding.keys.iter().take(shown).map(|key| key_name(key.0, is_ascii)).collect();
    Some((keys.join(if keys[0].chars().count() > 1 { "/" } else { "" }), binding.hint))
}
