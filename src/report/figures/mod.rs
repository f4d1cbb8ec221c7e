//! Single figures to hand out: a table, the item sets, FIRST and FOLLOW, a trace or a tree.
//!
//! A figure is made in two steps, so that a new subject and a new format each take one function.
//!
//! 1. The subject becomes a `Grid` of rows or a `TreeLayout`, in the words that `text` has for it. `part` picks what
//!    the user asked for, and the work stops as soon as the figure is too large.
//! 2. A format writes that down, and escapes every character that it could take for its own markup.
//!
//! [`write`] does both, for the command line and for the screen. The HTML page uses the same grids and trees.

pub(super) mod grid;
pub(super) mod grids;
mod part;
pub(super) mod run;
pub(super) mod tree;
mod writing;

pub(crate) use part::chosen_states;
pub(crate) use run::AnyRun;
pub(crate) use writing::{FigureFormat, FigureOptions, Subject, write};
