//! A parse in words: its steps, its errors, and the notes on it.
//!
//! Start at [`TraceText`], which is what the front ends ask of a parse of either kind. `lr` implements it
//! for an LR parse, with the help of the other files.

mod departures;
mod edited;
mod ending;
pub(super) mod errors;
pub(crate) mod glr;
mod hidden;
pub(crate) mod jumps;
mod lr;
mod notes;
pub(crate) mod replay;
mod stack;
pub(in crate::report) mod trace;

// Single things to say of a parse.
pub(crate) use departures::departures;
pub(crate) use edited::write_edit_effect;
pub(crate) use ending::ending;
pub(super) use errors::expected_words;
pub(super) use errors::position_in;
pub(crate) use errors::{diagnostic, error_message, position, repair_words, unfinished};
use hidden::run_ending;
pub(crate) use hidden::{hidden_diagnostic, missing_yyerrok};
pub(crate) use lr::code;
use stack::stack_row;

// The table of steps, and the notes on a whole parse.
pub(crate) use notes::Notes;
pub(crate) use trace::{Columns, GAP, TraceText, Widths, Wording, write_trace};
