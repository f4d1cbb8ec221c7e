//! The grammar: its model, how that is lowered from a syntax tree, what follows from its rules, and changes to it.
//!
//! Start at [`read::read`], which makes a [`Grammar`] of a text. A grammar that has been handed out never changes.
//! [`edit`] gives a new text to be read again, and [`transform`] gives a new model to be tried without any text.

// The model.
mod annotations;
mod base_cases;
mod computed;
mod directives;
mod item;
mod lexicon;
mod model;
mod parts;
mod position;

// From the tree to the model, and from the model back to text.
mod lower;
mod names;
mod routine_text;
mod written;

// What follows from the rules. These add methods to `Grammar`.
mod endless;
mod indentation;
mod lint;
mod reasons;
mod sets;
mod shortest;
mod unusual;

// Reading a grammar, editing its text, and transforming its model.
pub(crate) mod edit;
pub(crate) mod read;
pub(crate) mod transform;

// Sets of terminals, and the solver for equations between them. The table builders use both.
pub(crate) mod digraph;
pub(crate) mod terminal_set;

// The grammar, and the numbers of its parts.
pub(crate) use item::{Item, Items};
pub(crate) use model::Grammar;
pub(crate) use parts::{LevelId, Nonterminal, Numbering, RuleId, Symbol, Terminal};

// What it knows of each part.
pub(crate) use parts::{
    Expansion, GlrMarks, Level, LevelMember, NonterminalInfo, Origin, RecoveryMacros, RightSide, Rule,
    RuleExpectation, Settings, Start, TerminalInfo,
};

// The patterns of its terminals, if its own notation has those.
pub(crate) use indentation::IndentationTokens;
pub(crate) use lexicon::Lexeme;

// What tree-sitter's calls say of each place in a rule, and its lists of the grammar as a whole.
pub(crate) use directives::{DeclaredConflict, Directives, OrderMember, TokenRule, TokenRuleId};
pub(crate) use position::{Alias, Position, Rank, RuleMarks, Written};

// What its `lrdbg:` comments declare.
pub(crate) use annotations::{Annotations, Operation, Routine, RoutineId};

// FIRST and FOLLOW with the reasons for their members, shortest trees, and whether a parse can go on for ever.
pub(crate) use computed::{Sets, Shortest};
pub(crate) use endless::Endlessness;
pub(crate) use reasons::{Member, Reason};
pub(crate) use shortest::{Move, Preferences};

// Names for new symbols, and which names in a text stand for one symbol.
pub(crate) use lower::Spellings;
pub(crate) use names::FreshNames;

// The types of `syntax` that the model holds.
pub(crate) use crate::syntax::code::{Certainty, Jump};
pub(crate) use crate::syntax::{Associativity, Counting, Procedure, RulePrecedence};
