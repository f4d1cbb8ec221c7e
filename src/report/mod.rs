//! Says what the other layers found: as text for people, as drawings, as findings at places in a file, as figures
//! and pages to hand out, and in formats for programs.
//!
//! Text is built as a [`Page`] of toned rows, which the command line prints and the screen draws, so each
//! thing is worded once. To word something new, start in the file of its subject in [`text`].
//!
//! The public modules are namespaces of functions. Those are given results, and return or write what
//! there is to say of them.

pub(crate) mod drawing;
pub(crate) mod exercise;
pub(crate) mod figures;
pub(crate) mod findings;
pub(crate) mod html;
mod layout;
pub(crate) mod machine;
pub(crate) mod markdown;
pub(crate) mod text;

// What text and drawings are made of, and how they look without Unicode.
pub(crate) use layout::{Link, Page, Row, Tone, ascii};
