//! How each parser generator settles and counts conflicts. The table builder takes these as data.

use crate::base::Dialect;

#[derive(Clone, Copy, Debug)]
pub struct Conventions {
    pub rule_precedence: RulePrecedence,
    pub procedure: Procedure,
    /// Whether of two reductions, the one with the tighter precedence wins.
    pub weighs_reductions: bool,
    pub counting: Counting,
    /// Whether conflicts count in the states that precedence has cut off.
    pub keeps_unreachable_states: bool,
}

/// Which token gives its precedence to a rule that names none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RulePrecedence {
    /// Even if it has none.
    LastTerminal,
    FirstThatHasOne,
}

/// How the actions in a cell are narrowed down to one. `table/precedence.rs` has each in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Procedure {
    /// Each reduction is weighed against the shift.
    AgainstShift,
    /// The same, but several reductions must all give way or none does.
    Unanimous,
    /// Each action meets the winner so far, and a tie goes to the earlier.
    InTurn,
    /// The same in the order of the items, and a tie between reductions goes to the later.
    InTurnByItem,
}

/// What a cell with a shift and `n` reductions adds to the totals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    /// One shift/reduce conflict and `n - 1` reduce/reduce conflicts.
    AsBison,
    /// `n` shift/reduce conflicts.
    EachLoser,
    /// One shift/reduce conflict. A cell with only reductions is one conflict too, however many they are.
    EachCell,
}

impl Conventions {
    const BISON: Self = Self {
        rule_precedence: RulePrecedence::LastTerminal,
        procedure: Procedure::AgainstShift,
        weighs_reductions: false,
        counting: Counting::AsBison,
        keeps_unreachable_states: false,
    };
    const OCAMLYACC: Self = Self {
        procedure: Procedure::InTurn,
        counting: Counting::EachLoser,
        keeps_unreachable_states: true,
        ..Self::BISON
    };
    const MENHIR: Self =
        Self { procedure: Procedure::Unanimous, counting: Counting::EachLoser, ..Self::BISON };
    const JISON: Self = Self { rule_precedence: RulePrecedence::FirstThatHasOne, ..Self::OCAMLYACC };
    const LEMON: Self = Self { weighs_reductions: true, ..Self::JISON };
    const HAPPY: Self = Self {
        procedure: Procedure::InTurnByItem,
        weighs_reductions: true,
        counting: Counting::EachCell,
        ..Self::OCAMLYACC
    };

    pub fn of(dialect: Dialect) -> Self {
        match dialect {
            Dialect::Bison | Dialect::Posix | Dialect::Lrama | Dialect::Arrow | Dialect::Ebnf => Self::BISON,
            Dialect::Menhir => Self::MENHIR,
            Dialect::Ocamlyacc => Self::OCAMLYACC,
            Dialect::Lemon => Self::LEMON,
            Dialect::Happy => Self::HAPPY,
            Dialect::Jison => Self::JISON,
        }
    }
}

impl Default for Conventions {
    fn default() -> Self {
        Self::BISON
    }
}
