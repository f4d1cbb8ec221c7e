//! Figures for pdflatex, after those of the Dragon book.
//!
//! Each is a whole document. Its body uses no command of its own, only those of LaTeX and of the packages that a
//! comment names, so it can be pasted into another. It takes its width from `\linewidth`, and so fits a slide too.

mod figures;
mod text;

pub(in crate::report) use figures::{item_sets, table, trees};
