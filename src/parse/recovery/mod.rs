//! What the parser does at a syntax error. Each strategy adds steps to the same machine.

mod complete;
mod draft;
mod lint;
mod panic;
mod repair;
mod routines;
mod yacc;

use crate::grammar::Grammar;
pub(super) use draft::draft_routines;
pub(super) use panic::sync_nonterminals;
pub use repair::Edit;
pub(super) use routines::RoutineCalls;
pub(super) use yacc::{YaccStatus, default_reduction};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recovery {
    None,
    Routines,
    Panic,
    Yacc,
    Repair,
}

impl Recovery {
    pub const ALL: [Self; 5] = [Self::None, Self::Routines, Self::Panic, Self::Yacc, Self::Repair];

    /// The strategy that the file is written for.
    pub fn declared(grammar: &Grammar) -> Self {
        match () {
            _ if !grammar.annotations.routines.is_empty() => Self::Routines,
            _ if grammar.uses_error() => Self::Yacc,
            _ => Self::None,
        }
    }

    /// Whether the LL(1) parser has it.
    pub fn suits_top_down(self) -> bool {
        matches!(self, Self::None | Self::Panic)
    }

    pub fn name(self) -> &'static str {
        ["none", "routines", "panic", "yacc", "repair"][self as usize]
    }
}
