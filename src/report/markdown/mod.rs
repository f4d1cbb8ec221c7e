//! GitHub's Markdown, in which names and inputs stay text whatever characters they hold.
//!
//! `markup` turns rows and pages into Markdown, and `comment` makes of them what `diff` and `test` say on a pull request.
//! `table` writes a grid.

mod comment;
mod markup;
mod table;

pub(crate) use comment::{Length, diff, rejection, test};
pub(super) use markup::block;
pub(super) use table::table;
