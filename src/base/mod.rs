//! Containers, source text and limits. Nothing here knows what a grammar is.

mod budget;
mod diagnostic;
mod dialect;
mod encoding;
pub mod file;
mod index;
mod jagged;
mod limits;
mod line_map;
pub mod save;
mod source;
mod splice;
pub mod words;

pub use budget::Budget;
pub use diagnostic::{Diagnostic, Rejection};
pub use dialect::{Dialect, ReadingOptions};
pub use encoding::Encoding;
pub(crate) use index::index_type;
pub use index::{Index, IndexVec};
pub use jagged::{Jagged, RowSizes};
pub use limits::{Limits, Progress};
pub use line_map::LineMap;
pub use source::{Source, Span, common_prefix_length, common_suffix_length};
pub use splice::Splice;
