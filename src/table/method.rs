//! The ways to build an LR table.

use crate::grammar::Grammar;

/// From the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    Lr0,
    Slr,
    Lalr,
    Ielr,
    Lr1,
}

/// An LR method, or LL(1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Approach {
    BottomUp(Method),
    TopDown,
}

impl Approach {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Method::ALL.into_iter().map(Self::BottomUp).chain([Self::TopDown])
    }

    pub fn name(self) -> &'static str {
        if let Self::BottomUp(method) = self { method.name() } else { "ll1" }
    }

    pub fn title(self) -> &'static str {
        if let Self::BottomUp(method) = self { method.title() } else { "LL(1)" }
    }
}

impl Method {
    pub const ALL: [Self; 5] = [Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];

    /// What the file's `%define lr.type` asks for.
    pub fn declared(grammar: &Grammar) -> Self {
        match grammar.settings.define("lr.type") {
            Some("ielr") => Self::Ielr,
            Some("canonical-lr") => Self::Lr1,
            _ => Self::Lalr,
        }
    }

    /// As on the command line and in JSON.
    pub fn name(self) -> &'static str {
        ["lr0", "slr", "lalr", "ielr", "lr1"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["LR(0)", "SLR(1)", "LALR(1)", "IELR(1)", "LR(1)"][self as usize]
    }
}
