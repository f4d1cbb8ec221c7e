//! tree-sitter's grammars.
//!
//! A grammar.js is a program, which lrdbg never runs. tree-sitter runs it, and stores the result in grammar.json. That
//! is exact, but nobody can read it. So lrdbg writes it out again in the notation that its author knows, with every
//! helper and constant of the program put in:
//!
//! ```text
//! sum: $ => prec.left(1, seq($.expression, '+', $.expression)),  // grammar.js:42
//! ```
//!
//! That text is the grammar's `Source`. It is shown, edited and read like the file of any other dialect, and its
//! comments say where each rule stands in the user's own files.
//!
//! - `files` finds the two files, given either of them or their folder.
//! - `json` reads grammar.json, and `text` writes it out by the rules of `layout`.
//! - `script` finds the lines of the rules in grammar.js.
//! - `reader` builds the tree of the text. It also takes a grammar.js that has nothing but such calls.

mod files;
mod json;
mod layout;
mod reader;
mod script;
mod text;

pub(crate) use files::{json_of, read_file, written_out};
pub(crate) use layout::{name_use, quoted};
pub(super) use reader::{is_likely, parse};
