//! Containers, source text, files and limits, which every other layer uses. Nothing here knows what a grammar is.

mod budget;
mod diagnostic;
mod dialect;
mod encoding;
mod index;
mod jagged;
mod limits;
mod line_map;
mod originals;
mod source;
mod splice;
mod warning_kind;

// Functions that read a file from disk or from git, save one, and write English.
pub(crate) mod file;
pub(crate) mod git;
pub(crate) mod save;
pub(crate) mod unseen;
pub(crate) mod words;

// Typed indices, and the flat arrays that take them.
pub(crate) use index::index_type;
pub(crate) use index::{Index, IndexVec, make_room};
pub(crate) use jagged::{Jagged, RowSizes};

// A named text, how it is stored and to be read, and places in it.
pub(crate) use dialect::{Dialect, ReadingOptions};
pub(crate) use encoding::Encoding;
pub(crate) use originals::FilePlace;
pub(crate) use source::{Originals, Source, Span};

// How two versions of a text differ.
pub(crate) use line_map::LineMap;
pub(crate) use source::{common_prefix_length, common_suffix_length};
pub(crate) use splice::Splice;

// Errors and warnings that point into a text.
pub(crate) use diagnostic::{Diagnostic, Rejection};
pub(crate) use warning_kind::WarningKind;

// The user's limits, the work that one search may do, and how slow work is watched and cancelled.
pub(crate) use budget::Budget;
pub(crate) use limits::{Limits, Progress};
