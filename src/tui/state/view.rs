//! What is open, what has the focus, and where each thing was last drawn.

use ratatui::layout::Rect;
use tui_input::Input;

use super::Scroll;
use crate::grammar::{Member, Nonterminal, Symbol};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pane {
    Items,
    Levels,
    Table,
    Conflicts,
    Effect,
    #[default]
    Parse,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OverlayKind {
    Help,
    Warnings,
    Methods,
    Recoveries,
    Sets,
    /// One nonterminal's sets, with the reasons for one member.
    Members(Nonterminal, Option<Member>),
    Derivations,
    /// The source around a line.
    Source(usize),
    Why,
    Causes,
    Fixes,
    Find,
    WhatIf,
    Repairs,
    Breakpoints,
}

pub struct Overlay {
    pub kind: OverlayKind,
    pub scroll: Scroll,
}

/// What the line at the bottom is asking for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Question {
    Input,
    Command,
    State,
    Find,
    /// These two take one key.
    Quit,
    Overwrite {
        path: std::path::PathBuf,
        why: &'static str,
        then_quits: bool,
    },
}

pub struct Prompt {
    pub question: Question,
    pub field: Input,
}

/// The part of the table in sight.
#[derive(Default)]
pub struct Grid {
    pub top: usize,
    pub left: usize,
    pub shows_all_columns: bool,
    /// The rows' place on the screen, and each column's extent.
    pub area: Rect,
    pub columns: Vec<(Symbol, std::ops::Range<u16>)>,
    /// Whether the columns are far too many for the pane.
    pub is_wide: bool,
}

#[derive(Default)]
pub struct View {
    pub focus: Pane,
    pub is_zoomed: bool,
    pub shows_levels: bool,
    /// Where the conflicts and the effect share a place, which of them has it.
    pub prefers_effect: bool,
    /// Whether the user has chosen the conflict on show.
    pub is_subject_chosen: bool,
    /// The selected token of the precedence list, by name so that it outlasts an edit.
    pub level_token: Option<String>,
    /// The last one is on top.
    pub overlays: Vec<Overlay>,
    pub prompt: Option<Prompt>,
    pub items: Scroll,
    pub conflicts: Scroll,
    pub effect: Scroll,
    pub levels: Scroll,
    pub grid: Grid,
    pub areas: Vec<(Pane, Rect)>,
    /// Counts the changes that may alter a page, which scrolling does not.
    pub revision: u64,
}

impl View {
    pub fn overlay(&self) -> Option<OverlayKind> {
        self.overlays.last().map(|overlay| overlay.kind)
    }

    pub fn open(&mut self, kind: OverlayKind) {
        self.overlays.push(Overlay { kind, scroll: Scroll::default() });
    }

    pub fn page_of(&mut self, pane: Pane) -> Option<&mut Scroll> {
        match pane {
            Pane::Items => Some(&mut self.items),
            Pane::Conflicts => Some(&mut self.conflicts),
            Pane::Effect => Some(&mut self.effect),
            Pane::Levels => Some(&mut self.levels),
            Pane::Table | Pane::Parse => None,
        }
    }

    /// The page of a pane that scrolls freely. The precedence list follows its cursor instead.
    pub fn scroll_of(&mut self, pane: Pane) -> Option<&mut Scroll> {
        self.page_of(pane).filter(|_| pane != Pane::Levels)
    }

    /// The pane at the top left.
    pub fn first_pane(&self) -> Pane {
        if self.shows_levels { Pane::Levels } else { Pane::Items }
    }

    /// The page that the movement keys act on.
    pub fn active_scroll(&mut self) -> Option<&mut Scroll> {
        if self.overlays.is_empty() {
            self.scroll_of(self.focus)
        } else {
            self.overlays.last_mut().map(|overlay| &mut overlay.scroll)
        }
    }

    pub fn ask(&mut self, question: Question, text: &str) {
        self.prompt = Some(Prompt { question, field: Input::new(text.into()) });
    }

    pub fn set_focus(&mut self, pane: Pane) {
        self.focus = pane;
        if matches!(pane, Pane::Conflicts | Pane::Effect) {
            self.prefers_effect = pane == Pane::Effect;
        }
    }
}
