//! The automaton as boxes of items, joined by labelled arrows.
//!
//! ```text
//! ╭ 0 ────────────╮        ╭ 1 accept ─────╮
//! │ $accept → • E ├─┬─E───▸│ $accept → E • │
//! │ E → • ( E )   │ │      ╰───────────────╯
//! │ E → • id      │ │      ╭ 2 ─────── +2 ─╮
//! ╰───────────────╯ ├─(───▸│ E → ( • E )   ├───E─▸ …
//!                   │      ╰┬──────┬───────╯
//!                   │       ╰─(─▸2 ╰─id─▸3
//! ```
//!
//! A drawing is made in three steps, so that a step of the parse repeats only the last.
//!
//! 1. [`whole`] or [`around`] chooses the states, puts them in columns, and says which transitions are
//!    arrows. Any other transition is a *stub*, which hangs under its box and names its target.
//! 2. `arrange` gives every box and arrow its place, and the result is a [`Figure`].
//! 3. [`Figure::paint`] writes the rows in sight, with the parser's path and the user's choice lit. `vector` writes
//!    the same figure as SVG.
//!
//! [`merged`] is a page of its own, about a conflict that merging made.

mod around;
mod arrange;
mod canvas;
mod contents;
mod figure;
mod layers;
pub(crate) mod merged;
mod paint;
mod path;
#[cfg(test)]
mod tests;
mod vector;
mod whole;

pub(crate) use around::{Neighbours, around, ways_out};
pub(crate) use canvas::{Area, Point, Size};
pub(crate) use contents::summary;
pub(crate) use figure::{Figure, Transition};
pub(crate) use layers::Layers;
pub(crate) use paint::Highlights;
pub(crate) use path::ParserPath;
pub(in crate::report) use vector::as_svg;
pub(crate) use whole::{Closures, whole};
