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
//! 3. [`Figure::paint`] writes the rows in sight, with the parser's path and the user's choice lit.
//!
//! [`merged`] is a page of its own, about a conflict that merging made.

mod around;
mod arrange;
mod canvas;
mod contents;
mod figure;
mod layers;
pub mod merged;
mod paint;
mod path;
#[cfg(test)]
mod tests;
mod whole;

pub use around::{Neighbours, around, ways_out};
pub use canvas::{Area, Point, Size};
pub use contents::summary;
pub use figure::{Figure, Transition};
pub use layers::Layers;
pub use paint::Highlights;
pub use path::ParserPath;
pub use whole::{Closures, whole};
