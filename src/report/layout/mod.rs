//! What text and drawings are made of: rows of toned text, laid out to a width.

pub mod ascii;
mod page;
mod row;
mod tone;

pub use page::{COLUMN_GAP, Page};
pub use row::{Link, Row};
pub use tone::Tone;
