//! The report: one HTML file, which loads nothing from elsewhere.
//!
//! Each section is written by a file of its own, from the grids, trees and pages that the other formats use. All that the
//! page says is in its markup, so it can be read without its script. That only shows one step of the parse at a time.
//!
//! A large grammar must still open at once, so each section has a number of bytes, and says what it leaves out. No section
//! has to know what another one left out: it links to whatever it names, and `markup` drops the links that lead nowhere.

mod conflicts;
mod markup;
mod page;
mod parse;
mod states;
mod syntax;
mod tables;

pub(crate) use page::{Analysis, report};
